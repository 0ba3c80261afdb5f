"""The regulated bill is 1,000 + 30 × 100 = 4,000 yen. Supply would start in 2027-01, read on the 15th."""

from datetime import date
from decimal import Decimal

from billing.engine import PaidBill, compare
from tests.engine import builders as build
from tests.engine.builders import START

BASE = build.plan("base")


def asked(mine, since=10, others=(), figures=None, **changes):
    named = {"current_plan": mine.slug, "current_start": START - since}
    catalogue = build.catalogue(BASE, mine, *others, **figures or {})
    return compare(catalogue, build.query(**{"months": 4, "customer": "corporation"} | named | changes))


def paid(yen, kwh=100, ago=2):
    return PaidBill(START - ago, kwh, yen)


def test_staying_costs_its_bills_and_every_other_plan_bears_the_exit():
    mine = build.plan(
        "mine", build.table(40), upfront_fees=build.upfront(3000), cancellation_rules=build.rule()
    )
    comparison = asked(mine)
    staying, base = comparison.baseline.cost, comparison.get("base")
    assert (comparison.baseline.plan.slug, staying.basis, staying.total) == ("current", "published", 20000)
    assert (base.cost.switching, base.cost.total, base.saving, base.bills_saving) == (
        9000,
        25000,
        -5000,
        4000,
    )
    assert [(each.plan.slug, each.reason) for each in comparison.unavailable] == [("mine", "current")]


def test_its_discounts_and_add_ons_carry_on_their_count():
    mine = build.plan("mine", discounts=build.discount(), add_ons=(build.add_on(200, free_bills=11),))
    cost = asked(mine, current_long_term=START - 10).baseline.cost
    assert (cost.bills, cost.discount, cost.clawback) == ([3000, 3200, 4200, 4200], 2000, 0)


def test_it_keeps_the_terms_of_its_own_start():
    mine = build.plan("mine", cancellation_rules={-20: build.rule(5000), -5: build.rule(7000)})
    assert [asked(mine, since).leaving.costs[0] for since in (6, 5)] == [5000, 7000]


def test_a_discount_added_later_counts_from_its_own_month():
    mine = build.plan("mine", discounts=build.discount(free_bills=3, stay_months=5))
    leaving = asked(mine, current_long_term=START - 2).leaving
    assert (leaving.clawbacks[:5], leaving.is_estimated) == ([2000, 3000, 3000, 0, 0], False)


def test_a_clawback_on_regulated_prices_is_estimated_and_on_none_unknown():
    mine = build.plan("mine", priced=False, discounts=build.discount())
    leaving = asked(mine, 20, current_long_term=START - 20).leaving
    assert (leaving.clawbacks[0], leaving.is_estimated) == (12000, True)
    alone = compare(build.catalogue(mine), leaving.query)
    assert (alone.leaving.clawbacks[39:41], alone.verdict.kind) == ([None, 0], "unknown")


def test_a_month_before_the_earliest_table_is_priced_by_it():
    mine = build.plan("mine", {-1: build.table(basic=700)}, discounts=build.discount())
    assert asked(mine, 20, current_long_term=START - 20).leaving.clawbacks[0] == 8400


def test_a_notice_day_can_be_met_on_the_day_and_not_after():
    mine = build.plan("mine", seller=build.retailer(notice_days=20), cancellation_rules=build.rule())
    on_the_day, after = (asked(mine, 36, today=date(2026, 12, day)).leaving for day in (26, 27))
    assert (on_the_day.first_possible, on_the_day.next_free, on_the_day.notice_by) == (
        0,
        0,
        date(2026, 12, 26),
    )
    assert (after.first_possible, after.next_free, after.notice_by) == (1, 35, date(2029, 11, 25))


def test_a_typed_exit_fee_stands_for_every_month_without_a_clawback():
    mine = build.plan("mine", discounts=build.discount(), cancellation_rules=build.rule())
    leaving = asked(mine, 34, current_long_term=START - 34, current_exit_fee=500).leaving
    assert (set(leaving.costs), leaving.next_free) == ({500}, None)


def test_a_waiver_leaves_the_clawback():
    mine = build.plan("mine", discounts=build.discount(), cancellation_rules=build.rule())
    assert asked(mine, current_long_term=START - 10, waived=True).leaving.costs[0] == 10000


def test_an_unknown_exit_costs_every_other_plan_its_rank_but_not_its_bills_saving():
    comparison = asked(build.plan("mine", build.table(40), cancellation_rules=build.rule(None)))
    base = comparison.get("base")
    assert (base.cost.switching, base.cost.not_included) == (None, ("switching",))
    assert (base.rank, base.saving, base.bills_saving) == (None, None, 4000)


def test_the_margin_is_over_all_the_bills_kwh():
    # 4,500 + 7,500 paid against 4,000 + 7,000: 1,000 ÷ 300 kWh.
    query = build.query(months=2, paid=(paid(4500), paid(7500, 200, 3)), paper=True)
    comparison = compare(build.catalogue(BASE), query)
    assert (comparison.estimate.margin, comparison.estimate.is_own) == (Decimal("3.33"), False)
    assert (comparison.baseline.cost.basis, comparison.baseline.cost.bills) == ("estimated", [4333, 4333])


def test_bills_are_checked_against_the_plans_own_prices():
    mine = build.plan("mine", build.table(40))
    right, wrong = (asked(mine, paid=(paid(yen),)).estimate for yen in (5000, 5300))
    assert (right.is_own, right.agrees, right.margin, wrong.agrees, wrong.gap) == (True, True, 0, False, 300)


def test_without_a_table_the_plain_bill_is_the_regulated_one_with_its_market_line():
    # (20 − 10) × 100 kWh × 1.1 = 1,100 yen. Its capacity fee is unknown, and goes into the margin.
    mine = build.plan("mine", priced=False, seller=build.market_retailer(capacity_method="flat"))
    comparison = asked(mine, figures={"jepx": [20]}, paid=(paid(5400),))
    assert (comparison.estimate.margin, comparison.baseline.cost.bills[0]) == (3, 5400)
    assert comparison.baseline.cost.not_included == ()


def test_typed_prices_come_before_bills():
    comparison = asked(build.plan("mine"), current=build.typed(50), paid=(paid(9000),))
    assert (comparison.baseline.cost.basis, comparison.baseline.cost.bills[0]) == ("entered", 6000)


def test_there_is_no_break_even_against_a_baseline_that_is_not_the_stand_in():
    unpriced = build.plan("other", priced=False)
    result = asked(build.plan("mine", build.table(40)), others=[unpriced]).get("other")
    assert (result.cost.bills[0], result.break_even) == (4000, None)


def test_a_waiver_clears_a_named_plans_typed_exit_fee():
    assert asked(build.plan("mine"), current_exit_fee=500, waived=True).leaving.costs[0] == 0


def test_a_stay_that_begins_before_the_plans_earliest_table_is_priced_by_it():
    cost = asked(build.plan("mine", {3: build.table(40)})).baseline.cost
    assert (cost.basis, cost.bills) == ("published", [5000] * 4)
