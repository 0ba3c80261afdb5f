"""The answer of the API and the command."""

from typing import Any

from billing.usage.choice import Column
from billing.usage.plausible import Contract, doubts
from billing.usage.readings import Readings


def details(readings: Readings, contract: Contract) -> dict[str, Any]:
    """How the files were read, beside `Readings.as_json`."""
    return {
        "check": doubts(readings, contract),
        "notes": plain_notes(readings),
        "read": {"columns": readings.columns, "units": readings.units},
        "columns": columns_json(readings.offered),
    }


def plain_notes(readings: Readings) -> list[str]:
    return [note for note in readings.notes if note not in readings.assumed]


def columns_json(columns: list[Column]) -> list[dict[str, str]]:
    return [column._asdict() for column in columns]
