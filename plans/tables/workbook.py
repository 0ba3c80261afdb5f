"""Opens an xlsx workbook: its sheets, its shared strings and the formats that mark dates."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from typing import NoReturn
from xml.parsers import expat

from django.utils.translation import gettext as _
from openpyxl.utils import range_boundaries

from plans.tables.formats import Format, format_of, shown
from plans.tables.limits import MAX_UNPACKED_BYTES, MEGABYTE, Table, UnreadableFile, check_extent
from plans.tables.worksheet import read_rows

Attributes = dict[str, str]

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    ArithmeticError,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    ValueError,
)
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_MAX_ELEMENTS = 500_000
_WORTH_COUNTING = 30 * MEGABYTE
_MAX_TAG_BYTES = 2 * MEGABYTE


def read_workbook(data: bytes, with_merges: bool) -> list[Table]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_archive(archive)
            return _Workbook(archive).tables(with_merges)
    except _DAMAGE:
        raise UnreadableFile(
            _("The workbook is damaged. Download it again, or open it in Excel and save it anew.")
        ) from None


def _check_archive(archive: zipfile.ZipFile) -> None:
    # zipfile stops at a member's declared size, so the declared sizes can be trusted.
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise UnreadableFile(
            _("Unpacked, the workbook is larger than the limit of %(limit)s MB. Split it into smaller files.")
            % {"limit": MAX_UNPACKED_BYTES // MEGABYTE}
        )
    if "xl/workbook.xml" not in archive.namelist():
        raise UnreadableFile(
            _(
                "This is a zip archive or a document that is not an Excel workbook. "
                "Unpack it, or save it as CSV or Excel (.xlsx)."
            )
        )
    if any(member.compress_type > zipfile.ZIP_DEFLATED for member in archive.infolist()):
        raise ValueError("Excel only deflates, and other methods unpack without a bound")


def _refuse_doctype(*_declaration: object) -> NoReturn:
    raise ValueError("No workbook has a DTD, and its entities could expand without a bound")


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _unescape(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.strings: list[str] = []
        self.formats: dict[str, Format] = {}
        self.from_1904 = False
        self.rows = self.cells = 0

    def tables(self, with_merges: bool) -> list[Table]:
        parts = {}
        for name, link in self._elements("xl/_rels/workbook.xml.rels"):
            if name == "Relationship":
                path = posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
                kind = link["Type"].rpartition("/")[2]
                parts[link["Id"] if kind == "worksheet" else kind] = path
        sheets = {}
        for name, element in self._elements("xl/workbook.xml"):
            if name == "workbookPr":
                self.from_1904 = element.get("date1904") in ("1", "true")
            elif name == "sheet" and element.get("state", "visible") == "visible" and element["id"] in parts:
                sheets[parts[element["id"]]] = element["name"]
        self._count_ahead(list(sheets))
        if "styles" in parts:
            self._read_formats(parts["styles"])
        if "sharedStrings" in parts:
            self._read_strings(parts["sharedStrings"])
        return [
            Table(name, self._read_sheet(path), self._merges(path) if with_merges else ())
            for path, name in sheets.items()
        ]

    def _count_ahead(self, paths: list[str]) -> None:
        """Counting tags refuses an oversized workbook long before parsing would."""
        rows = cells = 0
        for path in paths:
            if self.archive.getinfo(path).file_size < _WORTH_COUNTING:
                continue
            with self.archive.open(path) as part:
                while chunk := part.read(MEGABYTE):
                    rows += chunk.count(b"</c></row>")
                    cells += chunk.count(b"<c")
                    check_extent(rows, cells)

    def _parse(
        self,
        path: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
        fed = 0
        with self.archive.open(path) as part:
            while chunk := part.read(MEGABYTE):
                parser.Parse(chunk, False)
                fed += len(chunk)
                if fed - parser.CurrentByteIndex > _MAX_TAG_BYTES:
                    raise ValueError("One tag goes on for megabytes")
        parser.Parse(b"", True)

    def _elements(self, path: str) -> list[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []

        def start(name: str, attributes: Attributes) -> None:
            found.append((_local(name), {_local(key): value for key, value in attributes.items()}))
            if len(found) > _MAX_ELEMENTS:
                raise ValueError("More sheets or styles than Excel allows")

        self._parse(path, start)
        return found

    def _read_formats(self, path: str) -> None:
        codes, section = {}, ""
        for name, element in self._elements(path):
            if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = name
            elif name == "numFmt" and section == "numFmts":
                codes[element["numFmtId"]] = element["formatCode"]
            elif name == "xf" and section == "cellXfs":
                number = element.get("numFmtId", "0")
                self.formats[str(len(self.formats))] = format_of(int(number), codes.get(number))

    def _read_strings(self, path: str) -> None:
        text: list[str] = []
        pieces: list[str] = []

        def start(name: str, _attributes: Attributes) -> None:
            text.clear()

        def end(name: str) -> None:
            name = _local(name)
            if name == "t":
                pieces.append("".join(text))
            elif name == "rPh":  # The reading (furigana) that Japanese Excel stores with typed text.
                del pieces[-1:]
            elif name == "si":
                self.strings.append(_unescape("".join(pieces)))
                pieces.clear()
                check_extent(0, len(self.strings))

        self._parse(path, start, end, text.append)

    def _read_sheet(self, path: str) -> list[list[str]]:
        with io.TextIOWrapper(self.archive.open(path), "utf-8") as xml:
            rows = read_rows(xml, self._value)
        self.rows += len(rows)
        self.cells += sum(map(len, rows))
        check_extent(self.rows, self.cells)
        return rows

    def _merges(self, path: str) -> tuple[tuple[int, int, int], ...]:
        found = set()

        def start(name: str, attributes: Attributes) -> None:
            if _local(name) == "mergeCell":
                column, first, _last_column, last = range_boundaries(attributes["ref"])
                if column and first and last and first < last:
                    found.add((column, first, last))

        self._parse(path, start)
        return tuple(found)

    def _value(self, text: str, kind: str, style: str) -> str:
        if kind == "s":
            return self.strings[int(text)]
        if kind == "b":
            return "TRUE" if text == "1" else "FALSE"
        if kind == "d":
            return text.removesuffix("Z").replace("T", " ").removesuffix(" 00:00:00")
        if kind == "n" and text.strip():
            return shown(text, self.formats.get(style, Format.NUMBER), from_1904=self.from_1904)
        return _unescape(text)
