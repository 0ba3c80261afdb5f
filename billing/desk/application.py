"""What stands in the way of a save, and of an application."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.utils import timezone
from django.utils.translation import gettext as _

from billing.catalogue import current_catalogue
from billing.desk import checklist, quotes
from billing.desk.forms import SUPPLY_POINT_DIGITS, CallForm, meter_name, wrong_length
from billing.desk.models import Outcome, Quote
from billing.engine.codes import Basis, ContractKind
from billing.wording import labels

_NEEDED = ("name", "phone", "address")


def _is_sold(shown: Mapping[str, Any]) -> bool:
    """The operator's list counts as it is now."""
    plan = current_catalogue().plans.get(shown["plan"]["slug"])
    return bool(plan and plan.retailer.sold_by_operator)


def obstacle(shown: Mapping[str, Any]) -> str:
    """Why this plan cannot be applied for."""
    names = {"plan": shown["plan"]["name"]}
    if not _is_sold(shown):
        message = _("We do not sell for %(retailer)s. The customer applies for %(plan)s to that retailer.")
        return message % (names | {"retailer": shown["retailer"]["name"]})
    if shown["figures"]["basis"] not in (Basis.PUBLISHED, Basis.ENTERED):
        return (
            _("%(plan)s has no prices. Enter those that you quoted on the desk before an application.")
            % names
        )
    return ""


@dataclass(frozen=True)
class Application:
    details: CallForm
    # One for each contract, or none where there are no figures.
    snapshots: Sequence[Mapping[str, Any]]
    # The same as quotes, once they are saved.
    saved: Sequence[Quote]
    calls: set[UUID]

    @cached_property
    def doubles(self) -> list[Quote]:
        """Applications for these supply points, other than those that this one plainly corrects."""
        numbers = self.details.supply_points
        held = {quote.supply_point for quote in self.saved if quote.outcome == Outcome.APPLIED}
        whole = [number for number in numbers if len(number) == SUPPLY_POINT_DIGITS and number not in held]
        if not (earlier := list(quotes.applications_for(whole, self.saved))):
            return []
        related = quotes.related_calls(self.calls)
        is_power = {number: _is_power(shown) for number, shown in zip(numbers, self.snapshots, strict=False)}
        return [
            quote
            for quote in earlier
            if quote.call not in related
            or is_power.get(quote.supply_point) == (not _is_power(quote.snapshot))
        ]

    @property
    def double_warnings(self) -> Iterator[str]:
        """They name whom to ask, and nothing of that quote's customer."""
        for quote in self.doubles:
            message = _(
                "This supply point already has an application: %(number)s, taken by %(staff)s on %(day)s."
            )
            day = labels.day(timezone.localdate(quote.applied_at))
            yield message % {"number": quote, "staff": quote.applied_by, "day": day}

    def is_allowed(self, outcome: str | None, ticked: Iterable[int]) -> bool:
        """Adds an error to the details for whatever stands in the way. Nothing does for a refusal."""
        if outcome == Outcome.DECLINED:
            return True
        self.details.is_valid()
        self._check_supply_points()
        was_applied = bool(self.saved) and quotes.outcome_of(self.saved) == Outcome.APPLIED
        if outcome == Outcome.APPLIED and not all(
            quote.outcome == Outcome.APPLIED for quote in self.saved or [Quote()]
        ):
            self._check_offer(ticked)
        # Nobody is asked for their details for a plan that we cannot take an application for.
        if was_applied or (outcome == Outcome.APPLIED and all(map(_is_sold, self.snapshots))):
            self._check_customer()
        return not self.details.errors

    def _check_supply_points(self) -> None:
        numbers = self.details.supply_points
        for position, shown in enumerate(self.snapshots):
            name, prefix = meter_name("supply_point", position), shown["supply_point_prefix"]
            if not (number := self.details.cleaned_data.get(name)):
                continue
            if prefix and not prefix.startswith(number[:2]):
                message = _("In this quote's area, the number starts with %s. Check the number and the area.")
                self.details.add_error(name, message % prefix)
            elif len(number) == SUPPLY_POINT_DIGITS and number in numbers[:position]:
                self.details.add_error(
                    name, _("Each contract has a number of its own. See that contract's bill.")
                )

    def _check_offer(self, ticked: Iterable[int]) -> None:
        if not self.snapshots:
            self.details.add_error(None, _("An application needs the conditions and a plan."))
        elif obstacles := list(filter(None, map(obstacle, self.snapshots))):
            for text in obstacles:
                self.details.add_error(None, text)
        elif checklist.missing(self.snapshots[0], ticked):
            message = _("An application needs the whole script read. Still to read: %s.")
            self.details.add_error(
                None, message % labels.listing(checklist.unfinished(self.snapshots[0], ticked))
            )

    def _check_customer(self) -> None:
        details = self.details
        meters = [meter_name("supply_point", position) for position in details.positions]
        for name in (*_NEEDED, *meters):
            if name in details.errors:
                continue
            if not (value := details.cleaned_data[name]):
                details.add_error(name, _("An application needs this."))
            elif name in meters and wrong_length(value):
                details.add_error(name, wrong_length(value))
        if self.doubles and not details.cleaned_data["replaces"]:
            for text in self.double_warnings:
                details.add_error(None, text)
            details.add_error("replaces", _("Tick this to go on, or correct the number."))


def _is_power(shown: Mapping[str, Any]) -> bool:
    return bool(shown["contract"] == ContractKind.KW)
