"""What it costs to leave the contract that a customer is in, and when they can."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from billing.engine.catalogue import Plan
from billing.engine.contract import Contract, Taken, last_notice_day
from billing.engine.cost import exit_costs
from billing.engine.months import Month
from billing.engine.query import LONGEST_STAY, Query


@dataclass(frozen=True, eq=False)
class Leaving:
    """A month is counted as a wait: 0 is the query's `start`, 1 the month after, and so on."""

    query: Query
    plan: Plan
    contract: Contract
    # By wait, up to the longest stay.
    cancellations: list[int | None]
    clawbacks: list[int | None]
    # Whether the clawback rests on the regulated plan's prices.
    is_estimated: bool

    @cached_property
    def costs(self) -> list[int | None]:
        return exit_costs(self.clawbacks, self.cancellations)

    def repayable(self, month: Month) -> list[Taken]:
        """The discounts that leaving in `month` pays back."""
        return [each for each in self.contract.taken if month - each.since < (each.discount.stay_months or 0)]

    def notice_day(self, wait: int) -> date | None:
        return last_notice_day(self.plan.retailer, self.query, wait)

    @cached_property
    def first_possible(self) -> int:
        """Stay or switch: the first month whose notice day is not before today."""
        today = self.query.today
        possible = (
            wait
            for wait in range(LONGEST_STAY)
            if not (today and (day := self.notice_day(wait)) and day < today)
        )
        return next(possible, LONGEST_STAY - 1)

    @cached_property
    def next_free(self) -> int | None:
        """Stay or switch: the first possible month in which leaving costs nothing."""
        return next(
            (wait for wait in range(self.first_possible, LONGEST_STAY) if self.costs[wait] == 0), None
        )

    @property
    def notice_by(self) -> date | None:
        return None if self.next_free is None else self.notice_day(self.next_free)
