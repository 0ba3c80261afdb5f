"""The contracts of one call. The form shows one of them, and carries the others in hidden fields."""

from collections.abc import Sequence
from urllib.parse import urlencode

from django.http import QueryDict

from billing.desk.forms import METER_FIELDS, MOST_CONTRACTS, CallForm, meter_name

# One customer at one address, on one timetable: that is what lets the totals be added up.
SHARED = ("area", "postal_code", "customer", "start", "months", "payment", "paper", "scenario", "reading_day")
_METERS = [meter_name(name, position) for position in range(MOST_CONTRACTS) for name in METER_FIELDS]
# What outlasts opening a caller's code.
OF_THE_CALL = (*CallForm.base_fields, *_METERS, "call", "follows", "reading", "seen", "leave")
_OF_THE_SCREEN = ("parked", "at", "shown", "code", "do", "was", "last_prefix", "csrfmiddlewaretoken")
_NOT_ITS_OWN = frozenset((*SHARED, *OF_THE_CALL, *_OF_THE_SCREEN))


def own_part(boxes: QueryDict) -> str:
    own = [(name, values) for name, values in boxes.lists() if name not in _NOT_ITS_OWN]
    return urlencode(own, doseq=True)


def parked(data: QueryDict) -> list[str]:
    return data.getlist("parked")[: MOST_CONTRACTS - 1]


def position(data: QueryDict) -> int:
    """Of the contract on screen."""
    return next((at for at in range(len(parked(data)) + 1) if str(at) == data.get("at")), 0)


def with_own_part(data: QueryDict, own: str) -> QueryDict:
    boxes = QueryDict(own, mutable=True)
    for name in _NOT_ITS_OWN:
        boxes.pop(name, None)
        if name in data and name != "was":
            boxes.setlist(name, data.getlist(name))
    return boxes


def showing(data: QueryDict, parts: Sequence[str], at: int) -> QueryDict:
    """The form of a call of these contracts, with one of them on screen."""
    boxes = with_own_part(data, parts[at])
    boxes.setlist("parked", [*parts[:at], *parts[at + 1 :]])
    boxes["at"] = str(at)
    return boxes


def without(data: QueryDict, parts: Sequence[str], at: int) -> QueryDict:
    """The later contracts move up, each with its own numbers."""
    boxes = showing(data, [*parts[:at], *parts[at + 1 :]], max(at - 1, 0))
    for later in range(at, len(parts)):
        for name in METER_FIELDS:
            boxes[meter_name(name, later)] = data.get(meter_name(name, later + 1), "")
    return boxes
