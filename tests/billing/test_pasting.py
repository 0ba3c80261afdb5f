"""An admin pastes a price list, mends the grid and saves it."""

from decimal import Decimal

import pytest

from plans.models import ChangeSet, RateTable
from tests.admin_client import RateAdmin

pytestmark = pytest.mark.usefixtures("shipped")

LIST = "区分\t東京\t中部\n基本料金 30A\t900円\t930円\n120kWhまで\t29.1円\t21.1円\n120kWh超\t35.2円\t26.2円"
SOURCE = {"source": "料金表", "status": "confirmed"}


def pasted(text=LIST, plan="otoku-simple", **more):
    return RateAdmin().open(f"/admin/paste/?plan={plan}").submit(text=text, _read="1", **more)


def saved(admin):
    return admin.confirm(tick=admin.asks_for_tick)


def test_one_list_serves_several_plans_as_one_change():
    admin = pasted()
    assert admin.value("0.tokyo.ampere.tier1") == "29.10"
    assert "<small>29.85</small>" in admin.html
    plans = ["otoku-simple", "ecotoku-start"]
    admin.submit(SOURCE | {"plans-0": plans, "0.chubu.ampere.tier2": "２６．９"})
    assert not RateTable.objects.filter(source="料金表")

    saved(admin)
    tables = RateTable.objects.filter(source="料金表", area__slug="chubu", from_bill="2027-01")
    assert {table.plan.slug: table.tiers for table in tables} == {
        slug: [(120, Decimal("21.1")), (None, Decimal("26.9"))] for slug in plans
    }
    assert ChangeSet.objects.first().changes.count() == 4


def test_a_table_in_force_is_kept_and_replaced_only_on_purpose():
    versions = RateTable.objects.filter(plan__slug="ecotoku-simple", area__slug="tokyo", contract="ampere")
    admin = pasted(plan="ecotoku-simple").submit(SOURCE, from_bill="2023-07")
    assert "すでにあります" in admin.text
    assert "mend" in admin.fields.unticked

    saved(admin.submit(from_bill="2027年4月"))
    assert dict(versions.values_list("from_bill", "tier1")) == {
        "2023-07": Decimal("25.2"),
        "2027-04": Decimal("29.1"),
    }


def test_a_marked_box_must_be_answered_and_nothing_typed_is_lost():
    admin = pasted(LIST + "\n最低月額料金\t300円")
    admin.submit(SOURCE | {"0.tokyo.ampere.basic_40a": "1200"})
    assert "資料を見て入力" in admin.text
    assert (admin.value("0.tokyo.ampere.basic_40a"), admin.value("source")) == ("1200", "料金表")

    admin.submit({"0.tokyo.ampere.minimum_monthly": "300", "0.chubu.ampere.minimum_monthly": "-"})
    assert admin.submit(_edit="1").value("0.tokyo.ampere.basic_40a") == "1200"
    saved(admin.submit())
    tables = RateTable.objects.filter(source="料金表")
    assert dict(tables.values_list("area__slug", "minimum_monthly")) == {"tokyo": 300, "chubu": None}


def test_a_list_without_an_area_asks_for_it():
    admin = pasted(text := "30A 900円\n電力量料金 29円")
    assert "エリアを選んでください" in admin.text
    assert admin.value("text") == text
    assert admin.submit(area="kyushu").value("0.kyushu.ampere.basic_30a") == "900.00"


def test_titles_find_their_plans():
    admin = pasted(f"シンプルプラン\n{LIST}\nスタートプラン\n{LIST}", plan="ecotoku-digital")
    assert (admin.value("plans-0"), admin.value("plans-1")) == ("ecotoku-simple", "ecotoku-start")


def test_a_table_that_the_plan_cannot_have_is_refused_until_it_is_unticked():
    admin = pasted(LIST + "\n沖縄\n最低料金 10kWhまで 700円\n電力量料金 41円", "ecotoku-simple").submit(
        SOURCE
    )
    assert "沖縄はグランデータの供給エリアではありません" in admin.text
    saved(admin.submit(keep="0.tokyo.ampere"))
    assert RateTable.objects.get(source="料金表").area.slug == "tokyo"


def test_text_without_prices_says_so_and_a_table_can_be_typed():
    admin = pasted("料金はお問い合わせください")
    assert "見つかりません" in admin.text
    admin.submit(text="", new_table="tokyo.kva", _add_table="1")
    boxes = {"0.tokyo.kva.basic_per_unit": "300", "0.tokyo.kva.tier1": "33", "plans-0": "otoku-simple"}
    saved(admin.submit(SOURCE | boxes))
    assert RateTable.objects.get(source="料金表").basic_per_unit == 300
