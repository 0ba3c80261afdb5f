"""Links, sheets, saved quotes and other rows name a row by its identifier, so one in use cannot change."""

from plans.models import CatalogueModel, Change, FuelFormula, Plan, Retailer
from plans.models.places import Slugged


def fixed_identifiers(row: CatalogueModel | None) -> list[str]:
    if isinstance(row, FuelFormula):
        is_used = any(model.objects.filter(fuel_scheme=row.scheme).exists() for model in (Plan, Retailer))
        return ["scheme"] if is_used else []
    return ["slug"] if isinstance(row, Slugged) and _is_used(row) else []


def _is_used(row: Slugged) -> bool:
    """Customers see an area or a scenario from the moment that it is saved."""
    if not isinstance(row, Plan | Retailer):
        return True
    if isinstance(row, Plan):
        was_on_sale = Change.objects.filter(model_name="plan", row_id=row.pk, old__on_sale=True)
        if Plan.objects.filter(pk=row.pk, on_sale=True).exists() or was_on_sale.exists():
            return True
        return row.rate_tables.exists()
    return row.plans.exists() or row.parameters.exists()
