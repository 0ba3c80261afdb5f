"""Brings an empty or outdated database up to date, silently if there is nothing to do."""

import fcntl
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from plans.shipped import load_if_empty

_ADVISORY_LOCK = int.from_bytes(b"denki")


@contextmanager
def exclusively() -> Iterator[None]:
    """One process at a time: on this data folder, and on PostgreSQL across machines."""
    with (settings.DATA_DIR / "setup.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if connection.vendor != "postgresql":
            yield
            return
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_LOCK])
            try:
                yield
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [_ADVISORY_LOCK])


def prepare() -> None:
    with exclusively():
        migrate()
        load_if_empty()


def migrate() -> None:
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    if executor.loader.applied_migrations and connection.vendor == "sqlite":
        print(f"Upgrading the database. A copy of the old one is in {_copy_sqlite()}", file=sys.stderr)
    call_command("migrate", interactive=False, verbosity=0)


def safety_copy_path(reason: str, suffix: str) -> Path:
    folder = settings.DATA_DIR / "backups"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder / f"before-{reason}-{timezone.localtime():%Y%m%d-%H%M%S-%f}{suffix}"


def _copy_sqlite() -> Path:
    path = safety_copy_path("upgrade", ".sqlite3")
    path.touch(mode=0o600)
    with closing(sqlite3.connect(path)) as copy:
        connection.connection.backup(copy)
    return path


def unusable(error: Exception) -> str:
    reason = str(error).strip().partition("\n")[0]
    if connection.vendor == "sqlite":
        return (
            f"The database {connection.settings_dict['NAME']} cannot be used ({reason}). "
            "If it is damaged, move it away and run: denki-compare restore FILE"
        )
    return f"The database cannot be used ({reason}). Check DATABASE_URL, and that PostgreSQL is running."
