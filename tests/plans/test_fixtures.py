"""The shipped catalogue against the retailers' statements. Reads the files, so no import can mask a slip."""

import csv
from collections import Counter
from decimal import Decimal

import pytest
from django.conf import settings

AMPERAGES = (20, 30, 40, 50, 60)


def sheet(name):
    with (settings.CATALOGUE_DIR / "sheets" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def terms(name, slug):
    return [row for row in sheet(name) if row["plan"] == slug]


def plans_with(name):
    return {row["plan"] for row in sheet(name)}


def figures(row, *columns):
    return tuple(int(row[column]) if row[column] else None for column in columns)


def tables(slug):
    return {(row["area"], row["contract"]): row for row in sheet("rates") if row["plan"] == slug}


def test_there_are_71_plans_10_regulated_ones_and_54_brands():
    sellers = Counter(plan["retailer"] for plan in sheet("plans") if not plan["baseline_for"])
    assert sellers == {"ecolog": 9, "grandata": 3, "haluene": 21, "chiiki-sosei": 38}
    baselines = [plan["baseline_for"] for plan in sheet("plans") if plan["baseline_for"]]
    assert baselines == [area["area"] for area in sheet("areas")]
    assert len(baselines) == 10
    assert len({brand["name"] for brand in sheet("brands")}) == 54


def test_every_brand_has_a_reading_of_its_own_in_hiragana():
    readings = {brand["name"]: brand["reading"] for brand in sheet("brands")}
    assert readings["泉州でんき"] == "せんしゅうでんき"
    assert len(set(readings.values())) == 54
    assert all("ぁ" <= letter <= "ん" for reading in readings.values() for letter in reading)


def test_the_other_retailers_bring_15_plans_with_120_tables_and_no_stand_in():
    assert (len(sheet("others/retailers")), len(sheet("others/rates"))) == (7, 120)
    assert [plan["stand_in"] for plan in sheet("others/plans")] == ["0"] * 15
    assert plans_with("others/rates") == plans_with("others/plans")


def test_the_plans_that_need_a_gas_contract_say_so_in_both_languages():
    plans = [*sheet("plans"), *sheet("others/plans")]
    for column in ("condition", "condition_en"):
        assert {p["plan"] for p in plans if p[column]} == {
            "epark-double",
            "kepco-nattoku",
            "osakagas-base-ag",
        }


def test_the_operator_sells_for_the_retailers_of_the_statements():
    retailers = [*sheet("retailers"), *sheet("others/retailers")]
    sold = {row["retailer"] for row in retailers if row.get("sold_by_operator") == "1"}
    assert sold == {"ecolog", "grandata", "haluene", "chiiki-sosei"}


def test_ecologs_plans_without_a_statement_say_what_they_take_from_eparks():
    plans = [p for p in sheet("plans") if p["retailer"] == "ecolog" and not p["plan"].startswith("epark")]
    assert ["EPARKでんきと同じと仮定" in plan["note"] for plan in plans] == [True] * 5


@pytest.mark.parametrize("folder", ["", "others/"])
def test_every_plan_states_its_upfront_fee_and_cancellation_rule(folder):
    slugs = plans_with(f"{folder}plans")
    assert plans_with(f"{folder}upfront-fees") == plans_with(f"{folder}cancellation-rules") == slugs


@pytest.mark.parametrize(
    ("slug", "upfront", "penalty", "admin_fee", "term"),
    [
        ("epark-standard", 0, 3850, 0, 37),
        ("epark-double", 0, 5000, 0, 37),
        ("epark-business", 0, 10000, 0, 37),
        ("epark-power", 0, 9800, 0, 37),
        ("ecolog-family", 0, None, 0, None),
        ("ecotoku-start", 0, 0, 0, None),
        ("otoku-simple", 3850, 9800, 0, 36),
        ("otoku-power-plus", 0, 9800, 3850, 36),
        ("otoku-pack", 3850, 0, 3850, 36),
        ("otoku-pack-shop", 0, 9800, 3850, 36),
        ("otoku-power-shop", 3850, 9800, 0, 36),
        ("otoku-set", 3850, 0, 0, 12),
        ("chiiki-business-f", 3850, 9800, 0, 36),
        ("chiiki-pack-plus-m", 0, 9800, 3850, 36),
        ("chiiki-pack-restaurant-f", 0, 9800, 3850, 36),
        ("chiiki-set-m", 3850, 0, 0, 12),
        ("regulated-tokyo", 0, 0, 0, None),
    ],
)
def test_fees_are_those_of_the_statements(slug, upfront, penalty, admin_fee, term):
    [fee], [rule] = terms("upfront-fees", slug), terms("cancellation-rules", slug)
    assert figures(fee, "amount") == (upfront,)
    assert figures(rule, "penalty", "admin_fee", "first_term_months") == (penalty, admin_fee, term)


def test_the_long_term_discount_is_on_seven_ecolog_plans_and_chiiki_soseis_lighting_plans():
    ecolog = {f"{name}-{kind}" for name in ("epark", "ecolog") for kind in ("standard", "double", "business")}
    lighting = {
        p["plan"] for p in sheet("plans") if (p["retailer"], p["supply"]) == ("chiiki-sosei", "lighting")
    }
    assert len(lighting) == 28
    assert plans_with("discounts") == ecolog | {"hiho-standard"} | lighting
    for row in sheet("discounts"):
        assert (
            row["kind"],
            *figures(row, "amount", "first_bill", "last_bill", "stay_months", "optional"),
        ) == ("basic", 100, 1, 12, 60, 1)
        offer = ("sole_proprietor|corporation", "1") if row["plan"] in lighting else ("corporation", "0")
        assert (row["customers"], row["on_minimum"]) == offer


def test_only_the_f_plans_defer_payment():
    assert plans_with("deferrals") == {
        p["plan"] for p in sheet("plans") if p["name"].endswith(("F", "Fプラス"))
    }


@pytest.mark.parametrize(
    ("slug", "versions"),
    [
        ("otoku-simple-shop", [(None, 3278, 6)]),
        ("otoku-power-office", [(None, 3300, 0)]),
        ("chiiki-metered-shop-m", [(None, 3278, 6), ("2023-11", 3278, 3)]),
        ("epark-power", [(None, 4378, 3)]),
        ("otoku-pack", []),
    ],
)
def test_add_ons_cost_what_the_statements_say(slug, versions):
    found = [
        (a["from_start"] or None, *figures(a, "monthly_fee", "free_bills")) for a in terms("add-ons", slug)
    ]
    assert found == versions


@pytest.mark.parametrize(
    "name",
    [
        "retailers",
        "plans",
        "upfront-fees",
        "cancellation-rules",
        "discounts",
        "others/upfront-fees",
        "others/cancellation-rules",
    ],
)
def test_every_note_is_in_both_languages(name):
    notes = [row for row in sheet(name) if row["note"] or row["note_en"]]
    assert notes
    assert all(row.get("note") and row.get("note_en") for row in notes)


def test_of_the_statements_plans_only_ecotokus_have_prices():
    priced = {row["plan"] for row in sheet("rates") if not row["plan"].startswith("regulated-")}
    assert priced == {"ecotoku-simple", "ecotoku-start", "ecotoku-digital"}
    assert [len(tables(slug)) for slug in priced] == [18, 18, 18]


@pytest.mark.parametrize("slug", ["ecotoku-simple", "ecotoku-start"])
def test_ecotokus_ampere_prices_are_its_kva_price_for_every_10_amperes(slug):
    prices = tables(slug)
    areas = [area for area, contract in prices if contract == "ampere"]
    assert len(areas) == 6
    for area in areas:
        table, per_kva = prices[area, "ampere"], Decimal(prices[area, "kva"]["basic_per_unit"])
        assert table["basic_10a"] == table["basic_15a"] == ""
        assert [Decimal(table[f"basic_{a}a"]) for a in AMPERAGES] == [per_kva * a / 10 for a in AMPERAGES]


def test_ecotoku_starts_fixed_charges_are_simples_in_the_ratio_98_to_90():
    start = tables("ecotoku-start")
    for key, simple in tables("ecotoku-simple").items():
        column = {"ampere": "basic_60a", "kva": "basic_per_unit", "minimum": "minimum_charge"}[key[1]]
        assert abs(Decimal(simple[column]) * 98 / 90 - Decimal(start[key][column])) <= Decimal("0.02")


def test_the_digital_plan_is_simple_plus_770_yen_but_for_the_doubtful_hokkaido_cells():
    digital, odd = tables("ecotoku-digital"), []
    for key, simple in tables("ecotoku-simple").items():
        assert digital[key]["tier1"] == simple["tier1"]
        assert digital[key]["basic_per_unit"] == simple["basic_per_unit"]
        assert digital[key]["status"] == ("doubtful" if key == ("hokkaido", "ampere") else "outdated")
        for column in ["minimum_charge", "basic_per_contract", *(f"basic_{a}a" for a in AMPERAGES)]:
            if digital[key][column] and Decimal(digital[key][column]) - Decimal(simple[column] or 0) != 770:
                odd.append((key[0], column))
                assert digital[key][column] == digital["tohoku", "ampere"][column]
    assert odd == [("hokkaido", f"basic_{a}a") for a in (30, 40, 50, 60)]
