"""Formulas written out with their numbers, as an auditor would check them by hand. They hold no words."""

import polars as pl

from pipelines.methods.kit import QUANTITY, ratio
from pipelines.methods.kit.trace import is_traced

Part = pl.Expr | str
SCALE = ratio(QUANTITY, pl.col("given_quantity")).round_sig_figs(9)


def write_number(value: Part, unit: str = "") -> pl.Expr:
    """Write a column or an expression with its unit. It is null where the value is."""
    number = (pl.col(value) if isinstance(value, str) else value).cast(pl.Float64).round_sig_figs(7)
    digits = (
        number.cast(pl.Decimal(38, 12), strict=False).cast(pl.String).str.strip_chars_end("0").str.strip_suffix(".")
    )
    return digits + f" {unit}".rstrip()


def join(*parts: Part) -> pl.Expr:
    """Join texts and written numbers."""
    return pl.concat_str(pl.lit(part) if isinstance(part, str) else part for part in parts)


def write_amount(unit: str, per_base_unit: float = 1) -> pl.Expr:
    """Write a row's amount as it was given, times what the regulation scales it by, such as production or cyclists."""
    scaled = pl.when(SCALE != 1).then(join(" × ", write_number(SCALE))).otherwise(pl.lit(""))
    return write_number(pl.col("given_quantity") * per_base_unit, unit) + scaled


def add_working(rows: pl.DataFrame, *parts: Part) -> pl.DataFrame:
    """Add `working`. Monte Carlo draws have no use for it."""
    return rows.with_columns(working=join(*parts) if is_traced(rows) else pl.lit(None, pl.String))
