"""Every file of the inbox, as tables."""

import hashlib
import tempfile
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path
from typing import TypedDict

import polars as pl

from pipelines.intake import inventory
from pipelines.intake.account.ledger import Ledger
from pipelines.intake.answers import with_own_answers
from pipelines.intake.cache import load, store
from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.containment import FAULTS, find_culprits, is_machines_fault, report_fault
from pipelines.intake.contract import BulkSource, InputFile, Intake, Record
from pipelines.intake.file_owners import address_to_owner, guess_owners, holds_national_rows, refuse_register
from pipelines.intake.files import read_grids
from pipelines.intake.formats import archives
from pipelines.intake.formats.opening import open_file
from pipelines.intake.ignored import is_ignored
from pipelines.intake.layout.recognition import Recogniser
from pipelines.intake.names import identity, unify_names
from pipelines.intake.nation import set_nation_apart
from pipelines.intake.problems import Problem, problems_frame, reading
from pipelines.intake.ranges import beyond_belief
from pipelines.intake.register import bulk
from pipelines.intake.submission_limits import enforce_limits
from pipelines.intake.submissions import reconcile, unlike_forms
from pipelines.methods.inventory.tables.reported import INVENTORY_CELLS
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import InputTable
from pipelines.tables.reading import READINGS, SUBMISSION_LIMITS
from pipelines.tables.schema import empty, polars_schema


class Parsed(TypedDict):
    """What one file gives, whatever the others hold. The cache stores it as JSON."""

    records: dict[str, list[Record]]
    problems: list[Problem]
    readings: list[Record]
    is_form: bool
    senders: Sequence[Sequence[str]]
    """The method and name of each submitter that it names."""
    is_national: bool


def read_inbox(files: Sequence[InputFile], seeds: Mapping[str, pl.DataFrame], cache: Path | None = None) -> Intake:
    """`cache` is a folder of this version of the code. It keeps each file's rows, and unpacked archives."""
    recogniser = _recogniser(Vocabulary(seeds))
    scratch = (cache or Path(_temporary_folder().name)) / "unpacked"
    given = [file for file in files if not is_ignored(file.name)]
    members, refusals = archives.expand(given, scratch)
    packed_in = archives.find_archives(members, given)
    load_file = partial(_load_file, recogniser=recogniser, cache=cache)

    def combine(files: Sequence[InputFile], problems: Sequence[Problem] = ()) -> Intake:
        return _combine({file: load_file(file) for file in files}, [*problems], recogniser, seeds, packed_in)

    try:
        return combine(members, refusals)
    except FAULTS as error:
        if is_machines_fault(error):
            raise
    # Each file was read, but one submitter's could not be brought together. What is not theirs is combined again.
    groups = _group_by_sender({file: load_file(file)[0] for file in members})
    for group, fault in find_culprits(groups, lambda some: combine([*chain(*some)])):
        if any(parsed["is_national"] for parsed in group.values()):
            raise fault
        refusals += [one for file, parsed in group.items() for one in report_fault(file.name, parsed["senders"], fault)]
        members = [file for file in members if file not in group]
    return combine(members, refusals)


def _load_file(file: InputFile, recogniser: Recogniser, cache: Path | None) -> tuple[Parsed, list[BulkSource]]:
    """Parse the file, unless the cache holds it. An unexpected fault rejects those whom the file names."""
    key = hashlib.sha256(repr((file.sha256, file.name, recogniser.vocabulary.fingerprint)).encode()).hexdigest()
    entry = cache / "files" / f"{key}.json" if cache else None
    if entry and (kept := load(entry)):
        return kept, []
    try:
        parsed, claimed = parse_file(file, recogniser)
    except FAULTS as error:
        senders, is_national = guess_owners(file, recogniser)
        if is_national or is_machines_fault(error):
            raise
        faults = report_fault(file.name, senders, error)
        return Parsed(records={}, problems=faults, readings=[], is_form=False, senders=senders, is_national=False), []
    if entry and not claimed:
        store(entry, parsed)
    return parsed, claimed


def _group_by_sender(files: Mapping[InputFile, Parsed]) -> list[dict[InputFile, Parsed]]:
    """Put together the files that name the same submitters."""
    groups: dict[object, dict[InputFile, Parsed]] = defaultdict(dict)
    for file, parsed in files.items():
        names = frozenset(identity(name) for _, name in parsed["senders"])
        groups[names or parsed["is_national"] or file][file] = parsed
    return list(groups.values())


def _combine(
    files: Mapping[InputFile, tuple[Parsed, list[BulkSource]]],
    problems: list[Problem],
    recogniser: Recogniser,
    seeds: Mapping[str, pl.DataFrame],
    packed_in: Mapping[str, str],
) -> Intake:
    """Bring the rows of all files together as tables. It changes the records that it is given."""
    tables = {name: table for name, table in tables_of(InputTable).items() if not table.bulk}
    vocabulary = recogniser.vocabulary
    records: dict[str, list[Record]] = {name: [] for name in tables}
    sources: list[BulkSource] = []
    forms, readings = set(), []
    for file, (parsed, claimed) in files.items():
        sources += claimed
        problems += parsed["problems"]
        readings += parsed["readings"]
        forms |= {file.name} if parsed["is_form"] else set()
        for name, rows in parsed["records"].items():
            records[name] += rows
    records[INVENTORY_CELLS.name], disputes = inventory.settle(records[INVENTORY_CELLS.name], vocabulary)
    problems += disputes
    problems += set_nation_apart(records, tables, problems)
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
        problems += disputes
    problems += enforce_limits(frames, seeds[SUBMISSION_LIMITS.name], packed_in)
    problems += [one for name, table in tables.items() for one in beyond_belief(table, frames[name], seeds)]
    return Intake(frames, problems_frame(problems), tuple(sources))


def parse_file(file: InputFile, recogniser: Recogniser) -> tuple[Parsed, list[BulkSource]]:
    if INVENTORY_CELLS.name in recogniser.headers and (book := inventory.read(file, recogniser.vocabulary)):
        records = {INVENTORY_CELLS.name: book.records}
        return Parsed(
            records=records, problems=book.problems, readings=book.readings, is_form=False, senders=[], is_national=True
        ), []
    claimed = bulk.recognise(file)
    opened = open_file(file, frozenset(source.sheet for source in claimed))
    readings, problems = bulk.account(file)
    ledger = Ledger(file.name)
    if not opened.is_refused:
        ledger = with_own_answers(partial(read_grids, file.name, opened.grids, has_bulk=bool(claimed)), recogniser)
    if claimed and ledger.senders:
        readings, problems, claimed = [], refuse_register(claimed, ledger.senders), []
    readings = [*opened.readings, *readings, *(reading(file.name, *part, *said) for part, said in ledger.parts.items())]
    problems = [*opened.problems, *problems, *ledger.problems]
    is_national = bool(claimed) or holds_national_rows(ledger)
    parsed = Parsed(
        records=ledger.records,
        problems=problems if is_national else list(address_to_owner(problems, ledger.senders)),
        readings=readings,
        is_form=bool(ledger.form),
        senders=ledger.senders,
        is_national=is_national,
    )
    return parsed, claimed


@lru_cache(maxsize=1)
def _recogniser(vocabulary: Vocabulary) -> Recogniser:
    """Kept from run to run, with the headers that it has learnt, while the code lists stay the same."""
    return Recogniser(
        (table for table in tables_of(InputTable).values() if not (table.bulk or table.rows_of)), vocabulary
    )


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
