"""Reads and writes the quotes of a call: one for each contract, the first of them leading."""

from collections.abc import Mapping, Sequence
from typing import Any
from uuid import UUID

from django.contrib.auth.models import Group, User
from django.db import IntegrityError, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from billing.desk import checklist
from billing.desk.access import staff_name
from billing.desk.apps import SALES
from billing.desk.checklist import Mark
from billing.desk.do_not_call import phone_key
from billing.desk.forms import METER_FIELDS, CallForm, meter_name
from billing.desk.models import Outcome, Quote, Tick
from billing.desk.numbers import QUOTE_DIGITS, random_number
from billing.desk.script import Caller
from billing.desk.snapshot import Snapshot, digest, fingerprint
from plans.parsing import search_key

_SHARED = tuple(name for name in CallForm.base_fields if name != "replaces")
_ATTEMPTS = 20


def take_turn() -> None:
    """First in a transaction. Two calls that apply for one supply point at once must see each other.

    They share no row that could be locked, so one that every installation has stands in.
    """
    Group.objects.select_for_update().filter(name=SALES).first()


def together(quote: Quote, *, lock: bool = False) -> list[Quote]:
    """In the order of the call's contracts."""
    lead = quote.lead_id or quote.pk
    quotes = Quote.objects.filter(Q(pk=lead) | Q(lead=lead)).order_by("pk")
    return list(quotes.select_for_update() if lock else quotes)


def marks_of(quote: Quote) -> dict[int, Mark]:
    return {tick.item: Mark(tick.staff_name, tick.ticked_at) for tick in quote.ticks.all()}


def details_of(quotes: Sequence[Quote]) -> dict[str, Any]:
    """Under the names of `CallForm`."""
    meters = {
        meter_name(name, position): getattr(quote, name)
        for position, quote in enumerate(quotes)
        for name in METER_FIELDS
    }
    return {name: getattr(quotes[0], name) for name in _SHARED} | meters


def outcome_of(quotes: Sequence[Quote]) -> str:
    """A call is an application for as long as one of its contracts is."""
    return Outcome.APPLIED if any(quote.outcome == Outcome.APPLIED for quote in quotes) else quotes[0].outcome


def caller(company: str, staff: str, details: CallForm, quotes: Sequence[Quote]) -> Caller:
    """What the script takes from the form and from the saved quotes, if there are any."""
    entries = details.entries
    said = ("name", "furigana", "contact_person", "phone", "address", "email", "current_supplier")
    numbers = [entries[meter_name("customer_number", position)] for position in details.positions]
    return Caller(
        company=company,
        staff_name=staff,
        outbound=entries["is_outbound"],
        **{name: entries[name] for name in said},
        customer_number="、".join(dict.fromkeys(filter(None, numbers))),
        supply_points=tuple(details.supply_points),
        document_received=entries["document_received"],
        ring_back=entries["ring_back_on"],
        quote_number=str(quotes[0]) if quotes else "",
        outcome=outcome_of(quotes) if quotes else Outcome.OPEN,
    )


def call_fingerprint(snapshots: Sequence[Snapshot]) -> str:
    return digest([fingerprint(snapshot) for snapshot in snapshots])


def find_or_create(
    snapshots: Sequence[Snapshot], call: UUID, user: User, previous: Sequence[Quote]
) -> tuple[list[Quote], bool]:
    """Call inside a transaction. The quotes come locked; True says that they are new."""
    key = call_fingerprint(snapshots)
    for _attempt in range(_ATTEMPTS):
        if lead := Quote.objects.filter(call=call, fingerprint=key).first():
            return together(lead, lock=True), False
        quotes: list[Quote] = []
        try:
            with transaction.atomic():
                for position, snapshot in enumerate(snapshots):
                    quote = _new_quote(snapshot, user)
                    quote.call, quote.fingerprint = call, digest([key, position]) if position else key
                    quote.lead = quotes[0] if position else None
                    quote.previous = previous[position] if position < len(previous) else None
                    quote.save()
                    quotes.append(quote)
        except IntegrityError:  # A number is taken, or a second submit got there first.
            continue
        return quotes, True
    raise IntegrityError("No quote number is free.")


def _new_quote(snapshot: Snapshot, user: User) -> Quote:
    quote = Quote(
        number=random_number(QUOTE_DIGITS),
        staff=user,
        staff_name=staff_name(user),
        format_version=snapshot["format_version"],
        snapshot=snapshot,
    )
    if plan := snapshot.get("plan"):
        quote.plan_slug, quote.plan_name, quote.total = (
            plan["slug"],
            plan["name"],
            snapshot["figures"]["total"],
        )
    quote.renew_link()
    return quote


@transaction.atomic
def record(
    quotes: Sequence[Quote],
    user: User,
    details: Mapping[str, Any],
    marks: Mapping[int, Mark],
    outcome: str | None,
) -> None:
    """Stores what a call adds to its snapshots. Without an outcome, each quote keeps its own."""
    for position, quote in enumerate(quotes):
        own = {name: details[name] for name in _SHARED}
        own |= {name: details[meter_name(name, position)] for name in METER_FIELDS}
        for name, value in own.items():
            if getattr(quote, name) != value:
                setattr(quote, name, value)
                quote.changed_since_export = True
        names = (search_key(text) for text in (quote.name, quote.furigana, quote.contact_person))
        quote.search_key = " ".join(filter(None, [*names, phone_key(quote.phone)]))
        if quote.search_key:
            quote.erased_at = None
        tick([quote], user, marks)
        decide(quote, user, outcome or quote.outcome)


def decide(quote: Quote, user: User, outcome: str) -> None:
    """Saves the quote with this outcome."""
    if outcome != quote.outcome:
        quote.outcome, quote.changed_since_export = outcome, True
        quote.decided_at, quote.decided_by = timezone.now(), staff_name(user)
        is_done = quote.ring_back_on and quote.ring_back_on <= timezone.localdate()
        if is_done or outcome != Outcome.APPLIED:
            quote.ring_back_on = None
        if outcome == Outcome.APPLIED and not quote.applied_at:
            quote.applied_at, quote.applied_by = quote.decided_at, quote.decided_by
    quote.save()


def tick(quotes: Sequence[Quote], user: User, marks: Mapping[int, Mark]) -> None:
    """An application's checklist is its record, and stays as it is."""
    for quote in quotes:
        if quote.has_figures and not quote.applied_at:
            new = checklist.required(quote.snapshot).intersection(marks).difference(marks_of(quote))
            Tick.objects.bulk_create(
                Tick(quote=quote, item=item, staff=user, **marks[item]._asdict()) for item in new
            )


def applications_for(supply_points: Sequence[str], but: Sequence[Quote]) -> QuerySet[Quote]:
    applied = Quote.objects.filter(outcome=Outcome.APPLIED, supply_point__in=filter(None, supply_points))
    return applied.exclude(pk__in=[quote.pk for quote in but])


def replace_earlier(quotes: Sequence[Quote], user: User) -> list[Quote]:
    """Two applications for one supply point must never both reach the retailer."""
    applied = [quote.supply_point for quote in quotes if quote.outcome == Outcome.APPLIED]
    earlier = list(applications_for(applied, quotes).select_for_update())
    for quote in earlier:
        decide(quote, user, Outcome.REPLACED)
    return earlier


def related_calls(calls: set[UUID]) -> set[UUID]:
    """These, and all that pricing again or ringing back leads to or from, however many steps away."""
    while True:
        linked = Quote.objects.filter(Q(previous__call__in=calls) | Q(later__call__in=calls))
        if not (more := set(linked.values_list("call", flat=True)) - calls):
            return calls
        calls = calls | more
