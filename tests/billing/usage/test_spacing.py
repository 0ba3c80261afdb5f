"""Files whose slots change length part of the way through."""

from datetime import datetime, timedelta

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.billing.usage.builders import clock, days, moments, months, read, whole
from tests.plans.test_tables import saved


def september(before, after, change):
    """The start and the length of each slot."""
    early = moments("2026-09-01", change, before)[:-1]
    return [(at, before) for at in early] + [(at, after) for at in moments(change, "2026-10-01", after)[:-1]]


def table(slots, *, ends=False):
    """0.01 kWh a minute."""
    return [
        ["日時", "使用量(kWh)"],
        *([at + timedelta(minutes=length * ends), length / 100] for at, length in slots),
    ]


@pytest.mark.parametrize(
    ("before", "after"), [(30, 15), (15, 30), (60, 30), (60, 15), (30, 10), (30, 5), (15, 10)]
)
@pytest.mark.parametrize("change", ["2026-09-22 00:00", "2026-09-02 13:00", "2026-09-30 12:00"])
@pytest.mark.parametrize("ends", [False, True])
def test_a_month_is_whole_though_its_slots_change_length(before, after, change, ends):
    assert whole(table(september(before, after, change), ends=ends)) == {"2026-09": 432}


def test_days_may_become_half_hours():
    assert whole(table(september(1440, 30, "2026-09-15"))) == {"2026-09": 432}


@pytest.mark.parametrize("lost", [datetime(2026, 9, 5, 3), datetime(2026, 9, 25, 3, 15)])
def test_a_lost_row_is_still_missed_at_either_length(lost):
    readings = read(table([slot for slot in september(30, 15, "2026-09-22") if slot[0] != lost]))
    assert (readings.partial, readings.bills(1)[0].kwh) == (["2026-09"], 432)


def test_a_grid_may_begin_with_half_as_many_slots():
    early, late = days("2026-09-01", 20), days("2026-09-21", 10)
    quarters = [[day, *[1] * 96] for day in late]
    labelled = [
        ["日付", *map(clock, range(0, 1440, 15))],
        *([day, *[2, ""] * 48] for day in early),
        *quarters,
    ]
    assert whole(labelled) == whole([[day, *[2] * 48] for day in early] + quarters) == {"2026-09": 2880}


def test_a_mac_workbooks_dates_count_from_1904_even_where_they_are_not_formatted():
    book = Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in (["日付", "使用量"], [44561, 5], [44562, 6]):
        book.active.append(row)
    assert months(saved(book)) == {"2026-01": 11}
