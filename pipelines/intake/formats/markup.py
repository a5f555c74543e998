"""Tables in HTML or in Excel's XML of 2003, which many programs export under the name .xls."""

import codecs
import email
import re
from collections.abc import Iterator
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, fromstring

from pipelines.intake import limits
from pipelines.intake.formats.decoding import decoded, encoding_of, foreign_line
from pipelines.intake.formats.grid import UNSAVED, Cell, Grid, Row, as_shown, is_blank

_KINDS = {
    "xml": re.compile(r"<(\w+:)?Workbook\s[^>]*urn:schemas-microsoft-com:office:spreadsheet"),
    "flat_ods": re.compile(r"<office:document\s[^>]*urn:oasis:names:tc:opendocument"),
    "html": re.compile(r"<(html|table|head|body|meta|style|!doctype html)\b", re.IGNORECASE),
}
_CHARSET = re.compile(rb"<meta[^>]*charset=[\"']?([\w-]+)", re.IGNORECASE)
_PLAIN_NUMBER = re.compile(r"-?\d[\d\s]*([.,]\d{3})*([.,]\d+)?")
_BREAKS = ("br", "p", "div", "li", "caption", "table", "h1", "h2", "h3", "h4", "h5", "h6")
_UNSEEN = ("style", "script", "title", "xml")
_SHEET = "{urn:schemas-microsoft-com:office:spreadsheet}"
_COLUMNS = 16_384


def find_markup(head: bytes) -> str | None:
    """Tell from a file's first bytes whether it is `html`, `mhtml`, Excel's `xml` or a `flat_ods`."""
    text = head.decode(encoding_of(head), errors="replace").lstrip("\ufeff \t\r\n")
    if text.lower().startswith("mime-version:"):
        return "mhtml"
    return next((kind for kind, mark in _KINDS.items() if text.startswith("<") and mark.search(text)), None)


def read_mhtml(data: bytes) -> Iterator[Grid]:
    """Read the pages of a web archive, which is how Excel saves a workbook as one web page."""
    for number, part in enumerate(email.message_from_bytes(data).walk()):
        if part.get_content_type() == "text/html" and isinstance(page := part.get_payload(decode=True), bytes):
            grid = read_html(page, part.get_content_charset())
            grid.sheet = part.get("Content-Location", str(number)).rpartition("/")[2]
            yield grid


def read_html(data: bytes, charset: str | None = None) -> Grid:
    text, encoding = decoded(data)
    stated = _CHARSET.search(data[:4096])
    # Bytes that are sound Unicode outrank a stated code page, which exports often get wrong.
    charset = charset or (stated[1].decode() if stated else "ascii")
    if not encoding.startswith("utf") and not codecs.lookup(charset).name.startswith(("utf", "ascii")):
        text, encoding = data.decode(charset), ""
    grid = parse_html(text)
    texts = ((row.line, cell) for row in grid.rows for cell in row.cells.values() if isinstance(cell, str))
    grid.encoding, grid.foreign_line = encoding, next((n for n, cell in texts if foreign_line(cell, encoding)), None)
    return grid


def parse_html(text: str) -> Grid:
    """Lay a page out as one sheet: its tables' rows, and each line of text outside them as a row of one cell."""
    page = _Page()
    page.feed(text)
    page.close()
    page.end_row()
    return page.grid


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.grid, self.line, self.at = Grid(None, []), 1, 0
        self.cells: dict[int, Cell] = {}
        self.cell: dict[str, str | None] | None = None
        """The attributes of the open cell."""
        self.text: list[str] = []
        self.covered: dict[int, int] = {}
        """For each column, the last line that a cell above spans."""
        self.unseen: str | None = None
        self.classes: dict[str, str] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        if tag in _UNSEEN:
            self.unseen = self.unseen or tag
        elif tag in ("td", "th"):
            self._end_cell()
            self.cell = given
        elif tag in ("tr", "table") or (tag in _BREAKS and self.cell is None):
            self.end_row()
        elif tag in _BREAKS:
            self.text.append("\n")
        rules = (self.classes.get(name, "") for name in (given.get("class") or "").split())
        style = "".join((given.get("style") or "", *rules)).replace(" ", "").lower()
        if tag in ("s", "strike", "del") or "line-through" in style:
            self.grid.struck_lines.add(self.line)
        if tag == "tr" and ("display:none" in style or "hidden" in given):
            self.grid.hidden_lines.add(self.line)

    def handle_endtag(self, tag: str) -> None:
        if tag == self.unseen:
            self.unseen = None
        elif tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table") or (tag in _BREAKS and self.cell is None):
            self.end_row()

    def handle_data(self, data: str) -> None:
        if self.unseen == "style":
            self.classes |= dict(re.findall(r"\.([\w-]{1,80})\s*\{([^{}]*)\}", data))
        elif not self.unseen:
            self.text.append(data if self.cell is None else re.sub(r"\s+", " ", data))

    def _end_cell(self) -> None:
        text, given = "".join(self.text).strip(), self.cell
        self.text, self.cell = [], None
        if given is None and is_blank(text):
            return
        while self.covered.get(self.at, 0) >= self.line:
            self.at += 1
        given = given or {}
        across, down = (max(int(re.sub(r"\D", "", given.get(one) or "")[:4] or 1), 1) for one in ("colspan", "rowspan"))
        if not is_blank(text):
            # Excel and LibreOffice keep the whole number beside the rounded one that is shown.
            exact = (given.get("x:num") or given.get("sdval")) if _PLAIN_NUMBER.fullmatch(text) else None
            self.cells[self.at] = float(exact) if exact and not re.match(r"0\d", text) else text
        if down > 1:
            self.grid.merged.append((self.at, self.line, self.line + down - 1))
            self.covered |= dict.fromkeys(range(self.at, min(self.at + across, _COLUMNS)), self.line + down - 1)
        self.at += across

    def end_row(self) -> None:
        self._end_cell()
        if self.cells:
            self.grid.rows.append(Row(self.line, self.cells))
            limits.check_rows(len(self.grid.rows), bulk=False)
        self.line += bool(self.at)
        self.cells, self.at = {}, 0


def read_excel_xml(data: bytes) -> Iterator[Grid]:
    book = fromstring(data.lstrip())
    formats: dict[str | None, str] = {}
    struck: dict[str | None, str | None] = {}
    for style in book.iterfind("{*}Styles/{*}Style"):
        name, parent = style.get(_SHEET + "ID"), style.get(_SHEET + "Parent")
        own = {key: value for part in style for key, value in part.attrib.items()}
        formats[name] = own.get(_SHEET + "Format") or formats.get(parent, "General")
        struck[name] = own.get(_SHEET + "StrikeThrough") or struck.get(parent)
    for sheet in book.iterfind("{*}Worksheet"):
        grid = Grid(sheet.get(_SHEET + "Name"), [], hidden="Hidden" in sheet.findtext("*/{*}Visible", ""))
        for line, row in _number(sheet.iterfind("{*}Table/{*}Row"), "Span"):
            cells = {}
            for column, cell in _number(row.iterfind("{*}Cell"), "MergeAcross"):
                style_name = cell.get(_SHEET + "StyleID") or row.get(_SHEET + "StyleID")
                if (value := _read_value(cell, formats.get(style_name, "General"))) is not None:
                    cells[column - 1] = value
                    grid.struck_lines |= {line} if struck.get(style_name) == "1" else set()
                    if down := int(cell.get(_SHEET + "MergeDown", 0)):
                        grid.merged.append((column - 1, line, line + down))
            if cells:
                grid.rows.append(Row(line, cells))
                grid.hidden_lines |= {line} if row.get(_SHEET + "Hidden") == "1" else set()
        limits.check_rows(len(grid.rows), bulk=False)
        yield grid


def _number(elements: Iterator[Element], span: str) -> Iterator[tuple[int, Element]]:
    """Count rows or cells from 1. One may skip ahead with an index, and span those after it."""
    number = 0
    for element in elements:
        number = int(element.get(_SHEET + "Index", number + 1))
        yield number, element
        number += int(element.get(_SHEET + span, 0))


def _read_value(cell: Element, number_format: str) -> Cell | None:
    if (data := cell.find("{*}Data")) is None:
        return UNSAVED if cell.get(_SHEET + "Formula") else None
    kind, text = data.get(_SHEET + "Type"), "".join(data.itertext()).strip()
    if is_blank(text):
        return None
    if kind == "Number" and re.fullmatch(r"-?\d*\.?\d+([eE][+-]?\d+)?", text):
        named = {"Percent": "0%", "Euro Currency": '0"€"'}.get(number_format, "General")
        return as_shown(float(text), named if number_format.replace(" ", "").isalpha() else number_format)
    if kind == "DateTime":
        return text.removesuffix(".000").removesuffix("T00:00:00").replace("T", " ")
    return text == "1" if kind == "Boolean" else text
