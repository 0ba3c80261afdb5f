"""The terms that bind one contract, and what leaving it costs. A stay is counted in bills paid."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import accumulate, groupby

from billing.engine.catalogue import Plan, Retailer
from billing.engine.codes import AddOnChoice, AddOnKind, ContractKind, Customer
from billing.engine.money import cut_to_yen
from billing.engine.months import day_in
from billing.engine.query import LONGEST_STAY, Query
from billing.engine.stay import Charge
from billing.engine.terms import AddOn, CancellationRule, Deferral, LongTermDiscount, Term, UpfrontFee

# Far enough that a renewal window follows any stay that can be asked about.
WINDOW_HORIZON = 2 * LONGEST_STAY

_KINDS_TAKEN = {
    AddOnChoice.NONE: {AddOnKind.INCLUDED},
    AddOnChoice.BUNDLED: {AddOnKind.INCLUDED, AddOnKind.BUNDLED},
    AddOnChoice.ALL: {AddOnKind.INCLUDED, AddOnKind.BUNDLED, AddOnKind.OPTIONAL},
}


@dataclass(frozen=True)
class Contract:
    upfront: UpfrontFee | None
    cancellation: CancellationRule | None
    # The discount that this customer could have, whether or not it was asked for.
    discount_offered: LongTermDiscount | None
    discount: LongTermDiscount | None
    deferral: Deferral | None
    add_ons_offered: tuple[AddOn, ...]
    add_ons: tuple[AddOn, ...]

    @property
    def terms(self) -> list[Term]:
        terms = (self.upfront, self.cancellation, self.discount, self.deferral, *self.add_ons)
        return [term for term in terms if term]

    @property
    def cancellation_fee(self) -> int | None:
        """Outside the free months."""
        return self.cancellation.fee if self.cancellation else None


def contract_for(plan: Plan, query: Query) -> Contract:
    discount, deferral = plan.discounts.at(query.start), plan.deferrals.at(query.start)
    if discount and not _qualifies(discount, query):
        discount = None
    offered = tuple(
        add_on
        for versions in plan.add_ons
        if (add_on := versions.at(query.start))
        and add_on.kind != AddOnKind.ENDED
        and (query.customer == Customer.HOUSEHOLD or not add_on.households_only)
    )
    return Contract(
        upfront=plan.upfront_fees.at(query.start),
        cancellation=plan.cancellation_rules.at(query.start),
        discount_offered=discount,
        discount=discount if query.long_term else None,
        deferral=deferral if deferral and deferral.delay_bills else None,
        add_ons_offered=offered,
        add_ons=tuple(add_on for add_on in offered if add_on.kind in _KINDS_TAKEN[query.add_ons]),
    )


def _qualifies(discount: LongTermDiscount, query: Query) -> bool:
    frees_a_charge = query.contract != ContractKind.MINIMUM or discount.frees_minimum_charge
    return discount.free_bills > 0 and query.customer in discount.customers and frees_a_charge


def is_free_exit(rule: CancellationRule, stayed: int) -> bool:
    """Whether leaving after `stayed` bills falls in a renewal window, or after a minimum period."""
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
    """Penalty plus exit admin fee after 1, 2, … bills."""
    if waived:
        return [0] * months
    if rule is None or not (fee := rule.fee):
        return [rule.fee if rule else None] * months
    return [0 if is_free_exit(rule, stayed) else fee for stayed in range(1, months + 1)]


def freed_so_far(discount: LongTermDiscount, basic: Charge) -> list[int]:
    """The discount received after 1, 2, … bills."""
    freed = [cut_to_yen(total) for total in accumulate(basic.amounts[: discount.free_bills])]
    return freed + freed[-1:] * (len(basic.amounts) - len(freed))


def clawbacks(discount: LongTermDiscount | None, basic: Charge | None, months: int) -> list[int | None]:
    """Due on any shorter stay than the discount asks for, even in a renewal window."""
    if discount is None:
        return [0] * months
    owed: list[int | None] = [*freed_so_far(discount, basic)] if basic else [None] * months
    short_stays = min(discount.stay_months - 1, months)
    return owed[:short_stays] + [0] * (months - short_stays)


def free_windows(rule: CancellationRule | None, months: int = WINDOW_HORIZON) -> list[range]:
    """The runs of stays, up to `months`, after which a cancellation fee that exists is not charged."""
    if rule is None or not rule.fee:
        return []
    runs = groupby(range(1, months + 1), lambda stayed: is_free_exit(rule, stayed))
    return [range(stays[0], stays[-1] + 1) for free, run in runs if free and (stays := list(run))]


def first_free_stay(contract: Contract) -> int | None:
    """The shortest stay after which neither a clawback nor a cancellation fee is due."""
    kept = contract.discount.stay_months if contract.discount else 0
    fees = cancellations(contract.cancellation, WINDOW_HORIZON, waived=False)
    return next((stayed for stayed, fee in enumerate(fees, 1) if fee == 0 and stayed >= kept), None)


def leaving_day(query: Query, stayed: int) -> date:
    return day_in(query.start + stayed, query.reading_day)


def last_notice_day(retailer: Retailer, query: Query, stayed: int) -> date | None:
    if retailer.notice_months is not None:
        return leaving_day(query, stayed - retailer.notice_months)
    if retailer.notice_days is not None:
        return leaving_day(query, stayed) - timedelta(retailer.notice_days)
    return None
