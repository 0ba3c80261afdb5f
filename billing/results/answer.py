"""What stands above the list, whatever its filters."""

from functools import cached_property

from billing.engine import PlanResult
from billing.engine.risk import Outlook
from billing.wording import notices, verdict
from billing.wording.offer import offer_line


class Answer:
    def __init__(self, outlook: Outlook) -> None:
        self.outlook, self.comparison = outlook, outlook.comparison

    @cached_property
    def advice(self) -> verdict.Advice:
        return verdict.advice(self.comparison)

    @property
    def notices(self) -> list[notices.Notice]:
        return notices.answer_notices(self.comparison)

    @cached_property
    def offer(self) -> PlanResult | None:
        return self.comparison.get(self.comparison.query.offer_plan or "")

    @cached_property
    def offer_line(self) -> str:
        return offer_line(self.comparison, self.offer) if self.offer else ""

    @property
    def offer_refusal(self) -> str:
        return next(notices.refusals(self.comparison, [self.comparison.query.offer_plan]), "")
