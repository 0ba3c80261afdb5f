"""Which recorded month stands in for a month that has not happened."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import cycle, islice
from typing import Generic, TypeVar

from billing.engine.months import Month

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Scenario:
    slug: str
    method: str
    replay_from: Month | None = None
    name: str = ""
    name_en: str = ""


# The verdict needs today's prices held flat, even if an admin deletes that scenario.
AS_TODAY = Scenario("latest", "latest")


@dataclass(frozen=True, eq=False)
class Series(Generic[T]):
    records: Mapping[Month, T] = field(default_factory=dict)

    @cached_property
    def latest(self) -> Month | None:
        return max(self.records, default=None)

    @cached_property
    def _latest_by_calendar_month(self) -> dict[int, Month]:
        return {month % 12: month for month in sorted(self.records)}

    def month_used(self, month: Month, scenario: Scenario) -> Month | None:
        """Months and usage: a month on record is used as it is, and the scenario supplies the others."""
        if month in self.records:
            return month
        if scenario.replay_from is not None:
            return scenario.replay_from + (month - scenario.replay_from) % 12
        if scenario.method == AS_TODAY.method:
            return self.latest
        return self._latest_by_calendar_month.get(month % 12)

    def over(self, months: range, scenario: Scenario) -> list[T | None]:
        # Past the latest record a scenario repeats itself every year.
        repeats_from = max((self.latest or 0) + 1 - months.start, 0)
        used = (self.month_used(month, scenario) for month in months[: repeats_from + 12])
        found = [None if month is None else self.records.get(month) for month in used]
        return [*found, *islice(cycle(found[repeats_from:]), len(months) - len(found))]
