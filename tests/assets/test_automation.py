"""The sensors and the messages, without a daemon."""

import time

import dagster as dg
import pytest

from pipelines.assets import automation
from pipelines.assets.automation import files_changed, try_again
from pipelines.assets.history import KILLED
from pipelines.assets.workspace import Workspace
from pipelines.resources.dagster_home import dagster_home
from pipelines.resources.data_folder import DataFolder
from tests.assets.listeners import listening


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


def sensor_context(folder, instance=None):
    return dg.build_sensor_context(instance, resources={"workspace": Workspace(path=str(folder.root))})


def test_the_sensor_waits_until_files_stop_growing_and_asks_once(folder):
    context, asked = sensor_context(folder), []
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


def test_a_killed_run_is_marked_as_failed_and_staff_are_told(folder, heard):
    with dg.DagsterInstance.ephemeral() as instance:
        run = instance.create_run_for_job(failing, status=dg.DagsterRunStatus.STARTED)
        (folder.root / ".run.id").write_text(run.run_id)
        with folder.lock("run"):
            try_again(sensor_context(folder, instance))
        assert not instance.get_run_by_id(run.run_id).is_finished, "it is alive while it holds the lock"
        try_again(sensor_context(folder, instance))
        assert instance.get_run_by_id(run.run_id).is_failure
    assert [KILLED in post["body"] for post in heard.posts] == [True]


def test_a_damaged_history_is_set_aside(folder, caplog):
    with dg.DagsterInstance.local_temp(str(dagster_home(folder))) as instance:
        failing.execute_in_process(instance=instance, raise_on_error=False)
    runs = folder.root / "dagster/history/runs.db"
    runs.write_bytes(runs.read_bytes()[:5000])
    with dg.DagsterInstance.local_temp(str(dagster_home(folder))) as instance:
        assert instance.get_run_records() == []
    assert "history was damaged" in caplog.text
