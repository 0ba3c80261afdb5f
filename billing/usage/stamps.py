"""Reads a date, a month, a time of day or a range of them from the text of one cell."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from plans.parsing import normalise

DAY = 1440
YEARS = range(1970, 2100)


class Stamp(NamedTuple):
    """The parts that a cell states; a date part that it leaves out is 0. `minute` is 1440 at 24:00."""

    year: int = 0
    month: int = 0
    day: int = 0
    minute: int | None = None
    until: "Stamp | None" = None

    def date(self) -> date:
        return date(self.year, self.month, self.day or 1)

    @property
    def is_period(self) -> bool:
        return bool(self.until and self.until.minute is None and (self.until.day or self.until.month))


_MONTH_NAMES = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ERA_YEAR_ZERO = {"令和": 2018, "令": 2018, "r": 2018, "平成": 1988, "h": 1988}
_ERA = re.compile(r"(?<![a-z])(令和|令|r|平成|h) ?(\d{1,2}|元) ?[-/.年]")
_WEEKDAY = re.compile(
    r"\((?:[月火水木金土日祝休曜・ ]+|mon|tue|wed|thu|fri|sat|sun)\)|[月火水木金土日]曜日?"
    r"|(?<=[/-]\d\d) [月火水木金土日]$|(?<=/\d) [月火水木金土日]$|(?<=日) ?[月火水木金土日]$"
    r"|\b(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b,?"
)
_SUFFIX = re.compile(r"(?<=[月日])度? ?\(?(?:ご?(?:請求|使用|利用)|検針)?分?\)?$|まで$")
_NAME = rf"(?P<m>{'|'.join(_MONTH_NAMES)})(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?"
_Y, _M, _D = r"(?P<y>\d{4})", r"(?P<m>\d\d?)", r"(?P<d>\d\d?)"
_DATES = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        rf"{_Y} ?[-/.年] ?{_M} ?[-/.月] ?{_D} ?日?",
        rf"{_Y} ?[-/年] ?{_M} ?月?",
        r"(?P<y>20\d\d)(?P<m>\d\d)(?P<d>\d\d)?",
        rf"{_M} ?[-/月] ?{_D} ?日?",
        rf"{_M} ?月",
        rf"{_D} ?日",
        rf"{_Y} ?年度?",
        rf"(?P<y>\d\d)年 ?{_M}月(?: ?{_D}日)?",
        rf"{_M}[-/]{_Y}",
        rf"{_D}[- ]{_NAME}(?:,?[- ](?P<y>\d{{4}}|\d\d))?",
        rf"{_NAME} {_D}(?:,? {_Y})?",
        rf"{_NAME}(?:[- ](?P<y>\d{{4}}|\d\d))?",
        rf"{_Y}[- ]{_NAME}",
    )
]
# 1/2/2026 or 26/1/2: only the whole column can tell the order.
UNORDERED = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d?)(?![\d/.-])", re.ASCII)
_TIME = re.compile(
    r"(?:^|(?<=[ t日_]))(?P<before>午前|午後)?(?P<h>\d\d?)"
    r"(?::(?P<m>\d\d)(?::\d\d(?:\.\d+)?)?|時(?:(?P<j>\d\d?)分|台)?) ?(?P<after>am|pm)?"
    r" ?(?P<zone>z|utc|gmt|jst|\+\d\d(?::?\d\d)?)?(?: jst| utc)?$",
    re.ASCII,
)
_COMPACT = re.compile(
    r"^(20\d{6})[ t_]?(\d\d)(?:(\d\d)(?:[0-5]\d)?|(?= ?[+z]))( ?(?:\+[\d:]{2,5}|z|jst))?$", re.ASCII
)
# As programs write it. Only after a T or seconds is "-05:00" an offset and not the end of a range.
_ISO = re.compile(
    r"(\d{4})[-/](\d\d?)[-/](\d\d?)(?:(T)| )([01]?\d|2[0-3]):([0-5]\d)"
    r"(?:(:[0-5]\d)(?:\.\d+)?)?(Z|\+\d\d:\d\d|(?(4)|(?(7)|(?!))) ?-\d\d:?\d\d)?",
    re.ASCII,
)
_ZONE = re.compile(r"(z|utc|gmt|jst|\+[\d:]{2,5}|:\d\d(\.\d+)? ?-\d\d:?\d\d)\s*$", re.IGNORECASE)
_RANGE = re.compile(r" ?(?:[~〜→ー-]|から| to ) ?")
_IN_PROSE = re.compile(
    r"(?<![\d/.-])(20\d\d)(?: ?[-/.年] ?(\d\d?)(?!\d)(?: ?[-/.月] ?(\d\d?)(?!\d))?| ?(年度?))"
    r"(?:日? ?[~〜] ?(\d\d?)[/月](\d\d?))?",
    re.ASCII,
)
_PRINTED = re.compile(
    r"((出力|作成|発行|取得|印刷|更新|契約|ロード)(年月)?日時?|exported|created|printed)\D{0,6}[\d/.年月-]+"
)
_JAPAN = 9 * 60
_MINUTES = tuple(range(DAY + 1))  # One copy of each number serves every stamp.


def looks_logged(text: str) -> bool:
    """Whether it is shaped like a date and time, which is quicker to tell than which."""
    return bool(_ISO.fullmatch(text))


def quick_stamp(text: str) -> Stamp | None:
    """The spelling of long logs, read in a tenth of the time that `parse_stamp` takes."""
    if not (found := _ISO.fullmatch(text)):
        return None
    year, month, day, _mark, hour, minute, _seconds, zone = found.groups()
    stamp = _day(year, month, day)
    return stamp and _in_japan(stamp, int(hour) * 60 + int(minute), zone and zone.strip())


def from_utc(stamp: Stamp | None, text: str) -> Stamp | None:
    """Under a heading that says UTC. A cell that names a zone of its own is in Japan time already."""
    if not stamp or not stamp.year or not stamp.day or stamp.minute is None or _ZONE.search(text):
        return stamp
    return stamp if stamp.until else _in_japan(stamp, stamp.minute, "z")


@lru_cache(maxsize=64)
def _day(year: str, month: str, day: str) -> Stamp | None:
    return valid(int(year), int(month), int(day)) if int(year) and int(month) and int(day) else None


def _in_japan(day: Stamp, minute: int, zone: str | None) -> Stamp:
    if day.year and zone and (ahead := _minutes_behind_japan(zone)):
        days, minute = divmod(minute + ahead, DAY)
        day = _days_later(day, days)
    return Stamp(day.year, day.month, day.day, _MINUTES[minute])


@lru_cache(maxsize=8)
def _minutes_behind_japan(zone: str) -> int:
    if zone[0] not in "+-":
        return 0 if zone == "jst" else _JAPAN
    digits = zone[1:].replace(":", "")
    return _JAPAN - (int(digits[:2]) * 60 + int(digits[2:] or 0)) * (-1 if zone[0] == "-" else 1)


@lru_cache(maxsize=8)
def _days_later(day: Stamp, days: int) -> Stamp:
    later = day.date() + timedelta(days)
    return Stamp(later.year, later.month, later.day)


def parse_stamp(text: str) -> Stamp | None:
    text = re.sub(r"(?<=[月分]) ?\(.*[~〜-].*\)$", "", _WEEKDAY.sub(" ", _western(text)))
    text = _SUFFIX.sub("", " ".join(text.split())).strip("'~〜 ")
    if stamp := _point(
        _COMPACT.sub(lambda parts: f"{parts[1]} {parts[2]}:{parts[3] or '00'}{parts[4] or ''}", text)
    ):
        return stamp
    for mark in _RANGE.finditer(text):
        left, right = text[: mark.start()], text[mark.end() :]
        first = _point(left + "時" if len(left) <= 2 and right.endswith("時") else left)
        if first and (last := _point(right)):
            return first._replace(until=last)
    return None


def period_named(texts: list[str]) -> tuple[date, date] | None:
    """The first and last day that titles mention. The day of printing counts only for want of another."""
    return _period_in([_PRINTED.sub("", text) for text in texts]) or _period_in(texts)


def _period_in(texts: list[str]) -> tuple[date, date] | None:
    days: list[date] = []
    years: list[date] = []
    for text in texts:
        text = re.sub(r"(?<![\d-])(20\d\d)(\d\d)(\d\d)(?![\d-])", r"\1/\2/\3", _western(text))
        text = re.sub(r"^(20\d\d)(\d\d)$", r"\1/\2", text)
        text = re.sub(r"(年度?)[: ]+(20\d\d)$", r" \2\1", text)
        for year, month, day, whole, to_month, to_day in _IN_PROSE.findall(text):
            if whole:
                first = date(int(year), 4 if whole == "年度" else 1, 1)
                years += [first, first.replace(year=first.year + 1) - timedelta(1)]
            elif int(month) and (stamp := valid(int(year), int(month), int(day or 0))):
                days += [stamp.date(), stamp.date() if day else last_of_month(stamp.date())]
                if to_month and (
                    end := valid(stamp.year + (int(to_month) < stamp.month), int(to_month), int(to_day))
                ):
                    days.append(end.date())
    found = days or years
    return (min(found), max(found)) if found else None


def valid(year: int, month: int, day: int) -> Stamp | None:
    if (year and year not in YEARS) or (year and day and not month):
        return None
    try:
        date(year or 2000, month or 1, day or 1)
    except ValueError:
        return None
    return Stamp(year, month, day)


def first_of_next_month(day: date) -> date:
    return (day.replace(day=1) + timedelta(31)).replace(day=1)


def last_of_month(day: date) -> date:
    return first_of_next_month(day) - timedelta(1)


def _western(text: str) -> str:
    return _ERA.sub(
        lambda era: f"{_ERA_YEAR_ZERO[era[1]] + int(era[2].replace('元', '1'))}年", normalise(text).casefold()
    )


def _point(text: str) -> Stamp | None:
    time = _TIME.search(text)
    if not time:
        return _date(text)
    hour, minute = int(time["h"]), int(time["m"] or time["j"] or 0)
    if half := time["before"] or time["after"]:
        hour = hour % 12 + 12 * (half in ("午後", "pm"))
    if minute > 59 or hour * 60 + minute > DAY:
        return None
    minute += hour * 60
    day_text = re.sub(r"(?<=\d)t$", "", text[: time.start()]).rstrip(" _")
    if day_text in ("1900/1/1", "1900-01-01") and not minute:  # How Excel shows 24:00.
        return Stamp(minute=DAY)
    if not day_text:
        return None if time["zone"] else Stamp(minute=minute)
    stamp = _date(day_text)
    if not stamp or not stamp.day:
        return None
    return _in_japan(stamp, minute, time["zone"])


def _date(text: str) -> Stamp | None:
    for pattern in _DATES:
        if found := pattern.fullmatch(text):
            parts = {
                key: _MONTH_NAMES.index(part) + 1 if part.isalpha() else int(part)
                for key, part in found.groupdict().items()
                if part
            }
            if 0 in parts.values():
                return None
            year = parts.get("y", 0)
            return valid(year + 2000 * (0 < year < 100), parts.get("m", 0), parts.get("d", 0))
    if found := UNORDERED.fullmatch(text):
        return next(filter(None, (in_order(found, order) for order in ("ymd", "mdy", "dmy"))), None)
    return None


def in_order(found: re.Match[str], order: str) -> Stamp | None:
    parts = dict(zip(order, found.groups(), strict=True))
    year, month, day = (int(parts[key]) for key in "ymd")
    if len(parts["y"]) == 1 or not (year and month and day):
        return None
    return valid(year + 2000 * (year < 100), month, day)
