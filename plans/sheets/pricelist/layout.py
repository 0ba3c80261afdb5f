"""Walks the lines, and gives each price its area and item from the headings above and beside it."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.engine.money import round_to_sen
from plans.parsing import normalise
from plans.sheets.pricelist import words
from plans.sheets.pricelist.choosing import Versions, plan_names, without_difference
from plans.sheets.pricelist.items import Charge, Item, columns_in, items_in, joined
from plans.sheets.pricelist.lines import Line, Price
from plans.sheets.pricelist.notes import Note, read_note, read_row_of_kwh, without_exceptions

NO_AREA = ("",)
_LONGEST_TITLE = 60
_LONGEST_ROW = 200


@dataclass(frozen=True)
class Fact:
    section: int
    line: int
    area: str
    item: Item
    # None where it is unsure, and `doubt` says why.
    yen: Decimal | None
    doubt: str = ""
    # The plan that heads its column or its row, where one table holds several.
    column: str = ""
    # Old, or before tax: it gives way if the text has the same price in another form.
    gives_way: bool = False


class Layout:
    def __init__(self, tax: Decimal | None) -> None:
        self.facts: list[Fact] = []
        self.notes: list[Note] = []
        self.unread: list[Line] = []
        # One for each section.
        self.titles = [""]
        self._tax = tax
        self._versions = Versions()
        # The lines without prices since the last row.
        self._above: list[Line] = []
        self._headings: list[Line] = []
        self._across: list[tuple[str, ...]] = []
        # The tab-separated cells that hold them, where they are the last of their line.
        self._area_cells = range(0)
        self._has_areas_down = False
        self._plans_across: list[str] = []
        self._areas: tuple[str, ...] = NO_AREA
        self._columns: list[Item] = []
        self._last: Item | None = None
        self._is_daily = False
        # The plan named at the start of this row, or of one above it.
        self._plan_down = ""

    @property
    def _section(self) -> int:
        return len(self.titles) - 1

    def take(self, line: Line) -> None:
        if line.is_note:
            self._note(line)
        elif line.prices and words.WORKED_SUM.search(normalise(line.printed[:_LONGEST_ROW])):
            self.unread.append(line)
        elif line.prices:
            self._row(line)
        else:
            self._heading(line)

    def _note(self, line: Line) -> None:
        self.notes.append(read_note(line.label, line.number, self._section))
        if [item.charge for item in items_in(line.label)] == [Charge.MONTHLY] and len(line.prices) == 1:
            named = words.areas_in(line.label) or self._across or [self._areas]
            self._add(line, sum(named, ()), Item(Charge.MONTHLY), line.prices[0])
        elif re.search("税抜|税別", line.label) and "税込" not in line.label and not line.prices:
            self._all_before_tax(line)
        elif line.prices and words.areas_in(line.label):
            # It may be that area's own price.
            self.unread.append(line)

    def _all_before_tax(self, line: Line) -> None:
        if any(self._versions.taxes) or Item(Charge.OTHER) in items_in(line.label):
            return
        if not self._versions.taxes:
            self.facts = [self._taxed(fact) if fact.section == self._section else fact for fact in self.facts]
        self._versions.taxes = [False]

    def _heading(self, line: Line) -> None:
        if row := read_row_of_kwh(line.label, line.number, self._section, self._across):
            self.notes.append(row)
            return
        note = read_note(line.label, line.number, self._section)
        is_headings = len(items_in(without_exceptions(line.label), is_heading=True)) > 1
        self.notes.append(read_note(line.label, line.number, self._section, is_label=True))
        if ":" in line.label or not is_headings:
            self.notes[-1] = note
        title = re.sub(r"[(【]単位.*|\t.*", "", normalise(line.printed)).strip("#・■●◆ ")
        is_title = len(words.PLAN_TITLE.findall(line.label)) == 1 and "\t" not in line.label.strip()
        if is_title and len(title) <= _LONGEST_TITLE and not words.areas_in(line.label):
            if self.facts and self.facts[-1].section == self._section:
                self.titles.append("")
            self.titles[-1], self._plan_down = title, ""
        if line.label.lstrip("# ").startswith("■"):
            self._columns, self._last = [], None
        self._above.append(line)

    def _row(self, line: Line) -> None:
        self.notes.append(read_note(line.label, line.number, self._section, is_label=True))
        label = without_exceptions(line.label)
        # 第1段階:… explains the table above, unless it is the label of these very prices.
        above = [each for each in self._above if not re.search(r":.*kwh", each.label)]
        above += [each for each in self._above[-1:] if each not in above and not items_in(label)]
        self._above = []
        headings = [without_exceptions(each.label) for each in above]
        self._learn(above, headings, line)
        self._is_daily = any(map(words.DAILY.search, [*headings[-4:], label])) or (
            self._is_daily and not above
        )
        plan = words.PLAN_IN_ROW.match(normalise(line.printed[:_LONGEST_ROW]))
        if plan and plan[1] not in self.titles[-1]:
            self._plan_down = plan[1]
        named = sum(words.areas_in(label), ())
        item = self._item(headings, label)
        is_old = {bool(found["unwanted"]) for found in words.AGE.finditer(label)} == {True}
        if (is_old and "季" not in label) or (self._is_before_tax(label) and self._only_repeats(label)):
            self._areas, self._last = named or self._areas, item
            return
        if self._is_before_tax(label):
            line.prices = [replace(price, is_before_tax=True) for price in line.prices]
        is_total = self._has_areas_down and not (above or named or item) and any(map(str.isalpha, label))
        if is_total:
            self.unread.append(line)
        elif self._across and not (named and len(line.prices) < len(self._across)):
            self._areas_across(line, item)
        else:
            self._areas = named or self._areas
            self._has_areas_down = bool(named) or (self._has_areas_down and not above)
            self._one_area(line, item, items_in(label))
        self._last = item

    @staticmethod
    def _is_before_tax(label: str) -> bool:
        return {bool(found["unwanted"]) for found in words.TAX.finditer(label)} == {True}

    def _only_repeats(self, label: str) -> bool:
        """A row before tax that only repeats the row above."""
        return not items_in(label) and not words.areas_in(label) and self._last is not None

    def _learn(self, above: list[Line], headings: list[str], row: Line) -> None:
        self._versions.learn(headings)
        by_line = [areas for text in headings if (areas := words.areas_in(text))]
        groups = [group for areas in by_line for group in areas]
        if len(set(groups)) > 1 and len(row.prices) % len(groups) and len(by_line[-1]) > 1:
            groups = by_line[-1]
        if len(set(groups)) > 1 and (len(row.prices) > 1 or len(by_line[-1]) > 1):
            self._across, self._columns = list(dict.fromkeys(groups)), []
            cells = next(text for text in reversed(headings) if words.areas_in(text)).split("\t")
            self._area_cells = range(len(cells) - len(self._across), len(cells))
            if [words.areas_in(cell) for cell in cells[-len(self._across) :]] != [
                [each] for each in self._across
            ]:
                self._area_cells = range(0)
        elif groups:
            self._across, self._areas = [], groups[-1]
        columns = columns_in(headings)
        if (len(columns) > 1 and len(row.prices) > 1 and not (self._across and groups)) or (
            len(columns) == 1 and words.areas_in(row.label) and not items_in(row.label)
        ):
            self._columns, self._across = columns, []
        if above and all(each.charge == Charge.OTHER for each in columns_in(headings[-1:])):
            self._headings, self._plans_across = above, []

    def _item(self, headings: list[str], label: str) -> Item | None:
        own = items_in(label)
        if any(item.charge == Charge.OTHER for item in own):
            return Item(Charge.OTHER)
        # A label may be broken over lines.
        whole = items_in(" ".join([*headings[-4:], label]))
        if own and own[-1].amperes:
            return own[-1]
        if whole:
            return whole[-1]
        return self._last if words.AGE.search(label) or words.TAX.search(label) else None

    def _areas_across(self, line: Line, item: Item | None) -> None:
        if item is None or item.charge == Charge.OTHER:
            self.unread.append(line)
            return
        count = len(self._across)
        prices = self._versions.keep(line.prices, count)
        if len(prices) == 1 and re.search("一律|共通|全エリア", line.label):
            prices *= count
        if len(prices) == count + 1 and prices[0].is_none:
            prices = prices[1:]
        placed: list[Price | None] = [*prices] if len(prices) == count else self._by_cell(line, prices)
        for areas, price in zip(self._across, placed, strict=True):
            self._add(line, areas, item, price)

    def _by_cell(self, line: Line, prices: list[Price]) -> list[Price | None]:
        """A row with empty cells, if its tabs leave no doubt which they are."""
        count, by_cell = len(self._across), {price.cell: price for price in prices}
        if len(by_cell) == len(prices) > 1 and max(by_cell) - min(by_cell) + 1 == count:
            return [by_cell.get(min(by_cell) + place) for place in range(count)]
        cells, under = line.label.split("\t"), self._area_cells
        if (
            len(by_cell) == len(prices)
            and len(cells) == under.stop
            and not "".join(cells[under.start :]).strip()
        ):
            return [by_cell.get(cell) for cell in under]
        return [None] * count

    def _one_area(self, line: Line, item: Item | None, own: list[Item]) -> None:
        columns = (
            list(dict.fromkeys(self._columns)) if Item(Charge.OTHER) not in self._columns else self._columns
        )
        is_named = any(not each.is_bare or each.charge == Charge.OTHER for each in own)
        takes_row = is_named and Item(Charge.BASIC) in columns and item and item.charge == Charge.BASIC
        if columns and (not own or takes_row or (not is_named and len(line.prices) == len(columns))):
            if item and takes_row:
                columns = [joined(each, item) if each == Item(Charge.BASIC) else each for each in columns]
            prices = self._versions.keep(line.prices, len(columns))
            if len(prices) == len(columns):
                for column, price in zip(columns, prices, strict=True):
                    self._add(line, self._areas, column, price)
                return
            if not takes_row and (len(prices) > 1 or item is None):
                self._misfit(line, columns, prices)
                return
        if item is None or item.charge == Charge.OTHER:
            self.unread.append(line)
            return
        prices = self._versions.keep(without_difference(line.prices, self._headings, self._versions), 1)
        if len(prices) > 1 and not self._plans_across:
            self._plans_across = plan_names(self._headings, len(prices))
        names = self._plans_across or [""]
        placed = prices if len(prices) in (0, len(names)) else [None] * len(names)
        for name, found in zip(names, placed, strict=False):
            self._add(line, self._areas, item, found, name)

    def _misfit(self, line: Line, columns: list[Item], prices: list[Price]) -> None:
        by_cell = {price.cell: price for price in prices}
        # An area's name and then one cell a column, or else prices at both ends.
        is_full = line.label.count("\t") == len(columns) and words.areas_in(line.label.split("\t")[0])
        first, last = (1, len(columns)) if is_full else (min(by_cell), max(by_cell))
        is_aligned = len(by_cell) == len(prices) and last - first + 1 == len(columns)
        if not is_aligned and not words.areas_in(line.label) and self._areas != NO_AREA:
            self.unread.append(line)
            return
        for place, column in enumerate(columns):
            self._add(line, self._areas, column, by_cell.get(first + place) if is_aligned else None)

    def _add(
        self, line: Line, areas: tuple[str, ...], item: Item, price: Price | None, column: str = ""
    ) -> None:
        if item.charge == Charge.OTHER or (price and price.is_none):
            return
        for beside in items_in(price.beside) if price else []:
            item = replace(item, up_to=beside.up_to)
        doubt, is_old = "", self._versions.ages == [False]
        if price is None:
            doubt = _("The row “%(text)s” does not have one price for each column.") % {
                "text": " ".join(line.printed.split())[:40]
            }
        elif price.yen is None or price.is_aside:
            doubt = _("“%(text)s” cannot be read as a price.") % {"text": price.text[:40]}
        elif item.is_foreign or (item.charge == Charge.ENERGY and words.HOURS.search(line.label)):
            doubt = _("A rate table cannot hold prices by time of day, or a basic charge in steps.")
        elif self._is_daily and item.charge != Charge.ENERGY and price.yen:
            doubt = _("This charge is printed by the day. A rate table holds charges by the month.")
        for area in areas:
            yen = price.yen if price and not doubt else None
            fact = Fact(self._section, line.number, area, item, yen, doubt, column or self._plan_down, is_old)
            self.facts.append(self._taxed(fact) if price and price.is_before_tax else fact)

    def _taxed(self, fact: Fact) -> Fact:
        if fact.yen is None:
            return fact
        if self._tax:
            return replace(fact, yen=round_to_sen(fact.yen * self._tax), gives_way=True)
        doubt = _(
            "The price is printed before tax. Enter it with tax, or read the list again with tax added."
        )
        return replace(fact, yen=None, doubt=doubt, gives_way=True)
