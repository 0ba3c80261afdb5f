"""Decides what stretch of time each figure covers, and enters it in the tally."""

from array import array
from bisect import bisect_left
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from operator import attrgetter
from statistics import median
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.usage.axis import Axis
from billing.usage.errors import NotUsage
from billing.usage.grids import slot_of
from billing.usage.spacing import finest_step, slot_lengths
from billing.usage.stamps import DAY, Stamp, first_of_next_month, last_of_month, valid
from billing.usage.tally import WHOLE_DAY, MonthTotal, Tally

# Reading days move around weekends and holidays, so an ordinary bill varies in length.
ORDINARY_BILL = range(25, 39)
_LONGEST_BILL = 50
_OPENING = 100


class Entry(NamedTuple):
    stamp: Stamp
    kwh: Decimal | None
    period: Stamp | None = None
    days: int | None = None


def enter(entries: list[Entry], axis: Axis, tally: Tally) -> None:
    """Rows of a coarser kind than most are totals, and rows of a finer kind are remarks."""
    months = [entry for entry in entries if not entry.stamp.day and not entry.stamp.until]
    periods = [entry for entry in entries if entry.stamp.until and entry.stamp.is_period]
    days = [entry for entry in entries if entry.stamp.day and not entry.stamp.is_period]
    most = max(days, months, periods, key=len)
    if any(entry.kwh for kind in (days, months, periods) if kind is not most for entry in kind):
        tally.notes.append(_("Rows that cover a different length of time from the rest were not added."))
    if most is periods:
        _enter_periods(periods, tally)
    elif most is months and axis.names_starts:
        _enter_calendar_months(months, tally)
    elif most is months:
        _enter_bills(months, tally)
    elif has_slots(days):
        _enter_slots(days, axis, tally)
    elif _is_monthly(days, axis):
        # Nobody reads a meter at midnight on the first: that is how a program names a calendar month.
        at_midnight = not axis.names_months and all(entry.stamp.minute == 0 for entry in days)
        is_calendar = (axis.names_starts or at_midnight) and all(entry.stamp.day == 1 for entry in days)
        (_enter_calendar_months if is_calendar else _enter_bills)(days, tally)
    else:
        for stamp, kwh, *_rest in days:
            if kwh is not None:
                tally.add(stamp.date(), WHOLE_DAY, kwh)


def has_slots(entries: list[Entry]) -> bool:
    """Whether some day has several times. One time a day only says when the day was recorded."""
    if len(entries) > _OPENING and not any(map(attrgetter("stamp.until"), entries)):
        opening = {entry.stamp for entry in entries[:_OPENING] if entry.stamp.minute is not None}
        if len(opening) > max(2, len({stamp[:3] for stamp in opening})):
            return True
    timed = {entry.stamp for entry in entries if entry.stamp.minute is not None}
    dates = {stamp[:3] for stamp in timed}
    if any(stamp.until and stamp.until.minute != stamp.minute and stamp.until.minute for stamp in timed):
        return not all(
            stamp.minute == 0 and stamp.until and (stamp.until.minute or 0) >= DAY - 1 for stamp in timed
        )
    if len(timed) <= 2 and any(stamp.minute for stamp in timed):
        moments = sorted(moment_of(stamp) for stamp in timed)
        return moments[-1] - moments[0] < DAY / 2
    return len(timed) > len(dates)


def _is_monthly(entries: list[Entry], axis: Axis) -> bool:
    gaps = [(b - a).days for a, b in pairwise(sorted({entry.stamp.date() for entry in entries}))]
    if not gaps:
        return axis.names_months
    if len(gaps) > 1 and set(gaps) <= {7, 14}:
        raise odd_periods()
    if len(gaps) > 1 and min(gaps) > _LONGEST_BILL:
        raise odd_periods()
    return median(gaps) >= ORDINARY_BILL[0] and (
        len(gaps) > 1 or gaps[0] in ORDINARY_BILL or axis.names_months
    )


def odd_periods() -> NotUsage:
    return NotUsage(
        _("The rows are not months, days or parts of a day. Download monthly, daily or half-hourly usage.")
    )


def _dates_of(period: Stamp, near: date | None = None) -> tuple[date, date] | None:
    """The first and last day of a range. One that ends on the day of the month it began excludes its end."""
    until = period.until
    if not until or not period.day or not until.day:
        return None
    year = period.year or (near.year - (period.month > near.month + 1) if near else 0)
    month = until.month or period.month
    start = valid(year or -1, period.month, period.day)
    end = valid(until.year or year + (month < period.month), month, until.day)
    if not start or not end or end.date() < start.date():
        return None
    return start.date(), end.date() - timedelta(start != end and start.day == end.day)


def _total(kwh: Decimal, period: tuple[date, date] | None, days: int | None) -> MonthTotal:
    days = (period[1] - period[0]).days + 1 if period else days
    return MonthTotal(kwh, None if not days or days in ORDINARY_BILL else days, period)


def _enter_bills(entries: list[Entry], tally: Tally) -> None:
    for stamp, kwh, period, days in entries:
        if kwh is not None:
            month = date(stamp.year, stamp.month, 1)
            tally.add_month(month, _total(kwh, _dates_of(period, month) if period else None, days))


def _enter_calendar_months(entries: list[Entry], tally: Tally) -> None:
    for entry in entries:
        if entry.kwh is not None:
            first = entry.stamp.date()
            tally.add_month(first, MonthTotal(entry.kwh, None, (first, last_of_month(first))), calendar=True)


def _enter_periods(entries: list[Entry], tally: Tally) -> None:
    spans = [(span, entry.kwh) for entry in entries if (span := _dates_of(entry.stamp))]
    spans = [(span, kwh) for span, kwh in spans if (span[1] - span[0]).days < _LONGEST_BILL]
    lengths = [(last - first).days + 1 for (first, last), _kwh in spans]
    if not spans or (len(spans) > 2 and 1 < max(lengths) < ORDINARY_BILL[0]):
        raise odd_periods()
    calendar = all(first.replace(day=1) == last.replace(day=1) for (first, last), _kwh in spans)
    bill_of = _bill_months({span for span, _kwh in spans})
    for (first, last), kwh in spans:
        if kwh is None:
            continue
        if max(lengths) == 1:
            tally.add(first, WHOLE_DAY, kwh)
        elif calendar:
            whole = first.day == 1 and last == last_of_month(first)
            total = MonthTotal(kwh, None if whole else (last - first).days + 1, (first, last))
            tally.add_month(first.replace(day=1), total, calendar=True)
        else:
            tally.add_month(bill_of[first, last], _total(kwh, (first, last), None))


def _bill_months(periods: set[tuple[date, date]]) -> dict[tuple[date, date], date]:
    """A bill belongs to the month of the reading that closes it, and comes after the bill before it."""
    months = {period: (period[1] + timedelta(1)).replace(day=1) for period in periods}
    for before, period in pairwise(sorted(periods)):
        if period[0] >= before[1] and months[period] <= months[before]:
            months[period] = first_of_next_month(months[before])
    return months


def moment_of(stamp: Stamp) -> int:
    return _midnight(stamp[:3]) + (stamp.minute or 0)


@lru_cache(maxsize=64)
def _midnight(day: tuple[int, int, int]) -> int:
    return Stamp(*day).date().toordinal() * DAY


def _enter_slots(entries: list[Entry], axis: Axis, tally: Tally) -> None:
    # Excel writes midnight as a bare date. Where midnight is spelled out, a bare date is the day's total.
    midnight_is_bare = axis.one_cell and not any(entry.stamp.minute in (0, DAY) for entry in entries)
    points: list[Entry] = []
    for entry in entries:
        stamp, kwh = entry.stamp, entry.kwh
        if stamp.minute is None and not midnight_is_bare:
            if kwh is not None:
                tally.add(stamp.date(), WHOLE_DAY, kwh)
        elif not stamp.until:
            points.append(entry)
        elif slot := slot_of(stamp.minute or 0, stamp.until.minute or 0):
            if kwh is not None:
                tally.add(stamp.date(), slot, kwh)
        else:
            raise odd_periods()
    if points:
        _enter_points(points, axis, tally)


def _enter_points(points: list[Entry], axis: Axis, tally: Tally) -> None:
    """Each time names one end of its slot."""
    own = array("q", (moment_of(point.stamp) for point in points))
    moments = sorted(set(own))
    if not (step := finest_step(moments)):
        raise odd_periods()
    lengths = slot_lengths(moments, step)
    ends = any(point.stamp.minute == DAY for point in points) or axis.names_ends
    if ends is None:
        first, last = moments[0] % DAY, moments[-1] % DAY
        ends = first != 0 and (last == 0 or (first == lengths[0] and last != DAY - lengths[-1]))
    if ends:
        tally.notes.append(_("Each time was read as the end of its slot, so midnight closes the day before."))
        lengths = slot_lengths(moments[::-1], step)[::-1]
    only_length = lengths[0] if len(set(lengths)) == 1 else None
    date_of = lru_cache(maxsize=1)(date.fromordinal)
    for moment, point in zip(own, points, strict=True):
        if point.kwh is not None:
            length = only_length or lengths[bisect_left(moments, moment)]
            day, minute = divmod(moment - ends, DAY)
            start = minute - minute % length
            tally.add(date_of(day), (start, start + length), point.kwh)
