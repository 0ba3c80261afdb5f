"""Tells how long each slot is from the times around it, since a meter's interval can change within a file."""

from collections import Counter
from itertools import groupby
from math import gcd
from operator import sub

from billing.usage.stamps import DAY

# Rows go missing one here and one there, but not every other one this many times running.
_SHORTEST_RUN = 6
_LONGEST_SLOT = 360


def finest_step(moments: list[int]) -> int | None:
    """None where it does not divide a day."""
    gaps = Counter(map(sub, moments[1:], moments))
    if not gaps:
        return 30
    step = gcd(*gaps)
    if step < 5:  # A logger's clock drifts by a minute now and then.
        step = gaps.most_common(1)[0][0]
    if len(moments) < 6:
        step = gcd(step, 60)
    return None if DAY % step else step


def slot_lengths(moments: list[int], step: int) -> list[int]:
    """The minutes from each moment towards the next. A run of equal gaps sets the pace until the next run."""
    lengths: list[int] = []
    runs = [(gap, len(list(run))) for gap, run in groupby(map(abs, map(sub, moments[1:], moments)))]
    paces = {}
    at = 0
    for gap, count in runs:
        is_slot = DAY % gap == 0 and (gap <= _LONGEST_SLOT or gap == DAY) and moments[at] % gap == 0
        if count >= _SHORTEST_RUN and (is_slot or gap == step):
            paces[at] = gap
        at += count
    pace = next(iter(paces.values()), step)
    for gap, count in runs:
        pace = paces.get(len(lengths), pace)
        # After a shorter gap the slots must not overlap, unless that gap is only a clock's drift.
        lengths += [gcd(gap, pace) if gap < pace and gap % step == 0 else pace] * count
    return [*lengths, min(pace, lengths[-1]) if lengths else pace]
