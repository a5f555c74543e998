"""Building rows of `problems` and `readings`."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import polars as pl

from pipelines.intake.contract import Unreadable
from pipelines.tables.common import PROBLEMS
from pipelines.tables.schema import polars_schema

Problem = dict[str, Any]


def problem(
    message: str, message_lv: str, *, code: str, severity: str = "error", fatal: bool = False, **where: Any
) -> Problem:
    """Make a row of `problems`. `code` names its kind in snake_case, and never changes.

    `where` takes file, sheet, line, cell, field, method, entity and year, and `question` for a warning.
    """
    said = {"code": code, "severity": severity, "message": message, "message_lv": message_lv, "fatal": fatal}
    return dict.fromkeys(PROBLEMS.names) | {"question": False} | where | said


def report(fault: Unreadable, **where: Any) -> Problem:
    """Make a problem of a fault, with its code. `where` is as for `problem`."""
    return problem(fault.message, fault.message_lv, code=fault.code, **where)


def problems_frame(problems: Iterable[Problem]) -> pl.DataFrame:
    frame = pl.DataFrame(list(problems), schema=polars_schema(PROBLEMS))
    place = ["file", "sheet", "line"]
    return frame.unique().sort(*place, *(name for name in frame.columns if name not in place))


def reading(file: str, sheet: str | None, part: str, text: str, read_as: str, decided_by: str) -> dict[str, Any]:
    return {"file": file, "sheet": sheet, "part": part, "text": text, "read_as": read_as, "decided_by": decided_by}


def cell_name(column: int, line: int) -> str:
    """`E5` for the fifth column (4, counting from 0) of line 5."""
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{line}"


def cell_of(record: Mapping[str, Any], name: str) -> str | None:
    found = re.search(rf"(?:^| ){name}=(\S+)", record["cells"] or "")
    return found[1] if found else None


def quoted(value: object, longest: int = 60) -> str:
    """A user's value, short and printable enough for a message."""
    text = f"{value:.15g}" if isinstance(value, float) else " ".join(str(value).split())
    text = "".join(letter if letter.isprintable() else "?" for letter in text[: longest + 1])
    return f'"{text}"' if len(text) <= longest else f'"{text[: longest - 3]}..."'


def staff_row(seed: str, *, is_error: bool = False, others: Sequence[str] = (), **cells: object) -> tuple[str, str]:
    """The end of a question in both languages: the row of a reference file that answers it.

    `others` lists, in both languages, what else the row may end with.
    """
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(
        f"{one:.15g}" if isinstance(one, float) else one for one in cells.values()
    )
    where, row = f"reference/{seed}.csv", f"`{','.join(cells)}`: `{line.getvalue()}`"
    en, lv = (
        ("the file is right as it is", "fails ir pareizs")
        if is_error
        else ("this reading is right", "nolasīts pareizi")
    )
    start, start_lv = "if", "ja"
    if others:
        start, start_lv = f"other answers are {others[0]}. If", f"citas atbildes ir {others[1]}. Ja"
    return (
        f" Staff: {start} {en}, add a row to {where}, under the header {row}",
        f" Darbiniekiem: {start_lv} {lv}, failā {where} pievienojiet rindu zem virsraksta {row}",
    )
