"""What every method adds to: emissions with their provenance, problems and submissions, and then their uncertainty."""

from collections.abc import Iterator, Mapping
from typing import Any

import dagster as dg

from pipelines.assets.wiring import carriers, inputs, keys, materialized, outputs, received, step
from pipelines.assets.workspace import Workspace
from pipelines.engine.node import Frame
from pipelines.engine.stages import GATHERING, stages
from pipelines.tables.common import EMISSIONS
from pipelines.uncertainty import summary

GROUP = "results"
_gathering = stages()[GATHERING]
_gathered = outputs(_gathering.outputs, GROUP)


def _feeding(table: str) -> set[str]:
    """The assets that a gathered table is made from."""
    (node,) = (node for node in _gathering.nodes if table in (output.name for output in node.outputs))
    working = _gathering.outputs.keys() - _gathered.keys()
    return {asset for name in node.inputs for asset in (_feeding(name) if name in working else [carriers()[name]])}


@dg.multi_asset(
    ins=inputs(_gathering.inputs),
    outs=_gathered,
    internal_asset_deps={name: keys(_feeding(name)) for name in _gathered},
    can_subset=True,
)
def gather(context: dg.AssetExecutionContext, **assets: Mapping[str, Frame]) -> Iterator[Any]:
    with step("emissions"):
        tables = _gathering.calculate(received(assets))
    yield from materialized(context, tables)


@dg.multi_asset(
    deps=[EMISSIONS.name, "factors", "activity_ranges"],
    outs=outputs((table.name for table in summary.OUTPUTS), "uncertainty"),
    can_subset=True,
)
def monte_carlo(context: dg.AssetExecutionContext, workspace: Workspace) -> Iterator[Any]:
    """Repeats the steps behind `emissions`, so it fetches their tables itself, and only if there are draws."""
    work = workspace.work(context.run.run_id)
    with step("uncertainty"):
        tables = work.drawn_tables()
    yield from materialized(context, tables)
