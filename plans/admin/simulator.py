"""Links from a dated version to the simulator, with a quote that begins on that version."""

from typing import Any
from urllib.parse import urlencode

from billing.engine.codes import ContractKind
from plans.formatting import add_months
from plans.health.finding import contracts_of
from plans.models import Area, CatalogueModel, Plan, RateTable
from plans.models.versions import month_of, this_month

# Where a figure holds everywhere, the area with the most customers stands for all.
USUAL_AREA = "tokyo"
EARLIEST_START = "2024-04"
_AMPERES, _SIZE, _KWH = 30, 10, 260


def usual_amperes(table: RateTable) -> int:
    return min(table.basic_by_amperage, key=lambda amperes: abs(amperes - _AMPERES))


def simulator_url(row: CatalogueModel, state: str) -> str:
    plan: Plan | None = getattr(row, "plan", None)
    retailer = getattr(plan or row, "retailer", None)
    areas = (retailer.areas if retailer else Area.objects).all()
    area = getattr(row, "area", None) or areas.filter(slug=USUAL_AREA).first() or areas.first()
    if area is None:
        return ""
    contract = getattr(row, "contract", None) or (contracts_of(plan, area) if plan else area.contracts)[0]
    query: dict[str, Any] = {"area": area.slug, "contract": contract}
    if contract == ContractKind.AMPERE:
        query["size"] = usual_amperes(row) if isinstance(row, RateTable) else _AMPERES
    elif contract != ContractKind.MINIMUM:
        query["size"] = _SIZE
    if plan and plan.audience == Plan.Audience.BUSINESS:
        query["customer"] = "corporation"
    # The first bill comes a month after supply starts.
    month = month_of(row)
    start = add_months(month, -1) if month and row.month_field_name() == "from_bill" else month
    query |= {"kwh": _KWH, "start": max(start, this_month() if state == "current" else EARLIEST_START)}
    return "/?" + urlencode(query | ({"plan": plan.slug} if plan else {}))
