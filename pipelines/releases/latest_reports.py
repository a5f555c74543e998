"""reports/latest/: one address that always has the latest release's reports."""

import shutil
from pathlib import Path

from pipelines.releases.reporting import write_release_reports
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases


def latest_page(folder: DataFolder) -> Path:
    return folder.root / "reports" / "latest" / "index.html"


def refresh_reports(folder: DataFolder) -> Path:
    """In English, and in Latvian too if they are there. Only reports that have changed are rendered again."""
    page = latest_page(folder)
    with folder.lock("reports"):
        write_release_reports(folder, out=page.parent, only_changed=True)
        if page.with_suffix(".lv.html").exists():
            write_release_reports(folder, language="lv", out=page.parent, only_changed=True)
    return page


def keep_with_release(folder: DataFolder) -> Path:
    """Copy them to where `report` puts a release's own, and return the overview there."""
    page = latest_page(folder)
    own = page.parent.with_name(f"release-{Releases(folder).get().number}")
    return Path(shutil.copytree(page.parent, own, ignore=shutil.ignore_patterns(".*"), dirs_exist_ok=True), page.name)
