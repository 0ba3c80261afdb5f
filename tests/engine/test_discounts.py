"""The plain bill is 1,000 + 30 × 100 = 4,000 yen."""

from decimal import Decimal

import pytest

from tests.engine import builders as build


def with_discounts(*discounts, priced=True, **changes):
    return build.cost(build.plan(discounts=list(discounts), priced=priced), **{"months": 4} | changes)


@pytest.mark.parametrize(
    ("kind", "amount", "bill"),
    [("basic", 50, 3500), ("per_kwh", "0.75", 3925), ("percent", "1.5", 3940), ("yen", 300, 3700)],
)
def test_each_kind_takes_off_its_own_share(kind, amount, bill):
    assert with_discounts(build.taking_off(kind, amount), months=1).bills == [bill]


def test_a_discount_covers_its_range_of_bills_alone():
    cost = with_discounts(build.taking_off("yen", 100, first_bill=2, last_bill=3))
    assert (cost.bills, cost.discount) == ([4000, 3900, 3900, 4000], 200)


def test_only_the_sum_is_cut_to_the_yen():
    cost = with_discounts(build.taking_off("per_kwh", "0.004"))
    assert build.line(cost, "discount") == [Decimal("-0.4")] * 4
    assert (cost.bills, cost.discount) == ([3999] * 4, 1)


def test_each_clawback_ends_with_its_own_stay():
    cashback = build.taking_off("yen", 1000, first_bill=2, last_bill=2, stay_months=3)
    cost = with_discounts(cashback, build.taking_off("per_kwh", 1, stay_months=4), build.taking_off("yen", 7))
    assert cost.clawbacks == [100, 1200, 300, 0]


def test_a_cashback_above_the_bill_is_carried_on():
    assert with_discounts(build.taking_off("yen", 10000, last_bill=1)).bills == [0, 0, 2000, 4000]


def test_only_an_optional_discount_waits_to_be_asked_for():
    both = build.taking_off("yen", 100), build.taking_off("per_kwh", 10, optional=True)
    unasked, asked = with_discounts(*both, months=1), with_discounts(*both, months=1, long_term=True)
    assert (unasked.bills, unasked.long_term, asked.bills, asked.long_term) == ([3900], False, [2900], True)
    assert not with_discounts(both[0], long_term=True).long_term


def test_a_discount_can_exclude_a_customer_or_a_minimum_charge():
    discount = build.taking_off("yen", 100, customers=frozenset(["household"]), on_minimum=False)
    assert with_discounts(discount).discount == 400
    assert with_discounts(discount, customer="corporation").discount == 0
    assert with_discounts(discount, contract="minimum").discount == 0


def test_without_prices_a_clawback_is_unknown_until_it_ends():
    cost = with_discounts(build.taking_off("basic", 100, stay_months=3), priced=False)
    assert (cost.discount, cost.clawbacks) == (None, [None, None, 0, 0])
