"""Figures that a plan on sale needs and the catalogue lacks."""

from collections import defaultdict
from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from plans.formatting import listed
from plans.health.finding import Finding, Link, OnSale, add_url, change_url, contracts_of, list_url
from plans.models import (
    CONTRACT_NAMES,
    Area,
    CancellationRule,
    Deferral,
    FuelFormula,
    Parameter,
    Plan,
    RateTable,
    Retailer,
    UpfrontFee,
)
from plans.models.versions import in_force, this_month

Name = Parameter.Name


def findings(on_sale: OnSale) -> Iterator[Finding]:
    yield from _unpriced(on_sale)
    yield from _missing_contract_kinds(on_sale)
    yield from _unknown_terms(on_sale)
    yield from _unknown_parameters(on_sale)
    yield from _unknown_fuel_schemes(on_sale)
    yield from _missing_formulas(on_sale)


def _unpriced(on_sale: OnSale) -> Iterator[Finding]:
    by_area = {area: plans for area in on_sale.areas if (plans := on_sale.unpriced(area))}
    if by_area:
        links = [
            Link(f"{area} ({len(plans)})", list_url(Plan, unpriced=area.slug))
            for area, plans in sorted(by_area.items(), key=lambda item: -len(item[1]))
        ]
        yield Finding(
            _("Plans without prices, by area"),
            _("They are not ranked there: they are shown at the regulated plan's prices, or left out."),
            len({plan for plans in by_area.values() for plan in plans}),
            [*links, Link(_("Paste a price list"), reverse("admin:paste"))],
        )


def _missing_contract_kinds(on_sale: OnSale) -> Iterator[Finding]:
    links: dict[bool, list[Link]] = defaultdict(list)
    affected: dict[bool, set[Plan]] = defaultdict(set)
    for area in on_sale.areas:
        plans = on_sale.in_area(area)
        for plan in plans:
            missing, is_baseline = on_sale.unpriced_contracts(plan, area), plan.baseline_for_id == area.pk
            # A plan that takes no stand-in may simply not sell the kinds that it has no table for.
            if not is_baseline and (missing == contracts_of(plan, area) or not plan.stand_in):
                continue
            for kind in missing:
                label = f"{'' if is_baseline else plan} {area} {CONTRACT_NAMES[kind]}".strip()
                url = add_url(RateTable, plan=plan.pk, area=area.pk, contract=kind)
                links[is_baseline].append(Link(label, url))
                leaning = plans if is_baseline else [plan]
                affected[is_baseline] |= {p for p in leaning if kind in on_sale.unpriced_contracts(p, area)}
    if links[True]:
        consequence = _("Plans without prices of their own show no bills there, and no saving is shown.")
        yield Finding(
            _("Regulated plans lack some rate tables"), consequence, len(affected[True]), links[True]
        )
    if links[False]:
        consequence = _("They are not ranked for that contract kind.")
        title = _("Plans with prices for only some contract kinds")
        yield Finding(title, consequence, len(affected[False]), links[False])


def _unknown_terms(on_sale: OnSale) -> Iterator[Finding]:
    rules = {rule.plan_id: rule for rule in in_force(CancellationRule.objects.all(), on_sale.start)}
    fees = {fee.plan_id: fee for fee in in_force(UpfrontFee.objects.all(), on_sale.start)}
    for model, rows, amount, title in (
        (CancellationRule, rules, "penalty", _("The penalty is unknown")),
        (UpfrontFee, fees, "amount", _("The upfront fee is unknown")),
    ):
        links = [
            Link(plan.name, change_url(rows[plan.pk]) if plan.pk in rows else add_url(model, plan=plan.pk))
            for plan in on_sale.plans
            if getattr(rows.get(plan.pk), amount, None) is None
        ]
        if links:
            yield Finding(title, _("It is shown as unknown, and left out of the total."), len(links), links)


def _needed_parameters(plan: Plan, area: Area, defers: bool) -> Iterator[Name]:
    retailer, contracts = plan.retailer, contracts_of(plan, area)
    if plan.formula_scheme and retailer.has_fuel_coefficient:
        yield Name.FUEL_COEFFICIENT
    if retailer.market_method != "none" and area not in retailer.market_exempt_areas.all():
        yield from (Name.MARKET_COEFFICIENT, Name.MARKET_CHARGE_ABOVE, Name.MARKET_REFUND_BELOW)
    if retailer.capacity_method == Retailer.Capacity.FLAT:
        yield Name.CAPACITY_FLAT
    if retailer.capacity_method == Retailer.Capacity.PER_KW:
        yield from (
            Name.CAPACITY_PER_MINIMUM if kind == "minimum" else Name.CAPACITY_PER_KW for kind in contracts
        )
    if defers:
        yield Name.DEFERRAL_THRESHOLD
    yield from (Name.KONBINI_FEE, Name.PAPER_FEE)


def _unknown_parameters(on_sale: OnSale) -> Iterator[Finding]:
    rows = Parameter.objects.filter(from_bill__lte=on_sale.first_bill).order_by()
    known = set(rows.values_list("retailer", "area", "name"))
    deferring = {row.plan_id for row in in_force(Deferral.objects.all(), on_sale.start) if row.delay_bills}
    # The payment and paper fees of all retailers go together, under None: they cost no plan its rank.
    gaps: dict[Retailer | None, dict[tuple[Retailer, Name], dict[Area, None]]] = defaultdict(dict)
    affected: dict[Retailer | None, set[Plan]] = defaultdict(set)
    for area in on_sale.areas:
        for plan in on_sale.in_area(area):
            for name in _needed_parameters(plan, area, plan.pk in deferring):
                if not {(plan.retailer_id, area.pk, name), (plan.retailer_id, None, name)} & known:
                    group = None if name in (Name.KONBINI_FEE, Name.PAPER_FEE) else plan.retailer
                    gaps[group].setdefault((plan.retailer, name), {})[area] = None
                    affected[group].add(plan)
    for group, missing in gaps.items():
        links = []
        for (retailer, name), areas in missing.items():
            initial = {"retailer": retailer.pk, "name": name.value, "from_bill": this_month()}
            label = str(name.label) if group else f"{retailer} {name.label}"
            if any(key[0] == retailer.pk and key[2] == name for key in known):
                label, initial = f"{label} ({listed(areas)})", initial | {"area": next(iter(areas)).pk}
            links.append(Link(label, add_url(Parameter, **initial)))
        if group:
            title = _("%(retailer)s has unknown parameters") % {"retailer": group}
            consequence = _("These charges are left out of the total, so the plans cannot be ranked.")
        else:
            title = _("Payment or paper bill fees are unknown")
            consequence = _("They are left out of the total of a customer who chooses them.")
        yield Finding(title, consequence, len(affected[group]), links)


def _unknown_fuel_schemes(on_sale: OnSale) -> Iterator[Finding]:
    if plans := [plan for plan in on_sale.plans if not (plan.fuel_scheme or plan.retailer.fuel_scheme)]:
        yield Finding(
            _("It is unknown whether there is a fuel adjustment"),
            _("These charges are left out of the total, so the plans cannot be ranked."),
            len(plans),
            [Link(plan.name, change_url(plan)) for plan in plans],
        )


def _missing_formulas(on_sale: OnSale) -> Iterator[Finding]:
    known = set(FuelFormula.objects.filter(from_bill__lte=on_sale.first_bill).values_list("scheme", "area"))
    missing: dict[tuple[str, Area], set[Plan]] = defaultdict(set)
    for area in on_sale.areas:
        for plan in on_sale.in_area(area):
            if (scheme := plan.formula_scheme) and (scheme, area.pk) not in known:
                missing[scheme, area].add(plan)
    if missing:
        yield Finding(
            _("A fuel formula is missing"),
            _("These charges are left out of the total, so the plans cannot be ranked."),
            len(set[Plan]().union(*missing.values())),
            [
                Link(f"{name} {area}", add_url(FuelFormula, scheme=name, area=area.pk))
                for name, area in missing
            ],
        )
