"""Several contracts in one call, and applications that must not be doubled or made at all."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from billing.desk.models import Quote
from plans import revision
from plans.models import Retailer
from tests.desk.calls import DETAILS, POWER, POWER_METER, QUOTED, SHOP, Call, Tab, exported, signed_in


@pytest.fixture
def shop(sales):
    return Call(sales, SHOP | QUOTED, **DETAILS).add(POWER).type(supply_point_2=POWER_METER)


def outcomes():
    return [quote.outcome for quote in Quote.objects.order_by("pk")]


def test_a_second_contract_shares_the_customer_but_inherits_no_usage_price_or_number(sales):
    fields = Call(sales, SHOP | QUOTED, months="24", customer_number="1", **DETAILS).send(do="add").fields
    assert [fields[name] for name in ("name", "customer", "months", "contract")] == [
        [DETAILS["name"]],
        ["corporation"],
        ["24"],
        ["kw"],
    ]
    assert {
        fields[name][0] for name in ("kwh", "size", "offer_basic", "supply_point_2", "customer_number_2")
    } == {""}


def test_both_contracts_are_applied_for_at_once_and_handed_over_as_a_row_each(shop, sales):
    lead = shop.tick_all().save("apply")
    power, lighting = exported(sales)
    assert [row["供給地点特定番号"][-4:] for row in (lighting, power)] == ["3456", "9999"]
    assert [row["契約"] for row in (lighting, power)] == ["10kVA", "7kW"]
    for row in (lighting, power):
        assert (row["結果"], row["お名前"], row["代表の見積番号"], row["未説明の項目数"]) == (
            "申込み済み",
            DETAILS["name"],
            str(lead),
            "0",
        )
    shop.save("apply")
    assert outcomes() == ["applied", "applied"]


def test_the_combined_fee_and_total_are_said_and_stand_on_one_summary(shop, client):
    assert "7,700円" in shop.script  # 3,850 yen for each.
    shop.save()
    power, lighting = Quote.objects.all()
    for quote in (lighting, power):
        summary = client.get(f"/q/{quote.token}/").text
        for text in (str(lighting), "動力プランF", "7,700円", f"{lighting.total + power.total:,}円"):
            assert text in summary
        assert POWER_METER[-4:] not in summary.replace(str(lighting), "").replace(quote.token, "")


@pytest.mark.parametrize("number", ["", DETAILS["supply_point"]])
def test_each_contract_needs_a_supply_point_of_its_own(shop, number):
    assert shop.type(supply_point_2=number).tick_all().save("apply") is None
    assert list(shop.screen.details.errors) == ["supply_point_2"]


def test_an_unfinished_contract_is_named_and_can_be_removed_with_its_number(shop):
    assert shop.send(do="show:0").type(kwh="").save() is None and "1件目" in shop.message.text
    quote = shop.send(do="remove").save()
    assert (quote.plan_slug, quote.supply_point, Quote.objects.count()) == ("chiiki-power-f", POWER_METER, 1)


def test_a_shared_condition_moves_every_contract_and_turning_between_them_changes_nothing(shop):
    shown = shop.type(months="24").screen.shown
    assert [each["months"] for each in shop.screen.snapshots] == [24, 24]
    assert shop.send(do="show:0").screen.shown == shop.send(do="show:1").screen.shown == shown


def test_one_contract_of_two_can_be_withdrawn(shop, sales):
    page = Tab(sales, shop.tick_all().save("apply").get_absolute_url())
    page.send(do=f"withdraw:{Quote.objects.first().number}").type(note="動力は見送り").save()
    assert outcomes() == ["applied", "declined"]


def test_pricing_again_and_opening_on_the_desk_bring_every_contract(shop, sales):
    old = shop.save()
    totals = [quote.total for quote in Quote.objects.order_by("pk")]
    sales.post(f"{old.get_absolute_url()}price-again/")
    Tab(sales, f"/desk/?quote={old.number}").save()
    quotes = Quote.objects.order_by("pk")
    assert [quote.total for quote in quotes] == totals * 3
    assert [quote.supply_point for quote in quotes] == [DETAILS["supply_point"], POWER_METER] * 3


def test_power_typed_over_an_application_for_lighting_does_not_silently_replace_it(sales):
    call = Call(sales, SHOP | QUOTED, **DETAILS).tick_all()
    call.save("apply")
    call.type(**POWER, offer_plan="").tick_all().save("apply")
    assert outcomes() == ["applied"] and "すでに申込みがあります" in call.message.text


def test_another_calls_application_for_the_supply_point_is_warned_of_and_replaced_only_on_purpose(sales):
    first = Call(sales, **DETAILS).tick_all().save("apply")
    call = Call(signed_in("sales-b"), **DETAILS | {"name": "別の名義"})
    assert f"見積{first}" in call.text and "sales-a" in call.text and DETAILS["name"] not in call.text
    call.tick_all().save("apply")
    assert outcomes() == ["applied"]
    call.type(replaces="on").save("apply")
    assert outcomes() == ["replaced", "applied"] and str(first) in call.message.text


def test_correcting_an_applications_number_to_one_that_is_taken_is_warned_of(sales):
    Call(sales, **DETAILS).tick_all().save("apply")
    other = Call(sales, **DETAILS | {"supply_point": POWER_METER}).tick_all().save("apply")
    assert (
        Tab(sales, other.get_absolute_url()).type(supply_point=DETAILS["supply_point"]).save().supply_point
        == POWER_METER
    )


def test_a_plan_without_prices_takes_no_application_until_they_are_quoted(sales):
    call = Call(sales, SHOP, **DETAILS).tick_all()
    assert call.save("apply") is None and "単価が未登録" in call.message.text
    assert Tab(sales, call.save().get_absolute_url()).save("apply").outcome == "open"
    quote = call.type(**QUOTED).tick_all().save("apply")
    assert (quote.outcome, quote.snapshot["figures"]["basis"]) == ("applied", "entered")


def test_only_the_operators_retailers_take_applications_and_the_list_moves_no_rank_or_verdict(sales, client):
    def answer(call):
        supply = call.screen.supply
        return supply.advice.message, {each.plan.slug: each.rank for each in supply.choice.listed}

    call = Call(sales, **DETAILS).tick_all()
    before, page = answer(call), Tab(sales, call.save().get_absolute_url())
    Retailer.objects.filter(plans__slug="ecotoku-start").update(sold_by_operator=False)
    revision.bump()
    for tab in (page, call.send()):
        assert tab.save("apply").outcome == "open" and "取扱外" in tab.message.text
    assert answer(call) == before
    assert "0120-000-000" not in client.get(f"/q/{call.save().token}/").text


def test_prices_typed_before_the_search_was_answered_go_to_the_plan_that_it_finds(sales):
    call = Call(sales, SHOP | QUOTED, pick="", kwh="", q="泉州でんき ビジネスプランFプラス").type(kwh="800")
    assert (call.snapshot["plan"]["name"], call.snapshot["figures"]["basis"]) == (
        "泉州でんき ビジネスプランFプラス",
        "entered",
    )


def test_quoted_tiers_are_typed_in_boxes_and_come_back_in_them(sales):
    tiers = {
        "offer_energy_up_to_1": "１２０",
        "offer_energy_price_1": "29.85",
        "offer_energy_price_2": "36.45円",
    }
    call = Call(sales, SHOP | QUOTED | tiers).add(POWER).send(do="show:0")
    assert all(call.fields[name] == [text] for name, text in tiers.items())
    quote = call.save()
    assert "offer_energy=120:29.85,36.45" in quote.snapshot["inputs"]
    assert Tab(sales, f"/desk/?quote={quote.number}").fields["offer_energy_up_to_1"] == ["120"]


@pytest.mark.django_db(transaction=True)
def test_of_calls_that_apply_for_one_supply_point_at_the_same_moment_only_one_does(sales):
    calls = [Call(signed_in(f"sales-{letter}"), **DETAILS).tick_all() for letter in "bcd"]

    def apply(call):
        try:
            return call.client.post("/desk/", call.fields | {"do": "apply"}).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(apply, calls)) == [200] * 3
    assert outcomes() == ["applied"]
