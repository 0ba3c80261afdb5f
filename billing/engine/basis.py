"""Who may take a plan, and whose unit prices it is billed at."""

from dataclasses import replace

from billing.engine import rates
from billing.engine.catalogue import Plan, RateTable
from billing.engine.codes import Audience, Basis, ContractKind, Customer, Reason, Supply
from billing.engine.figures import Dated
from billing.engine.pricing import Pricer, Prices
from billing.engine.query import Query, TypedPrices
from billing.engine.rates import Rates
from billing.engine.stay import Stay


def table_versions(plan: Plan | None, query: Query) -> Dated[RateTable]:
    return (plan.rates.get((query.area, query.contract)) if plan else None) or Dated()


def mismatch(plan: Plan, query: Query) -> Reason | None:
    """Who can take the plan: why it cannot supply this place and contract."""
    if query.area not in plan.retailer.areas:
        return Reason.AREA
    supply = Supply.POWER if query.contract == ContractKind.KW else Supply.LIGHTING
    return None if plan.supply in (Supply.BOTH, supply) else Reason.SUPPLY


def refusal(plan: Plan, query: Query) -> Reason | None:
    """Who can take the plan: why this customer cannot, its prices aside."""
    if plan.slug == query.current_plan:
        return Reason.CURRENT
    if not plan.on_sale:
        return Reason.WITHDRAWN
    is_barred = plan.audience == Audience.BUSINESS and query.customer == Customer.HOUSEHOLD
    return mismatch(plan, query) or (Reason.AUDIENCE if is_barred else None)


def own_prices(pricer: Pricer, plan: Plan) -> Prices | Reason:
    """Whose prices: those that the customer was quoted for it, or else its own table's."""
    query = pricer.stay.query
    if plan.slug == query.offer_plan and query.offer:
        entered = typed_rates(pricer.stay, plan, query.offer)
        return Prices(Basis.ENTERED, entered, pricer.fuel(plan, entered.blocks), query.offer.adjustment)
    return published(pricer, plan)


def published(pricer: Pricer, plan: Plan) -> Prices | Reason:
    """Whose prices: its own tables, with its own fuel adjustment."""
    query = pricer.stay.query
    versions = plan.rates.get((query.area, query.contract))
    priced = pricer.steady.rates(versions) if versions else Reason.NO_PRICES
    if isinstance(priced, Reason):
        return priced
    return Prices(Basis.PUBLISHED, priced, pricer.fuel(plan, priced.blocks))


def borrowed(pricer: Pricer, plan: Plan, stand_in: Prices | None) -> Prices:
    """Whose prices: a plan without any takes the stand-in's, if there is one."""
    if stand_in:
        return replace(stand_in, basis=Basis.REFERENCE, adjustment=None)
    return Prices(Basis.NONE, fuel=pricer.fuel(plan, pricer.no_blocks))


def typed_rates(stay: Stay, plan: Plan, typed: TypedPrices) -> Rates:
    """Typed prices: a minimum charge covers the kWh of the plan's own table, or else the regulated one's."""
    regulated = table_versions(stay.catalogue.regulated_plan(stay.query.area), stay.query)
    models = rates.tables_over(stay, table_versions(plan, stay.query)) or regulated.versions[::-1]
    return rates.price_typed(stay, typed, models[0].block if models else 0)
