"""Reads the usage files that utilities let their customers download. Nothing is stored or logged."""

from billing.usage.errors import UsageError
from billing.usage.files import read_usage
from billing.usage.readings import BillUsage, Readings, UsageJson

__all__ = ["BillUsage", "Readings", "UsageError", "UsageJson", "read_usage"]
