"""Writes sheets into the catalogue. A preview is the same write, rolled back."""

import copy
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from plans.changes.alerts import Alert
from plans.changes.cautions import Cautions
from plans.changes.describing import Kind
from plans.changes.recording import recording, undone_edit
from plans.changes.reverting import byline
from plans.changes.slips import slips
from plans.models import (
    CatalogueModel,
    Change,
    ChangeSet,
    Clause,
    FuelPrice,
    Place,
    RateTable,
    Sourced,
    validation,
)
from plans.models.prices import TIER_ENDS, TIER_PRICES
from plans.sheets import cells
from plans.sheets.layouts import LAYOUTS, needs_value
from plans.sheets.names import Names
from plans.sheets.reading import File, Sheet, read_files
from plans.sheets.report import Outcome, Remark, Report, Where

_PROVENANCE = {"status", "as_of", "source"}


@dataclass(frozen=True)
class Entry:
    """The values given for one row, by field. A field that is not given keeps its stored value."""

    where: Where
    values: dict[str, Any]
    column: Callable[[str], str] = str


def import_files(
    files: list[File],
    *,
    dry_run: bool = False,
    strict: bool = False,
    reviewer: Callable[[], Callable[[list[Change]], list[Alert]]] = lambda: slips,
) -> Report:
    """All of the files or none. What would need a tick is a warning, or with `strict` keeps all out.

    `reviewer` is called before the write, and what it returns after it.
    """
    report, names = Report(), ", ".join(name for name, _data in files)
    sheets = read_files(files, report)
    with recording(ChangeSet.Origin.COMMAND, subject=names) as recorder:
        alerts_for = reviewer()
        Importer(report).store_sheets(sheets)
        places = {(type(outcome.row), outcome.row.pk): outcome.where for outcome in report.outcomes}
        for alert in [] if report.faults else alerts_for(recorder.changes()):
            place = places.get((alert.change.model, alert.change.row_id)) if alert.change else None
            remark = Remark(place or Where(str(alert.topic.label)), alert.text, alert.field)
            (report.alerts if strict else report.warnings).append(remark)
        transaction.set_rollback(dry_run or bool(report.faults or report.alerts))
    return report


class Importer:
    """Use inside a transaction, and roll that back if the report has faults."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self._given: dict[tuple[Any, ...], Entry] = {}

    def allows(self, where: Where, old: CatalogueModel | None, new: CatalogueModel | None) -> bool:
        """Lets an upgrade hold a row back."""
        return True

    def store_sheets(self, sheets: list[Sheet]) -> None:
        for layout in LAYOUTS.values():
            names = Names()
            own = [sheet for sheet in sheets if sheet.layout is layout]
            entries = [
                entry
                for sheet in own
                if not sheet.only_adds_later_months
                for entry in self._entries(sheet, names)
            ]
            if entries:
                self.store(layout.model, entries)
            if entries and layout.model is Place:
                self._remove_other_areas(entries)
            for sheet in own:
                if sheet.only_adds_later_months and sheet.rows:
                    self._store_later_fuel_prices(sheet, names)
        self._check_together()
        order = {sheet.name: position for position, sheet in enumerate(sheets)}
        self.report.faults.sort(key=lambda fault: (order.get(fault.where.sheet, -1), fault.where.line or 0))

    def _store_later_fuel_prices(self, sheet: Sheet, names: Names) -> None:
        latest = max(FuelPrice.objects.values_list("bill_month", flat=True), default="")
        later = replace(sheet, rows=[(where, row) for where, row in sheet.rows if row["bill_month"] > latest])
        if later.rows:
            self.store(FuelPrice, self._entries(later, names))
        else:
            message = _("It adds no bill month: fuel prices are on record up to %(month)s already.")
            self.report.warnings.append(Remark(Where(sheet.name), message % {"month": latest}))

    def _entries(self, sheet: Sheet, names: Names) -> Iterator[Entry]:
        for where, row in sheet.rows:
            # A place that lies in two areas is one row in a sheet and two in the database.
            areas = cells.items(row["areas"]) if sheet.layout.model is Place else []
            for texts in [row | {"areas": area} for area in areas] or [row]:
                values = {}
                for column, text in texts.items():
                    field = sheet.layout.field(column)
                    try:
                        values[field.name] = (names.read if field.is_relation else cells.read)(field, text)
                    except ValidationError as error:
                        message = " ".join(error.messages)
                        self.report.faults.append(Remark(where, message, sheet.column(field.name)))
                if len(values) == len(texts):
                    yield Entry(where, values, sheet.column)

    def store(self, model: type[CatalogueModel], entries: Iterable[Entry]) -> None:
        stored = {tuple(row.key().values()): row for row in model._default_manager.all()}
        links = [field.name for field in model._meta.many_to_many]
        writes: list[tuple[Entry, CatalogueModel]] = []
        for entry in entries:
            values = {name: value for name, value in entry.values.items() if name not in links}
            key = tuple(model(**values).key().values())
            old = stored.get(key)
            row = self._merge(model, old, values, entry.where)
            if self._repeats(entry, row) or self._refuses(
                entry, _lacking(entry, old, row) or validation.faults(row)
            ):
                continue
            if old and not _differs(old, row, _links(model, entry)):
                self.report.outcomes.append(Outcome(entry.where, Kind.UNCHANGED, row))
            elif self.allows(entry.where, old, row):
                writes.append((entry, row))
        if not self._takes_anothers_value(model, stored.values(), writes):
            self._write(model, writes)

    def _takes_anothers_value(
        self,
        model: type[CatalogueModel],
        stored: Iterable[CatalogueModel],
        writes: list[tuple[Entry, CatalogueModel]],
    ) -> bool:
        """Such as an area's name, or the place of its regulated plan."""
        written = {row.pk for _entry, row in writes}
        kept = [row for row in stored if row.pk not in written]
        is_refused = False
        for field in model.unique_fields():
            holders = {getattr(row, field.attname): row for row in kept}
            for entry, row in writes:
                value = getattr(row, field.attname)
                if value is not None and (holder := holders.setdefault(value, row)) is not row:
                    message = _("“%(other)s” has this already, and only one row may.") % {"other": holder}
                    is_refused = self._refuses(entry, {field.name: message})
        return is_refused

    @staticmethod
    def _merge(
        model: type[CatalogueModel], old: CatalogueModel | None, values: dict[str, Any], where: Where
    ) -> CatalogueModel:
        row = copy.copy(old) if old else model()
        for name, value in values.items():
            # A sheet cannot hold every kind of space that a form can, and that is no change.
            is_text = cells.is_free_text(model.field(name))
            if not (old and is_text and cells.escape(getattr(old, name)) == cells.escape(value)):
                setattr(row, name, value)
        if isinstance(row, Sourced) and (old is None or _differs(old, row, {}, ignore=_PROVENANCE)):
            # The old source and date do not vouch for a new figure.
            row.source = values.get("source", where.sheet[:300])
            row.as_of = values.get("as_of")
        return row

    def _repeats(self, entry: Entry, row: CatalogueModel) -> bool:
        first = self._given.setdefault((type(row), *row.key().values()), entry)
        if first is entry:
            return False
        if first.values == entry.values:
            self.report.outcomes.append(Outcome(entry.where, Kind.UNCHANGED, row))
        else:
            message = _("This overlaps %(other)s, which gives other values for the same thing. Keep one.")
            name = row.month_field_name() or row.key_fields()[-1]
            self._refuses(entry, {name: message % {"other": first.where}})
        return True

    def _refuses(self, entry: Entry, faults: dict[str, str]) -> bool:
        self.report.faults += [Remark(entry.where, text, entry.column(name)) for name, text in faults.items()]
        return bool(faults)

    def _write(self, model: type[CatalogueModel], writes: list[tuple[Entry, CatalogueModel]]) -> None:
        outcomes = [Outcome(entry.where, Kind.CHANGED if row.pk else Kind.NEW, row) for entry, row in writes]
        try:
            with transaction.atomic():
                # A plan gives up its place as an area's regulated one before another takes it.
                for outcome in sorted(
                    outcomes, key=lambda found: bool(getattr(found.row, "baseline_for_id", None))
                ):
                    if outcome.kind == Kind.CHANGED:
                        outcome.row.save()
                model._default_manager.bulk_create([row for _entry, row in writes if not row.pk])
                for entry, row in writes:
                    for name, others in _links(model, entry).items():
                        getattr(row, name).set(others)
        except IntegrityError as error:
            message = _("The database refused these rows: %(reason)s") % {"reason": error}
            self.report.faults.append(Remark(Where(writes[0][0].where.sheet), message))
        else:
            self.report.outcomes += outcomes

    def _remove_other_areas(self, entries: list[Entry]) -> None:
        listed = {(entry.values["prefecture"], entry.values["municipality"]): entry for entry in entries}
        for place in Place.objects.all():
            entry = listed.get((place.prefecture, place.municipality))
            is_listed = (Place, *place.key().values()) in self._given
            if entry and not is_listed and self.allows(entry.where, place, None):
                self.report.outcomes.append(Outcome(entry.where, Kind.REMOVED, place))
                Place.objects.filter(pk=place.pk).delete()

    def _check_together(self) -> None:
        """Rules that span rows wait until all are written: two thresholds may move in one sheet."""
        cautions = Cautions()
        for outcome in self.report.outcomes:
            row = outcome.row
            if outcome.kind in (Kind.NEW, Kind.CHANGED):
                entry = self._given[type(row), *row.key().values()]
                self._refuses(entry, validation.clashes(row))
                if isinstance(row, Clause):
                    self._refuses(entry, validation.foreign_plans(row.retailer, row.plans.all()))
                for name, text in cautions.about(row):
                    self.report.warnings.append(Remark(entry.where, text, entry.column(name)))
            if outcome.kind == Kind.CHANGED and (undone := undone_edit(row)):
                message = _("This undoes an edit made in a form (%(by)s). Is the sheet older than that?")
                self.report.warnings.append(Remark(outcome.where, message % {"by": byline(undone)}))


def _links(model: type[CatalogueModel], entry: Entry) -> dict[str, list[CatalogueModel]]:
    names = (field.name for field in model._meta.many_to_many)
    return {name: entry.values[name] for name in names if name in entry.values}


def _lacking(entry: Entry, old: CatalogueModel | None, row: CatalogueModel) -> dict[str, str]:
    """The columns that this row needs and its sheet does not have."""
    if old is None:
        fields: list[Any] = [*row._meta.fields[1:], *row._meta.many_to_many]
        absent = (field for field in fields if field.name not in {*entry.values, "source"})
        message = _("A new row needs this column. Add it to the sheet.")
        return {field.name: message for field in absent if needs_value(field)}
    tiers = (*TIER_ENDS, *TIER_PRICES) if isinstance(old, RateTable) else ()
    if unseen := [name for name in tiers if getattr(old, name) is not None and name not in entry.values]:
        message = _(
            "The stored table has tiers that this sheet has no columns for. "
            "Add %(columns)s, and leave them blank to drop those tiers."
        )
        return {"tier1": message % {"columns": ", ".join(unseen)}}
    return {}


def _differs(
    old: CatalogueModel, new: CatalogueModel, links: dict[str, Any], ignore: Iterable[str] = ()
) -> bool:
    columns = (field.attname for field in old._meta.fields if field.name not in ignore)
    return any(getattr(old, column) != getattr(new, column) for column in columns) or any(
        set(getattr(old, name).all()) != set(others) for name, others in links.items()
    )
