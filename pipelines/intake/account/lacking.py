"""A required column that a table lacks is taken from the rest of the file, with a question where that is a guess."""

from collections.abc import Sequence
from dataclasses import replace

from pipelines.intake.account.columns import could_hold
from pipelines.intake.account.state import Account, Concern, Entry, grouped
from pipelines.intake.cells.units import size_of
from pipelines.intake.choices import Choice, offer_column
from pipelines.intake.contract import Unreadable
from pipelines.intake.layout.blocks import joined
from pipelines.intake.layout.labels import readings
from pipelines.intake.layout.recognition import find_assumed, unit_partner
from pipelines.intake.problems import quoted
from pipelines.intake.words import SHIPPED
from pipelines.tables.model import Column
from pipelines.tables.reading import OPEN

_QUESTIONS = {"use": ("What was the fuel used for?", "Kam degviela izmantota?")}


def take_fitting_column(account: Account) -> None:
    """Where one required column is missing and one unknown column fits it, take it and ask."""
    table, layout = account.table, account.layout
    missing = [table.column(name) for name in account.missing if not find_assumed(layout, name, account.words)]
    partners = [unit_partner(table, column) for column in missing]
    missing = [column for column in missing if column not in partners]
    is_named = table.entity in layout.names or table.entity in account.block.labelled
    if len(missing) != 1 or not is_named or layout.across:
        return
    places = _find_fitting(account, column := missing[0])
    if len(places) != 1 or column.kind not in ("number", "code", "text"):
        return
    at, text = places[0], account.header(places[0])
    stated = [layout.units.get(at, ""), *(unit for _, unit in readings(text))]
    unit = next((unit for unit in stated if size_of(unit, account.vocabulary)), "") if column.kind == "number" else ""
    units = layout.units | ({at: unit} if unit else {})
    account.layout = replace(layout.take(at, column), units=units, texts=layout.texts | {at: text})
    del account.unread[at]
    account.missing.remove(column.name)
    en = f'The table has no column "{column.en}", so {quoted(text)} was taken for it. If it is not, add that column.'
    lv = f'Tabulā nav kolonnas "{column.lv}", tāpēc par to uzskatīta {quoted(text)}. Ja tā nav, pievienojiet kolonnu.'
    choices = [offer_column(column, unit)]
    account.concerns += account.ask("column_guessed", "column", text, en, lv, at=at, field=column.name, choices=choices)


def _find_fitting(account: Account, column: Column) -> list[int]:
    """Find the unknown columns that could be this one. A header that is nearly its name outranks the rest."""
    near = [at for at, one in account.layout.misspelt.items() if one.name == column.name and at in account.unread]
    fitting = [at for at in account.unread_of(OPEN) if could_hold(account, at, column, account.values(at))]
    return [at for at in fitting if at in near] or fitting


def refuse_missing(account: Account, missing: Sequence[Column]) -> None:
    """Name each column that the table needs and lacks, with the unknown column that is most like it."""
    table = account.table
    for column in missing:
        en = f'The table "{table.en}" has no column "{column.en}" ({column.name}). Add it.'
        lv = f'Tabulā "{table.lv}" nav kolonnas "{column.lv}". Pievienojiet to.'
        near = [at for at, one in account.layout.misspelt.items() if one is column] + _find_fitting(account, column)
        if not near:
            account.refuse(Unreadable(en, lv, "column_missing"), None, column.name)
            continue
        text = account.header(near[0])
        en, lv = f"{en} If {quoted(text)} is that column, rename it.", f"{lv} Ja tā ir {quoted(text)}, pārdēvējiet to."
        concern = Concern(Unreadable(en, lv, "column_missing"), account.block.header.line, near[0], column.name)
        account.concerns.append(concern._replace(answer=("column", text), choices=(offer_column(column),)))


def fill_by_hints(account: Account, entries: Sequence[Entry]) -> None:
    """Fill a column that may be assumed, such as a fuel's use: from an answer, other words or the line's own codes."""
    table, said = account.table, account.words
    coded = [one.name for one in table.columns if one.code_lists and one.name in table.key]
    texts = (*(one.text for one in account.unread.values() if one.kind == "place"), *account.block.titles)
    texts += (
        tuple(joined(row) for row in account.block.notes if row.line < account.block.rows[-1].line) if entries else ()
    )
    # What a line is of comes first, as it may tell its use.
    for column in sorted(map(table.column, account.missing), key=lambda one: one.name not in coded):
        if not (assumed := find_assumed(account.layout, column.name, said)):
            continue
        options = {one.code: Choice(one.code, one.en, one.lv) for one in account.vocabulary.codes(column).options}
        choices = sorted(options.values(), key=lambda one: one.means != assumed)
        asked = f"{column.name}: {joined(account.block.header)}"
        given = said.answer("hint", asked, table.name)
        hinted = {code for text in texts for code in said.meanings("hint", text, table.name) if code in options}
        for group in grouped(entries, coded):
            own = {
                one.means
                for name in coded
                for one in said.match_exactly("hint", str(group[0].record[name]), table.name)
            }
            found = [(one, SHIPPED) for codes in (hinted, own & options.keys()) if len(codes) == 1 for one in codes]
            found += [(given.means, given.origin)] if given and given.means in options else []
            for entry in group:
                entry.record[column.name] = found[0][0] if found else assumed
                if not found:
                    _ask_for_value(entry, column, asked, choices)
            for code, origin in found[:1]:
                account.note("hint", column.lv, f"{table.name}.{column.name}: {code}", origin)


def _ask_for_value(entry: Entry, column: Column, text: str, choices: Sequence[Choice]) -> None:
    en, lv = _QUESTIONS.get(column.name, ("What are the figures of?", "Par ko ir šie skaitļi?"))
    en += f' The table has no column "{column.en}", so "{choices[0].en}" was assumed.'
    lv += f' Tabulā nav kolonnas "{column.lv}", tāpēc pieņemts "{choices[0].lv}".'
    line = entry.account.block.header.line
    entry.ask("value_assumed", "hint", text, en, lv, line=line, field=column.name, choices=choices)
