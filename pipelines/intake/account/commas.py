"""A decimal comma without quotes moves the rest of a comma-separated line one column on."""

import re
from collections.abc import Sequence

from pipelines.intake.account.state import Account, Concern, Entry
from pipelines.intake.contract import Unreadable
from pipelines.intake.formats.grid import Row
from pipelines.intake.layout.recognition import is_figure
from pipelines.intake.problems import quoted

_TOO_WIDE = Unreadable(
    "The line has more values than the header. Use a decimal point, and quote any text with a comma.",
    "Rindā ir vairāk vērtību nekā virsrakstā. Lietojiet decimālpunktu un tekstu ar komatu lieciet pēdiņās.",
    "line_too_wide",
)


def check_commas(account: Account, entries: Sequence[Entry]) -> None:
    header = account.block.header
    if account.grid.delimiter != "," or account.block.match.depth > 1 or not entries:
        return
    is_uneven, last, fitting = len({entry.row.width for entry in entries}) > 1, max(header.cells), []
    for entry in entries:
        row = entry.row
        is_spilt = any(is_figure(cell) for at, cell in row.cells.items() if at > last)
        if is_spilt or (row.width > header.width and (is_uneven or max(row.cells) >= header.width)):
            entry.concerns.append(Concern(_TOO_WIDE, row.line, max(row.cells)))
        else:
            fitting.append(row)
    is_wider = not is_uneven and entries[0].row.width > header.width
    has_points = any("." in str(cell) for at in account.layout.figures for cell in account.values(at))
    for at in account.layout.figures:
        split = [row for row in fitting if all(_is_digits(row, place) for place in (at, at + 1))]
        is_note, is_always = at + 1 in account.unread_of("note"), is_wider and len(split) == len(entries)
        if split and (is_note or is_always or (not has_points and _may_be_decimals(account, at, split))):
            en = f"This figure and the digits under {quoted(account.header(at + 1))} may be one number with a decimal "
            lv = f"Šis skaitlis un cipari kolonnā {quoted(account.header(at + 1))} var būt viens skaitlis ar "
            en, lv = f"{en}comma. If so, use points.", f"{lv}decimālkomatu. Ja tā ir, lietojiet punktus."
            severity, text = "error" if is_note and is_always else "question", f"0,0 {account.header(at + 1)}"
            where = {"line": split[0].line, "at": at, "severity": severity}
            account.concerns += account.ask("decimal_comma_spilt", "format", text, en, lv, **where)
            return


def _is_digits(row: Row, at: int) -> bool:
    return str(row.cells.get(at, "")).replace(" ", "").isdigit()


def _may_be_decimals(account: Account, at: int, split: Sequence[Row]) -> bool:
    """Tell whether the digits after a figure end their lines and look like its decimals, in a column that may be blank.

    They make no line too long if the writer leaves off blank fields at its end.
    """
    column = account.layout.columns.get(at + 1)
    if (
        (column and not column.optional)
        or at + 1 in account.layout.across
        or any(max(row.cells) > at + 1 for row in split)
    ):
        return False
    writes_blank_ends = any(row.width > max(row.cells) + 1 for row in account.block.rows)
    if column and writes_blank_ends:
        return False
    tails = {str(row.cells[at + 1]) for row in split} - {"0"}
    has_short_lines = any(row.width == at + 1 for row in account.block.rows)
    matters = column or any(len(str(row.cells[at])) < 3 for row in split)
    pattern = r"\d{1,3}" if has_short_lines else r"\d|[27]5|0\d+" if not column else r"\d|0\d+"
    return bool(matters and tails) and all(re.fullmatch(pattern, tail) for tail in tails)
