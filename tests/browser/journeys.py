"""Steps that the simulator's browser tests share."""

from axe_playwright_python.sync_playwright import Axe

TOKYO = "/?area=tokyo&size=30&kwh=260&start=2027-01"
SHOP = "/?area=tokyo&contract=kva&size=10&kwh=900&start=2027-01&customer=corporation&long_term=1"
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]


def row(page, name):
    return page.locator("li.plan").filter(has=page.get_by_role("link", name=name, exact=True))


def figure(plan_row, label):
    return (
        plan_row.locator(".figures > div")
        .filter(has=plan_row.page.get_by_text(label, exact=True))
        .locator("dd")
    )


def unfold(page, title):
    page.locator("summary", has_text=title).click()


def violations(page):
    found = Axe().run(page, options={"runOnly": {"type": "tag", "values": WCAG_22_AA}}).response["violations"]
    return [(each["id"], [node["html"][:150] for node in each["nodes"][:3]]) for each in found]
