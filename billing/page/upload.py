"""Shows what was read from usage files before it is used."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from billing.query.form import BOXES
from billing.query.page_form import USAGE_NAMES, PageForm, page_form, simulator_url
from billing.usage import Readings, UsageError
from billing.usage.uploads import read_uploads


@csrf_exempt  # It writes nothing.
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def usage_upload(request: HttpRequest) -> HttpResponse:
    form = page_form(QueryDict(request.POST["query"]) if "query" in request.POST else request.POST)
    context: dict[str, Any] = {"form": form}
    if request.method == "POST":
        try:
            context |= _preview(form, read_uploads(request))
        except UsageError as error:
            context["problem"] = str(error)
    is_part = "HX-Request" in request.headers
    return render(request, "simulator/uploaded.html" if is_part else "simulator/upload_page.html", context)


def _preview(form: PageForm, readings: Readings) -> dict[str, Any]:
    reading_day = form.cleaned_data.get("reading_day") or form.fields["reading_day"].initial
    bills = readings.bills(reading_day)
    by_month = {int(bill.month[-2:]): bill for bill in bills}
    query = form.with_usage(
        kwh=",".join(str(by_month[month].kwh) if month in by_month else "" for month in BOXES),
        scaled=",".join(f"{month}:{bill.kwh}" for month, bill in by_month.items() if bill.scaled) or None,
    )
    return {
        "readings": readings,
        "reading_day": reading_day,
        "bills": bills,
        "too_short": readings.too_short(reading_day),
        "next": simulator_url(query),
        "replaced": USAGE_NAMES,
    }
