"""Turning declared tables into a document's blocks, in one language."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from pipelines.reports.document import Block, Cell, Chart, Grid, Headline, Language, Map, Note, Section, Series
from pipelines.reports.numbers import count_decimals, count_exact_decimals, write_cell, written
from pipelines.reports.reader import Missing, Reader, Row
from pipelines.reports.vocabulary import SCENARIO_NAME, TOTAL
from pipelines.reports.wording import find_words
from pipelines.tables.catalog import all_tables
from pipelines.tables.common import NATION, SCENARIO
from pipelines.tables.model import Column, InputTable, Option, Table

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

Field = str | Column
"""A column of the table at hand, by name, or a column that says how else to head and read it."""

_MOST_ACROSS = 6
_LEAST_PERCENT = 0.005  # A smaller difference is the rounding of its sources.
_FIXED_DECIMALS = {"t/MWh": 4}  # As the official factors are published.


class Curve(dict[int, float | None]):
    """Values by year."""

    def __init__(self, values: Mapping[int, float | None], provisional_years: set[int]) -> None:
        super().__init__(values)
        self.provisional_years = provisional_years


class Composer(Reader):
    def __init__(self, db: "DuckDBPyConnection | None", language: Language) -> None:
        super().__init__(db)
        self.language = language

    def say(self, en: str, lv: str) -> str:
        return lv if self.language == "lv" else en

    def label(self, named: Column | Table | Option) -> str:
        return self.say(named.en, named.lv)

    def unit(self, unit: str) -> str:
        words = find_words("units", unit, self.language)
        return (unit if words is None else words).replace("m3", "m³")

    def head(self, column: Column) -> str:
        unit = self.unit(column.unit).replace(" ", "\u00a0")
        # A unit stays whole, and a short one stays with the last word.
        return (", " if len(unit) > 3 else ",\u00a0").join(filter(None, [self.label(column), unit]))

    def number(self, value: float, like: float | None = None, provisional: bool = False) -> str:
        """Write a number that takes no mark, such as the end of a range, and no finer than the figure `like`."""
        sizes = (value, like or value)
        digits = min(count_decimals(Cell(float(size), provisional)) for size in sizes)
        return written(value, self.language, digits)

    def write_figure(self, value: float, provisional: bool = False, sign: str = "") -> str:
        """Write a figure for a sentence, with the digits and the mark that it has in a table. `sign` may be "%"."""
        return write_cell(Cell(float(value), provisional), self.language, sign)

    def name(self, column: Column, code: Any) -> Any:
        """Return what a code is called. Any other value stays as it is."""
        if column.name == SCENARIO.name:
            column = SCENARIO_NAME
        if column.kind == "name" and code == NATION:
            return self.say(NATION, "Latvija")
        if isinstance(code, bool):
            return self.say("Yes", "Jā") if code else self.say("No", "Nē")
        for option in column.options:
            if option.code == code:
                return self.label(option)
        for code_list in column.code_lists:
            for row in self.rows_if_any(all_tables()[code_list], code=code):
                return self.say(row["name_en"], row["name_lv"]) or row["name_en"] or code
        return code

    def term(self, column: Column, code: str, table: str = "") -> str:
        """Name a code as `name` does, even one that only the wording files or a column of the same name explain."""
        if (named := self.name(column, code)) != code:
            return str(named)
        for key in (f"{table}.{code}", code):
            if (words := find_words("terms", key, self.language)) is not None:
                return words
        names = (self.name(other, code) for other in columns_named(column.name, None))
        return next((str(named) for named in names if named != code), code)

    def field_label(self, method: str | None, field: str) -> str:
        """Return what the form calls a column."""
        return next((self.label(column) for column in columns_named(field, method)), field)

    def cell(self, column: Column, row: Row, exact: bool = False) -> Cell:
        value = row[column.name]
        if isinstance(value, Cell):
            return value
        if column.kind == "number" and not isinstance(value, str | None):
            provisional = _is_provisional(row, column.name)
            digits = count_exact_decimals(value) if exact else _FIXED_DECIMALS.get(column.unit)
            if column.unit == "%" and not exact and abs(value) < _LEAST_PERCENT:
                value = 0
            return Cell(float(value), provisional, strong=bool(row.get("strong")), decimals=digits)
        link = row.get("link") if column.kind == "name" else None
        return Cell(self.name(column, value), link=link, strong=bool(row.get("strong")))

    def grid(
        self, table: Table, rows: Sequence[Row], *fields: Field, title: str | None = None, exact: bool = False
    ) -> Grid:
        """Make a table of the rows. A column that is empty throughout is left out.

        A row may be `strong`, have a `link` for its name, and be `provisional` in all but its `firm` columns.
        """
        columns = [table.column(field) if isinstance(field, str) else field for field in fields]
        columns = [column for column in columns if any(row[column.name] is not None for row in rows)]
        cells = [[self.cell(column, row, exact) for column in columns] for row in rows]
        return Grid(self.label(table) if title is None else title, [*map(self.head, columns)], cells)

    def side_by_side(self, table: Table, title: str, rows: Mapping[str, Row], *fields: Field) -> Iterator[Grid]:
        """Make `grid` turned: a column for each row, under its heading."""
        for heads in _split_into_batches(list(rows)):
            across = self.grid(table, [rows[head] for head in heads], *fields)
            lines = [[Cell(label), *cells] for label, *cells in zip(across.heads, *across.rows, strict=True)]
            yield Grid(title, [self.say("Quantity", "Rādītājs"), *heads], lines)

    def with_total(self, rows: Sequence[Row], label: str, *columns: str) -> list[Row]:
        """Add a row of totals, for `grid`. The rows must be of one method and one scenario."""
        if not rows:
            return []
        sums = {name: summed(rows, name) for name in columns}
        total = Row(dict.fromkeys(rows[0]) | {name: cell.value for name, cell in sums.items()})
        firm = [name for name, cell in sums.items() if not cell.provisional]
        return [*rows, Row(total | {label: self.say(*TOTAL)}, strong=True, provisional=True, firm=firm)]

    def pivot(
        self, title: str, down: Column, value: str, groups: Mapping[str, Sequence[Row]], total: bool = True
    ) -> Iterator[Grid]:
        """Make a column for each group, and a row for each value of `down`. A wide one continues in further grids."""
        codes = in_order(down, (row[down.name] for rows in groups.values() for row in rows))
        for shown in _split_into_batches(list(groups) if codes else []):
            lines = [
                [Cell(self.name(down, code)), *(summed(where(groups[h], down.name, code), value) for h in shown)]
                for code in codes
            ]
            if total:
                sums = (summed(groups[head], value, strong=True) for head in shown)
                lines.append([Cell(self.say(*TOTAL), strong=True), *sums])
            yield Grid(title, [self.label(down), *shown], lines)

    def bars(self, title: str, unit: str, down: Column, value: str, groups: Mapping[str, Sequence[Row]]) -> Chart:
        """Chart the figures of `pivot` as bars."""
        codes = in_order(down, (row[down.name] for rows in groups.values() for row in rows))
        series = [
            Series.from_cells(head, (summed(where(rows, down.name, code), value) for code in codes))
            for head, rows in groups.items()
        ]
        return Chart("bars", title, self.unit(unit), [str(self.name(down, code)) for code in codes], series)

    def lines(self, title: str, unit: str, curves: Mapping[str, Mapping[int, Any]]) -> Chart:
        """Chart curves that give their value by year. Those from `by_year` keep their provisional marks."""
        given = [year for curve in curves.values() for year in curve]
        years = range(min(given), max(given) + 1) if given else range(0)
        series = [
            Series(name, [*map(curve.get, years)], provisional=[year in marked for year in years])
            for name, curve in curves.items()
            if curve
            for marked in [curve.provisional_years if isinstance(curve, Curve) else ()]
        ]
        return Chart("lines", title, self.unit(unit), [*map(str, years)], series)

    def section(self, title: str, *parts: Iterable[Block]) -> Section:
        """Gather the parts' blocks.

        Parts are generators, so one that needs what an older release lacks ends with a note.
        """
        blocks: list[Block] = []
        lacking: dict[str, int] = {}  # What is missing, and where its part would have gone on.
        for part in parts:
            try:
                blocks.extend(block for block in part if not _is_empty(block))
            except Missing as missing:
                lacking.setdefault(str(missing), len(blocks))
        if lacking:
            en = "A part is left out: this release was made by an earlier version, which did not record it."
            lv = "Daļa nav parādīta: šis laidiens sagatavots ar agrāku versiju, kas šos datus nesaglabāja."
            asides = (self.say(f"This release has no “{name}”.", f"Šajā laidienā nav “{name}”.") for name in lacking)
            blocks.insert(min(lacking.values()), Note(self.say(en, lv), warning=True, aside=" ".join(asides)))
        return Section(title, blocks)


@cache
def columns_named(name: str, method: str | None) -> list[Column]:
    """List every declared column of this name: the method's own first, and of those its inputs' first."""
    tables = sorted(all_tables().values(), key=lambda t: (t.method != method, not isinstance(t, InputTable)))
    return [table.column(name) for table in tables if name in table.names]


def _is_provisional(row: Row, column: str) -> bool:
    return bool(row.get("provisional")) and column not in row.get("firm", ())


def _split_into_batches(heads: list[str]) -> list[list[str]]:
    return [heads[start : start + _MOST_ACROSS] for start in range(0, len(heads), _MOST_ACROSS)]


def _is_empty(block: Block) -> bool:
    match block:
        case Grid(rows=content) | Chart(values=content) | Headline(figures=content) | Map(layers=content):
            return not content
    return False


def _add_up(values: Iterable[float | None]) -> float | None:
    given = [value for value in values if value is not None]
    return math.fsum(given) if given else None


def summed(rows: Sequence[Row], column: str, strong: bool = False) -> Cell:
    provisional = any(_is_provisional(row, column) for row in rows if row[column] is not None)
    return Cell(_add_up(row[column] for row in rows), provisional, strong=strong)


def where(rows: Iterable[Row], column: str, value: Any) -> list[Row]:
    return [row for row in rows if row[column] == value]


def grouped(rows: Iterable[Row], key: Callable[[Row], Any]) -> dict[Any, list[Row]]:
    groups: dict[Any, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups


def by_year(rows: Iterable[Row], column: str) -> Curve:
    years = grouped(rows, lambda row: row["year"])
    return Curve(
        {year: _add_up(row[column] for row in same) for year, same in years.items()},
        {year for year, same in years.items() if summed(same, column).provisional},
    )


def in_order(column: Column, codes: Iterable[Any]) -> list[Any]:
    """List each code once: declared options in their order, then the others as they came."""
    found = dict.fromkeys(codes)
    return list(dict.fromkeys(option.code for option in column.options if option.code in found) | found)


def sorted_by(column: Column, rows: Sequence[Row]) -> list[Row]:
    order = in_order(column, (row[column.name] for row in rows))
    return sorted(rows, key=lambda row: order.index(row[column.name]))
