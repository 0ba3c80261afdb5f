from datetime import date, timedelta

import pytest
from django.test import Client

from billing.desk import leaving
from billing.desk.dates import month_ahead, month_back, read_day_near, read_stay
from billing.desk.models import ShortCode
from billing.engine.months import label
from plans import revision
from plans.models import Retailer
from tests.desk.calls import DETAILS, SHOP, Call

AREAS = "hokkaido tohoku tokyo chubu hokuriku kansai chugoku shikoku kyushu okinawa"
TODAY = date(2026, 12, 21)
PUBLIC = "area=tokyo&size=40&kwh=300&months=24&start=2027-02&pick=ecotoku-simple"


def test_a_supply_point_number_gives_each_of_the_ten_areas(sales):
    call = Call(sales, {"kwh": "260"})
    for prefix, area in enumerate(AREAS.split(), 1):
        found = call.type(
            supply_point=f"{prefix:02}ー００１１ 1234-5678-9012-3456"
        ).screen.supply.form.area_found
        assert found.slug == area


def test_a_supply_point_number_does_not_overrule_a_chosen_area_and_blocks_the_save(sales):
    call = Call(sales, supply_point="06" + "0" * 20)
    assert call.screen.supply.form.area_found.slug == "tokyo" and "別のエリア" in call.response.text
    assert call.save() is None


@pytest.mark.parametrize(
    "bad",
    [
        {"supply_point": "03" + "0" * 19},
        {"supply_point": "03" + "x" * 20},
        {"phone": "1234"},
        {"email": "mihon.example.jp"},
        {"ring_back_on": "いつか"},
        {"document_received": "2026-02-30"},
        {"name": "見" * 101},
    ],
)
def test_a_bad_detail_is_named_and_stays_in_the_form(sales, bad):
    call = Call(sales, **bad)
    assert call.save() is None
    assert list(call.screen.details.errors) == list(bad) and next(iter(bad.values())) in call.response.text


def test_a_brand_that_is_searched_for_is_picked_and_can_be_changed(sales):
    call = Call(sales, SHOP, q="泉州でんき ﾋﾞｼﾞﾈｽ")
    assert call.screen.supply.choice.brand == "泉州でんき"
    assert call.type(brand="京都でんき").save().plan_name == "京都でんき ビジネスプランF"
    assert call.type(q="", pick="ecotoku-start").screen.supply.choice.brand == ""


def test_markup_in_a_name_stays_text(sales):
    quote = Call(sales, name="<b>見本</b>", note="</textarea><b>").save()
    for path in (quote.get_absolute_url(), f"{quote.get_absolute_url()}summary/", "/desk/quotes/"):
        text = sales.get(path).text
        assert "&lt;b&gt;見本" in text and "<b>見本" not in text and "</textarea><b>" not in text


def test_leaving_is_given_in_parts_with_the_next_window_and_the_notice_day(sales):
    shown = Call(sales, SHOP, pick="chiiki-business-plus-f").snapshot
    answer = leaving.ask(shown, "２０２８年７月", TODAY)
    # 18 bills; all twelve basic charges of 3,920.60 yen; 20 days before the 15th.
    assert answer.exit == leaving.Exit(18, date(2028, 7, 15), date(2028, 6, 25), 9800, 3850, 47_047, 60_697)
    assert (label(answer.window.first), label(answer.window.last)) == ("2029-12", "2030-01")
    assert (answer.window.exit.total, answer.free.stayed) == (47_047, 71)
    totals = [leaving.ask(shown, text, TODAY).exit.total for text in ("36", "59か月", "5年", "2032-12")]
    assert totals == [47_047, 60_697, 13_650, 0]
    assert label(leaving.ask(shown, "120", TODAY).window.first) == "2038-12"


def test_a_typed_day_gets_its_own_notice_day(sales):
    answer = leaving.ask(Call(sales, pick="epark-standard").snapshot, "2029/3/31", TODAY)
    assert (answer.exit.total, answer.typed_notice_day) == (3850, date(2029, 2, 28))


def test_an_unknown_penalty_is_unknown_in_any_month(sales):
    call = Call(sales, pick="ecolog-standard", leave="2029-04")
    assert leaving.ask(call.snapshot, "2029-04", TODAY).exit.total is None
    assert "に解約する費用：不明" in call.response.text


@pytest.mark.parametrize("text", ["2027-01", "2037-02", "0", "2029-13", "2029-02-30", "そのうち"])
def test_a_month_outside_the_contract_is_refused(sales, text):
    with pytest.raises(leaving.BadMonth):
        leaving.ask(Call(sales).snapshot, text, TODAY)


def test_days_and_stays_are_read_as_they_are_said():
    today = date(2026, 12, 21)
    assert {read_day_near(text, today) for text in ("12/21", "20261221", "令和8年12月21日")} == {today}
    assert read_day_near("1月5日", today) == date(2027, 1, 5)
    stays = {
        "1年半": 18,
        "2年6ヶ月後": 30,
        "年": None,
        "二年": 24,
        "十八か月": 18,
        "二十四ヶ月": 24,
        "半年": 6,
        "十年": 120,
    }
    assert {text: read_stay(text) for text in stays} == stays


@pytest.mark.parametrize(
    ("said", "day"),
    [
        ("今日", "2026-12-21"),
        ("あした", "2026-12-22"),
        ("三日後", "2026-12-24"),
        ("金曜", "2026-12-25"),
        ("月曜日", "2026-12-28"),
        ("来週の水曜", "2026-12-30"),
        ("来月10日", "2027-01-10"),
        ("来月", "2027-01-21"),
        ("十二月二十五日", "2026-12-25"),
    ],
)
def test_a_day_is_read_from_words_on_a_monday(said, day):
    assert str(read_day_near(said, TODAY)) == day


@pytest.mark.parametrize(
    ("said", "ahead", "back"),
    [
        ("今日", "2026-12", "2026-12"),
        ("今月末", "2026-12", "2026-12"),
        ("来月から", "2027-01", "2027-01"),
        ("二年", "2028-12", "2024-12"),
        ("2年前", None, "2024-12"),
        ("2年後", "2028-12", None),
        ("9月", "2027-09", "2026-09"),
        ("12月分", "2026-12", "2026-12"),
        ("去年の4月", "2025-04", "2025-04"),
        ("令和八年九月", "2026-09", "2026-09"),
        ("そのうち", None, None),
    ],
)
def test_a_month_is_read_forwards_or_backwards(said, ahead, back):
    months = [read(said, TODAY) for read in (month_ahead, month_back)]
    assert [month and label(month) for month in months] == [ahead, back]


def test_the_public_page_gives_the_operators_number_only_for_the_retailers_that_it_sells_for(sales, client):
    def next_step():
        return client.get(f"/?{PUBLIC}").text.partition('class="next-step"')[2].partition("<form")[0]

    assert 'href="tel:0120000000"' in next_step() and "ハルエネ" in next_step() and "東京" not in next_step()
    Retailer.objects.update(sold_by_operator=False)
    revision.bump()
    assert "tel:" not in next_step()


def test_a_code_opens_the_callers_comparison_and_keeps_the_details_typed(sales, client):
    for _click in range(2):
        page = client.post("/code/", {"query": PUBLIC})
    code = ShortCode.objects.get()
    assert str(code) in page.text
    screen = Call(sales, **DETAILS).send(do="open", code=str(code)).screen
    assert screen.supply.form.query == client.get(f"/?{PUBLIC}").context["form"].query
    assert (screen.supply.choice.result.plan.slug, screen.data["name"]) == ("ecotoku-simple", DETAILS["name"])


def test_a_code_expires(sales, clock):
    sales.post("/code/", {"query": PUBLIC})
    ShortCode.objects.update(expires_at=ShortCode.objects.get().expires_at - timedelta(days=14))
    assert Call(sales).send(do="open", code=ShortCode.objects.get().code).message.kind == "refused"


def test_no_code_is_made_without_a_csrf_token_or_a_valid_query(sales):
    assert Client(enforce_csrf_checks=True).post("/code/", {"query": PUBLIC}).status_code == 403
    assert sales.post("/code/", {"query": "area=mars"}).status_code == 302
    assert not ShortCode.objects.exists()


@pytest.mark.parametrize(
    ("said", "day"),
    [
        ("4月", "2027-04-15"),
        ("二年", "2029-01-15"),
        ("再来月", "2027-02-15"),
        ("1月", "2028-01-15"),
        ("4/20", "2027-04-15"),
        ("再来年の4月", "2028-04-15"),
        ("2029年4月末", "2029-04-15"),
    ],
)
def test_a_month_of_leaving_is_read_as_callers_say_it(sales, said, day):
    assert str(Call(sales, leave=said).response.context["answer"].exit.day) == day


def test_a_plan_that_cannot_be_taken_is_not_swapped_in_silence(sales):
    assert "事業者" in Call(sales, pick="epark-business").screen.supply.choice.refusals[0]


def test_a_later_window_is_given_with_what_it_assumes(sales):
    assert "1か月早まります" in Call(sales, pick="epark-double", leave="2033-02").text.partition("Alt+X")[2]
