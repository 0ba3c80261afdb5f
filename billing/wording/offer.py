"""What came of the prices that a customer was quoted."""

from django.utils.translation import gettext as _

from billing.engine import Comparison, PlanResult
from billing.engine.codes import Omission
from billing.engine.cost import MINOR_OMISSIONS
from billing.wording import labels
from plans import formatting

_SETTLED_BY_ADJUSTMENT = {Omission.FUEL_ADJUSTMENT, Omission.CAPACITY_FEE}


def offer_line(comparison: Comparison, offer: PlanResult) -> str:
    """Their rank, or why they got none."""
    figures = {
        "plan": labels.plan_title(offer),
        "stay": labels.duration(comparison.query.months),
        "total": labels.yen(offer.cost.total),
        "rank": offer.rank,
        "omissions": labels.omissions(offer.cost.not_included),
    }
    if offer.rank:
        return _("At the prices you typed, %(plan)s is No. %(rank)s, at %(total)s over %(stay)s.") % figures
    line = _("At the prices you typed, %(plan)s has no rank, as we do not know: %(omissions)s.") % figures
    if set(offer.cost.not_included) - MINOR_OMISSIONS <= _SETTLED_BY_ADJUSTMENT:
        return formatting.sentences(line, _("Enter the adjustment (0 if there is none) to rank it."))
    return line
