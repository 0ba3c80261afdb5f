"""Screens for figures that are revised into new dated versions rather than overwritten."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.forms.models import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.engine.codes import IN_DOUBT, Status
from plans.admin.base import SourcedAdmin
from plans.admin.revising import INTENT, REVISE_FROM, VersionForm, free_month, version_state, versions_of
from plans.admin.revising_many import revise_many, revise_many_url
from plans.admin.simulator import simulator_url
from plans.formatting import month_name
from plans.health.finding import add_url
from plans.models import CatalogueModel
from plans.models.versions import in_force, month_of
from plans.sheets import cells


def state_label(state: str) -> str:
    return {"current": _("In force"), "future": _("Waiting for its month"), "past": _("Past version")}[state]


def revise_url(row: CatalogueModel) -> str:
    return add_url(type(row), revise=row.pk)


def with_choice(fieldsets: Any, *, may_revise: bool) -> Any:
    """The choice between revising and mending heads the form."""
    (name, options), *rest = fieldsets
    fields = [line for line in options["fields"] if line not in (INTENT, REVISE_FROM)]
    return [(name, {**options, "fields": [(INTENT, REVISE_FROM)] * may_revise + fields}), *rest]


class VersionedAdmin(SourcedAdmin):
    form = VersionForm

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        may_revise = bool(obj) and self.has_add_permission(request) and self.has_change_permission(request)
        return with_choice(super().get_fieldsets(request, obj), may_revise=may_revise)

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, *args, **kwargs)
        form.may_add = self.has_add_permission(request)
        return form

    def response_change(self, request: HttpRequest, obj: Any) -> HttpResponse:
        is_revision = request.resolver_match and str(obj.pk) != request.resolver_match.kwargs["object_id"]
        if not is_revision:
            return super().response_change(request, obj)
        response = self.response_add(request, obj)
        # Django would go back to this address, which is the old version's form.
        return redirect(add_url(self.model)) if "_addanother" in request.POST else response

    @admin.display(description=gettext_lazy("in force from"))
    def version(self, row: CatalogueModel) -> str:
        state = version_state(row)
        return format_html('{} <span class="tag {}">{}</span>', month_of(row), state, state_label(state))

    @admin.display(description="")
    def revise(self, row: CatalogueModel) -> str:
        return format_html('<a href="{}">{}</a>', revise_url(row), _("Revise"))

    def get_list_display(self, request: HttpRequest) -> Any:
        return [*super().get_list_display(request), *(["revise"] if self.has_add_permission(request) else [])]

    def _revised(self, request: HttpRequest) -> tuple[Any, str] | None:
        """The version that `?revise=` copies, and the month from which the copy holds."""
        row = self.get_object(request, request.GET["revise"]) if "revise" in request.GET else None
        if row is None:
            return None
        versions = versions_of(row)
        month = free_month(versions, month_of(row))
        if typed := request.GET.get("month"):
            try:
                month = cells.read(row.field(row.month_field_name()), typed) or month
            except ValidationError as error:
                if request.method == "GET":
                    self.message_user(request, " ".join(error.messages), messages.WARNING)
                return row, ""
        return next(iter(in_force(versions, month)), row), month

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        initial = getattr(request, "revised", None)
        if initial is None:
            return super().get_changeform_initial_data(request)
        row, month = initial
        renewed = {row.month_field_name(): month, "as_of": timezone.localdate(), "status": Status.CONFIRMED}
        # A source that is in doubt cannot confirm the new version.
        doubted = {"source": ""} if row.status in IN_DOUBT else {}
        return model_to_dict(row) | renewed | doubted

    def add_view(self, request: HttpRequest, form_url: str = "", extra_context: Any = None) -> HttpResponse:
        context = dict(extra_context or {})
        if self.has_add_permission(request) and (revised := self._revised(request)):
            request.revised = revised  # type: ignore[attr-defined]
            context |= {
                "copied": revised[0],
                "title": _("Revise: %(what)s") % {"what": self.opts.verbose_name},
            }
        return super().add_view(request, form_url, context)

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        if row := context["original"]:
            row = self.model._default_manager.get(pk=row.pk)
            context["version"] = {
                "state": (state := version_state(row)),
                "label": state_label(state),
                "month": month_name(month_of(row)) if month_of(row) else "",
            }
            context["simulator_url"] = simulator_url(row, state)
        return super().render_change_form(request, context, *args, **kwargs)


class ManyAtOnceAdmin(VersionedAdmin):
    """For figures that many plans or areas share."""

    actions = ["revise_selected", *VersionedAdmin.actions]
    # The models that a choice of plans can be revised in.
    kinds: list[Any] = []

    @admin.action(description=gettext_lazy("Revise the selected rows at once"), permissions=["add"])
    def revise_selected(self, request: HttpRequest, queryset: QuerySet[Any]) -> HttpResponse:
        return redirect(revise_many_url(self.model, rows=[row.pk for row in queryset]))

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(revise_many)
        options = {"model": self.model, "kinds": self.kinds}
        return [
            path("revise/", view, options, name=f"plans_{self.opts.model_name}_revise"),
            *super().get_urls(),
        ]
