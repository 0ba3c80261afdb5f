import html
import re
from decimal import Decimal

import pytest
from django.utils.html import strip_tags

from billing.wording.summary import plan_summary
from plans import revision
from plans.models import Plan, Setting
from tests import factories as make

pytestmark = pytest.mark.django_db


def read(client, path, **query):
    response = client.get(path, {"lang": "en", **query}, follow=True)
    assert response.status_code == 200
    return " ".join(html.unescape(strip_tags(response.text.replace("><", "> <"))).split())


def found(client, text):
    return re.findall(r'href="/plans/([\w-]+)/"', client.get("/plans/", {"q": text}).text)


def test_the_list_links_to_every_plan(client, shipped):
    assert sorted(found(client, "")) == sorted(Plan.objects.values_list("slug", flat=True))


@pytest.mark.parametrize(
    ("text", "slugs"),
    [
        ("泉州でんき ビジネスプランF", ["chiiki-business-f", "chiiki-business-plus-f"]),
        ("ﾊﾙｴﾈ　低圧セット", ["otoku-set"]),
        ("おとくでんき バックオフィス", ["otoku-pack-office"]),
        ("東京電力 従量電灯Ｂ", ["regulated-tokyo"]),
        ("泉州でんき スタート", []),
        ("ビジネスF", ["chiiki-business-f", "chiiki-business-plus-f"]),
        ("せんしゅう 低圧セット", ["chiiki-set-m", "chiiki-set-f"]),
        ("ストエネ", ["ecotoku-simple", "ecotoku-start", "ecotoku-digital"]),
    ],
)
def test_search_finds_a_plan_by_the_name_a_caller_gave(client, shipped, text, slugs):
    assert found(client, text) == slugs


def test_a_search_that_finds_nothing_says_so_and_keeps_the_text_as_text(client):
    make.PlanFactory()
    page = client.get("/plans/", {"q": '"><b>ない'}).text
    assert "該当するプランはありません" in page
    assert 'value="&quot;&gt;&lt;b&gt;ない"' in page


def test_the_list_adds_the_admin_fee_to_the_penalty_and_never_shows_unknown_as_zero(client):
    make.CancellationRuleFactory(penalty=9800, admin_fee=3850)
    text = read(client, "/plans/")
    assert "Unknown ¥13,650" in text
    assert text.count("unit prices unknown") == 1


def test_the_list_costs_the_same_queries_however_many_plans(client, shipped, django_assert_max_num_queries):
    client.get("/plans/")  # Builds the catalogue, which is then kept.
    with django_assert_max_num_queries(8):
        client.get("/plans/")


def test_every_shipped_plan_has_a_page(client, shipped):
    for plan in Plan.objects.all():
        assert f"<h1>{plan.name}</h1>" in client.get(plan.get_absolute_url()).text


def test_an_unknown_plan_is_not_found(client):
    assert client.get("/plans/no-such-plan/").status_code == 404


def test_a_plan_page_shows_past_present_and_coming_prices_side_by_side(client):
    plan, area = make.PlanFactory(), make.AreaFactory()
    for from_bill, basic in [("2024-05", 900), ("2026-12", 1000), ("2027-01", 1100)]:
        make.RateTableFactory(plan=plan, area=area, from_bill=from_bill, basic_30a=basic)
    text = read(client, plan.get_absolute_url())
    assert re.search(r"Jan\w* 2027 Coming Dec\w* 2026 In force May 2024 Past", text)
    assert "Basic charge, 30 A ¥1,100.00 ¥1,000.00 ¥900.00" in text


def test_a_tier_that_moved_gets_a_row_of_its_own(client):
    old = make.RateTableFactory(minimum=True, tier1_to=120, tier2=Decimal(35))
    make.RateTableFactory(
        minimum=True, plan=old.plan, area=old.area, from_bill="2026-01", tier1_to=100, tier2=Decimal(36)
    )
    text = read(client, old.plan.get_absolute_url())
    assert "Energy, over 15 to 120 kWh — ¥30.00" in text
    assert "Energy, over 100 kWh ¥36.00 —" in text


def test_a_doubtful_undated_table_says_both(client):
    table = make.RateTableFactory(status="doubtful", source="javascript:alert(1)")
    assert re.search(
        r"Doubtful .* Source: javascript:alert\(1\) · undated", read(client, table.plan.get_absolute_url())
    )
    assert 'href="javascript' not in client.get(table.plan.get_absolute_url()).text


def test_a_plan_without_prices_names_the_figures_that_we_lack(client, shipped):
    text = read(client, "/plans/chiiki-simple-f/")
    assert "We do not have this plan’s unit prices" in text
    assert "Deferral threshold Unknown." in text
    assert "泉州でんき" in text
    assert "0570-099-959" in text
    assert "Deferral threshold" not in read(client, "/plans/chiiki-simple-m/")


def test_a_true_up_is_past_once_its_month_is_over(client):
    plan = make.PlanFactory()
    make.ParameterFactory(retailer=plan.retailer, name="true_up_per_kw", from_bill="2026-11", value=12)
    assert "¥12 Past" in read(client, plan.get_absolute_url())


def test_terms_follow_the_start_month_however_it_is_typed(client, shipped):
    assert "free for 3 months" in read(client, "/plans/chiiki-simple-shop-m/")
    assert "free for 6 months" in read(client, "/plans/chiiki-simple-shop-m/", start="２０２３年１０月")


def test_a_start_that_is_no_month_gets_a_message_and_stays_in_the_field(client):
    page = client.get(make.PlanFactory().get_absolute_url(), {"start": "2027-13"}).text
    assert "年月として読み取れません" in page
    assert 'value="2027-13"' in page


def test_a_withdrawn_plan_says_so_and_offers_no_simulation(client):
    plan = make.PlanFactory(on_sale=False)
    assert "No longer on sale" in read(client, "/plans/")
    text = read(client, plan.get_absolute_url())
    assert "no longer on sale" in text
    assert "Work out what this plan costs you" not in text


def test_the_link_to_the_simulator_presets_what_the_plan_needs(client):
    plan = make.PlanFactory(slug="motor", supply="power", audience="business")
    assert (
        'href="/?plan=motor&amp;contract=kw&amp;customer=corporation"'
        in client.get(plan.get_absolute_url()).text
    )


def test_twelve_tiers_and_a_minimum_monthly_charge_each_get_a_line(client):
    tiers = {f"tier{n}": Decimal(20 + n) for n in range(1, 13)} | {
        f"tier{n}_to": 50 * n for n in range(1, 12)
    }
    table = make.RateTableFactory(minimum_monthly=Decimal("328.08"), **tiers)
    text = read(client, table.plan.get_absolute_url())
    assert "Energy, over 500 to 550 kWh ¥31.00 Energy, over 550 kWh ¥32.00" in text
    assert "Minimum monthly charge ¥328.08" in text


def test_a_condition_is_told_in_the_list_and_on_the_page(client, shipped):
    assert "なっトクでんき Has a condition" in read(client, "/plans/")
    assert "Condition: Needs a gas contract with 関電ガス." in read(client, "/plans/kepco-nattoku/")
    assert "Condition:" not in read(client, "/plans/cd-basic/")


def test_the_list_marks_a_fee_that_is_in_doubt(client):
    rule = make.CancellationRuleFactory()
    assert "Check the fee" not in read(client, "/plans/")
    rule.status = "doubtful"
    rule.save()
    assert "Check the fee" in read(client, "/plans/")


def test_a_discount_per_kwh_is_told_with_its_amount(client):
    discount = make.DiscountFactory(kind="per_kwh", amount=Decimal("0.2"))
    assert "¥0.20 off each kWh" in read(client, discount.plan.get_absolute_url())


def test_a_fuel_formula_is_shown_with_its_cap_and_status(client, shipped):
    assert re.search(
        r"Base fuel price ¥86,100, base unit ¥0.183 a kWh, no cap. Derived from other figures Source:",
        read(client, "/plans/cd-basic/"),
    )
    assert "capped at ¥129,200" in read(client, "/plans/regulated-tokyo/")


def test_an_unknown_fuel_adjustment_is_said_beside_the_prices(client):
    table = make.RateTableFactory(plan__retailer__fuel_scheme="")
    assert "Fuel adjustment Unknown, so bills" in read(client, table.plan.get_absolute_url())


def test_no_plan_is_given_a_clause_of_another_retailer(client, shipped):
    text = read(client, "/plans/cd-basic/")
    assert "settlement of grid charges" not in text
    assert "you may leave on the terms" not in text


def test_the_lesser_clauses_share_one_fold_that_cites_each_document_once(client, shipped):
    page = client.get("/plans/otoku-simple/").text
    fold = page.split('id="clauses"')[1].split("</details>")[0]
    minor = [fact for fact in plan_summary("otoku-simple", "2027-01") if fact.is_minor]
    assert all(html.escape(fact.lead) in page for fact in minor)
    assert fold.count("<dt>") > 10 > fold.count("出典") > 0
    assert 'id="clauses"' not in client.get("/plans/cd-basic/").text


def test_a_fee_that_is_stated_for_other_plans_only_is_not_listed_as_confirmed(client, shipped):
    assert "¥550 Confirmed" in read(client, "/plans/epark-standard/")
    text = read(client, "/plans/ecolog-standard/")
    assert "¥550 for each payment" in text
    assert "¥550 Confirmed" not in text


def test_a_withdrawn_plan_leads_into_the_journey_with_the_visitors_comparison(client):
    plan = make.PlanFactory(slug="old", on_sale=False)
    page = client.get(plan.get_absolute_url(), {"area": "tokyo", "kwh": "260"}).text
    assert 'href="/current/?area=tokyo&amp;kwh=260&amp;current_plan=old"' in page


def test_the_method_page_takes_the_least_saving_from_the_data(client, shipped):
    assert "It saves at least ¥50 a month" in read(client, "/method/")
    Setting.objects.filter(name="least_monthly_saving").update(value=80)
    revision.bump()
    assert "It saves at least ¥80 a month" in read(client, "/method/")


def test_the_method_page_takes_scenarios_and_assumptions_from_the_data(client):
    make.ScenarioFactory(name_en="Cold winter", method="replay", replay_from="2020-06")
    retailer = make.RetailerFactory(note="注記", note_en="A reading of ours.")
    for _ in range(2):
        make.UpfrontFeeFactory(plan__retailer=retailer, assumed=True, note="なし", note_en="None is named.")
    make.CancellationRuleFactory(note="事実", note_en="A stated fact.")
    text = read(client, "/method/")
    assert re.search(r"Cold winter Default Repeats the prices of Jun\w* 2020 to May 2021", text)
    assert "A reading of ours. Upfront fee None is named. Plans concerned: 2" in text
    assert "A stated fact." not in text


def test_the_method_page_says_how_far_the_figures_reach(client):
    assert "Wholesale market price Unknown." in read(client, "/method/")
    make.JepxPriceFactory(month="2026-10")
    make.LevyFactory(from_bill="2026-05", levy_per_kwh=Decimal("4.18"))
    make.LevyFactory(from_bill="2027-05", levy_per_kwh=Decimal(5))
    text = read(client, "/method/")
    assert "On record to October 2026." in text
    assert "¥4.18, from the bill of May 2026." in text
