"""Fifty clients at once, while an admin imports one edition of the rates after another.

Edition n sets every basic charge to 300 + n yen a kVA and, in a second sheet, every paper fee to 100 + n.
Each bill of each plan in an answer thus says which edition of either sheet it was priced from.
"""

import json
import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from decimal import Decimal
from http.client import HTTPException
from statistics import median

from django.conf import settings

from tests.bench import server, workload
from tests.bench.speed import API, verdict

CLIENTS = 50
BASIC, PAPER_FEE = 300, 100
PAGE_SHARE = 0.2


@dataclass
class Tally:
    seconds: list = field(default_factory=list)
    errors: list = field(default_factory=list)
    # The editions in each API answer, and the latest one whose import had ended when it was asked for.
    answers: list = field(default_factory=list)
    imported: int = 0


def run(seconds):
    tally = Tally()
    _import(0)
    with server.serving() as site:
        _check_that_mixing_shows(site)
        started = time.monotonic()
        deadline = started + seconds
        with ThreadPoolExecutor(CLIENTS) as pool:
            clients = [pool.submit(_client, site, seed, deadline, tally) for seed in range(CLIENTS)]
            while time.monotonic() < deadline:
                _import(tally.imported + 1)
                tally.imported += 1
        ended = max(client.result() for client in clients)
    return _report(tally, seconds, ended - started)


def _import(edition, *, paper_edition=None):
    fee = PAPER_FEE + (edition if paper_edition is None else paper_edition)
    rates, parameters = (settings.DATA_DIR.with_name(name) for name in ("rates.csv", "parameters.csv"))
    rates.write_bytes(workload.rate_sheet(basic=BASIC + edition))
    parameters.write_bytes(workload.parameter_sheet(paper_fee=fee))
    server.installation().run("import_data", rates, parameters)


def _editions(connection, kwh):
    query = {"area": "tokyo", "contract": "kva", "size": workload.SIZE_KVA, "customer": "corporation"}
    query |= {"kwh": kwh, "start": workload.INVENTED_FROM, "months": 12, "paper": 1, "detail": 1}
    bills = [bill for plan in json.loads(connection.get(API, query))["plans"] for bill in plan["lines"]]
    basics, fees = ({Decimal(bill[line]) for bill in bills} for line in ("basic", "paper"))
    return {basic / workload.SIZE_KVA - BASIC for basic in basics} | {fee - PAPER_FEE for fee in fees}


def _check_that_mixing_shows(site):
    """Imports two sheets of different editions on purpose: the answer must read as mixed."""
    for paper_edition, expected in ((1, {0, 1}), (0, {0})):
        _import(0, paper_edition=paper_edition)
        with closing(site.connect()) as connection:
            if (found := _editions(connection, 500)) != expected:
                raise AssertionError(f"An answer reads as editions {found}, not {expected}")


def _client(site, seed, deadline, tally):
    chance = random.Random(seed)
    with closing(site.connect()) as connection:
        while (start := time.monotonic()) < deadline:
            kwh, imported = chance.randint(100, 3000), tally.imported
            try:
                if chance.random() < PAGE_SHARE:
                    connection.get("/", {"area": "tokyo", "size": 30, "kwh": kwh})
                else:
                    tally.answers.append((_editions(connection, kwh), imported))
            except (OSError, HTTPException, server.UnexpectedStatus) as error:
                tally.errors.append(repr(error))
                connection.close()
                time.sleep(0.1)
            else:
                tally.seconds.append(time.monotonic() - start)
    return time.monotonic()


def _report(tally, seconds, elapsed):
    mixed = sum(len(editions) != 1 for editions, _imported in tally.answers)
    stale = sum(min(editions) < imported for editions, imported in tally.answers)
    seen = set().union(*(editions for editions, _imported in tally.answers))
    waits = tally.seconds or [0]
    lines = [
        f"{CLIENTS} clients for {seconds:g} s on {server.WORKERS} workers, which share the cores with them: "
        f"{len(tally.seconds):,} answers, {len(tally.seconds) / elapsed:.0f} a second, "
        f"median {median(waits) * 1000:.0f} ms, slowest {max(waits) * 1000:.0f} ms.",
        f"{tally.imported} imports; the {len(tally.answers):,} API answers show {len(seen)} editions. "
        f"Errors: {len(tally.errors)}. Mixed: {mixed}. Older than a finished import: {stale}.",
        *(f"  {count} × {error}" for error, count in Counter(tally.errors).most_common(5)),
    ]
    if len(seen) < 2:
        return [*lines, "  No import ended in time to be seen, so this shows nothing. Raise --seconds."]
    return [*lines, verdict("no error, and no mixed answer", not (tally.errors or mixed or stale))]
