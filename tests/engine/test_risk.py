import pytest

from billing.engine import compare
from billing.engine.risk import Outlook, price_moves
from tests.engine.builders import START, catalogue, formula, market_retailer, plan, query, retailer

PLANS = catalogue(
    plan("base"),
    plan("linked", seller=market_retailer()),
    plan("stand-in", seller=market_retailer(), priced=False),
    plan("unknown", seller=retailer(market_method="taxed_amount"), priced=False),
    jepx=[20, 60, *[10] * 10],
)
# Its one bill is of February, a year after the records begin.
OUTLOOK = Outlook(compare(PLANS, query(start=START + 12)))


@pytest.mark.parametrize("slug", ["linked", "stand-in"])
def test_the_range_and_the_record_bill_include_the_market_adjustment(slug):
    risk = OUTLOOK.price_risk(slug)
    assert (risk.lowest, risk.highest, risk.usual_bill, risk.peak_bill) == (4000, 5100, 4000, 9500)


def test_an_unknown_market_formula_has_no_range():
    assert OUTLOOK.price_risk("unknown") is None


def test_the_long_run_looks_ten_years_ahead():
    assert OUTLOOK.long_run("base").totals == [4000 * months for months in range(1, 121)]


@pytest.mark.parametrize(
    ("seller", "cap", "moves"),
    [
        (market_retailer(fuel_scheme="scheme"), 70000, "market"),
        (retailer(fuel_scheme="scheme"), 70000, "capped"),
        (retailer(fuel_scheme="scheme"), None, "fuel"),
        (retailer(), None, "fixed"),
    ],
)
def test_a_plan_is_called_capped_only_if_all_that_moves_has_a_cap(seller, cap, moves):
    comparison = compare(catalogue(plan(seller=seller), formulas=[formula(cap=cap)]), query())
    assert price_moves(comparison.stay, comparison.get("ours").cost) == moves
