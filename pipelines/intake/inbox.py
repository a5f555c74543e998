"""Every file of the inbox, as tables."""

import hashlib
import tempfile
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import TypedDict

import polars as pl

from pipelines.intake import inventory
from pipelines.intake.account.ledger import Ledger
from pipelines.intake.answers import with_own_answers
from pipelines.intake.cache import load, store
from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.contract import BulkSource, InputFile, Intake, Record
from pipelines.intake.files import read_grids
from pipelines.intake.formats import archives
from pipelines.intake.formats.opening import open_file
from pipelines.intake.ignored import is_ignored
from pipelines.intake.layout.recognition import Recogniser
from pipelines.intake.names import unify_names
from pipelines.intake.problems import Problem, problems_frame, reading
from pipelines.intake.ranges import beyond_belief
from pipelines.intake.register import bulk
from pipelines.intake.submissions import reconcile, unlike_forms
from pipelines.methods.inventory.tables.reported import INVENTORY_CELLS
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import InputTable
from pipelines.tables.reading import READINGS
from pipelines.tables.schema import empty, polars_schema


class Parsed(TypedDict):
    """What one file gives, whatever the others hold. The cache stores it as JSON."""

    records: dict[str, list[Record]]
    problems: list[Problem]
    readings: list[Record]
    is_form: bool


def read_inbox(files: Sequence[InputFile], seeds: Mapping[str, pl.DataFrame], cache: Path | None = None) -> Intake:
    """`cache` is a folder of this version of the code. It keeps each file's rows, and unpacked archives."""
    tables = {name: table for name, table in tables_of(InputTable).items() if not table.bulk}
    vocabulary = Vocabulary(seeds)
    recogniser = _recogniser(vocabulary)
    scratch = (cache or Path(_temporary_folder().name)) / "unpacked"
    members, problems = archives.expand([file for file in files if not is_ignored(file.name)], scratch)
    records: dict[str, list[Record]] = {name: [] for name in tables}
    sources: list[BulkSource] = []
    forms, readings = set(), []
    for file in members:
        key = hashlib.sha256(repr((file.sha256, file.name, vocabulary.fingerprint)).encode()).hexdigest()
        entry = cache / "files" / f"{key}.json" if cache else None
        parsed: Parsed | None = load(entry) if entry else None
        if parsed is None:
            parsed, claimed = parse_file(file, recogniser)
            sources += claimed
            if entry and not claimed:
                store(entry, parsed)
        problems += parsed["problems"]
        readings += parsed["readings"]
        forms |= {file.name} if parsed["is_form"] else set()
        for name, rows in parsed["records"].items():
            records[name] += rows
    records[INVENTORY_CELLS.name], disputes = inventory.settle(records[INVENTORY_CELLS.name], vocabulary)
    problems += disputes
    problems += unify_names(records, tables, problems)
    problems += unlike_forms(records, tables, forms)
    frames = {
        READINGS.name: pl.DataFrame(readings, schema=polars_schema(READINGS))
        .unique(maintain_order=True)
        .sort("file", maintain_order=True)
    }
    for name, table in tables.items():
        kept, disputes = (records[name], []) if table is INVENTORY_CELLS else reconcile(table, records[name], forms)
        frames[name] = _frame(table, kept)
        problems += [*disputes, *beyond_belief(table, frames[name], seeds)]
    return Intake(frames, problems_frame(problems), tuple(sources))


def parse_file(file: InputFile, recogniser: Recogniser) -> tuple[Parsed, list[BulkSource]]:
    if INVENTORY_CELLS.name in recogniser.headers and (book := inventory.read(file, recogniser.vocabulary)):
        records = {INVENTORY_CELLS.name: book.records}
        return Parsed(records=records, problems=book.problems, readings=book.readings, is_form=False), []
    claimed = bulk.recognise(file)
    opened = open_file(file, frozenset(source.sheet for source in claimed))
    readings, problems = bulk.account(file)
    ledger = Ledger(file.name)
    if not opened.is_refused:
        ledger = with_own_answers(partial(read_grids, file.name, opened.grids, has_bulk=bool(claimed)), recogniser)
    readings = [*opened.readings, *readings, *(reading(file.name, *part, *said) for part, said in ledger.parts.items())]
    problems = [*opened.problems, *problems, *ledger.problems]
    return Parsed(records=ledger.records, problems=problems, readings=readings, is_form=bool(ledger.form)), claimed


@lru_cache(maxsize=1)
def _recogniser(vocabulary: Vocabulary) -> Recogniser:
    """Kept from run to run, with the headers that it has learnt, while the code lists stay the same."""
    return Recogniser((table for table in tables_of(InputTable).values() if not table.bulk), vocabulary)


@lru_cache(maxsize=1)
def _temporary_folder() -> tempfile.TemporaryDirectory[str]:
    """It lasts as long as the program, because bulk tables are read from it later."""
    return tempfile.TemporaryDirectory(prefix="lv-emissions-")


def _frame(table: InputTable, records: Sequence[Record]) -> pl.DataFrame:
    if not records:
        return empty(table)
    schema = polars_schema(table)
    columns = {name: [record[name] for record in records] for name in schema}
    for column in table.columns:
        if column.kind == "geometry":
            columns[column.name] = [text and bytes.fromhex(text) for text in columns[column.name]]
    return pl.DataFrame(columns, schema=schema).sort(list(schema))
