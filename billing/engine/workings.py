"""The figures behind one amount of a bill, so that a page can show its sum."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from billing.engine.catalogue import RateTable
from billing.engine.figures import Figure
from billing.engine.terms import Discount


@dataclass(frozen=True, eq=False)
class FuelUnit:
    per_kwh: Decimal
    # For the kWh in a minimum charge. None where a formula has no figure for them.
    per_block: Decimal | None


class Basic(NamedTuple):
    table: RateTable
    in_use: bool


class Energy(NamedTuple):
    table: RateTable
    kwh: int
    summer_kwh: int


class Fuel(NamedTuple):
    unit: FuelUnit
    kwh: int
    block: int


class Market(NamedTuple):
    kwh: int
    jepx: Figure
    tax: Figure
    coefficient: Figure
    refund_below: Figure
    charge_above: Figure


class BySize(NamedTuple):
    rate: Figure
    tax: Figure


class PerKwh(NamedTuple):
    unit: Decimal
    kwh: int


class PutOff(NamedTuple):
    kwh: int
    jepx: Figure
    threshold: Figure
    tax: Figure


class TopUp(NamedTuple):
    table: RateTable
    # The basic, energy and fuel lines together.
    charged: Decimal


class Discounted(NamedTuple):
    taken_off: dict[Discount, Decimal]


Working = Basic | Energy | Fuel | TopUp | Discounted | Market | BySize | PerKwh | PutOff


@dataclass(frozen=True, eq=False)
class Workings:
    """A formula's arguments by bill. Kept as columns, since a tuple a bill slows garbage collection."""

    kind: Callable[..., Working] | None = None
    columns: tuple[Sequence[Any], ...] = ()

    def __getitem__(self, position: int) -> Working | None:
        return self.kind(*(column[position] for column in self.columns)) if self.kind else None
