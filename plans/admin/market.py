"""Market and government figures, and the settings that seldom change."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from plans import models
from plans.admin.base import CatalogueAdmin, SourcedAdmin, provenance
from plans.admin.versioned import VersionedAdmin

admin.site.register(
    models.JepxPrice,
    SourcedAdmin,
    list_display=["month", "area", "yen_per_kwh"],
    list_filter=["area"],
    ordering=["-month", "area"],
    search_fields=["month"],
    fieldsets=[(None, {"fields": [("month", "area", "yen_per_kwh")]}), provenance()],
)
admin.site.register(
    models.FuelPrice,
    SourcedAdmin,
    list_display=["bill_month", "crude", "lng", "coal"],
    ordering=["-bill_month"],
    fieldsets=[(None, {"fields": ["bill_month", ("crude", "lng", "coal")]}), provenance()],
)
admin.site.register(
    models.FuelFormula,
    VersionedAdmin,
    list_display=["scheme", "area", "part", "version", "base_price", "cap_price", "base_unit"],
    list_filter=["scheme", "area"],
    fieldsets=[
        (
            None,
            {
                "fields": [
                    ("scheme", "area", "part", "from_bill"),
                    ("crude_weight", "lng_weight", "coal_weight"),
                    ("base_price", "cap_price"),
                    ("base_unit", "block_unit"),
                ]
            },
        ),
        provenance(),
    ],
)
admin.site.register(
    models.Levy,
    VersionedAdmin,
    list_display=["version", "levy_per_kwh"],
    ordering=["-from_bill"],
    fieldsets=[(None, {"fields": [("from_bill", "levy_per_kwh")]}), provenance()],
)
admin.site.register(
    models.Subsidy,
    SourcedAdmin,
    list_display=["bill_month", "subsidy_per_kwh"],
    ordering=["-bill_month"],
    fieldsets=[(None, {"fields": [("bill_month", "subsidy_per_kwh")]}), provenance()],
)
admin.site.register(
    models.TaxRate,
    VersionedAdmin,
    list_display=["version", "percent"],
    fieldsets=[(None, {"fields": [("from_bill", "percent")]}), provenance()],
)
admin.site.register(
    models.SeasonIndex,
    SourcedAdmin,
    list_display=["area", "month", "index"],
    list_filter=["area"],
    fieldsets=[(None, {"fields": [("area", "month", "index")]}), provenance()],
)
admin.site.register(
    models.TypicalUsage,
    SourcedAdmin,
    list_display=["people", "kwh"],
    fieldsets=[(None, {"fields": [("people", "kwh")]}), provenance()],
)
admin.site.register(
    models.Scenario,
    CatalogueAdmin,
    list_display=["name", "slug", "method", "replay_from", "order"],
    fields=[("name", "name_en"), ("slug", "order"), ("method", "replay_from")],
)
admin.site.register(
    models.Area,
    CatalogueAdmin,
    list_display=["name", "slug", "household_contract", "has_kva"],
    fields=[("name", "name_en"), ("slug", "order"), "household_contract", "has_kva", "supply_point_prefix"],
)
admin.site.register(
    models.Place,
    CatalogueAdmin,
    list_display=["prefecture", "municipality", "area"],
    list_filter=["area"],
    search_fields=["prefecture", "municipality"],
    fields=["prefecture", "municipality", "area"],
)


@admin.register(models.Setting)
class SettingAdmin(CatalogueAdmin):
    list_display = ["name", "value"]
    fields = ["name", "value"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        is_missing = models.Setting.objects.count() < len(models.Setting.Name)
        return is_missing and super().has_add_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
