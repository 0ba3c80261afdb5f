"""Sending usage files: progress, patience, and the server's own words when it refuses."""

import pytest
from playwright.sync_api import expect

from tests.browser.journeys import TOKYO, unfold
from tests.browser.test_usage_entry import FILE


def choose_file(page, file=FILE):
    unfold(page, "電力会社のファイルを読み込む")
    page.locator("#id_file").set_input_files(file)


def test_an_upload_shows_progress_and_sets_no_time_limit(desktop_page):
    page, held = desktop_page, []
    page.add_init_script(
        """const send = XMLHttpRequest.prototype.send;
        XMLHttpRequest.prototype.send = function (body) {
          window.timeLimit = this.timeout;
          send.call(this, body);
        };"""
    )
    page.route("**/usage/", lambda route: route.continue_() if held else held.append(route))
    page.goto(TOKYO)
    with page.expect_request("**/usage/"):
        choose_file(page)
    expect(page.get_by_role("progressbar")).to_be_visible()
    assert page.evaluate("window.timeLimit") == 0

    page.locator("#upload-cancel").click()
    expect(page.get_by_role("progressbar")).to_be_hidden()
    page.locator("#id_file").set_input_files(FILE)
    expect(page.locator("#uploaded")).to_contain_text("一部のみ")


@pytest.mark.console_errors("413")
def test_a_refused_upload_shows_the_servers_words_and_can_be_sent_again(desktop_page, settings):
    page, usual = desktop_page, settings.MAX_BODY_BYTES
    page.goto(TOKYO)
    settings.MAX_BODY_BYTES = 100
    choose_file(page)
    expect(page.locator("#uploaded")).to_contain_text("400")

    settings.MAX_BODY_BYTES = usual
    page.locator("#uploaded").get_by_role("button").click()
    expect(page.locator("#uploaded")).to_contain_text("一部のみ")


@pytest.mark.console_errors("414", "htmx:responseError")
def test_a_refused_update_shows_the_servers_words(desktop_page, settings):
    page = desktop_page
    page.goto(TOKYO + "&lang=en")
    settings.MAX_QUERY_BYTES = 10
    page.locator("#id_kwh").fill("300")
    expect(page.locator("#failed")).to_contain_text(
        "The address is too long. The conditions may take up to 10"
    )
    expect(page.locator("#failed-connection")).to_be_hidden()
