"""A plan's fees and terms in plain words, generated from its rows."""

from billing.wording.summary import contract, retailer
from billing.wording.summary.point import Point
from plans.formatting import add_months
from plans.models import Plan

__all__ = ["Point", "plan_summary"]


def plan_summary(plan: Plan, start: str) -> list[Point]:
    """What holds for a contract whose supply starts in `start` (`YYYY-MM`), in the active language."""
    first_bill = add_months(start, 1)
    points = [
        retailer.price_moves(plan.retailer, first_bill),
        contract.upfront_fee(plan, start),
        contract.term(plan, start),
        contract.cancellation(plan, start),
        *contract.discount(plan, start),
        *contract.add_ons(plan, start),
        contract.deferral(plan, start),
        *retailer.fees(plan.retailer, first_bill),
        retailer.notice(plan.retailer),
        retailer.late_interest(plan.retailer),
        retailer.cooling_off(plan),
    ]
    return [point for point in points if point]
