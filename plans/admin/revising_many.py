"""Revises a fee or a term for many plans at once, or a parameter for many areas."""

import copy
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from billing.engine.codes import IN_DOUBT, Status
from plans.admin.base import subject_of
from plans.admin.forms import NEEDS_NEW_SOURCE, PROVENANCE, TypedField, is_same_source
from plans.admin.review import EDIT, NeedsReview, announce, page, recorded, require_review, review_page
from plans.admin.revising import REVISE_FROM, free_month, revision_month_label
from plans.formatting import listed
from plans.health.finding import list_url
from plans.models import ChangeSet, Levy, Plan, Sourced, validation
from plans.models.versions import in_force, month_of, series_of

_NAMED = 3


def revise_many_url(model: Any, **chosen: list[int]) -> str:
    """For `rows` of the model, or for all that some `plans` have."""
    query = {name: ",".join(map(str, pks)) for name, pks in chosen.items()}
    return reverse(f"admin:plans_{model._meta.model_name}_revise", query=query)


class ManyForm(forms.Form):
    """Shows what the rows have in common. A field that is left as shown keeps each row's own value."""

    def __init__(self, data: Any, versions: list[Any]) -> None:
        super().__init__(data)
        self._versions, model = versions, type(versions[0])
        month = free_month(versions)
        self.rows = self._copied(month)
        self.revised: list[Sourced] = []
        self.fields[REVISE_FROM] = TypedField(
            Levy.field("from_bill"), label=revision_month_label(model), initial=month
        )
        others = {"id", "assumed", *PROVENANCE, *model.key_fields()}
        self._figures = [field for field in model._meta.fields if field.name not in others]
        for field in self._figures:
            self.fields[field.name] = _shared_field(field, {getattr(row, field.name) for row in self.rows})
        self.fields["source"] = model.field("source").formfield()

    def _copied(self, month: str) -> list[Any]:
        """Of each series the version in force in that month, or its first if none is yet."""
        first = sorted(self._versions, key=month_of, reverse=True)
        rows = {tuple(series_of(row).values()): row for row in [*first, *in_force(self._versions, month)]}
        return sorted(rows.values(), key=lambda row: row.pk)

    def clean(self) -> None:
        values = self.cleaned_data
        typed = {
            field.name: values.get(field.name) for field in self._figures if field.name in self.changed_data
        }
        for name, value in typed.items():
            if value in (None, "") and name not in self.errors and not self._versions[0].field(name).blank:
                self.add_error(name, self.fields[name].error_messages["required"])
        if self.errors:
            return
        month, rows = values[REVISE_FROM], self._copied(values[REVISE_FROM])
        if not typed:
            self.add_error(None, _("Nothing differs from the versions in force. Type the new figures."))
        if taken := [row for row in rows if month_of(row) == month]:
            message = _("These start in that month already: %(rows)s. Give another month, or edit them.")
            self.add_error(REVISE_FROM, message % {"rows": _some(taken)})
        if any(row.status in IN_DOUBT and is_same_source(row.source, values["source"]) for row in rows):
            self.add_error("source", NEEDS_NEW_SOURCE)
        renewed = {
            "source": values["source"],
            "as_of": timezone.localdate(),
            "status": Status.CONFIRMED.value,
        }
        faults: dict[tuple[str, str], list[Any]] = {}
        for old in rows:
            new = copy.copy(old)
            new.pk = None
            for name, value in (typed | renewed | {old.month_field_name(): month}).items():
                setattr(new, name, value)
            for fault in (validation.faults(new) or validation.clashes(new)).items():
                faults.setdefault(fault, []).append(old)
            self.revised.append(new)
        for (name, text), faulty in faults.items():
            self.add_error(name if name in self.fields else None, f"{text} ({_some(faulty)})")


def _some(rows: list[Any]) -> str:
    return listed([*rows[:_NAMED], *["…"] * (len(rows) > _NAMED)])


def _shared_field(field: Any, values: set[Any]) -> forms.Field:
    is_shared, varies = len(values) == 1, _("Varies: keep each")
    initial = next(iter(values)) if is_shared else None
    if TypedField.reads(field):
        typed = TypedField(field, required=False, initial=initial)
        if not is_shared:
            typed.widget.attrs["placeholder"], typed.help_text = _("Varies"), ""
        return typed
    is_flag = isinstance(field, models.BooleanField)
    choices = [(True, _("Yes")), (False, _("No"))] if is_flag else list(field.flatchoices)
    if field.blank or not is_shared:
        choices.insert(0, ("", "---------" if is_shared else varies))
    return forms.TypedChoiceField(
        label=capfirst(field.verbose_name),
        help_text=field.help_text if is_shared else "",
        choices=choices,
        coerce=field.to_python,
        required=False,
        initial=initial,
    )


def _numbers(request: HttpRequest, name: str) -> list[int]:
    parts = request.GET.get(name, "").split(",")
    return [int(part) for part in parts if part.isdecimal() and len(part) < 10]


def revise_many(request: HttpRequest, model: Any, kinds: list[Any]) -> HttpResponse:
    """`kinds` are the models that a choice of plans can be revised in."""
    if not request.user.has_perm(f"plans.add_{model._meta.model_name}"):
        raise PermissionDenied
    plans = list(Plan.objects.filter(pk__in=_numbers(request, "plans"))) if model in kinds else []
    stored = list(model.objects.select_related())
    pks, plan_pks = set(_numbers(request, "rows")), [plan.pk for plan in plans]
    chosen = [series_of(row) for row in stored if row.pk in pks or (plans and row.plan_id in plan_pks)]
    versions = [row for row in stored if series_of(row) in chosen]
    form = ManyForm(request.POST or None, versions) if versions else None
    if form and form.is_valid() and EDIT not in request.POST:
        try:
            with recorded(request, ChangeSet.Origin.FORM) as recorder:
                model.objects.bulk_create(form.revised)
                recorder.change_set.subject = subject_of(changes := recorder.changes())
                require_review(request, changes)
        except NeedsReview as stop:
            return review_page(request, stop.review, _("Check before saving"), can_edit=True)
        announce(request, _("New versions: %(count)s") % {"count": len(form.revised)}, recorder.change_set)
        return redirect(list_url(model))
    return page(
        request,
        "admin/plans/revise_many.html",
        _("Revise many at once: %(what)s") % {"what": model._meta.verbose_name},
        form=form,
        kinds=[
            (kind._meta.verbose_name, revise_many_url(kind, plans=plan_pks), kind is model) for kind in kinds
        ]
        if plans
        else [],
        left_out=[plan for plan in plans if all(row.plan_id != plan.pk for row in versions)],
        back=list_url(Plan if plans else model),
    )
