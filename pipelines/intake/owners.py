"""Whose file it is. Rows that nobody has signed are the nation's only if the file names no submitter anywhere."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pipelines.intake.account.columns import meant_by
from pipelines.intake.account.state import QUESTION, Account, Concern, Entry, FileResult
from pipelines.intake.cells.values import answer, text_of
from pipelines.intake.contract import Unreadable
from pipelines.intake.folding import words
from pipelines.intake.formats.grid import Cell
from pipelines.intake.layout.blocks import Scan, joined
from pipelines.intake.layout.recognition import Recogniser, is_figure
from pipelines.intake.layout.titles import is_national
from pipelines.intake.names import identity, is_nation, names_a_firm
from pipelines.intake.problems import quoted, staff_row
from pipelines.tables.catalog import find_method
from pipelines.tables.common import NATION
from pipelines.tables.model import InputTable
from pipelines.tables.reading import HARMLESS, OPEN, READING_WORDS

Tables = Mapping[Account, list[Entry]]
_NAME_WORDS = 6


class Sender(NamedTuple):
    name: str
    column: str
    method: str
    signs_the_file: bool
    """Named on a cover or above a table, and not in a row."""


class Hint(NamedTuple):
    """A part of the file that may name a submitter, though it was not read as a name."""

    part: str
    text: str
    line: int | None


def settle_owners(tables: Tables, scans: Sequence[Scan], recogniser: Recogniser, result: FileResult) -> None:
    """Give unsigned rows to the submitter that the file names, and take out those that would pass for the nation's."""
    if not any(one.table.entity for one in recogniser.headers.values()):
        return  # A reference file is the staff's.
    counted = {account: entries for account, entries in tables.items() if not account.is_left_out}
    senders = list(dict.fromkeys(_find_senders(counted, scans, recogniser)))
    result.senders = sorted({(one.method, one.name) for one in senders})
    for account, entries in counted.items():
        entity = account.table.entity
        if senders and entity and account.table.column(entity).optional:
            _take_names_from_above(account, entries, senders)
        if not entries and is_national(account.table) and (senders or any(_find_hints(account, scans, result))):
            account.is_left_out = True  # Even a total with no rows under it would be a fault of the nation's.
        if not (national := [entry for entry in entries if _is_national(entry)]):
            continue
        if senders and national[0].entity == NATION and not any(one.signs_the_file for one in senders):
            _warn_of_shared_list(national[0], senders[0])
        elif senders:
            _refuse_as_submitters(national[0], next((one for one in senders if one.signs_the_file), senders[0]))
            entries[:] = [entry for entry in entries if not _is_national(entry)]
        elif any(map(_is_signed, national)):
            continue
        elif hint := next(_find_hints(account, scans, result), None):
            _refuse_as_unclear(account, hint)
            entries.clear()
        elif like := _find_like_table(account, recogniser):
            _refuse_as_either(account, like)
            entries.clear()


def _is_national(entry: Entry) -> bool:
    table = entry.account.table
    if table.entity is None or table.column(table.entity).optional:
        return entry.entity is None
    return table.entity_sends and entry.entity == NATION


def _is_signed(entry: Entry) -> bool:
    """Tell whether the row, or else a label over it, says in so many words that it is the nation's."""
    account = entry.account
    places = [at for at, column in account.layout.columns.items() if column.name == account.table.entity]
    cells = [entry.row.cells[at] for at in places if at in entry.row.cells]
    return any(
        is_nation(text_of(cell)) for cell in cells or [one.value or "" for one in account.block.labelled.values()]
    )


def is_name(cell: Cell | None) -> bool:
    return cell is not None and bool(words(text_of(cell))) and not is_nation(text_of(cell))


def _match_methods(scans: Sequence[Scan], recogniser: Recogniser) -> dict[str, str]:
    """Give each column that names a sender its method: that of a table in the file, or else the first that has it."""
    known = sorted((one.table for one in recogniser.headers.values()), key=lambda one: find_method(one.method).position)
    tables = [*(block.match.table for found in scans for block in found.blocks), *known]
    return {table.entity: table.method for table in reversed(tables) if table.entity and table.entity_sends}


def find_labelled_senders(scans: Sequence[Scan], recogniser: Recogniser) -> Iterator[Sender]:
    """Find the submitters that are named on a cover or above a table."""
    methods = _match_methods(scans, recogniser)
    for labelled in (one for found in scans for one in (found.labelled, *(block.labelled for block in found.blocks))):
        for column, label in labelled.items():
            if column in methods and is_name(label.value):
                yield Sender(text_of(label.value or ""), column, methods[column], True)


def _find_senders(tables: Tables, scans: Sequence[Scan], recogniser: Recogniser) -> Iterator[Sender]:
    """Find the submitters that the file names in rows, beside labels, and in columns that their table lacks."""
    for account, entries in tables.items():
        if account.table.entity and account.table.entity_sends:
            names = dict.fromkeys(entry.entity for entry in entries)
            for name in (name for name in names if isinstance(name, str) and name != NATION):
                yield Sender(name, account.table.entity, account.table.method, False)
    methods = _match_methods(scans, recogniser)
    yield from find_labelled_senders(scans, recogniser)
    for account in (account for account in tables if account.table.entity is None):
        for at, unread in account.unread.items():
            found = recogniser.submitters.find(unread.text)
            if found and (column := found[0].name) in methods and not _is_answered(account, "column", unread.text):
                cells = filter(is_name, account.values(at))
                yield from (Sender(text_of(cell), column, methods[column], False) for cell in cells)


def _take_names_from_above(account: Account, entries: Sequence[Entry], senders: Sequence[Sender]) -> None:
    """Give a row with a blank name the name of the row above it, or else the one name that the file has."""
    column = account.table.column(account.table.entity or "")
    names = {one.name for one in senders if one.column == column.name}
    label = account.block.labelled.get(column.name)
    heading = text_of(label.value) if label and label.value and is_name(label.value) else None
    above, asked = heading or (names.pop() if len(names) == 1 else None), {heading}
    if label and heading and not label.is_alone and column.name not in account.layout.names:
        fault = Unreadable(
            f"The rows were taken to belong to {quoted(heading)}. If they are the nation's, write Latvia here.",
            f"Pieņemts, ka rindas pieder {quoted(heading)}. Ja tie ir valsts dati, šeit rakstiet Latvija.",
            code="name_taken_from_letterhead",
        )
        account.concerns.append(Concern(fault, label.line, None, column.name, "warning", label=label))
    for entry in entries:
        if entry.entity is not None or _is_signed(entry):
            above = entry.entity if isinstance(entry.entity, str) else None
        elif above:
            entry.record[column.name] = above
            if above not in asked:
                asked.add(above)
                fault = Unreadable(
                    f"Rows with no name were taken to belong to {quoted(above)}. Write the name in each row. "
                    "The nation's rows need a file of their own.",
                    f"Pieņemts, ka rindas bez nosaukuma pieder {quoted(above)}. Ierakstiet nosaukumu katrā rindā. "
                    "Valsts rindām vajadzīgs atsevišķs fails.",
                    code="name_taken_from_above",
                )
                entry.concerns.append(Concern(fault, entry.row.line, field=column.name, severity=QUESTION))


def _is_answered(account: Account, part: str, text: str) -> bool:
    return account.words.answer(part, text, account.table.name) is not None


def _find_hints(account: Account, scans: Sequence[Scan], result: FileResult) -> Iterator[Hint]:
    """Find a firm's name in a title or the file's name, and columns that are not understood and hold names."""
    said, header = account.words, account.block.header.line
    rows = [row for found in scans for row in (*found.strays, *(note for one in found.blocks for note in one.notes))]
    titles = [(result.file, None), *((found.grid.sheet or "", None) for found in scans)]
    for text, line in (*titles, *((joined(row), row.line) for row in rows)):
        is_credit = said.opens_with("title", text, "signature", "remark")
        if names_a_firm(text) and not is_credit and not _is_answered(account, "title", text):
            yield Hint("title", text, line)
    for at, unread in account.unread.items():
        texts = [cell for cell in account.values(at) if isinstance(cell, str) and is_name(cell)]
        # A remark may mention a firm, but one that is only a firm's name in each row is no remark.
        is_remark = unread.kind == "note" and not all(identity(one)[1] for one in texts)
        is_credit = is_remark or said.opens_with("title", unread.text, "signature")
        are_names = all(len(words(one)) <= _NAME_WORDS and not is_figure(one) and answer(one) is None for one in texts)
        meant = meant_by(account, at)
        may_be_owner = unread.kind == OPEN and are_names and (meant is None or meant.name == account.table.entity)
        is_telling = may_be_owner or (not is_credit and any(map(names_a_firm, texts)))
        if texts and is_telling and not _is_answered(account, "column", unread.text):
            yield Hint("column", unread.text, header)
    for at in {*account.layout.columns, *account.layout.figures}:
        column = account.layout.columns.get(at)
        # A name that could not be read, such as #REF!, or one under a header that was meant for another column.
        is_unread = column and column.name == account.table.entity and any(map(is_name, account.values(at)))
        is_astray = not (column and column.kind == "text") and any(map(names_a_firm, map(text_of, account.values(at))))
        if is_unread or (is_astray and not _is_answered(account, "column", account.header(at))):
            yield Hint("column", account.header(at), header)


def _find_like_table(account: Account, recogniser: Recogniser) -> InputTable | None:
    """Find a submitters' table that has every column of this faulty header, which then need not be the nation's."""
    if not any(concern.severity == "error" for concern in account.concerns):
        return None
    across = {name for values in account.layout.across.values() for name in values}
    wide = account.table.wide if across else None
    names = {*account.layout.names, *account.block.match.titled} - ({wide.value, *wide.implied} if wide else set())
    for table in (one.table for one in recogniser.headers.values()):
        has_layout = across <= set(table.wide.across if table.wide else ())
        if not is_national(table) and table.entity_sends and has_layout and names <= set(table.names):
            return table
    return None


def _add_problem(account: Account, line: int | None, en: str, lv: str, *, code: str, **more: object) -> None:
    account.result.add(en, lv, code=code, sheet=account.sheet, line=line, table_name=account.table.name, **more)


def _refuse_as_submitters(first: Entry, sender: Sender) -> None:
    table, name = first.account.table, quoted(sender.name)
    if table.entity:
        en, lv = "Write the owner in each row, or remove the rows.", "Norādiet rindu īpašnieku vai izdzēsiet tās."
    else:
        en, lv = f'The table "{table.en}" is only for the nation: remove it.', f'Tabula "{table.lv}" ir tikai valstij.'
        lv += " Izdzēsiet to."
    _add_problem(
        first.account,
        first.row.line,
        f"The file names {name}, so it cannot hold rows of the nation. {en} "
        "If the figures are the nation's, put them in a file that names nobody but Latvia.",
        f"Failā minēts {name}, tāpēc tajā nevar būt valsts rindu. {lv} "
        "Ja tie ir valsts dati, ievietojiet tos failā, kurā minēta tikai Latvija.",
        code="national_rows_in_named_file" if table.entity else "national_table_in_named_file",
        method=sender.method,
        entity=sender.name,
    )


def _refuse_as_unclear(account: Account, hint: Hint) -> None:
    row = staff_row(READING_WORDS.name, is_error=True, part=hint.part, text=hint.text, means=HARMLESS)
    shown, table = quoted(hint.text), account.table
    en = lv = ""
    if table.entity:
        owner = table.column(table.entity)
        en = f' If they are a submitter\'s, give the name in a column headed "{owner.en}".'
        lv = f' Ja tās pieder iesniedzējam, norādiet nosaukumu kolonnā "{owner.lv}".'
    _add_problem(
        account,
        hint.line,
        f"{shown} may name the owner of the rows, so they were not taken as the nation's.{en} "
        f'If they are the nation\'s, write "Organisation: Latvia" above the table.{row[0]}',
        f"{shown} var norādīt rindu īpašnieku, tāpēc tās nav pieņemtas kā valsts dati.{lv} "
        f'Ja tie ir valsts dati, virs tabulas rakstiet "Organizācija: Latvija".{row[1]}',
        code="owner_unclear",
        method=table.method,
    )
    account.note(hint.part, hint.text, OPEN, "error")


def _refuse_as_either(account: Account, like: InputTable) -> None:
    fault = next(concern.fault for concern in account.concerns if concern.severity == "error")
    owner = like.column(like.entity or "")
    _add_problem(
        account,
        account.block.header.line,
        f'The table names nobody, and was not used. If it is a submitter\'s "{like.en}", add "{owner.en}" and any '
        f"other columns that it lacks. If it is the nation's: {fault.message}",
        f'Tabulā nav minēts iesniedzējs, un tā nav izmantota. Ja tā ir iesniedzēja "{like.lv}", pievienojiet '
        f'"{owner.lv}" un citas trūkstošās kolonnas. Ja tie ir valsts dati: {fault.message_lv}',
        code="submitters_or_national_table",
        method=like.method,
    )


def _warn_of_shared_list(first: Entry, sender: Sender) -> None:
    """Tell staff of rows signed by the nation in a list of several names, which they may have compiled themselves."""
    _add_problem(
        first.account,
        first.row.line,
        f"Rows signed Latvia were taken as the nation's, though the file names {quoted(sender.name)} too. "
        "If a submitter sent them, remove them. If not, move them to a file of their own.",
        f"Rindas ar nosaukumu Latvija pieņemtas kā valsts dati, lai gan failā minēts arī {quoted(sender.name)}. "
        "Ja tās atsūtījis iesniedzējs, izdzēsiet tās. Ja ne, pārvietojiet tās uz atsevišķu failu.",
        severity="warning",
        code="nation_listed_with_submitters",
        method=first.account.table.method,
        entity=NATION,
    )
