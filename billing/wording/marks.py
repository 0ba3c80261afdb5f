"""A warning in a word or two, to stand beside a plan's figures. Its sentence is among the notices."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine import Comparison, Cost, PlanResult
from billing.engine.codes import Basis, Omission, PriceMoves, Status
from billing.engine.risk import price_moves
from billing.wording import clauses, labels

# These read “unknown” in a column of their own.
_WITH_A_COLUMN = {Omission.UPFRONT_FEE, Omission.CANCELLATION_FEE, Omission.SWITCHING}


def warnings(comparison: Comparison, result: PlanResult) -> list[str]:
    cost, marks = result.cost, []
    if result.plan.has_condition:
        marks.append(pgettext("mark", "has a condition"))
    # Of plans without prices, their group says once what the market adds.
    if cost.has_own_prices:
        marks += _about_prices(comparison, cost)
    marks += _about_data(cost)
    if any(add_on.monthly_fee for add_on in cost.contract.add_ons):
        marks.append(pgettext("mark", "paid add-on"))
    # The first word of a name is its brand, and its sentence has the rest.
    closed = (name.partition(" ")[0] for name in clauses.closed_to(result.plan, comparison.query))
    return marks + [pgettext("mark", "%s: households only") % brand for brand in closed]


def basis(cost: Cost) -> str:
    """Where the prices are the customer's own."""
    if cost.basis == Basis.ENTERED:
        return _("typed prices")
    return pgettext("mark", "estimated from bills") if cost.basis == Basis.ESTIMATED else ""


def _about_prices(comparison: Comparison, cost: Cost) -> Iterator[str]:
    moves = price_moves(comparison.stay, cost)
    if moves == PriceMoves.MARKET:
        yield pgettext("mark", "market-linked")
    elif moves == PriceMoves.FUEL:
        yield pgettext("mark", "no cap")
    if unknown := tuple(code for code in cost.not_included if code not in _WITH_A_COLUMN):
        yield pgettext("mark", "unknown: %s") % labels.omissions(unknown)


def _about_data(cost: Cost) -> Iterator[str]:
    outdated = {source.figure for source in cost.sources if source.status == Status.OUTDATED}
    if "rates" in outdated and cost.has_own_prices:
        yield pgettext("mark", "old prices")
    elif outdated:
        yield pgettext("mark", "old figures")
    if any(source.status == Status.DOUBTFUL for source in cost.sources):
        yield pgettext("mark", "in doubt")
