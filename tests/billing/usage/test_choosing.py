"""The guard: each guess and each unlikely result is stated, and the customer may choose instead."""

import json
import re
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from billing.engine.codes import ContractKind
from billing.usage import Contract, Unit, UsageError, doubts
from tests.billing.usage.builders import as_text, as_workbook, daily, days, months, read

TWO_FLOORS = [
    ["日付", "お客さま番号", "1階(Wh)", "2階", "料金(円)"],
    *([day, "12345", 9, 4000, 90] for day in days("2026-09-01", 30)),
]
TWO_COLUMNS = as_text([["日付", "1階使用量", "2階使用量"], *([day, 5, 80] for day in days("2026-09-01", 30))])


@pytest.mark.parametrize(
    ("file", "says"),
    [
        ("2026/9/1,5 | 2026/9/2,3", "“column 2” was read"),
        ("日付,エアコン使用量,電気使用量 | 2026/9/1,1,5", "“電気使用量” was read"),
        ("日付,電力量 | 2026/9/1,5", "taken as kWh"),
        ([["2026/9/1", *[0.2] * 48]], "taken as kWh"),
        ("日付,積算電力量(kWh) | 2026/9/1,5 | 2026/9/2,3 | 2026/9/3,6 | 2026/9/4,2", "its own period"),
    ],
)
def test_a_guess_is_stated(file, says):
    assert says in " ".join(doubts(read(file)))


def test_a_file_that_says_what_it_holds_raises_no_doubt():
    assert doubts(read(daily("2026-09-01", 30)), Contract(ContractKind.AMPERE, Decimal(30))) == []


@pytest.mark.parametrize(
    ("kind", "size", "a_day", "says"),
    [
        ("ampere", 30, 36, ""),  # Half of 3 kW for 730 hours is 1,095 kWh.
        ("ampere", 30, 37, "1,110 kWh a month, far more"),
        ("ampere", 30, 1, "30 kWh a month, far less"),
        ("minimum", None, 80, "far more"),
        ("kva", 20, 80, ""),
        ("kw", 5, 80, "far more"),
        ("ampere", None, 80, "far more than a home"),
        ("ampere", None, "0.01", "far less than a home"),
    ],
)
def test_a_result_far_from_the_contract_is_pointed_out(kind, size, a_day, says):
    found = doubts(read(daily("2026-09-01", 10, a_day)), Contract(ContractKind(kind), size and Decimal(size)))
    assert [says in doubt for doubt in found] == [True] * bool(says)


@pytest.mark.parametrize("column", ["2階", "４", " 2階 "])
def test_a_column_is_chosen_by_heading_or_number(column):
    readings = read(TWO_FLOORS, column=column, unit=Unit.WH)
    assert (readings.months, readings.assumed) == ({"2026-09": 120}, [])


def test_neither_yen_nor_the_customers_number_is_offered():
    assert [column.label for column in read(TWO_FLOORS).offered] == [
        "1階(Wh) (such as 9)",
        "2階 (such as 4000)",
    ]
    with pytest.raises(UsageError, match="no such column"):
        read(TWO_FLOORS, column="料金(円)")


def test_a_chosen_unit_overrules_the_file_and_serves_a_grid():
    assert months("日付,使用量(kWh) | 2026/9/1,9000kWh", unit=Unit.WH) == {"2026-09": 9}
    assert months([["2026/9/1", *[250] * 48]], unit=Unit.WH) == {"2026-09": 12}


def test_a_choice_leaves_files_of_another_layout_alone():
    assert months(TWO_FLOORS, daily("2026-10-01", 31), column="2階", unit=Unit.WH) == {
        "2026-09": 120,
        "2026-10": 310,
    }


def test_a_formula_with_no_saved_value_is_named():
    with pytest.raises(UsageError, match="Row 2, column 2: This formula has no saved value"):
        read(as_workbook(a=[["日付", "使用量"], ["2026/9/1", "=2+3"]]))


def post(client, path, **fields):
    return client.post(f"{path}?lang=en", {"file": SimpleUploadedFile("a.csv", TWO_COLUMNS), **fields})


def test_the_api_offers_the_columns_and_takes_a_choice(client):
    refused = post(client, "/api/v1/usage")
    assert refused.status_code == 422
    assert [column["value"] for column in refused.json()["columns"]] == ["1階使用量", "2階使用量"]

    plain = post(client, "/api/v1/usage", column="2階使用量", unit="0.1kwh").json()
    assert plain == {"months": {"2026-09": 240}, "partial": [], "month_basis": "calendar"}
    assert "far more" in post(client, "/api/v1/usage", column="3", size="30A").json()["check"][0]
    assert post(client, "/api/v1/usage", column="2", unit="kWh", detail=1).json()["read"] == {
        "columns": ["1階使用量"],
        "units": ["kWh"],
    }
    assert set(post(client, "/api/v1/usage", unit="kW", size="big").json()["errors"]) == {"unit", "size"}


def test_the_command_offers_the_columns_and_takes_a_choice(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_bytes(TWO_COLUMNS)
    with pytest.raises(CommandError, match="--column '2階使用量'"):
        call_command("usage", path)
    call_command("usage", path, "--column", "3", "--contract", "kva", "--size", "6")
    printed = capsys.readouterr()
    assert json.loads(printed.out) == {"months": {"2026-09": 2400}, "partial": [], "month_basis": "calendar"}
    assert "far more than is usual on your contract" in printed.err


def test_without_javascript_the_page_carries_the_file_to_the_second_reading(client, shipped):
    first = post(client, "/usage/", area="tokyo", size="30").text
    carried = re.findall(r'name="carried_file" value="([^"]+)"', first)
    again = {"query": "area=tokyo&size=30", "carried_file": carried, "column": "2階使用量"}
    assert "far more than is usual on your contract" in client.post("/usage/?lang=en", again).text
    mended = client.post("/usage/?lang=en", again | {"unit": "0.1kWh"}).text
    assert ("240kWh" in mended, "far more" in mended) == (True, False)
    assert "Choose at least one file" in client.post("/usage/?lang=en", again | {"carried_file": "x"}).text
