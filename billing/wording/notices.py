"""What a customer must be told beside a plan's figures."""

from collections.abc import Container, Iterable, Iterator
from enum import StrEnum, auto
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.engine import Comparison, Cost
from billing.engine.catalogue import Plan
from billing.engine.codes import Basis, PriceMoves, Reason, Status, Supply
from billing.engine.comparison import Unavailable
from billing.engine.query import CURRENT
from billing.engine.risk import price_moves
from billing.wording import labels
from billing.wording.facts import Terms, discount, fees, prices


class Code(StrEnum):
    """As the API and saved quotes spell them."""

    REFERENCE_PRICES = auto()
    NO_PRICES = auto()
    TYPED_PRICES = auto()
    NO_BASELINE = auto()
    NO_CAP = auto()
    NOT_INCLUDED = auto()
    OUTDATED = auto()
    DOUBTFUL = auto()
    CLAWBACK = auto()
    NO_LONG_TERM = auto()
    ADD_ON = auto()
    DEFERRAL = auto()
    TERM_NOTE = auto()
    PLAN_NOTE = auto()


# What casts doubt on a total.
WARNINGS = frozenset({Code.NO_CAP, Code.NOT_INCLUDED, Code.OUTDATED, Code.DOUBTFUL})


class Notice(NamedTuple):
    code: Code
    message: str


def cost_notices(comparison: Comparison, cost: Cost) -> list[Notice]:
    return [*_about_prices(comparison, cost), *_about_data(cost), *_about_terms(comparison, cost)]


def plan_notices(plan: Plan) -> list[Notice]:
    return [Notice(Code.PLAN_NOTE, labels.note(plan.note))] if plan.note.ja else []


def _about_prices(comparison: Comparison, cost: Cost) -> Iterator[Notice]:
    baseline = comparison.baseline
    if cost.basis == Basis.REFERENCE and baseline:
        message = _("We do not have its unit prices. The bills show what it would cost at those of %s.")
        yield Notice(Code.REFERENCE_PRICES, message % labels.baseline_name(baseline.plan))
    elif cost.basis == Basis.NONE:
        yield Notice(Code.NO_PRICES, _("We have no unit prices for this contract, so its bills are unknown."))
    elif cost.basis == Basis.ENTERED:
        yield Notice(Code.TYPED_PRICES, _("Worked out from the unit prices that you typed."))
    if cost.is_rankable and not (baseline and baseline.cost.is_rankable):
        yield Notice(Code.NO_BASELINE, _("The baseline's prices are unknown, so no saving can be given."))
    moves = price_moves(comparison.stay, cost)
    if moves in (PriceMoves.MARKET, PriceMoves.FUEL):
        yield Notice(Code.NO_CAP, str(labels.PRICE_MOVES[moves]))
    if cost.not_included:
        yield Notice(Code.NOT_INCLUDED, _("Not in the total: %s") % labels.omissions(cost.not_included))


def _about_data(cost: Cost) -> Iterator[Notice]:
    for status, message in (
        (Status.OUTDATED, _("May be out of date: %s")),
        (Status.DOUBTFUL, _("May be wrong: %s")),
    ):
        figures = [source.figure for source in cost.sources if source.status == status]
        # A market formula's three figures are one thing to a customer.
        names = [
            labels.LINES[line]
            if (line := figure.split("_")[0]) in ("market", "capacity")
            else labels.FIGURES[figure]
            for figure in figures
        ]
        if names:
            yield Notice(Code(status), message % labels.listing(list(map(str, names))))


def _about_terms(comparison: Comparison, cost: Cost) -> Iterator[Notice]:
    terms = Terms(cost.retailer, comparison.query, cost.contract)
    if cost.contract.discount:
        yield Notice(Code.CLAWBACK, discount.clawback(terms))
    elif terms.query.long_term and cost.retailer.slug != CURRENT:
        yield Notice(Code.NO_LONG_TERM, discount.not_offered())
    for add_on in cost.contract.add_ons:
        if add_on.monthly_fee:
            yield Notice(Code.ADD_ON, fees.add_on_cost(terms, add_on, add_on.name))
    if deferral := prices.deferral(terms):
        yield Notice(Code.DEFERRAL, deferral.lead)
    notes = [labels.note(term.note) for term in cost.contract.terms]
    yield from (Notice(Code.TERM_NOTE, note) for note in dict.fromkeys(notes) if note)


def messages(notices: Iterable[Notice], codes: Container[Code]) -> list[str]:
    return [notice.message for notice in notices if notice.code in codes]


def refusals(comparison: Comparison, slugs: Container[str | None]) -> Iterator[str]:
    """Each of these plans that cannot be taken, by name and with the reason."""
    for each in comparison.unavailable:
        if each.plan.slug in slugs:
            yield f"{each.plan.name}: {reason_message(comparison, each)}"


def reason_message(comparison: Comparison, unavailable: Unavailable) -> str:
    match unavailable.reason:
        case Reason.WITHDRAWN:
            return _("No longer on sale.")
        case Reason.AREA:
            return _("Not sold in this area.")
        case Reason.AUDIENCE:
            return _("For businesses only.")
        case Reason.SUPPLY if unavailable.plan.supply == Supply.POWER:
            return _("For power supply (kW) contracts only.")
        case Reason.SUPPLY:
            return _("For lighting contracts only.")
        case _:
            return _("Not sold at %s.") % labels.contract(comparison.query)
