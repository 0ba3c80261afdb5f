"""Gathers the prices into tables by area and contract kind, and the tables into one list for each plan."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from billing.engine.codes import ContractKind
from plans.models import Area
from plans.models.base import CONTRACT_NAMES
from plans.sheets.pricelist.figures import Table, fill
from plans.sheets.pricelist.items import Charge
from plans.sheets.pricelist.layout import Fact, Layout
from plans.sheets.pricelist.notes import nearest_first

__all__ = ["NoArea", "PriceList", "Reading", "Table", "assemble"]

# No kWh costs this many yen: 最初の15kWhまで at such a price is a minimum charge.
_DEARER_THAN_A_KWH = 150


class NoArea(Exception):
    """Some prices stand under no area's name, and none was chosen."""


@dataclass
class PriceList:
    title: str
    tables: list[Table] = field(default_factory=list)


@dataclass
class Reading:
    lists: list[PriceList] = field(default_factory=list)
    # Lines with prices, and tables, that are in no list.
    left_out: list[str] = field(default_factory=list)


def assemble(layout: Layout, areas: dict[str, Area], chosen: Area | None) -> Reading:
    reading = Reading()
    for line in layout.unread:
        if any("円" in price.text or "." in price.text for price in line.prices):
            reading.left_out.append(f"{line.number}: {' '.join(line.printed.split())[:80]}")
    last_row = max((fact.line for fact in layout.facts), default=0)
    footnotes = [replace(note, items=[]) for note in layout.notes if note.line > last_row]
    for facts in _by_table(layout.facts):
        first = facts[0]
        area = areas.get(first.area) or chosen
        if not first.area and _is_stray(facts) and any(fact.area for fact in layout.facts):
            reading.left_out.append(_("Line %(line)s has a price under no area.") % {"line": first.line})
            continue
        if not area:
            raise NoArea
        notes = nearest_first(layout.notes, first.section, first.line) + footnotes
        title = " ".join(filter(None, (layout.titles[first.section], first.column)))
        for contract, fixed, energy in _by_contract(facts, area):
            if contract in area.contracts:
                fill(table := Table(area, contract), fixed, energy, notes)
                _place(reading.lists, title, table)
            elif any(fact.yen is not None for fact in fixed):
                message = _("%(area)s has no contract of the kind “%(kind)s”.")
                reading.left_out.append(message % {"area": area, "kind": CONTRACT_NAMES[contract]})
    reading.left_out = list(dict.fromkeys(reading.left_out))
    return reading


def _is_stray(facts: list[Fact]) -> bool:
    """A figure in the text before the tables: a table has both a fixed and an energy charge."""
    return len({fact.item.charge == Charge.ENERGY for fact in facts}) < 2


def _place(lists: list[PriceList], title: str, table: Table) -> None:
    """A second table for the same area and contract is another plan's."""
    for price_list in (each for each in lists if each.title == title):
        rivals = [
            each for each in price_list.tables if (each.area, each.contract) == (table.area, table.contract)
        ]
        if not rivals:
            price_list.tables.append(table)
        if rivals in ([], [table]):
            return
    lists.append(PriceList(title, [table]))


def _by_table(facts: list[Fact]) -> list[list[Fact]]:
    """Each area's prices in the order printed, cut where its basic charges begin again."""
    groups: list[list[Fact]] = []
    latest: dict[tuple[int, str, str], list[Fact]] = {}
    facts = [_as_minimum_charge(fact) for fact in facts]
    firm = {(fact.section, fact.area, fact.item) for fact in facts if not fact.gives_way}
    for fact in facts:
        if fact.gives_way and (fact.section, fact.area, fact.item) in firm:
            continue
        key = (fact.section, fact.area, fact.column)
        if key not in latest or _begins_anew(latest[key], fact):
            groups.append([])
            latest[key] = groups[-1]
        latest[key].append(fact)
    return groups


def _as_minimum_charge(fact: Fact) -> Fact:
    item = fact.item
    is_block = item.charge == Charge.ENERGY and item.up_to and not item.above
    if is_block and (item.per_contract or (fact.yen or 0) > _DEARER_THAN_A_KWH):
        return replace(fact, item=replace(item, charge=Charge.MINIMUM))
    return fact


def _begins_anew(group: list[Fact], fact: Fact) -> bool:
    is_energy = [each.item.charge == Charge.ENERGY for each in group if each.item.charge != Charge.MONTHLY]
    if fact.item.charge == Charge.MONTHLY or len(set(is_energy)) < 2:
        return False
    amperages = {amperes for each in group for amperes in each.item.amperes}
    if amperages and fact.item.amperes and amperages.isdisjoint(fact.item.amperes):
        return False
    return (fact.item.charge == Charge.ENERGY) == is_energy[0]


def _contracts(fact: Fact, area: Area) -> list[ContractKind]:
    item, household = fact.item, ContractKind(area.household_contract)
    if item.charge == Charge.MINIMUM or (item.charge == Charge.EITHER and household == ContractKind.MINIMUM):
        return [ContractKind.MINIMUM]
    said = {
        ContractKind.AMPERE: item.amperes or item.per_10a,
        ContractKind.KVA: item.kva,
        ContractKind.KW: item.per_kw,
    }
    return [contract for contract, is_said in said.items() if is_said]


def _by_contract(facts: list[Fact], area: Area) -> Iterator[tuple[ContractKind, list[Fact], list[Fact]]]:
    """Amperages and a price per kVA above one energy charge are two tables."""
    energy = [fact for fact in facts if fact.item.charge == Charge.ENERGY]
    seasonal = [fact for fact in energy if fact.item.is_summer is not None]
    fixed = [fact for fact in facts if fact.item.charge != Charge.ENERGY]
    contracts = list(dict.fromkeys(contract for fact in fixed for contract in _contracts(fact, area)))
    unsaid = ContractKind.KW if seasonal else ContractKind(area.household_contract)
    for contract in contracts or [unsaid]:
        own = [fact for fact in fixed if contract in (_contracts(fact, area) or [contract])]
        if len(contracts) > 1 and contract != contracts[0]:
            own = [fact for fact in own if fact.item.charge != Charge.MONTHLY]
        if ContractKind.KVA in contracts and contract != ContractKind.KVA:
            own = [fact for fact in own if _contracts(fact, area) or fact.item.charge == Charge.MONTHLY]
        if len(contracts) > 1 and ContractKind.KW in contracts:
            is_power = contract == ContractKind.KW
            yield contract, own, [fact for fact in energy if (fact in seasonal) == is_power]
        else:
            yield contract, own, energy
