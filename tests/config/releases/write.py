"""Run by `make release-backup`, and by nothing else: it leaves what this release stores in a new folder here.

The site has had an admin's edits, some of them reverted, and quotes in each state. Every figure is invented.
"""

import gzip
import json
import re
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.db import connection

from billing.desk.models import Quote
from config import backup
from plans.models import ChangeSet, Retailer
from tests.admin_client import RateAdmin
from tests.config import postgres
from tests.config.installation import Installation
from tests.config.releases import QUERIES, figures
from tests.desk.calls import DETAILS, PASSWORD, SHOP, Call, set_operator, signed_in
from tests.plans.sheets import rates

TOKYO = {"area__slug": "tokyo"}
# The model, which of its rows, and what is typed into that row's form.
EDITS = [
    ("discount", {"plan__slug": "chiiki-business-f"}, {"last_bill": "6", "stay_months": "48"}),
    ("discount", {"plan__slug": "epark-standard"}, {"customers": ""}),
    ("retailer", {"slug": "haluene"}, {"fuel_scheme": "none"}),
    ("retailer", {"slug": "grandata"}, {"phone": "0120-000-001"}),
    ("ratetable", {"plan__slug": "ecotoku-simple", "contract": "ampere", **TOKYO}, {"tier1": "27.77"}),
    ("fuelformula", {"scheme": "regulated", "part": "main", **TOKYO}, {"base_price": "85000"}),
    ("upfrontfee", {"plan__slug": "ecotoku-start"}, {"amount": "1234"}),
]


def confirm(admin):
    if 'name="_confirm"' in admin.html:
        admin.confirm(tick=admin.asks_for_tick)
    assert 'class="errorlist' not in admin.html, admin.errors


def edit_the_catalogue():
    admin = RateAdmin()
    for done, (model, which, typed) in enumerate(EDITS, 1):
        confirm(admin.edit(apps.get_model("plans", model).objects.get(**which)).submit(typed, intent="mend"))
        assert ChangeSet.objects.filter(author="rates-a").count() == done, typed
    confirm(admin.edit(ChangeSet.objects.first()).submit())  # Reverts the last.
    deleted = apps.get_model("plans", EDITS[0][0]).objects.get(plan__slug="epark-double")
    confirm(admin.open(f"/admin/plans/{EDITS[0][0]}/{deleted.pk}/delete/").submit())
    levy = "from_bill,levy_per_kwh,status,source\n2027-05,4.50,confirmed,見本\n"
    confirm(admin.open("/admin/sheets/").upload(levy, rates()))
    assert ChangeSet.objects.filter(author="rates-a").count() == len(EDITS) + 3
    assert Retailer.objects.get(slug="haluene").fuel_scheme == "none"


def take_calls():
    sales = signed_in("sales-a")
    applied = Call(sales, **DETAILS, note="一行目\r\n二行目").tick_all().save("apply")
    Call(sales, SHOP, name="見本商店").save("decline")
    sales.post(f"{applied.get_absolute_url()}price-again/")
    sales.post("/code/", {"query": QUERIES[0]})
    assert sorted(Quote.objects.values_list("outcome", flat=True)) == ["applied", "declined", "open"]


def sqlite_file(scratch):
    with closing(sqlite3.connect(scratch / "copy")) as copy:
        connection.connection.backup(copy)
        copy.executescript("DELETE FROM django_session; VACUUM")
    return (scratch / "copy").read_bytes()


def postgresql_dump(backup_file, scratch):
    with postgres.running() as server:
        Installation(scratch / "data", server.url).run("restore", backup_file)
        dump = [postgres.program("pg_dump"), "--no-owner", "--rows-per-insert=500", server.url]
        return re.sub(rb"(?m)^\\.*\n", b"", subprocess.check_output(dump))  # Less psql's own commands.


@pytest.mark.django_db(transaction=True)
def test_write_what_this_release_stores(shipped, settings, client, tmp_path):
    set_operator(privacy_notice="見本の個人情報の扱い", retention_days=200, link_days=45)
    take_calls()
    edit_the_catalogue()
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    for user in User.objects.all():
        user.set_password(PASSWORD)
        user.save()

    folder = Path(__file__).with_name(subprocess.getoutput("git rev-parse --short=7 HEAD"))
    folder.mkdir()
    backup.write(folder / "site.backup")
    (folder / "denki.sqlite3.gz").write_bytes(gzip.compress(sqlite_file(tmp_path)))
    (folder / "postgresql.sql.gz").write_bytes(
        gzip.compress(postgresql_dump(folder / "site.backup", tmp_path))
    )
    (folder / "answers.json").write_text(
        json.dumps({q: figures(client, q) for q in QUERIES}, indent=1) + "\n"
    )
