"""The geometry of the charts. Positions are percentages, so that text keeps its size at any width."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.engine.query import LONGEST_STAY
from billing.results.exits import Exits
from billing.results.rows import Row
from billing.wording import labels
from plans.formatting import in_language

MOST_STEPS = 4


class Tick(NamedTuple):
    position: str
    label: str


class Curve(NamedTuple):
    name: str
    points: str
    # Its stroke, which a plan keeps from chart to chart.
    style: int = 1


@dataclass(frozen=True)
class Scale:
    """Round yen amounts from the bottom of a chart to its top."""

    steps: range

    @classmethod
    def around(cls, amounts: Sequence[int]) -> "Scale":
        low, high = min(0, *amounts), max(0, *amounts)
        sizes = (digit * 10**power for power in range(2, 16) for digit in (1, 2, 5))
        step = next(size for size in sizes if size * MOST_STEPS >= high - low)
        return cls(range(low // step * step, max(-(-high // step), low == high) * step + 1, step))

    def y(self, amount: int) -> float:
        return 100 * (self.steps[-1] - amount) / (self.steps[-1] - self.steps[0])

    def ticks(self, *, signed: bool = False) -> list[Tick]:
        return [
            Tick(f"{self.y(amount):.2f}", "+" * (signed and amount > 0) + self._short(amount))
            for amount in self.steps
        ]

    def _short(self, amount: int) -> str:
        """Japanese counts large sums in ten thousands, and English in thousands."""
        if self.steps.step < 10_000 or not amount:
            return labels.yen(amount)
        return in_language(f"{labels.number(amount // 10_000)}万円", f"{labels.yen(amount // 1000)}k")


@dataclass(frozen=True)
class LineChart:
    curves: list[Curve]
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    zero: str
    marker: Tick | None
    # The same figures as a table: a heading and one amount per curve on each line.
    table: list[tuple[str, Sequence[int | None]]]
    # Whether a curve leaves a charge out.
    is_partial: bool = False
    is_difference: bool = False


def _x(position: float, count: int) -> str:
    """The middle of the month's slot."""
    return f"{100 * (position + 0.5) / count:.2f}"


def _curve(row: Row, place: int, amounts: Sequence[int], scale: Scale, count: int) -> Curve:
    points = [f"{_x(position, count)},{scale.y(amount):.2f}" for position, amount in enumerate(amounts)]
    if count == 1:
        points = [f"{x},{scale.y(amounts[0]):.2f}" for x in (40, 60)]
    name = row.title
    if not row.cost.has_whole_bills:
        message = _("%(plan)s (without: %(omissions)s)")
        name = message % {"plan": name, "omissions": labels.omissions(row.cost.not_included)}
    return Curve(name, " ".join(points), place + 1)


def _year_ticks(count: int) -> list[Tick]:
    return [Tick(_x(stayed - 1, count), labels.duration(stayed)) for stayed in range(24, count, 24)]


def bills_chart(rows: list[Row]) -> LineChart | None:
    """Stand-in prices are not a plan's own, and are not drawn."""
    series = {row: row.cost.bills for row in rows if row.cost.bills and row.cost.has_own_prices}
    if not series:
        return None
    months = rows[0].comparison.stay.months
    count = len(months)
    scale = Scale.around([bill for bills in series.values() for bill in bills])
    every = next(step for step in (1, 3, 6, 12, 24, 36) if count <= 4 * step)
    return LineChart(
        curves=[_curve(row, rows.index(row), bills, scale, count) for row, bills in series.items()],
        x_ticks=[
            Tick(_x(position, count), f"{months[position] // 12}/{months[position] % 12 + 1}")
            for position in range(min(every, count) // 2, count - count // 12, every)
        ],
        y_ticks=scale.ticks(),
        zero=f"{scale.y(0):.2f}",
        marker=None,
        is_partial=not all(row.cost.has_whole_bills for row in series),
        table=list(zip(map(labels.month, months), zip(*series.values(), strict=True), strict=True)),
    )


def totals_chart(rows: list[Row]) -> LineChart | None:
    """Totals are nearly parallel, so they are drawn against the baseline's: that shows where they cross."""
    series = {row: row.exits.cost.totals for row in rows if row.cost.is_rankable and row.exits.cost.totals}
    if all(row.is_baseline for row in series):
        return None
    outlook, query = rows[0].outlook, rows[0].comparison.query
    baseline = outlook.longest.baseline
    base = baseline.cost.totals if baseline and baseline.cost.is_rankable else None
    drawn = {
        row: [total - less for total, less in zip(totals, base, strict=False)] if base else totals
        for row, totals in series.items()
    }
    scale = Scale.around([amount for amounts in drawn.values() for amount in amounts])
    padded = [[*totals, *[None] * (LONGEST_STAY - len(totals))] for totals in series.values()]
    return LineChart(
        curves=[_curve(row, rows.index(row), amounts, scale, LONGEST_STAY) for row, amounts in drawn.items()],
        x_ticks=_year_ticks(LONGEST_STAY),
        y_ticks=scale.ticks(signed=bool(base)),
        zero=f"{scale.y(0):.2f}",
        marker=Tick(_x(query.months - 1, LONGEST_STAY), labels.duration(query.months)),
        table=[(str(stayed), totals) for stayed, totals in enumerate(zip(*padded, strict=True), 1)],
        is_difference=bool(base),
    )


class Block(NamedTuple):
    kind: str
    x: str
    y: str
    width: str
    height: str


@dataclass(frozen=True)
class Calendar:
    blocks: list[Block]
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    marker: Tick
    first_free: str | None
    zero = "100"

    @property
    def kinds(self) -> set[str]:
        return {block.kind for block in self.blocks}


def exit_calendar(exits: Exits) -> Calendar:
    count = len(exits.cost.exit_costs)
    known = [(period.cancellation or 0) + (period.clawback or 0) for period in exits.periods]
    scale = Scale.around(known)
    blocks = []
    for period, total in zip(exits.periods, known, strict=True):
        x, width = f"{100 * (period.stays[0] - 1) / count:.2f}", f"{100 * len(period.stays) / count:.2f}"
        spans = {
            "window": (0.0, 100.0 * period.is_window),
            "unknown": (0.0, scale.y(total) * (period.total is None)),
            "clawback": (scale.y(period.clawback or 0), 100.0),
            "penalty": (scale.y(total), scale.y(period.clawback or 0)),
        }
        blocks += [
            Block(kind, x, f"{top:.2f}", width, f"{bottom - top:.2f}")
            for kind, (top, bottom) in spans.items()
            if bottom > top
        ]
    months = exits.terms.query.months
    return Calendar(
        blocks=blocks,
        x_ticks=_year_ticks(count),
        y_ticks=scale.ticks() if any(known) else [],
        marker=Tick(_x(months - 1, count), labels.duration(months)),
        first_free=_x(exits.terms.first_free_stay - 1, count) if exits.terms.first_free_stay else None,
    )
