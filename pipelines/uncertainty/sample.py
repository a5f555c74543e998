"""The drawn factors and activity data, and the tables that a batch of draws starts from."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl

from pipelines.methods.kit import PERCENT
from pipelines.methods.kit.trace import factor_key
from pipelines.tables.catalog import all_tables, tables_of
from pipelines.tables.model import InputTable, Seed
from pipelines.tables.uncertainty import ACTIVITY_RANGES
from pipelines.uncertainty.activity import match_rows, sort_by_precedence
from pipelines.uncertainty.distributions import Spread, Values, draw_normal_scores


@dataclass(frozen=True)
class Variable:
    """One uncertain quantity: a factor, or a multiplier on activity data. It has one value in each draw."""

    kind: str
    table: str
    name: str
    spread: Spread
    cells: Mapping[str, list[int]]
    """For each column of the table, the rows that it sets or multiplies."""
    entity: str | None = None


def list_variables(tables: Mapping[str, pl.DataFrame], reached: Collection[str]) -> list[Variable]:
    found = []
    for name, seed in tables_of(Seed).items():
        if seed.drawn and name in reached:
            rows = tables[name].select(factor_key(seed), "value", "lower", "upper", "unit").with_row_index()
            found += [
                Variable("factor", name, key, Spread(*spread), {"value": [row]})
                for row, key, *spread in rows.filter(pl.col("lower") < pl.col("upper")).iter_rows()
            ]
    return found + _list_activity_variables(tables)


def _list_activity_variables(tables: Mapping[str, pl.DataFrame]) -> list[Variable]:
    found: dict[tuple[str, str], Variable] = {}
    taken: dict[tuple[str, str], set[int]] = {}
    for line in sort_by_precedence(tables[ACTIVITY_RANGES.name]).iter_rows(named=True):
        name, column, label = line["input_table"], line["input_column"], line["label"]
        matched = tables[name].select(match_rows(tables_of(InputTable)[name], line).arg_true()).to_series()
        rows = set(matched) - taken.setdefault((name, column), set())
        taken[name, column] |= rows
        if rows and (half := line["uncertainty_percent"] / PERCENT):
            cells = {**(found[name, label].cells if (name, label) in found else {}), column: sorted(rows)}
            found[name, label] = Variable("activity", name, label, Spread(1, 1 - half, 1 + half), cells, line["entity"])
    return list(found.values())


def draw_values(variable: Variable, seed: int, draws: int) -> Values:
    return variable.spread.at(draw_normal_scores(seed, f"{variable.table}: {variable.name}", draws))


def untrace(name: str, frame: pl.DataFrame) -> pl.DataFrame:
    """Return a stored table as a step receives it, with tracing off."""
    table = all_tables().get(name)
    if isinstance(table, InputTable) or (isinstance(table, Seed) and table.drawn):
        frame = frame.with_columns(draw=pl.lit(0, pl.Int32))
    return frame.with_columns(trace=None) if isinstance(table, InputTable | Seed) or "trace" in frame else frame


def repeat_rows(frame: pl.DataFrame, batch: range) -> pl.DataFrame:
    """Repeat the rows once for each draw, if the table has draws."""
    if "draw" not in frame.columns:
        return frame
    draws = np.arange(batch.start, batch.stop, dtype=np.int32).repeat(frame.height)
    return frame[np.tile(np.arange(frame.height), len(batch))].with_columns(draw=pl.Series(draws))


def vary_rows(name: str, frame: pl.DataFrame, drawn: list[tuple[Variable, Values]], batch: range) -> pl.DataFrame:
    """Repeat the table once for each draw, with that draw's values of its variables."""
    columns: dict[str, Values] = {}
    for variable, values in drawn:
        for column, rows in variable.cells.items() if variable.table == name else ():
            if column not in columns:
                columns[column] = np.tile(frame[column].to_numpy(), (len(batch), 1))
            scale = columns[column][:, rows] if variable.kind == "activity" else 1
            columns[column][:, rows] = scale * values[batch.start : batch.stop, None]
    limits = {column: all_tables()[name].column(column) for column in columns}
    return repeat_rows(frame, batch).with_columns(
        pl.Series(column, cells.ravel(), nan_to_null=True).clip(limits[column].minimum, limits[column].maximum)
        for column, cells in columns.items()
    )
