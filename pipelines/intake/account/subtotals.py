"""Rows that only restate others: sums, means and indented parts. One is left out if it says so, or else asked of."""

import math
import re
from collections.abc import Sequence
from statistics import mean, median
from typing import Any, NamedTuple

from pipelines.intake.account.state import Account, Entry, grouped
from pipelines.intake.account.totals import ROUNDING, mismatch
from pipelines.intake.cells.periods import PERIOD
from pipelines.intake.cells.values import text_of
from pipelines.intake.choices import COUNT, LEAVE_OUT
from pipelines.intake.layout.blocks import joined
from pipelines.intake.layout.recognition import is_figure
from pipelines.intake.problems import quoted
from pipelines.tables.reading import OPEN

_EXACT = 0.0005
"""The tolerance for a row that does not call itself a sum."""
_LONGEST_RUN, _LONGEST_BY_CHANCE = 400, 6
_BULLET = re.compile(r"[-–—•·] ?[^\W\d]")
_LETTER = re.compile(r"[^\W\d]{3}|[QH]\d|\bg\b")
_NUMERAL = re.compile(r"\d+|[ivx]+")


class Term(NamedTuple):
    entry: Entry
    value: float
    called: str
    """`total` (`Kopā`), `total of` (`Rīga kopā`), `period` (`I ceturksnis`) or nothing."""
    at: int
    """The cell by which the row is known."""


def find_restated(account: Account, entries: Sequence[Entry]) -> None:
    """Find the rows that are no lines of their own."""
    _leave_out_statistics(account, entries)
    _ask_of_indented(account, entries)
    _find_subtotals(account, entries)


def _leave_out_statistics(account: Account, entries: Sequence[Entry]) -> None:
    """Leave out a mean or a maximum of the rows above. `Vid` or `Max` may be a name, unless the arithmetic agrees."""
    table, layout, said = account.table, account.layout, account.words
    places = [at for at, one in layout.columns.items() if not one.optional and at not in layout.figures]
    called = {
        (at, cell): "mean" if "mean" in found else "statistic"
        for at in (*places, *(account.free if table.additive else ()))
        for cell in account.values(at)
        if isinstance(cell, str) and (found := said.meanings("value", cell)).keys() & {"mean", "statistic"}
        if not any(map(str.isalpha, said.besides("value", cell, "mean", "statistic", "period", "span", "no_place")))
    }
    is_dated = table.additive and len(account.whens) > 3
    for index, entry in enumerate(entries if (called or is_dated) and len(entries) > 2 and not table.verbatim else ()):
        at, cell = next((pair for pair in entry.row.cells.items() if pair in called), (None, ""))
        if not entry.counts or (index < 2 and not table.additive):
            continue
        if at is not None:
            is_sure = not entry.is_sound or (called[at, cell] == "mean" and not table.additive)
            if is_sure or _is_statistic(entry, entries[:index] if index > 1 else entries[index + 1 :]):
                entry.leave_out(text_of(cell), "seed" if is_sure else "arithmetic")
            elif called[at, cell] == "mean":
                en = f"The row {quoted(cell)} may be a mean, though not that of the rows above. If so, remove it."
                lv = f"Rinda {quoted(cell)} var būt vidējais, lai gan ne no iepriekšējām. Ja tā ir, izdzēsiet to."
                entry.ask_if_it_counts("row_may_be_mean", text_of(cell), en, lv, at, is_out=False, shown="")
        elif entry is entries[-1] and entry.is_sound and not account.whens.get(entry.row.line, (None,))[0]:
            is_alone = sum(bool(period) for period, _ in account.whens.values()) >= index
            if is_alone and _is_statistic(entry, entries[:index], (mean,)):
                en = "The row has no date, and equals the mean of the rows above. If it is their mean, remove it."
                lv = "Rindai nav datuma, un tā ir iepriekšējo rindu vidējais. Ja tā nav atsevišķa rinda, izdzēsiet to."
                at = min(layout.figures)
                entry.ask_if_it_counts("row_may_be_mean", joined(entry.row), en, lv, at, is_out=False, shown="")


def _is_statistic(entry: Entry, before: Sequence[Entry], statistics: Sequence[Any] = (mean, median, min, max)) -> bool:
    table = entry.account.table
    alike = (*table.key, PERIOD) if table.additive else (table.entity or "",)
    above = [one for one in before if one.counts and one.is_sound]
    above = [one for one in above if all(one.record.get(name) == entry.record.get(name) for name in alike)]
    names = {one.name for one in entry.account.layout.figures.values() if entry.record[one.name]}
    columns = {name: [one.record[name] for one in above if one.record[name] is not None] for name in names}
    pairs = [(entry.record[name], values) for name, values in columns.items() if len(values) > 1]
    # Laboratories round to three digits, and clerks to whole numbers.
    slack = {value: 0.5 if table.additive and float(value).is_integer() else 0.005 for value, _ in pairs}
    return bool(pairs) and any(
        all(math.isclose(value, statistic(values), rel_tol=0.002, abs_tol=slack[value]) for value, values in pairs)
        for statistic in statistics
    )


def _ask_of_indented(account: Account, entries: Sequence[Entry]) -> None:
    """Ask about rows that are set in under a larger one, as its parts are."""
    added, indents = account.table.added, account.grid.indents
    cells = (cell for at in account.unread_of(OPEN, "place", "label") for cell in account.values(at))
    bulleted = {cell for cell in cells if isinstance(cell, str) and _BULLET.match(cell)}

    def measure_indent(entry: Entry) -> int:
        return indents.get(entry.row.line, 0) + (not bulleted.isdisjoint(entry.row.cells.values()))

    sound = [entry for entry in entries if entry.is_sound] if added and (indents or bulleted) else []
    for group in grouped(sound, (account.table.entity or "", "year", "unit", PERIOD)):
        top = group[0]
        for entry in group:
            if measure_indent(entry) <= measure_indent(top):
                top = entry
            elif 0 < entry.record[added[0]] <= top.record[added[0]] and not _term(top, 0, account.free).called:
                at = next((at for at in account.free if at in entry.row.cells), min(entry.row.cells))
                text, line = text_of(entry.row.cells[at]), top.row.line
                en = f"The row {quoted(text)} is indented under line {line}, as a part of it. If it is one, remove it."
                lv = f"Rinda {quoted(text)} ir ar atkāpi zem {line}. rindas, kā tās daļa. Ja tā ir, izdzēsiet to."
                is_out = all(entry.record[name] == top.record[name] for name in account.table.key)
                named = f"{account.header(at)}: {text}"
                entry.ask_if_it_counts("row_indented", named, en, lv, at, is_out=is_out, shown=text)


def _find_subtotals(account: Account, entries: Sequence[Entry]) -> None:
    table = account.table
    labels = [
        one for one in table.columns if one.kind not in ("number", "geometry") and (one.default or not one.optional)
    ]
    kind = next((one for one in labels if one.code_lists and one.name in table.key), None)
    # `Sadzīves atkritumi` may be the sum of food, paper and glass. Among different things, two make a third by chance.
    passes = [(labels, 2), *([([one for one in labels if one is not kind], 3)] if kind else [])]
    places, settled = [at for at in account.free if at not in account.unread_of("ordinal")], set()
    for alike, fewest in passes if (added := table.added) else ():
        for group in grouped(
            (one for one in entries if one.is_sound and one not in settled), [PERIOD, *(one.name for one in alike)]
        ):
            values = ((one, sum(one.record[name] for name in added)) for one in group if len(group) >= fewest)
            terms = [_term(entry, value, places) for entry, value in values if value]
            sums = _sums(terms, fewest)
            sums |= _sums([term for term in reversed(terms) if term not in sums], fewest)
            plain = [term for term in terms if term not in sums and not term.called]
            for term in (term for term in terms if term in sums or (term.called and plain and alike is labels)):
                settled.add(term.entry)
                _settle(term, sums.get(term, []), plain)


def _term(entry: Entry, value: float, places: list[int]) -> Term:
    said, cells, first = entry.account.words, entry.row.cells, entry.account.first_figure
    for at in places:
        if at not in cells or not isinstance(cell := cells[at], str) or not _LETTER.search(cell):
            continue
        text = text_of(cells[at])
        if (found := said.meanings("value", text)).keys() & {"total", "period"}:
            rest = [word for word in said.besides("value", text, "total", "period") if not _NUMERAL.fullmatch(word)]
            if not rest:
                return Term(entry, value, "total" if "total" in found else "period", at)
            # After the figures the word is a remark. "Kopā ar" is "together with".
            if "total" in found and at < first and "ar" not in rest:
                return Term(entry, value, "total of", at)
    return Term(entry, value, "", next((at for at in places if at in cells), first))


def _sums(terms: list[Term], fewest: int) -> dict[Term, list[Term]]:
    """Each term that equals the sum of those just before it, with them.

    Chance makes sums too, so a row that looks like the others is compared only with all rows since the start, or
    since the last sum.
    """
    found, parts, running, start = {}, list[Term](), [0.0], 0
    for term in terms:
        stands_out = term.called or (parts and term.entry.row.cells.keys() < parts[-1].entry.row.cells.keys())
        firsts = (start, 0, *(range(len(parts) - 1, -1, -1)[:_LONGEST_RUN] if stands_out else ()))
        least = 1 if _says_total(term) and fewest == 2 else fewest
        for first in firsts:
            if len(parts) - first < least:
                continue
            is_sum = math.isclose(term.value, running[-1] - running[first], rel_tol=ROUNDING if term.called else _EXACT)
            if is_sum and (term.called or not _is_chance(term, parts[first:])):
                found[term], start = parts[first:], len(parts)
                break
        if term not in found and term.called != "total":
            parts.append(term)
            running.append(running[-1] + term.value)
    return found


def _says_total(term: Term) -> bool:
    """`Rīga kopā` does, but `Total Energies` may be a firm."""
    last = text_of(term.entry.row.cells[term.at]).split()[-1] if term.called == "total of" else ""
    return term.called == "total" or "total" in term.entry.account.words.meanings("value", last)


def _is_chance(term: Term, parts: list[Term]) -> bool:
    """Tell whether the row has a date or a number of its own: a turbine's, a stand's, or an invoice's."""
    account, cells = term.entry.account, term.entry.row.cells
    period, _ = when = account.whens.get(term.entry.row.line, (None, ""))
    if period and len(parts) < _LONGEST_BY_CHANCE and cells.keys() >= parts[-1].entry.row.cells.keys():
        periods = [account.whens.get(one.entry.row.line, (None, ""))[0] for one in parts]
        if when[1] or all(one and one.last - one.first == period.last - period.first for one in periods):
            return True
    named = [at for at in account.free if at not in account.unread]
    for at in (*named, *(account.unread_of("document") if len(parts) == 2 else ())):
        own, *others = (text_of(one.entry.row.cells.get(at, "")) for one in (term, *parts))
        if re.search(r"\d", own) and set(others) != {own}:
            return True
    return False


def _settle(term: Term, parts: list[Term], plain: list[Term]) -> None:
    entry, at, account = term.entry, term.at, term.entry.account
    text, header = text_of(entry.row.cells.get(at, "")), quoted(account.layout.texts.get(at, ""))
    en, lv = f"The row {quoted(text)} (under {header})", f"Rinda {quoted(text)} (kolonnā {header})"
    first, whole = account.first_figure, 0 if parts else sum(one.value for one in plain)
    # After the figures, or of another site, `Kopā` may be a remark or that site's whole year.
    names = {place: cell for place, cell in entry.row.cells.items() if at != place < first and not is_figure(cell)}
    is_total = (
        term.called == "total" and at < first and any(names.items() <= one.entry.row.cells.items() for one in plain)
    )
    if is_total or (parts and term.called.startswith("total")):
        entry.leave_out(text, "arithmetic")
        if not parts and not math.isclose(term.value, whole, rel_tol=ROUNDING):
            entry.concerns += mismatch(account, entry.row, first, term.value, whole)
    elif parts:
        lines = sorted(one.entry.row.line for one in parts)
        en += f" equals the sum of lines {lines[0]} to {lines[-1]}. If it is a subtotal, remove it."
        lv += f" ir {lines[0]}.–{lines[-1]}. rindas summa. Ja tā ir starpsumma, izdzēsiet to."
        is_out = term.called == "period" and not any(one.called for one in parts)
        named = text if term.called else joined(entry.row)
        entry.ask_if_it_counts("row_equals_sum", named, en, lv, at, is_out=is_out, shown=text)
    # The ledger sees whether a quarter overlaps the months beside it.
    elif (term.called == "period" and not account.whens.get(entry.row.line, (None,))[0]) or _says_total(term):
        en += " was read as data, as it is not the sum of the rows like it. If it is a total, remove it."
        lv += " nolasīta kā dati, jo tā nav līdzīgo rindu summa. Ja tā ir kopsumma, izdzēsiet to."
        entry.decide("row_may_be_total", text, en, lv, (COUNT, LEAVE_OUT), at)
