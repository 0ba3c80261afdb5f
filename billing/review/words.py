"""A review's short names for customers, plans and verdicts."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from billing.engine import Cost
from billing.engine.catalogue import Plan
from billing.engine.codes import Basis, Customer, VerdictKind
from billing.engine.verdict import Verdict
from billing.review.visits import Visit
from billing.wording import labels
from plans.formatting import in_language, listed, months

_NAMED = 3


def some(names: Iterable[str], named: int = _NAMED) -> str:
    distinct = list(dict.fromkeys(names))
    if len(distinct) <= named:
        return listed(distinct)
    return _("%(some)s and %(count)s more") % {
        "some": listed(distinct[:named]),
        "count": len(distinct) - named,
    }


def plan(named: Plan) -> str:
    """Retailers name their plans alike."""
    retailer = named.retailer.short_name
    return named.name if retailer in named.name else f"{retailer} {named.name}"


def customer(visit: Visit) -> str:
    query = visit.query
    return f"{labels.name(visit.area)} {labels.contract(query)} {query.kwh[0]:,}kWh"


def stay(visit: Visit) -> str:
    query = visit.query
    parts = [
        _("%(stay)s from %(start)s") % {"stay": months(query.months), "start": labels.month(query.start)}
    ]
    parts += [str(labels.CUSTOMERS[query.customer])] * (query.customer != Customer.HOUSEHOLD)
    parts += [_("convenience store, paper bill")] * query.paper
    parts += [_("long-term discount")] * query.long_term
    return " / ".join(parts)


def starts(visits: Iterable[Visit]) -> str:
    names = [labels.month(start) for start in sorted({visit.query.start for visit in visits})]
    span = listed(names) if len(names) <= _NAMED else in_language("〜", " to ").join([names[0], names[-1]])
    return _("supply from %(months)s") % {"months": span}


def places(visits: list[Visit]) -> str:
    areas = {visit.query.area for visit in visits}
    if len(areas) > 1 and areas >= visits[0].before.catalogue.areas.keys():
        return _("All areas")
    if len(areas) > 1:
        return some(labels.name(visit.area) for visit in visits)
    queries = sorted((visit.query for visit in visits), key=lambda query: (query.contract, query.size or 0))
    return f"{labels.name(visits[0].area)} {some(map(labels.contract, queries), 5)}"


def verdict(given: Verdict) -> str:
    if given.move:
        return _("switch to %(plan)s") % {"plan": plan(given.move.plan)}
    return _("stay with the regulated plan") if given.kind == VerdictKind.STAY else _("no verdict")


def total(cost: Cost | None) -> tuple[str, str]:
    """The amount, and what qualifies it."""
    if cost is None:
        return "-", _("not offered")
    if cost.total is None:
        return _("Total unknown"), _("no prices")
    if cost.basis == Basis.REFERENCE:
        return labels.yen(cost.total), _("at the regulated plan's prices")
    return labels.yen(cost.total), "" if cost.is_rankable else _("leaves out unknown charges")
