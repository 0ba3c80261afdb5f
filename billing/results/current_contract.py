"""The customer's own contract laid out for reading: what leaving it costs, and by when to say so."""

from dataclasses import dataclass
from functools import cached_property
from urllib.parse import urlencode

from django.utils.translation import gettext as _

from billing.engine import Comparison
from billing.engine.leaving import Leaving
from billing.engine.months import label
from billing.results.timing import Timing
from billing.wording import current_contract, labels
from billing.wording.verdict import table_differs
from plans.formatting import sentences


@dataclass(frozen=True)
class Exit:
    """One month of leaving, never before the first that can still be had."""

    leaving: Leaving
    wait: int
    # Why this month is shown.
    caption: str

    @property
    def month(self) -> str:
        return current_contract.month_of(self.leaving, self.wait)

    @property
    def amount(self) -> str:
        if self.leaving.cancellations[self.wait] is None and self.leaving.clawbacks[self.wait] == 0:
            return labels.yen(None)
        return current_contract.amount(self.leaving, self.wait)

    @property
    def is_known(self) -> bool:
        return self.leaving.costs[self.wait] is not None

    @property
    def parts(self) -> list[current_contract.Part]:
        is_free = self.leaving.costs[self.wait] == 0
        return [] if is_free else current_contract.parts(self.leaving, self.wait)

    @property
    def notice_day(self) -> str:
        day = self.leaving.notice_day(self.wait)
        return labels.day(day) if day else ""

    @property
    def calendar_query(self) -> str:
        """All that the calendar file needs, which leaves the customer's bills out of its address."""
        query = self.leaving.query
        month = label(query.start + self.wait)
        return urlencode({"plan": self.leaving.plan.slug, "month": month, "reading_day": query.reading_day})


@dataclass(frozen=True)
class LeavingCard:
    leaving: Leaving
    # The verdict's month, as a wait.
    advised: int | None = None

    @property
    def plan(self) -> str:
        return current_contract.plan_with_retailer(self.leaving.plan)

    @cached_property
    def exits(self) -> list[Exit]:
        first, free = self.leaving.first_possible, self.leaving.next_free
        # Where two fall in one month, the later caption stands.
        captions = {
            self.advised: _("The month that we advise"),
            free: _("The next free month"),
            first: _("As soon as you can") if self.leaving.notice_day(first) else _("Leaving now"),
        }
        waits = sorted(wait for wait in captions if wait is not None)
        return [Exit(self.leaving, wait, captions[wait]) for wait in waits]

    @property
    def warnings(self) -> list[str]:
        doubts = (current_contract.doubtful_window(self.leaving, each.wait) for each in self.exits)
        return [line for line in (current_contract.missed_notice(self.leaving), *doubts) if line]

    @property
    def small_print(self) -> str:
        leaving, first = self.leaving, self.leaving.first_possible
        lines = (
            current_contract.clawback_basis(leaving, first),
            current_contract.never_free(leaving),
            current_contract.notice_basis(leaving.plan, leaving.contract.start, leaving.query.reading_day)
            if leaving.notice_day(first)
            else current_contract.notice(leaving, first),
        )
        return sentences(*lines)


@dataclass(frozen=True)
class Panel:
    """What current/leaving.html and current/timing.html draw."""

    comparison: Comparison
    # For the links into the journey. Without it there are none.
    query_string: str

    @cached_property
    def card(self) -> LeavingCard | None:
        leaving, move = self.comparison.leaving, self.comparison.verdict.move
        return LeavingCard(leaving, move.wait if move else None) if leaving else None

    @property
    def typed_fee(self) -> str:
        fee = self.comparison.query.current_exit_fee
        return "" if fee is None else labels.yen(fee)

    @property
    def needs_fee(self) -> bool:
        """Where the fee is all that the verdict lacks, the verdict asks for it."""
        leaving, baseline = self.comparison.leaving, self.comparison.baseline
        if not leaving:
            return not self.typed_fee
        return leaving.cancellations[0] is None and not (baseline and baseline.cost.is_rankable)

    @property
    def fee_query(self) -> str:
        """Opens the journey with its box for the exit fee."""
        return self.query_string if self.card else f"{self.query_string}&unlisted=1"

    @property
    def table_differs(self) -> str:
        return table_differs(self.comparison)

    @property
    def bill_check(self) -> str:
        estimate = self.comparison.estimate
        return current_contract.bill_check(estimate) if estimate and estimate.is_own else ""

    @cached_property
    def timing(self) -> Timing | None:
        move = self.comparison.verdict.move
        return Timing(self.comparison, move) if move and self.comparison.query.months > 1 else None


def panel(comparison: Comparison, query_string: str = "") -> Panel | None:
    query = comparison.query
    return (
        Panel(comparison, query_string) if query.has_current or query.current_exit_fee is not None else None
    )
