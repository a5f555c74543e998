"""The assets, checks, job, sensors, schedules and resources, put together."""

import os
from collections.abc import Sequence
from pathlib import Path

import dagster as dg

from pipelines.assets import register, release
from pipelines.assets.automation import SCHEDULES, SENSORS, refresh
from pipelines.assets.checks import accepted_submissions
from pipelines.assets.cluster import choose_executor
from pipelines.assets.selection import Selection
from pipelines.assets.snapshot import snapshot
from pipelines.assets.tables import seeds, tables
from pipelines.assets.workspace import Workspace, table_io_manager, turn
from pipelines.resources.data_folder import DATA_VARIABLE

defs = dg.Definitions(
    assets=[*seeds, snapshot, *tables, register.stands, register.stand_carbon, release.database, release.reports],
    asset_checks=[accepted_submissions],
    jobs=[refresh],
    sensors=SENSORS,
    schedules=SCHEDULES,
    resources={
        "workspace": Workspace(path=str(Path(os.environ.get(DATA_VARIABLE) or "data").expanduser().resolve())),
        "turn": turn,
        "io_manager": table_io_manager,
        register.PLAIN_VALUES: dg.FilesystemIOManager(),
    },
    executor=choose_executor(),
)


def refresh_job(assets: Sequence[str] | None = None, checked: Sequence[str] = ()) -> dg.JobDefinition:
    """Resolve the job, or its part that makes these assets and checks those. A cluster worker finds the job so."""
    if assets is None:
        return defs.resolve_job_def(refresh.name)
    chosen = Selection(assets, checked)
    selection = dg.AssetSelection.assets(*assets).without_checks() | dg.AssetSelection.checks(*chosen.check_keys)
    part = dg.define_asset_job(refresh.name, selection, description=refresh.description)
    with_part = dg.Definitions(
        defs.assets, jobs=[part], resources=defs.resources, executor=defs.executor, asset_checks=defs.asset_checks
    )
    return with_part.resolve_job_def(refresh.name)
