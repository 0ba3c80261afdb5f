import pytest
from playwright.sync_api import expect

from tests.browser.journeys import SHOP, TOKYO, fits_the_screen, open_conditions, open_line, violations

BUSY = SHOP + "&kwh_month=8&pick=chiiki-metered-shop-m&pick=ecolog-standard&pick=ecotoku-start"
VIEWS = ["/", TOKYO, BUSY, BUSY + "&lang=en", "/?area=kansai&contract=ampere&kwh=x", "/usage/"]
VIEWS += ["/bills/chiiki-metered-shop-m" + SHOP, "/plans/", "/plans/ecotoku-start/", "/method/"]
VIEWS += ["/side-by-side" + BUSY, "/side-by-side" + BUSY + "&lang=en"]


@pytest.mark.parametrize("address", VIEWS)
def test_no_view_breaks_wcag_or_scrolls_sideways_at_320_px(new_page, address):
    page = new_page(320)
    page.goto(address)
    if address.startswith(BUSY):
        expect(open_line(page, "chiiki-metered-shop-m")).to_contain_text("47,047")
    page.evaluate("document.querySelectorAll('details:not(.bills *)').forEach(each => each.open = true)")
    page.evaluate("scrollTo(0, 0)")

    assert violations(page) == []
    assert fits_the_screen(page)


def test_the_first_view_is_small_and_asks_no_other_site(desktop_page, site):
    requests = []
    desktop_page.on("requestfinished", lambda request: requests.append(request))
    desktop_page.goto(SHOP, wait_until="networkidle")

    assert {request.url.startswith(site) for request in requests} == {True}
    assert sum(request.sizes()["responseBodySize"] for request in requests) < 150_000


def test_focus_caret_and_open_details_survive_an_update(desktop_page):
    page = desktop_page
    page.goto(TOKYO)
    open_conditions(page)
    opened = open_line(page, "regulated-tokyo")
    opened.get_by_text("毎月の請求額と計算式").click()
    opened.get_by_text("提示された単価を入力して計算する").click()
    opened.locator("[name=offer_basic]").fill("900")
    page.locator("#id_kwh").focus()
    page.keyboard.press("Home")
    page.keyboard.type("1")
    expect(page.locator("#conditions-line")).to_contain_text("月1,260kWh")
    page.keyboard.type("0")

    expect(page.locator("#id_kwh")).to_have_value("10260")
    expect(opened.locator(".bills > details").first).to_contain_text("10,260kWh")
    expect(opened.locator(".bills")).to_be_visible()
    expect(opened.locator("[name=offer_basic]")).to_have_value("900")


def test_a_slow_answer_is_shown_as_slow_and_never_replaces_a_newer_one(desktop_page):
    page, held = desktop_page, []
    page.goto(TOKYO)
    open_conditions(page)
    page.route("**/*kwh=111*", lambda route: held.append(route))
    page.locator("#id_kwh").fill("111")
    expect(page.get_by_text("計算しています…")).to_be_visible()
    late = held[0].fetch()

    page.locator("#id_kwh").fill("222")
    expect(page.locator("#conditions-line")).to_contain_text("月222kWh")
    held[0].fulfill(response=late)
    page.wait_for_timeout(300)
    expect(page.locator("#conditions-line")).to_contain_text("月222kWh")


@pytest.mark.console_errors("ERR_FAILED", "htmx:")
def test_a_failed_update_is_shown_and_can_be_tried_again(desktop_page):
    page = desktop_page
    page.goto(TOKYO)
    open_conditions(page)
    page.route("**/*kwh=111*", lambda route: route.abort(), times=1)
    page.locator("#id_kwh").fill("111")
    expect(page.get_by_role("alert")).to_contain_text("更新できなかった")

    page.get_by_role("button", name="再試行").click()
    expect(page.locator("#conditions-line")).to_contain_text("月111kWh")
    expect(page.locator("#failed")).to_be_hidden()


def test_the_language_switch_keeps_the_view(desktop_page):
    page = desktop_page
    page.goto(TOKYO)
    open_conditions(page)
    page.locator("#id_kwh").fill("300")
    expect(page.locator("#conditions-line")).to_contain_text("月300kWh")
    page.get_by_role("link", name="English").click()
    expect(page.locator("#conditions-line")).to_contain_text("300 kWh a month")
    open_conditions(page)
    page.locator("#id_kwh").fill("260")
    expect(page.locator("#answer")).to_contain_text("over 3 years it should cost ¥10,782 less")


def test_the_api_page_runs_from_local_files(desktop_page):
    desktop_page.goto("/api/v1/docs")
    expect(desktop_page.get_by_text("Price every plan for one customer")).to_be_visible()
