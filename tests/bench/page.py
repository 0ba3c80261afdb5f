"""The results page against the first release: both served at once, and asked the same queries in turn."""

import io
import subprocess
import tarfile
import time
from contextlib import ExitStack, closing
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from tests.bench import server
from tests.bench.speed import verdict
from tests.config.installation import Installation

RELEASE = "0cb09e7"
ROOT = Path(__file__).parents[2]
WARM_UP = 10
# The site's own view that does nothing. It passes through the same middleware as any page.
EMPTY_PAGE = "/favicon.ico"
SHOP = {"contract": "kva", "size": 10, "customer": "corporation", "long_term": 1, "months": 24}
CUSTOMERS = {
    "Household, 30 A": {"area": "tokyo", "size": 30, "kwh": 260},
    "Shop, 10 kVA": {"area": "tokyo", **SHOP, "kwh": 900},
}
# What htmx sends, and the most that today's time may be of the release's.
KINDS = {
    "full page": ({}, 0.7),
    "live update": ({"HX-Request": "true", "HX-Current-URL": "http://127.0.0.1/"}, 0.5),
}


class Timer:
    def __init__(self, site, browser):
        self.site, self.browser = site, browser
        self.round_trips, self.cpu = [], []

    def ask(self, query, headers, path="/", expect=200):
        cpu, start = self.site.cpu_seconds(), time.perf_counter()
        self.browser.get(path, query, expect, headers)
        self.round_trips.append((time.perf_counter() - start) * 1000)
        # Until the worker sleeps, the kernel has not counted its last stretch.
        time.sleep(0.005)
        self.cpu.append((self.site.cpu_seconds() - cpu) * 1000)

    @property
    def median(self):
        return median(self.round_trips[WARM_UP:])

    def __str__(self):
        times = self.round_trips[WARM_UP:]
        slow = quantiles(times, n=20, method="inclusive")[-1] if len(times) > 1 else times[0]
        return f"{self.median:.1f} ms (95th percentile {slow:.1f})"


def run(rounds):
    with ExitStack() as stack:
        release = _unpack(Path(stack.enter_context(TemporaryDirectory())))
        sites = [
            stack.enter_context(server.serving(each)) for each in (server.installation(), release) if each
        ]
        lines = ["Medians of round trips on loopback, with gzip."]
        if not release:
            lines.append(
                f"NOT COMPARED: git does not have commit {RELEASE} here, so the targets were not checked. "
                "Run this in a clone with the whole history (git fetch --unshallow)."
            )
        for customer, query in CUSTOMERS.items():
            for kind, (headers, most) in KINDS.items():
                lines += _report(f"{customer}, {kind}", most, *_in_turn(sites, query, headers, rounds))
        with closing(sites[0].connect()) as browser:
            empty = Timer(sites[0], browser)
            for _ in range(WARM_UP + rounds):
                empty.ask({}, {}, EMPTY_PAGE, expect=204)
    return [*lines, f"An empty Django page on today's server: {empty}."]


def _unpack(folder):
    """The release as an installation of its own. None without git or the history."""
    try:
        archive = subprocess.run(
            ["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True
        ).stdout
    except (OSError, subprocess.CalledProcessError):
        return None
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "code", filter="data")
    return Installation(folder / "data", manage=folder / "code" / "manage.py")


def _in_turn(sites, query, headers, rounds):
    """Who goes first alternates, so that other work on the machine slows both alike."""
    with ExitStack() as stack:
        timers = [Timer(site, stack.enter_context(closing(site.connect()))) for site in sites]
        for step in range(WARM_UP + rounds):
            for timer in timers[:: 1 if step % 2 else -1]:
                timer.ask(query | {"kwh": query["kwh"] + step}, headers)
    return timers


def _report(work, most, today, release=None):
    if not release:
        return [f"{work}: {today}."]
    share = today.median / release.median
    line = f"{work}: {today} against {release} for {RELEASE}: {share:.2f} of its time."
    now, before = (median(timer.cpu[WARM_UP:]) for timer in (today, release))
    if before:
        line += f" Server CPU time: {now:.1f} against {before:.1f} ms, {now / before:.2f}."
    return [line, verdict(f"at most {most}", share <= most)]
