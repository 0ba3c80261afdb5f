from datetime import timedelta

import pytest

from billing.desk.models import Quote, Tick
from billing.desk.offer import missing_clauses
from plans.models import Clause
from tests.desk.calls import DETAILS, SHOP, Call, Tab, signed_in


@pytest.mark.parametrize(
    ("change", "groups"),
    [
        ({"kwh": "400"}, set()),
        ({"add_ons": "all"}, {"offers"}),
        ({"payment": "konbini"}, {"fees"}),
        ({"start": "2027-03"}, {"term", "supply"}),
    ],
)
def test_a_page_whose_terms_changed_must_be_explained_again(sales, change, groups):
    screen = Call(sales, pick="epark-standard").tick_all().type(**change).screen
    rows = screen.in_view["checklist"]
    assert {
        row["group"] for row in rows if row["applies"] and row["item"] not in screen.reading.marks
    } == groups


def test_an_application_needs_every_item_that_applies(sales):
    call = Call(sales, **DETAILS)
    while len(call.reading.unread) > 1:
        call.read_page()
    assert call.send(do="turn:opening").save("apply") is None
    assert "(5, 26)。" in call.message.text and call.reading.page.slug == "closing"
    assert call.read_page().save("apply").outcome == "applied"


def test_only_the_page_on_screen_is_sent_and_ticked(sales):
    call = Call(sales)
    assert call.reading.page.slug == "opening" and "契約解除料は" not in call.text
    call.send(do="turn:term")
    assert set(call.read_page().reading.marks) == {
        item.number for item in call.reading.previous.items if item.applies
    }
    assert call.reading.previous.slug == "term"


def test_a_page_whose_words_changed_after_it_was_drawn_is_not_ticked(sales):
    call = Call(sales).send(do="turn:prices")
    assert call.send(do="read", kwh="400").reading.marks == {} and call.message.kind == "changed"
    assert list(call.read_page().reading.marks) == [7]


def test_the_same_press_sent_again_ticks_no_further_page(sales):
    fields = Call(sales).send(do="turn:prices").fields | {"do": "read"}
    assert [list(sales.post("/desk/", fields).context["reading"].marks) for _again in range(2)] == [[7], [7]]


def test_ticks_made_for_one_plan_do_not_count_for_another(sales):
    call = Call(sales, **DETAILS).tick_all()
    assert call.type(pick="ecotoku-simple").save("apply") is None
    assert call.type(pick="ecotoku-start").save("apply").plan_slug == "ecotoku-start"


def test_each_tick_keeps_who_made_it_and_when(sales, clock):
    call = Call(sales).send(do="turn:prices").read_page()
    clock.shift(timedelta(minutes=10))
    quote = call.save()
    Tab(signed_in("manager-a", "Sales manager"), quote.get_absolute_url()).send(do="turn:moves").read_page()
    ticks = [(tick.item, tick.staff_name, tick.ticked_at.minute) for tick in Tick.objects.order_by("item")]
    assert ticks == [(7, "sales-a", 0), (8, "manager-a", 10)]


def test_an_applications_checklist_cannot_be_unticked(sales):
    call = Call(sales, **DETAILS).tick_all()
    quote, ticks = call.save("apply"), len(call.reading.marks)
    sales.post(quote.get_absolute_url(), DETAILS | {"note": "折り返し"})
    call.type(reading="").save()
    assert (Quote.objects.get().note, Tick.objects.count()) == ("折り返し", ticks)


def test_ticks_made_without_the_long_term_discount_do_not_count_with_it(sales):
    call = Call(sales, SHOP, pick="chiiki-pack-restaurant-f", long_term="", **DETAILS).tick_all()
    assert {"offers", "term"} <= {page.slug for page in call.type(long_term="1").reading.unread}


@pytest.mark.parametrize(
    ("typed", "words"), [({}, "お電話ありがとうございます"), ({"is_outbound": "on"}, "勧誘のお電話です")]
)
def test_the_opening_is_there_before_anything_is_typed(sales, typed, words):
    assert words in Tab(sales, "/desk/").type(**typed).text


def test_the_script_is_the_same_in_either_language(sales):
    japanese = Call(sales, SHOP).snapshot
    sales.get("/", {"lang": "en"})
    call = Call(sales, SHOP)
    assert "Sales desk" in call.text and call.snapshot == japanese


def test_a_quote_of_format_1_keeps_its_words_and_ticks_and_can_be_finished(sales):
    quote = Call(sales, **DETAILS).save()
    rows = [
        {"item": item, "group": group} for item, group in ((1, "opening"), (7, "prices"), (26, "closing"))
    ]
    usual = {"topic": "項目", "topic_en": "Item", "applies": True, "if_any": False, "terms": ""}
    script = {"opening": ["一つ目です。"], "prices": ["二つ目です。"], "closing": ["三つ目です。"]}
    quote.snapshot |= {"format_version": 1, "script": script, "checklist": [row | usual for row in rows]}
    quote.save()
    Tick.objects.create(quote=quote, item=1, staff_name="sales-z", ticked_at=quote.created_at)
    page = Tab(sales, quote.get_absolute_url())
    assert page.reading.page.lines == ["二つ目です。"] and "一つ目です。" in page.text
    assert page.read_page().read_page().save("apply").outcome == "applied"
    assert [tick.staff_name for tick in Tick.objects.order_by("item")] == ["sales-z", "sales-a", "sales-a"]


def test_staff_are_told_of_required_clauses_that_a_retailer_lacks(sales):
    for clause in Clause.objects.filter(retailer__plans__slug="ecotoku-start"):
        clause.delete()
    call = Call(sales)
    (warning,) = missing_clauses(call.screen.offers)
    assert "クーリング・オフ" in warning and warning in call.text
