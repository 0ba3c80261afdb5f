"""Turns the bytes of a CSV, TSV or xlsx file into rows of text, going by content and never by name."""

from django.utils.translation import gettext as _

from plans.tables.limits import (
    MAX_CELLS,
    MAX_FILE_BYTES,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    MEGABYTE,
    Table,
    UnreadableFile,
    check_size,
)
from plans.tables.text import read_text
from plans.tables.workbook import read_workbook

__all__ = [
    "MAX_CELLS",
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "MAX_UNPACKED_BYTES",
    "MEGABYTE",
    "Table",
    "UnreadableFile",
    "check_size",
    "read_tables",
]

_IMAGES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*", b"RIFF")
_ARCHIVES = (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ", b"BZh9")


def read_tables(data: bytes, *, with_merges: bool = False) -> list[Table]:
    """One table for a text file, or one for each visible worksheet that holds anything.

    Finding merged cells takes a second pass over a workbook, so it is done on request.
    """
    check_size(len(data))
    _refuse_other_formats(data)
    tables = (
        read_workbook(data, with_merges) if data.startswith((b"PK\3\4", b"PK\5\6")) else [read_text(data)]
    )
    tables = [table for table in tables if any(cell.strip() for row in table.rows for cell in row)]
    if not tables:
        raise UnreadableFile(_("The file is empty. Download or save it again, and choose the new file."))
    return tables


def _refuse_other_formats(data: bytes) -> None:
    if data[:1024].lstrip().startswith(b"%PDF"):
        raise UnreadableFile(_("This is a PDF, which cannot be read. A CSV or Excel (.xlsx) file is needed."))
    if data.startswith(_IMAGES) or data[4:8] == b"ftyp":
        raise UnreadableFile(
            _("This is an image, which cannot be read. A CSV or Excel (.xlsx) file is needed.")
        )
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise UnreadableFile(
            _(
                "This is an old Excel file (.xls) or one with a password. "
                "Save it as .xlsx or CSV, without a password."
            )
        )
    if data.startswith(_ARCHIVES):
        raise UnreadableFile(
            _("This is a compressed archive. Unpack it, and choose the CSV or Excel (.xlsx) files inside.")
        )
