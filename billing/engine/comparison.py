"""Prices every plan for one query, and ranks those whose figures are complete."""

from bisect import bisect_left
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property

from billing.engine import basis, rates
from billing.engine.catalogue import Catalogue, Plan
from billing.engine.codes import Basis, Reason
from billing.engine.contract import contract_for
from billing.engine.cost import Cost
from billing.engine.money import round_to_sen
from billing.engine.pricing import Pricer, Prices
from billing.engine.query import CURRENT, Query
from billing.engine.stay import Stay


@dataclass(frozen=True, eq=False)
class PlanResult:
    plan: Plan
    cost: Cost
    rank: int | None = None
    saving: int | None = None
    break_even: Decimal | None = None


@dataclass(frozen=True)
class Unavailable:
    plan: Plan
    reason: Reason


@dataclass(frozen=True, eq=False)
class Comparison:
    stay: Stay
    # Priced even where the query's `plans` leave it out.
    baseline: PlanResult | None
    # Ranked plans first, then the rest by retailer.
    plans: tuple[PlanResult, ...]
    unavailable: tuple[Unavailable, ...]

    @property
    def query(self) -> Query:
        return self.stay.query

    def get(self, slug: str) -> PlanResult | None:
        return self._by_slug.get(slug)

    @cached_property
    def _by_slug(self) -> dict[str, PlanResult]:
        return {result.plan.slug: result for result in (self.baseline, *self.plans) if result}


def compare(catalogue: Catalogue, query: Query) -> Comparison:
    """The comparison: each plan's cost, rank and saving."""
    stay = Stay(catalogue, query)
    pricer = Pricer(stay)
    shared_cost = cache(pricer.cost)

    def price(plan: Plan, baseline: Prices | None) -> tuple[Prices, Cost] | None:
        tables = basis.own_tables(plan, stay)
        if not rates.sells_size(tables, query):
            return None
        prices = basis.prices_for(pricer, plan, tables, baseline)
        switching = 0 if plan.slug == CURRENT else query.current_exit_fee
        return prices, shared_cost(plan.retailer, prices, contract_for(plan, query), switching)

    regulated = catalogue.regulated_plan(query.area)
    base_plan = basis.current_plan(regulated) if query.current else regulated
    base_priced = price(base_plan, None) if base_plan else None
    base_prices, base_cost = base_priced or (None, None)

    costs = {base_plan: base_cost} if query.current and base_plan and base_cost else {}
    unavailable = []
    for plan in catalogue.plans.values():
        if query.plans and plan.slug not in query.plans and plan.slug != query.offer_plan:
            continue
        reason = basis.refusal(plan, query)
        if not reason and (priced := base_priced if plan is base_plan else price(plan, base_prices)):
            costs[plan] = priced[1]
        else:
            unavailable.append(Unavailable(plan, reason or Reason.SIZE))

    results = _ranked(costs, base_cost, sum(stay.kwh))
    baseline = next((result for result in results if result.plan is base_plan), None)
    if baseline is None and base_plan and base_cost:
        baseline = PlanResult(base_plan, base_cost)
    return Comparison(stay, baseline, results, tuple(unavailable))


def _ranked(costs: dict[Plan, Cost], baseline: Cost | None, kwh: int) -> tuple[PlanResult, ...]:
    base_total = baseline.total if baseline and baseline.is_rankable else None
    totals = sorted(cost.total for cost in costs.values() if cost.is_rankable and cost.total is not None)

    def result(plan: Plan, cost: Cost) -> PlanResult:
        if cost.total is None:
            return PlanResult(plan, cost)
        if cost.is_rankable:
            saving = None if base_total is None else base_total - cost.total
            return PlanResult(plan, cost, rank=bisect_left(totals, cost.total) + 1, saving=saving)
        if cost.basis == Basis.REFERENCE and base_total is not None and kwh:
            return PlanResult(plan, cost, break_even=round_to_sen(Decimal(cost.total - base_total) / kwh))
        return PlanResult(plan, cost)

    results = (result(plan, cost) for plan, cost in costs.items())
    return tuple(sorted(results, key=lambda result: result.rank or len(totals) + 1))
