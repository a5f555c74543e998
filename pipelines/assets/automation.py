"""When the pipeline runs by itself: after files change, and on two dates a year."""

import json
import os

import dagster as dg

from pipelines.assets.workspace import Workspace
from pipelines.intake.ignored import is_ignored
from pipelines.resources.files import fingerprint
from pipelines.resources.releases import Releases
from pipelines.resources.snapshot import listing

TIME_ZONE = "Europe/Riga"
refresh = dg.define_asset_job("refresh", description="Read the inbox and publish a release if anything has changed.")


@dg.sensor(
    job=refresh,
    minimum_interval_seconds=int(os.environ.get("LV_EMISSIONS_POLL_SECONDS", "30")),
    default_status=dg.DefaultSensorStatus.RUNNING,
)
def files_changed(context: dg.SensorEvaluationContext, workspace: Workspace) -> dg.RunRequest | dg.SkipReason:
    """Reruns once the inbox or the reference folder has changed, and then stayed the same for one interval."""
    folder = workspace.folder()
    files = [listing(root, is_ignored) for root in (folder.inbox, folder.reference)]
    now = fingerprint(files)
    seen, handled = json.loads(context.cursor) if context.cursor else (None, None)
    context.update_cursor(json.dumps([now, now if now == seen else handled]))
    if now != seen:
        return dg.SkipReason("Waiting to see that the files have stopped changing.")
    if now == handled or not (any(files) or Releases(folder).numbers()):
        return dg.SkipReason("Nothing has changed.")
    return dg.RunRequest()


def _schedule(name: str, cron: str, description: str) -> dg.ScheduleDefinition:
    return dg.ScheduleDefinition(
        name=name,
        job=refresh,
        cron_schedule=os.environ.get(f"LV_EMISSIONS_{name.upper()}_CRON", cron),
        execution_timezone=TIME_ZONE,
        description=description,
        default_status=dg.DefaultScheduleStatus.RUNNING,
    )


SCHEDULES = (
    _schedule("yearly_refresh", "0 6 2 3 *", "The yearly refresh, when the previous year's submissions are in."),
    _schedule("recalculation", "0 6 16 4 *", "The recalculation after the inventory submission of 15 April."),
)
