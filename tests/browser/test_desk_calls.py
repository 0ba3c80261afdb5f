"""Whole calls at the sales desk, by keyboard alone."""

import pytest
from playwright.sync_api import expect

from billing.desk.models import DoNotCall, Quote
from tests.browser.desk_keys import (
    assert_accessible,
    enter,
    explain_everything,
    open_desk,
    printed_sheets,
    quote_prices,
    start_household,
    start_shop,
    tab_to,
    type_customer,
)
from tests.desk.calls import DETAILS, POWER_METER


@pytest.fixture
def desk(desktop_page):
    return open_desk(desktop_page)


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
    assert printed_sheets(desk, quote) == 1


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
    assert printed_sheets(desk, lighting) == 1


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
