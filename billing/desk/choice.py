"""Which plan, and under which brand, the desk puts to the caller."""

from functools import cached_property

from django.http import QueryDict

from billing.engine import Comparison, PlanResult
from billing.engine.query import CURRENT
from billing.query.search import finds
from billing.wording import notices
from plans.parsing import search_key


class Choice:
    def __init__(self, boxes: QueryDict, comparison: Comparison, *, is_begun: bool) -> None:
        """A plan that the desk suggested follows the conditions until the script `is_begun`."""
        self.boxes, self.comparison, self._is_begun = boxes, comparison, is_begun

    @cached_property
    def picks(self) -> list[PlanResult]:
        asked = map(self.comparison.get, dict.fromkeys(self.boxes.getlist("pick")))
        return [result for result in asked if result and result.plan.slug != CURRENT]

    @cached_property
    def listed(self) -> list[PlanResult]:
        """What can be applied for here comes first. The ranks are those among all plans."""
        found = filter(self._is_sought, self.comparison.plans)
        return sorted(found, key=lambda result: not result.plan.retailer.sold_by_operator)

    def _is_sought(self, result: PlanResult) -> bool:
        cost, search = result.cost, self.boxes.get("q", "")
        if self.boxes.get("no_fee") == "1" and (cost.contract.cancellation_fee != 0 or cost.long_term):
            return False
        if result.plan.slug == CURRENT or (self.boxes.get("no_market") == "1" and cost.market):
            return False
        return not search or finds(search, result.plan, cost.label)

    @property
    def _asked(self) -> PlanResult | None:
        pick = next(iter(self.picks), None)
        is_only_suggested = pick and pick.plan.slug == self.boxes.get("suggested") and not self._is_begun
        return None if is_only_suggested else pick

    @cached_property
    def result(self) -> PlanResult | None:
        if self._asked in self.listed:
            return self._asked
        if not self.listed:  # A search that finds nothing, perhaps half typed, keeps the plan.
            return next(iter(self.picks), None)
        offered = self.comparison.query.offer_plan
        return next((each for each in self.listed if each.plan.slug == offered), self.listed[0])

    @property
    def refusals(self) -> list[str]:
        """Why a plan that was asked for, or searched for in vain, is not the one on screen."""
        slugs, search = self.boxes.getlist("pick"), self.boxes.get("q", "")
        if search and not self.listed:
            slugs += [each.plan.slug for each in self.comparison.unavailable if finds(search, each.plan)][:3]
        return list(notices.refusals(self.comparison, slugs))

    @property
    def suggested(self) -> str:
        return self.result.plan.slug if self.result and self.result is not self._asked else ""

    @cached_property
    def brand(self) -> str:
        """The one that was searched for, or else the one that was picked."""
        if not self.result:
            return self.boxes.get("brand", "")
        retailer, search = self.result.plan.retailer, self.boxes.get("q", "")
        if search != self.boxes.get("last_q"):
            for brand in sorted(retailer.brands, key=len, reverse=True):
                names = filter(None, (brand, retailer.brand_readings.get(brand)))
                if any(search_key(name) in search_key(search) for name in names):
                    return brand
        return next((brand for brand in retailer.brands if brand == self.boxes.get("brand")), "")
