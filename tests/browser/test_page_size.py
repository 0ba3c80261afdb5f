"""The results page as first shown stays short, starts with the plans, and has no small print."""

import pytest
from playwright.sync_api import expect

from tests.browser.journeys import SHOP, TOKYO, fits_the_screen, line, open_line

MEASURE = """() => {
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), sizes = [];
    while (texts.nextNode()) {
        const holder = texts.currentNode.parentElement;
        if (texts.currentNode.data.trim()) sizes.push(parseFloat(getComputedStyle(holder).fontSize));
    }
    return {
        height: document.documentElement.scrollHeight,
        width: document.documentElement.scrollWidth,
        firstLine: document.querySelector("tr.line").getBoundingClientRect().top + scrollY,
        smallestText: Math.min(...sizes),
    };
}"""


@pytest.mark.parametrize(
    "address", [TOKYO, SHOP.replace("2027-01", "2027-02") + "&months=24"], ids=["home", "shop"]
)
@pytest.mark.parametrize(
    ("width", "height", "tallest", "first_line"), [(390, 844, 3800, 844), (1280, 800, 2400, 600)]
)
def test_the_page_keeps_to_its_measures(new_page, address, width, height, tallest, first_line):
    page = new_page(width)
    page.set_viewport_size({"width": width, "height": height})
    page.goto(address)
    measured = page.evaluate(MEASURE)
    print(measured)

    assert measured["height"] <= tallest
    assert measured["firstLine"] <= first_line
    assert measured["width"] == width
    expect(open_line(page, "otoku-simple" if address == TOKYO else "chiiki-business-m")).to_contain_text(
        "出典"
    )
    assert page.evaluate(MEASURE)["smallestText"] >= 14


@pytest.mark.parametrize("language", ["ja", "en"])
def test_the_widest_table_fits_a_small_laptop_and_leaves_room_for_names(new_page, language):
    page = new_page(1000)
    contract = (
        "current_plan=chiiki-business-m&current_start=2025-01&current_long_term=1&paid=2026-09:900:42000"
    )
    page.goto(f"{SHOP}&months=72&{contract}&lang={language}")
    assert page.evaluate(MEASURE)["width"] == 1000
    assert line(page, "current").locator(".name").bounding_box()["width"] > 170


def test_the_headings_stay_in_view_and_a_line_opens_by_keyboard(page):
    page.goto(SHOP)
    name = page.locator("#open-chiiki-business-m")
    name.focus()
    assert page.evaluate("scrollY") > 500
    expect(page.locator(".plans > thead")).to_be_in_viewport(ratio=0.9)

    page.keyboard.press("Enter")
    expect(name).to_have_attribute("aria-expanded", "true")
    expect(page.locator(".opened .chart")).to_be_visible()
    page.keyboard.press("Enter")
    expect(page.locator(".opened")).to_have_count(0)


def test_a_print_holds_the_verdict_and_the_table_but_no_control(desktop_page):
    page = desktop_page
    page.goto(TOKYO + "&pick=cd-basic")
    page.emulate_media(media="print")
    expect(page.locator("#answer h1")).to_be_visible()
    expect(line(page, "cd-basic").locator(".total")).to_be_visible()
    expect(page.locator("main :is(input, button):visible")).to_have_count(0)


def test_a_print_with_a_current_contract_fits_a4_and_breaks_no_amount(new_page):
    page = new_page(688)
    page.emulate_media(media="print")
    page.goto(
        f"{SHOP}&current_plan=chiiki-business-f&current_start=2024-12&current_long_term=1"
        "&paid=2026-09:900:52000"
    )
    lines_taken = """cell => {
        const range = document.createRange();
        range.selectNodeContents(cell);
        return range.getClientRects().length;
    }"""
    assert line(page, "cd-basic").locator(".switching").evaluate(lines_taken) == 1
    assert fits_the_screen(page)
    expect(page.locator(".notice-day a:visible")).to_have_count(0)
