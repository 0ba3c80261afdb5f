"""A figure with no earlier version is set against the regulated table, or against others of its kind."""

from collections.abc import Iterable
from decimal import Decimal

from django.db.models import Max
from django.utils.translation import gettext as _

from plans.changes.alerts import ODD_FACTOR, Limits, Number, is_odd
from plans.changes.large_moves import Found, figure
from plans.changes.regulated import Regulated
from plans.models import (
    AddOn,
    CancellationRule,
    CatalogueModel,
    Change,
    Deferral,
    FuelFormula,
    Parameter,
    RateTable,
    UpfrontFee,
)
from plans.models.prices import TIER_ENDS, TIER_PRICES

_LIKE_OTHERS: dict[type[CatalogueModel], tuple[str, ...]] = {
    UpfrontFee: ("amount",),
    CancellationRule: ("penalty", "admin_fee", "first_term_months", "renewal_months"),
    AddOn: ("monthly_fee",),
    Deferral: ("delay_bills", "fee_percent"),
    Parameter: ("value",),
    FuelFormula: ("crude_weight", "lng_weight", "coal_weight", "base_price", "base_unit", "block_unit"),
}


def _far(row: CatalogueModel, name: str, usual: Iterable[Number]) -> tuple[str, str]:
    message = _("“%(field)s” is %(new)s, where the regulated table has %(usual)s")
    words = {"field": row.field(name).verbose_name, "new": figure(getattr(row, name))}
    return name, message % (words | {"usual": " / ".join(map(figure, usual))})


class FirstFigures:
    """Make it once the changes are written. No row among them vouches for another."""

    def __init__(self, changes: list[Change], limits: Limits, regulated: Regulated) -> None:
        self._changes, self._limits, self._regulated = changes, limits, regulated
        self._most: dict[tuple[object, ...], Number | None] = {}

    def about(self, row: CatalogueModel) -> Found:
        if isinstance(row, RateTable):
            yield from self._energy(row)
            yield from self._basic(row)
        if isinstance(row, Parameter) and _is_odd_coefficient(row):
            message = _("the coefficient is %(new)s, where 1 leaves the price as it is")
            yield "value", message % {"new": figure(row.value)}
            return
        for name in _LIKE_OTHERS.get(type(row), ()):
            value, most = getattr(row, name), self._most_on_record(row, name)
            if value and most and value > most * ODD_FACTOR:
                message = _("“%(field)s” is %(new)s, where no other is above %(most)s")
                words = {"field": row.field(name).verbose_name, "new": figure(value), "most": figure(most)}
                yield name, message % words

    def _changed(self, model: type[CatalogueModel]) -> list[int]:
        return [change.row_id for change in self._changes if change.model is model]

    def _most_on_record(self, row: CatalogueModel, name: str) -> Number | None:
        model, alike = type(row), {"name": row.name} if isinstance(row, Parameter) else {}
        if (key := (model, name, *alike.values())) not in self._most:
            others = model._default_manager.filter(**alike).exclude(pk__in=self._changed(model))
            self._most[key] = others.aggregate(most=Max(name))["most"]
        return self._most[key]

    def _energy(self, table: RateTable) -> Found:
        if (model := self._regulated.of_same_supply(table)) is None:
            return
        prices = [price for _end, price in model.tiers] + ([model.summer] if model.summer else [])
        # Another area's prices may be twice as high, as its fuel adjustment starts from another base.
        is_far = self._limits.is_far if model.area_id == table.area_id else is_odd
        for name in (*TIER_PRICES, "summer"):
            if (price := getattr(table, name)) is not None and is_far(price, *prices):
                yield _far(table, name, prices)
        if ends := [end for end, _price in model.tiers if end]:
            start = 0
            for name in TIER_ENDS:
                if (end := getattr(table, name)) and is_odd(end, *ends, start or ends[0]):
                    yield _far(table, name, ends)
                start = end or start

    def _basic(self, table: RateTable) -> Found:
        if (model := self._regulated.of_same_kind(table)) is None:
            return
        for name in ("minimum_charge", "basic_per_unit"):
            # Many plans have no basic charge at all.
            if (charge := getattr(table, name)) and is_odd(charge, getattr(model, name)):
                yield _far(table, name, [getattr(model, name)])
        if table.minimum_kwh and self._limits.is_far(table.minimum_kwh, model.minimum_kwh or 0):
            yield _far(table, "minimum_kwh", [model.minimum_kwh or 0])
        for amperes, charge in table.basic_by_amperage.items():
            usual = model.basic_by_amperage.get(amperes)

            if charge and usual and is_odd(charge, usual):
                yield _far(table, f"basic_{amperes}a", [usual])
        usual = _usual_basic(model)
        if table.minimum_monthly and self._limits.is_far(table.minimum_monthly, 0, usual):
            message = _("“%(field)s” is %(new)s, far above the regulated basic charge of %(usual)s")
            words = {"field": table.field("minimum_monthly").verbose_name, "usual": figure(usual)}
            yield "minimum_monthly", message % (words | {"new": figure(table.minimum_monthly)})


def _is_odd_coefficient(row: Parameter) -> bool:
    """A retailer may pass on little or none of the fuel adjustment."""
    if row.name == Parameter.Name.FUEL_COEFFICIENT:
        return is_odd(row.value, 0, 1)
    return row.name == Parameter.Name.MARKET_COEFFICIENT and is_odd(row.value, 1)


def _usual_basic(table: RateTable) -> Decimal:
    """At 30 A, or the least capacity that goes by kVA."""
    return table.basic_30a or table.minimum_charge or (table.basic_per_unit or Decimal(0)) * 6
