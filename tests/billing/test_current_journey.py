"""The journey at /current/. Today is 2026-12-21, so a stay starts in 2027-01."""

import html
import re
from decimal import Decimal
from urllib.parse import parse_qs, urlsplit

import pytest
from django.utils.html import strip_tags

from plans import revision
from plans.models import Plan
from tests import factories as make

pytestmark = pytest.mark.usefixtures("shipped")

HOME = {"area": "tokyo", "size": "30"}
SHOP = {"area": "tokyo", "contract": "kva", "size": "10", "customer": "corporation"}
DISCOUNTED = {"current_plan": "chiiki-business-f", "current_start": "2025-04", "discount": "1"}


def bills(*rows):
    return dict(zip(("bill_month", "bill_kwh", "bill_yen"), zip(*rows, strict=True), strict=True))


ONE_BILL = bills(("2026-09", "412", "14830"))


def visit(client, **query):
    response = client.get("/current/", {"lang": "en", **query})
    assert response.status_code == 200
    return response.text


def words(page):
    return " ".join(html.unescape(strip_tags(page.replace("><", "> <"))).split())


def refusals(page):
    found = re.findall(r'id="error-(\w+)"[^>]*>(.*?)</p>', page, re.DOTALL)
    return {box: words(text) for box, text in found if text.strip()}


def offered(page):
    return re.findall(r'name="choose"\s+value="([\w-]+)"', page)


def sent_on(client, **query):
    response = client.get("/current/", {"do": "compare", **query})
    assert response.status_code == 302, refusals(response.text)
    address = urlsplit(response.url)
    assert address.path == "/"
    return parse_qs(address.query)


def test_the_empty_journey_scolds_nobody_and_has_room_for_twelve_bills(client):
    page = visit(client)
    assert refusals(page) == {}
    assert page.count('name="bill_yen"') == 12


def test_area_contract_and_one_bill_as_people_type_it_lead_to_the_results(client):
    typed = bills(("", "", ""), ("令和8年9月", "４１２kWh", "14,830円"), ("２０２６/１０", "300", "¥11,000"))
    assert sent_on(client, **HOME, **typed) == {
        "area": ["tokyo"],
        "size": ["30"],
        "paid": ["2026-09:412:14830", "2026-10:300:11000"],
    }


def test_the_results_query_comes_back_whole_with_the_contract_in_the_apis_names(client):
    carried = {"kwh": "900", "months": "48", "pick": ["cd-basic", "terasel-cho"], "scenario": "calm"}
    contract = DISCOUNTED | {"current_start": "2025年4月", "discount": "later", "discount_month": "R8.6"}
    query = sent_on(client, **SHOP, **carried, **contract)
    assert query["pick"] == ["cd-basic", "terasel-cho"]
    assert (query["kwh"], query["months"], query["scenario"]) == (["900"], ["48"], ["calm"])
    assert (query["current_start"], query["current_long_term"]) == (["2025-04"], ["2026-06"])
    assert not {"discount", "discount_month", "do"} & query.keys()


def test_a_link_from_the_results_fills_the_boxes(client):
    page = visit(client, postal_code="150-0002", size="30", paid="2026-09:412:14830", months="24")
    assert re.search(r'value="tokyo"\s+selected', page)
    assert re.search(r'name="bill_yen"\s+value="14830"', page)
    assert re.search(r'type="hidden" name="months" value="24"', page)


@pytest.mark.parametrize(
    "fault",
    [{"months": "999"}, {"current_basic": "900"}, {"offer_energy": "30"}, {"yen": "9000"}, {"kwh_3": "x"}],
)
def test_a_fault_that_the_journey_has_no_box_for_hides_none_of_its_own_and_goes_on(client, fault):
    slipped = bills(("2026-09", "412", "148300"))
    assert list(refusals(visit(client, **HOME, **fault, **slipped, do="compare"))) == ["bill_yen_0"]
    assert fault.keys() <= sent_on(client, **HOME, **fault, **ONE_BILL).keys()


def test_bills_can_replace_the_usage_that_was_given_month_by_month(client):
    given = HOME | ONE_BILL | {"kwh": "300", "kwh_month": "8"}
    assert sent_on(client, **given)["kwh"] == ["300"]
    assert not {"kwh", "kwh_month"} & sent_on(client, **given, usage_from_bills="1").keys()


@pytest.mark.parametrize(
    ("query", "box", "cause"),
    [
        (bills(("", "", ""), ("2027-02", "300", "9000")), "bill_month_1", "has not come yet"),
        (ONE_BILL | {"current_start": "2026-10"}, "bill_month_0", "before this contract"),
        (bills(("2026-09", "412", "14830"), ("2026/9", "300", "9000")), "bill_month_1", "two bills"),
        (bills(("2026-09", "14830", "412")), "bill_kwh_0", "swapped"),
        (bills(("2026-09", "412", "")), "bill_yen_0", "Enter the amount"),
        (bills(("2026:09", "412", "14830")), "bill_month_0", "is not a month"),
        (bills(("2026-09", "412", "148300")), "bill_yen_0", "slipped digit"),
        (bills(("2026-09", "412", "148300"), ("2026-08", "400", "14000")), "paid", "slipped digit"),
        (bills(("2026-09", "50", "2500")) | {"kwh": "400"}, "bill_kwh_0", "too small"),
        ({}, "bill_month_0", "Enter one bill"),
        (ONE_BILL | {"size": "35"}, "size", "Choose 10, 15"),
        (ONE_BILL | {"current_plan": "otoku-simple"}, "current_start", "terms count from it"),
        (
            ONE_BILL | {"current_plan": "otoku-power"} | {"contract": "ampere"},
            "current_plan",
            "type of contract",
        ),
        (ONE_BILL | DISCOUNTED, "current_long_term", "only for"),
        (
            ONE_BILL | {"current_plan": "cd-basic", "current_long_term": "1"},
            "current_long_term",
            "has no long-term",
        ),
        (ONE_BILL | SHOP | DISCOUNTED | {"discount": "later"}, "current_long_term", "Enter the month"),
        (ONE_BILL | {"unlisted": "1", "current_exit_fee": "たぶん"}, "current_exit_fee", "whole number"),
    ],
)
def test_each_refusal_stands_on_its_own_box(client, query, box, cause):
    page = visit(client, **HOME | query, do="compare")
    assert list(refusals(page)) == [box]
    assert cause in refusals(page)[box]
    assert page.count("autofocus") == 1


def test_a_refusal_keeps_what_was_typed_as_text(client):
    page = visit(client, **HOME, **bills(('"><b>9月', "４１２", "14,830円")), do="compare")
    assert all(f'value="{text}"' in page for text in ("&quot;&gt;&lt;b&gt;9月", "４１２", "14,830円"))
    assert "<b>9月" not in page


def test_a_box_that_holds_only_invisible_characters_is_blank(client):
    pasted = dict.fromkeys(("current_start", "current_exit_fee", "current_long_term"), "\u200b")
    assert not pasted.keys() & sent_on(client, **HOME, **ONE_BILL, **pasted).keys()


def test_a_thirteenth_bill_is_refused_and_kept(client):
    page = visit(client, **HOME, paid=[f"{2025 + n // 12}-{n % 12 + 1}:300:9000" for n in range(13)])
    assert "twelve bills at most" in refusals(page)["paid"]
    assert page.count('value="9000"') == 13


def test_bills_that_we_have_no_prices_for_go_on_as_usage(client):
    page = visit(client, area="kansai", contract="kva", size="10", **ONE_BILL, do="compare")
    assert "no prices" in refusals(page)["paid"]
    assert "kwh=,,,,,,,,412,,,#fold-current" in page


def test_the_search_finds_a_withdrawn_plan_by_its_brands_reading(client):
    Plan.objects.filter(slug="chiiki-set-m").update(on_sale=False)
    revision.bump()
    page = visit(client, **HOME, find="せんしゅう 低圧セット")
    assert sorted(offered(page)) == ["chiiki-set-f", "chiiki-set-m"]
    assert "泉州でんき" in page
    assert "低圧セットプランM No longer on sale Another type of contract" in words(page)


def test_a_retailers_plans_are_those_for_the_contract_with_their_cost_and_marks(client):
    page = visit(client, **SHOP, **{"with": "haluene"})
    assert "otoku-simple" in offered(page)
    assert "otoku-power" not in offered(page)
    assert re.search(
        r"パック, at ¥3,278 a month Cancellation cost ¥13,650 Free in renewal months \S+ 従量店舗",
        words(page),
    )
    assert "¥9,800 Free in July 2027" in words(
        visit(client, **SHOP, current_start="2024-08", **{"with": "haluene"})
    )


def test_choosing_a_plan_drops_the_fee_and_discount_that_were_said_of_another(client):
    said = HOME | {"kwh": "260", "current_start": "2025-04", "current_exit_fee": "500", "discount": "1"}
    assert (
        not {"current_exit_fee", "current_long_term"} & sent_on(client, **said, choose="otoku-simple").keys()
    )
    assert sent_on(client, **said, choose="ecolog-standard")["current_exit_fee"] == ["500"]


@pytest.mark.parametrize(
    ("query", "asks"),
    [({"unlisted": "1"}, True), ({"choose": "ecolog-standard"}, True), ({"choose": "otoku-simple"}, False)],
)
def test_the_exit_fee_is_asked_for_where_we_do_not_know_it(client, query, asks):
    assert ('name="current_exit_fee"' in visit(client, **HOME, **query)) == asks


def test_the_cost_of_leaving_needs_neither_area_nor_usage(client):
    # Month 36 from 2024-08 is 2027-07, and the retailer asks for 20 days.
    text = words(visit(client, current_plan="otoku-simple-plus", current_start="2024-08"))
    assert "January 2027 ¥13,650 Penalty ¥9,800 Exit admin fee ¥3,850 Clawback ¥0" in text
    assert "The next free month July 2027 ¥0 Give notice by June 25, 2027" in text


def test_a_clawback_is_in_words_until_the_contracts_size_is_known(client):
    text = words(visit(client, **DISCOUNTED, customer="corporation"))
    assert "¥9,800 and 12 months' basic charge" in text
    assert "Enter your area and contract to see the clawback in yen." in text
    # 12 bills of 311.75 yen for each of 10 kVA.
    text = words(visit(client, **DISCOUNTED, **SHOP))
    assert "about ¥47,210 Penalty ¥9,800 Exit admin fee ¥0 Clawback about ¥37,410" in text
    assert "The clawback is 12 months' basic charge" in text


def test_a_clawback_that_goes_by_kwh_waits_for_the_usage(client):
    plan = Plan.objects.get(slug="cd-basic")
    terms = {"kind": "per_kwh", "amount": Decimal(2), "last_bill": 3, "stay_months": 24}
    make.DiscountFactory(plan=plan, name="入会割", optional=False, customers="", **terms)
    asked = HOME | {"current_plan": "cd-basic", "current_start": "2026-01"}
    text = words(visit(client, **asked))
    assert "Clawback all that 入会割 took off" in text
    assert "Enter a bill or your usage" in text
    assert "Clawback ¥1,560" in words(visit(client, **asked, kwh="260"))


def test_a_live_update_gives_a_new_area_its_own_kind_of_contract(client):
    assert re.search(
        r'value="minimum"\s+selected', visit(client, area="kansai", contract="ampere", do="live")
    )
    assert "no such contract" in refusals(visit(client, area="kansai", contract="ampere"))["contract"]


def test_bills_are_not_cached_stored_or_logged(client, caplog, django_assert_max_num_queries):
    caplog.set_level("DEBUG")
    with django_assert_max_num_queries(2) as queries:
        response = client.get("/current/", HOME | ONE_BILL)
    assert all(query["sql"].startswith("SELECT") for query in queries)
    assert response["Cache-Control"] == "no-store"
    assert not response.cookies
    assert "14830" not in caplog.text


@pytest.mark.parametrize("choice", ["with=chiiki-sosei", "choose=chiiki-simple-m"])
def test_the_brand_that_found_a_retailer_stays_beside_it(client, choice):
    page = client.get(f"/current/?area=kansai&find=せんしゅう&{choice}").content.decode()
    chosen = re.search(r'<p class="chosen">.*?</p>', page, re.DOTALL)[0]
    assert re.match("地域創生.*泉州でんき", words(chosen))
    assert 'name="find" value="泉州でんき"' in chosen
