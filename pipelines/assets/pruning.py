"""Deleting old releases with all that was kept for them: stored files, reports, caches and Dagster's history."""

from datetime import datetime

import dagster as dg

from pipelines.assets.history import FINISHED, is_folders_run, locate_mark
from pipelines.resources.dagster_home import delete_run_files
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import tidy
from pipelines.resources.releases import Releases
from pipelines.resources.table_files import snapshots

# What a run keeps in work/ for a file or a pair of releases, whatever the snapshot.
CACHES = ("intake/*/files/*", "recalculations/*")


def prune(folder: DataFolder, instance: dg.DagsterInstance, keep: int) -> list[int]:
    """Delete all but the last `keep` releases and the labelled ones, and return their numbers. Hold the run lock."""
    releases = Releases(folder)
    with folder.lock():
        removed = releases.prune(keep, {found for snapshot in snapshots(folder) for found in snapshot.checksums})
    if removed:
        tidy(*(folder.root / "reports" / f"release-{number}" for number in removed))
        kept = releases.all()
        published = [datetime.fromisoformat(release.created_at).timestamp() for release in kept]
        since = datetime.fromisoformat(kept[-keep:][0].snapshot.taken_at).timestamp()
        _delete_runs(folder, instance, since, published)
        tidy(*(path for cache in CACHES for path in folder.work.glob(cache) if path.stat().st_mtime < since))
    return removed


def _delete_runs(folder: DataFolder, instance: dg.DagsterInstance, before: float, published: list[float]) -> None:
    """Delete the runs that ended before that time, but for those during which a kept release was published."""
    for record in instance.get_run_records(dg.RunsFilter(statuses=FINISHED)):
        run, start = record.dagster_run, record.start_time or record.create_timestamp.timestamp()
        end = record.end_time or record.update_timestamp.timestamp()
        if end < before and is_folders_run(folder, run) and not any(int(start) <= at <= end for at in published):
            instance.delete_run(run.run_id)
            delete_run_files(folder, run.run_id)
            tidy(*(locate_mark(folder, run.run_id, state) for state in ("lock", "begun", "ended", "killed")))
