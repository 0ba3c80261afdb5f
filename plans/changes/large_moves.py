"""Finds figures that moved so far that they may be typing errors."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.translation import gettext as _

from billing.engine.codes import Status
from plans.changes.alerts import Limits, Number, is_odd
from plans.changes.recording import Values, stored_rows
from plans.changes.regulated import Regulated
from plans.models import CatalogueModel, Change, FuelPrice, JepxPrice, RateTable, Subsidy

# By field, what looks wrong with it.
Found = Iterator[tuple[str, str]]

_RECORDS_COMPARED = 12
_WEIGHTS = ("crude_weight", "lng_weight", "coal_weight")


def percent(old: Number, new: Number) -> str:
    return f"{Decimal(new - old) * 100 / abs(Decimal(old)):+,.1f}%" if old else ""


def figure(value: Number) -> str:
    """With commas, and without the zeros that only the column's width adds."""
    if isinstance(value, int):
        return f"{value:,}"
    return f"{value:,.2f}" if value == round(value, 2) else f"{value.normalize():,f}"


def figures_of(model: type[CatalogueModel], values: Values) -> dict[str, Number]:
    """The row's amounts and counts that are not blank, by field."""
    others = {"id", "order", *model.key_fields()}
    return {
        field.name: field.to_python(values[field.name])
        for field in model._meta.fields
        if isinstance(field, models.DecimalField | models.IntegerField)
        and field.name not in others
        and values.get(field.name) is not None
    }


class Versions:
    """Finds the stored versions that a new row comes after. Make it once the changes are written."""

    def __init__(self) -> None:
        self._series: dict[type[CatalogueModel], dict[tuple[Any, ...], list[Values]]] = {}

    def before(self, change: Change) -> Values | None:
        """The one that it takes over from."""
        return next(iter(self.earlier(change)), None)

    def earlier(self, change: Change) -> list[Values]:
        """The latest first."""
        model, month = change.model, change.model.month_field_name()
        if change.old or not change.new or not month:
            return []
        columns = [model.field(name).attname for name in model.key_fields() if name != month]
        if model not in self._series:
            self._series[model] = defaultdict(list)
            for pk, row in stored_rows(model).items():
                self._series[model][tuple(row[column] for column in columns)].append(row | {"id": pk})
        # An area's first figure takes over from the one for all areas.
        for key in (change.new, change.new | {"area_id": None}):
            series = self._series[model][tuple(key[column] for column in columns)]
            if found := [row for row in series if row[month] <= key[month] and row["id"] != change.row_id]:
                return sorted(found, key=lambda row: str(row[month]), reverse=True)
        return []


def large_moves(change: Change, versions: Versions, limits: Limits, regulated: Regulated) -> Found:
    """A row is compared with what it was, and a new version with the one before it."""
    model, earlier = change.model, versions.earlier(change)
    new = figures_of(model, change.new)
    if earlier and _swings(change):
        yield from _beyond_the_record(model, new, earlier[:_RECORDS_COMPARED], limits)
        return

    def is_explained(name: str, old: Number) -> bool:
        if earlier and model is RateTable:
            rise = regulated.rise(name, earlier[0], change.new)
            is_in_step = abs(Decimal(new[name] - old - rise)) < abs(Decimal(rise))
            return is_in_step and not limits.is_large(old + rise, new[name])
        # A new formula shares its weights out afresh.
        return bool(earlier) and name in _WEIGHTS and not (old and new[name] and is_odd(new[name], old))

    for name, old in figures_of(model, change.old or next(iter(earlier), {})).items():
        words = {"field": model.field(name).verbose_name, "old": figure(old)}
        if name not in new:
            yield name, _("“%(field)s” was %(old)s, and becomes blank") % words
        elif limits.is_large(old, new[name]) and not is_explained(name, old):
            text = _("“%(field)s” moves from %(old)s to %(new)s") % (words | {"new": figure(new[name])})
            yield name, f"{text} ({percent(old, new[name])})" if old else text


def _swings(change: Change) -> bool:
    """These often move by a third in an ordinary month. A typed fuel price gets no such allowance."""
    is_worked_out = change.model is FuelPrice and change.new["status"] == Status.DERIVED
    return is_worked_out or change.model in (JepxPrice, Subsidy)


def _beyond_the_record(
    model: type[CatalogueModel], new: dict[str, Number], records: list[Values], limits: Limits
) -> Found:
    for name, value in new.items():
        usual = [model.field(name).to_python(record[name]) for record in records]
        if limits.is_far(value, *usual):
            message = _("“%(field)s” is %(new)s, far from the latest on record (%(low)s to %(high)s)")
            words = {"field": model.field(name).verbose_name, "new": figure(value)}
            yield name, message % (words | {"low": figure(min(usual)), "high": figure(max(usual))})
