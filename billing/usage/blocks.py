"""Cuts a sheet into blocks, each with its titles, its headings and its rows of figures."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

from billing.usage import words
from billing.usage.cells import BLANK, FIGURE, GAP, STAMP, WORDS, Cells
from billing.usage.errors import NoDates
from billing.usage.words import Role
from plans.tables import MAX_CELLS

Rows = list[list[str]]

_WIDEST = 400
_MOST_BLOCKS = 5000
_TITLE_ROWS = 30
_OPENING_ROWS = 1000
_SLOT_COUNTS = (24, 28, 29, 30, 31, 48)
_DATED_TITLE = re.compile(r"(出力|作成|発行|印刷|契約開始)日|(対象|抽出)期間")
_TIME_WORDS = re.compile(r"[年月日時]|date|time|month|day|year|期間")


@dataclass(frozen=True)
class Heading:
    text: str = ""  # As printed.
    key: str = ""  # With the unit from the row below.
    group: str = ""  # The cell above, which may span several columns.

    @cached_property
    def role(self) -> Role:
        own, group = words.heading_role(self.key), words.label_role(self.group)
        if group is Role.YEN and own is Role.USAGE:
            return own
        if group in words.NEVER_USAGE or (group is Role.SPLIT and own is Role.USAGE):
            return group
        return group if own is Role.UNKNOWN and group is Role.USAGE else own


@dataclass
class Block:
    cells: Cells
    intro: Rows
    header: Rows
    rows: Rows = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)  # Where each row stands in the sheet, from 0.
    patterns: set[str] = field(default_factory=set)

    @cached_property
    def headings(self) -> list[Heading]:
        width = max(map(len, self.rows + self.header))
        above, names, units = ([*row, *[""] * (width - len(row))] for row in self.header or [[], [], []])
        if not any(map(str.strip, above[1:])) and names[0].strip():  # A title, not a row of groups.
            above = [""] * width
        headings, group = [], ""
        for over, name, unit in zip(above, names, units, strict=True):
            group = words.key(over) or group
            if not name.strip() and (
                _names_figures(over) or (len(over) < 8 and _TIME_WORDS.search(words.key(over)))
            ):
                name = over
            elif words.is_unit(words.key(name)) and _names_figures(over):
                name = f"{over} {name}"
            headings.append(Heading(name.strip(), words.key(f"{name} {unit}"), group))
        return headings

    @cached_property
    def titles(self) -> list[str]:
        return titles_of(self.intro)

    def column(self, index: int) -> list[str]:
        return [row[index] if index < len(row) else "" for row in self.rows]

    def columns_with(self, kind: str) -> list[int]:
        return sorted({at for pattern in self.patterns for at, found in enumerate(pattern) if found == kind})


def _names_figures(text: str) -> bool:
    return len(text) < 16 and words.heading_role(words.key(text)) is not Role.UNKNOWN


def titles_of(rows: Rows) -> list[str]:
    lines = (" ".join(filter(None, row[:_WIDEST])) for row in rows[-_TITLE_ROWS:])
    return list(filter(None, map(words.key, lines)))


def find_blocks(rows: Rows, cells: Cells) -> list[Block]:
    blocks: list[Block] = []
    intro: Rows = []
    if len(rows) > _OPENING_ROWS and not _speaks_of_time(rows[:_OPENING_ROWS], cells):
        raise NoDates
    for number, row in enumerate(rows):
        pattern = cells.pattern(row).rstrip()
        if not pattern:
            continue
        if len(pattern) > _WIDEST or len(blocks) > _MOST_BLOCKS:
            raise NoDates
        row = row[: len(pattern)] if len(row) > _WIDEST else row
        dated_title = not blocks and _DATED_TITLE.search(row[0][:20])
        if dated_title or not _holds_data(row, pattern, cells):
            # A run of dates without figures must not push the header out of sight.
            if pattern.strip() == STAMP and intro and cells.pattern(intro[-1]).strip() == STAMP:
                intro.pop()
            intro.append(row)
            continue
        if intro or not blocks:
            if block := _begin(intro[-_TITLE_ROWS:], blocks[-1] if blocks else None, cells):
                blocks.append(block)
            intro = []
        blocks[-1].rows.append(row)
        blocks[-1].numbers.append(number)
        blocks[-1].patterns.add(pattern)
    if blocks:  # The unit or the period may be stated below the table.
        blocks[-1].intro += [row for row in intro[:_TITLE_ROWS] if re.search("単位|期間", "".join(row))]
    return blocks


def _speaks_of_time(rows: Rows, cells: Cells) -> bool:
    """Lets a long file of something else be refused without reading it all."""
    titles = " ".join(titles_of(rows[:_TITLE_ROWS]))
    if _TIME_WORDS.search(titles) or re.search(r"\b20\d\d\b", titles):
        return True
    return any(STAMP in cells.pattern(row[:_WIDEST]) for row in rows)


def _holds_data(row: list[str], pattern: str, cells: Cells) -> bool:
    if FIGURE in pattern:
        return STAMP in pattern or not _numbers_columns(row, pattern)
    stamps = pattern.count(STAMP)
    if stamps >= 12:
        return False
    if not stamps or len(pattern.strip()) == 1:
        return False
    found = [stamp for text in row if (stamp := cells.stamps[text])]
    if all(stamp.year and not stamp.month for stamp in found):
        return False
    # "期間, 2026/10/01" is a title; a row whose figure is missing is not.
    label = words.key(row[len(pattern) - len(pattern.lstrip())])
    return GAP in pattern or not (pattern.lstrip()[0] == WORDS and _TIME_WORDS.search(label))


def _numbers_columns(row: list[str], pattern: str) -> bool:
    """Whether the figures are headings: 1 to 48, 0 to 23, the days of a month or a run of years."""
    count = pattern.count(FIGURE)
    if count not in _SLOT_COUNTS and not (WORDS in pattern and 2 <= count <= 10):
        return False
    texts = [text.strip() for text, kind in zip(row, pattern, strict=False) if kind == FIGURE]
    if not all(text.isdecimal() for text in texts):
        return False
    run = sorted(map(int, texts))
    starts_well = run[0] in (0, 1) if count in _SLOT_COUNTS else 2000 <= run[0] < 2100
    return starts_well and run == list(range(run[0], run[0] + count))


def _begin(intro: Rows, before: Block | None, cells: Cells) -> Block | None:
    """The block that these rows of words open, or None where they only interrupt the one before."""
    units: list[str] = []
    if (
        len(intro) > 1
        and all(words.is_unit(words.key(text)) for text in intro[-1])
        and _is_header(intro[-2], cells)
    ):
        *intro, units = intro
    at = next((at for at in reversed(range(len(intro))) if _is_header(intro[at], cells)), None)
    if at is not None:
        header = [intro[at - 1] if at else [], intro[at], units]
        if before and len(intro) == 1 and before.header[1:] == header[1:]:
            return None
        return Block(cells, intro[:at] + intro[at + 1 :], header)
    titles = titles_of(intro)
    if before is None:
        return Block(cells, intro, [])
    opens = any(words.label_role(title) in (Role.SOLD, Role.GAS, Role.YEN, Role.USAGE) for title in titles)
    dated = any(cells.stamps[text] for row in intro for text in row)
    return Block(cells, intro, before.header) if opens or (dated and _undated(before)) else None


def _undated(block: Block) -> bool:
    """Whether the rows leave their month to a title."""
    return not any(stamp.month for text in block.rows[0] if (stamp := block.cells.stamps[text]))


def _is_header(row: list[str], cells: Cells) -> bool:
    pattern = cells.pattern(row)
    filled = len(pattern) - pattern.count(BLANK)
    if filled >= 12:
        return True
    if FIGURE in pattern:
        return STAMP not in pattern
    if STAMP in pattern:
        return (
            all(not stamp.month and not stamp.day for text in row if (stamp := cells.stamps[text]))
            and filled > 1
        )
    keys = [words.key(text) for text in row]
    if any(re.search(r":.|^[※*]", text) and "単位" not in text and "mm" not in text for text in keys):
        return False
    named = any(words.heading_role(text) not in (Role.UNKNOWN, Role.OTHER, Role.TOTAL) for text in keys)
    if filled == 1:
        return named and pattern[0] == BLANK
    return named or any(_TIME_WORDS.search(text) for text in keys)


def runs_across(rows: Rows, cells: Cells) -> bool:
    """Whether more dates stand in some row than in any column."""
    down: dict[int, int] = {}
    across = 0
    for row in rows[:200]:
        dated = [at for at, text in enumerate(row[:_WIDEST]) if (stamp := cells.stamps[text]) and stamp.month]
        across = max(across, len(dated))
        for at in dated:
            down[at] = down.get(at, 0) + 1
    return across > max(down.values(), default=0)


def sideways(rows: Rows, cells: Cells) -> Iterator[tuple[int, Rows, Rows]]:
    """Each table whose dates run across: its first row's number, its titles, and its columns as rows."""
    counts = [_dates_across(row, cells) for row in rows[:_MOST_BLOCKS]]
    most = max(counts, default=0)
    dated_down = any(count and cells.stamps[row[0]] for row, count in zip(rows, counts, strict=False))
    if not most or (most == 1 and dated_down):
        return
    label = rows[counts.index(most)][0]
    tops = [at for at, count in enumerate(counts) if count == most or (count and rows[at][0] == label)]
    tops = [
        at for at in tops if at == tops[0] or any(FIGURE in cells.pattern(row) for row in rows[at - 2 : at])
    ]
    for index, top in enumerate(tops):
        while (
            top and rows[top - 1] and re.fullmatch(r"年度?|月|年月|year|month", words.key(rows[top - 1][0]))
        ):
            top -= 1
        tops[index] = top
    for top, end in zip(tops, [*tops[1:], len(rows)], strict=True):
        body = rows[top:end]
        if len(body) <= _WIDEST and len(body) * max(map(len, body), default=0) <= MAX_CELLS:
            titles = [
                row for row in rows[max(top - _TITLE_ROWS, 0) : top] if cells.pattern(row).count(FIGURE) < 2
            ]
            columns = [list(column) for column in zip_longest(*body, fillvalue="")]
            if columns and (corner := cells.stamps[columns[0][0]]) and corner.year and not corner.month:
                titles.append([columns[0][0]])  # The year of the months beside it.
                columns[0][0] = "年月"
            yield top, titles, columns


def _dates_across(row: list[str], cells: Cells) -> int:
    if row and re.fullmatch(r"[月日]|日付|年月日?|day|date|month", words.key(row[0])):
        pattern = cells.pattern(row)
        return pattern.count(FIGURE) + pattern.count(STAMP)
    return sum(
        1 for text in row if cells.kinds[text] == STAMP and (s := cells.stamps[text]) and (s.month or s.day)
    )
