"""The route that reads usage files."""

from typing import Any, Literal

from django.http import HttpRequest, JsonResponse
from ninja import Field, Router, Schema

from billing.api.schema import Errors
from billing.engine.codes import ContractKind
from billing.usage import Kind, Unit, UsageError, report
from billing.usage.forms import OptionsForm
from billing.usage.turns import Busy
from billing.usage.uploads import busy_message, files_in, read_in_turn

router = Router()


class UsageColumn(Schema):
    value: str = Field(description="What to send as `column`.")
    label: str


class UsageRead(Schema):
    columns: list[str]
    units: list[str]


class Readings(Schema):
    """The last four fields come only where there is something to check, or with `detail=1`."""

    months: dict[str, float]
    partial: list[str]
    month_basis: Literal["calendar", "bill"]
    check: list[str] = Field([], description="Each guess, and a result far from what the contract could use.")
    notes: list[str] = []
    read: UsageRead | None = None
    columns: list[UsageColumn] = Field([], description="The columns to choose from.")


class UsageErrors(Errors):
    columns: list[UsageColumn] = Field([], description="Where choosing a column, unit or kind may help.")


def _text(description: str, *options: str) -> dict[str, Any]:
    return {"type": "string", "description": description, **({"enum": options} if options else {})}


_FIELDS = {
    "file": {"type": "array", "items": {"type": "string", "format": "binary"}},
    "column": _text("The column to read: its heading, its number from 1, or a sensor's name."),
    "unit": _text("The unit of its figures.", *Unit),
    "kind": _text("Whether they are each period's usage or a running total.", *Kind),
    "contract": _text(
        "The contract to check the result against; ampere if only a size is given.", *ContractKind
    ),
    "size": _text("The contract's size."),
    "detail": _text("1 always adds how the files were read.", "0", "1"),
}
_BODY = {"schema": {"type": "object", "properties": _FIELDS, "required": ["file"]}}


@router.post(
    "/usage",
    summary="Read usage files into monthly totals",
    response={200: Readings, 422: UsageErrors, 429: Errors},
    openapi_extra={"requestBody": {"required": True, "content": {"multipart/form-data": _BODY}}},
    operation_id="billing_api_routes_read_usage_files",  # Generated clients name their method after it.
    url_name="usage",
)
def read_usage_files(request: HttpRequest) -> JsonResponse:
    form = OptionsForm(request.GET.dict() | request.POST.dict())
    if not form.is_valid():
        return _json({"errors": {name: list(messages) for name, messages in form.errors.items()}}, 422)
    try:
        readings = read_in_turn(files_in(request), form.choice)
    except Busy as busy:
        response = _json({"errors": {"__all__": [busy_message(busy)]}}, 429)
        response["Retry-After"] = busy.retry_after
        return response
    except UsageError as error:
        offered = {} if error.offered is None else {"columns": report.columns_json(error.offered)}
        return _json({"errors": {"file": [str(error)]}, **offered}, 422)
    details = report.details(readings, form.stated_contract)
    return _json(
        {**readings.as_json(), **(details if details["check"] or form.cleaned_data["detail"] else {})}
    )


def _json(body: dict[str, Any], status: int = 200) -> JsonResponse:
    return JsonResponse(
        body, status=status, json_dumps_params={"ensure_ascii": False, "separators": (",", ":")}
    )
