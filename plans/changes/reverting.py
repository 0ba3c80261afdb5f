"""Undoes one entry of the history as a whole, or says why it cannot."""

from django.db import IntegrityError, connection, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from plans.changes.describing import Namer
from plans.changes.recording import Recorder, as_json, last_change_set, restored, stored_rows
from plans.models import Change, ChangeSet, validation


class CannotRevert(Exception):
    def __init__(self, reasons: list[str], later: list[ChangeSet] | None = None) -> None:
        super().__init__(*reasons)
        self.reasons = reasons
        self.later = later or []


def byline(change_set: ChangeSet) -> str:
    at = f"{timezone.localtime(change_set.at):%Y-%m-%d %H:%M}"
    return " ".join(filter(None, [str(change_set), at, change_set.author]))


def revert(change_set: ChangeSet, recorder: Recorder) -> None:
    """Call inside `recording`, which `CannotRevert` then rolls back."""
    changes = list(change_set.changes.all())
    if not changes:
        raise CannotRevert([_("The first load cannot be reverted.")])
    _refuse_if_changed_since(changes)
    recorder.change_set.reverts = change_set
    try:
        with transaction.atomic():
            _write_old_values(changes)
            connection.check_constraints()
    except IntegrityError:
        reason = _(
            "Later changes stand in the way: a row that this one needs was deleted, its place was taken, "
            "or other rows now depend on it. Revert the later changes first."
        )
        raise CannotRevert([reason]) from None
    own = {(change.model_name, change.row_id) for change in changes}
    undone = recorder.changes()
    if others := [change for change in undone if (change.model_name, change.row_id) not in own]:
        _refuse(_("%(row)s was added later, and would be deleted too."), others)
    if clash := validation.clash_left_by(undone):
        raise CannotRevert([clash])


def _refuse_if_changed_since(changes: list[Change]) -> None:
    rows = {model: stored_rows(model) for model in {change.model for change in changes}}

    def is_as_left(change: Change) -> bool:
        now = as_json(rows[change.model].get(change.row_id))
        if now is None or change.new is None:
            return now is change.new
        # A later release may have added or dropped columns.
        return all(now[column] == change.new[column] for column in now.keys() & change.new.keys())

    if moved := [change for change in changes if not is_as_left(change)]:
        _refuse(_("%(row)s was changed again later."), moved)


def _refuse(reason: str, changes: list[Change]) -> None:
    namer, changes = Namer(changes), changes[:20]
    later = (last_change_set(change.model, change.row_id) for change in changes)
    reasons = [reason % {"row": namer.title(change)} for change in changes]
    raise CannotRevert(reasons, [found for found in dict.fromkeys(later) if found])


def _write_old_values(changes: list[Change]) -> None:
    # Changes are in order of dependency. Deleting first frees the keys that restored rows may need.
    for change in reversed(changes):
        if change.old is None:
            change.model._default_manager.filter(pk=change.row_id).delete()
    for change in sorted(changes, key=lambda change: change.new is None):
        if change.old is not None:
            row = restored(change.model, change.old, change.row_id)
            row.save()
            for field in row._meta.many_to_many:
                getattr(row, field.name).set(change.old.get(field.name, []))
