"""Shows what was read from usage files before it is used."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from billing.page.carried_files import carried, carry
from billing.query.form import BOXES
from billing.query.page_form import USAGE_NAMES, PageForm, page_form, simulator_url
from billing.usage import Readings, Unit, UsageError, doubts
from billing.usage.choice import Column
from billing.usage.forms import ChoiceForm, contract_of
from billing.usage.report import plain_notes
from billing.usage.turns import Busy
from billing.usage.uploads import busy_message, files_in, read_in_turn


@csrf_exempt  # It writes nothing.
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def usage_upload(request: HttpRequest) -> HttpResponse:
    form = page_form(QueryDict(request.POST["query"]) if "query" in request.POST else request.POST)
    is_part = "HX-Request" in request.headers
    context: dict[str, Any] = {"form": form, "is_part": is_part}
    if request.method == "POST":
        context |= _outcome(request, form, is_part)
    response = render(
        request, "simulator/uploaded.html" if is_part else "simulator/upload_page.html", context
    )
    if "retry_after" in context:
        response.status_code, response["Retry-After"] = 429, context["retry_after"]
    return response


def _outcome(request: HttpRequest, form: PageForm, is_part: bool) -> dict[str, Any]:
    files = files_in(request) or carried(request.POST.getlist("carried_file"))
    chosen = ChoiceForm(request.POST)
    chosen.full_clean()  # The page offers lists, so anything else counts as no choice.
    outcome: dict[str, Any] = {"choice": chosen.choice, "units": list(Unit)}
    try:
        readings = read_in_turn(files, chosen.choice)
    except Busy as busy:
        outcome |= {"problem": busy_message(busy), "retry_after": busy.retry_after}
    except UsageError as error:
        can_choose = error.offered is not None or bool(chosen.choice)
        column = chosen.choice.column
        offered = error.offered or ([Column(column, column)] if column else [])  # So that it can be undone.
        outcome |= {"problem": str(error), "offered": offered, "can_choose": can_choose}
    else:
        outcome |= _preview(form, readings) | {"offered": readings.offered, "can_choose": True}
    if not is_part and (outcome.get("can_choose") or "retry_after" in outcome):
        outcome["carried"] = carry(files)
    return outcome


def _preview(form: PageForm, readings: Readings) -> dict[str, Any]:
    contract = contract_of(form.contract_kind, form.given.get("size", "")) if form.area_found else None
    reading_day = form.cleaned_data.get("reading_day") or form.fields["reading_day"].initial
    bills = readings.bills(reading_day)
    by_month = {int(bill.month[-2:]): bill for bill in bills}
    query = form.with_usage(
        kwh=",".join(str(by_month[month].kwh) if month in by_month else "" for month in BOXES),
        scaled=",".join(f"{month}:{bill.kwh}" for month, bill in by_month.items() if bill.scaled) or None,
    )
    return {
        "readings": readings,
        "doubts": doubts(readings, contract),
        "notes": plain_notes(readings),
        "reading_day": reading_day,
        "bills": bills,
        "too_short": readings.too_short(reading_day),
        "next": simulator_url(query),
        "replaced": USAGE_NAMES,
    }
