"""No, never again, and not now."""

import re
from datetime import date, timedelta

import pytest
from django.apps import apps
from django.core.management import call_command

from billing.desk.models import DoNotCall, Quote
from tests.desk.calls import DETAILS, SHOP, Call, Tab, exported, signed_in

PHONE = DETAILS["phone"]


def warning(client, phone):
    return Call(client, {}, phone=phone).response.context["phone_warning"]


def everything_stored():
    return str([list(model.objects.values()) for model in apps.get_models()])


def due(client):
    return list(client.get("/desk/quotes/").context["due"])


def test_a_refusal_on_an_empty_desk_is_listed_exported_and_has_no_summary(sales):
    call = Tab(sales, "/desk/")
    quote = call.save("decline")
    assert call.save("decline") == quote and (quote.outcome, quote.has_figures) == ("declined", False)
    assert str(quote) in sales.get("/desk/quotes/").text
    assert [(row["結果"], row["総額"]) for row in exported(sales)] == [("見送り", "")]
    assert Tab(sales, quote.get_absolute_url()).type(note="多忙").save().note == "多忙"
    for address in (f"{quote.get_absolute_url()}summary/", f"/q/{quote.token}/"):
        assert sales.get(address).status_code == 404


@pytest.mark.parametrize(
    "typed",
    [
        {"phone": "03-00"},
        {"supply_point": "06" + "0" * 19},
        {"kwh": "たくさん"},
        {"kwh": "999"},
        {"email": "mihon@"},
    ],
)
def test_nothing_half_typed_stands_in_the_way_of_a_refusal(sales, typed):
    assert Call(sales).send(do="decline", **typed).message.kind == "saved"
    assert Quote.objects.get().outcome == "declined"


def test_a_refusal_is_taken_while_a_second_contract_is_still_empty(sales):
    assert Call(sales, SHOP).send(do="add").save("decline").outcome == "declined"


@pytest.mark.parametrize(
    "typed",
    [
        "0300000000",
        "０３ー００００ー００００",
        "+81 3-0000-0000",
        "+81 (0)3 0000 0000",
        "81-3-0000-0000",
        "0081300000000",
    ],
)
def test_do_not_call_warns_a_colleague_however_the_number_is_written(sales, typed):
    Call(sales, {}, name="見本", phone=PHONE).save("do_not_call")
    assert "再勧誘禁止" in warning(signed_in("sales-b"), typed)
    assert warning(sales, "03-0000-0001") == ""


def test_do_not_call_outlives_erasure_and_keeps_no_readable_number(sales):
    Call(sales, **DETAILS).save("do_not_call")
    call_command("erase_personal_data", "--days", "0")
    assert Quote.objects.get().phone == "" and "0300000000" not in str(DoNotCall.objects.values().get())
    assert "再勧誘禁止" in warning(sales, PHONE)


def test_erasure_leaves_nothing_of_a_refusal_in_any_table_or_log(sales, caplog):
    caplog.set_level("DEBUG")
    bill = {"bill_month": "2026-10", "bill_kwh": "287", "bill_yen": "11937"}
    Call(sales, {"area": "tokyo", "size": "30"}, phone="090-7531-8642", **bill).save("decline")
    assert Quote.objects.get().has_figures
    traces = re.compile(r"(?<![0-9a-f])(090-?7531-?8642|11,?937)(?![0-9a-f])")
    assert set(traces.findall(everything_stored())) == {"090-7531-8642", "09075318642", "11937"}
    call_command("erase_personal_data", "--days", "0")
    assert not traces.search(everything_stored() + caplog.text) and not DoNotCall.objects.exists()


def test_a_plain_refusal_warns_until_the_customer_applies(sales, clock):
    Call(sales, {}, phone=PHONE).save("decline")
    assert "お断り" in warning(sales, PHONE) and not DoNotCall.objects.exists()
    Call(sales, **DETAILS).tick_all().save("apply")
    assert warning(sales, PHONE) == ""


def test_only_a_manager_takes_a_number_off_the_list(sales):
    Call(sales, {}, phone=PHONE).save("do_not_call")
    Call(sales, {}, phone=PHONE, do="lift")
    assert DoNotCall.objects.exists()
    Call(signed_in("manager-a", "Sales manager"), {}, phone=PHONE, do="lift")
    assert not DoNotCall.objects.exists()


def test_the_next_number_typed_over_a_refusal_does_not_overwrite_it(sales):
    call = Call(sales, {}, phone=PHONE)
    call.save("decline")
    assert call.type(phone="03-1111-1111").save("decline").phone == PHONE


def test_a_call_is_due_from_its_day_until_it_is_taken_up_again(sales, clock):
    quote = Call(sales, {}, phone=PHONE, ring_back_on="明日").save()
    assert (quote.ring_back_on, due(sales)) == (date(2026, 12, 22), [])
    clock.shift(timedelta(days=2))
    sales.force_login(quote.staff)
    assert due(sales) == [quote] and "要折り返し 1件" in sales.get("/desk/").text
    assert due(signed_in("sales-b")) == []
    later = Tab(sales, f"/desk/?quote={quote.number}").type(area="tokyo", kwh="260").save()
    assert (later.previous, later.phone, due(sales)) == (quote, PHONE, [])


def test_do_not_call_cancels_every_ring_back_to_that_number(sales):
    Call(sales, phone=PHONE, ring_back_on="今日").save()
    assert len(due(sales)) == 1
    Call(signed_in("sales-b"), {}, phone="0300000000").save("do_not_call")
    assert due(sales) == []
