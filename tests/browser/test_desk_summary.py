"""The customer's summary, printed to PDF."""

from datetime import date

import pytest
from django.contrib.auth.models import User

from billing.desk.key_terms import key_terms
from tests.browser.desk_keys import sheets_of, sign_in
from tests.desk import offers
from tests.desk.calls import DETAILS, POWER, QUOTED, SHOP, Call, set_operator, signed_in

# Each of these adds words to the sheet.
CHOICES = {"payment": "konbini", "paper": "1", "current_exit_fee": "5000", "add_ons": "all"}
TIERS = {
    **{"offer_energy_up_to_1": "120", "offer_energy_price_1": "29.85", "offer_basic": "1234.56"},
    **{"offer_energy_up_to_2": "300", "offer_energy_price_2": "36.45", "offer_energy_price_3": "40.55"},
}


@pytest.fixture
def sales(site):
    set_operator()
    return signed_in("sales-a")


def wordiest(fields):
    """Of each retailer."""
    found = [offers.offer(each.plan.slug, fields) for each in offers.comparison(fields).plans]
    found.sort(key=lambda offer: len(str(key_terms([offer]))))
    return {offer.retailer: offer for offer in found if offer.is_sold}.values()


def open_summary(page, quote):
    page.goto(f"{quote.get_absolute_url()}summary/")
    if "login" in page.url:
        page.focus("#id_username")
        sign_in(page)
    page.wait_for_selector(".desk-sheet")
    page.wait_for_load_state()
    return page


@pytest.mark.parametrize("customer", [offers.HOME, offers.SHOP], ids=["household", "business"])
def test_each_retailers_wordiest_plan_fits_one_sheet_with_every_notice(desktop_page, sales, clock, customer):
    clock.move_to(date(2027, 6, 1))  # The market data is stale, and the start is past.
    sales.force_login(User.objects.get())
    sheets = {}
    for offer in wordiest(customer | CHOICES):
        slug = offer.result.plan.slug
        call = Call(sales, customer | CHOICES, pick=slug)
        quote = call.type(**TIERS, **DETAILS, document_received="今日").save()
        assert quote.plan_slug == slug and "40.55円" in str(quote.snapshot["key_terms"])
        sheets[slug] = sheets_of(open_summary(desktop_page, quote))
    assert len(sheets) == 4 and set(sheets.values()) == {1}, sheets


def test_the_cooling_off_notice_is_red_in_a_red_frame_and_further_terms_stay_on_screen(desktop_page, sales):
    page = open_summary(desktop_page, Call(sales).save())
    assert page.get_by_text("口座振替は原則26日").is_visible()
    assert sheets_of(page) == 1 and not page.get_by_text("口座振替は原則26日").is_visible()
    notice = page.locator(".key-terms dl > div", has_text="高松市寿町1-4-3")
    text, frame = notice.evaluate("e => [getComputedStyle(e).color, getComputedStyle(e).borderLeftColor]")
    red, green, blue = map(int, text.strip("rgb()").split(","))
    assert text == frame and red > 3 * max(green, blue)


@pytest.mark.parametrize(
    ("lighting", "power"), [("chiiki-business-f", "chiiki-power-f"), ("epark-business", "otoku-power-shop")]
)
def test_lighting_and_power_share_one_sheet(desktop_page, sales, lighting, power):
    quote = Call(sales, SHOP | DETAILS, pick=lighting).type(**QUOTED).add(POWER | {"pick": power}).save()
    assert sheets_of(open_summary(desktop_page, quote)) == 1
