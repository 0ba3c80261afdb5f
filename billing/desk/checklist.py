"""The items that a seller must explain (電気事業法施行規則 3条の12), in the order of a call."""

import csv
import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from django.conf import settings
from django.utils.translation import gettext_lazy as _

from billing.desk.offer import Offer
from billing.engine.codes import Customer, PriceMoves
from plans.formatting import in_language

GROUPS = {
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
class Group:
    slug: str
    script: list[str]
    items: list[Item]

    @property
    def title(self) -> str:
        return str(GROUPS[self.slug])


@cache
def _rows() -> list[dict[str, str]]:
    with (settings.ASSETS_DIR / "fixtures/explanation-items.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _terms_by_group(offer: Offer, key_terms: Mapping[str, str]) -> dict[str, str]:
    """A short name for the terms that each group explains. The usage is no term: it changes none."""
    query = offer.query
    prices = ("単価", "毎月の手数料", "初回事務手数料", "附帯サービス")
    terms: dict[str, list[object]] = {
        "prices": [offer.moves.value, *map(key_terms.get, prices)],
        "term": [*map(key_terms.get, ("契約期間", "解約の費用", "長期割引の返還"))],
        "supply": [query.start, query.contract.value, query.size],
        "closing": [query.payment.value, query.paper],
    }
    return {group: f"{zlib.crc32(str(parts).encode()):x}" for group, parts in terms.items()}


def items_for(offer: Offer, key_terms: Mapping[str, str]) -> list[dict[str, Any]]:
    """An item is left out only where the catalogue shows that there is nothing to explain."""
    contract, rule = offer.contract, offer.contract.cancellation
    holds = {
        "always": True,
        "if_any": True,
        "agent": offer.through_agent,
        "moving_prices": offer.moves != PriceMoves.FIXED,
        "free_period": bool(contract.discounts) or any(each.free_bills for each in contract.add_ons_offered),
        "renewal": rule is None or rule.penalty is None or bool(rule.renewal_months),
        "exit_cost": contract.cancellation_fee != 0 or bool(contract.repayable),
    }
    terms = _terms_by_group(offer, key_terms)
    return [
        {
            "item": int(row["item"]),
            "group": row["group"],
            "topic": row["topic"],
            "topic_en": row["topic_en"],
            "applies": holds[row["applies"]],
            "if_any": row["applies"] == "if_any",
            "terms": terms.get(row["group"], ""),
        }
        for row in _rows()
    ]


def required(snapshot: Mapping[str, Any]) -> set[int]:
    return {row["item"] for row in snapshot["checklist"] if row["applies"]}


def box_value(snapshot: Mapping[str, Any], item: int) -> str:
    """A tick holds for the terms that were explained: where they change, it is a new box."""
    terms = next(row["terms"] for row in snapshot["checklist"] if row["item"] == item)
    discount = ":long_term" * snapshot["figures"]["long_term"]
    business = ":business" * (snapshot["customer"] != Customer.HOUSEHOLD)
    return f"{snapshot['plan']['slug']}:{item}{discount}{business}{terms and ':'}{terms}"


def missing(snapshot: Mapping[str, Any], ticked: Iterable[int]) -> list[int]:
    return sorted(required(snapshot).difference(ticked))


def unfinished(snapshot: Mapping[str, Any], ticked: Iterable[int]) -> list[str]:
    """Each group with items still to tick, and their numbers."""
    open_items, numbers = missing(snapshot, ticked), defaultdict(list)
    for row in snapshot["checklist"]:
        if row["item"] in open_items:
            numbers[row["group"]].append(str(row["item"]))
    return [f"{GROUPS[group]} ({', '.join(items)})" for group, items in numbers.items()]


def groups(snapshot: Mapping[str, Any], marks: Mapping[int, Mark]) -> list[Group]:
    def item(row: Mapping[str, Any]) -> Item:
        number, topic = row["item"], in_language(row["topic"], row["topic_en"])
        return Item(
            number, box_value(snapshot, number), topic, row["applies"], row["if_any"], marks.get(number)
        )

    rows = snapshot["checklist"]
    return [
        Group(slug, snapshot["script"][slug], [item(row) for row in rows if row["group"] == slug])
        for slug in dict.fromkeys(row["group"] for row in rows)
    ]
