"""The shipped catalogue against the retailers' statements. Reads the files, so no import can mask a slip."""

import csv
import json
from collections import Counter
from decimal import Decimal

import pytest
from django.conf import settings

AMPERAGES = (20, 30, 40, 50, 60)


def rows(model):
    files = sorted((settings.CATALOGUE_DIR / "catalogue").glob("*.json"))
    objects = [row for file in files for row in json.loads(file.read_text(encoding="utf-8"))]
    return [row["fields"] for row in objects if row["model"] == f"plans.{model}"]


def terms(model, slug):
    return [row for row in rows(model) if row["plan"] == [slug]]


def plans_with(model):
    return {row["plan"][0] for row in rows(model)}


def sheet(name):
    with (settings.CATALOGUE_DIR / "sheets" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def tables(slug):
    return {(row["area"], row["contract"]): row for row in sheet("rates") if row["plan"] == slug}


def test_there_are_71_plans_10_regulated_ones_and_54_brands():
    sellers = Counter(plan["retailer"][0] for plan in rows("plan") if "baseline_for" not in plan)
    assert sellers == {"ecolog": 9, "grandata": 3, "haluene": 21, "chiiki-sosei": 38}
    baselines = [plan["baseline_for"][0] for plan in rows("plan") if "baseline_for" in plan]
    assert baselines == [area["slug"] for area in rows("area")]
    assert len(baselines) == 10
    assert len({brand["name"] for brand in rows("brand")}) == 54


def test_every_plan_states_its_upfront_fee_and_cancellation_rule():
    slugs = {plan["slug"] for plan in rows("plan")}
    assert plans_with("upfrontfee") == plans_with("cancellationrule") == slugs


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
    [fee], [rule] = terms("upfrontfee", slug), terms("cancellationrule", slug)
    assert fee["amount"] == upfront
    assert (rule["penalty"], rule.get("admin_fee", 0), rule.get("first_term_months")) == (
        penalty,
        admin_fee,
        term,
    )


def test_the_long_term_discount_is_on_seven_ecolog_plans_and_chiiki_soseis_lighting_plans():
    ecolog = {f"{name}-{kind}" for name in ("epark", "ecolog") for kind in ("standard", "double", "business")}
    lighting = {
        p["slug"] for p in rows("plan") if p["retailer"] == ["chiiki-sosei"] and p["supply"] == "lighting"
    }
    assert len(lighting) == 28
    assert plans_with("longtermdiscount") == ecolog | {"hiho-standard"} | lighting


def test_only_the_f_plans_defer_payment():
    assert plans_with("deferral") == {p["slug"] for p in rows("plan") if p["name"].endswith(("F", "Fプラス"))}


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
    assert [
        (a.get("from_start"), a["monthly_fee"], a["free_bills"]) for a in terms("addon", slug)
    ] == versions


@pytest.mark.parametrize(
    "model", ["retailer", "plan", "upfrontfee", "cancellationrule", "longtermdiscount", "addon"]
)
def test_every_note_is_in_both_languages(model):
    notes = [row for row in rows(model) if "note" in row or "note_en" in row]
    assert notes
    assert all(row.get("note") and row.get("note_en") for row in notes)


def test_only_ecotoku_and_the_regulated_plans_have_prices():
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
