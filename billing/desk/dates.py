"""Reads days and months as they are said on the phone."""

import re
from datetime import date

from billing.engine.months import Month, from_label
from plans.parsing import normalise, parse_month


def _compact(text: str) -> str:
    return re.sub(r"\s", "", normalise(text)).replace("ー", "-").replace("・", "/")


def read_month(text: str) -> Month | None:
    label = parse_month(_compact(text))
    return from_label(label) if label else None


def read_day(text: str) -> date | None:
    """From `2026-12-21`, `2026/12/21`, `20261221`, `2026年12月21日` or `令和8年12月21日`."""
    text = _compact(text)
    found = re.fullmatch(r"(.+[-/.年]\d\d?)[-/.月](\d\d?)日?|(\d{6})(\d\d)", text, re.ASCII)
    month = read_month(found[1] or found[3]) if found else None
    if found is None or month is None:
        return None
    try:
        return date(month // 12, month % 12 + 1, int(found[2] or found[4]))
    except ValueError:
        return None


def read_day_near(text: str, today: date) -> date | None:
    """Also `12/21` and `12月21日`, in the year that brings it nearest to today."""
    if day := read_day(text):
        return day
    days = (read_day(f"{today.year + shift}-{_compact(text)}") for shift in (0, -1, 1))
    return min(filter(None, days), key=lambda day: abs(day - today), default=None)


def with_year(text: str, today: date, after: Month) -> str:
    """`来年4月` gets its year, and `4月` or `4/20` the first that puts it after the month `after`."""
    text = re.sub(r"(?<=月)(末|中|ごろ|頃)$", "", _compact(text))
    for years, word in enumerate(("今年", "来年", "再来年")):
        if text.startswith(word):
            return f"{today.year + years}年{text.removeprefix(word).removeprefix('の')}"
    if found := re.fullmatch(r"(\d\d?)(?:月(?:\d\d?日)?|/\d\d?)", text, re.ASCII):
        return f"{after // 12 + (int(found[1]) <= after % 12 + 1)}-{text.removesuffix('月')}"
    return text


def read_stay(text: str) -> int | None:
    """Months, from `18`, `18か月`, `3年`, `1年半` or `2年6か月後`."""
    pattern = r"(?:(\d\d?)(?:年|years?)(半)?)?(?:(\d{1,3})(?:[かヶヵカケ箇]月|months?)?)?[後間で]?"
    found = re.fullmatch(pattern, _compact(text), re.ASCII)
    if not found or not (found[1] or found[3]):
        return None
    return 12 * int(found[1] or 0) + 6 * bool(found[2]) + int(found[3] or 0)
