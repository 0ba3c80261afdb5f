from datetime import date

import pytest

from billing.engine.contract import cancellations, free_windows, last_notice_day
from tests.engine.builders import cost, discount, plan, query, retailer, rule, table, upfront

DISCOUNTED = plan(rates=table(basic="1000.55"), discounts=discount(), cancellation_rules=rule())
TAKING_IT = {"customer": "corporation", "long_term": True}


@pytest.mark.parametrize(
    ("terms", "free"),
    [
        (rule(), [35, 36, 71, 72, 107, 108]),
        (rule(first=37), [35, 36, 72, 73, 108, 109]),
        (rule(first=37, renewal=None, window_from=None), [*range(37, 121)]),
        (rule(first=24, renewal=48, window_from=24), [23, 24, 47, 48, 95, 96]),
        (rule(first=None, renewal=None, window_from=None), []),
    ],
)
def test_leaving_is_free_in_the_windows_and_nowhere_else(terms, free):
    assert cancellations(terms, 120, waived=False) == [0 if stay in free else 9000 for stay in range(1, 121)]
    assert [stay for window in free_windows(terms, 120) for stay in window] == free


def test_an_unknown_penalty_is_unknown_even_in_a_window():
    priced = cost(plan(cancellation_rules=rule(None)), months=36)
    assert (priced.exit_costs, priced.not_included) == ([None] * 36, ("cancellation_fee",))


def test_a_waiver_makes_even_an_unknown_penalty_zero():
    priced = cost(plan(cancellation_rules=rule(None)), waived=True)
    assert (priced.cancellation, priced.not_included) == (0, ())


@pytest.mark.parametrize(
    ("months", "freed", "clawback", "cancellation"),
    [
        (1, 1000, 1000, 9000),
        (11, 11006, 11006, 9000),
        (12, 12006, 12006, 9000),
        (13, 12006, 12006, 9000),
        (36, 12006, 12006, 0),
        (59, 12006, 12006, 9000),
        (60, 12006, 0, 9000),
    ],
)
def test_clawback_and_penalty_end_at_different_times(months, freed, clawback, cancellation):
    priced = cost(DISCOUNTED, months=months, **TAKING_IT)
    assert (priced.discount, priced.clawback, priced.cancellation) == (freed, clawback, cancellation)


@pytest.mark.parametrize("change", [{"long_term": False}, {"customer": "household"}, {"contract": "minimum"}])
def test_whoever_does_not_ask_or_qualify_is_priced_without_the_discount(change):
    priced = cost(DISCOUNTED, **TAKING_IT | change)
    assert (priced.long_term, priced.discount, priced.bills) == (False, 0, [4000])


def test_a_contract_keeps_the_terms_of_its_start():
    ours = plan(
        upfront_fees={-1: upfront(1), 0: upfront(2), 1: upfront(3)},
        cancellation_rules={0: rule(), 1: rule(1)},
    )
    priced = cost(ours, months=12)
    assert (priced.upfront, priced.cancellation) == (2, 9000)


def test_terms_that_begin_after_the_start_are_unknown():
    priced = cost(plan(upfront_fees={1: upfront(3)}, cancellation_rules={1: rule()}))
    assert (priced.upfront, priced.not_included) == (None, ("cancellation_fee", "upfront_fee"))


@pytest.mark.parametrize(
    ("notice", "day"),
    [({"notice_days": 20}, date(2029, 12, 26)), ({"notice_months": 1}, date(2029, 12, 15)), ({}, None)],
)
def test_notice_counts_back_from_the_last_reading(notice, day):
    assert last_notice_day(retailer(**notice), query(), 36) == day
