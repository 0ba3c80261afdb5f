"""Collects the readings of all files, so that each stretch of time counts once."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.usage.errors import UsageError
from billing.usage.stamps import DAY

Slot = tuple[int, int]  # From and to, in minutes of the day.
WHOLE_DAY = (0, DAY)


class DayTotal(NamedTuple):
    kwh: Decimal
    minutes: int


class MonthTotal(NamedTuple):
    kwh: Decimal
    days: int | None = None  # Set where the figure covers much less or more than a month.
    period: tuple[date, date] | None = None


@dataclass
class Tally:
    """Months are keyed by their first day."""

    slots: defaultdict[date, dict[Slot, Decimal]] = field(default_factory=lambda: defaultdict(dict))
    bills: dict[date, MonthTotal] = field(default_factory=dict)
    calendar: dict[date, MonthTotal] = field(default_factory=dict)
    columns: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    repeats: int = 0

    def add(self, day: date, slot: Slot, kwh: Decimal) -> None:
        slots = self.slots[day]
        if slot not in slots:
            slots[slot] = kwh
        elif slots[slot] == kwh:
            self.repeats += 1
        else:
            time = "" if slot == WHOLE_DAY else f" {slot[0] // 60:02}:{slot[0] % 60:02}"
            raise _conflict(f"{day}{time}")

    def add_month(self, month: date, total: MonthTotal, *, calendar: bool = False) -> None:
        months = self.calendar if calendar else self.bills
        if month not in months:
            months[month] = total
        elif months[month].kwh == total.kwh:
            self.repeats += 1
        else:
            raise _conflict(f"{month:%Y-%m}")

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

    def day_totals(self) -> dict[date, DayTotal]:
        return {day: self._day_total(day) for day in sorted(self.slots)}

    def _day_total(self, day: date) -> DayTotal:
        """Where a day is known at two resolutions the finer counts, unless the coarser covers more."""
        slots = self.slots[day]
        by_length = sorted(slots, key=lambda slot: slot[1] - slot[0])
        fine = _without_overlap(by_length, slots)
        if fine.minutes == sum(end - start for start, end in slots):
            return fine
        self.repeats += 1
        coarse = _without_overlap(by_length[::-1], slots)
        rounding = 1 + coarse.kwh / 20
        excess = fine.kwh - coarse.kwh
        if (excess > rounding and fine.minutes <= coarse.minutes) or (
            -excess > rounding and fine.minutes >= coarse.minutes
        ):
            raise _conflict(str(day))
        return fine if fine.minutes >= coarse.minutes else coarse


def _without_overlap(order: list[Slot], slots: dict[Slot, Decimal]) -> DayTotal:
    taken, kwh = 0, Decimal(0)
    for start, end in order:
        minutes = (1 << end) - (1 << start)
        if not taken & minutes:
            taken |= minutes
            kwh += slots[start, end]
    return DayTotal(kwh, taken.bit_count())


def _conflict(when: str) -> UsageError:
    return UsageError(
        _(
            "There are two different figures for %(when)s. "
            "Use the readings of one meter only, and leave out an older download of the same period."
        )
        % {"when": when}
    )
