import dagster as dg
import polars as pl
import pytest

from pipelines.assets.automation import SCHEDULES, files_changed
from pipelines.assets.workspace import Workspace
from pipelines.definitions import defs
from pipelines.engine.plan import planned_tables
from pipelines.tables.common import EMISSIONS
from pipelines.tables.model import InputTable, Result, Seed
from pipelines.tables.schema import violations
from tests.support import run


def test_every_table_is_an_asset_with_a_check():
    dg.Definitions.validate_loadable(defs)
    graph = defs.resolve_asset_graph()
    tables = {name for name, table in planned_tables().items() if isinstance(table, InputTable | Result | Seed)}
    assert {key.path[0] for key in graph.get_all_asset_keys()} == tables | {"snapshot", "database"}
    assert {key.asset_key.path[0] for key in graph.asset_check_keys} == tables | {"database"}
    assert "default" not in graph.all_group_names


@pytest.fixture(scope="module")
def emissions():
    return run({}, only=["national_landfill"])["emissions"]


@pytest.mark.parametrize("mass", [float("inf"), float("nan"), None])
def test_the_schema_refuses_a_mass_that_is_no_number(emissions, mass):
    assert violations(EMISSIONS, emissions) is None
    assert "mass_t" in violations(EMISSIONS, emissions.with_columns(mass_t=pl.lit(mass, pl.Float64)))


def test_the_sensor_waits_until_files_stop_growing_and_asks_once(tmp_path):
    (tmp_path / "inbox").mkdir()
    context = dg.build_sensor_context(resources={"workspace": Workspace(path=str(tmp_path))})
    asked = []
    for content in (None, None, "a", "ab", None, None, "abc", None):
        if content:
            (tmp_path / "inbox" / "a.csv").write_text(content, encoding="utf-8")
        asked.append(isinstance(files_changed(context), dg.RunRequest))
    assert asked == [False, False, False, False, True, False, False, True]


def test_the_schedules_keep_riga_time():
    assert {(s.name, s.cron_schedule, s.execution_timezone) for s in SCHEDULES} == {
        ("yearly_refresh", "0 6 2 3 *", "Europe/Riga"),
        ("recalculation", "0 6 16 4 *", "Europe/Riga"),
    }
