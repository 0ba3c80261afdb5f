"""A live site, and Chromium pages that fail their test on a console error or a CSP violation."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect, sync_playwright

PHONE, DESKTOP = 390, 1280
# The headless shell opens a page with about a quarter of the full browser's work.
_NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"]
_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]

expect.set_options(timeout=15_000)


def _no_browser(reason):
    if os.environ.get("CI", "").lower() in ("true", "1"):
        pytest.fail(f"CI must run the browser tests, but {reason}", pytrace=False)
    pytest.skip(f"the browser tests, because {reason}")


def _on_path():
    return next(filter(None, map(shutil.which, _NAMES)), None)


def _find_or_install(playwright):
    if found := _on_path():
        return found
    own = Path(playwright.chromium.executable_path)
    installers = [[sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"]]
    if os.geteuid() == 0 and shutil.which("apt-get"):
        install = "apt-get install -y fonts-noto-cjk chromium"
        installers.insert(0, ["sh", "-c", f"apt-get update && ({install}-headless-shell || {install})"])
    for installer in installers:
        if own.exists():
            break
        try:
            subprocess.run(installer, stdin=subprocess.DEVNULL, capture_output=True, timeout=600, check=False)
        except subprocess.TimeoutExpired:
            continue
        if found := _on_path():
            return found
    return str(own) if own.exists() else None


@pytest.fixture(scope="session")
def browser(django_db_setup):
    # Playwright keeps an event loop in this thread, which Django would take for async code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        path = _find_or_install(playwright)
        if not path:
            _no_browser("there is no Chromium on the PATH, and installing one failed")
        try:
            chromium = playwright.chromium.launch(executable_path=path, args=_FLAGS)
        except Error as error:
            _no_browser(f"{path} does not start ({error.message.splitlines()[0]})")
        yield chromium
        chromium.close()


@pytest.fixture
def site(browser, live_server, shipped):
    """The address of a server that holds the shipped catalogue, without a final slash."""
    return live_server.url


@pytest.fixture
def new_page(browser, site, request):
    """Opens a page with cookies of its own. `page.goto("/plans/")` is relative to the site.

    Chromium logs each 4xx answer as an error; expect one with `@pytest.mark.console_errors("404")`.
    """
    expected = [pattern for mark in request.node.iter_markers("console_errors") for pattern in mark.args]
    expected.append("^htmx:(sendAbort|afterRequest)")  # How htmx logs a request dropped for a newer one.
    contexts, problems = [], []

    def note(text):
        if not any(re.search(pattern, text) for pattern in expected):
            problems.append(text)

    def on_console(message):
        if message.type == "error" or "Content Security Policy" in message.text:
            note(f"{message.text} ({message.location['url']})")

    def open_page(width=DESKTOP, javascript=True):
        context = browser.new_context(
            base_url=site,
            viewport={"width": width, "height": 844 if width < 700 else 900},
            java_script_enabled=javascript,
            locale="ja-JP",
            timezone_id="Asia/Tokyo",
        )
        contexts.append(context)
        context.on("console", on_console)
        context.on("weberror", lambda error: note(f"uncaught: {error.error}"))
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert not problems, "The browser's console shows errors:\n" + "\n".join(problems)


@pytest.fixture(params=[PHONE, DESKTOP], ids=["phone", "desktop"])
def page(new_page, request):
    return new_page(request.param)


@pytest.fixture
def desktop_page(new_page):
    return new_page(DESKTOP)
