import io
import json
import sqlite3
from contextlib import closing
from pathlib import PureWindowsPath

import polars as pl
import pyproj
import pytest
import shapely

from pipelines.intake.contract import Unreadable
from pipelines.intake.formats import dbase, geo
from pipelines.intake.formats.layers import sqlite_uri
from tests.intake.register_samples import (
    EXPECTED,
    OUTLINES,
    expanded,
    layer_files,
    outlines_in,
    read,
    stands,
    stored,
    values,
    write_layer,
)

FOOTPRINTS = pl.DataFrame({"project": ["Vējš"] * 3, "unit": ["T1", "T2", None], "width": [4.5, None, 6]})


def assert_outlines(wkb, tolerance=0.01):
    assert shapely.hausdorff_distance(shapely.from_wkb(list(wkb)), OUTLINES).max() <= tolerance


def parquet(frame, **options):
    data = io.BytesIO()
    frame.write_parquet(data, **options)
    return {"s.parquet": data.getvalue()}


def layers(tmp_path, files):
    (file,), _ = expanded(tmp_path, files)
    assert geo.is_geo(file)
    return geo.layers(file)


@pytest.mark.parametrize(
    ("name", "crs"),
    [
        ("s.shp", "EPSG:3059"),
        ("s.shp", "EPSG:10306"),
        ("s.shp", None),
        ("s.gpkg", "EPSG:4326"),
        ("s.geojson", "EPSG:3059"),
    ],
)
def test_a_register_layer_comes_in_lks92(tmp_path, monkeypatch, name, crs):
    monkeypatch.setattr(dbase, "BATCH_BYTES", 2000)
    rows, _ = read(tmp_path, layer_files(tmp_path, name, crs=crs))
    assert values(rows) == EXPECTED
    assert rows["line"].to_list() == [1, 2, 3]
    assert_outlines(rows["geometry"], 0.2)


def test_an_exclamation_mark_in_the_folder_is_no_archive_path(tmp_path):
    (folder := tmp_path / "Svarīgi! dati").mkdir()
    for name in ("s.shp", "s.gpkg"):
        assert_outlines(read(folder, layer_files(tmp_path, name))[0]["geometry"])


def test_a_lone_dbf_has_no_outlines(tmp_path):
    rows, _ = read(tmp_path, {"s.dbf": layer_files(tmp_path, "s.shp")["s.dbf"]})
    assert values(rows) == EXPECTED
    assert rows["geometry"].null_count() == 3


def test_text_in_a_dbf_number_is_a_fault_and_a_deleted_record_is_skipped(tmp_path):
    files = layer_files(tmp_path, "s.shp")
    files["s.dbf"] = files["s.dbf"].replace(b"10.250000000000", b"n/a            ").replace(b" 1002 ", b"*1002 ")
    rows, _ = read(tmp_path, files)
    assert rows.select("objectid", "g10", "line").rows() == [("1001", None, 1), ("1003", 0, 3)]
    assert rows["fault"][0].startswith('g10: "n/a')
    assert shapely.from_wkb(rows["geometry"][1]).equals(OUTLINES[2])


@pytest.mark.parametrize("part", ["s.shp", "s.shx", "s.dbf"])
def test_a_shapefile_cut_short_is_refused(tmp_path, part):
    files = layer_files(tmp_path, "s.shp")
    with pytest.raises(Unreadable, match="damaged"):
        layers(tmp_path, files | {part: files[part][:-10]})


@pytest.mark.parametrize("name", ["s.shp", "s.gpkg", "s.geojson", "s.parquet"])
def test_a_pointer_to_another_file_is_not_followed(tmp_path, name):
    write_layer(tmp_path / "other.gpkg", layer="other")
    pointer = f'<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>{tmp_path / "other.gpkg"}</SrcDataSource>'
    files = layer_files(tmp_path, "s.shp") if name == "s.shp" else {}
    with pytest.raises(Unreadable):
        layers(tmp_path, files | {name: pointer + "</OGRVRTLayer></OGRVRTDataSource>"})


def test_a_geopackage_may_hold_the_register_beside_other_layers(tmp_path):
    path = tmp_path / "all.gpkg"
    keyed = stands().with_columns(pl.col("objectid").cast(pl.Int64))
    write_layer(path, keyed, layer="nogabali", layer_options={"FID": "objectid", "SPATIAL_INDEX": "NO"})
    write_layer(path, FOOTPRINTS, layer="turbīnas", append=True)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE nogabali SET g10 = 'daudz' WHERE objectid = 1002")
    files = {"all.gpkg": path.read_bytes()}
    rows, _ = read(tmp_path, files)
    assert rows.select("objectid", "g10", "fault", "sheet").rows() == [
        ("1001", 10.25, None, "nogabali"),
        ("1002", None, 'g10: "daudz"', "nogabali"),
        ("1003", 0, None, "nogabali"),
    ]
    assert [name for name, _ in geo.layers(stored(tmp_path, files)[0], frozenset({"nogabali"}))] == ["turbīnas"]
    assert len(list((tmp_path / "store").iterdir())) == 1


def test_a_curved_outline_becomes_a_polygon(tmp_path):
    from pyogrio import raw

    circle = [(500_000, 300_000), (500_020, 300_000), (500_000, 300_000)]
    wkb = (
        bytes.fromhex("010a00000001000000010800000003000000")
        + pl.Series(sum(circle, ()), dtype=pl.Float64).to_numpy().tobytes()
    )
    raw.write(str(tmp_path / "c.gpkg"), pl.Series([wkb]).to_numpy(), [], [], geometry_type="Unknown", crs="EPSG:3059")
    ((_, (_, (outline,))),) = layers(tmp_path, {"c.gpkg": (tmp_path / "c.gpkg").read_bytes()})
    assert shapely.from_wkb(outline).area == pytest.approx(314.16, rel=0.002)


def test_parquet_keeps_digits_and_names_nan(tmp_path):
    narrow = stands().with_columns(pl.col("h10").cast(pl.Float32), pl.col("objectid", "zkat").cast(pl.Int64))
    assert values(read(tmp_path, parquet(narrow))[0]) == EXPECTED
    rows, _ = read(tmp_path, parquet(stands().with_columns(g10=pl.Series([1, float("nan"), None], dtype=pl.Float64))))
    assert rows["fault"].to_list() == [None, 'g10: "NaN"', None]


@pytest.mark.parametrize("crs", [4326, 32635])
def test_geoparquet_states_its_system(tmp_path, crs):
    stated = {} if crs == 4326 else {"crs": pyproj.CRS(crs).to_json_dict()}
    frame = stands().with_columns(shape=pl.Series(list(shapely.to_wkb(outlines_in(crs)))))
    files = parquet(frame, metadata={"geo": json.dumps({"columns": {"shape": {"encoding": "WKB", **stated}}})})
    assert_outlines(read(tmp_path, files)[0]["geometry"])


def test_outlines_as_wkt_in_a_csv_register(tmp_path):
    wkt = [*shapely.to_wkt(OUTLINES[:2]), "POLYGON ((1"]
    rows, _ = read(tmp_path, {"s.csv": stands().with_columns(WKT=pl.Series(wkt)).write_csv()})
    assert shapely.from_wkb(rows["geometry"][1]).equals(OUTLINES[1])
    assert rows["fault"].to_list() == [None, None, 'geometry: "?"']


@pytest.mark.parametrize("name", ["f.shp", "f.gpkg", "f.geojson"])
def test_footprints_come_as_rows(tmp_path, name):
    options = {"encoding": "CP1257"} if name == "f.shp" else {}
    ((_, (header, *rows)),) = layers(
        tmp_path, layer_files(tmp_path, name, frame=FOOTPRINTS, crs="EPSG:4326", **options)
    )
    assert header == ["project", "unit", "width", "geometry"]
    assert [tuple(row[:3]) for row in rows] == FOOTPRINTS.rows()
    assert_outlines(row[3] for row in rows)


def test_degrees_with_no_stated_system_are_refused(tmp_path):
    with pytest.raises(Unreadable, match="No coordinate system"):
        layers(tmp_path, layer_files(tmp_path, "f.shp", frame=FOOTPRINTS, crs=None, outlines=outlines_in(4326)))


def test_metres_labelled_as_degrees_are_refused(tmp_path):
    with pytest.raises(Unreadable, match="do not fit"):
        layers(tmp_path, layer_files(tmp_path, "f.gpkg", frame=FOOTPRINTS, crs="EPSG:4326", outlines=OUTLINES))


def test_an_ordinary_parquet_table(tmp_path):
    assert layers(tmp_path, parquet(FOOTPRINTS)) == [("", [FOOTPRINTS.columns, *map(list, FOOTPRINTS.rows())])]


@pytest.mark.parametrize(("prefix", "crs"), [("", 3059), ("", 4326), ("SRID=32635;", 32635)])
def test_a_wkt_cell_in_metres_or_degrees(prefix, crs):
    assert_outlines(geo.geometry_from_text(prefix + outline.wkt) for outline in outlines_in(crs))


def test_the_central_meridian_is_at_500_km():
    point = shapely.from_wkb(geo.geometry_from_text("POINT (24 57)"))
    # 0.9996 of the GRS80 meridian arc to 57° N (6 319 913.8 m), less the false northing of 6 000 km.
    assert (point.x, point.y) == pytest.approx((500_000, 317_385.9), abs=0.5)


@pytest.mark.parametrize("text", ["a field", "POLYGON EMPTY", "POLYGON ((0 0, 0 1, 1 1, 0 0))", "POINT (nan 57)"])
def test_a_cell_that_is_no_outline_in_latvia_is_refused(text):
    with pytest.raises(Unreadable):
        geo.geometry_from_text(text)


def test_a_geopackage_on_a_windows_share_has_no_host_in_its_uri():
    assert sqlite_uri(PureWindowsPath(r"\\server\share\a b.gpkg")) == "file:////server/share/a%20b.gpkg?immutable=1"
    assert sqlite_uri(PureWindowsPath(r"C:\a.gpkg")) == "file:///C:/a.gpkg?immutable=1"
