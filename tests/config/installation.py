"""The product as an operator runs it: real processes on a data folder of their own."""

import os
import re
import secrets
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import contextmanager
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import psycopg

from tests.config.pages import Page

MANAGE = Path(__file__).parents[2] / "manage.py"
PASSWORD = "correct-horse-9"
# With the last, each process would compile the whole project again.
_NOT_INHERITED = ("DENKI_", "DJANGO_", "PYTHONDONTWRITEBYTECODE")


class Installation:
    def __init__(self, folder, database_url="", manage=MANAGE):
        self.folder = folder
        self.database_url = database_url
        self.manage = manage

    def start(self, *arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **variables):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(_NOT_INHERITED)}
        own = {"DENKI_DATA_DIR": str(self.folder), "DATABASE_URL": self.database_url}
        command = [sys.executable, self.manage, *map(str, arguments)]
        return subprocess.Popen(
            command,
            env=inherited | own | variables,
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            text=True,
        )

    def attempt(self, *arguments, **variables):
        with self.start(*arguments, **variables) as process:
            try:
                output, errors = process.communicate(timeout=180)
            finally:
                process.terminate()
        return subprocess.CompletedProcess(process.args, process.returncode, output, errors)

    def run(self, *arguments, **variables):
        result = self.attempt(*arguments, **variables)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def python(self, code):
        return self.run("shell", "--verbosity", "0", "--command", code).strip()

    def create_admin(self):
        arguments = ["createsuperuser", "--no-input", "--username", "admin-a", "--email", ""]
        self.run(*arguments, DJANGO_SUPERUSER_PASSWORD=PASSWORD)

    @contextmanager
    def serving(self, **variables):
        log = self.folder.with_suffix(f".{secrets.token_hex(4)}.log")
        with log.open("w") as file:
            process = self.start("serve", "--port", 0, "--workers", 2, stdout=file, stderr=None, **variables)
        try:
            deadline = time.monotonic() + 180
            while not (started := re.search(r"Serving on (http://127\.0\.0\.1:\d+)/", log.read_text())):
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.1)
            yield Visitor(started[1], log)
        finally:
            process.terminate()
            process.wait()


@contextmanager
def empty_installation(folder):
    """Nothing set up yet. On PostgreSQL when the tests run on it."""
    server = os.environ.get("DATABASE_URL", "")
    if not server.startswith("postgres"):
        yield Installation(folder)
        return
    name = f"test_denki_{secrets.token_hex(6)}"
    with psycopg.connect(server, autocommit=True) as maintenance:
        maintenance.execute(f"CREATE DATABASE {name}")
        try:
            yield Installation(folder, urlsplit(server)._replace(path=f"/{name}").geturl())
        finally:
            maintenance.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Visitor:
    def __init__(self, address, log):
        self.address = address
        self.log = log
        self.cookies = CookieJar()
        direct = urllib.request.ProxyHandler({})
        self.opener = urllib.request.build_opener(direct, urllib.request.HTTPCookieProcessor(self.cookies))

    def get(self, path, data=None, headers=None):
        try:
            response = self.opener.open(
                urllib.request.Request(self.address + path, data, headers or {}), timeout=90
            )
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            response.text = response.read().decode(errors="replace")
        return response

    def post(self, path, fields, follow=True):
        """As Django's test client does, for a visitor who has opened a form."""
        (token,) = (cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
        return self.get(path, urlencode(fields | {"csrfmiddlewaretoken": token}, doseq=True).encode())

    def submit(self, page, **changes):
        """Sends back a page's form."""
        return self.get(
            page.url.removeprefix(self.address), urlencode(Page(page.text).fields() | changes).encode()
        )

    def sign_in(self):
        return self.submit(self.get("/admin/"), username="admin-a", password=PASSWORD)
