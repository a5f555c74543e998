"""Polars and Pandera schemas from a table's declaration."""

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
    return pl.Schema({column.name: DTYPES[column.kind] for column in table.stored_columns})


def empty(table: Table) -> pl.DataFrame:
    return pl.DataFrame(schema=polars_schema(table))


def _valid(column: Column) -> pl.Expr:
    value = pl.col(column.name)
    rules = [pl.lit(True)]
    if column.kind == "number":
        rules.append(value.is_finite())  # Infinity passes a lower bound.
    if column.minimum is not None:
        rules.append(value >= column.minimum)
    if column.maximum is not None:
        rules.append(value <= column.maximum)
    if column.options and not column.code_lists:
        rules.append(value.is_in([option.code for option in column.options]))
    return value.is_null() | pl.all_horizontal(rules)


def pandera_schema(table: Table) -> "pa.DataFrameSchema":
    import pandera.polars as pa

    def checks(column: Column) -> list[pa.Check]:
        if column.kind != "number" and not column.options and column.minimum is None and column.maximum is None:
            return []
        return [pa.Check(lambda data: data.lazyframe.select(_valid(column)), name="finite, in range or in the list")]

    columns = {
        column.name: pa.Column(
            DTYPES[column.kind],
            checks(column),
            nullable=column.optional and column.default is None,
            description=column.description,
        )
        for column in table.stored_columns
    }
    # Inputs are checked for repeats by the intake, which can name both lines and reject one submission alone.
    unique = list(table.key) if table.key and not isinstance(table, InputTable) else None
    return pa.DataFrameSchema(columns, unique=unique, name=table.name, description=table.doc)


def violations(table: Table, frame: pl.DataFrame) -> str | None:
    """What Pandera finds wrong with the frame, or None."""
    from pandera.errors import SchemaError, SchemaErrors

    try:
        pandera_schema(table).validate(frame)
    except (SchemaError, SchemaErrors) as error:
        return str(error)
    return None
