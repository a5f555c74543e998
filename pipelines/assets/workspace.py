"""The Dagster resources through which assets reach the data folder."""

import uuid
from collections.abc import Iterator
from contextlib import nullcontext
from functools import cache, lru_cache
from typing import Any

import dagster as dg

from pipelines.assets.choices import Choices
from pipelines.assets.cluster import find_broker
from pipelines.assets.graph import SNAPSHOT
from pipelines.assets.history import take_turn
from pipelines.engine.run_store import RunStore
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.io_manager import TableIOManager
from pipelines.resources.releases import Releases
from pipelines.resources.table_files import TableFiles, snapshots
from pipelines.tables.settings import Settings


@lru_cache(maxsize=1)
def _open_store(folder: DataFolder, run_id: str, choices: Choices | None) -> RunStore:
    """Open the store once for all ops, since a snapshot may list thousands of files."""
    with folder.create().lock("snapshot"):
        known = snapshots(folder)
        if own := [snapshot for snapshot in known if TableFiles(folder, snapshot).belongs_to(run_id)]:
            return RunStore(folder, own[0])
        if choices is None and known:
            return RunStore.start(folder, known[-1].settings, run_id)
        latest = Releases(folder).latest()
        return RunStore.start(
            folder, (choices or Choices()).apply_to(latest.snapshot.settings if latest else Settings()), run_id
        )


def _read_choices(run: dg.DagsterRun) -> Choices | None:
    """Read the config of `snapshot`. A run that leaves that asset out has none, and goes on as the run before it."""
    if run.asset_selection and dg.AssetKey(SNAPSHOT) not in run.asset_selection:
        return None
    config: Any = run.run_config
    return Choices(**config.get("ops", {}).get(SNAPSHOT, {}).get("config", {}))


class Workspace(dg.ConfigurableResource):
    """The data folder. Cluster workers must see it at the same path."""

    path: str

    def folder(self) -> DataFolder:
        return DataFolder.at(self.path)

    def open_store(self, run: dg.DagsterRun) -> RunStore:
        """Open this run's store. The first op to ask takes the snapshot: in a part of the graph, any may come first."""
        store = _open_store(self.folder(), run.run_id, _read_choices(run))
        store.release_memory()
        return store


@dg.resource(required_resource_keys={"workspace"})
def turn(context: dg.InitResourceContext) -> Iterator[str]:
    """The run's id. It lasts as long as a run in one process, and keeps other runs and `releases prune` waiting."""
    run_id = context.run.run_id if context.run else uuid.uuid4().hex
    with nullcontext() if find_broker() else take_turn(context.resources.workspace.folder(), context.instance, run_id):
        yield run_id


@dg.io_manager(required_resource_keys={"workspace", "turn"})
def table_io_manager(context: dg.InitResourceContext) -> TableIOManager:
    return TableIOManager(cache(lambda: context.resources.workspace.open_store(context.run)))
