"""One row of the table, and all that it opens into: a plan, or several whose figures are the same."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby

from django.urls import reverse
from django.utils.translation import gettext as _

from billing.engine import Comparison, Cost, PlanResult
from billing.engine.codes import Basis, PriceMoves, Status
from billing.engine.figures import Source
from billing.engine.query import CURRENT, Query
from billing.engine.risk import Outlook, PriceRisk, price_moves
from billing.engine.scenario import Scenario
from billing.results.exits import Exits
from billing.wording import clauses, current_contract, labels, notices, totals
from billing.wording.facts import Terms, discount, fees, leaving
from billing.wording.notices import WARNINGS, Code, Notice, messages
from plans.formatting import sentences

_SENTENCE_END = re.compile(r"(?<=。)(?![」）])|(?<=\.) (?=[A-Z])")


@lru_cache(maxsize=4096)
def _address(route: str, slug: str) -> str:
    return reverse(route, args=[slug])


def fold_key(query: Query, result: PlanResult) -> Hashable:
    """All that a line shows, apart from names."""
    cost, contract = result.cost, result.cost.contract
    rule = contract.cancellation
    return (
        (cost.retailer, cost.basis, cost.upfront, cost.discount),
        cost.not_included if cost.has_own_prices else (),
        tuple(cost.bills or ()),
        rule and (rule.penalty, rule.admin_fee, rule.first_term_months, rule.renewal_months),
        rule and (rule.window_from, rule.window_months),
        tuple(
            (each.kind, each.amount, each.first_bill, each.last_bill, each.stay_months)
            for each in contract.discounts
        ),
        (result.plan.condition, cost.fuel_scheme, result.plan.slug == CURRENT),
        tuple(clauses.closed_to(result.plan, query)),
        tuple((each.monthly_fee, each.free_bills) for each in contract.add_ons if each.monthly_fee),
        frozenset(source.status for source in cost.sources) & {Status.OUTDATED, Status.DOUBTFUL},
    )


@dataclass(frozen=True, eq=False)
class Row:
    outlook: Outlook
    results: list[PlanResult]

    @property
    def comparison(self) -> Comparison:
        return self.outlook.comparison

    @property
    def result(self) -> PlanResult:
        return self.results[0]

    @property
    def cost(self) -> Cost:
        return self.result.cost

    @property
    def slug(self) -> str:
        return self.result.plan.slug

    @cached_property
    def title(self) -> str:
        return labels.plan_title(self.result)

    @property
    def short_title(self) -> str:
        return labels.short_title(self.result)

    @property
    def names(self) -> list[tuple[str, str]]:
        """Each plan's name, and the address of its page. A current plan that was not named has none."""
        named = self.comparison.leaving.plan if self.is_current and self.comparison.leaving else None
        if self.is_current:
            return [(named.name, _address("plans:detail", named.slug))] if named else []
        return [(labels.plan_title(each), _address("plans:detail", each.plan.slug)) for each in self.results]

    @cached_property
    def details_url(self) -> str:
        return _address("plan_bills", self.slug)

    @property
    def is_current(self) -> bool:
        """The customer's own contract. Its cost is that of staying, so it tells nothing of leaving."""
        return self.slug == CURRENT

    @property
    def is_stand_in(self) -> bool:
        return self.cost.basis == Basis.REFERENCE

    @property
    def is_baseline(self) -> bool:
        return self.comparison.baseline in self.results

    @cached_property
    def notices(self) -> list[Notice]:
        return notices.cost_notices(self.comparison, self.cost)

    @property
    def sources(self) -> list[Source]:
        return [source for source in self.cost.sources if source.figure in labels.FIGURES]

    @property
    def scenario_totals(self) -> list[tuple[Scenario, int]]:
        scenarios = self.comparison.stay.catalogue.scenarios
        return [(scenarios[slug], total) for slug, total in self.risk.totals.items()] if self.risk else []

    @cached_property
    def moves(self) -> PriceMoves:
        return price_moves(self.comparison.stay, self.cost)

    @cached_property
    def risk(self) -> PriceRisk | None:
        return self.outlook.price_risk(self.slug)

    @cached_property
    def exits(self) -> Exits:
        terms = Terms.for_customer(self.outlook, self.result)
        return Exits(terms, terms.cost or self.cost)

    # What is said about it

    @cached_property
    def _terms(self) -> Terms:
        """Without the longest stay, which most rows never need priced."""
        return Terms.without_amounts(self.comparison.query, self.cost)

    @cached_property
    def stand_in_name(self) -> str:
        return totals.stand_in_name(self.comparison)

    @property
    def warnings(self) -> list[str]:
        # A total without a rank names what it leaves out in its own sentence.
        told = messages(self.notices, WARNINGS if self.result.rank else WARNINGS - {Code.NOT_INCLUDED})
        return [*messages(self._plan_notices, {Code.CONDITION, Code.HOUSEHOLDS_ONLY}), *told]

    @property
    def doubts(self) -> list[str]:
        """The warnings that no figure of a side-by-side view tells."""
        codes = {Code.CONDITION, Code.HOUSEHOLDS_ONLY, Code.OUTDATED, Code.DOUBTFUL}
        return messages([*self._plan_notices, *self.notices], codes)

    @cached_property
    def _plan_notices(self) -> list[Notice]:
        plan = self.result.plan
        return [*notices.plan_notices(plan), *notices.add_on_notices(plan, self.comparison.query)]

    @property
    def leaving_lines(self) -> list[str]:
        comparison = self.comparison
        if not self.is_current:
            return [totals.leaving_after_stay(comparison, self.cost)]
        return current_contract.leaving_lines(comparison.leaving) if comparison.leaving else []

    @property
    def remarks(self) -> list[str]:
        # Folded plans' add-ons cost the same, under different names.
        name = _("The add-on") if len(self.results) > 1 else ""
        paid = [each for each in self.cost.contract.add_ons if each.monthly_fee]
        remarks = [fees.add_on_cost(self._terms, each, name or each.name) for each in paid]
        remarks += messages(self._plan_notices, {Code.TERM_NOTE})
        remarks += messages(self.notices, {Code.TYPED_PRICES, Code.ESTIMATED, Code.NO_BASELINE})
        if not self.is_current:
            remarks += [
                labels.headed(each.name, discount.gives(each)) for each in self.cost.contract.discounts
            ]
            remarks.append(discount.on_offer(self._terms))
        return [remark for remark in (*remarks, *self._remarks_by_plan(), self.break_even_line) if remark]

    def _remarks_by_plan(self) -> list[str]:
        """What may differ within a line, with the plans' names unless it holds for all."""
        titles: dict[str, list[str]] = {}
        for result in self.results:
            deferral = messages(notices.cost_notices(self.comparison, result.cost), {Code.DEFERRAL})
            for remark in (*deferral, labels.note(result.plan.note)):
                for sentence in filter(None, _SENTENCE_END.split(remark)):
                    titles.setdefault(sentence, []).append(labels.plan_title(result))
        remarks = []
        for plans, run in groupby(titles, key=titles.__getitem__):
            text = sentences(*run)
            is_shared = len(plans) == len(self.results)
            remarks.append(text if is_shared else labels.headed(labels.listing(plans), text))
        return remarks

    @property
    def stand_in_notice(self) -> str:
        return "".join(messages(self.notices, {Code.REFERENCE_PRICES}))

    @property
    def term_notes(self) -> list[str]:
        return messages(self.notices, {Code.TERM_NOTE})

    @property
    def cancellation_remark(self) -> str:
        return leaving.fee_avoided(self._terms)

    @cached_property
    def condition(self) -> str:
        return "" if self.result.rank else totals.unranked_total(self.comparison, self.cost)

    @cached_property
    def left_out(self) -> str:
        return totals.left_out(self.cost)

    @cached_property
    def risk_line(self) -> str:
        return totals.risk_line(self.outlook, self.cost, self.risk)

    @property
    def break_even_line(self) -> str:
        return totals.break_even(self.comparison, self.result)
