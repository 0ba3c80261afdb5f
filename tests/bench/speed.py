"""One request at a time. No two queries are alike, and the product keeps no results."""

import time
from contextlib import closing
from functools import partial
from statistics import mean, median
from unittest.mock import patch

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from billing.catalogue import current_catalogue
from billing.engine import compare
from billing.query import QueryForm
from tests.bench import pysam, server, workload

API = "/api/v1/compare"


def verdict(target, is_met):
    return f"  target: {target}: {'met' if is_met else 'NOT MET'}"


def api(rounds):
    ask, queries = _asker(), workload.largest_queries(rounds)
    seconds = _cpu_seconds(ask, queries)
    answers = [[plan["bills"] for plan in ask(query).json()["plans"]] for query in queries[:10]]
    return _against_pysam("Largest comparison through the API", seconds, answers, 25)


def engine(rounds):
    workload.price_every_plan()
    catalogue = current_catalogue()
    price = partial(_priced, catalogue)
    queries = [_parsed(catalogue, data) for data in workload.largest_queries(rounds)]
    seconds = _cpu_seconds(price, queries)
    answers = [[bills for bills, _total, _exits in price(query)] for query in queries[:10]]
    return _against_pysam("The same, every plan with its own prices, in the engine", seconds, answers, 10)


def _parsed(catalogue, data):
    form = QueryForm(data, catalogue=catalogue, today=timezone.localdate())
    if not form.is_valid():
        raise AssertionError(form.messages)
    return form.query


def _priced(catalogue, query):
    costs = [result.cost for result in compare(catalogue, query).plans]
    if any(cost.basis != "published" for cost in costs):
        raise AssertionError("A plan has no prices of its own")
    # Reading them makes the engine work them out.
    return [(cost.bills, cost.total, cost.exit_costs) for cost in costs]


def _against_pysam(work, seconds, answers, target):
    bills = mean(sum(map(len, plans)) for plans in answers)
    distinct = mean(len({bill for plan in plans for bill in enumerate(plan)}) for plans in answers)
    times = bills / seconds / pysam.bills_a_second()
    return [
        pysam.described(),
        f"{work}: {seconds * 1000:.1f} ms of CPU time for {len(answers[0])} plans and {bills:,.0f} bills, "
        f"of which {distinct:,.0f} are distinct (by month and amount).",
        f"{bills / seconds:,.0f} bills a second, {times:.1f} times PySAM; "
        f"{times * distinct / bills:.1f} times counting distinct bills alone.",
        verdict(f"at least {target} times PySAM", times >= target),
    ]


def database_queries():
    counts = {}
    for path in (API, "/"):
        ask, (first, *others) = _asker(path), workload.largest_queries(6)
        ask(first)
        for query in others:
            with CaptureQueriesContext(connection) as captured:
                ask(query)
            counts[path] = max(counts.get(path, 0), len(captured))
    return [
        f"Database queries on a warm worker: {counts[API]} for the API, {counts['/']} for the page.",
        verdict("at most 2", max(counts.values()) <= 2),
    ]


def scale(rounds):
    ask, queries = _asker(), workload.largest_queries(max(rounds // 4, 1))
    workload.price_every_plan()
    shipped = current_catalogue()
    workload.multiply_plans(10)
    workload.price_every_plan()
    times, lines = {shipped: [], current_catalogue(): []}, []
    # The two catalogues take turns, so that other work on the machine slows both alike.
    for query in queries:
        for catalogue, milliseconds in times.items():
            with patch("billing.api.routes.current_catalogue", return_value=catalogue):
                milliseconds += _milliseconds(ask, [query], time.process_time)
    for catalogue, milliseconds in times.items():
        priced = len(_priced(catalogue, _parsed(catalogue, queries[0])))
        lines.append(
            f"{len(catalogue.plans)} plans, {priced} of them offered and priced: "
            f"{median(milliseconds):.1f} ms of CPU time through the API."
        )
    before, after = map(median, times.values())
    with server.serving() as site:
        for query in queries:
            with closing(site.connect()) as client:
                client.get(API, query)
        peak = site.largest_worker_megabytes()
    lines += [
        f"That is {after / before:.1f} times the time.",
        verdict("at most 11 times", after <= 11 * before),
    ]
    if peak is None:
        return [*lines, "A worker's memory is measured on Linux only."]
    memory = f"Peak memory of the largest worker, answering those queries one at a time: {peak:.0f} MB."
    return [*lines, memory, verdict("under 200 MB", peak < 200)]


def _asker(path=API):
    """Through Django's whole handler and middleware, without a socket."""
    client = Client(headers={"host": "localhost"})

    def ask(query):
        response = client.get(path, query)
        if response.status_code != 200:
            raise AssertionError(f"{path} answered {response.status_code}")
        return response

    return ask


def _cpu_seconds(work, queries):
    """The median, once the catalogue is built."""
    work(queries[0])
    return median(_milliseconds(work, queries, time.process_time)) / 1000


def _milliseconds(work, queries, clock=time.perf_counter):
    times = []
    for query in queries:
        start = clock()
        work(query)
        times.append((clock() - start) * 1000)
    return times
