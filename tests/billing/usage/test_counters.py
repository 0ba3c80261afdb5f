"""Running totals: their units, their failed reads, and the loggers that poll them."""

from datetime import datetime, timedelta, timezone
from decimal import Decimal

import pytest

from billing.usage import Kind, Unit, UsageError
from tests.billing.usage.builders import as_text, days, moments, months, read, whole

HOURS = moments("2026-09-01", "2026-10-01", 60)
SEPTEMBER = {"2026-09": 216}  # 720 hours of 0.3 kWh.
HEADER = ["日時", "積算電力量(kWh)"]


def log(first="5120.7", step="0.3", times=HOURS, rest=()):
    return [[at, Decimal(first) + n * Decimal(step), *rest] for n, at in enumerate(times)]


@pytest.mark.parametrize(
    ("above", "step", "rest"),
    [
        ("日時,積算電力量(0.1kWh)", 3, []),
        ("日時,積算電力量［×０．０１ｋＷｈ］", 30, []),
        ("日時,積算電力量(1/10kWh)", 3, []),
        ("日時,積算電力量(100Wh)", 3, []),
        ("日時,積算電力量(Wh)", 300, []),
        ("time,cumulative_energy_0.1kWh", 3, []),
        ("time,counter (kWh x0.1)", 3, []),
        ("単位：0.1kWh | 日時,積算電力量", 3, []),
        ("単位,0.1kWh | 日時,積算電力量", 3, []),
        ("日時,積算電力量 | ,0.1kWh", 3, []),
        ("日時,積算電力量計測値,係数,積算電力量単位(kWh)", 3, [1, "0.1"]),
        ("日時,積算電力量計測値,係数,積算電力量単位(kWh),積算電力量有効桁数", 3, [10, "0.01", 6]),
        ("日時,積算電力量,単位", 3, ["0.1kWh"]),
        ("time,cumulative_energy,coefficient,unit", 30, [1, "0x02"]),
        ("time,cumulative_energy,unit", 300, ["Wh"]),
    ],
)
@pytest.mark.parametrize("first", [98_221, 201_001])
def test_a_counters_unit_is_found_wherever_it_is_stated(above, step, rest, first):
    assert whole([line.split(",") for line in above.split(" | ")] + log(first, step, rest=rest)) == SEPTEMBER


@pytest.mark.parametrize(
    ("header", "rest"), [("日時,積算電力量(0.1kWh単位)", []), ("日時,積算電力量(kWh),係数,単位", [10, "0.1"])]
)
def test_figures_that_are_already_in_kwh_are_not_scaled_again(header, rest):
    assert whole([header.split(","), *log(rest=rest)]) == SEPTEMBER


@pytest.mark.parametrize(
    ("header", "rest"), [("time,cumulative_energy", []), ("日時,積算電力量,単位", [1]), ("time,value", [])]
)
def test_whole_counts_of_no_stated_unit_are_asked_about(header, rest):
    rows = [header.split(","), *log(176_503, 3, rest=rest)]
    with pytest.raises(UsageError, match=r"2,160 kWh if it counts kWh, 216 kWh if it counts 0\.1") as refusal:
        read(rows)
    assert refusal.value.offered
    assert whole(rows, unit=Unit.TENTH) == SEPTEMBER


def test_a_bills_multiplier_is_applied_and_said():
    readings = read("年月,前回指示数,今回指示数,乗率 | 2026/9,10,20,40")
    assert (readings.months, "factor of 40" in readings.assumed[0]) == ({"2026-09": 400}, True)


@pytest.mark.parametrize("missing", [range(20, 30), range(100, 300), range(1, 720, 2)])
def test_usage_during_an_outage_is_not_lost(missing):
    assert whole([HEADER, *(row for n, row in enumerate(log()) if n not in missing)]) == SEPTEMBER


def test_a_step_over_the_end_of_a_month_is_shared_by_time():
    rows = [HEADER, *log(step="0.6", times=moments("2026-09-30 20:10", "2026-10-01 02:10", 60))]
    assert months(rows) == {"2026-09": 2.3, "2026-10": 1.3}


def test_a_daily_reading_may_skip_days():
    rows = [[day, 5000 + 8 * n] for n, day in enumerate(days("2026-09-01", 31)) if day.day not in (7, 8)]
    assert whole([["日付", "指示数"], *rows]) == {"2026-09": 240}


@pytest.mark.parametrize(
    ("rows", "value"),
    [
        ([300], 0),
        (range(300, 400), 0),
        (range(5, 700, 4), 0),
        ([300], "512.1"),
        ([300, 301], "429496729.4"),
        ([300], "5210.3"),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_failed_reads_are_left_out(rows, value, order):
    table = log()
    for row in rows:
        table[row][1] = value
    readings = read([HEADER, *table[::order]])
    assert (readings.months, readings.partial) == (SEPTEMBER, [])
    assert any("left out" in note for note in readings.notes)


@pytest.mark.parametrize(("row", "value"), [(0, 0), (-1, 0), (0, "3.1"), (-1, 99_999_999), (0, 99_999_999)])
def test_a_failed_read_at_either_end_costs_one_step(row, value):
    table = log()
    table[row][1] = value
    readings = read([HEADER, *table])
    assert (readings.months, readings.partial) == ({"2026-09": Decimal("215.7")}, ["2026-09"])


def test_a_counter_may_run_past_its_last_digit():
    assert whole([HEADER, *([at, kwh % 100_000] for at, kwh in log("99900.1"))]) == SEPTEMBER


@pytest.mark.parametrize("new", ["700.0", "80000.0"])
def test_a_replaced_meter_leaves_one_step_unknown(new):
    readings = read([HEADER, *log(times=HOURS[:300]), *log(new, times=HOURS[300:])])
    assert (readings.months, readings.partial) == ({"2026-09": Decimal("215.7")}, ["2026-09"])


@pytest.mark.parametrize(
    "headings",
    [
        "normal_direction_cumulative_kwh,reverse_direction_cumulative_kwh",
        "積算電力量(正方向)[kWh],積算電力量(逆方向)[kWh]",
        "買電積算(kWh),売電積算(kWh)",
        "forward_kwh,reverse_kwh",
        "total_import_kwh,total_export_kwh",
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_only_the_forward_counter_counts(headings, order):
    rows = [[at, *[kwh, 2 * kwh][::order]] for at, kwh in log()]
    assert whole([["timestamp", *headings.split(",")[::order]], *rows]) == SEPTEMBER


def test_forward_and_reverse_may_alternate_in_rows():
    rows = [[at, way, kwh * times] for at, kwh in log() for way, times in (("正方向", 1), ("逆方向", 2))]
    assert whole([["日時", "方向", "積算電力量(kWh)"], *rows]) == SEPTEMBER


def test_two_counters_that_differ_are_asked_about():
    rows = [["日時", "積算A(kWh)", "積算B(kWh)"], *([at, 2 * kwh, kwh] for at, kwh in log())]
    with pytest.raises(UsageError, match="Several columns"):
        read(rows)
    assert whole(rows, column="積算B(kWh)") == SEPTEMBER


@pytest.mark.parametrize(
    ("heading", "first"), [("kWh", "20.4"), ("value", "20.4"), ("使用量(kWh)", "8412.3")]
)
def test_a_counter_that_is_not_called_one_is_seen_by_its_rising(heading, first):
    readings = read([["time", heading], *log(first)])
    assert readings.months == SEPTEMBER
    assert any("running total" in doubt for doubt in readings.assumed)


def test_the_customer_may_say_what_the_figures_are():
    rows = "日付,電力量(kWh) | 2026/9/1,10 | 2026/9/2,18 | 2026/9/3,27"
    assert (months(rows), months(rows, kind=Kind.COUNTER)) == ({"2026-09": 55}, {"2026-09": 17})


@pytest.mark.parametrize("second", [360, 300])
def test_a_counter_may_be_split_over_files(second):
    assert whole([HEADER, *log()[second:]], [HEADER, *log()[:360]]) == SEPTEMBER


def test_a_counter_may_be_polled_several_times_a_minute():
    times = [datetime(2026, 9, 1) + timedelta(seconds=20 * n) for n in range(302)]
    assert months([HEADER, *log(step="0.01", times=times)]) == {"2026-09": 3.01}


@pytest.mark.parametrize(
    "spell",
    [
        lambda at: int(at.timestamp()),
        lambda at: int(at.timestamp()) * 1000,
        lambda at: at.astimezone(timezone(timedelta(hours=-5))).isoformat(),
        lambda at: f"{at:%Y-%m-%d %H:%M:%S}+09",
        lambda at: f"{at:%Y-%m-%d %H:%M:%S %z} JST",
    ],
)
def test_a_loggers_times_are_read_in_japan_time(spell):
    japan = timezone(timedelta(hours=9))
    rows = [[spell(at.replace(tzinfo=japan)), kwh] for at, kwh in log()]
    assert whole([["timestamp", "cumulative_kwh"], *rows]) == SEPTEMBER


def polled(minutes):
    """One day's polls. The half hours take turns at 0.1, 0.2 and 0.6 kWh: 14.4 kWh in all."""
    half_hours = [Decimal(kwh) for kwh in ("0.1", "0.2", "0.6")] * 16
    for at in moments("2026-09-01", "2026-09-02", minutes):
        done = (at - datetime(2026, 9, 1)) // timedelta(minutes=30)
        closed = datetime(2026, 9, 1) + timedelta(minutes=30 * done)
        count, last = 12_000 + sum(half_hours[:done]), half_hours[done - 1] if done else ""
        yield {
            "timestamp": at,
            "cumulative_kwh": count,
            "instant_power_w": 300 + at.minute,
            "fixed_timestamp": closed,
            "fixed_cumulative_kwh": count,
            "recent_30min_timestamp": closed if done else "",
            "recent_30min_kwh": last,
            "直近30分使用量(kWh)": last,
            "energy_kwh": last,
        }


@pytest.mark.parametrize(
    ("minutes", "columns"),
    [
        (
            5,
            "cumulative_kwh,instant_power_w,fixed_timestamp,fixed_cumulative_kwh,recent_30min_timestamp,recent_30min_kwh",
        ),
        (5, "cumulative_kwh,fixed_timestamp,fixed_cumulative_kwh"),
        (5, "recent_30min_timestamp,recent_30min_kwh"),
        (15, "cumulative_kwh,energy_kwh"),
        (60, "cumulative_kwh,recent_30min_kwh"),
        (15, "直近30分使用量(kWh)"),
        (1, "energy_kwh"),
        (10, "energy_kwh"),
    ],
)
def test_a_figure_repeated_on_each_poll_counts_once(minutes, columns):
    names = ["timestamp", *columns.split(",")]
    assert months([names, *([poll[name] for name in names] for poll in polled(minutes))]) == {"2026-09": 14.4}


def test_usage_by_five_minutes_that_does_not_repeat_is_added_up():
    rows = [[at, Decimal(n % 3) / 100] for n, at in enumerate(moments("2026-09-01", "2026-09-01 23:55", 5))]
    assert months([["日時", "使用量(kWh)"], *rows]) == {"2026-09": 2.88}


def test_the_counters_of_time_bands_are_added_unless_there_is_a_total():
    rows = [[at, kwh / 3, kwh / 3 * 2, kwh] for at, kwh in log("5121.0")]
    header = ["日時", "昼間積算(kWh)", "夜間積算(kWh)", "積算(kWh)"]
    assert whole([header, *rows]) == whole([row[:3] for row in [header, *rows]]) == SEPTEMBER


def test_a_unit_column_may_have_a_gap_and_a_decimal_comma():
    rows = [[at, f"{count:,}".replace(",", "."), "0,1"] for at, count in log(98_221, 3)]
    rows[0][2] = "NaN"
    assert whole(as_text([["日時", "積算電力量", "積算電力量単位(kWh)"], *rows], ";")) == SEPTEMBER
