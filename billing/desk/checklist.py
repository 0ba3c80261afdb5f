"""A quote's checklist of legal items, laid out on the pages of its script."""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from billing.desk import items, script
from billing.desk.key_terms import Row, rows_of
from billing.desk.offer import Offer
from billing.engine.codes import Customer
from plans.formatting import in_language

# A quote of format 1 has these five groups in place of pages.
_RELEASED_GROUPS = {
    "opening": _("Who is calling"),
    "prices": _("Prices and fees"),
    "term": _("Term and leaving"),
    "supply": _("The supply"),
    "closing": _("Applying and cooling-off"),
}


class Mark(NamedTuple):
    """Who ticked an item, and when."""

    staff_name: str
    ticked_at: datetime


@dataclass(frozen=True)
class Item:
    number: int
    value: str
    topic: str
    applies: bool
    # The catalogue cannot tell whether there is anything to say, so staff confirm it.
    if_any: bool
    mark: Mark | None


@dataclass(frozen=True)
class Page:
    slug: str
    title: str
    lines: list[str]
    items: list[Item]


def _rests_on(offer: Offer) -> dict[str, list[object]]:
    """The terms that each page explains. The usage is no term: it changes none."""
    query, rows, contract = offer.query, rows_of(offer), offer.contract
    own: dict[str, list[object]] = {
        "parties": [offer.name],
        "prices": [rows[Row.PRICES]],
        "moves": [offer.moves.value],
        "fees": [rows[Row.MONTHLY_FEES], rows[Row.UPFRONT_FEE], query.payment.value, query.paper],
        "offers": [
            rows[Row.ADD_ONS],
            [(each.name, each.kind, each.amount, each.last_bill) for each in contract.discounts],
        ],
        "term": [rows[Row.TERM], rows[Row.LEAVING], [each.stay_months for each in contract.repayable]],
        "supply": [query.start, query.contract.value, query.size],
    }
    for item in items.all_items():
        stated = [each.spoken for each in offer.clauses if each.item == item.number and each.spoken]
        own.setdefault(item.page, []).extend(stated)
    is_household = query.customer == Customer.HOUSEHOLD
    return {page: [offer.result.plan.slug, is_household, *parts] for page, parts in own.items()}


def items_for(offers: Sequence[Offer]) -> list[dict[str, Any]]:
    applicable, contracts = items.applicable(offers), [_rests_on(offer) for offer in offers]
    terms = {
        page: f"{zlib.crc32(str([each[page] for each in contracts]).encode()):x}" for page in contracts[0]
    }
    return [
        {
            "item": item.number,
            "group": item.page,
            "topic": item.topic,
            "topic_en": item.topic_en,
            "applies": item in applicable,
            "if_any": item.applies == "if_any",
            "terms": terms[item.page],
        }
        for item in items.all_items()
    ]


def _is_released(snapshot: Mapping[str, Any]) -> bool:
    return isinstance(snapshot["script"], Mapping)


def required(snapshot: Mapping[str, Any]) -> set[int]:
    return {row["item"] for row in snapshot["checklist"] if row["applies"]}


def box_value(snapshot: Mapping[str, Any], item: int) -> str:
    """A tick holds for the terms that were explained: where they change, it is a new box."""
    terms = next(row["terms"] for row in snapshot["checklist"] if row["item"] == item)
    if not _is_released(snapshot):
        return f"{item}:{terms}"
    discount = ":long_term" * snapshot["figures"]["long_term"]
    business = ":business" * (snapshot["customer"] != Customer.HOUSEHOLD)
    return f"{snapshot['plan']['slug']}:{item}{discount}{business}{terms and ':'}{terms}"


def missing(snapshot: Mapping[str, Any], ticked: Iterable[int]) -> list[int]:
    return sorted(required(snapshot).difference(ticked))


def unfinished(snapshot: Mapping[str, Any], ticked: Iterable[int]) -> list[str]:
    """Each page with items still to tick, and their numbers."""
    open_items, numbers = missing(snapshot, ticked), defaultdict(list)
    for page in pages(snapshot, {}):
        for item in page.items:
            if item.number in open_items:
                numbers[page.title].append(str(item.number))
    return [f"{title} ({', '.join(each)})" for title, each in numbers.items()]


def pages(
    snapshot: Mapping[str, Any], marks: Mapping[int, Mark], caller: script.Caller | None = None
) -> list[Page]:
    """Without a caller, only the frozen words. A page also lists its items that do not apply."""

    def items_on(slug: str) -> list[Item]:
        return [
            Item(
                number=row["item"],
                value=box_value(snapshot, row["item"]),
                topic=in_language(row["topic"], row["topic_en"]),
                applies=row["applies"],
                if_any=row["if_any"],
                mark=marks.get(row["item"]),
            )
            for row in snapshot["checklist"]
            if row["group"] == slug
        ]

    if _is_released(snapshot):
        slugs = dict.fromkeys(row["group"] for row in snapshot["checklist"])
        return [
            Page(slug, str(_RELEASED_GROUPS[slug]), snapshot["script"][slug], items_on(slug))
            for slug in slugs
        ]
    return [
        Page(
            page["slug"],
            in_language(page["title"], page["title_en"]),
            script.spoken(page, caller) if caller else page["lines"],
            items_on(page["slug"]),
        )
        for page in snapshot["script"]
    ]
