"""One plan as it is put to one customer: the facts that the script, the key terms and the snapshot share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from django.utils import translation
from django.utils.translation import gettext as _

from billing.desk.models import Operator, Role
from billing.engine import Comparison, Cost, PlanResult, Query
from billing.engine.catalogue import RateTable, Retailer
from billing.engine.codes import IN_DOUBT, Payment, PriceMoves
from billing.engine.contract import Contract
from billing.engine.risk import Outlook, PriceRisk, price_moves
from billing.wording import clauses, labels, notices
from billing.wording.clauses import Told
from billing.wording.facts import Terms
from plans.formatting import listed
from plans.models import TOPIC_NAMES
from plans.parsing import search_key


@dataclass(frozen=True, eq=False)
class Offer:
    outlook: Outlook
    result: PlanResult
    brand: str
    operator: Operator
    staff_name: str

    @property
    def comparison(self) -> Comparison:
        return self.outlook.comparison

    @property
    def query(self) -> Query:
        return self.comparison.query

    @property
    def cost(self) -> Cost:
        return self.result.cost

    @property
    def contract(self) -> Contract:
        return self.cost.contract

    @property
    def retailer(self) -> Retailer:
        return self.result.plan.retailer

    @property
    def name(self) -> str:
        plan = labels.plan_title(self.result)
        return plan if plan.startswith(self.brand) else f"{self.brand} {plan}"

    @property
    def is_sold(self) -> bool:
        return self.retailer.sold_by_operator

    @cached_property
    def through_agent(self) -> bool:
        """A retailer that runs the site is still an agent for the other retailers' plans that it sells."""
        if not self.is_sold:
            return False
        company, plans = search_key(self.operator.name), self.comparison.stay.catalogue.plans.values()
        own = {each for each in {plan.retailer for plan in plans} if search_key(each.short_name) in company}
        return self.operator.role == Role.AGENT or (bool(own) and self.retailer not in own)

    @property
    def is_regulated(self) -> bool:
        return self.result.plan is self.comparison.stay.catalogue.regulated_plan(self.query.area)

    @cached_property
    def terms(self) -> Terms:
        return Terms.for_customer(self.outlook, self.result)

    @cached_property
    def clauses(self) -> list[Told]:
        """In Japanese, like the call."""
        with translation.override("ja"):
            return clauses.told(self.terms)

    @property
    def saving(self) -> int | None:
        return self.result.saving if self.result.rank else None

    @property
    def dated_notices(self) -> list[str]:
        """Stale data and a past start. The answer's other notices rest on paid bills, which are personal."""
        codes = {notices.Code.STALE_JEPX, notices.Code.STALE_FUEL_PRICES, notices.Code.PAST_START}
        return notices.messages(notices.answer_notices(self.comparison), codes)

    def doubts(self, line: str) -> bool:
        """Whether a figure behind this line of the bill is outdated or doubtful."""
        return any(each.figure.startswith(line) and each.status in IN_DOUBT for each in self.cost.sources)

    @cached_property
    def risk(self) -> PriceRisk | None:
        return self.outlook.price_risk(self.result.plan.slug)

    @cached_property
    def moves(self) -> PriceMoves:
        return price_moves(self.comparison.stay, self.cost)

    @cached_property
    def table(self) -> RateTable | None:
        """The plan's own unit prices on the first bill: never a stand-in's."""
        return self.cost.table if self.cost.has_own_prices else None

    @property
    def capacity_fee(self) -> Decimal | None:
        """On the first bill; None where it is unknown."""
        fee = self.cost.ledger.charges.get("capacity") if self.cost.ledger else None
        return fee.amounts[0] if fee and not fee.unknown else None

    def first_bill(self, parameter: str) -> int | None:
        figure = self.comparison.stay.parameter(self.retailer, parameter)[0]
        return int(figure.value) if figure else None

    @property
    def chosen_fees(self) -> list[tuple[str, int | None]]:
        """Named in Japanese. None is unknown."""
        fees = (
            (self.query.payment == Payment.KONBINI, "コンビニ払いの手数料", "konbini_fee"),
            (self.query.paper, "紙の請求書の手数料", "paper_fee"),
        )
        return [(name, self.first_bill(parameter)) for chosen, name, parameter in fees if chosen]


class Combined(NamedTuple):
    """Of all a call's contracts. Each is None where any contract's is unknown."""

    average_bill: int | None
    upfront: int | None
    total: int | None
    saving: int | None


def combined(offers: Sequence[Offer]) -> Combined:
    return Combined(
        _sum(offer.cost.average_bill for offer in offers),
        _sum(offer.cost.upfront for offer in offers),
        _sum(offer.cost.total for offer in offers),
        _sum(offer.saving for offer in offers),
    )


def _sum(amounts: Iterable[int | None]) -> int | None:
    parts = list(amounts)
    return None if None in parts else sum(filter(None, parts))


def missing_clauses(offers: Sequence[Offer]) -> list[str]:
    """Warnings for staff, in the active language, about the plans that the operator sells."""
    message = _(
        "%(plan)s: we hold no clause on %(topics)s. "
        "The law requires them to be explained: check the retailer's terms, and tell an admin."
    )
    lacking = {offer.name: clauses.missing(offer.terms) for offer in offers if offer.is_sold}
    return [
        message % {"plan": name, "topics": listed(TOPIC_NAMES[topic] for topic in topics)}
        for name, topics in lacking.items()
        if topics
    ]
