"""Files as their specifications allow them, not only as Excel writes them."""

import datetime
import shutil
import struct
import subprocess
import zipfile
import zlib

import openpyxl
import pytest
from openpyxl.styles import Alignment, Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from pipelines.intake.contract import Unreadable
from pipelines.intake.formats import geo
from pipelines.intake.formats.grid import UNSAVED, Formatted, Percent, as_shown
from pipelines.intake.formats.opening import grids_of
from tests.intake.reading import saved
from tests.intake.register_samples import expanded, stored, zipped

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def links(**targets):
    listed = (f'<Relationship Id="{kind}" Type="{KINDS}/{kind}" Target="{to}"/>' for kind, to in targets.items())
    namespace = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{"".join(listed)}</Relationships>'


def parts(cells='<c t="s"><v>0</v></c>', text="<t>SIA Ābele</t>", strings="sharedStrings.xml", after=""):
    return {
        "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
        f'<Override PartName="/xl/workbook.xml" ContentType="{TYPE}.sheet.main+xml"/>'
        f'<Override PartName="/xl/{strings}" ContentType="{TYPE}.sharedStrings+xml"/></Types>',
        "_rels/.rels": links(officeDocument="xl/workbook.xml"),
        "xl/workbook.xml": f'<workbook {MAIN} xmlns:r="{KINDS}"><sheets>'
        '<sheet name="A" sheetId="1" r:id="worksheet"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": links(worksheet="worksheets/sheet1.xml", sharedStrings=strings),
        "xl/worksheets/sheet1.xml": f"<worksheet {MAIN}><sheetData><row>{cells}</row></sheetData>{after}</worksheet>",
        f"xl/{strings}": f"<sst {MAIN}><si>{text}</si></sst>",
    }


def grid(folder, data):
    return grids_of(stored(folder, {"a": data})[0])[0]


def cells(folder, data):
    return [cell for row in grid(folder, data).rows for cell in row.cells.values()]


@pytest.mark.parametrize(
    "package",
    [
        {name.upper(): part for name, part in parts().items()},
        {name.replace("/", "\\"): part for name, part in parts().items()},
        {name: part.replace('"worksheets/', '"Worksheets\\') for name, part in parts().items()},
        parts(strings="texts.xml"),
        parts(text='<t xml:space="preserve">SIA </t><r><t>Āb</t></r><r><t>ele</t></r><rPh><t>x</t></rPh>'),
        parts('<c t="inlineStr"><is><t xml:space="preserve">SIA </t><r><t>Ābele</t></r></is></c>'),
        parts('<c t="str"><f>B1</f><v>SIA _x0100_bele</v></c>'),
        parts(after='<extLst><ext><xm:f xmlns:xm="x">B!A1</xm:f></ext></extLst>'),
    ],
)
def test_an_xlsx_text_in_each_spelling(tmp_path, package):
    assert cells(tmp_path, zipped(package)) == ["SIA Ābele"]


def test_what_calamine_shows_as_blank_is_kept(tmp_path):
    row = '<c t="e"><v>#REF!</v></c><c><f>1</f></c><c><v>2</v></c><c t="str"><f>""</f><v/></c><c><f>1</f><v/></c>'
    assert grid(tmp_path, zipped(parts(row))).rows[0].cells == {0: "#REF!", 1: UNSAVED, 2: 2, 4: UNSAVED}


def test_a_cell_in_the_far_corner_does_not_fill_the_memory(tmp_path):
    found = grid(tmp_path, zipped(parts('<c t="s"><v>0</v></c></row><row r="200000"><c r="XFD200000"><v>1</v></c>')))
    assert [(row.line, row.cells) for row in found.rows] == [(1, {0: "SIA Ābele"}), (200_000, {16_383: 1})]


@pytest.mark.parametrize("part", ["xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"])
def test_a_part_that_understates_its_size_is_damage(tmp_path, part):
    data = zipped(parts() | {part: parts()[part].encode().ljust(70_000)})
    with pytest.raises(Unreadable, match="damaged"):
        grid(tmp_path, data.replace(struct.pack("<I", 70_000), struct.pack("<I", 500)))


def test_an_entity_never_brings_in_another_file(tmp_path):
    (tmp_path / "other.txt").write_text("private")
    declared = f'<!DOCTYPE sst [<!ENTITY x SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>'
    package = parts(text="<t>&x;</t>")
    with pytest.raises(Unreadable, match="damaged"):
        grid(tmp_path, zipped(package | {"xl/sharedStrings.xml": declared + package["xl/sharedStrings.xml"]}))


def described(cell):
    return (float(cell), cell.words, cell.scale) if isinstance(cell, Formatted) else (type(cell), cell)


FORMATS = {
    '#,##0" kg"': (850_000, "kg", 1),
    r"0.0\ \t": (850_000, "t", 1),
    '#,##0,"t"': (850_000, "t", 1000),
    '0.00,," Mt"': (850_000, "Mt", 1_000_000),
    "[$€-426] #,##0.00": (850_000, "€", 1),
    '0" m3/h"': (850_000, "m3/h", 1),
    "#,##0.00_);[Red](#,##0.00)": (float, 850_000),
    "0.00E+00": (float, 850_000),
    "0000000": (str, "0850000"),
    "0%": (Percent, 850_000),
}


def test_a_format_has_a_section_for_each_sign():
    shown = [described(as_shown(number, '0" t";-0" kg";"-"')) for number in (1.0, -1.0, 0.0)]
    assert shown == [(1, "t", 1), (-1, "kg", 1), (float, 0)]


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_formats_dates_and_looks_in_each_kind_of_workbook(tmp_path, suffix):
    book = openpyxl.Workbook()
    book.epoch, sheet = CALENDAR_MAC_1904, book.active
    for line, code in enumerate(FORMATS, 1):
        sheet.cell(line, 1, 850_000).number_format = code
    sheet.append([datetime.date(2023, 6, 30)])
    sheet.row_dimensions[2].hidden, sheet["A3"].font = True, Font(strike=True)
    sheet["B1"], sheet["B2"], sheet["B3"] = "all", "  a part", "another"
    sheet["B3"].alignment = Alignment(horizontal="left", indent=1)
    (tmp_path / "a.xlsx").write_bytes(saved(book))
    if suffix != "xlsx":
        if not shutil.which("soffice"):
            pytest.skip("LibreOffice is missing")
        command = ["soffice", f"-env:UserInstallation={(tmp_path / 'p').as_uri()}", "--convert-to", suffix, "a.xlsx"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    found = grid(tmp_path, (tmp_path / f"a.{suffix}").read_bytes())
    assert [described(row.cells[0]) for row in found.rows] == [*FORMATS.values(), (str, "2023-06-30")]
    assert (found.hidden_lines, found.struck_lines) == ({2}, {3})
    assert set(found.indents) == {2, 3}


@pytest.mark.parametrize("shown", ["", "<text:p>Plan: B</text:p>"])
def test_an_ods_string_value_goes_before_the_text_shown(tmp_path, shown):
    names = " ".join(
        f'xmlns:{one}="urn:oasis:names:tc:opendocument:xmlns:{one}:1.0"' for one in ("office", "table", "text")
    )
    cell = f'<table:table-cell office:value-type="string" office:string-value="B">{shown}</table:table-cell>'
    content = f"<table:table {names}><table:table-row>{cell}</table:table-row></table:table>"
    assert cells(tmp_path, zipped({"content.xml": content})) == ["B"]


def test_an_ods_cell_is_struck_through_by_its_rows_or_columns_style(tmp_path):
    kinds = ("office", "table", "text", "style")
    names = " ".join(f'xmlns:{one}="urn:oasis:names:tc:opendocument:xmlns:{one}:1.0"' for one in kinds)
    named = '<style:style style:name="Old"><style:text-properties style:text-line-through-style="solid"/></style:style>'
    struck = 'table:default-cell-style-name="ce1"'

    def row(*styles, own=""):
        filled = (f'<table:table-cell {one} office:value-type="float" office:value="1"/>' for one in styles)
        return f"<table:table-row {own}>{''.join(filled)}</table:table-row>"

    content = (
        f'<office:document {names}><style:style style:name="ce1" style:parent-style-name="Old"/><table:table>'
        f"<table:table-column/><table:table-column {struck}/>"
        + row("")
        + row("", own=struck)
        + row("", "")
        + row("", 'table:style-name="Default"')
        + "</table:table></office:document>"
    )
    book = zipped({"content.xml": content, "styles.xml": f"<office:styles {names}>{named}</office:styles>"})
    assert grid(tmp_path, book).struck_lines == {2, 3}
    flat = content.replace("<style:style", named + "<style:style", 1)
    assert grid(tmp_path, flat.encode()).struck_lines == {2, 3}


PAGE = """<html><head><meta charset="windows-1257"><title>x</title><style>.old {text-decoration: line-through}</style>
</head><body><h1>Organizācija: SIA Ābele</h1><table><tr><th colspan=2>Gads<th>Litri
<tr><td rowspan=2>2023<td>&nbsp;<td x:num="1234.5">1,235</tr><tr class=old><td>a &amp; b<td>7,5</table></body></html>"""


@pytest.mark.parametrize("head", [b"", b"MIME-Version: 1.0\nContent-Type: text/html\n\n"])
def test_a_web_page_is_a_sheet(tmp_path, head):
    found = grid(tmp_path, head + PAGE.encode("cp1257"))
    assert [row[:2] for row in found.rows] == [
        (1, {0: "Organizācija: SIA Ābele"}),
        (2, {0: "Gads", 2: "Litri"}),
        (3, {0: "2023", 2: 1234.5}),
        (4, {1: "a & b", 2: "7,5"}),
    ]
    assert (found.merged, found.struck_lines) == ([(0, 3, 4)], {4})


def test_excels_xml_is_a_workbook(tmp_path):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    book = f"""<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>
    <Style ss:ID="p"><NumberFormat ss:Format="Percent"/><Font ss:StrikeThrough="1"/></Style></Styles>
    <Worksheet ss:Name="Lapa"><Table><Row><Cell ss:MergeAcross="1"><Data ss:Type="String">Gads</Data></Cell>
    <Cell><Data ss:Type="DateTime">2023-06-30T00:00:00.000</Data></Cell></Row><Row ss:Index="4" ss:Hidden="1">
    <Cell ss:Index="3" ss:StyleID="p"><Data ss:Type="Number">0.5</Data></Cell><Cell ss:Formula="=1"/></Row>
    </Table></Worksheet></Workbook>"""
    found = grid(tmp_path, book.encode())
    assert [row[:2] for row in found.rows] == [(1, {0: "Gads", 2: "2023-06-30"}), (4, {2: 0.5, 3: UNSAVED})]
    assert (found.sheet, type(found.rows[1].cells[2]), found.struck_lines, found.hidden_lines) == (
        "Lapa",
        Percent,
        {4},
        {4},
    )


NAMES = ["SIA Jūrmalas Kalniņi", "SIA Ābele", "ZS Līči", "AS Šķēde", "ZS „Ozoli”", "SIA RĪGAS MEŽI", "Mēness", "Ūdens"]


@pytest.mark.parametrize("code_page", ["cp775", "cp1257"])
@pytest.mark.parametrize("name", NAMES)
def test_text_from_dos_and_from_windows(tmp_path, name, code_page):
    found = grid(tmp_path, f"name;tonnes\r\n{name};1\u00a0000".encode(code_page))
    assert (found.rows[1].cells, found.foreign_line) == ({0: name, 1: "1\u00a0000"}, None)


@pytest.mark.parametrize(
    ("text", "code_page", "language", "stated"),
    [
        ("Jūrmalas Kalniņi", "cp775", 0, None),
        ("Kalniņi", "cp775", 0x57, "OEM 775"),
        ("Kalniņi", "iso8859-4", 0, "88594"),
        ("Kalniņi", "iso8859-13", 0, "ISO-8859-13\r\n"),
        ("Kalniņi", "cp1257", 0x03, None),
        ("Müller", "cp850", 0x02, None),
        ("Берёзы", "cp866", 0x65, None),
        ("Берёзы", "cp1251", 0xC9, None),
        ("Берёзы", "cp866", 0, "866"),
        ("Kalniņi", "utf-8", 0xCC, None),
    ],
)
def test_a_dbase_file_is_read_in_its_code_page(tmp_path, text, code_page, language, stated):
    header = struct.pack("<B3xIHH17xB2x", 3, 1, 65, 41, language) + struct.pack("<11sc4xBB14x", b"name", b"C", 40, 0)
    files = {"a.dbf": header + b"\r " + text.encode(code_page).ljust(40)} | ({"a.cpg": stated} if stated else {})
    assert geo.layers(expanded(tmp_path, files)[0][0]) == [("", [["name"], [text]])]


@pytest.mark.parametrize(("name", "code_page"), [("Отчёт за год.csv", "cp866"), ("Atskaite Ābele.csv", "cp775")])
def test_a_name_in_a_zip_is_read_in_its_code_page(tmp_path, name, code_page):
    raw = name.encode(code_page)
    found, _ = expanded(tmp_path, {"x.zip": zipped({"#" * len(raw): b"a"}).replace(b"#" * len(raw), raw)})
    assert found[0].name == f"x.zip/{name}"


def test_a_zips_unicode_field_goes_before_the_name(tmp_path):
    member, name = zipfile.ZipInfo("Kalni_i.csv"), "Kalniņi.csv".encode()
    member.extra = struct.pack("<HHBI", 0x7075, 5 + len(name), 1, zlib.crc32(b"Kalni_i.csv")) + name
    assert expanded(tmp_path, {"x.zip": zipped({member: b"a"})})[0][0].name == "x.zip/Kalniņi.csv"


@pytest.mark.parametrize("number", [-5, 40_003_000_000, 1e300])
def test_a_number_that_is_no_date_in_a_dates_format_spoils_only_its_cell(tmp_path, number):
    book = openpyxl.Workbook()
    book.active.append([number, "kept"])
    book.active["A1"].number_format = "yyyy-mm-dd"
    assert cells(tmp_path, saved(book))[1] == "kept"


def test_a_sheet_that_is_cut_short_is_damage(tmp_path):
    package = parts()
    package["xl/worksheets/sheet1.xml"] = package["xl/worksheets/sheet1.xml"].partition("</sheetData>")[0] + "<row>"
    with pytest.raises(Unreadable, match="damaged"):
        grid(tmp_path, zipped(package))
