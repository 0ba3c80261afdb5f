"""Cooling-off after a phone sale (特定商取引法 24条). It protects households only."""

from datetime import date, timedelta

from django.utils import timezone

from billing.engine.codes import Customer
from billing.wording.facts.cooling_off import DAYS

# A day further from today than this is likely to have a mistyped year.
_USUAL_DISTANCE = timedelta(300)


def applies(customer: str) -> bool:
    return customer == Customer.HOUSEHOLD


def last_day(customer: str, received: date | None) -> date | None:
    return received + timedelta(DAYS - 1) if received and applies(customer) else None


def dates(customer: str, received: date | None) -> dict[str, object]:
    """What a page says about it. Until the day is known, today serves as an example."""
    day = received or timezone.localdate()
    return {
        "applies": applies(customer),
        "is_known": bool(received),
        "received": day,
        "is_far": abs(day - timezone.localdate()) > _USUAL_DISTANCE,
        "ends": last_day(customer, day),
    }
