"""Keeps writing requests and a restore apart, across workers and, on PostgreSQL, across machines.

The gate is made of locks rather than of a flag, so a restore that is killed leaves it open.
"""

import fcntl
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from django.db import Error, connection

_ADVISORY_LOCK = int.from_bytes(b"denki-w")


class Closed(Exception):
    """A restore is running, or is waiting for earlier writers to finish."""


@contextmanager
def writing() -> Iterator[None]:
    """Raises `Closed` rather than wait. No restore begins until the block ends."""
    if connection.vendor == "postgresql":
        if not _advisory("pg_try_advisory_lock_shared"):
            raise Closed
        try:
            yield
        finally:
            _release("pg_advisory_unlock_shared")
        return
    with ExitStack() as held:
        try:
            with _file_lock("restoring", fcntl.LOCK_SH | fcntl.LOCK_NB):
                held.enter_context(_file_lock("writing", fcntl.LOCK_SH | fcntl.LOCK_NB))
        except BlockingIOError:
            raise Closed from None
        yield


@contextmanager
def closed() -> Iterator[None]:
    """Turns new writers away, and waits for those who are already in."""
    if connection.vendor == "postgresql":
        _advisory("pg_advisory_lock")
        try:
            yield
        finally:
            _release("pg_advisory_unlock")
        return
    # Two files, since flock keeps no queue: on one, overlapping writers could hold a restore off for good.
    with _file_lock("restoring", fcntl.LOCK_EX), _file_lock("writing", fcntl.LOCK_EX):
        yield


@contextmanager
def _file_lock(name: str, kind: int) -> Iterator[None]:
    """Beside the database, which servers with different data folders may share."""
    handle = os.open(f"{connection.settings_dict['NAME']}.{name}.lock", os.O_RDONLY | os.O_CREAT, 0o644)
    try:
        fcntl.flock(handle, kind)
        yield
    finally:
        os.close(handle)


def _advisory(function: str) -> object:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [_ADVISORY_LOCK])
        return cursor.fetchone()[0]


def _release(function: str) -> None:
    """A lock also ends with its connection, and what was saved must still be acknowledged."""
    try:
        if connection.connection is not None:
            _advisory(function)
    except Error:
        connection.close()
