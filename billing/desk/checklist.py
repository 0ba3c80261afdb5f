"""The items that a seller must explain (電気事業法施行規則 3条の12), in the order of a call."""

import csv
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from django.conf import settings
from django.utils.translation import gettext_lazy as _

from billing.desk.offer import Offer
from plans.models.base import in_language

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


def items_for(offer: Offer) -> list[dict[str, Any]]:
    """An item is left out only where the catalogue shows that there is nothing to explain."""
    contract, rule = offer.contract, offer.contract.cancellation
    holds = {
        "always": True,
        "if_any": True,
        "agent": offer.through_agent,
        "moving_prices": offer.moves != "fixed",
        "free_period": bool(contract.discount) or any(each.free_bills for each in contract.add_ons_offered),
        "renewal": rule is None or rule.penalty is None or bool(rule.renewal_months),
        "exit_cost": contract.cancellation_fee != 0 or bool(contract.discount),
    }
    return [
        {
            "item": int(row["item"]),
            "group": row["group"],
            "topic": row["topic"],
            "topic_en": row["topic_en"],
            "applies": holds[row["applies"]],
            "if_any": row["applies"] == "if_any",
        }
        for row in _rows()
    ]


def required(snapshot: Mapping[str, Any]) -> set[int]:
    return {row["item"] for row in snapshot["checklist"] if row["applies"]}


def box_value(snapshot: Mapping[str, Any], item: int) -> str:
    """A tick holds for one plan's terms. The discount and the kind of customer change those."""
    discount = ":long_term" * snapshot["figures"]["long_term"]
    business = ":business" * (snapshot["customer"] != "household")
    return f"{snapshot['plan']['slug']}:{item}{discount}{business}"


def missing(snapshot: Mapping[str, Any], ticked: Iterable[int]) -> list[int]:
    return sorted(required(snapshot).difference(ticked))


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
