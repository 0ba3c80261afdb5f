"""Finds the columns that say when, and joins them into one stamp for each row."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

from django.utils.translation import gettext as _

from billing.usage import words
from billing.usage.blocks import Block
from billing.usage.cells import BLANK, STAMP
from billing.usage.errors import BadCell, NoDates, UsageError
from billing.usage.spelling import MONTH_HEADING, put_in_order, spell_out
from billing.usage.stamps import UNORDERED, Stamp, from_utc, valid

_PARTS = {
    "年": r"年度?|西暦|year|yyyy",
    "月": r"(ご?請求|ご?使用|検針|対象)?月分?|month|mm",
    "日": r"日付?|日にち|day|dd",
    "時": r"(開始|終了|計測)?時(刻|間|間帯|台)?|hour|time|hh|(30分)?コマ\D*|時刻コード|時限|slot|period",
    "分": r"分|minute",
}
_DATE_HEADING = re.compile(
    r"年月|日付|日時|[月日]$|月分|date|time|month|day$|^ts$|epoch|last (changed|updated)"
)
_BOOKKEEPING = re.compile(
    r"更新|作成|登録|出力|取得|支払|振替|期限|発行|次回|前回|前年|契約|timestamp|creat|updat|fetch|due"
)
_START = re.compile(r"開始|始期|自|から|start|from|begin")
_END = re.compile(r"終了|終期|至|まで|\bend|\bto\b")
_DATE_LIKE = re.compile(r"^(\d{4}[-/.年]\d\d?(?!\d)|\d\d?[/月:]\d|20\d{6}$)")
_UTC = re.compile(r"(?<![a-z])(utc|gmt)(?![a-z]| ?[-+]0?[1-9])|世界(標準)?時")
_SAMPLE = 300
_MOST_CLOCKS = 3
_CLOCK_WORDS = re.compile(r" ?の?((計測|測定|収集)?(日時|時刻)|time ?stamp|date ?time|time|\bat)$")


@dataclass
class _Column:
    index: int
    heading: str
    texts: list[str]  # A full date, once read, is kept only as a mark that the cell was filled.
    stamps: list[Stamp | None]
    usual: Stamp
    ambiguous: bool = False
    is_bare: bool = False  # Only digits, under a heading that says nothing of time.

    @cached_property
    def variety(self) -> int:
        return len(set(self.stamps) - {None})


@dataclass
class Axis:
    stamps: list[Stamp | None]  # One for each row of the block.
    columns: set[int]
    heading: str
    periods: list[Stamp | None] | None = None  # Where a row names its bill month and its period too.
    one_cell: bool = False  # Whether date and time share a cell.
    names_starts: bool = (
        False  # Whether each is known to start its period, so that months are calendar months.
    )
    # Other columns of times, by the words that they share with the heading of the figure they belong to.
    clocks: dict[str, list[Stamp | None]] = field(default_factory=dict)

    @property
    def names_months(self) -> bool:
        return bool(MONTH_HEADING.search(self.heading))

    @property
    def names_ends(self) -> bool | None:
        if self.names_starts:
            return False
        return True if _END.search(self.heading) else False if _START.search(self.heading) else None


def find_axis(block: Block) -> Axis:
    found = _columns(block)
    dated = [column for column in found if column.usual.month]
    dated = [column for column in dated if not _is_bookkeeping(column, dated)] or dated
    days = [column for column in found if column.usual.day and not column.usual.month]
    times = [column for column in found if column.usual.minute is not None and not any(column.usual[:3])]
    years = [column for column in found if column.usual.year and not column.usual.month]
    if not (dated or days or times):
        raise NoDates
    period = _period(dated)
    main = max(dated, key=_rank) if dated else (days or times)[0]
    axis = Axis(main.stamps, {column.index for column in found}, main.heading)
    axis.one_cell = main.usual.minute is not None
    for column in found:
        stem = _CLOCK_WORDS.sub("", column.heading)
        if column is not main and column.usual.year and column.usual.minute is not None and len(stem) > 1:
            axis.clocks[stem] = column.stamps
    parts = [main]
    if period and not main.usual.day and not days:
        axis.periods = period.stamps
    elif period and period.variety >= main.variety:
        parts = [period]
    if not main.usual.day and days:
        parts.append(days[0])
    if not axis.one_cell and times:
        parts.append(_period(times) or times[0])
        axis.heading = parts[-1].heading
    for part in parts:
        _refuse_bad_dates(block, part)
    axis.stamps = _join(parts) if len(parts) > 1 else parts[0].stamps
    if not axis.one_cell and times and any(_UTC.search(part.heading) for part in parts):
        axis.stamps = [from_utc(stamp, "") for stamp in axis.stamps]
    if years and not main.usual.year:
        axis.stamps = _with_years(axis.stamps, years[0])
    for row, stamp in enumerate(axis.stamps):
        if stamp and stamp.day > 28 and not valid(*stamp[:3]):
            _refuse_if_filled(block, row, (days or [main])[0].index, axis.columns)
            axis.stamps[row] = None
    for at, heading in enumerate(block.headings):
        if re.fullmatch(_PARTS["分"], heading.key):
            axis.columns.add(at)
            axis.stamps = list(map(_with_minutes, axis.stamps, block.texts(at)))
    return axis


def _columns(block: Block) -> list[_Column]:
    found: list[_Column] = []
    for at, heading in enumerate(_headings(block)):
        clocks = sum(bool(column.usual.day) and column.usual.minute is not None for column in found)
        if column := _column(block, at, heading, may_be_clock=clocks < _MOST_CLOCKS):
            found.append(column)
    # 202,601 Wh looks like a month, but not beside a column that is headed as the date.
    is_dated = any(column.usual.month and _DATE_HEADING.search(column.heading) for column in found)
    return [column for column in found if not (is_dated and column.is_bare)]


def _headings(block: Block) -> list[str]:
    keys = [heading.key for heading in block.headings]
    first = [text.strip() for text in block.row(0)[:3]]
    if not block.header and re.fullmatch(r"20\d\d (0?[1-9]|1[0-2]) \S+", " ".join(first)):
        parts = (
            ["年", "月", "日"]
            if len(keys) > 3 and first[2].isdecimal() and int(first[2]) < 32
            else ["年", "月"]
        )
        keys[: len(parts)] = parts
    return keys


def _column(block: Block, at: int, heading: str, *, may_be_clock: bool) -> _Column | None:
    name = re.sub(r" ?\(.*\)| utc$", "", heading)
    part = next((part for part, pattern in _PARTS.items() if re.fullmatch(pattern, name)), "")
    spelled = bool(part or _DATE_HEADING.search(name))
    if not spelled and not any(pattern[at : at + 1] == STAMP for pattern in block.patterns):
        return None
    if not spelled and words.heading_role(heading) is words.Role.OTHER and re.search(r"番号|id|no", heading):
        return None
    texts = list(block.texts(at))
    if spelled:
        texts = spell_out(texts, part, name, block.cells)
    sample = [text for text in texts[:: len(texts) // _SAMPLE + 1] if block.cells.kinds[text] != BLANK]
    sample = sample or [text for text in texts if block.cells.kinds[text] != BLANK]
    seen = [stamp for text in sample if (stamp := block.cells.stamps[text])]
    if not seen or len(seen) * 3 < len(sample):
        return None
    if not may_be_clock and seen[0].day and seen[0].minute is not None:
        return _Column(at, heading, [], [], Stamp())  # Known to be no figure, but too costly to keep.
    is_bare = not spelled and all(text.strip().isdecimal() for text in sample) and not seen[0].day
    ordered = put_in_order(texts) if any(UNORDERED.match(text.strip()) for text in sample) else texts
    stamps = list(map(block.cells.stamps.__getitem__, ordered or texts))
    if _UTC.search(heading) and any(stamp.day and stamp.minute for stamp in seen):
        # Excel writes midnight as a bare date.
        timed = (stamp and stamp._replace(minute=stamp.minute or 0) for stamp in stamps)
        stamps = list(map(from_utc, timed, texts))
    shapes = Counter(map(_shape, seen))
    # A tie goes to the finer shape: the coarser rows are its totals.
    usual = max(seen, key=lambda stamp: (shapes[_shape(stamp)], not stamp.is_period, _shape(stamp)))
    texts = ["…" if stamp and stamp.day else text for text, stamp in zip(texts, stamps, strict=True)]
    return _Column(at, heading, texts, stamps, usual, ambiguous=not ordered, is_bare=is_bare)


def _shape(stamp: Stamp) -> tuple[bool, ...]:
    return stamp.minute is not None, bool(stamp.day), bool(stamp.month), bool(stamp.year), bool(stamp.until)


def _is_bookkeeping(column: _Column, dated: list[_Column]) -> bool:
    """Whether a column says when a row was fetched or paid, and so differs from the date beside it."""
    others = [other for other in dated if not _BOOKKEEPING.search(other.heading)]
    if not others or not _BOOKKEEPING.search(column.heading):
        return False
    if not others[0].usual.day:
        return column.variety <= others[0].variety
    pairs = zip(column.stamps, others[0].stamps, strict=True)
    same = sum(1 for mine, theirs in pairs if mine and theirs and mine[1:3] == theirs[1:3])
    return same < 0.9 * len(column.stamps) or column.variety <= others[0].variety


def _rank(column: _Column) -> tuple[int, bool, bool, bool, int]:
    """The column that tells most rows apart; among equals a bill month, then a reading day."""
    usual = column.usual
    return (
        column.variety,
        not usual.day,
        bool(re.search("検針|請求", column.heading)),
        bool(usual.year),
        -column.index,
    )


def _period(columns: list[_Column]) -> _Column | None:
    """A column of ranges, or a start column and an end column as one."""
    if ranged := next((column for column in columns if column.usual.until), None):
        return ranged
    columns = [column for column in columns if column.usual.day or column.usual.minute is not None]
    starts = [column for column in columns if _START.search(column.heading)]
    ends = [column for column in columns if _END.search(column.heading) and column not in starts]
    if (
        not (starts and ends)
        and len(columns) == 2
        and "期間" in columns[0].heading
        and not columns[1].heading
    ):
        starts, ends = columns[:1], columns[1:]
    if not (starts and ends):
        return None
    pairs = zip(starts[0].stamps, ends[0].stamps, strict=True)
    stamps = [first and first._replace(until=last) for first, last in pairs]
    return replace(starts[0], stamps=stamps)


def _refuse_bad_dates(block: Block, column: _Column) -> None:
    if column.ambiguous:
        raise UsageError(
            _(
                "Dates such as 1/2/2026 do not show which part is the month. "
                "Write them year first, as in 2026/01/02."
            )
        )
    for at, stamp in enumerate(column.stamps):
        if stamp is None and _resembles_date(words.key(column.texts[at])):
            _refuse_if_filled(block, at, column.index, {column.index})


def _resembles_date(text: str) -> bool:
    return len(text) <= 20 and bool(_DATE_LIKE.search(text)) and not words.names_totals(text)


def _refuse_if_filled(block: Block, row: int, column: int, dates: set[int]) -> None:
    """A form may list 30 February, but it cannot have usage for it."""
    if any(block.cells.figures[text] for at, text in enumerate(block.row(row)) if at not in dates):
        problem = _("This is not a date or time that exists. Write it as in 2026/09/01 00:30.")
        raise BadCell(block.numbers[row], column, problem)


def _join(parts: list[_Column]) -> list[Stamp | None]:
    """Joins columns from coarse to fine. A blank repeats the cell above, as under a merged cell."""
    joined = parts[0].stamps
    texts = parts[0].texts
    for finer in parts[1:]:
        above: Stamp | None = None
        outer, joined = joined, []
        for stamp, text, inner, inner_text in zip(outer, texts, finer.stamps, finer.texts, strict=True):
            above = stamp or (None if text.strip() else above)
            if above and inner:
                joined.append(
                    Stamp(above.year, above.month, above.day or inner.day, inner.minute, inner.until)
                )
            else:
                joined.append(None if inner_text.strip() else stamp)
        texts = finer.texts
    return joined


def _with_years(stamps: list[Stamp | None], years: _Column) -> list[Stamp | None]:
    fiscal = "年度" in years.heading or any("年度" in text for text in set(years.texts))
    return [
        stamp._replace(year=year.year + (fiscal and stamp.month < 4)) if stamp and year else stamp
        for stamp, year in zip(stamps, years.stamps, strict=True)
    ]


def _with_minutes(stamp: Stamp | None, text: str) -> Stamp | None:
    if stamp and stamp.minute is not None and re.fullmatch(r"[0-5]?[0-9]", text.strip()):
        return stamp._replace(minute=stamp.minute + int(text))
    return stamp
