"""Charts and maps as inline SVG. ElementTree escapes every label."""

import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, tostring

from markupsafe import Markup

from pipelines.reports.document import Chart, Language, Map
from pipelines.reports.numbers import choose_ticks, choose_value_ticks, write_cell, written
from pipelines.reports.render.palette import BAND, MAP_LAYERS, RULE, choose_colour, is_dashed

WIDE, NARROW = 860, 330
"""A chart is drawn for each width, so that its text keeps its size on a phone."""
_LETTER = 6.8
_LINE = 14
_LABEL_LETTERS = 36
Scale = Callable[[float], float]


def _add(parent: Element, tag: str, text: str | None = None, **attributes: object) -> Element:
    values = {
        name.rstrip("_").replace("_", "-"): f"{value:.1f}" if isinstance(value, float) else str(value)
        for name, value in attributes.items()
    }
    element = SubElement(parent, tag, values)
    element.text = text
    return element


def _make_scale(low: float, high: float, start: float, end: float) -> Scale:
    return lambda value: start + (value - low) / ((high - low) or 1) * (end - start)


def _write_path(points: Sequence[tuple[float, float]]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def _wrap(text: str, letters: int) -> list[str]:
    return textwrap.wrap(text, letters, max_lines=2, placeholder="…") or [""]


def _draw_legend(svg: Element, entries: Sequence[tuple[str, str]], width: int) -> float:
    """Draw the legend, and return where the plot may begin."""
    x, y = 0.0, 12.0
    for name, fill in entries:
        lines = _wrap(name, int((width - 20) / _LETTER))
        length = 34 + len(name) * _LETTER
        if x and x + length > width:
            x, y = 0.0, y + 20
        _add(svg, "rect", x=x, y=y - 10, width=12, height=12, rx=2, fill=f"#{fill}")
        for number, line in enumerate(lines):
            _add(svg, "text", line, x=x + 17, y=y + _LINE * number)
        x, y = x + length, y + _LINE * (len(lines) - 1)
    return y + 18


def _split_at_gaps(values: Sequence[float | None]) -> Iterator[list[tuple[int, float]]]:
    """Split a curve where a year is missing."""
    for _, run in groupby(enumerate(values), lambda point: point[1] is None):
        if points := [(at, value) for at, value in run if value is not None]:
            yield points


def _draw_lines(svg: Element, chart: Chart, language: Language, top: float, width: int) -> float:
    marks = choose_value_ticks(chart)
    labels = [written(mark, language) for mark in marks]
    left, bottom = 14 + _LETTER * max(map(len, labels)), top + 250
    x, y = (
        _make_scale(0, len(chart.categories) - 1, left + 8, width - 20),
        _make_scale(marks[0], marks[-1], bottom, top),
    )
    for mark, label in zip(marks, labels, strict=True):
        _add(svg, "line", x1=left, x2=width, y1=y(mark), y2=y(mark), stroke=f"#{RULE}" if mark else "#555")
        _add(svg, "text", label, x=left - 6, y=y(mark) + 4, text_anchor="end")
    step = next((step for step in (1, 2, 5, 10, 20) if len(chart.categories) / step <= (width - left) / 50), 50)
    for at, year in enumerate(chart.categories):
        if int(year) % step == 0:
            _add(svg, "text", year, x=x(at), y=bottom + 18, text_anchor="middle")
    if bounds := [series for series in chart.series if series.bound]:
        for lower, upper in zip(*(_split_at_gaps(series.values) for series in bounds), strict=False):
            outline = [(x(at), y(value)) for at, value in [*lower, *reversed(upper)]]
            _add(svg, "path", d=_write_path(outline) + "Z", fill=f"#{BAND}", opacity=0.6)
    # The first series is the main one, so it is drawn on top.
    for index, series in reversed(list(enumerate(series for series in chart.series if not series.bound))):
        for run in _split_at_gaps(series.values):
            points = [(x(at), y(value)) for at, value in run]
            pen = {"stroke": f"#{choose_colour(index)}", "stroke_dasharray": "7 4" if is_dashed(index) else "none"}
            _add(svg, "path", None, d=_write_path(points), fill="none", stroke_width=2.2, **pen)
            for cx, cy in points if len(points) <= 12 else ():
                _add(svg, "circle", cx=cx, cy=cy, r=3.5, fill=f"#{choose_colour(index)}")
    return bottom + 26


def _draw_rows(svg: Element, chart: Chart, language: Language, top: float, width: int) -> float:
    """Draw bars, or points against ranges: a row for each category. A narrow chart has each name above its row."""
    above = width == NARROW
    names = [_wrap(name, int(width / _LETTER) if above else _LABEL_LETTERS) for name in chart.categories]
    left = 0 if above else 14 + _LETTER * max(len(line) for name in names for line in name)
    marks = choose_value_ticks(chart)
    x = _make_scale(marks[0], marks[-1], left + (64 if marks[0] < 0 else 14), width - 68)
    height = max(22 if above else 32, 14 * len(chart.series) + 10 if chart.kind == "bars" else 0)
    y = top
    for at, name in enumerate(names):
        for number, line in enumerate(name):
            if above:
                _add(svg, "text", line, x=0, y=y + 12 + _LINE * number)
            else:
                middle = y + height / 2 + 4 + _LINE * (number - (len(name) - 1) / 2)
                _add(svg, "text", line, x=left - 4, y=middle, text_anchor="end")
        y += _LINE * len(name) + 3 if above else 0
        for mark in marks:
            _add(svg, "line", x1=x(mark), x2=x(mark), y1=y, y2=y + height, stroke=f"#{RULE}" if mark else "#555")
        _draw_row(svg, chart, language, at, x, y + height / 2)
        y += height
    labels = [written(mark, language) for mark in marks]
    every = math.ceil((_LETTER * max(map(len, labels)) + 8) / (x(marks[1]) - x(marks[0])))
    first = marks.index(0) % every if 0 in marks else 0
    for mark, label in zip(marks[first::every], labels[first::every], strict=True):
        _add(svg, "text", label, x=x(mark), y=y + 16, text_anchor="middle")
    return y + 24


def _draw_row(svg: Element, chart: Chart, language: Language, at: int, x: Scale, middle: float) -> None:
    shown = [series for series in chart.series if not series.bound]
    low, high = [series.values[at] for series in chart.series if series.bound] or (None, None)
    if low is not None and high is not None:
        _add(svg, "rect", x=x(low), y=middle - 7, width=x(high) - x(low), height=14, rx=3, fill=f"#{BAND}")
    for index, series in enumerate(shown):
        if (value := series.values[at]) is None:
            continue
        if chart.kind == "ranges":
            _add(svg, "circle", cx=x(value), cy=middle, r=3.5 if index else 6, fill=f"#{choose_colour(index)}")
            continue
        y, (start, end) = middle + 14 * (index - len(shown) / 2), sorted((x(0), x(value)))
        _add(svg, "rect", x=start, y=y + 1, width=end - start, height=12, fill=f"#{choose_colour(index)}")
        place = {"x": start - 4, "text_anchor": "end"} if value < 0 else {"x": end + 4}
        _add(svg, "text", write_cell(series.get_cell(at), language), y=y + 11, class_="value", **place)


def _finish(svg: Element, title: str, width: int, height: float) -> Markup:
    svg.attrib |= {"viewBox": f"0 0 {width} {height:.0f}", "role": "img", "aria-label": title}
    return Markup(tostring(svg, encoding="unicode"))


def draw_chart(chart: Chart, language: Language) -> Markup:
    """Draw a chart at both widths. The page's style shows the one that fits."""
    entries = [
        (chart.name_series(series), choose_colour(i)) for i, series in enumerate(s for s in chart.series if not s.bound)
    ]
    entries += [(series.name, BAND) for series in chart.series if series.bound][:1]
    draw, drawings = _draw_lines if chart.kind == "lines" else _draw_rows, []
    for size, width in (("wide", WIDE), ("narrow", NARROW)):
        svg = Element("svg", {"class": size})
        height = draw(svg, chart, language, _draw_legend(svg, entries, width), width)
        drawings.append(_finish(svg, chart.title, width, height))
    return Markup().join(drawings)


def draw_map(area: Map, language: Language) -> Markup:
    """Draw a map once for any width: its legend is the page's text, and the page's style sizes its labels."""
    svg, top = Element("svg", {"class": "map"}), 0.5
    fills = MAP_LAYERS[: len(area.layers)]
    west, south, east, north = area.bounds
    per_metre = min((WIDE - 80) / max(east - west, 1), 460 / max(north - south, 1))
    left, bottom = (WIDE - (east - west) * per_metre) / 2, top + 20 + (north - south) * per_metre

    def place(x: float, y: float) -> tuple[float, float]:
        return left + (x - west) * per_metre, bottom - (y - south) * per_metre

    _add(svg, "rect", x=0.5, y=top, width=WIDE - 1, height=bottom + 44 - top, fill="none", stroke=f"#{RULE}")
    for layer, fill in zip(area.layers, fills, strict=True):
        for shape in layer.shapes:
            outline = "".join(_write_path([place(*point) for point in ring]) + "Z" for ring in shape)
            look = {"fill": f"#{fill}", "fill_rule": "evenodd", "stroke_width": 0.6}
            _add(svg, "path", None, d=outline, stroke="#444", **look)
    for name, *point in area.labels:
        x, y = place(*point)
        _add(svg, "text", name[:_LABEL_LETTERS], x=x, y=y + 4, text_anchor="middle", class_="place")
    metres = choose_ticks(0, WIDE / per_metre, 8)[1]
    _add(svg, "path", d=f"M16 {bottom + 26:.1f}v6h{metres * per_metre:.1f}v-6", fill="none", stroke="#222")
    _add(svg, "text", f"{written(metres, language)} m", x=22 + metres * per_metre, y=bottom + 33)
    _add(svg, "text", "↑ Z" if language == "lv" else "↑ N", x=WIDE - 12, y=top + 32, text_anchor="end")
    return _finish(svg, area.title, WIDE, bottom + 46)
