"""Finds figures that moved so far that they may be typing errors."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.translation import gettext as _

from plans.changes.recording import Values, restored, stored_rows
from plans.models import CatalogueModel, Change, RateTable, Sourced

LIMIT_PERCENT = 20


def is_large(old: Decimal | int, new: Decimal | int) -> bool:
    return abs(Decimal(new - old)) * 100 > abs(Decimal(old)) * LIMIT_PERCENT


def percent(old: Decimal | int, new: Decimal | int) -> str:
    return f"{Decimal(new - old) * 100 / abs(Decimal(old)):+,.1f}%" if old else ""


def figure(value: Decimal | int) -> str:
    """With commas, and without the zeros that only the column's width adds."""
    if isinstance(value, int):
        return f"{value:,}"
    return f"{value:,.2f}" if value == round(value, 2) else f"{value.normalize():,f}"


@dataclass(frozen=True)
class Move:
    change: Change
    field: str
    old: Decimal | int
    # None where a price is gone.
    new: Decimal | int | None

    def __str__(self) -> str:
        model = self.change.model
        figures = {
            "row": restored(model, self.change.new),
            "field": model.field(self.field).verbose_name,
            "old": figure(self.old),
        }
        if self.new is None:
            return _("%(row)s: “%(field)s” was %(old)s, and becomes blank") % figures
        text = _("%(row)s: “%(field)s” moves from %(old)s to %(new)s") % (figures | {"new": figure(self.new)})
        return f"{text} ({percent(self.old, self.new)})" if self.old else text


class Versions:
    """Finds the stored version that a new row takes over from."""

    def __init__(self) -> None:
        self._series: dict[type[CatalogueModel], dict[tuple[Any, ...], list[Values]]] = {}

    def before(self, change: Change) -> Values | None:
        model, month = change.model, change.model.month_field_name()
        if change.old or not change.new or not month:
            return None
        columns = [model.field(name).attname for name in model.key_fields() if name != month]
        if model not in self._series:
            self._series[model] = defaultdict(list)
            for pk, row in stored_rows(model).items():
                self._series[model][tuple(row[column] for column in columns)].append(row | {"id": pk})
        # An area's first figure takes over from the one for all areas.
        for key in (change.new, change.new | {"area_id": None}):
            series = self._series[model][tuple(key[column] for column in columns)]
            earlier = [row for row in series if row[month] <= key[month] and row["id"] != change.row_id]
            if earlier:
                return max(earlier, key=lambda row: str(row[month]))
        return None


def large_moves(changes: Iterable[Change]) -> list[Move]:
    """Call once the changes are written: a new version is compared with the one before it."""
    versions, moves = Versions(), []
    for change in changes:
        model = change.model
        if not issubclass(model, Sourced) or not change.new:
            continue
        base = change.old or versions.before(change) or {}
        for field in model._meta.fields:
            if isinstance(field, models.DecimalField | models.IntegerField):
                old, new = (field.to_python(values.get(field.name)) for values in (base, change.new))
                if old is None or field.primary_key or field.name in model.key_fields():
                    continue
                if (new is None and model is RateTable) or (new is not None and is_large(old, new)):
                    moves.append(Move(change, field.name, old, new))
    return moves
