"""Calculating from a caller's frames. They are read as files are, so that they pass the very same checks."""

from collections.abc import Collection, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl
import shapely

from pipelines.engine.memory import calculate, read_sources
from pipelines.engine.runner import Tables
from pipelines.engine.validation import Blocked
from pipelines.intake.contract import InputFile
from pipelines.intake.folding import fold, nearest
from pipelines.resources.files import checksum
from pipelines.tables.catalog import all_tables, tables_of
from pipelines.tables.errors import UserError
from pipelines.tables.model import InputTable, Seed
from pipelines.tables.settings import Settings

SHOWN_ERRORS = 10


def _restore_as_sent(name: str, frame: pl.DataFrame) -> pl.DataFrame:
    """Undo what a release adds to a table: its rows' origin, columns that nobody filled, and outlines as WKB."""
    table = all_tables()[name]
    added = {column.name for column in table.stored_columns} - set(table.names)
    blank = {c.name for c in table.columns if c.optional and c.name in frame and frame[c.name].is_null().all()}
    frame = frame.drop(added | blank, strict=False)
    outlines = [column for column in frame if column.dtype == pl.Binary]
    return frame.with_columns(
        pl.Series(column.name, shapely.to_wkt(shapely.from_wkb(column.to_list()), rounding_precision=-1).tolist())
        for column in outlines
    )


def _write_files(
    frames: Mapping[str, pl.DataFrame], known: Collection[str], what: str, folder: Path
) -> list[InputFile]:
    files = []
    for name, frame in frames.items():
        if name not in known:
            close = ", ".join(nearest(name, {fold(other): other for other in known}, cutoff=0))
            raise UserError(f"There is no {what} table '{name}'. Nearest: {close}.")
        if not isinstance(frame, pl.DataFrame):
            raise UserError(f"Give {name} as a Polars DataFrame. polars.from_pandas makes one of a pandas frame.")
        if frame.height:
            _restore_as_sent(name, frame).write_csv(path := folder / f"{name}.csv")
            files.append(InputFile(path.name, path, checksum(path)))
    return files


def _require_own_tables(names: Collection[str], sources: Tables) -> None:
    """Refuse a misnamed frame: the intake knows a table by its columns, whatever its name."""
    for name in names:
        read_as = [table for table in tables_of(InputTable) if f"{name}.csv" in sources[table]["file"]]
        if read_as and name not in read_as:
            raise UserError(f"The frame given as {name} has the columns of {read_as[0]}. Give it that name.")


def _refuse(problems: pl.DataFrame) -> Blocked:
    errors = problems.filter(severity="error")
    lines = [
        f"{', line '.join(str(row[part]) for part in ('file', 'line') if row[part] is not None)}: {row['message']}"
        for row in errors.head(SHOWN_ERRORS).rows(named=True)
    ]
    return Blocked("\n".join([f"Errors: {errors.height}. A frame's first row is line 2.", *lines]), problems)


def calculate_frames(
    inputs: Mapping[str, pl.DataFrame], reference: Mapping[str, pl.DataFrame], settings: Settings, strict: bool
) -> Tables:
    try:
        with TemporaryDirectory(prefix="lv-emissions-", ignore_cleanup_errors=True) as scratch:
            inbox = _write_files(inputs, tables_of(InputTable), "input", Path(scratch))
            overrides = _write_files(reference, tables_of(Seed), "seed", Path(scratch))
            sources = read_sources(inbox, overrides, settings)
        _require_own_tables(inputs, sources)
        tables = calculate(sources)
    except Blocked as blocked:
        raise _refuse(blocked.problems) from None
    if strict and "error" in tables["problems"]["severity"]:
        raise _refuse(tables["problems"])
    return tables
