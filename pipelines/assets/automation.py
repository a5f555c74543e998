"""When the pipeline runs by itself: after files change, on two dates a year, and again after a failure."""

import json
import os
import time
from contextlib import suppress
from pathlib import Path

import dagster as dg
from filelock import Timeout

from pipelines.assets.cluster import find_broker
from pipelines.assets.history import (
    FINISHED,
    JOB,
    close_killed_runs,
    describe_causes,
    is_automatic,
    tag_with_folder,
    was_killed,
)
from pipelines.assets.pruning import prune
from pipelines.assets.selection import select_changed
from pipelines.assets.workspace import Workspace
from pipelines.intake.ignored import is_ignored
from pipelines.releases.latest_reports import record_failed_run
from pipelines.resources.data_folder import KEEP_VARIABLE, DataFolder
from pipelines.resources.files import fingerprint
from pipelines.resources.notifications import forget_failure, send_what_waits, tell_of_failure
from pipelines.resources.open_files import notice_closed_files
from pipelines.resources.releases import Releases
from pipelines.resources.snapshot import Listing, list_sizes_and_dates
from pipelines.tables.errors import UserError

TIME_ZONE = "Europe/Riga"
POLL_SECONDS = int(os.environ.get("LV_EMISSIONS_POLL_SECONDS", "30"))
# Each further try waits four times as long, up to a day.
RETRY_SECONDS, LONGEST_WAIT_SECONDS = 2 * POLL_SECONDS, 24 * 3600
TRIES = "lv_emissions/tries_before"
RUNNING = dg.DefaultSensorStatus.RUNNING

refresh = dg.define_asset_job(JOB, description="Read the inbox and publish a release if anything has changed.")


def _request_run(workspace: Workspace, instance: dg.DagsterInstance) -> dg.RunRequest:
    tags = tag_with_folder(workspace.folder())
    if chosen := select_changed(workspace.folder(), instance):
        assets = [*map(dg.AssetKey, chosen.assets)]
        return dg.RunRequest(asset_selection=assets, asset_check_keys=chosen.check_keys, tags=tags)
    return dg.RunRequest(tags=tags)


def _read_state(root: Path) -> Listing | str:
    """List the files. A folder that cannot be listed is a change too, so that a run fails and staff are told."""
    try:
        return list_sizes_and_dates(root, is_ignored)
    except UserError as error:
        return str(error)


@dg.sensor(job=refresh, minimum_interval_seconds=POLL_SECONDS, default_status=RUNNING)
def files_changed(context: dg.SensorEvaluationContext, workspace: Workspace) -> dg.RunRequest | dg.SkipReason:
    """Reruns once the inbox, reference/ or sql/ has changed, and then stayed the same for one interval.

    It also reruns when a file that a run found open has been closed.
    """
    folder = workspace.folder()
    files = [_read_state(root) for root in (folder.inbox, folder.reference, folder.sql)]
    now = fingerprint(files)
    seen, handled = json.loads(context.cursor) if context.cursor else (None, None)
    context.update_cursor(json.dumps([now, now if now == seen else handled]))
    if now != seen:
        return dg.SkipReason("Waiting to see that the files have stopped changing.")
    is_news = notice_closed_files(folder) or now != handled
    if not is_news or not (any(files) or Releases(folder).numbers()):
        return dg.SkipReason("Nothing has changed.")
    return _request_run(workspace, context.instance)


def _is_in_use(folder: DataFolder) -> bool:
    """Tell whether a run has its turn. It may be a command's, with a cluster that this service does not know of."""
    with suppress(Timeout), folder.lock("run").acquire(timeout=0):
        return False
    return True


def _find_last_ended(instance: dg.DagsterInstance) -> dg.RunRecord | None:
    return next(iter(instance.get_run_records(dg.RunsFilter(job_name=JOB, statuses=FINISHED), limit=1)), None)


@dg.sensor(job=refresh, minimum_interval_seconds=POLL_SECONDS, default_status=RUNNING)
def try_again(context: dg.SensorEvaluationContext, workspace: Workspace) -> dg.RunRequest | dg.SkipReason:
    """Repeats a failed or killed automatic run after a pause, and sends any message that could not be sent."""
    folder = workspace.folder()
    close_killed_runs(folder, context.instance, has_workers=bool(find_broker()) or _is_in_use(folder))
    send_what_waits(folder)
    if last := _find_last_ended(context.instance):
        run, tries = last.dagster_run, int(last.dagster_run.tags.get(TRIES, 0))
        if is_automatic(run) and (run.status == dg.DagsterRunStatus.FAILURE or was_killed(folder, run)):
            if time.time() < (last.end_time or 0) + min(RETRY_SECONDS * 4**tries, LONGEST_WAIT_SECONDS):
                return dg.SkipReason("Waiting before the next try.")
            return dg.RunRequest(run_key=run.run_id, tags={TRIES: str(tries + 1)} | tag_with_folder(folder))
    return dg.SkipReason("The latest run is no failed automatic run.")


@dg.sensor(minimum_interval_seconds=POLL_SECONDS, default_status=RUNNING)
def prune_releases(context: dg.SensorEvaluationContext, workspace: Workspace) -> dg.SkipReason:
    """Prunes between runs, if `serve` was given --keep."""
    folder, keep = workspace.folder(), int(os.environ.get(KEEP_VARIABLE) or 0)
    if not keep or not Releases(folder).list_surplus(keep):
        return dg.SkipReason("There is nothing to prune." if keep else "Without --keep, nothing is deleted.")
    try:
        with folder.lock("run").acquire(timeout=0):
            return dg.SkipReason(f"Pruned: {', '.join(map(str, prune(folder, context.instance, keep))) or 'none'}.")
    except Timeout:
        return dg.SkipReason("Waiting for a run to end.")


@dg.run_failure_sensor(minimum_interval_seconds=POLL_SECONDS, default_status=RUNNING)
def run_failed(context: dg.RunFailureSensorContext, workspace: Workspace) -> None:
    """Tells staff by the channels that are set, and in the overview."""
    said = describe_causes(context.get_step_failure_events()) or context.failure_event.message
    tell_of_failure(folder := workspace.folder(), reason := said or "No reason was recorded.")
    if (last := _find_last_ended(context.instance)) and last.dagster_run.status == dg.DagsterRunStatus.SUCCESS:
        forget_failure(folder)  # A later run has succeeded before this poll.
    else:
        record_failed_run(folder, reason)


def _define_schedule(name: str, cron: str, description: str) -> dg.ScheduleDefinition:
    @dg.schedule(
        name=name,
        job=refresh,
        cron_schedule=os.environ.get(f"LV_EMISSIONS_{name.upper()}_CRON", cron),
        execution_timezone=TIME_ZONE,
        description=description,
        default_status=dg.DefaultScheduleStatus.RUNNING,
    )
    def request_run(context: dg.ScheduleEvaluationContext, workspace: Workspace) -> dg.RunRequest:
        return _request_run(workspace, context.instance)

    return request_run


SENSORS = (files_changed, try_again, prune_releases, run_failed)
SCHEDULES = (
    _define_schedule("yearly_refresh", "0 6 2 3 *", "The yearly refresh, when the previous year's submissions are in."),
    _define_schedule("recalculation", "0 6 16 4 *", "The recalculation after the inventory submission of 15 April."),
)
