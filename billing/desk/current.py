"""The contract that a caller is in: finding its plan, and what leaving it costs."""

from dataclasses import replace
from datetime import date

from django.http import QueryDict
from django.utils.translation import gettext as _

from billing.desk import dates
from billing.desk.conditions import without_offer
from billing.desk.leaving import BadMonth, unreadable_month
from billing.engine import Query, basis
from billing.engine.catalogue import Plan
from billing.engine.costing import Costing
from billing.engine.leaving import Leaving
from billing.engine.months import month_of
from billing.engine.query import LONGEST_STAY
from billing.query.page_form import USAGE_NAMES, PageForm, page_form
from billing.query.search import finds
from billing.wording import labels
from plans.parsing import search_key

_FAR_APART_KWH = ("100", "1000")


def candidates(form: PageForm, search: str) -> list[Plan]:
    """Withdrawn plans too, but none that this contract could not be on."""
    plans = [plan for plan in form.catalogue.plans.values() if search.strip() and finds(search, plan)]
    if not form.area_found:
        return plans
    contract = Query(form.area_found.slug, form.contract_kind, None, (), form.default_start)
    return [plan for plan in plans if not basis.mismatch(plan, contract)]


def chosen(boxes: QueryDict, found: list[Plan]) -> str:
    """Staff choose among several, unless the search ends in one plan's whole name."""
    slug, search = boxes.get("current_plan", ""), boxes.get("current_q", "")
    if search == boxes.get("last_current_q", ""):
        if slug:
            return slug
    elif not search.strip():
        return ""
    named = [plan for plan in found if search_key(search).endswith(search_key(plan.name))]
    return next((plans[0].slug for plans in (found, named) if len(plans) == 1), "")


def leaving_without_usage(query: QueryDict) -> tuple[PageForm, Leaving] | None:
    """The cost of leaving can be told before the usage is known, where it is the same for any usage."""
    query = without_offer(query)
    for name in (*USAGE_NAMES, "paid"):
        query.pop(name, None)
    answers = []
    for kwh in _FAR_APART_KWH:
        query["kwh"] = kwh
        form = page_form(query)
        if not (form.is_valid() and (leaving := Costing(form.catalogue, form.query).leaving)):
            return None
        answers.append(leaving)
    return (form, answers[1]) if answers[0].costs == answers[1].costs else None


def leaving_in(form: PageForm, text: str, today: date) -> Leaving | None:
    """As if the month that was typed were the query's start."""
    if (month := dates.month_ahead(text, today)) is None:
        raise unreadable_month()
    first = max(month_of(today), (form.query.current_long_term or form.query.current_start or 0) + 1)
    if not first <= month <= first + LONGEST_STAY:
        limits = {"first": labels.month(first), "last": labels.month(first + LONGEST_STAY)}
        raise BadMonth(_("Enter a month from %(first)s to %(last)s.") % limits)
    return Costing(form.catalogue, replace(form.query, start=month)).leaving
