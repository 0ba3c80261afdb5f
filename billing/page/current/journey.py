"""The journey's page: its boxes, what is wrong in them, and where it leads."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from django.http import QueryDict
from django.utils.translation import gettext as _

from billing.engine import Catalogue
from billing.engine.catalogue import Retailer
from billing.engine.months import Month, label, month_of
from billing.engine.terms import Discount
from billing.page.current import finding
from billing.page.current.answers import BILL_PARTS, LATER, Answers, TypedBill
from billing.page.current.checks import CONTRACT, PLACE, Checks, bill_box
from billing.query import paid
from billing.query.search import name_sought
from billing.results.current_contract import LeavingCard
from billing.wording import labels
from billing.wording.clauses import notice_period
from billing.wording.current_contract import ENOUGH_BILLS, plan_with_retailer
from billing.wording.facts.discount import gives
from plans.formatting import listed


@dataclass(frozen=True)
class Box:
    id: str
    name: str
    label: str
    value: str
    problem: str
    has_focus: bool
    placeholder: str = ""
    input_mode: str = "text"
    options: dict[str, str] = field(default_factory=dict)


class Journey:
    def __init__(self, given: QueryDict, catalogue: Catalogue, today: date) -> None:
        self.catalogue, self.today = catalogue, today
        self.answers = Answers(given, catalogue)
        self.checks = Checks(self.answers, today)
        self.form = self.checks.form

    @property
    def wants_answer(self) -> bool:
        """The Enter key searches while there is nothing to compare, and compares once there is."""
        answers = self.answers
        is_searching = bool(answers.search) and self.is_undecided
        return answers.action == "compare" or (
            answers.action == "enter" and bool(answers.filled_rows) and not is_searching
        )

    @property
    def is_finished(self) -> bool:
        return self.wants_answer and not self.checks.problems

    @property
    def query_string(self) -> str:
        """For the results page, with months and amounts as the API spells them."""
        query, read = self.answers.in_api_names(), self.form.cleaned_data
        query.setlist("paid", [f"{label(bill.month)}:{bill.kwh}:{bill.yen}" for bill in read.get("paid", ())])
        for name in ("current_start", "current_long_term"):
            if name in query and not isinstance(month := read[name], bool):
                query[name] = label(month)
        if "current_exit_fee" in query:
            query["current_exit_fee"] = str(read["current_exit_fee"])
        return query.urlencode(safe=",:")

    @property
    def with_prices_instead(self) -> str:
        """Where we have no prices to set bills against, the bills still give the usage."""
        if not self.form.has_error("paid", "no_prices"):
            return ""
        query = self.answers.in_api_names()
        known = paid.known_months(self.form.fields["paid"].clean(query.pop("paid")))
        if not (self.answers.has_detailed_usage or "kwh" in query):
            query["kwh"] = ",".join(str(known.get(month, "")) for month in range(1, 13))
        return query.urlencode(safe=",:")

    @cached_property
    def problems(self) -> dict[str, str]:
        """A blank box is asked for only once the customer wants the answer."""
        problems = self.checks.problems
        if self.wants_answer:
            return problems
        return {box: text for box, text in problems.items() if box == "paid" or self._typed(box)}

    @cached_property
    def focus(self) -> str:
        """The first box at fault, in the order of the page."""
        bills = (bill_box(row, part) for row in range(len(self._bills)) for part in BILL_PARTS)
        at_fault = (box for box in (*PLACE, *CONTRACT, *bills, "paid", "kwh") if box in self.problems)
        return next(at_fault, "") if self.answers.action != "live" else ""

    @property
    def carried(self) -> list[tuple[str, str]]:
        boxed = {*PLACE, *CONTRACT} - {"current_plan"} | (
            set() if self.answers.has_detailed_usage else {"kwh"}
        )
        pairs = ((name, value) for name, values in self.answers.values.lists() for value in values)
        return [(name, value) for name, value in pairs if value and name not in boxed]

    @cached_property
    def boxes(self) -> dict[str, Box]:
        area, this_month = self.form.area_found, month_of(self.today)
        areas = {slug: labels.name(each) for slug, each in self.catalogue.areas.items()}
        kinds = {kind: str(labels.CONTRACTS[kind]) for kind in (area.contracts if area else labels.CONTRACTS)}
        customers = {str(who): str(name) for who, name in labels.CUSTOMERS.items()}
        boxes = [
            self._list("area", _("Area"), {"": _("Choose")} | areas),
            self._list("contract", _("Contract type"), kinds if area else {"": _("Choose")} | kinds),
            self._box("size", _("Contract size"), _("30A, 10kVA…")),
            self._list("customer", _("Customer type"), customers),
            self._box("current_start", _("Supply began in"), _example(this_month - 28)),
            self._box("current_long_term", _("Month in which you added it"), _example(this_month - 12)),
            self._box("current_exit_fee", _("Its exit fee (yen)"), _("0 if there is none"), "numeric"),
            self._box("reading_day", _("Meter-reading day"), "15", "numeric"),
            self._box("kwh", _("Usual usage (kWh a month)"), _("e.g. 260"), "decimal"),
        ]
        return {box.id: box for box in boxes}

    @cached_property
    def bill_rows(self) -> list[list[Box]]:
        names = {"month": _("Bill month"), "kwh": _("Usage (kWh)"), "yen": _("Amount billed (yen)")}
        examples = {"month": label(month_of(self.today) - 1).replace("-", "/"), "kwh": "412", "yen": "14,830"}
        modes = {"month": "text", "kwh": "decimal", "yen": "numeric"}
        return [
            [
                self._box(
                    bill_box(row, part),
                    _("Bill %(number)d: %(part)s") % {"number": row + 1, "part": names[part]},
                    "" if row else _("e.g. %s") % examples[part],
                    modes[part],
                )
                for part in BILL_PARTS
            ]
            for row in range(len(self._bills))
        ]

    @property
    def rows_in_view(self) -> list[list[Box]]:
        """One more than is filled, so that there is always room."""
        return self.bill_rows[: max([ENOUGH_BILLS, *(row + 2 for row in self.answers.filled_rows)])]

    @property
    def folded_rows(self) -> list[list[Box]]:
        return self.bill_rows[len(self.rows_in_view) :]

    @property
    def is_undecided(self) -> bool:
        return not (self.answers.plan or self.answers.retailer or self.answers.is_unlisted)

    @property
    def plan_name(self) -> str:
        return plan_with_retailer(self.answers.plan) if self.answers.plan else ""

    @property
    def brand(self) -> str:
        """The name by which the customer found the retailer, which may be the only one that they know."""
        answers = self.answers
        retailer = answers.plan.retailer if answers.plan else answers.retailer
        return name_sought(answers.search, retailer) if retailer else ""

    @cached_property
    def found(self) -> list[finding.Found]:
        return (
            finding.search(self.answers.search, self.catalogue, self._premises) if self.answers.search else []
        )

    @property
    def retailers(self) -> list[Retailer]:
        return finding.retailers(self.catalogue, self._premises)

    @cached_property
    def retailer_plans(self) -> finding.RetailerPlans | None:
        retailer, query = self.answers.retailer, self.checks.place
        if not (retailer and query):
            return None
        since = None if "current_start" in self.checks.problems else self.form.cleaned_data["current_start"]
        return finding.plans_of(retailer, self.catalogue, self._premises, query, since)

    @cached_property
    def discount(self) -> Discount | None:
        """The latest version of the plan's optional discount."""
        versions = (
            (each for dated in self.answers.plan.discounts for each in dated.versions[::-1])
            if self.answers.plan
            else ()
        )
        return next((each for each in versions if each.optional and each.amount), None)

    @property
    def discount_gives(self) -> str:
        return labels.headed(self.discount.name, gives(self.discount)) if self.discount else ""

    @property
    def asks_for_fee(self) -> bool:
        plan = self.answers.plan
        if self.answers.text("current_exit_fee") or not plan:
            return bool(self.answers.text("current_exit_fee")) or not self.is_undecided
        rules = plan.cancellation_rules.versions
        return not rules or any(rule.fee is None for rule in rules)

    @property
    def asks_for_reading_day(self) -> bool:
        plan = self.answers.plan
        return "reading_day" in self.problems or bool(plan and notice_period(plan.retailer))

    @cached_property
    def card(self) -> LeavingCard | None:
        return LeavingCard(self.checks.leaving) if self.checks.leaving else None

    @property
    def card_needs(self) -> str:
        """What would bring the cost of leaving, or the rest of it."""
        if leaving := self.checks.leaving:
            is_unknown = leaving.clawbacks[leaving.first_possible] is None
            needs = self.checks.clawback_needs(leaving) if is_unknown else []
            return _("Enter %s to see the clawback in yen.") % listed(needs) if needs else ""
        if "current_start" in self.checks.problems and not self.answers.text("current_start"):
            return _("Enter the month in which supply began to see what leaving costs.")
        return ""

    @property
    def _premises(self) -> finding.Premises:
        area, kind = self.form.area_found, self.form.cleaned_data.get("contract")
        kind = kind or (area.contracts[0] if area else "")
        return finding.Premises(area.slug if area else "", kind, self.form.cleaned_data.get("customer", ""))

    @cached_property
    def _bills(self) -> list[TypedBill]:
        bills = self.answers.bills
        return bills + [TypedBill()] * (paid.MOST_BILLS - len(bills))

    @cached_property
    def _bill_texts(self) -> dict[str, str]:
        rows = enumerate(self._bills)
        return {bill_box(row, part): getattr(bill, part) for row, bill in rows for part in BILL_PARTS}

    def _typed(self, box: str) -> str:
        if box == "current_long_term":
            return self.answers.in_api_names().get(box, "")
        return self._bill_texts.get(box) or self.answers.text(box)

    def _box(self, box: str, title: str, placeholder: str = "", input_mode: str = "text") -> Box:
        name, value, has_focus = box, self._typed(box), box == self.focus
        if box == "current_long_term":
            name, value = "discount_month", self.answers.discount_month
            has_focus &= self.answers.discount == LATER
        elif box in self._bill_texts:
            name = box.rpartition("_")[0]
        return Box(box, name, title, value, self.problems.get(box, ""), has_focus, placeholder, input_mode)

    def _list(self, name: str, title: str, options: dict[str, str]) -> Box:
        value = str(self.form.cleaned_data.get(name) or "")
        return Box(name, name, title, value, self.problems.get(name, ""), name == self.focus, options=options)


def _example(month: Month) -> str:
    return _("e.g. %s") % label(month).replace("-", "/")
