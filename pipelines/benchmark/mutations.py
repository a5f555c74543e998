"""Files that are spoilt as people spoil them: each is one table of an example's submitter, under a name of its own."""

import csv
import io
import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, cycle

import polars as pl

from pipelines.intake.cells.codes import Vocabulary
from pipelines.tables.catalog import find_method, tables_of
from pipelines.tables.common import NATION
from pipelines.tables.model import Column, InputTable

Lines = list[list[str]]
"""A header and its rows."""

EXTREME = ("1e13", "9.9e12", "1e9", "1e308", "1e999", "-5", "-1e13", "2147483648", "100", "99.9999999")
TINY = ("1e-320", "1e-300", "1e-30", "1e-17", "1e-6", "0", "-0")
TEXTUAL = ("nav datu", "NE", "NO", "-", "", "nan", "inf", "#REF!", "5 t", "<5", "1,2,3", "50%", "jā", "Kopā", "{x}")
FAR_YEARS = ("1900", "1901", "1949", "2042", "2100", "2199", "2200", "2201", "24", "20244")
HEADERS = ("Cits", "Nopirkts, l", "Summa, EUR", "Piezīmes", "Daudzums", "Kopā", "2024", "")
FIGURES = ("number", "integer", "year")


@dataclass(frozen=True)
class Mutant:
    name: str
    table: InputTable
    model: str | None
    """The example's submitter whose other tables it sends unchanged."""
    kind: str
    text: str

    @property
    def file(self) -> str:
        return f"mutants/{self.name.split()[-1]}.csv"


class _Spoiler:
    """Each public method spoils the lines in one way."""

    def __init__(self, table: InputTable, lines: Lines, chance: random.Random) -> None:
        self.table, self.lines, self.header, self.chance = table, lines, lines[0], chance
        # With no name anywhere, a file of such a table is the nation's own.
        self.only_sign = table.entity if table.entity and table.column(table.entity).optional else None

    def _pick_column(self, *kinds: str) -> int:
        others = [one for one in self.table.columns if one.name != self.only_sign]
        return self.header.index(self.chance.choice([one for one in others if one.kind in kinds] or others).name)

    def _pick_filled(self) -> list[int]:
        filled = [at for at in range(len(self.header)) if any(line[at] for line in self.lines[1:])]
        return self.chance.sample(filled, len(filled))

    def _write(self, at: int, values: tuple[str, ...]) -> None:
        """Put one of the values in one row, or in all."""
        value, rows = self.chance.choice(values), self.lines[1:]
        for line in self.chance.choice((rows, [self.chance.choice(rows)])):
            line[at] = value

    def drop_column(self) -> None:
        at = next(at for at in self._pick_filled() if self.header[at] != self.only_sign)
        for line in self.lines:
            del line[at]

    def rename_column(self) -> None:
        at = self._pick_filled()[0]
        self.header[at] = self.chance.choice((*HEADERS, self.header[at][:-1], f"{self.header[at]} (kg)"))

    def swap_columns(self) -> None:
        one = self._pick_filled()[0]
        other = self.chance.choice([at for at in range(len(self.header)) if at != one])
        self.header[one], self.header[other] = self.header[other], self.header[one]

    def repeat_column(self) -> None:
        at, source = self._pick_filled()[0], self.chance.choice(self._pick_filled())
        source = self.chance.choice((at, source))
        for line in self.lines:
            line.append(line[at if line is self.header else source])

    def blank_name(self) -> None:
        rows = self.lines[1:]
        if self.table.entity and len(rows) == 1:
            self.lines.append([*rows[0]])
            rows = self.lines[1:]
        for line in self.chance.choice((rows[1:], [self.chance.choice(rows)])):
            line[self.header.index(self.table.entity) if self.table.entity else 0] = ""

    def drop_name_and_column(self) -> None:
        """What is left may look like a faulty table of the nation's."""
        self.chance.choice((self.drop_column, self.rename_column))()
        if self.table.entity in self.header and not self.only_sign:
            at = self.header.index(str(self.table.entity))
            for line in self.lines:
                del line[at]

    def write_several_values(self) -> None:
        """One divided by another may overflow, though each is in its range."""
        for _ in range(3):
            self._write(self._pick_column("number"), ("1e13", "1e-30", "100", "1", "0"))

    def write_extreme_value(self) -> None:
        self._write(self._pick_column("number", "integer"), EXTREME)

    def write_tiny_value(self) -> None:
        self._write(self._pick_column("number", "integer"), TINY)

    def write_text(self) -> None:
        self._write(self._pick_column(*self.chance.choice((FIGURES, ()))), TEXTUAL)

    def write_far_year(self) -> None:
        self._write(self._pick_column("year"), FAR_YEARS)


KINDS: dict[str, Callable[[_Spoiler], None]] = {
    name: spoil for name, spoil in vars(_Spoiler).items() if not name.startswith("_")
}


def list_sent_tables() -> list[InputTable]:
    """List the tables that a submitter may send, or may send by mistake, as one that only the nation has."""
    tables = (table for table in tables_of(InputTable).values() if not find_method(table.method).of_plans)
    return [table for table in tables if not table.bulk and not table.rows_of]


def make_mutants(examples: Mapping[str, pl.DataFrame], seed: int) -> Iterator[Mutant]:
    """Yield mutants without end: each table in turn, spoilt in each way in turn. `examples` has the seeds too."""
    chance, vocabulary = random.Random(seed), Vocabulary(examples)
    turns = cycle([(table, kind) for kind in KINDS for table in list_sent_tables()])
    for number, (table, kind) in zip(count(1), turns):
        name, model = f"SIA Mutant {number}", chance.choice(_list_models(table, examples) or [None])
        rows = examples[table.name].filter(pl.col(table.entity) == model).to_dicts() if table.entity and model else []
        rows = rows or [{column.name: _invent_value(column, vocabulary) for column in table.columns}]
        lines = [
            table.names,
            *([name if one == table.entity else _show(row[one]) for one in table.names] for row in rows),
        ]
        KINDS[kind](_Spoiler(table, lines, chance))
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(lines if table.entity else [[f"Organizācija: {name}"], *lines])
        yield Mutant(name, table, model, kind, text.getvalue())


def _list_models(table: InputTable, examples: Mapping[str, pl.DataFrame]) -> list[str | None]:
    """List the examples' submitters who send this table, or else any table of its method."""
    for tables in ([table], [one for one in list_sent_tables() if one.method == table.method]):
        names = {name for one in tables if one.entity and table.entity for name in examples[one.name][one.entity]}
        if names - {None, NATION}:
            return [*sorted(names - {None, NATION})]
    return []


def _invent_value(column: Column, vocabulary: Vocabulary) -> object:
    """Make up a value that the column accepts, for a table that no example has."""
    if column.optional or column.default:
        return None
    if column.kind == "code":
        return vocabulary.codes(column).options[0].code
    return {"year": 2022, "flag": True, "text": "a", "name": "a"}.get(column.kind, min(10, column.maximum or 10))


def _show(value: object) -> str:
    if isinstance(value, bytes):
        import shapely

        return str(shapely.from_wkb(value).wkt)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)
