import stat
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.apps import apps
from django.contrib.auth.models import Group, Permission, User
from django.core.management import CommandError, call_command
from django.db import connection

from config.backup import archive, tables
from plans import revision
from plans.models import Area, ChangeSet, Levy, Plan
from plans.sheets.importing import import_files
from tests.config.killing import all_data

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def _own_data_folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path


@pytest.fixture
def saved(shipped, tmp_path):
    import_files([("levy.csv", "from_bill,levy_per_kwh,status,source\n2027-05,4.5,confirmed,見本".encode())])
    user = User.objects.create_user("sales-a", password="correct-horse-9")
    user.groups.add(Group.objects.create(name="見本"))
    user.user_permissions.add(Permission.objects.get(codename="view_plan"))
    call_command("backup", tmp_path / "site.backup")
    return tmp_path / "site.backup"


def test_a_restore_brings_back_every_row_and_removes_later_ones(saved):
    then = all_data()
    Levy.objects.all().delete()
    User.objects.all().delete()
    User.objects.create_user("sales-b")
    numbers = {revision.current()}

    call_command("restore", saved)

    assert all_data() == then
    assert User.objects.get().check_password("correct-horse-9")
    assert revision.current() not in numbers
    assert User.objects.create_user("sales-c").pk > User.objects.get(username="sales-a").pk


def test_a_restore_can_be_undone_from_the_copy_that_it_makes(saved, tmp_path):
    User.objects.create_user("sales-b")
    latest = all_data()
    call_command("restore", saved)
    (copy,) = (tmp_path / "backups").iterdir()
    call_command("restore", copy)
    assert all_data() == latest


def test_a_backup_is_for_its_owner_only(saved):
    assert stat.S_IMODE(saved.stat().st_mode) == 0o600


def flipped(data, at):
    return data[:at] + bytes([data[at] ^ 1]) + data[at:][1:]


def test_a_damaged_file_is_refused_before_anything_is_touched(saved, django_assert_num_queries):
    good = saved.read_bytes()
    flips = [flipped(good, at) for at in (0, 21, 40, 92, len(good) // 2, -1)]
    for damaged in [b"", b"plan,area\n", good[:-1], good[:100], good + b"\n", *flips]:
        saved.write_bytes(damaged)
        with django_assert_num_queries(0), pytest.raises(CommandError, match="Nothing was changed"):
            call_command("restore", saved)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(CommandError, match=r"absent\.backup: No such file"):
        call_command("restore", tmp_path / "absent.backup")


def test_a_backup_from_a_newer_release_is_refused(saved):
    archive.write(saved, archive.verify(saved) | {("plans", "9999_future")}, [])
    with pytest.raises(CommandError, match="newer release"):
        call_command("restore", saved)


def test_rows_that_the_database_refuses_change_nothing(saved):
    before = all_data()
    orphan = [{"model": "auth.user_groups", "fields": ["id", "user_id", "group_id"]}, [1, 404, 404]]
    archive.write(saved, archive.verify(saved), orphan)
    with pytest.raises(CommandError, match="nothing was changed"):
        call_command("restore", saved)
    assert all_data() == before


def test_a_backup_from_before_later_migrations_is_migrated_as_it_is_restored(shipped, tmp_path):
    migrations = {("contenttypes", "0001_initial"), ("auth", "0001_initial"), ("plans", "0001_initial")}
    rows = [{"model": "auth.group", "fields": ["id", "name"]}, [70, "見本"]]
    archive.write(tmp_path / "old.backup", migrations, rows)

    call_command("restore", tmp_path / "old.backup")

    assert Group.objects.get(pk=70).name == "見本"
    assert Permission.objects.filter(codename="view_changeset").exists()
    assert not ChangeSet.objects.exists()
    assert not Plan.objects.exists()


def test_a_backup_sees_one_moment_and_keeps_no_writer_waiting(shipped):
    def rename():
        Area.objects.update(name_en="renamed meanwhile")
        connection.close()

    with ThreadPoolExecutor(1) as pool, tables.snapshot():
        Levy.objects.count()
        pool.submit(rename).result(timeout=30)
        assert "renamed meanwhile" not in str(list(tables.dump(apps)))
    assert "renamed meanwhile" in str(list(tables.dump(apps)))


def test_a_backups_counts_are_of_what_is_in_it_whatever_is_saved_meanwhile(tmp_path, monkeypatch, capsys):
    write = archive.write

    def add_a_user():
        User.objects.create_user("sales-b")
        connection.close()

    def write_then_add_a_user(*arguments):
        write(*arguments)
        with ThreadPoolExecutor(1) as pool:
            pool.submit(add_a_user).result(timeout=30)

    User.objects.create_user("sales-a")
    monkeypatch.setattr(archive, "write", write_then_add_a_user)
    call_command("backup", tmp_path / "site.backup")
    assert "users: 1," in capsys.readouterr().out
    assert User.objects.count() == 2


def test_a_backup_never_overwrites_the_secret_key(tmp_path):
    with pytest.raises(CommandError, match="Name another file"):
        call_command("backup", tmp_path / "secret-key")


def test_data_moves_to_an_empty_sqlite_installation_and_back_unchanged(saved, sqlite_installation, tmp_path):
    before = all_data()
    sqlite_installation.run("restore", saved)
    sqlite_installation.run("backup", tmp_path / "returned.backup")
    call_command("flush", interactive=False)
    call_command("restore", tmp_path / "returned.backup")
    assert all_data() == before
