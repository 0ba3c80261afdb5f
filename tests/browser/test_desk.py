"""Whole calls at the sales desk, by keyboard alone."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from billing.desk.models import Quote
from plans.models import UpfrontFee
from tests.desk.calls import DETAILS, PASSWORD, member, set_operator


def sign_in(page):
    page.keyboard.type("sales-a")
    page.keyboard.press("Tab")
    page.keyboard.type(PASSWORD)
    page.keyboard.press("Enter")


@pytest.fixture
def desk(desktop_page):
    member("sales-a")
    set_operator()
    desktop_page.goto("/desk/")
    expect(desktop_page.locator("#id_username")).to_be_focused()
    sign_in(desktop_page)
    expect(desktop_page.locator("#id_postal_code")).to_be_focused()
    return desktop_page


def tab_to(page, control):
    for _press in range(15):
        if page.evaluate("document.activeElement.id") == control:
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab does not reach {control}")


def start_household(page):
    page.keyboard.type("1500002")
    expect(page.locator("#place")).to_contain_text("渋谷")
    tab_to(page, "id_kwh")
    page.keyboard.type("260", delay=150)
    expect(page.locator("#answer")).to_contain_text("325,920円")


def explain_everything(page):
    page.keyboard.press("Alt+C")
    for _group in range(5):
        page.keyboard.press("Enter")
    expect(page.locator("#id_name")).to_be_focused()


def type_customer(page):
    for name in ("name", "phone", "address"):
        tab_to(page, f"id_{name}")
        page.keyboard.insert_text(DETAILS[name])


def test_a_household_applies_without_a_mouse_or_a_page_change(desk):
    desk.evaluate("window.samePage = true")
    start_household(desk)
    expect(desk.locator("#id_kwh")).to_be_focused()
    tab_to(desk, "id_supply_point")
    desk.keyboard.type(DETAILS["supply_point"])
    desk.keyboard.press("Alt+W")
    desk.keyboard.insert_text("エコ得 スタート")
    expect(desk.locator("#plan-list input")).to_have_count(1)
    expect(desk.locator("#chosen")).to_contain_text("462,912円")

    desk.keyboard.press("Alt+M")
    expect(desk.locator("#message")).to_contain_text("未チェックの項目")
    assert not Quote.objects.exists()

    explain_everything(desk)
    type_customer(desk)
    tab_to(desk, "id_document_received")
    desk.keyboard.type("12/21")
    expect(desk.locator("#cooling-off")).to_contain_text("最終日：2026年12月28日")
    desk.keyboard.press("Alt+M")
    desk.keyboard.press("Alt+M")
    expect(desk.locator("#message")).to_contain_text("申込み済み")

    quote = Quote.objects.get()
    assert (quote.outcome, quote.total, quote.name) == ("applied", 462_912, DETAILS["name"])
    expect(desk.locator("#saved-quote")).to_contain_text(str(quote))
    assert desk.evaluate("window.samePage") and desk.url.endswith("/desk/")
    assert not Axe().run(desk).response["violations"]

    desk.keyboard.press("Alt+N")
    expect(desk.locator("#id_name")).to_have_value("")


def test_a_corporation_hears_the_clawback_and_applies_under_a_brand(desk):
    tab_to(desk, "id_supply_point")
    desk.keyboard.type(DETAILS["supply_point"])
    expect(desk.locator("#id_area")).to_have_value("tokyo")
    desk.keyboard.press("Alt+Q")
    tab_to(desk, "id_contract")
    desk.keyboard.press("ArrowDown")
    expect(desk.locator("input#id_size")).to_be_visible()
    for control, text in (("id_size", "10"), ("id_kwh", "800")):
        tab_to(desk, control)
        desk.keyboard.type(text)
    tab_to(desk, "id_customer")
    desk.keyboard.press("End")
    tab_to(desk, "id_long_term")
    desk.keyboard.press("Space")
    desk.keyboard.press("Alt+W")
    desk.keyboard.insert_text("泉州でんき ビジネスプランF")
    expect(desk.locator("#status")).to_contain_text("泉州でんき ビジネスプランF")
    desk.keyboard.press("ArrowDown")
    expect(desk.locator("#status strong")).to_have_text("泉州でんき ビジネスプランFプラス")
    desk.keyboard.press("ArrowUp")
    expect(desk.locator("#status strong")).to_have_text("泉州でんき ビジネスプランF")

    desk.keyboard.press("Alt+X")
    desk.keyboard.type("2030-01")
    expect(desk.locator("#leaving")).to_contain_text("は必要です")
    expect(desk.locator("#leaving")).to_contain_text("早くて2032年12月")
    expect(desk.locator("#script-term")).to_contain_text("更新月の解約でも、この返還はなくなりません")
    expect(desk.locator("#script-closing")).to_contain_text("クーリング・オフはできません")

    explain_everything(desk)
    type_customer(desk)
    desk.keyboard.press("Alt+M")
    expect(desk.locator("#message")).to_contain_text("申込み済み")
    quote = Quote.objects.get()
    assert (quote.plan_name, quote.snapshot["figures"]["long_term"]) == ("泉州でんき ビジネスプランF", True)

    desk.goto(f"/q/{quote.token}/")
    desk.emulate_media(media="print")
    sizes = desk.locator(".key-terms *").evaluate_all("all => all.map(e => getComputedStyle(e).fontSize)")
    assert min(float(size.removesuffix("px")) for size in sizes) >= 16  # 12 pt
    assert len(re.findall(rb"/Type /Page\b", desk.pdf(prefer_css_page_size=True))) == 1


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
    caller.locator("#get-code").click()
    code = caller.locator("#short-code strong").inner_text()

    desk.keyboard.press("Alt+G")
    desk.keyboard.type(code)
    desk.keyboard.press("Enter")
    expect(desk.locator("#pick-ecotoku-simple")).to_be_checked()
    assert desk.locator("#answer").inner_text() == caller.locator("#answer").inner_text()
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
    opened.value.wait_for_url("**/desk/quotes/")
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
    tab_to(desk, "id_supply_point")
    desk.keyboard.type(DETAILS["supply_point"])
    desk.keyboard.press("Alt+M")
    expect(desk.locator("h1")).to_contain_text("申込み済み")
    assert not Axe().run(desk).response["violations"]


def test_a_quote_is_saved_without_javascript(new_page):
    member("sales-a")
    page = new_page(javascript=False)
    page.goto("/desk/")
    page.locator("#id_username").focus()
    sign_in(page)
    page.select_option("#id_area", "tokyo")
    page.fill("#id_kwh", "260")
    page.keyboard.press("Enter")
    page.check("#tick-1")
    page.locator("[value=save]").click()
    expect(page.locator("#message")).to_contain_text("保存しました")
    assert [tick.item for tick in Quote.objects.get().ticks.all()] == [1]
