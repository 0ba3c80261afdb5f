"""A few words that let a customer pick their own plan from among its retailer's."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from billing.engine.catalogue import Plan
from billing.engine.codes import AddOnKind
from billing.engine.contract import Contract, free_windows
from billing.engine.leaving import Leaving
from billing.wording import labels
from billing.wording.current_contract import month_of
from plans.formatting import months


@dataclass(frozen=True)
class Fee:
    amount: str
    # When it is not due.
    remark: str = ""


def marks_on_a_bill(plan: Plan, contract: Contract) -> list[str]:
    marks = []
    for add_on in contract.add_ons_offered:
        figures = {"name": add_on.name, "fee": labels.yen(add_on.monthly_fee)}
        if add_on.kind != AddOnKind.OPTIONAL:
            told = _("%(name)s, at %(fee)s a month") if add_on.monthly_fee else _("%(name)s comes with it")
            marks.append(told % figures)
    if contract.upfront and contract.upfront.amount:
        marks.append(_("An upfront fee of %s when it began") % labels.yen(contract.upfront.amount))
    if contract.deferral:
        marks.append(_("Part of a high bill is put off (支払繰延)"))
    marks += [_("The discount “%s”") % discount.name for discount in contract.discounts]
    if plan.has_condition:
        marks.append(_("Condition: %s") % labels.note(plan.condition))
    return marks


def usual_fee(contract: Contract) -> Fee:
    """For a contract whose start is not known."""
    rule, amount = contract.cancellation, labels.yen(contract.cancellation_fee)
    if not (rule and rule.first_term_months and free_windows(rule)):
        return Fee(amount)
    if rule.renewal_months:
        return Fee(amount, _("Free in renewal months"))
    return Fee(amount, _("Free after %s") % months(rule.first_term_months))


def fee_now(leaving: Leaving) -> Fee:
    first, free = leaving.first_possible, leaving.next_free
    remark = "" if free is None else _("Free in %s") % month_of(leaving, free)
    return Fee(labels.yen(leaving.costs[first]), remark)
