"""The Forest Register, a file to an op, so that a cluster shares them out."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import dagster as dg

from pipelines.assets.graph import BY_PART, INBOX, REFERENCE, REGISTER_RESULT, describe_table, list_carried
from pipelines.assets.metadata import describe_materialisation, show_progress
from pipelines.assets.workspace import Workspace
from pipelines.engine.run_store import RunStore
from pipelines.engine.sources import REGISTER
from pipelines.tables.common import BULK_SOURCES

PLAIN_VALUES = "plain_values"
AFTER = dg.In(dg.Nothing)
ONE_FILE = dg.DynamicOut(str, io_manager_key=PLAIN_VALUES)


def _hand_out(files: list[str]) -> Iterator[dg.DynamicOutput[str]]:
    return (dg.DynamicOutput(file, mapping_key=f"{position:05}") for position, file in enumerate(files))


def _join(store: RunStore, asset: str) -> dg.Output[None]:
    with show_progress(asset):
        store.make_all(list_carried()[asset])
    return dg.Output(None, metadata=describe_materialisation(store, asset))


@dg.op(ins={INBOX: AFTER}, out=ONE_FILE)
def list_register(context: dg.OpExecutionContext, workspace: Workspace) -> Iterator[dg.DynamicOutput[str]]:
    yield from _hand_out(workspace.open_store(context.run).get_rows(BULK_SOURCES.name)["source"].to_list())


@dg.op(out=dg.Out(str, io_manager_key=PLAIN_VALUES))
def read_register_file(context: dg.OpExecutionContext, workspace: Workspace, file: str) -> str:
    with show_progress("register"):
        workspace.open_store(context.run).locate_register_file(file)
    return file


@dg.op
def join_stands(context: dg.OpExecutionContext, workspace: Workspace, files: list[str]) -> dg.Output[Any]:
    return _join(workspace.open_store(context.run), REGISTER.name)


@dg.graph_asset(
    ins={INBOX: dg.AssetIn(dagster_type=dg.Nothing)}, group_name=REGISTER.method, **describe_table(REGISTER)
)
def stands(inbox: None) -> Any:
    return join_stands(list_register(inbox).map(read_register_file).collect())


@dg.op(ins={REGISTER.name: AFTER, REFERENCE: AFTER}, out=ONE_FILE)
def list_stands(context: dg.OpExecutionContext, workspace: Workspace) -> Iterator[dg.DynamicOutput[str]]:
    parts = workspace.open_store(context.run).locate(REGISTER.name)
    # An op costs more than a lone part gains by going to another machine.
    yield from _hand_out([str(path) for path in parts if len(parts) > 1])


@dg.op(out=dg.Out(str, io_manager_key=PLAIN_VALUES))
def calculate_stands(context: dg.OpExecutionContext, workspace: Workspace, file: str) -> str:
    with show_progress("stand carbon"):
        workspace.open_store(context.run).locate_part(BY_PART, Path(file))
    return file


@dg.op
def join_stand_carbon(context: dg.OpExecutionContext, workspace: Workspace, files: list[str]) -> dg.Output[Any]:
    return _join(workspace.open_store(context.run), REGISTER_RESULT.name)


@dg.graph_asset(
    ins={name: dg.AssetIn(dagster_type=dg.Nothing) for name in (REGISTER.name, REFERENCE)},
    group_name=REGISTER_RESULT.method,
    **describe_table(REGISTER_RESULT),
)
def stand_carbon(stands: None, reference: None) -> Any:
    return join_stand_carbon(list_stands(stands=stands, reference=reference).map(calculate_stands).collect())
