import csv
import io

import openpyxl
import pytest
from django.core.management import call_command
from django.urls import reverse

from plans.changes.recording import catalogue_models
from plans.models import JepxPrice, Levy, Parameter, Place, Plan, RateTable
from plans.sheets import exporting
from plans.sheets.layouts import LAYOUTS
from tests.admin_client import RateAdmin
from tests.plans.newcomer import NEWCOMER
from tests.plans.sheets import PARAMETER_HEADER, RATE_HEADER, as_csv, counts, everything, load, parameters

pytestmark = pytest.mark.usefixtures("shipped")

AWKWARD = ["=1+1", "+81", "-x", "@sum", "'=quoted", "＝全角", "#N/A", 'a,"b"', "no\u00a0break"]


def export(folder, extension, **options):
    call_command("export_data", folder, format=extension, **options)
    return [path.read_bytes() for path in sorted(folder.iterdir())]


def give_awkward_sources():
    for table, source in zip(RateTable.objects.all(), AWKWARD, strict=False):
        RateTable.objects.filter(pk=table.pk).update(source=source)


@pytest.mark.parametrize(("extension", "japanese"), [("csv", False), ("xlsx", False), ("xlsx", True)])
def test_export_followed_by_import_changes_nothing(tmp_path, extension, japanese):
    give_awkward_sources()
    Levy.objects.update(as_of="2026-03-20")
    load(parameters({"name": "true_up_per_kw", "value": "-12.3456"}))
    Plan.objects.filter(slug="otoku-simple").update(note="一行目\r\n二行目")
    before = everything()
    report = load(*export(tmp_path, extension, japanese=japanese))
    assert (counts(report).keys(), report.warnings) == ({"unchanged"}, [])
    assert everything() == before


def test_an_export_brings_deleted_rows_back(tmp_path):
    files = export(tmp_path, "csv")
    deleted = sum(model.objects.all().delete()[0] for model in (RateTable, Parameter, JepxPrice, Place))
    assert counts(load(*files))["new"] == deleted


def test_every_field_that_an_admin_edits_has_a_column():
    fields = {layout.model: {layout.field(c).name for c in layout.columns} for layout in LAYOUTS.values()}
    assert fields == {
        model: {field.name for field in [*model._meta.fields[1:], *model._meta.many_to_many]}
        for model in catalogue_models()
    }


@pytest.mark.parametrize("japanese", [False, True])
def test_an_export_builds_the_same_catalogue_in_an_empty_database(tmp_path, japanese):
    assert not load(*NEWCOMER.values()).faults
    Levy.objects.update(as_of="2026-03-20")
    export(tmp_path, "csv", japanese=japanese)
    before = [exporting.stored(each) for each in LAYOUTS.values()]
    for model in reversed(catalogue_models()):
        model.objects.all().delete()
    call_command("import_data", *tmp_path.iterdir())
    assert [exporting.stored(each) for each in LAYOUTS.values()] == before


@pytest.mark.parametrize(
    ("name", "released", "added"),
    [
        (
            "plans",
            "plan,retailer,name,supply,audience",
            ",fuel_scheme,condition,stand_in,condition_en,on_sale,baseline_for,other_names,order,note,note_en",
        ),
        ("rates", RATE_HEADER, ",minimum_monthly"),
        ("parameters", PARAMETER_HEADER, ""),
        ("jepx", "month,area,yen_per_kwh,status,source", ""),
        ("fuel-prices", "bill_month,crude,lng,coal,status,source", ""),
        (
            "fuel-formulas",
            "scheme,area,part,crude_weight,lng_weight,coal_weight,base_price,cap_price,base_unit,block_unit,status,source",
            "",
        ),
        ("levy", "from_bill,levy_per_kwh,status,source", ""),
        ("subsidy", "bill_month,subsidy_per_kwh,status,source", ""),
        ("places", "prefecture,municipality,areas", ""),
        ("seasons", "area,month,index,status", ""),
    ],
)
def test_released_columns_keep_their_names_and_places(name, released, added):
    assert ",".join(exporting.stored(LAYOUTS[name]).headings) == released + added


def test_exported_text_is_never_a_formula(tmp_path):
    give_awkward_sources()
    export(tmp_path, "csv")
    with (tmp_path / "rates.csv").open(encoding="utf-8-sig") as file:
        sources = [row["source"] for row in csv.DictReader(file)]
    assert sources[:6] == ["'=1+1", "'+81", "'-x", "'@sum", "''=quoted", "'＝全角"]
    export(tmp_path, "xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "rates.xlsx").active
    assert {cell.data_type for cell in sheet["Y"]} == {"s"}


def test_a_template_of_every_sheet_is_read_once_it_is_filled_in():
    for layout in LAYOUTS.values():
        template, stored = exporting.template(layout, []), exporting.stored(layout, in_japanese=True)
        row = dict(zip(stored.columns, stored.rows[0], strict=True))
        row.setdefault("source", f"{layout.name}.csv")
        template.rows.append([row.get(column) for column in template.columns])
        report = load(exporting.as_csv(template), exporting.as_xlsx([template]), dry_run=True)
        assert (layout.name, counts(report)) == (layout.name, {"unchanged": 2})


def download(path):
    return list(csv.DictReader(io.StringIO(RateAdmin().client.get(path).content.decode("utf-8-sig"))))


def test_the_admins_export_has_japanese_headings_and_choices():
    row = download(reverse("admin:sheet_export", args=["discounts", "csv"]))[0]
    assert (row["割引の方法"], row["対象のお客さま"], row["希望者のみ"]) == (
        "基本料金の％引き",
        "法人",
        "はい",
    )
    row = download(reverse("admin:sheet_export", args=["jepx", "csv"]))[0]
    assert (row["エリア"], row["確認状況"]) == ("北海道", "確認済み")


def test_the_rows_of_a_plans_template_that_nobody_touched_are_passed_over():
    rows = download(reverse("admin:sheet_template", args=["rates", "csv"]) + "?plan=otoku-simple")
    assert len(rows) == 19
    headings = LAYOUTS["rates"].japanese
    typed = {"from_bill": "2027-04", "basic_30a": "900", "tier1": "30", "source": "見本"}
    rows[0] |= {headings[column]: text for column, text in typed.items()}
    assert counts(load(as_csv([rows[0], *(row.values() for row in rows)]), dry_run=True)) == {"new": 1}

    rows[1][headings["tier1"]] = "30"
    assert {
        fault.where.line for fault in load(as_csv([rows[0], *(row.values() for row in rows)])).faults
    } == {3}
