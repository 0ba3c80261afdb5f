"""Writes a workbook's stored numbers as text: a date, a time of day or a plain decimal."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from enum import Enum, auto

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

# Japanese Excel has built-in formats of its own, such as 2026年9月 and 令和8年9月1日.
_JAPANESE_DATES = {*range(27, 32), 34, 35, 36, *range(50, 59)}
_JAPANESE_TIMES = {32, 33}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|g/標準|e[+-]|am/pm')
_LONGEST_CODE = 255
_DAY = 86_400
_LAST_SERIAL = 2_900_000


class Format(Enum):
    NUMBER = auto()
    DATE = auto()
    TIME = auto()


def format_of(number: int, code: str | None) -> Format:
    if code is None and number in _JAPANESE_DATES | _JAPANESE_TIMES:
        return Format.DATE if number in _JAPANESE_DATES else Format.TIME
    code = (code or BUILTIN_FORMATS.get(number, ""))[:_LONGEST_CODE]
    letters = set(_LITERALS.sub("", code.lower()).partition(";")[0])
    if letters & set("hs") and not letters & set("yd"):
        return Format.TIME
    return Format.DATE if letters & set("ymde") else Format.NUMBER


def shown(stored: str, form: Format, *, from_1904: bool) -> str:
    number = float(stored)
    if form is Format.NUMBER or not 0 <= number < _LAST_SERIAL:
        # Excel keeps 15 digits; the rest is binary noise, as in 0.30000000000000004.
        return stored if stored.isdigit() else format(Decimal(f"{number:.15g}"), "f")
    seconds = round(number * _DAY)
    if seconds < _DAY or (form is Format.TIME and seconds < 2 * _DAY):
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}" + (
            f":{seconds % 60:02}" if seconds % 60 else ""
        )
    moment: datetime = (CALENDAR_MAC_1904 if from_1904 else CALENDAR_WINDOWS_1900) + timedelta(0, seconds)
    if seconds % _DAY == 0:
        return moment.date().isoformat()
    return moment.isoformat(" ", "seconds" if seconds % 60 else "minutes")
