"""A caller who is already in a contract."""

from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command

from billing.desk.models import Quote, ShortCode
from tests.desk.calls import HOUSEHOLD, SHOP, Call, Tab

IN_CONTRACT = SHOP | {
    "pick": "",
    "long_term": "",
    "current_plan": "chiiki-business-m",
    "current_start": "2025-01",
}
PAID = "area=tokyo&size=30&start=2027-01&pick=ecotoku-start&current_exit_fee=0&paid=2026-09:413:16831"
BILL = ("16831", "16,831", "2026-09:413")


def test_the_desk_gives_the_verdict_and_the_notices_that_the_api_gives(sales, client, clock):
    clock.shift(timedelta(days=500))
    sales.force_login(User.objects.get())
    asked = {name: value for name, value in HOUSEHOLD.items() if name != "pick"}
    answer, call = client.get("/api/v1/compare", asked).json(), Call(sales)
    assert {notice["code"] for notice in answer["notices"]} == {
        "stale_jepx",
        "stale_fuel_prices",
        "past_start",
    }
    summary = Tab(client, f"/q/{call.save().token}/").text
    for notice in answer["notices"]:
        assert notice["message"] in call.text and notice["message"] in summary
    assert answer["verdict"]["message"].replace(" ", "") in call.text.replace(" ", "")


def test_an_unknown_clawback_is_put_in_words(sales):
    kansai = IN_CONTRACT | {"area": "kansai", "current_long_term": "1"}
    assert "2027年1月に解約する費用：9,800円と基本料金12か月分" in Call(sales, kansai).text
    offered = Call(sales, SHOP, area="kansai", pick="chiiki-business-m", leave="二年")
    assert "に解約する費用：9,800円と基本料金12か月分" in offered.text
    assert "9,800円と基本料金12か月分" in sales.get(f"{offered.save().get_absolute_url()}?leave=24").text


def test_the_cost_of_leaving_needs_no_usage(sales):
    assert "2027年1月に解約する費用：9,800円" in Call(sales, IN_CONTRACT, kwh="").text


@pytest.mark.parametrize(
    ("said", "told"),
    [
        ("今日", "2027年1月に解約する費用：9,800円"),
        ("今月", "2026年12月の解約"),
        ("来月", "2027年1月に解約する費用：9,800円"),
        ("二年", "2028年12月に解約する費用：9,800円"),
        ("2028年1月", "2028年1月に解約する費用：0円"),
    ],
)
def test_the_month_of_leaving_the_current_contract_is_read_as_it_is_said(sales, said, told):
    assert told in Call(sales, IN_CONTRACT, leave=said).text.partition("Alt+X")[2]


def test_a_search_finds_the_current_plan_and_leaves_a_choice_among_several_to_staff(sales):
    call = Call(sales, IN_CONTRACT, current_plan="", current_q="泉州でんき ビジネス")
    assert call.screen.supply.current_plan is None and len(call.screen.supply.current_plans) == 4
    assert call.type(current_q="泉州でんき ビジネスプランM").fields["current_plan"] == ["chiiki-business-m"]
    assert call.type(current_q="").screen.supply.current_plan is None


def test_a_callers_bills_go_from_their_code_to_the_quote_and_never_to_the_link(sales, client):
    client.post("/code/", {"query": PAID + "&current_start=2025-01"})
    call = Call(sales).send(do="open", code=ShortCode.objects.get().code)
    assert (call.fields["bill_yen"][0], call.fields["current_start"]) == ("16831", ["2025-01"])
    quote = call.save()
    assert "16831" in quote.paid_bills and "current_start=2025-01" in quote.snapshot["inputs"]
    for text in (
        str(quote.snapshot),
        client.get(f"/q/{quote.token}/").text,
        sales.get(quote.get_absolute_url()).text,
    ):
        assert not any(part in text for part in BILL)
    assert "413" not in Tab(client, f"/q/{quote.token}/").text.replace(str(quote), "")
    assert Tab(sales, f"/desk/?quote={quote.number}").fields["bill_yen"][0] == "16831"


def test_bills_are_erased_with_the_rest_and_the_quote_is_still_priced_again(sales, client):
    client.post("/code/", {"query": PAID})
    old = Tab(sales, f"/desk/?{PAID}").save()
    call_command("erase_personal_data", "--days", "0")
    assert not ShortCode.objects.exists() and "16831" not in str(Quote.objects.values().get())
    sales.post(f"{old.get_absolute_url()}price-again/")
    assert (Quote.objects.first().previous, Quote.objects.first().total) == (old, old.total)
