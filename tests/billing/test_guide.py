"""The guided path, and what a plan's page says of its rank."""

from decimal import Decimal

import pytest

from billing.admin.readiness import readiness
from plans.health.finding import change_url
from plans.models import ChangeSet, FuelFormula, Plan, Retailer
from tests.admin_client import RateAdmin
from tests.plans.sheets import everything

pytestmark = pytest.mark.usefixtures("shipped")

WHO = {"company": "株式会社みなと電力", "market": "no", "capacity": "no"}
TERMS = {
    "name": "みなとプラン",
    "audience": "anyone",
    "fuel": "uncapped",
    "upfront": "no",
    "leaving": "no",
    "discount": "no",
    "terms_source": "重要事項説明書",
}
LIST = "東京エリア\n基本料金 30A 900円\n電力量料金 33円"


def at_check(who=None, terms=None, text=LIST):
    admin = RateAdmin().open("/admin/new/").submit(WHO | (who or {})).submit(TERMS | (terms or {}))
    return admin.submit(text=text, _read="1").submit(status="confirmed")


def added(**answers):
    admin = at_check(**answers)
    admin.confirm(tick=admin.asks_for_tick)
    return Plan.objects.get(name="みなとプラン")


def lacks(plan):
    return [link.label for link, places in readiness(plan).missing if not places]


def test_nothing_is_saved_before_the_last_screen_and_then_all_as_one_change():
    before, change_sets = everything(), ChangeSet.objects.count()
    penalty = {"leaving": "yes", "penalty": "1,100円", "free": "window", "first_term_months": "24"}
    discount = {"discount": "per_kwh", "discount_name": "2年割", "amount": "0.2"}
    admin = at_check(terms=penalty | discount | {"window_from": "23", "window_months": "2"})
    assert "お客さまの比較表での表示" in admin.text
    assert everything() == before

    admin.confirm(tick=admin.asks_for_tick)
    plan = Plan.objects.get(name="みなとプラン")
    rule = plan.cancellation_rules.get()
    assert (rule.penalty, rule.renewal_months, rule.window_from, rule.window_months) == (1100, 24, 23, 2)
    assert plan.discounts.get().amount == Decimal("0.2")
    assert (plan.retailer.short_name, plan.retailer.areas.get().slug) == ("みなと電力", "tokyo")
    assert ChangeSet.objects.count() == change_sets + 1
    assert [(query.area, query.contract) for query in readiness(plan).ranked] == [("tokyo", "ampere")]


@pytest.mark.parametrize(
    ("who", "terms"),
    [
        ({}, {"fuel": "unknown"}),
        ({}, {"fuel": "own"}),
        ({}, {"upfront": "unknown"}),
        ({}, {"leaving": "unknown"}),
        ({"market": "unknown"}, {}),
        ({"capacity": "unknown"}, {}),
    ],
)
def test_unknown_is_not_none_and_the_plans_page_links_to_it(who, terms):
    plan = added(who=who, terms=terms)
    assert not readiness(plan).ranked
    assert lacks(plan)
    admin = RateAdmin().edit(plan)
    assert "順位がつきません" in admin.text
    for link in readiness(plan).lacks:
        admin.open(link.url)


def test_a_figure_behind_an_answer_that_was_changed_is_passed_over():
    assert added(terms={"upfront_amount": "3850"}).upfront_fees.get().amount == 0


def test_going_back_loses_nothing():
    admin = at_check(who={"areas": ["tokyo", "chubu"]}).submit(_edit="1")
    admin.submit({"0.tokyo.ampere.tier1": "34"}, _back="1")
    assert admin.value("name") == "みなとプラン"
    assert admin.submit(_back="1").value("company") == WHO["company"]
    admin.submit(WHO).submit(TERMS)
    assert admin.value("0.tokyo.ampere.tier1") == "34"
    assert admin.fields.values["areas"] == ["tokyo", "chubu"]


def test_a_missing_answer_is_named_and_the_rest_stays():
    admin = RateAdmin().open("/admin/new/").submit(WHO).submit(TERMS | {"leaving": "yes"})
    assert set(admin.context["form"].errors) == {"penalty", "free"}
    assert admin.value("name") == "みなとプラン"


def test_a_further_plan_changes_nothing_of_its_retailer():
    retailer = Retailer.objects.values().get(slug="grandata")
    plan = added(who={"retailer": "grandata"}, terms={"fuel": "retailer"})
    assert Retailer.objects.values().get(plans=plan) == retailer
    assert readiness(plan).ranked


def test_an_unknown_fuel_adjustment_does_not_become_the_retailers():
    plan = added(who={"retailer": "grandata"}, terms={"fuel": "unknown"})
    assert not readiness(plan).ranked


def test_a_plan_without_prices_links_to_pasting_them():
    admin = RateAdmin().open(change_url(Plan.objects.get(slug="otoku-simple")))
    assert "順位がつきません" in admin.text
    assert "単価：料金表を貼り付ける" in admin.text
    assert "順位がつきます" in admin.edit(Plan.objects.get(slug="ecotoku-simple")).text


def test_a_plan_can_be_added_before_its_prices_are_known():
    admin = RateAdmin().open("/admin/new/").submit(WHO, areas="kansai").submit(TERMS).submit()
    admin.confirm(tick=admin.asks_for_tick)
    assert lacks(Plan.objects.get(name="みなとプラン")) == ["単価：料金表を貼り付ける"]


def test_the_formula_without_the_cap_is_made_for_an_area_that_lacks_it():
    plan = added(text="沖縄\n最低料金 最初の10kWhまで 750円\n電力量料金 44円")
    assert readiness(plan).ranked
    formulas = FuelFormula.objects.filter(area__slug="okinawa", part="main")
    own, regulated = formulas.get(scheme="uncapped"), formulas.get(scheme="regulated")
    assert (own.base_price, own.cap_price) == (regulated.base_price, None)
    assert regulated.cap_price
