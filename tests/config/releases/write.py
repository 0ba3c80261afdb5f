"""Run by `make release-backup`, and by nothing else: it writes this release's backup into this folder."""

import tomllib
from pathlib import Path

import pytest

from config import backup
from plans.sheets.importing import import_files
from tests.desk.calls import DETAILS, Call, set_operator, signed_in


@pytest.mark.django_db(transaction=True)
def test_write_the_backup_of_this_release(shipped, settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    levy = "from_bill,levy_per_kwh,status,source\n2027-05,4.50,confirmed,見本\n"
    assert not import_files([("levy.csv", levy.encode())]).faults
    set_operator()
    assert Call(signed_in("sales-a"), **DETAILS).tick_all().save("apply")

    version = tomllib.loads((settings.ASSETS_DIR / "pyproject.toml").read_text())["project"]["version"]
    backup.write(Path(__file__).with_name(f"{version}.backup"))
