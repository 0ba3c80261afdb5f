"""The customers for whom a change is priced before and after."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from billing.engine import Query
from billing.engine.codes import AddOnChoice, ContractKind, Customer, Payment
from billing.engine.months import Month

_HOME = (ContractKind.AMPERE, ContractKind.MINIMUM)
_KVA, _KW = (ContractKind.KVA,), (ContractKind.KW,)


@dataclass(frozen=True)
class Sample:
    contracts: tuple[ContractKind, ...]
    size: int
    kwh: int
    customer: Customer = Customer.HOUSEHOLD
    months: int = 36
    long_term: bool = False
    payment: Payment = Payment.CARD
    paper: bool = False
    add_ons: AddOnChoice = AddOnChoice.BUNDLED

    def query(self, area: str, contract: ContractKind, start: Month) -> Query:
        return Query(
            area,
            contract,
            None if contract == ContractKind.MINIMUM else Decimal(self.size),
            (self.kwh,) * 12,
            start,
            self.months,
            self.customer,
            self.long_term,
            self.add_ons,
            self.payment,
            self.paper,
        )


STANDARD = (
    Sample(_HOME, 20, 150),
    Sample(_HOME, 30, 260),
    Sample(_HOME, 50, 500),
    Sample(_KVA, 10, 900, Customer.CORPORATION),
    Sample(_KW, 7, 700, Customer.CORPORATION),
)
# These leave outside any free window, so that a penalty or a clawback shows in the total.
_WITH_FEES = (
    Sample(_HOME, 40, 400, months=24, payment=Payment.KONBINI, paper=True, add_ons=AddOnChoice.ALL),
    Sample(_KVA, 10, 1000, Customer.CORPORATION, 24, long_term=True, payment=Payment.TRANSFER),
    Sample(_KW, 10, 800, Customer.CORPORATION, 24),
)
# Nobody else is offered a business plan on a household's contract, or asks for 60 A.
_SHOP = Sample(_HOME, 60, 500, Customer.SOLE_PROPRIETOR, long_term=True)
ALL = (*STANDARD, *_WITH_FEES, _SHOP)


def queries(
    area: str, contracts: Iterable[str], start: Month, samples: Iterable[Sample] = ALL
) -> list[Query]:
    kinds = set(contracts)
    return [
        sample.query(area, kind, start) for sample in samples for kind in sample.contracts if kind in kinds
    ]
