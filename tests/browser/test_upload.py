"""Sending usage files: progress, patience, and the server's own words when it refuses."""

import pytest
from playwright.sync_api import expect

from billing.usage.turns import SMALL_FILES, turn
from tests.billing.usage.builders import as_text, days
from tests.browser.journeys import TOKYO, open_conditions, unfold
from tests.browser.test_usage_entry import FILE

ROWS = [["日付", "1階使用量", "2階使用量"], *([day, 5, 80] for day in days("2026-09-15", 30))]
TWO_FLOORS = FILE | {"buffer": as_text(ROWS)}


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
    open_conditions(page)
    settings.MAX_QUERY_BYTES = 10
    page.locator("#id_kwh").fill("300")
    expect(page.locator("#failed")).to_contain_text(
        "The address is too long. The conditions may take up to 10"
    )
    expect(page.locator("#failed-connection")).to_be_hidden()


def test_a_column_and_a_unit_are_chosen_without_editing_the_file(desktop_page):
    page = desktop_page
    page.goto(TOKYO)
    choose_file(page, TWO_FLOORS)
    page.get_by_label("読み取る列").select_option("2階使用量")
    expect(page.locator(".upload-check")).to_contain_text("2,480kWh")  # 80 kWh for October's 31 days.
    page.get_by_label("数値の単位").select_option("0.1kWh")
    expect(page.locator(".upload-check")).to_have_count(0)
    assert "unit" not in page.url

    page.get_by_role("link", name="この使用量で比べる").click()
    expect(page.locator("#id_kwh_10")).to_have_value("240")


def test_without_javascript_the_choice_needs_no_second_upload(new_page):
    page = new_page(390, javascript=False)
    page.goto(TOKYO)
    choose_file(page, TWO_FLOORS)
    page.get_by_role("button", name="読み込む").click()
    page.get_by_label("読み取る列").select_option("2階使用量")
    page.get_by_label("数値の単位").select_option("0.1kWh")
    page.get_by_role("button", name="読み直す").click()
    page.get_by_role("link", name="この使用量で比べる").click()
    expect(page.locator("#id_kwh_10")).to_have_value("240")


@pytest.mark.console_errors("429")
def test_a_busy_server_says_so_and_the_files_can_be_sent_again(desktop_page, settings, tmp_path):
    page, settings.DATA_DIR = desktop_page, tmp_path
    page.goto(TOKYO)
    with turn(SMALL_FILES), turn(SMALL_FILES):
        choose_file(page)
        expect(page.locator("#uploaded")).to_contain_text("ほかのファイルを読み取っています")
    page.locator("#uploaded").get_by_role("button").click()
    expect(page.locator("#uploaded")).to_contain_text("一部のみ")
