"""What a customer must be told beside a plan's figures."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.engine import Comparison, Cost, Query
from billing.engine.catalogue import Plan
from billing.engine.codes import Basis, PriceMoves, Reason, Status, Supply
from billing.engine.comparison import Unavailable
from billing.engine.query import CURRENT
from billing.engine.risk import price_moves
from billing.engine.terms import AddOn
from billing.wording import labels


class Notice(NamedTuple):
    code: str
    message: str


def cost_notices(comparison: Comparison, cost: Cost) -> list[Notice]:
    return [*_about_prices(comparison, cost), *_about_data(cost), *_about_terms(comparison, cost)]


def plan_notices(plan: Plan) -> list[Notice]:
    return [Notice("plan_note", labels.note(plan.note))] if plan.note.ja else []


def _about_prices(comparison: Comparison, cost: Cost) -> Iterator[Notice]:
    baseline = comparison.baseline
    if cost.basis == Basis.REFERENCE and baseline:
        message = _("We do not have its unit prices. The bills show what it would cost at those of %s.")
        yield Notice("reference_prices", message % labels.baseline_name(baseline.plan))
    elif cost.basis == Basis.NONE:
        yield Notice("no_prices", _("We have no unit prices for this contract, so its bills are unknown."))
    elif cost.basis == Basis.ENTERED:
        yield Notice("typed_prices", _("Worked out from the unit prices that you typed."))
    if cost.is_rankable and not (baseline and baseline.cost.is_rankable):
        yield Notice("no_baseline", _("The baseline's prices are unknown, so no saving can be given."))
    moves = price_moves(comparison.stay, cost)
    if moves in (PriceMoves.MARKET, PriceMoves.FUEL):
        yield Notice("no_cap", str(labels.PRICE_MOVES[moves]))
    if cost.not_included:
        yield Notice("not_included", _("Not in the total: %s") % labels.omissions(cost.not_included))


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
            yield Notice(status, message % labels.listing(list(map(str, names))))


def _about_terms(comparison: Comparison, cost: Cost) -> Iterator[Notice]:
    query, contract = comparison.query, cost.contract
    if contract.discount:
        message = _("Leave before %s months and the whole discount is paid back, even in a renewal window.")
        yield Notice("clawback", message % contract.discount.stay_months)
    elif query.long_term and cost.retailer.slug != CURRENT:
        yield Notice("no_long_term", _("The long-term discount is not offered on this contract."))
    for add_on in contract.add_ons:
        if add_on.monthly_fee:
            yield Notice("add_on", add_on_message(query, add_on, add_on.name))
    if contract.deferral:
        message = _("When the market is high, part of a bill comes back %s bills later, with a fee.")
        yield Notice("deferral", message % contract.deferral.delay_bills)
    notes = [labels.note(term.note) for term in contract.terms]
    yield from (Notice("term_note", note) for note in dict.fromkeys(notes) if note)


def add_on_message(query: Query, add_on: AddOn, name: str) -> str:
    figures = {
        "name": name,
        "fee": labels.yen(add_on.monthly_fee),
        "month": labels.month(query.start + add_on.free_bills + 1),
    }
    return _("%(name)s costs %(fee)s a month from the bill of %(month)s.") % figures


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
