"""Turns tables whose dates run across, so that they can be read as any other."""

import re
from collections.abc import Iterator
from itertools import islice, zip_longest

from billing.usage import words
from billing.usage.blocks import MOST_BLOCKS, TITLE_ROWS, WIDEST, Rows
from billing.usage.cells import FIGURE, STAMP, Cells
from plans.tables import MAX_CELLS, MAX_ROWS, PackedRows

_CELLS_AT_ONCE = 1_000_000


def runs_across(rows: PackedRows, cells: Cells) -> bool:
    """Whether more dates stand in some row than in any column."""
    down: dict[int, int] = {}
    across = 0
    for row in islice(rows, 200):
        dated = [
            at
            for at, text in enumerate(row[:WIDEST])
            if cells.kinds[text] == STAMP and (stamp := cells.stamps[text]) and stamp.month
        ]
        across = max(across, len(dated))
        for at in dated:
            down[at] = down.get(at, 0) + 1
    return across > max(down.values(), default=0)


def sideways(rows: PackedRows, cells: Cells) -> Iterator[tuple[int, Rows, PackedRows]]:
    """Each table whose dates run across: its first row's number, its titles, and its columns as rows."""
    tops = _tops(rows, cells)
    for top, end in zip(tops, [*tops[1:], len(rows)], strict=False):
        if not 0 < end - top <= WIDEST:
            continue
        width = max(len(rows[at]) for at in range(top, end))
        if width > MAX_ROWS or (end - top) * width > MAX_CELLS:
            continue
        above = (rows[at][:WIDEST] for at in range(max(top - TITLE_ROWS, 0), top))
        titles = [row for row in above if cells.pattern(row).count(FIGURE) < 2]
        columns, share = PackedRows(), _CELLS_AT_ONCE // (end - top)
        for left in range(0, width, share):
            part = [rows[at][left : left + share] for at in range(top, end)]
            for column in map(list, zip_longest(*part, fillvalue="")):
                if (
                    not len(columns)
                    and (corner := cells.stamps[column[0]])
                    and corner.year
                    and not corner.month
                ):
                    titles.append([column[0]])  # The year of the months beside it.
                    column[0] = "年月"
                columns.append(column)
        columns.close()
        yield top, titles, columns


def _tops(rows: PackedRows, cells: Cells) -> list[int]:
    counts = [_dates_across(row, cells) for row in islice(rows, MOST_BLOCKS)]
    most = max(counts, default=0)
    dated_down = any(count and cells.stamps[row[0]] for count, row in zip(counts, rows, strict=False))
    if not most or (most == 1 and dated_down):
        return []
    label = rows[counts.index(most)][0]
    tops = [at for at, count in enumerate(counts) if count == most or (count and rows[at][0] == label)]
    tops = [
        at
        for at in tops
        if at == tops[0]
        or (at > 1 and any(FIGURE in cells.pattern(rows[above]) for above in (at - 2, at - 1)))
    ]
    for index, top in enumerate(tops):
        while (
            top and rows[top - 1] and re.fullmatch(r"年度?|月|年月|year|month", words.key(rows[top - 1][0]))
        ):
            top -= 1
        tops[index] = top
    return tops


def _dates_across(row: list[str], cells: Cells) -> int:
    if row and re.fullmatch(r"[月日]|日付|年月日?|day|date|month", words.key(row[0])):
        pattern = cells.pattern(row)
        return pattern.count(FIGURE) + pattern.count(STAMP)
    return sum(
        1 for text in row if cells.kinds[text] == STAMP and (s := cells.stamps[text]) and (s.month or s.day)
    )
