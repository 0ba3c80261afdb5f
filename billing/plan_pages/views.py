"""The plan list, a plan's own page, and the page that explains the method."""

from collections.abc import Iterable
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from billing.catalogue import current_catalogue
from billing.engine.clauses import Topic
from billing.engine.codes import ContractKind, Customer
from billing.engine.figures import Source
from billing.engine.months import from_label, month_of
from billing.plan_pages.fuel import fuel_facts
from billing.plan_pages.listing import groups
from billing.plan_pages.method import assumptions, figures
from billing.plan_pages.price_history import parameter_histories, prices_by_area
from billing.wording import clauses, labels
from billing.wording.facts import Fact, Terms
from billing.wording.summary import plan_summary
from plans import models
from plans.formatting import add_months
from plans.models import Plan
from plans.models.versions import this_month
from plans.parsing import parse_month

LONGEST_SEARCH = 100


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "").strip()[:LONGEST_SEARCH]
    found = groups(current_catalogue(), text, month_of(timezone.localdate()) + 1)
    context = {"q": text, "groups": found, "count": sum(len(group.plans) for group in found)}
    return render(request, "plans/index.html", context)


def _simulator_query(plan: Plan, areas: list[models.Area], given: QueryDict) -> str:
    """The comparison that the visitor came from, or else presets with which the simulator offers the plan."""
    if "area" in given or "postal_code" in given:
        kept = given.copy()
        for name in ("q", "retailer", "no_fee", "no_market"):
            kept.pop(name, None)
        kept["plan"] = plan.slug
        return kept.urlencode()
    query = {"plan": plan.slug}
    if len(areas) == 1:
        query["area"] = areas[0].slug
    if plan.supply == Plan.Supply.POWER:
        query["contract"] = ContractKind.KW
    if plan.audience == Plan.Audience.BUSINESS:
        query["customer"] = Customer.CORPORATION
    return urlencode(query)


def _journey_query(plan: Plan, areas: list[models.Area], given: QueryDict) -> str:
    """The journey drops what was said of another plan when this one is chosen."""
    query = QueryDict(_simulator_query(plan, areas, given), mutable=True)
    del query["plan"]
    query["current_plan" if given.get("current_plan", plan.slug) == plan.slug else "choose"] = plan.slug
    return query.urlencode(safe=",:")


def _by_source(facts: Iterable[Fact]) -> list[tuple[Source | None, list[Fact]]]:
    """So that each document is cited once."""
    grouped: dict[Source | None, list[Fact]] = {}
    for fact in facts:
        grouped.setdefault(fact.source, []).append(fact)
    return list(grouped.items())


@require_safe
def detail(request: HttpRequest, slug: str) -> HttpResponse:
    plan = get_object_or_404(Plan.objects.select_related("retailer", "baseline_for"), slug=slug)
    now = this_month()
    typed = request.GET.get("start", "").strip()
    chosen = parse_month(typed)
    start = chosen or add_months(now, 1)
    areas = list(plan.retailer.areas.all())
    catalogue = current_catalogue()
    entry = catalogue.plans[slug]
    terms = Terms.for_anyone(entry, from_label(start))
    facts, contact_label = plan_summary(slug, start), str(models.TOPIC_NAMES[Topic.CONTACT])
    context = {
        "plan": plan,
        "condition": labels.note(entry.condition),
        "retailer": plan.retailer,
        "areas": areas,
        "brands": plan.retailer.brands.all(),
        "start": start,
        "start_is_wrong": bool(typed) and not chosen,
        "start_field": chosen or typed or start,
        "facts": [fact for fact in facts if not fact.is_minor],
        "has_assumptions": any(fact.source and fact.source.assumed and not fact.is_minor for fact in facts),
        "clauses": _by_source(fact for fact in facts if fact.is_minor and fact.label != contact_label),
        "contact": clauses.fact(terms, Topic.CONTACT, contact_label),
        "this_month": now,
        "prices": [
            (area, histories, fuel_facts(catalogue, entry, area.slug, from_label(now)))
            for area, histories in prices_by_area(plan, now)
        ],
        "visitors_area": request.GET.get("area"),
        "kept": [
            (name, value) for name, values in request.GET.lists() for value in values if name != "start"
        ],
        "parameters": parameter_histories(plan, terms, now),
        "simulator_query": _simulator_query(plan, areas, request.GET),
        "journey_query": _journey_query(plan, areas, request.GET),
    }
    return render(request, "plans/detail.html", context)


@require_safe
def method(request: HttpRequest) -> HttpResponse:
    context = {
        "scenarios": [
            (scenario, add_months(scenario.replay_from, 11) if scenario.replay_from else "")
            for scenario in models.Scenario.objects.all()
        ],
        "assumptions": assumptions(),
        "figures": figures(this_month()),
        "least_saving": current_catalogue().least_monthly_saving,
    }
    return render(request, "plans/method.html", context)
