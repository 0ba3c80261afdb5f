"""How far a comparison moves with the market, and with the length of the stay."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from billing.engine.catalogue import Catalogue
from billing.engine.codes import NO_FUEL_ADJUSTMENT, AddOnChoice, Basis, PriceMoves
from billing.engine.comparison import Comparison, compare
from billing.engine.cost import Cost
from billing.engine.months import Month, calendar_month, latest_before
from billing.engine.query import CURRENT, LONGEST_STAY
from billing.engine.stay import Stay


@dataclass(frozen=True)
class PriceRisk:
    """Totals include the market adjustment, which a reference plan's own total leaves out."""

    totals: Mapping[str, int]
    # One bill at the record JEPX price, and the same bill in the chosen scenario.
    peak_bill: int | None
    usual_bill: int | None

    @property
    def lowest(self) -> int:
        return min(self.totals.values())

    @property
    def highest(self) -> int:
        return max(self.totals.values())


@dataclass(frozen=True, eq=False)
class Outlook:
    """The same query under other assumptions, each worked out when first asked for."""

    comparison: Comparison

    @cached_property
    def longest(self) -> Comparison:
        """Only the plans with prices of their own: no other can win a stay of any length."""
        return self._with(lambda cost: cost.has_own_prices, months=LONGEST_STAY)

    @cached_property
    def _longest_of_the_rest(self) -> Comparison:
        return self._with(lambda cost: not cost.has_own_prices, months=LONGEST_STAY)

    @cached_property
    def scenarios(self) -> dict[str, Comparison]:
        stay = self.comparison.stay
        return {
            slug: self.comparison
            if slug == stay.scenario.slug
            else self._with(_moves_knowably, scenario=slug)
            for slug in stay.catalogue.scenarios
        }

    @cached_property
    def peak_month(self) -> Month | None:
        stay = self.comparison.stay
        records = stay.catalogue.areas[stay.query.area].jepx.records
        return max(records, key=lambda month: records[month].value, default=None)

    @cached_property
    def peak_bill_month(self) -> Month | None:
        """The stay's first bill in the record's calendar month, so that the usage is of that season."""
        if self.peak_month is None:
            return None
        return latest_before(self.comparison.query.start + 13, calendar_month(self.peak_month))

    @cached_property
    def _single_bills(self) -> tuple[Comparison, Comparison] | None:
        if self.peak_bill_month is None:
            return None
        one_bill = {
            "start": self.peak_bill_month - 1,
            "months": 1,
            "long_term": False,
            "add_ons": AddOnChoice.NONE,
        }
        at_peak = self._with(_moves_knowably, **one_bill, jepx_month=self.peak_month)
        return at_peak, self._with(_moves_knowably, **one_bill)

    def long_run(self, slug: str) -> Cost | None:
        """The plan over the longest stay; over the chosen one if a later table drops the customer's size."""
        result = self.longest.get(slug) or self._longest_of_the_rest.get(slug) or self.comparison.get(slug)
        return result.cost if result else None

    def price_risk(self, slug: str) -> PriceRisk | None:
        """None where the plan has no prices or its market formula is unknown: any range would mislead."""
        totals = {}
        for scenario, comparison in self.scenarios.items():
            result = comparison.get(slug)
            if not result or result.cost.total is None or (market := _left_out(result.cost)) is None:
                return None
            totals[scenario] = result.cost.total + market
        peak, usual = (_only_bill(each, slug) for each in self._single_bills or (None, None))
        return PriceRisk(totals, peak, usual)

    def _with(self, is_needed: Callable[[Cost], bool], **changes: object) -> Comparison:
        stay = self.comparison.stay
        query = replace(stay.query, **changes)  # type: ignore[arg-type]
        if query == stay.query:
            return self.comparison
        needed = tuple(result.plan.slug for result in self.comparison.plans if is_needed(result.cost))
        return compare(stay.catalogue, replace(query, plans=needed or query.plans))


def _moves_knowably(cost: Cost) -> bool:
    """The others get neither a rank nor a range, whatever the scenario."""
    return cost.has_own_prices or (cost.basis == Basis.REFERENCE and _left_out(cost) is not None)


def _left_out(cost: Cost) -> int | None:
    return None if cost.market and cost.market.unknown else cost.market_exposure or 0


def _only_bill(comparison: Comparison | None, slug: str) -> int | None:
    result = comparison.get(slug) if comparison else None
    if not result or result.cost.bills_total is None or (market := _left_out(result.cost)) is None:
        return None
    return result.cost.bills_total + market


def price_moves(stay: Stay, cost: Cost) -> PriceMoves:
    """Fuel and Market: what the plan's monthly price follows."""
    if cost.retailer.is_market_linked(stay.query.area):
        return PriceMoves.MARKET
    if cost.retailer.slug == CURRENT:
        return PriceMoves.UNKNOWN
    return fuel_moves(stay.catalogue, cost.fuel_scheme, [stay.query.area], stay.months)


def fuel_moves(catalogue: Catalogue, scheme: str, areas: Iterable[str], months: range) -> PriceMoves:
    """Fuel: whether a scheme has a cap. Where these areas lack its formula, the others tell."""
    if scheme == NO_FUEL_ADJUSTMENT:
        return PriceMoves.FIXED
    for where in (areas, catalogue.areas):
        series = (each for area in where for each in catalogue.fuel_formulas.get((scheme, area), ()))
        if parts := [part for versions in series for part in versions.during(months)]:
            return PriceMoves.CAPPED if all(part.cap_price is not None for part in parts) else PriceMoves.FUEL
    return PriceMoves.UNKNOWN
