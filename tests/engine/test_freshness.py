"""The builder's JEPX prices end in 2027-02, and its fuel prices with the bill of 2027-01."""

from datetime import date

import pytest

from billing.engine import freshness
from billing.engine.stay import Stay
from tests.engine import builders as build
from tests.engine.builders import START


def stay_on(today):
    return Stay(build.catalogue(), build.query(today=today))


@pytest.mark.parametrize(
    ("today", "stale"),
    [
        (date(2027, 3, 31), (None, None)),
        (date(2027, 4, 1), (None, START)),
        (date(2027, 5, 1), (START + 1, START)),
    ],
)
def test_a_series_is_stale_when_more_than_two_months_behind(today, stale):
    assert freshness.stale(stay_on(today)) == stale


def test_a_start_is_past_once_its_month_is_over():
    assert not freshness.starts_in_the_past(stay_on(date(2027, 1, 31)))
    assert freshness.starts_in_the_past(stay_on(date(2027, 2, 1)))
