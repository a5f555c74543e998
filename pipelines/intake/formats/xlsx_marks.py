"""What calamine hides of an xlsx sheet: errors, formulas with no saved value, number formats and the look of rows."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple
from xml.etree.ElementTree import Element
from xml.parsers import expat

from pipelines.intake import limits
from pipelines.intake.formats.grid import UNSAVED, Cell, Grid, as_shown, number_format

TRUE = ("1", "true")
_BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"} | dict.fromkeys((5, 6, 7, 8, 42, 44), "0 €")
_REFERENCE = re.compile(r"([A-Za-z]{1,3})(\d+)")


class Styles(NamedTuple):
    formats: dict[str, str]
    """The number formats that add to a number's meaning, by style."""
    struck: set[str]
    indents: dict[str, int]


def styles_of(part: Element) -> Styles:
    custom = part.iterfind("{*}numFmts/{*}numFmt")
    codes = _BUILT_IN_FORMATS | {int(one.attrib["numFmtId"]): one.get("formatCode", "") for one in custom}
    strikes = (font.find("{*}strike") for font in part.iterfind("{*}fonts/{*}font"))
    fonts = {str(at) for at, strike in enumerate(strikes) if strike is not None and strike.get("val", "1") in TRUE}
    styles = {str(at): style for at, style in enumerate(part.iterfind("{*}cellXfs/{*}xf"))}
    formats = {at: codes.get(int(style.get("numFmtId", 0)), "") for at, style in styles.items()}
    telling = {at: code for at, code in formats.items() if not all(one.is_plain for one in number_format(code))}
    indents = {at: int(one.get("indent", 0)) for at, style in styles.items() for one in style.iterfind("{*}alignment")}
    struck = {at for at, style in styles.items() if style.get("fontId") in fonts}
    return Styles(telling, struck, {at: indent for at, indent in indents.items() if indent})


@dataclass(slots=True)
class Mark:
    number_format: str = ""
    error: str = ""
    is_formula: bool = False
    may_be_empty: bool = False
    """The formula's saved value is a text."""

    def on(self, value: Cell | None, uncalculated: bool) -> Cell | None:
        if self.error:
            return self.error
        if self.is_formula and (value is None and not self.may_be_empty or uncalculated and value == 0):
            return UNSAVED
        return as_shown(value, self.number_format) if isinstance(value, float) else value


@cache
def _column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1])) - 1


def _place(reference: str) -> tuple[int, int]:
    if not (found := _REFERENCE.fullmatch(reference)):
        raise ValueError(f"{reference} names no cell")
    return int(found[2]), _column_index(found[1])


class Marks:
    """One pass over a sheet's XML. It also notes the merged cells and the hidden and struck lines in `grid`."""

    def __init__(self, chunks: Iterable[bytes], styles: Styles, grid: Grid) -> None:
        self.lines: dict[int, dict[int, Mark]] = defaultdict(lambda: defaultdict(Mark))
        self.widths: dict[int, int] = {}
        """Of each line that holds anything."""
        self.cells = 0
        self._styles, self.grid = styles, grid
        self._line, self._at = 0, -1
        self._cell: dict[str, str] | None = None
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        for chunk in chunks:
            self._parser.Parse(chunk, not chunk)  # An empty chunk marks the end.
            limits.check_rows(len(self.widths), bulk=False)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if name == "c":
            self._cell, self._at = attributes, self._at + 1
            if reference := attributes.get("r"):
                self._line, self._at = _place(reference)
        elif name in ("v", "is", "f") and self._cell is not None:
            self._content(name, self._cell.get("t", "n"), self._cell.get("s", "0"))
        elif name == "row":
            self._line, self._at = int(attributes.get("r", self._line + 1)), -1
            if attributes.get("hidden") in TRUE:
                self.grid.hidden_lines.add(self._line)
        elif name == "mergeCell":
            first, *_, last = map(_place, attributes["ref"].split(":") * 2)
            self.grid.merged.append((first[1], first[0], last[0]))
        elif name == "ext":
            self._cell = None  # An extension's formula is no cell's.

    def _content(self, name: str, kind: str, style: str) -> None:
        line, at = self._line, self._at
        self.cells += 1
        if at >= self.widths.get(line, 0):
            self.widths[line] = at + 1
        if style in self._styles.struck:
            self.grid.struck_lines.add(line)
        if style in self._styles.indents and kind != "n":
            self.grid.indents.setdefault(line, self._styles.indents[style])
        if name == "f":
            self.lines[line][at].is_formula = True
        elif kind == "n":
            if style in self._styles.formats:
                self.lines[line][at].number_format = self._styles.formats[style]
        elif kind == "e":
            self.lines[line][at].error, self._parser.CharacterDataHandler = "#N/A", self._error
        elif at in self.lines.get(line, ()):
            self.lines[line][at].may_be_empty = True

    def _error(self, text: str) -> None:
        if text.startswith("#"):
            self.lines[self._line][self._at].error = text.strip()
        self._parser.CharacterDataHandler = None
