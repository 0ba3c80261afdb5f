"""Reads one sheet: finds its blocks, upright or sideways, and turns each into readings."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from billing.usage import words
from billing.usage.blocks import TITLE_ROWS, Rows, find_blocks, titles_of
from billing.usage.cells import Cells
from billing.usage.choice import Choice
from billing.usage.errors import BadCell, NoDates, NotUsage
from billing.usage.home_assistant import read_download
from billing.usage.shapes import BlockReader
from billing.usage.sideways import runs_across, sideways
from billing.usage.tally import Tally
from plans.tables import PackedRows, TableOf

_FEW_ROWS = 3


def read_sheet(table: TableOf[PackedRows], today: date, choice: Choice) -> Tally:
    cells = Cells(table.rows, from_1904=table.from_1904)
    sheet = _Sheet(table.rows, cells, [words.key(table.name)] if table.name else [], today, choice)
    ways: list[Callable[[], Tally]] = [sheet.upright, sheet.turned]
    refusals = []
    try:
        if download := read_download(table.rows, cells, choice):
            return download
        for way in reversed(ways) if runs_across(table.rows, cells) else ways:
            try:
                return way()
            except NotUsage as refusal:
                refusals.append(refusal)
    finally:
        cells.forget()
    raise most_telling(refusals)


def most_telling(refusals: list[NotUsage]) -> NotUsage:
    return next((refusal for refusal in refusals if not isinstance(refusal, NoDates)), NoDates())


def skipped(refusal: NotUsage) -> str:
    return _("Another table in the file was not used: %(reason)s") % {"reason": refusal}


@dataclass
class _Sheet:
    rows: PackedRows
    cells: Cells
    name: list[str]
    today: date
    choice: Choice

    def upright(self) -> Tally:
        return self._read(self.rows, [])

    def turned(self) -> Tally:
        tally, refusals = Tally(), []
        for top, titles, rows in sideways(self.rows, self.cells):
            try:
                tally.absorb(self._read(rows, titles))
            except BadCell as bad:
                raise BadCell(top + bad.column, bad.row, bad.problem, bad.offered) from None
            except NotUsage as refusal:
                refusals.append(refusal)
        if not tally.columns:
            raise most_telling(refusals)
        tally.notes += [skipped(refusal) for refusal in refusals if not isinstance(refusal, NoDates)]
        return tally

    def _read(self, rows: PackedRows, titles: Rows) -> Tally:
        blocks = find_blocks(rows, self.cells)
        longest = max(map(len, blocks), default=0)
        tally = Tally()
        refusals: list[NotUsage] = []
        above = titles_of(titles)
        for block in blocks:
            block.intro = titles + block.intro
            try:
                if not block.header and len(block) <= _FEW_ROWS and blocks[-1].header:
                    raise NoDates  # A title with a figure in it.
                tally.absorb(BlockReader(block, self.name, above, self.today, self.choice).read())
            except NotUsage as refusal:
                refusals.insert(0 if len(block) == longest else len(refusals), refusal)
                if len(block) > _FEW_ROWS and not isinstance(refusal, NoDates):
                    tally.notes.append(skipped(refusal))
                elif not tally.columns:
                    last = list(map(block.row, range(len(block))[-TITLE_ROWS:]))
                    above = (above + block.titles + titles_of(block.header + last))[-50:]
            else:
                above = above or block.titles
        if not tally.columns:
            raise most_telling(refusals)
        return tally
