"""A PostgreSQL server of a test's own, which it may freeze."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import pytest


def program(name):
    debians = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    if initdb := shutil.which("initdb") or (debians and debians[-1]):
        return Path(initdb).resolve().with_name(name)
    if os.environ.get("CI", "").lower() in ("true", "1"):
        pytest.fail("CI must run the tests that start PostgreSQL, but there is no initdb", pytrace=False)
    pytest.skip("the tests that start PostgreSQL, because there is no initdb")


class Postgres:
    def __init__(self, folder, port):
        self.folder = folder
        self.url = f"postgres://denki@127.0.0.1:{port}/postgres"

    @contextmanager
    def frozen(self):
        """Every process stopped, with its sockets left open: what a paused machine looks like to a client."""
        postmaster = int((self.folder / "postmaster.pid").read_text().split()[0])
        with psycopg.connect(self.url) as connection:
            others = connection.execute("SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()")
            pids = [postmaster, *(pid for (pid,) in others)]
        try:
            _signal(pids, signal.SIGSTOP)
            yield
        finally:
            _signal(pids, signal.SIGCONT)


def _signal(pids, number):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, number)


@contextmanager
def running():
    user = "postgres" if os.geteuid() == 0 else None  # It refuses to run as root.

    def run(name, *arguments):
        command = [program(name), "-D", folder, *arguments]
        subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

    program("initdb")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)
        run("initdb", "-U", "denki", "-A", "trust", "-E", "UTF8", "--locale", "C", "--no-sync")
        options = f"-h 127.0.0.1 -p {port} -k '' -c fsync=off"
        run("pg_ctl", "--wait", "-l", "log", "-o", options, "start")
        try:
            yield Postgres(Path(folder), port)
        finally:
            run("pg_ctl", "-m", "immediate", "stop")
