"""Puts recorded changes into words: which row, and each field's old and new value."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from plans.changes import large_moves
from plans.changes.alerts import Alert
from plans.changes.recording import Values, restored
from plans.models import CatalogueModel, Change, Sourced
from plans.models.base import AnyField

_UNKNOWN_IF_BLANK = ("penalty", "amount")
_SHOWN_LAST = ("status", "as_of", "source", "note", "note_en", "order")


class Kind(models.TextChoices):
    NEW = "new", pgettext_lazy("row", "New")
    CHANGED = "changed", pgettext_lazy("row", "Changed")
    REMOVED = "removed", pgettext_lazy("row", "Deleted")
    UNCHANGED = "unchanged", pgettext_lazy("row", "Unchanged")
    FAULTY = "faulty", gettext_lazy("Faulty")


@dataclass(frozen=True)
class FieldDifference:
    label: str
    old: str
    new: str
    percent: str = ""
    needs_tick: bool = False


@dataclass
class RowDifference:
    kind: Kind
    what: str
    title: str
    fields: list[FieldDifference]
    # Whether the row has values on both sides: its own, or those of the version before it.
    has_both: bool
    is_new_version: bool = False
    where: str = ""


class Namer:
    """Names rows from recorded values, even where what they refer to has since been deleted."""

    def __init__(self, changes: list[Change]) -> None:
        self._changes = {(change.model, change.row_id): change for change in changes}
        self._rows: dict[tuple[Any, int], CatalogueModel] = {}

    def title(self, change: Change) -> str:
        return str(self._row(change))

    def _row(self, change: Change) -> CatalogueModel:
        row = restored(change.model, change.new or change.old, change.row_id)
        for field in change.model._meta.fields:
            if field.is_relation and (pk := getattr(row, field.attname)):
                setattr(row, field.name, self.related(field.related_model, pk))
        return row

    def related(self, model: Any, pk: int) -> CatalogueModel:
        if (model, pk) not in self._rows:
            row = model._default_manager.filter(pk=pk).first()
            if row is None:
                recorded = Change.objects.filter(model_name=model._meta.model_name, row_id=pk)
                change = self._changes.get((model, pk)) or recorded.last()
                row = self._row(change) if change else model(pk=pk, name=f"#{pk}")
            self._rows[model, pk] = row
        return self._rows[model, pk]

    def value(self, field: AnyField, value: Any) -> str:
        if value in (None, "", []):
            return _("unknown (blank)") if field.name in _UNKNOWN_IF_BLANK else _("(blank)")
        if field.is_relation:
            pks = value if isinstance(value, list) else [value]
            return " / ".join(str(self.related(field.related_model, pk)) for pk in pks)
        if isinstance(value, bool):
            return _("Yes") if value else _("No")
        if isinstance(field, models.DecimalField | models.IntegerField):
            return large_moves.figure(field.to_python(value))
        return str(dict(field.flatchoices).get(value, value))


def describe(
    changes: list[Change], versions: large_moves.Versions | None = None, alerts: Iterable[Alert] = ()
) -> list[RowDifference]:
    """With `versions`, a new version stands beside the one that it takes over from."""
    namer = Namer(changes)
    alerted: dict[int, set[str]] = {}
    for alert in alerts:
        alerted.setdefault(id(alert.change), set()).add(alert.field)
    rows = []
    for change in changes:
        kind = Kind.REMOVED if change.new is None else Kind.CHANGED if change.old else Kind.NEW
        previous = versions.before(change) if versions else None
        old = change.old or previous
        rows.append(
            RowDifference(
                kind,
                what=str(change.model._meta.verbose_name),
                title=namer.title(change),
                fields=_fields(change.model, old, change.new, namer, alerted.get(id(change), set())),
                has_both=bool(old and change.new),
                is_new_version=previous is not None,
            )
        )
    return rows


def _fields(
    model: type[CatalogueModel], old: Values | None, new: Values | None, namer: Namer, alerted: set[str]
) -> list[FieldDifference]:
    found = []
    fields: list[Any] = [*model._meta.fields[1:], *model._meta.many_to_many]
    for field in sorted(fields, key=lambda field: field.name in _SHOWN_LAST):
        before, after = ((values or {}).get(field.attname) for values in (old, new))
        if old and new:
            is_news = str(before) != str(after)
        else:
            is_filled = (after if new else before) not in (None, "", []) or field.name in _UNKNOWN_IF_BLANK
            is_news = is_filled and field.name not in model.key_fields()
        if not is_news:
            continue
        percent = ""
        is_figure = isinstance(field, models.DecimalField | models.IntegerField)
        if issubclass(model, Sourced) and is_figure and None not in (before, after):
            percent = large_moves.percent(field.to_python(before), field.to_python(after))
        texts = namer.value(field, before), namer.value(field, after)
        found.append(FieldDifference(str(field.verbose_name), *texts, percent, field.name in alerted))
    return found
