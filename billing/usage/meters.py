"""Turns a counter's readings into the usage between them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_DOWN, Decimal
from functools import lru_cache
from itertools import groupby, pairwise
from statistics import median_low

from django.utils.translation import gettext as _

from billing.usage.cells import WATT_HOUR
from billing.usage.counters import without_failed_reads
from billing.usage.errors import UsageError, meter_went_back
from billing.usage.stamps import DAY
from billing.usage.tally import CounterLog, MonthTotal, Reading, Tally, conflict
from billing.usage.timeline import ORDINARY_BILL, odd_periods

_HOUR = 60
_SAMPLE = 2000
_LOW_VOLTAGE_KW = 50
_LATE_EVENING = 23 * _HOUR
_LONGEST_JOIN = 2 * DAY


@dataclass
class Counter:
    """Readings in order, one a minute at most, or one a day where `is_timed` is false."""

    readings: list[Reading]
    is_timed: bool
    failed: int

    @classmethod
    def of(cls, readings: list[Reading], *, is_timed: bool) -> "Counter":
        kept = without_failed_reads(readings)
        failed = len(readings) - len(kept)
        if not is_timed:  # A reading late in the evening closes its day; any other opens it.
            kept = [Reading((at + DAY - _LATE_EVENING) // DAY * DAY, kwh) for at, kwh in kept]
        single: list[Reading] = []
        for moment, group in groupby(kept, key=lambda reading: reading.moment):
            first, *others = group
            if not is_timed and any(other.kwh != first.kwh for other in others):
                raise conflict(str(date.fromordinal(moment // DAY)))
            single.append(others[-1] if others and moment == kept[-1].moment else first)
        return cls(single, is_timed, failed)

    def __post_init__(self) -> None:
        every = len(self.readings) // _SAMPLE + 1
        pairs = list(zip(self.readings[::every], self.readings[1::every], strict=False))
        self.usual_minutes = median_low([b.moment - a.moment for a, b in pairs] or [0])
        rates = [(b.kwh - a.kwh) / (b.moment - a.moment) for a, b in pairs if b.kwh > a.kwh]
        self.usual_rate = median_low(rates or [Decimal(0)])

    @property
    def is_monthly(self) -> bool:
        return self.usual_minutes >= ORDINARY_BILL[0] * DAY

    def steps(self) -> Iterator[tuple[Reading, Reading, Decimal | None]]:
        """The usage from each reading to the next, or None where it cannot be told."""
        for earlier, later in pairwise(self.readings):
            kwh: Decimal | None = later.kwh - earlier.kwh
            minutes = max(later.moment - earlier.moment, _HOUR)
            if later.kwh < earlier.kwh:
                kwh = self._across_restart(earlier.kwh, later.kwh, minutes)
            elif (
                kwh and kwh * _HOUR > _LOW_VOLTAGE_KW * minutes and kwh > 200 * self.usual_rate * minutes > 0
            ):
                kwh = None
            yield earlier, later, kwh

    def _across_restart(self, before: Decimal, after: Decimal, minutes: int) -> Decimal | None:
        likely = self.usual_rate * minutes * (10 if minutes < DAY else 3)
        past_nines = Decimal(10) ** (before.adjusted() + 1) - before + after
        if before >= 1000 and past_nines <= likely:
            return past_nines
        if not self.is_timed:
            raise UsageError(meter_went_back())
        return after if after <= likely else None

    def kwh_a_month(self) -> Decimal:
        kwh, minutes = Decimal(0), 0
        for earlier, later, step in self.steps():
            if step is not None:
                kwh, minutes = kwh + step, minutes + later.moment - earlier.moment
        return kwh * 30 * DAY / (minutes or 1)


def enter_counter(counter: Counter, name: str, tally: Tally) -> None:
    """Each difference covers the time since the reading before, and is spread evenly over it."""
    restarts = unknown = longest = 0
    shared = lru_cache(maxsize=4096)(Decimal)  # Most steps repeat, so one copy of each saves memory.
    for earlier, later, kwh in counter.steps():
        days = later.moment // DAY - earlier.moment // DAY
        restarts += later.kwh < earlier.kwh
        if kwh is None or days > ORDINARY_BILL[-1]:
            unknown += 1
        elif not counter.is_monthly:
            longest = max(longest, later.moment - earlier.moment)
            _spread(earlier.moment, later.moment, shared(kwh), tally)
        elif days in ORDINARY_BILL:
            tally.add_month(date.fromordinal(later.moment // DAY).replace(day=1), MonthTotal(kwh))
    if not (tally.slots or tally.bills):
        raise odd_periods()
    if not counter.is_monthly:
        tally.counters.append(CounterLog(name, counter.readings[0], counter.readings[-1], counter.usual_rate))
    tally.note(_("Usage was worked out from the differences between meter readings."))
    if counter.failed:
        tally.note(_("Readings that were 0 or out of line with those around them were left out."))
    if longest > DAY:
        tally.note(_("Where readings are more than a day apart, the usage was spread evenly between them."))
    if unknown:
        tally.note(
            _("The counter leaps or has a long gap. The usage there was left out, not counted as zero.")
        )
    if restarts:
        tally.assume(_("The counter goes down. It was taken to have started again from there."))


def join_counters(tally: Tally) -> None:
    """Where one file of a counter ends and the next begins, the step between them is usage too."""
    latest: dict[str, Reading] = {}
    for log in sorted(tally.counters, key=lambda log: log.first):
        if before := latest.get(log.name):
            minutes, kwh = log.first.moment - before.moment, log.first.kwh - before.kwh
            if 0 < minutes <= _LONGEST_JOIN and 0 <= kwh <= 10 * log.usual_rate * max(minutes, _HOUR):
                _spread(before.moment, log.first.moment, kwh, tally)
        latest[log.name] = max(log.last, before or log.last)


def _spread(start: int, end: int, kwh: Decimal, tally: Tally) -> None:
    while start < end:
        day, minute = divmod(start, DAY)
        length = min(end - start, DAY - minute)
        part = kwh
        if start + length < end:
            part = (kwh * length / (end - start) / WATT_HOUR).to_integral(ROUND_DOWN) * WATT_HOUR
        tally.add(date.fromordinal(day), (minute, minute + length), part)
        start, kwh = start + length, kwh - part
