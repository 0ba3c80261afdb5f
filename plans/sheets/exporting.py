"""Writes the catalogue as the sheets that the import reads."""

import csv
import io
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import models
from django.utils import translation
from django.utils.translation import gettext as _
from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from billing.engine.codes import NO_FUEL_ADJUSTMENT
from plans.models import Area, Place
from plans.models.base import AnyField
from plans.sheets.cells import NO_FUEL_ADJUSTMENT_IN_JAPANESE, escape, items
from plans.sheets.layouts import Layout

Cell = str | int | Decimal | None
Rows = list[list[Cell]]

_SPARE_ROWS = 200


@dataclass(frozen=True)
class Export:
    """One sheet's contents: in codes for programs, or in Japanese for people."""

    layout: Layout
    columns: list[str]
    rows: Rows
    in_japanese: bool

    @property
    def headings(self) -> list[str]:
        return [self.layout.japanese[column] for column in self.columns] if self.in_japanese else self.columns


def stored(layout: Layout, *, in_japanese: bool = False) -> Export:
    records = _records(layout)
    # A row that came from a sheet with no source column has the sheet's name for one.
    implied = (None, "", f"{layout.name}.csv")
    unused = {
        column for column in layout.seldom.split(",") if all(row.get(column) in implied for row in records)
    }
    order = layout.columns if in_japanese else dict.fromkeys([*layout.released, *layout.columns])
    return _export(layout, [column for column in order if column not in unused], records, in_japanese)


def template(layout: Layout, begun: list[dict[str, Any]]) -> Export:
    """The columns that are seldom needed come last, out of the way."""
    columns = sorted(
        layout.columns, key=lambda column: column.startswith("tier") and column in layout.seldom.split(",")
    )
    return _export(layout, columns, begun, in_japanese=True)


def _records(layout: Layout) -> list[dict[str, Any]]:
    fields = {column: layout.field(column) for column in layout.columns}
    related = [field.name for field in fields.values() if field.is_relation]
    records = [
        {
            column: list(getattr(row, field.name).all()) if field.many_to_many else getattr(row, field.name)
            for column, field in fields.items()
        }
        for row in layout.model._default_manager.prefetch_related(*related)
    ]
    if layout.model is not Place:
        return records
    areas = defaultdict(list)
    for row in records:
        areas[row["prefecture"], row["municipality"]].append(row["areas"])
    return [dict(zip(layout.columns, (*place, found), strict=True)) for place, found in areas.items()]


def _export(layout: Layout, columns: list[str], records: list[dict[str, Any]], in_japanese: bool) -> Export:
    with translation.override("ja"):
        rows = [
            [_cell(layout.field(column), row.get(column), in_japanese) for column in columns]
            for row in records
        ]
    return Export(layout, columns, rows, in_japanese)


def _cell(field: AnyField, value: Any, in_japanese: bool) -> Cell:
    if isinstance(value, list):
        return "|".join(str(_cell(field, each, in_japanese)) for each in value)
    if isinstance(value, models.Model):
        return escape(_name(value, in_japanese))
    if isinstance(value, bool):
        return (_("Yes") if value else _("No")) if in_japanese else int(value)
    if isinstance(value, Decimal):
        return round(value, 2) if value == round(value, 2) else value.normalize()
    if isinstance(value, date):
        return value.isoformat()
    if in_japanese and field.name == "fuel_scheme" and value == NO_FUEL_ADJUSTMENT:
        return NO_FUEL_ADJUSTMENT_IN_JAPANESE
    if in_japanese and value and field.choices:
        return str(dict(field.flatchoices).get(value, value))
    return escape(value) if isinstance(value, str) else value


def _name(row: Any, in_japanese: bool) -> str:
    """Plans and retailers keep their identifiers, since two may share a name."""
    is_readable = in_japanese and isinstance(row, Area) and items(row.name) == [row.name]
    return str(row.name if is_readable else row.slug)


def as_csv(export: Export) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([export.headings, *export.rows])
    # Without the mark, Excel in Japan reads the file as Shift_JIS.
    return text.getvalue().encode("utf-8-sig")


def as_xlsx(exports: list[Export]) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    for export in exports:
        sheet = book.create_sheet(export.layout.name)
        for row in [export.headings, *export.rows]:
            sheet.append(row)
        with translation.override("ja"):
            for position, column in enumerate(export.columns, 1):
                _format_column(sheet, export, column, get_column_letter(position))
        sheet.freeze_panes = "A2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _format_column(sheet: Worksheet, export: Export, column: str, letter: str) -> None:
    field, last_row = export.layout.field(column), len(export.rows) + 1
    heading = sheet[f"{letter}1"]
    heading.font, heading.fill = Font(bold=True), PatternFill("solid", fgColor="E3EEF0")
    heading.alignment = Alignment(wrap_text=True, vertical="top")
    if hint := str(field.help_text if export.in_japanese else field.verbose_name):
        heading.comment = Comment(hint, "")
    is_figure = isinstance(field, models.DecimalField | models.IntegerField | models.BooleanField)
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
    choices = [str(_cell(field, value, export.in_japanese)) for value in _choices(field, column)]
    # Excel takes at most 255 characters for a list.
    if 0 < len(listed := ",".join(choices)) < 255:
        menu = DataValidation(type="list", formula1=f'"{listed}"', allow_blank=True)
        menu.add(f"{letter}2:{letter}{last_row + _SPARE_ROWS}")
        sheet.add_data_validation(menu)


def _choices(field: AnyField, column: str) -> list[Any]:
    if isinstance(field, models.BooleanField):
        return [True, False]
    if field.related_model is Area and column != "areas" and not field.many_to_many:
        return list(Area.objects.all())
    return [value for value, _label in field.flatchoices]
