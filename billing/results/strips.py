"""What leaving costs over the years, small enough for a line of the table."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.engine import Comparison, Cost
from billing.engine.contract import cancellations
from billing.engine.cost import exit_costs
from billing.engine.costing import Costing
from billing.engine.query import LONGEST_STAY
from billing.results.cells import Look
from billing.results.rows import Row
from billing.wording import labels

# Far enough to show a five-year discount end, and the renewal window after it.
USUAL_MONTHS = 84
HEIGHT = 20
# A small fee stays visible beside a large clawback.
LEAST_HEIGHT = 3


class Strip(NamedTuple):
    caption: str
    look: Look = Look.PLAIN
    # An SVG path, one unit a month. Blank where there is nothing to draw.
    path: str = ""


class Strips:
    """All on one scale. Only a plan with a clawback is priced beyond the stay."""

    def __init__(self, comparison: Comparison, rows: Sequence[Row]) -> None:
        self.comparison, query = comparison, comparison.query
        self.months = USUAL_MONTHS if query.months <= USUAL_MONTHS else LONGEST_STAY
        self.view_box, self.marker = f"0 0 {self.months} {HEIGHT}", str(query.months - 0.5)
        self._fees = cache(partial(cancellations, months=LONGEST_STAY, waived=query.waived))
        self._costing = cache(self._costing_over)
        self._costs = {row: self._exit_costs(row) for row in rows}
        self._most = max((max(filter(None, costs), default=0) for costs in self._costs.values()), default=0)

    @property
    def heading(self) -> str:
        return _("Cost of leaving, over %s") % labels.duration(self.months)

    def of(self, row: Row) -> Strip:
        costs = self._costs[row]
        if not any(costs):
            return (
                Strip(labels.yen(None), Look.UNKNOWN) if None in costs else Strip(_("Always ¥0"), Look.ZERO)
            )
        return Strip(self._caption(row, costs), path=self._path(costs[: self.months]))

    def _caption(self, row: Row, costs: list[int | None]) -> str:
        leaving = self.comparison.leaving
        if row.is_current and leaving:
            stayed = leaving.next_free
        else:
            stayed = costs.index(0) + 1 if 0 in costs else None
        if stayed is None:
            return _("Partly unknown") if None in costs else _("No free month")
        return _("¥0 in %s") % labels.month(self.comparison.query.start + stayed)

    def _path(self, costs: list[int | None]) -> str:
        steps = (f"V{HEIGHT - self._height(cost)}h{len(list(run))}" for cost, run in groupby(costs))
        return f"M0 {HEIGHT}{''.join(steps)}V{HEIGHT}z"

    def _height(self, cost: int | None) -> int:
        return max(HEIGHT * cost // self._most, LEAST_HEIGHT) if cost else 0

    def _exit_costs(self, row: Row) -> list[int | None]:
        """On leaving after 1, 2, … bills."""
        if row.is_current:
            leaving = self.comparison.leaving
            return leaving.costs[1:] if leaving else [self.comparison.query.current_exit_fee] * LONGEST_STAY
        fees = self._fees(row.cost.contract.cancellation)
        return exit_costs(self._clawbacks(row), fees) if row.cost.contract.repayable else fees

    def _clawbacks(self, row: Row) -> list[int | None]:
        ends = min(max(each.stay_months or 0 for each in row.cost.contract.repayable), LONGEST_STAY)
        known = row.cost.clawbacks
        if len(known) < ends and isinstance(longer := self._costing(ends).cost(row.result.plan), Cost):
            known = longer.clawbacks
        return [*known, *[None] * (ends - len(known)), *[0] * LONGEST_STAY][:LONGEST_STAY]

    def _costing_over(self, months: int) -> Costing:
        query = self.comparison.query
        # Typed prices stay, as they stand in for unknown ones.
        longer = replace(query.as_newcomer(), months=months, current=query.current)
        return Costing(self.comparison.stay.catalogue, longer)
