from tests.engine.builders import add_on, cost, line, plan, retailer, table

REFUNDING = retailer({"true_up_per_kw": {1: -1000}})


def test_the_lines_are_cut_together_and_the_levy_apart():
    assert cost(plan(rates=table("0.6", basic="100.6")), {"levy": "3.9"}, kwh=1).bills == [104]


def test_a_credit_is_handed_on_until_it_is_used_up():
    priced = cost(plan(seller=REFUNDING), months=4)
    assert priced.bills == [0, 0, 1000, 4000]
    assert line(priced, "carried") == [7000, -4000, -3000, 0]


def test_the_last_bill_pays_a_credit_out():
    assert cost(plan(seller=REFUNDING), months=2).bills == [0, -3000]


def test_a_credit_does_not_pay_for_an_add_on():
    assert cost(plan(seller=REFUNDING, add_ons=(add_on(500, 0),)), months=3).bills == [500, 500, 1500]


def test_lines_of_zero_are_left_out():
    assert cost(plan()).ledger.lines(0) == {"basic": 1000, "energy": 3000}
