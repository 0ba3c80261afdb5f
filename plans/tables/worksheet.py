"""Reads the cells of one worksheet.

An XML parser calls Python several times for each cell, which is too slow for years of half-hourly rows.
Splitting the text at the cells' opening tags costs one step a cell, and cells that repeat are read once.
This is sound because "<" only ever opens a tag, once comments and CDATA are refused: Excel writes neither.
"""

import html
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import TextIO

from openpyxl.utils import column_index_from_string

from plans.tables.limits import MEGABYTE, Allowance
from plans.tables.packed import PackedRows
from plans.tables.table import Cell

# The text of a cell, from what it stores, its type and its style.
Value = Callable[[str, str, str], str]

_EXCEL_ROWS = 1_048_576
_LONGEST_ROW = 8 * MEGABYTE
_PREFIX = re.compile(r"<(\w{1,20}:|)worksheet\b")
_ATTRIBUTE = re.compile(r"""\s([rst])\s?=\s?["'](\w*)""")
# Nearly every cell is a number or a shared string, written just so.
_USUAL = re.compile(r'(?: s="(\d+)")?(?: t="(\w+)")?><v>([\d.]+)</v></c>(?:</row>)?')
_MOST_UNSAVED = 100


class Worksheet:
    def __init__(
        self, value: Value, allowance: Allowance, longest: int | None, is_uncalculated: bool
    ) -> None:
        self.value, self.allowance, self.longest = value, allowance, longest
        self.is_uncalculated = is_uncalculated
        self.rows = PackedRows()
        self.unsaved: list[Cell] = []

    def read(self, xml: TextIO) -> None:
        head = xml.read(MEGABYTE)
        if not (root := _PREFIX.search(head)):
            raise ValueError("Not a worksheet")
        prefix = root[1]
        opening = re.compile(rf'<{prefix}c(?: r="([A-Z]+)\d+"|(?=[\s/>]))')
        read_cell = self._cell_reader(prefix)
        number = last = cells = 0
        for markup in _row_markup(head, xml, prefix):
            tag, *pieces = opening.split(markup)
            number = int(dict(_ATTRIBUTE.findall(tag)).get("r", number + 1))
            if number > _EXCEL_ROWS:  # Short of this, formatted rows with nothing in them do not count.
                self.allowance.check(number)
            if row := self._row(number, map(read_cell, pieces[::2], pieces[1::2])):
                if number <= last:
                    raise ValueError("Rows out of order")
                cells += len(row)
                self.allowance.check(number, cells)
                for _blank in range(last + 1, number):
                    self.rows.append([])
                self.rows.append(row)
                last = number
        self.rows.close()
        self.allowance.take(last, cells)

    def _cell_reader(self, prefix: str) -> Callable[[str | None, str], tuple[int, str | None]]:
        """Gives a cell's column, or 0 for the next one, and its text, or None for a formula without one."""
        content = re.compile(rf"<{prefix}[vt](?:\s[^<>]*)?(?<!/)>([^<]*)")
        formula, saved = (re.compile(rf"<{prefix}{name}[\s/>]") for name in "fv")

        @lru_cache(maxsize=4096)
        def read_cell(letters: str | None, markup: str) -> tuple[int, str | None]:
            if usual := _USUAL.fullmatch(markup):
                style, kind, stored = usual.groups()
                return _column(letters), self.value(stored, kind or "n", style or "0")
            tag, _, inner = markup.partition(">")
            attributes = dict(_ATTRIBUTE.findall(tag))
            column = _column(letters or attributes.get("r", "").rstrip("0123456789"))
            kind = attributes.get("t", "n")
            # What follows rPh is the reading (furigana) that Japanese Excel stores with typed text.
            stored = html.unescape("".join(content.findall(inner.partition(f"<{prefix}rPh")[0])))
            if formula.search(inner):
                is_blank_on_purpose = kind == "str" and saved.search(inner)  # As from =IF(A1, 1, "").
                # Programs that cannot calculate store 0, and ask Excel to calculate on opening.
                is_stand_in = self.is_uncalculated and stored == "0"
                if is_stand_in or not (stored.strip() or is_blank_on_purpose):
                    return column, None
            return column, stored and self.value(stored, kind, attributes.get("s", "0"))[: self.longest]

        return read_cell

    def _row(self, number: int, cells: Iterator[tuple[int, str | None]]) -> list[str]:
        row: list[str] = []
        column = 0
        for stated, text in cells:
            column = stated or column + 1
            if text:
                if blanks := column - 1 - len(row):
                    if blanks < 0:
                        raise ValueError("Cells out of order")
                    row += [""] * blanks
                row.append(text)
            elif text is None and len(self.unsaved) < _MOST_UNSAVED:
                self.unsaved.append(Cell(number, column))
        return row


def _column(letters: str | None) -> int:
    return column_index_from_string(letters) if letters else 0


def _row_markup(text: str, xml: TextIO, prefix: str) -> Iterator[str]:
    opening = re.compile(rf"<{prefix}row(?=[\s/>])")
    while True:
        text, ended, _rest = text.partition(f"</{prefix}sheetData>")
        if "<!" in text or len(text) > _LONGEST_ROW:
            raise ValueError("Not as a spreadsheet writes it")
        rows = opening.split(text)[1:]
        if ended or not (more := xml.read(MEGABYTE)):
            if rows and not ended:
                raise ValueError("Cut short")
            yield from rows
            return
        text = (f"<{prefix}row{rows.pop()}" if rows else text) + more
        yield from rows
