"""The cells of an xlsx or xlsm workbook.

The fast readers show `#REF!` and a formula with no saved value as blank, and 54% as 0.54. openpyxl needs two loads to
tell them apart, each several times slower than this.
"""

import posixpath
import re
from collections.abc import Collection, Iterator
from functools import cache
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from pipelines.intake import limits
from pipelines.intake.formats.grid import UNSAVED, Cell, Grid, Row, as_shown, is_blank

_BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"} | dict.fromkeys((*range(14, 23), *range(27, 37), 45, 46, 47), "yyyy")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_DIGITS = "0123456789"


def xlsx_grids(archive: ZipFile, skip: Collection[str | None], most_rows: int | None = None) -> Iterator[Grid]:
    book, parts = _book(archive)
    by_kind = dict(parts.values())
    # A program that cannot calculate saves 0 for every formula, and asks for a calculation on opening.
    uncalculated = any(part.get("fullCalcOnLoad") in ("1", "true") for part in book.iterfind("{*}calcPr"))
    reader = _SheetReader(archive, book.tag.removesuffix("workbook"), by_kind, uncalculated)
    for sheet, path in _worksheets(book, parts):
        if sheet.get("name") not in skip:
            grid = Grid(sheet.get("name"), [], hidden=sheet.get("state", "visible") != "visible")
            yield reader.read(path, grid, most_rows)


def sheet_paths(archive: ZipFile) -> dict[str, str]:
    return {sheet.attrib["name"]: path for sheet, path in _worksheets(*_book(archive))}


def _book(archive: ZipFile) -> tuple[Element, dict[str, tuple[str, str]]]:
    main = next(path for kind, path in _parts(archive, "").values() if kind == "officeDocument")
    return fromstring(archive.read(main)), _parts(archive, main)


def _worksheets(book: Element, parts: dict[str, tuple[str, str]]) -> Iterator[tuple[Element, str]]:
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        kind, path = parts[next(value for name, value in sheet.items() if name.endswith("}id"))]
        if kind == "worksheet":
            yield sheet, path


def _parts(archive: ZipFile, owner: str) -> dict[str, tuple[str, str]]:
    """The kind and path of each part that `owner` refers to, by id."""
    folder, name = posixpath.split(owner)
    return {
        link.attrib["Id"]: (
            posixpath.basename(link.attrib["Type"]),
            posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
        )
        for link in fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    }


@cache
def column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1


class _SheetReader:
    def __init__(self, archive: ZipFile, namespace: str, parts: dict[str, str], uncalculated: bool) -> None:
        self.archive, self.ns, self.uncalculated = archive, namespace, uncalculated
        self.formats: dict[str, str] = {}
        if "styles" in parts:
            styles = fromstring(archive.read(parts["styles"]))
            custom = styles.iterfind("{*}numFmts/{*}numFmt")
            known = _BUILT_IN_FORMATS | {int(one.attrib["numFmtId"]): one.get("formatCode", "") for one in custom}
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
                self.formats[str(index)] = known.get(int(style.get("numFmtId", 0)), "General")
        self.strings = []
        if "sharedStrings" in parts:
            self.strings = [self._text(item) for item in self._elements(parts["sharedStrings"], "si")]

    def _elements(self, path: str, *names: str) -> Iterator[Element]:
        tags = {self.ns + name for name in names}
        with self.archive.open(path) as stream:
            for _, element in iterparse(stream):
                if element.tag in tags:
                    yield element
                    element.clear()

    def _text(self, item: Element) -> str:
        text = item.findtext(self.ns + "t") or "".join(
            run.findtext(self.ns + "t", "") for run in item.findall(self.ns + "r")
        )
        if "_x" in text:
            text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text).encode(errors="replace").decode()
        return text.strip()

    def read(self, path: str, grid: Grid, most_rows: int | None) -> Grid:
        line = 0
        for element in self._elements(path, "row", "mergeCell"):
            if reference := element.get("ref"):
                first, _, last = reference.partition(":")
                lines = [int(re.sub(r"\D", "", corner)) for corner in (first, last or first)]
                grid.merged.append((column_index(first.rstrip(_DIGITS)), lines[0], lines[1]))
                continue
            line, at, cells = int(element.get("r", line + 1)), -1, {}
            for cell in element:
                reference = cell.get("r")
                at = column_index(reference.rstrip(_DIGITS)) if reference else at + 1
                if len(cell) and (value := self._value(cell)) is not None:
                    cells[at] = value
            if cells:
                grid.rows.append(Row(line, cells))
                limits.check_rows(len(grid.rows), bulk=False)
                if len(grid.rows) == most_rows:
                    break
        return grid

    def _value(self, cell: Element) -> Cell | None:
        kind, saved = cell.get("t", "n"), cell.findtext(self.ns + "v")
        if cell.find(self.ns + "f") is not None and (
            saved is None and kind != "inlineStr" or not saved and kind == "n" or self.uncalculated and saved == "0"
        ):
            return UNSAVED
        if kind == "inlineStr":
            saved = "".join(self._text(item) for item in cell.findall(self.ns + "is"))
        elif not saved:
            return None
        elif kind == "n":
            return as_shown(float(saved), self.formats.get(cell.get("s", "0"), "General"))
        elif kind == "b":
            return saved in ("1", "true")
        elif kind == "s":
            saved = self.strings[int(saved)]
        return None if is_blank(saved) else saved.strip()
