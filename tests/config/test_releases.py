"""A backup from any release opens in this one."""

from decimal import Decimal
from pathlib import Path

import pytest
from django.core.management import call_command

from billing.desk.models import Quote
from plans.models import ChangeSet, Levy
from tests.desk.calls import DETAILS, PASSWORD

BACKUPS = sorted(Path(__file__).with_name("releases").glob("*.backup"))


def test_there_is_a_backup_to_open():
    assert BACKUPS


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("file", BACKUPS, ids=lambda file: file.stem)
def test_a_releases_catalogue_history_user_and_quote_come_back(file, client, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]

    call_command("restore", file)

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
