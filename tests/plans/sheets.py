"""Builds sheets and spot files for tests. Every figure here is invented."""

import calendar
import csv
import io

from plans.changes.recording import catalogue_models, stored_rows
from plans.sheets.importing import import_files

RATE_HEADER = (
    "plan,area,contract,from_bill,label,basic_10a,basic_15a,basic_20a,basic_30a,basic_40a,basic_50a,"
    "basic_60a,basic_per_unit,basic_per_contract,minimum_charge,minimum_kwh,"
    "tier1_to,tier1,tier2_to,tier2,tier3,summer,status,as_of,source"
)
PARAMETER_HEADER = "retailer,area,name,from_bill,value,status,as_of,source"
SPOT_AREAS = ["北海道", "東北", "東京", "中部", "北陸", "関西", "中国", "四国", "九州"]
_PROVENANCE = {"status": "confirmed", "as_of": "2026-12-01", "source": "見本の料金表"}


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def _sheet(header, usual, rows):
    columns = header.split(",")
    return as_csv([columns, *([(usual | row).get(column, "") for column in columns] for row in rows)])


def rates(*rows):
    """Each row overrides a flat ampere table for a plan that ships without prices."""
    usual = {"plan": "otoku-simple", "area": "tokyo", "contract": "ampere", "from_bill": "2026-04"}
    usual |= {"basic_30a": "900.00", "basic_40a": "1284.80", "tier1": "25.20"}
    return _sheet(RATE_HEADER, usual | _PROVENANCE, rows or [{}])


def parameters(*rows):
    usual = {"retailer": "haluene", "from_bill": "2026-04"}
    return _sheet(PARAMETER_HEADER, usual | _PROVENANCE, rows)


def spot_file(*months, price=lambda day, slot, area: "10.00", skip=()):
    """In JEPX's layout and encoding. `skip` holds the (month, day, slot) of rows to leave out."""
    header = ["受渡日", "時刻コード", "約定総量(kWh)", "システムプライス(円/kWh)"]
    rows = [header + [f"エリアプライス{area}(円/kWh)" for area in SPOT_AREAS]]
    for month in months:
        year, number = map(int, month.split("-"))
        for day in range(1, calendar.monthrange(year, number)[1] + 1):
            rows += [
                [
                    f"{year}/{number:02}/{day:02}",
                    slot,
                    1000,
                    "99.99",
                    *(price(day, slot, a) for a in SPOT_AREAS),
                ]
                for slot in range(1, 49)
                if (month, day, slot) not in skip
            ]
    return as_csv(rows).encode("cp932")


def load(*contents, dry_run=False):
    files = [content.encode() if isinstance(content, str) else content for content in contents]
    return import_files([(f"sheet{n}.csv", data) for n, data in enumerate(files, 1)], dry_run=dry_run)


def counts(report):
    return {kind.value: count for kind, count in report.counts().items() if count}


def everything():
    return {model: stored_rows(model) for model in catalogue_models()}
