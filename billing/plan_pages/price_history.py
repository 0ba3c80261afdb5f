"""A plan's rate tables and its retailer's parameters, laid out for reading with all their versions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from billing.engine.clauses import Topic
from billing.engine.codes import ContractKind
from billing.wording.clauses import is_borrowed
from billing.wording.facts import Terms
from plans.formatting import number
from plans.models import CONTRACT_NAMES, Area, Parameter, Plan, RateTable, Retailer

Name = Parameter.Name
COEFFICIENTS = {Name.FUEL_COEFFICIENT, Name.MARKET_COEFFICIENT}
PER_KWH = {Name.MARKET_REFUND_BELOW, Name.MARKET_CHARGE_ABOVE, Name.DEFERRAL_THRESHOLD}
FEE_TOPICS = {Name.KONBINI_FEE: Topic.KONBINI, Name.PAPER_FEE: Topic.PAPER_FEE}
ONE_BILL_ONLY = {Name.TRUE_UP_PER_KW, Name.TRUE_UP_PER_MINIMUM}


@dataclass(frozen=True)
class Version:
    row: RateTable | Parameter
    state: str
    is_current: bool


@dataclass(frozen=True)
class PriceHistory:
    """One contract kind in one area: a column for each version, newest first."""

    title: str
    versions: list[Version]
    lines: list[tuple[str, list[str]]]


@dataclass(frozen=True)
class ParameterHistory:
    title: str
    values: list[tuple[Version, str]]


def _versions(rows: Sequence[RateTable | Parameter], bill: str, *, lasting: bool = True) -> list[Version]:
    current = max((row.from_bill for row in rows if row.from_bill <= bill), default="") if lasting else bill
    versions = []
    for row in sorted(rows, key=lambda row: row.from_bill, reverse=True):
        if row.from_bill == current:
            state = pgettext("version", "In force")
        elif row.from_bill > bill:
            state = pgettext("version", "Coming")
        else:
            state = pgettext("version", "Past")
        versions.append(Version(row, state, row.from_bill == current))
    return versions


def _price(value: Decimal) -> str:
    return _("¥%(amount)s") % {"amount": f"{value:,.2f}"}


def _lines(table: RateTable) -> Iterator[tuple[tuple[int, int], str, Decimal]]:
    """Each price with its label and its place in the table."""
    for amperes, price in table.basic_by_amperage.items():
        yield (0, amperes), _("Basic charge, %(amperes)d A") % {"amperes": amperes}, price
    if table.basic_per_unit is not None:
        unit = "kW" if table.contract == ContractKind.KW else "kVA"
        yield (1, 0), _("Basic charge, per %(unit)s") % {"unit": unit}, table.basic_per_unit
    if table.basic_per_contract is not None:
        yield (1, 1), _("Basic charge, per contract"), table.basic_per_contract
    above = table.minimum_kwh or 0
    if table.minimum_charge is not None:
        yield (2, above), _("Minimum charge, first %(kwh)d kWh") % {"kwh": above}, table.minimum_charge
    if table.summer is not None:
        yield (3, 0), _("Energy, July to September"), table.summer
    for up_to, price in table.tiers:
        if up_to and above:
            label = _("Energy, over %(above)d to %(up_to)d kWh")
        elif up_to:
            label = _("Energy, first %(up_to)d kWh")
        elif above:
            label = _("Energy, over %(above)d kWh")
        elif table.summer is not None:
            label = _("Energy, other months")
        else:
            label = _("Energy, every kWh")
        yield (4, above), label % {"above": above, "up_to": up_to}, price
        above = up_to or above
    if table.minimum_monthly is not None:
        yield (5, 0), capfirst(_("minimum monthly charge")), table.minimum_monthly


def _price_history(tables: list[RateTable], bill: str) -> PriceHistory:
    tables = sorted(tables, key=lambda table: table.from_bill, reverse=True)
    columns = [{(place, label): price for place, label, price in _lines(table)} for table in tables]
    return PriceHistory(
        title=" ".join(filter(None, [tables[0].label, tables[0].get_contract_display()])),
        versions=_versions(tables, bill),
        lines=[
            (line[1], [_price(column[line]) if line in column else "—" for column in columns])
            for line in sorted({line for column in columns for line in column})
        ],
    )


def prices_by_area(plan: Plan, bill: str) -> list[tuple[Area, list[PriceHistory]]]:
    """`bill` is the month that decides which version is in force."""
    kinds = list(CONTRACT_NAMES)
    tables = sorted(
        plan.rate_tables.select_related("area"),
        key=lambda table: (table.area.order, table.area_id, kinds.index(table.contract)),
    )
    return [
        (area, [_price_history(list(same), bill) for _kind, same in groupby(rows, lambda row: row.contract)])
        for area, rows in groupby(tables, lambda table: table.area)
    ]


def _needed(plan: Plan, *, defers: bool) -> set[str]:
    retailer = plan.retailer
    needed: set[str] = set()
    if plan.formula_scheme and retailer.has_fuel_coefficient:
        needed.add(Name.FUEL_COEFFICIENT)
    if retailer.market_method != Retailer.Market.NONE:
        needed |= {Name.MARKET_COEFFICIENT, Name.MARKET_REFUND_BELOW, Name.MARKET_CHARGE_ABOVE}
    if retailer.capacity_method == Retailer.Capacity.PER_KW:
        needed |= {Name.CAPACITY_PER_KW, Name.CAPACITY_PER_MINIMUM}
    if retailer.capacity_method == Retailer.Capacity.FLAT:
        needed.add(Name.CAPACITY_FLAT)
    if defers:
        needed.add(Name.DEFERRAL_THRESHOLD)
    return needed


def _value(row: Parameter) -> str:
    if row.name in COEFFICIENTS:
        return number(row.value)
    unit = _("¥%(amount)s/kWh") if row.name in PER_KWH else _("¥%(amount)s")
    return unit % {"amount": number(row.value)}


def parameter_histories(plan: Plan, terms: Terms, bill: str) -> list[ParameterHistory]:
    """One for each figure on record, and an empty one for each that the plan needs and we lack."""
    rows = list(plan.retailer.parameters.select_related("area").order_by("area__order", "area_id"))
    defers = plan.deferrals.filter(delay_bills__gt=0).exists()
    needed = _needed(plan, defers=defers)
    histories = []
    for name in Name:
        # The plan's terms give such a fee as assumed, and its row here would call it confirmed.
        if name in FEE_TOPICS and is_borrowed(terms, FEE_TOPICS[name]):
            continue
        named = [row for row in rows if row.name == name and (defers or name != Name.DEFERRAL_THRESHOLD)]
        values = [
            (version, _value(row))
            for _area, same in groupby(named, lambda row: row.area_id)
            for version in _versions(list(same), bill, lasting=name not in ONE_BILL_ONLY)
            if isinstance(row := version.row, Parameter)
        ]
        if values or name in needed:
            histories.append(ParameterHistory(str(name.label), values))
    return histories
