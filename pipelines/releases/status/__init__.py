"""Whether a release can be handed in. Nothing here loads Polars or Dagster, so that `status` answers at once."""

from typing import TYPE_CHECKING

from pipelines.releases.status.folder import list_folder_tasks
from pipelines.releases.status.nation import list_flags, list_stand_ins, list_unconfirmed
from pipelines.releases.status.review import Review
from pipelines.releases.status.submitters import list_left_out, list_missing, list_warnings
from pipelines.reports.tasks import Status
from pipelines.resources.releases import Release, Releases

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_OF_THE_RELEASE = (list_left_out, list_missing, list_stand_ins, list_flags, list_warnings, list_unconfirmed)


def find_status(release: Release, db: "DuckDBPyConnection") -> Status:
    """Find what is left to do, the largest effect first. Only the latest release is held against its folder."""
    review = Review(db)
    is_latest = release.number == Releases(release.folder).numbers()[-1]
    tasks = [*(list_folder_tasks(release) if is_latest else ()), *(t for find in _OF_THE_RELEASE for t in find(review))]
    return Status(release.number, review.year, sorted(tasks, key=lambda task: (not task.urgent, -(task.co2e_t or 0))))
