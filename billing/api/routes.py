"""The HTTP API. It stores nothing, so it needs no sign-in and no CSRF token."""

from typing import Any

from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from ninja import NinjaAPI

from billing.api import schema
from billing.api.answer import answer
from billing.catalogue import current_catalogue
from billing.engine import compare
from billing.query import QueryForm
from billing.usage import UsageError
from billing.usage.uploads import read_uploads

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
def compare_plans(request: HttpRequest) -> JsonResponse:
    form = QueryForm(request.GET, catalogue=current_catalogue(), today=timezone.localdate())
    if not form.is_valid():
        return _json({"errors": form.messages}, status=422)
    return _json(answer(form, compare(form.catalogue, form.query)))


@api.post(
    "/usage",
    summary="Read usage files into monthly totals",
    response={200: schema.Readings, 422: schema.Errors},
    openapi_extra={"requestBody": schema.FILES},
    url_name="usage",
)
def read_usage_files(request: HttpRequest) -> JsonResponse:
    try:
        return _json(dict(read_uploads(request).as_json()))
    except UsageError as error:
        return _json({"errors": {"file": [str(error)]}}, status=422)


def _json(body: dict[str, Any], status: int = 200) -> JsonResponse:
    return JsonResponse(
        body, status=status, json_dumps_params={"ensure_ascii": False, "separators": (",", ":")}
    )
