"""What each project plants or manages, and which hectare curves that needs."""

import polars as pl

from pipelines.methods.forest.equations import drop_trace
from pipelines.methods.forest.sites import AREA, IS_ORGANIC
from pipelines.methods.forest.tables import notes
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.forest.tables.growth_results import CURVE_USES
from pipelines.methods.forest.tables.inputs import TERMS
from pipelines.methods.kit import PERCENT, link, note_default, stack, total

RETURN_AS_THEMSELVES = ["pine", "spruce"]
OTHERS_RETURN_AS = "birch"
TABLE = ["project", "growth_table", "species"]
RUN_YEAR = pl.coalesce("run_year", "age")
IS_MANAGED = pl.col("previous_use") == "forest"


def list_planted_areas(
    forest_land_taken: pl.DataFrame,
    plantings: pl.DataFrame,
    forest_project_terms: pl.DataFrame,
    growth_tables: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    terms, species = (
        forest_project_terms[["draw", *VARIANT, *(column.name for column in TERMS), "trace"]],
        pl.col("species"),
    )
    returning = drop_trace(forest_land_taken.filter("replanted")).with_columns(
        species=pl.when(species.is_in(RETURN_AS_THEMSELVES)).then(species).otherwise(pl.lit(OTHERS_RETURN_AS))
    )
    # The study counts no soil effect of replanting, beyond ending the extra emission of cleared land.
    replanted = link(total(returning, [*VARIANT, "unit", "species"], "area_ha").drop("trace"), terms, VARIANT)
    replanted = replanted.with_columns(
        kind=pl.lit("replanting"),
        area_ha=AREA * pl.col("replanted_percent") / PERCENT,
        first_year="replanting_year",
        spread_years="replanting_years",
        previous_use=pl.lit("settlement"),
    )
    planted = (
        link(plantings, terms, VARIANT)
        .pipe(note_default, notes.MINERAL_PLANTING, pl.col("soil").is_null())
        .with_columns(
            kind=pl.when(IS_MANAGED).then(pl.lit("management")).otherwise(pl.lit("planting")),
            first_year=pl.coalesce("planting_year", "start_year"),
            spread_years=1,
        )
    )
    areas = (
        stack(replanted, planted)
        .filter(AREA > 0)
        .with_columns(
            pl.col("soil").fill_null("mineral"),
            length_years=(pl.col("start_year") + pl.col("period_years") - pl.col("first_year")).clip(0),
        )
    )
    tables = growth_tables.group_by(TABLE).agg(first_row=RUN_YEAR.min())
    own = _name_curve(areas, tables)
    baseline = _name_curve(
        areas.with_columns(
            growth_table="baseline_table",
            species=pl.coalesce("baseline_species", species),
            moisture=pl.coalesce("baseline_moisture", "moisture"),
        ),
        tables,
    )
    areas = own.with_columns(baseline_curve=pl.when(IS_MANAGED).then(baseline["curve"]))
    uses = stack(own, baseline.filter(IS_MANAGED)).filter(pl.col("draw") == pl.col("draw").min())
    uses = uses[CURVE_USES.names].unique(maintain_order=True)
    return areas, uses


def _name_curve(areas: pl.DataFrame, tables: pl.DataFrame) -> pl.DataFrame:
    """Name a curve after everything that it depends on, so that projects on the stand-in share theirs."""
    is_own = pl.col("first_row").is_not_null() | pl.col("growth_table").is_not_null()
    table = pl.concat_str(
        pl.format('"{}"', "project"), pl.format('"{}"', "growth_table"), separator=" ", ignore_nulls=True
    )
    name = pl.concat_str(
        pl.when(is_own).then(table).otherwise(pl.lit("stand-in")),
        "species",
        pl.when(IS_MANAGED).then(pl.format("from age {}", "start_age")).otherwise(pl.format("on {}", "previous_use")),
        "soil",
        "moisture",
        "nutrients",
        pl.when("residues_used").then(pl.lit("residues used")),
        separator=", ",
        ignore_nulls=True,
    )
    return (
        link(areas, tables, TABLE)
        .with_columns(
            pl.when(IS_ORGANIC).then(pl.col("moisture", "nutrients")).name.keep(),
            owner=pl.when(is_own).then("project"),
            start_age=pl.when(IS_MANAGED).then(pl.coalesce("start_age", "first_row")).fill_null(0),
        )
        .with_columns(curve=name)
    )
