"""What looks like a slip in the changed rows themselves, before any bill is worked out."""

from collections.abc import Iterator
from itertools import pairwise

from django.utils.translation import gettext as _

from billing.engine.codes import IN_DOUBT
from plans import models
from plans.changes.alerts import Alert, Limits, Topic
from plans.changes.describing import Namer
from plans.changes.first_figures import FirstFigures
from plans.changes.large_moves import Found, Versions, figures_of, large_moves
from plans.changes.recording import Values, restored
from plans.changes.regulated import Regulated
from plans.formatting import add_months
from plans.models import CatalogueModel, Change
from plans.models.versions import month_of, this_month

_WORDS_ONLY = {
    *("order", "name_en", "short_name", "other_names", "label", "note", "note_en", "condition_en"),
    *("status", "as_of", "source", "assumed", "registration_number", "address", "phone", "hours"),
    *("email", "terms_url", "sold_by_operator", "supply_point_prefix"),
}
# How many months ahead a figure can be known. Other versions can be previewed up to five years ahead.
_HORIZON: dict[type[CatalogueModel], int] = {models.JepxPrice: -1, models.FuelPrice: 2}
_USUAL_HORIZON = 60


def is_in_doubt(values: Values) -> bool:
    return values.get("status") in IN_DOUBT


def alters_answers(change: Change) -> bool:
    """Whether it can change a total, a rank, a verdict or who is offered what."""
    return change.model is not models.Clause and needs_review(change)


def needs_review(change: Change) -> bool:
    model, old, new = change.model, change.old, change.new
    if model is models.Brand:
        return False
    if not (old and new):
        is_empty_shell = new and model in (models.Plan, models.Retailer) and not new.get("baseline_for_id")
        return not is_empty_shell
    words = _WORDS_ONLY | ({"name"} if "slug" in new else set())
    # The first scenario is the default.
    words -= {"order"} if model is models.Scenario else set()
    differs = any(value != old[column] for column, value in new.items() if column not in words)
    return differs or is_in_doubt(old) != is_in_doubt(new)


def slips(changes: list[Change], *, is_revert: bool = False) -> list[Alert]:
    """Call once the changes are written. A revert is meant to remove rows and to bring old states back."""
    namer, versions, limits = Namer(changes), Versions(), Limits.before(changes)
    regulated = Regulated(changes)
    firsts = FirstFigures(changes, limits, regulated)
    deleted = {(f"{change.model_name}_id", change.row_id) for change in changes if change.new is None}

    def found(change: Change) -> Iterator[tuple[Topic, Found]]:
        if change.new:
            previous = change.old or versions.before(change) or {}
            yield Topic.FIGURE, large_moves(change, versions, limits, regulated)
            yield Topic.FIGURE, _unlikely(change, previous, firsts)
            if not is_revert:
                yield Topic.FIGURE, _vouched_for_by_nothing(change.new, previous)
        if change.old and change.new:
            yield Topic.LOSS, _contract_kinds(change)
        # What goes with a deleted plan or retailer is told by that one line.
        if change.old and not is_revert and not any(change.old.get(key) == pk for key, pk in deleted):
            yield Topic.LOSS, _uprooted(change, namer)

    alerts = [
        Alert(topic, f"{namer.title(change)}: {text}", change, field)
        for change in filter(alters_answers, changes)
        for topic, remarks in found(change)
        for field, text in remarks
    ]
    return alerts if is_revert else [*_confirmed_in_bulk(changes), *alerts]


def _confirmed_in_bulk(changes: list[Change]) -> Iterator[Alert]:
    """A newer source seldom prints every one of the old figures."""
    confirmed = [
        change
        for change in changes
        if change.old and change.new and is_in_doubt(change.old) and not is_in_doubt(change.new)
        if figures_of(change.model, change.old) == figures_of(change.model, change.new)
    ]
    if len(confirmed) > 1:
        message = _(
            "%(count)s rows in doubt are confirmed with their figures unchanged, "
            "and customers no longer see a warning beside them."
        )
        yield Alert(Topic.FIGURE, message % {"count": len(confirmed)})


def _unlikely(change: Change, previous: Values, firsts: FirstFigures) -> Found:
    row = restored(change.model, change.new, change.row_id)
    month, horizon = row.month_field_name(), _HORIZON.get(change.model, _USUAL_HORIZON)
    if month and previous.get(month) != month_of(row) > add_months(this_month(), horizon):
        message = _("%(month)s is too far ahead for this figure to be known. Check the month.")
        yield month, message % {"month": month_of(row)}
    known = figures_of(change.model, previous)
    yield from ((name, text) for name, text in firsts.about(row) if name not in known)
    if isinstance(row, models.RateTable):
        stood = restored(models.RateTable, previous) if previous else None
        for amperes in _cheaper_than_below(row) - _cheaper_than_below(stood):
            message = _("%(amperes)s A costs less than the amperage below it.")
            yield f"basic_{amperes}a", message % {"amperes": amperes}


def _cheaper_than_below(table: CatalogueModel | None) -> set[int]:
    charges = getattr(table, "basic_by_amperage", {}).items()
    return {amperes for (_lower, below), (amperes, charge) in pairwise(charges) if charge < below}


def _vouched_for_by_nothing(new: Values, previous: Values) -> Found:
    if is_in_doubt(previous) and not is_in_doubt(new) and new["source"] == previous["source"]:
        yield "source", _("it is no longer marked as in doubt, though its source is the same")


def _contract_kinds(change: Change) -> Found:
    if change.model is models.Area:
        for name in ("household_contract", "has_kva"):
            if change.old[name] != change.new[name]:
                yield name, _("the area's contract kinds change, and with them the rate tables in use")


def _uprooted(change: Change, namer: Namer) -> Found:
    """Old bills and running contracts rest on a row that has begun, though no standard customer may."""
    model, month = change.model, change.model.month_field_name()
    is_version = month in ("from_bill", "from_start")
    if is_version and change.old[month] > this_month():
        return
    if change.new is None:
        yield "", _("it is deleted, though it is or was in use")
        return
    for field in map(model.field, model.key_fields()):
        old, new = change.old[field.attname], change.new[field.attname]
        if old != new:
            message = _("“%(field)s” changes from %(old)s to %(new)s, so what rested on this row loses it")
            words = {"old": namer.value(field, old), "new": namer.value(field, new)}
            yield field.name, message % (words | {"field": field.verbose_name})
