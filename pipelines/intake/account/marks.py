"""Words in a row that say it does not count, or not as it stands: a plan, a cancelled waybill, `t.sk.`, a car wash."""

import re
from collections.abc import Sequence

from pipelines.intake.account.bases import BASES, RATES
from pipelines.intake.account.state import Account, Entry, Unread, grouped
from pipelines.intake.cells.periods import read_period
from pipelines.intake.cells.values import answer, text_of
from pipelines.intake.choices import Choice
from pipelines.intake.formats.grid import Cell
from pipelines.intake.layout.blocks import joined
from pipelines.intake.problems import quoted
from pipelines.intake.words import SHIPPED
from pipelines.tables.common import ACTUAL, SCENARIO
from pipelines.tables.reading import HARMLESS, LEFT_OUT, OPEN

_LONGEST_NAME = 40
_MOST_METERS = 50
_STATUS = {
    "cancelled": ("does not count", "nav spēkā"),
    "plan": ("is not what happened this year", "nav šī gada faktiskie dati"),
    "part": ("is part of a row above", "ir daļa no iepriekšējās rindas"),
    "not_used": ("is of something sent out or made on site", "ir par aizvesto, pārdoto vai pašu saražoto"),
    "credit": ("is a credit or a balance", "ir kredīts vai atlikums"),
    "basis": ("is a rate, or on another basis", "ir dota uz vienību vai citā bāzē"),
}


def heed_marks(account: Account, entries: Sequence[Entry]) -> None:
    _heed_answers(account, entries)
    _heed_other_items(account, entries)
    _ask_of_looks(account, entries)
    coded = [at for at, one in account.layout.columns.items() if one.kind == "code"]
    marks = {
        (at, cell): mark
        for at in (*account.free, *coded)
        for cell in account.values(at)
        if (mark := _mark(account, at, cell))
    }
    for group in grouped(entries, [account.table.entity or ""]) if marks else ():
        plain = (
            one.row.line for one in group if marks.keys().isdisjoint(one.row.cells.items()) and not _says_total(one)
        )
        first_plain = next(plain, None)
        for entry in group:
            for at, cell in entry.row.cells.items():
                if (at, cell) in marks and entry.counts:
                    _heed(entry, at, *marks[at, cell], first_plain)


def _says_total(entry: Entry) -> bool:
    return any("total" in entry.account.words.meanings("value", text_of(cell)) for cell in entry.row.cells.values())


def _heed_answers(account: Account, entries: Sequence[Entry]) -> None:
    """Leave out the rows that an answer names: by a value, by a header and a value (`Anulēts: Jā`), or in full."""
    for entry in entries if account.words.has_answers else ():
        headed = (f"{account.header(at)}: {text_of(cell)}" for at, cell in entry.row.cells.items())
        for text in (*map(text_of, entry.row.cells.values()), *headed, joined(entry.row)):
            given = account.words.answer("value", text, account.table.name)
            if given and given.means == LEFT_OUT:
                entry.leave_out(text, given.origin)


def _heed_other_items(account: Account, entries: Sequence[Entry]) -> None:
    """Leave out a line of something with no emissions, and ask about one whose other cells name another product."""
    table, columns = account.table, account.layout.columns
    at = next((at for at, one in columns.items() if one.code_lists and one.name in table.key), None)
    if at is None or not table.additive or not table.yearly:
        return
    name, codes = columns[at].name, account.vocabulary.codes(columns[at])
    unknown = (cell for cell in account.values(at) if not codes.find(text_of(cell)))
    nothing = {cell for cell in unknown if _has_no_emissions(account, text_of(cell))}
    named: dict[tuple[int, Cell], str] = {
        (place, cell): code
        for place in account.unread_of(OPEN, "label", "place", "note")
        for cell in account.values(place)
        if isinstance(cell, str) and (code := next(filter(None, map(codes.find, _list_names(cell))), None))
    }
    for entry in (entry for entry in entries if entry.counts) if nothing or named else ():
        own = entry.record[name]
        if entry.row.cells.get(at) in nothing and not isinstance(own, str):
            entry.leave_out(text_of(entry.row.cells[at]), "seed")
        for place, cell in entry.row.cells.items() if isinstance(own, str) and not own.isdigit() else ():
            if (found := named.get((place, cell))) and found != own:
                taken, other = ((codes.name(one, "en"), codes.name(one, "lv")) for one in (own, found))
                header = account.header(place)
                en = f"{quoted(cell)} under {quoted(header)} names {other[0]}, but the row was counted as {taken[0]}."
                lv = f"{quoted(cell)} kolonnā {quoted(header)} ir {other[1]}, bet rinda ieskaitīta kā {taken[1]}."
                choices = (Choice(HARMLESS, *taken), Choice(found, *other))
                en, lv = f"{en} Correct whichever is wrong.", f"{lv} Izlabojiet nepareizo."
                if entry.decide("other_item_named", f"{header}: {text_of(cell)}", en, lv, choices, place) == found:
                    entry.record[name] = found


def _list_names(text: str) -> list[str]:
    """List what could be a product's name: a short text as a whole, and any abbreviation in it, such as HVO100."""
    is_name = 2 < len(text) <= _LONGEST_NAME and text[0].isalpha() and not re.search(r"\d{4}", text)
    return [text] * is_name + re.findall(r"\b[A-Z]{3}\d*\b", text)


def _has_no_emissions(account: Account, text: str) -> bool:
    has_no_nitrogen = "n_percent" in account.table.names and re.search(r"(?<![\d.,-])0 ?[-:] ?\d+ ?[-:] ?\d", text)
    return bool(has_no_nitrogen) or "no_emissions" in account.words.meanings("value", text, account.table.name)


def _mark(account: Account, at: int, cell: Cell) -> tuple[str, bool] | None:
    """What the cell says of its row, and whether it says nothing else."""
    said, text, column = account.words, text_of(cell), account.layout.columns.get(at)
    header, kind = account.unread.get(at, Unread("", ""))
    if column and column.kind == "code" and account.vocabulary.codes(column).find(text):
        return None
    if kind == OPEN and "cancelled" in said.meanings("value", header) and answer(cell) is not False and text != "0":
        return "cancelled", bool(answer(cell)) and not said.besides("value", header, "cancelled")
    found, stated = said.meanings("value", text, account.table.name), said.meanings("title", text, account.table.name)
    if "submeter" in found or (kind == "place" and "main" not in found and _has_main_meter(account, at)):
        return "part", "submeter" in found and kind != "note"
    is_plain = any(one.means == HARMLESS for one in said.match_exactly("value", text) if one.origin == SHIPPED)
    if (not found and not stated) or is_plain or (kind == "date" and read_period(text)):
        return None
    is_all = all(word.isdigit() for word in said.besides("value", text, *_STATUS, "month", "period"))
    # A remark after the figures may speak of planned repairs, of a return trip or of VAT.
    is_remark = kind == "note" and at > account.first_figure
    if "cancelled" in found:
        return "cancelled", is_all
    if "plan" in found and account.table.yearly and (is_all or not is_remark):
        return "plan", is_all and not is_remark
    if said.opens_with("value", text, "part") and not (is_remark and re.search(r"\d|PVN|VAT", text)):
        return "part", not is_remark
    if "not_used" in found and len(account.values(at)) + (kind == "note") > 1 and (is_all or not is_remark):
        return "not_used", is_all and not is_remark
    if "credit" in found and (is_all or not is_remark):
        return "credit", False
    is_rate = stated.keys() & RATES and account.amounts and len(said.besides("title", text, *RATES, "filler")) < 2
    return ("basis", False) if is_rate or (stated.keys() & BASES and not account.share) else None


def _has_main_meter(account: Account, at: int) -> bool:
    """Tell whether a column of meters calls one the main, which the others are then behind."""
    said = account.words
    meters = account.values(at)[:_MOST_METERS] if "meter" in said.meanings("hint", account.header(at)) else ()
    return any("main" in said.meanings("value", text_of(cell)) for cell in meters)


def _heed(entry: Entry, at: int, status: str, is_sure: bool, first_plain: int | None) -> None:
    """A row that plainly does not count is left out, where others remain. Either way it is a question."""
    account, record, text = entry.account, entry.record, text_of(entry.row.cells[at])
    is_credit = any(isinstance(record[name], float) and record[name] < 0 for name in account.table.added)
    if is_credit or (status == "plan" and record.get(SCENARIO.name) not in (None, ACTUAL)):
        return
    header, (en, lv) = account.header(at), _STATUS[status]
    en = f"{quoted(text)} under {quoted(header)} may mean that the row {en}. If so, correct or remove it."
    lv = f"{quoted(text)} kolonnā {quoted(header)} var nozīmēt, ka rinda {lv}. Ja tā, izlabojiet vai izdzēsiet to."
    is_out = is_sure and first_plain is not None and (status != "part" or first_plain < entry.row.line)
    entry.ask_if_it_counts(f"row_marked_{status}", f"{header}: {text}", en, lv, at, is_out=is_out, shown=text)


def _ask_of_looks(account: Account, entries: Sequence[Entry]) -> None:
    """Whoever struck a row through, or hid it, may not expect it to count."""
    grid = account.grid
    for entry in entries if grid.struck_lines or grid.hidden_lines else ():
        at = min(account.layout.figures.keys() & entry.row.cells.keys() or entry.row.cells)
        if entry.counts and entry.row.line in grid.struck_lines:
            text = text_of(entry.row.cells[at])
            en = f"The row with {quoted(text)} is struck through. If it is cancelled, remove it."
            lv = f"Rinda ar {quoted(text)} ir pārsvītrota. Ja tā ir anulēta, izdzēsiet to."
            entry.ask_if_it_counts("row_struck", joined(entry.row), en, lv, at, is_out=False, shown=text)
        elif entry.counts and entry.row.line in grid.hidden_lines:
            en = "This row is hidden or filtered out. Hidden rows were counted: remove any that should not be."
            lv = "Šī rinda ir paslēpta vai izfiltrēta. Paslēptās rindas ir ieskaitītas: liekās izdzēsiet."
            entry.ask("row_hidden", "format", "hidden rows", en, lv)
