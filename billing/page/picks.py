"""The plans that the customer picked: in the tray, side by side, and charted."""

from functools import cached_property
from typing import NamedTuple

from billing.page import side_by_side
from billing.results import charts
from billing.results.listing import MOST_PICKS, Results
from billing.results.rows import Row
from billing.wording import labels

ON_A_PHONE = 2


class Column(NamedTuple):
    row: Row
    # Query strings: without this plan, and with it as the first or the second column.
    without: str
    to_left: str
    to_right: str


class Picks:
    def __init__(self, results: Results) -> None:
        self.results = results
        self.slugs = [result.plan.slug for result in results.picks]

    @property
    def titles(self) -> str:
        return labels.listing([labels.plan_title(result) for result in self.results.picks])

    @property
    def are_too_many(self) -> bool:
        return len(self.slugs) > MOST_PICKS

    @property
    def count(self) -> int:
        return min(len(self.slugs), MOST_PICKS)

    @property
    def cleared(self) -> str:
        return self.results.form.with_(pick=None)

    @property
    def unlisted(self) -> list[str]:
        """Picks that have no checkbox of their own just now must still outlast an edit."""
        listed = {row.slug for row in self.results.rows}
        return [slug for slug in self.slugs if slug not in listed]

    @cached_property
    def rows(self) -> list[Row]:
        """The picked plans, or else the first of the table. The baseline joins one that stands alone."""
        results = self.results
        rows = [results.row(result) for result in results.picks[:MOST_PICKS]]
        if len(rows) > 1:
            return rows
        if not rows:
            leading = sorted(results.rows, key=lambda row: row.slug != results.answer.advised_slug)
            rows = [row for row in leading if not row.is_baseline][: MOST_PICKS - 1]
        if (baseline := results.comparison.baseline) and not any(row.is_baseline for row in rows):
            rows.insert(1, results.row(baseline))
        return rows

    @property
    def columns(self) -> list[Column]:
        slugs, with_ = [row.slug for row in self.rows], self.results.form.with_

        def swapped(place: int, other: int) -> str:
            order = list(slugs)
            order[place], order[other] = order[other], order[place]
            return with_(pick=order)

        return [
            Column(
                row,
                with_(pick=[slug for slug in slugs if slug != row.slug]),
                swapped(place, 0),
                swapped(place, min(place, 1)),
            )
            for place, row in enumerate(self.rows)
        ]

    @property
    def waiting(self) -> list[Column]:
        """Those that a phone has no room for."""
        return self.columns[ON_A_PHONE:]

    @property
    def side_by_side(self) -> list[side_by_side.Line]:
        return list(side_by_side.lines(self.rows))

    @property
    def has_stand_in(self) -> bool:
        return any(row.is_stand_in for row in self.rows)

    @cached_property
    def charted(self) -> list[Row]:
        """The baseline joins them where there is room."""
        rows, baseline = self.rows, self.results.comparison.baseline
        if baseline and len(rows) < MOST_PICKS and not any(row.is_baseline for row in rows):
            rows = [*rows, self.results.row(baseline)]
        return sorted(rows, key=lambda row: not row.is_baseline)

    @property
    def not_drawn(self) -> str:
        return labels.listing([row.title for row in self.charted if not row.cost.is_rankable])

    @cached_property
    def bills_chart(self) -> charts.LineChart | None:
        return charts.bills_chart(self.charted)

    @cached_property
    def totals_chart(self) -> charts.LineChart | None:
        return charts.totals_chart(self.charted)
