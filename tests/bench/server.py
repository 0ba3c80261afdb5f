"""A real `denki-compare serve` on the scratch data folder, on a free port of 127.0.0.1."""

import gzip
import re
import time
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode

from django.conf import settings

from tests.config.installation import Installation

WORKERS = 2
TIMEOUT_SECONDS = 60


def installation():
    return Installation(settings.DATA_DIR)


@contextmanager
def serving(installed=None):
    installed = installed or installation()
    log = installed.folder.with_suffix(".log")
    with log.open("w") as file:
        process = installed.start("serve", "--port", 0, "--workers", WORKERS, stdout=file, stderr=None)
    try:
        deadline = time.monotonic() + 180
        while not (started := re.search(r"Serving on http://127\.0\.0\.1:(\d+)/", log.read_text())):
            if process.poll() is not None or time.monotonic() > deadline:
                raise AssertionError(f"The server did not start: {log.read_text()}")
            time.sleep(0.1)
        yield Server(int(started[1]), process.pid)
    finally:
        process.terminate()
        process.wait()


class Server:
    def __init__(self, port, pid):
        self.port, self.pid = port, pid

    def connect(self):
        return Connection("127.0.0.1", self.port, timeout=TIMEOUT_SECONDS)

    def cpu_seconds(self):
        """Of all its workers' threads so far. 0 without /proc."""
        nanoseconds = 0
        with suppress(OSError):
            for worker in Path(f"/proc/{self.pid}/task/{self.pid}/children").read_text().split():
                threads = Path(f"/proc/{worker}/task").glob("*/schedstat")
                nanoseconds += sum(int(thread.read_text().split()[0]) for thread in threads)
        return nanoseconds / 1e9

    def largest_worker_megabytes(self):
        """Peak resident memory, the pages shared between workers included. None without /proc."""
        peaks = []
        for path in Path("/proc").glob("[0-9]*/status"):
            with suppress(OSError):
                status = path.read_text()
                if re.search(rf"PPid:\s*{self.pid}\n", status):
                    peaks.append(int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 2**10)
        return max(peaks, default=None)


class UnexpectedStatus(Exception):
    pass


class Connection(HTTPConnection):
    def get(self, path, query=None, expect=200, headers=None):
        """Asks as a browser does: compressed, on a connection that stays open."""
        headers = {"Accept-Encoding": "gzip", **(headers or {})}
        self.request("GET", f"{path}?{urlencode(query or {})}", headers=headers)
        response = self.getresponse()
        body = response.read()
        if response.status != expect:
            raise UnexpectedStatus(f"{path} answered {response.status}")
        return gzip.decompress(body) if response.getheader("Content-Encoding") == "gzip" else body
