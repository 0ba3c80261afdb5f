"""Adds a stay's lines up into bills."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import accumulate
from operator import add

from billing.engine.deferral import Schedule
from billing.engine.money import cut_to_yen
from billing.engine.stay import Charge, column_sum

# The lines that are cut to the yen together: those that go by a plan's prices, and those that many share.
OWN = ("basic", "energy", "top_up", "margin", "discount")
ADJUSTMENTS = ("fuel", "market", "capacity", "true_up", "subsidy")
BESIDE_ELECTRICITY = ("add_on", "payment", "paper")
LINES = (
    *("basic", "energy", "fuel", "top_up", "margin", "market", "capacity", "true_up", "subsidy"),
    *("discount", "deferred", "deferral_due", "deferral_fee", "levy", "carried"),
    *BESIDE_ELECTRICITY,
)


@dataclass(frozen=True, eq=False)
class Ledger:
    charges: Mapping[str, Charge]
    deferral: Schedule | None
    # By bill: the sum of its charges before the cut, its levy, and what is billed beside the electricity.
    subtotals: Sequence[Decimal]
    levies: Sequence[int]
    extras: Sequence[int]

    @cached_property
    def _electricity(self) -> list[int]:
        """By bill while the stay goes on, with credit brought forward. Negative where one is passed on."""
        subtotals = map(add, self.subtotals, self.deferral.net) if self.deferral else self.subtotals
        amounts = list(map(add, map(cut_to_yen, subtotals), self.levies))
        if min(amounts) >= 0:
            return amounts
        return list(accumulate(amounts, lambda before, amount: amount + min(before, 0)))

    @cached_property
    def _running_bills(self) -> list[int]:
        return [
            amount + extra if amount > 0 else extra
            for amount, extra in zip(self._electricity, self.extras, strict=True)
        ]

    @cached_property
    def bills(self) -> list[int]:
        return [*self._running_bills[:-1], self.closing_bill(len(self.levies) - 1)]

    @cached_property
    def totals(self) -> list[int]:
        """The sum of the bills of a stay that ends after 1, 2, … of them."""
        paid_before = accumulate(self._running_bills[:-1], initial=0)
        return [paid + self.closing_bill(position) for position, paid in enumerate(paid_before)]

    def closing_bill(self, position: int) -> int:
        """The lines of a bill: if it is the last, it settles what was deferred, and may be negative."""
        if not self.deferral:
            return self._electricity[position] + self.extras[position]
        subtotal = self.subtotals[position] + self.deferral.owed[position]
        return cut_to_yen(subtotal) + self.levies[position] + self._credit(position) + self.extras[position]

    def lines(self, position: int) -> dict[str, Decimal]:
        """One bill's lines in order, without those that are zero."""
        last = position == len(self.levies) - 1
        amounts = {name: charge.amounts[position] for name, charge in self.charges.items()}
        if self.deferral:
            amounts |= self.deferral.lines(position, last=last)
        passed_on = 0 if last else self._credit(position + 1)
        amounts["carried"] = Decimal(self._credit(position) - passed_on)
        return {name: amounts[name] for name in LINES if amounts.get(name)}

    def _credit(self, position: int) -> int:
        return min(self._electricity[position - 1], 0) if position else 0


def whole_yen(*charges: Charge) -> list[int]:
    return list(map(cut_to_yen, column_sum(*charges)))
