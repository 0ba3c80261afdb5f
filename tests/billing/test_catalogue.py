from decimal import Decimal

import pytest

from billing import catalogue
from plans import revision
from plans.models import Area, Plan, RateTable, Retailer, TaxRate
from tests import factories

pytestmark = pytest.mark.usefixtures("shipped")

TOKYO = {"area": "tokyo", "size": 30, "kwh": 260, "start": "2027-01", "months": 1, "detail": 1}


@pytest.fixture
def priced(client):
    def priced(slug, **changes):
        plans = client.get("/api/v1/compare", TOKYO | changes).json()["plans"]
        return next((plan for plan in plans if plan["slug"] == slug), None)

    return priced


def tokyo_table():
    return RateTable.objects.get(plan__slug="regulated-tokyo", contract="ampere", from_bill="2026-12")


def test_an_edit_shows_on_the_next_request(priced):
    assert priced("regulated-tokyo")["total"] == 7769
    table = tokyo_table()
    table.basic_30a += 100
    table.save()
    assert priced("regulated-tokyo")["total"] == 7869


def test_a_deletion_shows_on_the_next_request(priced):
    assert priced("regulated-tokyo")["lines"][0]["basic"] == "1176.18"
    tokyo_table().delete()
    assert priced("regulated-tokyo")["lines"][0]["basic"] == "935.25"


def test_a_retailer_that_leaves_an_area_is_gone_on_the_next_request(priced):
    assert priced("ecotoku-simple")
    Retailer.objects.get(slug="grandata").areas.remove(Area.objects.get(slug="tokyo"))
    assert priced("ecotoku-simple") is None


def test_the_tax_rate_is_data(priced):
    TaxRate.objects.create(from_bill="2027-03", percent=20, source="見本の資料")
    bills = priced("epark-standard", months=2)["lines"]
    assert [bill["capacity"] for bill in bills] == ["627.00", "684.00"]


@pytest.mark.parametrize("path", ["/api/v1/compare", "/"])
def test_a_warm_worker_makes_at_most_two_queries(client, django_assert_max_num_queries, path):
    client.get(path, TOKYO)
    largest = {"contract": "kva", "size": 10, "customer": "corporation", "long_term": 1, "months": 120}
    with django_assert_max_num_queries(2):
        assert client.get(path, TOKYO | largest | {"postal_code": "150-0002"}).status_code == 200


def test_a_write_during_a_build_never_leaves_old_and_new_rates_mixed(monkeypatch):
    read_plans, table = catalogue._plans, tokyo_table()

    def read_plans_then_edit(areas):
        plans = read_plans(areas)
        monkeypatch.undo()
        table.tier1 = Decimal(99)
        table.save()
        factories.LevyFactory(from_bill="2030-05", levy_per_kwh=9)
        return plans

    monkeypatch.setattr(catalogue, "_plans", read_plans_then_edit)
    revision.bump()
    built = catalogue.current_catalogue()
    newest = built.plans["regulated-tokyo"].rates["tokyo", "ampere"].versions[-1]
    assert (newest.tiers[0].price, built.levy.versions[-1].value) == (99, 9)


def test_a_plan_with_no_terms_yet_has_unknown_fees(priced):
    factories.PlanFactory(slug="bare", retailer=Plan.objects.get(slug="ecotoku-simple").retailer)
    plan = priced("bare")
    assert (plan["upfront"], plan["cancellation"], plan["rank"]) == (None, None, None)


def test_a_new_retailer_needs_no_code(priced):
    tokyo = Area.objects.get(slug="tokyo")
    retailer = factories.RetailerFactory(
        areas=[tokyo], market_method="taxed_amount", capacity_method="per_kw"
    )
    plan = factories.PlanFactory(slug="newcomer", retailer=retailer)
    factories.RateTableFactory(plan=plan, area=tokyo, basic_30a=900, tier1=20)
    factories.UpfrontFeeFactory(plan=plan, amount=3000)
    factories.CancellationRuleFactory(plan=plan, penalty=9000)
    factories.DiscountFactory(plan=plan, last_bill=1, customers="household|corporation")
    factories.AddOnFactory(plan=plan, monthly_fee=500, free_bills=1)
    factories.DeferralFactory(plan=plan)
    parameters = {"market_coefficient": 1, "market_refund_below": 5, "market_charge_above": 10}
    for name, value in (parameters | {"capacity_per_kw": 100, "deferral_threshold": 20}).items():
        factories.ParameterFactory(retailer=retailer, name=name, value=value)

    answer = priced("newcomer", kwh=100, start="2026-05", months=2, long_term=1)

    # June, at JEPX 20.01: 2,000 + 1,101.10 market + 330 capacity − 1.10 deferred, + 418 levy.
    # July, at 19.86: 900 + 2,000 + 1,084.60 + 330 + 1.10 + 0.01, cut, + 418 + 500 add-on.
    assert answer["bills"] == [3848, 5233]
    assert (answer["total"], answer["not_included"]) == (3000 + 3848 + 5233 + 900 + 9000, [])
    assert answer["rank"]
