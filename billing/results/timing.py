"""The chart of what the advised plan saves in each month of moving.

Across, it is laid out in percent, so that it fits any width and its text keeps its size.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from django.utils.translation import gettext as _

from billing.engine import Comparison
from billing.engine.months import calendar_month
from billing.engine.moves import Move
from billing.wording import current_contract, labels

# In pixels from the top: the advised month's label stands above the bars, and the years below.
TOP, BOTTOM, HEIGHT = 30, 130, 154
MOST_YEARS_NAMED = 5
# The share of the width that a year's name needs on a phone.
ROOM_FOR_A_YEAR = 0.15


@dataclass(frozen=True)
class Span:
    x: str
    width: str


@dataclass(frozen=True)
class Bar:
    span: Span
    y: int
    height: int
    # "advised", "gain" or "loss".
    kind: str
    month: str
    leaving_cost: str
    saving: str


@dataclass(frozen=True)
class Label:
    x: str
    text: str
    anchor: str = "start"


@dataclass(frozen=True)
class Timing:
    """A move has a saving only between two ranked plans, so no bill here is a stand-in."""

    comparison: Comparison
    move: Move

    top, bottom, height, plot_height = TOP, BOTTOM, HEIGHT, BOTTOM - TOP

    @cached_property
    def bars(self) -> list[Bar]:
        bars = []
        for wait, saving in self._savings.items():
            top, bottom = sorted((self._y(saving), self.zero))
            kind = "advised" if wait == self.move.wait else "gain" if saving >= 0 else "loss"
            month = labels.month(self.comparison.query.start + wait)
            span = Span(self._x(wait + 0.1), self._x(0.8))
            cost, told = self._leaving_cost(wait), self._saving(saving)
            bars.append(Bar(span, top, max(bottom - top, 1), kind, month, cost, told))
        return bars

    @property
    def windows(self) -> list[Span]:
        runs = (
            list(run) for is_free, run in groupby(range(self._months), self._free.__contains__) if is_free
        )
        return [Span(self._x(run[0]), self._x(len(run))) for run in runs]

    @property
    def windows_leave_a_clawback(self) -> bool:
        return any(map(self.comparison.adviser.moves.leaving_cost, self._free))

    @cached_property
    def zero(self) -> int:
        return self._y(0)

    @property
    def has_losses(self) -> bool:
        return self._range[0] < 0

    @property
    def has_estimated_clawback(self) -> bool:
        leaving = self.comparison.leaving
        return bool(
            leaving and leaving.is_estimated and any(leaving.clawbacks[wait] for wait in self._savings)
        )

    @property
    def advised(self) -> Label:
        wait, text = self.move.wait, f"{labels.month(self.move.start)} {self._saving(self.move.saving)}"
        if wait < self._months * 0.3:
            return Label(self._x(wait), text)
        if wait < self._months * 0.7:
            return Label(self._x(wait + 0.5), text, "middle")
        return Label(self._x(wait + 1), text, "end")

    @property
    def years(self) -> list[Label]:
        """The first month, and each January that has room for its year."""
        start, months = self.comparison.query.start, self._months
        januaries = [wait for wait in range(months) if calendar_month(start + wait) == 1]
        step = 1 + (len(januaries) - 1) // MOST_YEARS_NAMED if januaries else 1
        named = [wait for wait in januaries if 2 * ROOM_FOR_A_YEAR <= wait / months <= 1 - ROOM_FOR_A_YEAR]
        return [
            Label(self._x(0), labels.month(start)),
            *(Label(self._x(wait), _("%(year)d") % {"year": (start + wait) // 12}) for wait in named[::step]),
        ]

    @property
    def _months(self) -> int:
        return self.comparison.query.months

    @cached_property
    def _free(self) -> set[int]:
        """The months without a cancellation cost; or where no month has one, those without a clawback."""
        if leaving := self.comparison.leaving:
            waits = range(leaving.first_possible, self._months)
            for costs in (leaving.cancellations, leaving.costs):
                if any(costs[wait] for wait in waits):
                    return {wait for wait in waits if costs[wait] == 0}
        return set()

    @cached_property
    def _savings(self) -> dict[int, int]:
        savings = self.comparison.adviser.savings_by_wait(self.move.plan)
        return {wait: saving for wait, saving in enumerate(savings) if saving is not None}

    @cached_property
    def _range(self) -> tuple[int, int]:
        return min(0, *self._savings.values()), max(1, *self._savings.values())

    def _x(self, months: float) -> str:
        return f"{100 * months / self._months:.2f}%"

    def _y(self, saving: int) -> int:
        low, high = self._range
        return TOP + (BOTTOM - TOP) * (high - saving) // (high - low)

    def _saving(self, yen: int) -> str:
        amount = labels.about(abs(yen)) if self.comparison.estimate else labels.yen(abs(yen))
        return (_("saves %s") if yen >= 0 else _("loses %s")) % amount

    def _leaving_cost(self, wait: int) -> str:
        leaving = self.comparison.leaving
        if leaving:
            return current_contract.amount(leaving, wait)
        return labels.yen(self.comparison.query.current_exit_fee)
