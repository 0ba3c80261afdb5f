"""How much one request may bring, in all of its files together."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_ROWS = 500_000
MAX_CELLS = 10_000_000


class UnreadableFile(Exception):
    """Its text names the cause and the fix, in the user's language, and quotes nothing from the file."""


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise UnreadableFile(
            _("The file is larger than the limit of %(limit)s MB. Split it into smaller files.")
            % {"limit": MAX_FILE_BYTES // MEGABYTE}
        )


@dataclass
class Allowance:
    """What the files read so far have taken of the limits."""

    rows: int = 0
    cells: int = 0
    unpacked: int = 0

    def check(self, rows: int = 0, cells: int = 0) -> None:
        """Refuses this much more, if it is too much."""
        if self.rows + rows > MAX_ROWS:
            raise UnreadableFile(
                _("The limit is %(limit)s rows in all. Send fewer files, or only the rows that are needed.")
                % {"limit": f"{MAX_ROWS:,}"}
            )
        if self.cells + cells > MAX_CELLS:
            raise UnreadableFile(
                _("The limit is %(limit)s cells in all. Send fewer files, or only the columns needed.")
                % {"limit": f"{MAX_CELLS:,}"}
            )

    def take(self, rows: int = 0, cells: int = 0, unpacked: int = 0) -> None:
        self.check(rows, cells)
        if self.unpacked + unpacked > MAX_UNPACKED_BYTES:
            raise UnreadableFile(
                _("The limit is %(limit)s MB of unpacked workbooks in all. Send fewer or smaller files.")
                % {"limit": MAX_UNPACKED_BYTES // MEGABYTE}
            )
        self.rows += rows
        self.cells += cells
        self.unpacked += unpacked
