from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from billing.wording.summary import plan_summary
from plans.models import Plan
from tests import factories as make

pytestmark = pytest.mark.django_db

CHARGED = ["ecolog-family", "chiiki-simple-m", "ecotoku-start", "otoku-simple"]


@pytest.fixture
def plan():
    return make.PlanFactory()


def facts(plan, start="2027-01", language="en"):
    with translation.override(language):
        return {fact.label: fact for fact in plan_summary(plan.slug, start)}


def told(plan, label, start="2027-01", language="en"):
    with translation.override(language):
        return facts(plan, start, language)[label].text


def test_a_plan_without_rows_is_unknown_and_never_free(plan):
    for label in ["Upfront fee", "Term and renewal", "Cost of leaving", "Paper bill", "Notice to leave"]:
        assert "unknown" in told(plan, label).lower()
        assert facts(plan)[label].source is None


@pytest.mark.parametrize(
    ("amount", "text"),
    [(None, "Unknown: ask before you sign."), (0, "None."), (3850, "¥3,850, once, when you sign up.")],
)
def test_an_upfront_fee_is_unknown_none_or_an_amount(plan, amount, text):
    make.UpfrontFeeFactory(plan=plan, amount=amount)
    assert told(plan, "Upfront fee") == text


@pytest.mark.parametrize(("start", "fee"), [("2027-03", "¥1,000"), ("2027-04", "¥2,000")])
def test_a_contract_keeps_the_terms_in_force_at_its_start(plan, start, fee):
    make.UpfrontFeeFactory(plan=plan, amount=1000)
    make.UpfrontFeeFactory(plan=plan, amount=2000, from_start="2027-04")
    assert told(plan, "Upfront fee", start).startswith(fee)


def test_a_fact_carries_its_rows_source_and_note(plan):
    make.UpfrontFeeFactory(
        plan=plan, status="outdated", as_of=date(2024, 2, 29), assumed=True, note="注記。", note_en="A note."
    )
    source = facts(plan)["Upfront fee"].source
    assert (source.title, source.as_of, source.status) == ("見本の資料", date(2024, 2, 29), "outdated")
    assert source.assumed
    assert told(plan, "初回事務手数料", language="ja") == "契約時に3,000円かかります。注記。"


def test_renewal_windows_are_told_as_months_stayed_and_dates(plan):
    make.CancellationRuleFactory(plan=plan, penalty=9800, admin_fee=3850)
    text = told(plan, "Cost of leaving")
    assert text.startswith("¥13,650: a penalty of ¥9,800 and an admin fee of ¥3,850.")
    assert "35 to 36 months (December 2029 to January 2030), 71 to 72 months (December 2032" in text
    assert told(plan, "Term and renewal").startswith("36 months, to the end of December 2029.")


def test_a_longer_first_term_moves_only_the_later_windows(plan):
    make.CancellationRuleFactory(plan=plan, first_term_months=37)
    text = told(plan, "解約費用", language="ja")
    assert "35〜36か月（2029年12月〜2030年1月）、72〜73か月（2033年1月〜2033年2月）、108〜109か月" in text


def test_a_minimum_period_ends_the_penalty_for_good(plan):
    make.CancellationRuleFactory(plan=plan, free=True, penalty=10000, first_term_months=37)
    assert "It ends once you have stayed 37 months (February 2030)." in told(plan, "Cost of leaving")
    assert "to the end of January 2030" in told(plan, "Term and renewal")


def test_a_fee_without_a_term_is_always_due(plan):
    make.CancellationRuleFactory(plan=plan, free=True, admin_fee=500)
    assert "An admin fee of ¥500. It is due whenever you leave." in told(plan, "Cost of leaving")


def test_an_unknown_penalty_does_not_claim_that_there_is_no_term(plan):
    make.CancellationRuleFactory(plan=plan, free=True, penalty=None)
    assert told(plan, "Term and renewal") == "Unknown: ask before you sign."


def test_the_discount_names_its_trap_and_the_first_free_way_out(plan):
    make.CancellationRuleFactory(plan=plan)
    make.DiscountFactory(plan=plan)
    text = told(plan, "Leaving with the discount")
    assert "repay it all if you stay less than 60 months" in told(plan, "Discount (長期割引)")
    assert "waived in December 2029 to January 2030, but the clawback (the whole discount) is not." in text
    assert "After 60 months the clawback ends, but the cancellation cost (¥9,000) does not." in text
    assert "Leaving first costs nothing in December 2032, after 71 months." in text


def test_the_discount_leaves_no_fee_behind_once_a_minimum_period_is_over(plan):
    make.CancellationRuleFactory(plan=plan, free=True, penalty=10000, first_term_months=37)
    make.DiscountFactory(plan=plan)
    text = told(plan, "Leaving with the discount")
    assert "the clawback ends, but" not in text
    assert "in January 2032, after 60 months" in text


def test_offers_that_have_ended_are_left_out(plan):
    make.DiscountFactory(plan=plan)
    make.DiscountFactory(plan=plan, from_start="2027-01", amount=0)
    make.AddOnFactory(plan=plan)
    make.AddOnFactory(plan=plan, from_start="2027-01", kind="ended")
    make.DeferralFactory(plan=plan)
    make.DeferralFactory(plan=plan, from_start="2027-01", delay_bills=0)
    offers = {"Discount (長期割引)", "Add-on", "Payment deferral"}
    assert offers <= facts(plan, "2026-12").keys()
    assert not offers & facts(plan, "2027-01").keys()


def test_an_add_on_names_the_first_bill_that_charges_it(plan):
    make.AddOnFactory(plan=plan, free_bills=3, outlives_contract=True)
    text = told(plan, "Add-on")
    assert "a month from the bill of May 2027" in text and "free for 3 months" in text
    assert "goes on after the power contract ends" in text


@pytest.mark.parametrize(("cap", "words"), [(75000, "up to a cap"), (None, "with no cap")])
def test_the_fuel_adjustment_is_capped_only_if_its_formula_is(cap, words):
    formula = make.FuelFormulaFactory(cap_price=cap)
    retailer = make.RetailerFactory(fuel_scheme="sample", areas=[formula.area])
    assert words in told(make.PlanFactory(retailer=retailer), "How prices move")


def test_a_market_link_comes_first_and_names_its_exempt_areas():
    area = make.AreaFactory(name_en="Island")
    retailer = make.RetailerFactory(market_method="taxed_amount", market_exempt_areas=[area])
    text = told(make.PlanFactory(retailer=retailer), "How prices move")
    assert text.startswith("Bills follow the wholesale market price (JEPX), with no cap.")
    assert "no market link in Island" in text


@pytest.mark.parametrize(("start", "text"), [("2026-12", "¥200 a month."), ("2027-01", "¥330 a month.")])
def test_fees_are_those_of_the_first_bill(plan, start, text):
    make.ParameterFactory(retailer=plan.retailer, value=200)
    make.ParameterFactory(retailer=plan.retailer, value=330, from_bill="2027-02")
    assert told(plan, "Paper bill", start) == text


def test_notice_and_late_interest_come_from_the_retailer():
    retailer = make.RetailerFactory(notice_months=1, late_interest_percent=Decimal("14.6"))
    plan = make.PlanFactory(retailer=retailer)
    assert told(plan, "Notice to leave") == "Tell the retailer 1 month before you leave."
    assert told(plan, "Paying late") == "Interest of 14.6% a year may be charged."


def test_only_households_are_promised_cooling_off(plan):
    assert "within 8 days" in told(plan, "Cooling-off")
    assert "8 days" not in told(make.PlanFactory(audience="business"), "Cooling-off")


def test_a_regulated_plan_promises_no_cooling_off():
    assert told(make.PlanFactory(baseline_for=make.AreaFactory()), "Cooling-off").startswith("Unknown")


def test_a_fee_that_is_only_assumed_to_be_nothing_is_not_called_nothing(plan):
    make.UpfrontFeeFactory(plan=plan, amount=0, assumed=True)
    make.CancellationRuleFactory(plan=plan, free=True, assumed=True)
    for label in ("Upfront fee", "Cost of leaving"):
        assert told(plan, label) == "Not confirmed: we assume that there is none."


def test_a_clause_quotes_the_retailers_figure_and_is_left_out_without_it(plan):
    make.ClauseFactory(retailer=plan.retailer, text="{notice}前です。", text_en="It takes {notice}.")
    assert "Other terms" not in facts(plan)
    plan.retailer.notice_days = 12
    plan.retailer.save()
    assert told(plan, "Other terms") == "It takes 12 days."
    assert told(plan, "その他の条件", language="ja") == "12日前です。"


def test_a_figure_that_is_stated_for_another_plan_is_marked_as_assumed():
    retailer = make.RetailerFactory(late_interest_percent=10, source="見本の説明書")
    stated, other = make.PlanFactory.create_batch(2, retailer=retailer)
    make.ClauseFactory(retailer=retailer, topic="late_interest", item=15).plans.add(stated)
    assert told(stated, "Paying late") == "A sample clause."
    assert "other plans only" in told(other, "Paying late")
    assert facts(other)["Paying late"].source.assumed


def test_the_capacity_fee_is_credited_only_to_a_document_that_has_it(shipped):
    fees = {plan.retailer.slug: facts(plan)["Capacity fee"] for plan in Plan.objects.filter(slug__in=CHARGED)}
    assert fees["ecolog"].source.title.endswith("お知らせ")
    assert fees["chiiki-sosei"].source.title.endswith("重要事項説明書")
    assert (
        fees["grandata"].source.title.startswith("https://") and "may have changed" in fees["grandata"].text
    )
    assert fees["haluene"].source is None and "We assume" in fees["haluene"].text


def test_what_ecologs_other_plans_take_from_the_epark_statement_is_marked(shipped):
    taken = [
        "How prices move",
        "Paying at a convenience store",
        "Paper bill",
        "Notice to leave",
        "Paying late",
    ]
    for plan in Plan.objects.filter(retailer__slug="ecolog"):
        is_epark, found = plan.slug.startswith("epark"), facts(plan)
        assert [found[label].source.assumed for label in taken] == [not is_epark] * len(taken)
        assert ("Contact" in found) != is_epark


def test_clauses_cost_no_query_of_their_own(shipped, django_assert_num_queries):
    with django_assert_num_queries(1):
        assert any(fact.is_minor for fact in plan_summary("epark-standard", "2027-01"))
