"""NREL's PySAM (Utilityrate5): the yardstick for speed, and a second opinion on the tier arithmetic."""

import random
import time
from calendar import monthrange
from decimal import Decimal
from functools import cache
from importlib.metadata import version
from statistics import median

from billing.catalogue import current_catalogue
from billing.engine import Query, TypedPrices, compare
from billing.engine.catalogue import Tier
from billing.engine.months import from_label

YEARS = 50
RUNS = 15
TARIFFS = 100
# PySAM adds up 8,760 floats a year.
TOLERANCE_YEN = 0.001
_HOURS = [24 * monthrange(2027, month)[1] for month in range(1, 13)]


def _model(prices, kwh, years):
    try:
        from PySAM import Utilityrate5
    except ImportError:
        raise SystemExit("This section needs PySAM: run `make bench`, or pip install nrel-pysam.") from None

    model, one_period = Utilityrate5.new(), [[1] * 24] * 12
    load = [used / hours for used, hours in zip(kwh, _HOURS, strict=True) for _ in range(hours)]
    model.Lifetime.assign({"analysis_period": years, "inflation_rate": 0, "system_use_lifetime_output": 0})
    model.SystemOutput.assign({"gen": [0] * len(load), "degradation": [0]})
    model.Load.assign({"load": load, "load_escalation": [0]})
    model.ElectricityRates.assign(
        {
            "en_electricity_rates": 1,
            "rate_escalation": [0],
            "ur_metering_option": 0,
            "ur_dc_enable": 0,
            "ur_monthly_fixed_charge": float(prices.basic),
            "ur_ec_sched_weekday": one_period,
            "ur_ec_sched_weekend": one_period,
            "ur_ec_tou_mat": [
                [1, number, tier.up_to or 1e38, 0, float(tier.price), 0]
                for number, tier in enumerate(prices.tiers, 1)
            ],
        }
    )
    return model


def _tariff_and_usage(chance):
    """Three tiers, with usage on both sides of each edge."""
    ends = chance.randint(50, 150), chance.randint(200, 400)
    tiers = tuple(Tier(end, Decimal(chance.randint(1500, 4500)) / 100) for end in (*ends, None))
    edges = [end + step for end in ends for step in (-1, 0, 1)]
    kwh = (*edges, *(chance.randint(1, 3000) for _ in range(6)))
    return TypedPrices(Decimal(chance.randint(30000, 300000)) / 100, tiers), kwh


@cache
def bills_a_second():
    """Only `execute` is timed: setting up the model and reading its results are free."""
    chance, seconds = random.Random(0), []
    for _ in range(RUNS):
        model = _model(*_tariff_and_usage(chance), YEARS)
        start = time.process_time()
        model.execute()
        seconds.append(time.process_time() - start)
    return YEARS * 12 / median(seconds)


def described():
    return (
        f"PySAM {version('nrel-pysam')}: {bills_a_second():,.0f} bills a second of CPU time "
        f"({YEARS} years, three tiers). It works from hourly loads; we work from monthly kWh."
    )


def check_tiers():
    chance, catalogue, differences = random.Random(1), current_catalogue(), []
    for _ in range(TARIFFS):
        prices, kwh = _tariff_and_usage(chance)
        model = _model(prices, kwh, 1)
        model.execute()
        query = Query("tokyo", "kva", Decimal(10), kwh, from_label("2026-12"), 12, current=prices)
        ledger = compare(catalogue, query).baseline.cost.ledger
        for month, theirs in enumerate(model.Outputs.utility_bill_wo_sys_ym[1]):
            lines = ledger.lines(month)
            differences.append(abs(float(lines["basic"] + lines["energy"]) - theirs))
    if max(differences) > TOLERANCE_YEN:
        raise AssertionError(f"A bill differs from PySAM's by {max(differences)} yen")
    return [
        f"Basic and energy charges agree with PySAM on {len(differences):,} bills of {TARIFFS} random "
        f"three-tier tariffs; the largest difference is {max(differences):.1e} yen."
    ]
