"""Whatever a file holds, the import answers with a report. Set FUZZ_EXAMPLES for a longer run."""

import os

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from plans.sheets import exporting
from plans.sheets.layouts import LAYOUTS
from tests.plans.sheets import as_csv, load, rates, spot_file
from tests.plans.test_customs import series

pytestmark = pytest.mark.usefixtures("shipped")
fuzzing = settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", 60)), suppress_health_check=list(HealthCheck)
)

TELLING = [
    *(
        "",
        " ",
        "-",
        "'",
        "0",
        "-0",
        "-1",
        "0.005",
        "120",
        "9" * 18,
        "9" * 18 + "." + "9" * 20,
        "1e999",
        "NaN",
    ),
    *(
        "２５．２",
        "1,284.80円",
        "(5)",
        "(-5)",
        "2027-04",
        "Apr-27",
        "0000-00-00",
        "2027/2/30",
        "79999",
        "令和99年1月",
    ),
    *("tokyo", "沖縄", "kansai|chubu", "|", "kw", "minimum", "kva", "current", "plan", "=1+1", "x" * 400),
    *("market_refund_below", "market_charge_above", "haluene", "regulated-tokyo", "%(text)s", "※"),
]
cell = st.one_of(st.sampled_from(TELLING), st.text(max_size=12), st.decimals().map(str), st.dates().map(str))
edits = st.lists(st.tuples(st.integers(0, 999), st.integers(0, 999), cell), max_size=6)


def edited(rows, changes):
    rows = [list(row) for row in rows]
    for row, column, text in changes:
        cells = rows[-1 - row % len(rows)]
        cells[column % len(cells)] = text
    return as_csv(rows)


def check(content):
    report = load(content, dry_run=True)
    assert report.outcomes or report.faults or report.warnings
    # The database's own refusal is the last resort: a rule with a field's name must come first.
    assert not [fault for fault in report.faults if "データベース" in str(fault)]


@fuzzing
@given(st.sampled_from(list(LAYOUTS.values())), st.integers(0, 999), edits)
def test_a_sheet_with_odd_cells_gets_a_report(layout, start, changes):
    sheet = exporting.stored(layout)
    check(edited([sheet.headings, *sheet.rows[start % len(sheet.rows) :][:3]], changes))


@fuzzing
@given(edits)
def test_a_customs_file_with_odd_cells_gets_a_report(changes):
    check(edited([line.split(",") for line in series().splitlines()], changes))


@fuzzing
@given(edits)
def test_a_spot_file_with_odd_cells_gets_a_report(changes):
    lines = spot_file("2027-02").decode("cp932").splitlines()
    check(edited([line.split(",") for line in lines], changes))


@fuzzing
@given(st.booleans(), st.integers(0, 9999), st.integers(0, 20), st.binary(max_size=20))
def test_a_damaged_file_gets_a_report(is_workbook, at, length, noise):
    levy = LAYOUTS["levy"]
    file = exporting.as_xlsx([exporting.stored(levy)]) if is_workbook else rates().encode("cp932")
    check(file[: at % len(file)] + noise + file[at % len(file) + length :])
