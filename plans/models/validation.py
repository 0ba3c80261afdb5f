"""Says, field by field, what the database's constraints would only refuse. Forms and sheets share it."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import singledispatch

from django.db import models
from django.utils.translation import gettext as _

from billing.engine.codes import NO_FUEL_ADJUSTMENT, ContractKind, DiscountKind
from plans.models import (
    AMPERAGES,
    AddOn,
    CancellationRule,
    CatalogueModel,
    Change,
    Discount,
    FuelFormula,
    Parameter,
    Plan,
    RateTable,
    Retailer,
    Scenario,
    SeasonIndex,
)
from plans.models.base import CONTRACT_NAMES
from plans.models.prices import TIER_ENDS, TIER_PRICES

Faults = Iterator[tuple[str, str]]

BY_AMPERAGE = tuple(f"basic_{amperes}a" for amperes in AMPERAGES)
BASIC_FIELDS: dict[str, tuple[str, ...]] = {
    ContractKind.AMPERE: BY_AMPERAGE,
    ContractKind.MINIMUM: ("minimum_charge", "minimum_kwh"),
    ContractKind.KVA: ("basic_per_unit", "basic_per_contract"),
    ContractKind.KW: ("basic_per_unit", "basic_per_contract"),
}
TRUE_UPS = (Parameter.Name.TRUE_UP_PER_KW, Parameter.Name.TRUE_UP_PER_MINIMUM)
_REFUND, _CHARGE = Parameter.Name.MARKET_REFUND_BELOW, Parameter.Name.MARKET_CHARGE_ABOVE


def faults(row: CatalogueModel) -> dict[str, str]:
    """What is wrong within one row whose fields are each well formed."""
    return dict(_out_of_range(row)) or dict(_rules(row))


def _out_of_range(row: CatalogueModel) -> Faults:
    signed = isinstance(row, Parameter) and row.name in TRUE_UPS
    for field in row._meta.fields:
        value = getattr(row, field.attname)
        if isinstance(value, Decimal) and value < 0 and not signed:
            yield field.name, _("This cannot be negative. Enter 0 or more.")
        elif isinstance(field, models.PositiveSmallIntegerField | models.PositiveIntegerField):
            # SQLite would take more, but then a backup could not be restored into PostgreSQL.
            most = 9999 if isinstance(field, models.PositiveSmallIntegerField) else 9_999_999
            if value is not None and value > most:
                yield field.name, _("This is too large. Enter %(most)s or less.") % {"most": f"{most:,}"}


@singledispatch
def _rules(row: CatalogueModel) -> Faults:
    yield from ()


@_rules.register
def _rate_table(table: RateTable) -> Faults:
    if table.contract not in table.area.contracts:
        kinds = " / ".join(f"{CONTRACT_NAMES[kind]} ({kind})" for kind in table.area.contracts)
        message = _("%(area)s has no such contract kind. It has: %(kinds)s.")
        yield "contract", message % {"area": table.area, "kinds": kinds}
        return
    yield from _basic_charge(table)
    yield from _tiers(table)


def _basic_charge(table: RateTable) -> Faults:
    kind = {"kind": table.get_contract_display()}
    own = BASIC_FIELDS[table.contract]
    for name in dict.fromkeys(name for names in BASIC_FIELDS.values() for name in names):
        if name not in own and getattr(table, name) is not None:
            yield name, _("The contract kind “%(kind)s” does not use this. Leave it blank.") % kind
    if table.contract == ContractKind.AMPERE:
        if not table.basic_by_amperage:
            yield "basic_30a", _("Enter the basic charge for at least one amperage.")
        return
    for name in own:
        if name != "basic_per_contract" and getattr(table, name) is None:
            yield name, _("The contract kind “%(kind)s” needs this.") % kind


def _tiers(table: RateTable) -> Faults:
    gap = _("The tiers have a gap. Fill this in, or clear the tiers after it.")
    closed = _("The last tier must have no end. Clear this, or enter the next tier's price.")
    steps = [name for step in zip(TIER_ENDS, TIER_PRICES[1:], strict=True) for name in step]
    filled = [name for name in steps if getattr(table, name) is not None]
    if not filled:
        return
    for name in steps[: steps.index(filled[-1])]:
        if name not in filled:
            yield name, gap
    start = table.minimum_kwh or 0
    for name in TIER_ENDS:
        if (end := getattr(table, name)) is None:
            continue
        if name == filled[-1]:
            yield name, closed
        elif end <= start:
            yield name, _("This tier starts at %(kwh)s kWh, so it must end above that.") % {"kwh": start}
        start = end
    if table.summer is not None:
        yield "summer", _("A summer price goes with a single tier. Clear it, or clear the other tiers.")


@_rules.register
def _cancellation_rule(rule: CancellationRule) -> Faults:
    for name in ("first_term_months", "renewal_months", "window_from"):
        if getattr(rule, name) == 0:
            yield name, _("Enter 1 or more, or leave it blank.")
    if rule.first_term_months is None and (rule.renewal_months or rule.window_from):
        yield "first_term_months", _("Renewals and free months need a first term.")
    if rule.window_from and not rule.window_months:
        yield "window_months", _("Enter how many months are free, or clear the first free month.")
    if rule.window_months and rule.window_from is None:
        yield "window_from", _("Enter the first free month, or set the free months to 0.")


@_rules.register
def _discount(discount: Discount) -> Faults:
    for name in ("first_bill", "last_bill", "stay_months"):
        if getattr(discount, name) == 0:
            yield name, _("Enter 1 or more, or leave it blank.")
    if discount.last_bill and discount.last_bill < (discount.first_bill or 1):
        yield "last_bill", _("The last bill cannot come before the first.")
    if discount.kind in (DiscountKind.BASIC, DiscountKind.PERCENT) and discount.amount > 100:
        yield "amount", _("This kind takes off a percentage. Enter 100 or less, or choose a kind in yen.")


@_rules.register
def _add_on(add_on: AddOn) -> Faults:
    if add_on.kind == AddOn.Kind.INCLUDED and add_on.monthly_fee:
        yield "monthly_fee", _("An add-on that the basic charge pays for has no fee. Enter 0.")


@_rules.register
def _fuel_formula(formula: FuelFormula) -> Faults:
    if formula.scheme.lower() == NO_FUEL_ADJUSTMENT:
        yield "scheme", _("“none” stands for no fuel adjustment. Choose another identifier.")
    if formula.cap_price is not None and formula.cap_price < formula.base_price:
        yield "cap_price", _("The cap cannot be below the base fuel price.")


@_rules.register
def _scenario(scenario: Scenario) -> Faults:
    if (scenario.method == Scenario.Method.REPLAY) != bool(scenario.replay_from):
        yield "replay_from", _("Fill this in for a scenario that replays a past year, and only then.")


@_rules.register
def _season(season: SeasonIndex) -> Faults:
    if not 1 <= season.month <= 12:
        yield "month", _("Enter a month from 1 to 12.")
    if not season.index:
        yield "index", _("The index must be above 0.")


@_rules.register
def _retailer(retailer: Retailer) -> Faults:
    if retailer.notice_days is not None and retailer.notice_months is not None:
        yield "notice_months", _("Fill in days or months, not both.")
    if retailer.terms_url and not retailer.terms_url.lower().startswith(("http://", "https://")):
        yield "terms_url", _("The URL must begin with https:// or http://.")


@_rules.register
def _plan(plan: Plan) -> Faults:
    if plan.slug == "current":
        yield "slug", _("“current” stands for the customer's own plan. Choose another identifier.")
    if plan.condition_en and not plan.condition:
        yield "condition", _("Enter the condition in Japanese too, or clear the English one.")


def foreign_plans(retailer: Retailer, plans: Iterable[Plan]) -> dict[str, str]:
    """A clause is one retailer's."""
    if plan := next((plan for plan in plans if plan.retailer_id != retailer.pk), None):
        message = _(
            "%(plan)s is not a plan of %(retailer)s. Remove it, or give its retailer a clause of its own."
        )
        return {"plans": message % {"plan": plan, "retailer": retailer}}
    return {}


def clashes(row: CatalogueModel) -> dict[str, str]:
    """What is wrong between this row and the stored ones."""
    if not isinstance(row, Parameter) or row.name not in (_REFUND, _CHARGE):
        return {}
    others = Parameter.objects.filter(retailer=row.retailer, name__in=(_REFUND, _CHARGE)).exclude(pk=row.pk)
    thresholds = sorted([*others, row], key=lambda other: (other.area_id is not None, other.from_bill))
    for area in [row.area_id] if row.area_id else {other.area_id for other in thresholds}:
        for month in sorted({other.from_bill for other in thresholds}):
            # Sorted so that the last one wins: an area's own row, then the latest.
            in_force = {t.name: t for t in thresholds if t.area_id in (None, area) and t.from_bill <= month}
            refund, charge = in_force.get(_REFUND), in_force.get(_CHARGE)
            if refund and charge and (row is refund or row is charge) and refund.value > charge.value:
                message = _(
                    "From the bill of %(month)s the refund threshold (%(refund)s) would be above the charge "
                    "threshold (%(charge)s). Correct one of them; to move both, put them in one sheet."
                )
                figures = {"refund": f"{refund.value:.2f}", "charge": f"{charge.value:.2f}"}
                return {"value": message % {"month": month, **figures}}
    return {}


def clash_left_by(changes: list[Change]) -> str:
    """Call once they are written. Deleting or moving a version puts an older one back in force."""
    rows = [change.old or change.new for change in changes if change.model is Parameter]
    retailers = {row["retailer_id"] for row in rows if row["name"] in (_REFUND, _CHARGE)}
    refunds = Parameter.objects.filter(retailer__in=retailers, name=_REFUND)
    return next((f"{row}: {text}" for row in refunds for text in clashes(row).values()), "")
