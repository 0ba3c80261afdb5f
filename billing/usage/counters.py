"""A counter's readings in order of time: whether they are a counter's at all, and which are failed reads."""

from collections.abc import Iterable
from decimal import Decimal
from itertools import islice, pairwise, takewhile
from typing import NamedTuple

from billing.usage.tally import Reading
from billing.usage.timeline import Entry, moment_of

_LONGEST_GLITCH = 48
_ENOUGH_TO_JUDGE = 10
_MOST_OF_IT = Decimal("0.9")


class Moves(NamedTuple):
    """How often the figures go up and down, zeros aside."""

    figures: int
    rises: int
    falls: int

    @classmethod
    def of(cls, figures: Iterable[Decimal]) -> "Moves":
        count = rises = falls = 0
        for earlier, later in pairwise(filter(None, figures)):
            count += 1
            rises += later > earlier
            falls += later < earlier
        return cls(count + 1, rises, falls)

    @property
    def wander(self) -> bool:
        """積算電力量 is a counter in some files, and in others usage, which goes up and down."""
        return (self.falls > 1 and self.falls * 5 >= self.rises) or (
            self.figures > 2 and self.rises == self.falls == 0
        )

    @property
    def mostly_rise(self) -> bool:
        return self.figures >= _ENOUGH_TO_JUDGE and self.falls * 5 < self.rises


def readings_of(entries: Iterable[Entry]) -> list[Reading]:
    return sorted(Reading(moment_of(entry.stamp), entry.kwh) for entry in entries if entry.kwh is not None)


def only_climbs(readings: list[Reading]) -> bool:
    """Whether nothing but a few failed reads keeps the figures from rising throughout."""
    kept = without_failed_reads(readings)
    moves = Moves.of(reading.kwh for reading in kept)
    return not moves.falls and moves.rises >= _ENOUGH_TO_JUDGE - 1 and len(kept) * 10 >= len(readings) * 9


def without_failed_reads(readings: list[Reading]) -> list[Reading]:
    """Leaves out zeros, and dips and spikes after which the counter carries on where it was."""
    readings = _without_zeros(readings)
    if len(readings) < _ENOUGH_TO_JUDGE:
        return readings
    kept: list[Reading] = []
    at = 0
    while at < len(readings):
        now = readings[at]
        if kept and now.kwh < (level := kept[-1].kwh):
            dip = _glitch([later.kwh - level for later in readings[at : at + _LONGEST_GLITCH + 1]])
            spike = _glitch(
                [now.kwh - earlier.kwh for earlier in islice(reversed(kept), _LONGEST_GLITCH + 1)]
            )
            if spike and (not dip or spike < dip):
                del kept[-spike:]
            elif dip or level - now.kwh < min(
                Decimal(1), level / 100
            ):  # The latter is a flicker of the last digit.
                at += dip or 1
                continue
        kept.append(now)
        at += 1
    return kept


def _glitch(shortfalls: list[Decimal]) -> int:
    """How many figures are out of line before one leap makes up for them; 0 if none does.

    A counter that starts again each day also comes back to its old level, but step by step.
    """
    for length, (before, after) in enumerate(pairwise(shortfalls), 1):
        if after >= 0:
            return length if after - before >= -shortfalls[0] * _MOST_OF_IT else 0
    return 0


def _without_zeros(readings: list[Reading]) -> list[Reading]:
    """Only a new counter is truly at 0, and its next reading is then an ordinary step away."""
    rest = [reading for reading in readings if reading.kwh]
    opening = list(takewhile(lambda reading: not reading.kwh, readings))
    steps = (later.kwh - earlier.kwh for earlier, later in pairwise(rest[:200]))
    is_new = len(rest) < 2 or rest[0].kwh <= 3 * max(steps)
    return opening + rest if opening and is_new else rest or readings
