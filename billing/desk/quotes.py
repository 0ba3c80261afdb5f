"""Writes quotes. Each function is one transaction."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.utils import timezone

from billing.desk import checklist
from billing.desk.access import staff_name
from billing.desk.checklist import Mark
from billing.desk.models import Outcome, Quote, Tick
from billing.desk.numbers import QUOTE_DIGITS, random_number
from billing.desk.snapshot import Snapshot, fingerprint
from plans.parsing import search_key

DETAILS = ("name", "phone", "address", "supply_point", "note", "document_received")
_DECISION = ("outcome", "decided_at", "decided_by", "applied_at", "applied_by")
_ATTEMPTS = 20


def marks_of(quote: Quote) -> dict[int, Mark]:
    return {tick.item: Mark(tick.staff_name, tick.ticked_at) for tick in quote.ticks.all()}


def details_of(quote: Quote) -> dict[str, Any]:
    return {name: getattr(quote, name) for name in DETAILS}


def find_or_create(snapshot: Snapshot, call: UUID, user: User, previous: Quote | None) -> tuple[Quote, bool]:
    """Call inside a transaction. The quote comes locked; True says that it is new."""
    key = {"call": call, "fingerprint": fingerprint(snapshot)}
    for _attempt in range(_ATTEMPTS):
        if quote := Quote.objects.select_for_update().filter(**key).first():
            return quote, False
        quote = Quote(
            **key,
            number=random_number(QUOTE_DIGITS),
            staff=user,
            staff_name=staff_name(user),
            previous=previous,
            format_version=snapshot["format_version"],
            snapshot=snapshot,
            plan_slug=snapshot["plan"]["slug"],
            plan_name=snapshot["plan"]["name"],
            total=snapshot["figures"]["total"],
        )
        quote.renew_link()
        try:
            with transaction.atomic():
                quote.save()
        except IntegrityError:  # The number is taken, or a second submit got there first.
            continue
        return quote, True
    raise IntegrityError("No quote number is free.")


@transaction.atomic
def record(
    quote: Quote, user: User, details: Mapping[str, Any], marks: Mapping[int, Mark], outcome: str
) -> None:
    """Stores what a call adds to the snapshot. `CallForm` has checked that the outcome is allowed."""
    for name in DETAILS:
        setattr(quote, name, details[name])
    quote.search_key = f"{search_key(quote.name)} {search_key(quote.phone)}".strip()
    if quote.search_key:
        quote.erased_at = None
    if outcome != quote.outcome:
        quote.outcome = outcome
        undecided = outcome == Outcome.OPEN
        quote.decided_at, quote.decided_by = (None, "") if undecided else (timezone.now(), staff_name(user))
        if outcome == Outcome.APPLIED:
            _replace_earlier_applications(quote)
    if not quote.applied_at:
        _store_ticks(quote, user, marks)
        if outcome == Outcome.APPLIED:
            quote.applied_at, quote.applied_by = quote.decided_at, quote.decided_by
    quote.save(update_fields=[*DETAILS, "search_key", "erased_at", *_DECISION])


def _replace_earlier_applications(quote: Quote) -> None:
    """A corrected application must not reach the retailer beside the one that it corrects."""
    applied = Quote.objects.filter(
        call__in=_related_calls(quote), outcome=Outcome.APPLIED, supply_point=quote.supply_point
    )
    applied.exclude(pk=quote.pk).update(
        outcome=Outcome.REPLACED, decided_at=quote.decided_at, decided_by=quote.decided_by
    )


def _related_calls(quote: Quote) -> set[UUID]:
    """Its own, and all that pricing again leads to or from, however many steps away."""
    calls = {quote.call}
    while True:
        linked = Quote.objects.filter(Q(previous__call__in=calls) | Q(later__call__in=calls))
        if not (more := set(linked.values_list("call", flat=True)) - calls):
            return calls
        calls |= more


def _store_ticks(quote: Quote, user: User, marks: Mapping[int, Mark]) -> None:
    ticked = checklist.required(quote.snapshot).intersection(marks)
    quote.ticks.exclude(item__in=ticked).delete()
    new = ticked.difference(quote.ticks.values_list("item", flat=True))
    Tick.objects.bulk_create(
        Tick(quote=quote, item=item, staff=user, **marks[item]._asdict()) for item in new
    )
