"""The steps of a call at the sales desk, by keyboard alone."""

import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.desk.calls import DETAILS, PASSWORD, member, set_operator


def sign_in(page):
    page.keyboard.type("sales-a")
    page.keyboard.press("Tab")
    page.keyboard.type(PASSWORD)
    page.keyboard.press("Enter")


def open_desk(page):
    member("sales-a")
    set_operator()
    page.goto("/desk/")
    expect(page.locator("#id_username")).to_be_focused()
    sign_in(page)
    expect(page.locator("#id_postal_code")).to_be_focused()
    return page


def tab_to(page, control):
    for _press in range(15):
        if page.evaluate("document.activeElement.id") == control:
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab does not reach {control}")


def settled(page):
    expect(page.locator("form[aria-busy]")).to_have_count(0)


def rested(page):
    page.wait_for_function("() => !document.querySelector('#read[aria-disabled]')")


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
        rested(page)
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
    page.wait_for_load_state()
    assert not Axe().run(page).response["violations"]
    sizes = page.locator("main *:visible").evaluate_all(
        "all => all.map(e => parseFloat(getComputedStyle(e).fontSize))"
    )
    assert min(sizes) >= 14


def printed_sheets(page, quote):
    page.goto(f"/q/{quote.token}/")
    assert_accessible(page)
    return sheets_of(page)


def sheets_of(page):
    page.emulate_media(media="print")
    sizes = page.locator(".key-terms *").evaluate_all("all => all.map(e => getComputedStyle(e).fontSize)")
    assert min(float(size.removesuffix("px")) for size in sizes) >= 16  # 12 pt
    return len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True)))
