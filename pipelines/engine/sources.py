"""The tables that come from a snapshot's files: the seeds, the submissions, and the register file by file."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

import polars as pl

from pipelines.engine.memory import Tables, read_reference, verified
from pipelines.engine.node import Frame, whole
from pipelines.engine.plan import planned_tables
from pipelines.engine.stages import REFERENCE, REGISTER, stages
from pipelines.intake import read_inbox
from pipelines.intake.contract import BulkSource, InputFile
from pipelines.intake.register.bulk import stream_bulk
from pipelines.methods.forest.tables.register import STANDS
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import fingerprint
from pipelines.resources.table_store import Made, Parts, TableStore, read, scan
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import BULK_PROBLEMS, BULK_SOURCES, INTAKE_PROBLEMS, REFERENCE_PROBLEMS, SETTINGS
from pipelines.tables.model import InputTable, Seed
from pipelines.tables.reading import READINGS
from pipelines.tables.schema import empty, polars_schema

PART_ROWS = 450_000
SEEDS = [*tables_of(Seed)]
FROM_REFERENCE = [*SEEDS, SETTINGS.name, REFERENCE_PROBLEMS.name, *stages()[REFERENCE].outputs]
FROM_INBOX = [
    *(name for name, table in tables_of(InputTable).items() if not table.bulk),
    *(table.name for table in (READINGS, INTAKE_PROBLEMS, BULK_SOURCES)),
]
FROM_REGISTER = [STANDS.name, BULK_PROBLEMS.name]
REGISTER_SEEDS = [name for name in stages()[REGISTER].inputs if name != STANDS.name]


def stored_files(folder: DataFolder, checksums: Mapping[str, str]) -> list[InputFile]:
    return [InputFile(name, folder.store / found, found) for name, found in checksums.items()]


def reference_tables(store: TableStore) -> Tables:
    tables = read_reference(stored_files(store.folder, store.snapshot.reference), store.snapshot.settings)
    return verified(tables) | stages()[REFERENCE].calculate(tables)


def inbox_tables(store: TableStore, seeds: Mapping[str, Frame]) -> Tables:
    files = stored_files(store.folder, store.snapshot.inbox)
    intake = read_inbox(files, {name: whole(seeds[name]) for name in SEEDS}, store.intake_cache)
    found = pl.DataFrame([[json.dumps(asdict(one)) for one in intake.bulk]], polars_schema(BULK_SOURCES), orient="col")
    return verified({INTAKE_PROBLEMS.name: intake.problems, **intake.tables, BULK_SOURCES.name: found})


def is_at_hand(found: str) -> bool:
    return Path(BulkSource(**json.loads(found)).path).exists()


def register_file(store: TableStore, found: str) -> dict[str, Parts]:
    """One row of `bulk_sources`, read unless an earlier run has read it."""
    source = BulkSource(**json.loads(found))
    return store.keep(fingerprint(store.snapshot.program, source.key), FROM_REGISTER, lambda: _read(store, source))


def _read(store: TableStore, source: BulkSource) -> Made:
    """In parts, so that neither reading nor calculating holds all of a large file in memory."""
    parts: Parts = []
    waiting = [empty(STANDS)]

    def store_part() -> None:
        rows = verified({STANDS.name: pl.concat(waiting)})[STANDS.name]
        parts.append(store.write(STANDS.name, rows))
        del waiting[1:]

    def take(batch: pl.DataFrame) -> None:
        if sum(rows.height for rows in waiting) >= PART_ROWS:
            store_part()
        waiting.append(batch)

    problems = stream_bulk(source, take)
    store_part()
    is_faulty = problems.height > 0
    return {STANDS.name: empty(STANDS) if is_faulty else parts, **verified({BULK_PROBLEMS.name: problems})}


def register_carbon(store: TableStore, stands: Path, seeds: Mapping[str, Parts]) -> dict[str, Parts]:
    """One part's stands, calculated unless an earlier run has done so with the same coefficients."""
    stage, given = stages()[REGISTER], {STANDS.name: [stands], **seeds}
    key = fingerprint(store.snapshot.program, [path.name for paths in given.values() for path in paths])

    def calculate() -> Tables:
        return stage.calculate({STANDS.name: scan([stands]), **{name: read(paths) for name, paths in seeds.items()}})

    return store.keep(key, [*stage.outputs], calculate)


def joined(store: TableStore, names: Sequence[str], parts: Sequence[Mapping[str, Parts]]) -> dict[str, Parts]:
    """Each table as its files in order, or as one empty file where there is no register."""
    parts = parts or [store.keep(fingerprint(store.snapshot.program, names), names, lambda: _empty(names))]
    return {name: [path for part in parts for path in part[name]] for name in names}


def _empty(names: Sequence[str]) -> Tables:
    return {name: empty(planned_tables()[name]) for name in names}
