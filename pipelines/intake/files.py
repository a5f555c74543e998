"""One file's sheets as records and problems."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pipelines.intake.cells.numbers import Notation
from pipelines.intake.folding import fold, tidy
from pipelines.intake.formats.grid import Grid, Row
from pipelines.intake.layout.blocks import Labelled, Scan, answered, labelled_cells, scan
from pipelines.intake.layout.recognition import Match, Recogniser, figure_columns, is_figure
from pipelines.intake.problems import problem
from pipelines.intake.records import BlockReader, Reading
from pipelines.tables.catalog import all_forms
from pipelines.tables.forms import Block, Form

COVER_SHEET = "Titullapa"
LISTS_SHEET = "Saraksti - Lists"
OPTIONAL_REMARK = "Nav obligāts / Optional"
SCENARIO_REMARK = "Faktiskajiem datiem atstājiet tukšu\nLeave blank for what really happened"
_COVER_ROWS = 60


def read_grids(name: str, grids: Sequence[Grid], recogniser: Recogniser, *, has_bulk: bool = False) -> Reading:
    """`has_bulk` says that another sheet of the file was recognised as a bulk table."""
    grids = [grid for grid in grids if grid.rows and grid.sheet != LISTS_SHEET]
    reading = Reading(name, _form_of(grids))
    if reading.form:
        grids = _without_headings(grids, reading.form)
    cover, cover_sheets = _cover(grids, recogniser, reading)
    scans = [scan(grid, recogniser, cover) for grid in grids]
    for found in scans:
        notation = _notation(found)
        for block in found.blocks:
            BlockReader(block, found.grid, recogniser, notation, reading).read()
    if has_bulk or reading.form or any(found.blocks for found in scans):
        for found in scans:
            _report_unread(found, reading, found.grid.sheet in cover_sheets)
    else:
        _report_unknown(scans, reading)
    is_silent = not reading.records and not any(one["severity"] == "error" for one in reading.problems)
    if is_silent and reading.form:
        _add(
            reading,
            "The form has no figures. Fill it in, or take it out of the inbox.",
            "Veidlapā nav neviena skaitļa. Aizpildiet to vai izņemiet no mapes.",
        )
    elif is_silent and not has_bulk:
        _add(
            reading,
            "The table has a header but no rows. Check that it is the right file.",
            "Tabulai ir virsraksts, bet nav rindu. Pārbaudiet, vai tas ir īstais fails.",
            severity="warning",
        )
    _hold_back_whole(reading)
    return reading


def _add(reading: Reading, message: str, message_lv: str, **more: Any) -> None:
    reading.problems.append(problem(message, message_lv, file=reading.file, **more))


def _form_of(grids: Sequence[Grid]) -> Form | None:
    """The form whose title the workbook bears or, failing that, most of whose sheets it has."""
    tops = {
        fold(cell) for grid in grids for row in grid.rows[:4] for cell in row.cells.values() if isinstance(cell, str)
    }
    sheets = {grid.sheet for grid in grids}
    for form in all_forms().values():
        kept = sum(sheet.name in sheets for sheet in form.sheets)
        if fold(form.lv) in tops or (COVER_SHEET in sheets and kept > len(form.sheets) / 2):
            return form
    return None


def headings_of(block: Block) -> list[str]:
    """The title and hints that a form prints above a block."""
    return [text for text in (" / ".join(dict.fromkeys((block.lv, block.en))), block.hint_lv, block.hint_en) if text]


def _without_headings(grids: Sequence[Grid], form: Form) -> list[Grid]:
    """A form's own words say nothing about the figures, though they may look like a code, a unit or a header."""
    known = {tidy(text) for sheet in form.sheets for block in sheet.blocks for text in headings_of(block)}

    def is_heading(row: Row) -> bool:
        return len(row.cells) == 1 and tidy(str(*row.cells.values())) in known

    return [replace(grid, rows=[row for row in grid.rows if not is_heading(row)]) for grid in grids]


def _cover(
    grids: Sequence[Grid], recogniser: Recogniser, reading: Reading
) -> tuple[dict[str, Labelled], set[str | None]]:
    """The labelled cells of the sheets that hold no table. A label on which two such sheets differ says nothing."""
    form = reading.form
    sheets = [grid for grid in grids if form and grid.sheet == COVER_SHEET]
    if not sheets and len(grids) > 1:
        short = (grid for grid in grids if len(grid.rows) <= _COVER_ROWS)
        labelled = (grid for grid in short if any(labelled_cells(row, None, recogniser) for row in grid.rows))
        sheets = [grid for grid in labelled if not scan(grid, recogniser, {}).blocks]
    values: dict[str, list[Labelled]] = {}
    for grid in sheets:
        for row in grid.rows:
            # A remark may stand to the right of a form's answer.
            first = min(row.cells)
            pair = row._replace(cells={at: cell for at, cell in row.cells.items() if at <= first + 1})
            cells = labelled_cells(pair if form else row, grid.sheet, recogniser)
            for name, value in (cells if form else answered(cells)).items():
                values.setdefault(name, []).append(value)
                beside = (fold(str(cell)) for at, cell in row.cells.items() if form and at not in pair.cells)
                if set(beside) - {fold(OPTIONAL_REMARK), fold(SCENARIO_REMARK)}:
                    en = f"The answer was read from {value.cell}, not from the cells after it. Check that it is there."
                    lv = f"Atbilde nolasīta no {value.cell}, nevis no šūnām aiz tās. Pārbaudiet, vai tā ir šajā šūnā."
                    _add(reading, en, lv, sheet=grid.sheet, line=row.line, cell=value.cell, severity="warning")
    cover = {name: found[0] for name, found in values.items() if len({one.value for one in found}) == 1}
    return cover, {grid.sheet for grid in sheets}


def _notation(found: Scan) -> Notation:
    texts = (
        cell
        for block in found.blocks
        for places in (figure_columns(block.match.layout).keys() | block.match.layout.totals,)
        for row in (*block.rows, *block.totals)
        for at, cell in row.cells.items()
        if at in places and isinstance(cell, str)
    )
    return Notation.of(texts, found.grid.delimiter)


def _closest(match: Match | None) -> tuple[str, str]:
    if match is None:
        return (
            "No header names a column of any table. Start from a template, or see the list of input tables.",
            "Neviens virsraksts neatbilst nevienas tabulas kolonnai. Izmantojiet veidlapu vai ievades tabulu sarakstu.",
        )
    lacking = match.missing or match.table.columns
    return (
        f'The closest table is "{match.table.en}", which also needs: {", ".join(one.name for one in lacking)}.',
        f'Tuvākā tabula ir "{match.table.lv}", kurai vēl vajag: {", ".join(one.lv for one in lacking)}.',
    )


def _report_unknown(scans: Sequence[Scan], reading: Reading) -> None:
    if not scans:
        _add(
            reading,
            "The file is empty. Send it again, or remove it.",
            "Fails ir tukšs. Nosūtiet to vēlreiz vai izņemiet.",
        )
        return
    best = max(scans, key=lambda found: len(found.closest.layout.names) if found.closest else 0)
    en, lv = _closest(best.closest)
    _add(reading, f"The file was not understood. {en}", f"Fails nav atpazīts. {lv}", sheet=best.grid.sheet)


def _report_unread(found: Scan, reading: Reading, is_cover: bool) -> None:
    """Say what was passed over in a file that was otherwise understood."""
    sheet = found.grid.sheet
    figures = [row for row in found.strays if len(row.cells) > 1 and any(map(is_figure, row.cells.values()))]
    if figures and reading.form and any(sheet == one.name for one in reading.form.sheets):
        _add(
            reading,
            "These figures have no header above them. Restore the form's header row.",
            "Virs šiem skaitļiem nav virsrakstu rindas. Atjaunojiet veidlapas virsrakstus.",
            sheet=sheet,
            line=figures[0].line,
        )
        reading.orphan = reading.orphan or reading.problems[-1]
    elif not found.blocks and not is_cover and (figures or len(found.strays) > 1 and found.closest):
        en, lv = _closest(found.closest)
        _add(reading, f"The sheet was not read. {en}", f"Lapa nav nolasīta. {lv}", sheet=sheet, severity="warning")
    elif found.blocks:
        between = [note for one in found.blocks if one.rows for note in one.notes if note.line < one.rows[-1].line]
        for row in [row for row in figures if len(row.cells) > 2] + between:
            _add(
                reading,
                "The line was taken for a note and not read. If it is data, complete it and put it under the header.",
                "Rinda uzskatīta par piezīmi un nav nolasīta. Datu rindai jābūt pilnai un zem virsraksta.",
                sheet=sheet,
                line=row.line,
                severity="warning",
            )
    if found.grid.foreign_line:
        _add(
            reading,
            "The file was read as Windows-1257, but has letters that are not Latvian. If names look wrong, use UTF-8.",
            "Fails nolasīts kā Windows-1257, bet tajā ir sveši burti. Ja nosaukumi ir sabojāti, saglabājiet kā UTF-8.",
            line=found.grid.foreign_line,
            severity="warning",
        )
    if found.grid.hidden and any(block.rows for block in found.blocks) and not reading.form:
        _add(
            reading,
            "The sheet is hidden, and was read. Delete it if it is out of date.",
            "Lapa ir paslēpta, bet ir nolasīta. Ja tā ir novecojusi, izdzēsiet to.",
            sheet=sheet,
            severity="warning",
        )


def _hold_back_whole(reading: Reading) -> None:
    """A faulty row that names nobody could be anybody's, so no submission in its file is complete."""
    if (orphan := reading.orphan) is None:
        return
    for method, entity, year in sorted(reading.submissions, key=repr):
        _add(
            reading,
            "It is not clear whose this faulty line is, so the whole file is held back. Correct the line.",
            "Nav skaidrs, kam pieder šī kļūdainā rinda, tāpēc aizturēts viss fails. Izlabojiet rindu.",
            **{name: orphan[name] for name in ("sheet", "line", "cell")},
            method=method,
            entity=entity,
            year=year,
        )
    # In a table of national rows, it could be the nation's.
    if orphan["method"] in reading.national:
        orphan["fatal"] = True
