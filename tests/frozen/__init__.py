"""The shipped catalogue with the market sheets in this folder, so that a monthly update breaks no test."""

import shutil
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.management.color import no_style
from django.db import connection, transaction

from plans import revision
from plans.models import FuelFormula, Parameter, RateTable, Revision, TaxRate
from plans.models.terms import Term
from plans.sheets.shipped import load_if_empty

LAST_MONTH = "2027-01"


class Catalogue:
    """Loads the files once, then replays the rows that they made."""

    def __init__(self, folder):
        self.folder = folder
        self.rows = None
        shutil.copytree(settings.CATALOGUE_DIR, folder, dirs_exist_ok=True)
        for sheet in Path(__file__).parent.glob("*.csv"):
            shutil.copy(sheet, folder / "sheets")

    def load(self):
        with transaction.atomic():
            if self.rows is None:
                self.rows = self._load_files()
            else:
                self._replay()
            revision.bump()

    def _load_files(self):
        models = [model for model in apps.get_models(include_auto_created=True) if model is not Revision]
        empty = [model for model in models if not model._base_manager.exists()]
        load_if_empty()
        for model in (RateTable, Parameter, TaxRate, FuelFormula):
            model.objects.filter(from_bill__gt=LAST_MONTH).delete()
        for model in models:
            if issubclass(model, Term):
                model.objects.filter(from_start__gt=LAST_MONTH).delete()
        return {model: rows for model in empty if (rows := _stored_rows(model))}

    def _replay(self):
        with connection.cursor() as cursor:
            for model, rows in self.rows.items():
                table, columns = _names(model)
                slots = ", ".join(["%s"] * len(rows[0]))
                cursor.executemany(f"INSERT INTO {table} ({columns}) VALUES ({slots})", rows)
            for statement in connection.ops.sequence_reset_sql(no_style(), list(self.rows)):
                cursor.execute(statement)


def _names(model):
    quote = connection.ops.quote_name
    return quote(model._meta.db_table), ", ".join(quote(f.column) for f in model._meta.local_concrete_fields)


def _stored_rows(model):
    table, columns = _names(model)
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {columns} FROM {table}")
        return cursor.fetchall()
