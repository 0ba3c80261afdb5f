"""A logger that asks every few minutes writes the same half hour's figure on each row. It counts once."""

import re
from collections import Counter
from datetime import date
from decimal import Decimal
from itertools import pairwise
from statistics import median_low

from django.utils.translation import gettext as _

from billing.usage.stamps import DAY, Stamp
from billing.usage.tally import Tally
from billing.usage.timeline import Entry, moment_of

_PERIODS = {
    30: re.compile(r"(?<!\d)30 ?(分|min|m\b)|half ?hour"),
    60: re.compile(r"(?<!\d)(60 ?(分|min)|1 ?時間)|hourly"),
}
_SLOWEST_POLL = 10
_FEWEST_CHANGES = 8
_SAMPLE = 3000
_OPENING = 24


def once_each(entries: list[Entry], heading: str, tally: Tally) -> list[Entry]:
    sample = sorted(
        (moment_of(entry.stamp), entry.kwh) for entry in entries[:_SAMPLE] if entry.kwh is not None
    )
    poll = median_low(
        [later - earlier for (earlier, _a), (later, _b) in pairwise(sample) if later > earlier] or [DAY]
    )
    changes = [moment for (_before, earlier), (moment, later) in pairwise(sample) if later != earlier]
    for period, name in reversed(_PERIODS.items()):
        is_named = bool(name.search(heading))
        if poll >= period or not (is_named or (poll <= _SLOWEST_POLL and len(changes) >= _FEWEST_CHANGES)):
            continue
        phase = _phase(changes, period, poll)
        if phase is not None:
            message = _("The same figure repeats on each row for %s minutes. It was counted once.") % period
            (tally.note if is_named else tally.assume)(message)
            return _last_of_each(entries, period, phase)
    if _comes_in_pairs(sample, changes):  # Or half hours that a utility split in two, which do add up.
        tally.assume(
            _(
                "Each figure appears twice, 15 minutes apart, and both were added. "
                "If it is the half hour's usage, the true usage is half of this."
            )
        )
    return entries


def _comes_in_pairs(sample: list[tuple[int, Decimal]], changes: list[int]) -> bool:
    is_quarterly = all(later - earlier == 15 for (earlier, _a), (later, _b) in pairwise(sample[:_OPENING]))
    return is_quarterly and len(changes) >= _OPENING and len({moment % 30 for moment in changes}) == 1


def _phase(changes: list[int], period: int, poll: int) -> int | None:
    """The minute of the period at which a new figure shows, if nearly all show within one poll of it."""
    minutes = Counter(moment % period for moment in changes)
    reach = min(poll + 1, period // 2)
    after = {
        start: sum(minutes[(start + n) % period] for n in range(reach)) for start in sorted(minutes) or [0]
    }
    phase = max(after, key=after.__getitem__)
    return phase if after[phase] * 10 >= len(changes) * 9 else None


def _last_of_each(entries: list[Entry], period: int, phase: int) -> list[Entry]:
    latest: dict[int, Entry] = {}
    for entry in sorted(entries, key=lambda entry: moment_of(entry.stamp)):
        if entry.kwh is not None:
            latest[(moment_of(entry.stamp) - phase) // period * period] = entry
    return [
        Entry(Stamp(*date.fromordinal(moment // DAY).timetuple()[:3], moment % DAY), entry.kwh)
        for moment, entry in latest.items()
    ]
