"""The desk's keys, and what it does when a call is interrupted."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from billing.desk.models import Quote
from plans.models import UpfrontFee
from tests.browser.desk_keys import (
    assert_accessible,
    explain_everything,
    open_desk,
    rested,
    settled,
    sign_in,
    start_household,
    type_customer,
)
from tests.desk.calls import DETAILS, member


@pytest.fixture
def desk(desktop_page):
    return open_desk(desktop_page)


def test_enter_ticks_no_page_that_was_not_on_screen(desk):
    start_household(desk)
    settled(desk)
    desk.keyboard.press("Alt+C")
    expect(desk.locator("#leaf")).to_be_in_viewport()
    desk.keyboard.press("Enter")
    expect(desk.locator("#leaf")).to_have_attribute("data-page", "parties")
    rested(desk)
    held = []
    desk.route("**/desk/", lambda route: held.append(route))
    for _press in range(12):
        desk.keyboard.press("Enter")
    assert len(held) == 1
    held[0].continue_()
    desk.unroute("**/desk/")
    settled(desk)
    expect(desk.locator(".desk-steps .is-read")).to_have_count(1)

    rested(desk)
    desk.evaluate("scrollTo(0, 0); new Promise(requestAnimationFrame)")
    desk.keyboard.press("Enter")
    expect(desk.locator("#leaf .desk-script")).to_be_in_viewport(ratio=1)
    settled(desk)
    expect(desk.locator(".desk-steps .is-read")).to_have_count(1)


def test_a_double_tap_of_enter_does_not_tick_the_page_that_it_turned_to(desk):
    start_household(desk)
    settled(desk)
    desk.keyboard.press("Alt+C")
    expect(desk.locator("#leaf")).to_be_in_viewport()
    desk.evaluate("() => { window.setTimeout = () => 1 }")  # Time stands still, however slow the machine.
    desk.keyboard.press("Enter")
    expect(desk.locator("#leaf")).to_have_attribute("data-page", "parties")
    expect(desk.locator("#leaf .desk-script")).to_be_in_viewport(ratio=1)
    settled(desk)
    desk.keyboard.press("Enter")
    settled(desk)
    expect(desk.locator(".desk-steps .is-read")).to_have_count(0)


def test_a_key_pressed_while_an_ime_composes_is_no_shortcut(desk):
    press = """composing => document.activeElement.dispatchEvent(new KeyboardEvent("keydown",
        {code: "KeyA", key: "ち", altKey: true, isComposing: composing, bubbles: true}))"""
    desk.evaluate(press, True)
    expect(desk.locator("#id_postal_code")).to_be_focused()
    desk.evaluate(press, False)
    expect(desk.locator("#id_name")).to_be_focused()


def test_a_callers_code_opens_their_comparison(desk, new_page):
    caller = new_page(390)
    caller.goto("/?area=kansai&kwh=300&months=24&pick=ecotoku-simple")
    caller.locator("details:has(#get-code) > summary").first.click()
    caller.locator("#get-code").click()
    code = caller.locator("#short-code strong").inner_text()

    desk.keyboard.press("Alt+G")
    desk.keyboard.type(code)
    desk.keyboard.press("Enter")
    expect(desk.locator("#pick-ecotoku-simple")).to_be_checked()
    assert (
        desk.locator("#answer .desk-lead").inner_text().split("。")[0] in caller.locator("main").inner_text()
    )
    desk.keyboard.press("Alt+S")
    expect(desk.locator("#message")).to_contain_text("保存しました")
    assert Quote.objects.get().snapshot["months"] == 24


@pytest.mark.console_errors("ERR_INTERNET_DISCONNECTED", "403", "htmx:", "Response Status Error")
def test_a_dropped_connection_an_expired_login_and_a_reload_lose_nothing(desk):
    start_household(desk)
    desk.context.set_offline(True)
    desk.keyboard.press("Alt+A")
    desk.keyboard.insert_text(DETAILS["name"])
    desk.keyboard.press("Alt+S")
    expect(desk.locator("#failed-offline")).to_be_visible()
    desk.context.set_offline(False)
    desk.reload()
    expect(desk.locator("#id_name")).to_have_value(DETAILS["name"])

    Session.objects.all().delete()
    desk.keyboard.press("Alt+S")
    with desk.context.expect_page() as opened:
        desk.locator("#failed-signed-out a").click()
    expect(opened.value.locator("#id_username")).to_be_focused()
    sign_in(opened.value)
    expect(opened.value).to_have_url("/desk/quotes/")
    desk.locator("#try-again").click()
    expect(desk.locator("#message")).to_contain_text("保存しました")
    assert Quote.objects.get().name == DETAILS["name"]


def test_a_save_straight_after_a_rate_change_says_so_and_saves_nothing(desk):
    start_household(desk)
    plan = desk.locator("#plan-list :checked").get_attribute("value")
    fee = UpfrontFee.objects.get(plan__slug=plan)
    fee.amount = 1100
    fee.save()
    desk.keyboard.press("Alt+S")
    expect(desk.locator("#message")).to_contain_text("更新されました")
    assert not Quote.objects.exists()
    desk.keyboard.press("Alt+S")
    expect(desk.locator("#message")).to_contain_text("保存しました")
    assert Quote.objects.get().snapshot["figures"]["upfront"] == 1100


def test_a_saved_quote_is_finished_on_its_own_page(desk):
    start_household(desk)
    desk.keyboard.press("Alt+S")
    desk.locator("#saved-quote").click()
    desk.wait_for_url("**/desk/quotes/*/")
    explain_everything(desk)
    desk.keyboard.press("Alt+M")
    expect(desk.locator("#error-name")).to_contain_text("必要です")
    type_customer(desk)
    desk.keyboard.press("Alt+M")
    expect(desk.locator("h1")).to_contain_text("申込み済み")
    assert_accessible(desk)


def test_a_quote_is_saved_without_javascript(new_page):
    member("sales-a")
    page = new_page(javascript=False)
    page.goto("/desk/")
    page.locator("#id_username").focus()
    sign_in(page)
    page.select_option("#id_area", "tokyo")
    page.fill("#id_kwh", "260")
    page.keyboard.press("Enter")
    for _page in ("opening", "parties"):
        page.locator("#read").click()
    page.locator("[value=save]").click()
    expect(page.locator("#message")).to_contain_text("保存しました")
    assert [tick.item for tick in Quote.objects.get().ticks.all()] == [1, 2, 3, 4]
