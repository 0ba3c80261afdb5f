"""What a contract's discounts take off its bills, and what leaving early pays back."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate
from operator import add

from billing.engine.codes import DiscountKind
from billing.engine.contract import Taken
from billing.engine.money import ZERO, cut_to_yen
from billing.engine.rates import Rates
from billing.engine.stay import Charge, Stay
from billing.engine.terms import Discount
from billing.engine.workings import Discounted, Workings


@dataclass(frozen=True, eq=False)
class Discounts:
    """Without prices there is no line, and the amounts are unknown."""

    line: Charge | None
    total: int | None
    # On leaving after each bill.
    clawbacks: list[int | None]


def taken_off(discount: Discount, kwh: int, basic: Decimal, energy: Decimal) -> Decimal:
    """Discounts: what each kind takes off one bill. None is rounded."""
    match discount.kind:
        case DiscountKind.BASIC:
            return basic * discount.amount / 100
        case DiscountKind.PER_KWH:
            return discount.amount * kwh
        case DiscountKind.PERCENT:
            return (basic + energy) * discount.amount / 100
        case _:
            return discount.amount


def over(stay: Stay, taken: tuple[Taken, ...], rates: Rates | None) -> Discounts:
    """Discounts: the `discount` line, its sum, and the clawback after each bill."""
    months = len(stay.months)
    if not taken:
        return Discounts(None, 0, [0] * months)
    if rates is None:
        unknown = max(_bills_with_clawback(stay, each) for each in taken)
        return Discounts(None, None, [None if position < unknown else 0 for position in range(months)])
    columns = [_amounts(stay, each, rates) for each in taken]
    off, owed = [ZERO] * months, [ZERO] * months
    for each, amounts in zip(taken, columns, strict=True):
        off = list(map(add, off, amounts))
        due = slice(_bills_with_clawback(stay, each))
        owed[due] = map(add, owed[due], accumulate(amounts))

    def working(*amounts: Decimal) -> Discounted:
        return Discounted(
            {each.discount: amount for each, amount in zip(taken, amounts, strict=True) if amount}
        )

    line = Charge(tuple(-amount for amount in off), Workings(working, tuple(columns)))
    return Discounts(line, cut_to_yen(sum(off, ZERO)), list(map(cut_to_yen, owed)))


def _amounts(stay: Stay, taken: Taken, rates: Rates) -> list[Decimal]:
    discount, bills = (
        taken.discount,
        zip(stay.months, stay.kwh, rates.basic.amounts, rates.energy.amounts, strict=True),
    )
    return [
        taken_off(discount, kwh, basic, energy) if discount.covers(month - taken.since) else ZERO
        for month, kwh, basic, energy in bills
    ]


def _bills_with_clawback(stay: Stay, taken: Taken) -> int:
    """A clawback is due on any shorter stay than the discount asks for, even in a renewal window."""
    if taken.discount.stay_months is None:
        return 0
    return max(taken.since + taken.discount.stay_months - stay.months.start, 0)
