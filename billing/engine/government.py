"""The renewable levy (再エネ賦課金) and the government's subsidy."""

from decimal import Decimal

from billing.engine.figures import sources_of
from billing.engine.money import ZERO, cut_to_yen
from billing.engine.stay import Charge, Stay, monthly_charge
from billing.engine.workings import PerKwh


def levy(stay: Stay, blocks: tuple[int, ...]) -> Charge:
    """The lines of a bill, `levy`."""
    units = stay.catalogue.levy.over(stay.months)
    return monthly_charge(
        lambda unit, kwh: Decimal(cut_to_yen(unit * kwh)),
        [unit.value if unit else None for unit in units],
        list(map(max, stay.kwh, blocks)),
        working=PerKwh,
        sources=sources_of(units),
    )


def subsidy(stay: Stay, blocks: tuple[int, ...]) -> Charge:
    """The lines of a bill, `subsidy`."""
    rows = [stay.catalogue.subsidy.get(month) for month in stay.months]
    return monthly_charge(
        lambda unit, kwh: -unit * kwh,
        [row.value if row else ZERO for row in rows],
        list(map(max, stay.kwh, blocks)),
        working=PerKwh,
        sources=sources_of(rows),
    )
