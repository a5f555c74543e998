"""What a report says, already in its language. The page, the workbook and the Word file render this."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

Language = Literal["en", "lv"]
MARK = "*"
"""Follows a provisional figure."""
_NOTATION_KEYS = re.compile("((NO|NE|NA|IE),? ?)+")


@dataclass(frozen=True, slots=True)
class Cell:
    """A float is a quantity; an int is a year, a line or a count, and is shown without separators."""

    value: str | int | float | None = None
    provisional: bool = False
    link: str | None = None
    """A file beside this report."""
    strong: bool = False
    decimals: int | None = None
    """Where it is not to be rounded as usual for its size."""


def _is_quantity(cell: Cell) -> bool:
    return isinstance(cell.value, float) or bool(_NOTATION_KEYS.fullmatch(str(cell.value)))


@dataclass(frozen=True)
class Grid:
    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    @property
    def quantities(self) -> list[bool]:
        """For each column, whether it holds quantities or the keys in their place, which stand to the right."""
        return [any(map(_is_quantity, column)) for column in zip(*self.rows, strict=True)]


@dataclass(frozen=True)
class Note:
    text: str
    warning: bool = False
    aside: str = ""
    """What only an analyst needs, such as a table's name or a command. It goes to the appendix."""


@dataclass(frozen=True)
class Figure:
    label: str
    cell: Cell
    unit: str = ""
    detail: str = ""


@dataclass(frozen=True)
class Headline:
    figures: Sequence[Figure]

    def to_grid(self) -> Grid:
        """Lay the figures out as a table, for a rendering that has no cards."""
        rows = [
            [
                Cell(", ".join(filter(None, [figure.label, figure.unit])), strong=True),
                replace(figure.cell, strong=True),
                Cell(figure.detail),
            ]
            for figure in self.figures
        ]
        return Grid("", (), rows)


@dataclass(frozen=True)
class Series:
    name: str
    values: Sequence[float | None]
    bound: bool = False
    """One end of a range. A chart has none, or the lower and then the upper."""
    provisional: Sequence[bool] = ()
    """For each value, if any is."""

    @classmethod
    def from_cells(cls, name: str, cells: Iterable[Cell]) -> "Series":
        given = list(cells)
        values = [cell.value if isinstance(cell.value, float) else None for cell in given]
        return cls(name, values, provisional=[cell.provisional for cell in given])

    def get_cell(self, at: int) -> Cell:
        return Cell(self.values[at], bool(self.provisional and self.provisional[at]))


@dataclass(frozen=True)
class Chart:
    """`lines` has consecutive years as categories. `ranges` sets the other series against its two bounds."""

    kind: Literal["bars", "lines", "ranges"]
    title: str
    unit: str
    categories: Sequence[str]
    series: Sequence[Series]

    @property
    def values(self) -> list[float]:
        return [value for series in self.series for value in series.values if value is not None]

    def name_series(self, series: Series) -> str:
        """Name a series in the legend. Bars show each figure with its mark, so only a curve's name takes one."""
        return series.name + MARK * (self.kind != "bars" and any(series.provisional))


Ring = Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Layer:
    name: str
    shapes: Sequence[Sequence[Ring]]
    """Each polygon's rings, in metres east and north."""


@dataclass(frozen=True)
class Map:
    title: str
    layers: Sequence[Layer]
    labels: Sequence[tuple[str, float, float]] = ()

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        points = [point for layer in self.layers for shape in layer.shapes for ring in shape for point in ring]
        east, north = zip(*points, strict=True)
        return min(east), min(north), max(east), max(north)


Block = Grid | Note | Headline | Chart | Map


@dataclass(frozen=True)
class Section:
    """A sheet of the workbook. Its title is ours, never a user's text."""

    title: str
    blocks: Sequence[Block]
    folded: bool = False
    """On the page it is closed until the reader opens it."""


@dataclass(frozen=True)
class FormSheet:
    """A sheet whose layout someone else prescribes."""

    name: str
    titles: Sequence[str]
    heading: Sequence[str]
    """At the top right."""
    heads: Sequence[Sequence[str | None]]
    """Each column's header rows. An empty text continues the cell to its left, and None is a blank cell."""
    rows: Sequence[Sequence[Cell]]
    note: str


Filing = Mapping[str, Sequence[FormSheet]]
"""Workbooks by name, zipped beside the report. The last one's sheets also end the report's own workbook."""


@dataclass(frozen=True)
class Document:
    language: Language
    kind: str
    title: str
    stamp: str
    """The release and its warming potentials, which every printed sheet repeats."""
    legend: str
    """What the mark on a provisional figure means."""
    sections: Sequence[Section]
    filing: Filing = field(default_factory=dict)


def has_provisional(blocks: Sequence[Block]) -> bool:
    """Tell whether any figure in a table, headline, chart or sentence bears the mark."""
    cells = [cell for block in blocks if isinstance(block, Grid) for row in block.rows for cell in row]
    cells += [figure.cell for block in blocks if isinstance(block, Headline) for figure in block.figures]
    return (
        any(cell.provisional for cell in cells)
        or any(any(series.provisional) for block in blocks if isinstance(block, Chart) for series in block.series)
        or any(re.search(rf"[\d%]{re.escape(MARK)}", block.text) for block in blocks if isinstance(block, Note))
    )
