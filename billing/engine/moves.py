"""What going to another plan saves, in each month that one might go."""

from dataclasses import dataclass, replace
from itertools import accumulate

from billing.engine.catalogue import Plan
from billing.engine.cost import Cost
from billing.engine.costing import Costing
from billing.engine.months import Month


@dataclass(frozen=True, eq=False)
class Move:
    plan: Plan
    # Months after the query's `start`.
    wait: int
    start: Month
    # Of leaving the current contract then.
    leaving_cost: int
    # The plan as a new contract for the rest of the stay.
    cost: Cost
    saving: int


class Moves:
    """Under one scenario."""

    def __init__(self, costing: Costing) -> None:
        self.costing = costing
        self._later = {0: costing}

    @property
    def first_possible(self) -> int:
        return self.costing.leaving.first_possible if self.costing.leaving else 0

    @property
    def waits(self) -> list[int]:
        """The verdict: the first possible month, and each later one in which leaving gets cheaper."""
        first = self.first_possible
        return [
            wait for wait in range(first, self.costing.query.months) if wait == first or self._falls(wait)
        ]

    def leaving_cost(self, wait: int) -> int | None:
        leaving = self.costing.leaving
        return leaving.costs[wait] if leaving else self.costing.switching

    def to(self, plan: Plan, wait: int) -> Move | None:
        """The verdict: the baseline's bills until then, the cost of leaving, and the plan for the rest."""
        baseline, leaving_cost = self.costing.baseline, self.leaving_cost(wait)
        if not (baseline and baseline.is_rankable) or leaving_cost is None:
            return None
        if plan is self.costing.baseline_plan or plan.slug == self.costing.query.current_plan:
            return None
        cost = self._from(wait).rankable(plan)
        if cost is None or cost.total is None or baseline.total is None or baseline.bills is None:
            return None
        spent = sum(baseline.bills[:wait]) + leaving_cost + cost.total - (cost.switching or 0)
        return Move(plan, wait, self.costing.query.start + wait, leaving_cost, cost, baseline.total - spent)

    def payback(self, move: Move) -> int | None:
        """The verdict: the bills after which lower bills have made up for leaving and joining."""
        baseline = self.costing.baseline
        if not (move.leaving_cost and baseline and baseline.bills and move.cost.bills):
            return None
        if baseline.switching:
            # The regulated plan as the baseline bears a typed exit fee too, so there is none to make up for.
            return None
        outlay = move.leaving_cost + (move.cost.upfront or 0)
        gains = accumulate(
            old - new for old, new in zip(baseline.bills[move.wait :], move.cost.bills, strict=True)
        )
        return next((bills for bills, gain in enumerate(gains, 1) if gain >= outlay), None)

    def _falls(self, wait: int) -> bool:
        before, now = self.leaving_cost(wait - 1), self.leaving_cost(wait)
        return before is not None and now is not None and now < before

    def _from(self, wait: int) -> Costing:
        if wait not in self._later:
            query = self.costing.query
            later = replace(query.as_newcomer(), start=query.start + wait, months=query.months - wait)
            self._later[wait] = Costing(self.costing.catalogue, later)
        return self._later[wait]
