"""The plans that the customer picked, side by side and charted."""

from functools import cached_property

from billing.engine.codes import Basis
from billing.page import side_by_side
from billing.results import charts
from billing.results.listing import MOST_PICKS, Results
from billing.results.rows import Row


class Picks:
    def __init__(self, results: Results) -> None:
        self.results = results

    @property
    def slugs(self) -> list[str]:
        return [result.plan.slug for result in self.results.picks]

    @property
    def unlisted(self) -> list[str]:
        """Picks that have no checkbox of their own just now must still outlast an edit."""
        listed = {row.slug for row in self.results.rows}
        return [slug for slug in self.slugs if slug not in listed]

    @cached_property
    def rows(self) -> list[Row]:
        return [self.results.row(result) for result in self.results.picks[:MOST_PICKS]]

    @property
    def columns(self) -> list[tuple[Row, str]]:
        """Each picked plan, with the query string that drops it."""
        slugs, columns = self.slugs, []
        for row in self.rows:
            query = self.results.form.canonical.copy()
            query.setlist("pick", [slug for slug in slugs if slug != row.slug])
            columns.append((row, query.urlencode(safe=",:")))
        return columns

    @property
    def side_by_side(self) -> list[side_by_side.Line]:
        return list(side_by_side.lines(self.rows))

    @property
    def has_stand_in(self) -> bool:
        return any(row.cost.basis == Basis.REFERENCE for row in self.rows)

    @cached_property
    def charted(self) -> list[Row]:
        """The picked plans, or else the cheapest; the baseline joins them where there is room."""
        rows = self.rows or self.results.ranked[: MOST_PICKS - 1]
        baseline = self.results.comparison.baseline
        if baseline and len(rows) < MOST_PICKS and not any(row.is_baseline for row in rows):
            rows = [*rows, self.results.row(baseline)]
        return sorted(rows, key=lambda row: not row.is_baseline)

    @cached_property
    def bills_chart(self) -> charts.LineChart | None:
        return charts.bills_chart(self.charted)

    @cached_property
    def totals_chart(self) -> charts.LineChart | None:
        """The baseline alone would be drawn against itself."""
        return None if all(row.is_baseline for row in self.charted) else charts.totals_chart(self.charted)
