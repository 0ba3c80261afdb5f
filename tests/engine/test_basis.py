from decimal import Decimal

import pytest

from billing.engine import compare
from tests.engine.builders import (
    catalogue,
    cost,
    discount,
    formula,
    line,
    market_retailer,
    plan,
    query,
    retailer,
    table,
    typed,
    upfront,
)

BASE = plan("base", table(20, block=15), retailer(fuel_scheme="scheme"))
FUEL = {"formulas": [formula(block="3")]}


def beside_the_baseline(ours, **changes):
    return compare(catalogue(BASE, ours, jepx=[20], **FUEL), query(contract="minimum", **changes))


@pytest.mark.parametrize(
    ("ours", "reason"),
    [
        (plan(on_sale=False), "withdrawn"),
        (plan(seller=retailer(areas=frozenset())), "area"),
        (plan(supply="power"), "supply"),
        (plan(audience="business"), "audience"),
        (plan(rates=table(by_amperage={30: Decimal(900)})), "size"),
    ],
)
def test_a_plan_that_cannot_be_taken_has_a_reason_and_no_price(ours, reason):
    comparison = compare(catalogue(ours), query(contract="ampere", size=Decimal(15)))
    assert (comparison.plans, [each.reason for each in comparison.unavailable]) == ((), [reason])


def test_a_reference_plan_borrows_prices_and_fuel_and_reports_its_market_line_apart():
    result = beside_the_baseline(plan(priced=False, seller=market_retailer())).get("ours")
    assert result.cost.ledger.lines(0) == {"basic": 1000, "energy": 1700, "fuel": 200}
    assert (result.cost.market_exposure, result.cost.not_included) == (1100, ("market_adjustment",))
    assert (result.cost.basis, result.rank, result.saving) == ("reference", None, None)


@pytest.mark.parametrize(("first_bill", "basis"), [(1, "published"), (2, "reference")])
def test_a_table_must_be_in_force_for_the_first_bill(first_bill, basis):
    assert beside_the_baseline(plan(rates={first_bill: table()}), months=3).get("ours").cost.basis == basis


def test_without_any_prices_only_the_fees_are_known():
    ours = plan(priced=False, upfront_fees=upfront(3000), discounts=discount())
    priced = cost(ours, customer="corporation", long_term=True)
    assert (priced.basis, priced.upfront, priced.cancellation) == ("none", 3000, 0)
    assert priced.bills is priced.total is priced.discount is priced.clawback is None


@pytest.mark.parametrize(("adjustment", "fuel"), [(None, [200]), (0, [0]), ("-1.5", [-150])])
def test_the_current_plan_takes_the_regulated_block_and_by_default_its_fuel(adjustment, fuel):
    current = beside_the_baseline(plan(), current=typed(adjustment=adjustment)).baseline
    assert current.plan.slug == "current"
    assert (line(current.cost, "energy"), line(current.cost, "fuel")) == ([2550], fuel)


def test_an_offers_adjustment_counts_only_on_bills_with_something_unknown():
    ours = plan(priced=False, seller=retailer({"capacity_flat": {2: 311}}, capacity_method="flat"))
    priced = cost(ours, months=2, offer_plan="ours", offer=typed(adjustment=2))
    assert (priced.basis, priced.bills, priced.not_included) == ("entered", [4200, 4311], ())


def test_a_plan_that_takes_no_stand_in_is_unavailable_until_prices_are_typed():
    figures = catalogue(plan("base"), plan(priced=False, stand_in=False))
    assert [each.reason for each in compare(figures, query()).unavailable] == ["no_prices"]
    quoted = compare(figures, query(offer_plan="ours", offer=typed(20)))
    assert quoted.get("ours").cost.bills == [3000]
