"""The HTTP API. It stores nothing, so it needs no sign-in and no CSRF token."""

from typing import Any

import orjson
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from ninja import NinjaAPI

from billing.api import schema, usage
from billing.api.answer import answer
from billing.catalogue import current_catalogue
from billing.engine import compare
from billing.query import QueryForm

api = NinjaAPI(
    title="denki-compare",
    version="1",
    description="What a plan costs from sign-up to leaving. Money is whole yen; null is unknown.",
    urls_namespace="api",
)


@api.get(
    "/compare",
    summary="Price every plan for one customer",
    response={200: schema.Answer, 422: schema.Errors},
    openapi_extra={"parameters": schema.openapi_parameters()},
    url_name="compare",
)
def compare_plans(request: HttpRequest) -> HttpResponse:
    form = QueryForm(request.GET, catalogue=current_catalogue(), today=timezone.localdate())
    if not form.is_valid():
        return _json({"errors": form.messages}, status=422)
    return _json(answer(form, compare(form.catalogue, form.query)))


api.add_router("", usage.router)


def _json(body: dict[str, Any], status: int = 200) -> HttpResponse:
    # The standard encoder takes a sixth of the largest comparison's time.
    return HttpResponse(orjson.dumps(body), status=status, content_type="application/json")
