"""One file's sheets as records: find the tables, account for their parts, type the values, and weigh the rows."""

from collections import defaultdict
from collections.abc import Sequence

from pipelines.intake.account.across import account_across
from pipelines.intake.account.columns import account_for_columns
from pipelines.intake.account.commas import check_commas
from pipelines.intake.account.evidence import read_workings, sign_by_money
from pipelines.intake.account.figures import account_for_figures
from pipelines.intake.account.lacking import fill_by_hints, take_fitting_column
from pipelines.intake.account.marks import heed_marks
from pipelines.intake.account.open_columns import ask_of_columns
from pipelines.intake.account.sheets import account_for_rest, ask_of_second_tables, report_unknown
from pipelines.intake.account.stamps import read_dates, stamp_lines
from pipelines.intake.account.state import Account, Entry, FileResult, describe_left_out
from pipelines.intake.account.subtotals import find_restated
from pipelines.intake.account.texts import account_for_texts
from pipelines.intake.account.totals import check_totals
from pipelines.intake.cells.numbers import Notation
from pipelines.intake.cells.values import CellReader
from pipelines.intake.cover import cover_of
from pipelines.intake.formats.grid import Grid
from pipelines.intake.forms.wording import LISTS_SHEET, form_of, without_headings
from pipelines.intake.layout.blocks import Labelled, Scan, joined, scan
from pipelines.intake.layout.recognition import Recogniser
from pipelines.intake.owners import settle_owners
from pipelines.intake.records import Typist

_NOTE_CELLS = 2


def read_grids(
    name: str, grids: Sequence[Grid], recogniser: Recogniser, *, has_bulk: bool = False, submitter: str | None = None
) -> FileResult:
    """Read a file's sheets. `has_bulk` says that another one is a bulk table, and `submitter` who sent the file."""
    grids = [grid for grid in grids if grid.rows and grid.sheet != LISTS_SHEET]
    result = FileResult(name, form_of(grids))
    if result.form:
        grids = without_headings(grids, result.form)
    cover, cover_sheets = cover_of(grids, recogniser, result)
    if submitter:
        tables = (one.table for one in recogniser.headers.values())
        unnamed = {one.entity for one in tables if one.entity and one.entity_sends}
        unnamed -= {name for name, label in cover.items() if label.value is not None}
        cover |= dict.fromkeys(sorted(unnamed), Labelled(submitter, None, 1, ""))
    scans = [scan(grid, recogniser, cover) for grid in grids]
    loose = (row for found in scans if not found.blocks and not result.form for row in found.strays)
    notes = [joined(row) for row in loose if len(row.cells) <= _NOTE_CELLS]

    typists = [
        _prepare_table(Account(block, found.grid, recogniser, cells, result), notes)
        for found in scans
        for cells in [CellReader(recogniser.vocabulary, _notation(found))]
        for block in found.blocks
    ]
    typed = {typist.account: list(typist.entries()) for typist in typists}
    settle_owners(typed, scans, recogniser, result)

    by_table: dict[str, list[Entry]] = defaultdict(list)
    for typist in typists:
        by_table[typist.table.name] += _weigh_rows(typist, typed[typist.account])
    for entries in filter(None, by_table.values()):
        for weigh in (ask_of_columns, ask_of_second_tables):
            weigh(entries[0].account.table, entries)
        _enter(entries, result)

    if has_bulk or result.form or any(found.blocks for found in scans):
        for found in scans:
            account_for_rest(found, recogniser, result, is_cover=found.grid.sheet in cover_sheets)
        _report_empty(result, is_empty=not has_bulk and not result.records)
    else:
        report_unknown(scans, result)
    _hold_back_whole(result)
    return result


def _notation(found: Scan) -> Notation:
    texts = (
        cell
        for block in found.blocks
        for places in (block.match.layout.figures.keys() | block.match.layout.totals,)
        for row in (*block.rows, *block.totals)
        for at, cell in row.cells.items()
        if at in places and isinstance(cell, str)
    )
    return Notation.of(texts, found.grid.delimiter)


def _prepare_table(account: Account, notes: Sequence[str]) -> Typist:
    """Account for the table's columns and titles, and return what types its rows."""
    account.note("table", joined(account.block.header)[:200], account.table.name, "name")
    account_for_columns(account)
    read_dates(account)
    take_fitting_column(account)
    read_workings(account)
    account_across(account)
    account_for_figures(account, account_for_texts(account, notes))
    return Typist(account)


def _weigh_rows(typist: Typist, entries: list[Entry]) -> list[Entry]:
    """Decide which of a table's rows count, and question those that are in doubt."""
    account = typist.account
    if account.is_left_out:
        account.concerns.clear()
        for entry in entries:
            entry.leave_out(account.block.titles[-1] if account.block.titles else account.table.lv)
        return entries
    check_commas(account, entries)
    fill_by_hints(account, entries)
    sign_by_money(account, entries)
    heed_marks(account, entries)
    find_restated(account, entries)
    check_totals(account, entries, typist.owner)
    stamp_lines(account, entries)
    return entries


def _enter(entries: Sequence[Entry], result: FileResult) -> None:
    for entry in entries:
        account = entry.account
        result.report(account, entry.record, (*account.concerns, *entry.concerns))
        if entry.counts and entry.is_sound:
            result.records.setdefault(account.table.name, []).append(entry.record)
        elif not entry.counts and (line := describe_left_out(account.table, entry.record, entry.why_not))["entity"]:
            result.left_out.append(line)


def _report_empty(result: FileResult, *, is_empty: bool) -> None:
    if not is_empty or result.submissions or any(one["severity"] == "error" for one in result.problems):
        return
    if result.form:
        en = "The form has no figures. Fill it in, or do not send it."
        result.add(en, "Veidlapā nav neviena skaitļa. Aizpildiet to vai neiesniedziet.", code="form_empty")
    else:
        en = "The table has a header but no rows. Check that it is the right file."
        lv = "Tabulai ir virsraksts, bet nav rindu. Pārbaudiet, vai tas ir īstais fails."
        result.add(en, lv, code="table_empty", severity="warning")


def _hold_back_whole(result: FileResult) -> None:
    """A faulty row that names nobody could be anybody's, so no submission in its file is complete."""
    if (orphan := result.orphan) is None:
        return
    for method, entity, year in sorted(result.submissions, key=repr):
        result.add(
            "It is not clear whose this faulty line is, so the whole file is held back. Correct the line.",
            "Nav skaidrs, kam pieder šī kļūdainā rinda, tāpēc aizturēts viss fails. Izlabojiet rindu.",
            code="file_held_back",
            **{name: orphan[name] for name in ("sheet", "line", "cell", "table_name")},
            method=method,
            entity=entity,
            year=year,
        )
    # In a table of national rows, it could be the nation's.
    if orphan["method"] in result.national:
        orphan["fatal"] = True
