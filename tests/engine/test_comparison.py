from decimal import Decimal

from billing.engine import compare
from tests.engine.builders import (
    add_on,
    catalogue,
    deferral,
    discount,
    plan,
    query,
    retailer,
    rule,
    table,
    typed,
    upfront,
)

SELLER, RATES = retailer(), table(20)
PLANS = catalogue(
    plan("stand-in", priced=False, upfront_fees=upfront(1005)),
    plan("unknown-penalty", table(1), cancellation_rules=rule(None)),
    plan("base"),
    plan("cheap", RATES, SELLER),
    plan("as-cheap", RATES, SELLER),
)


def standings(**changes):
    return [(each.plan.slug, each.rank, each.saving) for each in compare(PLANS, query(**changes)).plans]


def test_complete_plans_come_first_and_ties_share_a_rank():
    assert standings() == [
        ("cheap", 1, 1000),
        ("as-cheap", 1, 1000),
        ("base", 3, 0),
        ("stand-in", None, None),
        ("unknown-penalty", None, None),
    ]


def test_a_filter_ranks_within_the_answer():
    assert standings(plans=("base",)) == [("base", 1, 0)]


def test_a_saving_is_against_the_baseline_even_when_that_is_filtered_out():
    assert standings(plans=("cheap",)) == [("cheap", 1, 1000)]


def test_typed_plans_survive_a_filter_and_only_switching_costs_the_exit_fee():
    typed_in = {"current": typed(40), "current_exit_fee": 300, "offer_plan": "stand-in", "offer": typed(10)}
    assert standings(plans=("base",), **typed_in) == [
        ("stand-in", 1, 1695),
        ("base", 2, 700),
        ("current", 3, 0),
    ]


def test_a_baseline_without_prices_gives_no_saving():
    result = compare(catalogue(plan("base", priced=False), plan()), query()).get("ours")
    assert (result.rank, result.saving) == (1, None)


def test_the_break_even_spreads_the_fees_over_the_kwh():
    found = [compare(PLANS, query(kwh, months=10)).get("stand-in").break_even for kwh in (100, 0)]
    assert found == [Decimal("1.01"), None]


def test_plans_that_share_prices_keep_their_own_fees_and_add_ons():
    terms = [{}, {"upfront_fees": upfront(7)}, {"add_ons": (add_on(50, 0),)}, {"add_ons": (add_on(50, 1),)}]
    plans = [plan(str(number), seller=SELLER, priced=False, **each) for number, each in enumerate(terms)]
    results = compare(catalogue(plan("base"), *plans), query(months=2)).plans
    assert [each.cost.total for each in results] == [8000, 8000, 8007, 8100, 8050]


def test_plans_that_share_prices_keep_their_own_discount_and_deferral():
    seller = retailer({"deferral_threshold": 0})
    terms = [{}, {"discounts": discount()}, {"deferrals": deferral()}]
    plans = [plan(str(number), seller=seller, priced=False, **each) for number, each in enumerate(terms)]
    asked = query(months=2, customer="corporation", long_term=True)
    results = compare(catalogue(plan("base"), *plans), asked).plans[1:]
    assert [each.cost.bills for each in results] == [[4000, 4000], [3000, 3000], [2900, 5111]]
