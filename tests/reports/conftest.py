import shutil

import pytest

from pipelines.cli.report import write_release_reports
from pipelines.resources.data_folder import DataFolder
from tests.reports.samples import ENERGY
from tests.support import publish_files


@pytest.fixture(scope="session")
def revised(demo_folder, tmp_path_factory):
    """The demo's release, and after it one with awkward names, ranges and rejections in place of the examples."""
    path = tmp_path_factory.mktemp("revised")
    shutil.copytree(demo_folder.releases, path / "releases")
    publish_files(path, {"energy.csv": ENERGY, "notes.csv": "a,b\n1,2"}, draws=40)
    return DataFolder.at(path)


@pytest.fixture(scope="session")
def revised_reports(revised):
    return write_release_reports(revised)[0].parent
