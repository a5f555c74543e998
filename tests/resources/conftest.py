import os
import shutil

import pytest

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import tidy
from pipelines.resources.releases import Releases
from tests.resources.stored import ENERGY, publish_quickly
from tests.support import publish_files


@pytest.fixture(scope="session")
def two_releases(tmp_path_factory):
    """100 MWh, labelled, and then 200. Copy it before changing anything."""
    folder = DataFolder.at(tmp_path_factory.mktemp("two"))
    publish_quickly(folder, 100)
    publish_files(folder.root, {"a.csv": ENERGY.format(200)})
    Releases(folder).set_label(1, "Reported")
    return folder


@pytest.fixture
def copied(two_releases, tmp_path):
    """Databases are linked, which is quicker. `own_copy` makes one fit to be changed in place."""

    def copy(source, target):
        (os.link if source.endswith(".duckdb") else shutil.copyfile)(source, target)

    yield DataFolder.at(shutil.copytree(two_releases.root, tmp_path / "data", copy_function=copy))
    tidy(tmp_path / "data")
