from urllib.parse import urlsplit

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import push_url

from billing.page import market_news, workings
from billing.page.picks import Picks
from billing.query.page_form import page_form, simulator_url
from billing.results import export
from billing.results.listing import Results


@require_safe
@cache_control(no_cache=True)
@vary_on_headers("HX-Request")
def simulator(request: HttpRequest) -> HttpResponse:
    """htmx gets the same page as a browser, and takes from it the regions marked out-of-band."""
    form = page_form(request.GET)
    context: dict[str, object] = {"form": form, "results": None}
    if form.is_valid():
        results = Results(form)
        context |= {
            "results": results,
            "picks": Picks(results),
            "scenario_lines": market_news.scenario_lines(form, results.comparison.stay),
            "latest_price_line": market_news.latest_price_line(results.comparison.stay),
        }
    response = render(request, "simulator/page.html", context)
    if (shown := request.headers.get("HX-Current-URL")) and urlsplit(shown).query != form.query_string:
        push_url(response, simulator_url(form.query_string))
    return response


@require_safe
@cache_control(no_cache=True)
@vary_on_headers("HX-Request")
def plan_bills(request: HttpRequest, slug: str) -> HttpResponse:
    form = page_form(request.GET)
    if not form.is_valid():
        return redirect(simulator_url(form.query_string))
    results = Results(form)
    if not (result := results.comparison.get(slug)):
        raise Http404
    context = {
        "form": form,
        "results": results,
        "row": results.row(result),
        "bills": list(workings.bills(results.comparison.stay, result.cost)),
    }
    is_part = "HX-Request" in request.headers
    return render(request, "simulator/details.html" if is_part else "simulator/details_page.html", context)


@require_safe
def comparison_csv(request: HttpRequest) -> HttpResponse:
    form = page_form(request.GET)
    if not form.is_valid():
        return redirect(simulator_url(form.query_string))
    return export.csv_response(export.comparison_rows(Results(form)), "denki-compare.csv")
