"""What a table is, and how large one may be."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_ROWS = 500_000
# A small workbook can place its cells far apart, and the blanks between them take memory.
MAX_CELLS = 10_000_000


class UnreadableFile(Exception):
    """Its text names the cause and the fix, in the user's language, and quotes nothing from the file."""


@dataclass(frozen=True)
class Table:
    """`rows[0]` is row 1. Rows differ in length, and a blank one may be `[]`. A text file has no name."""

    name: str
    rows: list[list[str]]
    # Cells merged downward: the column, the first row and the last, counted from 1.
    merges: tuple[tuple[int, int, int], ...] = ()


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise UnreadableFile(
            _("The file is larger than the limit of %(limit)s MB. Split it into smaller files.")
            % {"limit": MAX_FILE_BYTES // MEGABYTE}
        )


def check_extent(rows: int, cells: int) -> None:
    if rows > MAX_ROWS:
        raise UnreadableFile(
            _("The file has more than the limit of %(limit)s rows. Keep only the rows that are needed.")
            % {"limit": f"{MAX_ROWS:,}"}
        )
    if cells > MAX_CELLS:
        raise UnreadableFile(
            _("The file has more than the limit of %(limit)s cells. Keep only the columns that are needed.")
            % {"limit": f"{MAX_CELLS:,}"}
        )
