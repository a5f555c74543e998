"""A run does only what has changed, and publishes what a full run in a new folder would."""

import os
import shutil
from dataclasses import replace
from random import Random

import dagster as dg
import pytest

from pipelines.assets import launch
from pipelines.assets.automation import files_changed
from pipelines.assets.workspace import Workspace
from pipelines.engine.run_store import RunStore
from pipelines.engine.runner import PlannedStep
from pipelines.resources.dagster_home import prepare_dagster_home
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.settings import Settings
from tests.resources.stored import WAYS, damage
from tests.support import lend_work, write_files

FILES = (
    "organization,year,waste_type,treatment,tonnes\n{name},{year},food,landfill,{amount}",
    "organization,year,use,carrier,amount,unit\n{name},{year},stationary,grid_electricity,{amount},MWh",
    "farm,year,animal,head\n{name},{year},dairy_cows,{amount}",
)
COMPOST = "organization,year,waste_type,treatment,tonnes\nA,2023,food,composting,{}"
OVERRIDE = "parameter,value,unit,source,status\ncomposting_ch4,{},kg/t wet,Test,assumed"


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = DataFolder.at(tmp_path_factory.mktemp("first")).create()
    lend_work(folder)
    write_files(folder.inbox, {"a.csv": COMPOST.format(10), "farm.csv": FILES[2].format(name="F", year=2023, amount=9)})
    launch.run(folder, Settings(), strict=False)
    return folder


@pytest.fixture
def folder(first, tmp_path):
    return DataFolder.at(shutil.copytree(first.root, tmp_path / "data"))


def open_history(folder):
    return dg.DagsterInstance.local_temp(str(prepare_dagster_home(folder)))


def test_the_sensor_and_the_command_leave_out_the_methods_whose_input_is_unchanged(folder, monkeypatch):
    write_files(folder.inbox, {"a.csv": COMPOST.format(20)})
    with open_history(folder) as instance:
        context = dg.build_sensor_context(instance, resources={"workspace": Workspace(path=str(folder.root))})
        files_changed(context)
        asked = {key.path[0] for key in files_changed(context).asset_selection}
    assert {"waste_flows", "waste_method", "emissions", "database"} <= asked
    assert not {"reference", "energy_use", "farm_method", "forest_method", "stands", "uncertainty"} & asked

    ran, run_step = set(), PlannedStep.run
    monkeypatch.setattr(PlannedStep, "run", lambda step, tables: ran.add(step.method) or run_step(step, tables))
    launch.run(folder, Settings(), strict=False)
    assert "waste" in ran and not {"farm", "forest", "fuel"} & ran
    with open_history(folder) as instance:
        run = instance.get_run_records(limit=1)[0].dagster_run
        made = {event.dagster_event.asset_key for event in instance.all_logs(run.run_id) if event.asset_materialization}
    assert {key.path[0] for key in made} == asked - {"reports"}


class Changes:
    """What staff, submitters and disks do to a data folder."""

    def __init__(self, folder, random):
        self.folder, self.random, self.settings = folder, random, Settings()

    def _write(self, path):
        pick = self.random.choice
        row = {"name": pick("BCD"), "year": pick([2022, 2023, 2024]), "amount": pick([5, 40, 300, "many"])}
        write_files(self.folder.inbox, {path.name: pick(FILES).format(**row)})

    def _pick_file(self):
        return self.random.choice(sorted(self.folder.inbox.iterdir()))

    def _name_file(self):
        return self.folder.inbox / f"{self.random.randrange(10**6)}.csv"

    def add(self):
        self._write(self._name_file())

    def edit(self):
        self._write(self._pick_file())

    def remove(self):
        self._pick_file().unlink()

    def rename(self):
        self._pick_file().rename(self._name_file())

    def override(self):
        write_files(self.folder.reference, {"waste_constants.csv": OVERRIDE.format(self.random.choice([3, 5]))})

    def setting(self):
        choices = [{"gwp_set": "ar4"}, {"fuel_factors": "national"}, {"year": 2022}]
        self.settings = replace(self.settings, **self.random.choice(choices))

    def damaged_tables(self):
        stored = sorted([*self.folder.work.glob("tables/*"), *self.folder.work.glob("kept/*")])
        for path in self.random.sample(stored, 20):
            damage(path, self.random.choice(WAYS), self.random)
        self.add()


def test_any_sequence_of_changes_publishes_what_a_full_run_in_a_new_folder_does(folder, tmp_path):
    changes = Changes(folder, random := Random(int(os.environ.get("SEED", 2))))
    kinds = [name for name in vars(Changes) if not name.startswith("_")]
    random.shuffle(kinds)
    for turn, together in enumerate((kinds[:3], kinds[3:])):
        for kind in together:
            getattr(changes, kind)()
        release, _ = launch.run(folder, changes.settings, strict=False)
        new = DataFolder.at(tmp_path / f"new-{turn}")
        for place in ("inbox", "reference"):
            shutil.copytree(folder.root / place, new.root / place)
        assert release.digests == RunStore.start(new, changes.settings, "full").publish().digests, together
