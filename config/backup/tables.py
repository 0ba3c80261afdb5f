"""Copies the rows of every model, whatever its app, in a form that is the same for each database."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby, islice
from typing import Any

from django.apps.registry import Apps
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.models import Model

from config.backup.archive import Record

# Sign-ins and failed attempts are not worth keeping, and an old session should not come back to life.
_TRANSIENT_APPS = {"sessions", "axes"}


def _models(apps: Apps) -> list[type[Model]]:
    models = apps.get_models(include_auto_created=True)
    return [model for model in models if model._meta.managed and not model._meta.proxy]


@contextmanager
def snapshot() -> Iterator[None]:
    """Every read inside sees one moment, and no writer has to wait."""
    database: Any = connections[DEFAULT_DB_ALIAS]
    database.ensure_connection()
    if database.vendor == "sqlite":
        usual, database.transaction_mode = database.transaction_mode, "DEFERRED"
        try:
            with transaction.atomic():
                yield
        finally:
            database.transaction_mode = usual
    else:
        with transaction.atomic(), database.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield


def dump(apps: Apps) -> Iterator[Record]:
    for model in _models(apps):
        if model._meta.app_label not in _TRANSIENT_APPS:
            names = [field.attname for field in model._meta.local_fields if not field.generated]
            yield {"model": model._meta.label_lower, "fields": names}
            yield from map(list, model._base_manager.order_by("pk").values_list(*names).iterator(200))


def lock(apps: Apps) -> None:
    """Other writers wait until this transaction ends, as they always do on SQLite. Readers carry on."""
    if connection.vendor == "postgresql":
        tables = [connection.ops.quote_name(model._meta.db_table) for model in _models(apps)]
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {', '.join(tables)} IN EXCLUSIVE MODE")


def replace(apps: Apps, records: Iterable[Record]) -> None:
    """Call inside a transaction. Plain SQL, so that no signal fires and no timestamp is renewed."""
    models = {model._meta.label_lower: model for model in _models(apps)}
    tables = [connection.ops.quote_name(model._meta.db_table) for model in models.values()]
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DELETE FROM {table}")
        heading: Any = None
        for is_heading, group in groupby(records, key=lambda record: isinstance(record, dict)):
            if is_heading:
                *_empty_tables, heading = group
            else:
                _insert(models[heading["model"]], heading["fields"], group)
        connection.check_constraints()
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


def _insert(model: type[Model], names: list[str], rows: Iterator[Any]) -> None:
    database = connections[DEFAULT_DB_ALIAS]
    quote = database.ops.quote_name
    by_name = {field.attname: field for field in model._meta.local_fields}
    fields = [by_name[name] for name in names]
    columns = ", ".join(quote(str(field.column)) for field in fields)
    statement = (
        f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
    )

    def stored(row: list[Any]) -> list[Any]:
        values = zip(fields, row, strict=True)
        return [field.get_db_prep_save(field.to_python(value), database) for field, value in values]

    with database.cursor() as cursor:
        while batch := [stored(row) for row in islice(rows, 200)]:
            cursor.executemany(statement, batch)
