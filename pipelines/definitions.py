"""The Dagster code location: assets, checks, the job, the sensor and the schedules."""

import os

import dagster as dg

from pipelines.assets.automation import SCHEDULES, files_changed, refresh
from pipelines.assets.release import database, snapshot
from pipelines.assets.tables import task_assets
from pipelines.assets.workspace import Workspace
from pipelines.engine.tasks import tasks
from pipelines.resources.data_folder import DataFolder

BROKER_VARIABLE = "LV_EMISSIONS_BROKER"


def executor() -> dg.ExecutorDefinition:
    """In one process, since starting one per asset costs far more than the work; on Celery if a broker is named."""
    if not (broker := os.environ.get(BROKER_VARIABLE)):
        return dg.in_process_executor
    from dagster_celery import celery_executor

    return celery_executor.configured({"broker": broker, "backend": broker})


defs = dg.Definitions(
    assets=[snapshot, *map(task_assets, tasks()), database],
    jobs=[refresh],
    sensors=[files_changed],
    schedules=SCHEDULES,
    resources={"workspace": Workspace(path=str(DataFolder.at().root))},
    executor=executor(),
)
