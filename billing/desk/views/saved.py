"""A saved call's pages. They draw from its snapshots alone."""

from collections.abc import Callable
from functools import wraps
from uuid import UUID, uuid4, uuid5

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from billing.desk import changes, do_not_call, quotes, reopening, saving
from billing.desk.access import DeskRequest, sales_only, staff_name, visible_quotes, whom_to_ask
from billing.desk.application import Application
from billing.desk.forms import CallForm, as_typed
from billing.desk.models import Outcome, Quote
from billing.desk.reading import Reading
from billing.desk.saving import Kind, Message
from billing.desk.screen import Screen

_View = Callable[[DeskRequest, list[Quote]], HttpResponse]


def by_number(view: _View) -> Callable[[DeskRequest, str], HttpResponse]:
    """Any contract's number opens the whole call. A colleague's says whom to ask."""

    @wraps(view)
    def found(request: DeskRequest, number: str) -> HttpResponse:
        if not (quote := visible_quotes(request.user).filter(number=number).first()):
            if text := whom_to_ask(number):
                return render(request, "desk/colleague.html", {"text": text}, status=404)
            raise Http404
        if request.method != "POST":
            return view(request, quotes.together(quote))
        with transaction.atomic():
            quotes.take_turn()
            return view(request, quotes.together(quote, lock=True))

    return found


class QuotePage:
    def __init__(self, request: DeskRequest, saved: list[Quote]) -> None:
        self.request, self.saved, self.lead = request, saved, saved[0]
        typed = request.POST if request.method == "POST" else as_typed(quotes.details_of(saved))
        self.details = CallForm(typed, len(saved))
        self.seen = request.POST.get("seen") or saving.seen(saved)
        self.snapshots = [quote.snapshot for quote in saved if quote.has_figures]
        self.application = Application(self.details, self.snapshots, saved, {self.lead.call})
        shown = next(iter(self.snapshots), None)
        company = shown["operator"]["name"] if shown else ""
        # An application's script is a record of what its own staff member said.
        speaker = self.lead.applied_by or staff_name(request.user)
        caller = quotes.caller(company, speaker, self.details, saved)
        key = f"{self.lead.number}:{request.user.pk}"
        self.reading = Reading(
            request.POST.get("reading", ""), key, shown, caller, quotes.marks_of(self.lead)
        )

    def save(self, action: str) -> HttpResponse:
        user, outcome, details = self.request.user, saving.OUTCOMES[action], self.details
        listed = saving.list_number(details, user) if action == saving.NEVER_AGAIN else ""
        entries, self.seen = saving.merged(self.saved, self.seen, details, outcome)
        if details.non_field_errors() or not self.application.is_allowed(outcome, self.reading.marks):
            self.reading.turn_to("")
            return self.draw(Message(Kind.REFUSED, details.refusal))
        quotes.record(self.saved, user, entries, self.reading.marks, outcome)
        messages.success(
            self.request, saving.told(self.saved, quotes.replace_earlier(self.saved, user), listed)
        )
        if action == saving.NEVER_AGAIN and not listed:
            messages.warning(self.request, saving.no_number())
        return redirect(self.lead)

    def draw(self, message: Message | None = None) -> HttpResponse:
        request, lead = self.request, self.lead
        visible, previous = visible_quotes(request.user).defer("snapshot"), lead.previous
        earlier = (
            [quote.snapshot for quote in quotes.together(previous) if quote.has_figures] if previous else []
        )
        context = {
            "quote": lead,
            "saved": self.saved,
            "outcome": Outcome(quotes.outcome_of(self.saved)),
            "snapshots": self.snapshots,
            "details": self.details,
            "application": self.application,
            "reading": self.reading,
            "seen": self.seen,
            "message": message,
            "checked": bool(message and message.kind == Kind.REFUSED),
            "phone_warning": do_not_call.warning(self.details.entries["phone"], lead),
            "changes": changes.between(earlier, self.snapshots) if earlier and self.snapshots else None,
            "previous": visible.filter(pk=previous.pk).first() if previous else None,
            "later": visible.filter(previous=lead),
            "leave": request.POST.get("leave") or request.GET.get("leave", ""),
            "link": request.build_absolute_uri(reverse("shared_quote", args=[lead.token])),
            "key": uuid4(),
        }
        return render(request, "desk/quote.html", context)


@sales_only
@require_http_methods(["GET", "HEAD", "POST"])
@by_number
def quote_page(request: DeskRequest, saved: list[Quote]) -> HttpResponse:
    page = QuotePage(request, saved)
    action, _colon, argument = request.POST.get("do", "save").partition(":")
    if request.method != "POST":
        return page.draw()
    if action in saving.OUTCOMES:
        return page.save(action)
    if action == "withdraw" and (quote := next((each for each in saved if each.number == argument), None)):
        quotes.decide(quote, request.user, Outcome.DECLINED)
        messages.success(request, _("The application %s is withdrawn.") % quote)
        return redirect(saved[0])
    if action == "turn":
        page.reading.turn_to(argument)
    elif action == "read":
        if not page.reading.tick_page():
            return page.draw(saving.page_changed())
        quotes.tick(saved, request.user, page.reading.marks)
    return page.draw()


@sales_only
@require_safe
@by_number
def summary(request: DeskRequest, saved: list[Quote]) -> HttpResponse:
    if not saved[0].has_figures:
        raise Http404
    return render(request, "desk/summary.html", {"quote": saved[0], "saved": saved, "for_staff": True})


@sales_only
@require_POST
@by_number
def renew_link(request: DeskRequest, saved: list[Quote]) -> HttpResponse:
    for quote in saved:
        quote.renew_link()
        quote.save(update_fields=["token", "link_expires_at"])
    messages.success(request, _("The customer's link is new. The old one no longer works."))
    return redirect(saved[0])


@sales_only
@require_POST
@by_number
def price_again(request: DeskRequest, old: list[Quote]) -> HttpResponse:
    screen = Screen(reopening.as_form(old), request.user)
    if [shown["plan"]["slug"] for shown in screen.snapshots] != [quote.plan_slug for quote in old]:
        text = _(
            "This plan is no longer offered on these conditions. Open them on the desk to choose another."
        )
        messages.error(request, text)
        return redirect(old[0])
    try:
        key = UUID(request.POST.get("key", ""))
    except ValueError:
        key = uuid4()
    call = uuid5(key, f"{request.user.pk}:{old[0].number}")
    new, is_new = quotes.find_or_create(screen.snapshots, call, request.user, old)
    if is_new:
        for quote, supply in zip(new, screen.supplies, strict=True):
            quote.paid_bills = supply.paid_bills
        quotes.record(new, request.user, quotes.details_of(old) | {"document_received": None}, {}, None)
    return redirect(new[0])
