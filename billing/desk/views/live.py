"""The one screen of a call. Its updates are posted, because they carry the customer's details."""

from enum import StrEnum, auto
from typing import NamedTuple

from django.db import transaction
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from billing.desk import merging, numbers, quotes
from billing.desk.access import DeskRequest, sales_only, visible_quotes
from billing.desk.forms import CallForm
from billing.desk.models import Outcome, Quote
from billing.desk.screen import Screen
from billing.wording import labels
from plans.formatting import sentences
from plans.parsing import search_key

SAVES = {"save": None, "apply": Outcome.APPLIED, "decline": Outcome.DECLINED}
# What belongs to the call rather than to the comparison, and so outlasts opening a code.
_OF_THE_CALL = (*CallForm.base_fields, "call", "tick", "ticked_at", "seen", "leave")


class Kind(StrEnum):
    SAVED = auto()
    OPENED = auto()
    REFUSED = auto()
    CHANGED = auto()


class Message(NamedTuple):
    kind: Kind
    text: str


@sales_only
@require_http_methods(["GET", "HEAD", "POST"])
def desk(request: DeskRequest) -> HttpResponse:
    action = request.POST.get("do", "")
    if action == "open":
        return _open(request)
    screen = Screen(request.POST if request.method == "POST" else _comparison_only(request.GET), request.user)
    if action in SAVES:
        return _draw(request, screen, _save(screen, SAVES[action]), checked=True)
    return _draw(request, screen, _changed() if screen.data_changed else None)


def _comparison_only(query: QueryDict) -> QueryDict:
    data = query.copy()
    for name in _OF_THE_CALL:
        data.pop(name, None)
    # The desk has no control that would lift this filter, so the plans that it names count as picked.
    data.setlist("pick", [*data.getlist("pick"), *data.pop("plan", [])])
    return data


def _draw(
    request: DeskRequest, screen: Screen, message: Message | None, *, checked: bool = False
) -> HttpResponse:
    context = {
        "screen": screen,
        "form": screen.form,
        "results": screen.results,
        "snapshot": screen.snapshot,
        "message": message,
        # Half-typed details are not wrong until they are saved.
        "checked": checked,
    }
    return render(request, "desk/desk.html", context)


def _changed() -> Message:
    text = _(
        "Rates or terms have just changed, and the new figures are not saved. Tell the customer, then save."
    )
    return Message(Kind.CHANGED, text)


def _open(request: DeskRequest) -> HttpResponse:
    typed = request.POST.get("code", "")
    number = numbers.digits(typed)
    if number.isdecimal() and (quote := visible_quotes(request).filter(number=number).first()):
        return redirect(quote)
    if not (code := numbers.find_code(typed)):
        text = _("Nothing has this number. Ask for it again: a caller's code lasts %s days.")
        return _draw(
            request, Screen(request.POST, request.user), Message(Kind.REFUSED, text % numbers.CODE_LIFE.days)
        )
    data = _comparison_only(QueryDict(code.query))
    # After an outcome, a code is the next caller's, who inherits nothing.
    if not Screen(request.POST, request.user).closed_quotes.exists():
        for name in set(_OF_THE_CALL).intersection(request.POST):
            data.setlist(name, request.POST.getlist(name))
    screen = Screen(data, request.user)
    text = _("Opened the caller's comparison, %s.") % code
    if screen.results and len(screen.results.picks) > 1:
        text += " " + _("They have side by side: %s") % labels.listing(
            list(map(labels.plan_title, screen.results.picks))
        )
    return _draw(request, screen, Message(Kind.OPENED, text))


@transaction.atomic
def _save(screen: Screen, outcome: Outcome | None) -> Message:
    shown, details = screen.snapshot, screen.details
    if shown is None:
        return Message(Kind.REFUSED, _("Not saved: enter the conditions and choose a plan first."))
    if screen.shown != screen.was_shown and not screen.data_changed:
        return Message(
            Kind.CHANGED, _("Not saved: these figures were not on screen yet. Check them, then save.")
        )

    # What was shown may be saved already, and then a later change of rates does not matter.
    fingerprint = screen.was_shown.partition(".")[2]
    quote = Quote.objects.select_for_update().filter(call=screen.own_call, fingerprint=fingerprint).first()
    if quote is None and screen.data_changed:
        return _changed()
    if refusal := _would_undo(screen, outcome):
        return Message(Kind.REFUSED, refusal)
    result = outcome or (quote.outcome if quote else Outcome.OPEN)
    if not details.allows(result, quote.snapshot if quote else shown, screen.ticks.marks):
        return Message(Kind.REFUSED, details.refusal)

    previous = Quote.objects.filter(call=screen.own_call).first()
    if quote is None:
        quote, _is_new = quotes.find_or_create(shown, screen.own_call, screen.user, previous)
    # A colleague's entries follow the call into its next quote. Their ticks were for other figures.
    kept = merging.details(previous or quote, screen.seen, details.cleaned_data)
    kept = merging.details(quote, screen.seen, kept)
    marks = merging.marks(quote, screen.seen, screen.ticks.marks)
    quotes.record(quote, screen.user, kept, marks, outcome or quote.outcome)
    screen.seen = merging.seen(quote, details.cleaned_data, screen.ticks.marks)
    return _saved(screen, quote, kept_others_entries=kept != details.cleaned_data)


def _saved(screen: Screen, quote: Quote, *, kept_others_entries: bool) -> Message:
    figures = {"number": quote, "outcome": quote.get_outcome_display()}
    said = [_("Saved as quote %(number)s (%(outcome)s).") % figures]
    replaced = screen.closed_quotes.filter(outcome=Outcome.REPLACED, decided_at=quote.decided_at)
    if other := replaced.exclude(pk=quote.pk).first():
        said.append(_("It takes the place of application %s.") % other)
    if kept_others_entries:
        said.append(_("It keeps what a colleague entered meanwhile: see the quote's page."))
    text = sentences(*said, screen.details.unfinished)
    if screen.data_changed:
        return Message(
            Kind.CHANGED, text + " " + _("It keeps the earlier figures: rates or terms have changed since.")
        )
    return Message(Kind.SAVED, text)


def _would_undo(screen: Screen, outcome: Outcome | None) -> str:
    """Neither the next caller typed over a finished call, nor a slip of the finger, may alter its record."""
    name = search_key(screen.data.get("name", ""))
    for closed in screen.closed_quotes.exclude(name=""):
        if search_key(closed.name) != name:
            text = _(
                "Not saved: quote %s is closed under another name. "
                "Start a new call, or correct it on its page."
            )
            return text % closed
    meter = numbers.digits(screen.data.get("supply_point", ""))
    applied = screen.closed_quotes.filter(outcome=Outcome.APPLIED, supply_point__startswith=meter).first()
    if outcome == Outcome.DECLINED and applied:
        return _("Not saved: quote %s is an application. To withdraw it, open its page.") % applied
    return ""
