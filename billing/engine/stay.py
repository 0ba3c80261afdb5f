"""The months of one stay, with the figures that are the same for every plan."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from operator import add

from billing.engine.catalogue import Catalogue, FuelPrices, Retailer
from billing.engine.figures import Figure, Source
from billing.engine.money import ZERO
from billing.engine.query import Query
from billing.engine.scenario import AS_TODAY, Scenario
from billing.engine.workings import Working, Workings


@dataclass(frozen=True, eq=False)
class Stay:
    catalogue: Catalogue
    query: Query

    @cached_property
    def months(self) -> range:
        """Bill k belongs to the month of the reading that closes it."""
        return range(self.query.start + 1, self.query.start + 1 + self.query.months)

    @cached_property
    def kwh(self) -> tuple[int, ...]:
        return tuple(self.query.kwh[month % 12] for month in self.months)

    @cached_property
    def scenario(self) -> Scenario:
        scenarios = self.catalogue.scenarios
        slug = self.query.scenario or next(iter(scenarios))
        return scenarios.get(slug, AS_TODAY) if slug == AS_TODAY.slug else scenarios[slug]

    @cached_property
    def tax(self) -> list[Figure | None]:
        return self.catalogue.tax.over(self.months)

    @cached_property
    def fuel_prices(self) -> list[FuelPrices | None]:
        return self.catalogue.fuel_prices.over(self.months, self.scenario)

    @cached_property
    def jepx(self) -> list[Figure | None]:
        return self.jepx_over(self.months)

    def jepx_over(self, months: range) -> list[Figure | None]:
        series = self.catalogue.areas[self.query.area].jepx
        if self.query.jepx_month is not None:
            return [series.records[self.query.jepx_month]] * len(months)
        return series.over(months, self.scenario)

    def parameter(self, retailer: Retailer, name: str) -> list[Figure | None]:
        return retailer.parameter(name, self.query.area, self.months)


@dataclass(frozen=True, eq=False)
class Charge:
    """One line of the bill, for every month of a stay."""

    # An unknown amount counts as nothing here, and its position is in `unknown`.
    amounts: tuple[Decimal, ...]
    workings: Workings | Sequence[Working | None]
    sources: tuple[Source, ...] = ()
    unknown: frozenset[int] = frozenset()


def monthly_charge(
    formula: Callable[..., Decimal],
    *arguments: Sequence[Hashable],
    working: Callable[..., Working] | None = None,
    sources: tuple[Source, ...] = (),
) -> Charge:
    """Applies `formula` month by month, once for each distinct set of arguments. None means unknown."""
    by_bill = list(zip(*arguments, strict=True))
    distinct, workings = set(by_bill), Workings(working, arguments)
    known = {figures: formula(*figures) for figures in distinct if None not in figures}
    if len(known) == len(distinct):
        return Charge(tuple(map(known.__getitem__, by_bill)), workings, sources)
    unknown = frozenset(position for position, figures in enumerate(by_bill) if figures not in known)
    return Charge(tuple(known.get(figures, ZERO) for figures in by_bill), workings, sources, unknown)


def column_sum(*charges: Charge) -> list[Decimal]:
    """The charges added bill by bill."""
    total = list(charges[0].amounts) if charges else []
    for charge in charges[1:]:
        total = list(map(add, total, charge.amounts))
    return total
