"""The table's groups, cells, order and folding. Totals are those of the case files."""

import html
import re

import pytest
from django.http import QueryDict

from billing.query.page_form import page_form
from billing.results.cells import Look
from billing.results.listing import Results
from billing.results.table import Table
from plans.models import Plan

pytestmark = pytest.mark.usefixtures("shipped")

TOKYO = "area=tokyo&size=30&kwh=260&start=2027-01"
SHOP = "area=tokyo&contract=kva&size=10&kwh=900&start=2027-02&customer=corporation&long_term=1&months=24"
IN_CONTRACT = (
    TOKYO + "&current_plan=otoku-simple-plus&current_start=2024-08"
    "&paid=2026-04:300:11900&paid=2026-05:240:10400"
)


def table(query):
    return Table(Results(page_form(QueryDict(query))))


def groups(query):
    return {group.name: group for group in table(query).groups}


def lines(query):
    return {line.row.slug: line for group in table(query).groups for line in group.lines}


def texts(line):
    return [cell.text for _column, cell in line.cells] + [line.difference.text]


def test_each_group_shows_no_more_of_a_difference_than_is_known():
    shop = lines(SHOP)
    assert texts(shop["cd-basic"]) == ["33,207円", "0円", "0円", "0円", "796,956円", "70,296円 安い"]
    assert texts(shop["regulated-tokyo"])[-2:] == ["867,252円", "基準"]
    assert texts(shop["idemitsu-s"]) == [
        "33,807円",
        "不明",
        "0円",
        "不明",
        "811,356円〜",
        "電気代は55,896円安い",
    ]
    assert texts(shop["chiiki-business-m"]) == [
        "34,176円※",
        "3,850円",
        "47,047円※",
        "9,800円",
        "880,909円※",
        "",
    ]
    grey = [column for column, cell in shop["chiiki-business-m"].cells if cell.look == Look.STAND_IN]
    assert grey == ["monthly", "clawback", "total"]


def test_a_groups_caveat_is_said_once(client):
    assert list(groups(SHOP)) == ["ranked", "partly-known", "no-prices"]
    assert "ハルエネでは2年で約26万円" in groups(SHOP)["no-prices"].caveat
    assert client.get("/?" + SHOP).text.count("同じ単価と仮定") == 1


def test_the_strip_names_the_first_month_in_which_leaving_is_free():
    shop = lines(SHOP)
    # The clawback ends after 60 months. The next windows open after 71 and, a term being longer, 72.
    assert shop["chiiki-business-m"].strip.caption == "2033年1月に0円"
    assert shop["epark-standard"].strip.caption == "2033年2月に0円"
    assert shop["cd-basic"].strip == ("いつでも0円", Look.ZERO, "")
    assert shop["idemitsu-s"].strip.caption == "不明"
    assert lines(SHOP + "&waived=1")["chiiki-business-m"].strip.caption == "2032年2月に0円"


def test_a_stay_that_ends_in_a_window_does_not_hide_the_fee():
    assert dict(lines(TOKYO)["otoku-simple"].cells)["cancellation"] == ("0円", Look.ZERO, "通常9,800円")


def test_every_retailer_keeps_a_line_and_the_rest_is_a_link_or_a_search_away():
    folded, whole = table(SHOP), table(SHOP + "&rest=1")
    assert {row.cost.retailer for row in folded.rows} == {row.cost.retailer for row in whole.rows}
    shown, every = (sum(len(row.results) for row in each.rows) for each in (folded, whole))
    assert 0 < folded.folded_count == every - shown
    assert every == len(whole.comparison.plans)
    assert "chiiki-pack-shop-f" not in lines(SHOP)
    assert "chiiki-pack-shop-f" in lines(SHOP + "&q=パック店舗サポートF")
    assert lines(SHOP + "&pick=chiiki-pack-shop-f")["chiiki-pack-shop-f"].is_picked


def test_plans_with_the_same_figures_share_a_line_which_tells_what_differs():
    line = lines(SHOP)["chiiki-business-m"]
    assert line.seller == "地域創生 ほか3プラン"
    assert any(remark.startswith("ビジネスプランF、シンプルプランF：市場価格") for remark in line.row.remarks)
    assert "泉州でんき" in lines(SHOP + "&q=せんしゅう")["chiiki-business-m"].seller


@pytest.mark.parametrize("column", ["monthly", "upfront", "clawback", "cancellation", "total"])
@pytest.mark.parametrize("sign", ["", "-"])
def test_any_money_column_sorts_each_group_with_the_unknown_last(column, sign):
    for group in groups(f"{SHOP}&rest=1&sort={sign}{column}").values():
        shown = [re.sub(r"\D", "", dict(line.cells)[column].text) for line in group.lines]
        known = sorted(map(int, filter(None, shown)), reverse=bool(sign))
        assert shown == [*map(str, known), *[""] * shown.count("")]


def test_a_heading_turns_its_own_order_round_and_a_wrong_sort_is_ignored():
    headings = {heading.name: heading for heading in table(SHOP + "&sort=difference").headings}
    assert (headings["difference"].order, headings["total"].order) == ("ascending", "")
    assert QueryDict(headings["difference"].query)["sort"] == "-difference"
    assert next(iter(lines(SHOP + "&sort=-difference"))) == "ecotoku-start"
    assert list(lines(SHOP + "&sort=-colour")) == list(lines(SHOP))


def test_conditions_doubts_and_what_a_business_cannot_use_are_marked():
    shop = lines(SHOP)
    assert "条件あり" in shop["epark-double"].warnings
    assert shop["ecotoku-digital"].warnings == ["市場連動", "古い単価", "U-NEXTは事業者不可"]
    assert lines(TOKYO)["ecotoku-digital"].warnings == ["市場連動", "古い単価"]
    assert [slug for slug, line in shop.items() if line.is_advised] == ["cd-basic"]


def test_the_current_contract_is_the_baseline_and_leaving_it_is_inside_every_total():
    own = lines(IN_CONTRACT)
    assert texts(own["current"])[-3:] == ["0円", "391,119円", "基準"]
    assert own["current"].strip.caption == "2027年7月に0円"
    # 320,169 + 13,650, which is 57,300 under an estimate.
    assert texts(own["terasel-cho"])[-3:] == ["13,650円", "333,819円", "約5.7万円 安い"]
    assert own["idemitsu-s"].difference.text == "電気代は約6.8万円安い"
    assert "switching" not in dict(lines(TOKYO)["terasel-cho"].cells)


@pytest.mark.parametrize("path", ["/", "/side-by-side/", "/bills/cd-basic/"])
def test_every_link_and_form_carries_the_current_contract(client, path):
    page = client.get(f"{path}?{IN_CONTRACT}&pick=cd-basic&pick=eneos-v&pick=current").text
    page = re.sub('(?s)<p id="own-contract".*?</p>', "", page)
    links = [QueryDict(html.unescape(query)) for query in re.findall(r'href="[^"?]*\?([^"#]*)', page)]
    own = [link for link in links if "area" in link]
    assert len(own) > 2
    for link in own:
        assert link.getlist("paid") == ["2026-04:300:11900", "2026-05:240:10400"]
        assert (link["current_plan"], link["current_start"]) == ("otoku-simple-plus", "2024-08")
    assert page.count('<input type="hidden" name="paid"') == 2


def test_a_name_stays_text(client):
    plan = Plan.objects.get(slug="terasel-cho")
    plan.name = '<i>"A"</i>'
    plan.save()
    page = client.get("/?" + TOKYO).text
    assert plan.name not in page
    assert 'aria-label="並べて比べる: &lt;i&gt;&quot;A&quot;&lt;/i&gt;"' in page


def test_a_household_that_searches_for_a_business_plan_is_led_to_its_figures(client):
    page = client.get(f"/?{TOKYO}&months=24&q=ビジネスプランM").content.decode()
    assert 'href="/plans/chiiki-business-m/"' in page
    query = html.unescape(re.search(r'href="\?([^"]+)#results">法人として計算する', page)[1])
    assert dict(lines(query)["chiiki-business-m"].cells)["cancellation"].text == "9,800円"


def test_the_heading_of_the_total_can_sort_the_last_group_upwards_too():
    heading = next(each for each in table(f"{SHOP}&sort=upfront").headings if each.name == "total")
    totals = [line.row.cost.total for line in groups(heading.query)["no-prices"].lines]
    assert totals == sorted(totals)


def test_a_line_shows_the_other_name_by_which_it_was_found():
    assert lines(f"{TOKYO}&q=ストエネ")["ecotoku-start"].seller == "グランデータ ストエネ"
    assert lines(f"{TOKYO}&q=グランデータ")["ecotoku-start"].seller == "グランデータ"


def test_plans_that_share_a_line_say_the_shared_part_of_their_notes_once():
    remarks = lines(f"{TOKYO}&pick=ecolog-double")["ecolog-double"].row.remarks
    assert sum("説明書は入手できていません" in remark for remark in remarks) == 1
    assert any(remark.startswith("エコログDenkiダブル割プラン：ガスとの") for remark in remarks)
