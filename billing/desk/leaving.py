"""Answers "what if I leave in …?" from a snapshot, so that a saved quote gives the same answer for ever."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from billing.desk.dates import read_day, read_month, read_stay, same_day_in, with_year
from billing.desk.snapshot import words
from billing.engine.months import Month, from_label, month_of
from billing.wording import labels
from plans.formatting import sentences
from plans.parsing import normalise


@dataclass(frozen=True)
class Exit:
    """Leaving on the meter-reading day after `stayed` bills. None means unknown."""

    stayed: int
    day: date
    notice_day: date | None
    penalty: int | None
    admin_fee: int
    clawback: int | None
    total: int | None
    # A clawback of unknown amount, in words. Format 1 has none.
    repaid: str = ""

    @property
    def clawback_text(self) -> str:
        return self.repaid or labels.yen(self.clawback)

    @property
    def total_text(self) -> str:
        if not self.repaid or self.penalty is None:
            return labels.yen(self.total)
        fee = self.penalty + self.admin_fee
        return (
            _("%(first)s and %(second)s") % {"first": labels.yen(fee), "second": self.repaid}
            if fee
            else self.repaid
        )


@dataclass(frozen=True)
class Window:
    first: Month
    # None where it never closes.
    last: Month | None
    # Its first month that is not already past; None beyond the snapshot's ten years.
    exit: Exit | None


@dataclass(frozen=True)
class Leaving:
    exit: Exit
    # Where a day other than the reading day was typed: that day, and the notice that it needs.
    typed_day: date | None
    typed_notice_day: date | None
    # The next months without a cancellation fee, and the next exit with no clawback either.
    window: Window | None
    free: Exit | None


class Step(NamedTuple):
    first: date
    last: date
    cost: str


class BadMonth(Exception):
    pass


def unreadable_month() -> BadMonth:
    return BadMonth(_("Enter a month like 2029-04, a date like 2029-04-20, or a number of months."))


def ask(snapshot: Mapping[str, Any], text: str, today: date) -> Leaving | None:
    if not normalise(text):
        return None
    start, exits = from_label(snapshot["start"]), exits_of(snapshot)
    text = with_year(text, today, max(start, month_of(today) - 1))
    day = read_day(text)
    month = month_of(day) if day else read_month(text)
    stayed = read_stay(text) if month is None else month - start
    if stayed is None:
        raise unreadable_month()
    if not 1 <= stayed <= len(exits):
        limits = {"first": labels.month(start + 1), "last": labels.month(start + len(exits))}
        is_early = month is not None and stayed < 1
        early = _("The new plan has had no bill by %s.") % labels.month(start + stayed) if is_early else ""
        raise BadMonth(sentences(early, _("Enter a month from %(first)s to %(last)s.") % limits))
    asked = exits[stayed - 1]
    typed_day = None if day == asked.day else day
    return Leaving(
        exit=asked,
        typed_day=typed_day,
        typed_notice_day=_notice_day(snapshot["retailer"], typed_day) if typed_day else None,
        window=_next_window(snapshot, exits, stayed),
        free=next((each for each in exits[stayed - 1 :] if each.total == 0), None),
    )


def exits_of(snapshot: Mapping[str, Any]) -> list[Exit]:
    def dated(row: dict[str, Any]) -> dict[str, Any]:
        return row | {name: row[name] and date.fromisoformat(row[name]) for name in ("day", "notice_day")}

    repaid = words(snapshot).get("repaid", {})
    rows = enumerate(snapshot["exits"], 1)
    return [Exit(stayed, **dated(row), repaid=repaid.get(str(stayed), "")) for stayed, row in rows]


def steps(snapshot: Mapping[str, Any]) -> list[Step]:
    """The months in which leaving costs the same, run by run."""
    runs = (list(run) for _text, run in groupby(exits_of(snapshot), lambda each: each.total_text))
    return [Step(run[0].day, run[-1].day, run[0].total_text) for run in runs]


def _next_window(snapshot: Mapping[str, Any], exits: list[Exit], stayed: int) -> Window | None:
    start = from_label(snapshot["start"])
    for first, last in snapshot["windows"]:
        if last >= stayed:
            soonest = max(first, stayed)
            closes = last - first < len(exits)
            within = exits[soonest - 1] if soonest <= len(exits) else None
            return Window(start + first, start + last if closes else None, within)
    return None


def _notice_day(retailer: Mapping[str, Any], day: date) -> date | None:
    if retailer["notice_months"] is not None:
        return same_day_in(month_of(day) - retailer["notice_months"], day)
    return None if retailer["notice_days"] is None else day - timedelta(retailer["notice_days"])
