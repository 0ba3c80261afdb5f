"""Marks rows as confirmed today. Those in doubt need a new source, and go through the review."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.engine.codes import IN_DOUBT, Status
from plans.admin.forms import NEEDS_NEW_SOURCE, is_same_source
from plans.admin.review import EDIT, page

_OF_THE_LIST = ("action", "index", "select_across", "_selected_action")


class SourceForm(forms.Form):
    source = forms.CharField(
        label=gettext_lazy("New source"),
        max_length=300,
        help_text=gettext_lazy("The newer document that you checked them against, or its URL."),
        error_messages={"required": NEEDS_NEW_SOURCE},
    )

    def __init__(self, data: Any, doubted: list[Any]) -> None:
        super().__init__(data)
        self._doubted = doubted

    def clean_source(self) -> str:
        source = str(self.cleaned_data["source"])
        if any(is_same_source(source, row.source) for row in self._doubted):
            raise forms.ValidationError(NEEDS_NEW_SOURCE)
        return source


@admin.action(description=gettext_lazy("Mark as confirmed today"), permissions=["change"])
def confirm_today(model_admin: Any, request: HttpRequest, queryset: QuerySet[Any]) -> HttpResponse | None:
    rows = model_admin.model._default_manager.filter(pk__in=list(queryset.values_list("pk", flat=True)))
    if doubted := list(rows.filter(status__in=IN_DOUBT).select_related()):
        form = SourceForm(request.POST if "source" in request.POST else None, doubted)
        if not form.is_valid() or EDIT in request.POST:
            return page(
                request,
                "admin/plans/confirm_rows.html",
                _("Mark as confirmed today"),
                form=form,
                rows=doubted,
                sources=dict.fromkeys(row.source for row in doubted),
                carried=[(name, value) for name in _OF_THE_LIST for value in request.POST.getlist(name)],
            )
        rows.filter(status__in=IN_DOUBT).update(status=Status.CONFIRMED, source=form.cleaned_data["source"])
    count = rows.update(as_of=timezone.localdate())
    model_admin.message_user(request, _("Marked as confirmed today: %(count)s") % {"count": count})
    return None
