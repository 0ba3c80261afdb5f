from dataclasses import dataclass
from typing import Any

from django.urls import reverse

from billing.engine.codes import ContractKind
from plans.formatting import add_months
from plans.models import Area, CatalogueModel, Plan, RateTable
from plans.models.versions import this_month


@dataclass(frozen=True)
class Link:
    label: str
    url: str


@dataclass(frozen=True)
class Finding:
    title: str
    consequence: str
    plans: int
    links: list[Link]
    is_overdue: bool = False


def add_url(model: type[CatalogueModel], **initial: Any) -> str:
    return reverse(f"admin:plans_{model._meta.model_name}_add", query=initial)


def list_url(model: type[CatalogueModel], **filters: Any) -> str:
    return reverse(f"admin:plans_{model._meta.model_name}_changelist", query=filters)


def change_url(row: CatalogueModel) -> str:
    return reverse(f"admin:plans_{row._meta.model_name}_change", args=[row.pk])


def contracts_of(plan: Plan, area: Area) -> list[str]:
    """The contract kinds under which the plan is sold in an area that its retailer serves."""
    supplies = {Plan.Supply.POWER: [True], Plan.Supply.LIGHTING: [False], Plan.Supply.BOTH: [True, False]}
    return [
        kind for kind in area.contracts if (kind == ContractKind.KW) in supplies[Plan.Supply(plan.supply)]
    ]


class OnSale:
    """The plans on sale, as a customer who asks today and starts next month would meet them."""

    def __init__(self) -> None:
        self.start = add_months(this_month(), 1)
        self.first_bill = add_months(self.start, 1)
        self.areas = list(Area.objects.all())
        plans = Plan.objects.filter(on_sale=True)
        self.plans = list(plans.prefetch_related("retailer__areas", "retailer__market_exempt_areas"))
        tables = RateTable.objects.filter(from_bill__lte=self.first_bill).order_by()
        self._by_area: dict[Area, list[Plan]] = {area: [] for area in self.areas}
        for plan in self.plans:
            for area in plan.retailer.areas.all():
                self._by_area[area].append(plan)
        self._priced = set(tables.values_list("plan", "area", "contract"))

    def in_area(self, area: Area) -> list[Plan]:
        return self._by_area[area]

    def market_linked(self, area: Area) -> list[Plan]:
        return [
            plan
            for plan in self.in_area(area)
            if plan.retailer.market_method != "none" and area not in plan.retailer.market_exempt_areas.all()
        ]

    def unpriced_contracts(self, plan: Plan, area: Area) -> list[str]:
        return [kind for kind in contracts_of(plan, area) if (plan.pk, area.pk, kind) not in self._priced]

    def unpriced(self, area: Area) -> list[Plan]:
        """The plans with no table at all there."""
        return [
            plan
            for plan in self.in_area(area)
            if self.unpriced_contracts(plan, area) == contracts_of(plan, area)
        ]
