"""What a customer must be told beside a plan's figures."""

from collections.abc import Container, Iterable, Iterator
from enum import StrEnum, auto
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.engine import Comparison, Cost, Query, freshness
from billing.engine.catalogue import Plan
from billing.engine.codes import Basis, PriceMoves, Reason, Status, Supply
from billing.engine.comparison import Unavailable
from billing.engine.risk import price_moves
from billing.wording import clauses, current_contract, labels, totals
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
    CONDITION = auto()
    ESTIMATED = auto()
    STALE_JEPX = auto()
    STALE_FUEL_PRICES = auto()
    PAST_START = auto()
    BILL_CHECK = auto()
    BILLS_UNUSED = auto()
    HOUSEHOLDS_ONLY = auto()


# What casts doubt on a total.
WARNINGS = frozenset({Code.NO_CAP, Code.NOT_INCLUDED, Code.OUTDATED, Code.DOUBTFUL})


class Notice(NamedTuple):
    code: Code
    message: str


def cost_notices(comparison: Comparison, cost: Cost) -> list[Notice]:
    return [*_about_prices(comparison, cost), *_about_data(cost), *_about_terms(comparison, cost)]


def plan_notices(plan: Plan) -> list[Notice]:
    condition = _("Condition: %s") % labels.note(plan.condition) if plan.has_condition else ""
    told = {Code.CONDITION: condition, Code.PLAN_NOTE: labels.note(plan.note)}
    return [Notice(code, message) for code, message in told.items() if message]


def add_on_notices(plan: Plan, query: Query) -> list[Notice]:
    """What this customer cannot use, and what the retailer states about the plan's add-ons."""
    message = _("A business cannot use %s: it is for households only.")
    closed = [Notice(Code.HOUSEHOLDS_ONLY, message % name) for name in clauses.closed_to(plan, query)]
    return closed + [Notice(Code.TERM_NOTE, text) for text in clauses.beside_plan(plan, query)]


def answer_notices(comparison: Comparison) -> list[Notice]:
    """What concerns the whole answer."""
    query, stale, told = comparison.query, freshness.stale(comparison.stay), {}
    if stale.jepx:
        message = _("Our market prices (JEPX) end in %s. Real bills since then may be quite different.")
        told[Code.STALE_JEPX] = message % labels.month(stale.jepx)
    if stale.fuel_prices:
        message = _("Our fuel prices end with the bill of %s. Real bills since then may be quite different.")
        told[Code.STALE_FUEL_PRICES] = message % labels.month(stale.fuel_prices)
    if freshness.starts_in_the_past(comparison.stay):
        message = _("The start, %s, is in the past: this shows what would have happened.")
        told[Code.PAST_START] = message % labels.month(query.start)
    if comparison.estimate and comparison.estimate.is_own:
        told[Code.BILL_CHECK] = current_contract.bill_check(comparison.estimate)
    if query.paid and query.current:
        told[Code.BILLS_UNUSED] = _(
            "The unit prices that you typed come first, so your bills' amounts are not used."
        )
    return [Notice(code, message) for code, message in told.items()]


def _about_prices(comparison: Comparison, cost: Cost) -> Iterator[Notice]:
    baseline = comparison.baseline
    if cost.basis == Basis.REFERENCE:
        message = _("We do not have its unit prices. The bills show what it would cost at those of %s.")
        yield Notice(Code.REFERENCE_PRICES, message % totals.stand_in_name(comparison))
    elif cost.basis == Basis.NONE:
        yield Notice(Code.NO_PRICES, _("We have no unit prices for this contract, so its bills are unknown."))
    elif cost.basis == Basis.ENTERED:
        yield Notice(Code.TYPED_PRICES, _("Worked out from the unit prices that you typed."))
    elif cost.basis == Basis.ESTIMATED and comparison.estimate:
        yield Notice(Code.ESTIMATED, current_contract.assumption(comparison.estimate))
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
    terms = Terms.without_amounts(comparison.query, cost)
    # What leaving the current contract pays back is told with the cost of leaving.
    is_new = cost.contract.start == terms.query.start
    if is_new and cost.contract.repayable:
        yield Notice(Code.CLAWBACK, discount.clawback(terms))
    if is_new and terms.query.long_term and not cost.long_term:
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
        case Reason.CURRENT:
            return _("This is your current plan.")
        case Reason.NO_PRICES:
            return _("We have no prices for this area and contract type.")
        case _:
            return _("We have no price for %s, though the retailer may sell it.") % labels.contract(
                comparison.query
            )
