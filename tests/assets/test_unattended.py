"""What keeps a folder sound when nobody watches: holding back, locked files and pruning."""

import shutil
import time

import dagster as dg
import pytest

from pipelines.assets.definitions import defs
from pipelines.assets.pruning import prune
from pipelines.engine.absences import describe_emptying
from pipelines.releases.rebuild import rebuild
from pipelines.releases.status.folder import list_folder_tasks
from pipelines.resources.dagster_home import prepare_dagster_home
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from pipelines.resources.snapshot import take_snapshot
from pipelines.resources.verification import find_damage
from pipelines.tables.settings import Settings
from tests.assets.listeners import listening
from tests.resources.locks import held
from tests.support import publish_files, query, run, write_files

ENERGY = "organization,year,use,carrier,amount,unit\n{},2023,stationary,grid_electricity,{},MWh"
FILES = {f"{name}.csv": ENERGY.format(name, 1) for name in "ABC"}
AUTOMATIC = {"dagster/sensor_name": "files_changed"}


@pytest.fixture(scope="module")
def three_submitters(tmp_path_factory):
    return publish_files(tmp_path_factory.mktemp("three"), FILES).folder


@pytest.fixture
def folder(three_submitters, tmp_path, monkeypatch):
    monkeypatch.delenv("DAGSTER_HOME", raising=False)
    return DataFolder.at(shutil.copytree(three_submitters.root, tmp_path / "data"))


@pytest.fixture
def heard(monkeypatch):
    with listening() as heard:
        for name, value in heard.environment.items():
            monkeypatch.setenv(name, value)
        yield heard


def publish(folder, instance=None, tags=None):
    config = {"resources": {"workspace": {"config": {"path": str(folder.root)}}}}
    chosen = [dg.AssetKey("snapshot"), dg.AssetKey("database")]
    job = defs.resolve_job_def("refresh")
    return job.execute_in_process(config, instance, asset_selection=chosen, tags=tags, raise_on_error=False)


@pytest.mark.parametrize(
    ("inbox", "said"),
    [
        ({}, "has become empty"),
        ({"A.csv": FILES["A.csv"]}, "lost most of the 3 submitters"),
        ({name: FILES[name] for name in ("A.csv", "B.csv")}, None),
        ({f"2023/{name}": text for name, text in FILES.items()}, None),
        ({"A.csv": "unreadable", "B.csv": "unreadable"}, None),
    ],
)
def test_only_files_that_are_gone_count_as_lost_submitters(three_submitters, tmp_path, inbox, said):
    write_files((other := DataFolder.at(tmp_path).create()).inbox, inbox)
    snapshot = take_snapshot(other, Settings(), lambda name: False)
    submissions = run(inbox, only=["waste"])["waste_submissions"]
    found = describe_emptying(Releases(three_submitters).get(), snapshot, submissions)
    assert said in found if said else found is None


def test_an_automatic_run_holds_back_and_a_persons_run_publishes_with_a_notice(folder, heard):
    for name in "BC":
        (folder.inbox / f"{name}.csv").unlink()
    (failure,) = publish(folder, tags=AUTOMATIC).get_step_failure_events()
    assert "lost most of the 3 submitters" in failure.step_failure_data.user_failure_data.description
    assert Releases(folder).numbers() == [1]
    assert publish(folder).success
    assert [post["subject"] for post in heard.posts] == ["lv-emissions: release 2 has lost most of its input"]


def test_a_locked_file_is_named_and_pruning_takes_reports_and_runs_but_spares_the_labelled(folder, heard):
    releases, runs = Releases(folder), {}
    with dg.DagsterInstance.local_temp(str(prepare_dagster_home(folder))) as instance:
        write_files(folder.inbox, {"A.csv": ENERGY.format("A", 20), "B.csv": ENERGY.format("B", 2)})
        with held(folder.inbox / "A.csv"):
            runs[2] = publish(folder, instance, AUTOMATIC).run_id
        assert query(releases.get(2), "select amount from energy_use order by organization") == [(1,), (2,), (1,)]
        assert query(releases.get(2), "select file, severity from problems where code = 'file_locked'") == [
            ("A.csv", "error")
        ]
        assert [post["body"][:42] for post in heard.posts] == ["A.csv: The file is open in another program"]
        releases.set_label(2, "Reported")
        for number in (3, 4):
            time.sleep(1)  # A release's time is in whole seconds.
            write_files(folder.inbox, {"B.csv": ENERGY.format("B", number)})
            runs[number] = publish(folder, instance, AUTOMATIC).run_id
        write_files(folder.root / "reports", {f"release-{number}/index.html": "" for number in runs})

        assert prune(folder, instance, keep=1) == [1, 3]
        assert {record.dagster_run.run_id for record in instance.get_run_records()} == {runs[2], runs[4]}
    assert sorted(path.name for path in (folder.root / "reports").iterdir()) == ["release-2", "release-4"]
    assert not [*folder.root.rglob(f"{runs[3]}*")]
    assert len([*folder.work.glob("intake/*/files/*")]) == len(FILES)
    assert ([*find_damage(folder)], rebuild(folder, 2).differences) == ([], {})


def test_the_status_says_when_the_disk_runs_low(three_submitters, monkeypatch):
    usage = shutil.disk_usage(three_submitters.root)
    for free, expected in ((10**12, []), (10**8, ["The disk is running low: 100 MB are free."])):
        monkeypatch.setattr(shutil, "disk_usage", lambda path, free=free: usage._replace(free=free))
        assert [task.what[0] for task in list_folder_tasks(Releases(three_submitters).get())] == expected
