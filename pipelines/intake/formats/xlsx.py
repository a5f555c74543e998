"""The sheets of an xlsx or xlsm workbook: calamine's values, with the marks that it hides."""

import posixpath
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice, repeat
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from python_calamine import CalamineError, CalamineWorkbook

from pipelines.intake import limits
from pipelines.intake.formats.grid import Grid, Row, cells_of
from pipelines.intake.formats.xlsx_marks import TRUE, Marks, Styles, styles_of

Rows = Iterator[Sequence[Any]]
_LABEL_COLUMNS = 4
_TEXT_END = re.compile(rb"</(?:\w+:)?si>")
_NOT_PLAIN = (b' t="e"', b" t='", b"<f>", b"<f ", b"<f/", b":c ", b":c>", b"\0")
_MERGED_DOWN = re.compile(rb'<mergeCell ref="[A-Z]+(\d+):[A-Z]+(?!\1")\d')


class Workbook(ExitStack):
    """Use it in a `with` block. A damaged file raises one of `opening.DAMAGE`."""

    def __init__(self, path: Path, *, styled: bool = True) -> None:
        """Without `styled`, number formats are not read, which halves the time for a workbook of many styles."""
        super().__init__()
        self._path, self._styled = path, styled
        with ExitStack() as opening:
            self._archive = opening.enter_context(limits.open_workbook(path))
            self._members = {_part_name(member.filename): member for member in self._archive.infolist()}
            self._main = dict(self._links("").values())["officeDocument"]
            book, links = self._xml(self._main), self._links(self._main)
            self._parts = dict(links.values())
            self._sheets: dict[str, tuple[str, bool]] = {}
            for sheet in book.iterfind("{*}sheets/{*}sheet"):
                kind, part = links[next(value for name, value in sheet.items() if name.endswith("}id"))]
                if kind == "worksheet":
                    self._sheets[sheet.attrib["name"]] = part, sheet.get("state", "visible") != "visible"
            self.push(opening.pop_all())
        self.names = list(self._sheets)
        # A program that cannot calculate saves 0 for every formula, and asks for a calculation on opening.
        self._uncalculated = any(part.get("fullCalcOnLoad") in TRUE for part in book.iterfind("{*}calcPr"))

    def _xml(self, part: str) -> Element:
        return fromstring(self._archive.read(self._members[part]))

    def _links(self, owner: str) -> dict[str, tuple[str, str]]:
        """The kind and name of each part that `owner` refers to, by id."""
        folder, name = posixpath.split(owner)
        return {
            link.attrib["Id"]: (posixpath.basename(link.attrib["Type"]), _part_name(link.attrib["Target"], folder))
            for link in self._xml(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    @cached_property
    def _styles(self) -> Styles:
        part = self._parts.get("styles") if self._styled else None
        return styles_of(self._xml(part)) if part in self._members else Styles({}, set(), {})

    def _chunks(self, part: str) -> Iterator[bytes]:
        return limits.declared_chunks(self._archive, self._members[part])

    def grid(self, name: str, most_lines: int | None = None) -> Grid:
        """One sheet, or the top of it."""
        part, is_hidden = self._sheets[name]
        grid = Grid(name, [], hidden=is_hidden)
        is_partial = most_lines is not None and self._members[part].file_size > limits.CHUNK_BYTES
        marks = Marks(
            islice(self._chunks(part), 1) if is_partial else chain(self._chunks(part), [b""]), self._styles, grid
        )
        if not marks.widths:
            return grid
        last = max(marks.widths)
        limits.check_rows(max(last, sum(marks.widths.values()) // 20))
        # Calamine holds the whole used range, and would end the program for a stray cell in the far corner.
        is_dense = last * max(marks.widths.values()) <= 10 * marks.cells + 1_000_000
        last = min(last, most_lines or last)
        if is_dense and not is_partial and (rows := self._loaded(name, marks.cells)):
            with suppress(ValueError, OverflowError):  # A number too large for the date that its format makes of it.
                return replace(grid, rows=list(self._marked(rows, marks, last)))
        if list(marks.widths) != sorted(marks.widths):
            raise ValueError("openpyxl would skip the rows that are out of order")
        return replace(grid, rows=list(self._marked(self._streamed(name), marks, last)))

    def _marked(self, rows: Rows, marks: Marks, last: int) -> Iterator[Row]:
        for line, values in zip(range(1, last + 1), chain(rows, repeat(())), strict=False):
            cells = cells_of(values)
            for text in (one for one in values[:_LABEL_COLUMNS] if isinstance(one, str) and one[:1].isspace()):
                marks.grid.indents[line] = marks.grid.indents.get(line, 0) + len(text) - len(text.lstrip())
            if marked := marks.lines.get(line):
                shown = cells | {at: mark.on(cells.get(at), self._uncalculated) for at, mark in marked.items()}
                cells = {at: cell for at in sorted(shown) if (cell := shown[at]) is not None}
            if cells:
                yield Row(line, cells)

    def plain_rows(self, name: str) -> Rows | None:
        """Any number of rows, from line 1, if a quick look finds no error, formula, merged row or far cell."""
        part, tail, cells = self._sheets[name][0], b"", 0
        digits = min(len(str(self._members[part].file_size // 100)), 6)
        far_cell = re.compile(rb'<c(?![a-zA-Z]| r="[A-C]?[A-Z]\d{1,%d}")' % digits)
        for chunk in self._chunks(part):
            text, end, tail = (tail + chunk).rpartition(b">")
            text += end
            if any(mark in text for mark in _NOT_PLAIN) or far_cell.search(text) or _MERGED_DOWN.search(text):
                return None
            cells += text.count(b"<c ")
        return self._loaded(name, cells)

    @cached_property
    def _calamine(self) -> CalamineWorkbook:
        for part in self._members:  # It trusts no declared size, so those of the parts that it opens must be true.
            if part.endswith(("/styles.xml", "/sharedstrings.xml", "workbook.xml", ".xml.rels", "/.rels", self._main)):
                sum(map(len, self._chunks(part)))
        return self.enter_context(CalamineWorkbook.from_filelike(self.enter_context(self._path.open("rb"))))

    @cached_property
    def _longest_text(self) -> int:
        parts = (part for part in self._members if part.endswith("sharedstrings.xml"))
        texts = b"".join(chain.from_iterable(map(self._chunks, parts)))
        return len(texts) if b"<!" in texts else max(map(len, _TEXT_END.split(texts)))

    def _loaded(self, name: str, cells: int) -> Rows | None:
        """Calamine's rows, unless it fails, or its copy of a shared text for each cell could fill the memory."""
        room = max(limits.GB, 10 * self._members[self._sheets[name][0]].file_size)
        if cells * self._longest_text <= room and len(self._members) == len(self._archive.infolist()):
            with suppress(CalamineError):
                sheet = self._calamine.get_sheet_by_name(name)
                # It leaves out empty columns on the left, but not empty rows on top.
                left: list[Any] = [""] * (sheet.start or (0, 0))[1]
                return map(left.__add__, sheet.iter_rows() if sheet.start else ())
        return None

    def _streamed(self, name: str) -> Rows:
        """The same rows from openpyxl, which is ten times slower but holds one at a time."""
        from openpyxl import load_workbook

        with self._path.open("rb") as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                sheet: Any = load_workbook(stream, read_only=True, data_only=True, keep_links=False)[name]
                sheet.reset_dimensions()
                yield from sheet.iter_rows(values_only=True)
            except (TypeError, OSError) as error:
                raise ValueError(str(error)) from error


def _part_name(name: str, folder: str = "") -> str:
    """Part names are alike in any case, and some programs write them with backslashes."""
    return posixpath.normpath(posixpath.join(folder, name.replace("\\", "/"))).lstrip("/").lower()
