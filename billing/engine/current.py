"""The contract that a customer is in, from its plan, its typed prices, its paid bills, or any mix."""

from dataclasses import dataclass, replace
from functools import cached_property

from billing.engine import basis, contract, discounts, fuel, rates
from billing.engine.catalogue import Plan, Retailer
from billing.engine.codes import Basis
from billing.engine.contract import Contract
from billing.engine.cost import Cost
from billing.engine.estimate import Estimate, estimate, plain_cost
from billing.engine.leaving import Leaving
from billing.engine.pricing import Pricer, Prices
from billing.engine.query import CURRENT, LONGEST_STAY, Query
from billing.engine.rates import Rates
from billing.engine.stay import Stay
from billing.engine.terms import CancellationRule, Note, UpfrontFee

_NO_UPFRONT = UpfrontFee(rates.TYPED, Note(), 0)
_NO_CANCELLATION = CancellationRule(rates.TYPED, Note(), 0)


@dataclass(frozen=True, eq=False)
class Current:
    pricer: Pricer
    # The regulated plan's, where it has some for this size.
    regulated_prices: Prices | None

    @property
    def query(self) -> Query:
        return self.pricer.stay.query

    @cached_property
    def named(self) -> Plan | None:
        return self.pricer.stay.catalogue.plans.get(self.query.current_plan or "")

    @cached_property
    def plan(self) -> Plan:
        """The named plan under the slug `current`, or one with no terms and the regulated fuel adjustment."""
        if self.named:
            # A month before its earliest table is priced by that table.
            tables = {key: versions.since_ever() for key, versions in self.named.rates.items()}
            return replace(self.named, slug=CURRENT, rates=tables)
        return Plan(
            CURRENT, "", Retailer(CURRENT, fuel_scheme=self._regulated.scheme if self._regulated else "")
        )

    @cached_property
    def contract(self) -> Contract:
        start = self.query.start - 1 if self.query.current_start is None else self.query.current_start
        return contract.contract_since(self.plan, self.query, start, self.query.current_long_term)

    @cached_property
    def typed_prices(self) -> Prices | None:
        """Typed prices: unless an adjustment is typed, the regulated fuel adjustment holds."""
        stay, typed = self.pricer.stay, self.query.current
        if typed is None:
            return None
        entered = basis.typed_rates(stay, self.plan, typed)
        if typed.adjustment is not None:
            return Prices(Basis.ENTERED, entered, fuel.typed_charge(stay, typed.adjustment))
        return Prices(Basis.ENTERED, entered, self.pricer.fuel(self._regulated or self.plan, entered.blocks))

    @cached_property
    def estimate(self) -> Estimate | None:
        if self.query.current or not self.query.paid:
            return None
        return estimate(self.pricer, self.plan, self._staying)

    @cached_property
    def cost(self) -> Cost:
        """Stay or switch: staying costs its bills alone, at the first of its prices that there is."""
        if self.estimate:
            cost = plain_cost(self.pricer, self.plan, self._staying, self.estimate.plain)
        else:
            prices = self.typed_prices or basis.published(self.pricer, self.plan)
            if not isinstance(prices, Prices):
                prices = basis.borrowed(self.pricer, self.plan, self.regulated_prices)
            cost = self.pricer.cost(self.plan, prices, self._staying)
        sources = cost.sources
        if self.named:
            # Its fees of 0 were not typed, and the rule that it is left under has a source.
            untyped = (source for source in sources if self.query.current or source != rates.TYPED)
            rule = self.contract.cancellation if self.query.current_exit_fee is None else None
            sources = (*untyped, *([rule.source] if rule else []))
        elif not self.query.current:
            sources = tuple(source for source in sources if source != rates.TYPED)
        return replace(cost, clawbacks=[0] * self.query.months, sources=sources)

    @cached_property
    def leaving(self) -> Leaving | None:
        """Stay or switch: the cancellation and the clawback in each month from `start`."""
        query, terms = self.query, self.contract
        if self.named is None:
            return None
        if query.current_exit_fee is not None:
            fees: list[int | None] = [0 if query.waived else query.current_exit_fee] * LONGEST_STAY
            return Leaving(query, self.named, terms, fees, [0] * LONGEST_STAY, is_estimated=False)
        stayed = query.start - terms.start
        whole = Stay(
            self.pricer.stay.catalogue, replace(query, start=terms.start, months=stayed - 1 + LONGEST_STAY)
        )
        cancellations = contract.cancellations(terms.cancellation, len(whole.months), waived=query.waived)
        taken = tuple(each for each in terms.taken if each.discount.stay_months)
        clawbacks = discounts.over(whole, taken, self._rates_over(whole) if taken else None).clawbacks[
            stayed - 1 :
        ]
        is_estimated = any(clawbacks) and self._model is not self.plan
        return Leaving(query, self.named, terms, cancellations[stayed - 1 :], clawbacks, is_estimated)

    @property
    def _regulated(self) -> Plan | None:
        return self.pricer.stay.catalogue.regulated_plan(self.query.area)

    @cached_property
    def _staying(self) -> Contract:
        return replace(self.contract, upfront=_NO_UPFRONT, cancellation=_NO_CANCELLATION)

    @property
    def _model(self) -> Plan | None:
        """The plan whose prices its bills are worked out from."""
        if self.estimate:
            return self.estimate.plain.model
        return self.plan if self.cost.has_own_prices else self._regulated if self.regulated_prices else None

    def _rates_over(self, stay: Stay) -> Rates | None:
        if self.query.current:
            return basis.typed_rates(stay, self.plan, self.query.current)
        tables = rates.nearest_tables(stay, basis.table_versions(self._model, self.query))
        return rates.price(stay, tables) if tables else None
