from datetime import UTC, date, datetime

import pytest
from django.core.management import CommandError, call_command

from plans.health import findings
from plans.models import Area, CancellationRule, FuelPrice, Levy, Plan, RateTable
from tests import factories
from tests.admin_client import RateAdmin
from tests.plans.sheets import load, parameters, rates, spot_file

pytestmark = pytest.mark.usefixtures("shipped")


def about(words):
    return next((finding for finding in findings() if words in finding.title), None)


def test_the_command_fails_only_while_a_routine_update_is_overdue(capsys):
    with pytest.raises(CommandError, match="2026年11月のJEPX"):
        call_command("data_health")
    load(spot_file("2026-11"))
    capsys.readouterr()
    call_command("data_health")
    assert "単価が未登録のプラン" in capsys.readouterr().out


def test_a_month_ends_in_tokyo(clock):
    FuelPrice.objects.filter(bill_month__gt="2026-11").delete()
    load(spot_file("2026-11"))
    clock.move_to(datetime(2026, 12, 31, 14, 59, tzinfo=UTC))
    assert (about("JEPX"), about("燃料価格").is_overdue) == (None, False)
    clock.move_to(datetime(2026, 12, 31, 15, 0, tzinfo=UTC))
    assert about("2026年12月のJEPX").is_overdue
    assert about("燃料価格").is_overdue


def test_a_gap_among_recent_months_is_overdue_too():
    FuelPrice.objects.filter(bill_month="2026-07").delete()
    assert about("2026年7月").is_overdue


@pytest.mark.parametrize(
    ("today", "is_overdue"), [("2027-03-31", False), ("2027-04-01", True), ("2027-06-01", True)]
)
def test_the_levy_for_may_is_overdue_from_april(clock, today, is_overdue):
    clock.move_to(datetime.fromisoformat(f"{today}T03:00Z"))
    assert about("2027年5月からの再エネ").is_overdue == is_overdue
    factories.LevyFactory(from_bill="2027-05")
    assert not about("2027年5月からの再エネ")


def test_findings_are_ordered_by_the_plans_on_sale_that_they_affect():
    affected = [finding.plans for finding in findings()]
    assert affected == sorted(affected, reverse=True)
    unknown = CancellationRule.objects.filter(penalty=None)
    assert about("契約解除料").plans == unknown.count() > 1
    Plan.objects.filter(pk=unknown.first().plan_id).update(on_sale=False)
    assert about("契約解除料").plans == unknown.count() - 1


def test_a_table_takes_its_plan_off_the_list_for_that_area_alone():
    def unpriced(area):
        return "otoku-simple" in RateAdmin().open(f"/admin/plans/plan/?unpriced={area}").text.split()

    load(rates({}, {"area": "chubu", "from_bill": "2028-01"}))
    assert (unpriced("tokyo"), unpriced("chubu")) == (False, True)
    assert [link.label for link in about("一部の契約種別").links] == [
        "おトクでんき シンプルプランJ 東京 契約容量（kVA）"
    ]


def test_a_parameter_for_one_area_leaves_the_others_listed():
    load(parameters({"area": "tokyo", "name": "capacity_per_kw", "value": "100"}))
    [label] = [link.label for link in about("ハルエネ").links if "1kW" in link.label]
    assert "東北" in label
    assert "東京" not in label


@pytest.mark.parametrize(("as_of", "is_listed"), [(date(2025, 12, 22), False), (date(2025, 12, 21), True)])
def test_a_row_in_force_is_listed_a_year_after_its_confirmation(as_of, is_listed):
    RateTable.objects.all().delete()
    plan, area = Plan.objects.get(slug="otoku-simple"), Area.objects.get(slug="tokyo")
    factories.RateTableFactory(plan=plan, area=area, from_bill="2020-01", as_of=date(2020, 1, 1))
    table = factories.RateTableFactory(plan=plan, area=area, as_of=as_of)
    urls = [link.url for link in about("1年以上").links if "ratetable" in link.url]
    assert urls == [f"/admin/plans/ratetable/{table.pk}/change/"] * is_listed


def test_every_link_opens_for_a_rate_admin():
    Levy.objects.update(status="doubtful")
    admin = RateAdmin()
    urls = {link.url for finding in findings() for link in finding.links[:3]}
    assert len(urls) > 20
    for url in urls:
        assert admin.open(url).path == url
