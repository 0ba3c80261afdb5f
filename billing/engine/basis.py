"""Who may take a plan, and whose unit prices it is billed at."""

from dataclasses import replace

from billing.engine import fuel, rates
from billing.engine.catalogue import Plan, RateTable, Retailer
from billing.engine.codes import Audience, Basis, ContractKind, Customer, Reason, Supply
from billing.engine.figures import Dated
from billing.engine.pricing import Pricer, Prices
from billing.engine.query import CURRENT, Query, TypedPrices
from billing.engine.stay import Stay
from billing.engine.terms import CancellationRule, Note, UpfrontFee


def own_tables(plan: Plan, stay: Stay) -> list[RateTable]:
    """Months and usage: the table in force for each bill."""
    versions = plan.rates.get((stay.query.area, stay.query.contract))
    return rates.tables_over(stay, versions) if versions else []


def refusal(plan: Plan, query: Query) -> Reason | None:
    """Who can take the plan: why this customer cannot, its sizes aside."""
    if not plan.on_sale:
        return Reason.WITHDRAWN
    if query.area not in plan.retailer.areas:
        return Reason.AREA
    if plan.supply not in (
        Supply.BOTH,
        Supply.POWER if query.contract == ContractKind.KW else Supply.LIGHTING,
    ):
        return Reason.SUPPLY
    if plan.audience == Audience.BUSINESS and query.customer == Customer.HOUSEHOLD:
        return Reason.AUDIENCE
    return None


def current_plan(regulated: Plan | None) -> Plan:
    """Staying put costs nothing to begin or end. Unless one is typed, the regulated fuel adjustment holds."""
    retailer = Retailer(CURRENT, fuel_scheme=regulated.retailer.fuel_scheme if regulated else CURRENT)
    return Plan(
        CURRENT,
        "",
        retailer,
        upfront_fees=Dated.of({0: UpfrontFee(rates.TYPED, Note(), 0)}),
        cancellation_rules=Dated.of({0: CancellationRule(rates.TYPED, Note(), 0)}),
    )


def prices_for(pricer: Pricer, plan: Plan, tables: list[RateTable], baseline: Prices | None) -> Prices:
    """Whose prices: typed ones, its own table, a stand-in, or none."""
    stay, query = pricer.stay, pricer.stay.query
    if plan.slug == CURRENT and query.current:
        prices = _entered(pricer, plan, query.current, tables)
        if query.current.adjustment is None:
            return prices
        return replace(prices, fuel=fuel.typed_charge(stay, query.current.adjustment))
    if plan.slug == query.offer_plan and query.offer:
        return replace(_entered(pricer, plan, query.offer, tables), adjustment=query.offer.adjustment)
    if tables:
        published = rates.price(stay, tables)
        return Prices(Basis.PUBLISHED, published, pricer.fuel(plan.retailer, published.blocks))
    if baseline and baseline.rates:
        return Prices(Basis.REFERENCE, baseline.rates, baseline.fuel)
    return Prices(Basis.NONE, fuel=pricer.fuel(plan.retailer, pricer.no_blocks))


def _entered(pricer: Pricer, plan: Plan, typed: TypedPrices, tables: list[RateTable]) -> Prices:
    """A typed minimum charge covers the same kWh as the plan's own table, or else the regulated one."""
    stay = pricer.stay
    regulated = stay.catalogue.regulated_plan(stay.query.area)
    versions = regulated.rates.get((stay.query.area, stay.query.contract)) if regulated else None
    models = tables or (versions.versions[::-1] if versions else ())
    entered = rates.price_typed(stay, typed, models[0].block if models else 0)
    return Prices(Basis.ENTERED, entered, pricer.fuel(plan.retailer, entered.blocks))
