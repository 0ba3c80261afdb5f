import socket
import sqlite3
import stat
from contextlib import closing

COUNT_LOADS = "from plans.models import ChangeSet; print(ChangeSet.objects.count())"


def test_commands_that_start_together_on_an_empty_database_set_it_up_once_and_silently(new_installation):
    processes = [new_installation.start("clearsessions") for _ in range(3)]
    assert [(*process.communicate(), process.returncode) for process in processes] == [("", "", 0)] * 3
    assert new_installation.python(COUNT_LOADS) == "1"


def test_an_upgrade_copies_the_sqlite_database_first_and_keeps_an_admins_edit(used_installation):
    database = used_installation.folder / "denki.sqlite3"
    with closing(sqlite3.connect(database)) as live, live:
        live.execute("UPDATE plans_area SET name = '首都圏' WHERE slug = 'tokyo'")
    used_installation.run("migrate", "sessions", "zero")

    result = used_installation.attempt("clearsessions")

    (copy,) = (used_installation.folder / "backups").glob("*.sqlite3")
    assert (result.returncode, result.stdout) == (0, "")
    assert str(copy) in result.stderr
    for path, has_sessions in [(copy, False), (database, True)]:
        assert stat.S_IMODE(path.stat().st_mode) == 0o600
        with closing(sqlite3.connect(path)) as opened:
            tables = {name for (name,) in opened.execute("SELECT name FROM sqlite_master")}
            assert ("django_session" in tables) == has_sessions
            assert opened.execute("SELECT name FROM plans_area WHERE slug = 'tokyo'").fetchone() == (
                "首都圏",
            )
            assert opened.execute("PRAGMA journal_mode").fetchone() == ("wal",)


def test_a_damaged_database_is_named_with_the_way_out(sqlite_installation):
    sqlite_installation.folder.mkdir()
    (sqlite_installation.folder / "denki.sqlite3").write_text("not a database" * 100)
    (line,) = sqlite_installation.attempt("serve", "--port", 0).stderr.splitlines()
    assert "denki.sqlite3" in line
    assert "restore" in line


def test_a_busy_port_is_named_with_the_way_out(used_installation):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = used_installation.attempt("serve", "--port", taken.getsockname()[1])
    assert result.returncode == 1
    assert "Choose another with --port" in result.stderr


def test_migrating_by_hand_copies_the_database_first_too(used_installation):
    used_installation.run("migrate", "sessions", "zero")
    used_installation.run("migrate")
    (copy,) = (used_installation.folder / "backups").glob("*.sqlite3")
    assert "place of denki.sqlite3" in used_installation.attempt("restore", copy).stderr


def test_a_database_that_a_newer_release_upgraded_is_refused(used_installation):
    with closing(sqlite3.connect(used_installation.folder / "denki.sqlite3")) as live, live:
        live.execute("INSERT INTO django_migrations VALUES (999, 'plans', '9999_next', '2027-01-01')")
    (line,) = used_installation.attempt("clearsessions").stderr.splitlines()
    assert "plans.9999_next" in line


def test_files_copied_back_with_a_wide_mode_become_private_again(used_installation):
    paths = [used_installation.folder / name for name in ("denki.sqlite3", "secret-key")]
    for path in paths:
        path.chmod(0o644)
    used_installation.run("clearsessions")
    assert [stat.S_IMODE(path.stat().st_mode) for path in paths] == [0o600, 0o600]


def test_a_backup_of_a_database_without_users_warns_that_it_may_be_the_wrong_one(
    sqlite_installation, tmp_path
):
    result = sqlite_installation.attempt("backup", tmp_path / "a.backup")
    assert result.returncode == 0
    assert "users: 0" in result.stdout and "DENKI_DATA_DIR" in result.stderr


def test_the_command_names_its_own_release_and_commands(sqlite_installation):
    assert sqlite_installation.run("--version").startswith("denki-compare ")
    overview = sqlite_installation.run("--help")
    assert "import_data" in overview and "startproject" not in overview


def test_a_command_prints_japanese_in_a_locale_that_has_none(used_installation):
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": ""}
    query = ["--area", "tokyo", "--size", "30", "--kwh", "260"]
    assert "東京 / 30A" in used_installation.run("compare", *query, **ascii_only)
