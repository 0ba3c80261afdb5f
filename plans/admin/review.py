"""Shows a change before it is saved: the write is made, looked at, and rolled back until it is confirmed."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.dispatch import Signal
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from plans.changes.alerts import Alert, Topic
from plans.changes.cautions import Cautions
from plans.changes.describing import Kind, RowDifference, describe
from plans.changes.large_moves import Versions
from plans.changes.recording import Recorder, digest, recording, restored
from plans.changes.slips import alters_answers, slips
from plans.models import Change, ChangeSet, validation
from plans.sheets.report import Report

# Sent before a write. Its receiver returns a function from the written changes to their `Effects`,
# since prices are the job of `billing`.
writing = Signal()
_foresight: ContextVar[Any] = ContextVar("foresight")

TOKEN, CONFIRM, EDIT = "_reviewed", "_confirm", "_edit"
MOST_ROWS = 500
# What is shown unfolded, so that a review fits about a screen.
_OPEN_ALERTS, _OPEN_LINES = 6, 7


class Effects(Protocol):
    @property
    def alerts(self) -> list[Alert]: ...


@dataclass(frozen=True)
class AlertGroup:
    title: str
    shown: list[str]
    folded: list[str]


@dataclass
class Review:
    # Of the rows as they were, and of the catalogue's history.
    rows_digest: str
    last_change_set: str
    rows: list[RowDifference]
    rows_left_out: int
    slips: list[Alert]
    cautions: list[str]
    effects: Effects | None
    is_faulty: bool
    report: Report | None
    # Why a confirmation did not go through.
    objection: str = ""

    @cached_property
    def alerts(self) -> list[Alert]:
        """A mistyped figure comes before its effects, and what customers lose before the rows behind it."""
        felt = self.effects.alerts if self.effects else []
        lost = [alert for alert in felt if alert.topic == Topic.LOSS]
        return [*lost, *self.slips, *(alert for alert in felt if alert.topic != Topic.LOSS)]

    @property
    def alerts_digest(self) -> str:
        return digest([alert.text for alert in self.alerts])

    @property
    def token(self) -> str:
        return f"{self.rows_digest}.{self.last_change_set}.{self.alerts_digest}"

    @property
    def alert_groups(self) -> list[AlertGroup]:
        by_topic = {topic: [alert.text for alert in self.alerts if alert.topic == topic] for topic in Topic}
        each = _OPEN_ALERTS // max(sum(map(bool, by_topic.values())), 1)
        return [
            AlertGroup(str(topic.label), texts[:each], texts[each:])
            for topic, texts in by_topic.items()
            if texts
        ]

    @property
    def rows_are_few(self) -> bool:
        lines = sum(2 + (len(row.fields) if row.has_both else 1) for row in self.rows)
        return lines <= _OPEN_LINES and len(self.alerts) <= _OPEN_ALERTS // 2

    @cached_property
    def unchanged(self) -> list[str]:
        outcomes = self.report.outcomes if self.report else []
        kept = [outcome for outcome in outcomes if outcome.kind == Kind.UNCHANGED]
        return [f"{found.where}: {found.row}" for found in kept[:MOST_ROWS]] + ["…"] * (len(kept) > MOST_ROWS)


class NeedsReview(Exception):
    """Leaves the transaction, which undoes the write."""

    def __init__(self, review: Review) -> None:
        super().__init__()
        self.review = review


@contextmanager
def recorded(request: HttpRequest, origin: str, subject: str = "") -> Iterator[Recorder]:
    with recording(origin, request.user.get_username(), subject) as recorder:
        [(_receiver, foresight)] = writing.send(None)
        token = _foresight.set(foresight)
        try:
            yield recorder
        finally:
            _foresight.reset(token)


def check_permissions(request: HttpRequest, changes: list[Change]) -> None:
    """For pages that write to several models at once."""
    actions = {
        ("delete" if change.new is None else "change" if change.old else "add", change.model_name)
        for change in changes
    }
    if not request.user.has_perms([f"plans.{action}_{model}" for action, model in actions]):
        raise PermissionDenied


def require_review(
    request: HttpRequest, changes: list[Change], report: Report | None = None, *, is_revert: bool = False
) -> None:
    """Call inside `recorded`. Returns if the admin has confirmed these changes."""
    # The request holds the new values, so the old ones tell whether the preview still stands.
    rows_digest = digest([(change.model_name, change.old, change.new is None) for change in changes])
    last = str(ChangeSet.objects.values_list("pk", flat=True).first())
    given = request.POST.get(TOKEN, "") if CONFIRM in request.POST else ""
    clash = "" if report else validation.clash_left_by(changes)
    is_faulty = bool(clash or (report and report.faults))
    are_same_rows = not is_faulty and given.startswith(f"{rows_digest}.")
    if are_same_rows and given.startswith(f"{rows_digest}.{last}."):
        return
    found = [] if is_faulty else slips(changes, is_revert=is_revert)
    rows = describe(changes[:MOST_ROWS], Versions(), found)
    places = {(type(each.row), each.row.pk): each.where for each in (report.outcomes if report else [])}
    for row, change in zip(rows, changes, strict=False):
        row.where = str(places.get((change.model, change.row_id), ""))
    review = Review(
        rows_digest,
        last,
        rows,
        rows_left_out=len(changes) - len(rows),
        slips=found,
        cautions=[str(warning) for warning in report.warnings] if report else _cautions(changes),
        effects=_foresight.get()(changes) if not is_faulty and any(map(alters_answers, changes)) else None,
        is_faulty=is_faulty,
        report=report,
    )
    # Someone saved other rows meanwhile, which matters only if there is something else to tick now.
    if are_same_rows and given.endswith(f".{review.alerts_digest}"):
        return
    if is_faulty:
        review.objection = clash or _("Nothing was imported. Mend the faults and retry.")
    elif given:
        review.objection = _("The data changed after you saw the preview. Nothing is saved: check it again.")
    elif CONFIRM in request.POST:
        review.objection = _("Nothing is saved yet. Read the points below, and tick the box.")
    raise NeedsReview(review)


def _cautions(changes: list[Change]) -> list[str]:
    cautions = Cautions()
    rows = (restored(change.model, change.new, change.row_id) for change in changes if change.new)
    return [f"{row}: {text}" for row in rows for _field, text in cautions.about(row)]


def page(request: HttpRequest, template: str, title: str, **context: Any) -> HttpResponse:
    request.current_app = admin.site.name
    return TemplateResponse(
        request, template, {**admin.site.each_context(request), "title": title, **context}
    )


def review_page(
    request: HttpRequest,
    review: Review,
    title: str,
    *,
    template: str = "admin/review/page.html",
    carry: dict[str, str] | None = None,
    **context: Any,
) -> HttpResponse:
    """The confirmation posts the same request again, so no worker has to remember anything."""
    posted = dict(request.POST.lists()) | {name: [value] for name, value in (carry or {}).items()}
    own = ("csrfmiddlewaretoken", TOKEN, CONFIRM, EDIT)
    carried = [(name, value) for name, values in posted.items() if name not in own for value in values]
    return page(request, template, title, review=review, carried=carried, **context)


def announce(request: HttpRequest, text: str, change_set: ChangeSet) -> None:
    """Says what was saved, with the way back."""
    if change_set.pk is None:
        messages.info(request, _("Nothing changed."))
        return
    url = reverse("admin:plans_changeset_change", args=[change_set.pk])
    messages.success(
        request, format_html('{} <a href="{}">{}</a>', text, url, _("See or revert this change"))
    )
