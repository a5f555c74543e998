"""Sheets whose layout is prescribed, in the look of the UNFCCC's reporting tables."""

import io
from collections.abc import Sequence
from itertools import takewhile, zip_longest
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.properties import PageSetupProperties

from pipelines.reports.document import Cell, Document, FormSheet

_LABELS, _FIRST_ROW = 2, 10


def _define_styles() -> list[NamedStyle]:
    line, font, bold = Side("thin"), Font("Times New Roman", 9), Font("Times New Roman", 9, True)
    box, right = Border(line, line, line, line), Alignment(horizontal="right")
    green, grey = (PatternFill("solid", fgColor=shade) for shade in ("CCFFCC", "969696"))
    centred = Alignment("center", "center", wrap_text=True)
    return [
        NamedStyle("form title", Font("Times New Roman", 12, True)),
        NamedStyle("form heading", font, alignment=right),
        NamedStyle("form note", font, alignment=Alignment(wrap_text=True, vertical="top")),
        NamedStyle("form head", bold, green, box, centred),
        NamedStyle("form label", font, green, box),
        NamedStyle("form figure", font, border=box, alignment=right, number_format="#,##0.00###"),
        NamedStyle("form provisional", font, border=box, alignment=right, number_format='#,##0.00###"*"'),
        NamedStyle("form shaded", font, grey, box),
    ]


def _choose_style(cell: Cell) -> str:
    return "shaded" if cell.value is None else "provisional" if cell.provisional else "figure"


def _merge(sheet: Any, left: int, top: int, right: int, bottom: int) -> None:
    """Merge cells. `merge_cells` works out every border again, which is slow."""
    sheet.merged_cells.ranges.add(CellRange(None, left, top, right, bottom))


def _write(sheet: Any, form: FormSheet, stamp: str) -> None:
    def put(line: int, at: int, value: object, style: str) -> None:
        sheet.cell(line, at, value).style = f"form {style}"

    last = _LABELS + len(form.heads) - 1
    for line, title in enumerate(form.titles, 1):
        put(line, _LABELS, title, "title")
    for line, part in enumerate(form.heading, 1):
        put(line, last, part, "heading")
    header = [*zip_longest(*form.heads)]
    top = _FIRST_ROW - len(header)
    for line, texts in enumerate(header, top):
        sheet.row_dimensions[line].height = 38 if any(len(text or "") > 24 for text in texts[1:]) else 14
        for at, text in enumerate(texts, _LABELS):
            put(line, at, text or None, "head")
            if text and (more := len([*takewhile(lambda right: right == "", texts[at - _LABELS + 1 :])])):
                _merge(sheet, at, line, at + more, line)
    _merge(sheet, _LABELS, top, _LABELS, _FIRST_ROW - 1)
    for line, (label, *cells) in enumerate(form.rows, _FIRST_ROW):
        put(line, _LABELS, label.value, "label")
        for at, cell in enumerate(cells, _LABELS + 1):
            put(line, at, cell.value, _choose_style(cell))
    line = _FIRST_ROW + len(form.rows) + 1
    put(line, _LABELS, f"{form.note}\n{stamp}", "note")
    _merge(sheet, _LABELS, line, last, line)
    sheet.row_dimensions[line].height = 54
    for at in range(1, last + 1):
        sheet.column_dimensions[get_column_letter(at)].width = {1: 2, _LABELS: 52}.get(at, 17)
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", sheet.PAPERSIZE_A4


def add_forms(book: Workbook, forms: Sequence[FormSheet], stamp: str) -> None:
    for style in _define_styles():
        book.add_named_style(style)
    for form in forms:
        _write(book.create_sheet(form.name), form, stamp)


def write_filing(document: Document, path: Path) -> None:
    with ZipFile(path, "w") as archive:
        for name, forms in document.filing.items():
            book = Workbook()
            book.remove(book.worksheets[0])
            add_forms(book, forms, document.stamp)
            book.save(content := io.BytesIO())
            archive.writestr(f"{name}.xlsx", content.getvalue())
