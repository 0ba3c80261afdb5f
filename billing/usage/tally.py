"""Collects the readings of all files, so that each stretch of time counts once."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from operator import le
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.usage.choice import Column
from billing.usage.errors import UsageError
from billing.usage.stamps import DAY

Slot = tuple[int, int]  # From and to, in minutes of the day.
WHOLE_DAY = (0, DAY)


@lru_cache(maxsize=4096)
def _shared(slot: Slot) -> Slot:
    """Days have the same slots, so one copy of each serves them all."""
    return slot


class DayTotal(NamedTuple):
    kwh: Decimal
    minutes: int


class MonthTotal(NamedTuple):
    kwh: Decimal
    days: int | None = None  # Set where the figure covers much less or more than a month.
    period: tuple[date, date] | None = None


class Reading(NamedTuple):
    """What a counter showed, at a minute counted from the start of the calendar."""

    moment: int
    kwh: Decimal


class CounterLog(NamedTuple):
    name: str
    first: Reading
    last: Reading
    usual_rate: Decimal  # kWh a minute.


@dataclass
class Tally:
    """Months are keyed by their first day."""

    slots: defaultdict[date, dict[Slot, Decimal]] = field(default_factory=lambda: defaultdict(dict))
    bills: dict[date, MonthTotal] = field(default_factory=dict)
    calendar: dict[date, MonthTotal] = field(default_factory=dict)
    columns: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    repeats: int = 0
    counters: list[CounterLog] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    offered: list[Column] = field(default_factory=list)
    has_chosen_column: bool = False

    @classmethod
    def sum_of(cls, parts: list["Tally"]) -> "Tally":
        """One meter's tariffs. Each counts in its own hours, so a day is as whole as its best part."""
        total = cls()
        days: defaultdict[date, list[DayTotal]] = defaultdict(list)
        for part in parts:
            for day, day_total in part.day_totals().items():
                days[day].append(day_total)
            total.absorb(cls(notes=part.notes, units=part.units, assumed=part.assumed))
        for day, totals in days.items():
            slot = 0, max(each.minutes for each in totals)
            total.add(day, slot, sum((each.kwh for each in totals), Decimal(0)))
        return total

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def assume(self, text: str) -> None:
        """Records a guess that the customer should check."""
        self.assumed.append(text)

    def add(self, day: date, slot: Slot, kwh: Decimal) -> None:
        slots = self.slots[day]
        if slot not in slots:
            slots[_shared(slot)] = kwh
        elif slots[slot] == kwh:
            self.repeats += 1
        else:
            time = "" if slot == WHOLE_DAY else f" {slot[0] // 60:02}:{slot[0] % 60:02}"
            raise conflict(f"{day}{time}")

    def add_month(self, month: date, total: MonthTotal, *, calendar: bool = False) -> None:
        months = self.calendar if calendar else self.bills
        if month not in months:
            months[month] = total
        elif months[month].kwh == total.kwh:
            self.repeats += 1
        else:
            raise conflict(f"{month:%Y-%m}")

    def absorb(self, other: "Tally") -> None:
        for day, slots in other.slots.items():
            if self.slots.setdefault(day, slots) is not slots:
                for slot, kwh in slots.items():
                    self.add(day, slot, kwh)
        for month, total in other.bills.items():
            self.add_month(month, total)
        for month, total in other.calendar.items():
            self.add_month(month, total, calendar=True)
        self.columns = list(dict.fromkeys(self.columns + other.columns))
        self.notes = list(dict.fromkeys(self.notes + other.notes))
        self.repeats += other.repeats
        self.counters += other.counters
        self.units = list(dict.fromkeys(self.units + other.units))
        self.assumed = list(dict.fromkeys(self.assumed + other.assumed))
        offered = {column.value: column for column in other.offered + self.offered}
        self.offered = [
            offered[value] for value in dict.fromkeys(each.value for each in self.offered + other.offered)
        ]
        self.has_chosen_column |= other.has_chosen_column

    def day_totals(self) -> dict[date, DayTotal]:
        return {day: self._day_total(day) for day in sorted(self.slots)}

    def _day_total(self, day: date) -> DayTotal:
        """Where a day is known at two resolutions the finer counts, unless the coarser covers more."""
        slots = self.slots[day]
        starts, ends = zip(*sorted(slots), strict=True) if slots else ((), ())
        if all(map(le, ends, starts[1:])):
            return DayTotal(sum(slots.values(), Decimal(0)), sum(ends) - sum(starts))
        by_length = sorted(slots, key=lambda slot: slot[1] - slot[0])
        fine = _without_overlap(by_length, slots)
        self.repeats += 1
        coarse = _without_overlap(by_length[::-1], slots)
        rounding = 1 + coarse.kwh / 20
        excess = fine.kwh - coarse.kwh
        if (excess > rounding and fine.minutes <= coarse.minutes) or (
            -excess > rounding and fine.minutes >= coarse.minutes
        ):
            raise conflict(str(day))
        return fine if fine.minutes >= coarse.minutes else coarse


def _without_overlap(order: list[Slot], slots: dict[Slot, Decimal]) -> DayTotal:
    taken, kwh = 0, Decimal(0)
    for start, end in order:
        minutes = (1 << end) - (1 << start)
        if not taken & minutes:
            taken |= minutes
            kwh += slots[start, end]
    return DayTotal(kwh, taken.bit_count())


def conflict(when: str) -> UsageError:
    return UsageError(
        _(
            "There are two different figures for %(when)s. "
            "Use the readings of one meter only, and leave out an older download of the same period."
        )
        % {"when": when}
    )
