"""Trying files out against a data folder, without storing them."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import polars as pl

from pipelines.engine.memory import calculate, read_inputs, read_sources
from pipelines.engine.runner import Tables
from pipelines.engine.sources import is_national
from pipelines.intake.contract import InputFile
from pipelines.intake.ignored import is_ignored
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import checksum, make_readable
from pipelines.resources.snapshot import list_files
from pipelines.tables.catalog import find_method, tables_of
from pipelines.tables.model import InputTable, Seed
from pipelines.tables.reading import READINGS
from pipelines.tables.settings import Settings


class Trial(NamedTuple):
    found: pl.DataFrame
    """How many rows of which table each file holds."""
    problems: pl.DataFrame
    readings: pl.DataFrame
    tables: Tables
    """All that was calculated."""


def list_files_under(root: Path, prefix: str = "") -> list[InputFile]:
    return [InputFile(prefix + name, path, checksum(path)) for name, path in list_files(root, is_ignored).items()]


def _list_files_at(path: Path) -> list[InputFile]:
    # What the user names is checked even inside a hidden folder, so such folders are left out of its name.
    name = make_readable(path.as_posix())
    while "/" in name and is_ignored(f"{name.rpartition('/')[0]}/file"):
        name = name.partition("/")[2]
    if path.is_dir():
        return list_files_under(path, "" if is_ignored(f"{name}/file") else f"{name}/")
    return [InputFile(name, path, checksum(path))]


def list_files_at(paths: Sequence[Path]) -> list[InputFile]:
    return [file for path in dict.fromkeys(paths) for file in _list_files_at(path)]


def try_files(files: Sequence[InputFile], folder: DataFolder) -> Trial:
    """National tables and the register that the files do not bring are taken from the folder's inbox.

    A plan starts from other submitters' years, so it is read with all of the inbox but any earlier copy of itself.
    """
    inputs = tables_of(InputTable)
    # Windows cannot remove a link to a shapefile that is open elsewhere.
    with TemporaryDirectory(ignore_cleanup_errors=True) as cache:
        given = read_sources(files, list_files_under(folder.reference), Settings(), Path(cache))
        inbox, seeds = list_files_under(folder.inbox), {name: given[name] for name in tables_of(Seed)}
        context, together = read_inputs(inbox, seeds, Path(cache)), {}
        if any(given[name].height for name, table in inputs.items() if find_method(table.method).of_plans):
            copies = {mark for file in files for mark in (file.sha256, file.path.name)}
            others = [file for file in inbox if copies.isdisjoint((file.sha256, file.path.name))]
            together = read_inputs([*files, *others], seeds, Path(cache))
    found = pl.concat(given[name].group_by("file").agg(table=pl.lit(name), rows=pl.len()) for name in inputs).sort(
        "file", "table"
    )
    for name, table in inputs.items():
        if given[name].filter(is_national(table)).is_empty():
            given[name] = pl.concat([given[name], context[name].filter(is_national(table))])
    tables = calculate(given | together)
    borrowed = pl.concat(context[name].select("file").unique() for name in inputs)["file"]
    own = pl.col("file").is_in([file.name for file in files]) | ~pl.col("file").is_in(borrowed.implode())
    return Trial(found, tables["problems"].filter(own.fill_null(True)), given[READINGS.name], tables)
