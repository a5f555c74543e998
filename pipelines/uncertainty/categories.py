"""The inventory's uncertainty table: ranges by category and gas, and of the national trend."""

import polars as pl

from pipelines.methods.inventory.tables.national import BASE_YEAR
from pipelines.methods.inventory.tables.views import ALL_LANDFILLS, NATIONAL_METHODS
from pipelines.methods.kit import PERCENT
from pipelines.uncertainty.ranges import Range, Ranger, tabulate_ranges
from pipelines.uncertainty.simulation import CATEGORY_KEY

SERIES = ("method", "category", "gas")
MASS = pl.col("mass_t")
IS_NATIONAL = pl.col("method").is_in(NATIONAL_METHODS)
CATEGORY = pl.col("category")


def _add_parents(categories: pl.DataFrame) -> pl.DataFrame:
    """Repeat the nation's rows under their parents, but not a part of one, whose rest is reported and has no range."""
    rows = categories.filter(IS_NATIONAL, CATEGORY.str.starts_with("5."))
    parents = rows.with_columns(CATEGORY.str.head(len("5.A")))
    return pl.concat([categories, parents.filter((CATEGORY == ALL_LANDFILLS) | (pl.len().over(CATEGORY_KEY) > 1))])


def find_category_ranges(ranger: Ranger, categories: pl.DataFrame) -> pl.DataFrame:
    rows = (
        _add_parents(categories)
        .group_by(CATEGORY_KEY, maintain_order=True)
        .agg(pl.col("provisional").any(), pl.sum("co2e_t"), mass_t=pl.sum("tonnes"), parts="position")
        .with_columns(co2e_t=pl.when(pl.col("gas") != "NH3").then("co2e_t"))
    )
    level = tabulate_ranges(map(ranger.of_sum, rows["parts"].to_list(), rows["mass_t"]))
    rows = _add_base_year(rows.with_columns(p2_5_t=level["low"], p97_5_t=level["high"], dominant_fixed=level["fixed"]))
    trend = tabulate_ranges(
        ranger.of_trend(parts, base_parts, published) if base_parts else Range()
        for parts, base_parts, published in rows.select("parts", "base_parts", "trend_percent").iter_rows()
    )
    return rows.with_columns(
        lower_percent=pl.when(MASS > 0).then(PERCENT * (pl.col("p2_5_t") / MASS - 1)),
        upper_percent=pl.when(MASS > 0).then(PERCENT * (pl.col("p97_5_t") / MASS - 1)),
        p2_5_trend_percent=trend["low"],
        p97_5_trend_percent=trend["high"],
        dominant_fixed_trend=trend["fixed"],
    )


def _add_base_year(rows: pl.DataFrame) -> pl.DataFrame:
    """Add the base year. The submitters' sums get no trend: they move with who has submitted."""
    bases = (
        rows.filter(pl.col("year") >= BASE_YEAR, MASS > 0, IS_NATIONAL)
        .filter(pl.col("year") == pl.col("year").min().over(SERIES))
        .select(*SERIES, base_year="year", base_t=MASS, base_parts="parts")
    )
    is_later = pl.col("year") > pl.col("base_year")
    return (
        rows.join(bases, on=SERIES, how="left", maintain_order="left")
        .with_columns(pl.when(is_later).then(pl.col("base_year", "base_t", "base_parts")))
        .with_columns(trend_percent=PERCENT * (MASS / pl.col("base_t") - 1))
    )
