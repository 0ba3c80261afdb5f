"""Which of a figure's dated versions is in force."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.utils import timezone

from plans.models import CatalogueModel

Row = TypeVar("Row", bound=CatalogueModel)


def this_month() -> str:
    return f"{timezone.localdate():%Y-%m}"


def month_of(row: CatalogueModel) -> str:
    """Blank, which sorts first, for a row that has always held."""
    return str(getattr(row, row.month_field_name() or "", ""))


def series_of(row: CatalogueModel) -> dict[str, Any]:
    """What the versions of one figure share, as a filter."""
    month = row.month_field_name()
    return {column: value for column, value in row.key().items() if column != month}


def in_force(rows: Iterable[Row], month: str) -> list[Row]:
    begun = sorted((row for row in rows if month_of(row) <= month), key=month_of)
    return list({tuple(series_of(row).values()): row for row in begun}.values())


def in_force_or_coming(rows: Iterable[Row], month: str) -> list[Row]:
    rows = list(rows)
    current = set(in_force(rows, month))
    return [row for row in rows if row in current or month_of(row) > month]
