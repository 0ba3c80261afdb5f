"""Reads delimited text, finding its encoding and its delimiter."""

import codecs
import csv
import io
import re
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from plans.tables.limits import Table, UnreadableFile, check_extent

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Commas come last: they also occur inside the figures of files that use another delimiter.
_DELIMITERS = "\t;|,"
_SAMPLE = 65_536
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_MARKUP = re.compile(r"\s*<(!doctype|html|\?xml|table|head|meta)", re.IGNORECASE)


class _BrokenRow(UnreadableFile):
    pass


def read_text(data: bytes) -> Table:
    text = _decode(data).replace("\ufeff", "").rstrip("\0\x1a\r\n")
    if _CONTROL.search(text):
        raise _not_text()
    if _MARKUP.match(text):
        raise UnreadableFile(
            _("This is a web page or XML, not a table. Download the CSV, or save it as CSV from Excel.")
        )
    if declared := re.match(r'"?sep=([\t;|,])"?(?=[\r\n])', text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text[:_SAMPLE])
    check_extent(0, text.count(delimiter))
    if '"' not in text:
        check_extent(text.count("\n") + 1, 0)
    try:
        return Table("", _rows(text, delimiter, strict=True))
    except _BrokenRow:
        return Table("", _rows(text, delimiter, strict=False))


def _decode(data: bytes) -> str:
    for encoding in _likely_encodings(data):
        with suppress(UnicodeError):
            return data.decode(encoding)
    raise _not_text()


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    head = data[:_SAMPLE].rstrip(b"\0")
    if b"\0" in head:
        return ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    if b"\x1b$B" in head:
        return ["iso2022_jp_ext"]
    # Shift_JIS kana and common kanji are invalid as EUC-JP, whereas EUC-JP often passes for Shift_JIS.
    return ["utf-8", "euc_jp", "cp932", "euc_jis_2004"]


def _not_text() -> UnreadableFile:
    return UnreadableFile(
        _(
            "The file is damaged, or is not text in UTF-8, Shift_JIS, EUC-JP or UTF-16. "
            "Save it as CSV (UTF-8) or Excel (.xlsx)."
        )
    )


def _delimiter(sample: str) -> str:
    """The first that splits about as many lines as any other does."""
    split_lines = dict.fromkeys(_DELIMITERS, 0)
    for delimiter in _DELIMITERS:
        with suppress(csv.Error):
            for row in islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), 500):
                split_lines[delimiter] += len(row) > 1
    most = max(split_lines.values())
    return next((mark for mark, lines in split_lines.items() if lines > 0.8 * most), ",")


def _rows(text: str, delimiter: str, *, strict: bool) -> list[list[str]]:
    """Where quoting is loose no cell may span lines: a stray quote would swallow the rows below it."""
    lines = io.StringIO(text if strict else text + "\n", newline="")
    rows: list[list[str]] = []
    # Most cells repeat, so one copy of each saves most of the memory.
    shared = dict[str, str]().setdefault
    try:
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict):
            if not strict and any("\n" in cell or "\r" in cell for cell in row):
                raise csv.Error
            rows.append(list(map(shared, row, row)))
            check_extent(len(rows), 0)
    except csv.Error:
        raise _BrokenRow(
            _(
                "Row %(row)s has a quotation mark that is not closed, or a cell that is too long. "
                "Correct it, or download the file again."
            )
            % {"row": len(rows) + 1}
        ) from None
    return rows
