"""What any release stored, as a backup or as a database, opens whole after every later migration."""

import gzip
import json
from decimal import Decimal
from pathlib import Path

import psycopg
import pytest
from django.apps import apps
from django.contrib.auth.models import Permission, User
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.test import Client

from billing.desk.models import Operator, Quote, ShortCode
from config.backup import archive, tables
from plans import revision
from plans.models import Change, ChangeSet, Clause, Levy, Retailer
from plans.sheets.shipped import count_newer
from tests.admin_client import RateAdmin
from tests.config.installation import empty_installation
from tests.config.releases import figures
from tests.config.releases.conversions import converted
from tests.desk.calls import DETAILS, PASSWORD

pytestmark = pytest.mark.django_db

RELEASES = Path(__file__).with_name("releases")
FOLDERS = sorted(path.parent.name for path in RELEASES.glob("*/site.backup"))


def put_database_in_place(release, installation):
    if installation.database_url:
        with psycopg.connect(installation.database_url) as database:
            database.execute(gzip.decompress((release / "postgresql.sql.gz").read_bytes()))
    else:
        installation.folder.mkdir()
        content = gzip.decompress((release / "denki.sqlite3.gz").read_bytes())
        (installation.folder / "denki.sqlite3").write_bytes(content)


@pytest.fixture(scope="module", params=FOLDERS)
def release(request):
    return RELEASES / request.param


@pytest.fixture(scope="module", params=["backup", "database"])
def upgraded(request, release, tmp_path_factory):
    """Today's commands open it in an installation of its own. This is all that it then holds."""
    folder = tmp_path_factory.mktemp("upgrade")
    with empty_installation(folder / "data") as installation:
        if request.param == "backup":
            installation.run("restore", release / "site.backup")
        else:
            put_database_in_place(release, installation)
        installation.run("backup", folder / "upgraded.backup")
        (folder / "levy.csv").write_text("from_bill,levy_per_kwh,status,source\n2028-05,4.6,confirmed,見本\n")
        installation.run("import_data", folder / "levy.csv")  # New rows find free ids.
    return folder / "upgraded.backup"


@pytest.fixture
def site(upgraded, settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    tables.replace(apps, archive.records(upgraded))
    revision.bump()
    ContentType.objects.clear_cache()
    yield
    ContentType.objects.clear_cache()


def rows_of(backup):
    rows = {}
    for record in archive.records(backup):
        if isinstance(record, dict):
            heading = record
        else:
            rows[heading["model"], record[0]] = dict(zip(heading["fields"], record, strict=True))
    return rows


def holds(found, expected):
    """A row that the history keeps gains the new columns too."""
    if isinstance(found, dict) and isinstance(expected, dict):
        return found.items() >= expected.items()
    return found == expected


def answers(release):
    recorded = json.loads((release / "answers.json").read_text())
    return {query: figures(Client(), query) for query in recorded}, recorded


def test_there_is_a_release_to_open():
    assert FOLDERS


def test_every_value_is_as_it_was_stored_or_converted_as_listed(release, upgraded):
    now, differences = rows_of(upgraded), []
    for (old_model, pk), old in rows_of(release / "site.backup").items():
        model, expected = converted(old_model, old)
        found = now.get((model, pk), {})
        differences += [
            (model, pk, name, value, found.get(name, "is gone"))
            for name, value in expected.items()
            if name not in found or not holds(found[name], value)
        ]
    assert differences[:20] == []


def test_the_admins_prices_give_the_figures_that_the_release_gave(release, site):
    now, then = answers(release)
    assert now == then


def test_staff_sign_in_and_open_every_quote_and_customers_their_links(site, client):
    assert client.post("/desk/login/", {"username": "sales-a", "password": PASSWORD}).status_code == 302
    assert Quote.objects.count() == 3
    listing, export = client.get("/desk/quotes/").text, client.get("/desk/quotes.csv").getvalue()
    for quote in Quote.objects.all():
        page = client.get(quote.get_absolute_url()).text
        summaries = [
            client.get(f"{quote.get_absolute_url()}summary/").text,
            Client().get(f"/q/{quote.token}/").text,
        ]
        assert quote.name in page and str(quote) in listing and quote.name.encode() in export
        for text in (page, *summaries):
            assert quote.plan_name in text
            assert quote.total is None or f"{quote.total:,}" in text
        again = client.post(f"{quote.get_absolute_url()}price-again/", follow=True)
        assert again.status_code == 200 and again.wsgi_request.path != quote.get_absolute_url()
    opened = client.post("/desk/", {"do": "open", "code": ShortCode.objects.get().code})
    assert opened.context["message"].kind == "opened"
    assert (Operator.current().retention_days, Operator.current().link_days) == (200, 45)


def test_every_entry_of_the_history_opens_and_reverting_them_all_brings_back_the_shipped_rows(site):
    admin = RateAdmin()
    wanted = Permission.objects.filter(content_type__app_label="plans")
    assert User.objects.get(username="rates-a").get_all_permissions() >= {
        f"plans.{p.codename}" for p in wanted
    }
    edits = list(ChangeSet.objects.filter(author="rates-a", reverts=None, reverted_by=None))
    assert len(edits) == 8
    for entry in ChangeSet.objects.all():
        admin.edit(entry)
    for entry in edits:
        admin.edit(entry).submit().confirm(tick=admin.asks_for_tick)
        assert entry.reverted_by.exists()
    assert not Levy.objects.filter(from_bill="2027-05").exists()
    assert Retailer.objects.get(slug="haluene").fuel_scheme == "pre-2023"


def test_taking_this_releases_shipped_figures_keeps_the_admins_edits(site):
    standing = ChangeSet.objects.filter(author="rates-a", reverts=None, reverted_by=None)
    changes = list(Change.objects.filter(change_set__in=standing))

    def edited_rows():
        return [list(change.model.objects.filter(pk=change.row_id).values()) for change in changes]

    before, admin = edited_rows(), RateAdmin().open("/admin/upgrade/")
    if count_newer():
        admin.confirm(tick=admin.asks_for_tick)
    assert count_newer() == 0
    assert edited_rows() == before
    assert Clause.objects.filter(plans__slug="epark-standard", topic="cooling_off").exists()


@pytest.mark.django_db(transaction=True)
def test_the_first_releases_catalogue_history_user_and_quote_come_back(client, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]

    call_command("restore", RELEASES / "0.1.0.backup")

    assert Levy.objects.get(from_bill="2027-05").levy_per_kwh == Decimal("4.50")
    assert ChangeSet.objects.get(subject="levy.csv").changes.get().new["from_bill"] == "2027-05"
    answer = client.get("/api/v1/compare?area=tokyo&size=30&kwh=260").json()
    assert answer["baseline"] == "regulated-tokyo"
    assert client.post("/desk/login/", {"username": "sales-a", "password": PASSWORD}).status_code == 302
    quote = Quote.objects.get()
    page = client.get(quote.get_absolute_url()).text
    assert DETAILS["name"] in page
    assert f"{quote.total:,}" in page
    assert quote.ticks.exists()
