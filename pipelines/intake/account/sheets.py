"""What a file holds besides its tables' own parts: other sheets, stray lines and second tables."""

from collections.abc import Sequence

from pipelines.intake.account.state import Entry, FileResult, grouped
from pipelines.intake.contract import Unreadable
from pipelines.intake.forms.wording import COVER_SHEET
from pipelines.intake.layout.blocks import Scan, joined, unfinished_rows
from pipelines.intake.layout.recognition import Recogniser, is_figure
from pipelines.intake.ledger.lines import get_stamp
from pipelines.intake.problems import quoted
from pipelines.tables.model import InputTable
from pipelines.tables.reading import HARMLESS, OPEN


def _closest(found: Scan) -> tuple[str, str]:
    if (match := found.closest) is None:
        header = max(found.strays, key=lambda row: sum(isinstance(cell, str) for cell in row.cells.values()))
        shown = quoted(joined(header), 120)
        return (
            f"No table has the headers {shown}. Start from a form, or see the list of input tables.",
            f"Nevienai tabulai nav virsrakstu {shown}. Izmantojiet veidlapu vai ievades tabulu sarakstu.",
        )
    lacking = match.missing or match.table.columns
    return (
        f'The table "{match.table.en}" would also need: {", ".join(f"{one.en} ({one.name})" for one in lacking)}.',
        f'Tabulai "{match.table.lv}" vēl vajadzētu: {", ".join(one.lv for one in lacking)}.',
    )


def report_unknown(scans: Sequence[Scan], result: FileResult) -> None:
    if not scans:
        en, lv = "The file is empty. Send it again, or remove it.", "Fails ir tukšs. Nosūtiet to vēlreiz vai izņemiet."
        result.add(en, lv, code="file_empty")
        return
    best = max(scans, key=lambda found: len(found.closest.layout.names) if found.closest else 0)
    en, lv = _closest(best)
    result.add(
        f"The file was not understood. {en}", f"Fails nav atpazīts. {lv}", code="no_table_found", sheet=best.grid.sheet
    )
    for found in scans:
        result.note(found.grid.sheet, "table", found.grid.sheet or result.file, OPEN, "error")


def account_for_rest(found: Scan, recogniser: Recogniser, result: FileResult, *, is_cover: bool) -> None:
    """Say what was passed over in a file that was otherwise understood."""
    grid, sheet = found.grid, found.grid.sheet
    figures = [row for row in found.strays if len(row.cells) > 1 and any(map(is_figure, row.cells.values()))]
    wide = [row for row in figures if len(row.cells) > 2]
    # Labels above a table that is not known make its sheet look like a cover.
    has_table = (wide and sheet != COVER_SHEET) if is_cover else (figures or (len(found.strays) > 1 and found.closest))

    def ask(code: str, part: str, text: str, en: str, lv: str, line: int | None = None) -> None:
        if (answer := recogniser.words.answer("title", text)) and answer.means == HARMLESS:
            result.note(sheet, part, text, HARMLESS, answer.origin)
        else:
            result.ask_all(sheet, part, text, Unreadable(en, lv, code), line)

    if figures and result.form and any(sheet == one.name for one in result.form.sheets):
        en = "These figures have no header above them. Restore the form's header row."
        lv = "Virs šiem skaitļiem nav virsrakstu rindas. Atjaunojiet veidlapas virsrakstus."
        result.add(en, lv, code="form_header_missing", sheet=sheet, line=figures[0].line)
        result.orphan = result.orphan or result.problems[-1]
    elif not found.blocks and has_table:
        en, lv = _closest(found)
        en, lv = f"The sheet {quoted(sheet)} was not read. {en}", f"Lapa nav nolasīta. {lv}"
        ask("sheet_unread", "sheet", sheet or "", en, lv)
    elif found.blocks:
        between = [note for one in found.blocks if one.rows for note in one.notes if note.line < one.rows[-1].line]
        for row in wide + between + [row for one in found.blocks for row in unfinished_rows(one, recogniser)]:
            text = joined(row)
            en = (
                f"The line {quoted(text)} was taken for a note. If it is data, complete it and put it under the header."
            )
            lv = f"Rinda {quoted(text)} uzskatīta par piezīmi. Datu rindai jābūt pilnai un zem virsraksta."
            is_subheading = result.parts.get((sheet, "note", text)) == (HARMLESS, "values")
            if (recogniser.words.besides("value", text, "month") and not is_subheading) or row in wide:
                ask("line_taken_for_note", "note", text, en, lv, row.line)
    if grid.hidden and any(one["sheet"] == sheet for rows in result.records.values() for one in rows):
        en = f"The sheet {quoted(sheet)} is hidden, and was read. Delete it if it is out of date."
        lv = "Lapa ir paslēpta, bet ir nolasīta. Ja tā ir novecojusi, izdzēsiet to."
        ask("sheet_hidden", "sheet", sheet or "", en, lv)
    if grid.foreign_line:
        name = "DOS 775" if grid.encoding == "cp775" else "Windows-1257"
        en = f"The file is not Unicode, and was read as {name}. If names look wrong, save it as UTF-8."
        lv = f"Fails nav Unicode un ir nolasīts kā {name}. Ja nosaukumi ir sabojāti, saglabājiet to kā UTF-8."
        result.add(en, lv, code="encoding_guessed", line=grid.foreign_line, severity="warning")
    for text in [sheet] if sheet else ():
        result.note(sheet, "sheet", text)
    known = {text for where, _, text in result.parts if where == sheet}
    labelled = {one.line for block in found.blocks for one in block.labelled.values() if one.sheet == sheet}
    for row in (
        *found.strays[: None if found.blocks or not has_table else 0],
        *(n for b in found.blocks for n in b.notes),
    ):
        if joined(row) not in known and row.line not in labelled:
            result.note(sheet, "note", joined(row))


def ask_of_second_tables(table: InputTable, entries: Sequence[Entry]) -> None:
    """Ask about a second table of a sheet or a form, where no when, where or document tells it from the first."""
    form = entries[0].account.result.form
    own = {sheet.name for sheet in form.sheets} if form else set()
    if entries[0].account is entries[-1].account:
        return
    ordered = sorted(entries, key=lambda entry: entry.account.sheet not in own)
    for group in grouped(ordered, table.key) if table.additive else ():
        firsts: dict[str | None, Entry] = {}
        for entry in group:
            first_entry = firsts.setdefault(None if own else entry.account.sheet, entry)
            account, first = entry.account, first_entry.account
            stamps = get_stamp(entry.record), get_stamp(first_entry.record)
            are_dated, is_elsewhere = all(one.first for one in stamps), len({one[3:6] for one in stamps}) > 1
            are_apart = are_dated or (is_elsewhere and not any(one.is_total for one in stamps))
            # The ledger itself asks about a form's total beside another sheet's lines.
            if first is account or account.sheet in own or are_apart or (own and not stamps[0].is_total):
                continue
            title = account.block.titles[-1] if account.block.titles else table.lv
            line, where = first.block.rows[0].line, "" if first.sheet == account.sheet else f" [{first.sheet}]"
            en = f"{quoted(title)} has rows for the same things as the table at line {line}{where}."
            lv = f"{quoted(title)} ir rindas par to pašu, par ko tabulā {line}. rindā{where}."
            en, lv = f"{en} Both count: remove any copy or plan.", f"{lv} Izmantotas abas: kopiju vai plānu izņemiet."
            entry.ask("second_table", "title", title, en, lv)
