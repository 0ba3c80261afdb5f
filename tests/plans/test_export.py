import csv
from pathlib import Path

import openpyxl
import pytest
from django.core.management import call_command

from plans.models import JepxPrice, Levy, Parameter, Place, RateTable
from plans.sheets import exporting
from plans.sheets.layouts import LAYOUTS
from tests.plans.sheets import counts, everything, load, parameters

pytestmark = pytest.mark.usefixtures("shipped")

AWKWARD = ["=1+1", "+81", "-x", "@sum", "'=quoted", "＝全角", "#N/A", 'a,"b"', "no\u00a0break"]


def export(folder, extension):
    call_command("export_data", folder, format=extension)
    return [path.read_bytes() for path in sorted(folder.iterdir())]


def give_awkward_sources():
    for table, source in zip(RateTable.objects.all(), AWKWARD, strict=False):
        RateTable.objects.filter(pk=table.pk).update(source=source)


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_export_followed_by_import_changes_nothing(tmp_path, extension):
    give_awkward_sources()
    Levy.objects.update(as_of="2026-03-20")
    load(parameters({"name": "true_up_per_kw", "value": "-12.3456"}))
    before = everything()
    report = load(*export(tmp_path, extension))
    assert (counts(report).keys(), report.warnings) == ({"unchanged"}, [])
    assert everything() == before


def test_an_export_brings_deleted_rows_back(tmp_path):
    files = export(tmp_path, "csv")
    deleted = sum(model.objects.all().delete()[0] for model in (RateTable, Parameter, JepxPrice, Place))
    assert counts(load(*files))["new"] == deleted


def test_exported_sheets_have_the_headers_of_the_shipped_ones(tmp_path, settings):
    export(tmp_path, "csv")
    shipped = list(Path(settings.CATALOGUE_DIR, "sheets").iterdir())
    assert shipped
    for sheet in shipped:
        header = (tmp_path / sheet.name).read_text("utf-8-sig").splitlines()[0]
        assert header == sheet.read_text("utf-8").splitlines()[0]


def test_exported_text_is_never_a_formula(tmp_path):
    give_awkward_sources()
    export(tmp_path, "csv")
    with (tmp_path / "rates.csv").open(encoding="utf-8-sig") as file:
        sources = [row["source"] for row in csv.DictReader(file)]
    assert sources[:6] == ["'=1+1", "'+81", "'-x", "'@sum", "''=quoted", "'＝全角"]
    export(tmp_path, "xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "rates.xlsx").active
    assert {cell.data_type for cell in sheet["Y"]} == {"s"}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_template_filled_in_below_its_labels_is_read(name):
    layout = LAYOUTS[name]
    rows = [exporting.labels(layout), exporting.stored(layout)[0]]
    for file in (exporting.as_csv(layout, rows), exporting.as_xlsx([(layout, rows)])):
        assert counts(load(file)) == {"unchanged": 1}
