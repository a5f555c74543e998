"""The asset graph, as a Dagster engineer meets it."""

import shutil
from graphlib import TopologicalSorter

import dagster as dg
import polars as pl
import pytest

from pipelines.assets.automation import SCHEDULES
from pipelines.assets.choices import Choices
from pipelines.assets.graph import find_carriers
from pipelines.assets.workspace import Workspace
from pipelines.definitions import defs, refresh_job
from pipelines.engine.publish import list_published_tables
from pipelines.engine.store import Store
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from pipelines.tables.common import EMISSIONS
from pipelines.tables.errors import UserError
from pipelines.tables.schema import violations
from pipelines.tables.settings import Settings
from tests.support import ROOT, publish_files, query, run, write_files

FLOWS = "organization,year,waste_type,treatment,tonnes\n{},2023,food,composting,{}"
ENERGY = "organization,year,use,carrier,amount,unit\n{},2023,stationary,grid_electricity,{},MWh"
METHANE = "select mass_t from emissions where entity = 'A' and gas = 'CH4' and source = 'composting'"


@pytest.fixture(scope="module")
def graph():
    dg.Definitions.validate_loadable(defs)
    return defs.resolve_asset_graph()


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    inbox = {"a.csv": FLOWS.format("A", 1000), "power.csv": ENERGY.format("A", 100)}
    return publish_files(tmp_path_factory.mktemp("first"), inbox, gwp_set="ar4").path.parent.parent


@pytest.fixture
def folder(published, tmp_path):
    return DataFolder.at(shutil.copytree(published, tmp_path / "data"))


def materialize(folder, selection, *own_assets):
    resources = {**defs.resources, "workspace": Workspace(path=str(folder.root))}
    assets = [*defs.assets, *defs.asset_checks, *own_assets]
    quiet = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
    return dg.materialize(assets, selection=selection, resources=resources, run_config=quiet)


def test_every_published_table_is_an_asset_in_a_graph_that_can_be_read(graph):
    assert {table.name for table in list_published_tables()} <= {key.path[0] for key in graph.get_all_asset_keys()}
    assert sum(len(node.parent_keys) for node in graph.asset_nodes) < 5 * len(graph.materializable_asset_keys)
    assert "default" not in graph.all_group_names


def test_the_groups_flow_one_way(graph):
    groups = TopologicalSorter()
    for node in graph.asset_nodes:
        groups.add(node.group_name, *{graph.get(key).group_name for key in node.parent_keys} - {node.group_name})
    order = list(groups.static_order())
    assert order[:2] + order[-3:] == ["seeds", "intake", "results", "uncertainty", "release"]


def test_an_edge_is_drawn_only_where_a_table_feeds_another(graph):
    def after(name):
        return {key.path[0] for key in dg.AssetSelection.assets(name).downstream().resolve(graph)}

    assert {"organization_methane", "emissions", "database", "reports"} <= after("waste_flows")
    assert not {"farm_ammonia", "stand_carbon", "fuel_factors"} & after("waste_flows")
    assert all("database" in after(table.name) for table in list_published_tables())


def test_the_launchpad_shows_the_settings_and_takes_them_in_any_case_and_names_the_choices():
    shown = dg.validate_run_config(refresh_job(), {})["ops"]["snapshot"]["config"]
    assert shown == {"gwp_set": "latest", "fuel_factors": "latest", "draws": None, "seed": None, "year": None}
    latest = Settings("ar6", "national", year=2023)
    assert Choices(**shown).apply_to(latest) == latest
    assert Choices(gwp_set="AR4", draws=5, year=0).apply_to(latest) == Settings("ar4", "national", draws=5)
    with pytest.raises(UserError, match="'ar7'. Choose one of: ar4, ar5, ar6"):
        Choices(gwp_set="ar7").apply_to(latest)


def test_an_input_table_is_read_from_the_inbox_as_it_is_now_and_a_rejection_fails_its_check(folder):
    files = {"a.csv": FLOWS.format("A", 2000), "b.csv": FLOWS.format("B", "many"), "c.csv": ENERGY.format("B", 5)}
    write_files(folder.inbox, files)
    result = materialize(folder, dg.AssetSelection.assets("waste_flows").downstream())

    release = Releases(folder).get()
    assert (release.number, release.snapshot.settings.gwp_set) == (2, "ar4")
    assert query(release, METHANE) == [(pytest.approx(2000 * 4 / 1000),)]  # IPCC: 4 kg of methane a tonne.
    assert (folder.root / "reports/latest/index.html").exists()

    (check,) = (one for one in result.get_asset_check_evaluations() if one.check_name == "accepted")
    assert (check.asset_key.path, check.passed, check.severity) == (["waste_flows"], False, dg.AssetCheckSeverity.WARN)
    assert check.description.startswith('B 2023, b.csv, line 2: "many"')
    assert "| B | 2023 | b.csv |  | 2 |" in check.metadata["rejected"].value
    shown = {event.asset_key.path[0]: event.materialization for event in result.get_asset_materialization_events()}
    assert "| A | 2023 |" in shown["waste_flows"].metadata["preview"].value
    assert shown["waste_flows"].metadata["pandera"].value.startswith("Passed: 1 rows")


def test_the_manuals_own_asset_gets_tables_as_they_are_published(folder):
    page = (ROOT / "docs/dagster.md").read_text(encoding="utf-8")
    example = {}
    exec(page.partition("```python\n")[2].partition("```")[0], example)
    dg.Definitions.validate_loadable(example["defs"])

    @dg.asset
    def seen(waste_flows: pl.LazyFrame, methane_by_entity: pl.DataFrame) -> None:
        example["flows"], example["methane"] = waste_flows.collect(), methane_by_entity

    write_files(folder.inbox, {"b.csv": FLOWS.format("B", 5), "c.csv": ENERGY.format("B", -1)})
    materialize(folder, ["methane_by_entity", "seen"], example["methane_by_entity"], seen)
    assert example["flows"]["organization"].to_list() == ["A"]
    assert example["methane"].rows() == [("A", 2023, pytest.approx(4))]


@pytest.fixture(scope="module")
def emissions():
    return run({}, only=["national_landfill"])["emissions"]


@pytest.mark.parametrize("mass", [float("inf"), float("nan"), None])
def test_the_schema_refuses_a_mass_that_is_no_number(emissions, mass):
    assert violations(EMISSIONS, emissions) is None
    assert "mass_t" in violations(EMISSIONS, emissions.with_columns(mass_t=pl.lit(mass, pl.Float64)))


def test_the_schedules_keep_riga_time():
    assert {(s.name, s.cron_schedule, s.execution_timezone) for s in SCHEDULES} == {
        ("yearly_refresh", "0 6 2 3 *", "Europe/Riga"),
        ("recalculation", "0 6 16 4 *", "Europe/Riga"),
    }


def test_some_asset_stands_for_every_table():
    assert set(Store()) == find_carriers().keys()
