"""A Dagster instance for the command line, which has no use for an event history."""

from typing import Any

import dagster as dg
from dagster._core.instance import InstanceType
from dagster._core.launcher.sync_in_memory_run_launcher import SyncInMemoryRunLauncher
from dagster._core.run_coordinator import DefaultRunCoordinator
from dagster._core.storage.event_log import InMemoryEventLogStorage
from dagster._core.storage.noop_compute_log_manager import NoOpComputeLogManager
from dagster._core.storage.root import TemporaryLocalArtifactStorage
from dagster._core.storage.runs import InMemoryRunStorage


class _NoEventLog(InMemoryEventLogStorage):
    """Even in memory, storing and querying a thousand events takes longer than all the calculations."""

    @property
    def asset_records_have_last_observation(self) -> bool:
        """Else Dagster queries the log for each input of each step."""
        return True

    def store_event(self, event: Any) -> None:
        return None

    def get_asset_records(self, asset_keys: Any = None) -> list[Any]:
        return []

    def get_event_records(self, *args: Any, **kwargs: Any) -> list[Any]:
        return []


class _NoSnapshots(dg.DagsterInstance):
    """Dagster serialises the job and its plan several times, for a user interface that this run never meets."""

    def create_run_for_job(self, job_def: dg.JobDefinition, *args: Any, **given: Any) -> dg.DagsterRun:
        fields = {name: given.get(name) for name in ("run_id", "run_config", "tags")}
        return self.add_run(dg.DagsterRun(job_def.name, **fields))


def instance_without_history() -> dg.DagsterInstance:
    return _NoSnapshots(
        instance_type=InstanceType.EPHEMERAL,
        local_artifact_storage=TemporaryLocalArtifactStorage(),
        run_storage=InMemoryRunStorage(),
        event_storage=_NoEventLog(),
        compute_log_manager=NoOpComputeLogManager(),
        run_coordinator=DefaultRunCoordinator(),
        run_launcher=SyncInMemoryRunLauncher(),
    )
