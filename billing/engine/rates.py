"""The basic and energy charges."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import partial

from billing.engine.catalogue import RateTable
from billing.engine.codes import Reason, Status
from billing.engine.figures import Dated, Source, sources_of
from billing.engine.money import ZERO, round_to_whole
from billing.engine.months import Month, day_in
from billing.engine.query import Query, TypedPrices
from billing.engine.stay import Charge, Stay, column_sum, monthly_charge
from billing.engine.workings import Basic, Energy, TopUp

TYPED = Source("rates", "", status=Status.TYPED)


@dataclass(frozen=True, eq=False)
class Rates:
    basic: Charge
    energy: Charge
    # The kWh that the minimum charge covers, by month.
    blocks: tuple[int, ...]
    # By month.
    tables: list[RateTable]


def basic_charge(query: Query, table: RateTable, in_use: bool) -> Decimal:
    """The lines of a bill, `basic`."""
    if query.size is None:
        return table.per_contract
    if table.by_amperage is None:
        amount = table.per_unit * query.size + table.per_contract
    else:
        amount = table.by_amperage[int(query.size)]
    return amount if in_use else amount / 2


def energy_parts(table: RateTable, kwh: int, summer_kwh: int) -> list[tuple[int, Decimal]]:
    """The lines of a bill, `energy`: how many kWh are charged at each price."""
    if table.summer is not None:
        billed = max(kwh - table.block, 0)
        in_summer = min(summer_kwh, billed)
        return [(in_summer, table.summer), (billed - in_summer, table.tiers[0].price)]
    parts, covered = [], table.block
    for tier in table.tiers:
        end = kwh if tier.up_to is None else min(kwh, tier.up_to)
        if end > covered:
            parts.append((end - covered, tier.price))
            covered = end
    return parts


def energy_charge(table: RateTable, kwh: int, summer_kwh: int) -> Decimal:
    """The lines of a bill, `energy`."""
    return sum((amount * price for amount, price in energy_parts(table, kwh, summer_kwh)), ZERO)


def summer_share(kwh: int, bill: Month, reading_day: int) -> int:
    """The lines of a bill, `energy`: the kWh that fall in July to September, by days."""
    first, after = day_in(bill - 1, reading_day), day_in(bill, reading_day)
    summer_days = (min(after, date(after.year, 10, 1)) - max(first, date(after.year, 7, 1))).days
    return round_to_whole(Decimal(kwh * max(summer_days, 0)) / (after - first).days)


def tables_over(stay: Stay, versions: Dated[RateTable]) -> list[RateTable]:
    """Whose prices: one table for each bill. Empty where none is in force for the first."""
    tables = versions.over(stay.months)
    return [table for table in tables if table] if tables[0] else []


def nearest_tables(stay: Stay, versions: Dated[RateTable]) -> list[RateTable]:
    """Stay or switch: a month before the earliest table for this size is priced by that table."""
    pairs = zip(versions.starts, versions.versions, strict=True)
    sized = Dated.of({start: table for start, table in pairs if sells_size([table], stay.query)})
    return tables_over(stay, sized.since_ever())


def sells_size(tables: list[RateTable], query: Query) -> bool:
    """Who can take the plan: every table must have the customer's amperage."""
    return all(table.by_amperage is None or query.size in table.by_amperage for table in set(tables))


def published(stay: Stay, versions: Dated[RateTable]) -> Rates | Reason:
    """Whose prices: a plan's own tables, never at another size."""
    if not (tables := tables_over(stay, versions)):
        return Reason.NO_PRICES
    return price(stay, tables) if sells_size(tables, stay.query) else Reason.SIZE


def price(stay: Stay, tables: list[RateTable]) -> Rates:
    """The lines of a bill, `basic` and `energy`, over a stay."""
    sources = sources_of(tables)
    summer_kwh = [0] * len(tables)
    if any(table.summer is not None for table in set(tables)):
        day = stay.query.reading_day
        summer_kwh = [summer_share(kwh, bill, day) for kwh, bill in zip(stay.kwh, stay.months, strict=True)]
    in_use = [kwh > 0 for kwh in stay.kwh]
    return Rates(
        basic=monthly_charge(
            partial(basic_charge, stay.query), tables, in_use, working=Basic, sources=sources
        ),
        energy=monthly_charge(energy_charge, tables, stay.kwh, summer_kwh, working=Energy),
        blocks=tuple([table.block for table in tables]),
        tables=tables,
    )


def price_typed(stay: Stay, typed: TypedPrices, block: int) -> Rates:
    """Typed prices: they hold for the whole stay."""
    table = RateTable(TYPED, typed.tiers, per_contract=typed.basic, block=block)
    return price(stay, [table] * len(stay.months))


def top_up(rates: Rates, fuel: Charge | None) -> Charge | None:
    """The lines of a bill, `top_up`: what the charges fall short of the minimum monthly charge."""
    if not any(table.minimum_monthly for table in set(rates.tables)):
        return None
    charged = column_sum(*filter(None, (rates.basic, rates.energy, fuel)))
    return monthly_charge(_shortfall, rates.tables, charged, working=TopUp)


def _shortfall(table: RateTable, charged: Decimal) -> Decimal:
    return max(table.minimum_monthly - charged, ZERO) if table.minimum_monthly else ZERO
