"""Each scenario's settings, with the defaults filled in."""

import polars as pl

from pipelines.methods.forest.tables import notes
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.forest.tables.inputs import SETTINGS
from pipelines.methods.kit import PERCENT, link, note_default, or_default, stack, with_factors

IS_MARKED = pl.col("land_marked")
DEFAULTED = ("start_year", "period_years", "replanted_percent", "replanting_years", "risk_percent")


def settle_project_terms(
    clearings: pl.DataFrame,
    footprints: pl.DataFrame,
    plantings: pl.DataFrame,
    forest_projects: pl.DataFrame,
    forest_constants: pl.DataFrame,
    official_grid_factors: pl.DataFrame,
) -> pl.DataFrame:
    names = [column.name for column in SETTINGS]
    rows = stack(
        *(land[["draw", *VARIANT, "permanent"]] for land in (clearings, footprints)), plantings[["draw", *VARIANT]]
    )
    variants = rows.group_by("draw", *VARIANT, maintain_order=True).agg(land_marked=pl.col("permanent").count() > 0)
    general = forest_projects.filter(pl.col("scenario").is_null())
    no_year = pl.col("replanting_year").is_null()
    return (
        link(variants, forest_projects[["draw", *VARIANT, "trace", *names]], VARIANT)
        .pipe(link, general.select("draw", "project", "trace", pl.col(names).name.prefix("general_")), ["project"])
        .with_columns(pl.coalesce(name, f"general_{name}") for name in names)
        .with_columns(replanted_percent=pl.when(IS_MARKED).then(PERCENT).otherwise("replanted_percent"))
        .pipe(or_default, forest_constants, *DEFAULTED)
        .pipe(with_factors, forest_constants, "replanting_delay", when=no_year)
        .pipe(note_default, notes.REPLANTING_DELAY, no_year, delay=pl.col("replanting_delay").cast(pl.Int32))
        .pipe(note_default, notes.RESIDUES_LEFT, pl.col("residues_used").is_null())
        .with_columns(
            pl.col("replanting_year").fill_null(pl.col("start_year") + pl.col("replanting_delay")),
            pl.col("residues_used", "replant_open_land").fill_null(False),
            **_add_displaced_factor(official_grid_factors),
        )
    )


def _add_displaced_factor(official: pl.DataFrame) -> dict[str, pl.Expr]:
    """Add the displaced factor. It stays out of the trace: only the payback rests on it, and no emission."""
    latest = official.filter(product="electricity", parameter="co2_t_per_mwh").sort("year", "draw").row(-1, named=True)
    own = pl.col("displaced_t_per_mwh")
    needed = own.is_null() & pl.col("annual_mwh").is_not_null()
    return {
        "displaced_t_per_mwh": pl.when(needed).then(latest["value"]).otherwise(own),
        "displaced_year": pl.when(needed).then(latest["year"]),
    }


def list_period_years(terms: pl.DataFrame, *kept: str | pl.Expr) -> pl.DataFrame:
    """Make a row for each year of each scenario's period."""
    years = pl.int_ranges("start_year", pl.col("start_year") + pl.col("period_years"), dtype=pl.Int32)
    return terms.select("draw", *VARIANT, *kept, year=years).explode("year", empty_as_null=False)
