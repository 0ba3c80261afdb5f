"""The catalogue's rows that the answers stand for."""

from decimal import Decimal
from itertools import count
from typing import Any

from django.utils.text import slugify

from billing.admin.guide.answers import SAME_AS_RETAILER, Answer, Capacity, Free, Fuel
from billing.engine import market
from billing.engine.codes import ContractKind, Status
from billing.engine.query import CURRENT
from plans.admin.pasting.grid import Column
from plans.models import CancellationRule, Discount, FuelFormula, Parameter, Plan, Retailer, UpfrontFee
from plans.models.terms import Term

Answers = dict[str, Any]

RETAILER_DETAILS = ("registration_number", "phone", "terms_url", "notice_days", "sold_by_operator")
MARKET_FIGURES = market.PARAMETERS
_CAPACITY_FIGURES = ("capacity_flat", "capacity_per_kw", "capacity_per_minimum_contract")
_LONGEST_STEM = 40
# A charge that may apply has a method and no figures, so that it is named as unknown and never counts as 0.
_CAPACITY_METHODS = {
    Capacity.NO: Retailer.Capacity.NONE,
    Capacity.FLAT: Retailer.Capacity.FLAT,
    Capacity.PER_KW: Retailer.Capacity.PER_KW,
    Capacity.UNKNOWN: Retailer.Capacity.FLAT,
}
_MARKET_METHODS = {Answer.NO: Retailer.Market.NONE, Answer.UNKNOWN: Retailer.Market.TAXED_AMOUNT}


def _free_slug(model: type[Plan] | type[Retailer], stem: str, *, is_numbered: bool = False) -> str:
    taken, stem = {*model.objects.values_list("slug", flat=True), CURRENT}, stem[:_LONGEST_STEM].strip("-")
    slugs = (stem if number == 1 and not is_numbered else f"{stem}-{number}" for number in count(1))
    return next(slug for slug in slugs if slug not in taken)


def retailer(who: Answers) -> Retailer:
    short_name = who["short_name"] or who["company"].replace("株式会社", "").strip() or who["company"]
    latin = slugify(short_name) or slugify(who["company"])
    return Retailer(
        slug=_free_slug(Retailer, latin or "retailer", is_numbered=not latin),
        name=who["company"],
        short_name=short_name[: Retailer.field("short_name").max_length],
        market_method=_MARKET_METHODS.get(who["market"]) or who["market_method"],
        capacity_method=_CAPACITY_METHODS[who["capacity"]],
        **{name: who[name] for name in RETAILER_DETAILS},
    )


def parameters(who: Answers) -> dict[str, Decimal]:
    return {name: who[name] for name in (*MARKET_FIGURES, *_CAPACITY_FIGURES) if who[name] is not None}


def terms(given: Answers) -> list[Term]:
    """Without their plan. An unknown fee has a row too, which says who was asked."""
    source = {"source": given["terms_source"], "as_of": given["terms_as_of"]}
    renews = given["free"] == Free.WINDOW
    rows: list[Term] = [
        UpfrontFee(amount=0 if given["upfront"] == Answer.NO else given["upfront_amount"], **source),
        CancellationRule(
            penalty=0 if given["leaving"] == Answer.NO else given["penalty"],
            admin_fee=given["admin_fee"] or 0,
            first_term_months=given["first_term_months"],
            renewal_months=(given["renewal_months"] or given["first_term_months"]) if renews else None,
            window_from=given["window_from"],
            window_months=given["window_months"] or 0,
            **source,
        ),
    ]
    if given["discount"] != Answer.NO:
        limits = {
            name: given[name] for name in ("amount", "first_bill", "last_bill", "stay_months", "optional")
        }
        rows.append(Discount(name=given["discount_name"], kind=given["discount"], **limits, **source))
    return rows


def _supply(columns: list[Column]) -> Plan.Supply:
    is_power = {column.contract == ContractKind.KW for column in columns}
    if True not in is_power:
        return Plan.Supply.LIGHTING
    return Plan.Supply.BOTH if False in is_power else Plan.Supply.POWER


def _fuel_scheme(answer: str, seller: Retailer, slug: str) -> str:
    """Blank on a plan is its retailer's. So where that has one, unknown is a scheme with no formula."""
    if answer == Fuel.OWN or (answer == Fuel.UNKNOWN and seller.fuel_scheme):
        return slug
    return "" if answer in (Fuel.UNKNOWN, SAME_AS_RETAILER) else answer


def _add_uncapped_formulas(seller: Retailer) -> None:
    """For an area in which no plan has used that scheme yet."""
    covered = FuelFormula.objects.filter(scheme=Fuel.UNCAPPED).values("area")
    regulated = FuelFormula.objects.filter(scheme=Fuel.REGULATED, area__in=seller.areas.all())
    for formula in regulated.exclude(area__in=covered):
        formula.pk, formula.scheme, formula.cap_price = None, Fuel.UNCAPPED, None
        formula.status = Status.DERIVED if formula.status == Status.CONFIRMED else formula.status
        formula.save()


def save(who: Answers, given: Answers, columns: list[Column], from_bill: str) -> Plan:
    """All but the rate tables."""
    source = {"source": given["terms_source"], "as_of": given["terms_as_of"]}
    if not (seller := who["retailer"]):
        seller = retailer(who)
        seller.source, seller.as_of = source.values()
        seller.save()
        for name, value in parameters(who).items():
            Parameter.objects.create(retailer=seller, name=name, value=value, from_bill=from_bill, **source)
    seller.areas.add(*who["areas"] or (), *{column.area for column in columns})
    if given["fuel"] == Fuel.UNCAPPED:
        _add_uncapped_formulas(seller)
    latin = slugify(given["name"]).removeprefix(seller.slug).strip("-")
    slug = _free_slug(Plan, f"{seller.slug}-{latin or 'plan'}", is_numbered=not latin)
    plan = Plan.objects.create(
        slug=slug,
        retailer=seller,
        name=given["name"],
        supply=_supply(columns),
        audience=given["audience"],
        condition=given["condition"],
        fuel_scheme=_fuel_scheme(given["fuel"], seller, slug),
        # A plan with a price list is not sold where that has no table.
        stand_in=not columns,
    )
    for row in terms(given):
        row.plan = plan
        row.save()
    return plan
