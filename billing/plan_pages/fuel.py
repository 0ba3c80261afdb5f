"""A plan's fuel adjustment in one area, with where its formula comes from."""

from django.utils.translation import gettext as _

from billing.engine.catalogue import Catalogue, FuelFormula, Plan
from billing.engine.codes import NO_FUEL_ADJUSTMENT
from billing.engine.fuel import formula_parts
from billing.engine.months import Month
from billing.wording import labels
from billing.wording.facts import Fact


def fuel_facts(catalogue: Catalogue, plan: Plan, area: str, bill: Month) -> list[Fact]:
    label = str(labels.LINES["fuel"])
    if plan.scheme == NO_FUEL_ADJUSTMENT:
        return []
    parts = formula_parts(catalogue, plan.scheme, area, range(bill, bill + 1))[0]
    if not parts:
        return [Fact(label, _("Unknown, so bills at these prices leave it out and the plan has no rank."))]
    return [
        Fact(label if part.is_main else _("Remote islands adjustment"), _formula(part), source=part.source)
        for part in sorted(parts, key=lambda part: not part.is_main)
    ]


def _formula(part: FuelFormula) -> str:
    figures = {
        "base": labels.yen(part.base_price),
        "unit": labels.yen(part.base_unit),
        "cap": labels.yen(part.cap_price),
    }
    if part.cap_price is None:
        return _("Base fuel price %(base)s, base unit %(unit)s a kWh, no cap.") % figures
    return _("Base fuel price %(base)s, base unit %(unit)s a kWh, capped at %(cap)s.") % figures
