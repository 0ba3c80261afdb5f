import logging

import pytest
from django.utils import translation

from billing.usage import UsageError, read_usage
from tests.billing.usage.builders import TODAY, as_workbook, daily, days, read


@pytest.mark.parametrize(
    ("file", "says"),
    [
        (b"%PDF-1.7 ...", "PDF"),
        (b"", "empty"),
        ("Dear customer, | thank you.", "No table of dates"),
        ("日付,使用量", "No table of dates"),
        ("300 | 280 | 310", "No table of dates"),
        ("日付,使用量 | 2026/9/1,--- | 2026/9/2,---", "no usage figures"),
        ("日付,使用量,売電量 | 2026/9/1,,5 | 2026/9/2,,5", "no usage figures"),
        ("検針月,ご使用量(m3),料金 | 2026/9,30,5000", "gas"),
        ("検針月,ご使用量（㎥） | 2026/9,30", "gas"),
        ("検針月,ご使用量 | 2026/9,30m³", "gas"),
        ("検針月,ガス使用量 | 2026/9,30", "gas"),
        ("検針月,ご使用量,ガス料金(円) | 2026/9,30,5000", "gas"),
        ("ガスご使用量のお知らせ | 検針月,ご使用量 | 2026/9,30", "gas"),
        ("検針月,ご使用量,単位 | 2026/9,30,m3", "gas"),
        ("年月,請求金額 | 2026/9,9000", "yen"),
        ("年月,電気料金 | 2026/9,900", "yen"),
        ("2026/9,900円 | 2026/10,950円", "yen"),
        ("2026/9,9000 | 2026/10,9500", "may be yen"),
        ("month,levy_per_kwh | 2026/9,3.98", "yen"),
        ("2026年0月 | 日,使用量 | 1,5", "no month"),
        ("words,1 | " * 2000, "No table of dates"),
        ("日付,売電量(kWh) | 2026/9/1,5", "sold"),
        ("DATE,TIME,当日実績(万kW) | 2026/9/1,0:00,2800 | 2026/9/1,1:00,2700", "kW, not energy"),
        (
            "受渡日,時刻コード,売り入札量(kWh),約定総量(kWh),システムプライス(円/kWh) | "
            "2026/1/1,1,20000000,15000000,9.5",
            "kWh",
        ),
        ("日付,歩数 | 2026/9/1,900", "no column of electricity"),
        ("日付,昼間使用量 | 2026/9/1,5", "no column of electricity"),
        ("日付,1階使用量,2階使用量 | 2026/9/1,5,6", "columns 2, 3"),
        ("2026/9/1,5,6 | 2026/9/2,7,9", "Several columns"),
        ("日付,使用量 | 2026/9/1,5 | 2026/9/2,-5", "Row 3, column 2: Usage cannot be negative"),
        ("日付,使用量,日付,使用量 | 2026/9/29,1,2026/10/1,4 | 2026/9/30,2,,", "Several columns"),
        ("日付,夜間使用量,おひさま使用量 | 2026/9/1,9,3", "Several columns"),
        ("日付,使用量 |  | 2026/9/2,5 | 2026/9/1,約5", "Row 4, column 2: This is not a number"),
        ("題 | 日付,2026/9/1,2026/9/2 | 使用量,5,5.5.5", "Row 3, column 3: This is not a number"),
        ("日付,使用量 | 2026/2/28,5 | 2026/2/30,5", "Row 3, column 1: This is not a date"),
        ("使用量,日付 | 5,2026/2/28 | 5,2026/2/30", "Row 3, column 2: This is not a date"),
        ("年,月,日,使用量 | 2026,2,28,5 | 2026,2,30,5", "Row 3, column 3: This is not a date"),
        ("年月,使用量 | 2026/8,900 | 2026/9,1,234", "Row 3, column 2: A comma"),
        ("date,kwh | 1/1/2026,5 | 1/2/2026,5 | 1/3/2026,5", "which part is the month"),
        ("日,使用量 | 1,5 | 2,5", "no month"),
        ("日付,使用量 | 2026/9/1,70 | 2026/9/8,70 | 2026/9/15,70", "not months, days"),
        ("日付,使用量 | 2026/9/1,5 | 2026/9/1,6", "two different figures for 2026-09-01"),
        ("年月,使用量 | 2026/9,300 | 2026/9,310", "two different figures for 2026-09"),
        ("日付,指示数 | 2026/9/1,900 | 2026/9/2,3", "goes down"),
        (daily("2026-09-01", 30, "9000"), "more than 100,000 kWh"),
        ([["date", "kWh"], *([day, 600 + day.day] for day in days("2026-09-01", 30))], "meter readings"),
    ],
)
def test_what_cannot_be_read_as_usage_is_refused_with_its_cause(file, says):
    with pytest.raises(UsageError, match=says):
        read(file)


def test_no_file_at_all_is_refused():
    with pytest.raises(UsageError, match="Choose a CSV"):
        read_usage([], TODAY)


def test_a_refusal_names_the_file_but_not_the_customer_number_in_its_name():
    files = [("good.csv", b"2026/9/1,5"), ("00-1234-567890_20260901.csv", b"%PDF-")]
    with pytest.raises(UsageError, match=r"^…_20260901\.csv: This is a PDF"):
        read_usage(files, TODAY)


def test_nothing_personal_is_repeated_or_logged(caplog):
    caplog.set_level(logging.DEBUG)
    title = [["お客さま番号", "9876543210"], ["見本市見本町1-2-3"]]
    table = [["日付", "見本様 9876543210 使用量"], ["2026/9/1", 5]]
    readings = read(as_workbook(見本町=title + table))
    with pytest.raises(UsageError) as refusal:
        read([*title, *table, ["2026/9/2", "見本町1-2-3"]])
    said = repr(readings) + str(refusal.value) + caplog.text
    assert readings.columns == ["column 2"]
    assert "見本" not in said
    assert "9876543210" not in said


def test_a_refusal_is_in_the_language_of_the_user():
    with translation.override("ja"), pytest.raises(UsageError, match="ガスや水道"):
        read("検針月,ご使用量(m3) | 2026/9,30")
