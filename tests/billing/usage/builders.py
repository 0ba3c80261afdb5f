"""Builds usage files in the utilities' layouts, with invented figures."""

import csv
import io
from datetime import date, timedelta

from openpyxl import Workbook

from billing.usage import read_usage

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


def read(*files):
    return read_usage([("usage.csv", as_bytes(file)) for file in files], TODAY)


def months(*files):
    return read(*files).as_json()["months"]


def daily(first, count, kwh="10"):
    return [["日付", "使用量(kWh)"], *([day, kwh] for day in days(first, count))]
