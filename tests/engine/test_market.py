from decimal import Decimal

import pytest

from tests.engine.builders import AREA, cost, decimals, line, market_retailer, plan, retailer, table


def test_nothing_is_charged_between_the_thresholds_and_there_is_no_cap():
    priced = cost(plan(seller=market_retailer()), {"jepx": ["5.99", 6, 10, "10.01", 210]}, months=5)
    assert line(priced, "market") == decimals("-1.10 0 0 1.10 22000")


@pytest.mark.parametrize(
    ("method", "yen"),
    [
        ("taxed_price", "44"),  # 16.2888 cuts to 16.28; 6.28 × 7 = 43.96
        ("taxed_amount", "37.02"),  # 4.808 × 7 × 1.1 = 37.0216
        ("taxed_block", "79.33"),  # 4.808 × 15 × 1.1 = 79.332
    ],
)
def test_each_method_taxes_and_rounds_in_its_own_place(method, yen):
    ours = plan(rates=table(block=15), seller=market_retailer(method, "1.2"))
    assert line(cost(ours, {"jepx": ["12.34"]}, contract="minimum", kwh=7), "market") == [Decimal(yen)]


def test_a_missing_threshold_is_named():
    seller = retailer({"market_coefficient": 1}, market_method="taxed_amount")
    assert cost(plan(seller=seller)).not_included == ("market_adjustment",)


def test_an_exempt_area_has_no_adjustment_to_leave_out():
    seller = retailer(market_method="taxed_amount", market_exempt_areas=frozenset([AREA]))
    assert cost(plan(seller=seller)).not_included == ()
