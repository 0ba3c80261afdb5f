"""Whether usage is far from what a contract could use: the last guard against a wrong column or unit."""

from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.engine.codes import ContractKind
from billing.usage.readings import Readings

_HOURS_A_MONTH = 730
# Shares of what the contract would deliver at full load, day and night. Homes take about a tenth.
_MOST, _LEAST = Decimal("0.5"), Decimal("0.015")
_MINIMUM_CONTRACT_KVA = 6
_MOST_FOR_A_HOME, _LEAST_FOR_A_HOME = 2000, 30


class Contract(NamedTuple):
    kind: ContractKind
    size: Decimal | None = None

    @property
    def kilowatts(self) -> Decimal | None:
        if self.kind is ContractKind.MINIMUM:
            return Decimal(_MINIMUM_CONTRACT_KVA)
        return self.size / 10 if self.size and self.kind is ContractKind.AMPERE else self.size


def doubts(readings: Readings, contract: Contract | None = None) -> list[str]:
    """What the customer should check before using the readings: each guess, and a result that is far out."""
    return readings.assumed + _far_out(readings.highest_month, contract.kilowatts if contract else None)


def _far_out(kwh: int | None, kilowatts: Decimal | None) -> list[str]:
    if kwh is None:
        return []
    shown = f"{kwh:,}"
    if not kilowatts:
        if kwh > _MOST_FOR_A_HOME:
            return [_("The usage reaches %s kWh a month, far more than a home uses.") % shown]
        if kwh < _LEAST_FOR_A_HOME:
            return [_("The usage is at most %s kWh a month, far less than a home uses.") % shown]
    elif kwh > kilowatts * _HOURS_A_MONTH * _MOST:
        return [_("The usage reaches %s kWh a month, far more than is usual on your contract.") % shown]
    elif kwh < kilowatts * _HOURS_A_MONTH * _LEAST:
        return [_("The usage is at most %s kWh a month, far less than is usual on your contract.") % shown]
    return []
