"""Every file of the inbox, as tables."""

import hashlib
import tempfile
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path
from typing import NotRequired, TypedDict

import polars as pl

from pipelines.intake import inventory
from pipelines.intake.account.state import FileResult
from pipelines.intake.answers import NO_ANSWERS, Answers, FolderAnswers, is_answer_file, read_with_answers
from pipelines.intake.cache import load, store
from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.choices import list_choices
from pipelines.intake.containment import FAULTS, find_culprits, is_machines_fault, report_fault
from pipelines.intake.contract import BulkSource, InputFile, Intake, Meeting, Record
from pipelines.intake.file_owners import address_to_owner, guess_owners, holds_national_rows, refuse_register
from pipelines.intake.files import read_grids
from pipelines.intake.formats import archives
from pipelines.intake.formats.opening import open_file
from pipelines.intake.ignored import is_ignored
from pipelines.intake.layout.recognition import Recogniser
from pipelines.intake.ledger.lines import Findings
from pipelines.intake.ledger.sums import sum_up
from pipelines.intake.names import identity, unify_names
from pipelines.intake.nation import set_nation_apart
from pipelines.intake.plans import hand_over_plan_rows, respell_planned_organizations
from pipelines.intake.problems import Problem, problems_frame, reading
from pipelines.intake.ranges import beyond_belief
from pipelines.intake.register import bulk
from pipelines.intake.replacements import Replacements
from pipelines.intake.submission_limits import enforce_limits
from pipelines.intake.submissions import find_meetings, reconcile, unlike_forms
from pipelines.methods.inventory.tables.reported import INVENTORY_CELLS
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import InputTable
from pipelines.tables.reading import ANSWER_CHOICES, READINGS, SUBMISSION_LIMITS
from pipelines.tables.schema import empty, polars_schema
from pipelines.tables.sums import INPUT_SUMS


class Parsed(TypedDict):
    """What one file gives, whatever the others hold. The cache stores it as JSON."""

    records: dict[str, list[Record]]
    problems: list[Problem]
    readings: list[Record]
    is_form: bool
    senders: Sequence[Sequence[str]]
    """The method and name of each submitter that it names."""
    is_national: bool
    left_out: NotRequired[list[Record]]
    is_cut: NotRequired[bool]
    """Its submitter has replaced some of its tables, and chosen to keep the rest."""


def read_inbox(
    files: Sequence[InputFile],
    seeds: Mapping[str, pl.DataFrame],
    cache: Path | None = None,
    newest: Collection[str] = (),
) -> Intake:
    """Read the files as tables. Those named in `newest` are compared with the others, for `Intake.meetings`.

    `cache` is a folder of this version of the code. It keeps each file's rows, and unpacked archives.
    """
    recogniser = _recogniser(vocabulary := Vocabulary(seeds))
    scratch = (cache or Path(_temporary_folder().name)) / "unpacked"
    replacements = Replacements([file for file in files if not is_ignored(file.name)])
    answers = Answers(vocabulary, replacements.files)
    given = [file for file in replacements.files if not is_answer_file(file)]
    members, refusals = archives.expand(given, scratch)
    refusals += replacements.problems + answers.problems
    packed_in = archives.find_archives(members, given)

    def load_file(file: InputFile) -> tuple[Parsed, list[BulkSource]]:
        parsed, claimed = _load_file(file, recogniser, answers, cache)
        return replacements.leave_out(file.name, parsed), claimed

    def combine(files: Sequence[InputFile], problems: Sequence[Problem] = ()) -> Intake:
        return _combine({file: load_file(file) for file in files}, [*problems], answers, seeds, packed_in, newest)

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


def _load_file(
    file: InputFile, recogniser: Recogniser, answers: Answers, cache: Path | None
) -> tuple[Parsed, list[BulkSource]]:
    """Parse the file, unless the cache holds it. An unexpected fault rejects those whom the file names."""
    said = answers.find_for_file(file.name)
    key = hashlib.sha256(repr((file.sha256, file.name, recogniser.vocabulary.fingerprint, said)).encode()).hexdigest()
    entry = cache / "files" / f"{key}.json" if cache else None
    if entry and (kept := load(entry)):
        return kept, []
    try:
        parsed, claimed = parse_file(file, recogniser, said)
    except FAULTS as error:
        senders, is_national = guess_owners(file, recogniser, said.submitter)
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
    answers: Answers,
    seeds: Mapping[str, pl.DataFrame],
    packed_in: Mapping[str, str],
    newest: Collection[str],
) -> Intake:
    """Bring the rows of all files together as tables. It changes the records that it is given."""
    tables = {name: table for name, table in tables_of(InputTable).items() if not table.bulk}
    vocabulary = answers.vocabulary
    records: dict[str, list[Record]] = {name: [] for name in tables}
    sources: list[BulkSource] = []
    forms = frozenset(file.name for file, (parsed, _) in files.items() if parsed["is_form"])
    findings = Findings(answers, forms, problems)
    for parsed, claimed in files.values():
        sources += claimed
        problems += parsed["problems"]
        findings.readings += parsed["readings"]
        findings.left_out += parsed.get("left_out", ())
        for name, rows in parsed["records"].items():
            records[name] += rows
    records[INVENTORY_CELLS.name], disputes = inventory.settle(records[INVENTORY_CELLS.name], vocabulary)
    problems += disputes
    problems += set_nation_apart(records, tables, problems)
    hand_over_plan_rows(records, problems)
    problems += unify_names(records, tables, problems)
    respell_planned_organizations(records)
    cut = {file.name for file, (parsed, _) in files.items() if parsed.get("is_cut")}
    problems += unlike_forms(records, tables, forms - cut)
    frames, sums, meetings = {}, [], list[Meeting]()
    for name, table in tables.items():
        meetings += find_meetings(table, records[name], newest, vocabulary.words) if newest else ()
        kept = records[name] if table is INVENTORY_CELLS else reconcile(table, records[name], findings)
        frames[name] = _frame(table, kept)
        sums += sum_up(table, kept, [line for line in findings.left_out if line["table_name"] == name], vocabulary)
    problems += enforce_limits(frames, seeds[SUBMISSION_LIMITS.name], packed_in)
    problems += [one for name, table in tables.items() for one in beyond_belief(table, frames[name], answers)]
    readings = pl.DataFrame(findings.readings, schema=polars_schema(READINGS)).unique(maintain_order=True)
    choices = pl.DataFrame([*list_choices(problems)], schema=polars_schema(ANSWER_CHOICES)).unique()
    frames[READINGS.name] = readings.sort("file", maintain_order=True)
    frames[ANSWER_CHOICES.name] = choices.sort(ANSWER_CHOICES.names)
    frames[INPUT_SUMS.name] = pl.DataFrame(sums, schema=polars_schema(INPUT_SUMS)).sort(INPUT_SUMS.names)
    return Intake(frames, problems_frame(problems), tuple(sources), tuple(meetings), forms)


def parse_file(
    file: InputFile, recogniser: Recogniser, said: FolderAnswers = NO_ANSWERS
) -> tuple[Parsed, list[BulkSource]]:
    if INVENTORY_CELLS.name in recogniser.headers and (book := inventory.read(file, recogniser.vocabulary)):
        records = {INVENTORY_CELLS.name: book.records}
        return Parsed(
            records=records, problems=book.problems, readings=book.readings, is_form=False, senders=[], is_national=True
        ), []
    claimed = bulk.recognise(file)
    opened = open_file(file, frozenset(source.sheet for source in claimed))
    readings, problems = bulk.account(file)
    result = FileResult(file.name)
    if not opened.is_refused:
        read = partial(read_grids, file.name, opened.grids, has_bulk=bool(claimed), submitter=said.submitter)
        result = read_with_answers(read, recogniser, said.words)
    if claimed and result.senders:
        readings, problems, claimed = [], refuse_register(claimed, result.senders), []
    readings = [*opened.readings, *readings, *(reading(file.name, *part, *how) for part, how in result.parts.items())]
    problems = [*opened.problems, *problems, *result.problems]
    is_national = bool(claimed) or holds_national_rows(result)
    parsed = Parsed(
        records=result.records,
        problems=problems if is_national else list(address_to_owner(problems, result.senders)),
        readings=readings,
        is_form=bool(result.form),
        senders=result.senders,
        is_national=is_national,
        left_out=result.left_out,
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
