"""Whether the market figures, and the query's start, have fallen behind today."""

from typing import NamedTuple

from billing.engine.months import Month, month_of
from billing.engine.stay import Stay

MOST_MONTHS_BEHIND = 2


class Stale(NamedTuple):
    """The latest month on record of each series that is too far behind."""

    jepx: Month | None = None
    fuel_prices: Month | None = None


def stale(stay: Stay) -> Stale:
    """Stale data: a series whose latest month is more than two before this one."""
    today, catalogue = stay.query.today, stay.catalogue

    def if_behind(latest: Month | None) -> Month | None:
        return latest if today and latest and month_of(today) - latest > MOST_MONTHS_BEHIND else None

    return Stale(
        if_behind(catalogue.areas[stay.query.area].jepx.latest), if_behind(catalogue.fuel_prices.latest)
    )


def starts_in_the_past(stay: Stay) -> bool:
    return stay.query.today is not None and stay.query.start < month_of(stay.query.today)
