"""Checks what a customer says of the contract that they are in."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from billing.engine import Catalogue, Query, basis
from billing.engine.catalogue import Plan
from billing.engine.codes import Customer, Reason
from billing.engine.contract import contract_since, discounts_offered
from billing.engine.costing import Costing
from billing.engine.months import Month, from_label
from billing.query.paid import WIDEST_MARGIN
from billing.wording import labels

# When households could first choose a retailer.
EARLIEST_CONTRACT = from_label("2016-04")


def check_contract(catalogue: Catalogue, query: Query) -> None:
    """Raises on the field at fault."""
    start, added = query.current_start, query.current_long_term
    if start is not None and not EARLIEST_CONTRACT <= start < query.start:
        limits = {"first": labels.month(EARLIEST_CONTRACT), "last": labels.month(query.start - 1)}
        message = _("Enter the month in which supply began, from %(first)s to %(last)s.") % limits
        raise ValidationError({"current_start": message})
    plan = catalogue.plans.get(query.current_plan or "")
    if plan is None:
        if added is not None:
            message = _("Choose your plan first: the discount's terms go by it.")
            raise ValidationError({"current_long_term": message})
        return
    if reason := basis.mismatch(plan, query):
        message = (
            _("%s is not sold in this area. Check the area, or choose another plan.")
            if reason == Reason.AREA
            else _("%s is not for this type of contract. Check the contract type, or choose another plan.")
        )
        raise ValidationError({"current_plan": message % plan.name})
    if added is not None and not any(each.optional for dated in plan.discounts for each in dated.versions):
        raise ValidationError(
            {"current_long_term": _("%s has no long-term discount. Leave it out.") % plan.name}
        )
    if start is None and (added is not None or goes_by_its_start(plan, query)):
        message = _("Enter the month in which supply began: this plan's terms count from it.")
        raise ValidationError({"current_start": ValidationError(message, code="required")})
    if start is not None and added is not None and (message := _discount_fault(plan, query, start, added)):
        raise ValidationError({"current_long_term": message})


def goes_by_its_start(plan: Plan, query: Query) -> bool:
    """Whether its bills or the cost of leaving depend on when it began."""
    months = {query.start - 1, *plan.cancellation_rules.starts}
    months.update(*(dated.starts for dated in plan.discounts), *(dated.starts for dated in plan.add_ons))
    contracts = [contract_since(plan, query, month, None) for month in months if month < query.start]
    return len({each.cancellation_fee for each in contracts}) > 1 or any(
        each.taken
        or any(add_on.monthly_fee for add_on in each.add_ons)
        or (each.cancellation and each.cancellation.first_term_months)
        for each in contracts
    )


def _discount_fault(plan: Plan, query: Query, start: Month, added: Month) -> str:
    if not start <= added < query.start:
        limits = {"first": labels.month(start), "last": labels.month(query.start - 1)}
        return _("Enter the month in which the discount was added, from %(first)s to %(last)s.") % limits
    if any(discount.optional for discount in discounts_offered(plan, query, added)):
        return ""
    in_force = [
        each for dated in plan.discounts if (each := dated.at(added)) and each.optional and each.amount
    ]
    if not in_force:
        message = _(
            "The discount was not on offer in %s. If you added it later, enter that month; if not, "
            "leave it out."
        )
        return message % labels.month(added)
    if all(each.customers and query.customer not in each.customers for each in in_force):
        takers = [
            str(labels.CUSTOMERS[who]) for who in Customer if any(who in each.customers for each in in_force)
        ]
        return _("The discount is only for: %s. Change the customer type, or leave it out.") % labels.listing(
            takers
        )
    return _("The discount does not apply to a minimum-charge contract. Leave it out.")


def check_bills(catalogue: Catalogue, query: Query) -> None:
    """Whether the paid bills can give a price level. Beside typed prices they serve only as usage."""
    if not query.paid or query.current:
        return
    kwh = sum(bill.kwh for bill in query.paid)
    if not kwh or 2 * kwh * len(query.kwh) < sum(query.kwh) * len(query.paid):
        message = _(
            "These bills' usage is too small to judge your prices by: under half of your usual month."
            " Add a bill of a busier month, or check the kWh."
        )
        raise ValidationError({"paid": ValidationError(message, code="too_little_usage")})
    current = Costing(catalogue, query).current
    if not (estimate := current and current.estimate):
        message = _(
            "We have no prices for this contract to set your bills against. Leave the bills out, and "
            "enter your usage and unit prices instead."
        )
        raise ValidationError({"paid": ValidationError(message, code="no_prices")})
    if abs(estimate.margin) > WIDEST_MARGIN:
        figures = {
            "paid": labels.yen(sum(bill.yen for bill in query.paid)),
            "expected": labels.yen(sum(estimate.expected.values())),
        }
        message = _(
            "%(paid)s is far from the %(expected)s or so that this usage costs. Check the kWh and the"
            " amount for a slipped digit."
        )
        raise ValidationError({"paid": ValidationError(message % figures, code="far_from_prices")})
