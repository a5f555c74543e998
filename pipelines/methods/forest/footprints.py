"""Footprint polygons cut by the register's outlines, into the rows that a table of clearings would have."""

import numpy as np
import polars as pl
import shapely

from pipelines.methods.forest import outlines
from pipelines.methods.forest.outlines import Shapes, as_wkt, hectares
from pipelines.methods.forest.rules import error, warning
from pipelines.methods.kit import FIRST_ORIGIN, link, stack, total
from pipelines.tables.forest.columns import VARIANT_KEY as VARIANT

# Smaller pieces come from rounding where two borders coincide.
SLIVER_HA = 1e-4
AREA = pl.col("area_ha")


def cut_footprints(
    footprints: pl.DataFrame, clearings: pl.DataFrame, stands: pl.LazyFrame, forest_stand_bounds: pl.LazyFrame
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    # Turbines come before shared infrastructure, so they keep any ground that both cover.
    rows = footprints.drop("draw", "objectid").sort(*VARIANT, "unit", "geometry", "land_use", "soil", nulls_last=True)
    rows = rows.with_columns(variant=pl.struct(VARIANT).rle_id())
    as_sent = outlines.shapes_of(rows)
    shapes = outlines.polygonal(as_sent)
    rows = rows.drop("geometry").with_columns(area_ha=hectares(shapes), mended=~shapely.is_valid(as_sent))

    listed = clearings.select(*VARIANT, "objectid").drop_nulls()
    drawn = _outlines(stands, forest_stand_bounds, outlines.stands_near(shapes, forest_stand_bounds), listed)
    stand_shapes = outlines.polygonal(outlines.shapes_of(drawn))
    pieces, piece_shapes = _pieces(rows, shapes, drawn, stand_shapes)

    stand_outlines = drawn.select("objectid", area_ha=hectares(stand_shapes), wkt=as_wkt(stand_shapes))
    touched = stack(listed, pieces.select(listed.columns)).unique().join(stand_outlines, on="objectid")
    mapped = stack(
        rows.with_columns(kind=pl.lit("footprint"), wkt=as_wkt(shapes)),
        pieces.with_columns(kind=pl.lit("cleared"), wkt=as_wkt(piece_shapes)).drop_nulls("objectid"),
        touched.with_columns(kind=pl.lit("stand")),
    )
    return pieces, mapped.filter(AREA > 0).drop("trace"), _problems(rows, pieces)


def _outlines(stands: pl.LazyFrame, bounds: pl.LazyFrame, near: pl.Series, listed: pl.DataFrame) -> pl.DataFrame:
    wanted = pl.concat([near, listed["objectid"]])
    if wanted.is_empty() or bounds.head(1).collect().is_empty():
        stands = stands.clear()
    return (
        stands.filter(pl.col("objectid").is_in(wanted.implode()), pl.col("geometry").is_not_null())
        .select("objectid", "geometry")
        .collect()
        .sort("objectid", "geometry")
        .unique("objectid", keep="first", maintain_order=True)
    )


def _pieces(rows: pl.DataFrame, shapes: Shapes, stands: pl.DataFrame, outline: Shapes) -> tuple[pl.DataFrame, Shapes]:
    """A row for each footprint and stand, and one for what is left of each footprint outside the register."""
    own = outlines.counted_once(shapes, rows["variant"])
    footprint, stand = shapely.STRtree(outline).query(own, predicate="intersects")
    order = np.lexsort((stand, footprint))
    footprint, stand = footprint[order], stand[order]
    inside = outlines.polygonal(shapely.intersection(own[footprint], outline[stand]))
    inside = outlines.counted_once(inside, pl.Series(footprint))
    outside = outlines.less(own, footprint, outline[stand])
    kept = (hectares(inside) >= SLIVER_HA).to_numpy()
    in_stands = rows[footprint[kept]].drop("land_use", "soil").with_columns(stands["objectid"].gather(stand[kept]))
    pieces = stack(
        in_stands.with_columns(area_ha=hectares(inside[kept])),
        rows.with_columns(pl.col("land_use").replace("forest", None), area_ha=hectares(outside)),
    )
    pieces = pieces.with_columns(area_ha=pl.when(AREA >= SLIVER_HA).then(AREA).otherwise(0))
    return pieces, np.concatenate([inside[kept], outside])


def _problems(rows: pl.DataFrame, pieces: pl.DataFrame) -> pl.DataFrame:
    placed = pl.col("objectid").is_not_null() | pl.col("land_use").is_not_null()
    unknown = pieces.filter(~placed, AREA > 0)
    astray = link(unknown, pieces.filter(placed), VARIANT, "anti")
    in_no_stand = link(pieces.filter(placed, AREA > 0), pieces.drop_nulls("objectid"), VARIANT, "anti")
    return stack(
        error(
            rows.filter(AREA == 0),
            "This footprint has no area. Draw it as a polygon: give a road its width, and a turbine its site.",
            "Šai kontūrai nav platības. Uzzīmējiet to kā daudzstūri: ceļu ar tā platumu, turbīnu ar tās laukumu.",
            field="geometry",
        ),
        warning(
            rows.filter("mended", AREA > 0),
            "This footprint's outline crosses itself. It was mended, and covers {area_ha} ha: check that.",
            "Šīs kontūras robeža krusto pati sevi. Tā izlabota un aizņem {area_ha} ha: pārbaudiet to.",
            field="geometry",
        ),
        error(
            total(astray, VARIANT, **FIRST_ORIGIN),
            "No footprint of scenario {scenario} meets a stand. Add the register's file with outlines for this "
            "place, check the coordinate system, or give the footprints a land_use.",
            "Neviena scenārija {scenario} kontūra neskar nogabalu. Pievienojiet šīs vietas reģistra failu ar "
            "ģeometriju, pārbaudiet koordinātu sistēmu vai norādiet kontūrām zemes izmantošanas veidu.",
            field="geometry",
        ),
        warning(
            total(in_no_stand, VARIANT, **FIRST_ORIGIN),
            "No footprint of scenario {scenario} meets a stand, so it clears no forest. If it should, add the "
            "register's file with outlines for this place, and check the coordinate system.",
            "Neviena scenārija {scenario} kontūra neskar nogabalu, tāpēc mežs netiek atmežots. Ja tā nav, pievienojiet "
            "šīs vietas reģistra failu ar ģeometriju un pārbaudiet koordinātu sistēmu.",
            field="geometry",
        ),
        warning(
            link(unknown, astray, VARIANT, "anti"),
            "{area_ha} ha of this footprint is in no stand, and is not counted. Give the footprint a land_use for "
            "that part, or add the missing stands.",
            "{area_ha} ha no šīs kontūras nav nevienā nogabalā un nav ieskaitīti. Norādiet šīs daļas zemes "
            "izmantošanas veidu vai pievienojiet trūkstošos nogabalus.",
            field="land_use",
        ),
    )
