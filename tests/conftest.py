"""Fixtures for every test: a fixed clock, a private database file and the shipped catalogue."""

import gc
from datetime import UTC, datetime
from functools import cache

import pytest
import time_machine
from django.conf import settings
from django.test import override_settings
from hypothesis import settings as hypothesis_settings

from billing import catalogue
from plans import revision
from tests import frozen

NOW = datetime(2026, 12, 21, 1, 0, tzinfo=UTC)  # 10:00 in Tokyo

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")


def pytest_collection_finish():
    """As in the server: the collector need not walk all of Django every few hundred objects."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_itemcollected(item):
    fixtures = {"db", "transactional_db", "django_db_setup", "new_installation"}
    if item.get_closest_marker("django_db") or fixtures & set(item.fixturenames):
        item.add_marker("database")


def pytest_terminal_summary(terminalreporter):
    """Each reason for skipping once, however many tests it stopped."""
    for reason in sorted({report.longrepr[2] for report in terminalreporter.stats.get("skipped", [])}):
        terminalreporter.write_line(reason, yellow=True)


@pytest.fixture(autouse=True)
def clock():
    """Ticks from NOW. `clock.move_to(...)` and `clock.shift(...)` move it."""
    with time_machine.travel(NOW, tick=True) as traveller:
        yield traveller


@pytest.fixture(scope="session", autouse=True)
def _quick_passwords():
    with override_settings(PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"]):
        yield


@pytest.fixture(scope="session")
def django_db_modify_db_settings(tmp_path_factory, django_db_modify_db_settings_parallel_suffix):
    """A real file, so that threads and child processes meet the same locks as in production."""
    database = settings.DATABASES["default"]
    database["CONN_MAX_AGE"] = 0
    if "sqlite" in database["ENGINE"]:
        database["TEST"]["NAME"] = str(tmp_path_factory.mktemp("database") / "test.sqlite3")
        database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"


@pytest.fixture(scope="session")
def frozen_catalogue(tmp_path_factory):
    return frozen.Catalogue(tmp_path_factory.mktemp("catalogue"))


@pytest.fixture(scope="session")
def _built_once():
    """For the first test to call, while the rows are as shipped."""
    return cache(catalogue.build_catalogue)


@pytest.fixture
def shipped(db, frozen_catalogue, settings, monkeypatch, _built_once):
    """The shipped catalogue as it stood in December 2026, already built as in a running server.

    So a write that sends no signal, such as `update()`, needs `revision.bump()` here too.
    """
    settings.CATALOGUE_DIR = frozen_catalogue.folder
    frozen_catalogue.load()
    monkeypatch.setattr(catalogue, "_built", (revision.current(), _built_once()))
