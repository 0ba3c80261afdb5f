from decimal import Decimal

import pytest

from billing.engine import money


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("rounding", "amount", "expected"),
    [
        (money.cut_to_yen, "9.999", "9"),
        (money.cut_to_sen, "9.999", "9.99"),
        (money.round_to_sen, "0.125", "0.13"),
        (money.round_to_sen, "0.1249", "0.12"),
        (money.round_to_whole, "2.5", "3"),
        (money.round_to_whole, "2.49", "2"),
        (money.round_to_hundred, "250", "300"),
        (money.round_to_hundred, "249.99", "200"),
    ],
)
def test_cuts_go_toward_zero_and_halves_away_from_it(rounding, amount, expected, sign):
    assert rounding(sign * Decimal(amount)) == sign * Decimal(expected)
