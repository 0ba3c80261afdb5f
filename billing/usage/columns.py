"""Chooses the column that holds the electricity used, and reads its figures in kWh."""

import re
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from billing.usage import words
from billing.usage.blocks import Block
from billing.usage.cells import FIGURE, Memo
from billing.usage.errors import BadCell, NotUsage
from billing.usage.words import Role

Figures = list[Decimal | None]

_PLAIN_USAGE = re.compile(
    r"(今月|当月|今年|当年|今回)?の?(電気|電力|でんき)?の?ご?(使用|消費)?(電力)?量|usage|kwh"
)
_TOTAL = re.compile(r"合計|総|全体|全日|主幹|total")
_VAGUE = re.compile(r"value|^値|実績|数量|データ|計量|計測|測定|使用|需要|power|amount|quantity|\bused?\b")
_PERSONAL = re.compile(r"\d{4}|\d-\d|様|さま|さん|住所|[市区町村]")


@dataclass
class Choice:
    kwh: Figures
    columns: list[int]
    cumulative: bool = False


class FigureReader:
    """Reads the rows of a block that have a date; `rows` are their places in the block."""

    def __init__(self, block: Block, rows: list[int], titles: list[str], notes: list[str]) -> None:
        self.block, self.rows, self.notes = block, rows, notes
        self.titles = " ".join(titles)
        self.scale = words.scale_to_kwh(self.titles) or Decimal(1)
        self._memos: dict[Decimal, Memo[Decimal | None]] = {}

    def texts(self, column: int) -> list[str]:
        rows = map(self.block.rows.__getitem__, self.rows)
        return [row[column] if column < len(row) else "" for row in rows]

    def read(self, column: int) -> Figures:
        heading = self.block.headings[column]
        scale = words.scale_to_kwh(heading.key) or words.scale_to_kwh(heading.group) or self.scale
        memo = self._memos.setdefault(scale, Memo(lambda text: self._kwh(text, scale)))
        texts = self.texts(column)
        try:
            return list(map(memo.__getitem__, texts))
        except ValueError as problem:
            row = next(row for row, text in zip(self.rows, texts, strict=True) if text not in memo)
            raise BadCell(self.block.numbers[row], column, str(problem)) from None

    def _kwh(self, text: str, scale: Decimal) -> Decimal | None:
        figure, plain = self.block.cells.figures[text], words.key(text)
        if figure is None and re.search(r"\d", plain) and not plain.startswith("#"):
            raise ValueError(_("This is not a number of kWh. Correct it, or leave the cell empty."))
        if figure is not None and figure < 0:
            raise ValueError(_("Usage cannot be negative. Correct it, or leave the cell empty."))
        return None if figure is None else abs(figure) * (words.scale_to_kwh(plain) or scale)

    def role(self, column: int) -> Role:
        """The heading's word, unless the cells carry a unit of their own."""
        first = next((text for text in self.texts(column) if self.block.cells.kinds[text] == FIGURE), "")
        role, unit = self.block.headings[column].role, words.heading_role(words.key(first).replace("\\", "¥"))
        if unit in words.NEVER_USAGE or (role is Role.UNKNOWN and unit is Role.USAGE):
            return unit
        return (
            Role.OTHER
            if role is Role.UNKNOWN and re.fullmatch(r"0\d+|\d{7,}|[\d.]+E\+[12]\d", first.strip())
            else role
        )

    def name(self, column: int) -> str:
        """The heading, unless it might hold something personal."""
        text = " ".join(self.block.headings[column].text.split())
        if text and len(text) <= 30 and not _PERSONAL.search(words.key(text)):
            return text
        return _("column %(number)s") % {"number": column + 1}

    def choose(self, columns: list[int]) -> Choice:
        roles: dict[Role, list[int]] = {role: [] for role in Role}
        for column in columns:
            roles[self.role(column)].append(column)
        said = " ".join([self.titles, *(heading.key for heading in self.block.headings)])
        if any("ガス" in heading.key for heading in self.block.headings) and not words.names_electricity(
            said
        ):
            raise not_electricity({Role.GAS})
        if named := roles[Role.BOUGHT] or roles[Role.USAGE]:
            column = self._one_of(named)
            self._refuse_split_figures(column)
            self._refuse_another_band(column, roles[Role.SPLIT])
            return Choice(self.read(column), [column])
        if len(roles[Role.SPLIT]) > 1:
            return self._add_up(roles[Role.SPLIT], roles[Role.TOTAL])
        if len(roles[Role.METER]) == 1:
            return self._meter(roles[Role.METER][0], roles[Role.METER_BEFORE], roles[Role.MULTIPLIER])
        if any(heading.role in (Role.USAGE, Role.BOUGHT) for heading in self.block.headings) and not any(
            roles[role] for role in (Role.GAS, Role.YEN, Role.POWER)
        ):
            raise no_figures()
        unnamed = [column for column in roles[Role.TOTAL] + roles[Role.UNKNOWN] if self._may_be_usage(column)]
        if not unnamed or roles[Role.GAS]:
            raise not_electricity({role for role, found in roles.items() if found})
        column = self._one_of(unnamed)
        self.notes.append(_("No heading names the unit, so the figures were taken as kWh of electricity."))
        return Choice(self.read(column), [column])

    def _may_be_usage(self, column: int) -> bool:
        heading = self.block.headings[column].key
        return not heading or bool(_VAGUE.search(heading)) or words.names_electricity(heading + self.titles)

    def _one_of(self, columns: list[int]) -> int:
        if len(columns) == 1:
            return columns[0]
        totals = [column for column in columns if _TOTAL.search(self.block.headings[column].key)]
        plain = [column for column in columns if self._is_plain(column)]
        if len(totals) == 1 or len(plain) == 1:
            return (totals if len(totals) == 1 else plain)[0]
        if len(columns) <= 10:
            figures = {column: self.read(column) for column in columns}
            for column, own in figures.items():
                others = [theirs for other, theirs in figures.items() if other != column]
                if all(theirs == own for theirs in others) or (len(others) > 1 and is_total(own, others)):
                    return column
        raise _ambiguous(columns)

    def _refuse_another_band(self, column: int, splits: list[int]) -> None:
        """Beside time bands, a column with an unfamiliar name is their total only if it adds up."""
        heading = self.block.headings[column]
        familiar = heading.role is Role.BOUGHT or _TOTAL.search(heading.key) or self._is_plain(column)
        if splits and not familiar and not is_total(self.read(column), [self.read(at) for at in splits]):
            raise _ambiguous(sorted([column, *splits]))

    def _is_plain(self, column: int) -> bool:
        return bool(_PLAIN_USAGE.fullmatch(re.sub(r" ?[(\[].*| k?wh$", "", self.block.headings[column].key)))

    def _refuse_split_figures(self, column: int) -> None:
        """An unquoted 1,234 falls into two cells, and makes its row longer than the header."""
        width = len(self.block.header[1]) if self.block.header else 0
        if not width or max(map(len, self.block.patterns)) <= width:
            return
        for at in self.rows:
            row = self.block.rows[at]
            split = re.fullmatch(r"\d{1,3},(\d{3}(\.\d+)?|\d\d?)", ",".join(row[column : column + 2]))
            if split and any(row[width:]) and (column + 1 == width or len(row[column + 1]) > 2):
                raise BadCell(
                    self.block.numbers[at],
                    column,
                    _("A comma seems to have split this figure in two. Write it without the comma."),
                )

    def _add_up(self, splits: list[int], totals: list[int]) -> Choice:
        parts = [self.read(column) for column in splits]
        for column in totals:
            if is_total(total := self.read(column), parts):
                return Choice(total, [column])
        self.notes.append(_("There is no total, so the time bands were added together."))
        # A band out of season is blank; one marked "---" was not measured.
        texts = zip(*(self.texts(column) for column in splits), strict=True)
        kwh: Figures = []
        for figures, cells in zip(zip(*parts, strict=True), texts, strict=True):
            known = [figure for figure in figures if figure is not None]
            whole = known and len(known) == sum(1 for text in cells if text.strip())
            kwh.append(sum(known, Decimal(0)) if whole else None)
        return Choice(kwh, splits)

    def _meter(self, column: int, before: list[int], multipliers: list[int]) -> Choice:
        if any(factor not in (None, 1) for at in multipliers for factor in self.read(at)):
            raise NotUsage(
                _("These are meter readings with a multiplier. A column of usage in kWh is needed.")
            )
        now = self.read(column)
        if not before:
            return Choice(now, [column], cumulative=True)
        kwh = [
            None if a is None or b is None else b - a for a, b in zip(self.read(before[0]), now, strict=True)
        ]
        for row, figure in zip(self.rows, kwh, strict=True):
            if figure is not None and figure < 0:
                raise BadCell(self.block.numbers[row], column, meter_went_back())
        self.notes.append(_("Usage was worked out from the differences between meter readings."))
        return Choice(kwh, [before[0], column])


def is_total(total: Figures, parts: list[Figures]) -> bool:
    """Whether every figure is the sum of its row's parts, give or take their rounding."""
    rows = [
        (own, sum(filter(None, rest))) for own, *rest in zip(total, *parts, strict=True) if own is not None
    ]
    return bool(rows) and all(
        abs(own - rest) <= (1 if own > 3 else own / 10) + own / 100 for own, rest in rows
    )


def _ambiguous(columns: list[int]) -> NotUsage:
    return NotUsage(
        _(
            "Several columns could be the usage (columns %(numbers)s). "
            "Keep only the right one, under the heading 使用量(kWh)."
        )
        % {"numbers": ", ".join(str(column + 1) for column in columns[:6]) + " …" * (len(columns) > 6)}
    )


def meter_went_back() -> str:
    return _("The meter reading goes down, as when a meter is replaced. A column of usage in kWh is needed.")


def no_figures() -> NotUsage:
    return NotUsage(_("The table has dates but no usage figures. Download a period that has readings."))


def not_electricity(found: set[Role]) -> NotUsage:
    if Role.GAS in found:
        return NotUsage(_("This looks like gas or water usage (m³). Electricity usage in kWh is needed."))
    if Role.SOLD in found:
        return NotUsage(_("This holds power sold or generated. The electricity used, in kWh, is needed."))
    if Role.POWER in found:
        return NotUsage(_("This holds power in kW, not energy. The electricity used, in kWh, is needed."))
    if Role.YEN in found:
        return NotUsage(
            _("This holds yen but no kWh. Choose a file with usage in kWh, or enter one bill's amount.")
        )
    if not found:
        return no_figures()
    return NotUsage(
        _("The table has dates, but no column of electricity usage. Put the heading 使用量(kWh) above it.")
    )
