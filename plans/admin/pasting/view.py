"""The page that gives plans their prices from a pasted list."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from plans.admin import review
from plans.admin.pasting.grid import Column
from plans.admin.pasting.prices import Part, Prices, SourceForm, entries
from plans.formatting import add_months, listed
from plans.health.finding import change_url, contracts_of, list_url
from plans.models import ChangeSet, Plan, RateTable, Retailer
from plans.models.base import CONTRACT_NAMES
from plans.models.versions import this_month
from plans.parsing import search_key
from plans.sheets.importing import Importer
from plans.sheets.report import Report


class _VersionForm(SourceForm):
    mend = forms.BooleanField(
        label=gettext_lazy("Replace the tables that start in that month, because they were wrong"),
        required=False,
    )


@dataclass(frozen=True)
class _Choice:
    """The plans that one part of the list is for."""

    part: Part
    plans: list[Plan]
    faults: list[str]


class _Pasting:
    def __init__(self, request: HttpRequest) -> None:
        self.plans = list(Plan.objects.select_related("retailer").order_by("retailer", "order", "pk"))
        self.came_for = [plan for plan in self.plans if plan.slug in request.GET.getlist("plan")]
        self.data = request.POST.copy() if request.method == "POST" else QueryDict(mutable=True)
        self.data.setdefault("from_bill", add_months(this_month(), 1))
        areas = {area for plan in self.came_for for area in plan.retailer.areas.all()}
        self.prices = Prices(self.data, areas.pop() if len(areas) == 1 else None)
        self.version = _VersionForm(self.data)
        self.is_checked = self.offers_mending = False
        self._faults: dict[int, list[str]] = {}

    def chosen(self, part: int) -> list[Plan]:
        if not self.prices.was_read:
            return [plan for plan in self.plans if plan.slug in self.data.getlist(f"plans-{part}")]
        titles = self.prices.grid.titles
        if len(titles) == 1:
            before = [plan for plan in self.plans if plan.slug in self.data.getlist("plans-0")]
            if known := before or self.came_for:
                return known
        retailers = {plan.retailer for plan in self.came_for}
        title = search_key(titles[part])
        named = [plan for plan in self.plans if title and search_key(plan.name).endswith(title)]
        # Many retailers have a スタンダードプラン, so part of a name counts only within the one at hand.
        named = [plan for plan in named if plan.retailer in retailers or search_key(plan.name) == title]
        return named if len(named) == 1 else []

    @cached_property
    def choices(self) -> list[_Choice]:
        return [
            _Choice(part, self.chosen(part.number), self._faults.get(part.number, []))
            for part in self.prices.parts
        ]

    @property
    def by_retailer(self) -> list[tuple[Retailer, list[Plan]]]:
        return [(retailer, list(own)) for retailer, own in groupby(self.plans, lambda plan: plan.retailer)]

    @cached_property
    def wanted(self) -> dict[int, list[Plan]]:
        parts = range(len(self.prices.grid.titles))
        return {part: plans for part in parts if (plans := self.chosen(part)) and self.prices.grid.kept(part)}

    def is_valid(self) -> bool:
        self.is_checked = True
        grid, seen = self.prices.grid, set[tuple[Plan, int, str]]()
        if not self.wanted:
            self._faults[0] = [_("Choose the plan that these prices are for, and keep at least one table.")]
        for part, plans in self.wanted.items():
            if faults := [text for plan in plans for text in _misfits(plan, grid.kept(part), seen)]:
                self._faults[part] = faults
        is_sound = grid.is_valid(self.wanted) and not self._faults
        if self.version.is_valid() and is_sound and self._replaces_figures():
            self.offers_mending = True
            if not self.version.cleaned_data["mend"]:
                message = _(
                    "A table with other prices starts in this month already. "
                    "Enter the month from which the new prices hold, or tick the box to replace it."
                )
                self.version.add_error("from_bill", message)
        return is_sound and not self.version.errors

    def _replaces_figures(self) -> bool:
        stored = RateTable.objects.filter(from_bill=self.version.cleaned_data["from_bill"])
        tables = {(table.plan_id, table.area_id, table.contract): table for table in stored}
        return any(
            getattr(table, name) != value
            for part, plans in self.wanted.items()
            for plan in plans
            for column in self.prices.grid.kept(part)
            if (table := tables.get((plan.pk, column.area.pk, column.contract)))
            for name, value in column.values.items()
        )


def _misfits(plan: Plan, columns: list[Column], seen: set[tuple[Plan, int, str]]) -> Iterator[str]:
    served = set(plan.retailer.areas.all())
    if unserved := dict.fromkeys(column.area for column in columns if column.area not in served):
        message = _("%(retailer)s does not serve %(areas)s. Untick those tables, or add the areas to it.")
        yield message % {"retailer": plan.retailer, "areas": listed(unserved)}
    if unsold := {each.contract for each in columns if each.contract not in contracts_of(plan, each.area)}:
        message = _("%(plan)s is not sold as “%(kinds)s”. Untick those tables, or change its supply.")
        yield message % {"plan": plan, "kinds": listed(CONTRACT_NAMES[kind] for kind in sorted(unsold))}
    keys = {(plan, column.area.pk, column.contract) for column in columns}
    if keys & seen:
        yield _("%(plan)s is chosen for two lists with the same tables. Choose it for one.") % {"plan": plan}
    seen |= keys


def paste(request: HttpRequest) -> HttpResponse:
    if not request.user.has_perms(["plans.add_ratetable", "plans.change_ratetable"]):
        raise PermissionDenied
    pasting = _Pasting(request)
    goes_on = request.method == "POST" and not pasting.prices.act() and review.EDIT not in request.POST
    if goes_on and pasting.prices.grid.columns and pasting.is_valid():
        return _save(request, pasting)
    version = pasting.version if pasting.is_checked else _VersionForm(initial=pasting.data.dict())
    return review.page(
        request,
        "admin/pasting/page.html",
        _("Paste a price list"),
        pasting=pasting,
        prices=pasting.prices,
        version=version,
    )


def _save(request: HttpRequest, pasting: _Pasting) -> HttpResponse:
    plans = list(dict.fromkeys(plan for chosen in pasting.wanted.values() for plan in chosen))
    subject, report = _("Pasted prices: %(plans)s") % {"plans": listed(plans)}, Report()
    try:
        with review.recorded(request, ChangeSet.Origin.FORM, subject) as recorder:
            rows = [
                entry
                for part, chosen in pasting.wanted.items()
                for plan in chosen
                for entry in entries(plan, pasting.prices.grid.kept(part), pasting.version.cleaned_data)
            ]
            Importer(report).store(RateTable, rows)
            review.require_review(request, recorder.changes(), report if report.faults else None)
    except review.NeedsReview as stop:
        return review.review_page(
            request, stop.review, _("Check before saving"), subtitle=listed(plans), can_edit=True
        )
    review.announce(request, _("The prices are saved."), recorder.change_set)
    return redirect(change_url(plans[0]) if len(plans) == 1 else list_url(RateTable))
