"""The sensors and the messages, without a daemon."""

import time

import dagster as dg
import pytest

from pipelines.assets import automation, history
from pipelines.assets.automation import files_changed, try_again
from pipelines.assets.history import KILLED, locate_mark, take_turn
from pipelines.assets.workspace import Workspace
from pipelines.resources.dagster_home import prepare_dagster_home
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.last_run import read_failure
from pipelines.resources.open_files import watch_until_closed
from tests.assets.listeners import listening
from tests.resources.locks import held


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.delenv("DAGSTER_HOME", raising=False)
    return DataFolder.at(tmp_path).create()


@pytest.fixture
def heard(monkeypatch):
    with listening() as heard:
        for name, value in heard.environment.items():
            monkeypatch.setenv(name, value)
        yield heard


@pytest.fixture
def instance():
    with dg.DagsterInstance.ephemeral() as instance:
        yield instance


def sensor_context(folder, instance):
    return dg.build_sensor_context(instance, resources={"workspace": Workspace(path=str(folder.root))})


def test_the_sensor_waits_until_files_stop_growing_and_asks_once(folder, instance):
    context, asked = sensor_context(folder, instance), []
    for content in (None, None, "a", "ab", None, None, "abc", None):
        if content:
            (folder.inbox / "a.csv").write_text(content, encoding="utf-8")
        asked.append(isinstance(files_changed(context), dg.RunRequest))
    assert asked == [False, False, False, False, True, False, False, True]


@dg.op
def fails():
    raise OSError("The disk is full")


@dg.job(name="refresh")
def failing():
    fails()


def test_only_an_automatic_run_is_tried_again_and_each_pause_is_longer(folder, monkeypatch):
    def asks(after_seconds):
        with monkeypatch.context() as patch:
            patch.setattr(automation.time, "time", lambda now=time.time(): now + after_seconds)  # noqa: B008
            return try_again(sensor_context(folder, instance))

    with dg.DagsterInstance.ephemeral() as instance:
        failing.execute_in_process(instance=instance, raise_on_error=False)
        assert isinstance(asks(10**6), dg.SkipReason)
        tags = {"dagster/schedule_name": "yearly_refresh"}
        for pause in (60, 240):
            failing.execute_in_process(instance=instance, raise_on_error=False, tags=tags)
            assert isinstance(asks(pause / 2), dg.SkipReason)
            tags |= asks(pause + 1).tags


def test_the_sensor_asks_once_more_when_a_locked_file_is_closed(folder, instance):
    context = sensor_context(folder, instance)
    (path := folder.inbox / "a.csv").write_text("a", encoding="utf-8")
    with held(path):
        watch_until_closed(folder, "inbox", [path])
        asked = [isinstance(files_changed(context), dg.RunRequest) for _ in range(3)]
    asked += [isinstance(files_changed(context), dg.RunRequest) for _ in range(2)]
    assert asked == [False, True, False, True, False]


def test_killed_runs_are_closed_told_of_once_and_tried_again(folder, heard, monkeypatch):
    def list_unfinished():
        answer = try_again(sensor_context(folder, instance))
        return [run for run in runs if not instance.get_run_by_id(run).is_finished], answer

    monkeypatch.setattr(automation, "RETRY_SECONDS", -1)
    with dg.DagsterInstance.local_temp(str(prepare_dagster_home(folder))) as instance:
        runs = alive, starting, waiting = [
            instance.create_run_for_job(failing, status=status, tags={"dagster/sensor_name": "files_changed"}).run_id
            for status in (dg.DagsterRunStatus.STARTED, dg.DagsterRunStatus.NOT_STARTED, dg.DagsterRunStatus.STARTED)
        ]
        with take_turn(folder, None, alive):
            locate_mark(folder, waiting, "begun").touch()
            unfinished, answer = list_unfinished()
            assert (unfinished, answer.run_key) == ([alive, starting], waiting)
            monkeypatch.setattr(history, "UNLOCKED_SECONDS", -1)
            with monkeypatch.context() as patch:
                patch.setenv("DAGSTER_HOME", str(folder.root / "shared"))
                assert list_unfinished()[0] == [alive, starting], "in a shared instance it may be another folder's"
            assert list_unfinished()[0] == [alive]
    assert [KILLED in post["body"] for post in heard.posts] == [True]
    assert read_failure(folder).reason == KILLED


def test_a_damaged_history_is_set_aside(folder, caplog):
    with dg.DagsterInstance.local_temp(str(prepare_dagster_home(folder))) as instance:
        failing.execute_in_process(instance=instance, raise_on_error=False)
    runs = folder.root / "dagster/history/runs.db"
    runs.write_bytes(runs.read_bytes()[:5000])
    with dg.DagsterInstance.local_temp(str(prepare_dagster_home(folder))) as instance:
        assert instance.get_run_records() == []
    assert "history was damaged" in caplog.text
