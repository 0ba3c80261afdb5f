import pytest

from billing.engine.months import from_label, label
from billing.engine.scenario import Scenario, Series

RECORDS = Series({month: label(month) for month in range(from_label("2022-01"), from_label("2026-11"))})
MONTHS = range(from_label("2026-10"), from_label("2027-07"))


@pytest.mark.parametrize(
    ("scenario", "november", "may", "june"),
    [
        (Scenario("", "same_month"), "2025-11", "2026-05", "2026-06"),
        (Scenario("", "latest"), "2026-10", "2026-10", "2026-10"),
        (Scenario("", "replay", from_label("2022-06")), "2022-11", "2023-05", "2022-06"),
    ],
)
def test_a_scenario_supplies_only_the_months_not_on_record(scenario, november, may, june):
    used = RECORDS.over(MONTHS, scenario)
    assert used[:2] + used[-2:] == ["2026-10", november, may, june]


def test_a_replay_of_months_not_on_record_is_unknown():
    assert RECORDS.over(MONTHS[:2], Scenario("", "replay", from_label("2010-01"))) == ["2026-10", None]
