"""The land that each scenario takes, and which of it can be replanted."""

import polars as pl

from pipelines.methods.forest.register_review import PLACE
from pipelines.methods.forest.sites import AREA, CHANGES, IS_FOREST
from pipelines.methods.forest.stand_numbers import find_stands
from pipelines.methods.forest.tables import notes
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.forest.terms import IS_MARKED
from pipelines.methods.kit import as_line_runs, link, note_default, note_provisional, stack
from pipelines.methods.kit.trace import is_traced

CLEARABLE_HA = pl.when(IS_FOREST).then(AREA).otherwise("stand_area_ha")
IS_TEMPORARY = pl.col("permanent").eq_missing(False)
STAYS_OPEN = pl.col("land_use").is_in(["cropland", "wetland"]) & ~pl.col("replant_open_land")
CITED_LINES = 50


def find_touched_stands(
    clearings: pl.DataFrame,
    forest_numbered_stands: pl.DataFrame,
    forest_footprint_pieces: pl.DataFrame,
    stand_carbon: pl.LazyFrame,
    forest_repeated_stands: pl.DataFrame,
) -> pl.DataFrame:
    named = pl.concat([clearings["objectid"], forest_numbered_stands["found"], forest_footprint_pieces["objectid"]])
    named = named.drop_nulls().unique()
    rows = (stand_carbon if len(named) else stand_carbon.clear()).filter(pl.col("objectid").is_in(named.implode()))
    return rows.collect().join(forest_repeated_stands, on=["objectid", *PLACE], how="anti", nulls_equal=True)


def cite_lines(rows: pl.DataFrame, table: str) -> pl.DataFrame:
    """Trace each line while a scenario has few, and one run of lines per file when it has many."""
    if rows.is_empty() or not is_traced(rows):
        return rows
    own_run = pl.when(pl.len().over("draw", *VARIANT) <= CITED_LINES).then("line")
    return as_line_runs(rows.with_columns(own_run=own_run), table, [*VARIANT, "own_run"]).drop("own_run")


def keep_within_stands(pieces: pl.DataFrame, stands: pl.DataFrame) -> pl.DataFrame:
    """Count as settlement what footprints take beyond a stand's forest: its outline includes roads and ditches."""
    room = stands.select("objectid", room_ha=CLEARABLE_HA)
    share = (pl.col("room_ha") / AREA.sort().sum().over(*VARIANT, "objectid")).clip(upper_bound=1)
    shared = link(pieces, room, ["objectid"]).with_columns(share=share.fill_null(1))
    roads = shared.filter(pl.col("share") < 1).with_columns(
        area_ha=AREA * (1 - pl.col("share")), objectid=None, land_use=pl.lit("settlement"), soil=pl.lit("mineral")
    )
    return stack(shared.with_columns(area_ha=AREA * pl.col("share")), roads).select(pieces.columns)


def list_land_taken(
    clearings: pl.DataFrame,
    forest_numbered_stands: pl.DataFrame,
    forest_footprint_pieces: pl.DataFrame,
    forest_touched_stands: pl.DataFrame,
    forest_project_terms: pl.DataFrame,
) -> pl.DataFrame:
    """Join clearings and footprints as one table. A row that the rules will reject is left out."""
    pieces = keep_within_stands(forest_footprint_pieces, forest_touched_stands)
    pieces = link(forest_project_terms.select("draw", *VARIANT), pieces, VARIANT, "inner")
    unknown = pl.col("objectid").is_null() & pl.col("land_use").is_null()
    pieces = (
        cite_lines(pieces, "footprints")
        .pipe(note_provisional, notes.UNKNOWN_LAND_USE, unknown & (AREA > 0))
        .with_columns(
            area_ha=pl.when(unknown).then(0).otherwise(AREA),
            land_use=pl.when(unknown).then(pl.lit("settlement")).otherwise("land_use"),
        )
    )
    rows = stack(cite_lines(find_stands(clearings, forest_numbered_stands), "clearings"), pieces)
    stands = forest_touched_stands["objectid", "land_use", "soil", "species", "land_category", "forest_type"]
    unstated = pl.col("soil").is_null() & CHANGES
    open_land = (
        rows.filter(pl.col("objectid").is_null(), ~IS_FOREST)
        .pipe(note_default, notes.MINERAL_OUTSIDE_REGISTER, unstated)
        .with_columns(pl.col("soil").fill_null("mineral"), species=pl.lit("none"))
    )
    return (
        stack(link(rows.drop("land_use", "soil"), stands, ["objectid"], "inner"), open_land)
        .pipe(link, forest_project_terms[["draw", *VARIANT, "land_marked", "replant_open_land"]], VARIANT)
        .pipe(note_default, notes.OPEN_LAND_NOT_REPLANTED, STAYS_OPEN)
        .with_columns(replanted=CHANGES & ~STAYS_OPEN & (IS_TEMPORARY | ~IS_MARKED))
    )
