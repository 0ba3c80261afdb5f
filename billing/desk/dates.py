"""Reads days and months as they are said on the phone."""

import re
from calendar import monthrange
from datetime import date, timedelta

from billing.engine.months import Month, from_label, month_of
from plans.parsing import normalise, parse_month

_DAYS_AWAY = {
    **dict.fromkeys(("今日", "本日", "きょう", "今", "いま", "今すぐ", "today", "now"), 0),
    **dict.fromkeys(("明日", "あした", "あす", "tomorrow"), 1),
    **dict.fromkeys(("明後日", "あさって"), 2),
    **dict.fromkeys(("昨日", "きのう", "yesterday"), -1),
    **dict.fromkeys(("来週", "らいしゅう", "nextweek"), 7),
    "再来週": 14,
}
_MONTHS_AWAY = {
    **dict.fromkeys(("今月", "こんげつ", "thismonth"), 0),
    **dict.fromkeys(("来月", "らいげつ", "nextmonth"), 1),
    **dict.fromkeys(("先月", "せんげつ", "lastmonth"), -1),
    **{"再来月": 2, "先々月": -2},
}
# 一昨年 as it is once its numeral is read.
_YEARS_AWAY = {"今年": 0, "来年": 1, "再来年": 2, "去年": -1, "昨年": -1, "1昨年": -2, "おととし": -2}
_WEEKDAYS = "月火水木金土日"
_NUMERALS = str.maketrans("〇一二三四五六七八九", "0123456789")


def _tens(found: re.Match[str]) -> str:
    return f"{found[1] or 1}{found[2] or 0}"


def _compact(text: str) -> str:
    text = re.sub(r"\s", "", normalise(text).casefold()).replace("ー", "-").replace("・", "/")
    text = re.sub(r"(\d?)十(\d?)", _tens, text.translate(_NUMERALS))
    return re.sub(r"(?<=月)(末|中)$|(ごろ|頃|くらい|ぐらい|ほど|から)$", "", text)


def read_month(text: str) -> Month | None:
    label = parse_month(_compact(text))
    return from_label(label) if label else None


def read_day(text: str) -> date | None:
    """From `2026-12-21`, `2026/12/21`, `20261221`, `2026年12月21日` or `令和8年12月21日`."""
    text = _compact(text)
    found = re.fullmatch(r"(.+[-/.年]\d\d?)[-/.月](\d\d?)日?|(\d{6})(\d\d)", text, re.ASCII)
    month = read_month(found[1] or found[3]) if found else None
    return None if found is None or month is None else _day(month, int(found[2] or found[4]))


def _day(month: Month, day: int) -> date | None:
    try:
        return date(month // 12, month % 12 + 1, day)
    except ValueError:
        return None


def same_day_in(month: Month, day: date) -> date:
    """Or the last day of a month that is too short."""
    year, index = divmod(month, 12)
    return date(year, index + 1, min(day.day, monthrange(year, index + 1)[1]))


def _said_day(text: str, today: date) -> date | None:
    """`今日`, `3日後`, `金曜`, `来週の月曜` or `来月10日`."""
    if text in _DAYS_AWAY:
        return today + timedelta(_DAYS_AWAY[text])
    if found := re.fullmatch(r"(\d{1,3})(日|週間)後", text, re.ASCII):
        return today + timedelta(int(found[1]) * (1 if found[2] == "日" else 7))
    if found := re.fullmatch(rf"(?:今週|(再?来週))?の?([{_WEEKDAYS}])曜日?", text):
        days = _WEEKDAYS.index(found[2]) - today.weekday()
        return today + timedelta(days + _DAYS_AWAY[found[1]] if found[1] else days % 7 or 7)
    found = re.fullmatch(r"(\D+?)の?(\d\d?)日", text, re.ASCII)
    if found and found[1] in _MONTHS_AWAY:
        return _day(month_of(today) + _MONTHS_AWAY[found[1]], int(found[2]))
    return None


def read_day_near(text: str, today: date) -> date | None:
    """Also a day in words, and `12/21` or `12月21日` in the year that brings it nearest to today."""
    text = _compact(text)
    if day := read_day(text) or _said_day(text, today):
        return day
    if text in _MONTHS_AWAY:
        return same_day_in(month_of(today) + _MONTHS_AWAY[text], today)
    days = (read_day(f"{today.year + shift}-{text}") for shift in (0, -1, 1))
    return min(filter(None, days), key=lambda day: abs(day - today), default=None)


def with_year(text: str, today: date, after: Month) -> str:
    """Spells out `今日`, `来月` and `来年4月`. `4月` gets the first year that puts it after `after`."""
    text = _compact(text)
    if day := _said_day(text, today):
        return day.isoformat()
    if text in _MONTHS_AWAY:
        return f"{same_day_in(month_of(today) + _MONTHS_AWAY[text], today):%Y-%m}"
    for word, years in _YEARS_AWAY.items():
        if text.startswith(word):
            return f"{today.year + years}年{text.removeprefix(word).removeprefix('の')}"
    if found := re.fullmatch(r"(\d\d?)(?:月(?:分|\d\d?日)?|/\d\d?)", text, re.ASCII):
        return (
            f"{after // 12 + (int(found[1]) <= after % 12 + 1)}-{text.removesuffix('分').removesuffix('月')}"
        )
    return text


def read_stay(text: str) -> int | None:
    """Months, from `18`, `18か月`, `二年`, `半年`, `1年半` or `2年6か月後`."""
    pattern = r"(?:(\d\d?)(?:年|years?)(半)?)?(?:(\d{1,3})(?:[かヶヵカケ箇]月|months?)?)?[後間で]?"
    found = re.fullmatch(pattern, _compact(text).replace("半年", "6か月"), re.ASCII)
    if not found or not (found[1] or found[3]):
        return None
    return 12 * int(found[1] or 0) + 6 * bool(found[2]) + int(found[3] or 0)


def month_ahead(text: str, today: date) -> Month | None:
    """A month that is to come, or this one. A length of time counts from today."""
    now = month_of(today)
    month, months = _named_month(text, today, now - 1), read_stay(text)
    return now + months if month is None and months is not None else month


def month_back(text: str, today: date) -> Month | None:
    """A month that is past, or this one. `二年` and `2年前` count back from today; a bare number does not."""
    now, length = month_of(today), re.sub(r"(前|ago)$", "", _compact(text))
    month, months = _named_month(text, today, now - 12), None if length.isdecimal() else read_stay(length)
    return now - months if month is None and months is not None and "後" not in length else month


def _named_month(text: str, today: date, after: Month) -> Month | None:
    text = with_year(text, today, after)
    return month_of(day) if (day := read_day(text)) else read_month(text)
