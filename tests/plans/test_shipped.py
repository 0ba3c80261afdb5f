import shutil
from decimal import Decimal

import pytest
from django.core.management import CommandError

from plans.changes.recording import catalogue_models
from plans.models import Area, CancellationRule, Levy, Plan, ShippedRecord
from plans.sheets import shipped as shipment
from tests.admin_client import RateAdmin
from tests.plans.sheets import everything, load

UPGRADE = "/admin/upgrade/"


@pytest.fixture
def release(shipped, settings, tmp_path):
    """Edits the shipped files, as a newer release would."""
    shutil.copytree(settings.CATALOGUE_DIR, tmp_path, dirs_exist_ok=True)
    settings.CATALOGUE_DIR = tmp_path

    def edit(pattern, old, new):
        [path] = tmp_path.glob(pattern)
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new, 1))

    return edit


def levy(month):
    return Levy.objects.filter(from_bill=month).values_list("levy_per_kwh", flat=True).first()


def test_the_first_start_loads_the_catalogue_and_no_later_one_does_even_when_all_is_deleted(db):
    assert shipment.load_if_empty()
    assert Plan.objects.exists()
    for model in reversed(catalogue_models()):
        model.objects.all().delete()
    assert not shipment.load_if_empty()
    assert not Area.objects.exists()


def test_a_faulty_shipped_file_loads_nothing(db, settings, tmp_path):
    shutil.copytree(settings.CATALOGUE_DIR, tmp_path, dirs_exist_ok=True)
    settings.CATALOGUE_DIR = tmp_path
    (tmp_path / "sheets/levy.csv").write_text("from_bill,levy_per_kwh,source\n2020-05,x,見本\n")
    with pytest.raises(CommandError, match=r"levy\.csv"):
        shipment.load_if_empty()
    assert not (Area.objects.exists() or ShippedRecord.objects.exists())


def test_newer_figures_and_terms_wait_for_the_preview(release):
    admin, before = RateAdmin(), everything()
    assert UPGRADE not in admin.open("/admin/").html
    release("sheets/levy.csv", "2020-05,2.98", "2020-05,2.99")
    release("sheets/cancellation-rules.csv", "epark-standard,,3850", "epark-standard,,3900")
    assert not shipment.load_if_empty()
    assert UPGRADE in admin.open("/admin/").html
    assert "3,900" in admin.open(UPGRADE).text
    assert everything() == before

    admin.confirm()
    assert levy("2020-05") == Decimal("2.99")
    assert CancellationRule.objects.get(plan__slug="epark-standard").penalty == 3900
    assert shipment.count_newer() == 0


def test_an_upgrade_keeps_what_an_admin_edited_deleted_or_added(release):
    load("from_bill,levy_per_kwh,source\n2020-05,3.00,見本\n2019-05,2.90,見本\n")
    Levy.objects.filter(from_bill="2021-05").delete()
    release("sheets/levy.csv", "2020-05,2.98", "2019-05,2.95,confirmed,見本\n2020-05,2.99")
    release("sheets/levy.csv", "2021-05,3.36", "2021-05,3.37")
    release("sheets/levy.csv", "2022-05,3.45", "2022-05,3.46")
    RateAdmin().open(UPGRADE).confirm()
    months = ["2019-05", "2020-05", "2021-05", "2022-05"]
    assert [levy(month) for month in months] == [Decimal("2.90"), 3, None, Decimal("3.46")]


def test_an_own_edit_is_replaced_when_ticked_and_previewed(release):
    load("from_bill,levy_per_kwh,source\n2020-05,3.00,見本\n")
    release("sheets/levy.csv", "2020-05,2.98", "2020-05,2.99")
    admin = RateAdmin().open(UPGRADE).confirm(replace='["levy", "2020-05"]')
    assert levy("2020-05") == 3
    admin.confirm()
    assert levy("2020-05") == Decimal("2.99")


def test_shipped_rows_of_a_deleted_plan_do_not_block_an_upgrade(release):
    Plan.objects.get(slug="epark-standard").delete()
    release("sheets/cancellation-rules.csv", "epark-standard,,3850", "epark-standard,,3900")
    release("sheets/levy.csv", "2020-05,2.98", "2020-05,2.99")
    admin = RateAdmin().open(UPGRADE)
    assert "反映しません" in admin.text
    admin.confirm()
    assert levy("2020-05") == Decimal("2.99")


def test_a_slip_in_a_release_needs_a_tick_too(release):
    release("sheets/levy.csv", "2026-05,4.18", "2026-05,41.8")
    admin = RateAdmin().open(UPGRADE)
    assert "4.18 から 41.80" in admin.alerts
    admin.confirm()
    assert levy("2026-05") == Decimal("4.18")
