"""The items that a seller must explain (電気事業法施行規則 3条の12), and which of them concern a call."""

import csv
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from django.conf import settings

from billing.desk.offer import Offer
from billing.engine.codes import PriceMoves


class LegalItem(NamedTuple):
    number: int
    page: str
    applies: str
    topic: str
    topic_en: str


@cache
def all_items() -> list[LegalItem]:
    """In the order of a call."""
    with (settings.ASSETS_DIR / "fixtures/explanation-items.csv").open(encoding="utf-8") as file:
        return [LegalItem(int(row.pop("item")), **row) for row in csv.DictReader(file)]


def applicable(offers: Sequence[Offer]) -> list[LegalItem]:
    """An item is left out only where the catalogue shows that there is nothing to explain."""
    return [item for item in all_items() if any(_concerns(offer, item) for offer in offers)]


def _concerns(offer: Offer, item: LegalItem) -> bool:
    contract, rule = offer.contract, offer.contract.cancellation
    holds = {
        "agent": offer.through_agent,
        "moving_prices": offer.moves != PriceMoves.FIXED or bool(contract.deferral),
        "offers": bool(contract.discounts or contract.add_ons_offered),
        "renewal": rule is None or rule.penalty is None or bool(rule.renewal_months),
        "exit_cost": contract.cancellation_fee != 0 or bool(contract.repayable),
    }
    return holds.get(item.applies, True) or any(
        each.item == item.number and each.spoken for each in offer.clauses
    )
