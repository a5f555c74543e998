"""A release's reports, from checked databases and with the recalculations since the release that was handed in."""

import logging
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path

from pipelines.releases.handed_in import find_handed_in
from pipelines.releases.recalculations import add_reported_recalculations
from pipelines.releases.status import find_status
from pipelines.reports.document import Language
from pipelines.reports.subjects import Subject
from pipelines.reports.writing import write_reports
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.resources.files import Damaged
from pipelines.resources.releases import Release, Releases
from pipelines.tables.common import NATION
from pipelines.tables.errors import UserError

log = logging.getLogger(__name__)


def _find_previous(releases: Releases, number: int) -> Release | None:
    """Find the nearest earlier release that is undamaged."""
    for earlier in reversed([found for found in releases.numbers() if found < number]):
        try:
            return releases.checked(earlier)
        except Damaged as error:
            log.warning("The reports do not compare with release %s. %s", earlier, error)
    return None


def write_release_reports(
    folder: DataFolder,
    number: int | None = None,
    language: Language | None = None,
    entity: str | None = None,
    out: Path | None = None,
    progress: Callable[[Sequence[Subject]], Iterable[Subject]] = iter,
    only_changed: bool = False,
    word: bool = False,
) -> list[Path]:
    """Write the reports of that release or the latest, and return their pages, the overview first."""
    release = Releases(folder).checked(number)
    target = folder.check_output_path(out or folder.root / "reports" / f"release-{release.number}")
    if target.is_file():
        raise UserError(f"{target} is a file. Give --out a folder.")
    if target.is_relative_to(folder.root):
        folder.share()
    earlier = _find_previous(Releases(folder), release.number)
    with ExitStack() as stack:
        db = stack.enter_context(open_read_only(release.database))
        previous = stack.enter_context(open_read_only(earlier.database)) if earlier else None
        try:
            if entity in (None, NATION) and (handed_in := find_handed_in(release)):
                add_reported_recalculations(db, handed_in, release)
        except UserError as error:
            log.warning("The reports leave out the recalculations since the release handed in. %s", error)
        return write_reports(
            db,
            target,
            language,
            entity=entity,
            previous=previous,
            status=find_status(release, db) if entity is None else None,
            illustrative=folder.is_demo,
            progress=progress,
            only_changed=only_changed,
            word=word,
        )
