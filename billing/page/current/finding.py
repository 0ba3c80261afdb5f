"""Who is the contract with? The search, and one retailer's plans for a customer who knows no more."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from billing.engine import Catalogue, Query
from billing.engine.catalogue import Plan, Retailer
from billing.engine.codes import Audience, ContractKind, Customer, Supply
from billing.engine.contract import Contract, contract_since
from billing.engine.costing import Costing
from billing.engine.months import Month
from billing.query.search import finds, matches
from billing.wording import telling_apart
from billing.wording.telling_apart import Fee

PLANS_IN_VIEW = 4


@dataclass(frozen=True)
class Premises:
    """Blank where the customer has not said."""

    area: str
    contract: str
    customer: str

    def is_unlikely(self, plan: Plan) -> bool:
        """Not barred: a shop's owner may have left the customer type as it stood."""
        return plan.audience == Audience.BUSINESS and self.customer == Customer.HOUSEHOLD

    def misfit(self, plan: Plan) -> str:
        if self.area and self.area not in plan.retailer.areas:
            return _("Another area")
        if not self.contract or plan.supply == Supply.BOTH:
            return ""
        is_power = self.contract == ContractKind.KW
        return "" if is_power == (plan.supply == Supply.POWER) else _("Another type of contract")


@dataclass(frozen=True)
class Choice:
    plan: Plan
    misfit: str = ""


@dataclass(frozen=True)
class Found:
    retailer: Retailer
    # The brand that was searched for, which is the name that the customer knows.
    brand: str
    choices: list[Choice]

    @property
    def in_view(self) -> list[Choice]:
        return self.choices[:PLANS_IN_VIEW]

    @property
    def folded(self) -> list[Choice]:
        return self.choices[PLANS_IN_VIEW:]


@dataclass(frozen=True)
class Alike:
    """Plans that read the same on a bill and cost the same to leave."""

    marks: tuple[str, ...]
    fee: Fee
    choices: list[Choice]


@dataclass(frozen=True)
class RetailerPlans:
    likely: list[Alike]
    # Plans for businesses, where the customer says that they are a household.
    unlikely: list[Alike]


def search(text: str, catalogue: Catalogue, premises: Premises) -> list[Found]:
    """Withdrawn plans too. What does not fit the customer's area or contract comes last."""
    by_retailer: dict[Retailer, list[Choice]] = {}
    for plan in sorted(catalogue.plans.values(), key=premises.is_unlikely):
        on_bills = {table.label for dated in plan.rates.values() for table in dated.versions}
        if any(finds(text, plan, label) for label in on_bills or {""}):
            by_retailer.setdefault(plan.retailer, []).append(Choice(plan, premises.misfit(plan)))
    found = [
        Found(retailer, _brand(text, retailer), sorted(choices, key=lambda choice: bool(choice.misfit)))
        for retailer, choices in by_retailer.items()
    ]
    return sorted(found, key=lambda each: bool(each.choices[0].misfit))


def _brand(text: str, retailer: Retailer) -> str:
    first_word = text.split()[0]
    named = [
        each for each in retailer.brands if matches(first_word, [each, retailer.brand_readings.get(each, "")])
    ]
    return named[0] if len(named) == 1 else ""


def retailers(catalogue: Catalogue, premises: Premises) -> list[Retailer]:
    return list(
        dict.fromkeys(plan.retailer for plan in catalogue.plans.values() if not premises.misfit(plan))
    )


def plans_of(
    retailer: Retailer, catalogue: Catalogue, premises: Premises, query: Query, since: Month | None
) -> RetailerPlans:
    plans = [
        plan for plan in catalogue.plans.values() if plan.retailer is retailer and not premises.misfit(plan)
    ]
    contracts = {plan: contract_since(plan, query, since or query.start - 1, None) for plan in plans}
    marks = {plan: telling_apart.marks_on_a_bill(plan, contracts[plan]) for plan in plans}
    shared = {mark for plan in plans for mark in marks[plan] if all(mark in each for each in marks.values())}
    groups: dict[tuple[object, ...], Alike] = {}
    listed = RetailerPlans([], [])
    for plan in plans:
        own = tuple(mark for mark in marks[plan] if mark not in shared)
        fee = _fee(plan, contracts[plan], catalogue, query, since)
        is_unlikely = premises.is_unlikely(plan)
        if (key := (own, fee, is_unlikely)) not in groups:
            groups[key] = Alike(own, fee, [])
            (listed.unlikely if is_unlikely else listed.likely).append(groups[key])
        groups[key].choices.append(Choice(plan))
    return listed if listed.likely else RetailerPlans(listed.unlikely, [])


def _fee(plan: Plan, contract: Contract, catalogue: Catalogue, query: Query, since: Month | None) -> Fee:
    """A clawback waits until the plan is known."""
    leaving = (
        Costing(catalogue, replace(query, current_plan=plan.slug, current_start=since)).leaving
        if since
        else None
    )
    if leaving is None or not contract.cancellation_fee:
        return telling_apart.usual_fee(contract)
    fees_alone = replace(leaving, clawbacks=[0] * len(leaving.clawbacks))
    return telling_apart.fee_now(fees_alone)
