from decimal import Decimal

import pytest

from billing.engine.usage import FLAT, NoBaselinePrices, fill_year, kwh_for_bill
from tests.engine.builders import catalogue, plan, query, table

INDICES = FLAT | {1: Decimal("1.5"), 2: Decimal("0.5")}


def test_missing_months_follow_the_season_and_given_ones_stay():
    assert fill_year({1: 300}, INDICES)[:3] == (300, 100, 200)
    assert fill_year({1: 0, 2: 401}, INDICES)[:3] == (0, 401, 201)


@pytest.mark.parametrize(
    ("yen", "kwh"),
    [(0, 0), (4000, 100), (4015, 100), (4016, 101), (3_001_000, 100_000), (9_000_000, None)],
)
def test_an_amount_gives_the_nearest_usage_and_the_lower_on_a_tie(yen, kwh):
    assert kwh_for_bill(catalogue(plan("base")), query(), yen, 8) == kwh


def test_an_amount_is_read_at_the_prices_of_its_own_month():
    plans = catalogue(plan("base", {-20: table(10), -1: table(30)}))
    assert [kwh_for_bill(plans, query(), 4000, month) for month in (11, 12, 1)] == [300, 100, 300]


def test_an_amount_means_nothing_without_prices():
    with pytest.raises(NoBaselinePrices):
        kwh_for_bill(catalogue(plan("base", {1: table()})), query(), 4000, 8)
