"""The monthly routine on one page: JEPX's spot file, and the customs' series or three typed fuel prices."""

from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib.auth.decorators import permission_required
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from billing.catalogue import build_catalogue, current_catalogue
from billing.engine import Catalogue
from billing.engine.codes import Status
from billing.engine.fuel import formula_parts, fuel_unit
from billing.engine.months import Month, from_label, label
from plans.admin.forms import TypedField
from plans.admin.review import (
    EDIT,
    NeedsReview,
    announce,
    check_permissions,
    page,
    recorded,
    require_review,
    review_page,
)
from plans.admin.uploads import Upload
from plans.changes.describing import Kind
from plans.formatting import add_months, in_language, month_name
from plans.models import ChangeSet, FuelPrice, JepxPrice
from plans.models.versions import this_month
from plans.parsing import parse_month
from plans.sheets.importing import Entry, Importer
from plans.sheets.reading import read_files
from plans.sheets.report import Remark, Report, Where

_FUELS = ("crude", "lng", "coal")
_MONTHS_SHOWN = 3


class FuelForm(forms.Form):
    bill_month = TypedField(
        FuelPrice.field("bill_month"),
        required=False,
        help_text=gettext_lazy("A bill uses the mean prices of five to three months before it."),
    )
    crude = TypedField(FuelPrice.field("crude"), required=False)
    lng = TypedField(FuelPrice.field("lng"), required=False)
    coal = TypedField(FuelPrice.field("coal"), required=False)
    source = forms.CharField(label=gettext_lazy("source"), max_length=300, required=False)

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        if self.has_prices:
            for name in self.fields:
                if name not in self.errors and values[name] in (None, ""):
                    self.add_error(name, _("Fuel prices need the month, all three prices and the source."))
        return values

    @property
    def has_prices(self) -> bool:
        return any(self.data.get(name, "").strip() for name in _FUELS)


@dataclass(frozen=True)
class Grid:
    """Figures by month (down, the newest first) and area (across)."""

    months: list[str]
    by_area: dict[str, list[Any]]

    @property
    def rows(self) -> list[tuple[str, list[Any]]]:
        return [
            (month, [cells[at] for cells in self.by_area.values()]) for at, month in enumerate(self.months)
        ]


@permission_required(["plans.change_jepxprice", "plans.change_fuelprice"], raise_exception=True)
def monthly(request: HttpRequest) -> HttpResponse:
    latest = FuelPrice.objects.aggregate(month=Max("bill_month"))["month"]
    # Sources are shown as they were typed, so this one is not translated.
    initial = {"bill_month": add_months(latest, 1) if latest else this_month(), "source": "財務省 貿易統計"}
    form, upload, problem = FuelForm(initial=initial), Upload("", []), ""
    if request.method == "POST":
        form, upload = FuelForm(request.POST), Upload.of(request)
        if upload.is_gone:
            problem = _("That upload was imported already, or is more than a day old. Choose the file again.")
        elif not (upload.files or form.has_prices):
            problem = _("Choose a file, or type the fuel prices.")
        elif form.is_valid() and EDIT not in request.POST:
            return _update(request, form, upload)
    catalogue = current_catalogue()
    return page(
        request,
        "admin/plans/monthly.html",
        _("Monthly update"),
        form=form,
        upload=upload,
        problem=problem,
        jepx=_jepx(catalogue),
        fuel_units=_fuel_units(catalogue, parse_month(request.GET.get("bill", "")) or latest),
    )


def _update(request: HttpRequest, form: FuelForm, upload: Upload) -> HttpResponse:
    report = Report()
    sheets = read_files(upload.files, report)
    for sheet in [
        sheet for sheet in sheets if not (sheet.layout.model is JepxPrice or sheet.only_adds_later_months)
    ]:
        sheets.remove(sheet)
        message = _(
            "This is neither JEPX's spot file nor the customs' series. "
            "Other sheets go through the import page."
        )
        report.faults.append(Remark(Where(sheet.name), message))
    month = form.cleaned_data["bill_month"] if form.has_prices else None
    subject = [upload.names, f"{FuelPrice._meta.verbose_name} {month}" if month else ""]
    try:
        with recorded(request, ChangeSet.Origin.MONTHLY, ", ".join(filter(None, subject))) as recorder:
            importer = Importer(report)
            if month:
                importer.store(FuelPrice, [_fuel_entry(form.cleaned_data)])
            importer.store_sheets(sheets)
            check_permissions(request, changes := recorder.changes())
            catalogue = build_catalogue()
            rows = [outcome.row for outcome in report.outcomes if outcome.kind != Kind.UNCHANGED]
            fuel = [row for row in rows if isinstance(row, FuelPrice)]
            month = max((row.bill_month for row in fuel), default=None)
            units = _fuel_units(catalogue, month, min(len(fuel), _MONTHS_SHOWN))
            means = _jepx(catalogue, {from_label(row.month) for row in rows if isinstance(row, JepxPrice)})
            require_review(request, changes, report)
            upload.discard()
    except NeedsReview as stop:
        return review_page(
            request,
            stop.review,
            _("Monthly update"),
            template="admin/plans/monthly_review.html",
            carry={"batch": "" if report.faults else upload.batch},
            fuel_prices=fuel[-_MONTHS_SHOWN:][::-1],
            fuel_units=units,
            jepx=means,
            can_edit=True,
        )
    announce(request, _("The monthly update is saved."), recorder.change_set)
    return redirect(reverse("admin:monthly", query={"bill": month} if month else None))


def _fuel_entry(values: dict[str, Any]) -> Entry:
    confirmed = {"status": Status.CONFIRMED.value, "as_of": timezone.localdate()}
    return Entry(
        Where(str(FuelPrice._meta.verbose_name)),
        values | confirmed,
        lambda name: str(FuelPrice.field(name).verbose_name),
    )


def _jepx(catalogue: Catalogue, shown: set[Month] | None = None) -> Grid:
    areas = [area for area in catalogue.areas.values() if area.jepx.records]
    recorded_months = {month for area in areas for month in area.jepx.records}
    months = sorted(recorded_months if shown is None else shown, reverse=True)[:_MONTHS_SHOWN]
    rows = {in_language(a.name, a.name_en): [a.jepx.records.get(month) for month in months] for a in areas}
    return Grid([month_name(label(month)) for month in months], rows)


def _fuel_units(catalogue: Catalogue, last: str | None, count: int = _MONTHS_SHOWN) -> Grid | None:
    """The regulated plans' units up to the bill of `last`, as the utilities announce them."""
    records = catalogue.fuel_prices.records
    months = sorted(month for month in records if last and month <= from_label(last))[::-1][:count]
    rows = {}
    for area in catalogue.areas.values():
        plan = catalogue.regulated_plan(area.slug)
        formulas = (
            [formula_parts(catalogue, plan.scheme, area.slug, range(month, month + 1))[0] for month in months]
            if plan
            else []
        )
        if formulas and all(formulas):
            cells = []
            for month, parts in zip(months, formulas, strict=True):
                unit, subsidy = fuel_unit(parts, records[month]), catalogue.subsidy.get(month)
                cells.append(
                    {
                        "per_kwh": unit.per_kwh,
                        "per_block": unit.per_block if "minimum" in area.contracts else None,
                        "subsidised": unit.per_kwh - subsidy.value if subsidy else None,
                    }
                )
            rows[in_language(area.name, area.name_en)] = cells
    return Grid([month_name(label(month)) for month in months], rows) if months else None
