"""The terms that bind one contract, and what leaving it costs. A stay is counted in bills paid."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby
from typing import NamedTuple

from billing.engine.catalogue import Plan, Retailer
from billing.engine.codes import AddOnChoice, AddOnKind, ContractKind, Customer
from billing.engine.months import Month, day_in
from billing.engine.query import LONGEST_STAY, Query
from billing.engine.terms import AddOn, CancellationRule, Deferral, Discount, Term, UpfrontFee

# Far enough that a renewal window follows any stay that can be asked about.
WINDOW_HORIZON = 2 * LONGEST_STAY

_KINDS_TAKEN = {
    AddOnChoice.NONE: {AddOnKind.INCLUDED},
    AddOnChoice.BUNDLED: {AddOnKind.INCLUDED, AddOnKind.BUNDLED},
    AddOnChoice.ALL: {AddOnKind.INCLUDED, AddOnKind.BUNDLED, AddOnKind.OPTIONAL},
}


class Taken(NamedTuple):
    discount: Discount
    # Its bills and its `stay_months` count from this month.
    since: Month

    def bills_until(self, month: Month) -> int:
        """How many bills it has been taken off, up to that of `month`."""
        return sum(map(self.discount.covers, range(1, month - self.since + 1)))


@dataclass(frozen=True)
class Contract:
    start: Month
    upfront: UpfrontFee | None
    cancellation: CancellationRule | None
    # Those that this customer could have, whether or not they were asked for.
    discounts_offered: tuple[Discount, ...]
    taken: tuple[Taken, ...]
    deferral: Deferral | None
    add_ons_offered: tuple[AddOn, ...]
    add_ons: tuple[AddOn, ...]

    @property
    def discounts(self) -> tuple[Discount, ...]:
        return tuple(each.discount for each in self.taken)

    @property
    def repayable(self) -> tuple[Discount, ...]:
        """The discounts that have a clawback."""
        return tuple(each for each in self.discounts if each.stay_months)

    @property
    def terms(self) -> list[Term]:
        terms = (self.upfront, self.cancellation, *self.discounts, self.deferral, *self.add_ons)
        return [term for term in terms if term]

    @property
    def cancellation_fee(self) -> int | None:
        """Outside the free months."""
        return self.cancellation.fee if self.cancellation else None


def contract_for(plan: Plan, query: Query) -> Contract:
    """Months and usage: a new contract takes the terms in force at its start."""
    return contract_since(plan, query, query.start, query.start if query.long_term else None)


def contract_since(plan: Plan, query: Query, start: Month, optional_since: Month | None) -> Contract:
    """Stay or switch: optional discounts go by the month in which they were added, all else by the start."""
    discounts = discounts_offered(plan, query, start)
    taken = [Taken(discount, start) for discount in discounts if not discount.optional]
    if optional_since is not None:
        later = discounts_offered(plan, query, optional_since)
        taken += [Taken(discount, optional_since) for discount in later if discount.optional]
    deferral = plan.deferrals.at(start)
    add_ons = tuple(
        add_on
        for versions in plan.add_ons
        if (add_on := versions.at(start))
        and add_on.kind != AddOnKind.ENDED
        and (query.customer == Customer.HOUSEHOLD or not add_on.households_only)
    )
    return Contract(
        start=start,
        upfront=plan.upfront_fees.at(start),
        cancellation=plan.cancellation_rules.at(start),
        discounts_offered=discounts,
        taken=tuple(taken),
        deferral=deferral if deferral and deferral.delay_bills else None,
        add_ons_offered=add_ons,
        add_ons=tuple(add_on for add_on in add_ons if add_on.kind in _KINDS_TAKEN[query.add_ons]),
    )


def discounts_offered(plan: Plan, query: Query, month: Month) -> tuple[Discount, ...]:
    """Discounts: those in force in `month` that this customer and contract kind can have."""
    return tuple(
        discount
        for versions in plan.discounts
        if (discount := versions.at(month))
        and discount.amount
        and (not discount.customers or query.customer in discount.customers)
        and (discount.on_minimum or query.contract != ContractKind.MINIMUM)
    )


def is_free_exit(rule: CancellationRule, stayed: int) -> bool:
    """The contract: whether leaving after `stayed` bills falls in a window, or after a minimum period."""
    if rule.first_term_months is None:
        return False
    contract_month = stayed + 1
    if rule.renewal_months is None and contract_month > rule.first_term_months:
        return True
    if rule.window_from is None:
        return False
    into_first_window = contract_month - rule.window_from
    if 0 <= into_first_window < rule.window_months:
        return True
    into_later_windows = into_first_window - rule.first_term_months
    return (
        rule.renewal_months is not None
        and into_later_windows >= 0
        and into_later_windows % rule.renewal_months < rule.window_months
    )


def cancellations(rule: CancellationRule | None, months: int, *, waived: bool) -> list[int | None]:
    """The contract, `cancellation`: penalty plus exit admin fee after 1, 2, … bills."""
    if waived:
        return [0] * months
    if rule is None or not (fee := rule.fee):
        return [rule.fee if rule else None] * months
    return [0 if is_free_exit(rule, stayed) else fee for stayed in range(1, months + 1)]


def free_windows(rule: CancellationRule | None, months: int = WINDOW_HORIZON) -> list[range]:
    """The contract: the runs of stays, up to `months`, after which a fee that exists is not charged."""
    if rule is None or not rule.fee:
        return []
    runs = groupby(range(1, months + 1), lambda stayed: is_free_exit(rule, stayed))
    return [range(stays[0], stays[-1] + 1) for free, run in runs if free and (stays := list(run))]


def first_free_stay(contract: Contract) -> int | None:
    """The contract: the shortest stay after which neither a clawback nor a cancellation fee is due."""
    kept = max((each.stay_months or 0 for each in contract.discounts), default=0)
    fees = cancellations(contract.cancellation, WINDOW_HORIZON, waived=False)
    return next((stayed for stayed, fee in enumerate(fees, 1) if fee == 0 and stayed >= kept), None)


def leaving_day(query: Query, stayed: int) -> date:
    """Months and usage: a stay ends on its last bill's reading day."""
    return day_in(query.start + stayed, query.reading_day)


def last_notice_day(retailer: Retailer, query: Query, stayed: int) -> date | None:
    """Stay or switch, the notice day: the reading day less the retailer's notice period."""
    if retailer.notice_months is not None:
        return leaving_day(query, stayed - retailer.notice_months)
    if retailer.notice_days is not None:
        return leaving_day(query, stayed) - timedelta(retailer.notice_days)
    return None
