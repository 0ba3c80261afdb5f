"""Cooling-off after a phone sale (特定商取引法 24条). It protects households only."""

from datetime import date, timedelta

# The day on which the statutory document is received is the first.
DAYS = 8


def applies(customer: str) -> bool:
    return customer == "household"


def last_day(customer: str, received: date | None) -> date | None:
    return received + timedelta(DAYS - 1) if received and applies(customer) else None
