"""What one contract costs over a stay. None means unknown."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from billing.engine.catalogue import RateTable, Retailer
from billing.engine.codes import Basis, Omission
from billing.engine.contract import Contract
from billing.engine.figures import Source
from billing.engine.ledger import Ledger
from billing.engine.money import ZERO, cut_to_yen, round_to_whole
from billing.engine.stay import Charge

# Fees that depend on how one pays: not knowing them does not cost a plan its rank.
MINOR_OMISSIONS = frozenset({Omission.PAYMENT_FEE, Omission.PAPER_FEE})
_BESIDE_THE_BILLS = MINOR_OMISSIONS | {Omission.UPFRONT_FEE, Omission.CANCELLATION_FEE, Omission.SWITCHING}


@dataclass(frozen=True, eq=False)
class Cost:
    """Plans with the same retailer, prices and terms share one."""

    basis: Basis
    retailer: Retailer
    # The plan's own, even where another's fuel line stands in.
    fuel_scheme: str
    contract: Contract
    # The plan's name on a bill, such as 従量電灯B.
    label: str
    # The table of the first bill.
    table: RateTable | None
    ledger: Ledger | None
    # The plan's own market line, whether or not it is in the ledger.
    market: Charge | None
    discount: int | None
    # On leaving after 1, 2, … bills.
    clawbacks: list[int | None]
    cancellations: list[int | None]
    switching: int | None
    not_included: tuple[Omission, ...]
    sources: tuple[Source, ...]

    @property
    def has_own_prices(self) -> bool:
        return self.basis in (Basis.PUBLISHED, Basis.ENTERED, Basis.ESTIMATED)

    @property
    def has_whole_bills(self) -> bool:
        """The comparison: no charge is left out of the bills, though a fee to join or leave may be."""
        return self.has_own_prices and _BESIDE_THE_BILLS.issuperset(self.not_included)

    @property
    def is_rankable(self) -> bool:
        return self.has_own_prices and MINOR_OMISSIONS.issuperset(self.not_included)

    @property
    def long_term(self) -> bool:
        return any(discount.optional for discount in self.contract.discounts)

    @property
    def upfront(self) -> int | None:
        return self.contract.upfront.amount if self.contract.upfront else None

    @property
    def clawback(self) -> int | None:
        return self.clawbacks[-1]

    @property
    def cancellation(self) -> int | None:
        return self.cancellations[-1]

    @property
    def bills(self) -> list[int] | None:
        return self.ledger.bills if self.ledger else None

    @cached_property
    def bills_total(self) -> int | None:
        return sum(self.ledger.bills) if self.ledger else None

    @property
    def average_bill(self) -> int | None:
        return average(self.bills)

    @cached_property
    def total(self) -> int | None:
        return None if self.bills_total is None else self.bills_total + self._contract_costs(-1)

    @cached_property
    def totals(self) -> list[int] | None:
        """The total of a stay of 1, 2, … months."""
        if self.ledger is None:
            return None
        return [bills + self._contract_costs(position) for position, bills in enumerate(self.ledger.totals)]

    @cached_property
    def exit_costs(self) -> list[int | None]:
        return exit_costs(self.clawbacks, self.cancellations)

    @cached_property
    def market_exposure(self) -> int | None:
        """What a stand-in bill leaves out."""
        if self.basis != Basis.REFERENCE or (self.market and self.market.unknown):
            return None
        return cut_to_yen(sum(self.market.amounts, ZERO)) if self.market else 0

    def _contract_costs(self, position: int) -> int:
        """An unknown part counts as nothing: `not_included` names it."""
        leaving = (self.clawbacks[position] or 0) + (self.cancellations[position] or 0)
        return (self.upfront or 0) + (self.switching or 0) + leaving


def exit_costs(clawbacks: list[int | None], cancellations: list[int | None]) -> list[int | None]:
    """The contract, `exit_costs`: unknown if either part is."""
    return [
        None if clawback is None or cancellation is None else clawback + cancellation
        for clawback, cancellation in zip(clawbacks, cancellations, strict=True)
    ]


def average(bills: list[int] | None) -> int | None:
    return round_to_whole(Decimal(sum(bills)) / len(bills)) if bills else None
