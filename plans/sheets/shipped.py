"""The catalogue that ships with the product: loaded once, and offered again where a release changes it."""

import json
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core import serializers
from django.core.management import CommandError
from django.core.serializers.base import DeserializationError
from django.db import transaction
from django.utils.translation import gettext as _

from plans import revision
from plans.changes.describing import Kind
from plans.changes.recording import as_json, catalogue_models, digest, stored_rows, values_of
from plans.models import Area, CatalogueModel, ChangeSet, ShippedRecord
from plans.sheets.importing import Entry, Importer
from plans.sheets.reading import Sheet, read_files
from plans.sheets.report import Remark, Report, Where

Fixture = tuple[Where, dict[str, Any]]


@dataclass
class Shipment:
    fixtures: list[Fixture]
    sheets: list[Sheet]

    @classmethod
    def read(cls, report: Report) -> "Shipment":
        folder = Path(settings.CATALOGUE_DIR)
        fixtures = [
            (Where(path.name, number), fixture)
            for path in sorted(folder.glob("catalogue/*.json"))
            for number, fixture in enumerate(json.loads(path.read_bytes()), 1)
        ]
        files = [(path.name, path.read_bytes()) for path in sorted(folder.glob("sheets/*.csv"))]
        return cls(fixtures, read_files(files, report))

    def digests(self) -> list[str]:
        rows = [*self.fixtures, *(row for sheet in self.sheets for row in sheet.rows)]
        return [digest(content) for _where, content in rows]

    def drop(self, digests: set[str]) -> None:
        self.fixtures = [row for row in self.fixtures if digest(row[1]) not in digests]
        for sheet in self.sheets:
            sheet.rows = [row for row in sheet.rows if digest(row[1]) not in digests]

    def store(self, importer: Importer) -> None:
        # Rows are gathered by model, parents first, so that each kind is written in one go.
        order = {model._meta.label_lower: (at, model) for at, model in enumerate(catalogue_models())}
        fixtures = sorted(self.fixtures, key=lambda row: order[row[1]["model"]][0])
        for label, group in groupby(fixtures, key=lambda row: row[1]["model"]):
            entries = (_entry(where, fixture, importer.report) for where, fixture in group)
            importer.store(order[label][1], [entry for entry in entries if entry])
        importer.store_sheets(self.sheets)


def _entry(where: Where, fixture: dict[str, Any], report: Report) -> Entry | None:
    try:
        [found] = serializers.deserialize("python", [fixture])
    except DeserializationError:
        report.faults.append(Remark(where, _("It belongs to something that was renamed or deleted here.")))
        return None
    row, links = found.object, found.m2m_data or {}
    values = {field.attname: getattr(row, field.attname) for field in row._meta.fields[1:]}
    return Entry(where, values | {field.name: links.get(field.name, []) for field in row._meta.many_to_many})


def row_key(row: CatalogueModel) -> str:
    return json.dumps([row._meta.model_name, *row.key().values()])


def _remember(record: ShippedRecord, offered: list[str], report: Report) -> None:
    rows = {model: stored_rows(model) for model in catalogue_models()}
    for outcome in report.outcomes:
        if outcome.kind == Kind.REMOVED:
            record.stored.pop(row_key(outcome.row), None)
        elif outcome.row.pk:
            record.stored[row_key(outcome.row)] = digest(as_json(rows[type(outcome.row)][outcome.row.pk]))
    record.offered = offered
    record.save()


def _is_empty() -> bool:
    return not (ShippedRecord.objects.exists() or Area.objects.exists())


def load_if_empty() -> bool:
    """Loads the shipped catalogue into a database that has never had one, and says whether it did."""
    if not _is_empty():
        return False
    with transaction.atomic():
        revision.lock()
        if not _is_empty():
            return False
        report = Report()
        shipment = Shipment.read(report)
        shipment.store(Importer(report))
        if report.faults:
            raise CommandError("\n".join(map(str, report.faults)))
        _remember(ShippedRecord(pk=1), shipment.digests(), report)
        ChangeSet.objects.create(origin=ChangeSet.Origin.FIRST_LOAD)
        revision.bump()
    return True


def count_newer() -> int:
    """How many shipped rows this database has not been offered yet."""
    offered = ShippedRecord.objects.values_list("offered", flat=True).first()
    return 0 if offered is None else len(set(Shipment.read(Report()).digests()) - set(offered))


@dataclass(frozen=True)
class OwnEdit:
    """A row that both the admin and the release changed. None stands for a row that is not there."""

    key: str
    own: CatalogueModel | None
    shipped: CatalogueModel | None


class Upgrade(Importer):
    """Stores the newer shipped rows, but over an admin's own edit only where `replace` has its key."""

    def __init__(self, report: Report, replace: list[str]) -> None:
        super().__init__(report)
        self.replace = replace
        self.own_edits: list[OwnEdit] = []
        self._record = ShippedRecord.objects.first() or ShippedRecord(pk=1)

    def allows(self, where: Where, old: CatalogueModel | None, new: CatalogueModel | None) -> bool:
        key = row_key(next(row for row in (old, new) if row))
        if self._record.stored.get(key) == (digest(values_of(old)) if old else None):
            return True
        self.own_edits.append(OwnEdit(key, old, new))
        return key in self.replace

    def run(self) -> None:
        shipment = Shipment.read(self.report)
        offered = shipment.digests()
        shipment.drop(set(self._record.offered))
        shipment.store(self)
        # An admin cannot mend a shipped file, so a row that no longer fits is left out rather than fatal.
        written = {outcome.where for outcome in self.report.outcomes}
        for fault in [fault for fault in self.report.faults if fault.where not in written]:
            self.report.faults.remove(fault)
            message = _("Left out: %(reason)s") % {"reason": fault.message}
            self.report.warnings.append(Remark(fault.where, message, fault.column))
        _remember(self._record, offered, self.report)
