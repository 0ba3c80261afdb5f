import os
import secrets
import shutil
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.config.installation import Installation


@pytest.fixture
def sqlite_installation(tmp_path):
    return Installation(tmp_path / "on-sqlite")


@pytest.fixture(scope="session")
def _used_folder(tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("used") / "data")
    installation.create_admin()
    with installation.serving():
        return installation.folder


@pytest.fixture
def used_installation(_used_folder, tmp_path):
    """On SQLite, with the shipped catalogue, an admin and static files: a copy, to save setting up again."""
    return Installation(shutil.copytree(_used_folder, tmp_path / "used"))


@pytest.fixture
def new_installation(tmp_path):
    """Nothing set up yet. On PostgreSQL when the tests run on it."""
    server = os.environ.get("DATABASE_URL", "")
    if not server.startswith("postgres"):
        yield Installation(tmp_path / "data")
        return
    name = f"test_denki_{secrets.token_hex(6)}"
    with psycopg.connect(server, autocommit=True) as maintenance:
        maintenance.execute(f"CREATE DATABASE {name}")
        yield Installation(tmp_path / "data", urlsplit(server)._replace(path=f"/{name}").geturl())
        maintenance.execute(f"DROP DATABASE {name} WITH (FORCE)")
