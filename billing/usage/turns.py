"""Bounds how many uploads a server's workers handle at once, so that they cannot crowd out its pages."""

import fcntl
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from django.conf import settings

_POLL_SECONDS = 0.02


class Lane(NamedTuple):
    name: str
    places: int
    patience: float  # Seconds to wait for a place. Whoever waits holds a thread that a page could use.
    retry_after: int


# A bill's worth of rows is read in milliseconds, and should not wait behind years of them.
SMALL_FILES = Lane("small", places=2, patience=0.5, retry_after=3)
LARGE_FILES = Lane("large", places=1, patience=0, retry_after=15)
LARGE_BODIES = Lane("receiving", places=2, patience=0, retry_after=15)


class Busy(Exception):
    def __init__(self, retry_after: int) -> None:
        self.retry_after = retry_after


@contextmanager
def turn(lane: Lane) -> Iterator[None]:
    """A place is a lock on an empty file, which the system frees even if the worker is killed."""
    folder = settings.DATA_DIR / "turns"
    folder.mkdir(exist_ok=True)
    deadline = time.monotonic() + lane.patience
    while True:
        for place in range(lane.places):
            with (folder / f"{lane.name}-{place}.lock").open("a") as lock:
                if _takes(lock.fileno()):
                    yield
                    return
        if time.monotonic() >= deadline:
            raise Busy(lane.retry_after)
        time.sleep(_POLL_SECONDS)


def _takes(lock: int) -> bool:
    with suppress(BlockingIOError):
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return True
    return False
