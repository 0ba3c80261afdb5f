"""What a label says its price is for."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

from plans.models import AMPERAGES
from plans.sheets.pricelist import words

_NUMERALS = "一二三四五六七八九"
# No minimum charge in a heading covers more; a higher figure there is the first tier's end.
_MOST_MINIMUM_KWH = 99


class Charge(Enum):
    BASIC = auto()
    MINIMUM = auto()
    # One heading for both: the area's contract kind decides.
    EITHER = auto()
    MONTHLY = auto()
    ENERGY = auto()
    # A levy, a discount or a fee: no part of a rate table.
    OTHER = auto()


@dataclass(frozen=True)
class Item:
    charge: Charge
    amperes: tuple[int, ...] = ()
    per_10a: bool = False
    kva: int = 0
    per_kw: bool = False
    per_contract: bool = False
    stage: int = 0
    above: int | None = None
    up_to: int | None = None
    is_rest: bool = False
    is_summer: bool | None = None
    # By time of day, or a basic charge in steps: a rate table cannot hold it.
    is_foreign: bool = False

    @property
    def is_bare(self) -> bool:
        return replace(self, per_contract=False) == Item(self.charge)

    @property
    def has_range(self) -> bool:
        return self.above is not None or self.up_to is not None or self.is_rest


_FIXED = {
    "basic": Item(Charge.BASIC),
    "minimum": Item(Charge.MINIMUM),
    "either": Item(Charge.EITHER),
    "monthly": Item(Charge.MONTHLY),
    "energy": Item(Charge.ENERGY),
    "per_kwh": Item(Charge.ENERGY),
    "other": Item(Charge.OTHER),
    "half_kw": Item(Charge.OTHER),
    "per_10a": Item(Charge.BASIC, per_10a=True),
    "per_kva": Item(Charge.BASIC, kva=1),
    "per_kw": Item(Charge.BASIC, per_kw=True),
    "per_contract": Item(Charge.BASIC, per_contract=True),
    "stepped": Item(Charge.BASIC, is_foreign=True),
    "rest": Item(Charge.ENERGY, is_rest=True),
    "summer": Item(Charge.ENERGY, is_summer=True),
    "other_season": Item(Charge.ENERGY, is_summer=False),
    "timed": Item(Charge.ENERGY, is_foreign=True),
}


def _item(word: str, text: str) -> Item | None:
    numbers = words.whole_numbers(text)
    match word:
        case "between" | "above":
            # 121kWh〜 begins where 120kWhまで ends.
            counts_first = not re.search("こえ|超|越", text) and (numbers[0] % 5 == 1 or numbers[0] == 12)
            above = numbers[0] - (counts_first and numbers[0] != 11)
            return Item(Charge.ENERGY, above=above, up_to=numbers[1] if word == "between" else None)
        case "up_to":
            return Item(Charge.ENERGY, up_to=numbers[0]) if numbers[0] else None
        case "stage":
            numeral = next((place for place, each in enumerate(_NUMERALS, 1) if each in text), 0)
            return Item(Charge.ENERGY, stage=numbers[0] if numbers else numeral)
        case "amperes":
            if re.search("[~-]|以下|まで", text):
                first = numbers[0] if len(numbers) > 1 else 0
                numbers = [each for each in AMPERAGES if first <= each <= numbers[-1]]
            sold = tuple(each for each in numbers if each in AMPERAGES)
            return Item(Charge.BASIC, amperes=sold) if sold else Item(Charge.OTHER)
        case "kva":
            return Item(Charge.BASIC, kva=numbers[0])
    return _FIXED.get(word)


def joined(first: Item, second: Item) -> Item:
    blank = Item(second.charge)
    said: dict[str, Any] = {name: value for name, value in vars(second).items() if value != vars(blank)[name]}
    return replace(first, **said)


def _continues(first: Item, second: Item, is_heading: bool) -> bool:
    if second == _FIXED["per_contract"]:
        return True
    if first.charge in (Charge.MINIMUM, Charge.EITHER) and second.up_to and not second.above:
        return first.up_to is None and (not is_heading or second.up_to <= _MOST_MINIMUM_KWH)
    if second.charge != (Charge.BASIC if first.charge == Charge.EITHER else first.charge):
        return False
    if is_heading and (first.amperes or first.kva or first.per_10a) and (second.amperes or second.per_kw):
        return False
    return not (
        (first.amperes and second.amperes)
        or (is_heading and first.amperes and second.kva)
        or (first.stage and second.stage)
        or (first.has_range and second.has_range)
        or (first.is_summer is not None and second.is_summer is not None)
    )


def items_in(label: str, *, is_heading: bool = False) -> list[Item]:
    items: list[Item] = []
    for found in words.LABEL.finditer(label):
        if not (item := _item(found.lastgroup or "", found[0])):
            continue
        if items and _continues(items[-1], item, is_heading):
            items[-1] = joined(items[-1], item)
        elif not (items and found.lastgroup == "per_kwh" and items[-1].charge == Charge.OTHER):
            items.append(item)
    return items


def columns_in(headings: list[str]) -> list[Item]:
    """One item a column, from headings in which 電力量料金 may span the tiers named below it."""
    by_charge: dict[Charge, list[Item]] = {}
    for heading in headings:
        for item in items_in(heading, is_heading=True):
            by_charge.setdefault(item.charge, []).append(item)
    columns = []
    for charge, items in by_charge.items():
        named = [item for item in items if not item.is_bare]
        stages = [item for item in named if item.stage and not item.has_range]
        ranges = [item for item in named if item.has_range and not item.stage]
        if stages and len(stages) == len(ranges):
            named = [*map(joined, stages, ranges), *(item for item in named if item not in stages + ranges)]
        columns += items if charge == Charge.OTHER else named or items[:1]
    return columns
