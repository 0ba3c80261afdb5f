"""Large workbooks, written as XML because a spreadsheet library would take minutes over them."""

import io
import zipfile

ROWS = 499_000
_FIRST_DAY = 35_796  # 1998-01-01, as Excel counts.
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def half_hours(rows=ROWS, extra_columns=0):
    """0.2 kWh in each half hour, beside columns of something else."""
    headings = ["日時", "使用量(kWh)", *(f"気温{n}" for n in range(extra_columns))]
    header = "".join(f'<c t="inlineStr"><is><t>{text}</t></is></c>' for text in headings)
    rest = "<c><v>0.2</v></c>" + "<c><v>7</v></c>" * extra_columns
    body = (f'<row><c s="1"><v>{_FIRST_DAY + n / 48:.6f}</v></c>{rest}</row>' for n in range(rows))
    return workbook(f"<row>{header}</row>" + "".join(body))


def workbook(rows):
    links = {"worksheet": "worksheets/sheet1.xml", "styles": "styles.xml"}
    related = "".join(f'<Relationship Id="{k}" Type="{_LINKS}/{k}" Target="{v}"/>' for k, v in links.items())
    parts = {
        "_rels/.rels": f'<Relationships xmlns="{_PACKAGE}">'
        f'<Relationship Id="a" Type="{_LINKS}/officeDocument" Target="xl/workbook.xml"/></Relationships>',
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}">'
        '<sheets><sheet name="a" sheetId="1" r:id="worksheet"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{_PACKAGE}">{related}</Relationships>',
        "xl/styles.xml": f'<styleSheet xmlns="{_MAIN}">'
        '<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
        "xl/worksheets/sheet1.xml": f'<worksheet xmlns="{_MAIN}"><sheetData>{rows}</sheetData></worksheet>',
    }
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()
