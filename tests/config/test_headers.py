"""No header or cookie gives a 500, on any route, signed in or not."""

import http.client
import io
import random
from urllib.parse import urlsplit

import pytest
from django.contrib.auth.models import User
from django.test import Client, RequestFactory

from config.wsgi import Application
from tests.config.pages import ONE_PLAN, addresses
from tests.desk.calls import DETAILS, Call, set_operator, signed_in

TOKEN = "a" * 32
JUNK = ["", " ", "\x00", "\x7f", "\xff\xfe", "\xe3\x81", "%", "%00", '"', ";;=", "-1", "9" * 5000, "[" * 3000]
URLS = [
    "http://[x",
    "//[",
    "http://[::1",
    "http://[zz]/",
    "https://a:b/",
    "http://\xe2\x84\x80/",
    "null",
    "?%ff",
]
DATES = ["Mon, 99 Foo 99999 25:61:61 GMT", "1 Jan " + "9" * 30 + " 0:0 GMT", "1 Jan 0 0.0.0.0", ", , ,"]
TYPES = [
    *(
        f"{kind}; charset={codec}"
        for kind in ("text/plain", "multipart/form-data; boundary=b")
        for codec in ("hex", "rot13", "idna", "punycode", "undefined", "utf-16", "unicode_escape", "none")
    ),
    *["a/b; c*=none''%ff", "a/b; c*=hex''%ff", "a/b; c*=idna''%ff", "a/b; c*=1; c*0=2", "a/b; q=nan", "/;"],
    *["multipart/form-data", "multipart/form-data; boundary=\xe9", "multipart/form-data; boundary=b"],
]
HEADERS = {
    "Accept": TYPES,
    "Accept-Encoding": ["gzip;q=x", "*"],
    "Accept-Language": ["ja;q=9e999"],
    "Authorization": ["Basic \xff"],
    "Content-Length": ["0", "1", "1e3", "99999999999999999999"],
    "Content-Type": TYPES,
    "HX-Current-URL": URLS,
    "HX-Request": ["true"],
    "HX-Request-URI-AutoEncoded": ["true"],
    "HX-Target": URLS,
    "Host": ["localhost:99999999999", "[::1", "[:]", "localhost:", "localhost.", "a@localhost"],
    "If-Modified-Since": DATES,
    "If-None-Match": ["*", 'W/"'],
    "Origin": URLS,
    "Range": ["bytes=-", "bytes=9-1", "bytes=--1", "bytes=-0", "bytes=0-" + "9" * 30],
    "Referer": URLS,
    "Script-Name": ["/elsewhere"],
    "Transfer-Encoding": ["identity"],
    "Triggering-Event": ["{"],
    "User-Agent": [],
    "X-CSRFToken": ["\xe9" * 32],
    "X-Forwarded-For": ["fe80::1%eth0", "::ffff:1.2.3.4%" + "z" * 99, "1.2.3.4:80", ",", "1.2.3.4/8"],
    "X-Forwarded-Proto": ["https", "https,http"],
}
COOKIE_VALUES = [*JUNK, '"aaaaaaaaaaaa\\000"', '"\\351\\777"', "a:b:c", ".:" * 9, "\xe9" * 32, "../../ja"]
CASES = [
    *((name, value) for name, values in HEADERS.items() for value in [*values, *JUNK]),
    *(
        ("Cookie", f"{name}={value}")
        for name in ("sessionid", "csrftoken", "messages", "django_language", "")
        for value in COOKIE_VALUES
    ),
]
FORM = f"csrfmiddlewaretoken={TOKEN}&username=nobody&password=wrong".encode()
MULTIPART = b'--b\r\nContent-Disposition: form-data; name="file"; filename="\xff.csv"\r\n\r\n1\r\n--b--\r\n'


@pytest.fixture
def ask(transactional_db, shipped, settings):
    """Through the WSGI application itself, since some headers are read before any middleware."""
    settings.PROXIES, settings.SECURE_PROXY_SSL_HEADER = 1, ("HTTP_X_FORWARDED_PROTO", "https")
    settings.AXES_FAILURE_LIMIT, settings.REQUESTS_PER_MINUTE = 10**6, 0
    application = Application()

    def ask(method, address, cases, session=""):
        environ = RequestFactory().generic(method, address, QUERY_STRING=ONE_PLAN).environ
        body = MULTIPART if any("multipart" in value for _name, value in cases) else FORM
        environ |= {"HTTP_COOKIE": f"sessionid={session}; csrftoken={TOKEN}", "wsgi.input": io.BytesIO(body)}
        environ |= {"CONTENT_TYPE": "application/x-www-form-urlencoded", "CONTENT_LENGTH": str(len(body))}
        for name, value in cases:
            key = ("" if name.startswith("Content-") else "HTTP_") + name.upper().replace("-", "_")
            environ[key] = f"{environ[key]}; {value}" if name == "Cookie" else value
        response = application(environ, lambda _status, _headers: None)
        response.close()
        return response.status_code

    return ask


@pytest.mark.parametrize(
    ("method", "address"),
    [("GET", "/"), ("GET", "/static/error.css"), ("POST", "/desk/login/"), ("POST", "/api/v1/usage")],
)
def test_no_single_header_or_cookie_breaks_a_request(ask, method, address):
    cases = [case for case in CASES if address != "/" or case[1] not in JUNK]  # That page takes longest.
    assert [case for case in cases if ask(method, address, [case]) >= 500] == []


def test_no_mix_of_headers_and_cookies_breaks_any_route(ask):
    set_operator()
    Call(signed_in("sales-a"), **DETAILS).save()
    admin, chance, answers = User.objects.create_superuser("admin-a"), random.Random(1), []
    for address in addresses().values():
        client = Client()
        client.force_login(admin)
        for method, session in [("GET", ""), ("GET", client.session.session_key), ("POST", "")]:
            cases = chance.sample(CASES, 4)
            answers.append((ask(method, address, cases, session), method, address, cases))
    assert [answer for answer in answers if answer[0] >= 500] == []
    assert sum(answer[0] == 200 for answer in answers) >= 50


def test_an_unreadable_header_counts_as_not_sent(ask, client):
    assert client.get(f"/?{ONE_PLAN}", headers={"HX-Current-URL": "http://[x"}).status_code == 200
    assert ask("GET", "/api/v1/compare", [("Content-Type", "text/plain; charset=hex")]) == 200


def test_the_real_server_gives_no_500_either(used_installation):
    with used_installation.serving() as site:

        def status(name, value):
            connection = http.client.HTTPConnection(urlsplit(site.address).netloc, timeout=60)
            connection.request("GET", "/admin/", headers={name: value})
            with connection.getresponse() as response:
                connection.close()
                return response.status

        # A length that no body follows only makes a server wait.
        cases = [("SCRIPT_NAME", "/elsewhere"), *(case for case in CASES if case[0] != "Content-Length")]
        assert [case for case in cases if status(*case) == 500] == []
