"""Of old and new prices, with and without tax, keeps the new ones with tax, and names plans side by side."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal

from django.utils.translation import gettext as _

from plans.sheets.pricelist import words
from plans.sheets.pricelist.lines import Line, Price

# A price in brackets this much below its neighbour is the same price before tax.
_TAXED = (Decimal("1.07"), Decimal("1.11"))


def _wanted(pattern: re.Pattern[str], headings: list[str]) -> list[bool]:
    """For each column, from the heading that tells most apart; or from all, if each is one cell."""
    lines = [[not found["unwanted"] for found in pattern.finditer(text)] for text in headings]
    fullest = max(reversed(lines), key=len, default=[])
    return fullest if len(fullest) > 1 else [mark for line in lines for mark in line]


@dataclass
class Versions:
    """What the headings above say of the columns."""

    ages: list[bool] = field(default_factory=list)
    taxes: list[bool] = field(default_factory=list)

    def learn(self, headings: list[str]) -> None:
        # 改定前(3月まで) is one column.
        unbracketed = [re.sub(r"\([^()]*\)", "", text) for text in headings]
        ages = _wanted(words.AGE, unbracketed) or _wanted(words.AGE, headings)
        self.ages = ages or self.ages
        self.taxes = _wanted(words.TAX, headings) or self.taxes

    def keep(self, prices: list[Price], columns: int) -> list[Price]:
        """`columns` is how many prices a row should come to."""
        if self.taxes and not any(self.taxes):
            prices = [
                replace(price, is_before_tax=True) if "税込" not in price.text else price for price in prices
            ]
        if len(prices) > columns:
            prices = self._by_heading(_without_bracketed(prices))
        if len(prices) > columns:
            prices = [price for price in prices if not price.is_aside] or prices
        if len(prices) > columns:
            prices = [price for price in prices if not price.is_before_tax] or prices
        return prices

    def _by_heading(self, prices: list[Price]) -> list[Price]:
        count = len(prices)
        axes = [axis for axis in (self.ages, self.taxes) if len(set(axis)) == 2 and count % len(axis) == 0]
        if not any(len(axis) == count for axis in axes):
            return prices
        return [
            price
            for place, price in enumerate(prices)
            if all(axis[place * len(axis) // count] for axis in axes)
        ]


def _without_bracketed(prices: list[Price]) -> list[Price]:
    kept: list[Price] = []
    for price in prices:
        pair = sorted(each.yen for each in (*kept[-1:], price) if each.yen)
        if price.is_bracketed and len(pair) == 2 and _TAXED[0] < pair[1] / pair[0] < _TAXED[1]:
            kept[-1] = replace(kept[-1], yen=pair[1], is_before_tax=False)
        else:
            kept.append(price)
    return kept


def without_difference(prices: list[Price], headings: list[Line], versions: Versions) -> list[Price]:
    """Two plans are often followed by their difference, which need not have a sign."""
    is_last = any(words.ENDS_IN_DIFFERENCE.search(line.label) for line in headings[-2:])
    if is_last and len(prices) > 2 and not any(versions.ages):
        prices = prices[:-1]
    return [price for price in prices if not price.is_none]


def plan_names(headings: list[Line], count: int) -> list[str]:
    """Several plans side by side, or a plan beside the one that it is compared with."""
    cells = [cell.strip() for line in headings for cell in re.split(r"\t| {2,}", line.printed)]
    names = [cell for cell in cells if cell.strip("-:") and not words.NAMES_NO_PLAN.search(cell)][-count:]
    if len(set(names)) == count:
        return names
    return [_("Column %(number)s of prices") % {"number": place + 1} for place in range(count)]
