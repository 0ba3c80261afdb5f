from datetime import date

import pytest

from billing.engine.months import day_in, from_label, label, latest_before, month_of


def test_months_add_across_the_new_year():
    january = month_of(date(2026, 12, 31)) + 1
    assert (label(january), day_in(january, 28)) == ("2027-01", date(2027, 1, 28))


@pytest.mark.parametrize(("calendar", "expected"), [(3, "2027-03"), (4, "2026-04"), (12, "2026-12")])
def test_the_latest_month_before_april_is_never_that_april(calendar, expected):
    assert label(latest_before(from_label("2027-04"), calendar)) == expected
