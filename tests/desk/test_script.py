"""What is said on a call. Who states which clause is in test_who_states_what.py."""

import json
import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from billing.desk import checklist, script
from billing.desk.key_terms import key_terms
from billing.desk.offer import combined, missing_clauses
from billing.wording.facts.speech import hours, in_sen, roughly
from plans.models import CancellationRule, Clause, Plan
from tests import factories as make
from tests.desk.offers import CALLER, HOME, POWER, SHOP, by_page, comparison, offer, printed, said

pytestmark = pytest.mark.usefixtures("shipped")

CHEAPER = re.compile("安[くいめ]|割安|最安|お得|節約|下がり")
DEAR = {"current_basic": "9000", "current_energy": "90"}


def skipped(*offers):
    return {row["item"] for row in checklist.items_for(offers) if not row["applies"]}


def keys(*offers):
    return {row["group"]: row["terms"] for row in checklist.items_for(offers)}


@pytest.mark.parametrize(
    ("amount", "words"),
    [
        (Decimal("1029.60"), "約1,000円"),
        (16_314, "約16,300円"),
        (586_992, "約59万円"),
        (311, "約310円"),
        (20_000, "2万円"),
    ],
)
def test_an_estimate_is_said_in_round_figures(amount, words):
    assert roughly(amount) == words


def test_a_saving_is_never_rounded_up_and_a_small_figure_stays_exact():
    assert roughly(8_890, down=True) == "約8,800円"
    assert [in_sen(Decimal(each)) for each in ("8.50", "5.00", "0.20")] == ["8円50銭", "5円", "20銭"]
    assert hours("10:00〜18:30（月〜土）") == "10時から18時30分（月〜土）"


def test_a_shop_hears_every_term_with_its_own_figures():
    words = said(offer("chiiki-business-f", SHOP, brand="泉州でんき"))
    for expected in (
        "見本エナジー販売のsales-aと申します",
        "「泉州でんき ビジネスプランF」",
        "登録番号はA0253",
        "連動して毎月変わり、上限はありません",
        "初回事務手数料は3,850円",
        "基本料金が無料",
        "2029年12月末までの3年間",
        "3年ごとの自動更新",
        "契約解除料9,800円",
        "最初の更新月は、2029年12月と2030年1月",
        "5年未満の解約では、更新月でも、長期割引を全額お返し",
        # 10 kVA at 392.06 yen, for twelve bills, is 47,047 yen.
        "仮の単価で、最大で約47,000円",
        "早くて2032年12月",
        "今のご契約に解約金",
        "クーリング・オフはできません",
    ):
        assert expected in words


def test_the_summary_has_the_exact_figures_and_what_the_discount_gives():
    rows = dict(key_terms([offer("chiiki-business-f", SHOP)]))
    assert "基本料金が無料" in rows["割引"] and "47,047円" in rows["割引"]
    assert "11回の可能性もあります" in rows["割引"] and "47,047円" in rows["割引の返還"]
    assert "840.84円" in printed(offer("ecotoku-start")) and "月約840円" in said(offer("ecotoku-start"))


@pytest.mark.parametrize(
    ("kind", "amount", "bills", "words"),
    [
        ("per_kwh", "0.2", (1, 24), "最初の24か月は、1キロワット時あたり20銭引きです"),
        ("percent", "3", (None, None), "毎月、基本料金と電力量料金が3パーセント引きです"),
        ("yen", "5000", (6, 6), "6か月目に、5,000円引きです"),
    ],
)
def test_a_discount_of_any_kind_is_said_with_what_it_takes_back(kind, amount, bills, words):
    plan, (first, last) = Plan.objects.get(slug="ecotoku-start"), bills
    shape = {"kind": kind, "amount": Decimal(amount), "first_bill": first, "last_bill": last}
    make.DiscountFactory(plan=plan, name="見本割", optional=False, customers="", stay_months=24, **shape)
    pages = by_page(offer(plan.slug))
    assert f"見本割で、{words}" in pages["offers"]
    assert "2年未満の解約では、見本割を全額お返し" in pages["term"]


def test_an_add_on_is_told_with_the_month_when_it_starts_to_cost():
    assert "6か月は無料で、2027年8月のご請求から月3,278円" in said(offer("otoku-metered-shop", SHOP))


def test_a_market_link_is_told_with_its_formula_and_its_share_of_the_bill(client):
    query = "area=tokyo&size=30&kwh=260&start=2027-01&plan=ecotoku-start&detail=1"
    lines = client.get(f"/api/v1/compare?{query}").json()["plans"][0]["lines"]
    share = round(sum(Decimal(bill["market"]) for bill in lines) / 36, -2)
    words = by_page(offer("ecotoku-start"))["moves"]
    assert "以前の資料では、市場価格の1.2倍と5円との差" in words
    assert f"のうち、約{int(share):,}円がこの分です" in words
    assert "10円を超えた分" in said(offer("otoku-simple")) and "6円を下回れば" in said(offer("otoku-simple"))


def test_the_highest_scenario_is_given_in_yen_only_where_the_formula_is_known(client):
    query = "area=tokyo&size=30&kwh=260&start=2027-01&plan=ecotoku-start"
    totals = [
        client.get(f"/api/v1/compare?{query}&scenario={scenario}").json()["plans"][0]["total"]
        for scenario in ("recent", "latest", "calm", "crisis")
    ]
    assert f"総額{max(totals):,}円です" in printed(offer("ecotoku-start"))
    assert "並みに高騰すると" in said(offer("ecotoku-start"))
    unknown = by_page(offer("chiiki-business-m", SHOP))["moves"]
    assert "数値は未確認" in unknown and "円" not in unknown


def test_an_assumption_or_an_old_figure_is_never_said_as_a_fact():
    words = said(offer("ecotoku-start", payment="konbini"))
    assert "安定供給維持費は、以前の単価で月約310円" in words and "今の単価" not in words
    assert "初回事務手数料は未確認" in words and "契約解除料は未確認" in words and "かかりません" not in words
    assert "月550円で試算しています" in words
    assert "安定供給維持費は資料になく" in said(offer("otoku-simple"))
    assert "期間は仮定を含みます" in printed(offer("epark-standard"))
    assert "更新" not in printed(offer("epark-business", SHOP)) + said(offer("epark-business", SHOP))
    assert "2030年1月末までの見込み" in said(offer("epark-standard"))


def test_a_free_month_that_rests_on_an_assumption_is_not_promised():
    double = offer("epark-double")
    assert "2033年" not in said(double) and "2033年2月" not in printed(double)
    assert "ガスダブル割プランとのセット契約" in said(double)


def test_stale_data_and_a_past_start_are_said_and_printed(clock):
    assert "2026年10月" not in said(offer("ecotoku-start"))
    clock.move_to(date(2027, 6, 1))
    late = offer("ecotoku-start")
    for words in (by_page(late)["prices"], printed(late)):
        assert "2026年10月" in words and "2027年1月" in words and "過去" in words


@pytest.mark.parametrize("fields", [SHOP | DEAR, SHOP | {"area": "kansai"}, POWER])
def test_no_unranked_plan_is_called_cheaper_however_dear_the_current_plan(fields):
    unranked = {each.cost: each.plan.slug for each in comparison(fields).plans if not each.rank}
    assert len(unranked) > 3
    for slug in unranked.values():
        words = said(offer(slug, fields))
        assert not CHEAPER.search(words) and "None" not in words
        assert "申し上げられません" in words or slug.startswith("regulated")


def test_a_ranked_plan_is_called_dearer_or_cheaper_as_it_is():
    dearer = offer("ecotoku-start")
    assert f"約{round(-dearer.result.saving / 10_000)}万円高くなります" in said(dearer)
    assert "安くなる試算ですが、お約束はできません" in said(offer("ecotoku-start", **DEAR))


def test_an_admins_edit_changes_the_script():
    rule = CancellationRule.objects.get(plan__slug="chiiki-business-f")
    rule.penalty, rule.admin_fee = 12_000, 500
    rule.save()
    clause = Clause.objects.get(retailer__slug="chiiki-sosei", topic="due_date")
    clause.spoken, clause.status = "期日は毎月10日です。", "outdated"
    clause.save()
    pages = by_page(offer("chiiki-business-f", SHOP))
    assert "契約解除料と手数料で12,500円" in pages["term"]
    assert "期日は毎月10日です。" in pages["fees"] and "変わっているかもしれない" in pages["fees"]


def test_the_script_is_the_same_json_whatever_the_pages_language():
    def frozen():
        offers = [offer("chiiki-business-f", SHOP)]
        return json.dumps([script.script(offers), key_terms(offers), checklist.items_for(offers)])

    with translation.override("en"):
        english = frozen()
    assert english == frozen()


def test_the_checklist_has_all_26_items_and_marks_those_that_do_not_apply():
    assert sorted(row["item"] for row in checklist.items_for([offer("ecotoku-start")])) == list(range(1, 27))
    assert skipped(offer("ecotoku-start")) == {11, 18, 20, 21}
    assert skipped(offer("chiiki-business-f", SHOP)) == set()
    # Its penalty and term are unknown, which is not the same as none.
    assert skipped(offer("ecolog-standard")) == {11}
    assert skipped(offer("chiiki-business-f", SHOP, operator={"role": "seller"})) == {2, 4}


def test_a_tick_outlasts_a_change_of_usage_but_not_of_the_terms_on_its_page():
    before = keys(offer("chiiki-business-f", SHOP))
    assert keys(offer("chiiki-business-f", SHOP, kwh="900")) == before
    after = keys(offer("chiiki-business-f", SHOP, long_term="0"))
    assert {page for page in before if before[page] != after[page]} == {"offers", "term"}


def test_a_retailer_that_runs_the_site_is_an_agent_for_the_others():
    haluene = {"role": "seller", "name": "株式会社ハルエネ"}
    assert "代理店" not in said(offer("otoku-simple", operator=haluene))
    assert "代理店" in said(offer("ecotoku-start", operator=haluene))


def test_an_add_on_that_is_only_offered_is_told_with_its_price_after_the_free_months():
    assert "3か月は無料で、その後は月4,378円です" in said(offer("epark-business", SHOP))


def test_a_plan_that_we_do_not_sell_is_never_offered_as_ours():
    pages = by_page(offer("regulated-tokyo"))
    assert "東京電力" not in pages["opening"] and "お取り扱いがなく" in pages["parties"]
    assert (
        "直接お願いいたします" in pages["closing"] and "電話勧誘や訪問販売でのご契約なら" in pages["closing"]
    )
    assert "お申し込み" not in pages["read_back"] and {2, 4} <= skipped(offer("regulated-tokyo"))


def test_the_summarys_cooling_off_notice_says_what_it_undoes_with_or_without_a_clause():
    for slug in ("ecotoku-start", "ecolog-standard"):
        notice = dict(key_terms([offer(slug)]))["クーリング・オフ"]
        assert "発信した時点で有効" in notice and "違約金" in notice and "返金" in notice


def test_two_contracts_hear_shared_clauses_once_and_their_fees_added_up():
    both = offer("chiiki-business-f", SHOP), offer("chiiki-power-m", POWER)
    words = said(*both)
    assert "ご契約ごとに、初回事務手数料は3,850円です。合わせて7,700円です。" in words
    assert [words.count(each) for each in ("A0253", "14.6パーセント", "クーリング・オフ")] == [1, 1, 1]
    assert "電灯について。長期割引で" in words
    assert combined(both).total == both[0].cost.total + both[1].cost.total
    assert f"総額は約{round(combined(both).total / 10_000)}万円" in words
    rows = dict(key_terms(both))
    assert "7,700円" in rows["初回事務手数料"] and rows["割引"].startswith("【電灯】")


def test_contracts_of_two_retailers_each_keep_their_own_clauses():
    lines = script.script([offer("ecotoku-start", SHOP, **DEAR), offer("otoku-power", POWER)])
    lines = [line for page in lines for line in page["lines"]]
    for words, whose in (
        ("A0476", "電灯"),
        ("3か月前", "電灯"),
        ("A0311", "動力"),
        ("14.6", "動力"),
        ("1年未満", "動力"),
    ):
        assert [line[:2] for line in lines if words in line] == [whose]
    assert not any("合計では" in line for line in lines)


def test_a_call_opens_by_its_direction_and_asks_to_go_on():
    outbound, inbound = ("".join(script.opening(replace(CALLER, outbound=way))) for way in (True, False))
    assert "勧誘のお電話です" in outbound and inbound.startswith("お電話ありがとうございます")
    for words in (outbound, inbound):
        assert "見本エナジー販売のsales-a" in words and words.endswith("よろしいでしょうか。")
    assert "今後、勧誘のお電話はいたしません" in "".join(script.refusal(True))
    assert "今後" not in "".join(script.refusal(False))


def test_the_details_and_the_quote_number_are_read_back_but_never_frozen():
    both = offer("chiiki-business-f", SHOP), offer("chiiki-power-m", POWER)
    points = ("0300111234567890123456", "0300111234567890129999")
    caller = replace(CALLER, name="見本商店", phone="03-0000-0000", supply_points=points, outcome="applied")
    pages = by_page(*both, caller=caller)
    assert "ご名義は、見本商店様" in pages["read_back"] and "ご住所" not in pages["read_back"]
    assert "動力の供給地点特定番号は、03-0011-1234-5678-9012-9999" in pages["read_back"]
    assert pages["close"].startswith("お申し込みを承りました。見積番号は1234-5678")
    assert "見本商店" not in str(script.script(both))


def test_only_a_household_hears_its_last_day_to_cool_off():
    caller = replace(CALLER, document_received=date(2026, 12, 28))
    assert "期限は1月4日です" in by_page(offer("ecotoku-start"), caller=caller)["closing"]
    assert "期限は" not in by_page(offer("ecotoku-start", SHOP), caller=caller)["closing"]


def test_a_missing_clause_is_told_to_staff_and_never_made_up_for_the_customer():
    assert missing_clauses([offer("ecotoku-start"), offer("regulated-tokyo")]) == []
    Clause.objects.get(retailer__slug="grandata", topic="cooling_off").delete()
    [warning] = missing_clauses([offer("ecotoku-start")])
    assert "クーリング・オフの送り先" in warning
    assert "送り先については、資料がないため" in said(offer("ecotoku-start"))
    assert missing_clauses([offer("ecotoku-start", SHOP)]) == []


def leaving(fields, slug, **current):
    contract = {"current_plan": slug, "current_start": "2026-01", "start": "2027-02"}
    return "".join(script.leaving(comparison(fields | contract | current).leaving))


def test_an_existing_customer_hears_what_leaving_costs_and_when_it_is_free():
    words = leaving(HOME, "otoku-simple")
    assert "2027年2月に解約されますと、解約の費用が9,800円" in words
    assert "次に費用がかからないのは、2028年12月です。2028年11月25日まで" in words
    assert "かからない見込み" in leaving(HOME, "ecotoku-start")
    assert "未確認" in leaving(HOME, "ecolog-standard")


def test_a_clawback_without_prices_is_said_in_words():
    words = leaving(SHOP | {"area": "kansai"}, "chiiki-business-m", current_long_term="1")
    assert "9,800円" in words and "基本料金" in words and "12か月" in words and "不明" not in words
