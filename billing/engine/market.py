"""The market adjustments (調達調整費, 市場価格調整額). None has a cap."""

from decimal import Decimal
from functools import partial

from billing.engine.catalogue import Retailer
from billing.engine.codes import MarketMethod
from billing.engine.figures import Figure, sources_of
from billing.engine.money import ZERO, cut_to_sen, round_to_whole
from billing.engine.stay import Charge, Stay, monthly_charge
from billing.engine.workings import Market

PARAMETERS = ("market_coefficient", "market_refund_below", "market_charge_above")


def gap(price: Decimal, refund_below: Decimal, charge_above: Decimal) -> Decimal:
    """Market: how far a price lies outside the band."""
    if price > charge_above:
        return price - charge_above
    return price - refund_below if price < refund_below else ZERO


def compared_price(method: str, jepx: Decimal, coefficient: Decimal, tax: Decimal) -> Decimal:
    """Market: the price that each method sets against the band."""
    return cut_to_sen(jepx * coefficient * tax) if method == MarketMethod.TAXED_PRICE else jepx * coefficient


def adjustment(
    method: str, kwh: int, jepx: Figure, tax: Figure, coefficient: Figure, refund: Figure, charge: Figure
) -> Decimal:
    """Market: each method's amount and rounding."""
    price = compared_price(method, jepx.value, coefficient.value, tax.value)
    amount = gap(price, refund.value, charge.value) * kwh
    return (
        Decimal(round_to_whole(amount))
        if method == MarketMethod.TAXED_PRICE
        else cut_to_sen(amount * tax.value)
    )


def charge(stay: Stay, retailer: Retailer, blocks: tuple[int, ...]) -> Charge | None:
    """The lines of a bill, `market`."""
    if not retailer.is_market_linked(stay.query.area):
        return None
    kwh = (
        tuple(map(max, stay.kwh, blocks)) if retailer.market_method == MarketMethod.TAXED_BLOCK else stay.kwh
    )
    parameters = [stay.parameter(retailer, name) for name in PARAMETERS]
    sources = sources_of(*parameters, stay.jepx) if all(map(any, parameters)) else ()
    formula = partial(adjustment, retailer.market_method)
    return monthly_charge(formula, kwh, stay.jepx, stay.tax, *parameters, working=Market, sources=sources)
