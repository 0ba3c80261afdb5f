"""Home Assistant's energy download and its history of states, both in UTC."""

from datetime import datetime
from decimal import Decimal

import pytest

from billing.usage import Unit, UsageError
from tests.billing.usage.builders import as_text, in_utc, moments, months, read, whole

DAYS = moments("2026-09-01", "2026-09-30", 1440)
HOURS = moments("2026-09-01", "2026-10-01", 60)
GRID = ("sensor.meter", "grid_consumption", "kWh")
OTHERS = [
    ("sensor.meter_cost", "grid_consumption_cost", "JPY"),
    ("sensor.sold", "grid_return", "kWh"),
    ("sensor.roof", "solar_production", "kWh"),
    ("sensor.cells", "battery_out", "kWh"),
    ("sensor.boiler", "gas_consumption", "kWh"),
    ("sensor.tap", "water_consumption", "L"),
    ("sensor.fridge", "device_consumption", "kWh"),
    ("", "calculated_consumed_grid", "kWh"),
    ("", "calculated_total_consumption", "kWh"),
]


def energy(times, *rows):
    others = ([*names, *[3] * len(times)] for names in OTHERS)
    return [["entity_id", "type", "unit", *map(in_utc, times)], *others, *rows]


def history(**sensors):
    rows = ([f"sensor.{name}", state, in_utc(at)] for name, states in sensors.items() for at, state in states)
    return [["entity_id", "state", "last_changed"], *rows]


def counter(first, step, times=HOURS):
    return [(at, Decimal(first) + n * Decimal(step)) for n, at in enumerate(times)]


@pytest.mark.parametrize("times", [DAYS, HOURS[:-1], moments("2026-09-01", "2026-09-30 23:55", 5)])
def test_only_what_came_from_the_grid_counts(times):
    readings = read(energy(times, [*GRID, *[0.125] * len(times)]))
    assert (readings.months, readings.partial, readings.assumed) == ({"2026-09": len(times) / 8}, [], [])


def test_tariffs_are_added_though_one_is_blank_at_times_or_in_wh():
    night = ["sensor.night", "grid_consumption", "Wh", *[""] * 10, *[2000] * 20]
    assert whole(energy(DAYS, [*GRID, *[6] * 30], night)) == {"2026-09": 220}


def test_hours_under_five_minute_columns_are_whole_hours():
    times = moments("2026-09-01", "2026-09-30 23:55", 5)
    assert whole(energy(times, [*GRID, *("" if at.minute else 0.5 for at in times)])) == {"2026-09": 360}


def test_a_blank_day_makes_the_month_partial():
    readings = read(energy(DAYS, [*GRID, *[8] * 14, "", *[8] * 15]))
    assert (readings.months, readings.partial) == ({"2026-09": 232}, ["2026-09"])


def test_the_noise_of_binary_fractions_is_dropped():
    assert months(energy(DAYS[:3], [*GRID, "8.299999999999272", "-1.1368683772161603e-13", 1])) == {
        "2026-09": 9.3
    }


@pytest.mark.parametrize("count", [1, 2, 12])
def test_the_years_view_is_in_calendar_months(count):
    readings = read(energy([datetime(2025, n + 1, 1) for n in range(count)], [*GRID, *[270] * count]))
    assert (readings.month_basis, readings.partial) == ("calendar", [])
    assert readings.months == {f"2025-{n + 1:02}": 270 for n in range(count)}
    assert readings.bills(15)[0].month == "2025-02"


def test_a_download_saved_again_with_a_title_and_semicolons_is_the_same():
    rows = [["エネルギー"], [], *energy(DAYS, [*GRID, *["8,5"] * 30])]
    assert whole(as_text(rows, ";", "cp932")) == {"2026-09": 255}


def test_without_a_grid_sensor_the_customer_chooses():
    with pytest.raises(UsageError, match="grid_consumption") as refusal:
        read(energy(DAYS))
    assert "sensor.meter_cost" not in dict(refusal.value.offered)
    assert months(energy(DAYS), column="calculated_total_consumption") == {"2026-09": 90}


@pytest.mark.parametrize("first", ["0", "20.4", "8412.3"])
def test_a_history_is_the_rise_of_its_counter(first):
    states = counter(first, "0.3")
    states[100], states[200], states[300] = (
        (HOURS[n], state) for n, state in ((100, "unavailable"), (200, "unknown"), (300, 0))
    )
    assert whole(history(grid_import_kwh=states)) == {"2026-09": 216}


@pytest.mark.parametrize(
    "other", ["grid_export_kwh", "grid_return", "pv_energy", "fridge_energy", "import_cost"]
)
def test_other_counters_in_a_history_are_left_out(other):
    watts = [(at, 200 + n % 3 * 100) for n, at in enumerate(HOURS)]
    rows = history(
        **{other: counter(50, "0.7")}, grid_import_power=watts, grid_import_kwh=counter(900, "0.3")
    )
    assert whole(rows) == whole([rows[0], *sorted(rows[1:], key=lambda row: row[2])]) == {"2026-09": 216}


def test_a_history_of_two_tariffs_is_their_sum():
    rows = history(import_kwh_tariff_1=counter(900, "0.3"), import_kwh_tariff_2=counter(70, "0.1"))
    assert whole(rows) == {"2026-09": 288}


def test_a_counter_that_starts_again_each_day_is_added_up():
    states = [(at, Decimal("0.5") * (at.hour or 24 * bool(n))) for n, at in enumerate(HOURS)]
    assert whole(history(daily_import_kwh=states)) == {"2026-09": 360}


def test_a_history_without_a_unit_says_what_was_assumed_or_asks():
    assert "taken as kWh" in read(history(meter_total=counter("20.4", "0.3"))).assumed[-1]
    in_wh = history(meter_total=counter(20_400, 300))
    with pytest.raises(UsageError, match="216 kWh if it counts Wh"):
        read(in_wh)
    assert whole(in_wh, unit=Unit.WH) == {"2026-09": 216}


@pytest.mark.parametrize(
    ("sensors", "says"),
    [
        ({"grid_export_kwh": counter(5, 1)}, "sold"),
        ({"meter_power": [(at, 200 + n % 3) for n, at in enumerate(HOURS)]}, "counter of energy"),
        ({"meter_kwh": [(at, "8412.3") for at in HOURS]}, "counter of energy"),
        ({"fridge_kwh": counter(5, 1), "oven_kwh": counter(9, 1)}, "Several sensors"),
    ],
)
def test_a_history_that_does_not_show_the_power_bought_is_refused(sensors, says):
    with pytest.raises(UsageError, match=says):
        read(history(**sensors))


def test_an_energy_download_is_known_without_its_first_column():
    assert whole([row[1:] for row in energy(DAYS, [*GRID, *[6] * 30])]) == {"2026-09": 180}
