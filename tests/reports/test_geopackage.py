import polars as pl
import pyogrio
import pytest
import shapely

from pipelines.engine.publish import draft_database
from pipelines.intake import is_ignored
from pipelines.releases.stand_outlines import read_stand_outlines
from pipelines.reports.geopackage import write_geopackage
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.snapshot import take_snapshot
from pipelines.tables.errors import UserError
from pipelines.tables.settings import Settings
from pipelines.tables.shipped import shipped
from tests.support import run, write_files


@pytest.fixture(scope="module")
def db():
    examples = {path.name: path for path in shipped("data", "examples", "forest").glob("*.csv")}
    with draft_database(run(examples, only=["forest"])) as db:
        yield db


def layer(path, name):
    about, rows = pyogrio.read_arrow(path, layer=name)
    assert (about["crs"], about["geometry_type"]) == ("EPSG:3059", "MultiPolygon")
    drawn = pl.Series(shapely.area(shapely.from_wkb(rows["geom"].to_pylist())) / 10_000, nan_to_null=True)
    return pl.DataFrame(rows.drop(["geom"])).with_columns(drawn_ha=drawn)


def test_gdal_finds_the_land_and_the_stands_with_their_carbon(db, tmp_path):
    path = tmp_path / "land.gpkg"
    path.write_text("an earlier file")
    counts = write_geopackage(db, path)
    land, stands = layer(path, "cleared_land"), layer(path, "stands")
    assert counts == {"cleared_land": land.height, "stands": stands.height}

    for project, scenario, lost in db.sql(
        "select project, scenario, carbon_loss_c_t from forest_project_summary"
    ).fetchall():
        assert land.filter(project=project, scenario=scenario)["carbon_loss_c_t"].sum() == pytest.approx(lost)
    mapped = land.filter(project="Demo Mapped Turbines")
    assert set(mapped["land_use"]) == {"forest", "grassland"} and set(mapped["permanent"]) == {True, False}
    assert mapped["drawn_ha"].to_list() == pytest.approx(mapped["area_ha"].to_list(), abs=1e-3)
    assert stands.filter(objectid="1046")["agb_c_t", "drawn_ha"].row(0) == pytest.approx((89.9249, 0.99), rel=1e-4)


def test_a_release_from_before_land_was_marked(db, tmp_path):
    db.begin()
    for table, column in (
        ("cleared_land", "permanent"),
        *(("outlines", name) for name in ("permanent", "land_use", "soil")),
    ):
        db.execute(f"alter table forest_{table} drop column {column}")
    write_geopackage(db, tmp_path / "old.gpkg", ["forest_cleared_land"])
    db.rollback()
    assert layer(tmp_path / "old.gpkg", "cleared_land")["drawn_ha"].sum() > 1


def test_other_tables_are_refused(db, tmp_path):
    with pytest.raises(UserError, match="forest_cleared_land and stand_carbon"):
        write_geopackage(db, tmp_path / "x.gpkg", ["emissions"])


def test_the_whole_register_comes_from_the_stored_inputs(db, tmp_path):
    folder = DataFolder(tmp_path / "data").create()
    write_files(folder.inbox, {"stands.csv": shipped("data", "examples", "forest", "stands.csv")})
    snapshot = take_snapshot(folder, Settings(), is_ignored)
    (folder.inbox / "stands.csv").unlink()
    (outlines,) = read_stand_outlines(folder, snapshot)
    counts = write_geopackage(db, tmp_path / "all.gpkg", ["stand_carbon"], [outlines[:5], outlines[5:]])
    stands = layer(tmp_path / "all.gpkg", "stands")
    assert counts == {"stands": 12}
    assert stands["drawn_ha"].to_list() == pytest.approx(stands["stand_area_ha"].to_list(), abs=1e-3)
    with pytest.raises(UserError, match="nothing to map"):
        write_geopackage(db, tmp_path / "none.gpkg", ["stand_carbon"], [])
