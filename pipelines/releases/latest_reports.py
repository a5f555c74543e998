"""reports/latest/: one address that always has the latest release's reports."""

import logging
import shutil
from pathlib import Path

from pipelines.releases.reporting import write_release_reports
from pipelines.reports.document import Language
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.last_run import read_failure, record_failure
from pipelines.resources.open_files import watch_until_closed
from pipelines.resources.releases import Releases
from pipelines.tables.errors import FilesOpen

log = logging.getLogger(__name__)


def locate_latest_page(folder: DataFolder) -> Path:
    return folder.root / "reports" / "latest" / "index.html"


def refresh_reports(folder: DataFolder) -> Path:
    """Write the reports that have changed: in English, and in Latvian too if they are there.

    A file that somebody has open is named and left as it is. It fails nothing, since the release stands already.
    """
    page = locate_latest_page(folder)
    left_open: list[Path] = []
    with folder.lock("reports"):
        languages: list[Language | None] = [None, "lv"] if page.with_suffix(".lv.html").exists() else [None]
        for language in languages:
            try:
                write_release_reports(folder, language=language, out=page.parent, only_changed=True)
            except FilesOpen as error:
                log.warning("%s", error)
                left_open += error.paths
        watch_until_closed(folder, "reports", left_open)
    return page


def record_failed_run(folder: DataFolder, reason: str) -> None:
    """Store why a run published nothing, and say so in the overview. Never raises, lest it hide that reason."""
    known = read_failure(folder)
    record_failure(folder, reason)
    if locate_latest_page(folder).exists() and not (known and known.reason == reason):
        try:
            refresh_reports(folder)
        except Exception as error:
            log.warning("%s does not show that the run failed: %s", locate_latest_page(folder), error)


def keep_with_release(folder: DataFolder) -> Path:
    """Copy them to where `report` puts a release's own, and return the overview there."""
    page = locate_latest_page(folder)
    own = page.parent.with_name(f"release-{Releases(folder).get().number}")
    return Path(shutil.copytree(page.parent, own, ignore=shutil.ignore_patterns(".*"), dirs_exist_ok=True), page.name)
