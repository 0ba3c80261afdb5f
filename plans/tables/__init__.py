"""Turns the bytes of a CSV, TSV or xlsx file into rows of text, going by content and never by name."""

from dataclasses import replace
from functools import lru_cache

from django.utils.translation import gettext as _

from plans.tables.limits import (
    MAX_CELLS,
    MAX_FILE_BYTES,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    MEGABYTE,
    Allowance,
    UnreadableFile,
    check_size,
)
from plans.tables.packed import PackedColumns, PackedRows
from plans.tables.table import Cell, Table, TableOf, unsaved_formula
from plans.tables.text import count_text, read_text
from plans.tables.workbook import count_workbook, read_workbook, unpacked_bytes

__all__ = [
    "MAX_CELLS",
    "MAX_FILE_BYTES",
    "MAX_ROWS",
    "MAX_UNPACKED_BYTES",
    "MEGABYTE",
    "Allowance",
    "Cell",
    "PackedColumns",
    "PackedRows",
    "Table",
    "TableOf",
    "UnreadableFile",
    "check_size",
    "count_ahead",
    "read_packed",
    "read_tables",
    "unpacked_size",
    "unsaved_formula",
]

_WORKBOOKS = (b"PK\3\4", b"PK\5\6")
_IMAGES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*", b"RIFF")
_ARCHIVES = (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ", b"BZh9")


def read_tables(data: bytes, *, with_merges: bool = False, allowance: Allowance | None = None) -> list[Table]:
    """One table for a text file, or one for each visible worksheet that holds anything.

    Finding merged cells takes a second pass over a workbook, so it is done on request.
    The files of one request share an `allowance`.
    """
    allowance = allowance or Allowance()
    count_ahead(data, replace(allowance))
    # Most cells repeat, so one copy of each saves most of the memory.
    shared = lru_cache(maxsize=2**16)(str)
    return [
        Table(table.name, [list(map(shared, row)) for row in table.rows], table.merges, table.unsaved)
        for table in read_packed(data, allowance, with_merges=with_merges)
    ]


def read_packed(
    data: bytes, allowance: Allowance, *, with_merges: bool = False, longest: int | None = None
) -> list[TableOf[PackedRows]]:
    """The same tables in a fraction of the memory. A workbook's cells are cut to `longest` characters."""
    check_size(len(data))
    _refuse_other_formats(data)
    if data.startswith(_WORKBOOKS):
        tables = read_workbook(data, allowance, with_merges=with_merges, longest=longest)
    else:
        tables = [TableOf("", read_text(data, allowance))]
    tables = [table for table in tables if any(cell.strip() for row in table.rows for cell in row)]
    if not tables:
        raise UnreadableFile(_("The file is empty. Download or save it again, and choose the new file."))
    return tables


def count_ahead(data: bytes, allowance: Allowance) -> None:
    """Takes what a quick count shows that the file needs at least, to refuse it long before reading would."""
    check_size(len(data))
    _refuse_other_formats(data)
    (count_workbook if data.startswith(_WORKBOOKS) else count_text)(data, allowance)


def unpacked_size(data: bytes) -> int:
    """The bytes that reading has to go through."""
    return max(len(data), unpacked_bytes(data) if data.startswith(_WORKBOOKS) else 0)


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
