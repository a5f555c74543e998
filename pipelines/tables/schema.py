"""Polars and Pandera schemas from a table's declaration."""

from collections.abc import Collection
from functools import cache
from typing import TYPE_CHECKING

import polars as pl

from pipelines.tables.model import Column, InputTable, Kind, Table

if TYPE_CHECKING:
    import pandera.polars as pa

DTYPES: dict[Kind, pl.DataType] = {
    "text": pl.String(),
    "name": pl.String(),
    "code": pl.String(),
    "number": pl.Float64(),
    "integer": pl.Int32(),
    "year": pl.Int32(),
    "flag": pl.Boolean(),
    "geometry": pl.Binary(),
}


def polars_schema(table: Table) -> pl.Schema:
    return pl.Schema({column.name: DTYPES[column.kind] for column in table.stored_columns}, check_dtypes=False)


def empty(table: Table) -> pl.DataFrame:
    return _empty(tuple((column.name, column.kind) for column in table.stored_columns)).clone()


@cache
def _empty(columns: tuple[tuple[str, Kind], ...]) -> pl.DataFrame:
    return pl.DataFrame(schema={name: DTYPES[kind] for name, kind in columns})


def _rules(column: Column) -> list[pl.Expr]:
    value = pl.col(column.name)
    rules = []
    if column.kind == "number":
        rules.append(value.is_finite())  # Infinity passes a lower bound.
    if column.minimum is not None:
        rules.append(value >= column.minimum)
    if column.maximum is not None:
        rules.append(value <= column.maximum)
    if column.options and not column.code_lists and column.kind != "text":  # A text only suggests its options.
        rules.append(value.is_in([option.code for option in column.options]))
    return rules


def _in_range(table: Table) -> dict[str, pl.Expr]:
    rules = {column.name: _rules(column) for column in table.stored_columns}
    return {name: pl.all_horizontal(found).fill_null(True) for name, found in rules.items() if found}


def pandera_schema(table: Table, without_nulls: Collection[str] = ()) -> "pa.DataFrameSchema":
    """Polars knows at once which columns have no nulls, where Pandera would run a query on each."""
    import pandera.polars as pa

    columns = {
        column.name: pa.Column(
            DTYPES[column.kind],
            nullable=column.name in without_nulls or (column.optional and column.default is None),
            description=column.description,
        )
        for column in table.stored_columns
    }
    # One check for all columns: Pandera spends milliseconds on each check, and there are over a thousand columns.
    valid = pl.all_horizontal(True, *_in_range(table).values()).all()
    check = pa.Check(lambda data: data.lazyframe.select(valid), name="values are finite, in range and in their lists")
    # Inputs are checked for repeats by the intake, which can name both lines and reject one submission alone.
    unique = list(table.key) if table.key and not isinstance(table, InputTable) else None
    return pa.DataFrameSchema(columns, checks=check, unique=unique, name=table.name, description=table.doc)


def violations(table: Table, frame: pl.DataFrame) -> str | None:
    """What Pandera finds wrong with the frame, or None."""
    if frame.is_empty() and polars_schema(table).items() <= frame.schema.items():
        return None
    from pandera.errors import SchemaError, SchemaErrors

    try:
        pandera_schema(table, {column.name for column in frame if not column.has_nulls()}).validate(frame)
    except (SchemaError, SchemaErrors) as error:
        for name, valid in _in_range(table).items() if polars_schema(table).items() <= frame.schema.items() else ():
            if (wrong := frame.filter(~valid)).height:
                row = wrong.select(dict.fromkeys([*(table.key or table.names[:4]), name]).keys()).row(0, named=True)
                return f"{name} is not finite, or out of range, in {wrong.height} rows, such as {row}"
        return str(error)
    return None
