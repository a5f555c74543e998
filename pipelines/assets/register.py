"""The Forest Register, a file to a step: a cluster shares them out, and an unchanged file is never read twice."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import dagster as dg

from pipelines.assets.wiring import INBOX, described, preview, step
from pipelines.assets.workspace import Workspace
from pipelines.engine import sources
from pipelines.engine.stages import REFERENCE
from pipelines.methods.forest.tables.register import STANDS
from pipelines.methods.forest.tables.stand_results import STAND_CARBON
from pipelines.resources.table_store import scan

PLAIN_VALUES = "plain_values"
AFTER = dg.In(dg.Nothing)
ONE_FILE = dg.DynamicOut(str, io_manager_key=PLAIN_VALUES)


def _each(files: list[str]) -> Iterator[dg.DynamicOutput[str]]:
    return (dg.DynamicOutput(file, mapping_key=f"{position:05}") for position, file in enumerate(files))


@dg.op(ins={INBOX: AFTER}, out=ONE_FILE)
def list_register(context: dg.OpExecutionContext, workspace: Workspace) -> Iterator[dg.DynamicOutput[str]]:
    yield from _each(workspace.work(context.run_id).register_files())


@dg.op(out=dg.Out(str, io_manager_key=PLAIN_VALUES))
def read_register_file(context: dg.OpExecutionContext, workspace: Workspace, file: str) -> str:
    with step("register"):
        sources.register_file(workspace.work(context.run_id), file)
    return file


@dg.op
def join_stands(context: dg.OpExecutionContext, workspace: Workspace, files: list[str]) -> dg.Output[Any]:
    tables = workspace.work(context.run_id).whole_register()
    return dg.Output(tables, metadata=preview(STANDS.name, scan(tables[STANDS.name])))


@dg.graph_asset(ins={INBOX: dg.AssetIn(dagster_type=dg.Nothing)}, group_name=STANDS.method, **described(STANDS))
def stands(inbox: None) -> Any:
    return join_stands(list_register(inbox).map(read_register_file).collect())


@dg.op(ins={STANDS.name: AFTER, REFERENCE: AFTER}, out=ONE_FILE)
def list_stands(context: dg.OpExecutionContext, workspace: Workspace) -> Iterator[dg.DynamicOutput[str]]:
    yield from _each([str(path) for path in workspace.work(context.run_id).paths(STANDS.name)])


@dg.op(out=dg.Out(str, io_manager_key=PLAIN_VALUES))
def calculate_stands(context: dg.OpExecutionContext, workspace: Workspace, file: str) -> str:
    with step("stand carbon"):
        workspace.work(context.run_id).register_carbon(Path(file))
    return file


@dg.op
def join_stand_carbon(context: dg.OpExecutionContext, workspace: Workspace, files: list[str]) -> dg.Output[Any]:
    tables = workspace.work(context.run_id).whole_register_carbon()
    return dg.Output(tables, metadata=preview(STAND_CARBON.name, scan(tables[STAND_CARBON.name])))


@dg.graph_asset(
    ins={name: dg.AssetIn(dagster_type=dg.Nothing) for name in (STANDS.name, REFERENCE)},
    group_name=STAND_CARBON.method,
    **described(STAND_CARBON),
)
def stand_carbon(stands: None, reference: None) -> Any:
    return join_stand_carbon(list_stands(stands=stands, reference=reference).map(calculate_stands).collect())
