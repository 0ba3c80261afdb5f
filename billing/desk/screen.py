"""The live desk's state, rebuilt from its form on every request. The server keeps nothing until a save."""

from functools import cached_property
from uuid import UUID, uuid4, uuid5

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import QueryDict

from billing.desk import contracts, quotes, snapshot
from billing.desk.access import staff_name, visible_quotes
from billing.desk.application import Application
from billing.desk.forms import CallForm
from billing.desk.models import Operator, Outcome, Quote
from billing.desk.offer import Offer
from billing.desk.reading import Reading
from billing.desk.script import Caller
from billing.desk.supply import Supply


class Screen:
    def __init__(self, data: QueryDict, user: User) -> None:
        self.data, self.user, self.operator = data, user, Operator.current()
        self.seen = data.get("seen", "")
        is_begun = Reading.is_begun(data.get("reading", ""), str(self.own_call))
        self.supply = Supply(data, is_begun=is_begun)
        others = (contracts.with_own_part(self.supply.settled, own) for own in contracts.parked(data))
        self.supplies = [Supply(boxes, is_begun=True) for boxes in others]
        self.position = contracts.position(data)
        self.supplies.insert(self.position, self.supply)
        self.details = CallForm(data, len(self.supplies))

    @property
    def own_parts(self) -> list[str]:
        return [supply.own_part for supply in self.supplies]

    # What a save would keep

    @cached_property
    def offers(self) -> list[Offer]:
        """Of the contracts that have a plan."""
        return [
            Offer(supply.outlook, supply.result, supply.brand, self.operator, staff_name(self.user))
            for supply in self.supplies
            if supply.outlook and supply.result
        ]

    @property
    def plan_names(self) -> str:
        return " + ".join(offer.name for offer in self.offers)

    @cached_property
    def snapshots(self) -> list[snapshot.Snapshot]:
        """One for each contract, and none until they all have a plan."""
        if len(self.offers) < len(self.supplies):
            return []
        return snapshot.take(self.offers, [(supply.form, supply.inputs) for supply in self.supplies])

    @cached_property
    def in_view(self) -> snapshot.Snapshot | None:
        """Of the contract on screen, whether or not the others are ready."""
        if self.snapshots:
            return self.snapshots[self.position]
        offers = [offer for offer in self.offers if offer.result is self.supply.result]
        return snapshot.take(offers, [(self.supply.form, self.supply.inputs)])[0] if offers else None

    @cached_property
    def shown(self) -> str:
        """Names what this screen was asked, and what it answered."""
        if not self.snapshots:
            return ""
        asked = [[repr(offer.query), offer.result.plan.slug, offer.brand] for offer in self.offers]
        return f"{snapshot.digest(asked)}.{quotes.call_fingerprint(self.snapshots)}"

    @property
    def was_shown(self) -> str:
        return self.data.get("shown", "")

    @property
    def data_changed(self) -> bool:
        """The same question now has another answer."""
        same_inputs = self.shown.partition(".")[0] == self.was_shown.partition(".")[0]
        return same_inputs and self.shown != self.was_shown

    # What is saved already

    @cached_property
    def call(self) -> UUID:
        try:
            return UUID(self.data.get("call", ""))
        except ValueError:
            return uuid4()

    @property
    def own_call(self) -> UUID:
        """Tied to the user, so that nobody can reach another's quote by sending its key."""
        return uuid5(self.call, str(self.user.pk))

    @property
    def leads(self) -> QuerySet[Quote]:
        """Latest first."""
        return Quote.objects.filter(call=self.own_call, lead=None)

    @property
    def closed_quotes(self) -> QuerySet[Quote]:
        return Quote.objects.filter(call=self.own_call).exclude(outcome=Outcome.OPEN).defer("snapshot")

    @cached_property
    def followed(self) -> Quote | None:
        """The quote of an earlier call that this one goes on from."""
        number = self.data.get("follows", "")
        return visible_quotes(self.user).filter(number=number).first() if number.isdecimal() else None

    @property
    def calls(self) -> set[UUID]:
        return {self.own_call, *([self.followed.call] if self.followed else [])}

    def quotes_of(self, shown: str, *, lock: bool = False) -> list[Quote]:
        key = shown.partition(".")[2] or quotes.call_fingerprint([snapshot.WITHOUT_FIGURES])
        lead = self.leads.filter(fingerprint=key).first()
        return quotes.together(lead, lock=lock) if lead else []

    @cached_property
    def saved(self) -> list[Quote]:
        """This call's quotes of what is on screen."""
        return self.quotes_of(self.shown)

    @property
    def latest(self) -> Quote | None:
        return self.saved[0] if self.saved else self.leads.defer("snapshot").first()

    def application(self, saved: list[Quote]) -> Application:
        shown = [quote.snapshot for quote in saved if quote.has_figures] or self.snapshots
        return Application(self.details, shown, saved, self.calls)

    # The script

    @property
    def caller(self) -> Caller:
        return quotes.caller(self.operator.name, staff_name(self.user), self.details, self.saved)

    @cached_property
    def reading(self) -> Reading:
        stored = quotes.marks_of(self.saved[0]) if self.saved else {}
        shown = next(iter(self.snapshots), None)
        return Reading(self.data.get("reading", ""), str(self.own_call), shown, self.caller, stored)
