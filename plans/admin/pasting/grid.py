"""The tables as read, in boxes to mend. All of its state travels in the form."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest
from typing import Any

from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _

from billing.engine.codes import ContractKind
from plans.changes.large_moves import figure
from plans.models import Area, RateTable, validation
from plans.models.base import CONTRACT_NAMES
from plans.models.prices import TIER_ENDS, TIER_PRICES
from plans.models.versions import in_force, this_month
from plans.sheets import cells
from plans.sheets.pricelist import PriceList

MOST_TABLES = 120
_TIERS = [name for tier in zip_longest(TIER_PRICES, TIER_ENDS) for name in tier if name]


def _fields(contract: str) -> list[str]:
    return [*validation.BASIC_FIELDS[contract], *_TIERS, "summer", "minimum_monthly"]


def _shown(name: str, value: Any) -> str:
    if value is None:
        return ""
    return str(value) if name.endswith(("_to", "_kwh")) else figure(value)


@dataclass
class Column:
    """One rate table."""

    part: int
    area: Area
    contract: str
    texts: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)
    is_kept: bool = True
    faults: dict[str, str] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)

    @property
    def key(self) -> str:
        return f"{self.part}.{self.area.slug}.{self.contract}"

    def check(self) -> None:
        for name in _fields(self.contract):
            text = self.texts.get(name, "")
            try:
                self.values[name] = cells.read(RateTable.field(name), text)
            except ValidationError as error:
                self.faults[name] = " ".join(error.messages)
            if name in self.doubts and not text.strip():
                self.faults[name] = _("Enter the marked figure from the source, or “-” if there is none.")
        row = RateTable(area=self.area, contract=self.contract, **self.values)
        self.faults = self.faults or validation.faults(row)


@dataclass(frozen=True)
class Box:
    name: str
    label: str
    text: str
    doubt: str
    is_faulty: bool
    regulated: str

    @property
    def is_marked(self) -> bool:
        return bool(self.doubt) and not self.text


@dataclass(frozen=True)
class Block:
    """The tables of one contract kind, with the areas across."""

    contract: str
    columns: list[Column]
    regulated: dict[tuple[int, str], RateTable]
    spare_tiers: int

    @property
    def title(self) -> str:
        return str(CONTRACT_NAMES[self.contract])

    @property
    def rows(self) -> Iterator[tuple[str, list[Box]]]:
        used = {name for each in self.columns for name in (*each.doubts, *each.faults)}
        used |= {name for each in self.columns for name, text in each.texts.items() if text}
        last = max((place for place, name in enumerate(_TIERS) if name in used), default=0)
        hidden = set(_TIERS[last + last % 2 + 2 * self.spare_tiers + 1 :])
        hidden.add("minimum_monthly" if self.contract == ContractKind.KW else "summer")
        for name in _fields(self.contract):
            if name in used or name not in hidden:
                label = str(RateTable.field(name).verbose_name)
                yield label, [self._box(column, name, label) for column in self.columns]

    def _box(self, column: Column, name: str, label: str) -> Box:
        regulated = self.regulated.get((column.area.pk, column.contract))
        return Box(
            f"{column.key}.{name}",
            f"{column.area} {self.title} {label}",
            column.texts.get(name, ""),
            column.doubts.get(name, ""),
            name in column.faults,
            _shown(name, getattr(regulated, name, None)),
        )

    @property
    def faults(self) -> list[str]:
        return _by_message(
            (text, f"{each.area} {RateTable.field(name).verbose_name}")
            for each in self.columns
            for name, text in each.faults.items()
        )

    @property
    def doubts(self) -> list[str]:
        return _by_message(
            (text, str(each.area))
            for each in self.columns
            for name, text in each.doubts.items()
            if not each.texts.get(name)
        )


def _by_message(found: Iterable[tuple[str, str]]) -> list[str]:
    """Each message once, after the first few places that it concerns."""
    places: dict[str, list[str]] = {}
    for message, place in dict.fromkeys(found):
        places.setdefault(message, []).append(place)
    return [f"{' / '.join(where[:6])}{' …' * (len(where) > 6)}: {text}" for text, where in places.items()]


class Grid:
    """A part is one plan's tables."""

    def __init__(self, titles: list[str], columns: list[Column], spare_tiers: int = 0) -> None:
        self.titles, self.columns, self.spare_tiers = titles, columns, spare_tiers

    @classmethod
    def as_read(cls, lists: list[PriceList]) -> "Grid":
        columns = [
            Column(
                part,
                table.area,
                table.contract,
                {name: _shown(name, value) for name, value in table.figures.items()},
                table.doubts,
            )
            for part, price_list in enumerate(lists)
            for table in price_list.tables
        ]
        return cls([price_list.title for price_list in lists], columns)

    @classmethod
    def as_posted(cls, data: QueryDict) -> "Grid":
        titles, posted, kept = data.getlist("part"), data.getlist("table"), data.getlist("keep")
        areas, columns = list(Area.objects.all()), []
        for part in range(min(len(titles), MOST_TABLES)):
            for area in areas:
                for contract in CONTRACT_NAMES:
                    if (column := Column(part, area, contract)).key in posted:
                        boxes = {name: f"{column.key}.{name}" for name in _fields(contract)}
                        column.texts = {name: data.get(box, "") for name, box in boxes.items()}
                        doubts = {name: data.get(f"{box}.doubt") for name, box in boxes.items()}
                        column.doubts = {name: text for name, text in doubts.items() if text}
                        column.is_kept = column.key in kept
                        columns.append(column)
        return cls(titles[:MOST_TABLES], columns)

    def add(self, area: Area, contract: str, part: int) -> None:
        self.titles = self.titles or [""]
        column = Column(part if part < len(self.titles) else 0, area, contract)
        if all(column.key != each.key for each in self.columns):
            self.columns.append(column)
            self.spare_tiers = 2

    def kept(self, part: int) -> list[Column]:
        return [column for column in self.columns if column.part == part and column.is_kept]

    def is_valid(self, parts: Iterable[int]) -> bool:
        columns = [column for part in parts for column in self.kept(part)]
        for column in columns:
            column.check()
        return not any(column.faults for column in columns)

    @property
    def marked(self) -> int:
        return sum(not column.texts.get(name) for column in self.columns for name in column.doubts)

    @cached_property
    def _regulated(self) -> dict[tuple[int, str], RateTable]:
        tables = in_force(RateTable.objects.filter(plan__baseline_for__isnull=False), this_month())
        return {(table.area_id, table.contract): table for table in tables}

    def blocks(self, part: int) -> list[Block]:
        own = sorted((each for each in self.columns if each.part == part), key=lambda each: each.area.order)
        return [
            Block(contract, columns, self._regulated, self.spare_tiers)
            for contract in CONTRACT_NAMES
            if (columns := [each for each in own if each.contract == contract])
        ]
