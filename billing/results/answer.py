"""What stands above the list, whatever its filters."""

from functools import cached_property

from billing.engine import PlanResult
from billing.engine.risk import Outlook
from billing.wording import headline, notices


class Answer:
    def __init__(self, outlook: Outlook) -> None:
        self.outlook, self.comparison = outlook, outlook.comparison

    @property
    def sentence(self) -> str:
        return headline.sentence(self.comparison)

    @property
    def caveat(self) -> str:
        return headline.caveat(self.outlook)

    @property
    def winner_warnings(self) -> list[str]:
        """The headline figure carries its own doubts."""
        best = headline.winner(self.comparison)
        said = notices.cost_notices(self.comparison, best.cost) if best else []
        return notices.messages(said, notices.WARNINGS | {notices.Code.TYPED_PRICES})

    @cached_property
    def offer(self) -> PlanResult | None:
        return self.comparison.get(self.comparison.query.offer_plan or "")

    @cached_property
    def offer_line(self) -> str:
        return headline.offer_line(self.comparison, self.offer) if self.offer else ""

    @property
    def offer_refusal(self) -> str:
        return next(notices.refusals(self.comparison, [self.comparison.query.offer_plan]), "")
