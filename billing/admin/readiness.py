"""Whether a plan is ranked, and where; what it lacks; and its line as customers see it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from urllib.parse import urlencode

from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from billing.catalogue import current_catalogue
from billing.engine import Catalogue, Cost, Query, market, months
from billing.engine.codes import ContractKind, Customer, Omission
from billing.engine.cost import MINOR_OMISSIONS
from billing.engine.costing import Costing
from billing.query.page_form import PageForm
from billing.results.cells import Cell
from billing.results.listing import Results
from billing.results.table import Line, Table
from billing.wording import labels
from plans.admin.simulator import USUAL_AREA
from plans.formatting import listed
from plans.health.finding import Link, add_url, change_url, contracts_of
from plans.models import Area, CancellationRule, FuelFormula, Levy, Parameter, Plan, Retailer, UpfrontFee
from plans.models.base import CONTRACT_NAMES
from plans.models.versions import in_force

_AMPERES, _SIZE, _KWH = 30, 10, 260


@dataclass
class Readiness:
    # One customer for each area and contract kind in which the plan has a rank.
    ranked: list[Query] = field(default_factory=list)
    unranked: list[Query] = field(default_factory=list)
    # Area names by contract kind.
    ranked_in: dict[str, list[str]] = field(default_factory=dict)
    # What keeps it from a rank, with the area names by contract kind.
    lacks: dict[Link, dict[str, list[str]]] = field(default_factory=dict)

    @property
    def where(self) -> list[str]:
        return _places(self.ranked_in)

    @property
    def missing(self) -> list[tuple[Link, list[str]]]:
        """What is missing everywhere names no place."""
        everywhere = len(self.ranked) + len(self.unranked)
        return [
            (link, [] if sum(map(len, places.values())) == everywhere else _places(places))
            for link, places in self.lacks.items()
        ]


def _places(areas: dict[str, list[str]]) -> list[str]:
    return [f"{name}: {listed(areas[kind])}" for kind, name in CONTRACT_NAMES.items() if kind in areas]


def readiness(plan: Plan, catalogue: Catalogue | None = None) -> Readiness:
    """For supply from next month. `catalogue` is for rows that are not saved yet."""
    catalogue, found = catalogue or current_catalogue(), Readiness()
    # A form with faults has changed the plan that it was given.
    plan = Plan.objects.select_related("retailer").get(pk=plan.pk)
    areas = list(plan.retailer.areas.all())
    if not areas:
        found.lacks[Link(_("Choose the areas that its retailer serves"), change_url(plan.retailer))] = {}
    for area in areas:
        for contract in contracts_of(plan, area):
            query = _customer(catalogue, plan, area, ContractKind(contract))
            lacks = list(_lacks(Costing(catalogue, query), plan, area))
            (found.unranked if lacks else found.ranked).append(query)
            for places in [found.lacks.setdefault(link, {}) for link in lacks] or [found.ranked_in]:
                places.setdefault(contract, []).append(str(area))
    return found


def _customer(catalogue: Catalogue, plan: Plan, area: Area, contract: ContractKind) -> Query:
    start = months.month_of(timezone.localdate()) + 1
    size: int | None = None if contract == ContractKind.MINIMUM else _SIZE
    if contract == ContractKind.AMPERE:
        versions = catalogue.plans[plan.slug].rates.get((area.slug, contract))
        table = versions.at(start + 1) if versions else None
        size = min((table and table.by_amperage) or [_AMPERES], key=lambda amperes: abs(amperes - _AMPERES))
    customer = Customer.CORPORATION if plan.audience == Plan.Audience.BUSINESS else Customer.HOUSEHOLD
    return Query(area.slug, contract, Decimal(size) if size else None, (_KWH,) * 12, start, customer=customer)


def _lacks(costing: Costing, plan: Plan, area: Area) -> Iterator[Link]:
    if not plan.on_sale:
        yield Link(_("It is not on sale: tick “on sale” below"), f"{change_url(plan)}#id_on_sale")
        return
    cost = costing.cost(costing.catalogue.plans[plan.slug])
    has_prices = isinstance(cost, Cost) and cost.has_own_prices
    if not has_prices:
        yield Link(_("Prices: paste its price list"), reverse("admin:paste", query={"plan": plan.slug}))
    left_out = set(cost.not_included) - MINOR_OMISSIONS if isinstance(cost, Cost) else set()
    for omission in Omission:
        # A stand-in bill leaves out the market line even where its figures are known.
        is_unknown = omission in left_out and (has_prices or omission != Omission.MARKET_ADJUSTMENT)
        yield from _mend(omission, costing, plan, area, is_unknown=is_unknown, has_prices=has_prices)


def _mend(
    omission: Omission, costing: Costing, plan: Plan, area: Area, *, is_unknown: bool, has_prices: bool
) -> Iterator[Link]:
    """Without prices the engine cannot say what else is unknown, so the rows are asked."""
    start, seller = costing.query.start, costing.catalogue.plans[plan.slug].retailer
    if not is_unknown and has_prices:
        return
    links = []
    for name in _parameters_of(omission, plan, costing.query):
        if seller.parameter(name, area.slug, range(start + 1, start + 2)) == [None]:
            url = add_url(Parameter, retailer=plan.retailer_id, name=name, from_bill=months.label(start))
            links.append(Link(_("Enter: %(what)s") % {"what": Parameter.Name(name).label}, url))
    if omission == Omission.MARKET_ADJUSTMENT and not seller.is_market_linked(area.slug):
        return
    label = _("Enter: %(what)s") % {"what": labels.OMISSIONS[omission]}
    if omission in (Omission.UPFRONT_FEE, Omission.CANCELLATION_FEE):
        model = UpfrontFee if omission == Omission.UPFRONT_FEE else CancellationRule
        row = next(iter(in_force(model.objects.filter(plan=plan), months.label(start))), None)
        if getattr(row, "amount" if model is UpfrontFee else "penalty", None) is None:
            links.append(Link(label, change_url(row) if row else add_url(model, plan=plan.pk)))
    elif omission == Omission.FUEL_ADJUSTMENT:
        if not (plan.fuel_scheme or plan.retailer.fuel_scheme):
            links.append(
                Link(_("Say whether it has a fuel adjustment"), f"{change_url(plan)}#id_fuel_scheme")
            )
        elif (scheme := plan.formula_scheme) and (scheme, area.slug) not in costing.catalogue.fuel_formulas:
            links.append(Link(_("Enter its fuel adjustment's formula"), add_url(FuelFormula, scheme=scheme)))
    if is_unknown and not links:
        elsewhere = {Omission.LEVY: add_url(Levy), Omission.DEFERRAL: add_url(Parameter)}
        links.append(Link(label, elsewhere.get(omission, reverse("admin:monthly"))))
    yield from links


def _parameters_of(omission: Omission, plan: Plan, query: Query) -> tuple[str, ...]:
    names, retailer = Parameter.Name, plan.retailer
    match omission:
        case Omission.MARKET_ADJUSTMENT:
            return market.PARAMETERS
        case Omission.FUEL_ADJUSTMENT if retailer.has_fuel_coefficient and plan.formula_scheme:
            return (names.FUEL_COEFFICIENT,)
        case Omission.CAPACITY_FEE if retailer.capacity_method == Retailer.Capacity.FLAT:
            return (names.CAPACITY_FLAT,)
        case Omission.CAPACITY_FEE if retailer.capacity_method == Retailer.Capacity.PER_KW:
            return (names.CAPACITY_PER_KW if query.size else names.CAPACITY_PER_MINIMUM,)
        case Omission.DEFERRAL if plan.deferrals.filter(delay_bills__gt=0).exists():
            return (names.DEFERRAL_THRESHOLD,)
    return ()


@dataclass(frozen=True)
class CustomerLine:
    customer: str
    headings: list[str]
    # Each with its cells under their headings.
    lines: list[tuple[Line, list[tuple[str, Cell]]]]


def customer_line(plan: Plan, catalogue: Catalogue, found: Readiness) -> CustomerLine | None:
    """The plan's line in the comparison and the regulated plan's, for its most usual customer."""
    priced = [
        each for each in found.unranked if (each.area, each.contract) in catalogue.plans[plan.slug].rates
    ]
    if not (queries := found.ranked or priced or found.unranked):
        return None
    query = min(queries, key=lambda each: each.area != USUAL_AREA)
    asked = {"area": query.area, "contract": query.contract, "size": query.size or "", "kwh": _KWH}
    asked |= {"customer": query.customer, "rest": 1}
    form = PageForm(QueryDict(urlencode(asked)), catalogue=catalogue, today=timezone.localdate())
    if not form.is_valid():
        return None
    table = Table(results := Results(form))
    own = results.comparison.get(plan.slug)
    lines = [line for group in table.groups for line in group.lines]
    return CustomerLine(
        f"{labels.name(catalogue.areas[query.area])} {labels.contract(query)} {_KWH}kWh",
        [column.label for column in table.columns],
        [
            (line, [(column.label, column.cell(line.row)) for column in table.columns])
            for line in lines
            if own in line.row.results or line.row.is_baseline
        ],
    )
