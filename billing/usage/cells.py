"""What each cell holds: a figure, a date, words or nothing.

Cells repeat, so each text is read once. The answers go with the table: nothing of a file outlives it.
"""

import re
from collections.abc import Callable
from decimal import Context, Decimal
from itertools import chain, islice
from typing import TypeVar

from billing.usage.stamps import Stamp, looks_logged, parse_stamp, quick_stamp
from plans.parsing import normalise, parse_number
from plans.tables import PackedRows

T = TypeVar("T")

BLANK, GAP, FIGURE, STAMP, WORDS = " ", "-", "n", "d", "t"
WATT_HOUR = Decimal("0.001")

_LONGEST = 80
_MOST_REMEMBERED = 50_000
# A number that cannot be a date such as 202609.
_PLAIN = re.compile(r"(?!20\d{4})\d{1,18}(\.\d{1,20})?", re.ASCII)
_EXPONENT = re.compile(r"-?\d(\.\d{1,20})?e[-+]?\d\d?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"(0,\d+|[\d.]+,(\d\d?|\d{4,}))( ?kwh)?", re.ASCII | re.IGNORECASE)
_DECIMAL_POINT = re.compile(r"0\.\d+|\d+\.(\d\d?|\d{4,})|\d{4,}\.\d+", re.ASCII)
_THOUSANDS_POINTS = re.compile(r"[1-9]\d{0,2}(\.\d{3})+", re.ASCII)
_DECORATION = re.compile(r"^(=\"|['*※])|(\"|[*※]|\((推定|推計|概算|暫定|速報)値?\))$")
_GAP = re.compile(
    r"[-ー─*×/?. ]+(kwh)?|n/?a|nan|null|none|unknown|unavailable|#.*"
    r"|欠[測損]|未(計測|検針|確定|取得)|データ(なし|無し)"
)
_OTHER_UNIT = re.compile(r"[¥\\][\d,.]+|[\d,.]+ ?(円|m3|kw|%)")
_DATE_AND_TIME = re.compile(r"([\d/-]{8,10})[ T](\d\d?:.*)")
# Programs print 0.1 + 0.2 as 0.30000000000000004; no meter has that many digits.
_SIGNIFICANT = Context(prec=15)


class Memo(dict[str, T]):
    def __init__(self, read: Callable[[str], T]) -> None:
        self.read = read

    def __missing__(self, text: str) -> T:
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        answer = self[text] = self.read(text)
        return answer


class Cells:
    def __init__(self, rows: PackedRows, *, from_1904: bool = False) -> None:
        self.from_1904 = from_1904
        with_commas = (text for row in rows if "," in "".join(row) for text in row if len(text) < _LONGEST)
        commas = len(list(islice(filter(_DECIMAL_COMMA.fullmatch, map(str.strip, with_commas)), len(rows))))
        self.decimal_comma = commas > 0
        # Beside a column of 0,1 the point in 98.221 marks thousands, unless another is surely decimal.
        with_points = (text for text in chain.from_iterable(rows) if _DECIMAL_POINT.fullmatch(text))
        self.thousands_point = commas * 2 > len(rows) and not any(with_points)
        self.figures = Memo(self._figure)
        self.stamps = Memo(self._stamp)
        self.kinds = Memo(self._kind)

    def pattern(self, row: list[str]) -> str:
        """One letter for the kind of each cell."""
        return "".join(map(self.kinds.__getitem__, row))

    def forget(self) -> None:
        for memo in (self.figures, self.stamps, self.kinds):
            memo.clear()

    def _kind(self, text: str) -> str:
        if looks_logged(text):
            return STAMP
        if _PLAIN.fullmatch(text):
            return FIGURE
        if self.stamps[text]:
            return STAMP
        plain = normalise(text[:_LONGEST]).casefold()
        if not plain:
            return BLANK
        if self.figures[text] is not None or _OTHER_UNIT.fullmatch(plain):
            return FIGURE
        return GAP if _GAP.fullmatch(plain) else WORDS

    def _stamp(self, text: str) -> Stamp | None:
        if len(text) > _LONGEST:
            return None
        # With seconds a time seldom repeats; without them the day and the time are each read once.
        if len(text) > len("2026/09/01 00:30") and (stamp := quick_stamp(text)):
            return stamp
        if both := _DATE_AND_TIME.fullmatch(text):
            day, time = self.stamps[both[1]], self.stamps[both[2]]
            if day and time and day.day and not day.until and not time.day:
                return Stamp(day.year, day.month, day.day, time.minute, time.until)
        return parse_stamp(text)

    def _figure(self, text: str) -> Decimal | None:
        """The number as written, less any unit."""
        if len(text) > _LONGEST:
            return None
        if self.thousands_point and _THOUSANDS_POINTS.fullmatch(text):
            text = text.replace(".", "")
        if _PLAIN.fullmatch(text):
            return _SIGNIFICANT.create_decimal(text)
        text = _DECORATION.sub("", normalise(text).casefold())
        if self.decimal_comma and "," in text:
            text = text.replace(".", "").replace(",", ".")
        number = Decimal(text) if _EXPONENT.fullmatch(text) else parse_number(text, ("kwh", "wh"))
        return None if number is None else _SIGNIFICANT.create_decimal(number)
