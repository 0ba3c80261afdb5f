"""What leaving one contract costs, month by month, past the chosen stay."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.engine import Cost, Query
from billing.engine.contract import free_windows
from billing.engine.query import LONGEST_STAY
from billing.wording import labels
from plans import formatting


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
    query: Query
    cost: Cost

    @cached_property
    def windows(self) -> list[range]:
        rule = self.cost.contract.cancellation
        return free_windows(rule, len(self.cost.exit_costs)) if rule and rule.fee else []

    @cached_property
    def periods(self) -> list[Period]:
        cost, free = self.cost, {stayed for window in self.windows for stayed in window}
        parts = zip(cost.cancellations, cost.clawbacks, cost.exit_costs, strict=True)
        periods = []
        for figures, run in groupby(enumerate(parts, 1), lambda each: (*each[1], each[0] in free)):
            stayed = [months for months, _parts in run]
            stays = range(stayed[0], stayed[-1] + 1)
            periods.append(Period(stays, self.dates(stays), *figures))
        return periods

    def dates(self, stays: range) -> str:
        first, last = (labels.month(self.query.start + stayed) for stayed in (stays[0], stays[-1]))
        if first == last:
            return first
        if stays[-1] == LONGEST_STAY:
            return _("From %s") % first
        return _("%(first)s to %(last)s") % {"first": first, "last": last}

    @property
    def is_always_free(self) -> bool:
        return all(amount == 0 for amount in self.cost.exit_costs)

    @property
    def first_free(self) -> int | None:
        return self.cost.exit_costs.index(0) + 1 if 0 in self.cost.exit_costs else None

    @property
    def first_free_line(self) -> str:
        if self.is_always_free:
            return _("Leaving costs nothing in any month.")
        if self.first_free:
            figures = {"date": labels.month(self.query.start + self.first_free), "stay": self.first_free}
            return _("Leaving first costs nothing in %(date)s, after %(stay)s months.") % figures
        if None in self.cost.cancellations:
            return _("Its cancellation cost is unknown. Ask the retailer before you sign.")
        return _("No month in the first %s is free to leave in.") % labels.duration(len(self.cost.exit_costs))

    @property
    def traps(self) -> list[str]:
        """The two waivers of a long-term discount do not meet."""
        discount, cost = self.cost.contract.discount, self.cost
        if not discount:
            return []
        traps, end = [], discount.stay_months
        window = next((window for window in self.windows if window[0] < end), None)
        if window:
            stays = range(window[0], min(window.stop, end))
            message = _("The cancellation cost is waived in %(dates)s, but the clawback (%(amount)s) is not.")
            traps.append(
                message % {"dates": self.dates(stays), "amount": labels.yen(cost.clawbacks[stays[-1] - 1])}
            )
        else:
            message = _("Leave before %(stay)s months and you pay back the discount (up to %(amount)s).")
            most = cost.clawbacks[min(end - 1, len(cost.clawbacks)) - 1]
            if most is None:
                message = _("Leave before %(stay)s months and you pay back the whole discount.")
            traps.append(message % {"stay": end, "amount": labels.yen(most)})
        if end <= len(cost.cancellations) and cost.cancellations[end - 1] != 0:
            fee = cost.cancellations[end - 1]
            message = _(
                "After %(stay)s months the clawback ends, but the cancellation cost (%(amount)s) does not."
            )
            if fee is None:
                message = _("After %(stay)s months the clawback ends, but a cancellation cost may remain.")
            traps.append(message % {"stay": end, "amount": labels.yen(fee)})
        return traps

    @property
    def note(self) -> str:
        rule = self.cost.contract.cancellation
        return labels.note(rule.note) if rule else ""

    @property
    def term(self) -> str:
        rule = self.cost.contract.cancellation
        if rule is None or (rule.penalty is None and rule.first_term_months is None):
            return _("Unknown")
        if rule.first_term_months is None:
            return _("No fixed term")
        first = labels.duration(rule.first_term_months)
        if rule.renewal_months is None:
            return _("At least %s") % first
        renewal = labels.duration(rule.renewal_months)
        return _("%(first)s, then renewed every %(renewal)s") % {"first": first, "renewal": renewal}

    @property
    def free_months(self) -> list[str]:
        fee = self.cost.contract.cancellation_fee
        if fee is None:
            return [_("Unknown")]
        return [self.dates(window) for window in self.windows[:3]] or [_("Never") if fee else _("Any month")]

    @property
    def notice_period(self) -> str:
        retailer = self.cost.retailer
        if retailer.notice_months is not None:
            return _("%s before") % formatting.months(retailer.notice_months)
        if retailer.notice_days is not None:
            return _("%s before") % formatting.days(retailer.notice_days)
        return _("Unknown")
