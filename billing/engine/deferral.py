"""Payment deferral (支払繰延特約): part of a dear month's bill comes back later, with a fee."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from billing.engine.catalogue import Retailer
from billing.engine.figures import Figure, sources_of
from billing.engine.money import ZERO, cut_to_sen
from billing.engine.stay import Charge, Stay, monthly_charge
from billing.engine.terms import Deferral
from billing.engine.workings import PutOff


@dataclass(frozen=True, eq=False)
class Schedule:
    # What each bill puts off, unless it is the last.
    put_off: Charge
    fees: tuple[Decimal, ...]
    delay: int

    @cached_property
    def net(self) -> list[Decimal]:
        """What deferral adds to each bill while the stay goes on."""
        returning = [ZERO] * self.delay + self._with_fees
        return [back - put_off for back, put_off in zip(returning, self.put_off.amounts, strict=False)]

    @cached_property
    def owed(self) -> list[Decimal]:
        """What each bill collects if it is the last."""
        bills = range(len(self.fees))
        return [sum(self._with_fees[max(bill - self.delay, 0) : bill], ZERO) for bill in bills]

    @cached_property
    def _with_fees(self) -> list[Decimal]:
        return [amount + fee for amount, fee in zip(self.put_off.amounts, self.fees, strict=True)]

    def lines(self, position: int, *, last: bool) -> dict[str, Decimal]:
        """The last bill puts nothing off and collects all that is still owed."""
        oldest = position - self.delay
        due = slice(max(oldest, 0), position if last else max(oldest + 1, 0))
        return {
            "deferred": ZERO if last else -self.put_off.amounts[position],
            "deferral_due": sum(self.put_off.amounts[due], ZERO),
            "deferral_fee": sum(self.fees[due], ZERO),
        }


def amount_put_off(kwh: int, jepx: Figure, threshold: Figure, tax: Figure) -> Decimal:
    """The lines of a bill, `deferred`."""
    return cut_to_sen(kwh * max(jepx.value - threshold.value, ZERO) * tax.value)


def schedule(stay: Stay, retailer: Retailer, deferral: Deferral) -> Schedule:
    """The lines of a bill, `deferral_due` and `deferral_fee`."""
    # The month that counts is that of the day before the reading.
    shift = stay.query.reading_day == 1
    jepx = stay.jepx_over(range(stay.months.start - shift, stay.months.stop - shift))
    thresholds = stay.parameter(retailer, "deferral_threshold")
    sources = sources_of(thresholds, jepx) if any(thresholds) else ()
    put_off = monthly_charge(
        amount_put_off, stay.kwh, jepx, thresholds, stay.tax, working=PutOff, sources=sources
    )
    fees = {amount: cut_to_sen(amount * deferral.fee_percent / 100) for amount in set(put_off.amounts)}
    return Schedule(put_off, tuple(fees[amount] for amount in put_off.amounts), deferral.delay_bills)
