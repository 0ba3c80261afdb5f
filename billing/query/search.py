"""Finds a plan by the name that a caller gave, however it was typed."""

import unicodedata
from collections.abc import Iterable, Sequence

from plans.parsing import normalise, search_key

# What callers say for the same word.
_SAME_WORDS = {"電気": "でんき", "denki": "でんき", "得": "とく"}


def _key(text: str) -> str:
    key = search_key(text)
    for word, usual in _SAME_WORDS.items():
        key = key.replace(word, usual)
    # バ and パ are hard to tell apart, in print and on the phone.
    return unicodedata.normalize("NFD", key).translate({0x3099: None, 0x309A: None})


def matches(text: str, names: Iterable[str], brands: Sequence[str] = ()) -> bool:
    """Every word must occur in a name (a plan, its retailer) or a brand, or run from one into the next."""
    keys = [_key(name) for name in (*names, *brands) if name]
    return all(_is_covered(word, keys) for word in map(_key, normalise(text).split()))


def _is_covered(word: str, keys: list[str]) -> bool:
    if any(word in key for key in keys):
        return True
    # Typed without a space: a whole brand or retailer, then part of the plan's name.
    rests = (word.removeprefix(key) for key in keys if key and word.startswith(key))
    return any(rest in key for rest in rests for key in keys)
