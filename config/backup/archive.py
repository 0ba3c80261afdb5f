"""The backup file: one line `denki-compare backup FORMAT SHA256`, then gzipped JSON lines.

The first JSON line names the migrations that the data fits. After it, an object names a model and its
fields, and each array that follows is one of its rows.
"""

import base64
import gzip
import hashlib
import json
import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any

from django.utils import timezone

FORMAT = 1

Migrations = set[tuple[str, str]]
Record = dict[str, Any] | list[Any]


class BadBackup(Exception):
    pass


def _first_line(checksum: str) -> bytes:
    return f"denki-compare backup {FORMAT} {checksum}\n".encode()


def _as_text(value: object) -> str:
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def write(path: Path, migrations: Migrations, records: Iterable[Record]) -> None:
    """The file is owner-only, and appears whole or not at all."""
    about = {"created": timezone.now(), "migrations": sorted(migrations)}
    handle, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with open(handle, "w+b") as file:
            body_starts = file.write(_first_line("0" * 64))
            with gzip.GzipFile(filename="", fileobj=file, mode="wb", compresslevel=6) as body:
                for record in chain([about], records):
                    body.write(json.dumps(record, default=_as_text).encode() + b"\n")
            file.seek(body_starts)
            checksum = hashlib.file_digest(file, "sha256").hexdigest()
            file.seek(0)
            file.write(_first_line(checksum))
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
        _sync_folder(path.parent)
    finally:
        Path(draft).unlink(missing_ok=True)


def _sync_folder(folder: Path) -> None:
    """Else a power cut just after a restore could take the name of the only copy of what it replaced."""
    with suppress(OSError):  # Not every file system can.
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


def verify(path: Path) -> Migrations:
    """Checks every byte, and returns the migrations that the data fits."""
    if path.exists() and not path.is_file():
        raise BadBackup(f"{path} is not a file. Save the backup as one first.")
    with path.open("rb") as file:
        line = file.readline(200)
        if line.startswith(b"SQLite format 3"):
            raise BadBackup(
                f"{path} is an SQLite database, not a backup. To use it, stop the server and put it in "
                "the place of denki.sqlite3, removing any denki.sqlite3-wal and denki.sqlite3-shm."
            )
        first = re.fullmatch(rb"denki-compare backup ([0-9]+) ([0-9a-f]{64})\n", line)
        if not first:
            raise BadBackup(f"{path} is damaged, or was not written by `denki-compare backup`.")
        if int(first[1]) != FORMAT:
            raise BadBackup(f"{path} has format {int(first[1])}, from a newer release. Upgrade first.")
        if hashlib.file_digest(file, "sha256").hexdigest() != first[2].decode():
            raise BadBackup(f"{path} is damaged: its checksum does not match. Use another copy.")
    return {(app, name) for app, name in next(_lines(path))["migrations"]}


def records(path: Path) -> Iterator[Record]:
    lines = _lines(path)
    next(lines)
    return lines


def _lines(path: Path) -> Iterator[Any]:
    with path.open("rb") as file:
        file.readline()
        with gzip.GzipFile(fileobj=file) as body:
            yield from map(json.loads, body)
