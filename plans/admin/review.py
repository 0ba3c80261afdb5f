"""Shows a change before it is saved: the write is made, looked at, and rolled back until it is confirmed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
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

from plans.changes import large_moves
from plans.changes.cautions import Cautions
from plans.changes.describing import Kind, RowDifference, describe
from plans.changes.recording import Recorder, digest, recording, restored
from plans.models import Brand, Change, ChangeSet, Place, Plan, Retailer, TypicalUsage, validation
from plans.sheets.report import Report

# Sent while unsaved changes are in the database. Each receiver returns a function that is called after
# the rollback and gives the totals before and after. Prices are the job of `billing`.
previewing = Signal()

TOKEN, CONFIRM, EDIT = "_reviewed", "_confirm", "_edit"
MOST_ROWS = 500

_WORDS_ONLY = {
    *("slug", "order", "name_en", "short_name", "other_names", "label", "on_sale", "note", "note_en"),
    *("status", "as_of", "source", "assumed", "registration_number", "address", "phone", "hours"),
    *("email", "terms_url", "sold_by_operator", "condition_en"),
}


class Total(Protocol):
    @property
    def is_large(self) -> bool: ...


@dataclass
class Review:
    token: str
    rows: list[RowDifference]
    rows_left_out: int
    moves: list[str]
    cautions: list[str]
    pricers: list[Callable[[], list[Total]]]
    is_faulty: bool
    report: Report | None
    # Why a confirmation did not go through.
    objection: str = ""
    # A revert brings back figures that were there before, so its large moves need no tick.
    is_typed: bool = True

    @cached_property
    def totals(self) -> list[Total]:
        return [total for price in self.pricers for total in price()]

    @property
    def has_large_totals(self) -> bool:
        return any(total.is_large for total in self.totals)

    @property
    def needs_tick(self) -> bool:
        return self.is_typed and (bool(self.moves) or self.has_large_totals)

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
        yield recorder


def moves_money(change: Change) -> bool:
    if change.model in (Brand, Place, TypicalUsage):
        return False
    if not (change.old and change.new):
        return change.new is None or change.model not in (Plan, Retailer)
    words = _WORDS_ONLY | ({"name"} if change.model in (Plan, Retailer) else set())
    return any(value != change.old[column] for column, value in change.new.items() if column not in words)


def check_permissions(request: HttpRequest, changes: list[Change]) -> None:
    """For pages that write to several models at once."""
    actions = {
        ("delete" if change.new is None else "change" if change.old else "add", change.model_name)
        for change in changes
    }
    if not request.user.has_perms([f"plans.{action}_{model}" for action, model in actions]):
        raise PermissionDenied


def require_review(
    request: HttpRequest,
    changes: list[Change],
    report: Report | None = None,
    *,
    typed: Callable[[Change], bool] = lambda change: True,
) -> None:
    """Returns if the admin has confirmed these changes. Only a `typed` change can be a typing error."""
    # The request holds the new values, so the old ones tell whether the preview still stands.
    token = digest([(change.model_name, change.old, change.new is None) for change in changes])
    given = request.POST.get(TOKEN) if CONFIRM in request.POST else None
    clash = "" if report else validation.clash_left_by(changes)
    is_faulty = bool(clash or (report and report.faults))
    if given == token and not is_faulty:
        return
    large = large_moves.large_moves(filter(typed, changes))
    rows = describe(changes[:MOST_ROWS], large_moves.Versions())
    places = {(type(found.row), found.row.pk): found.where for found in (report.outcomes if report else [])}
    for row, change in zip(rows, changes, strict=False):
        row.where = str(places.get((change.model, change.row_id), ""))
    wants_totals = not is_faulty and any(map(moves_money, changes))
    answers: list[Any] = previewing.send(None, changes=changes) if wants_totals else []
    review = Review(
        token,
        rows,
        rows_left_out=len(changes) - len(rows),
        moves=[str(move) for move in large[:MOST_ROWS]],
        cautions=[str(warning) for warning in report.warnings] if report else _cautions(changes),
        pricers=[price for _receiver, price in answers],
        is_faulty=is_faulty,
        report=report,
    )
    if is_faulty:
        review.objection = clash or _("Nothing was imported. Mend the faults and retry.")
    elif given:
        review.objection = _("The data changed after you saw the preview. Nothing is saved: check it again.")
    elif CONFIRM in request.POST:
        review.objection = _("Nothing is saved yet. Tick the box to confirm the large moves.")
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
    return page(
        request, template, title, review=review, carried=carried, limit=large_moves.LIMIT_PERCENT, **context
    )


def announce(request: HttpRequest, text: str, change_set: ChangeSet) -> None:
    """Says what was saved, with the way back."""
    if change_set.pk is None:
        messages.info(request, _("Nothing changed."))
        return
    url = reverse("admin:plans_changeset_change", args=[change_set.pk])
    messages.success(
        request, format_html('{} <a href="{}">{}</a>', text, url, _("See or revert this change"))
    )
