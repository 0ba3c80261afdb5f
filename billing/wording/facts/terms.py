"""What every fact is told from, and the shape in which it is written."""

from dataclasses import dataclass, replace
from functools import cached_property

from django.utils.translation import gettext as _

from billing.engine import Cost, PlanResult, Query
from billing.engine.catalogue import Plan, Retailer
from billing.engine.codes import IN_DOUBT, NO_FUEL_ADJUSTMENT, Audience, Basis, ContractKind, Customer
from billing.engine.contract import Contract, contract_for, first_free_stay, free_windows
from billing.engine.figures import Source
from billing.engine.months import Month
from billing.engine.risk import Outlook
from billing.engine.terms import Term
from billing.wording import labels
from plans.formatting import months, sentences


@dataclass(frozen=True)
class Fact:
    """Its parts run from what must be said to what may be left out. No source means that we hold none."""

    label: str
    lead: str
    detail: str = ""
    small_print: str = ""
    note: str = ""
    source: Source | None = None
    # One of the retailer's lesser clauses, which a page may fold away.
    is_minor: bool = False

    @classmethod
    def of(cls, term: Term | None, label: str, lead: str, detail: str = "", small_print: str = "") -> "Fact":
        if term is None:
            return cls(label, lead, detail, small_print)
        return cls(label, lead, detail, small_print, labels.note(term.note), term.source)

    @property
    def brief(self) -> str:
        return sentences(self.lead, self.detail)

    @property
    def explanation(self) -> str:
        return sentences(self.detail, self.small_print)

    @property
    def text(self) -> str:
        return sentences(self.lead, self.explanation, self.note)


def is_sure(source: Source) -> bool:
    """Whether a term may be told as a fact, and not only as what the estimate takes it to be."""
    return not source.assumed and source.status not in IN_DOUBT


@dataclass(frozen=True, eq=False)
class Terms:
    """One contract. Without `cost`, which runs over the longest stay, no amount from usage is told."""

    retailer: Retailer
    query: Query
    contract: Contract
    fuel_scheme: str
    cost: Cost | None = None
    # Its slug. Without one, only the clauses of all the retailer's plans are told.
    plan: str = ""
    # The kinds of customer that it is told for, where that is not the query's alone.
    audience: Audience | None = None

    @classmethod
    def without_amounts(cls, query: Query, cost: Cost) -> "Terms":
        return cls(cost.retailer, query, cost.contract, cost.fuel_scheme)

    @classmethod
    def for_customer(cls, outlook: Outlook, result: PlanResult) -> "Terms":
        cost = outlook.long_run(result.plan.slug) or result.cost
        return cls(
            cost.retailer, outlook.comparison.query, cost.contract, cost.fuel_scheme, cost, result.plan.slug
        )

    @classmethod
    def for_anyone(cls, plan: Plan, start: Month) -> "Terms":
        """With every add-on and discount that some customer could have."""
        query = Query("", ContractKind.KVA, None, (), start, long_term=True)
        taken = (each for who in Customer for each in contract_for(plan, replace(query, customer=who)).taken)
        contract = replace(contract_for(plan, query), taken=tuple(dict.fromkeys(taken)))
        return cls(plan.retailer, query, contract, plan.scheme, plan=plan.slug, audience=plan.audience)

    @cached_property
    def windows(self) -> list[range]:
        return free_windows(self.contract.cancellation)

    @cached_property
    def first_free_stay(self) -> int | None:
        if self.cost is None:
            return first_free_stay(self.contract)
        return self.cost.exit_costs.index(0) + 1 if 0 in self.cost.exit_costs else None

    @property
    def renews(self) -> bool:
        return bool(self.contract.cancellation and self.contract.cancellation.renewal_months)

    @property
    def is_for_households(self) -> bool:
        if self.audience:
            return self.audience != Audience.BUSINESS
        return self.query.customer == Customer.HOUSEHOLD

    @property
    def later_windows_are_assumed(self) -> bool:
        """They count from the end of the first term, which the retailer's document may leave open."""
        rule = self.contract.cancellation
        return bool(rule and rule.renewal_months and rule.source.assumed)

    @property
    def has_fuel_adjustment(self) -> bool:
        return self.fuel_scheme not in ("", NO_FUEL_ADJUSTMENT)

    @property
    def is_stand_in(self) -> bool:
        return self.cost is not None and self.cost.basis == Basis.REFERENCE

    def month(self, stayed: int) -> str:
        """The month of bill number `stayed`, which is also the month of leaving after it."""
        return labels.month(self.contract.start + stayed)

    def dates(self, stays: range) -> str:
        first, last = self.month(stays[0]), self.month(stays[-1])
        return first if first == last else _("%(first)s to %(last)s") % {"first": first, "last": last}

    def stay(self, stayed: int) -> str:
        return _("%(stay)s (%(month)s)") % {"stay": months(stayed), "month": self.month(stayed)}
