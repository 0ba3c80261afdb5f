from tests.engine.builders import START, cost, decimals, deferral, line, plan, retailer

DEFERRING = plan(seller=retailer({"deferral_threshold": 15}), deferrals=deferral())


def test_a_deferred_amount_returns_three_bills_later_with_its_fee():
    priced = cost(DEFERRING, {"jepx": [25, 15]}, months=5)
    assert line(priced, "deferred") == [-1100, 0, 0, 0, 0]
    assert line(priced, "deferral_due") == [0, 0, 0, 1100, 0]
    assert priced.bills == [2900, 4000, 4000, 5111, 4000]


def test_the_last_bill_defers_nothing_and_cuts_each_fee_apart():
    priced = cost(DEFERRING, {"jepx": ["15.09"]}, months=3)
    assert line(priced, "deferred") == decimals("-9.90 -9.90 0")
    assert line(priced, "deferral_fee") == decimals("0 0 0.18")


def test_a_reading_on_the_first_goes_by_the_month_before():
    def deferred(day):
        priced = cost(DEFERRING, {"jepx": [25, 35]}, start=START + 1, months=2, reading_day=day)
        return line(priced, "deferred")[0]

    assert (deferred(1), deferred(2)) == (-1100, -2200)


def test_an_unknown_threshold_is_named_even_on_a_single_bill():
    assert cost(plan(deferrals=deferral())).not_included == ("deferral",)
