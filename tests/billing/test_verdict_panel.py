"""What stands above the table: each thing once, whose it is, and where it leads. Today is 2026-12-21."""

import html
import re

import pytest

from tests.billing.test_current_journey import words

pytestmark = pytest.mark.usefixtures("shipped")

TOKYO = "area=tokyo&size=30&kwh=260&start=2027-01&lang=en"
WAITING = (
    f"{TOKYO}&current_plan=otoku-simple-plus&current_start=2024-08"
    "&paid=2026-04:300:11900&paid=2026-05:240:10400"
)
FEE_UNKNOWN = f"{TOKYO}&current_plan=ecolog-family&current_start=2024-01&paid=2026-09:300:16900"


@pytest.fixture
def page(client):
    return lambda query, path="/": client.get(f"{path}?{query}").content.decode()


def verdict(page):
    return re.search(r'<section class="verdict.*?</section>', page, re.DOTALL)[0]


def links(part):
    found = re.findall(r'<a [^>]*?href="([^"]*)"[^>]*>(.*?)</a>', part, re.DOTALL)
    return {words(text): html.unescape(address) for address, text in found}


def test_the_notice_day_is_said_once_on_the_page_and_stays_in_the_api(page, client):
    assert words(page(WAITING)).count("Give notice by June 25, 2027") == 1
    message = client.get(f"/api/v1/compare?{WAITING}").json()["verdict"]["message"]
    assert "Give notice by June 25, 2027" in message


def test_fees_and_cap_are_said_to_be_the_new_plans(page):
    text = words(verdict(page(WAITING)))
    assert "The new plan costs nothing to join or to leave." in text
    assert "The new plan's fuel adjustment has no cap." in text


def test_a_worst_case_that_is_the_headline_is_not_given_again(page):
    panel = verdict(page(f"{TOKYO}&scenario=latest"))
    figure = re.search("<b>(.*?)</b>", panel)[1]
    assert words(panel).count(figure) == 1
    assert "It saves no less in our other price scenarios." in panel


def test_asking_for_more_bills_leads_to_their_boxes(page):
    path, query = links(verdict(page(WAITING)))["Add a bill"].split("?")
    assert query.endswith("#bills")
    assert 'id="bills"' in page(query.removesuffix("#bills"), path)
    assert "Add a bill" not in links(verdict(page(f"{WAITING}&paid=2026-08:300:11900")))


def test_a_verdict_that_lacks_only_the_exit_fee_asks_for_that_and_once(page):
    shown = page(FEE_UNKNOWN)
    (label, address), *others = links(verdict(shown)).items()
    assert (label, others, shown.count(label)) == ("Enter the exit fee", [], 1)
    path, query = address.removesuffix("#since").split("?")
    assert 'id="id_current_exit_fee"' in page(query, path)


def test_a_verdict_that_lacks_prices_says_whose_and_asks_first_for_a_bill(page):
    panel = verdict(page(f"{TOKYO}&current_plan=otoku-simple-plus&current_start=2024-08"))
    assert "we lack the unit prices of your current plan" in words(panel)
    assert list(links(panel)) == ["Enter a recent bill", "Type your own figures"]


def test_an_unknown_verdict_puts_no_rank_on_the_only_priced_plan(page):
    assert "<i>1</i>" not in page(FEE_UNKNOWN)
    assert "<i>1</i>" in page(WAITING)


@pytest.mark.parametrize("path", ["/", "/side-by-side/", "/bills/regulated-tokyo/"])
def test_every_page_of_figures_gives_the_notices_of_the_whole_answer(page, path):
    notice = r'<p class="notice">[^<]*January 2026'
    assert len(re.findall(notice, page(TOKYO.replace("2027-01", "2026-01"), path))) == 1
    assert not re.search(notice, page(TOKYO, path))
