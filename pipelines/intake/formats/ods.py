"""The cells of an OpenDocument spreadsheet, with the errors, percentages and merges that calamine leaves out."""

import re
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from pipelines.intake import limits
from pipelines.intake.formats.grid import UNSAVED, Cell, Grid, Percent, Row, is_blank

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_COLUMNS = 16_384


def ods_grids(archive: ZipFile, skip: Collection[str | None]) -> Iterator[Grid]:
    grid, line, count, hidden_styles = Grid(None, []), 1, 0, set()
    with archive.open("content.xml") as stream:
        for event, element in iterparse(stream, ("start", "end")):
            if event == "start":
                if element.tag == _TABLE + "table":
                    hidden = element.get(_TABLE + "style-name") in hidden_styles
                    grid, line = Grid(element.get(_TABLE + "name"), [], hidden=hidden), 1
            elif element.tag == _TABLE + "table-row":
                repeats = int(element.get(_TABLE + "number-rows-repeated", 1))
                if grid.sheet not in skip and (cells := _cells(element, line, grid)):
                    count += len(cells) * repeats
                    limits.check_rows(max(len(grid.rows) + repeats, count // 100), bulk=False)
                    grid.rows += [Row(line + offset, cells) for offset in range(repeats)]
                line += repeats
                element.clear()
            elif element.tag == _TABLE + "table":
                yield grid
            elif element.tag == _STYLE + "style" and any(part.get(_TABLE + "display") == "false" for part in element):
                hidden_styles.add(element.get(_STYLE + "name"))


def _cells(row: Element, line: int, grid: Grid) -> dict[int, Cell]:
    cells: dict[int, Cell] = {}
    at = 0
    for cell in row:
        repeats = int(cell.get(_TABLE + "number-columns-repeated", 1))
        if cell.tag == _TABLE + "table-cell" and (value := _value(cell)) is not None:
            cells |= dict.fromkeys(range(at, min(at + repeats, _COLUMNS)), value)
            if spanned := cell.get(_TABLE + "number-rows-spanned"):
                grid.merged.append((at, line, line + int(spanned) - 1))
        at += repeats
    return cells


def _value(cell: Element) -> Cell | None:
    kind, paragraphs = cell.get(_OFFICE + "value-type"), cell.findall(_TEXT + "p")
    text = "\n".join(map(_text, paragraphs)).strip()
    formula = cell.get(_TABLE + "formula")
    if formula and kind is None and not paragraphs:
        return UNSAVED
    if formula and text.startswith(("#", "Err:")):
        return text
    if kind == "percentage":
        return Percent(cell.attrib[_OFFICE + "value"])
    if kind in ("float", "currency"):
        number = float(cell.attrib[_OFFICE + "value"])
        return text if re.fullmatch(r"0\d+", text) and float(text) == number else number
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    if kind in ("date", "time"):
        return cell.get(f"{_OFFICE}{kind}-value")
    return None if is_blank(text) else text


def _text(element: Element) -> str:
    spacing = {_TEXT + "s": " ", _TEXT + "tab": " ", _TEXT + "line-break": "\n"}
    inner = (spacing.get(child.tag, "") + _text(child) + (child.tail or "") for child in element)
    return (element.text or "") + "".join(inner)
