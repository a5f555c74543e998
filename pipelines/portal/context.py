"""What a draft borrows from the data folder: national tables and the register, and never a submitter's rows."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import polars as pl

from pipelines.engine.memory import calculate_methods, read_inputs
from pipelines.engine.plan import find_reached, find_upstream, plan
from pipelines.engine.run_store import RunStore
from pipelines.engine.runner import PlannedStep, Tables
from pipelines.engine.sources import FROM_INBOX, is_national
from pipelines.engine.trial import list_files_under
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from pipelines.resources.snapshot import fingerprint_program
from pipelines.resources.table_files import scan
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import INTAKE_PROBLEMS, NATION
from pipelines.tables.model import InputTable, Seed
from pipelines.tables.schema import empty

_KEPT_OF_A_QUESTION = ("severity", "method", "table_name", "question", "fatal")
_NATIONAL_QUESTION = {
    "message": "The agency has an open question about the national data that this calculation uses.",
    "message_lv": "Iestādei ir neatbildēts jautājums par valsts datiem, kas izmantoti šajā aprēķinā.",
}


def _shared(table: InputTable) -> pl.Expr:
    return is_national(table) | (pl.col(table.entity) == NATION) if table.entity else is_national(table)


def _is_about_the_register(step: PlannedStep) -> bool:
    """Such a step gives the same tables whatever is uploaded."""
    read = {name for step in find_upstream(step.outputs[0].name) for name in step.inputs}
    inputs = [table for name, table in tables_of(InputTable).items() if name in read]
    return bool(inputs) and all(table.bulk for table in inputs)


def _stored(folder: DataFolder, names: Collection[str]) -> dict[str, pl.LazyFrame]:
    """The tables as the latest release's run left them, or none if they are no longer kept."""
    release = Releases(folder).latest()
    if release and release.snapshot.program == fingerprint_program():
        store = RunStore(folder, release.snapshot)
        found = {name: scan(paths) for name in names if (paths := store.find(name))}
        if found.keys() == set(names):
            return found
    return {}


def _from_inbox(folder: DataFolder, given: Tables, cache: Path) -> dict[str, pl.LazyFrame]:
    files = [file for file in list_files_under(folder.inbox) if not file.name.startswith("portal/")]
    inputs = read_inputs(files, {name: given[name] for name in tables_of(Seed)}, cache)
    return {name: rows.lazy() for name, rows in inputs.items()}


def _borrowed(given: Tables, methods: Collection[str], folder: DataFolder, cache: Path) -> dict[str, Any]:
    """A national table in the upload stands in for the folder's. Bulk tables stay on disk until a step needs rows."""
    needed = find_upstream(*(table.name for step in plan() if step.method in methods for table in step.outputs))
    read = {name for step in needed for name in step.inputs}
    inputs = (table for table in tables_of(InputTable).values() if table.name in read)
    lacking = [table for table in inputs if given[table.name].filter(_shared(table)).is_empty()]
    if not lacking:
        return {}
    register_steps = filter(_is_about_the_register, needed) if any(table.bulk for table in lacking) else ()
    results = [table for step in register_steps for table in step.outputs]
    names = [table.name for table in (*lacking, *results, INTAKE_PROBLEMS)]
    source = _stored(folder, names) or _from_inbox(folder, given, cache)
    tables = {t.name: source[t.name] if t.bulk else source[t.name].collect() for t in results if t.name in source}
    for table in lacking:
        rows = source[table.name].filter(_shared(table))
        tables[table.name] = rows if table.bulk else pl.concat([given[table.name], rows.collect()])
    tables[INTAKE_PROBLEMS.name] = pl.concat([given[INTAKE_PROBLEMS.name], _questions(source[INTAKE_PROBLEMS.name])])
    return tables


def _questions(problems: pl.LazyFrame) -> pl.DataFrame:
    """Open questions about what was borrowed make the draft as provisional as the release."""
    asked = problems.filter("question", pl.col("entity").is_null()).select(_KEPT_OF_A_QUESTION)
    said = asked.unique().with_columns(**{name: pl.lit(text) for name, text in _NATIONAL_QUESTION.items()}).collect()
    return pl.concat([empty(INTAKE_PROBLEMS), said], how="diagonal_relaxed")


def calculate_draft(
    given: Tables, methods: Collection[str], folder: DataFolder, cache: Path, earlier: Tables | None = None
) -> Tables:
    """Return the given tables and these methods' results. Those of an `earlier` draft are kept where they hold."""
    tables = given | _borrowed(given, methods, folder, cache)
    if earlier:
        changed = [name for name in FROM_INBOX if not tables[name].equals(earlier[name])]
        stale = {table.name for step in find_reached(changed, plan()) for table in step.outputs}
        tables = {name: rows for name, rows in earlier.items() if name not in stale} | tables
    return calculate_methods(tables, methods)
