"""Language, limits, error pages, the health check and signing in."""

import logging
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db import OperationalError, connection
from django.http import HttpResponse
from django.test import Client
from django.urls import path
from django.utils.translation import gettext

from config import urls
from config.logs import PrivateFormatter
from config.urls import handler400, handler403, handler404, handler500  # noqa: F401

pytestmark = [pytest.mark.urls(__name__), pytest.mark.django_db]


def fail(request, token):
    raise ValueError(request.GET["name"])


urlpatterns = [
    path("word/", lambda request: HttpResponse(gettext("Too many requests"))),
    path("address/", lambda request: HttpResponse(request.META["REMOTE_ADDR"])),
    path("fail/<token>/", fail),
    *urls.urlpatterns,
]
JAPANESE, ENGLISH = "アクセスが集中しています", "Too many requests"


def test_a_browser_set_to_english_still_gets_japanese(client):
    assert client.get("/word/", headers={"Accept-Language": "en"}).text == JAPANESE


def test_the_language_asked_for_is_remembered_until_another_is(client):
    seen = [client.get(f"/word/{query}").text for query in ("?lang=en", "", "?lang=fr", "?lang=ja", "")]
    assert seen == [ENGLISH, ENGLISH, ENGLISH, JAPANESE, JAPANESE]


def test_the_admin_is_always_japanese(client):
    client.get("/word/?lang=en")
    assert "パスワード" in client.get("/admin/login/?lang=en").text


def test_the_middleware_asks_the_database_nothing_even_for_staff(admin_client, django_assert_num_queries):
    with django_assert_num_queries(0):
        admin_client.get("/word/?lang=en")


@pytest.mark.parametrize("address", ["/word/", "/nowhere/", "/admin/login/"])
def test_every_page_carries_a_policy_without_loopholes(client, address):
    policy = client.get(address)["Content-Security-Policy"]
    assert "script-src 'self'" in policy
    assert "unsafe" not in policy


def test_healthz_answers_a_load_balancer_without_https_or_a_known_host(client, settings):
    settings.SECURE_SSL_REDIRECT = True
    response = client.get("/healthz", headers={"Host": "worker-2"})
    assert (response.status_code, response.json()) == (200, {"status": "ok"})


@pytest.mark.django_db(transaction=True)
def test_healthz_fails_when_the_database_does(client):
    def down(*_query):
        raise OperationalError

    with connection.execute_wrapper(down):
        assert client.get("/healthz").status_code == 503


@pytest.mark.parametrize(
    ("status", "request_options", "japanese", "english"),
    [
        (400, {"path": "/word/", "headers": {"Host": "other.example"}}, "ホスト名", "DENKI_ALLOWED_HOSTS"),
        (403, {"path": "/admin/login/", "method": "POST"}, "有効期限", "The form has expired"),
        (404, {"path": "/nowhere/"}, "見つかりません", "no such page"),
        (413, {"path": "/word/", "method": "POST", "data": bytes(64 * 2**20 + 1)}, "64 MB", "at most 64 MB"),
        (414, {"path": "/word/?" + "a" * 6001}, "6,000 文字", "6,000 characters"),
        (500, {"path": "/fail/x/?name=x"}, "エラーが発生", "went wrong"),
    ],
)
def test_a_refusal_explains_itself_in_both_languages(status, request_options, japanese, english):
    client = Client(enforce_csrf_checks=True, raise_request_exception=False)
    response = client.generic(**{"method": "GET"} | request_options)
    assert response.status_code == status
    assert japanese in response.text
    assert english in response.text


def test_a_query_at_the_limit_is_served(client):
    assert client.get("/word/?" + "a" * 6000).status_code == 200


def test_a_refusal_under_the_api_is_json(client):
    (japanese, english) = client.get("/api/v1/compare?" + "a" * 6001).json()["errors"]["__all__"]
    assert "長すぎます" in japanese
    assert "too long" in english


def test_an_address_over_the_rate_limit_waits_for_the_next_minute_alone(client, settings, clock):
    settings.REQUESTS_PER_MINUTE = 3
    answers = [client.get("/word/", REMOTE_ADDR="192.0.2.1") for _ in range(4)]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert 0 < int(answers[-1]["Retry-After"]) <= 60
    neighbours = [client.get("/word/", REMOTE_ADDR=f"192.0.2.{last}").status_code for last in (2, 3)]
    assert 200 in neighbours  # Two, since one in 65,536 shares the slot.
    clock.shift(timedelta(minutes=1))
    assert client.get("/word/", REMOTE_ADDR="192.0.2.1").status_code == 200


def test_the_default_rate_limit_spares_the_machine_itself(client, settings):
    settings.REQUESTS_PER_MINUTE = 1
    assert {client.get("/word/").status_code for _ in range(3)} == {200}


@pytest.mark.parametrize(("proxies", "believed"), [(0, "127.0.0.1"), (1, "192.0.2.3"), (2, "192.0.2.2")])
def test_only_the_declared_proxies_are_believed(client, settings, proxies, believed):
    settings.PROXIES = proxies
    response = client.get("/address/", headers={"X-Forwarded-For": "192.0.2.1, 192.0.2.2, 192.0.2.3"})
    assert response.text == believed


def test_five_wrong_passwords_pause_that_account_at_that_address(client, django_user_model, clock):
    for name in ("admin-a", "admin-b"):
        django_user_model.objects.create_superuser(name, password="correct-horse-9")

    def sign_in(name, password="correct-horse-9"):
        return Client().post("/admin/login/", {"username": name, "password": password})

    assert [sign_in("admin-a", "wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    assert "15 分後" in sign_in("admin-a").text
    assert sign_in("admin-b").status_code == 302
    clock.shift(timedelta(minutes=16))
    assert sign_in("admin-a").status_code == 302


def test_a_failure_is_logged_with_its_route_and_frames_but_no_token_or_name(caplog):
    caplog.set_level(logging.INFO)
    address = "/fail/secret-token/?name=見本"
    Client(raise_request_exception=False).get(address)
    log = "\n".join(PrivateFormatter().format(record) for record in caplog.records)
    assert "GET /fail/<token>/ 500" in log
    assert "in fail" in log
    assert "ValueError" in log
    assert "secret-token" not in log
    assert "見本" not in log


@pytest.mark.django_db
def test_a_wrong_method_and_a_chunked_body_are_explained(client):
    page, answer = client.get("/code/"), client.get("/api/v1/usage")
    assert (page.status_code, page["Allow"]) == (405, "POST")
    assert "cannot be opened in that way" in page.text
    assert (answer.status_code, len(answer.json()["errors"]["__all__"])) == (405, 2)
    chunked = client.generic("POST", "/api/v1/usage", headers={"Transfer-Encoding": "chunked"})
    assert chunked.status_code == 411


@pytest.mark.django_db
def test_a_nul_never_reaches_the_database(client, admin_client):
    assert client.get("/desk/", HTTP_COOKIE='sessionid="aaaaaaaaaaaa\\000"').status_code == 302
    assert admin_client.get("/admin/plans/ratetable/?contract__exact=%00").status_code == 400


@pytest.mark.django_db
def test_a_failed_sign_in_keeps_nothing_of_the_call_that_it_carried(client):
    client.post("/desk/login/", {"username": "nobody", "password": "x", "carried": '[["name", "Mihon"]]'})
    assert "Mihon" not in AccessAttempt.objects.get().post_data
