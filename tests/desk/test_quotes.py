import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from billing.desk.models import Quote, ShortCode
from plans.models import Plan, UpfrontFee
from tests.desk.calls import DETAILS, MORE_DETAILS, SHOP, Call, Inputs, Tab, set_operator, signed_in


def raise_basic_charge():
    """By 100 yen, which is 3,600 yen over the stay."""
    table = Plan.objects.get(slug="ecotoku-start").rate_tables.get(area__slug="tokyo", contract="ampere")
    table.basic_30a += Decimal(100)
    table.save()


def pages(client, quote):
    address = quote.get_absolute_url()
    texts = [
        client.get(path).text for path in (f"{address}?leave=18", f"{address}summary/", f"/q/{quote.token}/")
    ]
    return [re.sub(r'name="(csrfmiddlewaretoken|key|reading)" value="[^"]+"', "", text) for text in texts]


def test_a_quote_is_unchanged_after_its_rates_change_and_its_plan_is_withdrawn(sales):
    quote = Call(sales).save()
    before = pages(sales, quote)
    raise_basic_charge()
    Plan.objects.filter(slug="ecotoku-start").update(on_sale=False, name="別の名前")
    set_operator(name="別の会社")
    with CaptureQueriesContext(connection) as queries:
        assert pages(sales, quote) == before
    assert all("462,912円" in page for page in before)
    assert not any("plans_" in query["sql"] for query in queries)
    assert quote.format_version == quote.snapshot["format_version"] == 2


def test_pricing_again_makes_one_new_quote_and_shows_what_changed(sales):
    old = Call(sales, **DETAILS).tick_all().save()
    raise_basic_charge()
    key = Inputs(sales.get(old.get_absolute_url())).hidden["key"]
    for _click in range(2):
        response = sales.post(f"{old.get_absolute_url()}price-again/", {"key": key}, follow=True)
    new = Quote.objects.exclude(pk=old.pk).get()
    assert (new.total, new.previous, new.name, new.ticks.count()) == (466_512, old, old.name, 0)
    assert ("462,912円", "466,512円", "+3,600円") in [row[1:] for row in response.context["changes"].rows]


def test_a_withdrawn_plan_is_not_priced_again(sales):
    quote = Call(sales).save()
    plan = Plan.objects.get(slug="ecotoku-start")
    plan.on_sale = False
    plan.save()
    assert "申し込めなくなりました" in sales.post(f"{quote.get_absolute_url()}price-again/", follow=True).text
    assert Quote.objects.count() == 1


def test_pricing_again_moves_a_start_that_has_passed(sales, clock):
    quote = Call(sales).save()
    clock.shift(timedelta(days=75))
    signed_in("manager-a", "Sales manager").post(f"{quote.get_absolute_url()}price-again/")
    assert Quote.objects.first().snapshot["start"] == "2027-04"


def test_a_double_submit_makes_one_quote_even_if_rates_change_in_between(sales):
    fields = Call(sales, **DETAILS).tick_all().fields | {"do": "apply"}
    sales.post("/desk/", fields)
    sales.post("/desk/", fields)
    raise_basic_charge()
    sales.post("/desk/", fields)
    assert Quote.objects.get().total == 462_912


def test_figures_that_changed_since_they_were_shown_are_not_saved(sales):
    call = Call(sales, **DETAILS)
    raise_basic_charge()
    assert call.save() is None
    assert call.message.kind == "changed" and DETAILS["name"] in call.response.text
    assert call.save().total == 466_512


def test_conditions_that_were_never_shown_are_not_saved(sales):
    assert Call(sales).send(do="save", kwh="300").message.kind == "changed"
    assert not Quote.objects.exists()


def test_saving_again_updates_the_quote_until_its_figures_change(sales):
    call = Call(sales)
    first = call.save()
    assert call.type(name="見本", leave="2029-04", document_received="12/21").save() == first
    second = call.type(kwh="300").save()
    assert (second.previous, second.previous.name, second.previous.total) == (first, "見本", 462_912)


def test_the_next_caller_typed_over_an_application_does_not_overwrite_it(sales):
    call = Call(sales, **DETAILS).tick_all()
    call.save("apply")
    assert call.type(name="見本 二号").save("apply").name == DETAILS["name"]
    assert call.message.kind == "refused"


def test_the_next_caller_is_refused_under_other_figures_too(sales):
    call = Call(sales, **DETAILS).tick_all()
    call.save("apply")
    call.type(name="見本 二号", kwh="400").save("apply")
    assert (call.message.kind, Quote.objects.count()) == ("refused", 1)


def test_a_code_opened_after_an_outcome_starts_a_clean_call(sales, client):
    client.post("/code/", {"query": "area=tokyo&size=30&kwh=410&start=2027-01&pick=ecotoku-start"})
    code = ShortCode.objects.get().code
    call = Call(sales, **DETAILS).tick_all()
    assert DETAILS["name"] in call.send(do="open", code=code).response.text
    assert call.send().save("apply").outcome == "applied"
    assert DETAILS["name"] not in call.send(do="open", code=code).response.text
    assert call.reading.marks == {}


@pytest.mark.parametrize(
    ("change", "first"), [({}, "replaced"), ({"supply_point": "0300111234567890129999"}, "applied")]
)
def test_a_corrected_application_replaces_the_one_for_the_same_meter(sales, change, first):
    call = Call(sales, **DETAILS).tick_all()
    call.save("apply")
    call.type(kwh="330", **change).save("apply")
    assert [quote.outcome for quote in Quote.objects.all()] == ["applied", first]


def test_an_application_is_withdrawn_only_on_its_page_and_keeps_its_record(sales):
    call = Call(sales, **DETAILS).tick_all()
    quote, ticks = call.save("apply"), len(call.reading.marks)
    assert call.save("decline").outcome == "applied"
    assert call.type(months="24").save("decline") == quote
    manager = signed_in("manager-a", "Sales manager")
    for _save in range(2):
        manager.post(quote.get_absolute_url(), DETAILS | {"do": "decline"})
    quote.refresh_from_db()
    assert (quote.outcome, quote.decided_by, quote.applied_by) == ("declined", "manager-a", "sales-a")
    assert quote.ticks.count() == ticks


def test_of_quotes_priced_again_from_one_another_only_the_last_applied_stays_so(sales):
    call = Call(sales, **DETAILS).tick_all()
    first = call.save("apply")
    second, third = (sales.post(f"{first.get_absolute_url()}price-again/").url for _again in range(2))
    for address in (second, third, first.get_absolute_url()):
        Tab(sales, address).tick_all().save("apply")
        assert Quote.objects.get(outcome="applied").get_absolute_url() == address


def test_a_supply_point_number_that_is_only_begun_is_saved_but_makes_no_application(sales):
    call = Call(sales, **DETAILS | {"supply_point": "0300"}).tick_all()
    assert call.save().supply_point == "0300"
    assert "22桁" in call.message.text
    assert call.save("apply").outcome == "open"


def test_the_summary_qualifies_a_free_exit_and_lists_monthly_fees(sales):
    quote = Call(sales, pick="epark-double", payment="konbini").save()
    assert "更新月。ほかの月は5,000円" in sales.get(f"/q/{quote.token}/").text
    terms = dict(quote.snapshot["key_terms"])
    assert "コンビニ払いの手数料は550円" in terms["毎月の手数料"]
    assert "ガス" in terms["ご契約の条件"]


@pytest.mark.parametrize("missing", DETAILS)
def test_an_application_needs_each_personal_detail(sales, missing):
    assert Call(sales, **DETAILS | {missing: ""}).tick_all().save("apply") is None


def test_declining_needs_nothing(sales):
    quote = Call(sales).save("decline")
    assert (quote.outcome, quote.decided_by) == ("declined", "sales-a")


def test_the_customers_link_hides_personal_details_is_not_indexed_and_expires(sales, client, clock):
    quote = Call(sales, postal_code="150-0002", note="夕方に連絡", **DETAILS, **MORE_DETAILS).save()
    response = client.get(f"/q/{quote.token}/")
    private = [*DETAILS.values(), *MORE_DETAILS.values(), "夕方", "sales-a", "150-0002", "渋谷", "03-0011"]
    assert [text for text in private if text in response.text] == []
    assert "noindex" in response["X-Robots-Tag"] and "no-store" in response["Cache-Control"]
    clock.shift(timedelta(days=29))
    assert client.get(f"/q/{quote.token}/").status_code == 200
    clock.shift(timedelta(days=2))
    assert client.get(f"/q/{quote.token}/").status_code == 404


def test_a_new_link_ends_the_old_one(sales, client):
    quote = Call(sales).save()
    sales.post(f"{quote.get_absolute_url()}link/")
    assert client.get(f"/q/{quote.token}/").status_code == 404
    assert client.get(f"/q/{Quote.objects.get().token}/").status_code == 200


def test_a_households_cooling_off_ends_seven_days_after_receipt_and_a_business_has_none(sales):
    household = Call(sales, document_received="２０２６／１２／２１").save()
    assert "最終日は2026年12月28日" in sales.get(f"/q/{household.token}/").text
    shop = Call(sales, SHOP, document_received="2026-12-21").save()
    assert shop.cooling_off_ends is None
    assert "事業のための契約は対象外です" in sales.get(f"/q/{shop.token}/").text


def test_erasing_takes_old_personal_details_and_keeps_the_figures(sales, clock):
    set_operator(retention_days=10)
    old = Call(sales, note="夕方に連絡", **DETAILS, **MORE_DETAILS).tick_all().save("apply")
    assert all(text in str(Quote.objects.values().get()) for text in MORE_DETAILS.values())
    clock.shift(timedelta(days=11))
    Call(signed_in("sales-b"), name="新しい").save()
    call_command("erase_personal_data", "--dry-run")
    assert Quote.objects.get(pk=old.pk).name
    call_command("erase_personal_data")
    row = Quote.objects.values().get(pk=old.pk)
    assert not any(
        text in str(row)
        for text in [*DETAILS.values(), *MORE_DETAILS.values(), "夕方", "一号", "みほん", "0300000000"]
    )
    assert (row["snapshot"], row["outcome"]) == (old.snapshot, "applied")
    assert Quote.objects.first().name == "新しい"


def test_an_unknown_upfront_fee_is_never_shown_as_nothing(sales):
    fee = UpfrontFee.objects.get(plan__slug="ecotoku-start")
    fee.amount = None
    fee.save()
    assert dict(Call(sales).save().snapshot["key_terms"])["初回事務手数料"].startswith("不明")


def test_a_comparison_opened_from_an_address_is_saved_at_the_first_try(sales):
    drawn = Inputs(sales.get("/desk/?postal_code=1500002&size=30A&kwh=260&plan=ecotoku-start")).hidden
    controls = {"area": "tokyo", "postal_code": "1500002", "contract": "ampere", "size": "30", "kwh": "260"}
    sales.post("/desk/", drawn | controls | {"pick": "ecotoku-start", "do": "save"})
    assert Quote.objects.get().total == 462_912


@pytest.mark.django_db(transaction=True)
def test_submits_that_arrive_together_make_one_quote(sales):
    call = Call(sales, **DETAILS).tick_all()
    fields = call.fields | {"do": "apply"}

    def submit(_number):
        client = Client()
        client.cookies.update(sales.cookies)
        try:
            return client.post("/desk/", fields).status_code
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(submit, range(4))) == [200] * 4
    assert Quote.objects.get().ticks.count() == len(call.reading.marks)


def test_a_refused_application_says_only_what_would_help(sales):
    assert "お名前" not in Call(sales, pick="regulated-tokyo").send(do="apply").message.text
    Call(sales, **DETAILS).tick_all().save("apply")
    second = Call(sales, **DETAILS).tick_all().send(do="apply")
    assert second.message.text.endswith("差し替える場合は、お客さまに確認してチェックを入れてください。")
