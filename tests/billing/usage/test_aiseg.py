"""AiSEG2's exports: Wh under no unit, bought power beside used, and files of costs that look the same."""

import pytest

from billing.usage import Unit, UsageError
from tests.billing.usage.builders import as_text, as_workbook, days, moments, months, read, whole

MAINS = (
    "計測日時,太陽光発電(創蓄パワコン),蓄電池充電,蓄電池放電,主幹買電,主幹売電,太陽光発電(PV1),HP消費電力量"
)
COST_END = ["使用電力量", "ガス使用量", "水使用量", "燃料電池ガス使用量", "補助熱源ガス使用量"]
HISTORY_END = [*COST_END, "お湯使用量", "燃料電池お湯使用量", "補助熱源お湯使用量", "燃料電池排熱回収量"]


def export(times, bought, circuits=16, end=HISTORY_END):
    names = [
        *MAINS.split(","),
        *(f"部屋{n}" for n in range(circuits)),
        *(f"無効{n}" for n in range(55 - circuits)),
    ]
    rest = [900, 5000, "-", *[11] * circuits, *["-"] * (55 - circuits), 7777, *["-"] * (len(end) - 1)]
    return [names + end, *([time, "-", "-", "-", bought, *rest] for time in times)]


SEPTEMBER = [f"{day:%Y%m%d}" for day in days("2026-09-01", 30)]


@pytest.mark.parametrize(
    ("minutes", "spelling"),
    [
        (30, "%Y%m%d%H%M+0900"),
        (60, "%Y%m%d%H+0900"),
        (60, "%Y%m%d%H"),
        (30, "%Y%m%d%H%M%S+09:00"),
        (30, "%Y/%m/%d %H:%M"),
    ],
)
def test_slots_are_the_bought_wh_from_their_start(minutes, spelling):
    times = [f"{at:{spelling}}" for at in moments("2026-09-30 22:00", "2026-10-01 00:00", minutes)]
    assert months(export(times, 250)) == {"2026-09": 0.25 * 120 / minutes, "2026-10": 0.25}


@pytest.mark.parametrize("circuits", [0, 23, 24, 47, 48])
@pytest.mark.parametrize(
    "save", [as_text, lambda rows: as_text(rows, encoding="cp932"), lambda rows: as_workbook(a=rows)]
)
def test_days_are_read_however_many_circuits_there_are(circuits, save):
    readings = read(save(export(SEPTEMBER, 8001, circuits)))
    assert readings.as_json() == {"months": {"2026-09": 240.03}, "partial": [], "month_basis": "calendar"}
    assert (readings.columns, readings.units, readings.assumed) == (["主幹買電"], ["Wh"], [])


def test_months_are_calendar_months_even_where_the_wh_look_like_a_month():
    rows = export(["202608", "202609"], 202_511)
    assert whole(rows) == {"2026-08": 202.511, "2026-09": 202.511}
    assert [bill.month for bill in read(rows).bills(15)] == ["2026-09", "2026-10"]


def test_this_month_is_only_a_part():
    assert read(export(["202611", "202612"], 200_000)).partial == ["2026-12"]


def test_the_files_of_one_card_count_once():
    hours = [f"20260901{hour:02}+0900" for hour in range(24)]
    assert whole(export(hours, 250), export(SEPTEMBER, 6000), export(["202609"], 180_000)) == {"2026-09": 180}


@pytest.mark.parametrize("choice", [{}, {"column": "主幹買電", "unit": Unit.WH}])
def test_a_file_of_costs_is_refused_whatever_is_chosen(choice):
    costs = export(SEPTEMBER, 248_000, end=COST_END)
    assert len(costs[0]) == 68
    with pytest.raises(UsageError, match="costs in yen") as refusal:
        read(costs, **choice)
    assert refusal.value.offered is None


@pytest.mark.parametrize(("bought", "unit"), [(8000, "Wh"), (8, "kWh"), ("8.0", "kWh")])
def test_an_export_cut_down_to_a_few_columns_says_which_unit_was_assumed(bought, unit):
    readings = read([["計測日時", "主幹買電", "使用電力量"], *([day, bought, 9] for day in SEPTEMBER)])
    assert readings.months == {"2026-09": 240}
    assert readings.assumed == [f"The file names no unit, so the figures were taken as {unit}."]
