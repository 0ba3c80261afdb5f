"""Rows that are valid but may not do what was meant. They are pointed out, and need no tick."""

from functools import cached_property

from django.utils.translation import gettext as _

from billing.engine.codes import NO_FUEL_ADJUSTMENT, ContractKind
from plans.changes.large_moves import Found
from plans.formatting import listed
from plans.models import CancellationRule, CatalogueModel, FuelFormula, Parameter, Plan, RateTable, Retailer


class Cautions:
    """Make it once the rows are written: it compares them with the stored ones."""

    @cached_property
    def _served(self) -> set[tuple[int, int]]:
        return set(Retailer.objects.values_list("pk", "areas"))

    @cached_property
    def _schemes(self) -> set[str]:
        return {"", NO_FUEL_ADJUSTMENT, *FuelFormula.objects.values_list("scheme", flat=True)}

    def about(self, row: CatalogueModel) -> Found:
        """Each caution, with the field that it concerns."""
        if isinstance(row, RateTable):
            yield from self._unused(row)
        elif isinstance(row, Plan | Retailer) and row.fuel_scheme not in self._schemes:
            message = _("No fuel formula has the scheme “%(scheme)s”, so the fuel adjustment is unknown.")
            yield "fuel_scheme", message % {"scheme": row.fuel_scheme}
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
