"""The list of quotes. A search is posted, so that no name ever stands in an address."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from billing.desk import handover
from billing.desk.access import DeskRequest, sales_only, visible_quotes, whom_to_ask
from billing.desk.finding import SearchForm, due
from billing.desk.numbers import digits
from billing.results.export import csv_response

PER_PAGE = 50


def _search(request: DeskRequest) -> SearchForm:
    if request.method == "POST":
        return SearchForm(request.POST, visible_quotes(request.user))
    return SearchForm(
        {name: value for name, value in request.GET.items() if name != "name"}, visible_quotes(request.user)
    )


def _draw(request: DeskRequest, search: SearchForm) -> HttpResponse:
    number = request.POST.get("page") or request.GET.get("page")
    page = Paginator(search.found().defer("snapshot"), PER_PAGE).get_page(number)
    asked = digits(search.data.get("number", ""))
    context = {
        "search": search,
        "page": page,
        "due": due(search.quotes),
        "whom_to_ask": ""
        if asked.isdecimal() and search.quotes.filter(number=asked).exists()
        else whom_to_ask(asked),
    }
    return render(request, "desk/quotes.html", context)


@sales_only
@require_http_methods(["GET", "HEAD", "POST"])
def quote_list(request: DeskRequest) -> HttpResponse:
    return _draw(request, _search(request))


@sales_only
@require_http_methods(["GET", "HEAD", "POST"])
def export(request: DeskRequest) -> HttpResponse:
    search = _search(request)
    if not search.is_valid():
        return _draw(request, search)
    # A mere link must not be able to mark as handed over what nobody has received.
    marks = request.method == "POST"
    return csv_response(
        handover.export(search.found(), marks=marks), f"quotes-{timezone.localdate():%Y%m%d}.csv"
    )
