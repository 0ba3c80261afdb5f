"""How a plan's prices move."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from billing.engine.catalogue import ALL_AREAS, Catalogue
from billing.engine.clauses import Topic
from billing.engine.codes import IN_DOUBT, CapacityMethod, MarketMethod, PriceMoves
from billing.engine.fuel import formula_parts
from billing.engine.market import PARAMETERS
from billing.engine.risk import fuel_moves
from billing.wording import clauses, labels
from billing.wording.facts.fees import in_force
from billing.wording.facts.speech import in_sen, roughly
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
    if retailer.market_method != MarketMethod.NONE:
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
    formulas = (
        part for area in areas for part in formula_parts(catalogue, terms.fuel_scheme, area, first_bill)[0]
    )
    source = retailer.source or next((part.source for part in formulas), None)
    fact = Fact(pgettext("summary", "How prices move"), lead, sentences(*details), source=source)
    return clauses.marked(terms, Topic.MARKET_ADJUSTMENT, fact)


def say_moves(terms: Terms, kind: PriceMoves) -> Iterator[str]:
    if kind == PriceMoves.MARKET and clauses.is_borrowed(terms, Topic.MARKET_ADJUSTMENT):
        yield "同じ会社のほかのプランと同様、料金は市場価格に連動し、上限はないと見ています。"
    elif kind == PriceMoves.MARKET:
        fuel = "と燃料価格" * terms.has_fuel_adjustment
        yield f"料金は電力の市場価格{fuel}に連動して毎月変わり、上限はありません。"
    elif kind in (PriceMoves.FUEL, PriceMoves.CAPPED):
        yield "燃料の輸入価格と基準との差に応じて、燃料費調整額が毎月変わります。"
        yield "これには上限があります。" if kind == PriceMoves.CAPPED else "上限はありません。"
    elif kind == PriceMoves.UNKNOWN:
        yield "燃料費調整額の有無と上限は、未確認です。"


def say_market_formula(terms: Terms) -> Iterator[str]:
    """With the figures of the first bill."""
    first_bill = range(terms.query.start + 1, terms.query.start + 2)
    factor, refund, charge = (
        terms.retailer.parameter(name, terms.query.area, first_bill)[0] for name in PARAMETERS
    )
    if not (factor and refund and charge):
        yield "調整額は、市場価格に係数を掛け、基準との差にご使用量を掛けた額です。"
        yield "係数と基準の数値は未確認です。"
        return
    if any(each.source.status in IN_DOUBT for each in (factor, refund, charge)):
        yield "以前の資料では、"
    taxed = "税込みの" * (terms.retailer.market_method == MarketMethod.TAXED_PRICE)
    price = f"{taxed}市場価格の{number(factor.value)}倍"
    if refund.value == charge.value:
        yield f"{price}と{in_sen(charge.value)}との差に、ご使用量を掛けた額が調整額です。"
    else:
        yield f"{price}が{in_sen(charge.value)}を超えた分に、ご使用量を掛けて上乗せします。"
        yield f"{in_sen(refund.value)}を下回れば、差し引きます。"


def capacity(terms: Terms, catalogue: Catalogue) -> Fact | None:
    """Credited to a clause or to a figure's own source, and with neither it is our assumption."""
    if terms.retailer.capacity_method == CapacityMethod.NONE:
        return None
    label = str(labels.LINES["capacity"])
    if stated := clauses.fact(terms, Topic.CAPACITY_FEE, label):
        return stated
    names = (
        Parameter.Name.CAPACITY_FLAT,
        Parameter.Name.CAPACITY_PER_KW,
        Parameter.Name.CAPACITY_PER_MINIMUM,
    )
    figures = [figure for name in names for figure in in_force(terms, catalogue, name).values()]
    if not figures:
        lead = _("Its documents do not mention it. We assume that it is charged, at a rate unknown to us.")
        return Fact(label, lead)
    source, amount = figures[0].source, ""
    if terms.retailer.capacity_method == CapacityMethod.FLAT and len(figures) == 1:
        amount = capacity_amount(figures[0].value, is_in_doubt=source.status in IN_DOUBT)
    return Fact(label, _("A capacity fee is added to every bill."), amount, source=source)


def capacity_amount(fee: Decimal, *, is_in_doubt: bool) -> str:
    if is_in_doubt:
        return _("An earlier notice gives %s a month, which may have changed.") % labels.price(fee)
    return _("%(fee)s a month.") % {"fee": labels.price(fee)}


def say_capacity(terms: Terms, fee: Decimal | None, *, is_in_doubt: bool) -> Iterator[str]:
    if terms.retailer.capacity_method == CapacityMethod.NONE:
        return
    if fee is not None:
        yield f"安定供給維持費は、{'以前の単価で' * is_in_doubt}月{roughly(fee)}です。"
    elif clauses.text(terms, Topic.CAPACITY_FEE):
        yield "安定供給維持費が毎月かかりますが、金額は未確認です。"
    else:
        yield "安定供給維持費は資料になく、かかる可能性があります。"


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
        yield f"市場価格が高い月は、一部が{rule.delay_bills}か月後のお支払いになり、"
        yield f"手数料{number(rule.fee_percent)}パーセントがかかります。値引きではありません。"
