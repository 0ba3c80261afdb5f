"""The level of a customer's present prices, from the bills that they paid."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from billing.engine import basis, rates
from billing.engine.catalogue import Plan
from billing.engine.codes import Basis
from billing.engine.contract import Contract
from billing.engine.cost import Cost
from billing.engine.money import round_to_sen
from billing.engine.pricing import Plain, Pricer, Prices
from billing.engine.query import PaidBill
from billing.engine.stay import Stay


@dataclass(frozen=True)
class Estimate:
    plain: Plain
    # Whether the plain bill is the named plan's own, which makes the margin a check of the bills.
    is_own: bool
    # What we would expect each paid bill to be.
    expected: dict[PaidBill, int]

    @property
    def margin(self) -> Decimal:
        return self.plain.margin

    @property
    def agrees(self) -> bool:
        """To the yen that a retailer's own rounding may move."""
        return all(abs(bill.yen - expected) <= 1 for bill, expected in self.expected.items())

    @property
    def gap(self) -> int:
        """All yen paid, less their plain bills."""
        return sum(bill.yen - expected for bill, expected in self.expected.items())


def estimate(pricer: Pricer, plan: Plan, terms: Contract) -> Estimate | None:
    """Stay or switch, the margin: against the best plain bill that is whole in every month concerned."""
    stay = pricer.stay
    if not (kwh := sum(bill.kwh for bill in stay.query.paid)):
        return None
    past = {bill: Pricer(_one_bill(stay, bill)) for bill in stay.query.paid}
    for plain in _plain_bills(pricer, plan, terms):
        costs = {bill: plain_cost(each, plan, terms, plain) for bill, each in past.items()}
        if all(cost.has_whole_bills for cost in (*costs.values(), plain_cost(pricer, plan, terms, plain))):
            found = Estimate(
                plain, plain.model is plan, {bill: cost.bills_total or 0 for bill, cost in costs.items()}
            )
            return replace(found, plain=replace(plain, margin=round_to_sen(Decimal(found.gap) / kwh) + 0))
    return None


def plain_cost(pricer: Pricer, plan: Plan, terms: Contract, plain: Plain) -> Cost:
    """Stay or switch, the plain bill: with the contract's discounts and add-ons, and no deferral."""
    tables = rates.nearest_tables(pricer.stay, basis.table_versions(plain.model, pricer.stay.query))
    priced = rates.price(pricer.stay, tables)
    prices = Prices(Basis.ESTIMATED, priced, pricer.fuel(plain.model, priced.blocks), plain=plain)
    return pricer.cost(plan, prices, replace(terms, deferral=None))


def _plain_bills(pricer: Pricer, plan: Plan, terms: Contract) -> Iterator[Plain]:
    own = basis.published(pricer, plan)
    if isinstance(own, Prices) and pricer.cost(plan, own, terms).has_whole_bills:
        yield Plain(plan, plan.retailer)
    regulated = pricer.stay.catalogue.regulated_plan(pricer.stay.query.area)
    if regulated and isinstance(basis.published(pricer, regulated), Prices):
        yield Plain(regulated, plan.retailer)
        yield Plain(regulated, regulated.retailer)


def _one_bill(stay: Stay, bill: PaidBill) -> Stay:
    query = replace(stay.query, start=bill.month - 1, months=1, kwh=(bill.kwh,) * 12, jepx_month=None)
    return Stay(stay.catalogue, query)
