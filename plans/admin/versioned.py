"""Screens for figures that are revised into new dated versions rather than overwritten."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import ValidationError
from django.forms.models import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.engine.codes import Status
from plans.admin.base import SourcedAdmin
from plans.admin.simulator import simulator_url
from plans.formatting import add_months, month_name
from plans.health.finding import add_url
from plans.models import CatalogueModel
from plans.models.versions import in_force, month_of, series_of, this_month
from plans.sheets import cells


def version_state(row: CatalogueModel, siblings: Any = None) -> str:
    """`current`, `future` or `past`."""
    if month_of(row) > this_month():
        return "future"
    siblings = siblings or type(row)._default_manager.filter(**series_of(row))
    return "current" if row in in_force(siblings, this_month()) else "past"


def state_label(state: str) -> str:
    return {"current": _("In force"), "future": _("Waiting for its month"), "past": _("Past version")}[state]


def revise_url(row: CatalogueModel) -> str:
    return add_url(type(row), revise=row.pk)


class VersionedAdmin(SourcedAdmin):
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
        versions = list(self.model._default_manager.filter(**series_of(row)))
        month = add_months(max(this_month(), month_of(row)), 1)
        while month in map(month_of, versions):
            month = add_months(month, 1)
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
        doubted = {"source": ""} if row.status in (Status.OUTDATED, Status.DOUBTFUL) else {}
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
                "next": add_months(max(this_month(), month_of(row)), 1),
                "add_url": add_url(self.model) if self.has_add_permission(request) else "",
            }
            context["simulator_url"] = simulator_url(row, state)
        return super().render_change_form(request, context, *args, **kwargs)
