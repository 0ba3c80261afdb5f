"""A plan's fees and terms, one version each."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from billing.engine.codes import AddOnKind, DiscountKind
from billing.engine.figures import Source


class Note(NamedTuple):
    ja: str = ""
    en: str = ""


@dataclass(frozen=True, eq=False)
class Term:
    source: Source
    note: Note


@dataclass(frozen=True, eq=False)
class UpfrontFee(Term):
    amount: int | None


@dataclass(frozen=True, eq=False)
class CancellationRule(Term):
    penalty: int | None
    admin_fee: int = 0
    first_term_months: int | None = None
    # None makes the first term a minimum period.
    renewal_months: int | None = None
    window_from: int | None = None
    window_months: int = 0

    @property
    def fee(self) -> int | None:
        return None if self.penalty is None else self.penalty + self.admin_fee


@dataclass(frozen=True, eq=False)
class Discount(Term):
    name: str
    kind: DiscountKind
    # 0 ends the offer.
    amount: Decimal
    first_bill: int | None = None
    last_bill: int | None = None
    # A shorter stay pays it all back. None means no clawback.
    stay_months: int | None = None
    optional: bool = False
    # Empty means all.
    customers: frozenset[str] = frozenset()
    on_minimum: bool = True

    def covers(self, bill: int) -> bool:
        return bill >= (self.first_bill or 1) and (self.last_bill is None or bill <= self.last_bill)


@dataclass(frozen=True, eq=False)
class AddOn(Term):
    name: str
    kind: AddOnKind
    monthly_fee: int
    free_bills: int = 0
    households_only: bool = False
    outlives_contract: bool = False


@dataclass(frozen=True, eq=False)
class Deferral(Term):
    delay_bills: int
    fee_percent: Decimal
