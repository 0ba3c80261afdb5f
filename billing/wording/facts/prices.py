"""How a plan's prices move."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from billing.engine.catalogue import ALL_AREAS, Catalogue
from billing.engine.codes import CapacityMethod, MarketMethod, PriceMoves
from billing.engine.fuel import formula_parts
from billing.engine.risk import fuel_moves
from billing.wording import labels
from billing.wording.facts.fees import in_force
from billing.wording.facts.terms import Fact, Terms
from plans.formatting import listed, months, number, sentences
from plans.models import Parameter

MOVES = {
    PriceMoves.MARKET: gettext_lazy("Bills follow the wholesale market price (JEPX), with no cap."),
    PriceMoves.FUEL: gettext_lazy("The fuel adjustment follows fuel import prices, with no cap."),
    PriceMoves.CAPPED: gettext_lazy("The fuel adjustment follows fuel import prices, up to a cap."),
    PriceMoves.FIXED: gettext_lazy("Bills follow neither the market price nor fuel prices."),
    PriceMoves.UNKNOWN: gettext_lazy("We do not know whether it has a fuel adjustment, or a cap on one."),
}


def moves(terms: Terms, catalogue: Catalogue) -> Fact:
    """In all of the retailer's areas."""
    retailer = terms.retailer
    parts: list[object] = []
    areas = [slug for slug in catalogue.areas if slug in retailer.areas]
    if has_market := retailer.market_method != MarketMethod.NONE:
        parts.append(MOVES[PriceMoves.MARKET])
        if exempt := [area for area in catalogue.areas.values() if area.slug in retailer.market_exempt_areas]:
            parts.append(
                _("There is no market link in %(areas)s.") % {"areas": listed(map(labels.name, exempt))}
            )
    coefficients = in_force(terms, catalogue, Parameter.Name.FUEL_COEFFICIENT)
    is_zero = ALL_AREAS in coefficients and not any(each.value for each in coefficients.values())
    first_bill = range(terms.query.start + 1, terms.query.start + 2)
    kind = fuel_moves(catalogue, terms.fuel_scheme, areas, first_bill)
    if kind != PriceMoves.FIXED and not (retailer.has_fuel_coefficient and is_zero):
        parts.append(MOVES[kind])
    lead, *details = map(str, parts or [MOVES[PriceMoves.FIXED]])
    if has_capacity := retailer.capacity_method != CapacityMethod.NONE:
        details.append(_("A capacity fee is added to every bill."))
    if has_market or has_capacity or retailer.has_fuel_coefficient:
        details.append(_("The retailer may revise the figures behind these charges every month."))
    formulas = (
        part for area in areas for part in formula_parts(catalogue, terms.fuel_scheme, area, first_bill)[0]
    )
    source = retailer.source or next((part.source for part in formulas), None)
    return Fact(pgettext("summary", "How prices move"), lead, sentences(*details), source=source)


def say_moves(terms: Terms, kind: PriceMoves, capacity_fee: Decimal | None) -> Iterator[str]:
    if kind == PriceMoves.MARKET:
        yield "大切な点です。このプランの料金は、電力の市場価格に連動して毎月変わり、上限はありません。"
        yield "その月の市場価格が基準を上回ると、その差にご使用量を掛けた金額が上乗せされます。"
        if terms.has_fuel_adjustment:
            yield "このほか、燃料の輸入価格に応じた燃料費調整額がかかることもあります。"
    elif kind in (PriceMoves.FUEL, PriceMoves.CAPPED):
        yield "料金は、燃料の輸入価格と基準の価格との差に応じた燃料費調整額で、毎月変わります。"
        yield (
            "この調整には上限があります。" if kind == PriceMoves.CAPPED else "この調整に上限はありません。"
        )
    elif kind == PriceMoves.UNKNOWN:
        yield "燃料費調整額の有無と上限は、確認できておりません。"
    else:
        yield "このプランには、市場や燃料の価格による毎月の調整はありません。"
    if terms.retailer.capacity_method != CapacityMethod.NONE:
        amount = "" if capacity_fee is None else f"として、今の単価で月{labels.price(capacity_fee)}"
        yield f"また、安定供給維持費{amount}がかかります。これらの単価や基準は、見直されることがあります。"


def deferral(terms: Terms) -> Fact | None:
    if not (rule := terms.contract.deferral):
        return None
    lead = _(
        "When the market price is high, part of the bill is put off for %(delay)s, "
        "for a fee of %(percent)s%%."
    ) % {"delay": months(rule.delay_bills), "percent": number(rule.fee_percent)}
    small_print = _("It is not a discount: whatever is still owed comes on the last bill.")
    return Fact.of(rule, pgettext("summary", "Payment deferral"), lead, small_print=small_print)


def say_deferral(terms: Terms) -> Iterator[str]:
    if rule := terms.contract.deferral:
        yield f"市場価格が高い月は、料金の一部のお支払いが{rule.delay_bills}か月後に繰り延べられ、"
        yield f"その{number(rule.fee_percent)}パーセントが手数料としてかかります。"
        yield "値引きではなく、解約の際には、残りをまとめてお支払いいただきます。"
