import gc
import inspect
import os
import shutil
from pathlib import Path

import pytest
from filelock import FileLock

from pipelines.releases.reporting import write_release_reports
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from pipelines.tables.shipped import shipped
from tests.support import publish_folder

os.environ["DAGSTER_DISABLE_TELEMETRY"] = "1"
os.environ.pop("LV_EMISSIONS_DATA", None)
gc.set_threshold(100_000, 20, 100)  # As the command does.


def pytest_collection_modifyitems(items):
    """Start with the folders of slow tests, so that quick ones fill the end and no process works on alone."""
    quick = [Path(__file__).with_name(name) for name in ("methods", "intake", "uncertainty")]
    items.sort(key=lambda item: any(map(item.path.is_relative_to, quick)))


@pytest.fixture(autouse=True)
def fail_on_contained_faults(request, caplog):
    """Containment would hide a crash from the test. One that expects a crash asks for `caplog` itself."""
    yield
    if "caplog" not in inspect.signature(request.function).parameters:
        records = [*caplog.get_records("setup"), *caplog.get_records("call")]
        assert not [one.getMessage() for one in records if one.exc_info and "a fault in" in one.getMessage().lower()]


@pytest.fixture(scope="session")
def demo_folder(tmp_path_factory):
    """The examples, published once for all test processes. Copy it before changing anything."""
    root = tmp_path_factory.getbasetemp()
    folder = DataFolder.at((root.parent if "PYTEST_XDIST_WORKER" in os.environ else root) / "demo")
    with FileLock(folder.root.with_suffix(".lock")):
        if not Releases(folder).numbers():
            shutil.copytree(shipped("data", "examples"), folder.inbox, dirs_exist_ok=True)
            publish_folder(folder)
    return folder


@pytest.fixture(scope="session")
def demo_reports(demo_folder, tmp_path_factory):
    """The folder of the demo's reports, in English."""
    return write_release_reports(demo_folder, out=tmp_path_factory.mktemp("reports"))[0].parent
