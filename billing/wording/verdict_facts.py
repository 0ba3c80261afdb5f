"""The short facts beside a verdict: a bad year, the fees, and whether there is a cap."""

from django.utils.translation import gettext as _

from billing.engine import Comparison, Cost
from billing.engine.codes import PriceMoves
from billing.engine.risk import price_moves
from billing.wording import labels, totals
from billing.wording.facts.prices import MOVES


def _worst(comparison: Comparison) -> tuple[str, int]:
    savings = comparison.verdict.savings
    slug = min(savings, key=savings.__getitem__)
    return labels.name(comparison.stay.catalogue.scenarios[slug]), savings[slug]


def reversal(comparison: Comparison) -> str:
    scenario, saving = _worst(comparison)
    if saving >= 0:
        return ""
    message = _("But under “%(scenario)s” it would cost %(loss)s more.")
    return message % {"scenario": scenario, "loss": totals.gap(comparison, saving)}


def bad_year(comparison: Comparison, expected: str) -> str:
    verdict, (scenario, saving) = comparison.verdict, _worst(comparison)
    low, high = totals.gap(comparison, saving), totals.gap(comparison, verdict.saving_high or 0)
    if comparison.estimate:
        # How the customer's own prices would move in another year is not known.
        message = _("Depending on market and fuel prices, the saving may fall to %s.")
        return "" if low in (high, expected) else message % low
    if len(verdict.savings) < len(comparison.stay.catalogue.scenarios):
        return ""
    if low == high:
        return _("The saving is the same in each of our price scenarios.")
    if low == expected:
        return _("It saves no less in our other price scenarios.")
    return _("Even at worst (%(scenario)s) it saves %(saving)s.") % {"scenario": scenario, "saving": low}


def fees(cost: Cost) -> str:
    most = max(cost.contract.cancellation_fee or 0, *filter(None, cost.exit_costs), 0)
    figures = {"upfront": labels.yen(cost.upfront), "exit": labels.yen(most)}
    if cost.upfront and most:
        return _("The new plan costs %(upfront)s to join, and up to %(exit)s to leave.") % figures
    if cost.upfront:
        return _("The new plan costs %(upfront)s to join, and nothing to leave.") % figures
    return (
        _("Leaving the new plan later costs up to %(exit)s.") % figures
        if most
        else _("The new plan costs nothing to join or to leave.")
    )


def new_cap(comparison: Comparison, cost: Cost) -> str:
    """Says whose, since the customer's own contract may stand just above."""
    match price_moves(comparison.stay, cost):
        case PriceMoves.MARKET:
            return _("The new plan follows the wholesale market price, with no cap.")
        case PriceMoves.FUEL:
            return _("The new plan's fuel adjustment has no cap.")
        case PriceMoves.CAPPED:
            return _("The new plan's fuel adjustment has a cap.")
        case PriceMoves.FIXED:
            return _("The new plan follows neither the market price nor fuel prices.")
    return ""


def cap(comparison: Comparison, cost: Cost) -> str:
    moves = price_moves(comparison.stay, cost)
    return "" if moves == PriceMoves.UNKNOWN else str(MOVES[moves])
