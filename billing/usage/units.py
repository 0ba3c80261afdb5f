"""Reads a block's columns of figures in kWh, by the unit that the file states or the customer chose."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import compress, islice
from typing import NamedTuple

from django.utils.translation import gettext as _

from billing.usage import words
from billing.usage.blocks import Block
from billing.usage.cells import BLANK, FIGURE, GAP, Cells, Memo
from billing.usage.choice import KWH_IN, Unit
from billing.usage.errors import BadCell
from billing.usage.words import Role

Figures = list[Decimal | None]

ONE = Decimal(1)
_SAMPLE = 2000
_BEYOND_ANY_METER = 10**15
_ID = re.compile(r"0\d+|\d{7,}|[\d.]+E\+[12]\d")
# ECHONET Lite's codes for a smart meter's unit (property 0xE1).
_UNIT_CODE = re.compile(r"(?:0x0?|0)([0-4a-d])|([0234])")
_CODED_POWERS = {"0": 0, "1": -1, "2": -2, "3": -3, "4": -4, "a": 1, "b": 2, "c": 3, "d": 4}


class Scale(NamedTuple):
    """The kWh that a figure of 1 stands for, and whether that is known or only assumed."""

    kwh: Decimal
    is_known: bool = True


def in_kwh(text: str, scale: Decimal, cells: Cells, *, is_chosen: bool = False) -> Decimal | None:
    """A unit in the cell itself counts, unless the customer chose one. Raises ValueError with the problem."""
    figure = cells.figures[text]
    plain = "" if text.replace(".", "", 1).isdecimal() and figure is not None else words.key(text)
    if figure is None and (plain.startswith("#") or not re.search(r"\d", plain)):
        return None
    if figure is None or figure > _BEYOND_ANY_METER:
        raise ValueError(_("This is not a number of kWh. Correct it, or leave the cell empty."))
    if figure < 0:
        raise ValueError(_("Usage cannot be negative. Correct it, or leave the cell empty."))
    return abs(figure) * ((plain and not is_chosen and words.scale_to_kwh(plain)) or scale)


def is_error_code(figure: Decimal | None) -> bool:
    """What loggers write for a counter that did not answer."""
    return figure in (-1, -99, -999, -9999, -99999)


class FigureReader:
    """Reads the rows of a block that have a date; `rows` are their places in the block."""

    def __init__(self, block: Block, rows: list[int], titles: list[str]) -> None:
        self.block, self.rows = block, rows
        self.unit: Unit | None = None  # The customer's choice.
        self.titles = " ".join(titles)
        self.unstated = Scale(ONE, is_known=False)
        self._wanted = bytearray(len(block))
        for row in rows:
            self._wanted[row] = 1
        self._memos: dict[Decimal, Memo[Decimal | None]] = {}

    def texts(self, column: int) -> Iterator[str]:
        return compress(self.block.texts(column), self._wanted)

    def read(self, column: int) -> Figures:
        return list(self.each(column))

    def each(self, column: int, scale: Decimal | None = None) -> Iterator[Decimal | None]:
        size, cells, is_chosen = scale or self.scale(column).kwh, self.block.cells, bool(self.unit)
        memo = self._memos.setdefault(size, Memo(lambda text: in_kwh(text, size, cells, is_chosen=is_chosen)))
        is_counter = self.block.headings[column].role is Role.METER
        for row, text in zip(self.rows, self.texts(column), strict=True):
            try:
                yield memo[text]
            except ValueError as problem:
                if is_counter and is_error_code(cells.figures[text]):
                    yield None
                    continue
                raise BadCell(self.block.numbers[row], column, str(problem)) from None

    def first(self, column: int) -> str:
        kinds = self.block.cells.kinds
        return next((text for text in self.texts(column) if kinds[text] == FIGURE), "")

    def example(self, column: int) -> Decimal | None:
        return next(filter(None, self._sample(column, 50)), None)

    def is_whole(self, column: int) -> bool:
        return all(
            figure is None or figure == figure.to_integral() for figure in self._sample(column, _SAMPLE)
        )

    def _sample(self, column: int, size: int) -> Iterator[Decimal | None]:
        return map(self.block.cells.figures.__getitem__, islice(self.texts(column), size))

    def role(self, column: int) -> Role:
        """The heading's word, unless the cells carry a unit of their own."""
        first = self.first(column)
        role, unit = self.block.headings[column].role, words.heading_role(words.key(first).replace("\\", "¥"))
        if unit in words.NEVER_USAGE or (role is Role.UNKNOWN and unit is Role.USAGE):
            return unit
        return Role.OTHER if role is Role.UNKNOWN and _ID.fullmatch(first.strip()) else role

    def is_identifier(self, column: int) -> bool:
        named = words.names_identifier(self.block.headings[column].key)
        return self.role(column) is Role.OTHER and (named or bool(_ID.fullmatch(self.first(column).strip())))

    def scale(self, column: int) -> Scale:
        if self.unit:
            return Scale(KWH_IN[self.unit])
        heading = self.block.headings[column]
        said = f"{heading.key} {self._unit_above(column)}"
        own = words.scale_to_kwh(said) or words.scale_to_kwh(heading.group)
        step = words.step_in_heading(said)
        if not own or heading.role is Role.METER:
            step = step or self._step_in_column or words.step_in_title(self.titles)
        # Over figures with decimals, "0.1kWh" only says how finely they are rounded.
        if step and self.is_whole(column):
            return Scale(step)
        if words.has_unclear_factor(said):
            return self.unstated
        if size := own or words.scale_to_kwh(self.titles):
            return Scale(size)
        return Scale(ONE) if words.scale_to_kwh(words.key(self.first(column))) else self.unstated

    def _unit_above(self, column: int) -> str:
        """A row of units such as "0.1kWh" passes for a first row of figures without a date."""
        text = "" if self._wanted[0] else words.key(next(self.block.texts(column)))
        return text if re.fullmatch(r"0\.0*1 ?kwh", text) else ""

    @cached_property
    def _step_in_column(self) -> Decimal | None:
        for at, heading in enumerate(self.block.headings):
            if heading.role is not Role.UNIT:
                continue
            texts = {
                words.key(text)
                for text in set(self.texts(at))
                if self.block.cells.kinds[text] not in (BLANK, GAP)
            }
            if len(texts) > 1:  # A failed read leaves zeros all along its row.
                texts -= {"0", "0.0"}
            if len(texts) != 1:
                continue
            (text,) = texts
            if code := _UNIT_CODE.fullmatch(text):
                return Decimal(10) ** _CODED_POWERS[code[1] or code[2]]
            size, figure = words.scale_to_kwh(f"{text} {heading.key}"), self.block.cells.figures[text]
            # A bare 1 is 1 kWh, or the code for 0.1 kWh.
            if figure and 0 < figure <= 10_000 and (size or figure != 1):
                return figure * (size or ONE)
        return None
