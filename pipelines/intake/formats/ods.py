"""The cells of an OpenDocument spreadsheet.

Calamine leaves out errors, percentages, number formats and merges, and fills the memory with a repeated or far cell.
Each cell's value stands in the same element as those, so this one pass takes it too.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from pipelines.intake import limits
from pipelines.intake.formats.grid import UNSAVED, Cell, Grid, Percent, Row, is_blank, with_words

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_DEFAULT_STYLE = _TABLE + "default-cell-style-name"
_MARGIN = "{urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0}margin-left"
_STYLE_DEPTH = 20
_COLUMNS = 16_384
_NUMBER = re.compile(r"(\d+(?:[\s'.,]\d{3}(?=[\s'.,]\d)|[\s']\d{3})*)(?:[.,](\d+))?(?:E[+-]?\d+)?")


class _Styles:
    """The properties of each named style, with those that it takes from its parents."""

    def __init__(self) -> None:
        self.own: dict[str | None, dict[str, str]] = {}

    def add(self, style: Element) -> None:
        properties = {key: value for part in (style, *style) for key, value in part.attrib.items()}
        self.own[style.get(_STYLE + "name")] = properties

    def get(self, name: str | None, key: str) -> str | None:
        for _ in range(_STYLE_DEPTH):
            if name not in self.own or key in self.own[name]:
                break
            name = self.own[name].get(_STYLE + "parent-style-name")
        return self.own.get(name, {}).get(key)

    def is_struck(self, name: str | None) -> bool:
        return self.get(name, _STYLE + "text-line-through-style") not in (None, "none")


def read_ods(parts: Iterable[IO[bytes]], skip: Collection[str | None]) -> Iterator[Grid]:
    """Read the sheets from the file's XML parts, which are closed. The one with the styles comes first."""
    grid, line, count, styles = Grid(None, []), 1, 0, _Styles()
    column_styles: list[str | None] = []
    for event, element in _parse(parts):
        if event == "start":
            if element.tag == _TABLE + "table":
                hidden = styles.get(element.get(_TABLE + "style-name"), _TABLE + "display") == "false"
                grid, line, column_styles = Grid(element.get(_TABLE + "name"), [], hidden=hidden), 1, []
        elif element.tag == _TABLE + "table-column":
            repeats = int(element.get(_TABLE + "number-columns-repeated", 1))
            column_styles += [element.get(_DEFAULT_STYLE)] * min(repeats, _COLUMNS - len(column_styles))
        elif element.tag == _TABLE + "table-row":
            repeats = int(element.get(_TABLE + "number-rows-repeated", 1))
            filled = list(_find_filled(element)) if grid.sheet not in skip else []
            if cells := {at: value for places, _, value in filled for at in places}:
                count += len(cells) * repeats
                limits.check_rows(max(len(grid.rows) + repeats, count // 100), bulk=False)
                lines = range(line, line + repeats)
                grid.rows += [Row(one, cells) for one in lines]
                if element.get(_TABLE + "visibility", "visible") != "visible":
                    grid.hidden_lines.update(lines)
                for places, cell, value in filled:
                    if spanned := cell.get(_TABLE + "number-rows-spanned"):
                        grid.merged.append((places.start, line, line + int(spanned) - 1))
                    # A cell with no style of its own has its row's, or else its column's.
                    own = cell.get(_TABLE + "style-name") or element.get(_DEFAULT_STYLE)
                    names = [own] if own else column_styles[places.start : places.stop]
                    spans = (span.get(_TEXT + "style-name") for span in cell.iterfind(f"{_TEXT}p/{_TEXT}span"))
                    if any(map(styles.is_struck, {*names, *spans})):
                        grid.struck_lines.update(lines)
                    if isinstance(value, str) and (
                        indent := _measure_indent(cell, styles, names[0] if names else None)
                    ):
                        grid.indents.setdefault(line, indent)
            line += repeats
            element.clear()
        elif element.tag == _TABLE + "table":
            yield grid
        elif element.tag == _STYLE + "style":
            styles.add(element)


def _measure_indent(cell: Element, styles: _Styles, style: str | None) -> int:
    """Measure how far a text is set in by its style or by spaces, in a unit that only serves to compare rows."""
    margin = re.match(r"\d*\.?\d+", styles.get(style, _MARGIN) or "")
    first = cell.find(f"{_TEXT}p/*")
    spaces = 0
    if first is not None and first.tag == _TEXT + "s" and not cell.findtext(_TEXT + "p"):
        spaces = int(first.get(_TEXT + "c", 1))
    return spaces + (round(float(margin[0]) * 100) if margin else 0)


def _parse(parts: Iterable[IO[bytes]]) -> Iterator[tuple[str, Element]]:
    for part in parts:
        with part:
            yield from iterparse(part, ("start", "end"))


def _find_filled(row: Element) -> Iterator[tuple[range, Element, Cell]]:
    """Yield each cell that holds a value, with the columns over which it repeats."""
    at = 0
    for cell in row:
        repeats = int(cell.get(_TABLE + "number-columns-repeated", 1))
        if cell.tag == _TABLE + "table-cell" and (value := _read_value(cell)) is not None:
            yield range(at, min(at + repeats, _COLUMNS)), cell, value
        at += repeats


def _read_value(cell: Element) -> Cell | None:
    kind, paragraphs = cell.get(_OFFICE + "value-type"), cell.findall(_TEXT + "p")
    text = "\n".join(map(_read_text, paragraphs)).strip()
    formula = cell.get(_TABLE + "formula")
    if formula and kind is None and not paragraphs:
        return UNSAVED
    if formula and text.startswith(("#", "Err:")):
        return text
    if kind == "percentage":
        return Percent(cell.attrib[_OFFICE + "value"])
    if kind in ("float", "currency"):
        number = float(cell.attrib[_OFFICE + "value"])
        return text if re.fullmatch(r"0\d+", text) and float(text) == number else _add_format(number, text, cell)
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") in ("true", "1")
    if kind in ("date", "time"):
        return cell.get(f"{_OFFICE}{kind}-value")
    text = cell.get(_OFFICE + "string-value", "").strip() or text
    return None if is_blank(text) else text


def _add_format(number: float, text: str, cell: Element) -> float:
    """Add the words and any scale that the cell's text, which is the number in its format, shows."""
    if not (shown := _NUMBER.search(text := text[:100])):
        return with_words(number, cell.get(_OFFICE + "currency", ""))
    digits = float(re.sub(r"\D", "", shown[1] + (shown[2] or "")))
    readings = (digits, digits / 10 ** len(shown[2] or ""))  # The last mark may be of thousands or of decimals.
    fitting = (
        scale
        for scale in (1, 1000, 1_000_000)
        for reading in readings
        if "E" in shown[0] or abs(abs(number) / scale - reading) <= 0.5
    )
    return with_words(number, f"{text[: shown.start()]} {text[shown.end() :]}", next(fitting, 1))


def _read_text(element: Element) -> str:
    spacing = {_TEXT + "s": " ", _TEXT + "tab": " ", _TEXT + "line-break": "\n"}
    inner = (spacing.get(child.tag, "") + _read_text(child) + (child.tail or "") for child in element)
    return (element.text or "") + "".join(inner)
