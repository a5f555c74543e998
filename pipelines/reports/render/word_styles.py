"""The named styles of a Word report. Text that is pasted into another document takes that one's styles."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

from pipelines.reports.document import Language
from pipelines.reports.render import palette

TABLE_POINTS = 8.5
_FONT = "Arial"
# Name: size, colour, bold, space before and after.
_PARAGRAPHS = {
    "Normal": (10, "000000", False, 0, 6),
    "Title": (22, palette.INK, True, 0, 4),
    "Subtitle": (12, palette.MUTED, False, 0, 4),
    "Heading 1": (15, palette.INK, True, 18, 6),
    "Heading 2": (11, palette.INK, True, 12, 4),
    "Caption": (9.5, palette.INK, True, 6, 5),
    "List Bullet": (10, "000000", False, 0, 2),
    "Footer": (7.5, palette.MUTED, False, 0, 0),
    "Warning": (10, "000000", False, 6, 6),
    "Legend": (8.5, palette.MUTED, False, 4, 6),
    "Table Text": (TABLE_POINTS, "000000", False, 1.5, 1.5),
    "Table Figure": (TABLE_POINTS, "000000", False, 1.5, 1.5),
    "Drawing": (10, "000000", False, 8, 0),
    "Table Gap": (4, "000000", False, 0, 0),
}


def make_element(tag: str, inner: str = "", **attributes: object) -> Any:
    """Make an element of Word's own XML, for what python-docx has no property for. It takes no user's text."""
    given = " ".join(f'w:{name}="{value}"' for name, value in attributes.items())
    return parse_xml(f"<w:{tag} {nsdecls('w')} {given}>{inner}</w:{tag}>")


def _define_paragraph(styles: Any, name: str) -> None:
    size, colour, bold, before, after = _PARAGRAPHS[name]
    if name not in styles:
        styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    style = styles[name]
    # The template's theme fonts would win over a named one.
    for unwanted in style.element.xpath("./w:rPr | ./w:pPr/w:pBdr | ./w:pPr/w:tabs | ./w:pPr/w:contextualSpacing"):
        unwanted.getparent().remove(unwanted)
    if name == "Warning":
        style.element.get_or_add_pPr().append(make_element("shd", val="clear", color="auto", fill=palette.WARNING))
    style.font.name, style.font.size, style.font.bold = _FONT, Pt(size), bold or None
    style.font.color.rgb = RGBColor.from_string(colour)
    layout = style.paragraph_format
    layout.space_before, layout.space_after = Pt(before), Pt(after)
    layout.line_spacing = 1.1 if name == "Normal" else 1


def _define_table(styles: Any) -> None:
    rules = "".join(
        f'<w:{side} w:val="single" w:sz="4" w:color="{palette.RULE}"/>' for side in ("top", "bottom", "insideH")
    )
    margins = "".join(f'<w:{side} w:w="70" w:type="dxa"/>' for side in ("left", "right"))
    head = f'<w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{palette.TINT}"/></w:tcPr>'
    style = styles.add_style("Report Table", WD_STYLE_TYPE.TABLE).element
    style.append(make_element("tblPr", f"<w:tblBorders>{rules}</w:tblBorders><w:tblCellMar>{margins}</w:tblCellMar>"))
    style.append(make_element("tblStylePr", head, type="firstRow"))


def define_styles(word: Any, language: Language) -> None:
    """Set up the styles, and the language that Word checks the spelling in."""
    for name in _PARAGRAPHS:
        _define_paragraph(word.styles, name)
    _define_table(word.styles)
    word.styles["Table Figure"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    word.styles["Drawing"].paragraph_format.keep_with_next = True
    for default in word.styles.element.xpath("./w:docDefaults//w:lang"):
        default.set(qn("w:val"), "lv-LV" if language == "lv" else "en-GB")
    # The template is of Word 2010, which a newer Word would open in its compatibility mode.
    for mode in word.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")
