"""When the pipeline runs by itself: after files change, on two dates a year, and again after a failure."""

import json
import os
import time
from pathlib import Path

import dagster as dg

from pipelines.assets.history import causes, notice_killed_run
from pipelines.assets.selection import select_changed
from pipelines.assets.workspace import Workspace
from pipelines.intake.ignored import is_ignored
from pipelines.resources.files import fingerprint
from pipelines.resources.notifications import send_what_waits, tell_of_failure
from pipelines.resources.releases import Releases
from pipelines.resources.snapshot import Listing, listing
from pipelines.tables.errors import UserError

TIME_ZONE = "Europe/Riga"
POLL_SECONDS = int(os.environ.get("LV_EMISSIONS_POLL_SECONDS", "30"))
# Each further try waits four times as long, up to a day.
RETRY_SECONDS, LONGEST_WAIT_SECONDS = 2 * POLL_SECONDS, 24 * 3600
TRIES = "lv_emissions/tries_before"
AUTOMATIC = {"dagster/sensor_name", "dagster/schedule_name"}
RUNNING = dg.DefaultSensorStatus.RUNNING

refresh = dg.define_asset_job("refresh", description="Read the inbox and publish a release if anything has changed.")


def _request_run(workspace: Workspace, instance: dg.DagsterInstance) -> dg.RunRequest:
    if chosen := select_changed(workspace.folder(), instance):
        return dg.RunRequest(asset_selection=[*map(dg.AssetKey, chosen.assets)], asset_check_keys=chosen.check_keys)
    return dg.RunRequest()


def _state(root: Path) -> Listing | str:
    """A folder that cannot be listed is a change too, so that a run fails on it and staff are told."""
    try:
        return listing(root, is_ignored)
    except UserError as error:
        return str(error)


@dg.sensor(job=refresh, minimum_interval_seconds=POLL_SECONDS, default_status=RUNNING)
def files_changed(context: dg.SensorEvaluationContext, workspace: Workspace) -> dg.RunRequest | dg.SkipReason:
    """Reruns once the inbox, reference/ or sql/ has changed, and then stayed the same for one interval."""
    folder = workspace.folder()
    files = [_state(root) for root in (folder.inbox, folder.reference, folder.sql)]
    now = fingerprint(files)
    seen, handled = json.loads(context.cursor) if context.cursor else (None, None)
    context.update_cursor(json.dumps([now, now if now == seen else handled]))
    if now != seen:
        return dg.SkipReason("Waiting to see that the files have stopped changing.")
    if now == handled or not (any(files) or Releases(folder).numbers()):
        return dg.SkipReason("Nothing has changed.")
    return _request_run(workspace, context.instance)


@dg.sensor(job=refresh, minimum_interval_seconds=POLL_SECONDS, default_status=RUNNING)
def try_again(context: dg.SensorEvaluationContext, workspace: Workspace) -> dg.RunRequest | dg.SkipReason:
    """Repeats a failed automatic run after a pause, and sends any message that could not be sent."""
    notice_killed_run(workspace.folder(), context.instance)
    send_what_waits(workspace.folder())
    ended = [dg.DagsterRunStatus.SUCCESS, dg.DagsterRunStatus.FAILURE, dg.DagsterRunStatus.CANCELED]
    for last in context.instance.get_run_records(dg.RunsFilter(job_name=refresh.name, statuses=ended), limit=1):
        run, tries = last.dagster_run, int(last.dagster_run.tags.get(TRIES, 0))
        if run.status == dg.DagsterRunStatus.FAILURE and AUTOMATIC & run.tags.keys():
            if time.time() < (last.end_time or 0) + min(RETRY_SECONDS * 4**tries, LONGEST_WAIT_SECONDS):
                return dg.SkipReason("Waiting before the next try.")
            return dg.RunRequest(run_key=run.run_id, tags={TRIES: str(tries + 1)})
    return dg.SkipReason("The latest run is no failed automatic run.")


@dg.run_failure_sensor(minimum_interval_seconds=POLL_SECONDS, default_status=RUNNING)
def run_failed(context: dg.RunFailureSensorContext, workspace: Workspace) -> None:
    """Tells staff by e-mail or webhook, if one is configured."""
    reason = causes(context.get_step_failure_events()) or context.failure_event.message or "No reason was recorded."
    tell_of_failure(workspace.folder(), reason)


def _schedule(name: str, cron: str, description: str) -> dg.ScheduleDefinition:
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


SENSORS = (files_changed, try_again, run_failed)
SCHEDULES = (
    _schedule("yearly_refresh", "0 6 2 3 *", "The yearly refresh, when the previous year's submissions are in."),
    _schedule("recalculation", "0 6 16 4 *", "The recalculation after the inventory submission of 15 April."),
)
