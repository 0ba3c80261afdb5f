"""The live desk's state, rebuilt from its form on every request. The server keeps nothing until a save."""

from functools import cached_property
from uuid import UUID, uuid4, uuid5

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils import timezone

from billing.desk import cooling_off, snapshot
from billing.desk.access import staff_name
from billing.desk.choice import Choice
from billing.desk.forms import CallForm
from billing.desk.models import Operator, Outcome, Quote
from billing.desk.offer import Offer
from billing.desk.script import Caller, opening
from billing.desk.supply_point import SupplyPoint
from billing.desk.ticks import Ticks
from billing.engine.codes import Customer
from billing.engine.months import month_of
from billing.results.listing import FILTERS, Results


class Screen:
    def __init__(self, data: QueryDict, user: User) -> None:
        self.data, self.user = data, user
        self.operator = Operator.current()
        self.details = CallForm(data)
        self.seen = data.get("seen", "")
        self.supply_point = SupplyPoint(data)
        self.form = self.supply_point.form
        self.results = Results(self.form) if self.form.is_valid() else None
        self.choice = Choice(data, self.results)

    @property
    def starts_in_the_past(self) -> bool:
        return bool(self.results) and self.form.query.start < month_of(timezone.localdate())

    # What a save would keep

    @cached_property
    def snapshot(self) -> snapshot.Snapshot | None:
        if not (self.results and self.choice.result):
            return None
        inputs = self.form.with_(
            **dict.fromkeys(FILTERS), pick=self.choice.result.plan.slug, brand=self.choice.brand or None
        )
        offer = Offer(
            self.results.outlook, self.choice.result, self.choice.brand, self.operator, staff_name(self.user)
        )
        return snapshot.take(offer, self.form, inputs)

    @cached_property
    def shown(self) -> str:
        """Names what this screen was asked, and what it answered."""
        if not (self.snapshot and self.choice.result):
            return ""
        asked = snapshot.digest([repr(self.form.query), self.choice.result.plan.slug, self.choice.brand])
        return f"{asked}.{snapshot.fingerprint(self.snapshot)}"

    @property
    def was_shown(self) -> str:
        return self.data.get("shown", "")

    @property
    def data_changed(self) -> bool:
        """The same question now has another answer."""
        same_inputs = self.shown.partition(".")[0] == self.was_shown.partition(".")[0]
        return same_inputs and self.shown != self.was_shown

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

    @cached_property
    def saved(self) -> Quote | None:
        """This call's quote of what is on screen, or else its latest."""
        quotes = Quote.objects.filter(call=self.own_call).defer("snapshot")
        return quotes.filter(fingerprint=self.shown.partition(".")[2]).first() or quotes.first()

    @property
    def closed_quotes(self) -> QuerySet[Quote]:
        return Quote.objects.filter(call=self.own_call).exclude(outcome=Outcome.OPEN).defer("snapshot")

    @property
    def is_saved(self) -> bool:
        return bool(self.saved and self.shown.endswith(self.saved.fingerprint))

    # The script and its checklist

    @property
    def opening(self) -> str:
        return "".join(opening(Caller(self.operator.name, staff_name(self.user))))

    @cached_property
    def ticks(self) -> Ticks:
        return Ticks(self.data, self.own_call, self.snapshot, staff_name(self.user))

    @property
    def cooling_off(self) -> dict[str, object]:
        self.details.is_valid()
        customer = self.form.cleaned_data.get("customer", Customer.HOUSEHOLD)
        return cooling_off.dates(customer, self.details.cleaned_data.get("document_received"))
