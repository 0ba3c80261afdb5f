"""Enters one run of figures: as a counter, as each period's usage, or not until the customer has chosen."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.usage.axis import Axis
from billing.usage.choice import KWH_IN, Kind, Unit, unit_name
from billing.usage.counters import Moves, only_climbs, readings_of
from billing.usage.errors import NotUsage
from billing.usage.meters import Counter, enter_counter
from billing.usage.polls import once_each
from billing.usage.stamps import DAY
from billing.usage.tally import Reading, Tally
from billing.usage.timeline import Entry, enter, has_slots
from billing.usage.units import Scale

# Bills and utilities' downloads use these words for kWh, and seldom say so.
_KWH_BY_CUSTOM = re.compile(r"使用量|使用電力量|usage|指示[数値]|指針|検針値")
_SAYS_USAGE = re.compile(r"使用|usage")
_SO_FAR_TODAY = re.compile(r"today|daily|本日|今日|当日")
# A smart meter counts in whole kWh, tenths or less. Under this many a month, tenths would be next to nothing.
_SURELY_KWH = 600
_SURELY_NOT_KWH = 20_000
_TOO_MUCH_FOR_A_SLOT = 50
_TOO_MUCH_FOR_A_DAY = 100
_DIAL = 500
_SAMPLE = 5000


@dataclass
class Series:
    heading: str  # As a key.
    entries: list[Entry]
    scale: Scale
    is_whole: bool = False
    is_called_counter: bool = False
    kind: Kind | None = None  # Where the customer or the file's format settles it.


def enter_series(series: Series, axis: Axis, tally: Tally) -> None:
    is_timed = has_slots(series.entries)
    if readings := _as_counter(series, is_timed, tally):
        counter = Counter.of(readings, is_timed=is_timed)
        del readings
        if not series.scale.is_known:
            _refuse_unknown_steps(series, counter)
        enter_counter(counter, series.heading, tally)
    else:
        is_polled = is_timed and not series.kind
        enter(once_each(series.entries, series.heading, tally) if is_polled else series.entries, axis, tally)
    state_unit(series.scale, series.heading, tally)


def state_unit(scale: Scale, heading: str, tally: Tally) -> None:
    unit = unit_name(scale.kwh)
    if scale.is_known:
        tally.units.append(unit)
        return
    tally.units.append(_("%s (assumed: the file names no unit)") % unit)
    if not _KWH_BY_CUSTOM.search(heading) or "積算" in heading:
        tally.assume(_("The file names no unit, so the figures were taken as %s.") % unit)


def _as_counter(series: Series, is_timed: bool, tally: Tally) -> list[Reading] | None:
    """The readings, if the figures are a running total."""
    if series.kind is Kind.USAGE:
        return None
    if series.kind is Kind.COUNTER:
        return readings_of(_drained(series.entries))
    # A counter that is polled often may stand still for many rows, so it is judged on more of them.
    sample = series.entries[: _SAMPLE * (10 if series.is_called_counter else 1)]
    moves = Moves.of(reading.kwh for reading in readings_of(sample))
    if series.is_called_counter:
        if not moves.wander:
            return readings_of(_drained(series.entries))
        tally.assume(_("The figures do not keep rising, so each was taken as the usage of its own period."))
        return None
    if not moves.mostly_rise:
        return None
    readings = readings_of(series.entries)
    says_usage, climbs = _SAYS_USAGE.search(series.heading), only_climbs(readings)
    middle = readings[len(readings) // 2].kwh
    if is_timed and (
        _SO_FAR_TODAY.search(series.heading)
        or (middle > _TOO_MUCH_FOR_A_SLOT and (climbs or not says_usage))
        or (climbs and not says_usage and len(readings) > 48)
    ):
        tally.assume(_("The figures keep rising, so they were taken as a meter's running total."))
        return readings
    is_daily = readings[-1].moment - readings[0].moment < len(readings) * 2 * DAY
    if not says_usage and (middle > _DIAL or (climbs and is_daily and middle > _TOO_MUCH_FOR_A_DAY)):
        raise may_not_be_usage()
    if climbs:
        tally.assume(_("Each figure was taken as the usage of its own period, though they keep rising."))
    return None


def _drained(entries: list[Entry]) -> Iterator[Entry]:
    """Frees each entry as it is handed on."""
    while entries:
        yield entries.pop()


def may_not_be_usage() -> NotUsage:
    return NotUsage(
        _(
            "The figures may be yen or meter readings rather than usage. "
            "If they are electricity, choose their unit and what they are."
        )
    )


def _refuse_unknown_steps(series: Series, counter: Counter) -> None:
    if counter.is_monthly or (_KWH_BY_CUSTOM.search(series.heading) and "積算" not in series.heading):
        return
    monthly = counter.kwh_a_month()
    if monthly > (_SURELY_KWH if series.is_whole else _SURELY_NOT_KWH):
        message = _(
            "The counter's unit is stated nowhere. A month's usage would be about %(whole)s kWh "
            "if it counts kWh, %(tenths)s kWh if it counts 0.1 kWh, and %(thousandths)s kWh if it counts Wh. "
            "Choose the unit."
        )
        units = {"whole": Unit.KWH, "tenths": Unit.TENTH, "thousandths": Unit.WH}
        raise NotUsage(message % {name: _roughly(monthly * KWH_IN[unit]) for name, unit in units.items()})


def _roughly(kwh: Decimal) -> str:
    return f"{kwh:,.0f}" if kwh >= 10 else f"{kwh:.1f}"
