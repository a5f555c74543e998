"""Each column is read, harmless or open."""

import re
from collections.abc import Sequence

from pipelines.intake.account.state import Account, Concern, Unread
from pipelines.intake.cells.periods import is_date
from pipelines.intake.cells.units import factor_of, size_of
from pipelines.intake.cells.values import FIGURES, answer, text_of
from pipelines.intake.contract import Unreadable
from pipelines.intake.folding import fold, languages, words
from pipelines.intake.formats.grid import Cell
from pipelines.intake.layout.blocks import SAMPLE_ROWS
from pipelines.intake.layout.labels import readings
from pipelines.intake.layout.recognition import is_figure
from pipelines.intake.problems import quoted
from pipelines.intake.words import SHIPPED
from pipelines.tables.common import ACTUAL, SCENARIO
from pipelines.tables.model import Column
from pipelines.tables.reading import HARMLESS, HARMLESS_COLUMNS, OPEN, READINGS_OF_METER

_QUALIFIER = re.compile(r"[(\[,]| (of|in|for|per|at|par|uz|pēc|pie|ar|bez) ", re.IGNORECASE)
PLATE = re.compile(r"[A-Z]{2}[- ]\d{1,4}")
_NAME_WORDS = 4


def account_for_columns(account: Account) -> None:
    _unread_misfits(account)
    layout, block = account.layout, account.block
    for at, text in layout.texts.items():
        if column := layout.columns.get(at) or layout.figures.get(at):
            by = layout.everyday[at].origin if at in layout.everyday else "name"
            account.note("column", text, f"{account.table.name}.{column.name}", by)
        elif at not in layout.unknown:
            account.note("column", text, "unit" if at == layout.unit_column else HARMLESS, "name")
    filled = {at for row in block.rows for at in row.cells}
    headless = set() if _has_table_beside(account) else filled - layout.texts.keys() - layout.columns.keys()
    for at in sorted({*layout.unknown, *headless}):
        text = account.header(at)
        kind, by = _kind(account, at, text)
        account.unread[at] = Unread(text, kind)
        account.note("column", text, OPEN if kind == OPEN else HARMLESS, by)
        _refuse_misread(account, at, text)


def _unread_misfits(account: Account) -> None:
    """Take `Bio` over yes and no not for the bio share, nor `Building` over names for manure used in building."""
    layout = account.layout
    for at, column in layout.columns.items():
        word, cells = layout.everyday.get(at), account.values(at)[:SAMPLE_ROWS] if column.optional else []
        is_guess = (
            word.origin == SHIPPED if word else "place" in account.words.meanings("column", layout.texts.get(at, ""))
        )
        if (
            is_guess
            and at not in layout.units
            and cells
            and not any(account.cells.fits(column, cell) for cell in cells)
        ):
            account.layout = account.layout.unread(at)


def _kind(account: Account, at: int, text: str) -> tuple[str, str]:
    """Why the column is harmless, or that it is open; and what decided."""
    said, table = account.words, account.table
    if (given := said.answer("column", text, table.name)) and given.means in (HARMLESS, *HARMLESS_COLUMNS):
        return given.means, given.origin
    found = said.meanings("column", text, table.name)
    values = [text_of(cell).rstrip(".") for cell in account.values(at)]
    has_money = any("money" in said.meanings("column", other) for other in account.layout.texts.values())
    if "money" in found or ("amount_or_money" in found and has_money):
        return "money", SHIPPED
    # `Varianta Nr.` ends like a harmless header, but speaks of one of our columns.
    meant = meant_by(account, at)
    if meant and at in account.layout.everyday and meant.kind == "code" and _describes(account, at, meant):
        return "label", "values"
    is_listed = at not in account.layout.everyday and any(
        one.means in HARMLESS_COLUMNS for one in said.match_exactly("column", _QUALIFIER.split(text)[0], table.name)
    )
    is_ours = "status" in found or (meant and not is_listed and (meant.kind in FIGURES or meant.name == SCENARIO.name))
    heads = (
        head
        for label in (text, *languages(text))
        for head in (_QUALIFIER.split(label)[0], label, _drop_unit(account, label))
    )
    # The last word decides: `Izkraušanas vieta` is a place, but `Dokumenta statuss` is no document.
    kinds = (said.ending("column", head, HARMLESS_COLUMNS, table.name) for head in heads if at in account.layout.texts)
    has_unit = _drop_unit(account, text) != text  # `Diena, kWh` is the day tariff.
    kind = None if is_ours else next((one for one in kinds if one and not (one == "date" and has_unit)), None)
    may_count_rows = (kind or at not in account.layout.texts) and found.keys().isdisjoint(("date", "place"))
    if may_count_rows and values == [str(n + 1) for n in range(len(account.block.rows))]:
        return "ordinal", "values"
    is_vague = kind is None or (kind == "label" and len(fold(text)) < 3)
    # An invoice's number may look like a month, but not like a day.
    may_be_dates = is_vague or (kind == "document" and all(len(words(one.replace(".", " "))) > 2 for one in values[:9]))
    if may_be_dates and values and all(map(is_date, values)):
        return "date", "values"
    if kind:
        is_number = kind == "label" and ("document" in found or is_vague)
        # `Auto Nr.` and `Piegādātāja kods` end like any label.
        named = next((one for one in ("place", "sender") if one in found and kind == "label"), kind)
        is_reading = READINGS_OF_METER in said.meanings("value", text)
        return "document" if is_number else kind if is_reading else named, SHIPPED
    if values and all(said.opens_with("value", one, "received", "issued") for one in values):
        return "label", "values"
    return ("place", "values") if values and all(map(PLATE.fullmatch, values)) else (OPEN, "no_effect")


def _drop_unit(account: Account, header: str) -> str:
    label, _, last = header.rpartition(" ")
    return label if label and account.vocabulary.units.find(last) else header


def _describes(account: Account, at: int, column: Column) -> bool:
    """Whether a second column of names, as `Produkts` beside `Energonesējs`, nowhere contradicts the first."""
    find = account.vocabulary.codes(column).find
    places = [at, *(place for place, one in account.layout.columns.items() if one is column)]
    named = ({find(text_of(row.cells.get(place, ""))) for place in places} - {None} for row in account.block.rows)
    return all(len(codes) < 2 or any(str(code).isdigit() for code in codes) for codes in named)


def meant_by(account: Account, at: int) -> Column | None:
    """The column that the header nearly names, or that another header names better."""
    layout, text = account.layout, account.header(at)
    if at in layout.everyday:
        return account.table.column(layout.everyday[at].means.split()[0])
    found = {*account.words.meanings("column", text, account.table.name), *account.words.meanings("title", text)}
    named = (one for one in (*account.table.columns, SCENARIO) if one.name in found and one.optional)
    return layout.misspelt.get(at) or next((one for one in named if one.name not in layout.names), None)


def _has_table_beside(account: Account) -> bool:
    """Another table may begin level with this one's header, or with one of its first rows."""
    block, recogniser, table = account.block, account.recogniser, account.table
    read, other = account.layout.columns.keys() | account.layout.across.keys(), block.match.beside
    for row in () if other else block.rows[:SAMPLE_ROWS]:
        unread: dict[int, Cell] = {at: one for at, one in row.cells.items() if at not in read and isinstance(one, str)}
        if sum(recogniser.labels.find(text) is not None for text in unread.values()) > 1:
            match = recogniser.best([row._replace(cells=unread)], block.titles, block.labelled)
            other = other or (match.table if match and match.is_near and not match.missing else None)
    if other is table and not block.match.beside:
        fault = Unreadable(
            "The table beside this one was not read. Unless it is a summary, put it below or on its own sheet.",
            "Blakus esošā tabula nav nolasīta. Ja tā nav kopsavilkums, novietojiet to zemāk vai atsevišķā lapā.",
            "table_beside_unread",
        )
        account.concerns.append(Concern(fault, block.header.line, severity="warning"))
    elif other:
        en = f'The header holds both "{table.en}" and "{other.en}". Put one below the other, or on its own sheet.'
        lv = f'Virsrakstā ir gan "{table.lv}", gan "{other.lv}". Novietojiet tās vienu zem otras vai citā lapā.'
        account.refuse(Unreadable(en, lv, "tables_side_by_side"))
    return other is not None


def _refuse_misread(account: Account, at: int, text: str) -> None:
    """An organisation's rows must not pass for the nation's, nor a scenario's for what happened."""
    table, found = account.table, account.recogniser.submitters.find(text)
    values = (fold(text_of(cell)) for cell in account.values(at))
    # Where a table names who produced or sampled, a further name beside it misleads nobody.
    is_national = table.entity is None and all(column.kind not in ("name", "text") for column in table.columns)
    is_lacking = found and found[0].name not in table.names and (found[0].default == ACTUAL or is_national)
    is_owner = (meant := account.layout.misspelt.get(at)) and meant.name == table.entity and meant.optional
    if (is_lacking or is_owner) and set(values) - {ACTUAL, "faktiskais", "latvia", "latvija"}:
        en = f'The table "{table.en}" is not kept by {quoted(text)}. Send one set of rows without that column.'
        lv = f'Tabulu "{table.lv}" nedala pēc {quoted(text)}. Iesniedziet vienu rindu kopu bez šīs kolonnas.'
        if meant and is_owner:
            en = f'{quoted(text)} may name the owner of the rows. If so, head it "{meant.en}"; if not, remove it.'
            lv = f'{quoted(text)} var būt rindu īpašnieks. Ja tā ir, rakstiet "{meant.lv}"; ja ne, izdzēsiet kolonnu.'
        account.concerns += account.ask("column_not_kept", "column", text, en, lv, at=at, severity="error")


def could_hold(account: Account, at: int, column: Column, cells: Sequence[Cell]) -> bool:
    """Whether the cells, and any unit in their header, would do for the column."""
    cells = [cell for cell in cells[:100] if text_of(cell).strip("-–—")]
    if column.kind in ("text", "name"):
        # Any words would do, so only names that differ, or a mark such as `B`, pass for a scenario or an owner.
        names = [fold(text_of(cell)) for cell in cells if answer(cell) is None]
        is_short = all(len(words(text_of(cell))) <= _NAME_WORDS for cell in cells)
        is_telling = any(len(name) == 1 for name in names) or (len(names) > 1 and not all(map(is_figure, cells)))
        return is_short and is_telling and column.optional and column.name in (SCENARIO.name, account.table.entity)
    units = [unit for _, unit in readings(account.header(at)) if column.unit and size_of(unit, account.vocabulary)]
    if units or column.kind == "geometry":
        return bool(cells and units and factor_of(units[0], column, account.vocabulary))
    return sum(account.cells.fits(column, cell) for cell in cells) > (0 if column.kind == "code" else len(cells) / 2)
