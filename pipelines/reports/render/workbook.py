"""A document as an Excel workbook: a sheet for each section, set up for A4."""

import math
import re
import textwrap
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from pipelines.reports.document import MARK, Chart, Document, Grid, Headline, Map, Note, Section, has_provisional
from pipelines.reports.numbers import count_decimals, pad_decimals, write_cell, write_value
from pipelines.reports.render import palette
from pipelines.reports.render.cells import fill, make_number_format, make_writable
from pipelines.reports.render.forms import add_forms
from pipelines.reports.render.sheet_charts import ChartData, measure_chart

# Widths are in characters, as Excel counts them; heights and paper in points.
_POINTS_PER_CHARACTER = 5.6
_LINE = 13.0
_TALLEST_ROW = 409
_PORTRAIT, _LANDSCAPE = (523, 735), (770, 490)
_NARROWEST_SHEET, _WIDEST_PORTRAIT, _WIDEST_COLUMN, _WIDEST_PROSE = 92, 135, 42, 56
_NOT_IN_A_SHEET_NAME = re.compile(r"[\\/*?:\[\]]")


def _define_styles() -> list[NamedStyle]:
    def style(name: str, size: int = 10, ink: str = "1C2221", bold: bool = False, **look: Any) -> NamedStyle:
        side = look.pop("side", "left")
        indent = 1 if "fill" in look or "border" in look else 0
        alignment = Alignment(horizontal=side, vertical="center", wrap_text=True, indent=indent)
        return NamedStyle(f"report {name}", Font("Arial", size, bold, color=ink), alignment=alignment, **look)

    ruled = Border(bottom=Side("thin", color=palette.RULE))
    dark, tint, amber = (PatternFill("solid", fgColor=shade) for shade in (palette.INK, palette.TINT, palette.WARNING))
    return [
        style("title", 16, palette.INK, True),
        style("heading", 11, palette.INK, True),
        style("note", 9, palette.MUTED),
        style("legend", 9, palette.PROVISIONAL),
        style("warning", fill=amber),
        style("link", ink="14638F", border=ruled),
        *(
            made
            for side in ("left", "right")
            for made in (
                style(f"head {side}", ink="FFFFFF", bold=True, fill=dark, side=side),
                style(f"cell {side}", border=ruled, side=side),
                style(f"total {side}", bold=True, border=ruled, fill=tint, side=side),
            )
        ),
    ]


def _count_lines(text: str, width: float) -> int:
    if len(text) < width - 2 and "\n" not in text:
        return 1
    return sum(len(textwrap.wrap(part, max(1, int(width) - 1))) or 1 for part in text.split("\n"))


class _Sheet:
    def __init__(self, sheet: Worksheet, document: Document, section: Section, data: ChartData) -> None:
        self.sheet, self.document, self.data = sheet, document, data
        self.blocks = [block.to_grid() if isinstance(block, Headline) else block for block in section.blocks]
        self.section = section
        self.widths = self._choose_widths()
        self.width = sum(self.widths)
        paper = _PORTRAIT if self.width <= _WIDEST_PORTRAIT else _LANDSCAPE
        self.landscape = paper is _LANDSCAPE
        self.page_height = paper[1] * max(1, self.width * _POINTS_PER_CHARACTER / paper[0])
        self.line, self.used = 0, 0.0

    def _measure_grid(self, grid: Grid) -> list[float]:
        needs = []
        for at, pads in enumerate(pad_decimals(grid)):
            head = grid.heads[at] if grid.heads else ""
            texts = (write_value(row[at], "en") + pad for row, pad in zip(grid.rows, pads, strict=True))
            longest = max(len(part) for text in texts for part in text.split("\n"))
            word = max(map(len, head.split(" ")))
            widest = _WIDEST_PROSE if longest > 2 * _WIDEST_COLUMN else _WIDEST_COLUMN
            needs.append(min(widest, max(longest + 3.5, 1.1 * word + 3, min(len(head) / 3 + 3, 18), 8)))
        # The last cell of a grid without heads runs on to the sheet's edge.
        return needs if grid.heads or grid.quantities[-1] else needs[:-1]

    def _choose_widths(self) -> list[float]:
        needs = [self._measure_grid(block) for block in self.blocks if isinstance(block, Grid)]
        widths = [max(column) for column in zip_longest(*needs, fillvalue=0.0)]
        if (spare := _NARROWEST_SHEET - sum(widths)) > 0 and len(widths) < 3:
            return [*widths, spare]
        return [width + max(0, spare) / len(widths) for width in widths]

    def write(self) -> None:
        self._write_across(self.document.title, "title", 21, 0.55)
        self._write_across(f"{self.document.kind} · {self.section.title}", "heading", 15, 0.85)
        self._write_across(self.document.stamp, "note")
        if has_provisional(self.section.blocks):
            self._write_across(self.document.legend, "legend")
        for block in self.blocks:
            self._begin_row(9)
            if isinstance(block, Note):
                self._write_across(block.text, "warning" if block.warning else "note")
            elif isinstance(block, Grid):
                self._write_grid(block)
            else:
                self._write_chart(block)
        self._set_up_printing()

    def _begin_row(self, height: float) -> None:
        self._keep_together(height)
        self.line += 1
        self.used += height
        self.sheet.row_dimensions[self.line].height = min(height, _TALLEST_ROW)

    def _keep_together(self, height: float) -> None:
        if self.used and self.used + height > self.page_height:
            self.sheet.row_breaks.append(Break(self.line))
            self.used = 0

    def _put(self, at: int, value: object, style: str, to_edge: bool = False) -> Any:
        cell = fill(self.sheet.cell(self.line, at), value)
        cell.style = f"report {style}"
        if to_edge and at < len(self.widths):
            # `merge_cells` works out every border again, which takes a third of a workbook's time.
            self.sheet.merged_cells.ranges.add(CellRange(None, at, self.line, len(self.widths), self.line))
            for covered in range(at + 1, len(self.widths) + 1) if style.endswith("left") else ():
                self.sheet.cell(self.line, covered).style = cell.style
        return cell

    def _write_across(self, text: str, style: str, line: float = _LINE, letters: float = 1) -> None:
        self._begin_row(line * _count_lines(text, self.width * letters) + 3)
        self._put(1, text, style, to_edge=True)

    def _measure_row(self, texts: Sequence[object], to_edge: bool = False, letters: float = 1) -> float:
        widths = self.widths[: len(texts)]
        if to_edge:
            widths[len(texts) - 1 :] = [sum(self.widths[len(texts) - 1 :])]
        lines = (_count_lines(t, w * letters) for t, w in zip(texts, widths, strict=True) if isinstance(t, str))
        return _LINE * max(lines, default=1) + 3

    def _write_grid(self, grid: Grid) -> None:
        sides = ["right" if is_quantity else "left" for is_quantity in grid.quantities]
        pads, to_edge = pad_decimals(grid), not grid.heads and sides[-1] == "left"
        heights = [self._measure_row([cell.value for cell in row], to_edge) for row in grid.rows]
        head_height = self._measure_row(grid.heads, letters=0.9) if grid.heads else 0
        needed = 20 + head_height + sum(heights)
        self._keep_together(needed if needed < self.page_height * 0.6 else 100 + head_height)
        if grid.title:
            self._write_across(grid.title, "heading", 15, 0.85)
        for number, (row, height) in enumerate(zip(grid.rows, heights, strict=True)):
            self._keep_together(height)
            # A sheet has several grids, so Excel's one repeating row cannot head each page.
            if grid.heads and (number == 0 or not self.used):
                self._begin_row(head_height)
                for at, (head, side) in enumerate(zip(grid.heads, sides, strict=True), 1):
                    self._put(at, head, f"head {side}")
            self._begin_row(height)
            for at, cell in enumerate(row):
                style = "link" if cell.link else f"{'total' if cell.strong or row[0].strong else 'cell'} {sides[at]}"
                value = write_cell(cell, "en") if cell.provisional and not isinstance(cell.value, float) else cell.value
                made = self._put(at + 1, value, style, to_edge and at == len(row) - 1)
                if cell.link:
                    made.hyperlink = cell.link
                if isinstance(cell.value, float):
                    mark = f'"{MARK}"' if cell.provisional else f"_{MARK}"
                    blanks = "".join(f"_{sign}" for sign in pads[at][number])
                    made.number_format = make_number_format(count_decimals(cell)) + mark + blanks

    def _write_chart(self, block: Chart | Map) -> None:
        rows = math.ceil(measure_chart(block) / 15)
        self._keep_together(36 + 15 * rows)
        self._write_across(
            f"{block.title}, {block.unit}" if isinstance(block, Chart) else block.title, "heading", 15, 0.85
        )
        width = min(self.width * _POINTS_PER_CHARACTER * 0.92, 620)
        self.sheet.add_chart(self.data.draw(block, width), f"A{self.line + 1}")
        for _ in range(rows):
            self._begin_row(15)

    def _set_up_printing(self) -> None:
        sheet: Any = self.sheet
        for at, width in enumerate(self.widths, 1):
            sheet.column_dimensions[get_column_letter(at)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
        sheet.page_setup.orientation = "landscape" if self.landscape else "portrait"
        sheet.page_margins.left = sheet.page_margins.right = sheet.page_margins.top = 0.5
        sheet.page_margins.bottom, sheet.page_margins.footer = 0.7, 0.35
        sheet.print_area = f"A1:{get_column_letter(len(self.widths))}{self.line}"
        # In a footer, "&" starts a command.
        title = make_writable(" ".join(self.document.title.split())[:40]).replace("&", "+")
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = f"{title} · {self.document.stamp}", "&P / &N"
        sheet.oddFooter.left.size = sheet.oddFooter.right.size = 7


def workbook(document: Document) -> Workbook:
    book: Any = Workbook()
    for style in _define_styles():
        book.add_named_style(style)
    book.properties.title, book.properties.creator = make_writable(document.title), "lv-emissions"
    hidden = book.worksheets[0]
    hidden.title = "Diagrammu dati" if document.language == "lv" else "Chart data"
    data = ChartData(hidden)
    for at, section in enumerate(document.sections):
        title = _NOT_IN_A_SHEET_NAME.sub("", section.title)[:31]
        _Sheet(book.create_sheet(title, at), document, section, data).write()
    for forms in [*document.filing.values()][-1:]:
        add_forms(book, forms, document.stamp)
    hidden.sheet_state, hidden.sheet_view.tabSelected = "hidden", False
    book.active = 0
    return book
