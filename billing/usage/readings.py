"""What was read: totals by month, and the bills that they make for a given reading day."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal, NamedTuple, TypedDict

from django.utils.translation import gettext as _

from billing.usage.choice import Column
from billing.usage.errors import NoFigures, UsageError, offering
from billing.usage.stamps import DAY, first_of_next_month, last_of_month
from billing.usage.tally import DayTotal, MonthTotal, Tally
from plans.formatting import listed, month_name

MAX_MONTHLY_KWH = 100_000
_FEWEST_DAYS = 7


class UsageJson(TypedDict):
    months: dict[str, int | float]
    partial: list[str]
    month_basis: str


@dataclass(frozen=True)
class BillUsage:
    month: str
    kwh: int
    scaled: bool


class _Share(NamedTuple):
    """The kWh read in part or all of a period; both lengths are in minutes."""

    kwh: Decimal
    read: int
    length: int

    @property
    def whole(self) -> bool:
        return self.read == self.length

    @property
    def scaled_kwh(self) -> int:
        return int((self.kwh * self.length / self.read).to_integral_value(ROUND_HALF_UP))


@dataclass(frozen=True)
class Readings:
    """`first_day` and `last_day` are the ends of the first and last month where a file names only months."""

    months: dict[str, Decimal]
    partial: list[str]
    month_basis: Literal["calendar", "bill"]
    columns: list[str]
    first_day: date
    last_day: date
    notes: list[str]
    units: list[str]
    assumed: list[str]  # The notes that state a guess.
    offered: list[Column]
    highest_month: int | None  # In kWh, with a part of a month scaled up. None for under a day of readings.
    _days: dict[date, DayTotal] = field(repr=False)
    _billed: dict[date, _Share] = field(repr=False)

    def as_json(self) -> UsageJson:
        months = {month: int(kwh) if kwh == int(kwh) else float(kwh) for month, kwh in self.months.items()}
        return {"months": months, "partial": self.partial, "month_basis": self.month_basis}

    def bills(self, reading_day: int) -> list[BillUsage]:
        """The bills of the latest twelve months, oldest first. An incomplete period is scaled by its days."""
        return [
            BillUsage(_name(month), share.scaled_kwh, not share.whole)
            for month, share in self._latest_year(reading_day).items()
            if share.read >= _FEWEST_DAYS * DAY
        ]

    def too_short(self, reading_day: int) -> list[str]:
        """The bill months that `bills` leaves out for having less than a week of readings."""
        shares = self._latest_year(reading_day)
        return [_name(month) for month, share in shares.items() if share.read < _FEWEST_DAYS * DAY]

    def _latest_year(self, reading_day: int) -> dict[date, _Share]:
        shares = {first_of_next_month(start): share for start, share in _cut(self._days, reading_day).items()}
        shares = _best(shares, self._billed)
        last = max(
            (month for month, share in shares.items() if share.read >= _FEWEST_DAYS * DAY), default=None
        )
        return {
            month: share
            for month, share in shares.items()
            if not last or month > last.replace(year=last.year - 1)
        }


def summarise(tally: Tally, today: date) -> Readings:
    # Some downloads fill the days to come with zeros.
    days = {day: total for day, total in tally.day_totals().items() if total.kwh or day <= today}
    bills = {month: total for month, total in tally.bills.items() if total.kwh or month <= today}
    _cut_at_today(tally.calendar, today)
    calendar = _best(_cut(days, 1), _shares(tally.calendar))
    notes = list(tally.notes)
    if all(month in calendar and abs(calendar[month].kwh - total.kwh) < 1 for month, total in bills.items()):
        bills = {}  # They only repeat the sums of the days.
    if bills and calendar:
        notes.append(
            _("Monthly bills are shown. The other readings are used only for bills that those do not cover.")
        )
    shown = _shares(bills) or calendar
    if not shown:
        raise NoFigures()
    with offering(tally.offered):
        _refuse_excess(shown)
        _refuse_excess(calendar)
    ends = list(_ends(bills) if bills else [*days, *_ends(tally.calendar)])
    if empty := [month_name(_name(month)) for month, share in shown.items() if not share.kwh]:
        message = _("The usage is 0 kWh in %s. If that only means no reading yet, clear those months.")
        notes.append(message % listed(empty))
    if tally.repeats:
        notes.append(_("Readings that appear more than once were counted once."))
    if max(shown) > first_of_next_month(today):
        notes.append(_("Some dates are in the future. Check that the year is right."))
    if min(shown) <= max(shown).replace(year=max(shown).year - 1):
        notes.append(_("There is more than a year of readings. The latest twelve months count."))
    by_bill = {first_of_next_month(month): share for month, share in _shares(tally.calendar).items()}
    return Readings(
        months={_name(month): Decimal(f"{share.kwh.normalize():f}") for month, share in shown.items()},
        partial=[_name(month) for month, share in shown.items() if not share.whole],
        month_basis="bill" if bills else "calendar",
        columns=tally.columns,
        first_day=min(ends),
        last_day=max(ends),
        notes=notes + tally.assumed,
        units=tally.units,
        assumed=tally.assumed,
        offered=tally.offered,
        highest_month=max((share.scaled_kwh for share in shown.values() if share.read >= DAY), default=None),
        _days=days,
        _billed=_best(by_bill, _shares(bills)),
    )


def _cut_at_today(months: dict[date, MonthTotal], today: date) -> None:
    """A monitor's total for this month is only the total so far, and its months to come hold zeros."""
    for month, total in list(months.items()):
        if month > today and not total.kwh:
            del months[month]
        elif month == today.replace(day=1) and not total.days:
            months[month] = MonthTotal(total.kwh, max(today.day - 1, 1), (month, today))


def _name(month: date) -> str:
    return f"{month:%Y-%m}"


def _cut(days: dict[date, DayTotal], first_day: int) -> dict[date, _Share]:
    """Periods that begin on `first_day`, keyed by the month in which each begins."""
    shares: dict[date, _Share] = {}
    for day, total in days.items():
        month = (day - timedelta(first_day - 1)).replace(day=1)
        kwh, read, length = shares.get(month) or (Decimal(0), 0, last_of_month(month).day * DAY)
        shares[month] = _Share(kwh + total.kwh, read + total.minutes, length)
    return shares


def _shares(totals: dict[date, MonthTotal]) -> dict[date, _Share]:
    shares = {}
    for month, total in sorted(totals.items()):
        days = last_of_month(total.period[0] if total.period else month - timedelta(1)).day
        shares[month] = _Share(total.kwh, (total.days or days) * DAY, days * DAY)
    return shares


def _best(summed: dict[date, _Share], stated: dict[date, _Share]) -> dict[date, _Share]:
    """A stated total counts, unless it is partial and the other is whole."""
    kept = {
        month: share
        for month, share in summed.items()
        if month not in stated or (share.whole and not stated[month].whole)
    }
    return dict(sorted((stated | kept).items()))


def _ends(totals: dict[date, MonthTotal]) -> Iterable[date]:
    for month, total in totals.items():
        yield from total.period or (month, last_of_month(month))


def _refuse_excess(shares: dict[date, _Share]) -> None:
    for month, share in shares.items():
        if (share.scaled_kwh if share.read >= DAY else share.kwh) > MAX_MONTHLY_KWH:
            raise UsageError(
                _(
                    "The figures for %(month)s come to more than %(limit)s kWh a month. "
                    "If they are in Wh, or are meter readings, choose that."
                )
                % {"month": _name(month), "limit": f"{MAX_MONTHLY_KWH:,}"}
            )
