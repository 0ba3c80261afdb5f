"""From an empty page to switch, wait or stay, on a phone."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PHONE
from tests.browser.journeys import fits_the_screen, violations

SHOP = "area=tokyo&contract=kva&size=10&customer=corporation"
DISCOUNTED = f"{SHOP}&current_plan=chiiki-business-f&current_start=2025-04&current_long_term=2025-06"
VIEWS = [
    f"/current/?{SHOP}&find=でんき",
    f"/current/?{SHOP}&with=chiiki-sosei",
    f"/current/?{DISCOUNTED}&paid=2026-09:14830:412&do=compare",
    f"/?{DISCOUNTED}&paid=2026-09:900:36000&months=72",
]


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def enter_bill(page, number, month, kwh, yen):
    for part, text in {"month": month, "kwh": kwh, "yen": yen}.items():
        page.locator(f"#id_bill_{part}_{number}").fill(text)


@pytest.mark.parametrize("javascript", [True, False], ids=["live", "without JavaScript"])
def test_a_customer_who_knows_only_the_retailer_is_told_to_wait_for_the_window(new_page, javascript):
    page = new_page(PHONE, javascript=javascript)
    page.goto("/")
    page.get_by_role("link", name="いまの契約と比べる").first.click()
    page.get_by_label("エリア").select_option("tokyo")
    page.get_by_label("契約の大きさ").fill("３０A")
    page.get_by_role("searchbox").fill("はるえね")
    if not javascript:
        press(page, "探す")
    press(page, "プランがわからない")
    press(page, "シンプルプランJプラス")
    page.get_by_label("使い始めた月").fill("令和6年8月")
    if not javascript:
        press(page, "やめる費用を見る")
    expect(page.locator(".leaving")).to_contain_text(
        re.compile(r"13,650円.*2027年7月.*2027年6月25日", re.DOTALL)
    )

    enter_bill(page, 0, "2026/4", "11,900", "300")
    enter_bill(page, 1, "2026年5月", "240", "10,400円")
    page.get_by_text("請求書がない").click()
    page.get_by_label("ふだんの使用量").fill("260")
    with page.expect_navigation(url=re.compile("do=compare")):
        press(page, "切り替えるべきか調べる")
    expect(page.locator("#error-bill_kwh_0")).to_contain_text("逆")
    expect(page.locator("#id_bill_kwh_0")).to_be_focused()
    expect(page.locator("#id_bill_yen_1")).to_have_value("10,400円")
    enter_bill(page, 0, "2026/4", "300", "11,900")
    page.keyboard.press("Enter")

    expect(page.locator("h1")).to_contain_text(re.compile(r"2027年7月.*約6万円", re.DOTALL))
    expect(page.locator(".timing rect.window")).to_have_count(1)
    with page.expect_download() as download:
        page.get_by_role("link", name="2027年6月25日").click()
    assert b"DTSTART;VALUE=DATE:20270625" in Path(download.value.path()).read_bytes()


def test_one_bill_is_enough_in_an_area_whose_contract_has_no_size(new_page):
    page = new_page(PHONE)
    page.goto("/current/")
    page.get_by_label("エリア").select_option("kansai")
    expect(page.get_by_label("契約の大きさ")).to_be_hidden()
    enter_bill(page, 0, "2026/9", "400", "14000")
    press(page, "切り替えるべきか調べる")
    expect(page.locator("h1")).to_contain_text("約")
    page.get_by_role("link", name="解約費用を入力する").click()
    expect(page.locator("#id_current_exit_fee")).to_be_visible()
    expect(page.locator("#id_bill_yen_0")).to_have_value("14000")


def test_a_month_is_not_refused_while_it_is_still_being_typed(new_page):
    page = new_page(PHONE)
    page.goto("/current/?current_plan=otoku-simple&current_start=2024-08")
    page.get_by_label("使い始めた月").fill("2024/")
    expect(page.locator(".leaving")).to_have_count(0)
    expect(page.locator("#error-current_start")).to_be_empty()
    page.keyboard.press("Tab")
    expect(page.get_by_label("使い始めた月")).to_have_attribute("aria-invalid", "true")


@pytest.mark.parametrize("language", ["ja", "en"])
def test_every_step_is_accessible_and_fits_the_narrowest_phone(new_page, language):
    page = new_page(320)
    for address in VIEWS:
        page.goto(f"{address}&lang={language}")
        page.evaluate(
            "document.querySelectorAll('.journey details, .timing details').forEach(d => d.open = true)"
        )
        assert fits_the_screen(page), address
        assert violations(page) == [], address
