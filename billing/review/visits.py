"""What one customer sees before and after a change."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from billing.engine import Catalogue, Cost, Query
from billing.engine.catalogue import Area, Plan
from billing.engine.codes import Reason, VerdictKind
from billing.engine.costing import Costing
from billing.engine.verdict import Adviser, Verdict
from billing.review.reach import Reach, next_month


class View:
    """One side. Nothing is priced until it is asked for."""

    def __init__(self, catalogue: Catalogue, query: Query) -> None:
        self.catalogue = catalogue
        area = catalogue.areas.get(query.area)
        can_ask = area and query.contract in area.contracts and catalogue.scenarios
        self.costing = Costing(catalogue, query) if can_ask else None

    def offer(self, slug: str) -> Cost | None:
        plan = self.catalogue.plans.get(slug)
        return self.cost(slug) if plan and plan.on_sale else None

    def cost(self, slug: str) -> Cost | None:
        """As if the plan were on sale, so that its figures can be checked before it is."""
        if not (self.costing and (plan := self.catalogue.plans.get(slug))):
            return None
        cost = self.costing.cost(plan if plan.on_sale else replace(plan, on_sale=True))
        return cost if isinstance(cost, Cost) else None

    def refusal(self, slug: str) -> Reason | None:
        plan = self.catalogue.plans.get(slug)
        cost = self.costing.cost(plan) if plan and self.costing else None
        return cost if isinstance(cost, Reason) else None

    @property
    def baseline(self) -> Cost | None:
        """Where savings can be told from it."""
        cost = self.costing.baseline if self.costing else None
        return cost if cost and cost.is_rankable else None

    @property
    def baseline_plan(self) -> Plan | None:
        return self.costing.baseline_plan if self.costing else None

    @cached_property
    def verdict(self) -> Verdict:
        return Adviser(self.costing).verdict if self.costing else Verdict(VerdictKind.UNKNOWN)


@dataclass(frozen=True)
class Total:
    visit: "Visit"
    plan: Plan
    before: Cost | None
    after: Cost | None

    @property
    def difference(self) -> int | None:
        old, new = (cost.total if cost else None for cost in (self.before, self.after))
        return None if old is None or new is None else new - old

    @property
    def is_like_for_like(self) -> bool:
        """Not where real prices take over from borrowed ones, or an unknown charge becomes known."""
        old, new = self.before, self.after
        return bool(old and new and (old.basis, old.not_included) == (new.basis, new.not_included))

    @property
    def differs(self) -> bool:
        return bool(self.difference) or not self.is_like_for_like

    @property
    def weight(self) -> tuple[bool, bool, Decimal]:
        """The more it tells, the greater."""
        is_real = any(cost and cost.has_own_prices for cost in (self.before, self.after))
        base = (self.before and self.before.total) or 0
        share = abs(Decimal(self.difference) / base) if base and self.difference is not None else Decimal(1)
        return self.differs, is_real, share


@dataclass(frozen=True, eq=False)
class Visit:
    query: Query
    before: View
    after: View
    reach: Reach
    asks_for_advice: bool

    @cached_property
    def is_today(self) -> bool:
        return self.query.start == next_month()

    @property
    def area(self) -> Area:
        return self.after.catalogue.areas.get(self.query.area) or self.before.catalogue.areas[self.query.area]

    @cached_property
    def plans(self) -> list[Plan]:
        """Any other plan is as it was, or only borrows the regulated prices and fares as they do."""
        key, reach = (self.query.area, self.query.contract), self.reach
        plans = {**self.before.catalogue.plans, **self.after.catalogue.plans}.values()
        return [
            plan for plan in plans if plan.slug in reach.plans or (reach.is_general and key in plan.rates)
        ]

    @cached_property
    def totals(self) -> list[Total]:
        totals = (
            Total(self, plan, self.before.cost(plan.slug), self.after.cost(plan.slug)) for plan in self.plans
        )
        return [total for total in totals if total.before or total.after]

    @cached_property
    def most_moved(self) -> Total | None:
        return max((total for total in self.totals if total.differs), key=lambda t: t.weight, default=None)

    @cached_property
    def has_verdict(self) -> bool:
        """Whether it is worth working out: a plan without prices of its own has no part in one."""
        costs = (cost for total in self.totals for cost in (total.before, total.after))
        is_in_play = self.reach.is_general or any(cost and cost.has_own_prices for cost in costs)
        return self.asks_for_advice and is_in_play

    @property
    def verdict_changes(self) -> bool:
        if not self.has_verdict:
            return False
        old, new = self.before.verdict, self.after.verdict
        return (old.kind, old.move and old.move.plan.slug) != (new.kind, new.move and new.move.plan.slug)
