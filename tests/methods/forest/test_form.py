import polars as pl
from polars.testing import assert_frame_equal

from pipelines.intake import read_seeds
from pipelines.intake.forms.form_writer import fill_form
from pipelines.methods.forest.tables.form import FOREST_FORM
from pipelines.tables.shipped import shipped
from tests.support import run

GROWN = {"species": "aspen", "stems_ha": 2000.0, "increment_m3_ha": 5.0}
ROWS = {
    "clearings": [
        {"scenario": "A", "unit": "T1", "objectid": "1018", "area_ha": 0.6},
        {"scenario": "A", "kadastrs": "00000000027", "kvart": "1", "nog": "1", "area_ha": 0.25},
        {"scenario": "B", "unit": "T1", "area_ha": 1.5, "land_use": "grassland", "soil": "organic"},
    ],
    "forest_projects": [{"start_year": 2030, "period_years": 10, "replanted_percent": 60.0, "residues_used": True}],
    "plantings": [{"scenario": "A", "area_ha": 2.0, "species": "aspen", "previous_use": "cropland"}],
    "growth_tables": [
        GROWN | {"age": age, "height_m": age, "diameter_cm": age, "basal_area_m2_ha": age, "volume_m3_ha": 5.0 * age}
        for age in range(1, 11)
    ],
}


def test_a_filled_form_gives_the_same_result_as_tidy_tables(tmp_path):
    fill_form(FOREST_FORM, read_seeds([]).tables, tmp_path / "form.xlsx", {"project": "On a form"}, ROWS)
    tidy = {
        f"{name}.csv": pl.DataFrame(rows).with_columns(project=pl.lit("Tidy")).write_csv()
        for name, rows in ROWS.items()
    }
    stands = shipped("data", "examples", "forest", "stands.csv")
    tables = run({"form.xlsx": tmp_path / "form.xlsx", "stands.csv": stands, **tidy}, only=["forest"])
    assert tables["problems"]["message"].to_list() == []
    filled, typed = (tables["forest_balance"].filter(project=name).drop("project") for name in ("On a form", "Tidy"))
    assert set(filled["species"]) == {"pine", "birch", "grassland", "aspen"}
    assert_frame_equal(filled, typed)
