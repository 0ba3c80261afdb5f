from decimal import Decimal

import pytest

from tests.engine.builders import AREA, cost, line, plan, retailer

RATES = {"capacity_per_kw": "123.45", "capacity_per_minimum_contract": 200, "capacity_flat": 311}


@pytest.mark.parametrize(
    ("method", "changes", "yen"),
    [
        ("per_kw", {}, "1357.95"),
        ("per_kw", {"contract": "ampere", "size": Decimal(15)}, "203.69"),
        ("per_kw", {"contract": "kw", "size": Decimal("0.5")}, "67.89"),
        ("per_kw", {"contract": "minimum"}, "220"),
        ("flat", {}, "311"),
        ("none", {}, "0"),
    ],
)
def test_the_fee_goes_by_the_contracts_size(method, changes, yen):
    priced = cost(plan(seller=retailer(RATES, capacity_method=method)), **changes)
    assert line(priced, "capacity") == [Decimal(yen)]


def test_a_fee_that_begins_late_is_unknown_until_then():
    priced = cost(plan(seller=retailer({"capacity_flat": {2: 311}}, capacity_method="flat")), months=2)
    assert (line(priced, "capacity"), priced.not_included) == ([0, 311], ("capacity_fee",))


def test_a_true_up_counts_once_and_the_areas_row_wins_only_in_its_month():
    seller = retailer({"true_up_per_kw": {0: 99, 2: 10, 4: -30}, ("true_up_per_kw", AREA): {2: 20}})
    priced = cost(plan(seller=seller), months=5)
    assert (line(priced, "true_up"), priced.not_included) == ([0, 220, 0, -330, 0], ())
