from decimal import Decimal

import pytest

from plans.parsing import normalise, parse_month, parse_number, search_key

UNITS = ("円", "¥", "円/kWh")


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("２６０", "260"),
        ("１，２００．５円", "1200.5"),
        ("￥1,234,567", "1234567"),
        ("\\980", "980"),
        ("29.85 円/ｋＷｈ", "29.85"),
        ("\ufeff 12\u3000", "12"),
        (".5", "0.5"),
        *((f"{sign}7.72", "-7.72") for sign in "-−－ー▲△"),
    ],
)
def test_a_number_is_read_as_people_write_it(text, number):
    assert parse_number(text, UNITS) == Decimal(number)


@pytest.mark.parametrize(
    "text", ["", "円", "NaN", "inf", "1e3", "1,20", "0,120", "1 2", "1_000", "1.2.3", "--1", "30A", "9" * 19]
)
def test_anything_else_is_not_a_number(text):
    assert parse_number(text, UNITS) is None


@pytest.mark.parametrize(
    "text",
    [
        "2027-04",
        "2027/4",
        "2027/4/1",
        "2027-04-01 00:00:00",
        "２０２７年４月分",
        "令和9年4月",
        "R9.4",
        "202704",
        "Apr-27",
    ],
)
def test_a_month_is_read_as_people_and_excel_write_it(text):
    assert parse_month(text) == "2027-04"


def test_the_first_year_of_reiwa_is_2019():
    assert parse_month("令和元年5月") == "2019-05"


@pytest.mark.parametrize("text", ["", "2027", "2027-00", "2027-13", "2027-04-15", "1999-12", "4月", "Abc-27"])
def test_anything_else_is_not_a_month(text):
    assert parse_month(text) is None


def test_width_dashes_and_invisible_marks_are_evened_out():
    assert normalise("\u200b １５０－０００２ ﾊﾟｯｸ ") == "150-0002 パック"


def test_a_search_key_ignores_width_case_spaces_and_the_choice_of_kana():
    assert search_key("ﾊﾙｴﾈ・Ｆ") == search_key("はるえね f") == "はるえねf"


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1万4830円", 14830),
        ("１万４，８３０円", 14830),
        ("1.5万円", 15000),
        ("2万", 20000),
        ("1万5千円", 15000),
        ("1万5", None),
        ("万", None),
    ],
)
def test_a_number_may_be_written_in_ten_thousands(text, number):
    assert parse_number(text, ["円"]) == number


@pytest.mark.parametrize(
    ("text", "month"),
    [("平成28年4月", "2016-04"), ("H30.4", "2018-04"), ("令和元年5月", "2019-05"), ("平成元年5月", None)],
)
def test_a_month_may_be_of_either_era(text, month):
    assert parse_month(text) == month
