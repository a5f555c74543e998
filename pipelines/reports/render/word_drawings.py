"""A Word report's charts, which are Word's own and can be edited there, and its maps, which are pictures."""

import io
import logging
import zipfile
from functools import cache
from typing import Any

import resvg_py
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.part import Part, XmlPart
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt
from openpyxl import Workbook

from pipelines.reports.document import Chart, Language, Map
from pipelines.reports.render.cells import make_writable
from pipelines.reports.render.sheet_charts import ChartData, measure_chart
from pipelines.reports.render.svg import draw_map

log = logging.getLogger(__name__)

_MAP_STYLE = """
    text { font: 13px Arial, "Liberation Sans", "DejaVu Sans", "Noto Sans", sans-serif; fill: #222 }
    .place { font-weight: 700; stroke: #fff; stroke-width: 3px; paint-order: stroke }
"""
_CHART_FRAME = f"""
    <w:drawing {nsdecls("w", "wp", "a", "c", "r")}><wp:inline>
        <wp:extent cx="{{width}}" cy="{{height}}"/><wp:docPr id="{{number}}" name="Chart {{number}}"/>
        <a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/chart">
            <c:chart r:id="{{part}}"/>
        </a:graphicData></a:graphic>
    </wp:inline></w:drawing>
"""


def _draw_in_workbook(chart: Chart, language: Language, width: float) -> tuple[bytes, bytes]:
    """Return a workbook that holds only this chart and its figures, and the chart's XML, which Word reads alike."""
    book: Any = Workbook()
    drawn = ChartData(book.active).draw(chart, width)
    if language == "lv":  # Under English settings an axis would say 2,000, which in Latvian is two.
        drawn.y_axis.numFmt.formatCode = drawn.y_axis.numFmt.formatCode.removeprefix("#,##")
    book.active.add_chart(drawn, "H2")
    book.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as parts:
        return saved.getvalue(), parts.read("xl/charts/chart1.xml")


def _describe(run: Any, title: str) -> None:
    """Give the run's drawing the text that a screen reader says."""
    run.element.xpath(".//wp:docPr")[0].set("descr", make_writable(title))


def add_chart(paragraph: Any, chart: Chart, language: Language, width: float) -> None:
    """Add a chart of this width in points, with its figures embedded."""
    figures, drawing = _draw_in_workbook(chart, language, width)
    body, package = paragraph.part, paragraph.part.package
    part = XmlPart(
        package.next_partname("/word/charts/chart%d.xml"), CONTENT_TYPE.DML_CHART, parse_xml(drawing), package
    )
    embedded = Part(package.next_partname("/word/embeddings/chart%d.xlsx"), CONTENT_TYPE.SML_SHEET, figures, package)
    # Else Word heads a chart of one series with that series' name.
    part.element.find(qn("c:chart")).insert(0, parse_xml(f'<c:autoTitleDeleted {nsdecls("c")} val="1"/>'))
    source = part.relate_to(embedded, RELATIONSHIP_TYPE.PACKAGE)
    part.element.append(parse_xml(f'<c:externalData {nsdecls("c", "r")} r:id="{source}"/>'))
    frame = _CHART_FRAME.format(
        width=Pt(width),
        height=Pt(measure_chart(chart)),
        number=body.next_id,
        part=body.relate_to(part, RELATIONSHIP_TYPE.CHART),
    )
    run = paragraph.add_run()
    run.element.append(parse_xml(frame))
    _describe(run, chart.title)


def _rasterise(svg: str) -> bytes:
    named = svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    return bytes(resvg_py.svg_to_bytes(named, background="#fff", zoom=2, style_sheet=_MAP_STYLE))


@cache
def _warn_if_no_font() -> None:
    blank, lettered = (_rasterise(f'<svg viewBox="0 0 9 9"><text y="9">{text}</text></svg>') for text in ("", "N"))
    if blank == lettered:
        log.warning("Maps in Word files have no labels. Install the font Arial, Liberation Sans or DejaVu Sans.")


def add_map(paragraph: Any, area: Map, language: Language, width: float) -> None:
    """Add the page's map as a picture of this width in points."""
    _warn_if_no_font()
    run = paragraph.add_run()
    run.add_picture(io.BytesIO(_rasterise(make_writable(str(draw_map(area, language))))), width=Pt(width))
    _describe(run, area.title)
