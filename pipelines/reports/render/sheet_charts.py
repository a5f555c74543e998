"""Charts and maps as Excel's own charts, which read their figures from a hidden sheet."""

from collections.abc import Sequence
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart, Series
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties
from openpyxl.worksheet.worksheet import Worksheet

from pipelines.reports.document import MARK, Chart, Map
from pipelines.reports.numbers import choose_ticks, choose_value_ticks, count_exact_decimals
from pipelines.reports.render.cells import fill, make_number_format
from pipelines.reports.render.palette import BAND, MAP_LAYERS, RULE, choose_colour, is_dashed

_EMU_PER_POINT = 12_700
_TALLEST = 430


def measure_chart(block: Chart | Map) -> float:
    """Return the height in points."""
    if isinstance(block, Map):
        return _TALLEST
    if block.kind == "bars":
        return min(_TALLEST, max(150, 70 + len(block.categories) * (10 + 9 * len(block.series))))
    return 190 if block.kind == "ranges" and len(block.categories) <= 5 else 190 + 6 * len(block.series)


def _make_pen(fill_colour: str, points: float) -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(solidFill=fill_colour, w=int(points * _EMU_PER_POINT)))


def _make_lettering() -> RichText:
    font = CharacterProperties(sz=900, latin=Font(typeface="Arial"))
    paragraph = Paragraph(ParagraphProperties(defRPr=font), r=[])
    return RichText(p=[paragraph])


def _make_marker(symbol: Any, fill_colour: str, size: int) -> Marker:
    return Marker(symbol, size, GraphicalProperties(solidFill=fill_colour, ln=LineProperties(solidFill=fill_colour)))


def _set_axis(axis: Any, marks: Sequence[float]) -> None:
    axis.scaling.min, axis.scaling.max, axis.majorUnit = marks[0], marks[-1], marks[1] - marks[0]
    axis.number_format = make_number_format(count_exact_decimals(marks[1] - marks[0]))
    axis.majorGridlines = ChartLines(_make_pen(RULE, 0.5))


class ChartData:
    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self._columns = 0

    def _add_column(self, head: str, values: Sequence[object], with_head: bool = True) -> Reference:
        self._columns += 1
        for line, value in enumerate([head, *values], 1):
            if value is not None:
                fill(self.sheet.cell(line, self._columns), value)
        return Reference(self.sheet, self._columns, 1 if with_head else 2, self._columns, len(values) + 1)

    def draw(self, block: Chart | Map, width: float) -> Any:
        """Draw a chart of this width in points, and put its figures on the sheet."""
        height = measure_chart(block)
        native = self._draw_map(block, width / height) if isinstance(block, Map) else self._draw_chart(block)
        native.width, native.height = (points / 72 * 2.54 for points in (width, height))
        native.x_axis.delete = native.y_axis.delete = False
        native.x_axis.tickLblPos = "low"
        native.y_axis.tickLblPos = "high" if isinstance(native, BarChart) else "low"
        native.legend.position = "b"
        native.roundedCorners = False
        for series in native.series:
            self._fill_caches(series)
        for part in (native.x_axis, native.y_axis, native.legend):
            part.txPr = _make_lettering()
        native.visible_cells_only = False
        native.graphical_properties = GraphicalProperties(ln=LineProperties(noFill=True))
        return native

    def _read(self, reference: str) -> list[Any]:
        cells = Reference(range_string=reference)
        return [self.sheet.cell(line, cells.min_col).value for line in range(cells.min_row, cells.max_row + 1)]

    def _fill_caches(self, series: Any) -> None:
        """Copy a series' texts and figures into the chart. Word draws from that copy, and not from the sheet."""
        for source in filter(None, (series.tx, series.cat)):
            texts = self._read(source.strRef.f)
            source.strRef.strCache = StrData(len(texts), [StrVal(at, text) for at, text in enumerate(texts)])
        if series.val:
            values = self._read(series.val.numRef.f)
            points = [NumVal(at, v=value) for at, value in enumerate(values) if value is not None]
            series.val.numRef.numCache = NumData("General", len(values), points)

    def _draw_chart(self, chart: Chart) -> Any:
        native: Any = BarChart(barDir="bar", gapWidth=50) if chart.kind == "bars" else LineChart()
        native.varyColors = False
        categories = self._add_column(chart.title, chart.categories, with_head=False)
        for index, series in enumerate(chart.series):
            # Excel's bars show no figures, so their name takes the mark too.
            drawn = Series(
                self._add_column(series.name + MARK * any(series.provisional), series.values), title_from_data=True
            )
            drawn.cat = AxDataSource(strRef=StrRef(str(categories)))
            shade = BAND if series.bound else choose_colour(index)
            if chart.kind == "bars":
                drawn.graphicalProperties, drawn.invertIfNegative = GraphicalProperties(solidFill=shade), False
            elif chart.kind == "ranges":
                drawn.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
                drawn.marker = (
                    _make_marker("dash", shade, 14)
                    if series.bound
                    else _make_marker("circle", shade, 5 if index else 9)
                )
            else:
                few = sum(value is not None for value in series.values) <= 12
                drawn.graphicalProperties, drawn.smooth = _make_pen(shade, 1.25 if series.bound else 2), False
                drawn.graphicalProperties.ln.prstDash = "dash" if is_dashed(index) else "solid"
                drawn.marker = _make_marker("circle", shade, 6) if few else Marker("none")
            native.series.append(drawn)
        if any(series.bound for series in chart.series):
            native.legend.legendEntry = [LegendEntry(len(chart.series) - 1, delete=True)]
        _set_axis(native.y_axis, choose_value_ticks(chart))
        if chart.kind == "bars":
            native.x_axis.scaling.orientation, native.x_axis.tickLblSkip = "maxMin", 1
        elif chart.kind == "lines":
            native.x_axis.tickLblSkip = native.x_axis.tickMarkSkip = 5 if len(chart.categories) > 15 else 1
        return native

    def _draw_map(self, area: Map, aspect: float) -> Any:
        """Draw outlines on the national grid. A blank row lifts the pen."""
        native: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
        for index, layer in enumerate(area.layers):
            points = [point for shape in layer.shapes for ring in shape for point in (*ring, (None, None))]
            east, north = zip(*points, strict=True)
            drawn = Series(self._add_column(layer.name, north), self._add_column("", east, False), title_from_data=True)
            drawn.graphicalProperties = _make_pen(MAP_LAYERS[index], (1.5, 2.5, 1)[index])
            drawn.marker, drawn.smooth = Marker("none"), False
            native.series.append(drawn)
        west, south, east_end, north_end = area.bounds
        span = max(north_end - south, (east_end - west) / aspect, 10)
        step = choose_ticks(0, span, 8)[1]
        for axis, middle, length in (
            (native.x_axis, (west + east_end) / 2, span * aspect),
            (native.y_axis, (south + north_end) / 2, span),
        ):
            _set_axis(axis, [0, step])
            axis.majorGridlines = None
            axis.scaling.min = (middle - length / 2) // step * step
            axis.scaling.max = axis.scaling.min + length + step
        return native
