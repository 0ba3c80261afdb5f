"""Tables with a day to a row and its slots across, or the other way round."""

import pytest

from tests.billing.usage.builders import as_workbook, clock, days, months, read

SEPTEMBER = days("2026-09-01", 30)
HALF_HOURS = [f"{clock(m)}-{clock(m + 30)}" for m in range(0, 1440, 30)]
LABELS = [
    HALF_HOURS,
    [f"{clock(m)}～{clock(m + 29)}(kWh)" for m in range(0, 1440, 30)],
    [clock(m) for m in range(0, 1440, 30)],
    [clock(m + 30) for m in range(0, 1440, 30)],
    [clock((m + 30) % 1440) for m in range(0, 1440, 30)],
    [f"～{clock(m + 30)}" for m in range(0, 1440, 30)],
    [f"{hour}-{hour + 1}時" for hour in range(24)],
    [f"{hour}-{hour + 1}" for hour in range(24)],
    [f"{hour}時台" for hour in range(24)],
    [f"{hour + 1}時" for hour in range(24)],
    [f"使用量{n + 1}" for n in range(48)],
    [f"{n + 1}コマ" for n in range(48)],
    [f"h{hour:02}" for hour in range(24)],
    list(range(1, 49)),
    list(range(24)),
]


@pytest.mark.parametrize("labels", LABELS, ids=lambda labels: str(labels[-1]))
@pytest.mark.parametrize("turned", [False, True])
def test_a_grid_is_read_without_its_totals(labels, turned):
    count = len(labels)
    rows = [
        ["日付", "曜日", "日合計", *labels, "昼間", "夜間", "料金(円)"],
        *([day, "月", count, *[1] * count, count - 8, 8, 999] for day in SEPTEMBER),
        ["合計", "", 30 * count, *[30] * count, "", "", ""],
    ]
    readings = read([["電気使用量"], [], *(zip(*rows, strict=True) if turned else rows)])
    assert (readings.months, readings.partial) == ({"2026-09": 30 * count}, [])


@pytest.mark.parametrize(("before", "after"), [([], []), ([48], []), ([], [48]), ([], [""])])
def test_a_grid_needs_no_header(before, after):
    assert months([[day, *before, *[1] * 48, *after] for day in SEPTEMBER]) == {"2026-09": 1440}


def test_a_grid_without_a_header_may_lack_its_last_slot_throughout():
    readings = read([[day, *[1] * 47, ""] for day in SEPTEMBER])
    assert (readings.months, readings.partial) == ({"2026-09": 1410}, ["2026-09"])


def test_sold_power_beside_a_grid_is_left_out():
    rows = [
        ["", "買電", *[""] * 47, "売電"],
        ["日付", *HALF_HOURS, *HALF_HOURS],
        ["2026/9/1", *[1] * 48, *[5] * 48],
    ]
    assert months(rows) == {"2026-09": 48}


def test_sold_power_in_alternate_rows_of_a_grid_is_left_out():
    rows = [[day, kind, *[kwh] * 48] for day in SEPTEMBER for kind, kwh in (("使用量", 1), ("売電量", 5))]
    assert months([["日付", "種別", *HALF_HOURS], *rows]) == {"2026-09": 1440}


def test_one_missing_slot_makes_the_month_partial():
    rows = [[day, *[1] * 47, "" if day.day == 30 else 1] for day in SEPTEMBER]
    readings = read([["日付", *HALF_HOURS], *rows])
    assert (readings.months, readings.partial) == ({"2026-09": 1439}, ["2026-09"])


@pytest.mark.parametrize(("year", "month"), [("{}年", "{}月"), ("{}", "{}")])
def test_year_month_and_day_may_head_the_columns_in_three_rows(year, month):
    rows = [
        ["お客さま番号", "123"],
        ["年", year.format(2025), "", year.format(2026), "", ""],
        ["月", month.format(12), "", month.format(1), "", ""],
        ["日", 30, 31, 1, "合計", "平均"],
        ["曜日", "火", "水", "木", "", ""],
        *([label, 1, 1, 2, 4, 1.33] for label in HALF_HOURS),
    ]
    assert months(rows) == {"2025-12": 96, "2026-01": 96}


def test_a_turned_grid_may_leave_its_month_to_the_title():
    rows = [
        ["2026年9月"],
        ["時間帯", *(f"{day}日" for day in range(1, 31))],
        *([label, *[1] * 30] for label in HALF_HOURS),
    ]
    assert months(rows) == {"2026-09": 1440}


def test_turned_grids_may_stand_one_above_another():
    rows = []
    for dates in (SEPTEMBER, days("2026-10-01", 31)):
        rows += [["時刻", *dates], *([label, *[1] * len(dates)] for label in HALF_HOURS), []]
    assert months(rows) == {"2026-09": 1440, "2026-10": 1488}


@pytest.mark.parametrize("turned", [False, True])
def test_days_may_run_against_months(turned):
    rows = [
        ["", *(f"{day}日" for day in range(1, 32))],
        ["2026年9月", *[2] * 30, ""],
        ["2026年10月", *[3] * 31],
    ]
    readings = read(list(zip(*rows, strict=True)) if turned else rows)
    assert readings.as_json() == {
        "months": {"2026-09": 60, "2026-10": 93},
        "partial": [],
        "month_basis": "calendar",
    }


def test_every_sheet_of_usage_counts_and_no_other():
    def sheet(kwh):
        return [["日", "電力量(kWh)"], [1, kwh], [2, kwh]]

    sheets = {
        "説明": [["このファイルについて"]],
        "2026年9月": sheet(1),
        "202610": sheet(2),
        "売電": [["日付", "電力量(kWh)"], ["2026/9/1", 9]],
    }
    readings = read(as_workbook(**sheets))
    assert readings.months == {"2026-09": 2, "2026-10": 4}
    assert "sold" in readings.notes[0]


@pytest.mark.parametrize(("corner", "january"), [("2025年度", "2026-01"), ("2025年", "2025-01")])
def test_a_year_in_the_corner_dates_the_months_across(corner, january):
    order = [*range(4, 13), 1, 2, 3] if "度" in corner else range(1, 13)
    read = months(
        [[corner, *(f"{month}月" for month in order)], ["使用量(kWh)", *(300 + month for month in order)]]
    )
    assert (len(read), read["2025-04"], read[january]) == (12, 304, 301)


def test_a_past_month_of_zero_is_pointed_out():
    assert "0 kWh in October 2026" in read("年月,使用量 | 2026/9,300 | 2026/10,0").notes[0]
