"""Finds the sheets in a file by their headers. Nothing here touches the database."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from plans.parsing import normalise, search_key
from plans.sheets import customs, spot
from plans.sheets.cells import quoted
from plans.sheets.layouts import LAYOUTS, Layout
from plans.sheets.report import Remark, Report, Where, column_name
from plans.tables import Allowance, Table, UnreadableFile, read_tables, unsaved_formula

MAX_SHEET_ROWS = 20_000
_TITLE_ROWS = 50
_WIDEST_HEADER = 200
_FOOTNOTE = ("#", "※", "*", "注", "備考", "以上", "出典")
_REMARKS = ("備考", "めも", "摘要", "こめんと", "no", "note", "notes", "memo", "remarks")
_UNITS = re.compile(r"(単位|円|yen|jpy|kwh|kw|kva|kl|t|a|月|年|日|税込|税抜)*")

File = tuple[str, bytes]


@dataclass
class Sheet:
    name: str
    layout: Layout
    positions: dict[str, int] = field(default_factory=dict)
    rows: list[tuple[Where, dict[str, str]]] = field(default_factory=list)
    # Trade statistics are revised, and the utilities go by the first release.
    only_adds_later_months: bool = False
    in_japanese: bool = False

    def heading(self, column: str) -> str:
        return self.layout.japanese.get(column, column) if self.in_japanese else column

    def column(self, field_name: str) -> str:
        """Where the admin finds a field in this sheet."""
        for column, position in self.positions.items():
            if self.layout.field(column).name == field_name:
                return column_name(position, self.heading(column))
        return self.heading(field_name)


def read_files(files: Iterable[File], report: Report) -> list[Sheet]:
    allowance = Allowance()
    return [sheet for name, data in files for sheet in _read_file(name, data, allowance, report)]


def _read_file(file_name: str, data: bytes, allowance: Allowance, report: Report) -> list[Sheet]:
    try:
        tables = read_tables(data, with_merges=True, allowance=allowance)
    except UnreadableFile as error:
        report.faults.append(Remark(Where(file_name), str(error)))
        return []
    sheets: list[Sheet] = []
    unknown = []
    for table in tables:
        name = f"{file_name} [{table.name}]" if len(tables) > 1 else file_name
        if (means := spot.monthly_means(name, table.rows, report)) is not None:
            sheets.append(Sheet(name, LAYOUTS["jepx"], rows=[(Where(name), cells) for cells in means]))
        elif (prices := customs.fuel_prices(name, table.rows, report)) is not None:
            rows = [(Where(name), cells) for cells in prices]
            sheets.append(Sheet(name, LAYOUTS["fuel-prices"], rows=rows, only_adds_later_months=True))
        elif (found := _read_table(name, table, report)) is not None:
            sheets += found
        else:
            unknown.append(Where(name))
            continue
        report.faults += [
            Remark(Where(name, cell.row), unsaved_formula(), column_name(cell.column - 1))
            for cell in table.unsaved
        ]
    if len(unknown) == len(tables):
        message = _("No known header was found. Download a template, and keep its header row as it is.")
        report.faults.append(Remark(Where(file_name), message))
    else:
        report.warnings += [Remark(where, _("Left out: it has no known header.")) for where in unknown]
    return sheets


def _match(cells: list[str]) -> tuple[Layout, list[str | None]]:
    """The layout that fits a row best as its header, and the column that each cell would head."""
    keys = [search_key(cell[:100]) for cell in cells[:_WIDEST_HEADER]]
    matches = [(layout, [layout.headings.get(key) for key in keys]) for layout in LAYOUTS.values()]
    return max(matches, key=lambda match: _fit(*match))


def _fit(layout: Layout, columns: list[str | None]) -> tuple[int, bool, int]:
    """The most columns known, then none missing, then the shorter layout."""
    return len(set(columns) - {None}), not _missing(layout, columns), -len(layout.columns)


def _missing(layout: Layout, columns: list[str | None]) -> list[str]:
    if len(set(columns) - {None}) < 2:
        return [column for column in layout.columns if column not in columns]
    return [column for column in layout.required if column not in columns]


def _read_table(name: str, table: Table, report: Report) -> list[Sheet] | None:
    """None where nothing looks like a header. A table may hold several sheets, one below another."""
    filled = [
        (Where(name, line), cells) for line, cells in enumerate(table.rows, 1) if normalise("".join(cells))
    ]
    start = next((at for at, row in enumerate(filled[:_TITLE_ROWS]) if not _missing(*_match(row[1]))), None)
    if start is None:
        return _report_broken_header(filled[:_TITLE_ROWS], report)
    if len(filled) > MAX_SHEET_ROWS:
        message = _("The sheet has more than %(limit)s rows. Split it.") % {"limit": f"{MAX_SHEET_ROWS:,}"}
        report.faults.append(Remark(Where(name), message))
        return []
    _fill_merged_cells(table, below=filled[start][0].line or 0)
    headings = {heading for layout in LAYOUTS.values() for heading in layout.headings}
    sheets: list[Sheet] = []
    width = 0
    for where, cells in filled[start:]:
        texts = [cell.strip() for cell in cells if cell.strip()]
        may_head = not sheets or any(search_key(text[:100]) in headings for text in texts[:2])
        if may_head and not _missing(*(match := _match(cells))):
            sheets.append(_open_sheet(where, cells, *match, report))
            width = max(position for position, cell in enumerate(cells, 1) if cell.strip())
        elif (len(texts) == 1 and texts[0].startswith(_FOOTNOTE)) or (
            not sheets[-1].rows and all(_UNITS.fullmatch(search_key(text[:100])) for text in texts)
        ):
            continue
        elif any(cell.strip() for cell in cells[width:]):
            message = _("This row has more cells than the header. A comma in a figure or text may split it.")
            report.faults.append(Remark(where, message, column_name(width)))
        else:
            padded = cells + [""] * (width - len(cells))
            row = {key: padded[at] for key, at in sheets[-1].positions.items()}
            if not sheets[-1].layout.is_untouched(row):
                sheets[-1].rows.append((where, row))
    if not any(sheet.rows for sheet in sheets):
        report.warnings.append(Remark(Where(name), _("There are no rows below the header.")))
    return sheets


def _fill_merged_cells(table: Table, below: int) -> None:
    """Excel stores a merged cell in its first row alone, and a blank may mean "all areas"."""
    for column, first, last in table.merges:
        if below < first <= len(table.rows) and column <= len(top := table.rows[first - 1]):
            for row in filter(None, table.rows[first:last]):
                row += [""] * (column - len(row))
                row[column - 1] = top[column - 1]


def _report_broken_header(rows: list[tuple[Where, list[str]]], report: Report) -> list[Sheet] | None:
    for where, cells in sorted(rows, key=lambda row: -len(set(_match(row[1])[1])))[:1]:
        layout, columns = _match(cells)
        if len(set(columns) - {None}) >= 2:
            message = _("This looks like the header of “%(layout)s”, but it lacks: %(columns)s.")
            sheet = Sheet(where.sheet, layout, in_japanese=_is_japanese(cells, columns))
            missing = ", ".join(map(sheet.heading, _missing(layout, columns)))
            report.faults.append(Remark(where, message % {"layout": layout.title, "columns": missing}))
            return []
    return None


def _is_japanese(cells: list[str], columns: list[str | None]) -> bool:
    """Messages name columns as the sheet does."""
    return any(column and not normalise(cell).isascii() for cell, column in zip(cells, columns, strict=False))


def _open_sheet(
    where: Where, cells: list[str], layout: Layout, columns: list[str | None], report: Report
) -> Sheet:
    sheet = Sheet(where.sheet, layout, in_japanese=_is_japanese(cells, columns))
    if set(columns) <= {*layout.released, "note", None}:
        # In a released sheet `note` was the admin's own remark, which customers must not come to read.
        columns = [
            None if search_key(cell) == "note" else column
            for cell, column in zip(cells, columns, strict=False)
        ]
    is_released = set(columns) <= {*layout.released, "as_of", "source", None}
    absent = ", ".join(
        sheet.heading(column)
        for column in (is_released and layout.released) or layout.columns
        if column not in columns
    )
    for position, (cell, column) in enumerate(zip(cells, columns, strict=False)):
        if column in sheet.positions:
            message = _("The header has this column twice. Delete one.")
            report.faults.append(Remark(where, message, column_name(position, sheet.heading(column))))
        elif column:
            sheet.positions[column] = position
        elif cell.strip() and absent and search_key(cell) not in _REMARKS:
            # It may be one of the absent columns, misspelt: leaving it out would lose prices.
            message = _("“%(text)s” is not a known column. Delete it, or name it as one of: %(columns)s.")
            text = message % (quoted(cell) | {"columns": absent})
            report.faults.append(Remark(where, text, column_name(position)))
        elif cell.strip():
            text = _("“%(text)s” is not a known column, and is left out.") % quoted(cell)
            report.warnings.append(Remark(where, text, column_name(position)))
    return sheet
