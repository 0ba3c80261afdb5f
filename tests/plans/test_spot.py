from decimal import Decimal

import pytest

from plans.models import JepxPrice
from tests.plans.sheets import counts, load, spot_file

pytestmark = pytest.mark.usefixtures("shipped")


def mean(month, area="tokyo"):
    return JepxPrice.objects.get(month=month, area__slug=area).yen_per_kwh


@pytest.mark.parametrize(("peak", "expected"), [("17.19", "10.00"), ("17.20", "10.01")])
def test_a_mean_is_exact_and_its_half_rounds_up(peak, expected):
    # November has 1,440 half hours, so 7.20 more in one of them adds exactly 0.005.
    load(spot_file("2026-11", price=lambda *when: peak if when == (3, 7, "東京") else "10.00"))
    assert (mean("2026-11"), mean("2026-11", "kansai")) == (Decimal(expected), 10)


def test_an_incomplete_month_is_reported_and_left_out():
    report = load(spot_file("2026-11", "2026-12", skip={("2026-12", 31, 48)}))
    assert counts(report) == {"new": 9}
    assert any("2026-12" in w.message and "1,488コマ中1,487コマ" in w.message for w in report.warnings)
    assert not JepxPrice.objects.filter(month="2026-12").exists()


def test_a_repeated_row_does_not_fill_a_gap():
    file = spot_file("2026-11", skip={("2026-11", 2, 1)})
    assert counts(load(file + file.splitlines(keepends=True)[-1])) == {}


def test_a_blank_price_leaves_out_only_its_area():
    load(spot_file("2026-11", price=lambda *when: "" if when == (6, 1, "北海道") else "10"))
    assert JepxPrice.objects.filter(month="2026-11").count() == 8


def test_a_price_that_is_no_number_is_a_fault_with_its_row_and_column():
    [fault] = load(spot_file("2026-11", price=lambda *when: "x" if when == (1, 2, "東京") else "10")).faults
    assert (fault.where.line, fault.column) == (3, "G列 (エリアプライス東京(円/kWh))")


def test_a_full_year_with_a_leap_day_is_read():
    months = [f"2027-{month:02}" for month in range(4, 13)] + ["2028-01", "2028-02", "2028-03"]
    assert counts(load(spot_file(*months, price=lambda day, slot, area: day))) == {"new": 108}
    assert (mean("2028-02"), mean("2027-04")) == (15, Decimal("15.50"))
