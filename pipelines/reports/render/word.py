"""A document as a Word file for A4, with headings, tables, numbered captions and charts of Word's own."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from pipelines.reports.document import Block, Cell, Chart, Document, Grid, Headline, Map, Note, Section, has_provisional
from pipelines.reports.numbers import pad_decimals, write_cell
from pipelines.reports.render.cells import make_writable
from pipelines.reports.render.columns import measure_columns
from pipelines.reports.render.palette import MAP_LAYERS
from pipelines.reports.render.word_drawings import add_chart, add_map
from pipelines.reports.render.word_styles import TABLE_POINTS, define_styles, make_element

# All lengths are in points.
_A4, _MARGIN = (595.3, 841.9), 56.7
_PORTRAIT_WIDTH = _A4[0] - 2 * _MARGIN
_DIGIT, _POINT, _MARK = (TABLE_POINTS * share for share in (0.556, 0.278, 0.389))
_FOR_BOLD, _MOST_SPARE = 3, 90
_MOST_LINES_KEPT_TOGETHER = 24
_WIDEST_WANTED = 70
_CAPTIONS = {"en": ("Table", "Figure"), "lv": ("tabula", "attēls")}


def _add_field(paragraph: Any, instruction: str, shown: str) -> None:
    """Add a number that Word keeps up to date."""
    run, field = paragraph.add_run(shown).element, make_element("fldSimple", instr=instruction)
    run.addprevious(field)
    field.append(run)


def _loosen_heads(block: Block) -> Block:
    """Let a head break before its unit, so that more tables fit upright paper."""
    if not isinstance(block, Grid):
        return block
    return replace(block, heads=[head.replace(",\u00a0", ", ") for head in block.heads])


def _count_lines(row: Sequence[Cell]) -> int:
    """Estimate how many lines a row takes."""
    return 1 + max(text.count("\n") + len(text) // _WIDEST_WANTED for text in (str(cell.value) for cell in row))


def _share_width(needs: Sequence[tuple[int, int]], width: float) -> list[float]:
    """Give each column its least width, and the rest to those that would otherwise wrap."""
    least = [letters * _DIGIT + _FOR_BOLD for letters, _ in needs]
    wanted = [max(0, min(most, _WIDEST_WANTED) - letters) * _DIGIT for letters, most in needs]
    share = min(1, max(0, width - sum(least)) / (sum(wanted) or 1))
    widths = [base + more * share for base, more in zip(least, wanted, strict=True)]
    spare = width - sum(widths)
    return [own + min(spare / len(widths), _MOST_SPARE) if spare > 0 else own * width / sum(widths) for own in widths]


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.language = document, document.language
        self.word: Any = docx.Document()
        define_styles(self.word, self.language)
        self.captions: Counter[str] = Counter()
        self._lay_out(self.word.sections[0], landscape=False)

    def _lay_out(self, paper: Any, landscape: bool) -> None:
        sides = _A4[::-1] if landscape else _A4
        paper.orientation = WD_ORIENT.LANDSCAPE if landscape else WD_ORIENT.PORTRAIT
        paper.page_width, paper.page_height = map(Pt, sides)
        paper.left_margin = paper.right_margin = paper.top_margin = paper.bottom_margin = Pt(_MARGIN)
        paper.footer_distance = Pt(_MARGIN / 2)
        self.landscape, self.width = landscape, sides[0] - 2 * _MARGIN

    def _add_text(self, text: str, style: str) -> Any:
        return self.word.add_paragraph(make_writable(text), style)

    def write(self) -> Any:
        document, about = self.document, self.word.core_properties
        about.title, about.subject = (make_writable(text)[:255] for text in (document.title, document.kind))
        about.author = about.last_modified_by = "lv-emissions"
        about.comments, about.language = "", self.language
        about.created = about.modified = datetime.now(UTC)
        self._add_text(document.title, "Title")
        self._add_text(document.kind, "Subtitle")
        self._add_text(document.stamp, "Legend")
        footer = self.word.sections[0].footer.paragraphs[0]
        footer.add_run(make_writable(f"{' '.join(document.title.split())[:40]} · {document.stamp} · "))
        _add_field(footer, "PAGE", "1")
        for section in document.sections:
            self._add_section(section)
        return self.word

    def _is_too_wide(self, block: Block) -> bool:
        needs = measure_columns(block, self.language) if isinstance(block, Grid) else ()
        return sum(least * _DIGIT + _FOR_BOLD for least, _ in needs) > _PORTRAIT_WIDTH

    def _add_section(self, section: Section) -> None:
        """Add a heading and its blocks. From its first wide table to its last, the paper is turned."""
        blocks = [*map(_loosen_heads, section.blocks)]
        wide = [at for at, block in enumerate(blocks) if self._is_too_wide(block)]
        turned = self._turn_paper(wide[:1] == [0])
        heading = self._add_text(section.title, "Heading 1")
        heading.paragraph_format.page_break_before = (section.folded and not turned) or None
        for at, block in enumerate(blocks):
            if not isinstance(block, Note):  # A note stays with the table before it.
                self._turn_paper(bool(wide) and wide[0] <= at <= wide[-1])
            self._add_block(block)
        if has_provisional(section.blocks):
            self._add_text(self.document.legend, "Legend")

    def _turn_paper(self, landscape: bool) -> bool:
        """Begin a page of this orientation, unless the paper has it already. Return whether it was turned."""
        if turned := landscape != self.landscape:
            self._lay_out(self.word.add_section(), landscape)
        return turned

    def _add_block(self, block: Block) -> None:
        match block:
            case Note():
                self._add_text(block.text, "Warning" if block.warning else "Normal")
            case Headline():
                self._add_table(block.to_grid())
            case Chart():
                add_chart(self._add_text("", "Drawing"), block, self.language, _PORTRAIT_WIDTH)
                self._add_caption(f"{block.title}, {block.unit}", is_figure=True)
            case Map():
                self._add_map(block)
            case Grid() if not block.heads and len(block.rows[0]) == 1:
                if block.title:
                    self._add_text(block.title, "Heading 2")
                for (cell,) in block.rows:
                    self._add_text(write_cell(cell, self.language), "List Bullet")
            case Grid():
                if block.title:
                    self._add_caption(block.title, is_figure=False)
                self._add_table(block)

    def _add_caption(self, title: str, is_figure: bool) -> None:
        """Add "Table 3. Title", or in Latvian "3. tabula. Title". It stands above a table and below a figure."""
        kind = _CAPTIONS[self.language][is_figure]
        self.captions[kind] += 1
        before, after = ("", f". {kind}. ") if self.language == "lv" else (f"{kind} ", ". ")
        caption = self._add_text(before, "Caption")
        caption.paragraph_format.keep_with_next = not is_figure
        caption.paragraph_format.space_after = Pt(16) if is_figure else None
        _add_field(caption, f"SEQ {kind.capitalize()} \\* ARABIC", str(self.captions[kind]))
        caption.add_run(after + make_writable(title))

    def _add_map(self, area: Map) -> None:
        add_map(self._add_text("", "Drawing"), area, self.language, _PORTRAIT_WIDTH)
        key = self._add_text("", "Legend")
        key.paragraph_format.keep_with_next = True
        for layer, colour in zip(area.layers, MAP_LAYERS, strict=False):
            key.add_run("■ ").font.color.rgb = RGBColor.from_string(colour)
            key.add_run(f"{layer.name}    ")
        self._add_caption(area.title, is_figure=True)

    def _add_table(self, grid: Grid) -> None:
        table = self.word.add_table(0, 0, "Report Table")
        table.autofit = False
        for width in _share_width(measure_columns(grid, self.language), self.width):
            table.add_column(Pt(width))
        styles = ["TableFigure" if right else "TableText" for right in grid.quantities]
        heads = [[Cell(head, strong=True) for head in grid.heads]] if grid.heads else []
        lines = [*heads, *grid.rows]
        is_short = sum(map(_count_lines, grid.rows)) <= _MOST_LINES_KEPT_TOGETHER
        pads = [[""] * len(styles)] * len(heads) + [*map(list, zip(*pad_decimals(grid), strict=True))]
        for number, (line, line_pads) in enumerate(zip(lines, pads, strict=True)):
            # A short table stays on one page, and a long one leaves no lone row at either end.
            kept = number < len(lines) - 1 and (is_short or number < 2 or number > len(lines) - 4)
            for place, cell, style, pad in zip(table.add_row().cells, line, styles, line_pads, strict=True):
                if number < len(heads):
                    place.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
                self._fill(place.paragraphs[0], cell, style, pad, kept)
        made = self.word.element.body.findall(qn("w:tbl"))[-1]
        made.find(f".//{qn('w:tblLook')}").attrib.update(
            {qn("w:firstRow"): str(len(heads)), qn("w:val"): f"06{2 * len(heads)}0"}
        )
        for number, row in enumerate(made.iter(qn("w:tr"))):
            row.insert(0, make_element("trPr", "<w:cantSplit/>" + "<w:tblHeader/>" * (number < len(heads))))
        self._add_text("", "Table Gap")  # Word would join two tables that touch.

    def _fill(self, paragraph: Any, cell: Cell, style_id: str, pad: str, kept: bool) -> None:
        run = paragraph.add_run(make_writable(write_cell(cell, self.language)))
        run.element.getparent().style = style_id  # `paragraph.style` would search all styles for each cell.
        if cell.strong:
            run.bold = True
        if kept:
            paragraph.paragraph_format.keep_with_next = True
        if style_id == "TableFigure":
            unseen = _DIGIT * pad.count("0") + _POINT * pad.count(".") + _MARK * (not cell.provisional)
            paragraph.paragraph_format.right_indent = Pt(unseen)


def render_word(document: Document) -> Any:
    """Render the document as a python-docx document, to be saved."""
    return _Writer(document).write()
