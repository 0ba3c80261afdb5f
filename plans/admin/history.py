"""The change history, and reverting an entry of it."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import Count, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from plans.admin.review import (
    MOST_ROWS,
    NeedsReview,
    announce,
    check_permissions,
    page,
    recorded,
    require_review,
    review_page,
)
from plans.changes.describing import describe
from plans.changes.reverting import CannotRevert, revert
from plans.models import ChangeSet


def standing_revert(change_set: ChangeSet) -> ChangeSet | None:
    """The revert that holds now: one that was itself reverted does not."""
    last = max(change_set.reverted_by.all(), key=lambda found: found.pk, default=None)
    return last if last and not standing_revert(last) else None


@admin.register(ChangeSet)
class ChangeSetAdmin(admin.ModelAdmin[ChangeSet]):
    list_display = ["number", "at", "author", "origin", "subject", "row_count", "state"]
    list_display_links = ["number", "at", "subject"]
    list_filter = ["origin", "author"]
    search_fields = ["subject", "author"]
    show_facets = admin.ShowFacets.NEVER
    ordering = ["-pk"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[ChangeSet]:
        return super().get_queryset(request).annotate(rows=Count("changes")).prefetch_related("reverted_by")

    @admin.display(description="#", ordering="pk")
    def number(self, change_set: ChangeSet) -> int:
        return change_set.pk

    @admin.display(description=_("rows changed"))
    def row_count(self, change_set: Any) -> int | str:
        return change_set.rows or "-"

    @admin.display(description="")
    def state(self, change_set: ChangeSet) -> str:
        return gettext("Reverted") if standing_revert(change_set) else ""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"title": self.opts.verbose_name_plural})

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (change_set := self.get_object(request, object_id)) is None:
            raise Http404
        refusal = None
        if request.method == "POST" and not standing_revert(change_set):
            try:
                return self._revert(request, change_set)
            except CannotRevert as error:
                refusal = error
        changes = list(change_set.changes.all())
        return page(
            request,
            "admin/plans/change_set.html",
            str(change_set),
            change_set=change_set,
            rows=describe(changes[:MOST_ROWS]),
            rows_left_out=max(len(changes) - MOST_ROWS, 0),
            reverted_by=standing_revert(change_set),
            refusal=refusal,
        )

    def _revert(self, request: HttpRequest, change_set: ChangeSet) -> HttpResponse:
        try:
            with recorded(request, ChangeSet.Origin.REVERT, change_set.subject) as recorder:
                revert(change_set, recorder)
                check_permissions(request, changes := recorder.changes())
                require_review(request, changes, is_revert=True)
        except NeedsReview as stop:
            title = gettext("Check before reverting")
            return review_page(
                request, stop.review, title, confirm_label=gettext("Revert"), back=request.path
            )
        announce(request, gettext("The change is reverted."), recorder.change_set)
        return redirect("admin:plans_changeset_changelist")
