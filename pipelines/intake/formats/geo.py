"""Small tables from GIS and Parquet files, such as a project's footprints. The GIS libraries load on first use."""

from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

import polars as pl

from pipelines.intake import limits
from pipelines.intake.contract import InputFile, Unreadable
from pipelines.intake.problems import quoted

if TYPE_CHECKING:
    from pipelines.intake.formats.layers import Layer

_WKT = "POINT (x y), LINESTRING (x y, x y), POLYGON ((x y, x y, x y, x y))"
_MAGIC = {b"SQLite format 3\0": "geopackage", b"PAR1": "parquet"}
_SUFFIXES = {
    "shp": "shapefile",
    "dbf": "shapefile",
    "gpkg": "geopackage",
    "geojson": "geojson",
    "parquet": "parquet",
    "geoparquet": "parquet",
}


def _format(file: InputFile) -> str | None:
    suffix = file.name.rpartition(".")[2].lower()
    head = limits.first_bytes(file.path, 4096)
    if suffix == "json" and b'"Feature' in head:
        return "geojson"
    return _SUFFIXES.get(suffix) or next((kind for magic, kind in _MAGIC.items() if head.startswith(magic)), None)


def is_geo(file: InputFile) -> bool:
    """True for a shapefile, .dbf, GeoPackage, GeoJSON or Parquet file."""
    return _format(file) is not None


def open_layers(file: InputFile) -> list["Layer"]:
    from pipelines.intake.formats.layers import READERS

    return READERS[_format(file) or ""](file)


def layers(file: InputFile, skip: frozenset[str | None] = frozenset()) -> list[tuple[str, list[list[object]]]]:
    """Each layer not in `skip`: its name (empty but in a GeoPackage), and its header row and value rows.

    Outlines are WKB in LKS-92, in a column named `geometry`.
    """
    found = []
    for layer in open_layers(file):
        if (layer.name or None) in skip:
            continue
        rows: list[list[object]] = [list(layer.header)]
        for batch in _batches(layer):
            limits.check_rows(len(rows) - 1 + batch.height, bulk=False)
            _check_outlines(layer, batch)
            # Through text, a single-precision 1.4 does not become 1.399999976.
            batch = batch.with_columns(pl.col(pl.Float32, pl.Decimal).cast(pl.String).cast(pl.Float64))
            rows += map(list, batch.select(map(str, range(len(layer.header)))).iter_rows())
        found.append((layer.name, rows))
    return found


def _batches(layer: "Layer") -> Iterator[pl.DataFrame]:
    from pipelines.intake.formats.shapes import Unplaced

    done = 0
    try:
        for batch in layer.batches(range(len(layer.header))):
            yield batch
            done += batch.height
    except Unplaced as fault:
        raise fault.of(done + fault.index + 1) from fault


def projects(file: InputFile) -> set[str]:
    """Whose outlines a file holds, as far as that can be told when it is refused."""
    from pipelines.intake.formats.drawings.names import column_of

    found: set[str] = set()
    with suppress(Unreadable):
        for layer in open_layers(file):
            for place in (place for place, name in enumerate(layer.header) if column_of(name) == "project"):
                for batch in layer.batches([place]) if "geometry" in layer.header else ():
                    found.update(batch[str(place)].drop_nulls().cast(pl.String).unique())
    return found


def _check_outlines(layer: "Layer", batch: pl.DataFrame) -> None:
    from pipelines.intake.formats.layers import GEOMETRY, NO_OUTLINE

    for place, name in enumerate(layer.header):
        if name == GEOMETRY and batch[str(place)].dtype == pl.Binary:
            for line in batch.filter(pl.col(str(place)) == NO_OUTLINE)["line"]:
                raise Unreadable(
                    f"The shape of feature {line} cannot be read. Draw it again as a point, a line or a polygon.",
                    f"{line}. objekta ģeometriju nevar nolasīt. Uzzīmējiet to no jauna kā punktu, līniju vai laukumu.",
                    code="shape_unreadable",
                )


def geometry_from_text(wkt: str) -> bytes:
    """WKB in LKS-92 from a WKT cell in LKS-92 metres, in degrees, or with `SRID=` in front."""
    from pipelines.intake.formats.layers import outlines_of

    if outline := outlines_of(pl.Series([wkt]))[0]:
        return bytes(outline)
    raise Unreadable(
        f"{quoted(wkt)} is not an outline, a line or a point. Write it as WKT: {_WKT}.",
        f"{quoted(wkt)} nav ģeometrija. Ierakstiet to WKT formātā: {_WKT}.",
        code="not_a_geometry",
    )
