"""The admin's own pages: sheets, the monthly routine, history and roles."""

import re
from datetime import timedelta
from decimal import Decimal

import pytest
from django.contrib.auth.models import Group, Permission, User

from plans import revision
from plans.models import ChangeSet, FuelPrice, JepxPrice, PendingFile, RateTable
from plans.models.roles import RATE_ADMIN
from tests.admin_client import RateAdmin, rate_admin_user
from tests.plans.sheets import counts, everything, load, rates, spot_file
from tests.plans.test_customs import VALUES, series

SHEETS, MONTHLY = "/admin/sheets/", "/admin/monthly/"
TABLES = RateTable.objects.filter(plan__slug="otoku-simple")


@pytest.fixture
def admin(shipped):
    return RateAdmin()


@pytest.fixture
def fuel(shipped):
    FuelPrice.objects.filter(bill_month="2027-01").update(crude=70000, lng=90000, coal=20000)
    revision.bump()
    return {"crude": "７０，０００", "lng": "90,000円", "coal": "20000"}


def test_the_preview_lists_each_kind_of_row_and_a_fault_blocks_the_import(admin):
    load(rates({}, {"area": "chubu"}))
    before = everything()
    sheet = rates({}, {"area": "chubu", "tier1": "26"}, {"area": "tohoku"}, {"area": "kyushu", "tier1": "-1"})
    review = admin.open(SHEETS).upload(sheet).context["review"]
    assert counts(review.report) == {"new": 1, "changed": 1, "unchanged": 1, "faulty": 1}
    assert all(f"sheet1.csv {line}行目" in admin.text for line in (2, 3, 4, 5))
    assert "R列 (tier1)" in admin.text
    assert "_confirm" not in admin.html
    admin.submit(_confirm="1", _reviewed=review.token)
    assert everything() == before


def test_an_upload_is_kept_in_the_database_until_it_is_applied_once(admin):
    load(rates())
    admin.open(SHEETS).upload(rates({"tier1": "26"}))
    fields = admin.fields
    assert (TABLES.get().tier1, PendingFile.objects.count()) == (Decimal("25.20"), 1)
    admin.confirm()
    assert (TABLES.get().tier1, PendingFile.objects.count()) == (26, 0)
    assert (ChangeSet.objects.first().author, ChangeSet.objects.first().subject) == ("rates-a", "sheet1.csv")
    assert "取り込み済み" in admin.submit(fields.values, _confirm="1").text


def test_an_abandoned_upload_is_cleared_after_a_day(admin, clock):
    admin.open(SHEETS).upload(rates())
    clock.shift(timedelta(hours=25))
    RateAdmin().open(SHEETS).upload(rates())
    assert PendingFile.objects.count() == 1


def test_an_import_is_previewed_again_if_its_rows_changed_meanwhile(admin):
    load(rates())
    admin.open(SHEETS).upload(rates({"tier1": "26"}))
    load(rates({"tier1": "27"}))
    assert "もう一度確かめて" in admin.confirm().text
    assert TABLES.get().tier1 == 27


def test_a_typing_error_in_a_new_version_needs_a_tick(admin):
    load(rates())
    admin.open(SHEETS).upload(rates({"from_bill": "2027-04", "tier1": "252.0"})).confirm()
    assert TABLES.count() == 1
    admin.confirm(tick=True)
    assert TABLES.count() == 2


def test_a_plans_template_has_a_row_for_each_table_that_it_can_have(admin):
    text = admin.client.get(f"{SHEETS}template/rates.csv?plan=epark-standard").content.decode()
    begun = [line.split(",")[1:3] for line in text.splitlines()[1:]]
    assert len(begun) == 18
    assert ["関西", "最低料金"] in begun


def test_the_whole_catalogue_downloads_as_one_workbook_that_imports_unchanged(admin):
    workbook = admin.client.get(f"{SHEETS}export/catalogue.xlsx").content
    assert counts(admin.open(SHEETS).upload(workbook).context["review"].report).keys() == {"unchanged"}
    for name in ("catalogue.csv", "rates.pdf", "other.csv"):
        assert admin.client.get(f"{SHEETS}export/{name}").status_code == 404


def test_the_monthly_routine_saves_both_parts_as_one_and_shows_the_fuel_units(admin, fuel):
    assert admin.open(MONTHLY).value("bill_month") == "2027-02"
    admin.upload(spot_file("2026-11", price=lambda *when: "18.00"), **fuel)
    # 0.0048 × 70,000 + 0.3827 × 90,000 + 0.6584 × 20,000 = 47,947 → 47,900.
    # (47,900 − 86,100) × 0.183 ÷ 1,000.
    assert admin.context["fuel_units"].by_area["東京"][0]["per_kwh"] == Decimal("-6.99")
    assert not FuelPrice.objects.filter(bill_month="2027-02").exists()

    assert "-6.99" in admin.confirm().text
    assert FuelPrice.objects.get(bill_month="2027-02").lng == 90000
    assert JepxPrice.objects.filter(month="2026-11", yen_per_kwh=18).count() == 9
    assert ChangeSet.objects.first().changes.count() == 10


def test_the_monthly_routine_takes_the_customs_file_and_links_to_front_pages_alone(admin):
    links = re.findall(r'href="(https?://[^"]+)"', admin.open(MONTHLY).html)
    assert links == ["https://www.jepx.jp/", "https://www.customs.go.jp/"]
    published = {month: found for month, found in VALUES.items() if month < "2026/12"}
    review = admin.upload(series(published).encode("cp932")).context["review"]
    assert (review.slips, len(review.rows)) == ([], 1)
    assert "原油 101,000円" in admin.text
    admin.confirm(tick=admin.asks_for_tick)
    added = FuelPrice.objects.latest("bill_month")
    assert (added.bill_month, added.lng, added.status) == ("2027-02", 122_001, "derived")


def test_a_mistyped_fuel_price_keeps_the_chosen_file(admin, fuel):
    admin.open(MONTHLY).upload(spot_file("2026-11"), **fuel | {"coal": ""})
    assert admin.context["form"].errors.keys() == {"coal"}
    assert admin.submit(coal="200000").asks_for_tick
    admin.submit(_edit="1").submit(coal="20000").confirm()
    assert JepxPrice.objects.filter(month="2026-11").count() == 9


def test_the_monthly_page_takes_no_other_sheet_and_no_empty_form(admin):
    assert "燃料価格を入力してください" in admin.open(MONTHLY).submit().text
    assert "貿易統計の推移ファイルでもありません" in admin.upload(rates()).text


def test_a_refused_revert_links_to_the_later_change(admin):
    load(rates())
    first = ChangeSet.objects.first()
    load(rates({"tier1": "26"}))
    admin.edit(first).submit()
    assert "取り消せません" in admin.text
    assert f"/changeset/{ChangeSet.objects.first().pk}/change/" in admin.html


def test_a_rate_admin_signs_in_without_a_staff_flag_and_a_user_without_the_role_does_not(shipped, client):
    for user, status in ((User.objects.create_user("nobody-a"), 200), (rate_admin_user(), 302)):
        user.set_password("a long sample phrase")
        user.save()
        form = {"username": user.username, "password": "a long sample phrase", "next": "/admin/"}
        assert client.post("/admin/login/", form).status_code == status
    assert "データの点検" in client.get("/admin/").content.decode()


def test_a_rate_admin_holds_the_catalogue_and_nothing_else(admin):
    held = Group.objects.get(name=RATE_ADMIN).permissions.values_list("content_type__app_label", flat=True)
    assert set(held) == {"plans"}
    for path in ("/admin/auth/user/", "/admin/auth/group/", "/admin/auth/user/add/"):
        assert admin.client.get(path).status_code == 403


def test_someone_who_may_only_look_cannot_import_or_revert(shipped, client):
    load(rates())
    viewer = User.objects.create_user("viewer-a")
    viewer.user_permissions.set(Permission.objects.filter(codename__startswith="view_"))
    client.force_login(viewer)
    assert client.get(f"/admin/plans/plan/{TABLES.get().plan_id}/change/").status_code == 200
    for path in (
        SHEETS,
        MONTHLY,
        "/admin/upgrade/",
        f"/admin/plans/changeset/{ChangeSet.objects.first().pk}/change/",
    ):
        assert client.post(path).status_code == 403


def test_roles_and_permissions_are_named_in_japanese(admin_client):
    html = admin_client.get(f"/admin/auth/user/{rate_admin_user().pk}/change/").content.decode()
    assert "料金管理者" in html
    assert "料金表: 変更" in html
    assert "Can change" not in html
