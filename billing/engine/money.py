"""Every rounding that a bill knows. "Cut" goes toward zero; "round" takes halves away from zero."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

ZERO = Decimal(0)
_SEN = Decimal("0.01")


def cut_to_yen(amount: Decimal) -> int:
    return int(amount)


def cut_to_sen(amount: Decimal) -> Decimal:
    return amount.quantize(_SEN, ROUND_DOWN)


def round_to_sen(amount: Decimal) -> Decimal:
    return amount.quantize(_SEN, ROUND_HALF_UP)


def round_to_whole(amount: Decimal) -> int:
    return int(amount.to_integral_value(ROUND_HALF_UP))


def round_to_hundred(amount: Decimal) -> int:
    return round_to_whole(amount / 100) * 100


def round_to_two_digits(amount: int) -> int:
    """For showing an estimate. No bill uses it."""
    step: int = 10 ** max(len(str(abs(amount))) - 2, 0)
    return round_to_whole(Decimal(amount) / step) * step
