"""The store without a data folder, for `check`, `diff`, the portal, the Python API and tests."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path

import polars as pl

from pipelines.engine.containment import contain
from pipelines.engine.plan import find_upstream, plan
from pipelines.engine.runner import Frame, Tables
from pipelines.engine.sources import FROM_INBOX, FROM_REGISTER, SOURCE_TABLES, Sources, tabulate_settings
from pipelines.engine.store import Store
from pipelines.intake.contract import InputFile
from pipelines.tables.reporting_year import REPORTING_YEAR
from pipelines.tables.schema import empty
from pipelines.tables.settings import Settings


def read_settings(settings: Settings) -> Tables:
    return tabulate_settings(Sources(settings=settings))


def read_sources(
    inbox: Sequence[InputFile], reference: Sequence[InputFile], settings: Settings, cache: Path | None = None
) -> Tables:
    """Read every table that no step makes."""
    return _get_tables(Store(Sources(inbox, reference, settings, cache)), SOURCE_TABLES)


def read_inputs(inbox: Sequence[InputFile], seeds: Tables, cache: Path | None = None) -> Tables:
    """Read the tables of an inbox, the register included."""
    return _get_tables(Store(Sources(inbox, cache=cache), seeds), [*FROM_INBOX, *FROM_REGISTER])


def _get_tables(store: Store, names: Iterable[str]) -> Tables:
    """Get the tables. One that the caller gave as a LazyFrame is left out."""
    return {name: rows for name in names if isinstance(rows := store[name], pl.DataFrame)}


def calculate(given: Mapping[str, Frame], *wanted: str) -> Tables:
    """Return the given tables and those made from them: by default all, else those that the `wanted` ones need."""
    store = Store(given=given)
    steps = find_upstream(*wanted) if wanted else plan()
    made = [table.name for step in steps for table in step.outputs]
    return contain(store, lambda: _get_tables(store, [*given, *made]), lambda trial: _get_tables(trial, made))


def calculate_methods(given: Mapping[str, Frame], methods: Collection[str]) -> Tables:
    """Calculate only what these methods need, which is quicker, and leave the other steps' tables empty."""
    wanted = [table.name for step in plan() if step.method in methods for table in step.outputs]
    needed = {*find_upstream(REPORTING_YEAR.name, *wanted), *(step for step in plan() if step.method == "common")}
    skipped = {table.name: empty(table) for step in plan() if step not in needed for table in step.outputs}
    return calculate({**skipped, **given})
