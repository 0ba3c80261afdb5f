"""The capacity fee (安定供給維持費) and its true-up (調整金)."""

from collections.abc import Sequence
from decimal import Decimal

from billing.engine.catalogue import ALL_AREAS, Retailer
from billing.engine.codes import CapacityMethod, ContractKind
from billing.engine.figures import Figure, Source, sources_of
from billing.engine.money import ZERO, cut_to_sen
from billing.engine.query import Query
from billing.engine.stay import Charge, Stay, monthly_charge
from billing.engine.workings import BySize

_NO_TRUE_UP = Figure(ZERO, Source("true_up", ""))


def billed_units(query: Query) -> Decimal:
    """The lines of a bill, `capacity`: 10 A = 1 kVA = 1 kW. A minimum-charge contract is billed as one."""
    if query.size is None:
        return Decimal(1)
    return query.size / 10 if query.contract == ContractKind.AMPERE else query.size


def fee(stay: Stay, retailer: Retailer) -> Charge | None:
    """The lines of a bill, `capacity`."""
    if retailer.capacity_method == CapacityMethod.NONE:
        return None
    if retailer.capacity_method == CapacityMethod.FLAT:
        rates = stay.parameter(retailer, "capacity_flat")
        return monthly_charge(lambda rate: rate.value, rates, sources=sources_of(rates))
    rates = stay.parameter(retailer, _parameter_name("capacity", stay.query))
    return _by_size(stay, rates, sources_of(rates))


def true_up(stay: Stay, retailer: Retailer) -> Charge | None:
    """The lines of a bill, `true_up`: a row counts on the bill of its own month alone."""
    name = _parameter_name("true_up", stay.query)
    local, general = retailer.series(name, stay.query.area), retailer.series(name, ALL_AREAS)
    if not any(month in stay.months for month in local.starts + general.starts):
        return None
    rates = [local.starting(month) or general.starting(month) for month in stay.months]
    return _by_size(stay, [rate or _NO_TRUE_UP for rate in rates], sources_of(rates))


def _parameter_name(charge: str, query: Query) -> str:
    return f"{charge}_per_minimum_contract" if query.contract == ContractKind.MINIMUM else f"{charge}_per_kw"


def _by_size(stay: Stay, rates: Sequence[Figure | None], sources: tuple[Source, ...]) -> Charge:
    units = billed_units(stay.query)
    return monthly_charge(
        lambda rate, tax: cut_to_sen(rate.value * units * tax.value),
        rates,
        stay.tax,
        working=BySize,
        sources=sources,
    )
