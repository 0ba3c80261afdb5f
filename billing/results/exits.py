"""What leaving one contract costs, month by month, past the chosen stay."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.engine import Cost
from billing.engine.query import LONGEST_STAY
from billing.wording import labels
from billing.wording.facts import Terms, discount, leaving


class Period(NamedTuple):
    """A run of stays after which leaving costs the same."""

    stays: range
    dates: str
    cancellation: int | None
    clawback: int | None
    total: int | None
    is_window: bool

    @property
    def months(self) -> str:
        return labels.span(self.stays[0], self.stays[-1])


@dataclass(frozen=True, eq=False)
class Exits:
    terms: Terms
    cost: Cost

    def dates(self, stays: range) -> str:
        is_open = len(stays) > 1 and stays[-1] >= LONGEST_STAY
        return _("From %s") % self.terms.month(stays[0]) if is_open else self.terms.dates(stays)

    @property
    def first_free_line(self) -> str:
        return leaving.first_free(self.terms)

    @property
    def traps(self) -> list[str]:
        return discount.traps(self.terms, labels.STAND_IN * self.terms.is_stand_in)

    @cached_property
    def periods(self) -> list[Period]:
        cost, free = self.cost, {stayed for window in self.terms.windows for stayed in window}
        parts = zip(cost.cancellations, cost.clawbacks, cost.exit_costs, strict=True)
        periods = []
        for figures, run in groupby(enumerate(parts, 1), lambda each: (*each[1], each[0] in free)):
            stayed = [months for months, _parts in run]
            stays = range(stayed[0], stayed[-1] + 1)
            periods.append(Period(stays, self.dates(stays), *figures))
        return periods

    @property
    def has_amounts(self) -> bool:
        """Whether there is anything to draw."""
        return any(self.cost.cancellations) or any(self.cost.clawbacks)

    @property
    def note(self) -> str:
        rule = self.cost.contract.cancellation
        return labels.note(rule.note) if rule else ""
