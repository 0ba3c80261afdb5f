"""Puts a contract's lines together. Most lines are the same for many plans, so each is worked out once."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, partial

from billing.engine import capacity, contract, deferral, fees, fuel, government, ledger, market
from billing.engine.catalogue import Retailer
from billing.engine.codes import Basis, Omission
from billing.engine.contract import Contract
from billing.engine.cost import Cost
from billing.engine.rates import Rates
from billing.engine.stay import Charge, Stay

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


@dataclass(frozen=True)
class Prices:
    """Where a plan's basic, energy and fuel lines come from."""

    basis: Basis
    rates: Rates | None = None
    fuel: Charge | None = None
    # An offer's yen per kWh for whatever is unknown.
    adjustment: Decimal | None = None


class Pricer:
    """Prices contracts for one stay. What it remembers lasts for one comparison."""

    def __init__(self, stay: Stay) -> None:
        self.stay = stay
        self.no_blocks = (0,) * len(stay.months)
        self.fuel = cache(partial(fuel.charge, stay))
        self._retailer_lines = cache(partial(_retailer_lines, stay))
        self._government_lines = cache(partial(_government_lines, stay))
        self._add_on_fees = cache(partial(fees.add_on_fees, stay))
        self._schedule = cache(partial(deferral.schedule, stay))
        self._cancellations = cache(
            partial(contract.cancellations, months=stay.query.months, waived=stay.query.waived)
        )
        self._column_sum = cache(ledger.column_sum)
        self._whole_yen = cache(ledger.whole_yen)
        self._ledgers: dict[Hashable, ledger.Ledger] = {}

    def cost(self, retailer: Retailer, prices: Prices, terms: Contract, switching: int) -> Cost:
        rates = prices.rates
        lines = self._lines(retailer, prices, terms)
        schedule = self._schedule(retailer, terms.deferral) if terms.deferral else None
        used = lines | {"put_off": schedule.put_off} if schedule else lines
        omitted = {_OMISSIONS[name] for name, charge in used.items() if charge.unknown}
        sources = [source for charge in used.values() for source in charge.sources] if rates else []

        own_market = lines.get("market")
        if own_market and prices.basis == Basis.REFERENCE:
            del lines["market"]
            omitted.add(Omission.MARKET_ADJUSTMENT)
        if prices.adjustment is not None:
            omitted.discard(Omission.CAPACITY_FEE)
        cancellations = self._cancellations(terms.cancellation)
        if cancellations[-1] is None:
            omitted.add(Omission.CANCELLATION_FEE)
        if terms.upfront is None or terms.upfront.amount is None:
            omitted.add(Omission.UPFRONT_FEE)

        discount: int | None = 0
        if terms.discount:
            discount = contract.freed_so_far(terms.discount, rates.basic)[-1] if rates else None
        return Cost(
            basis=prices.basis,
            retailer=retailer,
            contract=terms,
            label=rates.first_table.label if rates and prices.basis == Basis.PUBLISHED else "",
            table=rates.first_table if rates else None,
            ledger=self._ledger(lines, terms, schedule) if rates else None,
            market=own_market,
            discount=discount,
            clawbacks=contract.clawbacks(terms.discount, rates.basic if rates else None, len(cancellations)),
            cancellations=cancellations,
            switching=switching,
            not_included=tuple(sorted(omitted)),
            sources=tuple(dict.fromkeys([*sources, *(term.source for term in terms.terms)])),
        )

    def _lines(self, retailer: Retailer, prices: Prices, terms: Contract) -> dict[str, Charge]:
        rates = prices.rates
        blocks = rates.blocks if rates else self.no_blocks
        lines: dict[str, Charge | None] = {"basic": rates.basic, "energy": rates.energy} if rates else {}
        lines |= {"fuel": prices.fuel, "add_on": self._add_on_fees(fees.add_on_prices(terms.add_ons))}
        lines |= self._retailer_lines(retailer, blocks) | self._government_lines(blocks)
        if prices.adjustment is not None:
            covered = (lines[name] for name in ("fuel", "market", "capacity"))
            unknown = frozenset[int]().union(*(charge.unknown for charge in covered if charge))
            typed = fuel.typed_charge(self.stay, prices.adjustment)
            lines["fuel"] = fuel.fill_unknown(prices.fuel, typed, unknown)
        return {name: charge for name, charge in lines.items() if charge}

    def _ledger(
        self, lines: Mapping[str, Charge], terms: Contract, schedule: deferral.Schedule | None
    ) -> ledger.Ledger:
        """Plans that differ only in what joining and leaving cost have the same bills."""
        free_bills = terms.discount.free_bills if terms.discount else 0
        if schedule and not any(schedule.put_off.amounts):
            schedule = None
        key = (*lines.items(), free_bills, schedule)
        if key not in self._ledgers:
            self._ledgers[key] = self._add_up(lines, free_bills, schedule)
        return self._ledgers[key]

    def _add_up(
        self, lines: Mapping[str, Charge], free_bills: int, schedule: deferral.Schedule | None
    ) -> ledger.Ledger:
        adjustments = self._column_sum(*(lines[name] for name in ledger.ADJUSTMENTS if name in lines))
        extras = self._whole_yen(*(lines[name] for name in ledger.BESIDE_ELECTRICITY if name in lines))
        return ledger.Ledger(
            charges=lines,
            free_bills=free_bills,
            deferral=schedule,
            adjustments=adjustments,
            levies=self._whole_yen(lines["levy"]),
            extras=extras or [0] * len(adjustments),
        )


def _retailer_lines(stay: Stay, retailer: Retailer, blocks: tuple[int, ...]) -> dict[str, Charge | None]:
    return {
        "market": market.charge(stay, retailer, blocks),
        "capacity": capacity.fee(stay, retailer),
        "true_up": capacity.true_up(stay, retailer),
        "payment": fees.payment(stay, retailer),
        "paper": fees.paper(stay, retailer),
    }


def _government_lines(stay: Stay, blocks: tuple[int, ...]) -> dict[str, Charge | None]:
    return {"subsidy": government.subsidy(stay, blocks), "levy": government.levy(stay, blocks)}
