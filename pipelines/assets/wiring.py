"""What the assets share: their inputs, outputs and edges follow from the declared tables and steps."""

import logging
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from graphlib import TopologicalSorter
from typing import Any

import dagster as dg
import polars as pl

from pipelines.engine import sources
from pipelines.engine.node import Frame
from pipelines.engine.plan import planned_tables
from pipelines.engine.stages import GATHERING, REFERENCE, REGISTER, Stage, method_stages, stages
from pipelines.engine.validation import Blocked
from pipelines.resources.io_manager import WORKING_TABLES
from pipelines.tables.common import PROBLEMS
from pipelines.tables.errors import UserError
from pipelines.tables.model import InputTable, Seed, Table

INBOX = "inbox"
PREVIEW_ROWS = 5
progress = logging.getLogger("pipelines.progress")


def is_asset(table: Table) -> bool:
    return isinstance(table, InputTable) or (table.published and not isinstance(table, Seed))


def method_asset(stage: Stage) -> str:
    return f"{stage.name}_method"


@cache
def carriers() -> dict[str, str]:
    """For each table, the asset that hands it on: itself, or one that holds the working tables of its stage."""
    holders = {
        REFERENCE: sources.FROM_REFERENCE,
        INBOX: sources.FROM_INBOX,
        "stands": sources.FROM_REGISTER,
        "stand_carbon": stages()[REGISTER].outputs,
        **{method_asset(stage): stage.outputs for stage in method_stages()},
        PROBLEMS.name: stages()[GATHERING].outputs,
    }
    held = {name: holder for holder, names in holders.items() for name in names}
    return held | {name: name for name, table in planned_tables().items() if is_asset(table)}


def inputs(tables: Iterable[str]) -> dict[str, dg.AssetIn]:
    wanted: dict[str, list[str]] = {}
    for name in tables:
        wanted.setdefault(carriers()[name], []).append(name)
    return {asset: dg.AssetIn(metadata={WORKING_TABLES: names}) for asset, names in wanted.items()}


def received(assets: Mapping[str, Mapping[str, Frame]]) -> dict[str, Frame]:
    return {name: frame for tables in assets.values() for name, frame in tables.items()}


def keys(names: Iterable[str]) -> set[dg.AssetKey]:
    return set(map(dg.AssetKey, names))


def described(table: Table) -> dict[str, Any]:
    columns = [dg.TableColumn(column.name, column.kind, column.description) for column in table.stored_columns]
    return {
        "description": f"{table.en} / {table.lv}. {table.doc}",
        "metadata": {"dagster/column_schema": dg.TableSchema(columns)},
    }


def outputs(tables: Iterable[str], group: str) -> dict[str, dg.AssetOut]:
    """An input table joins the first method that reads it. So the groups, like the assets, flow one way."""

    def group_of(table: Table) -> str:
        readers = (stage.name for stage in method_stages() if table.name in stage.inputs)
        return next(readers, group) if isinstance(table, InputTable) else group

    return {
        name: dg.AssetOut(group_name=group_of(table), is_required=False, **described(table))
        for name in tables
        if is_asset(table := planned_tables()[name])
    }


def holder(group: str, description: str) -> dg.AssetOut:
    return dg.AssetOut(group_name=group, description=description, is_required=False)


def markdown(rows: pl.DataFrame) -> dg.MarkdownMetadataValue:
    """Users' text stays text."""

    def cell(value: object) -> str:
        text = "" if value is None else f"{value:.6g}" if isinstance(value, float) else " ".join(str(value).split())
        return "".join(f"\\{letter}" if letter in "\\`*[]<>|!&" else letter for letter in text)

    lines = [rows.columns, ["---"] * rows.width, *(map(cell, row) for row in rows.iter_rows())]
    return dg.MetadataValue.md("\n".join(f"| {' | '.join(line)} |" for line in lines))


def preview(name: str, rows: Frame) -> dict[str, Any]:
    if isinstance(rows, pl.LazyFrame):
        count, rows = rows.select(pl.len()).collect().item(), rows.head(PREVIEW_ROWS).collect()
    else:
        count = rows.height
    shown = [column.name for column in planned_tables()[name].stored_columns if column.kind != "geometry"]
    return {"dagster/row_count": count} | ({"preview": markdown(rows[:PREVIEW_ROWS, shown])} if count else {})


def materialized(context: dg.AssetExecutionContext, made: Mapping[str, pl.DataFrame]) -> Iterator[dg.Output[Any]]:
    """The run's selection of the assets that carry these tables, each after those that feed it."""
    carried: dict[str, dict[str, pl.DataFrame]] = {}
    for name in sorted(made, key=lambda name: carriers().get(name) == name):
        if name in carriers():
            carried.setdefault(carriers()[name], {})[name] = made[name]
    for asset in in_order(context.assets_def, carried):
        if dg.AssetKey(asset) in context.selected_asset_keys:
            tables = carried[asset]
            rows = {name: frame.height for name, frame in tables.items()}
            about = preview(asset, tables[asset]) if asset in tables else {"rows": dg.MetadataValue.json(rows)}
            yield dg.Output(tables, asset, metadata=about)


def in_order(assets: dg.AssetsDefinition, names: Collection[str]) -> list[str]:
    needs = {key.path[0]: [dep.path[0] for dep in deps] for key, deps in assets.asset_deps.items()}
    return [name for name in TopologicalSorter(needs).static_order() if name in names]


@contextmanager
def step(name: str) -> Iterator[None]:
    """Shows progress on the command line, and a fault in the input as its message on the page."""
    progress.info(name)
    try:
        yield
    except UserError as error:
        details = f"\n{error.details()}" if isinstance(error, Blocked) else ""
        raise dg.Failure(f"{error}{details}") from error
