"""A required column that a table lacks is taken from the rest of the file, with a question where that is a guess."""

from collections.abc import Sequence
from dataclasses import replace

from pipelines.intake.account.columns import could_hold
from pipelines.intake.account.ledger import Account, Doubt, Entry
from pipelines.intake.cells.units import size_of
from pipelines.intake.choices import Choice, offer_column
from pipelines.intake.contract import Unreadable
from pipelines.intake.layout.blocks import joined
from pipelines.intake.layout.labels import readings
from pipelines.intake.layout.recognition import find_assumed, unit_partner
from pipelines.intake.layout.titles import is_national
from pipelines.intake.problems import quoted
from pipelines.tables.model import Column
from pipelines.tables.reading import OPEN


def take_fitting_column(account: Account) -> None:
    """Where one required column is missing and one unknown column fits it, take it and ask."""
    table, layout = account.table, account.layout
    missing = [table.column(name) for name in account.missing if not find_assumed(table, name, account.words)]
    partners = [unit_partner(table, column) for column in missing]
    missing = [column for column in missing if column not in partners]
    if len(missing) != 1 or is_national(table) or layout.across:
        return
    places = _find_fitting(account, column := missing[0])
    if len(places) != 1 or column.kind not in ("number", "code"):
        return
    at, text = places[0], account.header(places[0])
    stated = [layout.units.get(at, ""), *(unit for _, unit in readings(text))]
    unit = next((unit for unit in stated if size_of(unit, account.vocabulary)), "") if column.kind == "number" else ""
    unknown = {place: one for place, one in layout.unknown.items() if place != at}
    units = layout.units | ({at: unit} if unit else {})
    texts = layout.texts | {at: text}
    account.layout = replace(layout, columns=layout.columns | {at: column}, unknown=unknown, units=units, texts=texts)
    del account.unread[at]
    account.missing.remove(column.name)
    en = f'The table has no column "{column.en}", so {quoted(text)} was taken for it. If it is not, add that column.'
    lv = f'Tabulā nav kolonnas "{column.lv}", tāpēc par to uzskatīta {quoted(text)}. Ja tā nav, pievienojiet kolonnu.'
    choices = [offer_column(column, unit)]
    account.doubts += account.ask("column_guessed", "column", text, en, lv, at=at, field=column.name, choices=choices)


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
        doubt = Doubt(Unreadable(en, lv, "column_missing"), account.block.header.line, near[0], column.name)
        account.doubts.append(doubt._replace(answer=("column", text), choices=(offer_column(column),)))


def fill_by_hints(account: Account, entries: Sequence[Entry]) -> None:
    """Tell what a fuel was used for from the other headers, the fuel itself or an answer, or else ask."""
    table, said = account.table, account.words
    for column in (table.column(name) for name in account.missing if find_assumed(table, name, said)):
        options = {one.code: Choice(one.code, one.en, one.lv) for one in column.options}
        header, assumed = joined(account.block.header), str(find_assumed(table, column.name, said))
        given = said.answer("hint", header, table.name)
        texts = (*(one.text for one in account.unread.values() if one.kind == "place"), *account.block.titles)
        hinted = {code for text in texts for code in said.meanings("hint", text, table.name) if code in options}
        coded = [one.name for one in table.columns if one.code_lists and one.name in table.key]
        for entry in entries:
            own = {one.means for name in coded for one in said.whole("hint", str(entry.record[name]), table.name)}
            own &= options.keys()
            found = hinted if len(hinted) == 1 else own
            code = found.copy().pop() if len(found) == 1 else given.means if given and given.means in options else None
            entry.record[column.name] = code or assumed
            if code:
                by = given.origin if given and len(found) != 1 else "seed"
                account.note("hint", column.lv, f"{table.name}.{column.name}: {code}", by)
            elif entry.counts:
                choices = sorted(options.values(), key=lambda one: one.means != assumed)
                taken = options[assumed]
                en = f'What was the fuel used for? The table has no column "{column.en}", so "{taken.en}" was assumed.'
                lv = f'Kam degviela izmantota? Tabulā nav kolonnas "{column.lv}", tāpēc pieņemts "{taken.lv}".'
                line = account.block.header.line
                entry.ask("value_assumed", "hint", header, en, lv, line=line, field=column.name, choices=choices)
