"""Switch, wait or stay. It looks at the whole catalogue, whatever the query lists."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from billing.engine.catalogue import Plan
from billing.engine.codes import IN_DOUBT, Obstacle, VerdictKind
from billing.engine.cost import Cost
from billing.engine.costing import Costing
from billing.engine.figures import Source
from billing.engine.moves import Move, Moves
from billing.engine.scenario import AS_TODAY

# Figures that are no plan's own, and terms that do not decide what is advised.
_NOT_ITS_OWN = frozenset({"jepx", "fuel_prices", "levy", "subsidy", "tax", "add_on", "deferral"})


@dataclass(frozen=True)
class PassedOver:
    """The plan that saves most by moving at once, where it is not the one advised."""

    move: Move
    obstacle: Obstacle
    # Its saving at today's prices, where that is the obstacle and is known.
    saving_today: int | None = None


@dataclass(frozen=True, eq=False)
class Verdict:
    kind: VerdictKind
    # Plans that have a rank, the baseline among them.
    priced: int = 0
    move: Move | None = None
    # The move's saving by scenario.
    savings: Mapping[str, int] = field(default_factory=dict)
    # Bills until the cost of leaving has paid for itself.
    payback: int | None = None
    # Over going to the same plan in the first possible month.
    gain_by_waiting: int | None = None
    passed_over: PassedOver | None = None
    # Whether no move fits in the stay, as the first possible month lies beyond it.
    is_too_late: bool = False

    @property
    def saving_low(self) -> int | None:
        return min(self.savings.values(), default=None)

    @property
    def saving_high(self) -> int | None:
        return max(self.savings.values(), default=None)


def doubts(cost: Cost) -> list[Source]:
    """The verdict: the plan's own figures in use that are outdated or doubtful."""
    return [
        source for source in cost.sources if source.status in IN_DOUBT and source.figure not in _NOT_ITS_OWN
    ]


class Adviser:
    def __init__(self, costing: Costing) -> None:
        self._costing, self._catalogue = costing, costing.catalogue
        self.moves = Moves(costing)
        self._by_scenario = {costing.stay.scenario.slug: self.moves}

    @cached_property
    def verdict(self) -> Verdict:
        """The verdict: the advisable move that saves most; on a tie the earlier, then the first slug."""
        costing, first = self._costing, self.moves.first_possible
        if not (costing.baseline and costing.baseline.is_rankable) or costing.switching is None:
            return Verdict(VerdictKind.UNKNOWN)
        plans, waits = self._catalogue.plans.values(), self.moves.waits
        priced = 1 + sum(plan is not costing.baseline_plan and bool(costing.rankable(plan)) for plan in plans)
        moves = [move for wait in waits for plan in plans if (move := self.moves.to(plan, wait))]
        moves.sort(key=lambda move: (-move.saving, move.wait, move.plan.slug))
        best = next((move for move in moves if not self._obstacle(move)), None)
        passed_over = self._passed_over(moves, best)
        if best is None:
            return Verdict(VerdictKind.STAY, priced, passed_over=passed_over, is_too_late=not waits)
        savings = {slug: self._saving_under(slug, best) for slug in self._catalogue.scenarios}
        at_once = self.moves.to(best.plan, first) if best.wait > first else None
        return Verdict(
            VerdictKind.SWITCH if best.wait == first else VerdictKind.WAIT,
            priced,
            best,
            {slug: saving for slug, saving in savings.items() if saving is not None},
            self.moves.payback(best),
            best.saving - at_once.saving if at_once else None,
            passed_over,
        )

    def savings_by_wait(self, plan: Plan) -> list[int | None]:
        """What going to the plan saves in each month of the stay. None where that cannot be done or known."""
        waits, first = range(self._costing.query.months), self.moves.first_possible
        return [
            move.saving if wait >= first and (move := self.moves.to(plan, wait)) else None for wait in waits
        ]

    def _obstacle(self, move: Move) -> Obstacle | None:
        if move.plan.has_condition:
            return Obstacle.CONDITION
        if doubts(move.cost):
            return Obstacle.IN_DOUBT
        if (
            move.saving < self._catalogue.least_monthly_saving * self._costing.query.months
            or move.saving <= 0
        ):
            return Obstacle.SMALL_GAIN
        return None if (self._saving_under(self._as_today, move) or 0) > 0 else Obstacle.DEARER_TODAY

    def _passed_over(self, moves: list[Move], best: Move | None) -> PassedOver | None:
        cheapest = next((move for move in moves if move.wait == self.moves.first_possible), None)
        if not cheapest or cheapest.saving <= (best.saving if best else 0):
            return None
        if not (obstacle := self._obstacle(cheapest)):
            return None
        is_today = obstacle == Obstacle.DEARER_TODAY
        return PassedOver(
            cheapest, obstacle, self._saving_under(self._as_today, cheapest) if is_today else None
        )

    @cached_property
    def _as_today(self) -> str:
        scenarios = self._catalogue.scenarios.values()
        return next((each for each in scenarios if each.method == AS_TODAY.method), AS_TODAY).slug

    def _saving_under(self, scenario: str, move: Move) -> int | None:
        if scenario not in self._by_scenario:
            self._by_scenario[scenario] = Moves(self._costing.under(scenario))
        same = self._by_scenario[scenario].to(move.plan, move.wait)
        return same.saving if same else None
