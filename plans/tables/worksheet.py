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

from plans.tables.limits import MEGABYTE, check_extent

# The text of a cell, from what it stores, its type and its style.
Value = Callable[[str, str, str], str]

_EXCEL_ROWS = 1_048_576
_LONGEST_ROW = 8 * MEGABYTE
_PREFIX = re.compile(r"<(\w{1,20}:|)worksheet\b")
_ATTRIBUTE = re.compile(r"""\s([rst])\s?=\s?["'](\w*)""")


def read_rows(xml: TextIO, value: Value) -> list[list[str]]:
    head = xml.read(MEGABYTE)
    if not (root := _PREFIX.search(head)):
        raise ValueError("Not a worksheet")
    prefix = root[1]
    opening = re.compile(rf'<{prefix}c(?: r="([A-Z]+)\d+"|(?=[\s/>]))')
    content = re.compile(rf"<{prefix}[vt](?:\s[^<>]*)?(?<!/)>([^<]*)")

    @lru_cache(maxsize=4096)
    def read_cell(letters: str | None, markup: str) -> tuple[int, str]:
        tag, _, inner = markup.partition(">")
        attributes = dict(_ATTRIBUTE.findall(tag))
        letters = letters or attributes.get("r", "").rstrip("0123456789")
        # What follows rPh is the reading (furigana) that Japanese Excel stores with typed text.
        stored = html.unescape("".join(content.findall(inner.partition(f"<{prefix}rPh")[0])))
        text = stored and value(stored, attributes.get("t", "n"), attributes.get("s", "0"))
        return column_index_from_string(letters) if letters else 0, text

    rows: list[list[str]] = []
    number = cells = 0
    for markup in _row_markup(head, xml, prefix):
        tag, *pieces = opening.split(markup)
        number = int(dict(_ATTRIBUTE.findall(tag)).get("r", number + 1))
        if number > _EXCEL_ROWS:  # Short of this, formatted rows with nothing in them do not count.
            check_extent(number, cells)
        if row := _row(map(read_cell, pieces[::2], pieces[1::2])):
            if number <= len(rows):
                raise ValueError("Rows out of order")
            cells += len(row)
            check_extent(number, cells)
            while len(rows) < number - 1:
                rows.append([])
            rows.append(row)
    return rows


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


def _row(cells: Iterator[tuple[int, str]]) -> list[str]:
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
    return row
