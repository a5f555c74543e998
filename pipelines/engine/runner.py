"""The one runner. It gives a step its tables, without rejected submissions, and conforms what the step returns."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import polars as pl

from pipelines.methods.kit.checks import lift_acknowledged
from pipelines.methods.kit.trace import is_provisional, is_traced, note_provisional, trace_input, trace_seed
from pipelines.tables.catalog import all_tables
from pipelines.tables.checks import CHECK_NOTES
from pipelines.tables.common import PROBLEMS, SUBMISSIONS
from pipelines.tables.model import InputTable, Result, Seed, Table
from pipelines.tables.notes import OPEN_QUESTION
from pipelines.tables.schema import empty, polars_schema

Frame = pl.DataFrame | pl.LazyFrame
Tables = dict[str, pl.DataFrame]
CARRIED = ("draw", "trace")
MANY_ROWS = 20_000


def list_parameters(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)


def require_eager(frame: Frame) -> pl.DataFrame:
    """Return the frame as a DataFrame. Only bulk tables are passed lazily."""
    assert isinstance(frame, pl.DataFrame)
    return frame


def name_submissions(table: Table) -> str:
    """Name the table that lists the submissions of this table's method."""
    return f"{table.method}_submissions"


def name_questions(table: Table) -> str:
    """Name the table that lists the open questions of this table's method."""
    return f"{table.method}_questions"


def drop_submissions(frame: pl.DataFrame, table: Table, dropped: pl.DataFrame) -> pl.DataFrame:
    """Drop the rows of each (entity, year) in `dropped`. An empty year stands for all of an entity's."""
    if table.entity is None or dropped.is_empty():
        return frame
    dropped = dropped.select(pl.col("entity").alias(table.entity), "year")
    all_years = dropped.filter(pl.col("year").is_null())
    frame = frame.join(all_years, on=table.entity, how="anti", maintain_order="left")
    return frame.join(dropped, on=[table.entity, "year"], how="anti", maintain_order="left") if table.yearly else frame


def keep_accepted(frame: pl.DataFrame, table: Table, submissions: pl.DataFrame) -> pl.DataFrame:
    return drop_submissions(frame, table, submissions.filter(~pl.col("accepted")))


def mark_questioned(frame: pl.DataFrame, table: Table, questions: pl.DataFrame) -> pl.DataFrame:
    """Mark the rows of each submission with an open question as provisional.

    A question with no entity concerns the rows that have none. If it names no table either, it concerns all rows.
    """
    if questions.is_empty() or not is_traced(frame):
        return frame
    entity, year = pl.col("asked_entity"), pl.col("asked_year")
    asked = questions.rename(lambda name: f"asked_{name}")
    rows = frame.select(
        row=pl.int_range(pl.len()),
        entity=table.entity or pl.lit(None, pl.String),
        year="year" if table.yearly else pl.lit(None, pl.Int32),
    )
    of_all = rows.join(asked.filter(entity.is_null(), pl.col("asked_table_name").is_null()), how="cross")
    own = rows.join(asked, left_on="entity", right_on="asked_entity", nulls_equal=True, coalesce=False)
    files = (
        pl.concat([of_all, own.filter(entity.is_null() | (pl.col("year") == year).fill_null(True))])
        .group_by("row")
        .agg(pl.col("asked_file").fill_null("the input").unique().sort().str.join(", "))
    )
    file = pl.lit(rows.join(files, on="row", how="left", maintain_order="left")["asked_file"])
    return note_provisional(frame, OPEN_QUESTION, file.is_not_null(), file=file)


def start_trace(frame: pl.DataFrame, table: Table) -> pl.DataFrame:
    """Start the trace of an input or a seed, unless Monte Carlo has already prepared the frame."""
    if "trace" in frame.columns:
        return frame
    draw = pl.lit(0, pl.Int32).alias("draw")
    if isinstance(table, InputTable):
        return frame.with_columns(draw, trace=trace_input(table.name, pl.col("line"), pl.col("line")))
    if isinstance(table, Seed):
        return frame.with_columns(*([draw] if table.drawn else []), trace=trace_seed(table))
    return frame


def conform_to_schema(frame: pl.DataFrame, table: Result) -> pl.DataFrame:
    """Cast the declared columns to their types, and put the rows in an order that depends on content alone."""
    if "provisional" in table.names and "trace" in frame.columns:
        frame = frame.with_columns(provisional=is_provisional() if is_traced(frame) else False)
    if table.gathered_in == "problems" and table.method != "common":
        frame = frame.with_columns(pl.col("method").fill_null(table.method))
    carried = [name for name in CARRIED if name in frame.columns]
    frame, types = frame[:, [*table.names, *carried]], polars_schema(table)
    if not types.items() <= frame.schema.items():
        frame = frame.cast(types)
    if table.bulk or table.in_order or frame.is_empty() or ("trace" in carried and not is_traced(frame)):
        return frame
    order = table.key or table.names
    # As one struct, many rows with like labels sort in half the time.
    return frame.sort(pl.struct(order) if frame.height > MANY_ROWS else order, maintain_order=True)


@dataclass(frozen=True, eq=False)
class PlannedStep:
    """A step with its place in the plan. `certain` and `by_part` are as in `Step`."""

    name: str
    method: str
    compute: Callable[..., Any]
    arguments: tuple[str, ...]
    outputs: tuple[Result, ...]
    gated: bool = False
    """It comes after the gate, so it gets accepted submissions only."""
    certain: bool = False
    by_part: bool = False
    folder: str | None = None
    """Under `methods`. A step that serves every method has none."""
    idle_without: tuple[str, ...] = ()
    """When all these tables are empty it would give no rows, so it is not run."""

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """List the arguments, the gates' tables that filter and mark them, and the notes on what it asks."""
        tables = [table for name in self.arguments if (table := all_tables().get(name)) and self._is_gated(table)]
        lists = [*(name_submissions(table) for table in tables if table.entity), *map(name_questions, tables)]
        asks = self.gated and any(table.gathered_in == PROBLEMS.name for table in self.outputs)
        return tuple(dict.fromkeys([*self.arguments, *lists, *[CHECK_NOTES.name] * asks]))

    def _is_gated(self, table: Table) -> bool:
        is_submitted = table.entity is not None or table.method == self.method
        return self.gated and is_submitted and not table.bulk and not isinstance(table, Seed)

    def is_idle(self, tables: Mapping[str, Frame]) -> bool:
        return bool(self.idle_without) and all(require_eager(tables[name]).is_empty() for name in self.idle_without)

    def run(self, tables: Mapping[str, Frame]) -> Tables:
        """Calculate the step's tables from those that it names."""
        returned = self.compute(**{name: self._prepare_argument(name, tables) for name in self.arguments})
        frames = returned if isinstance(returned, tuple) else (returned,)
        made = [*zip(self.outputs, frames, strict=True)]
        asking = [(table, rows) for table, rows in made if self.gated and table.gathered_in == PROBLEMS.name]
        for asked in (conform_to_schema(rows, table) for table, rows in asking if rows.height):
            notes = require_eager(tables[CHECK_NOTES.name])
            made = [(table, lift_acknowledged(rows, table.entity, asked, notes)) for table, rows in made]
        return {table.name: conform_to_schema(rows, table) for table, rows in made}

    def make_empty_tables(self) -> Tables:
        """Make the tables of an idle step, for the later steps that do run."""
        carried = pl.DataFrame(schema={"draw": pl.Int32, "trace": pl.List(pl.String)})
        untraced = (PROBLEMS.name, SUBMISSIONS.name)
        return {t.name: empty(t) if t.gathered_in in untraced else empty(t).hstack(carried) for t in self.outputs}

    def _prepare_argument(self, name: str, tables: Mapping[str, Frame]) -> Frame:
        frame, table = tables[name], all_tables().get(name)
        if table is None:
            return frame
        if table.bulk:
            return frame.lazy()
        frame = require_eager(frame)
        if not self._is_gated(table):
            return start_trace(frame, table)
        if table.entity:
            frame = keep_accepted(frame, table, require_eager(tables[name_submissions(table)]))
        return mark_questioned(start_trace(frame, table), table, require_eager(tables[name_questions(table)]))
