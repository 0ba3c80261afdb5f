"""Sheets in and out, and the newer figures that come with a release."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from plans.admin.review import (
    TOKEN,
    NeedsReview,
    announce,
    check_permissions,
    page,
    recorded,
    require_review,
    review_page,
)
from plans.admin.uploads import Upload
from plans.changes.describing import describe
from plans.changes.recording import as_json
from plans.health.finding import contracts_of
from plans.models import CatalogueModel, Change, ChangeSet, Plan
from plans.sheets import exporting, shipped
from plans.sheets.importing import Importer
from plans.sheets.layouts import LAYOUTS, Layout, needs_value
from plans.sheets.reading import read_files
from plans.sheets.report import Report
from plans.tables import MAX_FILE_BYTES, MEGABYTE

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_WHOLE_CATALOGUE = "catalogue"


@permission_required("plans.change_ratetable", raise_exception=True)
def sheets(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        upload = Upload.of(request)
        if upload.files:
            return _import(request, upload)
        gone = _("That upload was imported already, or is more than a day old. Choose the file again.")
        messages.error(request, gone if upload.is_gone else _("Choose a file first."))
    layouts = [(layout, _guide(layout)) for layout in LAYOUTS.values()]
    title, limit = _("Import and export sheets"), MAX_FILE_BYTES // MEGABYTE
    return page(request, "admin/plans/sheets.html", title, layouts=layouts, limit=limit)


def _import(request: HttpRequest, upload: Upload) -> HttpResponse:
    report = Report()
    found = read_files(upload.files, report)
    try:
        with recorded(request, ChangeSet.Origin.IMPORT, upload.names) as recorder:
            Importer(report).store_sheets(found)
            check_permissions(request, changes := recorder.changes())
            require_review(request, changes, report)
            upload.discard()
    except NeedsReview as stop:
        return review_page(
            request,
            stop.review,
            _("Check before importing"),
            carry={"batch": upload.batch},
            subtitle=upload.names,
            confirm_label=_("Import"),
            back=request.path,
        )
    announce(request, _("Imported: %(counts)s.") % {"counts": report.summary()}, recorder.change_set)
    return redirect("admin:sheets")


def _guide(layout: Layout) -> list[dict[str, Any]]:
    fields = {column: layout.field(column) for column in layout.columns}
    return [
        {"column": column, "field": field, "is_required": needs_value(field)}
        for column, field in fields.items()
    ]


def _download(name: str, extension: str, contents: list[exporting.Export]) -> HttpResponse:
    if extension == "xlsx":
        response = HttpResponse(exporting.as_xlsx(contents), _XLSX)
    elif extension == "csv" and len(contents) == 1:
        response = HttpResponse(exporting.as_csv(contents[0]), "text/csv; charset=utf-8")
    else:
        raise Http404
    response["Content-Disposition"] = str(content_disposition_header(True, f"{name}.{extension}"))
    return response


def _layout(name: str) -> Layout:
    if name not in LAYOUTS:
        raise Http404
    return LAYOUTS[name]


@permission_required("plans.view_ratetable", raise_exception=True)
def export(request: HttpRequest, name: str, extension: str) -> HttpResponse:
    layouts = list(LAYOUTS.values()) if name == _WHOLE_CATALOGUE else [_layout(name)]
    return _download(name, extension, [exporting.stored(layout, in_japanese=True) for layout in layouts])


@permission_required("plans.view_ratetable", raise_exception=True)
def template(request: HttpRequest, name: str, extension: str) -> HttpResponse:
    """With `?plan=`, the rate template has a row begun for each table that the plan can have."""
    layout = _layout(name)
    begun: list[dict[str, Any]] = []
    if name == "rates" and "plan" in request.GET:
        plan = get_object_or_404(Plan, slug=request.GET["plan"].replace("\0", ""))
        for area in plan.retailer.areas.all():
            begun += [{"plan": plan, "area": area, "contract": kind} for kind in contracts_of(plan, area)]
        name = f"{name}-{plan.slug}"
    return _download(f"{name}-template", extension, [exporting.template(layout, begun)])


@permission_required("plans.change_ratetable", raise_exception=True)
def upgrade(request: HttpRequest) -> HttpResponse:
    if not shipped.count_newer():
        messages.info(request, _("This release ships no figures that you have not seen."))
        return redirect("admin:index")
    report, replace = Report(), request.POST.getlist("replace")
    try:
        with recorded(request, ChangeSet.Origin.UPGRADE) as recorder:
            newer = shipped.Upgrade(report, replace)
            newer.run()
            check_permissions(request, changes := recorder.changes())
            own_edits = [_own_edit(edit, replace) for edit in newer.own_edits]
            require_review(request, changes, report)
    except NeedsReview as stop:
        if replace and request.POST.get(TOKEN):
            stop.review.objection = _("The preview now follows your choices. Check it, then apply.")
        return review_page(
            request,
            stop.review,
            _("Newer shipped figures"),
            template="admin/plans/upgrade.html",
            own_edits=own_edits,
            confirm_label=_("Apply"),
            may_be_empty=True,
        )
    announce(request, _("The newer figures are applied."), recorder.change_set)
    return redirect("admin:index")


def _own_edit(edit: shipped.OwnEdit, replace: list[str]) -> dict[str, Any]:
    def values(row: CatalogueModel | None) -> Any:
        return row and as_json({field.attname: getattr(row, field.attname) for field in row._meta.fields})

    row = next(row for row in (edit.own, edit.shipped) if row)
    change = Change(
        model_name=str(row._meta.model_name),
        row_id=row.pk or 0,
        old=values(edit.own),
        new=values(edit.shipped),
    )
    return {"key": edit.key, "rows": describe([change]), "is_replaced": edit.key in replace}
