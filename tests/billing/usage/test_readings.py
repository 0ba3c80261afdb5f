"""Several files as one, and the bills that readings make."""

from datetime import date
from decimal import Decimal

import pytest

from billing.usage import BillUsage, UsageError
from tests.billing.usage.builders import daily, days, months, read


def hourly(first, count, kwh="0.5", hours=24):
    return [[f"{day} {hour}:00", kwh] for day in days(first, count) for hour in range(hours)]


def test_the_column_and_the_period_are_reported():
    readings = read(daily("2026-09-20", 15))
    assert readings.columns == ["使用量(kWh)"]
    assert (readings.first_day, readings.last_day) == (date(2026, 9, 20), date(2026, 10, 4))


def test_sums_are_exact():
    assert read(daily("2026-09-01", 30, "0.1")).months == {"2026-09": Decimal(3)}


def test_overlapping_files_count_once():
    readings = read(daily("2026-09-01", 20), daily("2026-09-10", 21, "10.0"))
    assert (readings.months, readings.partial) == ({"2026-09": 300}, [])
    assert "counted once" in readings.notes[0]


def test_the_finer_of_two_resolutions_counts():
    assert months(daily("2026-09-01", 30, "12"), hourly("2026-09-01", 1, "0.51")) == {"2026-09": 360.24}


def test_a_whole_day_counts_before_some_of_its_hours():
    readings = read(hourly("2026-09-01", 1, hours=10), daily("2026-09-01", 30, "12"))
    assert (readings.months, readings.partial) == ({"2026-09": 360}, [])


def test_resolutions_that_disagree_are_refused():
    with pytest.raises(UsageError, match="two different figures for 2026-09-01"):
        read(daily("2026-09-01", 30, "30"), hourly("2026-09-01", 1))


def test_days_fill_only_the_bills_that_monthly_figures_lack():
    readings = read("年月,使用量 | 2026/8,400 | 2026/9,350", daily("2026-08-15", 61))
    assert readings.months == {"2026-08": 400, "2026-09": 350}
    assert [(bill.month, bill.kwh) for bill in readings.bills(15)] == [
        ("2026-08", 400),
        ("2026-09", 350),
        ("2026-10", 300),
    ]


def test_days_are_cut_into_bills_at_the_reading_day():
    readings = read(daily("2026-08-10", 31 + 30 + 3))
    assert readings.bills(10) == [BillUsage("2026-09", 310, False), BillUsage("2026-10", 300, False)]
    assert readings.too_short(10) == ["2026-11"]


@pytest.mark.parametrize("file", [daily("2026-09-01", 30), "期間,使用量 | 2026/9/1～2026/9/30,300"])
def test_a_calendar_month_is_the_next_months_bill(file):
    assert read(file).bills(1) == [BillUsage("2026-10", 300, False)]


def test_a_week_is_scaled_up_and_six_days_are_left_out():
    assert read(daily("2026-08-15", 7)).bills(15) == [BillUsage("2026-09", 310, True)]
    six = read(daily("2026-08-15", 6))
    assert (six.bills(15), six.too_short(15)) == ([], ["2026-09"])


def test_missing_hours_are_scaled_like_missing_days():
    assert read(hourly("2026-09-01", 30, hours=12)).bills(1) == [BillUsage("2026-10", 360, True)]


def test_a_bill_is_rounded_once_and_half_up():
    assert read(daily("2026-09-01", 30, "0.35")).bills(1)[0].kwh == 11


def test_a_short_first_bill_is_scaled_and_marked():
    readings = read("年月,使用日数,使用量 | 2026/9,10,100 | 2026/10,29,300")
    assert readings.partial == ["2026-09"]
    assert readings.bills(15) == [BillUsage("2026-09", 310, True), BillUsage("2026-10", 300, False)]


def test_the_latest_twelve_months_count():
    rows = [[f"{year}/{month}", year - 2000 + month] for year in (2024, 2025, 2026) for month in range(1, 13)]
    readings = read([["年月", "使用量"], *rows[:-2]])
    assert len(readings.months) == 34
    assert [bill.kwh for bill in readings.bills(15)] == [36, 37, *range(27, 37)]


def test_zeros_for_days_still_to_come_are_not_readings():
    readings = read(daily("2026-12-01", 21) + daily("2026-12-22", 10, "0")[1:])
    assert (readings.months, readings.partial) == ({"2026-12": 210}, ["2026-12"])
