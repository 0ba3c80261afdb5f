"""A comparison filtered, with plans whose figures are the same folded into one row."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from billing.engine import PlanResult, compare
from billing.engine.catalogue import Plan
from billing.engine.codes import Customer, Reason
from billing.engine.risk import Outlook
from billing.query.page_form import PageForm
from billing.query.search import finds
from billing.results.answer import Answer
from billing.results.rows import Row, fold_key
from billing.wording import labels, notices

MOST_PICKS = 4
FILTERS = ("q", "retailer", "no_fee", "no_market", "plan")
_UNPRICED = (Reason.SIZE, Reason.NO_PRICES)


class Closed(NamedTuple):
    """Plans that are unavailable for one reason."""

    reason: str
    # By slug.
    names: dict[str, str]
    is_for_businesses: bool


class Results:
    def __init__(self, form: PageForm) -> None:
        self.form = form
        # On a page `plan` only narrows the list, so that the answer and the ranks stay true of all plans.
        self.comparison = compare(form.catalogue, replace(form.query, plans=()))
        self.outlook = Outlook(self.comparison)
        self.answer = Answer(self.comparison)
        asked = (self.comparison.get(slug) for slug in dict.fromkeys(form.given.getlist("pick")))
        self.picks = [result for result in asked if result]

    def row_led_by(self, result: PlanResult) -> Row:
        """With the plans that share its line, whatever the filters."""
        key = self._fold_key(result)
        same = (each for each in self.comparison.plans if each is not result and self._fold_key(each) == key)
        return self.row(result, *same)

    def _fold_key(self, result: PlanResult) -> Hashable:
        return fold_key(self.comparison.query, result)

    def row(self, *results: PlanResult) -> Row:
        return Row(self.outlook, list(results))

    @property
    def stay(self) -> str:
        return labels.duration(self.comparison.query.months)

    @cached_property
    def rows(self) -> list[Row]:
        folded: dict[Hashable, list[PlanResult]] = {}
        for result in filter(self._passes_filters, self.comparison.plans):
            folded.setdefault(self._fold_key(result), []).append(result)
        return [self.row(*sorted(same, key=self._place_in_row)) for same in folded.values()]

    def _place_in_row(self, result: PlanResult) -> tuple[bool, bool]:
        """A picked plan leads, so that the row's checkbox is its own; or else the one that is advised."""
        return result not in self.picks, result.plan.slug != self.answer.advised_slug

    @cached_property
    def is_filtered(self) -> bool:
        return any(self.form.cleaned_data[name] for name in FILTERS)

    @property
    def unfiltered_query(self) -> str:
        return self.form.with_(**dict.fromkeys(FILTERS))

    @property
    def shown_count(self) -> int:
        return sum(len(row.results) for row in self.rows)

    @cached_property
    def unavailable(self) -> list[Closed]:
        """Those that may well be on sale to this customer come first."""
        groups: dict[tuple[Reason, str], Closed] = {}
        for each in sorted(self.comparison.unavailable, key=lambda each: each.reason not in _UNPRICED):
            if each.reason != Reason.CURRENT and self._is_sought(each.plan):
                key = (each.reason, each.plan.supply if each.reason == Reason.SUPPLY else "")
                if key not in groups:
                    message = notices.reason_message(self.comparison, each)
                    groups[key] = Closed(message, {}, is_for_businesses=each.reason == Reason.AUDIENCE)
                name = labels.with_retailer(each.plan) if each.reason in _UNPRICED else each.plan.name
                groups[key].names[each.plan.slug] = name
        return list(groups.values())

    @property
    def unavailable_count(self) -> int:
        return sum(len(group.names) for group in self.unavailable)

    @property
    def as_business(self) -> dict[str, str]:
        """The same question's query for each kind of business, by its name."""
        kinds = (kind for kind in Customer if kind != Customer.HOUSEHOLD)
        return {str(labels.CUSTOMERS[kind]): self.form.with_(customer=kind) for kind in kinds}

    @property
    def offer_is_listed(self) -> bool:
        return any(row.result is self.answer.offer for row in self.rows)

    def _passes_filters(self, result: PlanResult) -> bool:
        data, cost = self.form.cleaned_data, result.cost
        if data["no_fee"] and (cost.contract.cancellation_fee != 0 or cost.long_term):
            return False
        if data["no_market"] and cost.market:
            return False
        return self._is_sought(result.plan, cost.label)

    def _is_sought(self, plan: Plan, label: str = "") -> bool:
        data, retailer = self.form.cleaned_data, plan.retailer
        if data["retailer"] and retailer.slug != data["retailer"]:
            return False
        # `plan` has no control of its own, so a search looks past it.
        if data["plan"] and not data["q"] and plan.slug not in (*data["plan"], self.form.query.offer_plan):
            return False
        return not data["q"] or finds(data["q"], plan, label)
