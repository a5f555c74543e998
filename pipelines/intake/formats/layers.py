"""Shapefiles, GeoPackages, GeoJSON and Parquet files behind one interface: a header, and columns in batches."""

import json
import re
import sqlite3
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import shapely

from pipelines.intake import limits
from pipelines.intake.contract import InputFile, Unreadable
from pipelines.intake.formats import shapes
from pipelines.intake.formats.dbase import Dbase
from pipelines.intake.formats.decoding import decoded
from pipelines.intake.problems import quoted

GEOMETRY = "geometry"
NO_OUTLINE = b""
"""Stands in a geometry column for a value that is there but is no outline."""
BATCH_ROWS = 100_000
_SPATIAL_INDEX = re.compile(r"""(?i)CREATE VIRTUAL TABLE (\w+|"[^"]+"|'[^']+'|\[[^\]]+\]) USING (rtree|fts\d)\b""")
SHAPEFILE_MAGIC = b"\x00\x00\x27\x0a"


@dataclass(frozen=True)
class Layer:
    name: str
    """Empty where the format holds one table only."""
    header: list[str]
    batches: Callable[[Sequence[int]], Iterator[pl.DataFrame]]
    """The columns at these places, named by place, with `line` counting features from 1."""


def _damaged(kind: str) -> Unreadable:
    return Unreadable(
        f"The {kind} file is damaged or incomplete. Download or export it again.",
        f"{kind} fails ir bojāts vai nepilnīgs. Lejupielādējiet vai eksportējiet to no jauna.",
        code="layer_damaged",
    )


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL remarks on the stored copy's lack of a suffix.
            yield
    except (RuntimeError, ValueError, LookupError, OSError, sqlite3.Error, pa.ArrowException) as error:
        raise _damaged(kind) from error


def _outlines(found: shapes.Shapes, given: shapes.Shapes, crs: str | None, maybe_degrees: bool = False) -> pl.Series:
    wkb = shapes.in_lks92(found, crs, maybe_degrees=maybe_degrees)
    wkb[shapely.is_missing(found) & given] = NO_OUTLINE
    return pl.Series(pa.array(wkb, pa.binary()))


def outlines_of(cells: pl.Series, crs: str | None = None) -> pl.Series:
    """A column of WKB or WKT as WKB in LKS-92."""
    if cells.dtype == pl.Binary:
        found = shapes.from_wkb(cells.to_numpy())
        return _outlines(found, cells.is_not_null().to_numpy(), crs)
    if cells.dtype.is_nested():
        raise Unreadable(
            "The outlines are not stored as WKB or WKT. Export the layer as a GeoPackage.",
            "Ģeometrija nav saglabāta kā WKB vai WKT. Eksportējiet slāni kā GeoPackage.",
            code="outline_encoding_unknown",
        )
    cells = cells.cast(pl.String).str.strip_chars().replace("", None)
    found, stated = shapes.from_wkt(cells.to_numpy())
    return _outlines(found, cells.is_not_null().to_numpy(), crs or stated, maybe_degrees=True)


def _series(cells: pa.Array) -> pl.Series:
    return pl.Series(cells.storage if isinstance(cells, pa.ExtensionArray) else cells)


def _frames(
    batches: Iterable[pa.RecordBatch], places: Sequence[int], column: Callable[[pa.RecordBatch, int], pl.Series]
) -> Iterator[pl.DataFrame]:
    line = 1
    for batch in batches:
        yield pl.DataFrame({str(place): column(batch, place) for place in places}).with_row_index("line", line)
        line += batch.num_rows


def shapefile(file: InputFile) -> list[Layer]:
    """A .shp as `shapefiles.assemble` lays it out, or a lone .dbf."""
    with _reading("SHP"):
        table = Dbase(file.path.with_suffix(".dbf") if file.path.suffix == ".shp" else file.path)
    limits.check_rows(table.rows)
    header = [field.name for field in table.fields]
    if file.path.suffix != ".shp":
        return [Layer("", header, table.batches)]
    # GDAL picks its driver by content, so the content must be a shapefile's. Its header states its length in words.
    for part in (file.path, file.path.with_suffix(".shx")):
        head = limits.first_bytes(part, 28)
        if not head.startswith(SHAPEFILE_MAGIC) or 2 * int.from_bytes(head[24:], "big") > part.stat().st_size:
            raise _damaged("SHP")
    if (file.path.with_suffix(".shx").stat().st_size - 100) // 8 != table.rows:
        raise Unreadable(
            "The .shp and the .dbf hold different numbers of rows. Export the shapefile again, with all its parts.",
            "Failos .shp un .dbf ir atšķirīgs rindu skaits. Eksportējiet SHP failu no jauna ar visām tā daļām.",
            code="shapefile_parts_differ",
        )

    def batches(places: Sequence[int]) -> Iterator[pl.DataFrame]:
        from pyogrio import raw

        source = str(file.path.resolve())
        source = f"/vsisubfile/0,{source}" if "!" in source else source  # pyogrio takes `a!b` for b inside archive a.
        for frame in table.batches([place for place in places if place < len(header)]):
            if len(header) in places:
                with _reading("SHP"):
                    meta, _, wkb, _ = raw.read(source, columns=[], fids=frame["line"].to_numpy() - 1, force_2d=True)
                outlines = outlines_of(pl.Series(pa.array(wkb, pa.binary())), meta["crs"])
                frame = frame.with_columns(outlines.alias(str(len(header))))
            yield frame

    return [Layer("", [*header, GEOMETRY], batches)]


def sqlite_uri(path: PurePath) -> str:
    """Immutable, or SQLite would write its journal files beside the input."""
    # SQLite refuses a host, so a Windows share is written file:////server/share.
    return re.sub("^file://(?!/)", "file:////", path.as_uri()) + "?immutable=1"


def _sqlite(path: Path) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(sqlite_uri(path.resolve()), uri=True))


def geopackage(file: InputFile) -> list[Layer]:
    with _reading("GeoPackage"), _sqlite(file.path) as database:
        # A virtual table other than a spatial index could stand for another file.
        virtual = database.execute("SELECT sql FROM sqlite_master WHERE type = 'table' AND NOT rootpage")
        if any(not _SPATIAL_INDEX.match(sql) for (sql,) in virtual):
            raise _damaged("GeoPackage")
        listed = "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes') ORDER BY 1"
        names = [name for (name,) in database.execute(listed) if name != "layer_styles"]
        return [_geopackage_layer(file.path, name) for name in names]


def _geopackage_layer(path: Path, name: str) -> Layer:
    from pyogrio import raw, read_info

    # The prefix allows GDAL no other driver. For an immutable file it makes a URI, which loses a Windows share's `//`.
    location = path.resolve().as_posix()
    source, options = (
        f'GPKG:"{location}"',
        {"layer": name} | ({} if location.startswith("//") else {"IMMUTABLE": "YES"}),
    )
    info = read_info(source, **options)
    limits.check_rows(info["features"])
    fields, key = list(info["fields"]), info["fid_column"]
    numeric = {field for field, dtype in zip(fields, info["dtypes"], strict=True) if dtype.startswith(("int", "float"))}
    # Programs that convert the register make its `id` or `objectid` the feature key, which is then not a field.
    attributes = fields if key in ("", "fid", *fields) else [*fields, key]

    def outlines(wkb: Any, fids: pl.Series) -> pl.Series:
        found = outlines_of(_series(wkb), info["crs"])
        if (curved := (found.bin.size() == 0).arg_true()).len():  # GDAL's slower reader turns curves into lines.
            lines = raw.read(source, columns=[], fids=fids.gather(curved).to_numpy(), **options)[2]
            straight = outlines_of(_series(pa.array(lines, pa.binary())), info["crs"])
            found = found.scatter(curved, straight.fill_null(NO_OUTLINE))
        return found

    def batches(places: Sequence[int]) -> Iterator[pl.DataFrame]:
        wanted = [fields[place] for place in places if place < len(fields)]
        reading = {"columns": wanted, "read_geometry": len(attributes) in places, "return_fids": True, **options}
        with _reading("GeoPackage"), raw.open_arrow(source, use_pyarrow=True, **reading) as (meta, reader):
            misfits = _misfits(path, name, key, [field for field in wanted if field in numeric]) if key else {}

            def column(batch: pa.RecordBatch, place: int) -> pl.Series:
                fids = _series(batch.column(0))
                if place == len(attributes):
                    return outlines(batch[meta["geometry_name"] or "wkb_geometry"], fids)
                cells, texts = _series(batch[attributes[place]]), misfits.get(attributes[place])
                return fids.replace_strict(texts, default=cells.cast(pl.String)) if texts else cells

            yield from _frames(reader, places, column)

    return Layer(name, [*attributes, GEOMETRY] if info["geometry_type"] else attributes, batches)


def _misfits(path: Path, table: str, key: str, numeric: list[str]) -> dict[str, dict[int, str]]:
    """Text in numeric fields, by field and feature. SQLite allows it, and GDAL reads it as zero."""

    def identifier(name: str) -> str:
        return '"' + name.replace('"', '""') + '"'

    found: dict[str, dict[int, str]] = {}
    if numeric:
        columns = [identifier(field) for field in numeric]
        # SQLite sorts text above every number, the empty text included.
        odd = " OR ".join(f"{column} >= ''" for column in columns)
        query = f"SELECT {identifier(key)}, {', '.join(columns)} FROM {identifier(table)} WHERE {odd}"
        with _sqlite(path) as database:
            for fid, *cells in database.execute(query):
                for field, cell in zip(numeric, cells, strict=True):
                    if isinstance(cell, str | bytes):
                        found.setdefault(field, {})[fid] = str(cell)
    return found


def geojson(file: InputFile) -> list[Layer]:
    """Read without GDAL, which would follow a link in the file's `crs` over the network."""
    limits.check_size(file, bulk=False)
    try:
        document = json.loads(decoded(file.path.read_bytes())[0])
        features = document["features"] if document["type"] == "FeatureCollection" else [document]
        rows = [dict(feature.get("properties") or {}) for feature in features]
        given = [feature["geometry"] and json.dumps(feature["geometry"]) for feature in features]
        stated = document.get("crs") and str(document["crs"]["properties"].get("name"))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise Unreadable(
            "The file is not a GeoJSON feature collection. Export the layer again.",
            "Fails nav GeoJSON objektu kopa. Eksportējiet slāni no jauna.",
            code="not_a_feature_collection",
        ) from error
    header = list(dict.fromkeys(name for row in rows for name in row))

    def batches(places: Sequence[int]) -> Iterator[pl.DataFrame]:
        def column(place: int) -> pl.Series:
            if place == len(header):
                found = shapes.from_geojson(np.array([text or None for text in given], dtype=object))
                return _outlines(found, np.array([bool(text) for text in given], dtype=bool), _named_crs(stated), True)
            cells = [row.get(header[place]) for row in rows]
            if all(cell is None or type(cell) is float or (type(cell) is int and abs(cell) < 2**53) for cell in cells):
                return pl.Series(cells, dtype=pl.Float64, strict=False)
            return pl.Series([cell if cell is None else str(cell) for cell in cells], dtype=pl.String)

        yield pl.DataFrame({str(place): column(place) for place in places}).with_row_index("line", 1)

    return [Layer("", [*header, GEOMETRY], batches)]


def _named_crs(name: str | None) -> str | None:
    if not name:
        return None
    if name.endswith("CRS84"):
        return shapes.DEGREES
    if code := re.search(r"EPSG\b.*?(\d+)$", name, re.IGNORECASE):
        return f"EPSG:{code[1]}"
    raise Unreadable(
        f"The coordinate system {quoted(name)} is not an EPSG code. Export the layer in LKS-92 (EPSG:3059).",
        f"Koordinātu sistēma {quoted(name)} nav EPSG kods. Eksportējiet slāni LKS-92 (EPSG:3059) sistēmā.",
        code="coordinate_system_unknown",
    )


def parquet(file: InputFile) -> list[Layer]:
    with _reading("Parquet"), pq.ParquetFile(file.path) as opened:
        schema, rows = opened.schema_arrow, opened.metadata.num_rows
        unpacked = sum(opened.metadata.row_group(at).total_byte_size for at in range(opened.num_row_groups))
        described = json.loads((opened.metadata.metadata or {}).get(b"geo", b"{}")).get("columns", {})
    limits.check_rows(rows)
    limits.Allowance(file.path.stat().st_size, limits.UNPACKED_BYTES).check(unpacked)
    binary = [field.name for field in schema if "binary" in str(getattr(field.type, "storage_type", field.type))]
    outline = next(iter(described or [name for name in binary if "geom" in name.lower() or name == "wkb"]), None)
    # GeoParquet means degrees where it leaves the system out, and an unknown one where it gives null.
    crs = described[outline].get("crs", shapes.DEGREES) if described else None
    header = [GEOMETRY if name == outline else name for name in schema.names]

    def batches(places: Sequence[int]) -> Iterator[pl.DataFrame]:
        def column(batch: pa.RecordBatch, place: int) -> pl.Series:
            cells = _series(batch[schema.names[place]])
            if schema.names[place] != outline:
                return cells
            return outlines_of(cells, json.dumps(crs) if isinstance(crs, dict) else crs)

        with _reading("Parquet"), pq.ParquetFile(file.path) as opened:
            wanted = [schema.names[place] for place in places]
            yield from _frames(opened.iter_batches(BATCH_ROWS, columns=wanted), places, column)

    return [Layer("", header, batches)]


READERS: dict[str, Callable[[InputFile], list[Layer]]] = {
    "shapefile": shapefile,
    "geopackage": geopackage,
    "geojson": geojson,
    "parquet": parquet,
}
