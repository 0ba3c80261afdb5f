"""A backup is restored in the middle of a call."""

from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from billing.desk.models import Quote
from config import backup
from tests.config.restoring import a_restore_running
from tests.desk.calls import DETAILS, HOUSEHOLD, PASSWORD, member, set_operator


def sign_in(page):
    page.locator("#id_username").fill("sales-a")
    page.locator("#id_password").fill(PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")


@pytest.mark.console_errors("503", "403", "^htmx:responseError")
def test_the_desk_says_why_it_cannot_save_and_saves_the_same_call_afterwards(
    desktop_page, settings, tmp_path
):
    page, settings.DATA_DIR = desktop_page, tmp_path
    member("sales-a")
    set_operator()
    backup.write(tmp_path / "site.backup")
    page.goto("/desk/login/")
    sign_in(page)
    page.goto(f"/desk/?{urlencode(HOUSEHOLD)}")

    with a_restore_running():
        page.locator("#id_name").fill(DETAILS["name"])
        page.locator("button[value=save]").click()
        expect(page.locator("#failed")).to_contain_text("バックアップの復元中")
    backup.restore(tmp_path / "site.backup")

    page.locator("#try-again").click()
    with page.context.expect_page() as opened:
        page.locator("#failed-signed-out a").click()
    sign_in(opened.value)
    page.locator("#try-again").click()
    expect(page.locator("#message")).to_contain_text("保存しました")
    assert Quote.objects.get().name == DETAILS["name"]
