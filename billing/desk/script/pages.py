"""The script as short pages. Each legal item is on one page, with all that is said about it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NotRequired, TypedDict

from django.utils import translation
from django.utils.translation import gettext, gettext_noop

from billing.desk import items
from billing.desk.offer import Offer
from billing.desk.script import call, estimate
from billing.desk.script.together import Line, Run, aloud, names, paragraph, runs
from billing.engine.clauses import REQUIRED, Topic
from billing.engine.codes import IN_DOUBT
from billing.wording import clauses
from billing.wording.facts import discount, fees, leaving, prices
from billing.wording.facts.cooling_off import say_cooling_off
from plans.models import TOPIC_NAMES

Offers = Sequence[Offer]


class Page(TypedDict):
    slug: str
    title: str
    title_en: str
    lines: list[str]
    items: list[int]
    # For the live words: the retailers on the opening page, and the contracts on the read-back.
    names: NotRequired[list[str]]
    may_cool_off: NotRequired[bool]


def _stated(offers: Offers, *numbers: int) -> list[Run]:
    """The retailers' own clauses on these items."""
    return runs(offers, lambda offer: (each.spoken for each in offer.clauses if each.item in numbers))


def _parties(offers: Offers) -> Iterator[Line]:
    yield from paragraph(offers, call.plan)
    yield from paragraph(offers, call.retailer)
    yield "".join(call.agent(offers))
    yield from _stated(offers, 1, 2, 3, 4)


def _prices(offers: Offers) -> Iterator[Line]:
    yield from paragraph(offers, estimate.make_up)
    yield from paragraph(offers, estimate.unit_prices)
    yield from _stated(offers, 7)
    yield from estimate.estimate(offers)
    yield from paragraph(offers, estimate.caveats)


def _moves(offers: Offers) -> Iterator[Line]:
    yield from paragraph(offers, lambda offer: prices.say_moves(offer.terms, offer.moves))
    yield from paragraph(offers, estimate.market_formula)
    yield from _stated(offers, 8)
    yield from paragraph(offers, estimate.market_share)
    yield from paragraph(offers, estimate.worst_case)
    yield from paragraph(offers, lambda offer: prices.say_deferral(offer.terms))


def _fees(offers: Offers) -> Iterator[Line]:
    yield from paragraph(offers, lambda offer: fees.say_upfront_fee(offer.terms), each=True)
    yield "".join(estimate.combined_upfront_fee(offers))
    yield from paragraph(offers, call.capacity_fee, each=True)
    yield from _stated(offers, 10)
    yield from _stated(offers, 15)
    yield from paragraph(offers, call.chosen_fees, each=True)


def _offers(offers: Offers) -> Iterator[Line]:
    yield from paragraph(offers, lambda offer: discount.say_discount(offer.terms))
    yield from paragraph(offers, lambda offer: fees.say_add_ons(offer.terms), each=True)
    yield from _stated(offers, 11)


def _term(offers: Offers) -> Iterator[Line]:
    yield from paragraph(offers, lambda offer: leaving.say_term(offer.terms))
    yield from _stated(offers, 17, 18)
    yield from paragraph(offers, lambda offer: leaving.say_cancellation(offer.terms), each=True)
    yield from paragraph(offers, lambda offer: discount.say_clawback(offer.terms))
    yield from _stated(offers, 20, 21)


def _ending(offers: Offers) -> Iterator[Line]:
    yield from _stated(offers, 19, 22)
    yield from _stated(offers, 23)


def _supply(offers: Offers) -> Iterator[Line]:
    yield "".join(call.start(offers))
    yield from _stated(offers, 6, 12, 13, 14)
    yield from _stated(offers, 9, 16, 24, 25)
    yield from paragraph(offers, call.no_claims)


def _closing(offers: Offers) -> Iterator[Line]:
    def cooling_off(offer: Offer) -> Iterator[str]:
        applies = offer.terms.is_for_households
        # The right comes with how a contract is sold, which we know only of our own sales.
        yield "電話勧誘や訪問販売でのご契約なら、" * (applies and not offer.is_sold)
        yield from say_cooling_off(applies=applies, is_regulated=offer.is_regulated)

    def on(is_cooling_off: bool) -> list[Run]:
        topics = (Topic.COOLING_OFF, Topic.COOLING_OFF_EFFECT)
        return runs(
            offers,
            lambda offer: (
                each.spoken
                for each in offer.clauses
                if each.item in (5, 26) and (each.topic in topics) == is_cooling_off
            ),
        )

    yield from paragraph(offers, call.old_supplier)
    yield from on(is_cooling_off=False)
    yield from paragraph(offers, call.applying)
    yield from paragraph(offers, cooling_off)
    yield from on(is_cooling_off=True)


def _unsure(numbers: list[int], offer: Offer) -> Iterator[str]:
    """What the law has us explain on a page, and we cannot; and what we can only tell from a doubtful row."""
    spoken = {each.topic for each in offer.clauses if each.spoken}
    unsaid = [
        topic for topic in clauses.missing(offer.terms) if topic not in spoken and REQUIRED[topic] in numbers
    ]
    if unsaid:
        yield f"{'、'.join(str(TOPIC_NAMES[topic]) for topic in unsaid)}については、"
        yield "資料がないため、契約書面でご確認ください。"
    sources = (each.source for each in offer.clauses if each.spoken and each.item in numbers)
    if any(source and source.status in IN_DOUBT for source in sources):
        yield "以上には、今は変わっているかもしれない内容があります。契約書面でお確かめください。"


_PAGES: dict[str, tuple[str, Callable[[Offers], Iterable[Line]]]] = {
    "parties": (gettext_noop("The plan and the companies"), _parties),
    "prices": (gettext_noop("Prices and the estimate"), _prices),
    "moves": (gettext_noop("How the price moves"), _moves),
    "fees": (gettext_noop("Fees and paying"), _fees),
    "offers": (gettext_noop("Discounts and add-ons"), _offers),
    "term": (gettext_noop("Term and cost of leaving"), _term),
    "ending": (gettext_noop("Changing and ending"), _ending),
    "supply": (gettext_noop("The supply"), _supply),
    "closing": (gettext_noop("Applying and cooling-off"), _closing),
}


def _page(slug: str, title: str, lines: Iterable[Line] = (), numbers: Iterable[int] = ()) -> Page:
    with translation.override("en"):
        english = gettext(title)
    return Page(
        slug=slug,
        title=gettext(title),
        title_en=english,
        lines=list(aloud(lines)),
        items=list(numbers),
    )


def script(offers: Offers) -> list[Page]:
    """Plain JSON without a personal detail: `spoken` adds those to the first page and the last two."""
    with translation.override("ja"):
        first = _page("opening", gettext_noop("Opening and consent"))
        first["names"] = list(dict.fromkeys(offer.retailer.short_name for offer in offers if offer.is_sold))
        pages, applicable = [first], items.applicable(offers)
        for slug, (title, words) in _PAGES.items():
            if numbers := [item.number for item in applicable if item.page == slug]:
                unsure = paragraph(offers, partial(_unsure, numbers))
                pages.append(_page(slug, title, [*words(offers), *unsure], numbers))
        pages[-1]["may_cool_off"] = offers[0].terms.is_for_households
        read_back = _page(
            "read_back", gettext_noop("Reading the details back"), paragraph(offers, call.recap)
        )
        read_back["names"] = names(offers)
        return [*pages, read_back, _page("close", gettext_noop("Quote number and close"))]
