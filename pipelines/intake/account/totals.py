"""A total over several kinds of rows is never data, but one that is not their sum may hold an amount that they lack."""

import math
from bisect import bisect
from collections.abc import Callable, Sequence

from pipelines.intake.account.state import Account, Concern, Entry, submitter
from pipelines.intake.cells.values import text_of
from pipelines.intake.contract import Record
from pipelines.intake.formats.grid import UNSAVED, Row
from pipelines.tables.reading import LEFT_OUT

ROUNDING = 0.005


def check_totals(account: Account, entries: Sequence[Entry], labels_of: Callable[[Row], Record]) -> None:
    layout, totals = account.layout, account.block.totals
    labels = layout.columns.keys() - layout.figures.keys()
    if labels and entries and entries[-1].row.cells.keys() <= {*layout.figures, *layout.totals}:
        _leave_out_bare_sums(account, entries)
    rows = list({entry.row.line: entry.row for entry in entries if entry.counts}.values()) if totals else []
    lines = [row.line for row in rows]
    cuts = [0, *(bisect(lines, row.line) for row in totals), len(rows)]
    wholes = {at: _sum(account, at, rows) for at, column in layout.figures.items() if not column.optional}
    for index, total in enumerate(totals):
        named = {at: cell for at, cell in total.cells.items() if "total" in account.words.meanings("value", str(cell))}
        shared = {at: cell for at, cell in total.cells.items() if at in labels and at not in named}
        account.note("row", text_of(next(iter(named.values()), "")), LEFT_OUT, "seed")
        for at, whole in wholes.items():
            stated = _sum(account, at, [total])
            before, after = (_sum(account, at, rows[cuts[one] : cuts[one + 1]]) for one in (index, index + 1))
            if not stated or any(math.isclose(stated, one, rel_tol=ROUNDING) for one in (whole, before, after)):
                continue
            alike = [row for row in rows if shared.items() <= row.cells.items()]
            if not math.isclose(stated, _sum(account, at, alike), rel_tol=ROUNDING):
                record = labels_of(total)
                is_anyones = any(layout.columns[at].name == account.table.entity for at in named.keys() & labels)
                entity = None if is_anyones else submitter(account.table, record)["entity"]
                owners = [entry.record for entry in entries if entity in (None, entry.entity)]
                # A total with no rows under it is all that its submitter sent.
                concerns = mismatch(account, total, at, stated, before or whole, "question" if owners else "error")
                for owner in owners or [record]:
                    account.result.report(account, owner, concerns)
                break


def _leave_out_bare_sums(account: Account, entries: Sequence[Entry]) -> None:
    """A last row of nothing but figures is a total if it adds up."""
    *rows, last = {entry.row.line: entry.row for entry in entries if entry.counts or entry is entries[-1]}.values()
    figures = [at for at, cell in last.cells.items() if cell != UNSAVED]
    if rows and all(math.isclose(_sum(account, at, [last]), _sum(account, at, rows)) for at in figures):
        for entry in (entry for entry in entries if entry.row is last):
            entry.leave_out(", ".join(map(text_of, last.cells.values())), "arithmetic")


def _sum(account: Account, at: int, rows: Sequence[Row]) -> float:
    return sum(account.read_number(row.cells.get(at, 0.0)) or 0.0 for row in rows)


def mismatch(account: Account, row: Row, at: int, stated: float, found: float, kind: str = "question") -> list[Concern]:
    en = f"The total is {stated:.10g}, but the rows add up to {found:.10g}."
    lv = f"Kopsumma ir {stated:.10g}, bet rindu summa ir {found:.10g}."
    en += " A total is not read: put every amount in a row of its own."
    lv += " Kopsummu nenolasa: katru daudzumu ierakstiet savā rindā."
    return account.ask("total_differs", "row", f"= {stated:.10g}", en, lv, line=row.line, at=at, severity=kind)
