"""Rate tables and retailers' parameters."""

from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from billing.engine.codes import ContractKind
from plans.admin.base import provenance
from plans.admin.simulator import usual_amperes
from plans.admin.versioned import ManyAtOnceAdmin, VersionedAdmin
from plans.changes.large_moves import figure
from plans.models import Parameter, RateTable
from plans.models.prices import TIER_ENDS, TIER_PRICES
from plans.models.validation import BY_AMPERAGE

_TIERS = [*zip(TIER_PRICES, TIER_ENDS, strict=False), (TIER_PRICES[-1],)]


def basic_charge(table: RateTable) -> str:
    if table.contract == ContractKind.AMPERE:
        return f"{figure(table.basic_by_amperage[usual_amperes(table)])} ({usual_amperes(table)}A)"
    if table.minimum_charge is not None:
        return f"{figure(table.minimum_charge)} ({table.minimum_kwh}kWh)"
    text = f"{figure(table.basic_per_unit or 0)} /{'kW' if table.contract == ContractKind.KW else 'kVA'}"
    return f"{text} + {figure(table.basic_per_contract)}" if table.basic_per_contract else text


def energy_charge(table: RateTable) -> str:
    text = " / ".join(figure(price) for _end, price in table.tiers)
    return text if table.summer is None else f"{text} ({_('summer price')} {figure(table.summer)})"


@admin.register(RateTable)
class RateTableAdmin(VersionedAdmin):
    list_display = ["plan", "area", "contract", "version", "basic", "energy"]
    list_filter = ["plan__retailer", "area", "contract"]
    list_select_related = ["plan", "area"]
    search_fields = ["plan__name", "plan__slug"]
    fieldsets = [
        (None, {"fields": ["plan", ("area", "contract", "from_bill"), "label"]}),
        (
            _("Basic charge by amperage (yen a month, with tax)"),
            {
                "fields": [BY_AMPERAGE],
                "classes": ["for-ampere"],
                "description": _("Leave blank the amperages that the plan is not sold at."),
            },
        ),
        (
            _("Basic charge by size (yen a month, with tax)"),
            {"fields": [("basic_per_unit", "basic_per_contract")], "classes": ["for-size"]},
        ),
        (
            _("Minimum charge (yen a month, with tax)"),
            {"fields": [("minimum_charge", "minimum_kwh")], "classes": ["for-minimum"]},
        ),
        (
            _("Energy charge (yen per kWh, with tax)"),
            {
                "fields": [*_TIERS],
                "classes": ["tiers"],
                "description": _(
                    "Give a tier an end, and the next one appears, up to 12. For one flat price, fill in "
                    "tier 1 alone."
                ),
            },
        ),
        (_("Only if the price list has them"), {"fields": [("summer", "minimum_monthly")]}),
        provenance(),
    ]

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        # The stylesheet tells a blank tier by its placeholder, and shows it once the one before has an end.
        if db_field.name in (*TIER_PRICES, *TIER_ENDS):
            field.widget.attrs["placeholder"] = _("no end") if db_field.name in TIER_ENDS else " "
        return field

    @admin.display(description=_("basic charge (yen)"))
    def basic(self, table: RateTable) -> str:
        return basic_charge(table)

    @admin.display(description=_("energy charge (yen per kWh)"))
    def energy(self, table: RateTable) -> str:
        return energy_charge(table)


@admin.register(Parameter)
class ParameterAdmin(ManyAtOnceAdmin):
    list_display = ["name", "retailer", "where", "version", "amount"]
    list_filter = ["retailer", "name", "area"]
    list_select_related = ["retailer", "area"]
    fieldsets = [
        (
            None,
            {
                "fields": [("retailer", "area"), "name", ("from_bill", "value")],
                "description": _(
                    "Thresholds are in yen per kWh and fees in yen a month. A figure for one area "
                    "goes before one for all areas. A true-up counts on the bill of its own month alone."
                ),
            },
        ),
        provenance(),
    ]

    @admin.display(description=_("area"), ordering="area")
    def where(self, parameter: Parameter) -> str:
        return str(parameter.area or _("All areas"))

    @admin.display(description=_("value"), ordering="value")
    def amount(self, parameter: Parameter) -> str:
        return figure(parameter.value)
