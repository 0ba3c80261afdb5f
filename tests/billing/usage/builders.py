"""Builds usage files in the utilities' layouts, with invented figures."""

import csv
import io
from datetime import date, datetime, timedelta

from openpyxl import Workbook

from billing.usage import Choice, read_usage

TODAY = date(2026, 12, 21)


def days(first, count):
    return [date.fromisoformat(first) + timedelta(n) for n in range(count)]


def clock(minute):
    return f"{minute // 60:02}:{minute % 60:02}"


def as_text(rows, delimiter=",", encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def as_workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def as_bytes(file):
    """A file is given as bytes, as rows, or as text with " | " between its lines."""
    if isinstance(file, str):
        return file.replace(" | ", "\n").encode()
    return file if isinstance(file, bytes) else as_text(file)


def read(*files, **choice):
    return read_usage([("usage.csv", as_bytes(file)) for file in files], TODAY, Choice(**choice))


def months(*files, **choice):
    return read(*files, **choice).as_json()["months"]


def whole(*files, **choice):
    """The months, where none of them is partial."""
    readings = read(*files, **choice)
    assert (readings.partial, readings.month_basis) == ([], "calendar")
    return readings.as_json()["months"]


def moments(first, last, minutes):
    """From the first to the last, both included."""
    first, last, step = (
        datetime.fromisoformat(first),
        datetime.fromisoformat(last),
        timedelta(minutes=minutes),
    )
    return [first + step * n for n in range((last - first) // step + 1)]


def in_utc(moment):
    return f"{moment - timedelta(hours=9):%Y-%m-%dT%H:%M:%S}.000Z"


def daily(first, count, kwh="10"):
    return [["日付", "使用量(kWh)"], *([day, kwh] for day in days(first, count))]
