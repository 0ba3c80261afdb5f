"""What leaving the customer's own contract costs, and what their bills tell us."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from billing.engine.catalogue import Plan
from billing.engine.clauses import Topic
from billing.engine.codes import DiscountKind
from billing.engine.contract import free_windows
from billing.engine.estimate import Estimate
from billing.engine.leaving import Leaving
from billing.engine.months import Month
from billing.wording import clauses, labels
from billing.wording.facts import Terms
from plans.formatting import listed, sentences

ENOUGH_BILLS = 3


@dataclass(frozen=True)
class Part:
    """Of the cost of leaving."""

    label: str
    amount: str
    is_due: bool


def plan_with_retailer(plan: Plan) -> str:
    retailer = plan.retailer.short_name
    return plan.name if retailer in plan.name else f"{retailer} {plan.name}"


def leaving_lines(leaving: Leaving) -> list[str]:
    """From the first month that can still be had."""
    first, free = leaving.first_possible, leaving.next_free
    doubt = "" if free is None else doubtful_window(leaving, free)
    lines = (missed_notice(leaving), cost_in(leaving, first), free_month(leaving), doubt)
    return [line for line in lines if line]


def month_of(leaving: Leaving, wait: int) -> str:
    return labels.month(leaving.query.start + wait)


def missed_notice(leaving: Leaving) -> str:
    if not leaving.first_possible:
        return ""
    months = {"start": month_of(leaving, 0), "first": month_of(leaving, leaving.first_possible)}
    return _("It is too late to give notice for %(start)s: you can first leave in %(first)s.") % months


def amount(leaving: Leaving, wait: int) -> str:
    """The whole cost of leaving then. An unknown part is named beside the known one."""
    fee, clawback = leaving.cancellations[wait], leaving.clawbacks[wait]
    if fee is not None and clawback is not None:
        return _approximate(leaving, wait, fee + clawback)
    known = [labels.yen(fee)] if fee else [_("an unknown cancellation fee")] * (fee is None)
    if clawback != 0:
        known.append(
            what_is_repaid(leaving, wait) if clawback is None else _approximate(leaving, wait, clawback)
        )
    return (
        _("%(first)s and %(second)s") % {"first": known[0], "second": known[1]}
        if len(known) > 1
        else known[0]
    )


def _approximate(leaving: Leaving, wait: int, yen: int) -> str:
    return (
        _("about %s") % labels.yen(yen)
        if leaving.is_estimated and leaving.clawbacks[wait]
        else labels.yen(yen)
    )


def parts(leaving: Leaving, wait: int) -> list[Part]:
    rule, fee, clawback = leaving.contract.cancellation, leaving.cancellations[wait], leaving.clawbacks[wait]
    if leaving.query.current_exit_fee is not None:
        return [Part(_("The exit fee that you entered"), labels.yen(fee), bool(fee))]
    admin_fee = rule.admin_fee if rule and fee else 0
    repaid = what_is_repaid(leaving, wait) if clawback is None else _approximate(leaving, wait, clawback)
    if fee is None:
        fees = [Part(_("Penalty"), labels.yen(None), is_due=True)]
    else:
        fees = [
            Part(_("Penalty"), labels.yen(fee - admin_fee), fee != admin_fee),
            Part(_("Exit admin fee"), labels.yen(admin_fee), bool(admin_fee)),
        ]
    return [*fees, Part(_("Clawback"), repaid, clawback != 0)]


def what_is_repaid(leaving: Leaving, wait: int) -> str:
    """A clawback in words, for where its amount is unknown or rests on other prices."""
    month = leaving.query.start + wait
    told = []
    for taken in leaving.repayable(month):
        discount = taken.discount
        if discount.kind == DiscountKind.BASIC and discount.amount == 100:
            bills = taken.bills_until(month)
            told.append(ngettext("%s month's basic charge", "%s months' basic charge", bills) % bills)
        else:
            told.append(_("all that %s took off") % discount.name)
    return listed(told)


def cost_in(leaving: Leaving, wait: int) -> str:
    figures = {"month": month_of(leaving, wait), "amount": amount(leaving, wait)}
    if leaving.costs[wait] == 0:
        return _("Leaving in %(month)s costs nothing.") % figures
    if leaving.cancellations[wait] is None:
        return _unknown_cost_in(leaving, wait)
    due = [f"{part.label} {part.amount}" for part in parts(leaving, wait) if part.is_due]
    if len(due) > 1 and leaving.costs[wait] is not None:
        figures["amount"] = _("%(sum)s (%(parts)s)") % {"sum": figures["amount"], "parts": listed(due)}
    return sentences(_("Leaving in %(month)s costs %(amount)s.") % figures, clawback_basis(leaving, wait))


def _unknown_cost_in(leaving: Leaving, wait: int) -> str:
    """An unknown fee may be none at all."""
    unknown = _("We do not know whether leaving in %s has a cancellation fee.") % month_of(leaving, wait)
    if (clawback := leaving.clawbacks[wait]) == 0:
        return unknown
    repaid = what_is_repaid(leaving, wait) if clawback is None else _approximate(leaving, wait, clawback)
    return sentences(unknown, _("Either way you pay back %s.") % repaid, clawback_basis(leaving, wait))


def clawback_basis(leaving: Leaving, wait: int) -> str:
    if not (leaving.is_estimated and leaving.clawbacks[wait]):
        return ""
    message = _("The clawback is %s, worked out at the regulated plan's prices; your own may differ.")
    return message % what_is_repaid(leaving, wait)


def free_month(leaving: Leaving) -> str:
    if leaving.next_free is None:
        return never_free(leaving)
    is_later = leaving.next_free > leaving.first_possible
    free = _("The next month in which it costs nothing is %s.") % month_of(leaving, leaving.next_free)
    return sentences(free if is_later else "", notice(leaving, leaving.next_free))


def never_free(leaving: Leaving) -> str:
    """A typed fee stands for every month, which says nothing of the contract's real windows."""
    if leaving.next_free is not None or None in leaving.costs:
        return ""
    if leaving.query.current_exit_fee is not None:
        return _("We count the fee that you entered in every month. Ask the retailer about free months.")
    return _("No month in the next ten years is free to leave in.")


def doubtful_window(leaving: Leaving, wait: int) -> str:
    """Later windows count from the end of the first term, which a retailer's document may leave open."""
    rule, query = leaving.contract.cancellation, leaving.query
    if not (rule and rule.renewal_months and rule.source.assumed):
        return ""
    if query.waived or query.current_exit_fee is not None:
        return ""
    stayed = query.start + wait - leaving.contract.start
    if not any(stayed in window[1:] for window in free_windows(rule)[1:]):
        return ""
    message = _("%s is a renewal month on one reading of the terms only: confirm it with the retailer.")
    return message % month_of(leaving, wait)


def notice(leaving: Leaving, wait: int) -> str:
    if day := leaving.notice_day(wait):
        return _("Give notice by %s.") % labels.day(day)
    return _("We do not know its notice period: ask the retailer.")


def notice_basis(plan: Plan, month: Month, reading_day: int) -> str:
    """What a notice day rests on."""
    is_borrowed = clauses.is_borrowed(Terms.for_anyone(plan, month), Topic.NOTICE_TO_LEAVE)
    return sentences(
        _("Notice days assume that your meter is read on day %s of the month.") % reading_day,
        _("The notice period is stated for the retailer's other plans only: confirm it.")
        if is_borrowed
        else "",
    )


def assumption(estimate: Estimate) -> str:
    count = len(estimate.expected)
    return (
        ngettext(
            "It is an estimate from %s bill, and assumes that its gap to our prices stays as it is.",
            "It is an estimate from %s bills, and assumes that their gap to our prices stays as it is.",
            count,
        )
        % count
    )


def ask_for_bills(estimate: Estimate) -> str:
    return (
        _("Add bills from other seasons for a surer answer.") if len(estimate.expected) < ENOUGH_BILLS else ""
    )


def bill_check(estimate: Estimate) -> str:
    """For a plan whose own prices are known."""
    if estimate.agrees:
        return _("Your bills agree with this plan's published prices.")
    figures = {"gap": labels.yen(abs(estimate.gap)), "margin": labels.yen(abs(estimate.margin))}
    if not estimate.gap:
        return _("Your bills agree with this plan's published prices in total, but not month by month.")
    if estimate.gap > 0:
        return (
            _("Your bills come to %(gap)s (%(margin)s a kWh) more than this plan's published prices give.")
            % figures
        )
    return (
        _("Your bills come to %(gap)s (%(margin)s a kWh) less than this plan's published prices give.")
        % figures
    )
