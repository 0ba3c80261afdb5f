"""What a customer asks."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from billing.engine.catalogue import Tier
from billing.engine.codes import AddOnChoice, ContractKind, Customer, Payment
from billing.engine.months import Month

CURRENT = "current"
LONGEST_STAY = 120


@dataclass(frozen=True)
class TypedPrices:
    basic: Decimal
    tiers: tuple[Tier, ...]
    # Yen per kWh.
    adjustment: Decimal | None = None


@dataclass(frozen=True)
class PaidBill:
    month: Month
    kwh: int
    yen: int


@dataclass(frozen=True)
class Query:
    area: str
    contract: ContractKind
    size: Decimal | None
    # Twelve values by bill month, January first.
    kwh: tuple[int, ...]
    start: Month
    months: int = 36
    customer: Customer = Customer.HOUSEHOLD
    long_term: bool = False
    add_ons: AddOnChoice = AddOnChoice.BUNDLED
    payment: Payment = Payment.CARD
    paper: bool = False
    waived: bool = False
    # None takes the catalogue's default.
    scenario: str | None = None
    reading_day: int = 15
    # Empty means all.
    plans: tuple[str, ...] = ()
    current: TypedPrices | None = None
    current_exit_fee: int | None = None
    offer_plan: str | None = None
    offer: TypedPrices | None = None
    # Takes this one month's JEPX price for every bill.
    jepx_month: Month | None = None
    current_plan: str | None = None
    current_start: Month | None = None
    # The month from which the current contract has had its optional discount.
    current_long_term: Month | None = None
    paid: tuple[PaidBill, ...] = ()
    # Without it, no notice day has passed and no figure is stale.
    today: date | None = None

    @property
    def has_current(self) -> bool:
        """Whether the customer said what they have now, which then is the baseline."""
        return bool(self.current or self.current_plan or self.paid)

    def as_newcomer(self) -> "Query":
        """The same customer, with no contract to leave."""
        return replace(
            self,
            current=None,
            current_exit_fee=None,
            current_plan=None,
            current_start=None,
            current_long_term=None,
            paid=(),
        )
