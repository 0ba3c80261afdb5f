"""One table's figures from the prices that belong to it. What is unsure stays blank, with the reason."""

from dataclasses import dataclass, field
from decimal import Decimal
from math import inf

from django.utils.translation import gettext as _

from billing.engine.codes import ContractKind
from billing.engine.money import round_to_sen
from plans.models import AMPERAGES, Area
from plans.models.prices import MOST_TIERS, TIER_ENDS, TIER_PRICES
from plans.sheets.pricelist.items import Charge, Item, joined
from plans.sheets.pricelist.layout import Fact
from plans.sheets.pricelist.notes import Note

# An area's own figure stands for the general one that is within this factor of it: 280 for 300.
_NEAR = Decimal("1.6")


@dataclass
class Table:
    area: Area
    contract: ContractKind
    # By the name of the rate table's field.
    figures: dict[str, Decimal | int] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)
    # What was worked out, not printed.
    remarks: list[str] = field(default_factory=list)

    def put(self, name: str, figure: Decimal | int | None, doubt: str = "") -> None:
        if figure is None:
            self.doubt(name, doubt or _("The pasted text does not give this figure."))
        elif name not in self.doubts and self.figures.setdefault(name, figure) != figure:
            message = _("The text gives both %(one)s and %(other)s.")
            self.doubt(name, message % {"one": self.figures[name], "other": figure})

    def doubt(self, name: str, reason: str) -> None:
        self.figures.pop(name, None)
        self.doubts.setdefault(name, reason)


def fill(table: Table, fixed: list[Fact], energy: list[Fact], notes: list[Note]) -> None:
    for fact in fixed:
        _fixed_charge(table, fact, is_alone=sum(each.item.charge != Charge.MONTHLY for each in fixed) == 1)
    if all(fact.item.charge == Charge.MONTHLY for fact in fixed):
        table.put(_main_field(table), None)
    for fact in energy:
        if fact.item.is_summer:
            table.put("summer", fact.yen, fact.doubt)
    tiers = _tiers(table, [fact for fact in energy if not fact.item.is_summer], notes)
    if any(fact.item.is_summer is False for fact in energy) and "summer" not in table.figures:
        table.put("summer", None)
    if table.contract == ContractKind.MINIMUM:
        _minimum_kwh(table, fixed, tiers, notes)
    elif tiers and tiers[0].above:
        table.doubt("tier1", _("The first price begins at %(kwh)s kWh, not at 0.") % {"kwh": tiers[0].above})
    _own_ends(table, notes)


def _main_field(table: Table) -> str:
    names = {ContractKind.AMPERE: "basic_30a", ContractKind.MINIMUM: "minimum_charge"}
    return names.get(table.contract, "basic_per_unit")


def _fixed_charge(table: Table, fact: Fact, *, is_alone: bool) -> None:
    item, yen = fact.item, fact.yen
    if item.charge == Charge.MONTHLY:
        table.put("minimum_monthly", yen, fact.doubt)
    elif table.contract == ContractKind.MINIMUM and (item.charge != Charge.BASIC or yen == 0):
        table.put("minimum_charge", yen, fact.doubt)
    elif table.contract == ContractKind.AMPERE and (
        item.per_10a or (is_alone and (item.amperes == (10,) or (yen == 0 and not item.amperes)))
    ):
        for amperes in AMPERAGES:
            table.put(f"basic_{amperes}a", yen and round_to_sen(yen * amperes / 10), fact.doubt)
        table.remarks.append(
            _("Each amperage is worked out from the price per 10 A. Clear those that are not sold.")
        )
    elif item.amperes:
        for amperes in item.amperes:
            table.put(f"basic_{amperes}a", yen, fact.doubt)
    elif item.kva or item.per_kw:
        each = yen and yen / (item.kva or 1)
        table.put("basic_per_unit", None if each and each != round(each, 2) else each, fact.doubt)
    elif item.per_contract and not is_alone and table.contract in (ContractKind.KVA, ContractKind.KW):
        table.put("basic_per_contract", yen, fact.doubt)
    else:
        message = _("The text does not say what size the basic charge of %(yen)s yen is for.")
        table.doubt(_main_field(table), fact.doubt or message % {"yen": yen})


def _boundary(*printed: int | None) -> list[int]:
    """The kWh given for one boundary. 〜120kWh and 121kWh〜 both mean 120."""
    given = [kwh for kwh in printed if kwh]
    return given[:1] if len(given) == 2 and given[1] - given[0] == 1 else given


def _tiers(table: Table, energy: list[Fact], notes: list[Note]) -> list[Item]:
    by_tier: dict[Item, list[Fact]] = {}
    for fact in energy:
        item = fact.item
        tier = Item(item.charge, stage=item.stage, above=item.above, up_to=item.up_to, is_rest=item.is_rest)
        by_tier.setdefault(tier, []).append(fact)
    if all(tier.has_range for tier in by_tier):
        by_tier = dict(sorted(by_tier.items(), key=lambda found: found[0].up_to or inf))
    defined = {item.stage: item for note in reversed(notes) for item in note.items if item.stage}
    tiers = [tier if tier.has_range else joined(tier, defined.get(tier.stage, tier)) for tier in by_tier]
    for name, facts in zip(TIER_PRICES, by_tier.values(), strict=False):
        for fact in facts:
            table.put(name, fact.yen, fact.doubt)
    for place, (name, tier, following) in enumerate(zip(TIER_ENDS, tiers, tiers[1:], strict=False), 1):
        ends = _boundary(tier.up_to, following.above)
        for kwh in ends if ends and tier.stage in (0, place) else [None]:
            table.put(name, kwh)
    if not tiers:
        table.put("tier1", None)
    elif len(tiers) > MOST_TIERS:
        table.doubt(TIER_PRICES[-1], _("A rate table holds up to %(most)s tiers.") % {"most": MOST_TIERS})
    elif len(tiers) < MOST_TIERS and (tiers[-1].up_to or tiers[-1].stage == 1):
        table.put(TIER_ENDS[len(tiers) - 1], tiers[-1].up_to)
        table.put(TIER_PRICES[len(tiers)], None)
    return tiers


def _minimum_kwh(table: Table, fixed: list[Fact], tiers: list[Item], notes: list[Note]) -> None:
    code = table.area.supply_point_prefix
    printed = _boundary(*(fact.item.up_to for fact in fixed), tiers[0].above if tiers else None)
    noted = [item.up_to for note in notes for item in note.items if item.charge == Charge.MINIMUM]
    local = [note.local[code][0] for note in notes if note.is_about_minimum and code in note.local]
    # 基本料金0円 covers no kWh.
    is_free = table.figures.get("minimum_charge") == 0
    for kwh in local[:1] or printed or noted[:1] or [0 if is_free else None]:
        table.put("minimum_kwh", kwh)


def _own_ends(table: Table, notes: list[Note]) -> None:
    """北海道は280kWh: the area's figure replaces the general one that is nearest to it."""
    own = {kwh for note in notes for kwh in note.local.get(table.area.supply_point_prefix, [])}
    ends = {name: end for name in ("minimum_kwh", *TIER_ENDS) if (end := table.figures.get(name))}
    for kwh in own:
        if ends and not {kwh, kwh - 1} & set(ends.values()):
            factor, name = min((Decimal(max(end, kwh)) / min(end, kwh), name) for name, end in ends.items())
            if factor < _NEAR:
                table.figures[name] = kwh - (kwh % 10 == 1 and name in TIER_ENDS)
