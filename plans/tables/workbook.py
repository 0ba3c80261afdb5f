"""Opens an xlsx workbook: its sheets, its shared strings and the formats that mark dates."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn
from xml.parsers import expat

from django.utils.translation import gettext as _
from openpyxl.utils import range_boundaries

from plans.tables.formats import Format, format_of, shown
from plans.tables.limits import MEGABYTE, Allowance, UnreadableFile
from plans.tables.packed import PackedRows, PackedTexts
from plans.tables.table import TableOf
from plans.tables.worksheet import Worksheet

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
_ROW_ENDS, _CELL_ENDS = (b"</c></row>", b"</x:c></x:row>"), (b"</c>", b"</x:c>")
_YES = ("1", "true")
_MAX_ELEMENTS = 500_000
_MAX_TAG_BYTES = 2 * MEGABYTE


def read_workbook(
    data: bytes, allowance: Allowance, *, with_merges: bool, longest: int | None
) -> list[TableOf[PackedRows]]:
    with _opened(data, allowance) as workbook:
        return workbook.tables(with_merges, longest)


def count_workbook(data: bytes, allowance: Allowance) -> None:
    with _opened(data, allowance) as workbook:
        workbook.count()


def unpacked_bytes(data: bytes) -> int:
    with suppress(*_DAMAGE), zipfile.ZipFile(io.BytesIO(data)) as archive:
        return _declared_size(archive)
    return 0


def _declared_size(archive: zipfile.ZipFile) -> int:
    # zipfile stops at a member's declared size, so the declared sizes can be trusted.
    return sum(member.file_size for member in archive.infolist())


@contextmanager
def _opened(data: bytes, allowance: Allowance) -> Iterator["_Workbook"]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            allowance.take(unpacked=_declared_size(archive))
            _check_archive(archive)
            yield _Workbook(archive, allowance)
    except _DAMAGE:
        raise UnreadableFile(
            _("The workbook is damaged. Download it again, or open it in Excel and save it anew.")
        ) from None


def _check_archive(archive: zipfile.ZipFile) -> None:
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


def _count(spellings: tuple[bytes, ...], before: bytes, chunk: bytes) -> int:
    """A tag may have begun in the chunk before."""
    return sum((before[1 - len(tag) :] + chunk).count(tag) for tag in spellings)


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _unescape(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile, allowance: Allowance) -> None:
        self.archive, self.allowance = archive, allowance
        self.strings = PackedTexts()
        self.formats: dict[str, Format] = {}
        self.from_1904 = self.is_uncalculated = False
        self.parts: dict[str, str] = {}  # The path of each worksheet by its id, and of other parts by kind.
        self.sheets: dict[str, str] = {}  # The name of each visible worksheet by its path.
        self._read_contents()

    def _read_contents(self) -> None:
        for name, link in self._elements("xl/_rels/workbook.xml.rels"):
            if name == "Relationship":
                path = posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
                kind = link["Type"].rpartition("/")[2]
                self.parts[link["Id"] if kind == "worksheet" else kind] = path
        for name, element in self._elements("xl/workbook.xml"):
            if name == "extLst":  # Extensions reuse names: x15:workbookPr says nothing of the dates.
                break
            if name == "workbookPr" and "date1904" in element:
                self.from_1904 = element["date1904"] in _YES
            elif name == "calcPr":
                self.is_uncalculated = element.get("fullCalcOnLoad") in _YES
            elif (
                name == "sheet"
                and element.get("state", "visible") == "visible"
                and element["id"] in self.parts
            ):
                self.sheets[self.parts[element["id"]]] = element["name"]

    def count(self) -> None:
        for path in self.sheets:
            with self.archive.open(path) as part:
                before = b""
                while chunk := part.read(MEGABYTE):
                    self.allowance.take(_count(_ROW_ENDS, before, chunk), _count(_CELL_ENDS, before, chunk))
                    before = chunk

    def tables(self, with_merges: bool, longest: int | None) -> list[TableOf[PackedRows]]:
        if "styles" in self.parts:
            self._read_formats(self.parts["styles"])
        if "sharedStrings" in self.parts:
            self._read_strings(self.parts["sharedStrings"], longest)
        tables = []
        for path, name in self.sheets.items():
            sheet = Worksheet(self._value, self.allowance, longest, self.is_uncalculated)
            with io.TextIOWrapper(self.archive.open(path), "utf-8") as xml:
                sheet.read(xml)
            merges = self._merges(path) if with_merges else ()
            tables.append(TableOf(name, sheet.rows, merges, tuple(sheet.unsaved), self.from_1904))
        return tables

    def _parsing(
        self,
        path: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> Iterator[None]:
        """Calls the handlers, and pauses after each megabyte."""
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
                yield
        parser.Parse(b"", True)
        yield

    def _elements(self, path: str) -> Iterator[tuple[str, Attributes]]:
        found: list[tuple[str, Attributes]] = []

        def start(name: str, attributes: Attributes) -> None:
            found.append((_local(name), {_local(key): value for key, value in attributes.items()}))

        count = 0
        for _pause in self._parsing(path, start):
            if (count := count + len(found)) > _MAX_ELEMENTS:
                raise ValueError("More sheets or styles than Excel allows")
            yield from found
            found.clear()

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

    def _read_strings(self, path: str, longest: int | None) -> None:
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
                self.strings.append(_unescape("".join(pieces))[:longest])
                pieces.clear()

        for _pause in self._parsing(path, start, end, text.append):
            self.allowance.check(cells=len(self.strings))

    def _merges(self, path: str) -> tuple[tuple[int, int, int], ...]:
        found = set()

        def start(name: str, attributes: Attributes) -> None:
            if _local(name) == "mergeCell":
                column, first, _last_column, last = range_boundaries(attributes["ref"])
                if column and first and last and first < last:
                    found.add((column, first, last))

        list(self._parsing(path, start))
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
