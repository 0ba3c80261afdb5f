"""What a table is."""

from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from django.utils.translation import gettext as _

Rows = TypeVar("Rows")


class Cell(NamedTuple):
    """Counted from 1."""

    row: int
    column: int


@dataclass(frozen=True)
class TableOf(Generic[Rows]):
    """`rows[0]` is row 1. Rows differ in length, and a blank one may be `[]`. A text file has no name."""

    name: str
    rows: Rows
    # Cells merged downward: the column, the first row and the last, counted from 1.
    merges: tuple[tuple[int, int, int], ...] = ()
    # The first formulas whose result the workbook does not hold. They are blank in `rows`.
    unsaved: tuple[Cell, ...] = ()
    # Whether the workbook counts days from 1904, which matters for a date that is not formatted as one.
    from_1904: bool = False


class Table(TableOf[list[list[str]]]):
    """A table whose rows are plain lists."""


def unsaved_formula() -> str:
    return _("This formula has no saved value. Open the workbook in Excel and save it, or type the value.")
