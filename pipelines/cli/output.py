"""Printing rows and problems. Users' text is printed as it is, never read as markup."""

import csv
import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from pipelines.reports.formulas import keep_as_text
from pipelines.tables.errors import UserError

SHOWN_WARNINGS = 15
SHOWN_ERRORS = 200
LATVIAN = {"warning": "brīdinājums", "error": "kļūda", "sheet": "lapa", "line": "rinda", "cell": "šūna"}


def say(text: str = "") -> None:
    print(text, file=sys.stderr)


def format_value(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.3f}".replace(",", " ") if abs(value) >= 1 or value == 0 else f"{value:.4g}"
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value)


def print_rows(columns: Sequence[str], rows: Sequence[Sequence[Any]], style: str = "table") -> None:
    if style == "csv":
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerows(map(_format_for_csv, row) for row in (columns, *rows))
    elif style == "json":
        if twice := [name for name in columns if columns.count(name) > 1]:
            raise UserError(f"Two columns are named {twice[0]}, and JSON would keep only one. Rename one with `as`.")
        records = [dict(zip(columns, row, strict=True)) for row in rows]
        print(json.dumps(records, ensure_ascii=False, indent=1, default=_format_for_json))
    else:
        cells = [list(columns), *([format_value(value) for value in row] for row in rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        numeric = [any(type(row[i]) in (int, float, Decimal) for row in rows) for i in range(len(columns))]
        for line in [cells[0], ["─" * width for width in widths], *cells[1:]]:
            padded = (c.rjust(w) if right else c.ljust(w) for c, w, right in zip(line, widths, numeric, strict=True))
            print("  ".join(padded).rstrip())


def _format_for_csv(value: object) -> object:
    if isinstance(value, bool):
        return format_value(value)
    return keep_as_text(value) if isinstance(value, str) else value


def _format_for_json(value: Any) -> object:
    return float(value) if hasattr(value, "as_integer_ratio") else str(value)


def _translate(english: str, lang: str) -> str:
    return LATVIAN[english] if lang == "lv" else english


def describe_place(problem: Mapping[str, Any], lang: str = "en") -> str:
    given = [name for name in ("sheet", "line", "cell") if problem.get(name) is not None]
    return ", ".join(
        filter(None, [problem.get("file"), *(f"{_translate(name, lang)} {problem[name]}" for name in given)])
    )


def print_problems(problems: Iterable[Mapping[str, Any]], limited: bool = True, lang: str = "en") -> None:
    ordered = sorted(problems, key=lambda row: (row["file"] or "", row["sheet"] or "", row["line"] or 0))
    for severity, limit in (("warning", SHOWN_WARNINGS), ("error", SHOWN_ERRORS)):
        found = [row for row in ordered if row["severity"] == severity]
        for row in found[: limit if limited else None]:
            who = " ".join(str(row[name]) for name in ("entity", "year") if row[name] is not None)
            heading = " ".join(filter(None, [describe_place(row, lang), f"[{who}]" if who else ""]))
            say(f"{_translate(severity, lang)}: {heading}\n    {row['message_lv' if lang == 'lv' else 'message']}")
        if limited and len(found) > limit:
            say(f'... and {len(found) - limit} more {severity}s: lv-emissions sql "from problems"')


def complain(error: UserError) -> None:
    if (problems := getattr(error, "problems", None)) is not None:
        print_problems(problems.rows(named=True), limited=False)
    say(f"error: {error}")
