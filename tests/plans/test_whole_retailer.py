"""Sheets for retailers, terms and plans of any shape."""

import re
from decimal import Decimal

import pytest
from django.db import IntegrityError
from django.utils import translation

from plans.models import Area, Discount, FuelFormula, JepxPrice, Plan, RateTable, Retailer, Setting
from tests.plans.newcomer import NEWCOMER
from tests.plans.sheets import as_csv, counts, load, rates, spot_file

pytestmark = pytest.mark.usefixtures("shipped")


@pytest.fixture
def newcomer():
    assert not load(*NEWCOMER.values()).faults


def fault_of(sheet):
    with translation.override("en"):
        [fault] = load(sheet).faults
    return f"{fault.column}: {fault.message}"


def discount(**cells):
    row = {"plan": "otoku-simple", "name": "見本割", "kind": "yen", "amount": "100", "source": "見本"} | cells
    return as_csv([row, row.values()])


@pytest.mark.parametrize("step", [1, -1])
def test_a_whole_retailer_comes_from_sheets_in_any_order(step):
    assert counts(load(*list(NEWCOMER.values())[::step])) == {"new": 17}
    retailer = Retailer.objects.get(slug="sample")
    assert [area.slug for area in retailer.areas.all()] == ["tokyo", "kansai"]
    assert (retailer.fuel_scheme, retailer.market_method, retailer.sold_by_operator) == ("", "none", False)
    assert [(plan.formula_scheme, plan.stand_in) for plan in retailer.plans.all()] == [
        ("sample", False),
        (None, False),
        (None, True),
    ]
    table = RateTable.objects.get(plan__slug="sample-steps")
    assert (table.tiers, table.minimum_monthly) == ([(100, 30), (200, 32), (400, 34), (None, 28)], 2400)
    assert Discount.objects.get(name="セット割").customers == "household|corporation"
    assert [row.from_bill for row in FuelFormula.objects.filter(scheme="sample")] == ["", "2027-05"]
    assert counts(load(*NEWCOMER.values())) == {"unchanged": 17}


def test_a_column_that_a_sheet_lacks_keeps_its_stored_value(newcomer):
    load("plan,retailer,name,supply,audience\nsample-gas,sample,新しい名前,lighting,anyone\n")
    load("retailer,sold_by_operator\nsample,はい\n")
    plan = Plan.objects.get(slug="sample-gas")
    assert (plan.name, plan.fuel_scheme, plan.condition, plan.stand_in) == (
        "新しい名前",
        "none",
        "ガスの契約が必要",
        False,
    )
    assert (plan.retailer.sold_by_operator, plan.retailer.areas.count()) == (True, 2)


def test_lists_and_semicolons_in_every_row_do_not_split_a_comma_separated_sheet():
    rows = "".join(f"sample-{n},見本,見本,tokyo|chubu|kansai|chugoku|kyushu,one; two\n" for n in range(9))
    assert counts(load("retailer,name,short_name,areas,note_en\n" + rows)) == {"new": 9}


def test_a_new_row_says_which_column_it_lacks():
    assert fault_of("retailer,name,short_name\nsample,見本,見本\n").startswith("areas: A new row needs")


def test_a_remark_in_a_released_plans_sheet_is_not_shown_to_customers():
    report = load(
        "plan,retailer,name,supply,audience,note,担当\nsample,haluene,見本,lighting,anyone,社内用,営業\n"
    )
    assert (len(report.warnings), Plan.objects.get(slug="sample").note) == (2, "")


def test_a_released_formula_sheet_changes_the_undated_formula_alone(newcomer):
    header = "scheme,area,part,crude_weight,lng_weight,coal_weight,base_price,base_unit,source"
    assert counts(load(f"{header}\nsample,tokyo,main,0.1,0.4,0.6,81000,0.180,見本\n")) == {"changed": 1}
    assert [row.base_price for row in FuelFormula.objects.filter(scheme="sample")] == [81000, 70000]


def test_a_sheet_that_cannot_see_all_of_a_tables_tiers_cannot_change_it(newcomer):
    row = {
        "plan": "sample-steps",
        "from_bill": "2026-12",
        "tier1_to": 120,
        "tier2": 31,
        "tier2_to": 300,
        "tier3": 33,
    }
    assert "Add tier3_to, tier4," in fault_of(rates(row))
    assert counts(load(rates(row | {"from_bill": "2027-04"}))) == {"new": 1}


def test_a_table_has_up_to_twelve_tiers():
    row = {"plan": "otoku-simple", "area": "tokyo", "contract": "ampere", "from_bill": "2027-04"}
    row |= {"basic_30a": 900, "source": "見本"} | {f"tier{n}": 20 + n for n in range(1, 13)}
    row |= {f"tier{n}_to": 50 * n for n in range(1, 12)}
    assert "(tier9_to): This tier starts at 400" in fault_of(
        as_csv([row, (row | {"tier9_to": 400}).values()])
    )
    assert "(tier7): The tiers have a gap" in fault_of(as_csv([row, (row | {"tier7": ""}).values()]))
    assert "tier13" in fault_of(as_csv([[*row, "tier13"], [*row.values(), 40]]))
    load(as_csv([row, row.values()]))
    assert RateTable.objects.get(plan__slug="otoku-simple").tiers[-2:] == [(550, 31), (None, 32)]


@pytest.mark.parametrize(
    "values", [{"tier4": None}, {"tier3_to": 200}, {"tier5_to": 900, "tier6": 1}, {"summer": 1}]
)
def test_the_database_refuses_broken_tiers_too(newcomer, values):
    with pytest.raises(IntegrityError):
        RateTable.objects.filter(plan__slug="sample-steps").update(**values)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"kind": "percent", "amount": "101"}, "(amount): This kind takes off a percentage"),
        ({"first_bill": "4", "last_bill": "3"}, "(last_bill): The last bill"),
        ({"first_bill": "0"}, "(first_bill): Enter 1 or more"),
        ({"customers": "household|shop"}, "(customers): “shop” is not one"),
        ({"optional": "2"}, "(optional): “2” is neither"),
        ({"kind": ""}, "(kind): This cannot be blank"),
    ],
)
def test_a_faulty_discount_is_refused_by_cell(cells, words):
    assert words in fault_of(discount(**cells))


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("法人、個人事業主", "sole_proprietor|corporation"),
        ("household|corporation|sole_proprietor", ""),
        ("-", ""),
    ],
)
def test_a_discounts_customers_are_read_in_any_order_and_language(typed, stored):
    load(discount(customers=typed, kind="basic", amount="５０％", optional="TRUE"))
    row = Discount.objects.get(name="見本割")
    assert (row.customers, row.amount, row.optional) == (stored, Decimal(50), True)


@pytest.mark.parametrize(("typed", "stored"), [("なし", "none"), ("None", "none"), ("", ""), ("-", "")])
def test_no_fuel_adjustment_is_said_outright_and_a_blank_is_unknown(typed, stored):
    load(f"retailer,fuel_scheme\nhaluene,{typed}\n")
    assert Retailer.objects.get(slug="haluene").fuel_scheme == stored


def test_no_formula_can_be_called_none():
    header, row, _later = NEWCOMER["fuel-formulas"].splitlines()
    assert "(scheme)" in fault_of(f"{header}\n{row.replace('sample', 'none')}\n")


def test_one_sheet_hands_an_areas_regulated_place_to_another_plan():
    assert counts(load("plan,baseline_for\ncd-basic,tokyo\nregulated-tokyo,\n")) == {"changed": 2}


@pytest.mark.parametrize(
    ("sheet", "column"),
    [
        ("plan,baseline_for\ncd-basic,tokyo\n", "baseline_for"),
        ("area,name,household_contract,supply_point_prefix\nsample,東京,ampere,11\n", "name"),
        ("area,name,household_contract,supply_point_prefix\nsample,見本,ampere,3\n", "supply_point_prefix"),
    ],
)
def test_a_value_that_only_one_row_may_have_is_refused_by_cell(sheet, column):
    assert re.search(rf"\({column}\): “(東京|Tokyo).*has this already", fault_of(sheet))


def test_the_least_saving_is_a_setting():
    assert Setting.objects.get(name="least_monthly_saving").value == 50
    load("setting,value\nleast_monthly_saving,120円\n")
    assert Setting.objects.get(name="least_monthly_saving").value == 120


def test_jepxs_file_finds_an_area_that_was_renamed():
    Area.objects.filter(slug="tokyo").update(slug="kanto", name="関東", name_en="Kanto")
    assert counts(load(spot_file("2026-11"))) == {"new": 9}
    assert JepxPrice.objects.get(month="2026-11", area__slug="kanto").yen_per_kwh == 10
