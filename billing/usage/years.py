"""Supplies the year, month or day that rows leave to the title or to the reader."""

from collections.abc import Iterable
from datetime import date, timedelta
from itertools import compress, repeat

from django.utils.translation import gettext as _

from billing.usage.errors import NoDates, NotUsage
from billing.usage.stamps import Stamp, first_of_next_month, valid

Stamps = list[Stamp | None]
Period = tuple[date, date]


def complete(
    stamps: Stamps, filled: Iterable[bool], titled: Period | None, today: date, notes: list[str]
) -> Stamps:
    """Every stamp with its year and month, or None.

    `filled` tells which rows have figures, and `titled` is the period that the titles name.
    """
    known = [stamp for stamp in stamps if stamp]
    if not known:
        raise NoDates
    if all(stamp.year and stamp.month for stamp in known):
        return _undo_excel_year(stamps, titled)
    if not any(stamp.month for stamp in known):
        return _from_title(stamps, titled)
    stamps = _carry_down(stamps)
    if any(stamp and stamp.year for stamp in stamps):
        return _shifted(_unwrapped(stamps), 0)
    stamps = _anchored(stamps, filled, titled, today)
    if not titled:
        notes.append(_("The dates have no year, so they were taken as the most recent ones."))
    return stamps


def _carry_down(stamps: Stamps) -> Stamps:
    """Gives "2日" or "0:30" the date of the row above."""
    carried: Stamps = []
    above = None
    for stamp in stamps:
        if stamp and stamp.month:
            above = stamp
        elif stamp and above and above.day and not stamp.year:
            stamp = stamp._replace(year=above.year, month=above.month, day=stamp.day or above.day)
        else:
            stamp = None
        carried.append(stamp)
    return carried


def _unwrapped(stamps: Stamps) -> Stamps:
    """Puts each row in the year that is nearest to the row before, counting from the first stated year."""
    result: Stamps = []
    year, month, offset = 0, 0, None
    for stamp in stamps:
        if stamp:
            year += 0 if not month else (month - stamp.month > 6) - (stamp.month - month > 6)
            month = stamp.month
            if stamp.year and offset is None:
                offset = stamp.year - year
                result = [earlier and earlier._replace(year=earlier.year + offset) for earlier in result]
            year = stamp.year or year
            stamp = stamp._replace(year=year)
        result.append(stamp)
    return result


def _shifted(stamps: Stamps, years: int) -> Stamps:
    return [
        stamp._replace(year=stamp.year + years)
        if stamp and valid(stamp.year + years or -1, stamp.month, stamp.day)
        else None
        for stamp in stamps
    ]


def _anchored(stamps: Stamps, filled: Iterable[bool], titled: Period | None, today: date) -> Stamps:
    """Takes the years that put most rows in the titled period, or else the latest that are past."""
    stamps = _unwrapped(stamps)
    days = {stamp[:3] for stamp in stamps if stamp}
    first, last = titled or (today, today)
    # A form may list days still to come, without figures.
    newest = max((stamp[:3] for stamp in compress(stamps, filled) if stamp), default=max(days))

    def fit(shift: int) -> tuple[bool, int, bool, int]:
        found = [valid(year + shift, month, day) for year, month, day in days]
        dates = [stamp.date() for stamp in found if stamp]
        inside = sum(first <= day <= last for day in dates) if first < last else 0
        past = (newest[0] + shift, *newest[1:]) <= (last.year, last.month, last.day)
        return len(dates) == len(days), inside, past, shift

    return _shifted(stamps, max(range(last.year - newest[0] - 4, last.year - newest[0] + 2), key=fit))


def _undo_excel_year(stamps: Stamps, titled: Period | None) -> Stamps:
    """Excel gives "12/16" the year in which the file was opened; the title still has the true period."""
    if not titled or len({stamp.year for stamp in stamps if stamp}) > 1 or _within(stamps, titled):
        return stamps
    first, last = titled
    mended = _anchored([stamp and stamp._replace(year=0) for stamp in stamps], repeat(True), titled, last)
    days = [stamp.date() for stamp in mended if stamp]
    return mended if days and (min(days), max(days)) == (first, last) else stamps


def _within(stamps: Stamps, period: Period) -> bool:
    return all(period[0] <= stamp.date() <= period[1] for stamp in stamps if stamp)


def _from_title(stamps: Stamps, titled: Period | None) -> Stamps:
    days = {stamp.day for stamp in stamps if stamp}
    if titled:
        first, last = titled
        span = (last - first).days
        if days == {0} and not span:
            return [stamp and Stamp(first.year, first.month, first.day, *stamp[3:]) for stamp in stamps]
        if 0 not in days and span > 0 and last < first_of_next_month(first) + timedelta(first.day - 1):
            dates = {(day := first + timedelta(n)).day: day for n in range(span + 1)}
            return [
                stamp._replace(year=dates[stamp.day].year, month=dates[stamp.day].month)
                if stamp and stamp.day in dates
                else None
                for stamp in stamps
            ]
    raise NotUsage(
        _("The rows have days or times, but no month could be found. Write full dates, as in 2026/09/01.")
    )
