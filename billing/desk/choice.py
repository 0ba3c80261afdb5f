"""Which plan, and under which brand, the desk puts to the caller."""

from functools import cached_property

from django.http import QueryDict

from billing.engine import PlanResult
from billing.engine.query import CURRENT
from billing.results.listing import Results
from billing.results.rows import Row
from billing.wording import labels, notices
from plans.parsing import search_key


class Choice:
    def __init__(self, data: QueryDict, results: Results | None) -> None:
        self.data, self.results = data, results

    @cached_property
    def _asked(self) -> PlanResult | None:
        """The plan that staff chose. One that the desk suggested counts once its checklist is begun."""
        picks = self.results.picks if self.results else []
        pick = next((result for result in picks if result.plan.slug != CURRENT), None)
        if pick and pick.plan.slug == self.data.get("suggested"):
            is_begun = any(tick.startswith(f"{pick.plan.slug}:") for tick in self.data.getlist("tick"))
            return pick if is_begun else None
        return pick

    @cached_property
    def result(self) -> PlanResult | None:
        if not self.results:
            return None
        comparison = self.results.comparison
        listed = [each for row in self.results.rows for each in row.results if each.plan.slug != CURRENT]
        if self._asked in listed:
            return self._asked
        if not listed:  # A search that finds nothing, perhaps half typed, keeps the plan.
            return next((each for each in self.results.picks if each.plan.slug != CURRENT), None)
        offered = comparison.get(comparison.query.offer_plan or "")
        return min(listed, key=lambda each: (each is not offered, each is comparison.baseline))

    @property
    def lost_pick(self) -> str:
        """Why the plan that was asked for is not the one on screen."""
        if not self.results:
            return ""
        return next(notices.refusals(self.results.comparison, self.data.getlist("pick")), "")

    @property
    def suggested(self) -> str:
        if not self.result:
            return self.data.get("suggested", "")
        return "" if self.result is self._asked else self.result.plan.slug

    @property
    def unlisted_pick(self) -> str:
        """A choice that has no radio button just now must still outlast an edit."""
        if not (self.results and self.result):
            return self.data.get("pick", "")
        return "" if any(self.result in row.results for row in self.results.rows) else self.result.plan.slug

    @property
    def options(self) -> list[tuple[Row, list[tuple[str, str]]]]:
        """Each row with its plans, in the catalogue's order so that arrow keys move through them steadily."""
        if not self.results:
            return []
        order = self.results.comparison.plans.index
        rows = sorted(self.results.rows, key=lambda row: min(map(order, row.results)))
        return [
            (row, [(each.plan.slug, labels.plan_title(each)) for each in sorted(row.results, key=order)])
            for row in rows
        ]

    @cached_property
    def row(self) -> Row | None:
        return self.results.row(self.result) if self.results and self.result else None

    @cached_property
    def brand(self) -> str:
        """The one that was searched for, or else the one that was picked."""
        if not self.result:
            return self.data.get("brand", "")
        brands, search = self.result.plan.retailer.brands, self.data.get("q", "")
        if search != self.data.get("last_q") and (
            sought := [brand for brand in brands if search_key(brand) in search_key(search)]
        ):
            return max(sought, key=len)
        return next((brand for brand in brands if brand == self.data.get("brand")), "")
