"""Figures as a person says them. The exact ones are on the summary."""

import re
from decimal import Decimal

from billing.engine.money import round_to_whole

_MAN = 10_000
# Each amount from which a coarser step is said.
_STEPS = ((100_000, _MAN), (1_000, 100), (100, 10), (0, 1))
_TIME = re.compile(r"(\d{1,2})[:：](\d\d)")


def roughly(amount: Decimal | int, *, down: bool = False) -> str:
    """約1,000円, 約59万円. A saving is rounded `down`, so that it is never said to be more than it is."""
    size = abs(Decimal(amount))
    step = next(step for least, step in _STEPS if size >= least)
    rounded = (int(size / step) if down else round_to_whole(size / step)) * step
    said = f"{rounded // _MAN:,}万円" if rounded and not rounded % _MAN else f"{rounded:,}円"
    return said if rounded == size else f"約{said}"


def in_sen(amount: Decimal) -> str:
    """A small figure that must stay exact: 8円50銭."""
    whole, sen = divmod(round_to_whole(amount * 100), 100)
    return (f"{whole:,}円" if whole or not sen else "") + (f"{sen}銭" if sen else "")


def hours(written: str) -> str:
    """10:00〜18:30 is 10時から18時30分."""
    said = _TIME.sub(lambda time: f"{int(time[1])}時" + f"{int(time[2])}分" * bool(int(time[2])), written)
    return re.sub(r"(?<=[時分])\s*[〜～~-]\s*", "から", said)
