"""Holds the restore's gate from outside the test's own thread."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from django.db import connection

from config.backup import gate


@contextmanager
def in_another_process(lock):
    """A thread has its own connection and file handles, so it meets the locks as a process would."""
    holds, may_go = threading.Event(), threading.Event()

    def hold():
        try:
            with lock():
                holds.set()
                may_go.wait()
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        pool.submit(hold)
        try:
            yield holds
        finally:
            may_go.set()


@contextmanager
def a_restore_running():
    with in_another_process(gate.closed) as holds:
        assert holds.wait(30)
        yield
