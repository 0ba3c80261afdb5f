import io
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest
from django.core.management import CommandError, call_command
from django.utils import translation

from plans import revision
from plans.changes.recording import recording
from plans.models import ChangeSet, Levy, Parameter, Place, Plan, RateTable, SeasonIndex
from tests.plans.sheets import RATE_HEADER, counts, everything, load, parameters, rates

pytestmark = pytest.mark.usefixtures("shipped")


def imported():
    return RateTable.objects.get(plan__slug="otoku-simple")


def test_a_new_row_is_stored_and_a_second_import_changes_nothing():
    before = revision.current()
    assert counts(load(rates())) == {"new": 1}
    table, after = imported(), revision.current()
    assert (table.basic_40a, table.tier1, table.as_of) == (
        Decimal("1284.80"),
        Decimal("25.20"),
        date(2026, 12, 1),
    )
    assert after != before

    assert counts(load(rates())) == {"unchanged": 1}
    assert revision.current() == after
    assert ChangeSet.objects.filter(origin="command").count() == 1


def test_a_row_with_the_same_key_changes_the_stored_one():
    load(rates())
    assert counts(load(rates({"tier1": "26", "basic_40a": ""}))) == {"changed": 1}
    assert (imported().tier1, imported().basic_40a) == (26, None)


def test_one_fault_in_any_file_keeps_every_file_out():
    before = everything(), revision.current()
    report = load(
        rates(), parameters({"name": "paper_fee", "value": "1"}, {"name": "konbini_fee", "value": "?"})
    )
    assert counts(report) == {"new": 2, "faulty": 1}
    assert [str(fault.where) for fault in report.faults] == ["sheet2.csv 3行目"]
    assert (everything(), revision.current()) == before


def test_a_dry_run_saves_nothing():
    before = everything()
    assert counts(load(rates(), dry_run=True)) == {"new": 1}
    assert everything() == before


@pytest.mark.parametrize(
    "cells",
    [
        {"basic_40a": "1,284.80円"},
        {"basic_40a": "¥1,284.80"},
        {"basic_40a": "１２８４．８０", "tier1": " 25.2円/kWh "},
        {"tier1": "25.200000000000003"},
        {"from_bill": "2026/4/1"},
        {"from_bill": "Apr-26"},
        {"from_bill": "2026年4月"},
        {"from_bill": "46113"},
        {"as_of": "2026/12/1"},
        {"as_of": "令和8年12月1日"},
        {"as_of": "1-Dec-26"},
        {"as_of": "2026-12-01 00:00:00"},
        {"area": "東京", "contract": "アンペア", "status": "確認済み"},
        {"area": "東京エリア", "plan": "おトクでんき　シンプルプランＪ"},
        {"area": "Tokyo", "plan": "OTOKU-SIMPLE", "tier2": "-"},
    ],
    ids=str,
)
def test_a_cell_as_excel_or_a_person_writes_it_equals_the_clean_one(cells):
    load(rates())
    assert counts(load(rates(cells))) == {"unchanged": 1}


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("cp932"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: (
            "料金表（2026年4月改定）,,\r\n,,\r\n" + text.replace("\r\n", "\r\n,,,\r\n") + "※ 税込\r\n"
        ),
        lambda text: text.replace("\r\n", "\r\n,,,,,(円),(円/kWh)\r\n", 1),
        lambda text: text.replace("plan,area", "プラン,エリア").replace("tier1,", "TIER1 ,"),
        lambda text: text.replace("source\r\n", "source,メモ\r\n"),
        lambda text: text + text,
    ],
)
def test_a_file_as_excel_saves_it_equals_the_clean_one(save):
    load(rates())
    assert counts(load(save(rates()))).keys() == {"unchanged"}


def test_a_workbook_holds_several_sheets_with_real_dates_and_numbers():
    book = openpyxl.Workbook()
    book.active.append(["from_bill", "levy_per_kwh", "status", "source"])
    book.active.append([datetime(2027, 5, 1), 4.1 + 0.2, "confirmed", "見本"])
    book.create_sheet("メモ").append(["ここは読まない"])
    book.save(file := io.BytesIO())
    report = load(file.getvalue())
    assert Levy.objects.get(from_bill="2027-05").levy_per_kwh == Decimal("4.30")
    assert [warning.where.sheet for warning in report.warnings] == ["sheet1.csv [メモ]"]


@pytest.mark.parametrize(
    ("cells", "column", "words"),
    [
        ({"tier1": "-25.20"}, "R (tier1)", "negative"),
        ({"tier1": "25.205"}, "R (tier1)", "decimal places"),
        ({"tier1": "NaN"}, "R (tier1)", "not a number"),
        ({"tier1": "2.52E+01"}, "R (tier1)", "lost digits"),
        ({"tier1": ""}, "R (tier1)", "blank"),
        ({"tier1_to": "120"}, "Q (tier1_to)", "no end"),
        ({"tier1_to": "120", "tier2": "30", "tier2_to": "300"}, "S (tier2_to)", "no end"),
        ({"tier1_to": "120", "tier2_to": "300", "tier3": "30"}, "T (tier2)", "gap"),
        ({"tier2": "30"}, "Q (tier1_to)", "gap"),
        ({"tier1_to": "120", "tier2": "30", "tier2_to": "120", "tier3": "30"}, "S (tier2_to)", "above"),
        ({"tier1_to": "120", "tier2": "30", "summer": "30"}, "V (summer)", "single tier"),
        ({"tier1_to": "9" * 12, "tier2": "30"}, "Q (tier1_to)", ""),
        ({"area": "kansai"}, "C (contract)", "no such contract kind"),
        ({"area": "四谷"}, "B (area)", "not one of"),
        ({"plan": "nothing"}, "A (plan)", "No plan"),
        ({"minimum_charge": "400"}, "O (minimum_charge)", "does not use"),
        ({"contract": "kva", "basic_30a": "", "basic_40a": ""}, "M (basic_per_unit)", "needs"),
        ({"basic_30a": "", "basic_40a": ""}, "I (basic_30a)", "at least one"),
        ({"from_bill": "2026-13"}, "D (from_bill)", "not a month"),
        ({"from_bill": "2026/4/15"}, "D (from_bill)", "not a month"),
        ({"as_of": "1/12/2026"}, "X (as_of)", "year first"),
        ({"source": " "}, "Y (source)", "source is missing"),
    ],
    ids=str,
)
def test_a_fault_names_its_row_and_column(cells, column, words):
    with translation.override("en"):
        [fault] = load(rates(cells)).faults
    assert (fault.where.line, fault.column) == (2, f"column {column}")
    assert words in fault.message


def test_a_higher_tier_may_be_cheaper():
    report = load(rates({"tier1_to": "120", "tier2": "20"}))
    assert (counts(report), report.warnings) == ({"new": 1}, [])


def test_two_versions_from_one_month_overlap():
    [fault] = load(rates({}, {"tier1": "26"})).faults
    assert (fault.where.line, fault.column) == (3, "D列 (from_bill)")
    assert "2行目" in fault.message


def test_a_misspelt_heading_is_refused_rather_than_dropping_its_prices():
    [fault] = load(rates().replace("basic_40a", "basic_4oa")).faults
    assert "basic_40a" in fault.message


def test_a_header_without_a_needed_column_says_which():
    [fault] = load(RATE_HEADER.replace(",source", "")).faults
    assert fault.message.endswith("source")


def test_a_comma_that_splits_a_figure_is_refused():
    [fault] = load(rates().replace("1284.80", "1,284.80")).faults
    assert "カンマ" in fault.message


def test_a_refund_threshold_above_the_charge_threshold_is_refused_unless_both_move():
    refund = {"area": "tokyo", "name": "market_refund_below", "value": "11"}
    [fault] = load(parameters(refund)).faults
    assert fault.column == "E列 (value)"
    charge = {"area": "tokyo", "name": "market_charge_above", "value": "11"}
    assert counts(load(parameters(refund, charge))) == {"new": 2}


def test_a_threshold_is_checked_against_the_one_for_all_areas_and_against_later_ones():
    refund = {"retailer": "grandata", "area": "kyushu", "name": "market_refund_below", "value": "5.01"}
    assert load(parameters(refund)).faults
    later = {"area": "tokyo", "name": "market_charge_above", "value": "8", "from_bill": "2027-04"}
    assert not load(parameters(later)).faults
    [fault] = load(parameters({"area": "tokyo", "name": "market_refund_below", "value": "9"})).faults
    assert "2027-04" in fault.message


def test_only_a_true_up_may_be_negative():
    assert load(parameters({"name": "paper_fee", "value": "-1"})).faults
    load(parameters({"name": "true_up_per_kw", "value": "▲90"}))
    assert Parameter.objects.get(name="true_up_per_kw").value == -90


def test_rates_may_name_a_plan_that_a_later_file_adds():
    plans = "plan,retailer,name,supply,audience\nsample,ハルエネ,見本プラン,lighting,business\n"
    assert counts(load(rates({"plan": "sample"}), plans)) == {"new": 2}
    plan = Plan.objects.get(slug="sample")
    assert (plan.retailer.slug, plan.audience, plan.rate_tables.count()) == ("haluene", "business", 1)


def test_a_place_keeps_only_the_areas_in_its_row():
    report = load("prefecture,municipality,areas\n三重県,熊野市,chubu|hokuriku\n")
    assert counts(report) == {"new": 1, "removed": 1, "unchanged": 1}
    assert [place.area.slug for place in Place.objects.filter(municipality="熊野市")] == ["chubu", "hokuriku"]


def test_a_figure_from_a_sheet_without_a_source_column_takes_the_file_as_its_source():
    SeasonIndex.objects.update(as_of=date(2026, 1, 1))
    load("area,month,index,status\ntokyo,1,1.999,derived\n")
    row = SeasonIndex.objects.get(area__slug="tokyo", month=1)
    assert (row.index, row.source, row.as_of) == (Decimal("1.999"), "sheet1.csv", None)


@pytest.mark.parametrize(
    ("price", "warns"), [("30.24", False), ("30.25", True), ("20.16", False), ("20.15", True)]
)
@pytest.mark.parametrize("month", ["2026-04", "2027-04"])
def test_a_move_of_more_than_a_fifth_from_the_stored_or_earlier_version_is_a_warning(month, price, warns):
    load(rates())
    report = load(rates({"from_bill": month, "tier1": price}))
    assert not report.faults
    assert [f"25.20 から {price}" in warning.message for warning in report.warnings] == [True] * warns


@pytest.mark.parametrize(
    ("sheet", "column"),
    [
        (rates({"tier1": "252.0"}), "tier1"),
        (rates({"basic_40a": "128.48"}), "basic_40a"),
        (rates({"from_bill": "2062-04"}), "from_bill"),
        (rates({"contract": "kw", "basic_30a": "", "basic_40a": "", "basic_per_unit": "1000"}), "contract"),
        (
            parameters({"retailer": "grandata", "name": "paper_fee", "value": "330", "from_bill": "2072-01"}),
            "from_bill",
        ),
        (parameters({"name": "market_refund_below", "value": "3"}), "area"),
    ],
    ids=range(6),
)
def test_a_valid_but_unlikely_row_goes_in_with_a_warning(sheet, column):
    report = load(sheet)
    assert counts(report) == {"new": 1}
    # 128.48 yen is both far from the usual charge and below the 30 A one.
    count = 2 if column == "basic_40a" else 1
    assert [column in warning.column for warning in report.warnings] == [True] * count


def test_the_command_reports_counts_and_fails_on_a_fault_or_a_missing_file(tmp_path, capsys):
    good, bad = tmp_path / "good.csv", tmp_path / "bad.csv"
    good.write_text(rates())
    bad.write_text(rates({"from_bill": "2027-04", "tier1": "x"}))
    for other in (bad, tmp_path / "absent.csv"):
        with pytest.raises(CommandError, match="何も取り込んでいません"):
            call_command("import_data", good, other)
    assert "bad.csv 2行目 R列 (tier1)" in capsys.readouterr().err
    call_command("import_data", good)
    assert "新規 1 / 変更 0" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("typed", "month"), [("2027年4月請求分", "2027-04"), ("2027年4月～", "2027-04"), ("2027.10", "2027-10")]
)
def test_a_month_and_a_price_are_read_as_a_price_list_prints_them(typed, month):
    load(rates({"from_bill": typed, "tier1": "25円5銭"}))
    assert (imported().from_bill, imported().tier1) == (month, Decimal("25.05"))


def test_a_month_that_excel_may_have_cut_short_is_refused():
    assert "10月" in load(rates({"from_bill": "2027.1"})).faults[0].message


def test_a_cell_merged_downward_holds_for_each_of_its_rows():
    book = openpyxl.Workbook()
    book.active.append(["retailer", "area", "name", "from_bill", "value", "source", "備考"])
    book.active.append(["haluene", "関西", "paper_fee", "2027-04", 100, "見本", "電話で確認"])
    book.active.append([None, None, "konbini_fee", "2027-04", 200, "見本"])
    for cells in ("A2:A3", "B2:B3"):
        book.active.merge_cells(cells)
    book.save(data := io.BytesIO())
    assert counts(load(data.getvalue())) == {"new": 2}
    assert {row.area.slug for row in Parameter.objects.filter(from_bill="2027-04")} == {"kansai"}


def test_a_formula_with_no_saved_value_is_refused_rather_than_read_as_blank():
    load(rates())
    book = openpyxl.Workbook()
    for line in rates({"basic_40a": "=900*4/3"}).splitlines():
        book.active.append(line.split(","))
    book.save(data := io.BytesIO())
    [fault] = load(data.getvalue()).faults
    assert (fault.where.line, fault.column, imported().basic_40a) == (2, "J列", Decimal("1284.80"))


def test_a_tenfold_basic_charge_in_a_first_table_and_a_price_that_vanishes_are_pointed_out():
    assert load(rates()).warnings == []
    (odd,) = load(rates({"area": "tohoku", "basic_60a": "18705"})).warnings
    assert "basic_60a" in odd.column
    (gone,) = load(rates({"from_bill": "2027-04", "basic_40a": ""})).warnings
    assert "1,284.80" in gone.message


def test_a_sheet_that_undoes_an_edit_in_a_form_says_whose():
    load(rates())
    with recording(ChangeSet.Origin.FORM, "admin-b"):
        RateTable.objects.filter(pk=imported().pk).update(tier1=26)
    (warning,) = load(rates(), dry_run=True).warnings
    assert "admin-b" in warning.message


def test_faults_in_a_japanese_sheet_name_its_own_headings(shipped):
    header = "プラン,エリア,契約種別,適用開始（請求月）,基本料金 30A,第1段階の単価"
    (fault,) = load(f"{header},出典\notoku-simple,東京,ampere,,900,30,見本\n").faults
    assert fault.column == "D列 (適用開始（請求月）)"
    (fault,) = load(f"{header}\n").faults
    assert "出典" in fault.message
    (fault,) = load(f"{header},出典,基本料 40A\n").faults
    assert "基本料金 40A" in fault.message
