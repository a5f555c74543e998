"""Titles, notes and sheet names. One that states a scenario, a year, a plan, a rate or a basis is read or asked of."""

import re
from collections.abc import Iterator, Sequence

from pipelines.intake.account.bases import account_for_basis, account_for_rate
from pipelines.intake.account.state import Account, Text
from pipelines.intake.cells.values import is_actual, text_of, year_of
from pipelines.intake.choices import NO_EFFECT, Choice
from pipelines.intake.folding import fold, words
from pipelines.intake.layout.blocks import joined
from pipelines.intake.layout.titles import SEGMENTS, codes_in, find_years
from pipelines.intake.words import SHIPPED
from pipelines.tables.common import ACTUAL, SCENARIO, YEAR
from pipelines.tables.reading import HARMLESS, LEFT_OUT

_MARK = re.compile(r"[a-z]\d?|\d\d?[a-z]?|[ivx]+")
_NEAR_YEARS = 5


def account_for_texts(account: Account, elsewhere: Sequence[str]) -> list[Text]:
    """`elsewhere` are the notes on sheets that hold no table. Returns the texts that may still state a unit."""
    live = []
    for one in dict.fromkeys(_texts(account, elsewhere)):
        answer = account.words.answer("title", one.text, account.table.name)
        if answer and answer.means in (HARMLESS, LEFT_OUT):
            account.note(one.part, one.text, answer.means, answer.origin)
            account.is_left_out |= answer.means == LEFT_OUT and one.part != "note"
            continue
        account.note(one.part, one.text)
        live.append(one)
        if account.block.rows and not account.words.opens_with("title", one.text, "signature"):
            for check in (_scenario, _year, _plan, _subject, account_for_rate, account_for_basis):
                check(account, one)
    for at in account.amounts:
        for check in (account_for_rate, account_for_basis):
            check(account, Text("column", account.layout.texts[at]))
    return live


def _texts(account: Account, elsewhere: Sequence[str]) -> Iterator[Text]:
    block, form = account.block, account.result.form
    # A form's own sheets are named by us, and a drawing's layers have been read into its columns.
    is_read = account.grid.is_layer and SCENARIO.name in account.layout.names
    for text in (*block.heading, *block.titles, *account.layout.remarks):
        if text != account.sheet:
            yield Text("title", text)
        elif not is_read and not (form and any(text == sheet.name for sheet in form.sheets)):
            yield Text("sheet", text)
    for row in block.notes:
        text = joined(row)
        # What stands between two tables is the second's title, unless it is marked as a note.
        is_note = text.startswith("*") or account.words.opens_with("title", text, "remark")
        if block.is_last or is_note or (block.rows and row.line < block.rows[-1].line):
            yield Text("note", text, row.line)
    yield from (Text("note", text) for text in elsewhere)


def _given(account: Account, name: str) -> set[str]:
    """What a column, or else a label, says of the rows."""
    cells = [cell for at, one in account.layout.columns.items() if one.name == name for cell in account.values(at)]
    if not cells and name not in account.block.labelled:
        given = account.block.match.titled | account.constants
        return {str(given[name])} if name == YEAR.name and name in given else set()
    if not cells and (label := account.block.labelled.get(name)):
        return {text_of(label.value)} if label.value else set()
    return {text_of(cell) for cell in cells if cell}


def _scenario(account: Account, one: Text) -> None:
    if SCENARIO.name not in account.words.meanings("title", one.text):
        return
    name, by = _scenario_in(account, one.text)
    given = {ACTUAL if is_actual(text) else text for text in _given(account, SCENARIO.name)}
    is_free = not given and one.part != "note" and SCENARIO.name in account.table.names
    if name and is_free and account.constants.setdefault(SCENARIO.name, name) == name:
        account.note(one.part, one.text, f"scenario: {name}", by)
        # Over a year's figures, `2. variants` may be the report's second version.
        if account.table.yearly and name != ACTUAL and fold(SCENARIO.en)[:6] not in fold(one.text) and by == SHIPPED:
            en = "was read as a scenario, and not as what happened. If it is not one, reword it."
            lv = "nolasīts kā scenārijs, nevis kā faktiskie dati. Ja tas nav scenārijs, mainiet tekstu."
            choices = (Choice(SCENARIO.name, "It is a scenario", "Tas ir scenārijs"), NO_EFFECT)
            account.ask_of("scenario_taken_from_title", one, en, lv, choices=choices)
        return
    is_known = any(name == text or fold(name) in words(text) for text in given or {ACTUAL})
    if (name and not is_known) or (not name and not given and one.part != "note"):
        en = "names a scenario, but the rows were not read as one. If they are one, give them a scenario column."
        lv = "min scenāriju, bet rindas nav nolasītas kā šis scenārijs. Ja tās tam pieder, pievienojiet kolonnu."
        account.ask_of("scenario_named", one, en, lv)


def _scenario_in(account: Account, text: str) -> tuple[str, str]:
    """`B` from `Vēja parks, B variants`, and what decided. An answer makes any other text a scenario's name."""
    names, answer, said = set(), account.words.answer("title", text), account.words.shipped
    for segment in (text, *SEGMENTS.split(text)):
        rest = [word for word in said.besides("title", segment, SCENARIO.name) if word not in ("nr", "no")]
        if len(rest) == 1 and SCENARIO.name in said.meanings("title", segment):
            names.add(ACTUAL if is_actual(rest[0]) else rest[0].upper() if _MARK.fullmatch(rest[0]) else "")
    name = names.pop() if len(names) == 1 else ""
    return (name or text, answer.origin) if answer else (name, SHIPPED)


def _year(account: Account, one: Text) -> None:
    """A note may mention any year, unless it says no more than `* 2022. gada dati`."""
    said, table = account.words, account.table
    is_aside = one.part == "note" and len(said.besides("title", one.text, "filler")) > 1
    if is_aside or not (table.yearly and table.entity) or "citation" in said.meanings("title", one.text):
        return
    named = find_years(one.text)
    read = {year for text in _given(account, YEAR.name) if (year := year_of(text))} if named else set()
    if named.isdisjoint(read) and any(abs(year - other) <= _NEAR_YEARS for year in named for other in read):
        years = ", ".join(map(str, sorted(read)))
        en = f"names another year, but the rows were read as {years}. Correct whichever is wrong."
        lv = f"min citu gadu, bet rindas nolasītas kā {years}. gada dati. Izlabojiet nepareizo."
        account.ask_of("title_of_other_year", one, en, lv)


def _plan(account: Account, one: Text) -> None:
    """A project is a plan by nature, and so is a scenario."""
    if account.table.yearly and "plan" in account.words.meanings("title", one.text):
        scenarios = {*_given(account, SCENARIO.name), account.constants.get(SCENARIO.name, ACTUAL)}
        if all(map(is_actual, scenarios)):
            en = "speaks of a plan or a draft, but the rows were read as what happened. If they are not, remove them."
            lv = "min plānu vai melnrakstu, bet rindas nolasītas kā faktiskie dati. Ja tādas tās nav, izdzēsiet tās."
            account.ask_of("title_of_plan", one, en, lv)


def _subject(account: Account, one: Text) -> None:
    """What a title says the figures are of: a code, or money or a gas where they would be read as something else."""
    table, layout, units_in = account.table, account.layout, account.recogniser.units_in
    found = account.words.meanings("title", one.text) if one.part != "note" else {}
    for name, code in account.block.match.titled.items():
        is_year = name == YEAR.name and code in find_years(one.text)
        if is_year or (name != YEAR.name and code in codes_in(one.text, table, table.column(name), account.vocabulary)):
            account.note(one.part, one.text, f"{table.name}.{name}: {code}", "name")
    # A wide table has no header over its figures to say otherwise.
    is_gas = "substance" in found and layout.across
    bare = (at for at in account.amounts.keys() - layout.units.keys() if not units_in((layout.texts[at],)))
    is_money = "currency" in found and not account.unread_of("money") and list(bare)
    if is_gas or (is_money and "price" not in found):
        column = next(iter(layout.figures.values()))
        en = f'heads figures that would be read as "{table.en}: {column.en}". If that is right, reword it.'
        lv = f'ir virs skaitļiem, ko nolasītu kā "{table.lv}: {column.lv}". Ja tas ir pareizi, mainiet virsrakstu.'
        account.ask_of(
            "title_of_other_subject", one, en, lv, severity="error" if is_gas else "question", field=column.name
        )
