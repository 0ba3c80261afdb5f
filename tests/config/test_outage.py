"""A database that does not answer gives 503s, and the site comes back with it."""

import time
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from django.db import OperationalError, connection
from django.test import Client

from tests.config import postgres
from tests.config.installation import Installation
from tests.config.pages import ONE_PLAN, Page
from tests.desk.calls import DETAILS, PASSWORD, Call, member

ADDRESSES = [f"/?{ONE_PLAN}", f"/api/v1/compare?{ONE_PLAN}", "/healthz", "/desk/quotes/", "/admin/auth/", "/"]


@pytest.fixture(scope="module")
def server():
    with postgres.running() as server:
        yield server


@pytest.fixture(scope="module")
def site(server, tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("outage") / "data", server.url)
    installation.create_admin()
    with installation.serving(DENKI_DB_TIMEOUT="2") as site:
        site.sign_in()
        yield site


def crowd(site):
    """Three times as many requests at once as the site has threads."""
    with ThreadPoolExecutor(24) as pool:
        return list(pool.map(site.get, ADDRESSES * 4))


def statuses(answers):
    return {answer.status for answer in answers}


def test_a_frozen_postgresql_gives_503s_and_the_site_recovers_when_it_is_resumed(server, site):
    call = Call(site, **DETAILS)
    assert statuses(crowd(site)) == {200}

    with server.frozen():
        answers = crowd(site)
        unsaved = call.send(do="save").response
        assert site.get("/favicon.ico").status == 204

    assert statuses([*answers, unsaved]) == {503}
    assert "データベースが応答していません" in answers[0].text and answers[0].headers["Retry-After"]
    assert answers[1].headers["Content-Type"] == "application/json"
    deadline = time.monotonic() + 60
    while statuses(crowd(site)) != {200}:
        assert time.monotonic() < deadline
    assert site.submit(unsaved).status == 200
    with psycopg.connect(server.url) as database:
        assert database.execute("SELECT name FROM desk_quote").fetchall() == [(DETAILS["name"],)]
    assert "The database does not answer" in site.log.read_text()


def test_a_query_that_waits_too_long_is_cancelled_on_the_server_too(server, site):
    with psycopg.connect(server.url) as database:
        database.execute("LOCK TABLE plans_revision")
        assert site.get(ADDRESSES[0]).status == 503
        assert database.execute("SELECT count(*) FROM pg_locks WHERE NOT granted").fetchone() == (0,)
    assert site.get(ADDRESSES[0]).status == 200


def test_connections_that_the_server_has_dropped_are_replaced_unnoticed(server, site):
    crowd(site)
    with psycopg.connect(server.url) as database:
        database.execute(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
            "WHERE usename = 'denki' AND backend_type = 'client backend' AND pid <> pg_backend_pid()"
        )
    assert statuses(crowd(site)) == {200}


@pytest.mark.django_db(transaction=True)
def test_whichever_query_of_a_sign_in_fails_the_answer_is_503_and_holds_no_password():
    member("sales-a")
    seen = []

    def fail_from_the_next(execute, sql, *rest):
        queries.append(sql)
        if len(queries) > len(seen) and "advisory" not in sql:
            raise OperationalError
        return execute(sql, *rest)

    while True:
        queries = []
        with connection.execute_wrapper(fail_from_the_next):
            answer = Client(raise_request_exception=False).post(
                "/desk/login/", {"username": "sales-a", "password": PASSWORD}
            )
        if answer.status_code == 302:
            break
        seen.append(answer.status_code)
        assert Page(answer.text).fields() == {"username": "sales-a"}
    assert len(seen) >= 5 and set(seen) == {503}
