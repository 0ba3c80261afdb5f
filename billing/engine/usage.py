"""Twelve months of usage from whatever a customer knows."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from functools import cache

from billing.engine.catalogue import Catalogue
from billing.engine.costing import Costing
from billing.engine.money import round_to_whole
from billing.engine.months import latest_before
from billing.engine.query import Query

MAX_KWH = 100_000
CALENDAR_MONTHS = range(1, 13)
FLAT = dict.fromkeys(CALENDAR_MONTHS, Decimal(1))


def fill_year(known: Mapping[int, int], indices: Mapping[int, Decimal]) -> tuple[int, ...]:
    """Months and usage: known months stay as they are; the rest follow the seasonal indices."""
    kwh, weight = sum(known.values()), sum(indices[month] for month in known)
    return tuple(
        known[month] if month in known else round_to_whole(indices[month] * kwh / weight)
        for month in CALENDAR_MONTHS
    )


class NoBaselinePrices(Exception):
    pass


def kwh_for_bill(catalogue: Catalogue, query: Query, yen: int, calendar_month: int) -> int | None:
    """Months and usage: the kWh whose baseline bill is nearest `yen`. None past the largest usage."""
    bill_month = latest_before(query.start, calendar_month)
    one_bill = replace(query, start=bill_month - 1, months=1, offer_plan=None, offer=None)

    @cache
    def bill(kwh: int) -> int:
        baseline = Costing(catalogue, replace(one_bill, kwh=(kwh,) * 12)).baseline
        if not (baseline and baseline.is_rankable and baseline.bills):
            raise NoBaselinePrices
        return baseline.bills[0]

    usages = range(MAX_KWH + 1)
    above = bisect_left(usages, yen, key=bill)
    if above > MAX_KWH:
        return None
    if above and yen - bill(above - 1) <= bill(above) - yen:
        return bisect_left(usages, bill(above - 1), key=bill)
    return above
