"""The pipeline without a data folder: files in, frames out. `check`, `diff` and the tests run this way."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import polars as pl

from pipelines.engine.checks import verify
from pipelines.engine.node import Node
from pipelines.engine.plan import plan
from pipelines.intake import read_inbox, read_seeds
from pipelines.intake.contract import InputFile
from pipelines.intake.register.bulk import read_bulk
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import BULK_PROBLEMS, INTAKE_PROBLEMS, REFERENCE_PROBLEMS, SETTINGS
from pipelines.tables.model import InputTable
from pipelines.tables.schema import empty
from pipelines.tables.settings import Settings

Tables = dict[str, pl.DataFrame]


def settings_table(settings: Settings) -> pl.DataFrame:
    return pl.DataFrame({name: [getattr(settings, name)] for name in SETTINGS.names})


def read_sources(
    inbox: Sequence[InputFile], reference: Sequence[InputFile], settings: Settings, cache: Path | None = None
) -> Tables:
    """Every table that no step makes."""
    seeds = read_seeds(reference)
    verify(REFERENCE_PROBLEMS, seeds.problems)
    inputs = read_inputs(inbox, seeds.tables, cache)
    return seeds.tables | inputs | {SETTINGS.name: settings_table(settings), REFERENCE_PROBLEMS.name: seeds.problems}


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


def calculate(sources: Mapping[str, pl.DataFrame], nodes: Iterable[Node] | None = None) -> Tables:
    """The sources, and what the given steps (by default all) make of them."""
    tables = dict(sources)
    verify(INTAKE_PROBLEMS, tables[INTAKE_PROBLEMS.name])
    for node in plan() if nodes is None else nodes:
        tables |= node.run(tables)
        for table in node.outputs:
            verify(table, tables[table.name])
    return tables


def is_national(table: InputTable) -> pl.Expr:
    """Rows that belong to no submitter, the register among them."""
    return pl.col(table.entity).is_null() if table.entity else pl.lit(True)
