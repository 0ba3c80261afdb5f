"""Editing one row: the review, validation, conflicts, revising and copying."""

from datetime import date
from decimal import Decimal

import pytest

from billing.catalogue import current_catalogue
from plans.changes.recording import catalogue_models
from plans.models import CancellationRule, ChangeSet, Levy, Parameter, Plan, RateTable, Retailer, Setting
from tests.admin_client import RateAdmin
from tests.plans.sheets import everything, load, parameters, rates

PENALTY = "cancellation_rules-0-penalty"
# The plan has no table for these, so they borrow prices that do not change.
BY_KVA = {("tokyo", 10, 900): 0, ("tokyo", 10, 1000): 0}
MENDING = {"cancellation_rules-0-intent": "mend"}


@pytest.fixture
def admin(shipped):
    return RateAdmin()


@pytest.fixture
def table(shipped):
    load(rates())
    return RateTable.objects.get(plan__slug="otoku-simple")


@pytest.fixture
def plan(shipped):
    return Plan.objects.get(slug="otoku-simple")


def stored(row):
    return type(row).objects.get(pk=row.pk)


def quote(client, start):
    query = {"area": "tokyo", "size": 30, "kwh": 100, "plan": "otoku-simple", "start": start, "detail": 1}
    [answer] = client.get("/api/v1/compare", query).json()["plans"]
    return [Decimal(lines["energy"]) for lines in answer["lines"]]


@pytest.mark.parametrize(
    "model", [model for model in catalogue_models() if model is not Setting], ids=lambda model: model.__name__
)
def test_each_kind_of_row_is_listed_saved_untouched_deleted_and_brought_back(admin, model):
    row, before, folder = model.objects.last(), everything(), f"/admin/plans/{model._meta.model_name}/"
    admin.open(folder).open(f"{folder}add/").submit()
    assert admin.errors
    assert admin.edit(row).submit().path == folder
    assert everything() == before

    if 'name="post"' in admin.open(f"{folder}{row.pk}/delete/").html:
        if admin.submit().path != folder:
            admin.confirm(tick=admin.asks_for_tick)
        assert not model.objects.filter(pk=row.pk).exists()
        admin.edit(ChangeSet.objects.first()).submit().confirm(tick=admin.asks_for_tick)
    assert everything() == before


def test_the_least_saving_is_edited_but_never_deleted(admin):
    row = Setting.objects.get(name="least_monthly_saving")
    admin.edit(row).submit(value="５５円").confirm(tick=admin.asks_for_tick)
    assert current_catalogue().least_monthly_saving == 55
    assert admin.client.get(f"/admin/plans/setting/{row.pk}/delete/").status_code == 403


def test_a_price_change_shows_old_new_and_totals_and_waits_for_confirmation(admin, table, client):
    admin.mend(table, tier1="２６．２０円")
    assert "25.20" in admin.text
    assert "26.20" in admin.text
    # One yen on each of 260 kWh for 36 months, and of 400 kWh for 24.
    assert admin.differences("otoku-simple") == {("tokyo", 30, 260): 9360, ("tokyo", 40, 400): 9600, **BY_KVA}
    assert quote(client, "2027-01")[0] == 2520

    admin.confirm()
    assert quote(client, "2027-01")[0] == 2620
    change_set = ChangeSet.objects.first()
    [change] = change_set.changes.all()
    assert (change_set.author, change.old["tier1"], change.new["tier1"]) == ("rates-a", "25.20", "26.20")


def test_a_large_move_is_saved_only_once_ticked(admin, table):
    admin.mend(table, tier1="252.0").confirm()
    assert "チェックを入れてください" in admin.text
    assert stored(table).tier1 == Decimal("25.20")
    admin.confirm(tick=True)
    assert stored(table).tier1 == 252


def test_going_back_from_the_review_keeps_what_was_typed(admin, plan):
    admin.edit(plan).submit({PENALTY: "98,000"}).submit(_edit="1")
    assert admin.value(PENALTY) == "98,000"
    assert plan.cancellation_rules.get().penalty == 9800


def test_a_penalty_shows_in_the_totals_of_those_who_leave_outside_the_window(admin, plan):
    admin.edit(plan).submit({PENALTY: "11000"})
    assert not admin.asks_for_tick
    differences = admin.differences(plan.slug)
    assert (differences["tokyo", 30, 260], differences["tokyo", 40, 400]) == (0, 1200)


def test_mending_a_past_version_shows_its_effect_on_old_bills(admin, table):
    load(rates({"from_bill": "2026-06"}))
    admin.mend(table, tier1="26.20")
    then = {("tokyo", 30, 260): 2 * 260, ("tokyo", 40, 400): 2 * 400, **BY_KVA}
    assert admin.differences("otoku-simple", "2026-03") == then
    assert set(admin.differences("otoku-simple").values()) == {0}


def test_a_change_of_wording_is_saved_at_once(admin, table):
    admin.edit(table).submit(source="見本の改訂版", as_of="2026/12/20")
    assert (stored(table).source, stored(table).as_of) == ("見本の改訂版", date(2026, 12, 20))


@pytest.mark.parametrize(
    ("typed", "fields"),
    [
        ({"tier1": "-1"}, {"tier1"}),
        ({"tier1": "abc", "from_bill": "4月"}, {"tier1", "from_bill"}),
        ({"tier1_to": "120", "source": ""}, {"tier1_to", "source"}),
        ({"tier3": "30", "tier1_to": "120", "tier2": "28"}, {"tier2_to"}),
        ({"contract": "minimum"}, {"contract"}),
        ({"from_bill": "2027/4/1"}, {"from_bill"}),
    ],
    ids=lambda value: str(sorted(value) if isinstance(value, set) else value),
)
def test_a_fault_is_shown_on_its_field_and_what_was_typed_stays(admin, table, typed, fields):
    load(rates({"from_bill": "2027-04"}))
    admin.mend(table, **typed)
    assert admin.errors.keys() == fields
    assert {name: admin.value(name) for name in typed} == typed


def test_crossed_thresholds_are_refused_in_a_form(admin):
    refund = Parameter.objects.get(retailer__slug="haluene", area__slug="tokyo", name="market_refund_below")
    assert admin.mend(refund, value="10.01").errors.keys() == {"value"}


def test_a_threshold_cannot_be_deleted_if_the_version_before_it_would_cross_the_other(admin):
    raised = {"area": "tokyo", "value": "15"}
    load(parameters(raised | {"name": "market_charge_above"}, raised | {"name": "market_refund_below"}))
    charge = Parameter.objects.get(name="market_charge_above", value=15)
    admin.open(f"/admin/plans/parameter/{charge.pk}/delete/").submit()
    assert "上回ってしまいます" in admin.text
    admin.submit(_confirm="1", _reviewed=admin.context["review"].token)
    assert stored(charge)


def test_a_second_term_from_the_same_month_is_refused_on_the_plans_page(admin, plan):
    added = {
        "upfront_fees-1-amount": "1",
        "upfront_fees-1-source": "見本",
        "upfront_fees-1-status": "confirmed",
    }
    admin.edit(plan).submit({"upfront_fees-TOTAL_FORMS": "2", **added})
    assert "重複" in admin.text


def test_two_admins_on_one_row_get_a_conflict_and_lose_nothing(admin, table):
    other = RateAdmin("rates-b").edit(table)
    admin.mend(table, tier1="26").confirm()
    other.submit(basic_30a="950", intent="mend")
    assert other.errors.keys() == {"__all__", "tier1"}
    assert "rates-a" in other.text
    assert stored(table).basic_30a == 900

    other.submit().confirm()
    assert (stored(table).tier1, stored(table).basic_30a) == (26, 950)


def test_a_conflict_between_review_and_confirmation_is_caught_on_the_plans_page(admin, plan):
    admin.edit(plan).submit({PENALTY: "9900"} | MENDING)
    RateAdmin("rates-b").mend(plan.cancellation_rules.get(), penalty="10000").confirm()
    admin.confirm()
    assert "「10,000」に変更しました" in admin.text
    assert (admin.value(PENALTY), plan.cancellation_rules.get().penalty) == ("9900", 10000)


def test_a_term_that_someone_else_deleted_is_pointed_out(admin, plan):
    admin.edit(plan)
    plan.cancellation_rules.all().delete()
    assert "ほかの人が削除しました" in admin.submit({PENALTY: "9900"}).text
    assert not plan.cancellation_rules.exists()


def test_a_conflict_keeps_the_other_admins_ticks_and_areas(admin):
    retailer = Retailer.objects.get(slug="haluene")
    admin.edit(retailer)
    other = RateAdmin("rates-b").edit(retailer)
    other.submit(areas=other.fields.values["areas"][:3], has_fuel_coefficient=None)
    other.confirm(tick=other.asks_for_tick)
    admin.submit(hours="9:00〜17:00").submit()
    retailer = stored(retailer)
    assert (retailer.hours, retailer.areas.count(), retailer.has_fuel_coefficient) == (
        "9:00〜17:00",
        3,
        False,
    )


def test_revising_copies_the_version_in_force_and_the_new_one_waits_for_its_month(admin, table, client):
    load(rates({"from_bill": "2026-10", "tier1": "26"}))
    admin.open(f"/admin/plans/ratetable/add/?revise={table.pk}&month=2027年4月")
    assert (admin.value("from_bill"), admin.value("tier1")) == ("2027-04", "26.00")
    assert admin.submit(tier1="270").asks_for_tick
    admin.submit(_edit="1").submit(tier1="27").confirm()
    assert quote(client, "2027-01")[:3] == [2600, 2600, 2700]
    assert quote(client, "2026-04")[0] == 2520
    assert "start=2027-03&amp;plan=otoku-simple" in admin.edit(table.plan).html


@pytest.mark.parametrize(
    ("waiting", "copy"), [("2027-04", ("2027-01", "25.20")), ("2027-01", ("2027-02", "26.00"))]
)
def test_revising_takes_the_first_free_month_and_the_version_in_force_then(admin, table, waiting, copy):
    load(rates({"from_bill": waiting, "tier1": "26"}))
    admin.open(f"/admin/plans/ratetable/add/?revise={table.pk}")
    assert (admin.value("from_bill"), admin.value("tier1")) == copy


def test_revising_an_outdated_version_asks_for_a_new_source(admin, table):
    load(rates({"status": "outdated"}))
    assert admin.open(f"/admin/plans/ratetable/add/?revise={table.pk}").value("source") == ""


def test_revising_a_term_leaves_earlier_contracts_alone(admin, plan):
    admin.open(f"/admin/plans/cancellationrule/add/?revise={plan.cancellation_rules.get().pk}")
    admin.submit(penalty="11000").confirm()
    assert list(plan.cancellation_rules.values_list("from_start", "penalty", "window_from")) == [
        ("", 9800, 36),
        ("2027-01", 11000, 36),
    ]


def test_a_copy_has_all_the_terms_and_is_not_on_sale_yet(admin):
    original = Plan.objects.filter(deferrals__isnull=False, add_ons__isnull=False).first()
    load(rates({"plan": original.slug}))
    admin.open(f"/admin/plans/plan/{original.pk}/copy/")
    assert admin.submit(slug=original.slug).context["form"].errors.keys() == {"slug"}
    admin.submit(slug="sample", name="見本プラン")
    copy = Plan.objects.get(slug="sample")
    for name in ("upfront_fees", "cancellation_rules", "add_ons", "deferrals", "rate_tables"):
        rows = [getattr(plan, name).values() for plan in (copy, original)]
        mine, theirs = ([row | {"id": 0, "plan_id": 0} for row in each] for each in rows)
        assert mine == theirs != []
    assert not copy.on_sale
    assert list(copy.clauses.all()) == list(original.clauses.all()) != []


def test_a_withdrawn_plan_stays_but_is_not_offered(admin, plan, client):
    admin.open("/admin/plans/plan/").submit(action="withdraw", _selected_action=plan.pk, index="0")
    admin.confirm(tick=True)
    answer = client.get("/api/v1/compare", {"area": "tokyo", "size": 30, "kwh": 260}).json()
    assert plan.slug in [entry["slug"] for entry in answer["unavailable"]]
    assert "販売中" in admin.open(f"/admin/plans/plan/{plan.pk}/history/").text


def test_rows_are_marked_as_confirmed_today_from_their_list(admin):
    rule = CancellationRule.objects.filter(as_of=None).first()
    admin.open("/admin/plans/cancellationrule/?concern=undated")
    admin.submit(action="confirm_today", _selected_action=rule.pk, index="0")
    assert stored(rule).as_of == date(2026, 12, 21)


def test_deleting_from_a_list_is_reviewed_too(admin, table):
    admin.open("/admin/plans/ratetable/").submit(
        action="delete_selected", _selected_action=table.pk, index="0"
    )
    assert admin.submit().differences("otoku-simple")
    assert stored(table)
    admin.confirm(tick=admin.asks_for_tick)
    assert not RateTable.objects.filter(pk=table.pk).exists()


def test_markup_in_a_name_stays_text_in_the_review_and_the_history(admin, plan):
    admin.edit(plan).submit({PENALTY: "9900"}, name="<i>見本</i>")
    pages = [
        admin.html,
        admin.confirm().html,
        admin.edit(ChangeSet.objects.first()).html,
        admin.edit(plan).html,
    ]
    assert all("&lt;i&gt;見本" in html and "<i>" not in html for html in pages)


@pytest.mark.parametrize(
    "model", [RateTable, CancellationRule, Parameter, Levy], ids=lambda model: model.__name__
)
def test_the_simulator_link_of_a_version_gives_a_quote(admin, model, client):
    for row in (model.objects.first(), model.objects.last()):
        url = admin.edit(row).context["simulator_url"]
        assert client.get("/api/v1/compare" + url.removeprefix("/")).json()["plans"]
