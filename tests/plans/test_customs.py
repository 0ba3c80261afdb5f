"""The Ministry of Finance's import series. Every figure here is invented."""

import pytest
from django.utils import translation

from plans.models import FuelPrice
from tests.plans.sheets import as_csv, counts, load

pytestmark = pytest.mark.usefixtures("shipped")

# Code, unit, and the quantity of each month.
GOODS = [("30101", "MT", 9), ("3010105", "MT", 4000), ("30301", "KL", 1000), ("3050103", "MT", 2000)]
# Thousands of yen for all coal, steam coal, crude oil and LNG.
VALUES = {
    "1988/01": (1, 1, 1, 1),
    "2026/07": (1, 1, 1, 1),
    "2026/08": (1, 1, 1, 1),
    "2026/09": (7, 92_000, 100_000, 240_000),
    "2026/10": (7, 96_000, 101_000, 244_000),
    "2026/11": (7, 100_006, 102_001, 248_004),
    "2026/12": (7, 104_000, 103_000, 252_000),
    "2027/01": None,
}
# 288,006,000 ÷ 12,000 = 24,000.5; 303,001,000 ÷ 3,000 = 101,000.33; 732,004,000 ÷ 6,000 = 122,000.67
ADDED = [("2027-02", 101_000, 122_001, 24_001), ("2027-03", 102_000, 124_001, 25_001)]


def series(values=VALUES):
    def across(cells):
        return [cell for good in GOODS for cell in cells(*good)]

    rows = [
        ["《世界》  【月別】  （輸入）"],
        ["概況品名", "", *across(lambda code, _unit, _quantity: ("見本", ""))],
        ["概況品コード", "'0'～'9'", *across(lambda code, _unit, _quantity: (f"'{code}'", ""))],
        ["", "金額", *across(lambda *_good: ("数量", "金額"))],
        ["Years/Months", "(千円)", *across(lambda _code, unit, _quantity: (f"(単位：{unit})", "(千円)"))],
    ]
    for month, found in values.items():
        pairs = zip((good[2] for good in GOODS), found, strict=True) if found else [("-", "-")] * len(GOODS)
        rows.append([month, "-", *(f"{figure} " for pair in pairs for figure in pair)])
    return as_csv(rows)


def added():
    return list(
        FuelPrice.objects.filter(bill_month__gt="2027-01").values_list("bill_month", "crude", "lng", "coal")
    )


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("cp932"),
        lambda text: text.replace("1988/01", "Jan-88").replace("2026/11", "Nov-26").replace(",'", ","),
        lambda text: text.replace("2026/12", "２０２６年１２月") + "(注) 速報値を含む\r\n",
    ],
)
def test_the_bills_after_the_latest_on_record_are_added_as_derived_and_no_other_changes(save):
    before = list(FuelPrice.objects.values())
    assert counts(load(save(series()))) == {"new": 2}
    assert added() == ADDED
    assert FuelPrice.objects.get(bill_month="2027-02").status == "derived"
    assert list(FuelPrice.objects.values())[:-2] == before


def test_a_gap_among_the_months_on_record_is_left_and_a_second_import_says_that_it_adds_nothing():
    FuelPrice.objects.filter(bill_month="2026-12").delete()
    load(series())
    report = load(series(VALUES | {"2026/12": (7, 1, 1, 1)}))
    assert (counts(report), added()) == ({}, ADDED)
    assert "2027-03" in report.warnings[0].message
    assert not FuelPrice.objects.filter(bill_month="2026-12").exists()


def test_prices_in_a_sheet_of_the_same_import_go_first():
    load(series(), "bill_month,crude,lng,coal,source\n2027-02,101001,122002,24003,見本\n")
    assert added() == [("2027-02", 101_001, 122_002, 24_003), ADDED[1]]


def test_a_missing_month_is_named_and_no_mean_bridges_it():
    report = load(series(VALUES | {"2026/11": None}))
    assert added() == []
    assert "2026-11" in report.warnings[0].message


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("'3010105'", "'3010107'", "Commodity 3010105 is missing"),
        ("KL", "MT", "Commodity 30301 needs a quantity in KL"),
        ("102001", "1.02E+05", "row 11 column H: “1.02E+05” is not a figure"),
        ("2026/11", "2026/13", "row 11 column A: “2026/13” is not a month"),
        ("2026/11", "2026/10", "comes twice"),
    ],
)
def test_a_damaged_series_is_refused_with_the_cause(old, new, words):
    with translation.override("en"):
        [fault] = load(series().replace(old, new)).faults
        assert words in str(fault)
    assert added() == []
