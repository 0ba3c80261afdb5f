"""Ten of the largest uploads at once beside the comparison page, and the memory that reading one takes."""

import json
import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from tests.bench import server, usage, workbooks
from tests.bench.speed import verdict

UPLOADS = 10
MOST_TIMES_SLOWER = 40
CAP_MEGABYTES = 512
QUIET_PAGES = 30
LONGEST_SECONDS = 240
_BOUNDARY = "denki-bench"


class Answer(NamedTuple):
    status: int
    seconds: float
    retry_after: str | None
    body: bytes


def run():
    return [*trial(), *at_the_limits()]


def trial():
    data, kwh = workbooks.half_hours(), iter(range(100, 100_000))
    with server.serving() as site, ThreadPoolExecutor(UPLOADS) as pool:
        quiet = median([_page(site, next(kwh)) for _ in range(2 * QUIET_PAGES)][QUIET_PAGES:])
        together = threading.Barrier(UPLOADS)
        sent = [pool.submit(_upload, site, data, together) for _ in range(UPLOADS)]
        pages = [_page(site, next(kwh))]
        while not all(upload.done() for upload in sent):
            pages.append(_page(site, next(kwh)))
        answers, peak = [upload.result() for upload in sent], site.largest_worker_megabytes()
    read = [answer for answer in answers if answer.status == 200]
    turned_away = [answer for answer in answers if answer.status in (429, 503) and answer.retry_after]
    if not read or len(read) + len(turned_away) < UPLOADS:
        raise AssertionError(f"The uploads got {Counter(answer.status for answer in answers)}")
    if any(round(sum(json.loads(answer.body)["months"].values())) != workbooks.ROWS // 5 for answer in read):
        raise AssertionError("The workbook was misread")
    times = max(pages) / quiet
    reading = max(answer.seconds for answer in read)
    refusing = max((answer.seconds for answer in turned_away), default=0)
    return [
        f"{UPLOADS} workbooks of {workbooks.ROWS:,} rows ({len(data) / 2**20:.1f} MB) at once, "
        f"on {server.WORKERS} workers: {len(read)} read in {reading:.1f} s, "
        f"{len(turned_away)} told to retry within {refusing:.2f} s; largest worker {peak or 0:.0f} MB.",
        f"Meanwhile {len(pages)} comparison pages: median {median(pages) * 1000:.0f} ms, "
        f"slowest {max(pages) * 1000:.0f} ms, which is {times:.1f} × a quiet one ({quiet * 1000:.0f} ms).",
        verdict(f"at most {MOST_TIMES_SLOWER} ×", times <= MOST_TIMES_SLOWER),
    ]


def _page(site, kwh):
    """On a new connection each time, so that the busy worker gets its share."""
    started = time.perf_counter()
    with closing(site.connect()) as connection:
        connection.get("/", {"area": "tokyo", "size": 30, "kwh": kwh})
    return time.perf_counter() - started


def _upload(site, data, together):
    opening = f'--{_BOUNDARY}\r\nContent-Disposition: form-data; name="file"; filename="a.xlsx"\r\n\r\n'
    body = opening.encode() + data + f"\r\n--{_BOUNDARY}--\r\n".encode()
    with closing(site.connect()) as connection:
        connection.timeout = LONGEST_SECONDS
        together.wait()
        started = time.perf_counter()
        headers = {"Content-Type": f"multipart/form-data; boundary={_BOUNDARY}"}
        connection.request("POST", "/api/v1/usage", body, headers)
        response = connection.getresponse()
        content = response.read()
    return Answer(response.status, time.perf_counter() - started, response.getheader("Retry-After"), content)


def at_the_limits():
    """Each in a process whose address space is capped, so that too much memory fails the run."""
    counter, counted_tenths = _counter()
    files = {
        "xlsx, 2 columns": (workbooks.half_hours(), 2 * workbooks.ROWS),
        "xlsx, 20 columns": (workbooks.half_hours(extra_columns=18), 2 * workbooks.ROWS),
        "CSV, a counter each minute": (counter, counted_tenths),
    }
    with TemporaryDirectory() as folder:
        for name, (data, tenths) in files.items():
            (path := Path(folder, "file")).write_bytes(data)
            result = usage.measure_apart(path, CAP_MEGABYTES)
            if result["tenths"] != tenths:
                raise AssertionError(f"{name} was misread")
            yield (
                f"{workbooks.ROWS:,} rows, {name}, under a {CAP_MEGABYTES} MB cap: "
                f"{result['cpu']:.1f} s of CPU, peak {result['peak']:.0f} MB"
            )


def _counter():
    """No time and no reading comes twice."""
    chance, lines, wh = random.Random(1), ["timestamp,cumulative_kwh"], 5_000_000
    for minute in range(workbooks.ROWS):
        wh += chance.randint(1, 12) if minute else 0
        lines.append(f"{datetime(2025, 1, 1) + timedelta(minutes=minute):%Y-%m-%dT%H:%M:%S}Z,{wh / 1000:.3f}")
    return "\n".join(lines).encode(), (wh - 5_000_000) // 100
