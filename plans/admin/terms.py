"""A plan's fees and terms: on the plan's page, and in lists of their own."""

from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from plans.admin.base import CatalogueInline, provenance
from plans.admin.versioned import VersionedAdmin
from plans.models import AddOn, CancellationRule, Deferral, Discount, UpfrontFee

_FIELDS: dict[Any, list[tuple[str, ...]]] = {
    UpfrontFee: [("amount", "from_start")],
    CancellationRule: [
        ("penalty", "admin_fee", "from_start"),
        ("first_term_months", "renewal_months", "window_from", "window_months"),
    ],
    Discount: [
        ("name", "kind", "amount", "from_start"),
        ("first_bill", "last_bill", "stay_months"),
        ("customers", "optional", "on_minimum"),
    ],
    AddOn: [
        ("name", "kind"),
        ("monthly_fee", "free_bills", "from_start"),
        ("households_only", "outlives_contract"),
    ],
    Deferral: [("delay_bills", "fee_percent", "from_start")],
}
NOTES: Any = (_("Notes for customers"), {"fields": [("note", "note_en")], "classes": ["collapse"]})


def _inline(model: Any) -> type[CatalogueInline]:
    fields = [*_FIELDS[model], ("source", "as_of", "status", "assumed")]
    options = {"model": model, "fieldsets": [(None, {"fields": fields}), NOTES], "classes": ["terms"]}
    return type(f"{model.__name__}Inline", (CatalogueInline,), options)


TERM_MODELS = list(_FIELDS)
TERM_INLINES: list[Any] = [_inline(model) for model in TERM_MODELS]


class TermAdmin(VersionedAdmin):
    list_filter = ["plan__retailer"]
    list_select_related = ["plan"]
    search_fields = ["plan__name", "plan__slug"]


for _model, _lines in _FIELDS.items():
    _figures = [name for name in _lines[0] if name != "from_start"]
    admin.site.register(
        _model,
        TermAdmin,
        list_display=["plan", *_figures, "version"],
        fieldsets=[(None, {"fields": ["plan", *_lines]}), provenance("assumed"), NOTES],
    )
