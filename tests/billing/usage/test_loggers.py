"""The many ways in which people's own loggers name their times, units and counters."""

from datetime import timedelta
from decimal import Decimal

import pytest

from billing.usage import UsageError
from tests.billing.usage.builders import daily, in_utc, moments, months, read, whole
from tests.billing.usage.test_aiseg import COST_END, export
from tests.billing.usage.test_aiseg import SEPTEMBER as AISEG_DAYS
from tests.billing.usage.test_counters import HEADER, HOURS, SEPTEMBER, log
from tests.billing.usage.test_home_assistant import counter, energy, history

NINE_HOURS = timedelta(hours=9)


@pytest.mark.parametrize(
    ("heading", "spell"),
    [
        ("timestamp_utc", lambda at: at - NINE_HOURS),
        ("日時（UTC）", lambda at: f"{at - NINE_HOURS:%Y/%m/%d %H:%M}".removesuffix(" 00:00")),
        ("time (GMT)", lambda at: at - NINE_HOURS),
        ("time (UTC)", in_utc),
        ("time (UTC)", lambda at: 1_788_188_400 + int((at - HOURS[0]).total_seconds())),
        ("time (UTC+9)", lambda at: at),
        ("time (UTC+09:00)", lambda at: at),
        ("time", lambda at: f"{at - timedelta(hours=14):%Y-%m-%dT%H:%M}-05:00"),
        ("time", lambda at: f"{at - timedelta(hours=14)}-05:00"),
        ("time", lambda at: f"{at - timedelta(hours=14)} -0500"),
    ],
)
def test_a_zone_counts_once_whether_the_heading_or_the_cell_names_it(heading, spell):
    assert whole([[heading, HEADER[1]], *([spell(at), kwh] for at, kwh in log())]) == SEPTEMBER


def test_a_date_and_a_time_apart_may_be_in_utc():
    rows = ([*str(at - NINE_HOURS).split(), "0.3"] for at in HOURS[:-1])
    assert whole([["date", "time_utc", "usage_kwh"], *rows]) == SEPTEMBER


def test_a_range_of_times_is_not_an_offset():
    rows = ([f"{at:%Y-%m-%d %H}:00-{at.hour + 1:02}:00", "0.3"] for at in HOURS[:-1])
    assert whole([["日時", "使用量(kWh)"], *rows]) == SEPTEMBER


@pytest.mark.parametrize(
    ("headings", "step", "rest"),
    [
        ("cumulative_energy_0_1kwh", 3, []),
        ("cumulative_energy_0p01_kwh", 30, []),
        ("cumulative_deci_kwh", 3, []),
        ("counter (tenths of a kWh)", 3, []),
        ("積算電力量(10^-2kWh)", 30, []),
        ("cumulative_energy,scale", 3, ["0.1"]),
        ("cumulative_energy,factor,unit", 3, ["0.1", "kWh"]),
        ("cumulative_kwh,power_factor", "0.3", ["0.9"]),
    ],
)
def test_other_spellings_of_a_counters_step(headings, step, rest):
    assert whole([["time", *headings.split(",")], *log(98_221, step, rest=rest)]) == SEPTEMBER


def test_times_ten_does_not_say_which_way():
    with pytest.raises(UsageError, match=r"216 kWh if it counts 0\.1"):
        read([["日時", "積算電力量(kWh×10)"], *log(98_221, 3)])


@pytest.mark.parametrize(
    ("bought", "sold"),
    [("energy_in_kwh", "energy_out_kwh"), ("positive_active_kwh", "negative_active_kwh"), ("E0", "E3")],
)
def test_other_names_for_the_two_directions(bought, sold):
    rows = ([at, Decimal("70.1") + n, kwh] for n, (at, kwh) in enumerate(log()))
    assert whole([["time", sold, bought], *rows]) == SEPTEMBER


@pytest.mark.parametrize("code", [-1, "-9999.0"])
def test_an_error_code_in_a_counter_is_a_failed_read(code):
    rows = log()
    rows[50][1] = code
    assert whole([HEADER, *rows]) == whole(history(grid_import_kwh=rows)) == SEPTEMBER


@pytest.mark.parametrize(("step", "is_doubted"), [("0.3", False), ("0.4", True)])
def test_a_counter_beside_bands_is_doubted_unless_it_is_their_total(step, is_doubted):
    rows = ([*row, Decimal("0.1") * n, Decimal("0.2") * n] for n, row in enumerate(log(step=step), 500))
    readings = read([[*HEADER, "昼間積算(kWh)", "夜間積算(kWh)"], *rows])
    assert bool(readings.assumed) == is_doubted


def test_an_unfamiliar_third_tariff_is_not_taken_for_the_total():
    tariffs = {"import_kwh_day": counter(900, "0.1"), "import_kwh_night": counter(70, "0.15")}
    assert whole(history(**tariffs, import_kwh_shoulder=counter(50, "0.05"))) == SEPTEMBER
    assert whole(history(**tariffs, import_kwh_main=counter(50, "0.25"))) == {"2026-09": 180}
    with pytest.raises(UsageError, match="Several sensors"):
        read(history(**tariffs, import_kwh_at_home=counter(50, "0.05")))


@pytest.mark.parametrize(
    ("bought", "other"),
    [("solaredge_imported_kwh", "house_kwh"), ("import_total", "import_monthly"), ("grid_in", "grid_out")],
)
def test_the_sensor_of_power_bought_is_found_among_its_like(bought, other):
    assert whole(history(**{other: counter(5, "0.7"), bought: counter(900, "0.3")})) == SEPTEMBER


def test_hours_in_mwh_are_not_taken_for_noise():
    assert whole(energy(HOURS[:-1], ["sensor.a", "grid_consumption", "MWh", *["0.0003"] * 720])) == SEPTEMBER


def test_only_the_column_of_hot_water_itself_marks_an_aiseg_history():
    with pytest.raises(UsageError, match="costs in yen"):
        read(export(AISEG_DAYS, 248_000, end=[*COST_END, "燃料電池お湯使用量"]))


def test_a_file_with_no_readings_is_passed_over_among_others():
    empty, full = export(AISEG_DAYS, "-"), daily("2026-08-01", 31)
    assert months(empty, full) == {"2026-08": 310}
    assert "usage.csv: This file has no readings, and was passed over." in read(full, empty).notes
    with pytest.raises(UsageError, match="no usage figures"):
        read(empty, empty)


def test_a_row_of_zeros_does_not_hide_the_unit():
    rows = log(98_221, 3, rest=[1, "0.1"])
    rows[9][1:] = 0, 0, 0
    assert whole([["日時", "積算電力量計測値", "係数", "積算電力量単位(kWh)"], *rows]) == SEPTEMBER


def test_slots_of_three_hours_may_become_half_hours():
    coarse = ([at, "0.9"] for at in moments("2026-09-01", "2026-09-10 21:00", 180))
    fine = ([at, "0.15"] for at in moments("2026-09-11", "2026-09-30 23:30", 30))
    assert whole([["日時", "使用量(kWh)"], *coarse, *fine]) == SEPTEMBER


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_copies_of_a_counter_the_one_that_lags_is_passed_over(order):
    rows = [["time", "cumulative_kwh", "fixed_cumulative_kwh"], *([*row, row[1]] for row in log())]
    rows[-1][2] = rows[-2][2]
    assert whole([row[::order] for row in rows]) == SEPTEMBER


@pytest.mark.parametrize(("repeats", "is_doubted"), [(2, True), (1, False)])
def test_quarter_hours_in_equal_pairs_are_added_but_doubted(repeats, is_doubted):
    times = moments("2026-09-01", "2026-09-01 23:45", 15)
    rows = ([at, ("0.1", "0.3")[n // repeats % 2]] for n, at in enumerate(times))
    readings = read([["日時", "使用量(kWh)"], *rows])
    assert (readings.months, bool(readings.assumed)) == ({"2026-09": Decimal("19.2")}, is_doubted)
