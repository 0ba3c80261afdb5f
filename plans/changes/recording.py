"""Records every change to the catalogue, by comparing all of it before and after a write."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any

from django.apps import apps
from django.db import transaction

from plans import revision
from plans.models import CatalogueModel, Change, ChangeSet

Values = dict[str, Any]
Snapshot = dict[type[CatalogueModel], dict[int, Values]]


def catalogue_models() -> list[type[CatalogueModel]]:
    """Each model comes after those that it refers to."""
    return [model for model in apps.get_app_config("plans").get_models() if issubclass(model, CatalogueModel)]


def stored_rows(model: type[CatalogueModel], **where: Any) -> dict[int, Values]:
    chosen: Any = model._default_manager.filter(**where).order_by("pk")
    rows = {row.pop("id"): row for row in chosen.values()}
    for field in model._meta.many_to_many:
        for row in rows.values():
            row[field.name] = []
        for pk, other in chosen.order_by(f"{field.name}__pk").values_list("pk", field.name):
            if other is not None and pk in rows:
                rows[pk][field.name].append(other)
    return rows


def as_json(values: Values | None) -> Values | None:
    if values is None:
        return None
    return {
        name: str(value) if isinstance(value, Decimal | date) else value for name, value in values.items()
    }


def values_of(row: CatalogueModel) -> Values | None:
    """The row as the database holds it now, in the form that the history keeps."""
    return as_json(stored_rows(type(row), pk=row.pk).get(row.pk))


def restored(model: type[CatalogueModel], values: Values, pk: int | None = None) -> CatalogueModel:
    """An unsaved row with recorded values. A column added since then has its default."""
    fields = (field for field in model._meta.fields if field.attname in values)
    row = model(**{field.attname: field.to_python(values[field.attname]) for field in fields})
    row.pk = pk
    return row


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()[:20]


def _snapshot() -> Snapshot:
    return {model: stored_rows(model) for model in catalogue_models()}


class Recorder:
    def __init__(self, change_set: ChangeSet) -> None:
        self.change_set = change_set
        self._before = _snapshot()

    def changes(self) -> list[Change]:
        """What differs so far. Comparing catches cascades and bulk writes, which signals would miss."""
        found = []
        for model, after in _snapshot().items():
            before = self._before[model]
            for pk in sorted(before.keys() | after.keys()):
                if before.get(pk) != after.get(pk):
                    old, new = as_json(before.get(pk)), as_json(after.get(pk))
                    found.append(Change(model_name=model.__name__.lower(), row_id=pk, old=old, new=new))
        return found


@contextmanager
def recording(origin: str, author: str = "", subject: str = "") -> Iterator[Recorder]:
    """One transaction, and one entry in the history if anything changed. An exception undoes it all."""
    with transaction.atomic():
        revision.lock()
        recorder = Recorder(ChangeSet(origin=origin, author=author, subject=subject))
        yield recorder
        if not transaction.get_rollback() and (changes := recorder.changes()):
            change_set = recorder.change_set
            change_set.subject = change_set.subject[:300]
            change_set.save()
            for change in changes:
                change.change_set = change_set
            Change.objects.bulk_create(changes, batch_size=500)
            revision.bump()


def last_change_set(model: type[CatalogueModel], pk: int) -> ChangeSet | None:
    return ChangeSet.objects.filter(changes__model_name=model.__name__.lower(), changes__row_id=pk).first()


def undone_edit(row: CatalogueModel) -> ChangeSet | None:
    """The row's last change, if that was made in a form and the row now holds a value that it replaced."""
    last = Change.objects.filter(model_name=row._meta.model_name, row_id=row.pk).order_by("pk").last()
    if not (last and last.old and last.new and last.change_set.origin == ChangeSet.Origin.FORM):
        return None
    now = values_of(row) or {}
    is_undone = any(now.get(name) == old != last.new.get(name) for name, old in last.old.items())
    return last.change_set if is_undone else None
