import csv
import io
from decimal import Decimal

import pytest
from django.http import QueryDict

from billing.page import workings
from billing.page.picks import Picks
from billing.query.page_form import page_form
from billing.results.listing import Results
from plans.models import Plan

pytestmark = pytest.mark.usefixtures("shipped")

TOKYO = "area=tokyo&size=30&kwh=260&start=2027-01"
SHOP = "area=tokyo&contract=kva&size=10&kwh=900&start=2027-01&customer=corporation"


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
    }


def test_filters_narrow_the_list_and_leave_the_answer():
    assert listed(TOKYO + "&no_market=1") == ["regulated-tokyo"]
    assert set(listed(TOKYO + "&retailer=haluene")) == {"otoku-simple", "otoku-simple-plus", "otoku-pack"}
    assert "325,920円" in results(TOKYO + "&retailer=haluene").answer.sentence
    assert [row.result.rank for row in results(TOKYO + "&plan=ecotoku-simple").rows] == [3]


def test_the_answer_names_the_saving_on_a_typed_current_plan():
    # 2,000 + 40 × 260 − 1,170 + 1,086 = 12,316 against 7,769 + 1,000.
    query = (
        TOKYO + "&months=1&current_basic=2000&current_energy=40&current_adjustment=0&current_exit_fee=1000"
    )
    assert "8,769円、基準の現在のプランより3,547円安く" in results(query).answer.sentence


def test_the_answer_says_when_a_shorter_stay_has_another_winner():
    query = TOKYO + "&current_basic=2000&current_energy=40&current_adjustment=0&current_exit_fee=5000"
    assert results(query).answer.caveat == "ただし、利用期間が1か月なら現在のプランが最も安くなります。"


def test_the_answer_says_when_another_scenario_has_another_winner():
    # A flat 9,296 yen a month before subsidy: above the regulated plan now, below it at the fuel cap.
    query = TOKYO + "&current_basic=410&current_energy=30&current_adjustment=0"
    assert "「高騰した年（2022〜23年）」の想定では現在のプラン" in results(query).answer.caveat


@pytest.mark.parametrize(
    ("offer", "said"),
    [
        ("otoku-simple&offer_adjustment=1", "は1か月で22,199円、5位です。"),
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


def test_the_lines_shown_add_up_to_each_bill():
    shop = results(SHOP + "&long_term=1&payment=konbini")
    bills = list(workings.bills(shop.comparison.stay, shop.comparison.get("epark-standard").cost))
    assert len(bills) == 36
    assert [sum(line.amount for line in bill.lines) for bill in bills] == [bill.total for bill in bills]
    assert bills[0].lines[0][1:] == (Decimal("3920.60"), "392.06 × 10kVA")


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
    figures = {label: amount for label, amount, _ in results(TOKYO + "&plan=ecolog-family").rows[0].figures}
    assert figures["解約費用"] is None


@pytest.mark.parametrize("months", [1, 2, 13, 120])
@pytest.mark.parametrize(
    "query",
    [
        "area=okinawa&contract=kw&size=0.5&kwh=0&customer=corporation&pick=otoku-power&pick=otoku-set",
        "area=kansai&contract=kva&size=6&kwh=100000&customer=corporation&long_term=1&pick=ecolog-standard"
        "&pick=chiiki-simple-f&pick=ecotoku-start&pick=epark-business&pick=nothing&waived=1",
        "area=shikoku&yen=8000&kwh_month=2&current_basic=0&current_energy=20&pick=current&pick=otoku-pack",
    ],
)
def test_edge_queries_draw_every_view(client, query, months):
    query += f"&months={months}"
    slugs = Picks(results(query)).slugs
    addresses = ["/", "/compare.csv", *(f"/bills/{slug}/" for slug in slugs)]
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


def test_the_api_reads_several_usage_files_and_names_a_bad_one(client):
    files = [io.BytesIO(f"年月,使用量(kWh)\n2026/0{month},{month}00\n".encode()) for month in (1, 2)]
    assert client.post("/api/v1/usage", {"file": files}).json()["months"] == {"2026-01": 100, "2026-02": 200}
    refused = client.post("/api/v1/usage", {"file": io.BytesIO(b"%PDF-1.7")})
    assert refused.status_code == 422
    assert "PDF" in refused.json()["errors"]["file"][0]
