"""The first asset: the files and the settings that a run is made from."""

from dataclasses import asdict
from typing import Any

import dagster as dg

from pipelines.assets.choices import Choices
from pipelines.assets.graph import INTAKE
from pipelines.assets.metadata import show_progress
from pipelines.assets.workspace import Workspace


@dg.asset(group_name=INTAKE)
def snapshot(context: dg.AssetExecutionContext, config: Choices, workspace: Workspace) -> dg.MaterializeResult[Any]:
    """The inbox, the reference folder and the seeds, stored by checksum."""
    with show_progress("snapshot"):
        taken = workspace.open_store(context.run).snapshot
    counts = {"inbox files": len(taken.inbox), "overrides": len(taken.reference)}
    return dg.MaterializeResult(
        metadata={"id": taken.id, "code": taken.code_version, **counts, **asdict(taken.settings)}
    )
