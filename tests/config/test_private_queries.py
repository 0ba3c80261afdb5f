"""A query can hold a customer's bills. No log repeats one, and no page lets a Referer do so."""

import logging
import socket
from urllib.parse import urlsplit

import pytest
from axes.models import AccessAttempt

from config.logs import PrivateFormatter
from tests.config.pages import QUERY

YEN = "14837"
BILLS = f"{QUERY}&paid=2026-09:412:{YEN}"


def test_the_servers_log_holds_no_query_however_the_request_ends(used_installation):
    with used_installation.serving() as site:
        paths = ["/", "/api/v1/compare", "/compare.csv", "/plans", "/nowhere/", "/admin/", "/static/none.css"]
        for path in paths:
            site.get(f"{path}?{BILLS}", headers={"Referer": f"{site.address}/?{BILLS}"})
        assert site.get(f"/code/?{BILLS}", BILLS.encode(), {"Origin": f"http://a/?{BILLS}"}).status == 403
        assert site.get(f"/?{BILLS}", headers={"Host": f"elsewhere?{BILLS}"}).status == 400
        assert [site.get(f"/?{BILLS}{'x' * more}").status for more in (6000, 9000)] == [414, 414]
        for broken in (f"GET /?{BILLS} nonsense", f"GET /?{BILLS} HTTP/1.1\r\nRefer er: /?{BILLS}"):
            with socket.create_connection(("127.0.0.1", urlsplit(site.address).port)) as connection:
                connection.sendall(f"{broken}\r\n\r\n".encode())
                assert b" 400 " in connection.recv(100)
    log = site.log.read_text()
    assert "GET /api/v1/compare" in log and "Invalid request" in log
    assert YEN not in log and "paid" not in log


def test_a_query_is_cut_from_a_line_that_any_library_logs():
    record = logging.makeLogRecord({"name": "library", "msg": "GET %s failed", "args": (f"/plans/?{BILLS}",)})
    assert PrivateFormatter().format(record) == "GET /plans/ failed"


def test_the_development_server_does_not_log_its_request_lines():
    assert not logging.getLogger("django.server").isEnabledFor(logging.ERROR)


@pytest.mark.parametrize("path", ["/", "/plans/", "/method/", "/desk/login/", "/nowhere/"])
def test_a_page_lets_a_referer_name_the_site_and_no_more(shipped, client, path):
    response = client.get(f"{path}?{BILLS}")
    assert response["Referrer-Policy"] == "strict-origin"
    assert 'name="referrer"' not in response.text and "referrerpolicy" not in response.text


@pytest.mark.django_db
def test_a_failed_sign_in_stores_no_bill(client):
    client.post(f"/desk/login/?{BILLS}&next=/desk/?paid={YEN}", {"username": "nobody", "password": "x"})
    assert YEN not in str(list(AccessAttempt.objects.values("get_data", "post_data", "path_info")))
    assert AccessAttempt.objects.exists()
