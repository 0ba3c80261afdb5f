"""Reads delimited text, finding its encoding and its delimiter."""

import codecs
import csv
import io
import re
from contextlib import suppress
from itertools import islice, pairwise

from django.utils.translation import gettext as _

from plans.tables.limits import MAX_ROWS, Allowance, UnreadableFile
from plans.tables.packed import PackedRows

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


def count_text(data: bytes, allowance: Allowance) -> None:
    """Lines are rows, unless a quoted cell may span them or the text is UTF-16."""
    if b'"' not in data and b"\0" not in data:
        allowance.take(rows=data.rstrip(b"\x1a\r\n").count(b"\n") + 1)


def read_text(data: bytes, allowance: Allowance) -> PackedRows:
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
    allowance.take(cells=text.count(delimiter))
    try:
        rows = _rows(text, delimiter, allowance, strict=True)
    except _BrokenRow:
        rows = _rows(text, delimiter, allowance, strict=False)
    allowance.take(rows=len(rows))
    return rows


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
    split_lines |= {mark: 0 for mark in ";|" if _is_inside_cells(mark, sample)}
    most = max(split_lines.values())
    return next((mark for mark, lines in split_lines.items() if lines > 0.8 * most), ",")


def _is_inside_cells(mark: str, sample: str) -> bool:
    """As in `tokyo|kansai`: commas split the first line that has it just as they split the line above."""
    with suppress(csv.Error):
        rows = (row for row in csv.reader(io.StringIO(sample, newline="")) if any(row))
        for above, row in pairwise(islice(rows, 500)):
            if any(mark in cell for cell in row):
                return len(row) == len(above) > 1 and not any(mark in cell for cell in above)
    return False


def _rows(text: str, delimiter: str, allowance: Allowance, *, strict: bool) -> PackedRows:
    """Where quoting is loose no cell may span lines: a stray quote would swallow the rows below it."""
    # StringIO would hold four bytes a character.
    lines = io.TextIOWrapper(io.BytesIO((text if strict else text + "\n").encode()), "utf-8", newline="")
    rows = PackedRows()
    try:
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
        for number, row in enumerate(reader, 1):
            if not strict and any("\n" in cell or "\r" in cell for cell in row):
                raise csv.Error
            if len(row) > MAX_ROWS:  # Too many even for a table that runs across.
                message = _("Row %(row)s has more than %(limit)s cells. Check that this is the right file.")
                raise UnreadableFile(message % {"row": number, "limit": f"{MAX_ROWS:,}"})
            rows.append(row)
            allowance.check(number)
    except csv.Error:
        raise _BrokenRow(
            _(
                "Row %(row)s has a quotation mark that is not closed, or a cell that is too long. "
                "Correct it, or download the file again."
            )
            % {"row": len(rows) + 1}
        ) from None
    rows.close()
    return rows
