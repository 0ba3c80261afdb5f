"""The points that are the same for all of a retailer's plans."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.codes import Status
from billing.wording.summary.point import Point, point_from
from plans.formatting import days, listed, months, number, yen
from plans.models import FuelFormula, Parameter, Plan, Retailer


def parameters_in_force(retailer: Retailer, name: str, bill: str) -> list[Parameter]:
    """The latest row for all areas, then the latest for each area that has its own."""
    rows = retailer.parameters.filter(name=name, from_bill__lte=bill).select_related("area")
    latest = {row.area_id: row for row in rows.order_by("from_bill")}
    return sorted(latest.values(), key=lambda row: row.area.order if row.area else -1)


def price_moves(retailer: Retailer, bill: str) -> Point:
    label = pgettext("summary", "How prices move")
    formulas = list(FuelFormula.objects.filter(scheme=retailer.fuel_scheme, area__retailers=retailer))
    coefficients = parameters_in_force(retailer, Parameter.Name.FUEL_COEFFICIENT, bill)
    switched_off = (
        retailer.has_fuel_coefficient
        and any(row.area is None for row in coefficients)
        and not any(row.value for row in coefficients)
    )
    if not retailer.fuel_scheme or switched_off:
        fuel = ""
    elif not formulas:
        fuel = _("The fuel adjustment follows fuel import prices; whether it has a cap is unknown.")
    elif all(formula.cap_price is not None for formula in formulas):
        fuel = _("The fuel adjustment follows fuel import prices, up to a cap.")
    else:
        fuel = _("The fuel adjustment follows fuel import prices, with no cap.")

    market = exempt = capacity = revision = ""
    if retailer.market_method != Retailer.Market.NONE:
        market = _("Bills follow the wholesale market price (JEPX), with no cap.")
        if areas := list(retailer.market_exempt_areas.all()):
            exempt = _("There is no market link in %(areas)s.") % {"areas": listed(areas)}
    if retailer.capacity_method != Retailer.Capacity.NONE:
        capacity = _("A capacity fee is added to every bill.")
    if market or capacity or retailer.has_fuel_coefficient:
        revision = _("The retailer may revise the figures behind these charges every month.")
    steady = _("Bills follow neither the market price nor fuel prices.")
    parts = [market, exempt, fuel] if market or fuel else [steady]
    lead, *details = [part for part in (*parts, capacity, revision) if part]
    return point_from(formulas[0] if formulas and not retailer.source else retailer, label, lead, *details)


def fees(retailer: Retailer, bill: str) -> Iterator[Point]:
    items = [
        (
            Parameter.Name.TRANSFER_DISCOUNT,
            pgettext("summary", "Direct debit"),
            _("%(fee)s off each bill."),
            _("No discount."),
        ),
        (
            Parameter.Name.KONBINI_FEE,
            pgettext("summary", "Paying at a convenience store"),
            _("%(fee)s for each payment."),
            _("None."),
        ),
        (
            Parameter.Name.PAPER_FEE,
            pgettext("summary", "Paper bill"),
            _("%(fee)s a month."),
            _("None."),
        ),
    ]
    for name, label, priced, free in items:
        rows = parameters_in_force(retailer, name, bill)
        # A discount without a row does not exist; a fee without a row is unknown.
        if not rows and name != Parameter.Name.TRANSFER_DISCOUNT:
            yield Point(label, _("The fee is unknown."))
        for row in rows:
            where = _("%(item)s (%(area)s)") % {"item": label, "area": row.area} if row.area else label
            yield point_from(row, where, priced % {"fee": yen(row.value)} if row.value else free)


def notice(retailer: Retailer) -> Point:
    ahead = _("Tell the retailer %(period)s before you leave.")
    if retailer.notice_months is None and retailer.notice_days is None:
        lead = _("Unknown.")
    elif retailer.notice_months:
        lead = ahead % {"period": months(retailer.notice_months)}
    elif retailer.notice_days:
        lead = ahead % {"period": days(retailer.notice_days)}
    else:
        lead = _("No notice is needed.")
    details = []
    if retailer.renewal_notice_days:
        details.append(
            _("To stop a renewal, say so %(period)s before the term ends.")
            % {"period": days(retailer.renewal_notice_days)}
        )
    if retailer.termination_notice_months:
        details.append(
            _("The retailer may itself end the contract by telling you %(period)s ahead.")
            % {"period": months(retailer.termination_notice_months)}
        )
    return point_from(retailer, pgettext("summary", "Notice to leave"), lead, *details)


def late_interest(retailer: Retailer) -> Point:
    label = pgettext("summary", "Paying late")
    if retailer.late_interest_percent is None:
        return Point(label, _("The interest rate is unknown."))
    rate = {"percent": number(retailer.late_interest_percent)}
    return point_from(retailer, label, _("Interest of %(percent)s%% a year may be charged.") % rate)


def cooling_off(plan: Plan) -> Point:
    label = pgettext("summary", "Cooling-off")
    if plan.baseline_for_id:
        # The statute exempts some regulated supply, so we promise nothing.
        return Point(label, _("Unknown: ask before you sign."))
    if plan.audience == Plan.Audience.BUSINESS:
        lead = _("It does not apply to a contract for a business.")
        detail = ""
    else:
        lead = _("After a phone or door-to-door sale, a household can withdraw for free within 8 days.")
        detail = _(
            "The day you receive the statutory document is day 1. Send notice in writing or "
            "electronically. It does not apply to a contract for a business."
        )
    return Point(
        label,
        lead,
        detail,
        source="特定商取引法 9条・24条",
        status=Status.CONFIRMED,
    )
