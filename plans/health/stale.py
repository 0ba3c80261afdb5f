"""Rows in use that are marked outdated or doubtful, or that nobody has confirmed for a year."""

from collections.abc import Iterator
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from billing.engine.codes import Status
from plans.changes.recording import catalogue_models
from plans.health.finding import Finding, Link, OnSale, change_url, list_url
from plans.models import FuelFormula, FuelPrice, JepxPrice, Levy, Plan, Sourced, Subsidy
from plans.models.versions import in_force_or_coming, this_month

UNCONFIRMED, UNDATED = "unconfirmed", "undated"
CONCERNS = (Status.OUTDATED.value, Status.DOUBTFUL.value, UNCONFIRMED, UNDATED)
# Each row is a fact about its own month or year, which age does not change.
_RECORDS = (JepxPrice, FuelPrice, Subsidy, Levy)


def concerns(model: type[Sourced]) -> dict[str, list[Sourced]]:
    rows = list(model._default_manager.order_by("pk"))
    year_ago = timezone.localdate() - timedelta(days=365)
    found: dict[str, list[Sourced]] = {concern: [] for concern in CONCERNS}
    for row in rows if model in _RECORDS else in_force_or_coming(rows, this_month()):
        if row.status in found:
            found[row.status].append(row)
        elif model not in _RECORDS and (row.as_of is None or row.as_of <= year_ago):
            found[UNCONFIRMED if row.as_of else UNDATED].append(row)
    return found


def _plans_resting_on(rows: list[Sourced], on_sale: OnSale) -> set[Plan]:
    first = rows[0]
    if hasattr(first, "plan_id"):
        pks = {getattr(row, "plan_id") for row in rows}  # noqa: B009
        return {plan for plan in on_sale.plans if plan.pk in pks}
    areas = {area.pk: area for area in on_sale.areas}
    plans: set[Plan] = set()
    scopes = {
        tuple(getattr(row, name, None) for name in ("area_id", "retailer_id", "scheme")) for row in rows
    }
    for area, retailer, scheme in scopes:
        sold = on_sale.in_area(areas[area]) if area else on_sale.plans
        if area and isinstance(first, JepxPrice):
            sold = on_sale.market_linked(areas[area])
        elif isinstance(first, FuelPrice | FuelFormula):
            sold = [p for p in sold if p.formula_scheme and scheme in (None, p.formula_scheme)]
        plans |= {plan for plan in sold if retailer in (None, plan.retailer_id)}
    return plans


def findings(on_sale: OnSale) -> Iterator[Finding]:
    by_model = {model: concerns(model) for model in catalogue_models() if issubclass(model, Sourced)}
    warned = _("Customers see a warning beside each figure that rests on them.")
    check = _("Check them against the source, and mark them as confirmed today.")
    for concern, title, consequence in (
        (Status.OUTDATED.value, _("Figures that may be outdated"), warned),
        (Status.DOUBTFUL.value, _("Doubtful figures"), warned),
        (UNCONFIRMED, _("Figures unconfirmed for a year"), check),
        (UNDATED, _("Figures with no date of confirmation"), check),
    ):
        links, plans = [], set()
        for model, found in by_model.items():
            if rows := found[concern]:
                plans |= _plans_resting_on(rows, on_sale)
                if len(rows) == 1:
                    links.append(Link(str(rows[0]), change_url(rows[0])))
                else:
                    label = f"{model._meta.verbose_name_plural} ({len(rows)})"
                    links.append(Link(label, list_url(model, concern=concern)))
        if plans:
            yield Finding(title, consequence, len(plans), links)
