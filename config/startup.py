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

from config.environment import BadSetting
from plans.sheets.shipped import load_if_empty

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
    if ready_upgrade():
        call_command("migrate", interactive=False, verbosity=0)


def ready_upgrade() -> bool:
    """Whether migrations are due. If they are, an SQLite database that is in use is copied first."""
    executor = MigrationExecutor(connection)
    applied = executor.loader.applied_migrations
    if unknown := sorted(applied.keys() - executor.loader.disk_migrations.keys()):
        raise BadSetting(
            f"A newer release has upgraded this database (it has migration {'.'.join(unknown[0])}). "
            "Install that release, or restore an older backup into an empty database."
        )
    is_due = bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))
    if is_due and applied and connection.vendor == "sqlite":
        print(f"Upgrading the database. A copy of the old one is in {_copy_sqlite()}", file=sys.stderr)
    return is_due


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
    return (
        f"The database cannot be used ({reason}). Check DATABASE_URL, that PostgreSQL is running, "
        "and that the database is in UTF8 and belongs to that user."
    )
