"""A changed figure makes a new version, one row at a time or many at once."""

from datetime import date
from decimal import Decimal

import pytest
from django.contrib.auth.models import Permission, User

from plans.models import (
    CancellationRule,
    Discount,
    FuelFormula,
    Levy,
    Parameter,
    Plan,
    RateTable,
    TaxRate,
    UpfrontFee,
)
from tests.admin_client import RateAdmin
from tests.plans.sheets import everything, load, rates

TABLES = RateTable.objects.filter(plan__slug="otoku-simple").order_by("from_bill")
FIRST = ("2026-04", Decimal("25.20"))


@pytest.fixture
def admin(shipped):
    load(rates())
    return RateAdmin()


def prices():
    return list(TABLES.values_list("from_bill", "tier1"))


@pytest.mark.parametrize(
    ("typed", "month"),
    [({}, "2027-01"), ({"revise_from": "２０２７年４月"}, "2027-04"), ({"from_bill": "2027-05"}, "2027-05")],
    ids=str,
)
def test_a_new_price_makes_a_new_version_with_the_typed_month(admin, typed, month):
    admin.edit(TABLES.get()).submit(typed, tier1="26").submit(_edit="1").submit(_continue="1").confirm()
    assert prices() == [FIRST, (month, 26)]
    assert (TABLES.last().as_of, TABLES.last().basic_30a) == (date(2026, 12, 21), 900)
    assert admin.value("from_bill") == month


def test_a_typed_month_alone_makes_a_version(admin):
    admin.edit(TABLES.get()).submit(revise_from="2027-04", source="見本の改訂版").confirm()
    assert list(TABLES.values_list("from_bill", "source")) == [
        ("2026-04", "見本の料金表"),
        ("2027-04", "見本の改訂版"),
    ]


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"intent": "mend", "revise_from": "2027-06"}, "revise_from"),
        ({"revise_from": ""}, "revise_from"),
        ({"revise_from": "4月"}, "revise_from"),
        ({"revise_from": "2026-04"}, "revise_from"),
        ({"revise_from": "2027-04"}, "revise_from"),
        ({"revise_from": "2027-06", "from_bill": "2027-07"}, "from_bill"),
    ],
    ids=str,
)
def test_a_month_that_cannot_be_used_is_pointed_out_and_nothing_typed_is_dropped(admin, typed, field):
    load(rates({"from_bill": "2027-04"}))
    admin.edit(TABLES.first()).submit(typed, tier1="26")
    assert admin.errors.keys() == {field}
    assert {name: admin.value(name) for name in [*typed, "tier1"]} == typed | {"tier1": "26"}
    assert admin.submit().errors.keys() == {field}


def test_a_waiting_version_is_edited_where_it_stands_and_a_past_one_asks(admin):
    load(rates({"from_bill": "2026-08"}, {"from_bill": "2027-04"}))
    admin.edit(TABLES.last()).submit(tier1="26").confirm()
    assert prices()[2:] == [("2027-04", 26)]
    assert admin.edit(TABLES.first()).submit(tier1="26").errors.keys() == {"intent"}


def test_a_revision_is_not_called_confirmed_where_the_form_says_derived(admin):
    load(rates({"status": "derived"}))
    admin.edit(TABLES.get()).submit(tier1="26").confirm()
    assert TABLES.last().status == "derived"


def test_a_revision_of_an_outdated_table_needs_a_new_source(admin):
    load(rates({"status": "outdated"}))
    assert admin.edit(TABLES.get()).submit(tier1="26").errors.keys() == {"source"}
    admin.submit(source="見本の改訂版").confirm()
    assert [table.status for table in TABLES.all()] == ["outdated", "confirmed"]


@pytest.mark.parametrize(
    ("model", "field"),
    [
        (Levy, "levy_per_kwh"),
        (TaxRate, "percent"),
        (FuelFormula, "base_price"),
        (Parameter, "value"),
        (Discount, "amount"),
    ],
)
def test_other_dated_rows_are_revised_by_default(admin, model, field):
    row = model.objects.last()
    old, count = getattr(row, field), model.objects.count()
    admin.edit(row).submit({field: str(old * 99 // 100)}, source="見本の改訂版")
    admin.confirm(tick=admin.asks_for_tick)
    assert (getattr(model.objects.get(pk=row.pk), field), model.objects.count()) == (old, count + 1)


def test_a_term_on_the_plans_page_is_revised_by_default(admin):
    plan = Plan.objects.get(slug="otoku-simple")
    typed = {"cancellation_rules-0-penalty": "11000", "cancellation_rules-0-revise_from": "2027-04"}
    admin.edit(plan).submit(typed).confirm()
    assert list(plan.cancellation_rules.values_list("from_start", "penalty")) == [
        ("", 9800),
        ("2027-04", 11000),
    ]
    assert plan.upfront_fees.count() == 1


def test_someone_who_may_not_add_rows_can_only_mend(admin):
    user = User.objects.create_user("mender-a")
    user.user_permissions.set(Permission.objects.filter(codename="change_ratetable"))
    admin.client.force_login(user)
    admin.edit(TABLES.get()).submit(tier1="26", intent="revise").submit(_confirm="1")
    assert prices() == [("2026-04", 26)]
    assert admin.client.get("/admin/plans/upfrontfee/revise/?rows=1").status_code == 403


def test_save_and_add_another_leaves_the_old_versions_form(admin):
    fee = UpfrontFee.objects.get(plan__slug="otoku-simple")
    admin.edit(fee).submit(amount="4000", source="見本のお知らせ", _addanother="1").confirm()
    assert admin.path == "/admin/plans/upfrontfee/add/"
    assert UpfrontFee.objects.get(plan=fee.plan, from_start="2027-01").amount == 4000


def test_a_fee_is_revised_for_many_plans_at_once(admin):
    plans = list(Plan.objects.filter(retailer__slug="haluene", upfront_fees__amount=3850))
    assert admin.act("revise_terms", plans).value("amount") == "3850"
    admin.submit(amount="4,400円", revise_from="2027/4", source="見本のお知らせ").submit(
        _edit="1"
    ).submit().confirm()
    new = UpfrontFee.objects.filter(from_start="2027-04", amount=4400, source="見本のお知らせ")
    assert {fee.plan for fee in new} == set(plans)
    assert UpfrontFee.objects.filter(plan__in=plans, from_start="", amount=3850).count() == len(plans) > 5


def test_rows_revised_together_keep_what_was_not_typed(admin):
    rules = list(CancellationRule.objects.filter(plan__retailer__slug="haluene"))
    assert admin.act("revise_selected", rules).value("penalty") == ""
    admin.submit(admin_fee="2200", source="見本のお知らせ").confirm(tick=True)
    kept = ("plan", "penalty", "first_term_months", "window_from")
    old, new = (
        CancellationRule.objects.filter(plan__retailer__slug="haluene", from_start=m) for m in ("", "2027-01")
    )
    assert list(new.values_list(*kept)) == list(old.values_list(*kept))
    assert ({rule.admin_fee for rule in new}, len({rule.penalty for rule in new})) == ({2200}, 2)


@pytest.mark.parametrize(
    ("typed", "field"),
    [({}, "__all__"), ({"amount": "150"}, "amount"), ({"amount": ""}, "amount"), ({"source": ""}, "source")],
    ids=str,
)
def test_a_fault_revises_none_of_them(admin, typed, field):
    before = everything()
    admin.act("revise_selected", list(Discount.objects.filter(kind="basic"))).submit(
        {"source": "見本"} | typed
    )
    assert admin.context["form"].errors.keys() == {field}
    assert everything() == before


def test_plans_that_lack_the_term_are_named(admin):
    plans = Plan.objects.filter(slug__in=["otoku-simple", "eneos-v-2year"])
    admin.open(f"/admin/plans/discount/revise/?plans={','.join(str(plan.pk) for plan in plans)},x")
    assert [plan.slug for plan in admin.context["left_out"]] == ["otoku-simple"]
    assert "この種類の行はありません" in admin.open("/admin/plans/discount/revise/").text
