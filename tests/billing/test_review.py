"""What the review catches, and what it lets pass. Every typed figure here is invented."""

import pytest

from billing.catalogue import current_catalogue
from billing.review import customers
from plans.models import (
    Area,
    ChangeSet,
    FuelFormula,
    FuelPrice,
    JepxPrice,
    Plan,
    RateTable,
    Retailer,
    Scenario,
    Setting,
    UpfrontFee,
)
from tests.admin_client import RateAdmin
from tests.plans.sheets import everything, load, parameters, rates

SHEETS = "/admin/sheets/"
MINIMUM = {"area": "kansai", "contract": "minimum", "basic_30a": "", "basic_40a": ""}
MINIMUM |= {"minimum_charge": "500", "minimum_kwh": "15"}
TIERS = {"tier1": "22", "tier1_to": "120", "tier2": "26", "tier2_to": "300", "tier3": "29"}
LOST_BASELINE, LOST_RANK, LOST_PRICES = "差額が出なくなります", "順位が付かなくなります", "単価がなくなり"
LOST_OFFER, NO_ANSWER = "比較に出なくなります", "試算できなくなります"


@pytest.fixture
def admin(shipped):
    return RateAdmin()


def table_of(plan, area="tokyo", contract="ampere"):
    return RateTable.objects.filter(plan__slug=plan, area__slug=area, contract=contract).latest("from_bill")


def refused_unticked(admin):
    """The review's alerts, having seen that they stand first and that nothing is saved without the tick."""
    before, alerts = everything(), admin.alerts
    assert admin.html.index('id="alerts"') < admin.html.index('class="rows"')
    assert "チェックを入れてください" in admin.confirm().text
    assert everything() == before
    return alerts


def test_there_are_49_standard_customers(shipped):
    areas = current_catalogue().areas.values()
    assert sum(len(customers.queries(a.slug, a.contracts, 0, customers.STANDARD)) for a in areas) == 49


def test_a_levy_is_priced_in_every_area_today_and_from_its_own_month(admin):
    admin.open("/admin/plans/levy/add/").submit(from_bill="2027-05", levy_per_kwh="5.00", source="見本")
    assert not admin.asks_for_tick
    # 260 kWh at 4.18 and at 5.00 are 1,086 and 1,300 yen. From January, three bills come before May's.
    assert admin.differences("regulated-tokyo")["tokyo", 30, 260] == 214 * 33
    assert admin.differences("regulated-okinawa", "2027-04")["okinawa", None, 260] == 214 * 36
    assert len({visit.query.area for visit in admin.context["review"].effects.visits}) == 10


def test_moving_a_tables_month_forward_leaves_today_without_prices(admin):
    admin.mend(table_of("ecotoku-simple"), from_bill="2027-06")
    assert LOST_PRICES in refused_unticked(admin)


def test_moving_a_month_needs_a_tick_even_where_an_older_table_steps_in(admin):
    admin.mend(table_of("regulated-tokyo"), from_bill="2027-01")
    assert "2026-12 から 2027-01" in refused_unticked(admin)


def test_a_fuel_scheme_that_has_no_formula_costs_the_baseline_and_ranks(admin):
    admin.open(SHEETS).upload("retailer,fuel_scheme\nincumbent-tokyo,regulated2\n")
    assert "算定式が登録されていない" in admin.text
    alerts = refused_unticked(admin)
    assert LOST_BASELINE in alerts and f"燃料費調整額が不明になり、{LOST_RANK}" in alerts


@pytest.mark.parametrize("typed", [{"household_contract": "minimum"}, {"has_kva": None}], ids=str)
def test_an_areas_contract_kinds_turn_customers_away(admin, typed):
    admin.edit(Area.objects.get(slug="tokyo")).submit(typed)
    assert NO_ANSWER in refused_unticked(admin)


@pytest.mark.parametrize(
    ("write", "said"),
    [
        (lambda admin, plan: admin.delete(plan), LOST_BASELINE),
        (lambda admin, plan: admin.act("delete_selected", [plan]).submit(), LOST_BASELINE),
        (lambda admin, plan: admin.edit(plan).submit(baseline_for=""), LOST_BASELINE),
        (lambda admin, plan: admin.edit(plan).submit({"upfront_fees-0-DELETE": "on"}), LOST_RANK),
        (lambda admin, plan: admin.edit(plan).submit({"cancellation_rules-0-penalty": ""}), LOST_RANK),
        (lambda admin, plan: admin.edit(plan).submit(on_sale=None), LOST_OFFER),
        (lambda admin, plan: admin.edit(plan).submit(audience="business"), LOST_OFFER),
        (lambda admin, plan: admin.act("withdraw", [plan]), LOST_OFFER),
        (lambda admin, plan: admin.edit(plan.retailer).submit(areas=Area.objects.first().pk), LOST_OFFER),
        (lambda admin, plan: admin.open(SHEETS).upload(f"plan,on_sale\n{plan.slug},0\n"), LOST_OFFER),
        (
            lambda admin, plan: admin.delete(FuelFormula.objects.get(scheme="regulated", area__slug="tokyo")),
            LOST_RANK,
        ),
    ],
)
def test_a_loss_needs_a_tick_on_every_way_of_writing(admin, write, said):
    write(admin, Plan.objects.get(slug="regulated-tokyo"))
    assert not list(admin.context["messages"])
    assert said in refused_unticked(admin)


def test_a_revert_that_takes_prices_away_needs_a_tick(admin):
    load(rates())
    admin.edit(ChangeSet.objects.first()).submit()
    assert LOST_PRICES in refused_unticked(admin)


def test_a_revert_that_brings_a_slip_back_needs_a_tick(admin):
    load(rates({"tier1": "252"}))
    load(rates())
    admin.edit(ChangeSet.objects.first()).submit()
    assert "25.20 から 252.00" in refused_unticked(admin)


def test_deleting_a_month_that_only_a_scenario_replays_needs_a_tick(admin):
    admin.delete(JepxPrice.objects.get(month="2022-08", area__slug="tokyo"))
    assert "削除します" in refused_unticked(admin)


def test_deleting_every_scenario_is_told_and_breaks_nothing(admin):
    admin.act("delete_selected", list(Scenario.objects.all())).submit()
    assert NO_ANSWER in admin.alerts


def test_a_slipped_fuel_price_is_shown_on_plans_that_have_a_fuel_adjustment(admin):
    admin.edit(FuelPrice.objects.get(bill_month="2027-01")).submit(coal="233310")
    headlines = admin.context["review"].effects.headlines
    assert all(line.total.plan.scheme != "none" and line.total.difference > 0 for line in headlines)
    assert "23,331 から 233,310" in refused_unticked(admin)


def test_a_changed_verdict_needs_a_tick_though_no_figure_moves_far(admin):
    # With 2.85 yen less on each of the first 120 kWh, this plan is the cheapest for a small household.
    admin.edit(table_of("eneos-v")).submit(tier1="27.00")
    assert [group.title for group in admin.context["review"].alert_groups] == ["おすすめの判定が変わります"]
    assert "から「ENEOSでんき Vプラン・Aプランに乗り換え」へ" in refused_unticked(admin)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (MINIMUM | TIERS | {"minimum_kwh": "115"}, "115 は、規制料金（15）"),
        (MINIMUM | TIERS | {"minimum_kwh": "1"}, "1 は、規制料金（15）"),
        (MINIMUM | TIERS | {"minimum_charge": "5000"}, "5,000.00 は、規制料金（522.58）"),
        (TIERS | {"tier2_to": "3000"}, "3,000 は、規制料金（120 / 300）"),
        (TIERS | {"tier1_to": "12"}, "12 は、規制料金（120 / 300）"),
        (TIERS | {"tier3": "2.9"}, "2.90 は、規制料金"),
        ({"tier1": "58.20"}, "基本料金と電力量料金の合計"),
        # Kansai has no regulated table by kVA.
        (
            MINIMUM | {"contract": "kva", "minimum_charge": "", "minimum_kwh": "", "basic_per_unit": "4400"},
            "4,400",
        ),
    ],
)
def test_a_slip_in_a_first_table_shows_against_the_regulated_one(admin, row, said):
    admin.open(SHEETS).upload(rates(row))
    assert said in refused_unticked(admin)


@pytest.mark.parametrize(
    ("name", "value", "is_slip"),
    [("fuel", "10", True), ("fuel", "0.1", False), ("market", "0.11", True), ("market", "1.1", False)],
)
def test_a_first_coefficient_is_set_against_one(admin, name, value, is_slip):
    row = {"retailer": "ecolog", "name": f"{name}_coefficient", "value": value}
    assert ("係数が" in admin.open(SHEETS).upload(parameters(row)).alerts) == is_slip


@pytest.mark.parametrize(("typed", "is_slip"), [("3280.80", True), ("328.08", False)])
def test_a_first_minimum_monthly_charge_is_set_against_the_basic_charge(admin, typed, is_slip):
    admin.edit(table_of("regulated-tokyo")).submit(minimum_monthly=typed)
    assert ("基本料金 1,176.18" in admin.alerts) == is_slip


def test_a_slip_in_a_first_fee_shows_against_the_other_plans(admin):
    UpfrontFee.objects.filter(plan__slug="otoku-simple").delete()
    admin.open(SHEETS).upload("plan,amount,source\notoku-simple,38500,見本\n")
    assert "38,500 は、登録済みの最大値 3,850" in admin.alerts


@pytest.mark.parametrize(
    "sheet",
    [
        rates({"tier1": "21.00"}),
        rates(MINIMUM | TIERS | {"minimum_charge": "0", "minimum_kwh": "0"}),
        # The regulated 30 A charge rose by 240.93 in that month.
        rates({}, {"from_bill": "2026-12", "basic_30a": "1140.93", "basic_40a": "1606.04"}),
        "month,area,yen_per_kwh,source\n2026-11,tokyo,17.00,見本\n",
        "bill_month,subsidy_per_kwh,source\n2027-04,1.50,見本\n",
    ],
    ids=["first table", "no minimum charge", "in step", "market", "subsidy"],
)
def test_good_data_needs_no_tick(admin, sheet):
    assert not admin.open(SHEETS).upload(sheet).alerts
    assert "取り込みました" in admin.confirm().text


@pytest.mark.parametrize("price", ["170.0", "1.70"])
def test_a_market_price_far_from_the_last_years_needs_a_tick(admin, price):
    admin.open(SHEETS).upload(f"month,area,yen_per_kwh,source\n2026-11,tokyo,{price},見本\n")
    assert "最近の実績（11.17〜27.02）" in admin.alerts


def test_the_thresholds_are_data_but_a_sheet_cannot_widen_its_own(admin):
    load(rates())
    wider, dearer = "setting,value\nlarge_move_percent,40\n", rates({"tier1": "32.00"})
    assert "25.20 から 32.00" in admin.open(SHEETS).upload(wider, dearer).alerts
    load(wider)
    assert Setting.objects.get(name="large_move_percent").value == 40
    assert not admin.open(SHEETS).upload(dearer).alerts


def test_anothers_save_stops_a_confirmation_only_if_it_leaves_more_to_tick(admin):
    plan = Plan.objects.get(slug="otoku-simple")
    load(rates())
    admin.mend(table_of(plan.slug), tier1="26")
    load(rates({"area": "chubu"}))
    admin.confirm()
    assert table_of(plan.slug).tier1 == 26

    assert not admin.edit(table_of("eneos-v", "hokuriku")).submit(tier3="36.00").asks_for_tick
    load("setting,value\nlarge_move_percent,0\n")
    assert "もう一度確かめて" in admin.confirm().text
    assert admin.asks_for_tick


def test_a_copy_that_goes_on_sale_at_once_is_reviewed(admin):
    admin.open(f"/admin/plans/plan/{Plan.objects.get(slug='terasel-cho').pk}/copy/")
    # On a tie the verdict takes the first slug.
    admin.submit(slug="a-copy", name="見本プラン", on_sale="on")
    assert "見本プランに乗り換え" in refused_unticked(admin)


def test_confirming_outdated_tables_needs_a_new_source_and_a_review(admin):
    doubted = RateTable.objects.filter(plan__retailer__slug="grandata")
    tables, before = list(doubted), everything()
    admin.act("confirm_today", tables)
    for source in ("", f" {tables[0].source}　"):
        assert admin.submit(source=source).context["form"].errors.keys() == {"source"}
    assert len(admin.submit(source="見本の新しい料金表").context["review"].rows) == len(tables) > 50
    assert admin.submit(_edit="1").value("source") == "見本の新しい料金表"
    assert everything() == before
    assert f"{len(tables)}件が、数値はそのままで確認済み" in refused_unticked(admin.submit())
    admin.confirm(tick=True)
    assert set(doubted.values_list("status", "source")) == {("confirmed", "見本の新しい料金表")}


def test_an_old_source_confirms_nothing_in_a_form_or_a_sheet(admin):
    load(rates({"status": "outdated"}))
    assert admin.edit(table_of("otoku-simple")).submit(status="confirmed").errors.keys() == {"source"}
    assert "出典が同じまま" in admin.open(SHEETS).upload(rates()).alerts


@pytest.mark.parametrize("model", [Area, Retailer, Plan, Scenario, FuelFormula], ids=lambda m: m.__name__)
def test_an_identifier_in_use_cannot_be_edited(admin, model):
    row, before = (
        model.objects.filter(**{"scheme": "regulated"} if model is FuelFormula else {}).first(),
        everything(),
    )
    assert not {"slug", "scheme"} & admin.edit(row).fields.values.keys()
    admin.submit(slug="other", scheme="other")
    assert everything() == before


def test_a_plans_identifier_can_be_mended_until_it_has_been_on_sale(admin):
    admin.open(f"/admin/plans/plan/{Plan.objects.get(slug='otoku-simple').pk}/copy/").submit(slug="sampel")
    admin.submit(slug="sample").confirm(tick=admin.asks_for_tick)
    plan = Plan.objects.get(slug="sample")
    admin.act("put_on_sale", [plan]).confirm()
    admin.act("withdraw", [plan]).confirm(tick=True)
    assert "slug" not in admin.edit(plan).fields.values
