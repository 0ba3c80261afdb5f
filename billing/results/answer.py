"""What stands above the table, whatever its filters."""

from functools import cached_property

from billing.engine import Comparison, PlanResult
from billing.engine.catalogue import Retailer
from billing.engine.codes import VerdictKind
from billing.wording import current_contract, notices, verdict
from billing.wording.offer import offer_line


class Answer:
    def __init__(self, comparison: Comparison) -> None:
        self.comparison = comparison

    @cached_property
    def advice(self) -> verdict.Advice:
        return verdict.advice(self.comparison)

    @property
    def lead(self) -> dict[str, str]:
        """The verdict's sentence, cut around the figure that it stresses."""
        advice = self.advice
        parts = advice.lead.rpartition(advice.figure) if advice.figure else (advice.lead, "", "")
        return dict(zip(("before", "figure", "after"), parts, strict=True))

    @property
    def reasons(self) -> tuple[str, ...]:
        """Less what the cost of leaving says above. With nothing else to say, what a plan was chosen from."""
        said = set(verdict.deadline(self.comparison))
        reasons = tuple(reason for reason in self.advice.reasons if reason not in said)
        return reasons or (verdict.chosen_among(self.comparison),) * bool(self.advice.figure)

    @property
    def is_unknown(self) -> bool:
        return self.advice.kind == VerdictKind.UNKNOWN

    @property
    def lacks_only_exit_fee(self) -> bool:
        baseline = self.comparison.baseline
        return self.is_unknown and bool(baseline and baseline.cost.is_rankable)

    @property
    def wants_more_bills(self) -> bool:
        estimate = self.comparison.estimate
        return bool(estimate and current_contract.ask_for_bills(estimate))

    @property
    def can_use_a_bill(self) -> bool:
        """A paid bill is of use only where there are prices to set it against."""
        return not self.lacks_only_exit_fee and self.comparison.costing.stand_in is not None

    @cached_property
    def advised_slug(self) -> str:
        """The plan to go to, or to stay on."""
        move, baseline = self.comparison.verdict.move, self.comparison.baseline
        if move:
            return move.plan.slug
        return baseline.plan.slug if baseline and not self.is_unknown else ""

    @property
    def new_retailer(self) -> Retailer | None:
        move = self.comparison.verdict.move
        return move.plan.retailer if move else None

    @property
    def how_to_switch(self) -> tuple[str, ...]:
        move = self.comparison.verdict.move
        return verdict.how_to_switch(move) if move else ()

    @property
    def notices(self) -> list[notices.Notice]:
        """The bill check stands with the customer's own contract."""
        told = notices.answer_notices(self.comparison)
        return [notice for notice in told if notice.code != notices.Code.BILL_CHECK]

    @cached_property
    def offer(self) -> PlanResult | None:
        return self.comparison.get(self.comparison.query.offer_plan or "")

    @cached_property
    def offer_line(self) -> str:
        return offer_line(self.comparison, self.offer) if self.offer else ""

    @property
    def offer_refusal(self) -> str:
        return next(notices.refusals(self.comparison, [self.comparison.query.offer_plan]), "")
