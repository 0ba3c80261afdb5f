"""The fuel adjustment (燃料費調整)."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from billing.engine.catalogue import Catalogue, FuelFormula, FuelPrices, Retailer
from billing.engine.codes import NO_FUEL_ADJUSTMENT
from billing.engine.figures import Figure, Source, sources_of
from billing.engine.money import ZERO, round_to_hundred, round_to_sen
from billing.engine.stay import Charge, Stay, monthly_charge
from billing.engine.workings import Fuel, FuelUnit, Workings

_WHOLE = Figure(Decimal(1), Source("fuel_coefficient", ""))
_SWITCHED_OFF = FuelUnit(ZERO, ZERO)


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


def formula_parts(
    catalogue: Catalogue, scheme: str, area: str, months: range
) -> list[tuple[FuelFormula, ...]]:
    """Fuel: the parts in force for each bill. Without a main part there are none."""
    parts = catalogue.fuel_formulas.get((scheme, area), ())
    by_bill = list(zip(*(versions.over(months) for versions in parts), strict=True))
    known = {
        each: tuple(filter(None, each)) if any(part and part.is_main for part in each) else ()
        for each in set(by_bill)
    }
    return [known[each] for each in by_bill] or [()] * len(months)


def charge(stay: Stay, scheme: str, scaled_by: Retailer | None, blocks: tuple[int, ...]) -> Charge | None:
    """The lines of a bill, `fuel`. `scaled_by` is a retailer with a coefficient of its own."""
    if scheme == NO_FUEL_ADJUSTMENT:
        return None

    def unit_for(
        parts: tuple[FuelFormula, ...], prices: FuelPrices | None, coefficient: Figure | None, block: int
    ) -> FuelUnit | None:
        if coefficient and not coefficient.value:
            return _SWITCHED_OFF
        if not (parts and prices and coefficient):
            return None
        unit = fuel_unit(parts, prices, coefficient.value)
        return None if block and unit.per_block is None else unit

    def amount(unit: FuelUnit, kwh: int, block: int) -> Decimal:
        return unit.per_kwh * max(kwh - block, 0) + (unit.per_block or ZERO) * (block > 0)

    parts = formula_parts(stay.catalogue, scheme, stay.query.area, stay.months)
    own = stay.parameter(scaled_by, "fuel_coefficient") if scaled_by else []
    inputs = list(zip(parts, stay.fuel_prices, own or [_WHOLE] * len(blocks), blocks, strict=True))
    units = {figures: unit_for(*figures) for figures in dict.fromkeys(inputs)}
    used = [figures for figures, unit in units.items() if unit and unit is not _SWITCHED_OFF]
    sources = sources_of(own, *(formulas for formulas, *_ in used), (prices for _, prices, *_ in used))
    by_bill = list(map(units.__getitem__, inputs))
    return monthly_charge(amount, by_bill, stay.kwh, blocks, working=Fuel, sources=sources)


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
