"""What the OpenAPI page says. `QueryForm` does the checking; a test holds the answers to these shapes."""

from typing import Any

from ninja import Field, Schema

from billing.engine.codes import Basis, Reason, Status, VerdictKind
from billing.wording import labels

# The names that the API and the `compare` command take.
PARAMETERS = {
    "area": "hokkaido, tohoku, tokyo, chubu, hokuriku, kansai, chugoku, shikoku, kyushu or okinawa",
    "postal_code": "Gives the area, like 150-0002. Add area where the place lies in two.",
    "contract": "ampere, kva, minimum or kw. Default: the area's household kind.",
    "size": "10, 15, 20, 30, 40, 50 or 60 A; 6–49 kVA; 0.5 or 1–49 kW; none on a minimum contract.",
    "kwh": "One value, or twelve separated by commas, January first; blanks are filled. 0–100,000.",
    "kwh_month": "The bill month (1–12) of a single kwh, or of yen.",
    "yen": "One bill on the baseline, in place of kwh. Needs kwh_month. Paid bills can stand for both.",
    "fill": "How missing months are filled: seasonal (default) or flat.",
    "customer": "household (default), sole_proprietor or corporation.",
    "start": "YYYY-MM, from 2024-04 to five years ahead. Default: next month.",
    "months": "Length of stay, 1–120. Default: 36.",
    "long_term": "1 takes the long-term discount where plan and customer qualify.",
    "add_ons": "bundled (default), none or all.",
    "payment": "card (default), transfer or konbini.",
    "paper": "1 adds the fee for paper bills.",
    "waived": "1 waives the cancellation cost, but not a clawback.",
    "scenario": "recent (default), latest, calm or crisis.",
    "reading_day": "1–28. Default: 15.",
    "plan": "A plan's slug; repeat it for more. Ranks count within the answer. Default: all.",
    "current_basic": "The customer's own plan, which becomes the baseline: yen a month.",
    "current_energy": "Its yen per kWh: 31.5, or 120:29.85,300:36.45,40.54.",
    "current_adjustment": "Its adjustment in yen per kWh. Default: the regulated fuel adjustment.",
    "current_exit_fee": "Its exit fee in yen, added to every other plan as switching.",
    "current_plan": "The slug of the plan that the customer is on, on sale or not. It becomes the baseline.",
    "current_start": "Its first month of supply, from 2016-04. Needed where its terms count from it.",
    "current_long_term": "1 if its optional discount was taken at the start, or the month it was added.",
    "paid": "A past bill as month:kWh:yen, like 2026-09:412:14830. Repeat it for up to twelve months.",
    "offer_plan": "The slug of a plan for which the customer was quoted prices.",
    "offer_basic": "The quoted basic charge: yen a month.",
    "offer_energy": "The quoted yen per kWh, written like current_energy.",
    "offer_adjustment": "Yen per kWh for whichever of its adjustments and capacity fee are unknown.",
    "detail": "1 adds each bill's lines.",
}
REPEATED = ("plan", "paid")
_EXAMPLES = {"area": "tokyo", "size": "30", "kwh": "260"}


def openapi_parameters() -> list[dict[str, Any]]:
    text = {"type": "string"}
    described = PARAMETERS | {"lang": "The language of messages: ja (default) or en."}
    return [
        {
            "in": "query",
            "name": name,
            "description": description,
            "schema": {"type": "array", "items": text} if name in REPEATED else text,
            **({"example": _EXAMPLES[name]} if name in _EXAMPLES else {}),
        }
        for name, description in described.items()
    ]


class Notice(Schema):
    code: str
    message: str


class Source(Schema):
    figure: str
    source: str
    as_of: str | None
    status: Status
    assumed: bool


class Plan(Schema):
    slug: str
    name: str
    retailer: str
    retailer_name: str
    basis: Basis
    rank: int | None
    saving: int | None = Field(description="The baseline's total less this plan's. Ranked plans only.")
    bills_saving: int | None = Field(description="The same for the bills alone, where both plans' are whole.")
    condition: str | None = Field(
        description="What the customer must also have. Such a plan is never advised."
    )
    long_term: bool
    upfront: int | None
    bills_total: int | None
    discount: int | None = Field(description="Already inside the bills.")
    clawback: int | None
    cancellation: int | None
    switching: int | None = Field(description="What leaving the current plan at start costs.")
    total: int | None = Field(description="upfront + bills_total + clawback + cancellation + switching")
    bills: list[int] | None
    exit_costs: list[int | None] = Field(description="clawback + cancellation after bill 1, 2, …")
    market_exposure: int | None = Field(
        description="The market adjustment that a reference total leaves out."
    )
    break_even: str | None = Field(description="Yen per kWh below the baseline's that pay for its fees.")
    not_included: list[str] = Field(description="Any of: " + ", ".join(labels.OMISSIONS))
    notices: list[Notice]
    sources: list[Source]
    lines: list[dict[str, str]] | None = Field(None, description="With detail=1. Zero lines are left out.")


class Unavailable(Schema):
    slug: str
    reason: Reason
    message: str


class Place(Schema):
    postal_code: str
    name: str


class Usage(Schema):
    kwh: list[int] = Field(description="By bill month, January first.")
    estimated: list[int] = Field(description="The months (1–12) that were filled in.")
    found_kwh: int | None = Field(description="The usage found for yen.")


class Verdict(Schema):
    kind: VerdictKind
    plan: str | None
    start: str | None = Field(description="The month to move in.")
    saving: int | None
    saving_low: int | None = Field(description="The move's least saving over the scenarios.")
    saving_high: int | None
    payback_months: int | None = Field(description="Bills until the cost of leaving has paid for itself.")
    gain_by_waiting: int | None = Field(description="Over going to that plan in the first possible month.")
    message: str


class Leaving(Schema):
    cancellation: int | None = Field(description="Penalty + admin fee on leaving at start.")
    clawback: int | None
    estimated: bool = Field(description="Whether the clawback rests on the regulated plan's prices.")
    exit_costs: list[int | None] = Field(description="On leaving at start, a month later, and so on.")
    first_possible: str = Field(description="The first month whose notice day has not passed.")
    next_free: str | None
    notice_by: str | None = Field(description="The last day to give notice for next_free.")
    message: str


class Answer(Schema):
    area: str
    place: Place | None
    scenario: str
    usage: Usage
    months: list[str]
    kwh: list[int]
    baseline: str | None
    verdict: Verdict
    leaving: Leaving | None = Field(description="Null without current_plan.")
    margin: str | None = Field(description="Yen per kWh by which the paid bills exceed what we would expect.")
    notices: list[Notice] = Field(description="About the whole answer, such as stale market data.")
    plans: list[Plan]
    unavailable: list[Unavailable]


class Errors(Schema):
    errors: dict[str, list[str]]
