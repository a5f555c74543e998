"""What Dagster's page shows of an asset, and of a step that fails."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import dagster as dg
import polars as pl

from pipelines.assets.graph import list_carried
from pipelines.engine.plan import list_planned_tables
from pipelines.engine.run_store import RunStore
from pipelines.engine.validation import Blocked
from pipelines.resources.files import fingerprint
from pipelines.tables.errors import UserError

PREVIEW_ROWS = 5
CHECKSUM, PANDERA = "checksum", "pandera"
progress = logging.getLogger("pipelines.progress")


def write_markdown(rows: pl.DataFrame) -> dg.MarkdownMetadataValue:
    """Write the rows as a table in which users' text stays text."""

    def write_cell(value: object) -> str:
        text = "" if value is None else f"{value:.6g}" if isinstance(value, float) else " ".join(str(value).split())
        return "".join(f"\\{letter}" if letter in "\\`*[]<>|!&" else letter for letter in text)

    lines = [rows.columns, ["---"] * rows.width, *(map(write_cell, row) for row in rows.iter_rows())]
    return dg.MetadataValue.md("\n".join(f"| {' | '.join(line)} |" for line in lines))


def find_checksum(store: RunStore, asset: str) -> str | None:
    """Find one checksum of the code and of the asset's tables, if they are all stored."""
    stored = [store.find(name) for name in list_carried()[asset]]
    if not all(stored):
        return None
    return fingerprint(store.snapshot.program, [path.name for paths in stored for path in paths or ()])


def describe_materialisation(store: RunStore, asset: str) -> dict[str, Any]:
    """Describe an asset that has been made. Only a table that passes Pandera is stored."""
    about: dict[str, Any] = {CHECKSUM: find_checksum(store, asset)}
    if (table := list_planned_tables().get(asset)) is None:
        return about | {PANDERA: f"Passed: {len(list_carried()[asset])} working tables."}
    rows = store[asset]
    if isinstance(rows, pl.LazyFrame):
        count, rows = rows.select(pl.len()).collect().item(), rows.head(PREVIEW_ROWS).collect()
    else:
        count = rows.height
    shown = [column.name for column in table.stored_columns if column.kind != "geometry"]
    about |= {"dagster/row_count": count, PANDERA: f"Passed: {count} rows of {len(table.stored_columns)} columns."}
    return about | ({"preview": write_markdown(rows[:PREVIEW_ROWS, shown])} if count else {})


@contextmanager
def show_progress(name: str) -> Iterator[None]:
    """Name the work on the command line, and show a fault in the input as its message on the page."""
    progress.info(name)
    try:
        yield
    except UserError as error:
        details = f"\n{error.details()}" if isinstance(error, Blocked) else ""
        raise dg.Failure(f"{error}{details}") from error
