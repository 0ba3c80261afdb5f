"""Reads numbers and months as people type them and as Excel saves them."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

_DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−"), "-")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"))
_NUMBER = re.compile(r"[+-]?(([1-9]\d{0,2}(,\d{3}){1,5}|\d{1,18})(\.\d{0,20})?|\.\d{1,20})", re.ASCII)
_YEAR_FIRST = re.compile(
    r"(\d{4}|(?:令和|r|平成|h)(?:\d{1,2}|元))[-/.年](\d{1,2})(?:月分?|(?:[-/.月]0?1日?)(?:t?0?0:00(?::00)?)?)?",
    re.ASCII,
)
_MONTH_NAMES = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ERA_YEAR_ZERO = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988}
# "1万5" is left out: it may mean 15,000 or 10,005.
_TEN_THOUSANDS = re.compile(r"(\d{1,8}\.\d{1,4})万|(\d{1,8})万(?:(\d)千|(\d,\d{3}|\d{2,4}))?", re.ASCII)


def normalise(text: str) -> str:
    """Full-width forms become plain ones, dashes become hyphens, and the ends are trimmed."""
    return unicodedata.normalize("NFKC", text).translate(_DASHES | _INVISIBLE).strip()


def search_key(text: str) -> str:
    """What is left of a name when width, case, spaces and the choice of kana do not count."""
    letters = (letter for letter in normalise(text).casefold() if letter.isalnum())
    return "".join(chr(ord(letter) - 0x60) if "ァ" <= letter <= "ヶ" else letter for letter in letters)


def parse_number(text: str, units: Iterable[str] = ()) -> Decimal | None:
    """`１,２００円` is 1200 where 円 is among `units`, and `1万4830` is 14830. NaN and exponents are none."""
    text = normalise(text).casefold().replace("ー", "-", text.lstrip().startswith("ー"))
    text = re.sub(r"^[▲△]", "-", text)
    for unit in sorted((normalise(unit).casefold() for unit in units), key=len, reverse=True):
        if unit == "¥":
            text = re.sub(r"^(-?)[¥\\]\s*", r"\1", text)
        elif text.endswith(unit):
            text = text.removesuffix(unit).strip()
    if found := _TEN_THOUSANDS.fullmatch(text):
        fraction, whole, thousands, rest = found.groups("0")
        return Decimal(
            int((Decimal(fraction) + int(whole)) * 10_000)
            + int(thousands) * 1000
            + int(rest.replace(",", ""))
        )
    return Decimal(text.replace(",", "")) if _NUMBER.fullmatch(text) else None


def parse_month(text: str) -> str | None:
    """`2027-04` from `2027/4`, `2027/4/1`, `2027年4月分`, `令和9年4月`, `202704` or `Apr-27`."""
    text = re.sub(r"\s", "", normalise(text).casefold())
    if found := _YEAR_FIRST.fullmatch(text) or re.fullmatch(r"(\d{4})(\d\d)(?:01)?", text, re.ASCII):
        year, month = _year(found[1]), int(found[2])
    elif (found := re.fullmatch(r"([a-z]{3})-?(\d\d|\d{4})", text, re.ASCII)) and found[1] in _MONTH_NAMES:
        year, month = int(found[2]) + 2000 * (len(found[2]) == 2), _MONTH_NAMES.index(found[1]) + 1
    else:
        return None
    return f"{year}-{month:02}" if 2000 <= year <= 2099 and 1 <= month <= 12 else None


def _year(text: str) -> int:
    if text.isdigit():
        return int(text)
    era = text.rstrip("0123456789元")
    return _ERA_YEAR_ZERO[era] + int(text.removeprefix(era).replace("元", "1"))
