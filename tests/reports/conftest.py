import pytest

from pipelines.cli.report import write_release_reports
from pipelines.resources.data_folder import DataFolder
from tests.reports.samples import FIRST, SECOND
from tests.support import publish_files


@pytest.fixture(scope="session")
def demo_reports(demo_folder, tmp_path_factory):
    """The folder of the demo's reports, in English."""
    return write_release_reports(demo_folder, out=tmp_path_factory.mktemp("reports"))[0].parent


@pytest.fixture(scope="session")
def revised(tmp_path_factory):
    """A data folder with awkward names, whose second release has ranges, rejections and changes."""
    path = tmp_path_factory.mktemp("revised")
    publish_files(path, {"energy.csv": FIRST})
    publish_files(path, {"energy.csv": SECOND, "notes.csv": "a,b\n1,2"}, draws=40)
    return DataFolder.at(path)


@pytest.fixture(scope="session")
def revised_reports(revised):
    return write_release_reports(revised)[0].parent
