"""A plan's fees and terms: on the plan's page, and in lists of their own."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from plans.admin.base import CatalogueInline, provenance
from plans.admin.revising import VersionForm
from plans.admin.versioned import ManyAtOnceAdmin, with_choice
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


class TermInline(CatalogueInline):
    form = VersionForm

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        may_revise = self.has_add_permission(request, obj) and self.has_change_permission(request, obj)
        return with_choice(super().get_fieldsets(request, obj), may_revise=may_revise)

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        formset: Any = super().get_formset(request, obj, **kwargs)
        formset.form.may_add = self.has_add_permission(request, obj)
        return formset


def _inline(model: Any) -> type[TermInline]:
    fields = [*_FIELDS[model], ("source", "as_of", "status", "assumed")]
    options = {"model": model, "fieldsets": [(None, {"fields": fields}), NOTES], "classes": ["terms"]}
    return type(f"{model.__name__}Inline", (TermInline,), options)


TERM_MODELS = list(_FIELDS)
TERM_INLINES: list[Any] = [_inline(model) for model in TERM_MODELS]


class TermAdmin(ManyAtOnceAdmin):
    kinds = TERM_MODELS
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
