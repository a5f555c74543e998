"""Stands that a clearing names by cadastre, block and stand number, in place of the register's identifier."""

import polars as pl

from pipelines.methods.forest.tables.stand_results import NUMBERED_STANDS
from pipelines.methods.kit import link
from pipelines.tables.schema import empty

NUMBERS = ["kadastrs", "kvart", "nog", "anog"]
# Other land may carry the numbers of the stand that it lies in, as a road does.
BY_NUMBERS = (
    pl.col("objectid").is_null()
    & pl.any_horizontal(pl.col("kvart", "nog").is_not_null())
    & (pl.col("land_use").fill_null("forest") == "forest")
)


def normalise(number: pl.Expr) -> pl.Expr:
    """Normalise a stand's number. People write a designation in groups, and spreadsheets drop its leading zeros."""
    return number.str.replace_all(r"\s", "").str.strip_chars_start("0")


def find_numbered_stands(clearings: pl.DataFrame, stands: pl.LazyFrame) -> pl.DataFrame:
    asked = clearings.filter(BY_NUMBERS)[NUMBERS].unique()
    if asked.is_empty():
        return empty(NUMBERED_STANDS)
    keys = {f"plain_{name}": normalise(pl.col(name)).fill_null("") for name in NUMBERS}
    *three, sub_stand = keys
    matches = (
        stands.select("objectid", **keys)
        .join(asked.lazy().with_columns(**keys), on=three)
        .filter(pl.col("anog").is_null() | (pl.col(sub_stand) == pl.col(f"{sub_stand}_right")))
        .group_by(NUMBERS)
        .agg(pl.col("objectid").drop_nulls().unique().sort())
        .collect()
    )
    found = pl.col("objectid").list
    return matches.with_columns(found=pl.when(found.len() == 1).then(found.first()), candidates=found.join(", "))


def find_stands(clearings: pl.DataFrame, numbered: pl.DataFrame) -> pl.DataFrame:
    """Fill in `objectid` from the numbers. Where several stands have them, `candidates` lists those."""
    rows = link(clearings, numbered, NUMBERS)
    return rows.with_columns(objectid=pl.when(BY_NUMBERS).then("found").otherwise("objectid"))
