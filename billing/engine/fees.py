"""What is billed beside the electricity: add-ons, and payment and paper fees."""

from decimal import Decimal

from billing.engine.catalogue import Retailer
from billing.engine.codes import Payment
from billing.engine.figures import sources_of
from billing.engine.money import ZERO, cut_to_yen
from billing.engine.months import Month
from billing.engine.stay import Charge, Stay, monthly_charge
from billing.engine.terms import AddOn


def add_on_prices(add_ons: tuple[AddOn, ...]) -> tuple[tuple[int, int], ...]:
    """The monthly fee and free bills of each that costs anything. Many differ in name alone."""
    return tuple((add_on.monthly_fee, add_on.free_bills) for add_on in add_ons if add_on.monthly_fee)


def add_on_fees(stay: Stay, prices: tuple[tuple[int, int], ...], start: Month) -> Charge | None:
    """The lines of a bill, `add_on`."""
    if not prices:
        return None
    last_free = max(free_bills for _fee, free_bills in prices)
    return monthly_charge(
        lambda bill: Decimal(sum(fee for fee, free_bills in prices if bill > free_bills)),
        [min(month - start, last_free + 1) for month in stay.months],
    )


def payment(stay: Stay, retailer: Retailer) -> Charge | None:
    """The lines of a bill, `payment`."""
    if stay.query.payment == Payment.KONBINI:
        return _fee(stay, retailer, "konbini_fee")
    if stay.query.payment == Payment.TRANSFER:
        rows = stay.parameter(retailer, "transfer_discount")
        discounts = [row.value if row else ZERO for row in rows]
        return monthly_charge(lambda off: Decimal(-cut_to_yen(off)), discounts, sources=sources_of(rows))
    return None


def paper(stay: Stay, retailer: Retailer) -> Charge | None:
    """The lines of a bill, `paper`."""
    return _fee(stay, retailer, "paper_fee") if stay.query.paper else None


def _fee(stay: Stay, retailer: Retailer, name: str) -> Charge:
    rows = stay.parameter(retailer, name)
    return monthly_charge(lambda fee: Decimal(cut_to_yen(fee.value)), rows, sources=sources_of(rows))
