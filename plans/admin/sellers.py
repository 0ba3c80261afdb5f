"""Retailers and plans. A plan's page gathers all that it costs."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from billing.engine.codes import NO_FUEL_ADJUSTMENT
from plans.admin import rates
from plans.admin.base import CatalogueAdmin
from plans.admin.copying import copy_plan
from plans.admin.revising import version_state
from plans.admin.revising_many import revise_many_url
from plans.admin.simulator import simulator_url
from plans.admin.terms import NOTES, TERM_INLINES, TERM_MODELS
from plans.admin.versioned import revise_url, state_label
from plans.formatting import add_months, listed, month_name
from plans.health.finding import OnSale, add_url, change_url, list_url
from plans.models import (
    Area,
    Brand,
    FuelFormula,
    Parameter,
    Plan,
    RateTable,
    Retailer,
)
from plans.models.versions import in_force, this_month


def _scheme_name(scheme: str) -> str:
    """An identifier says little, so it comes with those who use it."""
    users = Retailer.objects.filter(fuel_scheme=scheme)[:3]
    return (
        _("%(scheme)s (as used by %(users)s)") % {"scheme": scheme, "users": listed(users)}
        if users
        else scheme
    )


def _scheme_menu(label: Any, blank: str) -> forms.ChoiceField:
    schemes = {
        *FuelFormula.objects.values_list("scheme", flat=True),
        *Retailer.objects.values_list("fuel_scheme", flat=True),
        *Plan.objects.values_list("fuel_scheme", flat=True),
    }
    choices = [
        ("", blank),
        (NO_FUEL_ADJUSTMENT, gettext("No fuel adjustment")),
        *((scheme, _scheme_name(scheme)) for scheme in sorted(schemes - {"", NO_FUEL_ADJUSTMENT})),
    ]
    hint = _("One of the schemes among the fuel formulas.")
    return forms.ChoiceField(choices=choices, required=False, label=label, help_text=hint)


@admin.register(Retailer)
class RetailerAdmin(CatalogueAdmin):
    list_display = ["short_name", "name", "slug", "registration_number", "sold_by_operator"]
    list_filter = ["sold_by_operator"]
    search_fields = ["short_name", "name", "slug", "other_names"]
    actions = ["start_selling", "stop_selling"]
    fieldsets = [
        (
            None,
            {
                "fields": [
                    ("name", "short_name"),
                    ("slug", "registration_number", "order"),
                    "other_names",
                    "areas",
                    "sold_by_operator",
                ]
            },
        ),
        (_("Contact"), {"fields": ["address", ("phone", "hours"), ("email", "terms_url")]}),
        (
            _("Adjustments and capacity fee"),
            {
                "fields": [
                    ("fuel_scheme", "has_fuel_coefficient"),
                    "market_method",
                    "market_exempt_areas",
                    "capacity_method",
                ],
                "description": _("Choose the methods here. Their figures are the retailer's parameters."),
            },
        ),
        (
            _("Notice and late payment"),
            {
                "fields": [
                    ("notice_days", "notice_months"),
                    ("renewal_notice_days", "termination_notice_months", "late_interest_percent"),
                ]
            },
        ),
        (_("Where it comes from"), {"fields": [("source", "as_of")]}),
        NOTES,
    ]

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if db_field.name == "terms_url":
            kwargs |= {"assume_scheme": "https", "widget": forms.URLInput}
        if db_field.many_to_many:
            return db_field.formfield(widget=forms.CheckboxSelectMultiple({"class": "choices"}))
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        if db_field.name == "fuel_scheme":
            return _scheme_menu(field.label, gettext("Unknown: its plans are not ranked"))
        return field

    @admin.action(description=_("Add to the retailers that we sell for"), permissions=["change"])
    def start_selling(self, request: HttpRequest, queryset: QuerySet[Retailer]) -> None:
        queryset.update(sold_by_operator=True)
        self._say_who_we_sell_for(request)

    @admin.action(description=_("Take off the retailers that we sell for"), permissions=["change"])
    def stop_selling(self, request: HttpRequest, queryset: QuerySet[Retailer]) -> None:
        queryset.update(sold_by_operator=False)
        self._say_who_we_sell_for(request)

    def _say_who_we_sell_for(self, request: HttpRequest) -> None:
        names = listed(Retailer.objects.filter(sold_by_operator=True))
        text = gettext("We now sell for: %(retailers)s") % {"retailers": names}
        self.message_user(request, text if names else gettext("We now sell for no retailer."))

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        if retailer := context["original"]:
            context["related_links"] = [
                (model._meta.verbose_name_plural, list_url(model, retailer__id__exact=retailer.pk))
                for model in (Plan, Parameter, Brand)
            ]
        return super().render_change_form(request, context, *args, **kwargs)


admin.site.register(
    Brand,
    CatalogueAdmin,
    list_display=["name", "reading", "retailer"],
    list_filter=["retailer"],
    search_fields=["name", "reading"],
    fields=["retailer", "name", "reading"],
)


class UnpricedFilter(admin.SimpleListFilter):
    title = _("Has no prices in")
    parameter_name = "unpriced"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(area.slug, str(area)) for area in Area.objects.all()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Plan]) -> QuerySet[Plan]:
        if not (area := Area.objects.filter(slug=self.value()).first()):
            return queryset
        return queryset.filter(pk__in=[plan.pk for plan in OnSale().unpriced(area)])


@admin.register(Plan)
class PlanAdmin(CatalogueAdmin):
    change_form_template = "admin/plans/plan_form.html"
    list_display = ["name", "retailer", "slug", "supply", "audience", "table_count", "on_sale"]
    list_filter = ["retailer", "on_sale", "supply", UnpricedFilter]
    ordering = ["retailer__order", "order", "pk"]
    search_fields = ["name", "slug", "other_names", "retailer__short_name"]
    actions = ["revise_terms", "withdraw", "put_on_sale"]
    inlines = TERM_INLINES
    save_on_top = True
    fieldsets = [
        (
            _("Name and sale"),
            {
                "fields": [
                    ("name", "slug"),
                    ("retailer", "supply", "audience"),
                    "fuel_scheme",
                    ("condition", "condition_en"),
                    ("on_sale", "stand_in"),
                ]
            },
        ),
        (
            _("Search, order and notes"),
            {
                "fields": ["other_names", ("order", "baseline_for"), ("note", "note_en")],
                "classes": ["collapse"],
            },
        ),
    ]

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        if db_field.name == "fuel_scheme":
            return _scheme_menu(field.label, gettext("The same as its retailer"))
        return field

    def get_queryset(self, request: HttpRequest) -> QuerySet[Plan]:
        return Plan.objects.annotate(tables=Count("rate_tables")).select_related("retailer")

    @admin.display(description=_("rate tables"), ordering="tables")
    def table_count(self, plan: Any) -> int:
        return int(plan.tables)

    def view_on_site(self, obj: Plan) -> str:
        return obj.get_absolute_url()

    @admin.action(description=_("Revise their fees or terms at once"), permissions=["change"])
    def revise_terms(self, request: HttpRequest, queryset: QuerySet[Plan]) -> HttpResponse:
        return redirect(revise_many_url(TERM_MODELS[0], plans=[plan.pk for plan in queryset]))

    @admin.action(description=_("Withdraw from sale"), permissions=["change"])
    def withdraw(self, request: HttpRequest, queryset: QuerySet[Plan]) -> None:
        count = Plan.objects.filter(pk__in=[plan.pk for plan in queryset]).update(on_sale=False)
        self.message_user(request, gettext("Withdrawn from sale: %(count)s") % {"count": count})

    @admin.action(description=_("Put on sale"), permissions=["change"])
    def put_on_sale(self, request: HttpRequest, queryset: QuerySet[Plan]) -> None:
        count = Plan.objects.filter(pk__in=[plan.pk for plan in queryset]).update(on_sale=True)
        self.message_user(request, gettext("Put on sale: %(count)s") % {"count": count})

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        if context["original"]:
            # Read again: a form with faults has written its unsaved values into the original.
            plan = Plan.objects.get(pk=context["original"].pk)
            start = add_months(this_month(), 1)
            context |= {
                "plan": plan,
                "summary_start": start,
                "summary_month": month_name(start),
                "tables": _tables(plan),
                "add_table_url": add_url(RateTable, plan=plan.pk),
                "parameters_url": list_url(Parameter, retailer__id__exact=plan.retailer_id),
            }
        return super().render_change_form(request, context, *args, **kwargs)

    def get_urls(self) -> list[URLPattern]:
        copy = path("<int:object_id>/copy/", self.admin_site.admin_view(copy_plan), name="plans_plan_copy")
        return [copy, *super().get_urls()]


def _tables(plan: Plan) -> list[dict[str, Any]]:
    tables = list(plan.rate_tables.select_related("area").order_by("area", "contract", "-from_bill"))
    current = in_force(tables, this_month())
    rows = []
    for table in tables:
        state = version_state(table, current)
        rows.append(
            {
                "table": table,
                "state": state,
                "state_label": state_label(state),
                "basic": rates.basic_charge(table),
                "energy": rates.energy_charge(table),
                "change_url": change_url(table),
                "revise_url": revise_url(table),
                "simulator_url": simulator_url(table, state),
            }
        )
    return rows
