from decimal import Decimal

import pytest

from tests.engine.builders import cost, formula, line, plan, retailer, table

SELLER = retailer(fuel_scheme="scheme")


def with_coefficient(value):
    parameters = {} if value is None else {"fuel_coefficient": value}
    return plan(seller=retailer(parameters, fuel_scheme="scheme", has_fuel_coefficient=True))


@pytest.mark.parametrize(
    ("crude", "yen"), [(60049, 200), (60050, 202), (50000, 0), (40000, -200), (70000, 400), (90000, 400)]
)
def test_the_average_is_rounded_to_100_yen_and_capped(crude, yen):
    assert line(cost(plan(seller=SELLER), {"crude": crude, "formulas": [formula(cap=70000)]}), "fuel") == [
        yen
    ]


def test_each_part_is_rounded_before_they_are_added():
    half_a_sen = formula(unit="0.0005")
    assert line(cost(plan(seller=SELLER), {"formulas": [half_a_sen, half_a_sen]}), "fuel") == [2]


def test_the_coefficient_applies_before_the_unit_is_rounded():
    priced = cost(with_coefficient("0.5"), {"formulas": [formula(unit="0.2005")]})
    assert line(priced, "fuel") == [100]


@pytest.mark.parametrize(("kwh", "yen"), [(0, "24.75"), (15, "24.75"), (16, "26.75")])
def test_the_block_has_an_amount_of_its_own(kwh, yen):
    ours = plan(rates=table(block=15), seller=SELLER)
    priced = cost(ours, {"formulas": [formula(block="2.475")]}, contract="minimum", kwh=kwh)
    assert line(priced, "fuel") == [Decimal(yen)]


def test_a_coefficient_of_zero_needs_no_formula():
    assert cost(with_coefficient(0)).not_included == ()


@pytest.mark.parametrize(("coefficient", "formulas"), [(None, [formula()]), (1, []), ({2: 1}, [formula()])])
def test_a_missing_coefficient_or_formula_is_named(coefficient, formulas):
    priced = cost(with_coefficient(coefficient), {"formulas": formulas}, months=2)
    assert (priced.not_included, priced.bills[0]) == (("fuel_adjustment",), 4000)


def test_a_new_formula_leaves_earlier_bills_alone():
    versions = {2: formula(), 3: formula(base=40000)}
    priced = cost(plan(fuel_scheme="scheme"), {"formulas": [versions]}, months=3)
    assert (line(priced, "fuel"), priced.not_included) == ([0, 200, 400], ("fuel_adjustment",))


def test_a_blank_scheme_is_unknown_and_a_plans_own_comes_first():
    unsaid = retailer(fuel_scheme="")
    assert cost(plan(seller=unsaid)).not_included == ("fuel_adjustment",)
    assert cost(plan(seller=unsaid, fuel_scheme="none")).not_included == ()


def test_a_minimum_contract_without_a_block_has_no_block_amount():
    figures = {"formulas": [formula(block="3")]}
    assert line(cost(plan(fuel_scheme="scheme"), figures, contract="minimum"), "fuel") == [200]
