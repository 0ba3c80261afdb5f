"""One contract of a call: its conditions, its comparison and the plan that is put to the caller."""

from dataclasses import replace
from functools import cached_property

from django.http import QueryDict
from django.utils import timezone

from billing.desk import conditions, contracts, current, supply_point
from billing.desk.choice import Choice
from billing.engine import Comparison, PlanResult, compare
from billing.engine.catalogue import Plan
from billing.engine.leaving import Leaving
from billing.engine.risk import Outlook
from billing.query.form import BOXES
from billing.query.page_form import PageForm
from billing.wording import labels, notices, verdict
from billing.wording.offer import offer_line

_BILLS = ("paid", "yen")
_FILTERS = ("q", "retailer", "no_fee", "no_market", "plan")


class Supply:
    def __init__(self, boxes: QueryDict, *, is_begun: bool) -> None:
        if conditions.has_unclaimed_prices(boxes):
            boxes = _quoted_for_the_choice(boxes, is_begun=is_begun)
        self.boxes = boxes
        query = conditions.as_query(boxes, timezone.localdate())
        self.form = supply_point.located_form(query)
        found = current.candidates(self.form, boxes.get("current_q", ""))
        if (slug := current.chosen(boxes, found)) != boxes.get("current_plan", ""):
            query["current_plan"] = slug
            self.form = supply_point.located_form(query)
        self.current_plan: Plan | None = self.form.catalogue.plans.get(slug)
        self.current_plans = list(dict.fromkeys(filter(None, [*found, self.current_plan])))
        self.choice = Choice(boxes, self.comparison, is_begun=is_begun) if self.comparison else None

    @cached_property
    def comparison(self) -> Comparison | None:
        form = self.form
        return compare(form.catalogue, replace(form.query, plans=())) if form.is_valid() else None

    @cached_property
    def outlook(self) -> Outlook | None:
        return Outlook(self.comparison) if self.comparison else None

    @property
    def result(self) -> PlanResult | None:
        return self.choice.result if self.choice else None

    @property
    def brand(self) -> str:
        return self.choice.brand if self.choice else self.boxes.get("brand", "")

    @property
    def title(self) -> str:
        if self.comparison:
            return labels.contract(self.comparison.query)
        return str(labels.CONTRACTS[self.form.contract_kind])

    # The answer

    @cached_property
    def advice(self) -> verdict.Advice | None:
        return verdict.advice(self.comparison) if self.comparison else None

    @property
    def notices(self) -> list[notices.Notice]:
        return notices.answer_notices(self.comparison) if self.comparison else []

    @property
    def advised(self) -> Plan | None:
        move = self.comparison.verdict.move if self.comparison else None
        return move.plan if move else None

    @property
    def offer_line(self) -> str:
        if not (self.comparison and (slug := self.comparison.query.offer_plan)):
            return ""
        offer = self.comparison.get(slug)
        return (
            offer_line(self.comparison, offer)
            if offer
            else next(notices.refusals(self.comparison, [slug]), "")
        )

    @cached_property
    def leaving(self) -> tuple[PageForm, Leaving] | None:
        """Of the current contract, with the form that it was worked out from."""
        if not self.comparison:
            return current.leaving_without_usage(self.form.given) if self.current_plan else None
        return (self.form, self.comparison.leaving) if self.comparison.leaving else None

    # What is kept of it

    @cached_property
    def settled(self) -> QueryDict:
        """The boxes, with what the desk made of them."""
        boxes, form = self.boxes.copy(), self.form
        for name in ("area", "postal_code", "contract", "size", "kwh", *BOXES.values()):
            boxes[name] = form.shown(name)
        boxes["current_plan"] = form.given.get("current_plan", "")
        boxes["offer_plan"] = form.given.get("offer_plan", "")
        boxes["brand"] = self.brand
        boxes["last_current_q"] = boxes.get("current_q", "")
        if self.choice and self.result:
            boxes["last_q"] = boxes.get("q", "")
            boxes["pick"], boxes["suggested"] = self.result.plan.slug, self.choice.suggested
        return boxes

    @property
    def own_part(self) -> str:
        return contracts.own_part(self.settled)

    @property
    def inputs(self) -> str:
        """The query string that gives this comparison again, but for the customer's bills."""
        pick = self.result.plan.slug if self.result else None
        return self.form.with_(**dict.fromkeys((*_FILTERS, *_BILLS)), pick=pick, brand=self.brand or None)

    @property
    def paid_bills(self) -> str:
        bills = QueryDict(mutable=True)
        for name in _BILLS:
            bills.setlist(name, [text for text in self.form.given.getlist(name) if text])
        return bills.urlencode()


def _quoted_for_the_choice(boxes: QueryDict, *, is_begun: bool) -> QueryDict:
    """Prices that name no plan are for the one that would be on screen without them."""
    quoted = boxes.copy()
    if (supply := Supply(conditions.without_offer(boxes), is_begun=is_begun)).result:
        quoted["offer_plan"] = quoted["pick"] = supply.result.plan.slug
        quoted["suggested"] = ""
    return quoted
