"""A release's cleared land and stands as map layers, each feature with its carbon."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import polars as pl
import pyogrio
import shapely

from pipelines.tables.errors import UserError

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

LAYERS = {"forest_cleared_land": "cleared_land", "stand_carbon": "stands"}
_PIECE = ["project", "scenario", "unit", "objectid", "permanent", "open_use", "open_soil"]
_FORMAT = {
    "driver": "GPKG",
    "crs": "EPSG:3059",
    "geometry_name": "geom",
    "geometry_type": "MultiPolygon",
    "dataset_options": {"VERSION": "1.2"},  # Older GDAL, and so older QGIS, warns of any later version.
}


def _key_pieces(rows: pl.DataFrame) -> pl.DataFrame:
    """Key the pieces of land.

    In a stand a piece is known by the stand, and outside by its land use. An older release marks no land.
    """
    lacking = {"permanent": pl.Boolean, "land_use": pl.String, "soil": pl.String}
    rows = pl.concat([rows, pl.DataFrame(schema=lacking)], how="diagonal")
    outside = pl.when(pl.col("objectid").is_null())
    return rows.with_columns(
        open_use=outside.then("land_use"), open_soil=outside.then(pl.col("soil").fill_null("mineral"))
    )


def _read_cleared_land(db: "DuckDBPyConnection") -> pl.DataFrame:
    """Read the cleared land.

    Land that was listed and not drawn keeps its row, with no outline, so that the layer adds up to the report.
    """
    land = _key_pieces(db.sql("from forest_cleared_land").pl())
    figures = [name for name, kind in land.schema.items() if kind == pl.Float64]
    sums = [name for name in figures if name.endswith("_t") or name == "area_ha"]
    land = land.group_by(_PIECE, maintain_order=True).agg(pl.col(sums).sort().sum(), pl.exclude(*sums, *_PIECE).first())
    drawn = _key_pieces(db.sql("from forest_outlines where kind in ('cleared', 'other_land') order by all").pl())
    pieces = drawn.group_by(_PIECE).agg("wkt")
    pieces = pieces[_PIECE].with_columns(_write_wkb([*map(_join_pieces, pieces["wkt"].to_list())]))
    return land.join(pieces, on=_PIECE, how="left", nulls_equal=True, maintain_order="left").drop(
        "open_use", "open_soil"
    )


def _join_pieces(pieces: list[str]) -> shapely.Geometry:
    return shapely.union_all(shapely.make_valid(shapely.from_wkt(pieces), method="structure", keep_collapsed=False))


def _write_wkb(shapes: Sequence[shapely.Geometry]) -> pl.Series:
    """Write the shapes as multipolygons, since a layer holds one kind of shape. What has no polygon is null."""
    parts, owners = shapely.get_parts(shapes, return_index=True)
    kept = (shapely.get_type_id(parts) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(parts)
    joined = np.full(len(shapes), None)
    shapely.multipolygons(parts[kept], indices=owners[kept], out=joined)
    return pl.Series("geom", shapely.to_wkb(joined).tolist(), pl.Binary)


def _read_touched_stands(db: "DuckDBPyConnection") -> pl.DataFrame:
    drawn = "select objectid, min(wkt) as wkt from forest_outlines where kind = 'stand' group by all"
    rows = db.sql(f"from stand_carbon join ({drawn}) using (objectid) order by objectid").pl()
    return rows.drop("wkt").with_columns(_write_wkb(shapely.from_wkt(rows["wkt"].to_numpy())))


def _read_all_stands(db: "DuckDBPyConnection", register: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    for outlines in (outlines for outlines in register if outlines.height):
        rows = db.sql("from stand_carbon where file = ?", params=[outlines["file"][0]]).pl()
        rows = rows.join(outlines, on=["file", "sheet", "line"], nulls_equal=True, maintain_order="right")
        yield rows.drop("geometry").with_columns(_write_wkb(shapely.from_wkb(rows["geometry"].to_numpy())))


def write_geopackage(
    db: "DuckDBPyConnection",
    path: Path,
    tables: Sequence[str] = tuple(LAYERS),
    register: Iterable[pl.DataFrame] | None = None,
) -> dict[str, int]:
    """Write the layers, and return the number of features in each.

    `stands` holds those that projects touch, or all that are drawn in `register`: each file's outlines, by line.
    """
    if unknown := [table for table in tables if table not in LAYERS]:
        raise UserError(f"{unknown[0]} has no outlines. A GeoPackage can hold {' and '.join(LAYERS)}.")
    counts, drawn = dict.fromkeys(map(LAYERS.__getitem__, tables), 0), 0
    # GDAL adds to a file that exists, and goes by its suffix.
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, "layers.gpkg")
        for layer in counts:
            for rows in _read_features(db, layer, register):
                features = rows.to_arrow(compat_level=pl.CompatLevel.oldest())
                pyogrio.write_arrow(features, draft, layer, append=counts[layer] > 0, **_FORMAT)
                counts[layer] += rows.height
                drawn += rows["geom"].count()
        if not drawn:
            raise UserError(
                "There is nothing to map. Cleared land needs a project's footprints, and stands need a register file "
                "with outlines. For stands that no project touches, name the table stand_carbon."
            )
        draft.replace(path)
    return counts


def _read_features(
    db: "DuckDBPyConnection", layer: str, register: Iterable[pl.DataFrame] | None
) -> Iterable[pl.DataFrame]:
    if layer == "cleared_land":
        return [_read_cleared_land(db)]
    return [_read_touched_stands(db)] if register is None else _read_all_stands(db, register)
