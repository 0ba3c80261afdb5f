"""The regulated table that another table is set against."""

from collections.abc import Iterable
from functools import cached_property
from typing import cast

from billing.engine.codes import ContractKind
from plans.changes.alerts import Number
from plans.changes.recording import Values, restored
from plans.models import Change, RateTable


class Regulated:
    """Make it once the changes are written. A table among them vouches for no other."""

    def __init__(self, changes: list[Change]) -> None:
        self._changed = {change.row_id for change in changes if change.model is RateTable}

    @cached_property
    def _tables(self) -> list[RateTable]:
        tables = RateTable.objects.exclude(plan__baseline_for=None).order_by("from_bill", "pk")
        return [table for table in tables if table.pk not in self._changed]

    def of_same_kind(self, table: RateTable) -> RateTable | None:
        return _nearest(table, (other for other in self._tables if other.contract == table.contract))

    def of_same_supply(self, table: RateTable) -> RateTable | None:
        is_power = table.contract == ContractKind.KW
        return _nearest(
            table, (each for each in self._tables if (each.contract == ContractKind.KW) == is_power)
        )

    def rise(self, name: str, old: Values, new: Values) -> Number:
        """How far the regulated figure moved between two versions. Wheeling charges move all plans alike."""
        models = (self.of_same_kind(cast(RateTable, restored(RateTable, values))) for values in (old, new))
        before, after = (getattr(m, name) if m and m.area_id == new["area_id"] else None for m in models)
        return 0 if before is None or after is None else after - before


def _nearest(table: RateTable, among: Iterable[RateTable]) -> RateTable | None:
    """Of its own area and contract kind if there is one, and in force in its month."""

    def likeness(other: RateTable) -> tuple[bool, bool, str]:
        begun = other.from_bill if other.from_bill <= table.from_bill else ""
        return other.area_id == table.area_id, other.contract == table.contract, begun

    return max(among, key=likeness, default=None)
