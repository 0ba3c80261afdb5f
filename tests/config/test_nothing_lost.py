"""Killed processes and simultaneous saves."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from django.core.management import call_command
from django.db import connection

from billing.desk.models import Quote
from config import backup
from plans.models import ChangeSet, Levy, Subsidy
from plans.sheets.importing import import_files
from tests.config.killing import all_data, states_left_by_killing
from tests.desk.calls import DETAILS, Call, signed_in

pytestmark = pytest.mark.django_db(transaction=True)


def levy_sheet(month, yen="4.50"):
    return f"from_bill,levy_per_kwh,status,source\n{month},{yen},confirmed,見本\n"


def test_an_import_killed_after_any_write_leaves_nothing_of_it(shipped, tmp_path):
    levy, subsidy = tmp_path / "levy.csv", tmp_path / "subsidy.csv"
    levy.write_text(levy_sheet("2027-05"))
    subsidy.write_text("bill_month,subsidy_per_kwh,status,source\n2027-08,2.00,confirmed,見本\n")
    before = all_data()

    states = states_left_by_killing(lambda: call_command("import_data", levy, subsidy))

    assert len(states) >= 4
    assert all(state == before for state in states)
    assert Levy.objects.get(from_bill="2027-05").levy_per_kwh == Decimal("4.50")
    assert Subsidy.objects.filter(bill_month="2027-08").exists()


def test_a_restore_killed_part_way_leaves_the_data_as_it_was(shipped, tmp_path, settings):
    settings.DATA_DIR = tmp_path
    backup.write(tmp_path / "old.backup")
    Levy.objects.all().delete()
    before = all_data()

    states = states_left_by_killing(lambda: backup.restore(tmp_path / "old.backup"), step=20)

    assert len(states) >= 3
    assert all(state == before for state in states)
    assert Levy.objects.exists()


def test_simultaneous_imports_wait_their_turn_instead_of_finding_the_database_locked(shipped):
    def save(year):
        try:
            return import_files([("levy.csv", levy_sheet(f"{year}-05").encode())]).faults
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(save, range(2030, 2046))) == [[]] * 16
    assert Levy.objects.filter(from_bill__gte="2030-05").count() == 16
    assert ChangeSet.objects.filter(subject__contains="levy.csv").count() == 16


def test_a_quote_killed_after_any_write_of_its_save_leaves_nothing_of_it(shipped):
    call = Call(signed_in("sales-a"), **DETAILS).tick_all()
    before = all_data()

    states = states_left_by_killing(lambda: call.save("apply"))

    assert len(states) >= 3
    assert all(state == before for state in states)
    quote = Quote.objects.get()
    assert (quote.outcome, quote.name, quote.ticks.count()) == (
        "applied",
        DETAILS["name"],
        len(call.reading.marks),
    )


def test_quotes_saved_at_the_same_moment_are_all_kept(shipped):
    customers = (DETAILS | {"supply_point": f"03{number:020}"} for number in range(8))
    calls = [Call(signed_in(f"sales-{at}"), **details).tick_all() for at, details in enumerate(customers)]

    def save(call):
        try:
            call.save("apply")
        finally:
            connection.close()

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(save, calls))
    assert Quote.objects.filter(outcome="applied").count() == 8
