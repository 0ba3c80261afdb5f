"""Reads settings from environment variables, and refuses a bad one by name."""

import os
import re
import secrets
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import dj_database_url

LOCAL_HOSTS = ["127.0.0.1", "localhost", "[::1]"]


class BadSetting(Exception):
    """Not `ImproperlyConfigured`, which Django's command line swallows or buries in a traceback."""


def text(name: str) -> str:
    return os.environ.get(name, "").strip()


def flag(name: str) -> bool:
    value = text(name).lower()
    if value in ("1", "true", "yes", "on"):
        return True
    if value in ("", "0", "false", "no", "off"):
        return False
    raise BadSetting(f"{name} must be 1 or 0, not {value!r}.")


def number(name: str, default: int, lowest: int, highest: int) -> int:
    value = text(name)
    if not value:
        return default
    if not re.fullmatch(r"[0-9]{1,12}", value) or not lowest <= int(value) <= highest:
        raise BadSetting(f"{name} must be a whole number from {lowest} to {highest}, not {value!r}.")
    return int(value)


def allowed_hosts() -> list[str]:
    hosts = text("DENKI_ALLOWED_HOSTS").lower().replace(",", " ").split()
    for host in hosts:
        if not re.fullmatch(r"\*|[a-z0-9.-]+|\[[0-9a-f:]+\]", host):
            raise BadSetting(
                "DENKI_ALLOWED_HOSTS takes host names without a scheme or port, "
                f"such as denki.example.jp, not {host!r}."
            )
    return hosts + LOCAL_HOSTS


def data_folder(checkout: Path | None) -> Path:
    if chosen := text("DENKI_DATA_DIR"):
        if (expanded := os.path.expanduser(chosen)).startswith("~"):
            raise BadSetting(f"DENKI_DATA_DIR names the home of no known user: {chosen!r}.")
        folder = Path(expanded).resolve()
    elif checkout:
        folder = checkout / "var"
    elif sys.platform == "darwin":
        folder = Path.home() / "Library/Application Support/denki-compare"
    else:
        folder = Path(text("XDG_DATA_HOME") or Path.home() / ".local/share") / "denki-compare"
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise BadSetting(
            f"The data folder {folder} cannot be written to ({error.strerror}). "
            "Set DENKI_DATA_DIR to a folder that can."
        ) from error
    return folder


def secret_key(folder: Path) -> str:
    key, origin = text("DENKI_SECRET_KEY"), "DENKI_SECRET_KEY"
    if not key:
        path = folder / "secret-key"
        if not path.exists():
            _write_once(path, secrets.token_urlsafe(48))
        _keep_private(path)
        try:
            key, origin = path.read_text(errors="ignore").strip(), str(path)
        except OSError as error:
            raise BadSetting(f"{path} cannot be read ({error.strerror}). Run as its owner.") from error
    if len(key) < 50 or len(set(key)) < 5:
        raise BadSetting(
            f"{origin} must hold at least 50 random characters. Remove it to have a key generated, or make "
            "one with: python3 -c 'import secrets; print(secrets.token_urlsafe(48))'"
        )
    return key


def _keep_private(path: Path) -> None:
    """A file that was copied into place may have come with a wider mode."""
    with suppress(OSError):
        if (mode := path.stat().st_mode) & 0o077:
            path.chmod(mode & 0o700)


def _write_once(path: Path, content: str) -> None:
    """Owner-only and whole; of two processes that start together, the first wins."""
    with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
        draft.write(content)
        draft.flush()
        os.fsync(draft.fileno())
        try:
            os.link(draft.name, path)
        except FileExistsError:
            return


def database(folder: Path) -> dict[str, Any]:
    url = text("DATABASE_URL")
    if not url:
        return _sqlite(folder / "denki.sqlite3")
    # The message never repeats the URL, which holds a password.
    unusable = BadSetting(
        "DATABASE_URL must look like postgres://USER:PASSWORD@HOST:5432/NAME or sqlite:////path/to/file, "
        "with special characters percent-encoded."
    )
    try:
        parsed = dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
    except ValueError:
        raise unusable from None
    name = str(parsed.get("NAME") or ":memory:")
    if name != ":memory:" and parsed["ENGINE"] == "django.db.backends.sqlite3":
        return _sqlite(Path(name).resolve())
    if name != ":memory:" and parsed["ENGINE"] == "django.db.backends.postgresql":
        options: Any = parsed.get("OPTIONS") or {}
        if "pool" in options:
            raise BadSetting("DATABASE_URL cannot take `pool`: each thread keeps its own connection.")
        return parsed | {"ENGINE": "config.postgresql", "OPTIONS": {"connect_timeout": 5, **options}}
    raise unusable


def _sqlite(path: Path) -> dict[str, Any]:
    try:
        if not path.exists():
            path.touch(mode=0o600)  # SQLite gives its WAL files the same mode.
    except OSError as error:
        raise BadSetting(f"The database {path} cannot be created ({error.strerror}).") from error
    for suffix in ("", "-wal", "-shm"):
        _keep_private(Path(f"{path}{suffix}"))
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": path,
        "CONN_MAX_AGE": 600,
        "OPTIONS": {
            "init_command": "PRAGMA journal_mode=WAL",
            # A transaction that reads first and writes later fails at once if another wrote meanwhile.
            # Taking the write lock at the start makes it wait its turn instead.
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
        },
    }
