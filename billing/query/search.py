"""Finds a plan by the name that a caller gave, however it was typed."""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from billing.engine.catalogue import Plan, Retailer
from plans.parsing import normalise, search_key

# What callers say for the same word.
_SAME_WORDS = {"電気": "でんき", "denki": "でんき", "得": "とく"}


def _key(text: str) -> str:
    key = search_key(text)
    for word, usual in _SAME_WORDS.items():
        key = key.replace(word, usual)
    # バ and パ are hard to tell apart, in print and on the phone.
    return unicodedata.normalize("NFD", key).translate({0x3099: None, 0x309A: None})


@lru_cache(maxsize=4096)
def _keys(name: str) -> tuple[str, str]:
    """People drop the word プラン: ビジネスF is ビジネスプランF."""
    key = _key(name)
    return key, key.replace(_key("プラン"), "")


def finds(text: str, plan: Plan, label: str = "") -> bool:
    """By any name of the plan, its retailer or its brands. `label` is its name on a bill."""
    retailer = plan.retailer
    names = (plan.name, label, *plan.other_names.split(), retailer.short_name, retailer.name)
    brands = (*retailer.brands, *retailer.brand_readings.values())
    return matches(text, (*names, *retailer.other_names.split()), brands)


def brand_sought(text: str, retailer: Retailer) -> str:
    """The brand that the search names, where it names one."""
    words = [word for word in map(_key, normalise(text).split()) if word]
    found = [
        brand
        for brand in retailer.brands
        for name in filter(None, (brand, retailer.brand_readings.get(brand)))
        if any(word in (key := _keys(name)[0]) or word.startswith(key) for word in words)
    ]
    return found[0] if len(set(found)) == 1 else ""


def name_sought(text: str, retailer: Retailer) -> str:
    """The brand or other name by which the search found the retailer."""
    words = [word for word in map(_key, normalise(text).split()) if word not in _key(retailer.short_name)]
    others = (name for name in retailer.other_names.split() if any(word in _key(name) for word in words))
    return brand_sought(text, retailer) or next(others, "")


def matches(text: str, names: Iterable[str], brands: Sequence[str] = ()) -> bool:
    """Every word must occur in a name (a plan, its retailer) or a brand, or run from one into the next."""
    keys = list({key for name in (*names, *brands) if name for key in _keys(name)})
    return all(_is_covered(word, keys) for word in map(_key, normalise(text).split()))


def _is_covered(word: str, keys: list[str]) -> bool:
    if any(word in key for key in keys):
        return True
    # Typed without a space: a whole brand or retailer, then part of the plan's name.
    rests = (word.removeprefix(key) for key in keys if key and word.startswith(key))
    return any(rest in key for rest in rests for key in keys)
