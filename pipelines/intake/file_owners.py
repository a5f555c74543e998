"""Whom a file's problems go to, when they belong to none of its rows."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from pipelines.intake.account.state import FileResult
from pipelines.intake.cells.values import text_of
from pipelines.intake.containment import FAULTS
from pipelines.intake.contract import BulkSource, InputFile
from pipelines.intake.formats.opening import find_projects, open_file
from pipelines.intake.layout.blocks import scan
from pipelines.intake.layout.recognition import Recogniser
from pipelines.intake.layout.titles import is_national
from pipelines.intake.names import identity, is_nation
from pipelines.intake.owners import find_labelled_senders, is_name
from pipelines.intake.problems import Problem, problem, quoted
from pipelines.tables.catalog import all_tables
from pipelines.tables.common import NATION

Senders = Sequence[tuple[str, str]]
"""The method and name of each submitter that a file names."""


def holds_national_rows(result: FileResult) -> bool:
    entities = ((all_tables().get(name), rows) for name, rows in result.records.items())
    names = (row.get(table.entity or "") if table else None for table, rows in entities for row in rows)
    return bool(result.national) or any(name in (None, NATION) for name in names)


def address_to_owner(problems: Iterable[Problem], senders: Senders) -> Iterator[Problem]:
    """Give a warning that names nobody to the file's one submitter, or else leave it to staff.

    There it is no question, since a question with no submitter would make the nation's figures provisional.
    """
    is_one = len({identity(name) for _, name in senders}) == 1
    for found in problems:
        if found["entity"] or found["severity"] == "error":
            yield found
        elif owners := [one for one in senders if is_one and found["method"] in (None, one[0])]:
            yield from (found | {"method": method, "entity": name} for method, name in owners)
        else:
            yield found | {"question": False}


def refuse_register(claimed: Sequence[BulkSource], senders: Senders) -> list[Problem]:
    return [
        problem(
            f"The file names {quoted(name)}, so it cannot hold a part of the national register. Remove these rows. "
            "If the register lacks them, staff can add them in a file of their own.",
            f"Failā minēts {quoted(name)}, tāpēc tajā nevar būt valsts reģistra daļas. Izdzēsiet šīs rindas. "
            "Ja reģistrā to trūkst, darbinieki tās var pievienot atsevišķā failā.",
            code="national_table_in_named_file",
            file=source.name,
            sheet=source.sheet,
            method=method,
            entity=name,
        )
        for source in claimed
        for method, name in senders
    ]


def guess_owners(file: InputFile, recogniser: Recogniser, submitter: str | None = None) -> tuple[Senders, bool]:
    """Find, without typing a row, whom a file names and whether it is the nation's. It is for one that failed.

    `submitter` is the name that its folder gives to rows that have none.
    """
    senders: set[tuple[str, str]] = set()
    may_be_national = False
    with suppress(*FAULTS):
        senders.update(find_projects(file))
    with suppress(*FAULTS):
        scans = [scan(grid, recogniser, {}) for grid in open_file(file).grids]
        senders.update((one.method, one.name) for one in find_labelled_senders(scans, recogniser))
        for block in (block for found in scans for block in found.blocks):
            table, columns = block.match.table, block.match.layout.columns
            places = [at for at, column in columns.items() if column.name == table.entity]
            names = {text_of(row.cells[at]) for row in block.rows for at in places if at in row.cells}
            names = names or {submitter or ""}
            senders.update((table.method, name) for name in names if is_name(name))
            may_be_national |= is_national(table) or any(map(is_nation, names))
    return sorted(senders), may_be_national and not senders
