"""Cuts a sheet into blocks, each with its titles, its headings and its rows of figures."""

import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from billing.usage import words
from billing.usage.cells import BLANK, FIGURE, GAP, STAMP, WORDS, Cells
from billing.usage.errors import NoDates
from billing.usage.words import Role
from plans.tables import PackedColumns, PackedRows

Rows = list[list[str]]

WIDEST = 400
MOST_BLOCKS = 5000
TITLE_ROWS = 30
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
    sheet: PackedRows
    intro: Rows
    header: Rows
    body: PackedColumns = field(default_factory=PackedColumns)
    numbers: "array[int]" = field(
        default_factory=lambda: array("I")
    )  # Each row's place in the sheet, from 0.
    patterns: set[str] = field(default_factory=set)

    def __len__(self) -> int:
        return len(self.numbers)

    def row(self, index: int) -> list[str]:
        return self.sheet[self.numbers[index]]

    @cached_property
    def headings(self) -> list[Heading]:
        width = max([self.body.width, *map(len, self.header)])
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

    def texts(self, column: int) -> Iterator[str]:
        return self.body.column(column)

    def columns_with(self, kind: str) -> list[int]:
        return sorted({at for pattern in self.patterns for at, found in enumerate(pattern) if found == kind})


def _names_figures(text: str) -> bool:
    return len(text) < 16 and words.heading_role(words.key(text)) is not Role.UNKNOWN


def titles_of(rows: Rows) -> list[str]:
    lines = (" ".join(filter(None, row[:WIDEST])) for row in rows[-TITLE_ROWS:])
    return list(filter(None, map(words.key, lines)))


def find_blocks(rows: PackedRows, cells: Cells) -> list[Block]:
    blocks: list[Block] = []
    intro: Rows = []
    if len(rows) > _OPENING_ROWS and not _speaks_of_time(rows, cells):
        raise NoDates
    for number, row in enumerate(rows):
        is_wide = len(row) > WIDEST
        if is_wide and any(map(str.strip, row[WIDEST:])):
            raise NoDates
        pattern = cells.pattern(row[:WIDEST] if is_wide else row).rstrip()
        if not pattern:
            continue
        row = row[: len(pattern)] if is_wide else row
        dated_title = not blocks and _DATED_TITLE.search(row[0][:20])
        if dated_title or not _holds_data(row, pattern, cells):
            # A run of dates without figures must not push the header out of sight.
            if pattern.strip() == STAMP and intro and cells.pattern(intro[-1]).strip() == STAMP:
                intro.pop()
            intro.append(row)
            del intro[TITLE_ROWS:-TITLE_ROWS]
            continue
        if intro or not blocks:
            before = blocks[-1] if blocks else None
            if (block := _begin(rows, intro[-TITLE_ROWS:], before, cells)) is not None:
                if before is not None:
                    before.body.close()
                blocks.append(block)
                if len(blocks) > MOST_BLOCKS:
                    raise NoDates
            intro = []
        blocks[-1].body.append(row)
        blocks[-1].numbers.append(number)
        blocks[-1].patterns.add(pattern)
    if blocks:
        blocks[-1].body.close()
        # The unit or the period may be stated below the table.
        blocks[-1].intro += [row for row in intro[:TITLE_ROWS] if re.search("単位|期間", "".join(row))]
    return blocks


def _speaks_of_time(rows: PackedRows, cells: Cells) -> bool:
    """Lets a long file of something else be refused without reading it all."""
    titles = " ".join(titles_of(list(islice(rows, TITLE_ROWS))))
    if _TIME_WORDS.search(titles) or re.search(r"\b20\d\d\b", titles):
        return True
    return any(STAMP in cells.pattern(row[:WIDEST]) for row in islice(rows, _OPENING_ROWS))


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


def _begin(sheet: PackedRows, intro: Rows, before: Block | None, cells: Cells) -> Block | None:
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
        return Block(cells, sheet, intro[:at] + intro[at + 1 :], header)
    titles = titles_of(intro)
    if before is None:
        return Block(cells, sheet, intro, [])
    opens = any(words.label_role(title) in (Role.SOLD, Role.GAS, Role.YEN, Role.USAGE) for title in titles)
    dated = any(cells.stamps[text] for row in intro for text in row)
    return Block(cells, sheet, intro, before.header) if opens or (dated and _undated(before)) else None


def _undated(block: Block) -> bool:
    """Whether the rows leave their month to a title."""
    return not any(stamp.month for text in block.row(0) if (stamp := block.cells.stamps[text]))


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
