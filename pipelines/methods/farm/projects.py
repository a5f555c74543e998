"""A farm's project: the farm as it would be afterwards, beside the farm as it is now.

A project is calculated as one more farm, by the same steps. Its name then holds the scenario, until the results.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any

import polars as pl

from pipelines.methods.farm.tables import inputs
from pipelines.methods.farm.tables.columns import FARM_KEY
from pipelines.methods.kit import Step, link, stack
from pipelines.methods.kit.steps import with_parameters
from pipelines.tables.common import ACTUAL
from pipelines.tables.model import InputTable, Result
from pipelines.tables.schema import empty

Tables = Mapping[str, pl.DataFrame]
INPUTS = tuple(table.name for table in vars(inputs).values() if isinstance(table, InputTable))
PROJECT = [*FARM_KEY, "scenario"]
IS_NOW = pl.col("scenario") == ACTUAL
_JOINER = "\x1e"
NAME = pl.concat_str("farm", "scenario", separator=_JOINER)


def as_it_is_now(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a step or rule that sees the farms' actual rows alone."""
    signature = inspect.signature(function)

    @wraps(function)
    def call(*frames: pl.DataFrame, **named: pl.DataFrame) -> Any:
        given = signature.bind(*frames, **named).arguments.items()
        return function(*(rows.filter(IS_NOW).drop("scenario") if name in INPUTS else rows for name, rows in given))

    return call


def list_projects(tables: Tables) -> pl.DataFrame:
    """List each project with `now_year`: the farm's latest actual year up to its own, or null."""
    sent = pl.concat(tables[name].select(PROJECT).unique() for name in INPUTS).unique().sort("year", *PROJECT[::2])
    actual = sent.filter(IS_NOW).select("farm", now_year="year")
    return sent.filter(~IS_NOW).join_asof(
        actual, left_on="year", right_on="now_year", by="farm", check_sortedness=False
    )


def _complete(rows: pl.DataFrame, projects: pl.DataFrame) -> pl.DataFrame:
    """Return a table as each project has it: its own rows, or else the farm's present ones."""
    now = rows.filter(IS_NOW).drop("scenario").rename({"year": "now_year"})
    kept = link(now, link(projects, rows, PROJECT, "anti"), ["farm", "now_year"], "inner")
    both = stack(rows.filter(~IS_NOW), kept.drop("now_year"))
    return both.with_columns(farm=NAME).drop("scenario")


def split_name(rows: pl.DataFrame, column: str = "farm") -> pl.DataFrame:
    """Turn the name under which a project was calculated back into its farm and its `scenario`."""
    parts = pl.col(column).str.split(_JOINER).list
    return rows.with_columns(parts.first(), scenario=parts.last())


def call_with(function: Callable[..., Any], tables: Tables) -> Any:
    return function(*(tables[name] for name in inspect.signature(function).parameters))


def run_on_projects(
    steps: Sequence[Step], finish: Callable[[Tables, Tables], Any], *outputs: Result, also: Sequence[str]
) -> Step:
    """Return a step that runs `steps` on the projects. `finish` gets the tables as given, and the projects' own."""
    made = {table.name for step in steps for table in step.outputs}
    read = (name for step in steps for name in inspect.signature(step.compute).parameters if name not in made)

    def run(**given: pl.DataFrame) -> Any:
        if (projects := list_projects(given)).is_empty():
            return tuple(empty(table).hstack(given[INPUTS[0]].select("draw", "trace").clear()) for table in outputs)
        tables = given | {name: _complete(given[name], projects) for name in INPUTS}
        for step in steps:
            returned = call_with(step.compute, tables)
            for table, rows in zip(step.outputs, returned if isinstance(returned, tuple) else [returned], strict=True):
                tables[table.name] = rows.select(pl.selectors.by_name(*table.names, "draw", "trace", require_all=False))
        return finish(given, tables)

    return Step(with_parameters(run, finish.__name__, [*dict.fromkeys([*INPUTS, *read, *also])]), *outputs)
