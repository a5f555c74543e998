"""What has happened in the data folder since its latest release."""

from collections.abc import Iterator

from pipelines.intake.ignored import is_ignored
from pipelines.reports.tasks import Task, name_some
from pipelines.resources.last_run import read_failure
from pipelines.resources.releases import Release
from pipelines.resources.snapshot import list_changed_files
from pipelines.tables.errors import UserError

_RUN = ("Run `lv-emissions run`.", "Palaidiet `lv-emissions run`.")
_MOST_LINES_OF_REASON = 3


def list_folder_tasks(release: Release) -> Iterator[Task]:
    if failure := read_failure(release.folder):
        at = f" ({failure.at[:16].replace('T', ' ')} UTC)" if failure.at else ""
        reason = " ".join(line.strip() for line in failure.reason.splitlines()[:_MOST_LINES_OF_REASON])
        what = f"The last run failed{at}: {reason}", f"Pēdējais aprēķins neizdevās{at}: {reason}"
        yield Task("failed_run", what, ("Mend that, and run again.", "Novērsiet to un palaidiet vēlreiz."), urgent=True)
    try:
        changed = list_changed_files(release.folder, release.snapshot, is_ignored)
    except (UserError, OSError) as error:
        what = f"The input files cannot be read: {error}", f"Ievaddatu failus nevar nolasīt: {error}"
        yield Task("changed_files", what, ("Make them readable.", "Padariet tos pieejamus."), urgent=True)
        return
    if files := name_some(changed):
        en = f"Added, changed or removed since the release: {files}"
        yield Task("changed_files", (en, f"Pēc laidiena pievienots, mainīts vai izņemts: {files}"), _RUN, urgent=True)
