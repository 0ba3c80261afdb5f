"""The plan list: each retailer's plans, with what joining and leaving cost."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.catalogue import Catalogue, Plan, Retailer
from billing.engine.codes import IN_DOUBT, AddOnKind, Audience, Supply
from billing.engine.months import Month
from billing.engine.terms import CancellationRule
from billing.query.search import finds
from billing.wording import labels

PLANS_IN_VIEW = 4


@dataclass(frozen=True)
class Listed:
    """A cost of None is unknown."""

    plan: Plan
    start: Month

    @property
    def upfront(self) -> int | None:
        fee = self.plan.upfront_fees.at(self.start)
        return fee.amount if fee else None

    @property
    def leaving(self) -> int | None:
        return self._rule.fee if self._rule else None

    @property
    def term(self) -> str:
        if self._rule and self._rule.first_term_months:
            return labels.duration(self._rule.first_term_months)
        return labels.yen(None) if self.leaving is None else pgettext("contract term", "None")

    @property
    def kinds(self) -> list[str]:
        """Only what sets it apart from a lighting plan for anyone."""
        told = {
            pgettext("plan list", "Power supply"): self.plan.supply == Supply.POWER,
            pgettext("plan list", "For businesses"): self.plan.audience == Audience.BUSINESS,
        }
        return [word for word, holds in told.items() if holds]

    @property
    def warnings(self) -> list[str]:
        add_ons = (each for dated in self.plan.add_ons if (each := dated.at(self.start)))
        told = {
            _("No longer on sale"): not self.plan.on_sale,
            pgettext("plan list", "Check the fee"): bool(self._rule and self._rule.source.status in IN_DOUBT),
            pgettext("plan list", "Has a condition"): self.plan.has_condition,
            pgettext("plan list", "Paid add-on"): any(
                each.monthly_fee and each.kind == AddOnKind.BUNDLED for each in add_ons
            ),
        }
        return [word for word, holds in told.items() if holds]

    @property
    def _rule(self) -> CancellationRule | None:
        return self.plan.cancellation_rules.at(self.start)


@dataclass(frozen=True)
class Group:
    # None for the regulated plans, which stand together.
    retailer: Retailer | None
    plans: list[Listed]
    is_whole: bool

    @property
    def lacks_all_prices(self) -> bool:
        return not any(each.plan.rates for each in self.plans)

    @property
    def in_view(self) -> list[Listed]:
        # A fold for one plan would take the room that it saves.
        return (
            self.plans
            if self.is_whole or len(self.plans) <= PLANS_IN_VIEW + 1
            else self.plans[:PLANS_IN_VIEW]
        )

    @property
    def folded(self) -> list[Listed]:
        return self.plans[len(self.in_view) :]


def groups(catalogue: Catalogue, text: str, start: Month) -> list[Group]:
    """A search folds nothing away."""
    baselines = {area.baseline for area in catalogue.areas.values()}
    found: dict[Retailer | None, list[Listed]] = {}
    for plan in catalogue.plans.values():
        on_bills = {table.label for dated in plan.rates.values() for table in dated.versions}
        if any(finds(text, plan, label) for label in on_bills or {""}):
            found.setdefault(None if plan.slug in baselines else plan.retailer, []).append(
                Listed(plan, start)
            )
    return [
        Group(retailer, sorted(found[retailer], key=lambda each: not each.plan.on_sale), is_whole=bool(text))
        for retailer in sorted(found, key=lambda retailer: retailer is None)
    ]
