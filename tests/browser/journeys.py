"""Steps that the simulator's browser tests share."""

from axe_playwright_python.sync_playwright import Axe

TOKYO = "/?area=tokyo&size=30&kwh=260&start=2027-01"
SHOP = "/?area=tokyo&contract=kva&size=10&kwh=900&start=2027-01&customer=corporation&long_term=1"
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]


def line(page, slug):
    return page.locator(f"#plan-{slug}")


def open_line(page, slug):
    page.locator(f"#open-{slug}").click()
    return page.locator(f"#plan-{slug} + .opened")


def open_conditions(page):
    """The form, with its particulars."""
    for fold in ("#conditions", "#fold-more"):
        if page.locator(fold).get_attribute("open") is None:
            page.locator(f"{fold} > summary").click()


def unfold(page, title):
    open_conditions(page)
    page.locator("summary", has_text=title).click()


def fits_the_screen(page):
    page.wait_for_load_state()  # After a click, a page's text can be there before its stylesheet.
    return page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def violations(page):
    page.wait_for_load_state()
    found = Axe().run(page, options={"runOnly": {"type": "tag", "values": WCAG_22_AA}}).response["violations"]
    return [(each["id"], [node["html"][:150] for node in each["nodes"][:3]]) for each in found]
