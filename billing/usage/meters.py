"""Turns the readings of a meter's dial into the usage between them."""

from datetime import date
from decimal import Decimal
from itertools import pairwise

from django.utils.translation import gettext as _

from billing.usage.columns import meter_went_back
from billing.usage.errors import UsageError
from billing.usage.stamps import DAY
from billing.usage.tally import WHOLE_DAY, MonthTotal, Tally
from billing.usage.timeline import ORDINARY_BILL, Entry, has_slots, moment_of, odd_periods


def rises_like_a_meter(entries: list[Entry]) -> bool:
    rises, falls = _moves(entries)
    return falls * 5 < rises


def wanders(entries: list[Entry]) -> bool:
    """積算電力量 is a dial in some files, and in others each row's own usage, which goes up and down."""
    rises, falls = _moves(entries)
    return (falls > 1 and falls * 5 >= rises) or (len(entries) > 2 and rises == falls == 0)


def _moves(entries: list[Entry]) -> tuple[int, int]:
    known = sorted((moment_of(entry.stamp), entry.kwh) for entry in entries if entry.kwh is not None)
    steps = [later - earlier for (_a, earlier), (_b, later) in pairwise(known)]
    return sum(step > 0 for step in steps), sum(step < 0 for step in steps)


def enter_meter(entries: list[Entry], tally: Tally) -> None:
    """Each difference covers the time since the reading before; one across a gap is left as missing."""
    readings: dict[int, Entry] = {}
    for entry in entries:
        if entry.kwh is not None and readings.setdefault(moment_of(entry.stamp), entry).kwh != entry.kwh:
            raise UsageError(meter_went_back())
    timed = has_slots(entries)
    for (before, earlier), (now, later) in pairwise(sorted(readings.items(), key=lambda item: item[0])):
        kwh = (later.kwh or Decimal(0)) - (earlier.kwh or Decimal(0))
        if kwh < 0:
            raise UsageError(meter_went_back())
        day, start = divmod(before, DAY)
        days = now // DAY - day
        if timed and start + now - before <= DAY:
            tally.add(date.fromordinal(day), (start, start + now - before), kwh)
        elif not timed and days == 1:
            tally.add(date.fromordinal(day), WHOLE_DAY, kwh)
        elif not timed and days in ORDINARY_BILL:
            tally.add_month(later.stamp.date().replace(day=1), MonthTotal(kwh))
    if not (tally.slots or tally.bills):
        raise odd_periods()
    tally.notes.append(_("Usage was worked out from the differences between meter readings."))
