"""Prices every plan for one query, and ranks those whose figures are complete."""

from bisect import bisect_left
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from billing.engine.catalogue import Catalogue, Plan
from billing.engine.codes import Basis, Reason
from billing.engine.cost import Cost
from billing.engine.costing import Costing
from billing.engine.estimate import Estimate
from billing.engine.leaving import Leaving
from billing.engine.money import round_to_sen
from billing.engine.query import Query
from billing.engine.stay import Stay
from billing.engine.verdict import Adviser, Verdict


@dataclass(frozen=True, eq=False)
class PlanResult:
    plan: Plan
    cost: Cost
    rank: int | None = None
    saving: int | None = None
    break_even: Decimal | None = None
    bills_saving: int | None = None


@dataclass(frozen=True)
class Unavailable:
    plan: Plan
    reason: Reason


@dataclass(frozen=True, eq=False)
class Comparison:
    costing: Costing
    # Priced even where the query's `plans` leave it out.
    baseline: PlanResult | None
    # Ranked plans first, then the rest by retailer.
    plans: tuple[PlanResult, ...]
    unavailable: tuple[Unavailable, ...]

    @property
    def query(self) -> Query:
        return self.costing.query

    @property
    def stay(self) -> Stay:
        return self.costing.stay

    @property
    def leaving(self) -> Leaving | None:
        return self.costing.leaving

    @property
    def estimate(self) -> Estimate | None:
        return self.costing.current.estimate if self.costing.current else None

    @cached_property
    def adviser(self) -> Adviser:
        return Adviser(self.costing)

    @property
    def verdict(self) -> Verdict:
        return self.adviser.verdict

    def get(self, slug: str) -> PlanResult | None:
        return self._by_slug.get(slug)

    @cached_property
    def _by_slug(self) -> dict[str, PlanResult]:
        return {result.plan.slug: result for result in (self.baseline, *self.plans) if result}


def compare(catalogue: Catalogue, query: Query) -> Comparison:
    """The comparison: each plan's cost, rank and saving."""
    costing = Costing(catalogue, query)
    base_plan, base_cost = costing.baseline_plan, costing.baseline
    costs = {base_plan: base_cost} if costing.current and base_plan and base_cost else {}
    unavailable = []
    for plan in catalogue.plans.values():
        if query.plans and plan.slug not in query.plans and plan.slug != query.offer_plan:
            continue
        if isinstance(cost := costing.cost(plan), Cost):
            costs[plan] = cost
        else:
            unavailable.append(Unavailable(plan, cost))

    results = _ranked(costs, costing)
    baseline = next((result for result in results if result.plan is base_plan), None)
    if baseline is None and base_plan and base_cost:
        baseline = PlanResult(base_plan, base_cost)
    return Comparison(costing, baseline, results, tuple(unavailable))


def _ranked(costs: dict[Plan, Cost], costing: Costing) -> tuple[PlanResult, ...]:
    baseline, kwh = costing.baseline, sum(costing.stay.kwh)
    base_total = baseline.total if baseline and baseline.is_rankable else None
    base_bills = baseline.bills_total if baseline and baseline.has_whole_bills else None
    totals = sorted(cost.total for cost in costs.values() if cost.is_rankable and cost.total is not None)

    def result(plan: Plan, cost: Cost) -> PlanResult:
        if cost.total is None or cost.bills_total is None:
            return PlanResult(plan, cost)
        bills_saving = (
            base_bills - cost.bills_total if base_bills is not None and cost.has_whole_bills else None
        )
        if cost.is_rankable:
            saving = None if base_total is None else base_total - cost.total
            return PlanResult(
                plan, cost, bisect_left(totals, cost.total) + 1, saving, bills_saving=bills_saving
            )
        if cost.basis == Basis.REFERENCE and base_total is not None and kwh and costing.stand_in_is_baseline:
            return PlanResult(plan, cost, break_even=round_to_sen(Decimal(cost.total - base_total) / kwh))
        return PlanResult(plan, cost, bills_saving=bills_saving)

    results = (result(plan, cost) for plan, cost in costs.items())
    return tuple(sorted(results, key=lambda result: result.rank or len(totals) + 1))
