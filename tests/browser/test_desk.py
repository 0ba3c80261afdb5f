"""Whole calls at the sales desk, by keyboard alone."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from billing.desk.models import DoNotCall, Quote
from plans.models import UpfrontFee
from tests.desk.calls import DETAILS, PASSWORD, POWER_METER, member, set_operator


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


def settled(page):
    expect(page.locator("form[aria-busy]")).to_have_count(0)


def enter(page, **boxes):
    for name, text in boxes.items():
        tab_to(page, f"id_{name}")
        page.keyboard.insert_text(text)


def start_household(page):
    page.keyboard.type("1500002")
    expect(page.locator("#place")).to_contain_text("渋谷")
    tab_to(page, "id_kwh")
    page.keyboard.type("260", delay=150)
    expect(page.locator("#answer")).to_contain_text("月260kWh")


def start_shop(page, kwh):
    page.keyboard.type("1500002")
    expect(page.locator("#place")).to_contain_text("渋谷")
    tab_to(page, "id_contract")
    page.keyboard.press("ArrowDown")
    enter(page, size="10", kwh=kwh)
    tab_to(page, "id_customer")
    page.keyboard.press("End")


def quote_prices(page, basic, energy):
    page.keyboard.press("Alt+P")
    enter(page, offer_basic=basic, offer_energy_price_1=energy, offer_adjustment="0")


def explain_everything(page):
    """Gives the words that were wholly on screen when Enter was pressed."""
    settled(page)
    page.keyboard.press("Alt+C")
    said, leaf = "", page.locator("#leaf")
    while page.locator(".desk-steps .is-unread").count():
        expect(leaf.locator(".desk-script")).to_be_in_viewport(ratio=1)
        said, slug = said + leaf.locator(".desk-script").inner_text(), leaf.get_attribute("data-page")
        page.keyboard.press("Enter")
        expect(leaf).not_to_have_attribute("data-page", slug)
        settled(page)
    return said


def type_customer(page):
    page.keyboard.press("Alt+T")
    page.keyboard.insert_text(DETAILS["phone"])
    page.keyboard.press("Alt+A")
    enter(page, name=DETAILS["name"], furigana="みほん いちごう", address=DETAILS["address"])
    enter(page, supply_point=DETAILS["supply_point"])


def assert_accessible(page):
    assert not Axe().run(page).response["violations"]
    sizes = page.locator("main *:visible").evaluate_all(
        "all => all.map(e => parseFloat(getComputedStyle(e).fontSize))"
    )
    assert min(sizes) >= 14


def printed_sheets(page, quote):
    page.goto(f"/q/{quote.token}/")
    assert_accessible(page)
    page.emulate_media(media="print")
    sizes = page.locator(".key-terms *").evaluate_all("all => all.map(e => getComputedStyle(e).fontSize)")
    assert min(float(size.removesuffix("px")) for size in sizes) >= 16  # 12 pt
    return len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True)))


def test_a_household_applies_without_a_mouse_or_a_page_change(desk):
    desk.evaluate("window.samePage = true")
    start_household(desk)
    expect(desk.locator("#id_kwh")).to_be_focused()
    desk.keyboard.press("Alt+W")
    desk.keyboard.insert_text("エコ得 スタート")
    expect(desk.locator("#plan-list input")).to_have_count(1)
    expect(desk.locator("#chosen")).to_contain_text("462,912円")

    desk.keyboard.press("Alt+M")
    expect(desk.locator("#message")).to_contain_text("未説明")
    assert not Quote.objects.exists()

    assert "クーリング・オフ" in explain_everything(desk)
    expect(desk.locator("#id_name")).to_be_focused()
    type_customer(desk)
    enter(desk, document_received="今日")
    expect(desk.locator("#cooling-off")).to_contain_text("最終日：2026年12月28日")
    desk.keyboard.press("Alt+C")
    expect(desk.locator("#leaf")).to_contain_text("ミホン イチゴウ")
    desk.keyboard.press("Alt+M")
    desk.keyboard.press("Alt+M")
    expect(desk.locator("#message")).to_contain_text("申込み済み")

    quote = Quote.objects.get()
    assert (quote.outcome, quote.total, quote.name) == ("applied", 462_912, DETAILS["name"])
    expect(desk.locator("#leaf")).to_contain_text(str(quote))
    assert desk.evaluate("window.samePage") and desk.url.endswith("/desk/")
    assert_accessible(desk)

    desk.keyboard.press("Alt+N")
    expect(desk.locator("#id_name")).to_have_value("")
    assert printed_sheets(desk, quote) == 2


def test_a_shop_applies_for_lighting_and_power_in_one_call(desk):
    start_shop(desk, "800")
    tab_to(desk, "id_long_term")
    desk.keyboard.press("Space")
    desk.keyboard.press("Alt+W")
    desk.keyboard.insert_text("泉州でんき ビジネスプランF")
    expect(desk.locator("#status")).to_contain_text("泉州でんき ビジネスプランF")
    desk.keyboard.press("ArrowDown")
    expect(desk.locator("#status strong")).to_have_text("泉州でんき ビジネスプランFプラス")
    desk.keyboard.press("ArrowUp")
    expect(desk.locator("#status strong")).to_have_text("泉州でんき ビジネスプランF")
    desk.keyboard.press("Alt+M")
    expect(desk.locator("#message")).to_contain_text("単価が未登録")
    quote_prices(desk, "3000", "30")
    desk.keyboard.press("Alt+X")
    desk.keyboard.type("2030-01")
    expect(desk.locator("#leaving")).to_contain_text("（36,000円）は必要です")
    expect(desk.locator("#leaving")).to_contain_text("早くて2032年12月")

    desk.keyboard.press("Alt+Y")
    expect(desk.locator("#id_contract")).to_have_value("kw")
    enter(desk, size="7", kwh="700")
    desk.keyboard.press("Alt+W")
    desk.keyboard.insert_text("泉州でんき 動力プランF")
    quote_prices(desk, "7000", "25")
    expect(desk.locator("#status strong")).to_have_text("泉州でんき ビジネスプランF + 泉州でんき 動力プランF")
    expect(desk.locator("#together")).to_contain_text("7,700円")
    desk.keyboard.press("Alt+1")
    expect(desk.locator("#id_offer_basic")).to_have_value("3000")

    said = explain_everything(desk)
    assert "7,700円" in said and "クーリング・オフ" in said
    type_customer(desk)
    expect(desk.locator("#id_supply_point_2")).to_have_value("")
    enter(desk, supply_point_2=POWER_METER)
    desk.keyboard.press("Alt+M")
    expect(desk.locator("#message")).to_contain_text("申込み済み")
    assert_accessible(desk)
    power, lighting = Quote.objects.filter(outcome="applied")
    assert (lighting.plan_name, lighting.snapshot["figures"]["long_term"]) == (
        "泉州でんき ビジネスプランF",
        True,
    )
    assert (power.lead, power.supply_point, power.name) == (lighting, POWER_METER, DETAILS["name"])
    assert printed_sheets(desk, lighting) == 2


def test_a_refusal_in_the_first_seconds_warns_whoever_rings_next(desk):
    desk.keyboard.press("Alt+K")
    expect(desk.locator("#message")).to_contain_text("ありがとうございました")
    assert (Quote.objects.get().outcome, Quote.objects.get().has_figures) == ("declined", False)
    desk.keyboard.press("Alt+J")
    expect(desk.locator("#id_phone")).to_be_focused()
    desk.keyboard.type("03-0000-0000")
    desk.keyboard.press("Alt+J")
    expect(desk.locator("#message")).to_contain_text("禁止リストに登録しました")
    assert (Quote.objects.count(), DoNotCall.objects.count()) == (1, 1)

    desk.keyboard.press("Alt+N")
    expect(desk.locator("#id_phone")).to_have_value("")
    expect(desk.locator("#id_postal_code")).to_be_focused()
    desk.keyboard.press("Alt+T")
    desk.keyboard.insert_text("０３（００００）００００")
    expect(desk.locator("#phone-warning")).to_contain_text("再勧誘禁止の番号です")
    expect(desk.locator("#phone-warning")).to_be_in_viewport()
    assert_accessible(desk)


def test_a_customer_who_wants_to_leave_hears_the_cost_and_then_the_verdict(desk):
    start_shop(desk, "")
    desk.keyboard.press("Alt+I")
    desk.keyboard.insert_text("泉州でんき ビジネス")
    expect(desk.locator("#current-list input")).not_to_have_count(0)
    desk.keyboard.press("ArrowDown")
    expect(desk.locator("#current-chiiki-business-m")).to_be_checked()
    enter(desk, current_start="二年")
    tab_to(desk, "id_current_long_term")
    desk.keyboard.press("Space")
    expect(desk.locator("#current-leaving")).to_contain_text("9,800円")

    tab_to(desk, "bill-month-1")
    for text in ("先月", "800", "36,000円"):
        desk.keyboard.insert_text(text)
        desk.keyboard.press("Tab")
    expect(desk.locator("#answer")).to_contain_text("請求1か月分からの推定です")
    desk.keyboard.press("Alt+X")
    desk.keyboard.insert_text("今月")
    expect(desk.locator("#leaving")).to_contain_text("2027年1月に解約する費用")
    assert_accessible(desk)
    desk.keyboard.press("Alt+S")
    expect(desk.locator("#message")).to_contain_text("保存しました")
    assert "current_start=2024-12" in Quote.objects.get().snapshot["inputs"]


def test_enter_ticks_no_page_that_was_not_on_screen(desk):
    start_household(desk)
    settled(desk)
    desk.keyboard.press("Alt+C")
    expect(desk.locator("#leaf")).to_be_in_viewport()
    desk.keyboard.press("Enter")
    expect(desk.locator("#leaf")).to_have_attribute("data-page", "parties")
    held = []
    desk.route("**/desk/", lambda route: held.append(route))
    for _press in range(12):
        desk.keyboard.press("Enter")
    assert len(held) == 1
    held[0].continue_()
    desk.unroute("**/desk/")
    settled(desk)
    expect(desk.locator(".desk-steps .is-read")).to_have_count(1)

    desk.evaluate("scrollTo(0, 0); new Promise(requestAnimationFrame)")
    desk.keyboard.press("Enter")
    expect(desk.locator("#leaf .desk-script")).to_be_in_viewport(ratio=1)
    settled(desk)
    expect(desk.locator(".desk-steps .is-read")).to_have_count(1)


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
