"""The Dagster code location: assets, checks, the job, the sensor and the schedules."""

import dagster as dg

from pipelines.assets.automation import SCHEDULES, files_changed, refresh
from pipelines.assets.cluster import executor
from pipelines.assets.release import database, snapshot
from pipelines.assets.tables import task_assets
from pipelines.assets.workspace import Workspace
from pipelines.engine.tasks import tasks
from pipelines.resources.data_folder import DataFolder

defs = dg.Definitions(
    assets=[snapshot, *map(task_assets, tasks()), database],
    jobs=[refresh],
    sensors=[files_changed],
    schedules=SCHEDULES,
    resources={"workspace": Workspace(path=str(DataFolder.at().root))},
    executor=executor(),
)


def refresh_job() -> dg.JobDefinition:
    """How a cluster worker finds the job."""
    return defs.resolve_job_def(refresh.name)
