"""What has been typed into the journey, and the same in the API's names."""

from dataclasses import astuple, dataclass
from itertools import zip_longest

from django.core.exceptions import ValidationError
from django.http import QueryDict

from billing.engine import Catalogue
from billing.engine.catalogue import Plan
from billing.engine.codes import ContractKind, Supply
from billing.query.fields import FlagField, split_usage
from billing.query.form import BOXES
from billing.query.postal import find_place
from plans.parsing import normalise

BILL_PARTS = ("month", "kwh", "yen")
# The ways of giving usage that the journey has no box for.
DETAILED_USAGE = ("kwh_month", "yen", *BOXES.values())
LONGEST_SEARCH = 100
WITH_THE_CONTRACT, LATER = "1", "later"
# The journey's own controls. Every other name belongs to the results page, and goes back to it.
_OWN = (
    *("do", "find", "choose", "with", "unlisted", "discount", "discount_month", "usage_from_bills"),
    *(f"bill_{part}" for part in BILL_PARTS),
)
# The language is kept by a cookie, and the results form must not take the journey for an edit of its own.
_SPENT = ("lang", "was")


@dataclass(frozen=True)
class TypedBill:
    month: str = ""
    kwh: str = ""
    yen: str = ""

    @property
    def is_blank(self) -> bool:
        return not any(map(normalise, astuple(self)))

    @property
    def as_paid(self) -> str:
        # A typed colon must not move the rest into the next part.
        return ":".join(normalise(text).replace(":", ";") for text in astuple(self))


class Answers:
    """A link brings the API's names, and the form its own; both are read."""

    def __init__(self, given: QueryDict, catalogue: Catalogue) -> None:
        self.catalogue, self.action = catalogue, given.get("do", "")
        self.values = given.copy()
        for name in (*_OWN, *_SPENT, "paid", "current_long_term"):
            self.values.pop(name, None)
        self.search = given.get("find", "").strip()[:LONGEST_SEARCH]
        self.bills = _bills(given)
        self.discount, self.discount_month = _discount(given)
        self.usage_from_bills = "usage_from_bills" in given
        self._choose(given)
        self._settle_place()

    @property
    def plan(self) -> Plan | None:
        return self.catalogue.plans.get(normalise(self.text("current_plan")))

    def text(self, name: str) -> str:
        return self.values.get(name, "").strip()

    @property
    def has_detailed_usage(self) -> bool:
        return any(map(self.text, DETAILED_USAGE)) or len(split_usage(self.text("kwh"))) == len(BOXES)

    @property
    def filled_rows(self) -> list[int]:
        return [row for row, bill in enumerate(self.bills) if not bill.is_blank]

    def in_api_names(self) -> QueryDict:
        query = QueryDict(mutable=True)
        unwanted = ("kwh", *DETAILED_USAGE) if self.usage_from_bills else ()
        for name, values in self.values.lists():
            if name not in unwanted and (kept := [value.strip() for value in values if normalise(value)]):
                query.setlist(name, kept)
        if since := self.discount_month if self.discount == LATER else self.discount:
            query["current_long_term"] = since
        query.setlist("paid", [self.bills[row].as_paid for row in self.filled_rows])
        return query

    def _choose(self, given: QueryDict) -> None:
        """At most one of a plan, a retailer and "not listed" stands."""
        retailer, is_unlisted = given.get("with", ""), "unlisted" in given
        if given.get("choose") or retailer or is_unlisted or self.action == "change":
            self.values["current_plan"] = given.get("choose", "")
        if self.action == "change":
            retailer, is_unlisted = "", False
        if (plan := self.plan) and given.get("choose"):
            self._take_terms_of(plan)
        elif not self.text("current_plan") and "discount" in given:
            self.discount = ""
        if plan and plan.supply == Supply.POWER and not self.text("contract"):
            self.values["contract"] = ContractKind.KW
        retailers = (each.retailer for each in self.catalogue.plans.values())
        self.retailer = None if plan else next((each for each in retailers if each.slug == retailer), None)
        self.is_unlisted = is_unlisted and not (plan or self.retailer)

    def _take_terms_of(self, plan: Plan) -> None:
        """What was said of another plan would stand for this one's terms."""
        if any(rule.fee is not None for rule in plan.cancellation_rules.versions):
            self.values.pop("current_exit_fee", None)
        self.discount = ""

    def _settle_place(self) -> None:
        """The journey has a box for the area and none for a postal code, so the area wins."""
        if code := self.text("postal_code"):
            try:
                areas = find_place(self.catalogue, code).areas
            except ValidationError:
                areas = ()
            if len(areas) == 1 and not self.text("area"):
                self.values["area"] = areas[0]
            if self.text("area") not in areas:
                del self.values["postal_code"]
        area, kind = self.catalogue.areas.get(self.text("area")), self.text("contract")
        if self.action == "live" and area and kind not in area.contracts:
            self.values["contract"] = area.contracts[0]


def _bills(given: QueryDict) -> list[TypedBill]:
    typed = zip_longest(*(given.getlist(f"bill_{part}") for part in BILL_PARTS), fillvalue="")
    linked = (normalise(text).split(":", 2) for text in given.getlist("paid") if text.strip())
    return [TypedBill(*parts) for parts in (*linked, *typed)]


def _discount(given: QueryDict) -> tuple[str, str]:
    """Which of the three answers is ticked, and the month beside the last."""
    if "discount" in given:
        return given.get("discount", ""), normalise(given.get("discount_month", ""))
    text = normalise(given.get("current_long_term", ""))
    try:
        return WITH_THE_CONTRACT if FlagField().clean(text) else "", ""
    except ValidationError:
        return LATER, text
