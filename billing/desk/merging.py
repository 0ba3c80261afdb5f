"""Two people may have one quote open. A save changes only what its own form changed."""

from collections.abc import Mapping
from typing import Any

from billing.desk import quotes
from billing.desk.checklist import Mark
from billing.desk.models import Quote
from billing.desk.snapshot import digest


def _detail(name: str, value: object) -> str:
    return f"{name}:{digest(str(value or ''))[:12]}"


def seen(quote: Quote, details: Mapping[str, Any], marks: Mapping[int, Mark]) -> str:
    """What a form held when it last agreed with the quote. It travels in a hidden field."""
    parts = (_detail(name, details[name]) for name in quotes.DETAILS)
    return " ".join([quote.number, *parts, *map(str, sorted(marks))])


def merged(
    quote: Quote, last_seen: str, details: Mapping[str, Any], marks: Mapping[int, Mark]
) -> tuple[dict[str, Any], dict[int, Mark]]:
    """The form's details and ticks, with what others have added since `last_seen`."""
    parts = last_seen.split()
    if quote.number not in parts:
        return dict(details), dict(marks)
    theirs = {
        name: stored
        for name, stored in quotes.details_of(quote).items()
        if stored and _detail(name, details[name]) in parts
    }
    their_ticks = {item: mark for item, mark in quotes.marks_of(quote).items() if str(item) not in parts}
    return {**details, **theirs}, {**marks, **their_ticks}
