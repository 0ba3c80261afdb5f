"""What every catalogue screen does: record, review before saving, and show a row's history."""

from collections.abc import Callable
from contextvars import ContextVar
from functools import partial
from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.engine.codes import Status
from plans.admin.confirming import confirm_today
from plans.admin.forms import SEEN, CatalogueForm, CatalogueFormSet, TypedField
from plans.admin.identifiers import fixed_identifiers
from plans.admin.review import NeedsReview, page, recorded, require_review, review_page
from plans.changes.describing import Namer, describe
from plans.changes.slips import needs_review
from plans.health import stale
from plans.models import STATUS_NAMES, Change, ChangeSet, Plan

# In the form that an action shows before its review.
CAN_EDIT = "_has_form"
_held_messages: ContextVar[list[Callable[[], None]]] = ContextVar("held_messages")
_HISTORY_ROWS = 200


def provenance(*more: Any) -> Any:
    return gettext_lazy("Where it comes from"), {"fields": ["source", ("as_of", "status", *more)]}


class _Fields(admin.options.BaseModelAdmin[Any]):
    form = CatalogueForm

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if TypedField.reads(db_field):
            return TypedField(db_field)
        field: Any = super().formfield_for_dbfield(db_field, request, **kwargs)
        if field and db_field.is_relation:
            # The icons beside a menu would edit or delete the chosen plan or area itself.
            field.widget = getattr(field.widget, "widget", field.widget)
        if field and db_field.related_model is Plan:
            # Retailers name their plans alike.
            field.queryset = Plan.objects.select_related("retailer").order_by("retailer", "order", "pk")
            field.label_from_instance = lambda plan: f"{plan.retailer} / {plan}"
        return field

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        fieldsets = [
            (name, {**options, "fields": [field for field in options["fields"] if field != SEEN]})
            for name, options in super().get_fieldsets(request, obj)
        ]
        if self.has_change_permission(request, obj):
            fieldsets[0][1]["fields"].append(SEEN)  # type: ignore[attr-defined]
        return fieldsets


class CatalogueInline(_Fields, admin.StackedInline[Any, Any]):  # type: ignore[misc]
    formset = CatalogueFormSet
    extra = 0


class CatalogueAdmin(_Fields, admin.ModelAdmin[Any]):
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
        """Whatever the view writes is reviewed, be it a form, an inline, a deletion or a list's action."""
        if request.method != "POST":
            return view()
        held: list[Callable[[], None]] = []
        token = _held_messages.set(held)
        try:
            with recorded(request, ChangeSet.Origin.FORM) as recorder:
                response = view()
                changes = recorder.changes()
                if any(map(needs_review, changes)):
                    require_review(request, changes)
                recorder.change_set.subject = subject_of(changes)
        except NeedsReview as stop:
            can_edit = can_edit or CAN_EDIT in request.POST
            return review_page(request, stop.review, _("Check before saving"), can_edit=can_edit)
        finally:
            _held_messages.reset(token)
        for send in held:
            send()
        return response

    def message_user(self, *args: Any, **kwargs: Any) -> None:
        """Nothing is called saved until the review has let it through."""
        send = partial(super().message_user, *args, **kwargs)
        if (held := _held_messages.get(None)) is None:
            send()
        else:
            held.append(send)

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        if fixed := fixed_identifiers(obj):
            kwargs["help_texts"] = dict.fromkeys(fixed, _("It is in use, so it cannot be changed."))
        return super().get_form(request, obj, change, **kwargs)

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*super().get_readonly_fields(request, obj), *fixed_identifiers(obj)]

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


def subject_of(changes: list[Change]) -> str:
    namer = Namer(changes)
    return " / ".join(namer.title(change) for change in changes[:2]) + (" …" if changes[2:] else "")


class ConcernFilter(admin.SimpleListFilter):
    title = gettext_lazy("Needs checking")
    parameter_name = "concern"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        labels = [
            STATUS_NAMES[Status.OUTDATED],
            STATUS_NAMES[Status.DOUBTFUL],
            _("Unconfirmed for a year"),
            _("Undated"),
        ]
        return list(zip(stale.CONCERNS, labels, strict=True))

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if self.value() not in stale.CONCERNS:
            return queryset
        return queryset.filter(pk__in=[row.pk for row in stale.concerns(queryset.model)[str(self.value())]])


class SourcedAdmin(CatalogueAdmin):
    actions: Any = [confirm_today]

    def get_list_display(self, request: HttpRequest) -> Any:
        return [*super().get_list_display(request), "standing"]

    def get_list_filter(self, request: HttpRequest) -> Any:
        return [ConcernFilter, *super().get_list_filter(request)]

    @admin.display(description=gettext_lazy("status"), ordering="as_of")
    def standing(self, row: Any) -> str:
        return format_html("{}<small>{}</small>", row.get_status_display(), str(row.as_of or _("Undated")))
