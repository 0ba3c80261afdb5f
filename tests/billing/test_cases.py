"""Runs the case files and the manual's worked examples, and walks the edges of every shipped table."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path
from urllib.parse import parse_qs

import pytest

from plans.formatting import add_months
from plans.models import RateTable
from plans.sheets.importing import import_files

CASES = Path(__file__).parents[1] / "cases"
PAGES = [CASES / "README.md", CASES.parents[1] / "docs" / "calculation.md"]


def all_cases():
    texts = {path.stem: path.read_text("utf-8") for path in sorted(CASES.glob("*.toml"))}
    for page in PAGES:
        texts[page.name] = "".join(re.findall(r"```toml\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
    for file, text in texts.items():
        for case in tomllib.loads(text)["case"]:
            yield pytest.param(case, id=f"{file}: {case['name']}")


def observed(plan, field, expected):
    match field:
        case "first_bill":
            return plan["bills"][0]
        case "free_exits":
            return [stayed for stayed, cost in enumerate(plan["exit_costs"], 1) if cost == 0]
        case "by_bill":
            return {line: [bill.get(line, "0.00") for bill in plan["lines"]] for line in expected}
    return "unknown" if plan[field] is None else plan[field]


def picked(found, expected):
    """The parts of an answer that a case speaks of."""
    if isinstance(expected, dict):
        return {field: picked(found[field], value) for field, value in expected.items()}
    return "unknown" if found is None else found


@pytest.mark.parametrize("case", list(all_cases()))
def test_a_case_gets_its_answer(case, client, shipped):
    paths = [path for pattern in case.get("sheets", []) for path in sorted((CASES / "sheets").glob(pattern))]
    if sheets := [(path.name, path.read_bytes()) for path in paths]:
        assert not import_files(sheets).faults
    (slug,) = parse_qs(case["query"])["plan"]

    response = client.get(f"/api/v1/compare?{case['query']}&detail=1")

    answer = response.json()
    assert response.status_code == 200, answer
    refused = [{"slug": each["slug"], "unavailable": each["reason"]} for each in answer["unavailable"]]
    (plan,) = [each for each in answer["plans"] + refused if each["slug"] == slug]
    expected, of_answer = case.get("expect", {}), case.get("answer", {})
    assert expected or of_answer
    assert {field: observed(plan, field, value) for field, value in expected.items()} == expected
    assert picked(answer, of_answer) == of_answer


def bills_on(client, table, kwh, start, months):
    size = {"ampere": 30, "kva": 10, "kw": 5, "minimum": ""}[table.contract]
    query = {"area": table.area.slug, "contract": table.contract, "size": size, "plan": table.plan.slug}
    query |= {"kwh": kwh, "start": start, "months": months, "customer": "corporation", "detail": 1}
    plans = client.get("/api/v1/compare", query).json()["plans"]
    return next((plan["lines"] for plan in plans if plan["basis"] == "published"), None)


def energy_one_kwh_at_a_time(table, kwh):
    def price(nth):
        if table.tier1_to is None or nth <= table.tier1_to:
            return table.tier1
        return table.tier2 if table.tier2_to is None or nth <= table.tier2_to else table.tier3

    return sum(price(nth) for nth in range((table.minimum_kwh or 0) + 1, kwh + 1))


def test_every_shipped_tier_ends_on_its_own_kwh(client, shipped):
    checked = 0
    for table in RateTable.objects.filter(summer=None):
        start = max(add_months(table.from_bill, -1), "2024-04")
        for edge in filter(None, (table.minimum_kwh, table.tier1_to, table.tier2_to)):
            for kwh in (edge, edge + 1):
                (bill,) = bills_on(client, table, kwh, start, 1)
                assert Decimal(bill.get("energy", 0)) == energy_one_kwh_at_a_time(table, kwh), (table, kwh)
                checked += 1
    assert checked > 100


def basic_charge(table):
    if table.contract in ("ampere", "minimum"):
        return table.basic_30a or table.minimum_charge
    return table.basic_per_unit * (10 if table.contract == "kva" else 5) + (table.basic_per_contract or 0)


def test_every_shipped_revision_begins_on_its_own_bill(client, shipped):
    revisions = RateTable.objects.filter(from_bill__gt="2024-05")
    assert len(revisions) > 10
    for table in revisions:
        versions = RateTable.objects.filter(plan=table.plan, area=table.area, contract=table.contract)
        before = versions.filter(from_bill__lt=table.from_bill).order_by("from_bill").last()
        bills = bills_on(client, table, 200, add_months(table.from_bill, -2), 2)
        found = bills and [Decimal(bill.get("basic", 0)) for bill in bills]
        assert found == (before and [basic_charge(before), basic_charge(table)]), table
