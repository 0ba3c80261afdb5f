"""The plan list, a plan's own page, and the page that explains the method."""

from dataclasses import dataclass, field
from urllib.parse import urlencode

from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from billing.catalogue import current_catalogue
from billing.engine.catalogue import Catalogue
from billing.engine.codes import ContractKind, Customer
from billing.engine.months import Month, month_of
from billing.plan_pages.price_history import parameter_histories, prices_by_area
from billing.query.search import matches
from billing.wording.summary import plan_summary
from plans import models
from plans.formatting import add_months, month_name, number, yen
from plans.models import Plan, Retailer, Sourced
from plans.models.versions import this_month
from plans.parsing import parse_month

LONGEST_SEARCH = 100


@dataclass(frozen=True)
class Listed:
    """A plan in the list. A cost of None is unknown."""

    plan: Plan
    upfront: int | None
    leaving: int | None


@dataclass
class Assumption:
    label: str
    note: str
    plans: list[Plan] = field(default_factory=list)


def _listed(plan: Plan, catalogue: Catalogue, start: Month) -> Listed:
    terms = catalogue.plans[plan.slug]
    fee, rule = terms.upfront_fees.at(start), terms.cancellation_rules.at(start)
    return Listed(plan, fee.amount if fee else None, rule.fee if rule else None)


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "").strip()[:LONGEST_SEARCH]
    catalogue, start = current_catalogue(), month_of(timezone.localdate()) + 1
    plans = (
        Plan.objects.annotate(has_prices=Exists(models.RateTable.objects.filter(plan=OuterRef("pk"))))
        .prefetch_related("retailer__brands")
        .filter(slug__in=catalogue.plans)
        .order_by("retailer__order", "retailer_id", "-on_sale", "order", "pk")
    )
    labels = set(models.RateTable.objects.exclude(label="").values_list("plan_id", "label"))
    by_retailer: dict[Retailer, list[Listed]] = {}
    regulated: list[Listed] = []
    for plan in plans:
        retailer = plan.retailer
        on_bills = [label for plan_id, label in labels if plan_id == plan.pk]
        names = [plan.name, *plan.other_names.split(), *on_bills, retailer.name, retailer.short_name]
        if matches(text, names, [brand.name for brand in retailer.brands.all()]):
            group = regulated if plan.baseline_for_id else by_retailer.setdefault(retailer, [])
            group.append(_listed(plan, catalogue, start))
    groups = [*by_retailer.items(), *([(None, regulated)] if regulated else [])]
    context = {"q": text, "groups": groups, "count": sum(len(group) for _retailer, group in groups)}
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


@require_safe
def detail(request: HttpRequest, slug: str) -> HttpResponse:
    plan = get_object_or_404(Plan.objects.select_related("retailer", "baseline_for"), slug=slug)
    now = this_month()
    typed = request.GET.get("start", "").strip()
    chosen = parse_month(typed)
    start = chosen or add_months(now, 1)
    areas = list(plan.retailer.areas.all())
    context = {
        "plan": plan,
        "retailer": plan.retailer,
        "areas": areas,
        "brands": plan.retailer.brands.all(),
        "start": start,
        "start_is_wrong": bool(typed) and not chosen,
        "start_field": chosen or typed or start,
        "facts": plan_summary(slug, start),
        "this_month": now,
        "prices": prices_by_area(plan, now),
        "parameters": parameter_histories(plan, now),
        "simulator_query": _simulator_query(plan, areas, request.GET),
    }
    return render(request, "plans/detail.html", context)


def _assumptions() -> list[tuple[Retailer, list[Assumption]]]:
    """Each retailer's assumed terms, told once for all the plans that share them."""
    found: dict[Retailer, dict[tuple[str, str], Assumption]] = {row: {} for row in Retailer.objects.all()}
    for model in (
        models.UpfrontFee,
        models.CancellationRule,
        models.Discount,
        models.AddOn,
        models.Deferral,
    ):
        for term in model.objects.filter(assumed=True).select_related("plan__retailer"):
            key = (str(model._meta.verbose_name), term.local_note)
            assumption = found[term.plan.retailer].setdefault(key, Assumption(*key))
            if term.plan not in assumption.plans:
                assumption.plans.append(term.plan)
    return [(retailer, list(terms.values())) for retailer, terms in found.items() if terms or retailer.note]


def _figures(bill: str) -> list[tuple[str, str, Sourced | None]]:
    """How far each shared series reaches, with the row that shows it."""
    jepx = models.JepxPrice.objects.order_by("month").last()
    fuel = models.FuelPrice.objects.last()
    levy = models.Levy.objects.filter(from_bill__lte=bill).last()
    subsidy = models.Subsidy.objects.last()
    tax = models.TaxRate.objects.filter(from_bill__lte=bill).last()
    recorded = _("On record to %(month)s.")
    billed = _("Known up to the bill of %(month)s.")
    since = _("%(figure)s, from the bill of %(month)s.")

    def told(text: str, month: str, figure: str = "") -> str:
        return text % {"month": month_name(month), "figure": figure}

    return [
        (_("Wholesale market price"), told(recorded, jepx.month) if jepx else "", jepx),
        (_("Fuel import prices"), told(billed, fuel.bill_month) if fuel else "", fuel),
        (
            _("Renewable levy per kWh"),
            told(since, levy.from_bill, yen(levy.levy_per_kwh)) if levy else "",
            levy,
        ),
        (_("The government’s subsidy"), told(billed, subsidy.bill_month) if subsidy else "", subsidy),
        (_("Consumption tax"), told(since, tax.from_bill, f"{number(tax.percent)}%") if tax else "", tax),
    ]


@require_safe
def method(request: HttpRequest) -> HttpResponse:
    context = {
        "scenarios": [
            (scenario, add_months(scenario.replay_from, 11) if scenario.replay_from else "")
            for scenario in models.Scenario.objects.all()
        ],
        "assumptions": _assumptions(),
        "figures": _figures(this_month()),
    }
    return render(request, "plans/method.html", context)
