import math
import shutil
from dataclasses import replace

import duckdb
import polars as pl
import pytest

from pipelines.releases.diff import PARTS, diff
from pipelines.resources.data_folder import DataFolder
from tests.support import publish_files

ENERGY = "organization,year,use,carrier,amount,unit\n"
FLOWS = "organization,year,waste_type,treatment,tonnes\n"
HISTORY = "year,site_type,waste_type,tonnes\n2022,managed,food,{}\n2023,managed,food,1000"
FACTOR = "parameter,value,unit,source,status\ncomposting_ch4,5,kg/t wet,Measured,published"


@pytest.fixture(scope="module")
def releases(tmp_path_factory):
    path = tmp_path_factory.mktemp("diff")
    fuel = "{},2023,stationary,diesel,{},t\n".format
    first = {
        "history.csv": HISTORY.format(1000),
        "flows.csv": FLOWS + "A,2023,food,composting,100\nA,2023,food,landfill,100",
        "energy.csv": ENERGY
        + fuel("Gone", 1)
        + fuel("Broken", 1)
        + fuel("Same", 1).replace("diesel,1,t", "electricity,1,MWh"),
    }
    second = {
        "history.csv": HISTORY.format(3000),
        "flows.csv": FLOWS + "A,2023,food,composting,200\nA,2023,food,landfill,100",
        "energy.csv": ENERGY
        + fuel("New", 1)
        + fuel("Broken", -1)
        + "Same,2023,stationary,electricity,1,MWh\n"
        + fuel("Bad", "x"),
    }
    old = publish_files(path, first)
    return DataFolder.at(path), old, publish_files(path, second, {"waste_constants.csv": FACTOR}, gwp_set="ar4")


@pytest.fixture(scope="module")
def changes(releases):
    return diff(*releases)


def test_each_cause_gets_its_own_part(changes):
    row = changes.filter(entity="A", source="composting", measure="CO2e").row(0, named=True)
    assert row["old_t"] == pytest.approx(0.4 * 28 + 0.024 * 265)
    assert row["submitted_data_t"] == pytest.approx(0.4 * 28 + 0.024 * 265)
    assert row["national_tables_t"] == row["code_t"] == 0
    assert row["factors_t"] == pytest.approx(0.2 * 28)
    assert row["gwp_set_t"] == pytest.approx(1.0 * (25 - 28) + 0.048 * (298 - 265))
    landfill = changes.filter(entity="A", source="landfill").row(0, named=True)
    more_methane = 2000 * 0.075 * (1 - math.exp(-0.185)) * 0.5 * 16 / 12 * 0.91 / 10
    assert landfill["national_tables_t"] == pytest.approx(more_methane * 28)
    assert landfill["submitted_data_t"] == 0


def test_the_parts_sum_to_the_whole(changes):
    sums = changes.select(pl.sum_horizontal(PARTS)).to_series().to_list()
    assert sums == pytest.approx(changes["change_t"].to_list(), abs=1e-9)


def test_submissions_that_came_went_or_were_rejected(changes):
    statuses = dict(changes.filter(method="waste").select("entity", "status").rows())
    expected = {"Gone": "withdrawn", "New": "added", "Broken": "newly rejected", "Bad": "newly rejected"}
    assert statuses == expected | {"A": "changed"}
    new = changes.filter(entity="New").row(0, named=True)
    assert new["submitted_data_t"] == new["change_t"] == new["new_t"]


def by_earlier_code(release, path, change):
    earlier = replace(release, path=path, snapshot=replace(release.snapshot, code_version="0.0+earlier"))
    shutil.copyfile(release.database, earlier.database)
    with duckdb.connect(earlier.database) as db:
        db.execute(f"update emissions set {change}")
    return earlier


def test_what_todays_code_cannot_reproduce_is_put_down_to_the_code(releases, tmp_path):
    folder, old, new = releases
    earlier = by_earlier_code(old, tmp_path, "co2e_t = co2e_t + 7 where source = 'composting' and gas = 'CH4'")
    row = diff(folder, earlier, new).filter(entity="A", source="composting", measure="CO2e").row(0, named=True)
    assert (row["code_t"], row["factors_t"]) == pytest.approx((-7, 0.2 * 28))


def test_a_figure_that_moves_only_in_its_last_digits_is_not_listed(releases, tmp_path):
    folder, _, new = releases
    earlier = by_earlier_code(new, tmp_path, "co2e_t = co2e_t * (1 + if(source = 'composting', 1e-10, 1e-14))")
    assert set(diff(folder, earlier, new)["source"]) == {"composting"}
