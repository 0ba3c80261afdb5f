import io
import zipfile
from datetime import date, datetime, time, timedelta

import pytest
from django.utils import translation
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from plans.tables import (
    MAX_FILE_BYTES,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    Allowance,
    Cell,
    Table,
    UnreadableFile,
    read_tables,
)

ROWS = [["年月", "名称", "単価"], ["2026/09", "従量電灯Ｂ", "29.8"]]
TEXT = "年月,名称,単価\r\n2026/09,従量電灯Ｂ,29.8\r\n"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


@pytest.fixture(autouse=True)
def _in_english():
    with translation.override("en"):
        yield


def rows_of(data):
    (table,) = read_tables(data.encode() if isinstance(data, str) else data)
    return table.rows


def saved(book):
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def raw_workbook(rows, strings="", styles="", prolog="", before="", after=""):
    links = {"worksheet": "sheet.xml", "sharedStrings": "strings.xml", "styles": "styles.xml"}
    related = "".join(f'<Relationship Id="{k}" Type="{LINKS}/{k}" Target="{v}"/>' for k, v in links.items())
    return zipped(
        {
            "xl/workbook.xml": f'<workbook>{before}<sheet name="a" r:id="worksheet"/>{after}</workbook>',
            "xl/_rels/workbook.xml.rels": f"<Relationships>{related}</Relationships>",
            "xl/sheet.xml": f"{prolog}<worksheet><sheetData>{rows}</sheetData></worksheet>",
            "xl/strings.xml": f"<sst>{strings}</sst>",
            "xl/styles.xml": f"<styleSheet><cellXfs>{styles}</cellXfs></styleSheet>",
        }
    )


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "cp932", "euc_jp", "iso2022_jp", "utf-16", "utf-16-le", "utf-16-be", "utf-32"],
)
@pytest.mark.parametrize("delimiter", ",\t;|")
def test_encoding_and_delimiter_are_told_from_the_content(encoding, delimiter):
    assert rows_of(TEXT.replace(",", delimiter).encode(encoding)) == ROWS


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("title\r\n\r\na,b\rc,d\n\n\x1a", [["title"], [], ["a", "b"], ["c", "d"]]),
        ("sep=;\na;b,c", [[], ["a", "b,c"]]),
        ("a;0,1;0,2\nb;0,3;0,4", [["a", "0,1", "0,2"], ["b", "0,3", "0,4"]]),
        ("a,b;c\nd,e\nf,g", [["a", "b;c"], ["d", "e"], ["f", "g"]]),
        ('a, "1,200","two\nlines"', [["a", "1,200", "two\nlines"]]),
        ('"a" ,b', [["a ", "b"]]),
    ],
)
def test_text_keeps_its_blank_rows_and_quoted_cells(text, rows):
    assert rows_of(text) == rows


def test_each_visible_worksheet_with_content_is_a_table():
    book = Workbook()
    for name in ("料金", "hidden", "燃料"):
        book.create_sheet(name)["B3"] = f" {name} "
    book["hidden"].sheet_state = "hidden"
    assert read_tables(saved(book)) == [Table(name, [[], [], ["", f" {name} "]]) for name in ("料金", "燃料")]


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (29.8, "0.00", "29.8"),
        (300.0, "General", "300"),
        (0.1 + 0.2, "General", "0.3"),
        (0.00001, "0.00E+00", "0.00001"),
        (-12.5, '#,##0.0"kWh";[Red]-0.0', "-12.5"),
        (date(2026, 9, 1), 'yyyy"年"m"月"', "2026-09-01"),
        (date(2026, 9, 1), '[$-411]ggge"年"m"月"d"日"', "2026-09-01"),
        (datetime(2026, 9, 1, 0, 30), "m/d h:mm", "2026-09-01 00:30"),
        (time(23, 30), "h:mm", "23:30"),
        (timedelta(hours=24), "[h]:mm", "24:00"),
        (True, "General", "TRUE"),
    ],
)
@pytest.mark.parametrize("mac", [False, True])
def test_cells_become_exact_text(value, number_format, text, mac):
    book = Workbook()
    if mac:
        book.epoch = CALENDAR_MAC_1904
    book.active["A1"] = value
    book.active["A1"].number_format = number_format
    assert rows_of(saved(book)) == [[text]]


def test_what_japanese_excel_writes_is_read_as_it_shows():
    strings = "<si><r><t>使用</t></r><r><t>量_x000D_</t></r><rPh><t>シヨウリョウ</t></rPh></si>"
    cells = '<c t="s"><v>0</v></c><c s="1"><v>46266</v></c><c><f>1+1</f>\n <v>2</v>\n</c>'
    data = raw_workbook(f"<row>{cells}</row>", strings, '<xf numFmtId="0"/><xf numFmtId="55"/>')
    assert rows_of(data) == [["使用量\r", "2026-09-01", "2"]]


def test_cells_are_read_however_their_xml_is_written():
    cells = (
        """<c s="0" r='B2' t="inlineStr"><is><r><t>A&amp;B </t></r><r>"""
        """<t xml:space="preserve">&lt;c&#62;</t></r>"""
        """<rPh><t>エー</t></rPh></is></c><c r="C2" s="0"/><c><v/></c><c t="e"><v>#N/A</v></c>"""
    )
    data = raw_workbook(f'<row r="1"/><row spans="1:5" r="2">{cells}</row>')
    assert rows_of(data) == [[], ["", "A&B <c>", "", "", "#N/A"]]


def test_a_sheet_longer_than_one_read_loses_no_row():
    rows = "".join(f'<row><c t="str"><v>{"あ" * 50}{n}</v></c></row>' for n in range(40_000))
    assert rows_of(raw_workbook(rows)) == [[f"{'あ' * 50}{n}"] for n in range(40_000)]


@pytest.mark.parametrize(
    ("build", "says"),
    [
        (lambda: b"", "empty"),
        (lambda: b"\xef\xbb\xbf ,,\r\n", "empty"),
        (lambda: saved(Workbook()), "empty"),
        (lambda: b"%PDF-1.7", "PDF"),
        (lambda: b"\x89PNG\r\n", "image"),
        (lambda: b"\0\0\0\x18ftypheic", "image"),
        (lambda: b"\xd0\xcf\x11\xe0\xa1\xb1", r"old Excel file \(.xls\)"),
        (lambda: zipped({"a.csv": "a,b"}), "zip archive"),
        (lambda: b"\x1f\x8b\x08", "compressed"),
        (lambda: b"<!DOCTYPE html><p>Log in", "web page"),
        (lambda: bytes(range(255)), "not text"),
        (lambda: b'a,b\nc,"d\ne,f', "Row 2 has a quotation mark"),
        (lambda: saved(Workbook())[:-40], "damaged"),
        (lambda: raw_workbook("", prolog='<!DOCTYPE a [<!ENTITY b "c">]>'), "damaged"),
        (lambda: b"a" * (MAX_FILE_BYTES + 1), "20 MB"),
        (lambda: zipped({"xl/workbook.xml": bytes(MAX_UNPACKED_BYTES + 1)}), "200 MB"),
        (lambda: b"1\n" * (MAX_ROWS + 1), "500,000 rows"),
        (lambda: b"1," * MAX_ROWS, "Row 1 has more than 500,000 cells"),
        (lambda: b'"1"\r' * (MAX_ROWS + 1), "500,000 rows"),
        (lambda: raw_workbook("<row><c><v>1</v></c></row>" * (MAX_ROWS + 1)), "500,000 rows"),
        (lambda: raw_workbook('<row r="999999999"><c><v>1</v></c></row>'), "500,000 rows"),
        (lambda: raw_workbook('<row><c r="XFD1"><v>1</v></c></row>' * 700), "10,000,000 cells"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_its_cause(build, says):
    with pytest.raises(UnreadableFile, match=says):
        read_tables(build())


def test_a_file_at_the_row_limit_is_read():
    assert len(rows_of(b"1\n" * MAX_ROWS)) == MAX_ROWS


@pytest.mark.parametrize(
    ("main", "extension", "day"),
    [
        ('date1904="1"', 'chartTrackingRefBase="1"', "2026-01-01"),
        ('date1904="true"', 'date1904="0"', "2026-01-01"),
        ("", 'date1904="1"', "2021-12-31"),
    ],
)
def test_only_the_main_properties_choose_the_date_system(main, extension, day):
    data = raw_workbook(
        '<row><c s="0"><v>44561</v></c></row>',
        styles='<xf numFmtId="14"/>',
        before=f"<workbookPr {main}/>",
        after=f"<extLst><ext><x15:workbookPr {extension}/></ext></extLst>",
    )
    assert rows_of(data) == [[day]]


@pytest.mark.parametrize(
    ("cell", "calculation", "is_unsaved"),
    [
        ("<c><f>1+1</f></c>", "", True),
        ("<c><f>1+1</f><v/></c>", "", True),
        ('<c t="str"><f>1+1</f></c>', "", True),
        ('<c><f t="shared" si="0"/><v></v></c>', "", True),
        ("<c><f>1+1</f><v>0</v></c>", 'fullCalcOnLoad="1"', True),
        ("<c><f>1+1</f><v>2</v></c>", 'fullCalcOnLoad="1"', False),
        ("<c><f>1-1</f><v>0</v></c>", "", False),
        ('<c t="str"><f>""</f><v></v></c>', "", False),
        ("<c><v>0</v></c>", 'fullCalcOnLoad="1"', False),
    ],
)
def test_a_formula_with_no_saved_value_is_named_by_its_cell(cell, calculation, is_unsaved):
    data = raw_workbook(f'<row r="3"><c><v>1</v></c>{cell}</row>', after=f"<calcPr {calculation}/>")
    (table,) = read_tables(data)
    assert table.unsaved == ((Cell(row=3, column=2),) if is_unsaved else ())


@pytest.mark.parametrize(
    ("build", "says"),
    [
        (lambda: b"1\n" * (MAX_ROWS // 2 + 1), "500,000 rows in all"),
        (lambda: b'"1"\n' * (MAX_ROWS // 2 + 1), "500,000 rows in all"),
        (lambda: raw_workbook('<row><c r="XFD1"><v>1</v></c></row>' * 310), "10,000,000 cells in all"),
        (lambda: raw_workbook("<row><c><v>1</v></c></row>", " " * (MAX_UNPACKED_BYTES // 2)), "200 MB"),
    ],
)
def test_files_of_one_request_share_the_limits(build, says):
    data, allowance = build(), Allowance()
    assert read_tables(data, allowance=allowance)
    with pytest.raises(UnreadableFile, match=says):
        read_tables(data, allowance=allowance)
