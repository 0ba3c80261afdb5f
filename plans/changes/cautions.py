"""Rows that are valid but probably not what was meant. They are pointed out, and never refused."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from statistics import median_low

from django.utils.translation import gettext as _

from billing.engine.codes import ContractKind
from plans.changes.large_moves import figure
from plans.formatting import add_months, listed
from plans.models import (
    CancellationRule,
    CatalogueModel,
    FuelPrice,
    JepxPrice,
    Parameter,
    Plan,
    RateTable,
    Retailer,
)
from plans.models.prices import TIER_PRICES
from plans.models.versions import month_of, this_month

Found = Iterator[tuple[str, str]]

# How many months ahead a figure can be known. Other versions can be previewed up to five years ahead.
_HORIZON: dict[type[CatalogueModel], int] = {JepxPrice: -1, FuelPrice: 2}
_USUAL_HORIZON = 60
# A misplaced decimal point is a factor of ten, and real prices lie well within a factor of four.
_ODD_FACTOR = 4


def _fixed_charges(table: RateTable) -> dict[str, Decimal]:
    """By field, each for one unit of size: 10 A, 1 kVA, 1 kW or the minimum charge."""
    charges = {
        f"basic_{amperes}a": price * 10 / amperes for amperes, price in table.basic_by_amperage.items()
    }
    charges |= {name: getattr(table, name) for name in ("basic_per_unit", "minimum_charge")}
    return {name: charge for name, charge in charges.items() if charge}


class Cautions:
    """Make it once the rows are written: it compares them with the stored ones."""

    @cached_property
    def _served(self) -> set[tuple[int, int]]:
        return set(Retailer.objects.values_list("pk", "areas"))

    @cached_property
    def _usual_price(self) -> Decimal:
        return median_low(RateTable.objects.order_by().values_list("tier1", flat=True))

    @cached_property
    def _usual_fixed_charges(self) -> dict[str, Decimal]:
        charges: dict[str, list[Decimal]] = defaultdict(list)
        for table in RateTable.objects.order_by():
            charges[table.contract] += _fixed_charges(table).values()
        return {contract: median_low(found) for contract, found in charges.items() if found}

    def about(self, row: CatalogueModel) -> Found:
        """Each caution, with the field that it concerns."""
        name, horizon = row.month_field_name(), _HORIZON.get(type(row), _USUAL_HORIZON)
        if name and month_of(row) > add_months(this_month(), horizon):
            message = _("%(month)s is too far ahead for this figure to be known. Check the month.")
            yield name, message % {"month": month_of(row)}
        if isinstance(row, RateTable):
            yield from self._unused(row)
            yield from self._odd_prices(row)
        elif isinstance(row, Parameter) and row.area_id is None:
            own = Parameter.objects.filter(retailer=row.retailer_id, name=row.name).exclude(area=None)
            if areas := dict.fromkeys(other.area for other in own.select_related("area")):
                message = _("%(areas)s have figures of their own, which go before this one for all areas.")
                yield "area", message % {"areas": listed(areas)}
        elif isinstance(row, CancellationRule) and (row.window_from or 0) > (row.first_term_months or 0) + 1:
            yield "window_from", _("The free months begin after the first term has ended.")

    def _unused(self, table: RateTable) -> Found:
        if (table.plan.retailer_id, table.area_id) not in self._served:
            message = _("%(retailer)s does not serve %(area)s, so this table is not used until it does.")
            yield "area", message % {"retailer": table.plan.retailer, "area": table.area}
        needed = Plan.Supply.POWER if table.contract == ContractKind.KW else Plan.Supply.LIGHTING
        if table.plan.supply not in (needed, Plan.Supply.BOTH):
            message = _("The plan's supply is “%(supply)s”, so a table of this contract kind is not used.")
            yield "contract", message % {"supply": table.plan.get_supply_display()}

    def _odd_prices(self, table: RateTable) -> Found:
        """A plan's first table has no earlier version to be compared with."""
        usual = self._usual_price
        for name in (*TIER_PRICES, "summer"):
            price = getattr(table, name)
            if price and not usual / _ODD_FACTOR <= price <= usual * _ODD_FACTOR:
                message = _("%(price)s yen per kWh is far from the usual %(usual)s. Check the decimal point.")
                yield name, message % {"price": figure(price), "usual": figure(usual)}
        for name, charge in _fixed_charges(table).items():
            usual = self._usual_fixed_charges[table.contract]
            if not usual / _ODD_FACTOR <= charge <= usual * _ODD_FACTOR:
                message = _(
                    "%(price)s yen is far from the usual charge for its size. Check the decimal point."
                )
                yield name, message % {"price": figure(getattr(table, name))}
        for (_lower, before), (amperes, price) in pairwise(table.basic_by_amperage.items()):
            if price < before:
                message = _("%(amperes)s A costs less than the amperage below it.")
                yield f"basic_{amperes}a", message % {"amperes": amperes}
