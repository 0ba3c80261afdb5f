"""Two people may have one quote open. A save changes only what its own form changed."""

from collections.abc import Mapping
from typing import Any

from billing.desk import quotes
from billing.desk.checklist import Mark
from billing.desk.models import Quote
from billing.desk.snapshot import digest


def _detail(name: str, value: object) -> str:
    return f"{name}:{digest(str(value or ''))[:12]}"


def seen(quote: Quote, typed: Mapping[str, Any], ticked: Mapping[int, Mark]) -> str:
    """What a form held when it last agreed with the quote. It travels in a hidden field."""
    parts = (_detail(name, typed[name]) for name in quotes.DETAILS)
    return " ".join([quote.number, *parts, *map(str, sorted(ticked))])


def details(quote: Quote, last_seen: str, typed: Mapping[str, Any]) -> dict[str, Any]:
    """The form's details, with what others have entered in the fields that it left alone."""
    parts = last_seen.split()
    stored = quotes.details_of(quote) if quote.number in parts else {}
    theirs = {name: value for name, value in stored.items() if value and _detail(name, typed[name]) in parts}
    return {**typed, **theirs}


def marks(quote: Quote, last_seen: str, ticked: Mapping[int, Mark]) -> dict[int, Mark]:
    """The form's ticks, with those that others have added."""
    parts = last_seen.split()
    stored = quotes.marks_of(quote) if quote.number in parts else {}
    return {**ticked, **{item: mark for item, mark in stored.items() if str(item) not in parts}}
