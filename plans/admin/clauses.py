"""A retailer's clauses, in a list of their own."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from plans.admin.base import SourcedAdmin, provenance
from plans.admin.forms import CatalogueForm
from plans.formatting import in_language
from plans.models import Clause, validation


class ClauseForm(CatalogueForm):
    def clean(self) -> dict[str, Any] | None:
        cleaned = super().clean()
        if retailer := self.cleaned_data.get("retailer"):
            for name, text in validation.foreign_plans(retailer, self.cleaned_data.get("plans", ())).items():
                self.add_error(name, text)
        return cleaned


@admin.register(Clause)
class ClauseAdmin(SourcedAdmin):
    form = ClauseForm
    list_display = ["topic", "retailer", "for_plans", "item", "words"]
    list_filter = [("retailer", admin.RelatedOnlyFieldListFilter), "topic"]
    search_fields = ["text", "text_en", "spoken", "plans__name", "plans__slug"]
    filter_horizontal = ["plans"]
    fieldsets = [
        (None, {"fields": [("retailer", "topic", "item"), "text", "text_en", "spoken"]}),
        (_("Whom it is for"), {"fields": [("applies", "variant"), "plans"]}),
        provenance(),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Clause]:
        return super().get_queryset(request).select_related("retailer").prefetch_related("plans")

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        if db_field.name in ("text", "text_en", "spoken"):
            field.widget = forms.Textarea({"rows": 3, "class": "vLargeTextField"})
        return field

    @admin.display(description=_("plans"))
    def for_plans(self, clause: Clause) -> str:
        count = len(clause.plans.all())
        return str(count or _("All its plans"))

    @admin.display(description=Clause.field("text").verbose_name)
    def words(self, clause: Clause) -> str:
        return Truncator(in_language(clause.text, clause.text_en)).chars(24)
