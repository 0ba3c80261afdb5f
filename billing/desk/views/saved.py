"""A saved quote's pages. All but pricing again draw from its snapshot alone."""

from uuid import UUID, uuid4, uuid5

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from billing.desk import changes, checklist, cooling_off, merging, quotes
from billing.desk.access import DeskRequest, sales_only, staff_name, visible_quotes
from billing.desk.checklist import Mark
from billing.desk.forms import CallForm, grouped_supply_point
from billing.desk.models import Outcome, Quote
from billing.desk.screen import Screen
from billing.desk.views.live import SAVES
from billing.engine.months import from_label, month_of


@sales_only
@require_http_methods(["GET", "HEAD", "POST"])
def quote_page(request: DeskRequest, number: str) -> HttpResponse:
    if request.method != "POST":
        quote = get_object_or_404(visible_quotes(request), number=number)
        initial = quotes.details_of(quote) | {"supply_point": grouped_supply_point(quote.supply_point)}
        return _draw(request, quote, CallForm(initial=initial), quotes.marks_of(quote))
    with transaction.atomic():
        quote = get_object_or_404(visible_quotes(request).select_for_update(), number=number)
        details, marks = CallForm(request.POST), _marks(request, quote)
        outcome = SAVES.get(request.POST.get("do", "")) or quote.outcome
        if details.allows(outcome, quote.snapshot, marks):
            seen = request.POST.get("seen", "")
            kept = merging.details(quote, seen, details.cleaned_data)
            quotes.record(quote, request.user, kept, merging.marks(quote, seen, marks), outcome)
            figures = {"number": quote, "outcome": quote.get_outcome_display()}
            messages.success(request, _("Saved as quote %(number)s (%(outcome)s).") % figures)
            return redirect(quote)
    return _draw(request, quote, details, marks)


def _marks(request: DeskRequest, quote: Quote) -> dict[int, Mark]:
    """An application's checklist is its record, and stays as it is."""
    stored = quotes.marks_of(quote)
    if quote.applied_at:
        return stored
    now, ticked = Mark(staff_name(request.user), timezone.now()), request.POST.getlist("tick")
    required = checklist.required(quote.snapshot)
    return {
        item: stored.get(item, now)
        for item in required
        if checklist.box_value(quote.snapshot, item) in ticked
    }


def _draw(request: DeskRequest, quote: Quote, details: CallForm, marks: dict[int, Mark]) -> HttpResponse:
    previous = quote.previous
    context = {
        "quote": quote,
        "snapshot": quote.snapshot,
        "details": details,
        "marks": marks,
        "seen": request.POST.get("seen") or merging.seen(quote, quotes.details_of(quote), marks),
        "cooling_off": cooling_off.dates(quote.snapshot["customer"], quote.document_received),
        "changes": changes.between(previous.snapshot, quote.snapshot) if previous else None,
        "previous": visible_quotes(request).filter(pk=previous.pk).first() if previous else None,
        "later": visible_quotes(request).filter(previous=quote).defer("snapshot"),
        "link": request.build_absolute_uri(reverse("shared_quote", args=[quote.token])),
        "key": uuid4(),
    }
    return render(request, "desk/quote.html", context)


@sales_only
@require_safe
def summary(request: DeskRequest, number: str) -> HttpResponse:
    quote = get_object_or_404(visible_quotes(request), number=number)
    context = {"quote": quote, "snapshot": quote.snapshot, "for_staff": True}
    return render(request, "desk/summary.html", context)


@sales_only
@require_POST
def renew_link(request: DeskRequest, number: str) -> HttpResponse:
    quote = get_object_or_404(visible_quotes(request), number=number)
    quote.renew_link()
    quote.save(update_fields=["token", "link_expires_at"])
    messages.success(request, _("The customer's link is new. The old one no longer works."))
    return redirect(quote)


@sales_only
@require_POST
def price_again(request: DeskRequest, number: str) -> HttpResponse:
    old = get_object_or_404(visible_quotes(request), number=number)
    inputs = QueryDict(old.snapshot["inputs"], mutable=True)
    if from_label(old.snapshot["start"]) < month_of(timezone.localdate()):
        del inputs["start"]  # It has passed, so the default takes its place.
    new = Screen(inputs, request.user).snapshot
    if new is None or new["plan"]["slug"] != old.plan_slug:
        text = _(
            "This plan is no longer offered on these conditions. Open them on the desk to choose another."
        )
        messages.error(request, text)
        return redirect(old)
    try:
        key = UUID(request.POST.get("key", ""))
    except ValueError:
        key = uuid4()
    with transaction.atomic():
        quote, is_new = quotes.find_or_create(
            new, uuid5(key, f"{request.user.pk}:{number}"), request.user, old
        )
        if is_new:
            details = quotes.details_of(old) | {"document_received": None}
            quotes.record(quote, request.user, details, {}, Outcome.OPEN)
    return redirect(quote)
