"""Each line of a bill, with the sum that gave it."""

from decimal import Decimal

import pytest

from billing.page import workings
from plans import revision
from plans.models import RateTable
from tests.billing.test_page import SHOP, TOKYO, results

pytestmark = pytest.mark.usefixtures("shipped")


def test_a_top_up_is_the_minimum_less_what_was_charged():
    RateTable.objects.filter(plan__slug="terasel-cho").update(minimum_monthly=2000)
    revision.bump()
    comparison = results("area=tokyo&size=30&kwh=0&start=2027-01").comparison
    basic, top_up = next(workings.bills(comparison.stay, comparison.get("terasel-cho").cost)).lines[:2]
    assert (top_up.amount, top_up.working) == (2000 - basic.amount, f"2,000.00 − {basic.amount.normalize()}")


def test_the_lines_shown_add_up_to_each_bill():
    shop = results(SHOP + "&long_term=1&payment=konbini")
    bills = list(workings.bills(shop.comparison.stay, shop.comparison.get("epark-standard").cost))
    assert len(bills) == 36
    assert [sum(line.amount for line in bill.lines) for bill in bills] == [bill.total for bill in bills]
    assert bills[0].lines[0][1:] == (Decimal("3920.60"), "392.06 × 10kVA")


@pytest.mark.parametrize(
    ("query", "slug", "label", "working"),
    [
        (SHOP + "&long_term=1", "epark-standard", "割引", "長期割引: 基本料金 × 100% = 3,920.60"),
        (TOKYO, "eneos-v-2year", "割引", "0.20 × 260kWh = 52.00"),
        (TOKYO + "&paid=2026-09:412:16800", "current", "実際の請求との差（推定）", "9.70 × 260kWh"),
    ],
)
def test_the_workings_show_discounts_and_the_margin(query, slug, label, working):
    comparison = results(query).comparison
    first = next(workings.bills(comparison.stay, comparison.get(slug).cost))
    assert {line.label: line.working for line in first.lines}[label].endswith(working)
