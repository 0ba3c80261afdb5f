"""An installation of release 0.1.0, with and without edits of its own, comes through the upgrade."""

import json
from pathlib import Path

import pytest
from django.contrib.auth.models import Group, Permission
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from config.backup import _scratch_database, archive, tables
from plans.changes.describing import describe
from plans.changes.recording import as_json, catalogue_models, recording
from plans.changes.reverting import revert
from plans.models import ChangeSet, Discount, Levy, Plan, Retailer, Setting, ShippedRecord
from plans.sheets import exporting, shipped
from plans.sheets.layouts import LAYOUTS
from plans.sheets.report import Report

BACKUP = Path(__file__).parents[1] / "config/releases/0.1.0.backup"

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def released(tmp_path):
    """The release's database stands in for the default one. Gives the models of its day."""
    with _scratch_database(tmp_path / "released.sqlite3"):
        state = MigrationExecutor(connection).migrate(list(dict(sorted(archive.verify(BACKUP))).items()))
        with transaction.atomic():
            tables.replace(state.apps, archive.records(BACKUP))
        yield state.apps


def edit(apps, model, where, **values):
    """As the release's admin would have: the row, and an entry in the history. No values deletes it."""
    rows = apps.get_model("plans", model).objects.filter(**where)
    old = as_json(rows.values().get())
    pk = old.pop("id")
    rows.update(**values) if values else rows.delete()
    change_set = apps.get_model("plans", "ChangeSet").objects.create(origin="form")
    change_set.changes.create(model_name=model, row_id=pk, old=old, new=old | values if values else None)
    return change_set.pk


def upgrade():
    with recording(ChangeSet.Origin.UPGRADE):
        newer = shipped.Upgrade(Report(), [])
        newer.run()
    assert not newer.report.faults
    return newer


def contents():
    return {name: sorted(map(str, exporting.stored(layout).rows)) for name, layout in LAYOUTS.items()}


def test_an_untouched_installation_shows_no_edits_and_ends_like_a_new_one(released):
    call_command("migrate", verbosity=0)
    sold = Retailer.objects.filter(sold_by_operator=True).values_list("slug", flat=True)
    assert list(sold) == ["ecolog", "grandata", "haluene", "chiiki-sosei"]
    assert (
        Retailer.objects.get(slug="grandata").fuel_scheme,
        Setting.objects.get(name="least_monthly_saving").value,
    ) == ("none", 50)
    Levy.objects.filter(from_bill="2027-05").delete()  # The backup's one import.

    count, newer = shipped.count_newer(), upgrade()
    assert newer.own_edits == []
    assert [outcome.kind for outcome in newer.report.outcomes if outcome.kind == "unchanged"] == []
    assert count == len(newer.report.outcomes) > 200
    upgraded = contents()

    for model in [*reversed(catalogue_models()), ShippedRecord]:
        model.objects.all().delete()
    assert shipped.load_if_empty()
    assert contents() == upgraded


def test_edits_their_history_and_permissions_come_through(released):
    def discount(slug, **values):
        return edit(released, "longtermdiscount", {"plan__slug": slug}, **values)

    shortened = discount("epark-standard", free_bills=6, for_households=True)
    deleted = discount("epark-business")
    discount("ecolog-standard", free_bills=0, stay_months=0)
    discount("ecolog-business", for_corporations=False)
    edit(released, "fuelprice", {"bill_month": "2026-11"}, crude=111_111)
    formula = edit(released, "fuelformula", {"scheme": "regulated", "area__slug": "tokyo"}, scheme="none")
    group = released.get_model("auth", "Group").objects.create(name="割引担当")
    group.permissions.set(
        released.get_model("auth", "Permission").objects.filter(codename="change_longtermdiscount")
    )

    call_command("migrate", verbosity=0)

    rows = {row.plan.slug: row for row in Discount.objects.all()}
    assert (rows["epark-standard"].last_bill, rows["epark-standard"].customers) == (
        6,
        "household|corporation",
    )
    assert (rows["ecolog-standard"].amount, rows["ecolog-business"].amount) == (0, 0)
    granted = Group.objects.get(name="割引担当").permissions.get()
    assert (granted.codename, granted.content_type.model_class()) == ("change_discount", Discount)
    assert not Permission.objects.filter(codename__contains="longterm").exists()
    assert all(describe(list(entry.changes.all())) for entry in ChangeSet.objects.filter(origin="form"))

    # Only rows that the release changed as well are put to the admin: each discount has a new note.
    plans = ["epark-standard", "epark-business", "ecolog-standard", "ecolog-business"]
    assert [json.loads(own.key) for own in upgrade().own_edits] == [
        *(["discount", Plan.objects.get(slug=slug).pk, "長期割引", "2024-03"] for slug in plans),
        ["fuelprice", "2026-11"],
    ]
    assert not Discount.objects.filter(plan__slug="epark-business").exists()

    for pk in (shortened, deleted, formula):
        with recording(ChangeSet.Origin.REVERT) as recorder:
            revert(ChangeSet.objects.get(pk=pk), recorder)
    restored = Discount.objects.filter(plan__slug__in=["epark-standard", "epark-business"])
    assert [(row.amount, row.last_bill, row.stay_months, row.customers) for row in restored] == [
        (100, 12, 60, "corporation")
    ] * 2
