"""Puts a contract's lines together. Most lines are the same for many plans, so each is worked out once."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, partial
from operator import add, mul

from billing.engine import (
    capacity,
    contract,
    deferral,
    discounts,
    fees,
    fuel,
    government,
    ledger,
    market,
    rates,
)
from billing.engine.catalogue import Plan, Retailer
from billing.engine.codes import Basis, Omission
from billing.engine.contract import Contract
from billing.engine.cost import Cost
from billing.engine.rates import Rates
from billing.engine.stay import Charge, Stay, column_sum, monthly_charge
from billing.engine.workings import PerKwh

_OMISSIONS = {
    "fuel": Omission.FUEL_ADJUSTMENT,
    "market": Omission.MARKET_ADJUSTMENT,
    "capacity": Omission.CAPACITY_FEE,
    "true_up": Omission.CAPACITY_FEE,
    "put_off": Omission.DEFERRAL,
    "levy": Omission.LEVY,
    "payment": Omission.PAYMENT_FEE,
    "paper": Omission.PAPER_FEE,
}
Lines = dict[str, Charge | None]


@dataclass(frozen=True)
class Plain:
    """How a bill that is estimated from paid ones is made up."""

    # The plan whose prices and capacity fee it takes.
    model: Plan
    market_of: Retailer
    margin: Decimal = Decimal(0)


@dataclass(frozen=True)
class Prices:
    """Where a plan's basic, energy and fuel lines come from."""

    basis: Basis
    rates: Rates | None = None
    fuel: Charge | None = None
    # An offer's yen per kWh for whatever is unknown.
    adjustment: Decimal | None = None
    plain: Plain | None = None


class Steady:
    """The work that no scenario changes, which the pricers of one query's scenarios share."""

    def __init__(self, stay: Stay) -> None:
        self.rates = cache(partial(rates.published, stay))
        self.retailer_lines = cache(partial(_retailer_lines, stay))
        self.government_lines = cache(partial(_government_lines, stay))
        self.add_on_fees = cache(partial(fees.add_on_fees, stay))
        self.discounts = cache(partial(discounts.over, stay))
        self.cancellations = cache(
            partial(contract.cancellations, months=stay.query.months, waived=stay.query.waived)
        )
        self.top_up = cache(rates.top_up)
        self.column_sum = cache(column_sum)
        self.whole_yen = cache(ledger.whole_yen)


class Pricer:
    """Prices contracts for one stay. What it remembers lasts for one comparison."""

    def __init__(self, stay: Stay, steady: Steady | None = None) -> None:
        self.stay, self.steady = stay, steady or Steady(stay)
        self.no_blocks = (0,) * len(stay.months)
        self._fuel = cache(partial(fuel.charge, stay))
        self._market = cache(partial(market.charge, stay))
        self._schedule = cache(partial(deferral.schedule, stay))
        self._costs: dict[Hashable, Cost] = {}
        self._ledgers: dict[Hashable, ledger.Ledger] = {}

    def fuel(self, plan: Plan, blocks: tuple[int, ...]) -> Charge | None:
        return self._fuel(plan.scheme, plan.retailer if plan.retailer.has_fuel_coefficient else None, blocks)

    def cost(self, plan: Plan, prices: Prices, terms: Contract, switching: int | None = 0) -> Cost:
        """The contract: its bills and fees, and what is left out of them."""
        key = (plan.retailer, plan.scheme, prices, terms, switching)
        if (found := self._costs.get(key)) is None:
            found = self._costs[key] = self._cost(*key)
        return found

    def _cost(
        self, retailer: Retailer, scheme: str, prices: Prices, terms: Contract, switching: int | None
    ) -> Cost:
        priced = prices.rates
        discounted = self.steady.discounts(terms.taken, priced)
        lines = self._lines(retailer, prices, terms, discounted.line)
        schedule = self._schedule(retailer, terms.deferral) if terms.deferral else None
        used = lines | {"put_off": schedule.put_off} if schedule else lines
        omitted = {_OMISSIONS[name] for name, charge in used.items() if charge.unknown}
        sources = [source for charge in used.values() for source in charge.sources] if priced else []

        own_market = lines.get("market")
        if own_market and prices.basis == Basis.REFERENCE:
            del lines["market"]
            omitted.add(Omission.MARKET_ADJUSTMENT)
        if prices.adjustment is not None:
            omitted.discard(Omission.CAPACITY_FEE)
        cancellations = self.steady.cancellations(terms.cancellation)
        if cancellations[-1] is None:
            omitted.add(Omission.CANCELLATION_FEE)
        if terms.upfront is None or terms.upfront.amount is None:
            omitted.add(Omission.UPFRONT_FEE)
        if switching is None:
            omitted.add(Omission.SWITCHING)

        return Cost(
            basis=prices.basis,
            retailer=retailer,
            fuel_scheme=scheme,
            contract=terms,
            label=priced.tables[0].label if priced and prices.basis == Basis.PUBLISHED else "",
            table=priced.tables[0] if priced else None,
            ledger=self._ledger(lines, schedule) if priced else None,
            market=own_market,
            discount=discounted.total,
            clawbacks=discounted.clawbacks,
            cancellations=cancellations,
            switching=switching,
            not_included=tuple(sorted(omitted)),
            sources=tuple(dict.fromkeys([*sources, *(term.source for term in terms.terms)])),
        )

    def _lines(
        self, retailer: Retailer, prices: Prices, terms: Contract, discount: Charge | None
    ) -> dict[str, Charge]:
        priced = prices.rates
        blocks = priced.blocks if priced else self.no_blocks
        lines: Lines = {"basic": priced.basic, "energy": priced.energy} if priced else {}
        lines |= {"fuel": prices.fuel, "discount": discount}
        lines["add_on"] = self.steady.add_on_fees(fees.add_on_prices(terms.add_ons), terms.start)
        lines["market"] = self._market(prices.plain.market_of if prices.plain else retailer, blocks)
        lines |= self._plain_lines(prices.plain) if prices.plain else self.steady.retailer_lines(retailer)
        lines |= self.steady.government_lines(blocks)
        if prices.adjustment is not None:
            covered = (lines[name] for name in ("fuel", "market", "capacity"))
            unknown = frozenset[int]().union(*(charge.unknown for charge in covered if charge))
            typed = fuel.typed_charge(self.stay, prices.adjustment)
            lines["fuel"] = fuel.fill_unknown(prices.fuel, typed, unknown)
        if priced:
            lines["top_up"] = self.steady.top_up(priced, lines["fuel"])
        return {name: charge for name, charge in lines.items() if charge}

    def _plain_lines(self, plain: Plain) -> Lines:
        kwh = self.stay.kwh
        return self.steady.retailer_lines(plain.model.retailer) | {
            "margin": monthly_charge(mul, [plain.margin] * len(kwh), kwh, working=PerKwh),
            "payment": None,
            "paper": None,
        }

    def _ledger(self, lines: Mapping[str, Charge], schedule: deferral.Schedule | None) -> ledger.Ledger:
        """Plans that differ only in what joining and leaving cost have the same bills."""
        if schedule and not any(schedule.put_off.amounts):
            schedule = None
        key = (*lines.items(), schedule)
        if key not in self._ledgers:
            self._ledgers[key] = self._add_up(lines, schedule)
        return self._ledgers[key]

    def _add_up(self, lines: Mapping[str, Charge], schedule: deferral.Schedule | None) -> ledger.Ledger:
        own, adjustments, extras = (
            [lines[name] for name in names if name in lines]
            for names in (ledger.OWN, ledger.ADJUSTMENTS, ledger.BESIDE_ELECTRICITY)
        )
        return ledger.Ledger(
            charges=lines,
            deferral=schedule,
            subtotals=list(map(add, self.steady.column_sum(*own), self.steady.column_sum(*adjustments))),
            levies=self.steady.whole_yen(lines["levy"]),
            extras=self.steady.whole_yen(*extras) or self.no_blocks,
        )


def _retailer_lines(stay: Stay, retailer: Retailer) -> Lines:
    return {
        "capacity": capacity.fee(stay, retailer),
        "true_up": capacity.true_up(stay, retailer),
        "payment": fees.payment(stay, retailer),
        "paper": fees.paper(stay, retailer),
    }


def _government_lines(stay: Stay, blocks: tuple[int, ...]) -> Lines:
    return {"subsidy": government.subsidy(stay, blocks), "levy": government.levy(stay, blocks)}
