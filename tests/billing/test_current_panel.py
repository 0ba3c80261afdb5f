"""The cost of leaving and the chart, as the results page and the desk draw them. Today is 2026-12-21."""

import re

import pytest
from django.http import QueryDict
from django.template.loader import render_to_string
from django.utils import timezone, translation

from billing.catalogue import current_catalogue
from billing.engine import compare
from billing.query import QueryForm
from billing.results.current_contract import panel
from tests.billing.test_current_journey import words

pytestmark = pytest.mark.usefixtures("shipped")

WAITING = "current_plan=otoku-simple-plus&current_start=2024-08&paid=2026-04:300:11900&paid=2026-05:240:10400"
DEAR = "paid=2026-09:300:16900"


def drawn(name, contract):
    query_string = f"area=tokyo&size=30&kwh=260&start=2027-01&{contract}"
    form = QueryForm(QueryDict(query_string), catalogue=current_catalogue(), today=timezone.localdate())
    assert form.is_valid(), form.errors
    with translation.override("en"):
        current = panel(compare(form.catalogue, form.query), query_string)
        return render_to_string(f"current/{name}.html", {"current": current})


@pytest.mark.parametrize("name", ["leaving", "timing"])
def test_nothing_is_drawn_without_a_current_contract(name):
    assert not drawn(name, "").strip()


def test_the_calendar_links_carry_no_bill():
    assert re.findall(r'href="/current/notice.ics\?([^"]+)"', drawn("leaving", WAITING)) == [
        f"plan=otoku-simple-plus&amp;month={month}&amp;reading_day=15" for month in ("2027-01", "2027-07")
    ]


def test_a_notice_day_that_has_passed_is_not_shown_and_its_free_month_is_not_offered():
    # January is free, but with a reading on the 1st its notice day was December 12.
    text = words(
        drawn("leaving", f"current_plan=otoku-simple-plus&current_start=2024-01&reading_day=1&{DEAR}")
    )
    assert "It is too late to give notice for January 2027" in text
    assert "As soon as you can February 2027 ¥13,650" in text
    assert "Give notice by January 12, 2027" in text.replace("Jan.", "January")
    assert "12, 2026" not in text
    assert "The next free month December 2029" in text
    assert "The table is for switching in January 2027 and the verdict for February 2027" in text


def test_a_free_month_that_rests_on_one_reading_of_the_terms_says_so():
    # From 2020-12, January 2027 is month 74; from 2021-01 it is month 73.
    doubt = "January 2027 is a renewal month on one reading"
    assert doubt in words(
        drawn("leaving", "current_plan=epark-standard&current_start=2020-12&reading_day=28")
    )
    assert doubt not in words(
        drawn("leaving", "current_plan=epark-standard&current_start=2021-01&reading_day=28")
    )


@pytest.mark.parametrize("contract", [DEAR, f"current_plan=ecolog-standard&current_start=2025-01&{DEAR}"])
def test_an_unknown_fee_is_asked_for_and_never_shown_as_nothing(client, contract):
    page = client.get(f"/?area=tokyo&size=30&kwh=260&start=2027-01&lang=en&{contract}").content.decode()
    assert page.count("Enter the exit fee") == 1
    text = words(drawn("leaving", contract))
    assert "Penalty ¥0" not in text
    assert "Enter the exit fee" not in drawn("leaving", f"{contract}&current_exit_fee=3300")


@pytest.mark.parametrize(("yen", "told"), [(7393, "Your bills agree"), (7993, "¥600 (¥2.50 a kWh) more")])
def test_bills_are_checked_against_the_plans_own_prices(yen, told):
    assert told in words(drawn("leaving", f"current_plan=terasel-cho&paid=2026-10:240:{yen}"))


def test_the_chart_has_a_bar_a_month_and_marks_the_window_and_the_advised_month():
    chart = drawn("timing", WAITING)
    kinds = re.findall(r'<rect class="(advised|gain|loss)"', chart)
    assert (len(kinds), kinds.index("advised"), kinds[-1]) == (36, 6, "loss")
    # July and August are months 6 and 7 of 36.
    assert re.findall(r'<rect class="window"\s+x="([\d.]+)%"\s+width="([\d.]+)%"', chart) == [
        ("16.67", "5.56")
    ]
    assert "July 2027 ¥0 saves about ¥60,000" in words(chart)


def test_the_chart_leaves_out_a_month_whose_notice_day_has_passed():
    chart = drawn("timing", f"current_plan=otoku-simple-plus&current_start=2024-01&reading_day=1&{DEAR}")
    assert len(re.findall(r'<rect class="(?:advised|gain|loss)"', chart)) == 35
    assert "January 2027 saves" not in words(chart)
    assert re.findall(r'<rect class="window"\s+x="([\d.]+)%"', chart) == ["97.22"]


def test_a_renewal_window_is_marked_even_where_a_clawback_remains():
    contract = "current_plan=chiiki-business-f&current_start=2025-04&current_long_term=1&customer=corporation"
    chart = drawn("timing", f"{contract}&{DEAR}")
    # Months 36 and 37 are March and April 2028: 14 and 15 of 36.
    assert re.findall(r'<rect class="window"\s+x="([\d.]+)%"\s+width="([\d.]+)%"', chart) == [
        ("38.89", "5.56")
    ]
    assert "though a clawback may remain" in chart
    assert "The clawback in it is an estimate." in chart


@pytest.mark.parametrize(("plan", "is_said"), [("ecolog-standard", True), ("epark-standard", False)])
def test_a_notice_period_that_is_stated_for_other_plans_only_says_so(plan, is_said):
    assert ("other plans only" in drawn("leaving", f"current_plan={plan}&current_start=2025-01")) == is_said


def test_a_contract_on_stand_in_prices_gets_its_cost_of_leaving_and_no_chart():
    contract = "current_plan=otoku-simple-plus&current_start=2024-08"
    assert "¥13,650" in drawn("leaving", contract)
    assert not drawn("timing", contract).strip()
