from decimal import Decimal

import pytest

from billing.engine.months import from_label
from billing.engine.rates import energy_charge, summer_share
from tests.engine.builders import cost, formula, line, plan, table


@pytest.mark.parametrize(
    ("kwh", "yen"),
    [(0, 0), (15, 0), (16, 20), (120, 2100), (121, 2130), (300, 7500), (301, 7525), (100_000, 2_500_000)],
)
def test_each_kwh_above_the_block_costs_its_tiers_price_even_a_lower_one(kwh, yen):
    assert energy_charge(table(20, 30, 25, block=15), kwh, 0) == yen


@pytest.mark.parametrize(
    ("bill", "day", "share"),
    [
        ("2027-06", 28, 0),
        ("2027-07", 1, 0),
        ("2027-07", 2, 31),  # 1 day of 30
        ("2027-08", 15, 930),
        ("2027-10", 1, 930),
        ("2027-10", 2, 899),
        ("2027-11", 1, 0),
        ("2028-01", 15, 0),
    ],
)
def test_summer_takes_its_share_of_the_days(bill, day, share):
    assert summer_share(930, from_label(bill), day) == share


def test_half_a_summer_kwh_rounds_up():
    assert summer_share(5, from_label("2027-07"), 16) == 3


@pytest.mark.parametrize(
    ("changes", "basic"),
    [({}, 3100), ({"kwh": 0}, 1550), ({"contract": "kw", "size": Decimal("0.5")}, 250)],
)
def test_the_basic_charge_goes_by_size_and_is_halved_without_usage(changes, basic):
    assert line(cost(plan(rates=table(basic=100, per_unit=Decimal(300))), **changes), "basic") == [basic]


def test_a_minimum_charge_is_never_halved():
    assert cost(plan(rates=table(basic=500, block=15)), contract="minimum", kwh=0).bills == [500]


def test_a_new_table_begins_on_its_own_bill():
    assert cost(plan(rates={1: table(30), 3: table(40)}), months=4).bills == [4000, 4000, 5000, 5000]


def test_a_bill_is_topped_up_to_the_minimum_after_its_fuel_line():
    # 1,000 + 30 × 100 + 2 × 100 = 4,200, and 4,232 at 101 kWh.
    ours = plan(rates=table(minimum_monthly=4230), fuel_scheme="scheme")
    priced = cost(ours, {"formulas": [formula()]}, kwh=(0, 100, *[101] * 10), months=2)
    assert (line(priced, "top_up"), priced.bills) == ([30, 0], [4230, 4232])
