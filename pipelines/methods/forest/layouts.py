"""A designer's points and lines as the ground that they clear."""

import numpy as np
import polars as pl
import shapely

from pipelines.methods.forest import outlines
from pipelines.methods.forest.outlines import Shapes, measure_hectares
from pipelines.methods.forest.rules import error, warning
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.kit import link, stack

# With so many sides to a quarter, a circle lacks 0.01% of its area.
QUARTER_SIDES = 64
IS_POINT, IS_LINE, IS_POLYGON = map(pl.col("dimension").eq, range(3))
NO_SIZE = pl.col("reach_m").is_null() & ~IS_POLYGON


def make_polygons(footprints: pl.DataFrame, terms: pl.DataFrame) -> tuple[pl.DataFrame, Shapes]:
    """Make a row and a polygon for each footprint, or for each point and line of one. Without a size, it is empty."""
    shapes, owners = _split_parts(outlines.read_shapes(footprints))
    corners, shape = shapely.get_coordinates(shapes, return_index=True)
    east, north = corners[np.unique(shape, return_index=True)[1]].round().astype(int).T
    radius, width = (
        pl.coalesce(pl.col(own, general).replace(0, None))
        for own, general in (("radius_m", "point_radius_m"), ("width_m", "line_width_m"))
    )
    rows = (
        link(footprints[owners].drop("geometry"), terms[[*VARIANT, "point_radius_m", "line_width_m"]], VARIANT)
        .with_columns(dimension=shapely.get_dimensions(shapes), east=east, north=north, valid=shapely.is_valid(shapes))
        .with_columns(reach_m=pl.when(IS_POINT).then(radius).when(IS_LINE).then(width / 2))
        .pipe(_name_turbines)
    )
    # A road ends square at its last point.
    for kind, cap in ((IS_POINT, "round"), (IS_LINE, "flat")):
        at = rows.select(kind.arg_true()).to_series().to_numpy()
        reach = rows["reach_m"].fill_null(0).to_numpy()[at]
        shapes[at] = shapely.buffer(shapes[at], reach, quad_segs=QUARTER_SIDES, cap_style=cap)
    shapes = outlines.keep_polygons(shapes)
    return rows.with_columns(area_ha=measure_hectares(shapes)), shapes


def _split_parts(shapes: Shapes) -> tuple[Shapes, np.ndarray]:
    """Split into single points, single lines and polygons, each with the row that it is from.

    Lines that meet are joined.
    """
    kind, owners = shapely.GeometryType, np.arange(len(shapes))
    divisible = [kind.MULTIPOINT, kind.MULTILINESTRING, kind.GEOMETRYCOLLECTION]
    while (several := np.isin(shapely.get_type_id(shapes), divisible)).any():
        multiples = shapes[several]
        lines = shapely.get_type_id(multiples) == kind.MULTILINESTRING
        multiples[lines] = shapely.line_merge(multiples[lines])
        parts, owner = shapely.get_parts(multiples, return_index=True)
        shapes = np.concatenate([shapes[~several], parts])
        owners = np.concatenate([owners[~several], owners[several][owner]])
    order = np.argsort(owners, kind="stable")
    order = order[~shapely.is_empty(shapes[order])]
    return shapes[order], owners[order]


def _name_turbines(rows: pl.DataFrame) -> pl.DataFrame:
    """Name the turbines.

    Where a scenario names no turbine, each place with a point is one. It takes the point's name, or a number.
    """
    name, spot = pl.col("feature"), pl.struct("east", "north")
    named_once = (spot.n_unique().over(*VARIANT, "dimension", "feature") == 1) & name.is_not_null()
    unnamed = pl.col("unit").count().over(VARIANT) == 0
    same_place = [*VARIANT, "dimension", "east", "north"]
    return (
        rows.with_columns(first=IS_POINT & pl.struct(same_place).is_first_distinct())
        .with_columns(
            turbine=pl.when(named_once).then(name).otherwise(pl.format("#{}", pl.col("first").cum_sum().over(VARIANT)))
        )
        .with_columns(
            unit=pl.when(unnamed, IS_POINT).then(pl.col("turbine").first().over(same_place)).otherwise("unit")
        )
    )


def find_shape_problems(rows: pl.DataFrame) -> pl.DataFrame:
    name = pl.format("“{}”", pl.coalesce("feature", "unit"))
    rows = rows.with_columns(
        name=pl.concat_str(name, pl.format("({}, {})", "east", "north"), separator=" ", ignore_nulls=True)
    )
    sized = rows.filter(~NO_SIZE)
    return stack(
        error(
            rows.filter(NO_SIZE, IS_POINT),
            "The point {name} has no radius. Give it one in metres, or give “Radius of points” in the project's "
            "settings. In a drawing, put it in the layer's or folder's name: “Turbines radius 50”.",
            "Punktam {name} nav rādiusa. Norādiet to metros vai projekta iestatījumos aizpildiet “Punktu rādiuss”. "
            "Rasējumā to ieraksta slāņa vai mapes nosaukumā: “Turbīnas rādiuss 50”.",
            field="radius_m",
            code="point_radius_missing",
        ),
        error(
            rows.filter(NO_SIZE, IS_LINE),
            "The line {name} has no width. Give it one in metres, or give “Width of lines” in the project's "
            "settings. In a drawing, put it in the layer's or folder's name: “Roads width 6”.",
            "Līnijai {name} nav platuma. Norādiet to metros vai projekta iestatījumos aizpildiet “Līniju platums”. "
            "Rasējumā to ieraksta slāņa vai mapes nosaukumā: “Ceļi platums 6”.",
            field="width_m",
            code="line_width_missing",
        ),
        error(
            sized.filter(pl.col("area_ha") == 0),
            "The footprint {name} has no area. Draw it again, or remove it.",
            "Kontūrai {name} nav platības. Uzzīmējiet to no jauna vai izņemiet.",
            field="geometry",
            code="footprint_without_area",
        ),
        warning(
            sized.filter(~pl.col("valid"), pl.col("area_ha") > 0),
            "This footprint's outline crosses itself. It was mended, and covers {area_ha} ha: check that.",
            "Šīs kontūras robeža krusto pati sevi. Tā izlabota un aizņem {area_ha} ha: pārbaudiet to.",
            field="geometry",
            code="outline_crosses_itself",
        ),
    )
