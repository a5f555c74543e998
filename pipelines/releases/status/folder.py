"""What has happened in the data folder since its latest release."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from pipelines.intake.ignored import is_ignored
from pipelines.reports.tasks import Task, name_some
from pipelines.resources.disk import find_low_disk
from pipelines.resources.files import checksum
from pipelines.resources.last_run import read_failure
from pipelines.resources.releases import Release
from pipelines.resources.snapshot import TRUST_DATE_ABOVE_BYTES, list_files
from pipelines.tables.errors import UserError

_RUN = ("Run `lv-emissions run`.", "Palaidiet `lv-emissions run`.")
_MOST_LINES_OF_REASON = 3


def _list_changed_files(release: Release) -> Iterator[str]:
    """List the input files that were added, changed or removed. A large one is read only if it was touched since."""
    taken_at = datetime.fromisoformat(release.snapshot.taken_at).timestamp()

    def is_same(path: Path, sha256: str) -> bool:
        found = path.stat()
        is_trusted = found.st_size > TRUST_DATE_ABOVE_BYTES and max(found.st_mtime, found.st_ctime) < taken_at
        try:
            return is_trusted or checksum(path) == sha256
        except PermissionError:  # Open in Excel, so its date has to tell.
            return found.st_mtime < taken_at

    for place in ("inbox", "reference"):
        then, now = getattr(release.snapshot, place), list_files(release.folder.root / place, is_ignored)
        for name in sorted(then.keys() | now.keys()):
            if not (name in then and name in now and is_same(now[name], then[name])):
                yield f"{place}/{name}"


def list_folder_tasks(release: Release) -> Iterator[Task]:
    if failure := read_failure(release.folder):
        at = f" ({failure.at[:16].replace('T', ' ')} UTC)" if failure.at else ""
        reason = " ".join(line.strip() for line in failure.reason.splitlines()[:_MOST_LINES_OF_REASON])
        what = f"The last run failed{at}: {reason}", f"Pēdējais aprēķins neizdevās{at}: {reason}"
        yield Task("failed_run", what, ("Mend that, and run again.", "Novērsiet to un palaidiet vēlreiz."), urgent=True)
    if low := find_low_disk(release.folder):
        yield Task("low_disk", low.what, low.remedy, urgent=True)
    try:
        changed = [*_list_changed_files(release)]
    except (UserError, OSError) as error:
        what = f"The input files cannot be read: {error}", f"Ievaddatu failus nevar nolasīt: {error}"
        yield Task("changed_files", what, ("Make them readable.", "Padariet tos pieejamus."), urgent=True)
        return
    if files := name_some(changed):
        en = f"Added, changed or removed since the release: {files}"
        yield Task("changed_files", (en, f"Pēc laidiena pievienots, mainīts vai izņemts: {files}"), _RUN, urgent=True)
