"""All data in one file that restores into SQLite or PostgreSQL, in this release and every later one."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from billing.desk.models import Quote
from config import startup
from config.backup import archive, gate, tables
from config.backup.archive import BadBackup, Migrations
from plans import revision

__all__ = ["BadBackup", "Contents", "Restored", "restore", "write"]


@dataclass(frozen=True)
class Contents:
    """Enough to notice that a command ran on the wrong database."""

    users: int
    quotes: int

    @classmethod
    def count(cls) -> "Contents":
        return cls(User.objects.count(), Quote.objects.count())

    def __str__(self) -> str:
        return f"database {connection.settings_dict['NAME']}; users: {self.users:,}, quotes: {self.quotes:,}"


@dataclass(frozen=True)
class Restored:
    contents: Contents
    # Where the data that it replaced was saved. None for a database that had never been set up.
    copy: Path | None
    quotes_only_in_copy: int


def write(path: Path) -> Contents:
    with tables.snapshot():
        _write_rows(path)
        return Contents.count()


def restore(path: Path) -> Restored:
    """Replaces all data in one transaction. Whatever was saved before it is in the copy that it makes."""
    with _in_todays_schema(path) as current, startup.exclusively(), gate.closed():
        in_use = bool(connection.introspection.table_names())
        startup.migrate()
        copy = startup.safety_copy_path("restore", ".backup") if in_use else None
        with transaction.atomic():
            tables.lock(apps)  # The gate holds back requests; this, a command that is already running.
            if copy:
                _write_rows(copy)
            replaced = _quote_numbers()
            tables.replace(apps, archive.records(current))
            revision.bump()
            restored = Restored(Contents.count(), copy, len(replaced - _quote_numbers()))
    ContentType.objects.clear_cache()
    return restored


def _write_rows(path: Path) -> None:
    archive.write(path, _release_migrations(), tables.dump(apps))


def _quote_numbers() -> set[str]:
    return set(Quote.objects.values_list("number", flat=True))


def _release_migrations() -> Migrations:
    return set(MigrationLoader(None).graph.nodes)


@contextmanager
def _in_todays_schema(path: Path) -> Iterator[Path]:
    """An older backup is loaded into a scratch database of its own day, migrated, and written again."""
    then, now = archive.verify(path), _release_migrations()
    if unknown := sorted(then - now):
        raise BadBackup(
            f"{path} comes from a newer release (it has migration {'.'.join(unknown[0])}). Upgrade first."
        )
    if then == now:
        yield path
        return
    with tempfile.TemporaryDirectory(dir=settings.DATA_DIR) as folder:
        upgraded = Path(folder) / "upgraded.backup"
        with _scratch_database(Path(folder) / "scratch.sqlite3"):
            last_of_each_app = dict(sorted(then))
            state = MigrationExecutor(connection).migrate(list(last_of_each_app.items()))
            with transaction.atomic():
                tables.replace(state.apps, archive.records(path))
            call_command("migrate", interactive=False, verbosity=0)
            write(upgraded)
        yield upgraded


@contextmanager
def _scratch_database(path: Path) -> Iterator[None]:
    """Stands in for the default database, which is the one that data migrations and signal handlers use."""
    real = connections[DEFAULT_DB_ALIAS]
    scratch = DatabaseWrapper(
        real.settings_dict | {"ENGINE": "django.db.backends.sqlite3", "NAME": path, "OPTIONS": {}}
    )
    connections[DEFAULT_DB_ALIAS] = scratch
    ContentType.objects.clear_cache()
    try:
        yield
    finally:
        scratch.close()
        connections[DEFAULT_DB_ALIAS] = real
        ContentType.objects.clear_cache()
