"""The factor of bought electricity and of heat from a network."""

import polars as pl

from pipelines.methods.kit import link, note_default, note_provisional, stack
from pipelines.methods.measures.grid import IS_NATION
from pipelines.methods.measures.rows import given, with_latest_year
from pipelines.methods.measures.tables import notes

FACTOR = pl.col("co2_t_per_mwh")


def operator_key(name: pl.Expr) -> pl.Expr:
    """Matches spellings as the intake does. A looser key would give a row the factors of two operators."""
    kept = r"\d+(?:\.\d+)+|[\p{L}\p{N}%<>+]"
    return name.str.to_lowercase().str.normalize("NFKD").str.extract_all(kept).list.join("")


def operator_factors(grid_factors: pl.DataFrame) -> pl.DataFrame:
    operators = grid_factors.filter(~IS_NATION, product="heat")
    return operators.with_columns(operator=operator_key(pl.col("producer")))


def _with_factor(rows: pl.DataFrame, factors: pl.DataFrame, on: str) -> pl.DataFrame:
    values = factors.select("draw", "trace", on, "co2_t_per_mwh", factor_year="year")
    return (
        with_latest_year(rows.drop("co2_t_per_mwh"), factors, [on], "factor_year")
        .pipe(link, values, [on, "factor_year"])
        .pipe(
            note_provisional,
            notes.FACTOR_OF_ANOTHER_YEAR,
            pl.col("factor_year") != pl.col("year"),
            used_year=pl.col("factor_year"),
        )
    )


def with_official_factor(rows: pl.DataFrame, grid_factors: pl.DataFrame, product: str) -> pl.DataFrame:
    return _with_factor(rows.with_columns(product=pl.lit(product)), grid_factors.filter(basis="official"), "product")


def with_heat_factor(rows: pl.DataFrame, grid_factors: pl.DataFrame) -> pl.DataFrame:
    """The operator's factor, else the official national one. `whose` says which."""
    rows = rows.with_columns(operator=operator_key(pl.col("producer")), product=pl.lit("heat"))
    rows = _with_factor(rows, operator_factors(grid_factors), "operator")
    named = given("producer") & ~IS_NATION
    national = (
        with_official_factor(rows.filter(FACTOR.is_null()), grid_factors, "heat")
        .pipe(note_default, notes.NO_OPERATOR, ~given("producer"))
        .pipe(note_provisional, notes.OPERATOR_WITHOUT_FACTOR, named, operator=pl.col("producer"))
    )
    return stack(
        rows.drop_nulls("co2_t_per_mwh").with_columns(whose=pl.lit("the operator's factor (point 2)")),
        national.with_columns(whose=pl.lit("the official heat factor (point 3)")),
    )
