"""Reads the usage files that utilities let their customers download. Nothing is stored or logged."""

from billing.usage.choice import Choice, Kind, Unit
from billing.usage.errors import UsageError
from billing.usage.files import read_usage
from billing.usage.plausible import Contract, doubts
from billing.usage.readings import BillUsage, Readings, UsageJson

__all__ = [
    "BillUsage",
    "Choice",
    "Contract",
    "Kind",
    "Readings",
    "Unit",
    "UsageError",
    "UsageJson",
    "doubts",
    "read_usage",
]
