"""The tables that no step makes: the settings, the seeds with their overrides, the inbox and the register."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import date
from pathlib import Path

import polars as pl

from pipelines.engine.runner import Tables
from pipelines.intake import read_inbox
from pipelines.intake.contract import BulkSource, InputFile
from pipelines.intake.register.bulk import stream_bulk
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.snapshot import Snapshot
from pipelines.tables.catalog import find_method, tables_of
from pipelines.tables.common import BULK_PROBLEMS, BULK_SOURCES, INTAKE_PROBLEMS, REFERENCE_PROBLEMS, SETTINGS
from pipelines.tables.model import InputTable, Seed
from pipelines.tables.reading import INTAKE_RESULTS
from pipelines.tables.reporting_year import YEAR_SETTING
from pipelines.tables.schema import empty, polars_schema
from pipelines.tables.settings import Settings
from pipelines.tables.uncertainty import DRAW_SETTINGS

PART_ROWS = 450_000
SEEDS = [*tables_of(Seed)]
(REGISTER,) = (table for table in tables_of(InputTable).values() if table.bulk)
FROM_SETTINGS = [SETTINGS.name, DRAW_SETTINGS.name, YEAR_SETTING.name]
FROM_REFERENCE = [*SEEDS, REFERENCE_PROBLEMS.name]
FROM_INBOX = [
    *(name for name, table in tables_of(InputTable).items() if not table.bulk),
    *(table.name for table in (*INTAKE_RESULTS, INTAKE_PROBLEMS, BULK_SOURCES)),
]
FROM_REGISTER = [REGISTER.name, BULK_PROBLEMS.name]
SOURCE_TABLES = [*FROM_SETTINGS, *FROM_REFERENCE, *FROM_INBOX, *FROM_REGISTER]


@dataclass(frozen=True)
class Sources:
    """All that a run's tables are made from."""

    inbox: Sequence[InputFile] = ()
    reference: Sequence[InputFile] = ()
    settings: Settings = Settings()
    cache: Path | None = None
    """Keeps each inbox file's rows, and unpacked archives."""
    seeds: Mapping[str, pl.DataFrame] = field(default_factory=dict)
    """An earlier release's, which stand in for the shipped ones."""
    calendar_year: int = field(default_factory=lambda: date.today().year)


def list_stored_files(folder: DataFolder, checksums: Mapping[str, str]) -> list[InputFile]:
    """List a snapshot's files as their stored copies."""
    return [InputFile(name, folder.store / found, found) for name, found in checksums.items()]


def list_sources(folder: DataFolder, snapshot: Snapshot, cache: Path) -> Sources:
    inbox, reference = list_stored_files(folder, snapshot.inbox), list_stored_files(folder, snapshot.reference)
    return Sources(inbox, reference, snapshot.settings, cache, calendar_year=int(snapshot.taken_at[:4]))


def is_national(table: InputTable) -> pl.Expr:
    """Tell the rows that belong to no submitter, the register among them."""
    return pl.col(table.entity).is_null() if table.entity and not find_method(table.method).national else pl.lit(True)


def tabulate_settings(sources: Sources) -> Tables:
    """Make a table of each group of settings, so that a step is run again only for those that it reads."""
    row = asdict(sources.settings) | {"calendar_year": sources.calendar_year}
    tables = {t.name: pl.DataFrame([row], polars_schema(t)) for t in (SETTINGS, DRAW_SETTINGS, YEAR_SETTING)}
    return tables | {DRAW_SETTINGS.name: tables[DRAW_SETTINGS.name].filter(pl.col("draws") > 0)}


def tabulate_inbox(sources: Sources, seeds: Mapping[str, pl.DataFrame]) -> Tables:
    """Read the inbox. The register's files are only listed."""
    intake = read_inbox(sources.inbox, seeds, sources.cache)
    found = pl.DataFrame([[json.dumps(asdict(one)) for one in intake.bulk]], polars_schema(BULK_SOURCES), orient="col")
    return {INTAKE_PROBLEMS.name: intake.problems, **intake.tables, BULK_SOURCES.name: found}


def parse_register_file(row: str) -> BulkSource:
    """Parse a row of `bulk_sources`."""
    return BulkSource(**json.loads(row))


def read_register_file(file: BulkSource, keep_part: Callable[[pl.DataFrame], object]) -> pl.DataFrame:
    """Read the file in parts, so that no large file is all in memory, and return its problems.

    If there are any, the parts are not to be used.
    """
    waiting = [empty(REGISTER)]

    def take(batch: pl.DataFrame) -> None:
        if sum(rows.height for rows in waiting) >= PART_ROWS:
            keep_part(pl.concat(waiting))
            del waiting[1:]
        waiting.append(batch)

    problems = stream_bulk(file, take)
    keep_part(pl.concat(waiting))
    return problems
