"""Footprints cut by the register's outlines, into the rows that a table of clearings would have."""

import numpy as np
import polars as pl
import shapely

from pipelines.methods.forest import layouts, outlines
from pipelines.methods.forest.outlines import Shapes, measure_hectares, write_wkt
from pipelines.methods.forest.projects import IS_TEMPORARY
from pipelines.methods.forest.rules import error, warning
from pipelines.methods.forest.sites import AREA
from pipelines.methods.forest.stand_numbers import find_stands
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.forest.tables.results import OUTLINES
from pipelines.methods.forest.tables.working import FOOTPRINT_PIECES
from pipelines.methods.kit import FIRST_ORIGIN, link, no_problems, stack, total
from pipelines.tables.schema import empty

# Smaller pieces come from rounding where two borders coincide.
SLIVER_HA = 1e-4


def cut_footprints(
    footprints: pl.DataFrame,
    clearings: pl.DataFrame,
    forest_numbered_stands: pl.DataFrame,
    forest_project_terms: pl.DataFrame,
    stands: pl.LazyFrame,
    forest_stand_bounds: pl.LazyFrame,
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    if forest_stand_bounds.head(1).collect().is_empty():
        stands = stands.clear()
        if footprints.is_empty():
            return empty(FOOTPRINT_PIECES).hstack(footprints[["trace"]]), empty(OUTLINES), no_problems()
    rows, shapes = _rank(*layouts.make_polygons(footprints.drop("draw", "objectid"), forest_project_terms))
    listed = find_stands(clearings, forest_numbered_stands).select(*VARIANT, "objectid").drop_nulls()
    drawn = _make_outlines(
        stands, pl.concat([outlines.find_stands_near(shapes, forest_stand_bounds), listed["objectid"]])
    )
    stand_shapes = outlines.keep_polygons(outlines.read_shapes(drawn))
    pieces, piece_shapes = _cut_pieces(rows, shapes, drawn, stand_shapes)

    stand_outlines = drawn.select("objectid", area_ha=measure_hectares(stand_shapes), wkt=write_wkt(stand_shapes))
    touched = stack(listed, pieces.select(listed.columns)).unique().join(stand_outlines, on="objectid")
    kind = pl.when(pl.col("objectid").is_null()).then(pl.lit("other_land")).otherwise(pl.lit("cleared"))
    mapped = stack(
        rows.with_columns(kind=pl.lit("footprint"), wkt=write_wkt(shapes)),
        pieces.with_columns(kind=kind, wkt=write_wkt(piece_shapes)),
        touched.with_columns(kind=pl.lit("stand")),
    )
    return (
        pieces,
        mapped.filter(AREA > 0).drop("trace"),
        stack(layouts.find_shape_problems(rows), _find_problems(pieces)),
    )


def _rank(rows: pl.DataFrame, shapes: Shapes) -> tuple[pl.DataFrame, Shapes]:
    """Put the footprints in order.

    Where footprints overlap, the first keeps the ground: permanent before temporary, then turbines before roads.
    """
    outline = pl.Series("outline", shapely.to_wkb(shapes).tolist(), pl.Binary)
    rank = pl.arg_sort_by(
        *VARIANT, IS_TEMPORARY, "unit", outline, "land_use", "soil", nulls_last=True, maintain_order=True
    )
    order = rows.select(rank).to_series().to_numpy()
    return rows[order].with_columns(variant=pl.struct(VARIANT).rle_id()), shapes[order]


def _make_outlines(stands: pl.LazyFrame, wanted: pl.Series) -> pl.DataFrame:
    if wanted.is_empty():
        stands = stands.clear()
    return (
        stands.filter(pl.col("objectid").is_in(wanted.implode()), pl.col("geometry").is_not_null())
        .select("objectid", "geometry")
        .collect()
        .sort("objectid", "geometry")
        .unique("objectid", keep="first", maintain_order=True)
    )


def _cut_pieces(
    rows: pl.DataFrame, shapes: Shapes, stands: pl.DataFrame, outline: Shapes
) -> tuple[pl.DataFrame, Shapes]:
    """Make a row for each footprint and stand, and one for what is left of each footprint outside the register."""
    own = outlines.remove_overlaps(shapes, rows["variant"])
    footprint, stand = shapely.STRtree(outline).query(own, predicate="intersects")
    order = np.lexsort((stand, footprint))
    footprint, stand = footprint[order], stand[order]
    inside = outlines.keep_polygons(shapely.intersection(own[footprint], outline[stand]))
    inside = outlines.remove_overlaps(inside, pl.Series(footprint))
    outside = outlines.cut_out(own, footprint, outline[stand])
    kept = (measure_hectares(inside) >= SLIVER_HA).to_numpy()
    in_stands = rows[footprint[kept]].drop("land_use", "soil").with_columns(stands["objectid"].gather(stand[kept]))
    pieces = stack(
        in_stands.with_columns(area_ha=measure_hectares(inside[kept])),
        rows.with_columns(pl.col("land_use").replace("forest", None), area_ha=measure_hectares(outside)),
    )
    pieces = pieces.with_columns(area_ha=pl.when(AREA >= SLIVER_HA).then(AREA).otherwise(0))
    return pieces, np.concatenate([inside[kept], outside])


def _find_problems(pieces: pl.DataFrame) -> pl.DataFrame:
    placed = pl.col("objectid").is_not_null() | pl.col("land_use").is_not_null()
    unknown = pieces.filter(~placed, AREA > 0)
    astray = link(unknown, pieces.filter(placed), VARIANT, "anti")
    in_no_stand = link(pieces.filter(placed, AREA > 0), pieces.drop_nulls("objectid"), VARIANT, "anti")
    return stack(
        error(
            total(astray, VARIANT, **FIRST_ORIGIN),
            "No footprint of scenario {scenario} meets a stand. Add the register's file with outlines for this "
            "place, check the coordinate system, or give the footprints a land use.",
            "Neviena scenārija {scenario} kontūra neskar nogabalu. Pievienojiet šīs vietas reģistra failu ar "
            "ģeometriju, pārbaudiet koordinātu sistēmu vai norādiet kontūrām zemes izmantošanas veidu.",
            field="geometry",
            code="footprints_miss_register",
        ),
        warning(
            total(in_no_stand, VARIANT, **FIRST_ORIGIN),
            "No footprint of scenario {scenario} meets a stand, so it clears no forest. If it should, add the "
            "register's file with outlines for this place, and check the coordinate system.",
            "Neviena scenārija {scenario} kontūra neskar nogabalu, tāpēc mežs netiek atmežots. Ja tā nav, pievienojiet "
            "šīs vietas reģistra failu ar ģeometriju un pārbaudiet koordinātu sistēmu.",
            field="geometry",
            code="scenario_clears_no_forest",
        ),
        warning(
            link(unknown, astray, VARIANT, "anti"),
            "{area_ha} ha of this footprint is in no stand, and is not counted. Give the footprint a land use for "
            "that part, or add the missing stands.",
            "{area_ha} ha no šīs kontūras nav nevienā nogabalā un nav ieskaitīti. Norādiet šīs daļas zemes "
            "izmantošanas veidu vai pievienojiet trūkstošos nogabalus.",
            field="land_use",
            code="footprint_partly_outside_stands",
        ),
    )
