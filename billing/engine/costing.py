"""Every plan's cost for one query, each worked out when it is first asked for."""

from dataclasses import replace
from functools import cache, cached_property, partial

from billing.engine import basis
from billing.engine.catalogue import Catalogue, Plan
from billing.engine.codes import Reason
from billing.engine.contract import contract_for
from billing.engine.cost import Cost
from billing.engine.current import Current
from billing.engine.leaving import Leaving
from billing.engine.pricing import Pricer, Prices, Steady
from billing.engine.query import Query
from billing.engine.stay import Stay


class Costing:
    def __init__(self, catalogue: Catalogue, query: Query, steady: Steady | None = None) -> None:
        self.catalogue, self.query = catalogue, query
        self.stay = Stay(catalogue, query)
        self._pricer = Pricer(self.stay, steady)
        self._regulated = catalogue.regulated_plan(query.area)
        self._own_prices = cache(partial(basis.own_prices, self._pricer))
        self._costs: dict[Plan, Cost | Reason] = {}

    def under(self, scenario: str) -> "Costing":
        return Costing(self.catalogue, replace(self.query, scenario=scenario), self._pricer.steady)

    @cached_property
    def current(self) -> Current | None:
        return Current(self._pricer, self._regulated_prices) if self.query.has_current else None

    @property
    def baseline_plan(self) -> Plan | None:
        return self.current.plan if self.current else self._regulated

    @cached_property
    def baseline(self) -> Cost | None:
        """Whose prices: the customer's own contract if they told us of it, or else the regulated plan."""
        if self.current:
            return self.current.cost
        cost = self._cost(self._regulated) if self._regulated else None
        return cost if isinstance(cost, Cost) else None

    @property
    def leaving(self) -> Leaving | None:
        return self.current.leaving if self.current else None

    @property
    def switching(self) -> int | None:
        """Stay or switch, `switching`: what leaving the current contract at `start` costs."""
        return self.leaving.costs[0] if self.leaving else self.query.current_exit_fee or 0

    @property
    def stand_in(self) -> Prices | None:
        """Whose prices: the customer's typed prices stand in, or else the regulated plan's."""
        return (self.current and self.current.typed_prices) or self._regulated_prices

    @property
    def stand_in_is_baseline(self) -> bool:
        query = self.query
        is_regulated = self._regulated is not None and query.current_plan == self._regulated.slug
        return not self.current or bool(query.current) or (is_regulated and not self.current.estimate)

    def cost(self, plan: Plan) -> Cost | Reason:
        """Its cost as a new contract, or why this customer cannot take it."""
        return basis.refusal(plan, self.query) or self._cost(plan)

    def rankable(self, plan: Plan) -> Cost | None:
        """Its cost if that has a rank. A plan without prices of its own is not even priced."""
        if basis.refusal(plan, self.query) or not isinstance(self._own_prices(plan), Prices):
            return None
        cost = self._cost(plan)
        return cost if isinstance(cost, Cost) and cost.is_rankable else None

    @property
    def _regulated_prices(self) -> Prices | None:
        prices = self._own_prices(self._regulated) if self._regulated else None
        return prices if isinstance(prices, Prices) else None

    def _cost(self, plan: Plan) -> Cost | Reason:
        if plan not in self._costs:
            prices = self._own_prices(plan)
            if prices == Reason.NO_PRICES and plan.stand_in:
                prices = basis.borrowed(self._pricer, plan, self.stand_in)
            self._costs[plan] = (
                self._pricer.cost(plan, prices, contract_for(plan, self.query), self.switching)
                if isinstance(prices, Prices)
                else prices
            )
        return self._costs[plan]
