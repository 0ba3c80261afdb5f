"""All data in one file that restores into SQLite or PostgreSQL, in this release and every later one."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.backends.sqlite3.base import DatabaseWrapper
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from config import startup
from config.backup import archive, tables
from config.backup.archive import BadBackup, Migrations
from plans import revision

__all__ = ["BadBackup", "restore", "write"]


def write(path: Path) -> None:
    with tables.snapshot():
        archive.write(path, _release_migrations(), tables.dump(apps))


def restore(path: Path) -> Path | None:
    """Replaces all data in one transaction, and returns where the data that it replaced was saved."""
    with _in_todays_schema(path) as current, startup.exclusively():
        in_use = bool(connection.introspection.table_names())
        startup.migrate()
        previous = startup.safety_copy_path("restore", ".backup") if in_use else None
        if previous:
            write(previous)
        with transaction.atomic():
            tables.replace(apps, archive.records(current))
            revision.bump()
    ContentType.objects.clear_cache()
    return previous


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
