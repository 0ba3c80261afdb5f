"""A small invented catalogue, with round figures so that a bill can be checked in the head."""

from dataclasses import replace
from decimal import Decimal

from billing.engine import Catalogue, Query, TypedPrices, compare
from billing.engine.catalogue import Area, FuelFormula, FuelPrices, Plan, RateTable, Retailer, Tier
from billing.engine.figures import Dated, Figure, Source
from billing.engine.months import from_label
from billing.engine.scenario import Scenario, Series
from billing.engine.terms import AddOn, CancellationRule, Deferral, Discount, Note, UpfrontFee

AREA = "east"
START = from_label("2027-01")
SOURCE = Source("rates", "invented")
_TERM = (SOURCE, Note())


def decimals(text):
    return [Decimal(word) for word in text.split()]


def figure(value):
    return Figure(Decimal(value), SOURCE)


def dated(versions):
    """One version for ever, or several by the bill (1, 2, …) on which each begins."""
    if isinstance(versions, dict):
        return Dated.of({START + bill: version for bill, version in versions.items()})
    return Dated.of({0: versions})


def series(values):
    by_bill = values if isinstance(values, dict) else {-100: values}
    return dated({bill: figure(value) for bill, value in by_bill.items()})


def tiers(*prices, ends=(120, 300)):
    limits = [*ends[: len(prices) - 1], None]
    return tuple(Tier(end, Decimal(price)) for end, price in zip(limits, prices, strict=True))


def table(*prices, basic=1000, **fields):
    return RateTable(SOURCE, tiers(*prices or [30]), per_contract=Decimal(basic), **fields)


def typed(price=30, basic=1000, adjustment=None):
    return TypedPrices(Decimal(basic), tiers(price), None if adjustment is None else Decimal(adjustment))


def formula(base=50000, unit="0.2", block=None, cap=None):
    """Follows the price of crude alone."""
    return FuelFormula(SOURCE, *decimals("1 0 0"), base, cap, Decimal(unit), block and Decimal(block))


def retailer(parameters=None, **fields):
    """A parameter's key is its name, or its name and area."""
    rows = {
        key if isinstance(key, tuple) else (key, ""): series(values)
        for key, values in (parameters or {}).items()
    }
    return Retailer(
        "seller", **{"areas": frozenset([AREA]), "parameters": rows, "fuel_scheme": "none"} | fields
    )


def market_retailer(method="taxed_amount", coefficient=1, below=6, above=10, more=None, **fields):
    parameters = {
        "market_coefficient": coefficient,
        "market_refund_below": below,
        "market_charge_above": above,
    }
    return retailer(parameters | (more or {}), market_method=method, **fields)


def rule(penalty=9000, admin_fee=0, first=36, renewal=36, window_from=36):
    return CancellationRule(*_TERM, penalty, admin_fee, first, renewal, window_from, 2 if window_from else 0)


def upfront(amount):
    return UpfrontFee(*_TERM, amount)


def discount(free_bills=12, stay_months=60):
    """The long-term discount."""
    terms = {"last_bill": free_bills, "stay_months": stay_months, "customers": frozenset(["corporation"])}
    return taking_off("basic", 100, optional=True, on_minimum=False, **terms)


def taking_off(kind, amount, **fields):
    return Discount(*_TERM, kind, kind, Decimal(amount), **fields)


def deferral(delay=3):
    return Deferral(*_TERM, delay, Decimal(1))


def add_on(fee=2000, free_bills=3, kind="bundled", **fields):
    return dated(AddOn(*_TERM, "support", kind, fee, free_bills, **fields))


def plan(slug="ours", rates=None, seller=None, *, priced=True, **fields):
    """It has the same tables for every contract kind, and no fees unless they are given."""
    tables = {(AREA, kind): dated(rates or table()) for kind in ("ampere", "kva", "kw", "minimum")}
    terms = {"upfront_fees": upfront(0), "cancellation_rules": rule(0)} | fields
    for name in terms.keys() & {"upfront_fees", "cancellation_rules", "deferrals"}:
        terms[name] = dated(terms[name])
    if discounts := terms.get("discounts"):
        terms["discounts"] = tuple(map(dated, discounts if isinstance(discounts, list) else [discounts]))
    return Plan(slug, slug, seller or retailer(), rates=tables if priced else {}, **terms)


def catalogue(*plans, jepx=(10,), crude=60000, formulas=(), levy=0, subsidy=None):
    """`jepx` runs from the first bill, and its last price goes on. The plan "base" is the regulated one."""
    prices = Series({START + bill: figure(price) for bill, price in enumerate(jepx, 1)})
    scenarios = [Scenario("latest", "latest"), Scenario("first", "replay", START + 1)]
    return Catalogue(
        areas={AREA: Area(AREA, AREA, AREA, ("ampere", "kva", "kw", "minimum"), "base", jepx=prices)},
        plans={each.slug: each for each in plans},
        scenarios={each.slug: each for each in scenarios},
        fuel_prices=Series({START: FuelPrices(SOURCE, crude, 0, 0)}),
        fuel_formulas={("scheme", AREA): tuple(map(dated, formulas))},
        levy=series(levy),
        subsidy={START + bill: figure(value) for bill, value in (subsidy or {}).items()},
        tax=series("1.1"),
        least_monthly_saving=50,
    )


def query(kwh=100, **changes):
    minimum = {"size": None} if changes.get("contract") == "minimum" else {}
    usage = kwh if isinstance(kwh, tuple) else (kwh,) * 12
    return replace(Query(AREA, "kva", Decimal(10), usage, START, months=1), **minimum | changes)


def cost(ours, figures=None, **changes):
    """One plan's cost. `figures` go to `catalogue`, the rest to `query`."""
    return compare(catalogue(ours, **figures or {}), query(**changes)).get(ours.slug).cost


def line(priced, name):
    return [priced.ledger.lines(position).get(name, 0) for position in range(len(priced.bills))]
