import re

import pytest

from plans.models import CancellationRule, Plan
from tests.desk.calls import SHOP, Call, set_operator

CHEAPER = re.compile("安[くいめ]|割安|最安|お得|節約|下がり")


def test_a_shop_hears_every_term_with_its_own_figures(sales):
    script = Call(sales, SHOP, brand="泉州でんき").script
    for words in (
        "見本エナジー販売のsales-aと申します",
        "「泉州でんき ビジネスプランF」をおすすめする、勧誘のお電話です",
        "登録番号はA0253",
        "市場価格に連動して毎月変わり、上限はありません",
        "初回事務手数料として3,850円",
        "2029年12月末までの3年間",
        "3年ごとに自動で更新",
        "契約解除料9,800円",
        "最初の更新月は、2029年12月と2030年1月",
        # 10 kVA at 392.06 yen, for twelve bills.
        "2032年1月より前に解約されますと、それまでに割り引いた全額、仮の単価で最大47,047円",
        "60か月お使いになっても、解約の費用は別にかかります",
        "早くて2032年12月",
        "今の電力会社をやめる際に、解約金",
        "クーリング・オフはできません",
    ):
        assert words in script


def test_an_add_on_is_told_with_the_month_when_it_starts_to_cost(sales):
    plan = Plan.objects.filter(retailer__slug="haluene", add_ons__free_bills=6).first()
    script = Call(sales, SHOP, pick=plan.slug).script
    assert "最初の6か月は無料ですが、2027年8月のご請求から、毎月3,278円" in script


def test_the_highest_scenario_is_given_in_yen_only_where_the_formula_is_known(sales):
    query = "area=tokyo&size=30&kwh=260&start=2027-01&plan=ecotoku-start"
    totals = [
        sales.get(f"/api/v1/compare?{query}&scenario={scenario}").json()["plans"][0]["total"]
        for scenario in ("recent", "latest", "calm", "crisis")
    ]
    assert f"3年間の総額は{max(totals):,}円です" in Call(sales).script
    assert "金額ではお示しできません" in Call(sales, SHOP).script


@pytest.mark.parametrize("where", [{}, {"area": "kansai"}, {"contract": "kw", "size": "5"}])
def test_no_unranked_plan_is_called_cheaper_however_dear_the_current_plan(sales, where):
    call = Call(sales, SHOP | where, pick="")
    dear = {"current_basic": "9000", "current_energy": "90"} if not where else {}
    unranked = [row.slug for row in call.type(**dear).screen.results.rows if not row.result.rank]
    assert len(unranked) > 3
    for slug in unranked:
        assert call.type(pick=slug).screen.choice.result.plan.slug == slug
        assert not CHEAPER.search(call.script) and "None" not in call.script
        assert "申し上げられません" in call.script or slug.startswith("regulated")


def test_a_ranked_plan_is_called_dearer_or_cheaper_as_it_is(sales):
    assert "総額で136,992円高くなります" in Call(sales).script
    assert "安くなります" in Call(sales, current_basic="9000", current_energy="90").script


def test_an_admins_edit_changes_the_script(sales):
    rule = CancellationRule.objects.get(plan__slug=SHOP["pick"])
    rule.penalty, rule.admin_fee = 12_000, 500
    rule.save()
    assert "契約解除料12,000円と解約事務手数料500円、合わせて12,500円" in Call(sales, SHOP).script


def test_the_snapshot_is_the_same_whatever_the_pages_language(sales):
    japanese = Call(sales, SHOP).screen.snapshot
    sales.get("/desk/?lang=en")
    call = Call(sales, SHOP)
    assert "Script and checklist" in call.response.text
    assert call.screen.snapshot == japanese


def test_the_checklist_has_all_26_items_and_marks_those_that_do_not_apply(sales):
    call = Call(sales)
    assert sorted(row["item"] for row in call.screen.snapshot["checklist"]) == list(range(1, 27))
    assert call.skipped == {11, 18, 20, 21}
    assert Call(sales, SHOP).skipped == set()
    # Its penalty and term are unknown, which is not the same as none.
    assert Call(sales, pick="ecolog-standard").skipped == {11}
    set_operator(role="seller")
    assert Call(sales, SHOP).skipped == {2, 4}


def test_a_retailer_that_runs_the_site_is_an_agent_for_the_others(sales):
    set_operator(role="seller", name="株式会社ハルエネ")
    assert "代理店" not in Call(sales, pick="otoku-simple").script
    assert "代理店" in Call(sales).script


def test_a_free_month_that_rests_on_an_assumption_is_not_promised(sales):
    call = Call(sales, pick="epark-double", leave="2033-02")
    assert "2033年1月の解約をおすすめします" in call.script
    assert "2033年2月" not in dict(call.screen.snapshot["key_terms"])["解約の費用"]
    assert "1か月早まります" in call.response.text.partition('id="leaving"')[2]


def test_the_opening_is_there_before_anything_is_typed(sales):
    assert (
        "見本エナジー販売のsales-aと申します。このお電話は、電気のご契約をおすすめする"
        in sales.get("/desk/").text
    )
