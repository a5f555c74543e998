"""The pipeline without a data folder: files in, frames out. `check`, `diff` and the tests run this way."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path

import polars as pl

from pipelines.engine.node import Frame, Node, whole
from pipelines.engine.plan import idle_steps, plan, planned_tables, upstream
from pipelines.engine.validation import verify
from pipelines.intake import read_inbox, read_seeds
from pipelines.intake.contract import InputFile
from pipelines.intake.register.bulk import read_bulk
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import BULK_PROBLEMS, INTAKE_PROBLEMS, REFERENCE_PROBLEMS, SETTINGS
from pipelines.tables.model import InputTable, Seed
from pipelines.tables.schema import empty
from pipelines.tables.settings import Settings

Tables = dict[str, pl.DataFrame]


def verified(tables: Tables) -> Tables:
    for name, frame in tables.items():
        verify(planned_tables()[name], frame)
    return tables


def settings_table(settings: Settings) -> pl.DataFrame:
    return pl.DataFrame({name: [getattr(settings, name)] for name in SETTINGS.names})


def read_reference(reference: Sequence[InputFile], settings: Settings) -> Tables:
    """The seeds with their overrides, and the settings."""
    seeds = read_seeds(reference)
    verify(REFERENCE_PROBLEMS, seeds.problems)
    return seeds.tables | {SETTINGS.name: settings_table(settings), REFERENCE_PROBLEMS.name: seeds.problems}


def read_sources(
    inbox: Sequence[InputFile], reference: Sequence[InputFile], settings: Settings, cache: Path | None = None
) -> Tables:
    """Every table that no step makes."""
    tables = read_reference(reference, settings)
    return tables | read_inputs(inbox, {name: tables[name] for name in tables_of(Seed)}, cache)


def read_inputs(inbox: Sequence[InputFile], seeds: Tables, cache: Path | None = None) -> Tables:
    intake = read_inbox(inbox, seeds, cache)
    parts = [(source.table, *read_bulk(source)) for source in intake.bulk]
    bulk = {
        name: pl.concat([empty(table), *(rows for owner, rows, _ in parts if owner == name)])
        for name, table in tables_of(InputTable).items()
        if table.bulk
    }
    return {
        **intake.tables,
        **bulk,
        INTAKE_PROBLEMS.name: intake.problems,
        BULK_PROBLEMS.name: pl.concat([empty(BULK_PROBLEMS), *(problems for _, _, problems in parts)]),
    }


def run_steps(given: Mapping[str, Frame], nodes: Iterable[Node]) -> Tables:
    """What the steps make, in the order given. Each table is checked before the next step sees it."""
    made: Tables = {}
    idle = _idle(given)
    for node in nodes:
        made |= node.no_rows() if node in idle else verified(node.run({**given, **made}))
    return made


def _idle(given: Mapping[str, Frame]) -> set[Node]:
    """The steps of methods for which nothing was sent, not even a faulty line."""
    faulty = whole(given[INTAKE_PROBLEMS.name])["method"] if INTAKE_PROBLEMS.name in given else ()
    return {
        node
        for method, (inputs, steps) in idle_steps().items()
        if method not in faulty and all(name in given and whole(given[name]).is_empty() for name in inputs)
        for node in steps
    }


def calculate(sources: Mapping[str, pl.DataFrame], nodes: Iterable[Node] | None = None) -> Tables:
    """The sources, and what the given steps (by default all) make of them."""
    verify(INTAKE_PROBLEMS, sources[INTAKE_PROBLEMS.name])
    return {**sources, **run_steps(sources, plan() if nodes is None else nodes)}


def calculate_methods(sources: Mapping[str, pl.DataFrame], methods: Collection[str]) -> Tables:
    """Like `calculate`, but quicker: the results of steps that these methods do not need are left empty.

    A step whose tables are among the sources is not run.
    """
    wanted = [table.name for node in plan() if node.method in methods for table in node.outputs]
    needed = {*upstream(*wanted), *(node for node in plan() if node.method == "common")}
    steps = [node for node in plan() if node in needed and node.outputs[0].name not in sources]
    skipped = {table.name: empty(table) for node in plan() if node not in steps for table in node.outputs}
    return calculate({**skipped, **sources}, steps)


def is_national(table: InputTable) -> pl.Expr:
    """Rows that belong to no submitter, the register among them."""
    return pl.col(table.entity).is_null() if table.entity else pl.lit(True)
