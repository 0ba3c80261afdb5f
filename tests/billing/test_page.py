import csv
import io
import re
from datetime import timedelta

import pytest
from django.http import QueryDict

from billing.page.picks import Picks
from billing.query.page_form import page_form
from billing.results import cells
from billing.results.listing import Results
from plans.models import Plan
from tests.desk.calls import set_operator

pytestmark = pytest.mark.usefixtures("shipped")

TOKYO = "area=tokyo&size=30&kwh=260&start=2027-01"
SHOP = "area=tokyo&contract=kva&size=10&kwh=900&start=2027-01&customer=corporation"
OWN_PRICES = "current_basic=2000&current_energy=40&current_adjustment=0"


def results(query):
    return Results(page_form(QueryDict(query)))


def listed(query):
    return [result.plan.slug for row in results(query).rows for result in row.results]


def test_folding_shortens_the_list_and_drops_no_plan():
    shop = results(SHOP)
    assert len(shop.comparison.plans) > 50
    assert len(shop.rows) < 25
    assert sorted(listed(SHOP)) == sorted(result.plan.slug for result in shop.comparison.plans)


def test_plans_that_differ_only_outside_the_window_are_not_folded():
    rows = [{result.plan.slug for result in row.results} for row in results(TOKYO).rows]
    assert {"otoku-simple"} in rows
    assert {"otoku-pack"} in rows


@pytest.mark.parametrize(
    ("typed", "slugs"),
    [
        ("泉州でんき ビジネスプランF", {"chiiki-business-f", "chiiki-business-plus-f"}),
        ("泉州電気ビジネスプランｆプラス", {"chiiki-business-plus-f"}),
        ("ﾊﾙｴﾈ　バックプラン", {"otoku-pack"}),
        ("おとくでんき しんぷるぷらん", {"otoku-simple", "otoku-simple-plus"}),
        ("東京電力 従量電灯C", {"regulated-tokyo"}),
        ("東電", {"regulated-tokyo"}),
        ("いーぱーく ビジネス", {"epark-business"}),
        ("泉州でんき スマート", set()),
        ("ビジネスF", {"chiiki-business-f", "chiiki-business-plus-f"}),
        ("せんしゅう ビジネスM", {"chiiki-business-m", "chiiki-business-plus-m"}),
        ("ストエネ", {"ecotoku-simple", "ecotoku-start", "ecotoku-digital"}),
    ],
)
def test_search_finds_a_plan_typed_loosely(typed, slugs):
    assert set(listed(f"{SHOP}&q={typed}")) == slugs


def test_no_cancellation_fee_means_none_in_any_month_and_unknown_is_not_none():
    assert set(listed(TOKYO + "&no_fee=1")) == {
        "regulated-tokyo",
        "ecotoku-simple",
        "ecotoku-start",
        "ecotoku-digital",
        "cd-basic",
        "eneos-v",
        "terasel-standard",
        "terasel-cho",
    }


def test_filters_narrow_the_list_and_leave_the_answer():
    retailers = {row.cost.retailer.slug for row in results(TOKYO + "&no_market=1").rows}
    assert retailers.isdisjoint({"grandata", "haluene", "ecolog", "chiiki-sosei"})
    assert retailers >= {"terasel", "eneos", "tokyogas"}
    assert set(listed(TOKYO + "&retailer=haluene")) == {"otoku-simple", "otoku-simple-plus", "otoku-pack"}
    assert "10,782円" in results(TOKYO + "&retailer=haluene").answer.advice.lead
    assert [row.result.rank for row in results(TOKYO + "&plan=ecotoku-simple").rows] == [8]


def test_the_verdict_names_the_saving_on_a_typed_current_plan():
    # 2,000 + 40 × 260 − 1,170 + 1,086 = 12,316 against 7,470 + 1,000.
    answer = results(f"{TOKYO}&months=1&{OWN_PRICES}&current_exit_fee=1000").answer
    assert answer.lead["figure"] == "3,846円"
    assert "「超TERASELプラン」に替えると、いまの契約より1か月で" in answer.lead["before"]


def test_a_stay_too_short_to_pay_for_leaving_turns_the_verdict():
    query = f"{TOKYO}&{OWN_PRICES}&current_exit_fee=5000"
    assert results(query).answer.advised_slug == "terasel-cho"
    assert results(query + "&months=1").answer.advised_slug == "current"


def test_the_headline_says_in_the_same_breath_when_a_scenario_reverses_it(client):
    page = client.get("/?area=kyushu&size=30&kwh=260&start=2027-01").text
    (headline,) = re.findall("<h1>(.*?)</h1>", page, re.S)
    assert "<b>8,826円</b>" in headline
    assert "26,592円高く" in headline


def test_without_a_baseline_nothing_is_advised_and_the_boxes_are_offered(client):
    query = "area=kansai&contract=kva&size=10&kwh=900&customer=corporation&start=2027-01"
    page = client.get("/?" + query).text
    assert not re.search("おすすめ|最安|円 安い", page)
    assert "いまの契約より高いこともあります" in page
    assert "edit=prices#id_current_basic" in page
    opened = re.findall(r'<details[^>]* id="([\w-]+)"\s+open', client.get(f"/?{query}&edit=prices").text)
    assert opened == ["conditions", "fold-more", "fold-current"]


def test_stale_data_and_a_past_start_are_said_under_the_verdict(client, clock):
    assert 'class="notice"' not in client.get("/?" + TOKYO).text
    clock.shift(timedelta(days=400))
    told = " ".join(re.findall('class="notice">(.*?)<', client.get("/?" + TOKYO).text))
    assert "2026年10月" in told
    assert told.count("2027年1月") == 2  # The last fuel prices, and the start.


def test_the_operators_phone_stands_only_beside_the_retailers_that_it_sells_for(client):
    set_operator(phone="0120-000-000")
    assert "0120-000-000" in client.get(f"/bills/otoku-simple/?{TOKYO}").text
    other = client.get(f"/bills/cd-basic/?{TOKYO}").text
    assert "0120-000-000" not in other
    assert 'href="https://www.cdedirect.co.jp/' in other
    verdict = client.get("/?" + SHOP).text.partition('id="answer"')[2].partition("</section>")[0]
    assert "0120-000-000" not in verdict
    assert 'href="https://www.cdedirect.co.jp/' in verdict
    assert "供給地点特定番号" in verdict


def test_the_current_contracts_line_never_says_that_leaving_is_free(client):
    query = TOKYO + "&current_plan=otoku-simple-plus&current_start=2025-06&paid=2026-09:300:16900"
    assert "13,650円" in client.get(f"/bills/current/?{query}").text
    lines = {
        line.label: line.cells for line in Picks(results(query + "&pick=current&pick=cd-basic")).side_by_side
    }
    assert [cell.figure for cell in lines["1年で解約する費用"]] == ["13,650円", "0円"]


def test_stand_in_prices_are_drawn_in_no_chart():
    picks = Picks(results(TOKYO + "&pick=otoku-simple&pick=cd-basic"))
    for chart in (picks.totals_chart, picks.bills_chart):
        assert [curve.name for curve in chart.curves] == ["東京電力 従量電灯B", "ベーシックでんき"]


@pytest.mark.parametrize(
    ("offer", "said"),
    [
        ("otoku-simple&offer_adjustment=1", "は1か月で22,199円、10位です。"),
        ("otoku-simple", "調整単価（なければ0）を入力すると"),
        ("chiiki-simple-m&offer_adjustment=1", "市場連動の調整額が不明のため、順位をつけられません。"),
    ],
)
def test_the_answer_says_what_came_of_a_typed_offer(client, offer, said):
    assert said in client.get(f"/?{TOKYO}&months=1&offer_basic=900&offer_energy=25&offer_plan={offer}").text


@pytest.mark.parametrize(
    ("usage", "unused"),
    [
        ("kwh=260&yen=8000", {"yen"}),
        ("kwh=260&" + "&".join(f"kwh_{month}=1" for month in range(1, 13)), {"kwh"}),
        ("kwh=260&kwh_month=3&kwh_3=100", {"kwh"}),
        ("kwh=260&kwh_3=100", set()),
        ("yen=8000&kwh_month=3", set()),
    ],
)
def test_an_entry_that_another_overrides_is_pointed_out(usage, unused):
    assert page_form(QueryDict(f"area=kansai&{usage}")).unused.keys() == unused


def test_a_plan_page_leads_back_to_the_comparison_that_it_was_opened_from(client):
    back = client.get(f"/plans/otoku-simple/?{TOKYO}&no_market=1").context["simulator_query"]
    assert back == TOKYO + "&plan=otoku-simple"
    assert listed(back + "&q=エコ得 スタート") == ["ecotoku-start"]


def test_a_range_or_chart_that_would_show_nothing_is_left_out():
    fixed = results(TOKYO + "&current_basic=0&current_energy=20&current_adjustment=0&q=zzz")
    assert fixed.row(fixed.comparison.baseline).risk_line.startswith("総額はどの想定でも同じです。")
    assert Picks(fixed).totals_chart is None


def test_an_unknown_market_formula_shows_no_range():
    row = results(TOKYO + "&plan=chiiki-simple-m").rows[0]
    assert row.risk is None
    assert "市場連動・上限なし" in row.warnings


def test_the_peak_bill_takes_the_record_price():
    # 772.20 + 6,552 + 311 + (66.53 × 1.2 − 5) × 260 × 1.1 = 21,403.09, cut, + levy 1,086.
    assert results(TOKYO + "&plan=ecotoku-simple").rows[0].risk.peak_bill == 30_124


@pytest.mark.parametrize(
    ("edit", "kept"),
    [
        ("was=|tokyo|ampere&area=kansai&contract=ampere&size=30", "area=kansai&contract=minimum&"),
        ("was=|kansai|minimum&area=tokyo&contract=minimum", "area=tokyo&contract=ampere&size=30&"),
        ("was=|tokyo|kva&area=kansai&contract=kva&size=10", "area=kansai&contract=kva&size=10&"),
        ("was=|tokyo|ampere&area=tokyo&contract=kva&size=30", "area=tokyo&contract=kva&kwh"),
        ("was=|tokyo|ampere&area=tokyo&postal_code=5300001&size=30", "postal_code=5300001&contract=minimum&"),
    ],
)
def test_an_edit_of_the_form_adapts_what_depends_on_it(edit, kept):
    assert page_form(QueryDict(edit + "&kwh=260")).query_string.startswith(kept)


def test_a_wrong_entry_stays_in_the_form_beside_its_message(client):
    page = client.get("/?area=kansai&contract=ampere&size=30&kwh=1e999&start=2099-01").text
    assert 'value="1e999"' in page
    assert '<option value="2099-01" selected>' in page
    assert "関西エリアにこの契約はありません" in page


def test_unknown_costs_never_read_as_zero():
    row = results("area=kyushu&contract=kw&size=8&kwh=600&customer=corporation&plan=otoku-power").rows[0]
    assert "不明" in row.condition
    assert cells.cancellation(results(TOKYO + "&plan=ecolog-family").rows[0]).text == "不明"


@pytest.mark.parametrize("months", [1, 2, 13, 120])
@pytest.mark.parametrize(
    "query",
    [
        "area=okinawa&contract=kw&size=0.5&kwh=0&customer=corporation&pick=otoku-power&pick=otoku-set",
        "area=kansai&contract=kva&size=6&kwh=100000&customer=corporation&long_term=1&pick=ecolog-standard"
        "&pick=chiiki-simple-f&pick=ecotoku-start&pick=epark-business&pick=nothing&waived=1",
        "area=shikoku&yen=8000&kwh_month=2&current_basic=0&current_energy=20&pick=current&pick=otoku-pack",
        "area=tokyo&size=30&kwh=260&current_plan=ecolog-standard&current_start=2025-01&pick=current&pick=cd-basic",
    ],
)
def test_edge_queries_draw_every_view(client, query, months):
    query += f"&months={months}"
    slugs = Picks(results(query)).slugs
    addresses = ["/", "/side-by-side/", "/compare.csv", *(f"/bills/{slug}/" for slug in slugs)]
    assert len(slugs) >= 2
    assert {client.get(f"{address}?{query}").status_code for address in addresses} == {200}


def test_the_csv_opens_in_japanese_excel_and_holds_no_formula(client):
    plan = Plan.objects.get(slug="ecotoku-simple")
    plan.name = "=1+1"
    plan.save()
    content = client.get("/compare.csv?" + TOKYO).content
    assert content.startswith(b"\xef\xbb\xbf")
    rows = {row["プラン"]: row for row in csv.DictReader(io.StringIO(content.decode("utf-8-sig")))}
    assert rows["'=1+1"]["総額"] == "476967"
    assert rows["'=1+1"]["2027年2月分"] == "9954"
    assert rows["エコログDenkiファミリープラン"]["解約費用"] == "不明"


def test_the_csv_keeps_its_released_columns_and_adds_new_ones_after_them(client):
    content = client.get(f"/compare.csv?{TOKYO}&months=2").content.decode("utf-8-sig")
    header, *rows = csv.reader(io.StringIO(content))
    assert ",".join(header) == (
        "順位,プラン,小売電気事業者,料金単価,月平均,初回事務手数料,請求額の合計,長期割引,割引の返還,"
        "解約費用,現在のプランの解約金,総額,基準より安くなる額,別にかかる市場連動の調整額,備考,計算の条件,2027年2月分,2027年3月分,"
        "電気代だけで安くなる額,加入の条件,結論"
    )
    assert [row[1] for row in rows if row[-1]] == ["超TERASELプラン"]


def test_the_api_reads_several_usage_files_and_names_a_bad_one(client):
    files = [io.BytesIO(f"年月,使用量(kWh)\n2026/0{month},{month}00\n".encode()) for month in (1, 2)]
    assert client.post("/api/v1/usage", {"file": files}).json()["months"] == {"2026-01": 100, "2026-02": 200}
    refused = client.post("/api/v1/usage", {"file": io.BytesIO(b"%PDF-1.7")})
    assert refused.status_code == 422
    assert "PDF" in refused.json()["errors"]["file"][0]
