"""What the customer may choose in place of the reader's guesses."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum, auto
from typing import NamedTuple

from billing.usage import words


class Unit(StrEnum):
    KWH = "kWh"
    TENTH = "0.1kWh"
    HUNDREDTH = "0.01kWh"
    WH = "Wh"
    MWH = "MWh"


KWH_IN = {
    Unit.KWH: Decimal(1),
    Unit.TENTH: Decimal("0.1"),
    Unit.HUNDREDTH: Decimal("0.01"),
    Unit.WH: Decimal("0.001"),
    Unit.MWH: Decimal(1000),
}


class Kind(StrEnum):
    """Whether a figure is its own period's usage, or a running total."""

    USAGE = auto()
    COUNTER = auto()


class Column(NamedTuple):
    """One that can be chosen: what to send for it, and what to show."""

    value: str
    label: str


@dataclass(frozen=True)
class Choice:
    """`column` is a heading, a sensor's name or a number from 1."""

    column: str = ""
    unit: Unit | None = None
    kind: Kind | None = None

    def __bool__(self) -> bool:
        return bool(self.column or self.unit or self.kind)

    def among(self, names: dict[int, str]) -> int | None:
        """The chosen column's place, from 0."""
        wanted = words.key(self.column)
        return next(
            (at for at, name in names.items() if wanted and wanted in (str(at + 1), words.key(name))), None
        )

    def for_table(self, has_column: bool) -> "Choice":
        """A table without the chosen column is of another layout, and the choice is not about it."""
        return self if has_column or not self.column else Choice()


def unit_name(kwh: Decimal) -> str:
    return next((str(unit) for unit, size in KWH_IN.items() if size == kwh), f"{kwh.normalize():f}kWh")
