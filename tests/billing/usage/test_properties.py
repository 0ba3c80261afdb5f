"""Random usage, written in each shape and form, reads back; random bytes are only ever refused."""

import calendar
import csv
import io
import json
import os
import random
import zipfile
from collections import Counter, defaultdict
from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from billing.usage import UsageError
from tests.billing.usage.builders import as_text, as_workbook, clock, days, read

DATES = ["{0:%Y/%m/%d}", "{0:%Y-%m-%d}", "{0.year}年{0.month}月{0.day}日", "{0:%Y%m%d}", "{0:%m/%d}"]
FORMS = [
    as_text,
    lambda rows: as_text(rows, encoding="utf-8-sig", quoting=csv.QUOTE_ALL),
    lambda rows: as_text(rows, encoding="cp932"),
    lambda rows: as_text(rows, ";", "euc_jp"),
    lambda rows: as_text(rows, "\t", "utf-16"),
    lambda rows: as_text(rows, "\t", "utf-16-le", lineterminator="\n"),
    lambda rows: as_workbook(data=rows),
]


def labels(usage):
    step = 1440 // len(next(iter(usage.values())))
    return [(clock(start), clock(start + step)) for start in range(0, 1440, step)]


def daily_rows(usage, spell):
    rows = [[spell(day), kwh, 1, 2, 310] for day, (kwh,) in usage.items()]
    return [["年月日", "ご使用量", "昼間使用量", "売電量", "料金"], *rows]


def start_labelled_rows(usage, spell):
    rows = [
        [spell(day), start, kwh]
        for day in usage
        for (start, _), kwh in zip(labels(usage), usage[day], strict=True)
    ]
    return [["日付", "時刻", "使用量(kWh)"], *rows]


def end_labelled_rows(usage, spell):
    rows = [
        [f"{spell(day)} {end}", kwh]
        for day in usage
        for (_, end), kwh in zip(labels(usage), usage[day], strict=True)
    ]
    return [["日時", "買電量"], *rows]


def grid(usage, spell):
    return [
        ["日付", *map("-".join, labels(usage)), "合計"],
        *([spell(day), *usage[day], 99] for day in usage),
    ]


def headerless_grid(usage, spell):
    return [[spell(day), *usage[day]] for day in usage]


def turned_grid(usage, spell):
    return [list(row) for row in zip(*grid(usage, spell), strict=True)]


SHAPES = [(daily_rows, 1)] + [
    (shape, slots)
    for shape in (start_labelled_rows, end_labelled_rows, grid, headerless_grid, turned_grid)
    for slots in (24, 48)
]


def random_usage(chance, slots, most_days=70):
    first = date(2023, 1, 1) + timedelta(chance.randrange(1300))
    gaps = chance.choice([0, 0.02 / slots])
    dates = days(str(first), chance.randint(3, most_days))
    return {
        day: [
            "---" if chance.random() < gaps else Decimal(chance.randrange(3000)) / 1000 for _ in range(slots)
        ]
        for day in dates[:: chance.choice([1, -1])]
    }


@pytest.mark.parametrize(("shape", "slots"), SHAPES)
@pytest.mark.parametrize("run", range(14))
def test_random_days_read_back_in_every_shape(shape, slots, run):
    chance = random.Random(f"{shape.__name__} {slots} {run}")
    usage = random_usage(chance, slots)
    totals, counts = defaultdict(Decimal), Counter()
    for day, figures in usage.items():
        for kwh in figures:
            if kwh != "---":
                totals[f"{day:%Y-%m}"] += kwh
                counts[f"{day:%Y-%m}"] += 1
    whole = {f"{day:%Y-%m}": calendar.monthrange(day.year, day.month)[1] * slots for day in usage}
    title = [["お客さま番号", "00-0000"], [f"期間：{min(usage):%Y/%m/%d} - {max(usage):%Y/%m/%d}"], []]
    rows = title + shape(usage, chance.choice(DATES).format) + chance.choice([[], [["合計", 12345]]])

    readings = read(FORMS[run % len(FORMS)](rows))

    assert readings.months == totals
    assert readings.partial == sorted(month for month in totals if counts[month] < whole[month])
    assert readings.month_basis == "calendar"


@pytest.mark.parametrize("run", range(42))
def test_random_bills_read_back_down_or_across(run):
    chance = random.Random(run)
    first = 2022 * 12 + chance.randrange(24)
    usage = {
        (n // 12, n % 12 + 1): chance.randrange(3000) for n in range(first, first + chance.randint(1, 30))
    }
    spell = chance.choice(["{0}/{1:02}", "{0}年{1}月分", "{0}{1:02}", "令和{2}年{1}月"]).format
    rows = [[spell(year, month, year - 2018), kwh * 31, kwh] for (year, month), kwh in usage.items()]
    rows = [["請求月", "請求額(円)", "使用量"], *rows[:: chance.choice([1, -1])], ["合計", 1, 1]]

    readings = read(FORMS[run % len(FORMS)](rows if run % 2 else list(zip(*rows, strict=True))))

    assert readings.months == {f"{year}-{month:02}": kwh for (year, month), kwh in usage.items()}
    assert [bill.kwh for bill in readings.bills(15)] == list(usage.values())[-12:]


fuzz = settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", 200)),
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
TABLES = [shape(random_usage(random.Random(1), slots, 4), DATES[0].format) for shape, slots in SHAPES]
HOURS = [f"2026-08-31T{hour}:00:00Z" for hour in range(10, 24)]
TABLES += [
    [["entity_id", "state", "last_changed"], *(["sensor.import_kwh", n, at] for n, at in enumerate(HOURS))],
    [["entity_id", "type", "unit", *HOURS], ["sensor.a", "grid_consumption", "kWh", *[1] * len(HOURS)]],
    [
        ["日時", "積算電力量", "係数", "単位", "30分kWh"],
        *([at, 900 + n, 1, "0.1", 1] for n, at in enumerate(HOURS)),
    ],
    [["計測日時", "主幹買電", "お湯使用量"], *([f"20260901{hour:02}+0900", 250, "-"] for hour in range(12))],
]
CELLS = [
    "",
    "-",
    "0",
    "1",
    "31",
    "48",
    "-5",
    "1e99",
    "1,234",
    "²",
    "٣",
    "0.5",
    "2026",
    "46000",
    "99999",
    "202601",
    "20260229",
    "1970/1/1",
    "2099/12/31 24:00",
    "2/29",
    "2月",
    "31日",
    "2026年",
    "2024/2/29",
    "2026/9",
    "2026/9/1",
    "2026/10/1",
    "2026/9/1 0:00",
    "1/2/2026",
    "0:00",
    "0:30",
    "24:00",
    "23:30-0:00",
    "0:00~0:00",
    "9/1~9/30",
    "2026/1/1~2026/1/31",
    "2026/1~2026/3",
    "1日~5日",
    "年",
    "月",
    "日",
    "時",
    "分",
    "コマ",
    "年度",
    "日付",
    "期間",
    "開始日",
    "終了日",
    "使用量",
    "Wh",
    "単位",
    "合計",
    "昼",
    "夜",
    "売電",
    "指示数",
    "前回指示数",
    "積算",
    "乗率",
    "日数",
    "m3",
    "円",
    "timestamp",
    "entity_id",
    "state",
    "type",
    "grid_consumption",
    "主幹買電",
    "係数",
    "0.1kWh",
    "2026-09-01T00:00:00+99:99",
    "2026-02-30 00:00",
    '"',
]
cells = st.sampled_from(CELLS) | st.text(max_size=6)
places = st.integers(0, 10_000)


def read_or_refuse(data):
    try:
        readings = read(data)
    except UsageError as refusal:
        assert str(refusal)
    else:
        assert json.dumps(readings.as_json(), allow_nan=False)
        assert all(0 <= kwh <= 100_000 for kwh in readings.months.values())
        assert len({bill.month[5:] for bill in readings.bills(28)}) == len(readings.bills(28))


def mutated(data, edits):
    for place, cut, new in edits:
        at = place * len(data) // 10_000
        data = data[:at] + new + data[at + cut :]
    return data


edits = st.lists(
    st.tuples(places, st.integers(0, 9), st.binary(max_size=3) | cells.map(str.encode)), max_size=4
)


@seed(4)
@fuzz
@given(st.binary(max_size=200) | st.lists(st.lists(cells, max_size=5), max_size=7).map(as_text))
def test_arbitrary_bytes_and_cells_are_read_or_refused(data):
    read_or_refuse(data)


@seed(4)
@fuzz
@given(st.sampled_from([form(rows) for rows in TABLES for form in FORMS[::2]]), edits)
def test_mutated_files_are_read_or_refused(data, edits):
    read_or_refuse(mutated(data, edits))


@seed(4)
@fuzz
@given(st.sampled_from(TABLES), st.lists(st.tuples(places, places, cells), max_size=5))
def test_tables_with_changed_cells_are_read_or_refused(table, changes):
    rows = [list(row) for row in table]
    for row, column, text in changes:
        rows[row % len(rows)][column % len(rows[0])] = text
    read_or_refuse(as_text(rows))


WORKBOOK = as_workbook(
    data=[["日時", "使用量"], [datetime(2026, 9, 1, 0, 30), 1.5], [date(2026, 9, 2), True]]
)


@seed(4)
@fuzz
@given(
    st.sampled_from(["sheet1.xml", "workbook.xml", "workbook.xml.rels", "styles.xml", "Strings.xml"]), edits
)
def test_workbooks_with_mutated_parts_are_read_or_refused(part, edits):
    data = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(WORKBOOK)) as source, zipfile.ZipFile(data, "w") as target:
        for name in source.namelist():
            target.writestr(name, mutated(source.read(name), edits if name.endswith(part) else []))
    read_or_refuse(data.getvalue())
