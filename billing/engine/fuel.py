"""The fuel adjustment (燃料費調整)."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from billing.engine.catalogue import FuelFormula, FuelPrices, Retailer
from billing.engine.codes import ContractKind
from billing.engine.figures import Figure, Source, sources_of
from billing.engine.money import ZERO, round_to_hundred, round_to_sen
from billing.engine.stay import Charge, Stay, monthly_charge
from billing.engine.workings import Fuel, FuelUnit, Workings

_WHOLE = Figure(Decimal(1), Source("fuel_coefficient", ""))


def average_price(formula: FuelFormula, prices: FuelPrices) -> int:
    """Fuel, step 1."""
    average = round_to_hundred(
        prices.crude * formula.crude_weight
        + prices.lng * formula.lng_weight
        + prices.coal * formula.coal_weight
    )
    return average if formula.cap_price is None else min(average, formula.cap_price)


def fuel_unit(
    parts: Sequence[FuelFormula], prices: FuelPrices, coefficient: Decimal = Decimal(1)
) -> FuelUnit:
    """Fuel, step 2: the parts are added after rounding."""
    per_kwh = per_block = ZERO
    for part in parts:
        steps = (average_price(part, prices) - part.base_price) * coefficient / 1000
        per_kwh += round_to_sen(steps * part.base_unit)
        per_block += round_to_sen(steps * (part.block_unit or ZERO))
    return FuelUnit(per_kwh, per_block if all(part.block_unit is not None for part in parts) else None)


def formula_parts(stay: Stay, retailer: Retailer) -> tuple[FuelFormula, ...]:
    return stay.catalogue.fuel_formulas.get((retailer.fuel_scheme, stay.query.area), ())


def charge(stay: Stay, retailer: Retailer, blocks: tuple[int, ...]) -> Charge | None:
    """The lines of a bill, `fuel`."""
    if not retailer.fuel_scheme:
        return None
    parts, has_block = formula_parts(stay, retailer), stay.query.contract == ContractKind.MINIMUM

    def unit_for(prices: FuelPrices | None, coefficient: Figure | None) -> FuelUnit | None:
        if coefficient and not coefficient.value:
            return FuelUnit(ZERO, ZERO)
        if not (parts and prices and coefficient):
            return None
        unit = fuel_unit(parts, prices, coefficient.value)
        return None if has_block and unit.per_block is None else unit

    def amount(unit: FuelUnit, kwh: int, block: int) -> Decimal:
        return unit.per_kwh * max(kwh - block, 0) + (unit.per_block or ZERO) * has_block

    own = stay.parameter(retailer, "fuel_coefficient") if retailer.has_fuel_coefficient else []
    inputs = list(zip(stay.fuel_prices, own or [_WHOLE] * len(blocks), strict=True))
    units = {pair: unit_for(*pair) for pair in set(inputs)}
    used = any(unit and unit.per_kwh for unit in units.values())
    sources = sources_of(own, parts, stay.fuel_prices) if used else sources_of(own)
    return monthly_charge(
        amount, [units[pair] for pair in inputs], stay.kwh, blocks, working=Fuel, sources=sources
    )


def typed_charge(stay: Stay, per_kwh: Decimal) -> Charge:
    """Typed prices: a typed adjustment × kWh."""
    units = [FuelUnit(per_kwh, ZERO)] * len(stay.kwh)
    return monthly_charge(
        lambda unit, kwh, _block: per_kwh * kwh, units, stay.kwh, [0] * len(units), working=Fuel
    )


def fill_unknown(known: Charge | None, typed: Charge, positions: frozenset[int]) -> Charge:
    """Typed prices: an offer's adjustment joins the bills on which it stands for something unknown."""
    known = known or Charge((ZERO,) * len(typed.amounts), Workings())
    amounts = (
        amount + typed.amounts[position] if position in positions else amount
        for position, amount in enumerate(known.amounts)
    )
    # A working that explains only part of its amount is left out.
    workings = [
        (None if amount else typed.workings[position]) if position in positions else known.workings[position]
        for position, amount in enumerate(known.amounts)
    ]
    return replace(known, amounts=tuple(amounts), workings=workings, unknown=frozenset())
