"""What every catalogue screen does: record, review before saving, revise, and show a row's history."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Q, QuerySet
from django.forms.models import model_to_dict
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from plans.admin.forms import SEEN, CatalogueForm, CatalogueFormSet, TypedField
from plans.admin.review import NeedsReview, moves_money, page, recorded, require_review, review_page
from plans.differences import Namer, describe
from plans.health import stale
from plans.health.finding import add_url
from plans.history import Recorder
from plans.models import CatalogueModel, Change, ChangeSet, Status
from plans.sheets import cells
from plans.versions import in_force, month_of, series_of, this_month
from plans.wording import add_months, month_name

_recorder: ContextVar[Recorder] = ContextVar("recorder")
_HISTORY_ROWS = 200


def provenance(*more: Any) -> Any:
    return gettext_lazy("Where it comes from"), {"fields": ["source", ("as_of", "status", *more)]}


class _Fields(admin.options.BaseModelAdmin[Any]):
    form = CatalogueForm

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if TypedField.reads(db_field):
            return TypedField(db_field)
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        if field and db_field.is_relation:
            # The icons beside a menu would edit or delete the chosen plan or area itself.
            field.widget = getattr(field.widget, "widget", field.widget)
        return field

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        fieldsets = [
            (name, {**options, "fields": [field for field in options["fields"] if field != SEEN]})
            for name, options in super().get_fieldsets(request, obj)
        ]
        if self.has_change_permission(request, obj):
            fieldsets[0][1]["fields"].append(SEEN)  # type: ignore[attr-defined]
        return fieldsets


class CatalogueInline(_Fields, admin.StackedInline[Any, Any]):
    formset = CatalogueFormSet
    extra = 0

    def view_on_site(self, obj: Any) -> str:
        return ""


class CatalogueAdmin(_Fields, admin.ModelAdmin[Any]):  # type: ignore[misc]
    change_form_template = "admin/plans/row_form.html"
    show_facets = admin.ShowFacets.NEVER

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        view = super().changeform_view
        return self._recorded(request, lambda: view(request, *args, **kwargs), can_edit=True)

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        view = super().delete_view
        return self._recorded(request, lambda: view(request, *args, **kwargs))

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        view, context = super().changelist_view, {"title": self.opts.verbose_name_plural}
        return self._recorded(request, lambda: view(request, context | (extra_context or {})))

    def _recorded(
        self, request: HttpRequest, view: Callable[[], HttpResponse], *, can_edit: bool = False
    ) -> HttpResponse:
        if request.method != "POST":
            return view()
        try:
            with recorded(request, ChangeSet.Origin.FORM) as recorder:
                token = _recorder.set(recorder)
                try:
                    response = view()
                finally:
                    _recorder.reset(token)
                recorder.change_set.subject = _subject(recorder.changes())
                return response
        except NeedsReview as stop:
            return review_page(request, stop.review, _("Check before saving"), can_edit=can_edit)

    def _review(self, request: HttpRequest) -> None:
        changes = _recorder.get().changes()
        if any(map(moves_money, changes)):
            require_review(request, changes)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        self._review(request)

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        super().delete_model(request, obj)
        self._review(request)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        super().delete_queryset(request, queryset)
        self._review(request)

    def view_on_site(self, obj: Any) -> str:
        return ""

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        """The row's changes, with those of the rows that belong to it."""
        if not (self.has_view_permission(request) and request.user.has_perm("plans.view_changeset")):
            raise PermissionDenied
        if (row := self.get_object(request, object_id)) is None:
            raise Http404
        name = self.opts.model_name
        own = Q(model_name=name, row_id=row.pk)
        belonging = Q((f"old__{name}_id", row.pk)) | Q((f"new__{name}_id", row.pk))
        found = Change.objects.filter(own | belonging).select_related("change_set")
        by_set: dict[ChangeSet, list[Change]] = {}
        for change in found.order_by("-change_set", "pk")[:_HISTORY_ROWS]:
            by_set.setdefault(change.change_set, []).append(change)
        entries = [(change_set, describe(changes)) for change_set, changes in by_set.items()]
        title = _("History of %(row)s") % {"row": row}
        return page(request, "admin/plans/row_history.html", title, entries=entries)


def _subject(changes: list[Change]) -> str:
    namer = Namer(changes)
    return " / ".join(namer.title(change) for change in changes[:2]) + (" …" if changes[2:] else "")


class ConcernFilter(admin.SimpleListFilter):
    title = gettext_lazy("Needs checking")
    parameter_name = "concern"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        labels = [Status.OUTDATED.label, Status.DOUBTFUL.label, _("Unconfirmed for a year"), _("Undated")]
        return list(zip(stale.CONCERNS, labels, strict=True))

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if self.value() not in stale.CONCERNS:
            return queryset
        return queryset.filter(pk__in=[row.pk for row in stale.concerns(queryset.model)[str(self.value())]])


class SourcedAdmin(CatalogueAdmin):
    actions = ["confirm_today"]

    def get_list_display(self, request: HttpRequest) -> Any:
        return [*super().get_list_display(request), "status", "confirmed_on"]

    def get_list_filter(self, request: HttpRequest) -> Any:
        return [ConcernFilter, *super().get_list_filter(request)]

    @admin.display(description=gettext_lazy("confirmed on"), ordering="as_of")
    def confirmed_on(self, row: Any) -> str:
        return str(row.as_of or "-")

    @admin.action(description=gettext_lazy("Mark as confirmed today"), permissions=["change"])
    def confirm_today(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        rows = self.model._default_manager.filter(pk__in=list(queryset.values_list("pk", flat=True)))
        rows.exclude(status=Status.DERIVED).update(status=Status.CONFIRMED)
        count = rows.update(as_of=timezone.localdate())
        self.message_user(request, _("Marked as confirmed today: %(count)s") % {"count": count})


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
    """For figures that hold from a month until the next version."""

    @admin.display(description=gettext_lazy("version"))
    def state(self, row: CatalogueModel) -> str:
        return state_label(version_state(row))

    def _revised(self, request: HttpRequest) -> tuple[Any, str] | None:
        """The version that `?revise=` copies, and the month from which the copy holds."""
        row = self.get_object(request, request.GET["revise"]) if "revise" in request.GET else None
        if row is None:
            return None
        versions = list(self.model._default_manager.filter(**series_of(row)))
        month = add_months(max(this_month(), *map(month_of, versions)), 1)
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
        return model_to_dict(row) | renewed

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
        return super().render_change_form(request, context, *args, **kwargs)
