from urllib.parse import urlsplit

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import push_url

from billing.page import market_news, workings
from billing.page.asking import Asking
from billing.page.picks import Picks
from billing.page.usage_boxes import UsageBoxes
from billing.query.page_form import PageForm, page_form, simulator_url
from billing.results import export
from billing.results.current_contract import panel
from billing.results.listing import Results
from billing.results.table import Table


@require_safe
@cache_control(no_cache=True)
@vary_on_headers("HX-Request")
def simulator(request: HttpRequest) -> HttpResponse:
    form = page_form(request.GET)
    if form.is_valid() and form.came_from_boxes and not _is_live(request):
        return redirect(simulator_url(form.query_string))
    context = _context(form) | {"usage": UsageBoxes(form)}
    if form.is_valid():
        results = Results(form)
        comparison = results.comparison
        context |= {
            "results": results,
            "table": Table(results),
            "picks": Picks(results),
            "current": panel(comparison, form.query_string),
            "scenario_lines": market_news.scenario_lines(form, comparison.stay),
            "latest_price_line": market_news.latest_price_line(comparison.stay),
        }
    template = "simulator/update.html" if _is_live(request) else "simulator/page.html"
    return _with_address(request, form, render(request, template, context))


@require_safe
@cache_control(no_cache=True)
@vary_on_headers("HX-Request")
def side_by_side(request: HttpRequest) -> HttpResponse:
    """An update takes from the same page the regions marked out-of-band."""
    form = page_form(request.GET)
    # Only the length of stay can be mended here.
    if form.errors.keys() - {"months"}:
        return redirect(simulator_url(form.query_string))
    if form.came_from_boxes:
        return redirect(f"{request.path}?{form.query_string}")
    context = _context(form)
    if form.is_valid():
        results = Results(form)
        context |= {"results": results, "picks": Picks(results)}
    return _with_address(request, form, render(request, "simulator/side_by_side.html", context))


@require_safe
@cache_control(no_cache=True)
@vary_on_headers("HX-Request")
def plan_bills(request: HttpRequest, slug: str) -> HttpResponse:
    """What a line of the table opens into."""
    form = page_form(request.GET)
    if not form.is_valid():
        return redirect(simulator_url(form.query_string))
    results = Results(form)
    if not (result := results.comparison.get(slug)):
        raise Http404
    row = results.row_led_by(result)
    context = _context(form) | {
        "results": results,
        "row": row,
        "bills": list(workings.bills(results.comparison.stay, result.cost)),
        "is_quoted": form.query.offer_plan == slug,
    }
    if _is_live(request):
        return render(request, "simulator/details.html", context)
    return render(request, "simulator/details_page.html", context | {"figures": Table(results).figures(row)})


@require_safe
def comparison_csv(request: HttpRequest) -> HttpResponse:
    form = page_form(request.GET)
    if not form.is_valid():
        return redirect(simulator_url(form.query_string))
    return export.csv_response(export.comparison_rows(Results(form)), "denki-compare.csv")


def _is_live(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers and "HX-History-Restore-Request" not in request.headers


def _context(form: PageForm) -> dict[str, object]:
    # Templates take a name that is missing by way of several exceptions, which is slow.
    return {"form": form, "asking": Asking(form), "results": None, "current": None}


def _with_address(request: HttpRequest, form: PageForm, response: HttpResponse) -> HttpResponse:
    """A live edit becomes a step in the browser's history."""
    if (shown := request.headers.get("HX-Current-URL")) and urlsplit(shown).query != form.query_string:
        push_url(response, f"{request.path}?{form.query_string}")
    return response
