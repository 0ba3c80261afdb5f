"""Saves a call, from the live desk or from its quote's page."""

from collections.abc import Mapping, Sequence
from enum import StrEnum, auto
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from billing.desk import do_not_call, merging, quotes, snapshot
from billing.desk.access import staff_name
from billing.desk.forms import CallForm, as_typed, wrong_length
from billing.desk.models import Outcome, Quote
from billing.desk.screen import Screen
from plans.formatting import sentences
from plans.parsing import search_key

NEVER_AGAIN = "do_not_call"
# By the button that asks for it. A plain save leaves the outcome as it is.
OUTCOMES = {
    "save": None,
    "apply": Outcome.APPLIED,
    "decline": Outcome.DECLINED,
    NEVER_AGAIN: Outcome.DECLINED,
}


class Kind(StrEnum):
    SAVED = auto()
    OPENED = auto()
    REFUSED = auto()
    CHANGED = auto()


class Message(NamedTuple):
    kind: Kind
    text: str


def rates_changed() -> Message:
    text = _(
        "Rates or terms have just changed, and the new figures are not saved. Tell the customer, then save."
    )
    return Message(Kind.CHANGED, text)


def page_changed() -> Message:
    return Message(
        Kind.CHANGED, _("Not ticked: the words of this page have changed. Read it as it now stands.")
    )


def seen(saved: Sequence[Quote]) -> str:
    return merging.seen(saved[0].number, quotes.details_of(saved) | {"outcome": quotes.outcome_of(saved)})


def merged(
    stored: Sequence[Quote], last_seen: str, details: CallForm, outcome: str | None
) -> tuple[dict[str, Any], str]:
    """The details to store, and `last_seen`. What clashes with another's save becomes an error, once."""
    if not stored:
        return details.entries, last_seen
    merge = merging.merge(quotes.details_of(stored), last_seen, details.entries)
    clashes, now = {} if outcome == Outcome.DECLINED else merge.clashes, quotes.outcome_of(stored)
    for name, text in as_typed(clashes).items():
        details.add_error(name, _("Meanwhile “%s” was saved here. Save again to replace it.") % text)
    if outcome not in (None, now) and merging.has_changed(last_seen, "outcome", now):
        message = _("Meanwhile %(staff)s saved this quote as “%(outcome)s”. Press again to change that.")
        details.add_error(None, message % {"staff": stored[0].decided_by, "outcome": Outcome(now).label})
        clashes = clashes | {"outcome": now}
    return merge.details, merging.acknowledged(last_seen, clashes) if clashes else last_seen


def list_number(details: CallForm, user: User) -> str:
    """Puts the phone number on the list of those not to ring, and says whether it could."""
    details.is_valid()
    if not (phone := details.cleaned_data.get("phone")):
        return ""
    do_not_call.add(phone, staff_name(user))
    return _("%s is on the do-not-call list.") % str(phone)


def told(saved: Sequence[Quote], replaced: Sequence[Quote], *more: str) -> str:
    figures = {"number": saved[0], "outcome": Outcome(quotes.outcome_of(saved)).label}
    return sentences(
        _("Saved as quote %(number)s (%(outcome)s).") % figures,
        *(_("It takes the place of application %s.") % other for other in replaced),
        *more,
    )


def no_number() -> str:
    return _("To keep them off future calls, enter their phone number and press “Do not call again”.")


@transaction.atomic
def save(screen: Screen, action: str) -> Message:
    outcome, details = OUTCOMES[action], screen.details
    is_outdated = screen.data_changed  # Prices the call before anything is locked.
    quotes.take_turn()
    listed = list_number(details, screen.user) if action == NEVER_AGAIN else ""
    # What was shown may be saved already, and then a later change of rates does not matter.
    saved = screen.quotes_of(screen.was_shown if is_outdated else screen.shown, lock=True)
    if refusal := _unready(screen, saved, outcome) or _would_undo(screen, outcome):
        return refusal._replace(text=sentences(listed, refusal.text))

    base = _last_saved(screen, saved)
    entries, screen.seen = merged(base, screen.seen, details, outcome)
    marks = screen.reading.marks
    if details.non_field_errors() or not screen.application(saved).is_allowed(outcome, marks):
        return Message(Kind.REFUSED, sentences(listed, details.refusal))

    if not saved:
        latest = screen.leads.first() or screen.followed
        snapshots, previous = (
            screen.snapshots or [snapshot.WITHOUT_FIGURES],
            quotes.together(latest) if latest else [],
        )
        saved, _is_new = quotes.find_or_create(snapshots, screen.own_call, screen.user, previous)
    elif base != saved:
        entries["note"] = merging.both_notes(saved[0].note, entries["note"])
    for quote, supply in zip(saved, screen.supplies, strict=False):
        quote.paid_bills = supply.paid_bills if quote.has_figures else ""
    quotes.record(saved, screen.user, entries, marks, outcome)
    replaced = quotes.replace_earlier(saved, screen.user)
    message = _saved(screen, saved, replaced, entries, listed)
    _show_as_saved(screen, saved, outcome)
    if action == NEVER_AGAIN and not listed:
        return Message(Kind.CHANGED, sentences(message.text, no_number()))
    return message


def _unready(screen: Screen, saved: Sequence[Quote], outcome: Outcome | None) -> Message | None:
    """A refusal is taken at any moment. So is a number to ring back, before there are figures."""
    if outcome == Outcome.DECLINED:
        return None
    if not screen.snapshots:
        if len(screen.supplies) > 1:
            unready = next(at for at, supply in enumerate(screen.supplies, 1) if not supply.result)
            return Message(
                Kind.REFUSED, _("Not saved: contract %s has no plan yet. Finish it or remove it.") % unready
            )
        if outcome or not any(screen.details.entries[name] for name in ("name", "phone", "note")):
            return Message(Kind.REFUSED, _("Not saved: enter the conditions and choose a plan first."))
    elif screen.data_changed:
        return None if saved else rates_changed()
    elif screen.shown != screen.was_shown:
        return Message(
            Kind.CHANGED, _("Not saved: these figures were not on screen yet. Check them, then save.")
        )
    return None


def _would_undo(screen: Screen, outcome: Outcome | None) -> Message | None:
    """Neither the next caller typed over a finished call, nor a slip of the finger, may alter its record."""
    entries = screen.details.entries
    name, phone = search_key(entries["name"]), do_not_call.phone_key(entries["phone"])
    for closed in screen.closed_quotes:
        # Without a name only the number tells callers apart. A half-typed one may be finished.
        is_same = (
            search_key(closed.name) == name
            if closed.name
            else phone.startswith(do_not_call.phone_key(closed.phone))
        )
        if not is_same:
            text = _(
                "Not saved: quote %s is closed under another name. "
                "Start a new call, or correct it on its page."
            )
            return Message(Kind.REFUSED, text % closed)
    applications = Quote.objects.filter(call__in=screen.calls, outcome=Outcome.APPLIED).defer("snapshot")
    if outcome == Outcome.DECLINED and (applied := applications.last()):
        text = _("Not saved: quote %s is an application. To withdraw it, open its page.")
        return Message(Kind.REFUSED, text % applied)
    return None


def _last_saved(screen: Screen, saved: list[Quote]) -> list[Quote]:
    """The quotes that this form last agreed with. What others entered there follows the call."""
    number = merging.number_in(screen.seen)
    leads = [*screen.leads.defer("snapshot"), *filter(None, [screen.followed])]
    lead = next((each for each in leads if each.number == number), None)
    return quotes.together(lead, lock=True) if lead else saved


def _saved(
    screen: Screen, saved: Sequence[Quote], replaced: Sequence[Quote], entries: Mapping[str, Any], listed: str
) -> Message:
    more = [listed, *map(wrong_length, screen.details.supply_points)]
    if entries != screen.details.entries:
        more.append(_("It keeps what was entered elsewhere meanwhile, which is now on screen."))
    if quotes.outcome_of(saved) == Outcome.APPLIED:
        others = screen.closed_quotes.filter(outcome=Outcome.APPLIED).exclude(
            pk__in=[each.pk for each in saved]
        )
        more += [_("Application %s of this call still stands.") % other for other in others]
    if screen.data_changed and saved[0].fingerprint not in screen.shown:
        more.append(_("It keeps the earlier figures: rates or terms have changed since."))
        return Message(Kind.CHANGED, told(saved, replaced, *more))
    return Message(Kind.SAVED, told(saved, replaced, *more))


def _show_as_saved(screen: Screen, saved: list[Quote], outcome: Outcome | None) -> None:
    stored, data = quotes.details_of(saved), screen.data.copy()
    entries = screen.details.entries
    for name, text in as_typed(
        {name: value for name, value in stored.items() if value != entries[name]}
    ).items():
        data[name] = text
    data.pop("replaces", None)
    screen.details, screen.seen = CallForm(data, len(screen.supplies)), seen(saved)
    screen.saved = screen.quotes_of(screen.shown)
    screen.reading.update(screen.caller, is_over=bool(outcome))
