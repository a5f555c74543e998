"""A sheet, a CSV file or a layer as rows of cells, whatever its format."""

import csv
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from pipelines.intake import limits
from pipelines.intake.contract import Unreadable
from pipelines.intake.formats.decoding import decoded, delimiter_of, foreign_line

Cell = str | float | bool | bytes
UNSAVED = "#FORMULA!"
"""Stands for a formula with no saved value. Like `#REF!`, it is text that no column accepts."""

_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|(?i:general|e[+-])|(.)', re.DOTALL)
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_INDENT = re.compile(r'(?:^"?|[;,\t]"?(?=[ \u00a0]{2}))([ \u00a0]+)[^\W\d]')
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')


class Percent(float):
    """A cell that holds 0.54 and shows 54%."""


class Formatted(float):
    """A number whose format prints words beside it, or scales it: 850000 shown as `850,000 kg` or as `850 t`."""

    __slots__ = ("scale", "words")
    words: str
    scale: int
    """What the number is divided by before it is shown."""

    def __new__(cls, number: float, words: str = "", scale: int = 1) -> "Formatted":
        self = super().__new__(cls, number)
        self.words, self.scale = words, scale
        return self


class Row(NamedTuple):
    line: int
    cells: dict[int, Cell]
    """The cells that are not blank, by column from 0."""
    width: int = 0
    """How many fields a line of a text file has, blank ones included."""


@dataclass
class Grid:
    sheet: str | None
    rows: list[Row]
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    """Cells merged downwards: column, first line and last line."""
    delimiter: str = ""
    hidden: bool = False
    encoding: str = ""
    is_layer: bool = False
    """It comes from a GIS file or a drawing, whose reader has accounted for its name."""
    foreign_line: int | None = None
    """A line whose letters may have been decoded wrongly."""
    hidden_lines: set[int] = field(default_factory=set)
    struck_lines: set[int] = field(default_factory=set)
    """Lines in which a cell is struck through."""
    indents: dict[int, int] = field(default_factory=dict)
    """By line: how far a text is set in, by spaces or by its style."""


def is_blank(text: str) -> bool:
    return not text.strip().strip("\u200b\ufeff")


def with_words(number: float, words: str, scale: int = 1) -> float:
    """The number, with what is printed beside it if that could be a unit or a currency."""
    words = " ".join(words.split()).strip(" -–()")
    is_telling = any(letter.isalpha() or letter in "%‰" or unicodedata.category(letter) == "Sc" for letter in words)
    return Formatted(number, words if is_telling else "", scale) if is_telling or scale != 1 else number


class Section(NamedTuple):
    """The part of a number format for positive numbers, negative ones or zero."""

    pattern: str
    words: str

    @property
    def scale(self) -> int:
        commas = re.search(r"[0#?](,+)(?![,0#?])", self.pattern)
        return 1000 ** min(len(commas[1]), 4) if commas else 1

    @property
    def is_plain(self) -> bool:
        return not re.search("%|^00+$", self.pattern) and type(with_words(1.0, self.words, self.scale)) is float


@lru_cache(maxsize=1024)
def number_format(code: str) -> tuple[Section, ...]:
    sections = [Section("", "")]
    for text, escaped, currency, letter in _FORMAT_PART.findall(code):
        pattern, words = sections[-1]
        if letter == ";":
            sections.append(Section("", ""))
        elif letter and letter in "0#?.,%@":
            sections[-1] = Section(pattern + letter, words)
        else:
            sections[-1] = Section(pattern, words + text + escaped + currency + letter)
    return tuple(sections[:3])


def as_shown(number: float, code: str) -> Cell:
    """A workbook's number, with what its format adds to its meaning: a percent sign, leading zeros or words."""
    sections = number_format(code)
    section = sections[place if (place := 0 if number > 0 else 1 if number < 0 else 2) < len(sections) else 0]
    if "%" in section.pattern:
        return Percent(number)
    shown = with_words(number, section.words, section.scale)
    if type(shown) is float and re.fullmatch("00+", section.pattern) and number.is_integer():
        return f"{number:0{len(section.pattern)}.0f}"
    return shown


def cells_of(values: Iterable[object]) -> dict[int, Cell]:
    """A row of a library's typed values."""
    return {at: cell for at, value in enumerate(values) if value != "" and (cell := _typed(value)) is not None}


def _typed(value: object) -> Cell | None:
    if value is None or isinstance(value, bool | bytes):
        return value
    if isinstance(value, int) and abs(value) > 2**53:
        return str(value)
    if isinstance(value, int | float | Decimal):
        return float(value) if value == value else None  # GIS layers give NaN for an empty number.
    text = str(value.date() if isinstance(value, datetime) and value.time() == time() else value)
    return None if is_blank(text) else sys.intern(text.strip())


def layer_grid(name: str | None, rows: Iterable[Sequence[object]]) -> Grid:
    """A table whose values are already typed, with its header as line 1."""
    return Grid(
        name, [Row(line, cells) for line, values in enumerate(rows, 1) if (cells := cells_of(values))], is_layer=True
    )


def text_grid(data: bytes) -> Grid:
    text, encoding = decoded(data)
    delimiter, skipped = delimiter_of(text)
    grid = Grid(None, [], delimiter=delimiter, encoding=encoding, foreign_line=foreign_line(text, encoding))
    lines = _LINE.findall(text)
    del text, data
    for line, fields in _records(lines, delimiter, skipped):
        cells: dict[int, Cell] = {at: _unwrapped(cell) for at, cell in enumerate(fields) if not is_blank(cell)}
        if cells:
            grid.rows.append(Row(line, cells, len(fields)))
            limits.check_rows(len(grid.rows), bulk=False)
            if indent := _INDENT.search(lines[line - 1]):
                grid.indents[line] = len(indent[1])
    return grid


def _unwrapped(cell: str) -> str:
    cell = cell.strip()
    return kept[1] if cell.startswith("=") and (kept := _KEPT_AS_TEXT.fullmatch(cell)) else sys.intern(cell)


def _records(lines: list[str], delimiter: str, done: int) -> Iterator[tuple[int, list[str]]]:
    csv.field_size_limit(limits.TABLE_BYTES)
    skipped = done
    reader = csv.reader(lines[skipped:], delimiter=delimiter, skipinitialspace=True)
    try:
        for fields in reader:
            last = skipped + reader.line_num
            if last > done + 1:  # A quote that is never closed would swallow the lines below it.
                list(csv.reader(lines[done:last], delimiter=delimiter, skipinitialspace=True, strict=True))
                # So would one that another stray quote closes, as ditto marks do.
                if len(fields) > 2 and _are_rows(lines[done:last], delimiter, len(fields)):
                    raise csv.Error
            yield done + 1, fields
            done = last
    except csv.Error as error:
        raise Unreadable(
            f"A quotation mark on line {done + 1} is not closed. Close or remove it.",
            f"{done + 1}. rindā nav aizvērtas pēdiņas. Aizveriet vai izdzēsiet tās.",
            code="quotation_mark_not_closed",
        ) from error


def _are_rows(lines: list[str], delimiter: str, width: int) -> bool:
    """Whether the lines of one record are each a whole row, and have a value such as the year in common."""
    rows = [[cell.strip() for cell in line.split(delimiter)] for line in lines]
    is_whole = all(len(row) == width for row in rows)
    return is_whole and any(above == below != "" for above, below in zip(rows[0], rows[-1], strict=True))
