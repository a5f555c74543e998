import polars as pl
import pytest
from polars.testing import assert_frame_equal

from pipelines.intake.forms.form_writer import fill_form, write_form
from pipelines.intake.seeds import read_seeds
from pipelines.methods.farm.tables.form import FARM_FORM
from pipelines.tables.shipped import shipped
from tests.support import run, sources

TABLES = {block.table.name: block.table for sheet in FARM_FORM.sheets for block in sheet.blocks}
# The form has one set of manure shares, so the example with shares for each animal is left out.
FARMS = ["Example arable farm", "Example dairy farm"]


@pytest.fixture(scope="module")
def tidy():
    return run({path.name: path for path in shipped("data", "examples", "farm").glob("*.csv")}, only=["farm"])


@pytest.fixture(scope="module")
def filled(tidy, tmp_path_factory):
    folder = tmp_path_factory.mktemp("forms")
    for farm in FARMS:
        rows = {name: tidy[name].filter(farm=farm).select(table.names).to_dicts() for name, table in TABLES.items()}
        fill_form(FARM_FORM, tidy, folder / f"{farm}.xlsx", {"farm": farm, "year": 2024}, rows)
    return run({path.name: path for path in folder.iterdir()}, only=["farm"])


@pytest.mark.parametrize("table", ["farm_ammonia", "farm_ammonia_stages", "farm_measure_ranking", "farm_ipcc_nitrogen"])
def test_a_filled_form_equals_the_tidy_tables(tidy, filled, table):
    expected = tidy[table].filter(pl.col("farm").is_in(FARMS))
    assert expected["farm"].n_unique() == len(FARMS)
    assert_frame_equal(filled[table].drop("trace"), expected.drop("trace"), check_exact=True)


def test_the_examples_have_no_problem_in_either_shape(tidy, filled):
    assert tidy["problems"].is_empty()
    assert filled["problems"].is_empty()


def test_a_blank_form_holds_no_data(tmp_path):
    write_form(FARM_FORM, read_seeds().tables, tmp_path / "farm.xlsx")
    read = sources({"farm.xlsx": tmp_path / "farm.xlsx"})
    assert not any(read[name].height for name in TABLES)
