"""The assets that are tables. Each asks the run's store, which makes the table only if it must."""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from typing import Any

import dagster as dg

from pipelines.assets.graph import (
    REGISTER_RESULT,
    Bundle,
    describe_table,
    find_carriers,
    list_bundles,
    list_carried,
    specify_assets,
)
from pipelines.assets.metadata import PANDERA, describe_materialisation, show_progress
from pipelines.assets.workspace import Workspace
from pipelines.engine.sources import REGISTER
from pipelines.engine.validation import InvalidTable
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import Seed


def define_assets(bundle: Bundle) -> dg.AssetsDefinition:
    specs = specify_assets(bundle)
    parents = {spec.key.path[0]: [dep.asset_key.path[0] for dep in spec.deps] for spec in specs}
    in_order = [name for name in TopologicalSorter(parents).static_order() if name in parents]

    @dg.multi_asset(name=bundle.op, specs=specs, can_subset=True)
    def make_tables(context: dg.AssetExecutionContext, workspace: Workspace) -> Iterator[dg.MaterializeResult[Any]]:
        store = workspace.open_store(context.run)
        selected = [name for name in in_order if dg.AssetKey(name) in context.selected_asset_keys]
        with show_progress(bundle.group):
            try:
                store.make_all(table for asset in selected for table in list_carried()[asset])
            except InvalidTable as error:
                failed = {PANDERA: f"Failed in {error.table}: {error.reason}"}
                context.log_event(dg.AssetObservation(find_carriers()[error.table], metadata=failed))
                raise
        for asset in selected:
            yield dg.MaterializeResult(asset_key=asset, metadata=describe_materialisation(store, asset))

    return make_tables


seeds = [dg.AssetSpec(name, group_name="seeds", **describe_table(seed)) for name, seed in tables_of(Seed).items()]
tables = [
    define_assets(one) for name, one in list_bundles().items() if name not in (REGISTER.name, REGISTER_RESULT.name)
]
