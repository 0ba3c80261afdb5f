"""Writes the catalogue as the sheets that the import reads."""

import csv
import io
from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import models
from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from plans.models import Area, Place
from plans.sheets.cells import escape
from plans.sheets.layouts import Layout

Cell = str | int | Decimal | None
Rows = list[list[Cell]]

_SPARE_ROWS = 200


def stored(layout: Layout, **where: Any) -> Rows:
    fields = [layout.field(column) for column in layout.columns]
    paths = [f"{field.name}__slug" if field.is_relation else field.name for field in fields]
    rows = layout.model._default_manager.filter(**where).values_list(*paths)
    cells = [[_cell(value) for value in row] for row in rows]
    if layout.model is not Place:
        return cells
    areas = defaultdict(list)
    for prefecture, municipality, area in cells:
        areas[prefecture, municipality].append(str(area))
    return [[*place, "|".join(slugs)] for place, slugs in areas.items()]


def labels(layout: Layout) -> list[Cell]:
    """A second header in words, which the import passes over."""
    return [str(layout.field(column).verbose_name) for column in layout.columns]


def _cell(value: Any) -> Cell:
    if isinstance(value, Decimal):
        return round(value, 2) if value == round(value, 2) else value.normalize()
    if isinstance(value, date):
        return value.isoformat()
    return escape(value) if isinstance(value, str) else value


def as_csv(layout: Layout, rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([layout.columns, *rows])
    # Without the mark, Excel in Japan reads the file as Shift_JIS.
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(sheets: list[tuple[Layout, Rows]]) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    for layout, rows in sheets:
        sheet = book.create_sheet(layout.name)
        for row in [layout.columns, *rows]:
            sheet.append(row)
        for position, column in enumerate(layout.columns, 1):
            _format_column(sheet, layout, column, get_column_letter(position), len(rows) + 1)
        sheet.freeze_panes = "A2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _format_column(sheet: Worksheet, layout: Layout, column: str, letter: str, last_row: int) -> None:
    field = layout.field(column)
    heading = sheet[f"{letter}1"]
    heading.font, heading.fill = Font(bold=True), PatternFill("solid", fgColor="E3EEF0")
    heading.comment = Comment(str(field.verbose_name), "")
    is_figure = isinstance(field, models.DecimalField | models.IntegerField)
    size = sheet.column_dimensions[letter]
    size.width = 40 if column in ("name", "source") else 24 if field.is_relation else 18
    if not is_figure:
        # As text, 2027-04 stays a month and nothing is taken for a formula or an error value.
        size.number_format = "@"
        for row in range(2, last_row + 1):
            cell = sheet[f"{letter}{row}"]
            cell.number_format = "@"
            if cell.value:
                cell.data_type = "s"
    choices = [value for value, _label in field.flatchoices]
    if column == "area":
        choices = list(Area.objects.values_list("slug", flat=True))
    # Excel takes at most 255 characters for a list.
    if 0 < len(listed := ",".join(choices)) < 255:
        menu = DataValidation(type="list", formula1=f'"{listed}"', allow_blank=True)
        menu.add(f"{letter}2:{letter}{last_row + _SPARE_ROWS}")
        sheet.add_data_validation(menu)
