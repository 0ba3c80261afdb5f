"""A clause in a sheet, in its form, in the history and in data health."""

import pytest

from plans import health
from plans.models import Change, Clause, Plan, Retailer
from tests import factories as make
from tests.admin_client import RateAdmin
from tests.plans.sheets import as_csv, load

pytestmark = pytest.mark.usefixtures("shipped")

ROW = {
    "retailer": "haluene",
    "topic": "other",
    "plans": "",
    "item": "24",
    "text": "見本です。",
    "source": "見本",
}


def sheet(**cells):
    return as_csv([list(ROW | cells), list((ROW | cells).values())])


def gaps():
    return {each.title.partition("：")[0]: each for each in health.findings() if "条項" in each.title}


def test_every_shipped_clause_is_in_both_languages_and_has_its_figures():
    clauses = Clause.objects.all()
    assert {each.retailer.slug for each in clauses} == {"ecolog", "grandata", "haluene", "chiiki-sosei"}
    assert all(each.text_en and each.has_its_figures for each in clauses)


def test_a_sheet_adds_a_clause_for_some_plans():
    assert not load(
        sheet(plans="otoku-simple|otoku-pack", topic="その他の条件", item="２４").encode("cp932")
    ).faults
    clause = Clause.objects.get(topic="other")
    assert {plan.slug for plan in clause.plans.all()} == {"otoku-simple", "otoku-pack"}
    assert (clause.item, clause.applies) == (24, "always")


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"plans": "ecotoku-start"}, "ハルエネのプランではありません"),
        ({"item": "27"}, "26"),
        ({"text": "{notce}前です。"}, "{notice}"),
    ],
)
def test_a_sheet_with_a_bad_clause_is_refused_whole(cells, words):
    [fault] = load(sheet(**cells)).faults
    assert words in fault.message
    assert not Clause.objects.filter(topic="other").exists()


def test_the_form_refuses_another_retailers_plan_and_records_an_edit():
    clause = Clause.objects.get(retailer__slug="grandata", topic="due_date")
    admin = (
        RateAdmin().edit(clause).submit(plans=[Plan.objects.get(slug="otoku-simple").pk], spoken="見本です。")
    )
    assert "グランデータのプランではありません" in admin.errors["plans"][0]
    assert admin.value("spoken") == "見本です。"
    admin.submit(plans=None).confirm()
    change = Change.objects.get(model_name="clause")
    assert (change.old["spoken"], change.new["spoken"]) == (clause.spoken, "見本です。")
    admin.edit(change.change_set).submit().confirm(tick=admin.asks_for_tick)
    assert Clause.objects.get(pk=clause.pk).spoken == clause.spoken


def test_a_clause_goes_with_its_last_plan_and_never_spreads_to_the_others():
    plans = make.PlanFactory.create_batch(2, retailer=Retailer.objects.get(slug="haluene"))
    make.ClauseFactory(retailer=plans[0].retailer).plans.set(plans)
    Plan.objects.filter(pk__in=[plan.pk for plan in plans]).delete()
    assert not Clause.objects.filter(topic="other").exists()


def test_health_names_the_plans_that_lack_a_required_clause_and_leads_to_the_form():
    [(retailer, finding)] = gaps().items()
    assert (retailer, finding.plans) == ("エコログ", 5)
    [link] = [link for link in finding.links if link.label == "支払方法 (5)"]
    RateAdmin().open(link.url).submit(text="見本です。", source="見本").confirm()
    assert Clause.objects.get(text="見本です。").plans.count() == 5
    assert "支払方法 (5)" not in [link.label for link in gaps()["エコログ"].links]


def test_health_counts_only_retailers_that_the_operator_sells_for_and_clauses_that_can_be_told():
    Retailer.objects.filter(slug="ecolog").update(sold_by_operator=False)
    Retailer.objects.filter(slug="grandata").update(notice_days=None)
    [(retailer, finding)] = gaps().items()
    assert (retailer, [link.label for link in finding.links]) == ("グランデータ", ["解約の申し出 (3)"])
