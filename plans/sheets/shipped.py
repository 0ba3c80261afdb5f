"""The catalogue that ships with the product: loaded once, and offered again where a release changes it."""

import json
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings
from django.core.management import CommandError
from django.db import transaction
from django.utils.translation import gettext as _

from plans import revision
from plans.changes.describing import Kind
from plans.changes.recording import Values, as_json, catalogue_models, digest, stored_rows, values_of
from plans.models import Area, CatalogueModel, ChangeSet, ShippedRecord
from plans.sheets.importing import Importer
from plans.sheets.reading import Sheet, read_files
from plans.sheets.report import Remark, Report, Where


def _shipped_sheets(report: Report) -> list[Sheet]:
    folder = Path(settings.CATALOGUE_DIR, "sheets")
    paths = sorted(folder.rglob("*.csv"), key=lambda path: (len(path.parts), path))
    return read_files([(path.relative_to(folder).as_posix(), path.read_bytes()) for path in paths], report)


def _digests(sheets: list[Sheet]) -> list[str]:
    return [digest(cells) for sheet in sheets for _where, cells in sheet.rows]


def _fingerprint(values: Values | None) -> str | None:
    """Blanks do not count, so that a release may add a blank column without every row looking edited."""
    if values is None:
        return None
    return digest({name: value for name, value in values.items() if value not in (None, "", [])})


def row_key(row: CatalogueModel) -> str:
    return json.dumps([row._meta.model_name, *row.key().values()])


def _remember(record: ShippedRecord, offered: list[str], report: Report) -> None:
    rows = {model: stored_rows(model) for model in catalogue_models()}
    for outcome in report.outcomes:
        if outcome.kind == Kind.REMOVED:
            record.stored.pop(row_key(outcome.row), None)
        elif outcome.row.pk:
            record.stored[row_key(outcome.row)] = _fingerprint(
                as_json(rows[type(outcome.row)][outcome.row.pk])
            )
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
        sheets = _shipped_sheets(report)
        Importer(report).store_sheets(sheets)
        if report.faults:
            raise CommandError("\n".join(map(str, report.faults)))
        _remember(ShippedRecord(pk=1), _digests(sheets), report)
        ChangeSet.objects.create(origin=ChangeSet.Origin.FIRST_LOAD)
        revision.bump()
    return True


def count_newer() -> int:
    """How many shipped rows this database has not been offered yet."""
    offered = ShippedRecord.objects.values_list("offered", flat=True).first()
    return 0 if offered is None else len(set(_digests(_shipped_sheets(Report()))) - set(offered))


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
        if self._record.stored.get(key) == _fingerprint(values_of(old) if old else None):
            return True
        self.own_edits.append(OwnEdit(key, old, new))
        return key in self.replace

    def run(self) -> None:
        sheets = _shipped_sheets(self.report)
        offered, seen = _digests(sheets), set(self._record.offered)
        for sheet in sheets:
            sheet.rows = [(where, cells) for where, cells in sheet.rows if digest(cells) not in seen]
        self.store_sheets(sheets)
        # An admin cannot mend a shipped file, so a row that no longer fits is left out rather than fatal.
        written = {outcome.where for outcome in self.report.outcomes}
        for fault in [fault for fault in self.report.faults if fault.where not in written]:
            self.report.faults.remove(fault)
            message = _("Left out: %(reason)s") % {"reason": fault.message}
            self.report.warnings.append(Remark(fault.where, message, fault.column))
        _remember(self._record, offered, self.report)
