"""Tables with one figure to a row: how their dates, columns and units are told."""

from datetime import date, datetime, time, timedelta

import pytest

from tests.billing.usage.builders import as_workbook, clock, days, months, read

TURN_OF_MONTH = {"2026-09": 3, "2026-10": 4}


@pytest.mark.parametrize(
    "dates",
    [
        "2026/09/29;2026/09/30;2026/10/01",
        "2026-9-29;2026-9-30;2026-10-1",
        "2026.9.29;2026.9.30;2026.10.1",
        "20260929.0;20260930.0;20261001.0",
        "20260929;20260930;20261001",
        "2026年9月29日(火);2026年9月30日（水）;2026年10月1日 木曜日",
        "2026/09/29 火;2026/09/30 水;2026/10/1 木",
        "２０２６／０９／２９;２０２６／０９／３０;２０２６／１０／０１",
        "令和8年9月29日;令和８年９月３０日;令和8年10月1日",
        "R8.9.29;R08.09.30;R8/10/1",
        "26/09/29;26/09/30;26/10/01",
        "9/29/2026;9/30/2026;10/1/2026",
        "9/29/26;9/30/26;10/1/26",
        "29.09.2026;30.09.2026;01.10.2026",
        "29 Sep 2026;30-Sep-26;1 October 2026",
        "46294;46295;46296",
        " 09/29; 09/30; 10/01",
        "9月29日;9月30日;10月1日",
        "29-Sep;30-Sep;1-Oct",
        "2026/9/29;9/30;10/1",
        "9月29日;30日;10月1日",
        "2026/9/29 0:00;2026/9/30 0:00;2026/10/1 0:00",
        "2026-09-29T23:59:59+09:00;2026-09-30T23:59:59+09:00;2026-10-01T23:59:59+09:00",
        "2026-09-28T15:00:00Z;2026-09-29T15:00:00Z;2026-09-30T15:00:00Z",
    ],
)
def test_days_are_read_however_they_are_spelled(dates):
    assert months([["日付", "使用量"], *zip(dates.split(";"), "124", strict=True)]) == TURN_OF_MONTH


@pytest.mark.parametrize(
    "names",
    [
        "2026/09;2026/10",
        "2026年9月分;2026年10月分",
        "2026年 9月ご請求分;2026年10月度",
        "令和8年9月;令和8年10月分",
        "R8.9;R8.10",
        "202609;202610",
        "2026.09;2026.10",
        "26/09;26/10",
        "Sep-26;Oct-26",
        "9月分;10月分",
        "2026/9/1;2026/10/1",
        "2026/9/14;2026/10/15",
        "2026/8/15～2026/9/14;2026/9/15～2026/10/14",
        "2026年8月15日〜9月14日;2026年9月15日〜10月14日",
        "8/15-9/14;9/15-10/14",
        "2026年9月分(8/15～9/14);2026年10月分(9/15～10/14)",
    ],
)
def test_bill_months_are_read_however_they_are_spelled(names):
    readings = read([["年月", "使用量"], *zip(names.split(";"), [300, 280], strict=True)])
    assert readings.as_json() == {
        "months": {"2026-09": 300, "2026-10": 280},
        "partial": [],
        "month_basis": "bill",
    }


@pytest.mark.parametrize(
    "file",
    [
        "年,月,日,使用量 | 2026,9,29,1 | 2026,9,30,2 | 2026,10,1,4",
        "年,月,日,使用量 | 2026年,9月,29日,1 | ,,30日,2 | ,10月,1日,4",
        "year,month,day,kwh | 2026,10,1,4 | 2026,9,30,2 | 2026,9,29,1",
        "2026,9,29,1 | 2026,9,30,2 | 2026,10,1,4",
        "年月,日,使用量 | 2026/09,30,3 | 2026/10,1,4",
        "2026/9/30,3 | 2026/10/1,4",
        "0012345678,2026/9/30,水,3 | 0012345678,2026/10/1,木,4",
        "2026/9/30,3,1,2 | 2026/10/1,4,1,3",
        "日付,売電量(kWh),買電量(kWh),発電量(kWh),消費電力量(kWh) | "
        "2026/9/30,9,3,20,14 | 2026/10/1,8,4,20,16",
        "日付,電気料金(円),使用量,前年使用量,気温 | 2026/9/30,90,3,5,21.5 | 2026/10/1,120,4,6,-2",
        "日付,昼間,夜間,合計 | 2026/9/30,1,2,3 | 2026/10/1,1,3,4",
        "日付,デイタイム(kWh),ナイトタイム(kWh) | 2026/9/30,1,2 | 2026/10/1,1,3",
        "日付,昼間使用量(7-23時),夜間使用量(23-7時),使用量 | 2026/9/30,1,2,3 | 2026/10/1,1,3,4",
        "date,day_kwh,night_kwh,total_kwh | 2026/9/30,1,2,3 | 2026/10/1,1,3,4",
        "日付,使用量,,,売電 | ,昼,夜,計,計 | 2026/9/30,1,2,3,9 | 2026/10/1,1,3,4,9",
        "日付,電気,ガス | ,kWh,m3 | 2026/9/30,3,1 | 2026/10/1,4,1",
        "日付,ガス使用量,電気使用量 | 2026/9/30,1,3 | 2026/10/1,1,4",
        "日付,使用量,累計使用量 | 2026/9/30,3,3 | 2026/10/1,4,7",
        "日付,エアコン使用量,電気使用量 | 2026/9/30,1,3 | 2026/10/1,1,4",
        "No,日付,使用電力量,最大需要電力(kW) | 1,2026/9/30,3,1 | 2,2026/10/1,4,1",
        "日付,ご使用量(料金計算対象) | 2026/9/30,3 | 2026/10/1,4",
        "日付,使用量(Wh) | 2026/9/30,3000 | 2026/10/1,4000",
        "日付,使用量(k Wh) | 2026/9/30,3 | 2026/10/1,4",
        "単位：Wh | 日付,使用量 | 2026/9/30,3000 | 2026/10/1,4000",
        "日付,使用量 | 2026/9/30,3000 | 2026/10/1,4000 | ※単位はWhです",
        "日付,使用量,単位 | 2026/9/30,3000,Wh | 2026/10/1,4000,Wh",
        "日付,使用量 | 2026/9/30,3 kWh | 2026/10/1,４０００Wh",
        "date;kWh | 2026-09-29;1,5 | 2026-09-30;1,500 | 2026-10-01;4e0",
        "日付,区分,電力量 | 2026/9/30,買電,3 | 2026/9/30,売電,9 | 2026/10/1,買電,4 | 2026/10/1,売電,9",
        "日付,時間帯,使用量 | 2026/9/30,昼間,1.5 | 2026/9/30,夜間,1.5 | 2026/10/1,昼間,1 | 2026/10/1,夜間,3",
        "日付,区分,使用量 | 2026/9/30,昼,1 | 2026/9/30,夜,2 | 2026/9/30,合計,3 | 2026/10/1,合計,4",
        "日付,使用量 | 合計,7 | 2026/9/30,3 | 9月計,3 | 2026/10/1,4 | 2026年10月合計,4 | ,7 | 平均,3.5",
        "日付,使用量 | 2026/9/29,1 | 2026/9/30,2 | 2026/09,3 | 2026/10/1,4 | 2026/10,4",
        "日付,使用量 | 2026/9/30,3 | 2026/10/1,4 | 2026/9/30～2026/10/1,7",
        "お客様番号,12345,出力日,2026/12/1 | 契約,30A | "
        "日付,使用量 | 2026/9/30,3 | 2026/10/1,4 | 出力日,2026/12/1",
        "期間,使用量合計 | 2026/9/30～2026/10/1,7 |  | 日付,使用量 | 2026/9/30,3 | 2026/10/1,4",
        "日付,使用量 | 2026/9/30,3 | 日付,使用量 | 2026/9/30,3 | 2026/10/1,4",
        "買電 | 日付,電力量 | 2026/9/30,3 | 2026/10/1,4 | 売電 | 日付,電力量 | 2026/9/30,9 | 2026/10/1,9",
        "2026年9月 | 日,使用量 | 29,1 | 30,2 | 2026年10月 | 日,使用量 | 1,4",
        "期間,2026/9/30～2026/10/1 | 日,使用量 | 30日,3 | 1日,4",
        "請求月,日付,使用量 | 2026/10,2026/9/30,3 | 2026/10,2026/10/1,4",
        "timestamp,date,kwh | 2026-12-01 09:00,2026-09-30,3 | "
        "2026-12-02 09:00,2026-09-30,3 | 2026-12-03 09:00,2026-10-01,4",
        "日付,指示数 | 2026/9/29,5000 | 2026/9/30,5001 | 2026/10/1,5003 | 2026/10/2,5007",
        "日付,2026/9/29,2026/9/30,2026/10/1,合計 | 使用量,1,2,4,7 | 売電量,9,9,9,27",
        "電気料金 | 日付,使用量,料金 | 2026/9/30,3,90 | 2026/10/1,4,120",
        "日付,使用量,内訳, | ,,昼,夜 | 2026/9/30,3,1,2 | 2026/10/1,4,1,3",
        "日付,昼間使用量,その他使用量 | 2026/9/30,1,2 | 2026/10/1,1,3",
        "Whole house | date,usage | 2026/9/30,3 | 2026/10/1,4",
        "date,usageWh | 2026/9/30,3000 | 2026/10/1,4000",
        "date,usagekWh | 2026/9/30,3 | 2026/10/1,4",
        "※売電量は別のファイルです | 日付,電力量 | 2026/9/30,3 | 2026/10/1,4",
        "日付,売電量,使用量 | " + "2026/10/2,, | " * 40 + "2026/10/1,9,4 | 2026/9/30,9,3",
        "年,月,日,使用量 | 2026,9,30,3 | 2026,9,31,- | 2026,10,1,4",
        "日付,使用量,備考 | 2026/9/30,3,平均 | 2026/10/1,4,ガス",
        "契約開始日,2020/4/1,契約容量,30 | 2026/9/30,3 | 2026/10/1,4",
        "3E+20,2026/9/30,3 | 3E+20,2026/10/1,4",
    ],
)
def test_only_the_electricity_used_is_added_up(file):
    assert months(file) == TURN_OF_MONTH


@pytest.mark.parametrize(
    "file",
    [
        "請求年月,検針日,使用日数,ご使用量(kWh),ご請求金額(円) | "
        "2025/12,2025/12/15,30,300,9000 | 2026/1,2026/1/16,32,1280,38000",
        'ご請求月,ご使用期間,ご使用量,電気料金 | 2025年12月,11/15～12/14,300kWh,"9,000円" | '
        '2026年1月,12/15～1/14,"1,280kWh","38,000円"',
        "開始日,終了日,使用量 | 2025/11/15,2025/12/14,300 | 2025/12/15,2026/1/14,1280",
        "使用期間,,,使用量 | 2025/11/15,～,2025/12/14,300 | 2025/12/15,～,2026/1/14,1280",
        "前回検針日,今回検針日,使用量 | 2025/11/15,2025/12/15,300 | 2025/12/15,2026/1/15,1280",
        "支払期日,検針日,使用量 | 2026/1/14,2025/12/15,300 | 2026/2/14,2026/1/15,1280",
        "使用月,請求月,使用量 | 2025/11,2025/12,300 | 2025/12,2026/1,1280",
        "年,月,使用量 | 2026,1,1280 | 2025,12,300",
        "年度,月,使用量 | 2025,12,300 | 2025,1,1280",
        "2025年度 | 月,使用量 | 12,300 | 1,1280",
        "年月,前回指示数,今回指示数 | 2025/12,1000,1300 | 2026/1,1300,2580",
        "年月,当月指示数,前月指示数,差引使用量 | 2025/12,1300,1000,300 | 2026/1,2580,1300,1280",
        "検針日,指針 | 2025/11/14,1000 | 2025/12/15,1300 | 2026/1/15,2580",
        ",2025年12月,2026年1月 | 電気料金(円),9000,38000 | 使用量(kWh),300,1280",
        "項目,単位,202512,202601,合計 | 使用量,kWh,300,1280,1580 | 料金,円,9000,38000,47000",
        "年,1月,2月,12月 | 2025年,,,300 | 2026年,1280,,",
        "年,1月,2月,12月 | 2025,-,-,300 | 2026,1280,-,-",
        "月,2025,2026 | 1月,,1280 | 12月,300,",
        "月,2025年使用量,2025年料金,2026年使用量,2026年料金 | 1,,,1280,38000 | 12,300,9000,,",
        "年月,種別,使用量,単位 | 2025/12,電気,300,kWh | 2025/12,ガス,30,m3 | 2026/1,電気,1280,kWh",
        "東京ガス ご使用量のお知らせ(電気) | 年月,ご使用量 | 2025/12,300 | 2026/1,1280",
    ],
)
def test_monthly_tables_give_bill_months(file):
    readings = read(file)
    assert (readings.months, readings.month_basis) == ({"2025-12": 300, "2026-01": 1280}, "bill")


def test_periods_that_are_calendar_months_are_read_as_such():
    readings = read("期間,使用量 | 2026/9/1～2026/9/30,300 | 2026/10/1～2026/10/10,100")
    assert readings.as_json() == {
        "months": {"2026-09": 300, "2026-10": 100},
        "partial": ["2026-10"],
        "month_basis": "calendar",
    }


def slot_rows(layout, step=30):
    """The whole of September, then the first of October, at 1 kWh a slot."""
    starts = (datetime(2026, 9, 1) + timedelta(minutes=step * n) for n in range(31 * 1440 // step))
    return [[*layout(at, at.hour * 60 + at.minute, at + timedelta(minutes=step)), 1] for at in starts]


@pytest.mark.parametrize(
    ("header", "step", "layout"),
    [
        ("日時", 30, lambda at, minute, end: [f"{at:%Y/%m/%d %H:%M}"]),
        ("日時", 30, lambda at, minute, end: [f"{end:%Y/%m/%d %H:%M}"]),
        ("日時", 60, lambda at, minute, end: [f"{end:%Y-%m-%dT%H:%M:%S}"]),
        ("日時", 15, lambda at, minute, end: [f"{at:%Y%m%d%H%M}"]),
        ("日時", 30, lambda at, minute, end: [f"{at:%Y/%m/%d} {clock(minute + 30)}"]),
        ("日時", 30, lambda at, minute, end: [f"{at:%m/%d} {clock(minute + 29)}"]),
        ("日時", 30, lambda at, minute, end: [f"{at:%Y/%m/%d %H:%M}～{end:%H:%M}"]),
        ("日時", 60, lambda at, minute, end: [f"{at:%Y年%m月%d日%H時}"]),
        ("time", 30, lambda at, minute, end: [f"{at:%m/%d/%Y %I:%M %p}"]),
        ("開始日時,終了日時", 30, lambda at, minute, end: [at, end]),
        ("日付,時刻", 30, lambda at, minute, end: [at.date(), clock(minute)]),
        ("日付,時刻", 30, lambda at, minute, end: [at.date(), clock(minute + 30) + ":00"]),
        ("日付,時刻", 30, lambda at, minute, end: [end.date(), end.time()]),
        ("日付,時刻", 30, lambda at, minute, end: [at.date(), end.time()]),
        ("日付,時刻", 30, lambda at, minute, end: [f"{at:%Y%m%d}", f"{at:%H%M}"]),
        ("日付,時刻", 30, lambda at, minute, end: [at.date(), minute / 1440]),
        ("日付,時間帯", 30, lambda at, minute, end: ["" if minute else at.date(), f"{at:%H:%M}-{end:%H:%M}"]),
        ("日付,時間帯", 60, lambda at, minute, end: [at.date(), f"{at.hour}時台"]),
        ("日付,時間帯", 60, lambda at, minute, end: [at.date(), f"{at.hour}-{at.hour + 1}時"]),
        ("日付,時間帯", 60, lambda at, minute, end: [at.date(), f"{at.hour}-{at.hour + 1}"]),
        ("日付,開始時刻,終了時刻", 30, lambda at, minute, end: [at.date(), at.time(), end.time()]),
        ("日付,コマ", 30, lambda at, minute, end: [at.date(), minute // 30 + 1]),
        ("日付,コマ", 30, lambda at, minute, end: [at.date(), f"{minute // 30 + 1}コマ"]),
        ("日付,時", 60, lambda at, minute, end: [at.date(), at.hour + 1]),
        ("年,月,日,時,分", 30, lambda at, minute, end: [at.year, at.month, at.day, at.hour, at.minute]),
        (
            "日付,時刻,区分",
            60,
            lambda at, minute, end: [at.date(), at.time(), "昼間" if at.hour > 7 else "夜間"],
        ),
        ("date,timestamp", 30, lambda at, minute, end: [at.date(), at]),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_each_slot_counts_in_the_day_that_it_lies_in(header, step, layout, order):
    rows = slot_rows(layout, step)
    readings = read([[*header.split(","), "使用量"], *(rows[::order] if rows[1][0] else rows)])
    assert readings.months == {"2026-09": 30 * 1440 // step, "2026-10": 1440 // step}
    assert readings.partial == ["2026-10"]


@pytest.mark.parametrize(
    ("header", "layout"),
    [
        (["日時"], lambda at, minute, end: [at]),
        (["日時"], lambda at, minute, end: [end]),
        (["日付", "時刻"], lambda at, minute, end: [at.date(), time(at.hour, at.minute)]),
        (["日付", "時刻"], lambda at, minute, end: [at.date(), timedelta(minutes=minute + 30)]),
    ],
)
def test_a_workbook_may_hold_real_dates_and_times(header, layout):
    readings = read(as_workbook(data=[[*header, "kWh"], *slot_rows(layout)]))
    assert (readings.months, readings.partial) == ({"2026-09": 1440, "2026-10": 48}, ["2026-10"])


@pytest.mark.parametrize("label", ["合計", ""])
def test_a_total_under_each_day_of_slots_is_not_added(label):
    rows = [["日付", "時刻", "使用量"]]
    for day in days("2026-09-01", 2):
        rows += [*([day, f"{hour}:00", 1] for hour in range(24)), [day, label, 24]]
    assert months(rows) == {"2026-09": 48}


def test_a_day_of_times_takes_its_date_from_the_title():
    rows = [["対象日", "2026/09/30"], ["時刻", "使用量"], *([f"{hour + 1}:00", 1] for hour in range(24))]
    assert months(rows) == {"2026-09": 24}


def test_hourly_days_among_half_hourly_ones_are_whole():
    rows = [
        [f"{day} {clock(m)}", 1]
        for day in days("2026-09-01", 30)
        for m in range(0, 1440, 60 if day.day < 11 else 30)
    ]
    readings = read(rows)
    assert (readings.months, readings.partial) == ({"2026-09": 10 * 24 + 20 * 48}, [])


def test_a_half_hourly_meter_dial_gives_its_differences():
    rows = [[datetime(2026, 9, 30) + timedelta(minutes=30 * n), 9000 + n] for n in range(51)]
    assert months([["日時", "積算電力量(kWh)"], *rows]) == {"2026-09": 48, "2026-10": 2}


def test_dates_without_a_year_are_the_latest_past_ones_and_say_so():
    readings = read("日付,使用量 | 1/1,4 | 12/31,3")
    assert readings.months == {"2025-12": 3, "2026-01": 4}
    assert "no year" in readings.notes[0]


def test_empty_days_still_to_come_do_not_push_a_table_into_last_year():
    assert months("日付,使用量 | 12/20,3 | 12/21,4 | 12/22,--- | 1/14,---") == {"2026-12": 7}


def test_a_period_still_open_is_the_next_bill_and_is_partial():
    readings = read("期間,使用量 | 2026/8/15～2026/9/14,300 | 2026/9/15～2026/9/24,90")
    assert (readings.months, readings.partial) == ({"2026-09": 300, "2026-10": 90}, ["2026-10"])


def test_totals_called_cumulative_that_go_up_and_down_are_each_days_usage():
    assert months("日付,積算電力量 | 2026/9/1,5 | 2026/9/2,3 | 2026/9/3,6 | 2026/9/4,2") == {"2026-09": 16}


def test_dates_without_a_year_take_it_from_the_title():
    file = "出力日：2026/12/1 | 対象期間：令和5年12月31日 ～ 令和6年1月1日 | 日付,使用量 | 1/1,4 | 12/31,3"
    assert months(file) == {"2023-12": 3, "2024-01": 4}


def test_a_year_in_a_cell_of_its_own_above_the_table_counts():
    assert months("対象年,2024 | 日付,使用量 | 9/1,10") == {"2024-09": 10}


def test_the_title_corrects_the_year_that_excel_gave_to_dates_without_one():
    rows = [
        ["期間：2025年12月31日～2026年1月1日"],
        ["日付", "使用量"],
        [date(2026, 1, 1), 4],
        [date(2026, 12, 31), 3],
    ]
    assert months(as_workbook(data=rows)) == {"2025-12": 3, "2026-01": 4}


@pytest.mark.parametrize("mark", ["---", "-", "欠測", "N/A", "#DIV/0!", "NaN", "－"])
def test_a_missing_value_makes_its_month_partial(mark):
    rows = [[day, mark if day.day == 14 else "0.1"] for day in days("2026-09-01", 30)]
    readings = read([["日付", "使用量"], *rows])
    assert readings.as_json() == {
        "months": {"2026-09": 2.9},
        "partial": ["2026-09"],
        "month_basis": "calendar",
    }
    assert "missing" in readings.notes[0]
