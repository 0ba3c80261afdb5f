"""The points that come from a plan's own terms."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from typing import TypeVar

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.wording.summary.point import Point, point_from
from plans.formatting import add_months, listed, month_name, months, number, sentences, yen
from plans.models import AddOn, CancellationRule, LongTermDiscount, Plan
from plans.models.terms import Term

AnyTerm = TypeVar("AnyTerm", bound=Term)
WINDOWS_NAMED = 3
# How far to look for a month in which leaving is free.
RENEWAL_HORIZON = 600


def in_force(rows: Iterable[AnyTerm], start: str) -> AnyTerm | None:
    return max((row for row in rows if row.from_start <= start), key=lambda row: row.from_start, default=None)


def upfront_fee(plan: Plan, start: str) -> Point:
    label = pgettext("summary", "Upfront fee")
    fee = in_force(plan.upfront_fees.all(), start)
    if fee is None:
        return Point(label, _("Unknown."))
    if fee.amount is None:
        return point_from(fee, label, _("Unknown."))
    if not fee.amount:
        return point_from(fee, label, _("None."))
    return point_from(fee, label, _("%(fee)s, once, when you sign up.") % {"fee": yen(fee.amount)})


def term(plan: Plan, start: str) -> Point:
    label = pgettext("summary", "Term and renewal")
    rule = in_force(plan.cancellation_rules.all(), start)
    if rule is None:
        return Point(label, _("Unknown."))
    renewal = ""
    if not rule.first_term_months:
        lead = _("Unknown.") if rule.penalty is None else _("No fixed term.")
    else:
        first = {
            "term": months(rule.first_term_months),
            "end": month_name(add_months(start, rule.first_term_months - 1)),
        }
        if rule.renewal_months:
            lead = _("%(term)s, to the end of %(end)s.") % first
            renewal = _("It then renews by itself for %(term)s at a time.") % {
                "term": months(rule.renewal_months)
            }
        else:
            lead = _("A minimum period of %(term)s, to the end of %(end)s.") % first
            renewal = _("After that there is no fixed term.")
    # The rule's note is told once, beside the cost of leaving.
    return replace(point_from(rule, label, lead, renewal), note="")


def _windows(rule: CancellationRule) -> list[range]:
    """The lengths of stay at which leaving falls in a renewal window, window by window."""
    if not (rule.first_term_months and rule.window_from):
        return []
    renewals = (
        range(rule.first_term_months, RENEWAL_HORIZON, rule.renewal_months) if rule.renewal_months else []
    )
    firsts = (stayed + rule.window_from - 1 for stayed in (0, *renewals))
    return [range(first, first + rule.window_months) for first in firsts]


def _first_free_stay(rule: CancellationRule, at_least: int) -> int | None:
    free = [max(window[0], at_least) for window in _windows(rule) if window[-1] >= at_least]
    if rule.first_term_months and not rule.renewal_months:
        free.append(max(rule.first_term_months, at_least))
    return min(free, default=None)


def _stays(stays: range, start: str) -> str:
    first, last = (month_name(add_months(start, stayed)) for stayed in (stays[0], stays[-1]))
    if len(stays) == 1:
        return _("%(stay)s (%(month)s)") % {"stay": months(stays[0]), "month": first}
    return _("%(shortest)d to %(longest)d months (%(first)s to %(last)s)") % {
        "shortest": stays[0],
        "longest": stays[-1],
        "first": first,
        "last": last,
    }


def cancellation(plan: Plan, start: str) -> Point:
    label = pgettext("summary", "Cost of leaving")
    rule = in_force(plan.cancellation_rules.all(), start)
    unknown = _("Unknown: ask before you sign.")
    if rule is None:
        return Point(label, unknown)
    if rule.penalty is None:
        return point_from(rule, label, unknown)
    if not rule.penalty + rule.admin_fee:
        return point_from(rule, label, _("None, whenever you leave."))

    fees = {
        "penalty": yen(rule.penalty),
        "fee": yen(rule.admin_fee),
        "sum": yen(rule.penalty + rule.admin_fee),
    }
    if rule.penalty and rule.admin_fee:
        lead = _("%(sum)s: a penalty of %(penalty)s and an admin fee of %(fee)s.") % fees
    elif rule.penalty:
        lead = _("A penalty of %(penalty)s.") % fees
    else:
        lead = _("An admin fee of %(fee)s.") % fees

    free = []
    if windows := _windows(rule)[:WINDOWS_NAMED]:
        free.append(
            _("It is waived in the renewal months: if you leave after %(stays)s.")
            % {"stays": listed(_stays(window, start) for window in windows)}
        )
    if rule.first_term_months and not rule.renewal_months:
        free.append(
            _("It ends once you have stayed %(stay)s.")
            % {"stay": _stays(range(rule.first_term_months, rule.first_term_months + 1), start)}
        )
    always = _("It is due whenever you leave.")
    waiver = _("You do not pay it if you rebuild and stay on, or if leaving is not your fault.")
    return point_from(rule, label, lead, *(free or [always]), waiver)


def discount(plan: Plan, start: str) -> list[Point]:
    offer = in_force(plan.long_term_discounts.all(), start)
    if offer is None or not offer.free_bills:
        return []
    takers = {
        pgettext("summary", "households"): offer.for_households,
        pgettext("summary", "sole proprietors"): offer.for_sole_proprietors,
        pgettext("summary", "corporations"): offer.for_corporations,
    }
    if not any(takers.values()):
        return []
    figures = {"bills": months(offer.free_bills), "stay": months(offer.stay_months)}
    terms = point_from(
        offer,
        pgettext("summary", "Long-term discount"),
        _("No basic charge for the first %(bills)s, but you repay it all if you stay less than %(stay)s.")
        % figures,
        _("It is an option for %(customers)s.")
        % {"customers": listed(name for name, may in takers.items() if may)},
        _("A minimum charge is free in the same way.")
        if offer.frees_minimum_charge
        else _("It does not apply to a minimum-charge contract."),
    )
    if trap := _trap(offer, in_force(plan.cancellation_rules.all(), start), start):
        label = pgettext("summary", "Leaving with the discount")
        return [terms, replace(point_from(offer, label, sentences(*trap)), note="")]
    return [terms]


def _trap(offer: LongTermDiscount, rule: CancellationRule | None, start: str) -> list[str]:
    """The repayment and the cancellation fee end at different times, and neither waives the other."""
    if rule is None or rule.penalty is None:
        return [_("Any cancellation fee comes on top.")]
    if not rule.penalty + rule.admin_fee:
        return []
    warnings = []
    if any(window[0] < offer.stay_months for window in _windows(rule)):
        warnings.append(_("A renewal month does not waive the repayment."))
    free = _first_free_stay(rule, offer.stay_months)
    if free != offer.stay_months:
        warnings.append(
            _("Staying %(stay)s does not waive the cancellation fee.") % {"stay": months(offer.stay_months)}
        )
    if free is not None:
        warnings.append(
            _("Leaving first costs nothing after %(stay)s.") % {"stay": _stays(range(free, free + 1), start)}
        )
    return warnings


def add_ons(plan: Plan, start: str) -> list[Point]:
    by_name = groupby(sorted(plan.add_ons.all(), key=lambda row: row.name), key=lambda row: row.name)
    current = (in_force(versions, start) for _name, versions in by_name)
    return [_add_on(row, start) for row in current if row and row.kind != AddOn.Kind.ENDED]


def _add_on(row: AddOn, start: str) -> Point:
    figures = {
        "name": row.name,
        "fee": yen(row.monthly_fee),
        "free": months(row.free_bills),
        "month": month_name(add_months(start, row.free_bills + 1)),
    }
    if row.kind == AddOn.Kind.INCLUDED:
        lead = _("%(name)s is paid for in the basic charge.")
    elif row.kind == AddOn.Kind.OPTIONAL:
        lead = _("%(name)s is optional, at %(fee)s a month.")
    else:
        lead = _("%(name)s comes with the plan, at %(fee)s a month.")
    details = []
    if row.monthly_fee and row.free_bills:
        details.append(_("It is free for %(free)s, and charged from the bill of %(month)s.") % figures)
    elif row.monthly_fee:
        details.append(_("It is charged from the first bill."))
    if row.households_only:
        details.append(_("Only households can use it."))
    if row.outlives_contract:
        details.append(_("It goes on after the power contract ends, until you cancel it too."))
    return point_from(row, pgettext("summary", "Add-on"), lead % figures, *details)


def deferral(plan: Plan, start: str) -> Point | None:
    row = in_force(plan.deferrals.all(), start)
    if row is None or not row.delay_bills:
        return None
    return point_from(
        row,
        pgettext("summary", "Payment deferral"),
        _(
            "When the market price is high, part of the bill is put off for %(delay)s, "
            "for a fee of %(percent)s%%."
        )
        % {"delay": months(row.delay_bills), "percent": number(row.fee_percent)},
        _("It is not a discount: whatever is still owed comes on the last bill."),
    )
