"""Illustrative stands, and the formats in which users send them."""

import hashlib
import io
import warnings
import zipfile

import numpy as np
import polars as pl
import py7zr
import pyproj
import shapely
from pyogrio import raw

from pipelines.intake.contract import InputFile
from pipelines.intake.formats import archives
from pipelines.intake.register import bulk

HEADER = "objectid,kadastrs,adm1,nog_plat,expl_mezs,zkat,mt,s10,a10,h10,d10,g10,n10,s11,g11"
LINES = (
    "1001,01000010001,Rīga,1.81,1.4,10,5,16,71,23.4,29,10.25,0,9,7",
    "1002,40440070007,Ķekava,0.11,0.11,10,4,1,9,2.5,3,0,1200,0,0",
    "1003,40440070007,Ķekava,0.08,0,32,0,0,0,0,0,0,0,0,0",
)
CSV = "\n".join((HEADER, *LINES)) + "\n"
CODES = ("objectid", "kadastrs", "adm1", "zkat", "mt", "s10", "s11")
EXPECTED = {
    "objectid": ["1001", "1002", "1003"],
    "kadastrs": ["01000010001", "40440070007", "40440070007"],
    "nog_plat": [1.81, 0.11, 0.08],
    "expl_mezs": [1.4, 0.11, 0],
    "zkat": [10, 10, 32],
    "mt": [5, 4, 0],
    "s10": [16, 1, 0],
    "a10": [71, 9, 0],
    "h10": [23.4, 2.5, 0],
    "d10": [29, 3, 0],
    "g10": [10.25, 0, 0],
    "n10": [0, 1200, 0],
    "s11": [9, 0, 0],
    "g11": [7, 0, 0],
    "h11": [None, None, None],
    "fault": [None, None, None],
}
OUTLINES = np.array([shapely.box(500_000 + 200 * i, 300_000, 500_100 + 200 * i, 300_100) for i in range(3)])


def stands():
    """Typed as the State Forest Service types them: codes as text, measures as reals."""
    return pl.read_csv(
        CSV.encode(), schema={name: pl.String if name in CODES else pl.Float64 for name in HEADER.split(",")}
    )


def outlines_in(crs):
    convert = pyproj.Transformer.from_crs(3059, crs, always_xy=True).transform
    return shapely.transform(OUTLINES, convert, interleaved=False)


def write_layer(path, frame=None, crs="EPSG:3059", outlines=None, **options):
    frame = stands() if frame is None else frame
    outlines = outlines_in(crs or 3059) if outlines is None else outlines
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        columns = [column.to_numpy() for column in frame]
        raw.write(
            str(path), shapely.to_wkb(outlines), columns, frame.columns, geometry_type="Polygon", crs=crs, **options
        )


def layer_files(folder, name, **options):
    """Every file that GDAL writes for the layer, as names and bytes."""
    folder = folder / f"made{len(list(folder.iterdir()))}"
    folder.mkdir()
    write_layer(folder / name, **options)
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def seven_zipped(members, **options):
    packed = io.BytesIO()
    filters = None if options else [{"id": py7zr.FILTER_LZMA2, "preset": 1}]
    with py7zr.SevenZipFile(packed, "w", filters=filters, **options) as archive:
        for name, data in members.items():
            archive.writestr(data, name)
    return packed.getvalue()


def stored(folder, files):
    """Input files as the data folder keeps them: named by checksum, with no suffix."""
    (folder / "store").mkdir(exist_ok=True)
    found = []
    for name, content in files.items():
        data = content.encode("utf-8") if isinstance(content, str) else content
        sha256 = hashlib.sha256(data).hexdigest()
        (folder / "store" / sha256).write_bytes(data)
        found.append(InputFile(name, folder / "store" / sha256, sha256))
    return found


def expanded(folder, files):
    return archives.expand(stored(folder, files), folder / "scratch")


def read(folder, files):
    """The rows and problems of the one register among the files."""
    found, problems = expanded(folder, files)
    assert problems == []
    (source,) = (source for file in found for source in bulk.recognise(file))
    return bulk.read_bulk(source)


def values(rows):
    return rows.select(list(EXPECTED)).to_dict(as_series=False)
