"""Two tabs or two people may have one quote open. A save changes only what its own form changed."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from billing.desk.snapshot import digest


def _mark(value: object) -> str:
    return digest(str(value or ""))[:12]


def seen(number: str, stored: Mapping[str, Any]) -> str:
    """What a quote held when a form last agreed with it. It travels in a hidden field."""
    return " ".join([number, *(f"{name}:{_mark(value)}" for name, value in stored.items())])


def number_in(last_seen: str) -> str:
    return last_seen.partition(" ")[0]


def _marks(last_seen: str) -> dict[str, str]:
    return dict(part.partition(":")[::2] for part in last_seen.split()[1:])


def has_changed(last_seen: str, name: str, stored: object) -> bool:
    return _marks(last_seen).get(name) not in (None, _mark(stored))


@dataclass(frozen=True)
class Merge:
    # Where both changed a field, this holds the form's value, and `clashes` the stored one.
    details: dict[str, Any]
    clashes: dict[str, Any]


def merge(stored: Mapping[str, Any], last_seen: str, typed: Mapping[str, Any]) -> Merge:
    marks = _marks(last_seen)
    details, clashes = dict(typed), {}
    for name in typed.keys() & stored.keys():
        base = marks.get(name, _mark(""))
        if _mark(stored[name]) in (base, _mark(typed[name])):
            continue
        if _mark(typed[name]) == base:
            details[name] = stored[name]
        elif name == "note":
            details[name] = both_notes(stored[name], typed[name])
        elif stored[name]:
            clashes[name] = stored[name]
    return Merge(details, clashes)


def acknowledged(last_seen: str, clashes: Mapping[str, Any]) -> str:
    """Once staff have been shown the stored values, their next save overwrites them."""
    return seen(last_seen or "-", clashes)


def both_notes(theirs: str, ours: str) -> str:
    lines = theirs.splitlines()
    return "\n".join([*lines, *(line for line in ours.splitlines() if line not in lines)])
