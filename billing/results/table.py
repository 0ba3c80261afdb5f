"""The comparison as one table: its columns, its three groups, their order, and what is folded away."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from billing.query.search import name_sought
from billing.results import cells
from billing.results.cells import Cell
from billing.results.listing import Results
from billing.results.rows import Row
from billing.results.strips import Strip, Strips
from billing.wording import marks, totals

# Of the plans without prices, until the rest is asked for.
LINES_A_RETAILER = 2
DEFAULT_SORT = "total"
LONG_TOTAL = 2_000_000


class Column(NamedTuple):
    # The value of `sort`, and the cells' class.
    name: str
    label: str
    amount: Callable[[Row], int | None]
    cell: Callable[[Row], Cell]


class Heading(NamedTuple):
    name: str
    label: str
    # As `aria-sort` spells it. Blank where the table is not sorted by it.
    order: str
    query: str


@dataclass(frozen=True)
class Line:
    row: Row
    rank: int | None
    name: str
    seller: str
    tags: list[str]
    warnings: list[str]
    # By column name.
    cells: list[tuple[str, Cell]]
    difference: Cell
    strip: Strip
    is_advised: bool
    is_picked: bool

    @property
    def asks_for_prices(self) -> bool:
        return not (self.row.cost.has_own_prices or self.row.is_baseline)


class Group(NamedTuple):
    name: str
    title: str
    caveat: str
    lines: list[Line]


def _extra_cost(row: Row) -> int | None:
    saving = row.result.bills_saving if row.result.saving is None else row.result.saving
    return None if saving is None else -saving


class Table:
    def __init__(self, results: Results) -> None:
        self.results, self.form, self.comparison = results, results.form, results.comparison
        self.has_switching = cells.has_switching(self.comparison.query)
        self.columns = self._columns()
        asked = self.form.given.get("sort", "")
        self._sorted_by = next((each for each in self.columns if each.name == asked.removeprefix("-")), None)
        self._is_descending = bool(self._sorted_by) and asked.startswith("-")
        rows = results.rows
        self._ranked = self._sorted([row for row in rows if row.result.rank])
        unranked = [row for row in rows if not row.result.rank]
        priced = [row for row in unranked if row.cost.has_own_prices]
        self._priced = self._sorted(sorted(priced, key=lambda row: _unknown_last(_extra_cost(row))))
        self._all_unpriced = self._sorted([row for row in unranked if not row.cost.has_own_prices])
        self._unpriced = self._in_front(self._all_unpriced)
        self.rows = [*self._ranked, *self._priced, *self._unpriced]

    def _columns(self) -> list[Column]:
        leaving = Column(
            "switching", _("Leaving your current plan"), lambda row: row.cost.switching, cells.switching
        )
        return [
            Column(
                "monthly", pgettext("column", "Monthly"), lambda row: row.cost.average_bill, cells.monthly
            ),
            Column("upfront", pgettext("column", "Upfront"), lambda row: row.cost.upfront, cells.upfront),
            Column("clawback", _("Clawback"), lambda row: row.cost.clawback, cells.clawback),
            Column(
                "cancellation",
                pgettext("column", "Exit fee"),
                lambda row: row.cost.cancellation,
                cells.cancellation,
            ),
            *[leaving] * self.has_switching,
            Column(
                "total",
                pgettext("column", "Total, %s") % self.results.stay,
                lambda row: row.cost.total,
                cells.total,
            ),
            Column("difference", pgettext("column", "Difference"), _extra_cost, cells.difference),
        ]

    @property
    def width(self) -> int:
        """With the tick, the name and the strip."""
        return len(self.columns) + 3

    @property
    def has_long_totals(self) -> bool:
        """On a phone they take room from the plan's name."""
        return any((row.cost.total or 0) >= LONG_TOTAL for row in self.rows)

    @property
    def headings(self) -> list[Heading]:
        active, headings = self._sorted_by.name if self._sorted_by else DEFAULT_SORT, []
        for column in self.columns:
            is_active = column.name == active
            order = ("descending" if self._is_descending else "ascending") * is_active
            then = "-" * (is_active and not self._is_descending) + column.name
            query = self.form.with_(sort=then)
            headings.append(Heading(column.name, column.label, order, query))
        return headings

    def figures(self, row: Row) -> list[tuple[str, Cell]]:
        """One line's cells under their headings, for a page of its own."""
        return [(column.label, cell) for column in self.columns if (cell := column.cell(row)).text]

    def _sorted(self, rows: list[Row]) -> list[Row]:
        if not (column := self._sorted_by):
            return rows
        sign = -1 if self._is_descending else 1
        return sorted(rows, key=lambda row: _unknown_last(column.amount(row), sign))

    def _in_front(self, rows: list[Row]) -> list[Row]:
        rows = sorted(rows, key=lambda row: not row.is_baseline)
        if self.shows_rest or self.results.is_filtered:
            return rows
        seen, front = Counter[str](), []
        for row in rows:
            seen[row.cost.retailer.slug] += not row.is_baseline
            if seen[row.cost.retailer.slug] <= LINES_A_RETAILER or row.result in self.results.picks:
                front.append(row)
        return front

    @property
    def shows_rest(self) -> bool:
        return self.form.given.get("rest") == "1"

    @property
    def folded_count(self) -> int:
        return sum(len(row.results) for row in self._all_unpriced if row not in self._unpriced)

    @property
    def rest_query(self) -> str:
        """Shows the folded plans, or folds them again."""
        return self.form.with_(rest=None if self.shows_rest else "1")

    @cached_property
    def strips(self) -> Strips:
        return Strips(self.comparison, self.rows)

    @property
    def groups(self) -> list[Group]:
        priced, unpriced = ([row.result for row in rows] for rows in (self._priced, self._unpriced))
        groups = [
            Group(
                "ranked",
                _("Plans that we can price in full"),
                totals.ranked_caveat(self.comparison),
                self._lines(self._ranked),
            ),
            Group(
                "partly-known",
                _("Plans with an unknown fee or charge"),
                totals.partly_known_caveat(priced),
                self._lines(self._priced),
            ),
            Group(
                "no-prices",
                _("Plans whose prices we lack"),
                totals.no_prices_caveat(self.comparison, unpriced),
                self._lines(self._unpriced),
            ),
        ]
        return [group for group in groups if group.lines]

    def _lines(self, rows: list[Row]) -> list[Line]:
        return list(map(self._line, rows))

    def _line(self, row: Row) -> Line:
        is_advised = any(result.plan.slug == self.results.answer.advised_slug for result in row.results)
        *figures, (_name, difference) = [(column.name, column.cell(row)) for column in self.columns]
        return Line(
            row=row,
            rank=None if self._has_nothing_to_rank else row.result.rank,
            name=row.short_title,
            seller=self._seller(row),
            tags=list(filter(None, [_("Our advice") if is_advised else "", marks.basis(row.cost)])),
            warnings=marks.warnings(self.comparison, row.result),
            cells=figures,
            difference=difference,
            strip=self.strips.of(row),
            is_advised=is_advised,
            is_picked=row.result in self.results.picks,
        )

    @cached_property
    def _has_nothing_to_rank(self) -> bool:
        """A "1" on the only priced plan would call it the cheapest."""
        return self.results.answer.is_unknown and sum(bool(each.rank) for each in self.comparison.plans) == 1

    def _seller(self, row: Row) -> str:
        """Customers may know only a brand or a new name, so the one that they searched for is named."""
        retailer, search, others = row.cost.retailer, self.form.cleaned_data["q"], len(row.results) - 1
        names = [retailer.short_name, name_sought(search, retailer) if search else ""]
        if others:
            names.append(ngettext("and %s more plan", "and %s more plans", others) % others)
        return " ".join(filter(None, names))


def _unknown_last(amount: int | None, sign: int = 1) -> tuple[bool, int]:
    return amount is None, sign * (amount or 0)
