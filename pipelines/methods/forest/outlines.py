"""Geometry on arrays of polygons, in LKS-92 metres."""

import numpy as np
import polars as pl
import shapely
from numpy.typing import NDArray

from pipelines.methods.forest.tables.stand_results import STAND_BOUNDS
from pipelines.tables.schema import empty

Shapes = NDArray[np.object_]
M2_PER_HA = 10_000
EDGES = ["west", "south", "east", "north"]
BOXES_AT_ONCE = 200_000


def read_shapes(rows: pl.DataFrame) -> Shapes:
    shapes: Shapes = shapely.from_wkb(rows["geometry"].to_numpy(), on_invalid="fix")
    return shapes


def measure_hectares(shapes: Shapes) -> pl.Series:
    return pl.Series(shapely.area(shapes) / M2_PER_HA, dtype=pl.Float64)


def write_wkt(shapes: Shapes) -> pl.Series:
    return pl.Series(shapely.to_wkt(shapes, rounding_precision=2, output_dimension=2).tolist(), dtype=pl.String)


def measure_bounds(stands: pl.DataFrame) -> pl.DataFrame:
    drawn = stands.select("objectid", "geometry").drop_nulls()
    if drawn.is_empty():
        return empty(STAND_BOUNDS)
    bounds = pl.DataFrame(shapely.bounds(read_shapes(drawn)), schema=EDGES, orient="row")
    return drawn.select("objectid").hstack(bounds).filter(pl.all_horizontal(pl.col(EDGES).is_finite()))


def find_stands_near(shapes: Shapes, bounds: pl.LazyFrame) -> pl.Series:
    """Find the stands whose box meets one of the shapes."""
    if shapely.is_empty(shapes).all():
        return pl.Series("objectid", [], pl.String)
    west, south, east, north = shapely.total_bounds(shapes)
    overlaps = pl.col("east") >= west, pl.col("west") <= east, pl.col("north") >= south, pl.col("south") <= north
    nearby, tree = bounds.filter(overlaps).collect(), shapely.STRtree(shapes)
    met = (
        batch["objectid"].gather(tree.query(shapely.box(*batch[EDGES].to_numpy().T), predicate="intersects")[0])
        for batch in nearby.iter_slices(BOXES_AT_ONCE)
    )
    return pl.concat([nearby["objectid"].clear(), *met]).unique()


def keep_polygons(shapes: Shapes) -> Shapes:
    """Make the shapes valid, and drop the lines and points that cutting leaves behind."""
    shapes = shapes.copy()
    invalid = ~shapely.is_valid(shapes)
    shapes[invalid] = shapely.make_valid(shapes[invalid], method="structure", keep_collapsed=False)
    mixed = ~np.isin(shapely.get_type_id(shapes), [shapely.GeometryType.POLYGON, shapely.GeometryType.MULTIPOLYGON])
    shapes[mixed] = shapely.buffer(shapes[mixed], 0)
    return shapes


def cut_out(shapes: Shapes, places: NDArray[np.intp], cutters: Shapes) -> Shapes:
    """Take each cutter out of the shape at its place. `places` is in rising order."""
    shapes = shapes.copy()
    if len(places):
        cut, group = np.unique(places, return_inverse=True)
        together = shapely.union_all(shapely.geometrycollections(cutters, indices=group)[:, None], axis=1)
        shapes[cut] = keep_polygons(shapely.difference(shapes[cut], together))
    return shapes


def remove_overlaps(shapes: Shapes, groups: pl.Series) -> Shapes:
    """Remove the overlaps within each group: the earlier shape keeps the ground."""
    later, earlier = shapely.STRtree(shapes).query(shapes)
    group = groups.to_numpy()
    rivals = (earlier < later) & (group[earlier] == group[later])
    later, earlier = later[rivals], earlier[rivals]
    order = np.lexsort((earlier, later))
    later, earlier = later[order], earlier[order]
    overlap = shapely.relate_pattern(shapes[later], shapes[earlier], "2********")
    return cut_out(shapes, later[overlap], shapes[earlier[overlap]])
