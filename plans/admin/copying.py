"""Copies a plan with its terms, and with its rate tables if asked."""

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from plans.admin.forms import CatalogueForm
from plans.admin.review import NeedsReview, announce, page, recorded, require_review, review_page
from plans.admin.terms import TERM_MODELS
from plans.health.finding import change_url
from plans.models import ChangeSet, Plan, RateTable

_KEPT = (
    *("retailer", "supply", "audience", "order", "note", "note_en"),
    *("fuel_scheme", "condition", "condition_en", "stand_in"),
)


class CopyForm(CatalogueForm):
    with_rates = forms.BooleanField(label=_("Copy the rate tables too"), required=False, initial=True)

    class Meta:
        model = Plan
        fields = ["name", "slug", "retailer", "on_sale"]
        help_texts = {"on_sale": _("Leave this off until you have checked the copy's prices and terms.")}


def copy_plan(request: HttpRequest, object_id: int) -> HttpResponse:
    needed = [f"plans.add_{model._meta.model_name}" for model in (Plan, RateTable, *TERM_MODELS)]
    if not request.user.has_perms(needed):
        raise PermissionDenied
    original = get_object_or_404(Plan, pk=object_id)
    plan = Plan(on_sale=False, **{name: getattr(original, name) for name in _KEPT})
    initial = {"name": original.name, "slug": f"{original.slug[:45]}-copy"}
    form = CopyForm(request.POST or None, instance=plan, initial=initial)
    if request.method == "POST":
        try:
            with recorded(request, ChangeSet.Origin.FORM) as recorder:
                if form.is_valid():
                    recorder.change_set.subject = form.save().name
                    _copy_rows(original, plan, with_rates=form.cleaned_data["with_rates"])
                    if plan.on_sale:
                        require_review(request, recorder.changes())
        except NeedsReview as stop:
            return review_page(request, stop.review, gettext("Check before saving"), can_edit=True)
        if plan.pk:
            announce(request, gettext("The plan is copied."), recorder.change_set)
            return redirect(change_url(plan))
    title = gettext("Copy “%(plan)s”") % {"plan": original}
    return page(request, "admin/plans/plan_copy.html", title, form=form, back=change_url(original))


def _copy_rows(original: Plan, plan: Plan, *, with_rates: bool) -> None:
    for model in [*TERM_MODELS, *([RateTable] if with_rates else [])]:
        for row in model.objects.filter(plan=original):
            row.pk, row.plan = None, plan
            row.save(force_insert=True)
    if plan.retailer == original.retailer:
        plan.clauses.set(original.clauses.all())
