"""Chooses the column that holds the electricity used."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from operator import eq

from django.utils.translation import gettext as _

from billing.usage import words
from billing.usage.errors import BadCell, NoFigures, ambiguous, meter_went_back, not_electricity
from billing.usage.offering import name_of
from billing.usage.tally import Tally
from billing.usage.units import ONE, FigureReader, Figures
from billing.usage.words import Role

_PLAIN_USAGE = re.compile(
    r"(今月|当月|今年|当年|今回)?の?(電気|電力|でんき)?の?ご?(使用|消費)?(電力)?量|usage|kwh"
)
_TOTAL = re.compile(r"合計|総|全体|全日|主幹|total")
_VAGUE = re.compile(
    r"value|^値|実績|数量|データ|計量|計測|測定|使用|需要|power|amount|quantity|\bused?\b|^state$"
)
_MOST_COMPARED = 10


@dataclass
class Picked:
    kwh: Figures
    columns: list[int]
    is_counter: bool = False


class Picker:
    def __init__(self, figures: FigureReader, columns: list[int], tally: Tally) -> None:
        self.figures, self.tally = figures, tally
        self.headings = figures.block.headings
        self.roles: dict[Role, list[int]] = {role: [] for role in Role}
        for column in columns:
            self.roles[figures.role(column)].append(column)

    def take(self, column: int) -> Picked:
        if column in self.roles[Role.METER]:
            return self._counter(column)
        self._refuse_split_figures(column)
        return Picked(self.figures.read(column), [column])

    def pick(self) -> Picked:
        roles = self.roles
        said = " ".join([self.figures.titles, *(heading.key for heading in self.headings)])
        if any("ガス" in heading.key for heading in self.headings) and not words.names_electricity(said):
            raise not_electricity({Role.GAS})
        if named := roles[Role.BOUGHT] or roles[Role.USAGE]:
            picked = self.take(column := self._one_of(named))
            self._refuse_another_band(column, roles[Role.SPLIT])
            return picked
        if len(roles[Role.SPLIT]) > 1:
            return self._add_up(roles[Role.SPLIT], roles[Role.TOTAL])
        if roles[Role.METER]:
            return self.pick_counter()
        if any(heading.role in (Role.USAGE, Role.BOUGHT) for heading in self.headings) and not any(
            roles[role] for role in (Role.GAS, Role.YEN, Role.POWER)
        ):
            raise NoFigures()
        unnamed = [column for column in roles[Role.TOTAL] + roles[Role.UNKNOWN] if self._may_be_usage(column)]
        if not unnamed or roles[Role.GAS]:
            raise not_electricity({role for role, found in roles.items() if found})
        column = self._one_of(unnamed)
        self._assume_column(column)
        return Picked(self.figures.read(column), [column])

    def pick_counter(self) -> Picked:
        counters = self.roles[Role.METER]
        counters = [at for at in counters if words.names_bought(self.headings[at].key)] or counters
        if len(counters) == 1:
            return self._counter(counters[0])
        if len(counters) > _MOST_COMPARED:
            raise ambiguous(counters)
        bands = [at for at in counters if words.names_band(self.headings[at].key)]
        if bands == counters and not self.roles[Role.METER_BEFORE]:
            self.tally.note(_("There is no total, so the time bands were added together."))
            rows = zip(*map(self._multiplied, bands), strict=True)
            return Picked(
                [sum(filter(None, row), Decimal(0)) if None not in row else None for row in rows],
                bands,
                is_counter=True,
            )
        if len(counters) - len(bands) == 1:
            total = next(at for at in counters if at not in bands)
            # It may be one more band, under an unfamiliar name.
            is_named = _TOTAL.search(self.headings[total].key) or self.roles[Role.METER_BEFORE]
            if not (is_named or rises_as_much(self._rise(total), map(self._rise, bands))):
                self._assume_column(total)
            return self._counter(total)
        # A logger may keep the same counter twice: raw and in kWh, or as polled and as of the half hour.
        known = [at for at in counters if self.figures.scale(at).is_known] or counters
        rises = [self._rise(at) for at in known]
        if max(rises) - min(rises) > max(rises) / 50 + ONE or (
            len(known) > 1 and not self._run_together(known)
        ):
            raise ambiguous(counters)
        freshest = known[rises.index(max(rises))]
        if len(known) < len(counters):
            self._assume_column(freshest)
        return self._counter(freshest)

    def _rise(self, column: int) -> Decimal:
        figures = list(filter(None, self.figures.each(column))) or [Decimal(0)]
        return abs(figures[-1] - figures[0])

    def _run_together(self, columns: list[int]) -> bool:
        firsts = [next(filter(None, self.figures.each(column)), Decimal(0)) for column in columns]
        return max(firsts) - min(firsts) <= 5

    def _assume_column(self, column: int) -> None:
        message = _("The headings do not show which figures are the usage. “%s” was read.")
        self.tally.assume(message % name_of(self.headings[column].text, column))

    def _may_be_usage(self, column: int) -> bool:
        heading = self.headings[column].key
        return (
            not heading
            or bool(_VAGUE.search(heading))
            or words.names_electricity(heading + self.figures.titles)
        )

    def _one_of(self, columns: list[int]) -> int:
        if len(columns) == 1:
            return columns[0]
        totals = [column for column in columns if _TOTAL.search(self.headings[column].key)]
        plain = [column for column in columns if self._is_plain(column)]
        if len(totals) == 1 or len(plain) == 1:
            self._assume_column(column := (totals if len(totals) == 1 else plain)[0])
            return column
        for column in columns if len(columns) <= _MOST_COMPARED else []:
            others = [other for other in columns if other != column]
            if all(all(map(eq, self.figures.each(column), self.figures.each(other))) for other in others):
                return column
            if len(others) > 1 and is_total(self.figures, column, others):
                return column
        raise ambiguous(columns)

    def _refuse_another_band(self, column: int, splits: list[int]) -> None:
        """Beside time bands, a column with an unfamiliar name is their total only if it adds up."""
        heading = self.headings[column]
        familiar = heading.role is Role.BOUGHT or _TOTAL.search(heading.key) or self._is_plain(column)
        if splits and not familiar and not is_total(self.figures, column, splits):
            raise ambiguous(sorted([column, *splits]))

    def _is_plain(self, column: int) -> bool:
        return bool(_PLAIN_USAGE.fullmatch(re.sub(r" ?[(\[].*| k?wh$", "", self.headings[column].key)))

    def _refuse_split_figures(self, column: int) -> None:
        """An unquoted 1,234 falls into two cells, and makes its row longer than the header."""
        block = self.figures.block
        width = len(block.header[1]) if block.header else 0
        if not width or max(map(len, block.patterns)) <= width:
            return
        for at in self.figures.rows:
            row = block.row(at)
            split = re.fullmatch(r"\d{1,3},(\d{3}(\.\d+)?|\d\d?)", ",".join(row[column : column + 2]))
            if split and any(row[width:]) and (column + 1 == width or len(row[column + 1]) > 2):
                problem = _("A comma seems to have split this figure in two. Write it without the comma.")
                raise BadCell(block.numbers[at], column, problem)

    def _add_up(self, splits: list[int], totals: list[int]) -> Picked:
        for column in totals:
            if is_total(self.figures, column, splits):
                return Picked(self.figures.read(column), [column])
        self.tally.note(_("There is no total, so the time bands were added together."))
        # A band out of season is blank; one marked "---" was not measured.
        parts = zip(*map(self.figures.each, splits), strict=True)
        texts = zip(*map(self.figures.texts, splits), strict=True)
        kwh: Figures = []
        for figures, cells in zip(parts, texts, strict=True):
            known = [figure for figure in figures if figure is not None]
            whole = known and len(known) == sum(1 for text in cells if text.strip())
            kwh.append(sum(known, Decimal(0)) if whole else None)
        return Picked(kwh, splits)

    def _counter(self, column: int) -> Picked:
        now = self._multiplied(column)
        if not (before := self.roles[Role.METER_BEFORE]):
            return Picked(now, [column], is_counter=True)
        pairs = zip(self._multiplied(before[0]), now, strict=True)
        kwh = [None if earlier is None or later is None else later - earlier for earlier, later in pairs]
        for row, figure in zip(self.figures.rows, kwh, strict=True):
            if figure is not None and figure < 0:
                raise BadCell(self.figures.block.numbers[row], column, meter_went_back())
        self.tally.note(_("Usage was worked out from the differences between meter readings."))
        return Picked(kwh, [before[0], column])

    def _multiplied(self, column: int) -> Figures:
        """A meter behind a transformer shows a fraction of the usage. A blank factor repeats the last."""
        figures = self.figures.read(column)
        has_unit_column = any(heading.role is Role.UNIT for heading in self.headings)
        is_converted = has_unit_column and not self.figures.is_whole(column)
        for at in [] if is_converted else self.roles[Role.MULTIPLIER][:1]:
            factor = next(filter(None, self.figures.each(at, ONE)), ONE)
            for row, stated in enumerate(self.figures.each(at, ONE)):
                if (factor := stated or factor) != 1 and (figure := figures[row]):
                    figures[row] = figure * factor
            if factor != 1:
                self.tally.assume(
                    _("The readings were multiplied by the meter's factor of %s.") % f"{factor:f}"
                )
        return figures


def rises_as_much(total: Decimal, parts: Iterable[Decimal]) -> bool:
    """Whether one counter's rise is the sum of the others', give or take when each was read."""
    return abs(total - sum(parts)) <= total / 50 + 1


def is_total(figures: FigureReader, total: int, parts: Sequence[int]) -> bool:
    """Whether every figure is the sum of its row's parts, give or take their rounding."""
    rows: Iterable[tuple[Decimal | None, ...]] = zip(*map(figures.each, [total, *parts]), strict=True)
    has_any = False
    for own, *rest in rows:
        if own is not None:
            if abs(own - sum(filter(None, rest))) > (1 if own > 3 else own / 10) + own / 100:
                return False
            has_any = True
    return has_any
