"""The path's screens. Every answer travels in the form, and nothing is saved before the last."""

from enum import IntEnum
from functools import cached_property
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.admin.guide import rows
from billing.admin.guide.questions import TermsForm, WhoForm
from billing.admin.readiness import customer_line, readiness
from billing.catalogue import build_catalogue
from plans.admin import review
from plans.admin.pasting.grid import Column
from plans.admin.pasting.prices import Prices, SourceForm, entries
from plans.health.finding import change_url
from plans.models import ChangeSet, RateTable, Retailer
from plans.models.versions import this_month
from plans.sheets.importing import Importer
from plans.sheets.report import Report

_STEP, _BACK = "_step", "_back"


class Step(IntEnum):
    WHO = 1
    TERMS = 2
    PRICES = 3
    CHECK = 4


class _Path:
    def __init__(self, request: HttpRequest) -> None:
        self.data = request.POST.copy() if request.method == "POST" else QueryDict(mutable=True)
        if request.method != "POST":
            self.data["retailer"] = request.GET.get("retailer", "")
        self.data.setdefault("from_bill", this_month())
        if self.data.get(_STEP) == str(Step.TERMS):
            self.data["source"] = self.data.get("source") or self.data.get("terms_source", "")
            self.data["as_of"] = self.data.get("as_of") or self.data.get("terms_as_of", "")
        self.retailer = Retailer.objects.filter(slug=self.data.get("retailer", "").replace("\0", "")).first()
        self.who = WhoForm(self.data)
        self.terms = TermsForm(self.data, retailer=self.retailer)
        self.source = SourceForm(self.data)
        self.fault = ""

    @cached_property
    def prices(self) -> Prices:
        areas = list(self.retailer.areas.all()) if self.retailer else []
        if not self.retailer and self.who.is_valid():
            areas = list(self.who.cleaned_data["areas"])
        return Prices(self.data, areas[0] if len(areas) == 1 else None)

    @property
    def used_parts(self) -> list[int]:
        parts = range(len(self.prices.grid.titles))
        if len(parts) == 1:
            return [0]
        return [part for part in parts if str(part) in self.data.getlist("use") and not self.prices.was_read]

    @property
    def columns(self) -> list[Column]:
        return [column for part in self.used_parts for column in self.prices.grid.kept(part)]

    def is_valid(self, step: Step) -> bool:
        if step != Step.PRICES:
            return (self.who if step == Step.WHO else self.terms).is_valid()
        grid, columns = self.prices.grid, self.columns
        if grid.columns and not self.used_parts:
            self.fault = _("The text holds several price lists. Tick the one that is this plan's.")
        elif len({(column.area, column.contract) for column in columns}) < len(columns):
            self.fault = _("Two ticked lists have a table for the same area and contract. Keep one.")
        elif not (columns or self.retailer or self.who.cleaned_data["areas"]):
            self.fault = _("Paste the prices, or go back to the first screen and tick the areas served.")
        return grid.is_valid(self.used_parts) and not self.fault and (not columns or self.source.is_valid())

    def step_of(self, name: str) -> Step:
        if name in WhoForm.base_fields:
            return Step.WHO
        return Step.TERMS if name in TermsForm.base_fields else Step.PRICES


def guide(request: HttpRequest) -> HttpResponse:
    if not request.user.has_perms(["plans.add_plan", "plans.add_ratetable"]):
        raise PermissionDenied
    path = _Path(request)
    posted = next((step for step in list(Step)[:-1] if str(step) == path.data.get(_STEP)), None)
    if posted is None:
        return _screen(request, path, Step.WHO)
    if _BACK in path.data:
        return _screen(request, path, Step(max(posted - 1, Step.WHO)))
    if posted == Step.PRICES and (review.EDIT in path.data or path.prices.act()):
        return _screen(request, path, posted)
    for step in list(Step)[:posted]:
        if not path.is_valid(step):
            return _screen(request, path, step, is_checked=True)
    return _save(request, path) if posted == Step.PRICES else _screen(request, path, Step(posted + 1))


def _progress(step: Step) -> dict[str, Any]:
    names = [
        pgettext("step", "Who"),
        _("Plan and terms"),
        pgettext("step", "Prices"),
        pgettext("step", "Check"),
    ]
    return {"step": int(step), "steps": names}


def _screen(request: HttpRequest, path: _Path, step: Step, *, is_checked: bool = False) -> HttpResponse:
    form: Any = {Step.WHO: path.who, Step.TERMS: path.terms, Step.PRICES: path.source}[step]
    if not is_checked or (step == Step.PRICES and not path.columns):
        typed = path.data.dict() | {"areas": path.data.getlist("areas")}
        form = type(form)(initial=typed, **{"retailer": path.retailer} if step == Step.TERMS else {})
    carried = [
        (name, value)
        for name, values in path.data.lists()
        if not name.startswith(("_", "csrf")) and path.step_of(name) != step
        for value in values
    ]
    return review.page(
        request,
        f"admin/guide/{step.name.lower()}.html",
        _("Add a retailer or plan"),
        path=path,
        prices=path.prices,
        form=form,
        carried=carried,
        is_checked=is_checked,
        **_progress(step),
    )


def _save(request: HttpRequest, path: _Path) -> HttpResponse:
    who, terms, columns = path.who.cleaned_data, path.terms.cleaned_data, path.columns
    provenance, report = path.source.cleaned_data if columns else {"from_bill": this_month()}, Report()
    subject = _("New plan: %(plan)s") % {"plan": terms["name"]}
    shown: dict[str, Any] = {}
    try:
        with review.recorded(request, ChangeSet.Origin.FORM, subject) as recorder:
            plan = rows.save(who, terms, columns, provenance["from_bill"])
            Importer(report).store(RateTable, entries(plan, columns, provenance))
            review.check_permissions(request, changes := recorder.changes())
            catalogue = build_catalogue()
            shown["readiness"] = readiness(plan, catalogue)
            shown["line"] = customer_line(plan, catalogue, shown["readiness"])
            review.require_review(request, changes, report if report.faults else None)
    except review.NeedsReview as stop:
        return review.review_page(
            request,
            stop.review,
            _("Add a retailer or plan"),
            template="admin/guide/check.html",
            can_edit=True,
            **shown,
            **_progress(Step.CHECK),
        )
    review.announce(request, _("%(plan)s is added.") % {"plan": plan}, recorder.change_set)
    return redirect(change_url(plan))
