"""Every file of the inbox, as tables."""

import csv
import io
from collections.abc import Mapping, Sequence
from pathlib import Path

import polars as pl

from pipelines.intake.codes import Vocabulary
from pipelines.intake.contract import InputFile, Intake
from pipelines.intake.decoding import decode, delimiter_of
from pipelines.intake.folding import tidy
from pipelines.intake.labels import Labels
from pipelines.intake.numbers import Notation, parse_number
from pipelines.intake.problems import Fault, cell_name, problem, problems_frame
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import InputTable
from pipelines.tables.schema import polars_schema


def _sheets(file):
    data = file.path.read_bytes()
    if data.startswith(b"PK"):
        from python_calamine import CalamineWorkbook

        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in book.sheet_names:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield name, [[f"{cell:.15g}" if isinstance(cell, float) else str(cell) for cell in row] for row in rows]
    else:
        text = decode(data)
        yield None, list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter_of(text)[0]))


def _value(column, text, vocabulary):
    if not text:
        if not column.optional:
            raise Fault("The cell is blank. Fill it in.", "Šūna ir tukša. Aizpildiet to.")
        return column.default
    if column.kind == "code":
        return vocabulary.codes(column).read(text)
    if column.kind == "flag":
        return text.lower() in ("true", "yes", "jā", "1")
    if column.kind not in ("number", "integer", "year"):
        return text
    number = parse_number(text, Notation())
    if (column.minimum is not None and number < column.minimum) or number > (column.maximum or number):
        raise Fault(f"{text} is out of range. Correct it.", f"{text} ir ārpus robežām. Izlabojiet to.")
    return number if column.kind == "number" else int(number)


def read_inbox(files: Sequence[InputFile], seeds: Mapping[str, pl.DataFrame], cache: Path | None = None) -> Intake:
    vocabulary = Vocabulary(seeds)
    tables = {name: table for name, table in tables_of(InputTable).items() if not table.bulk}
    labels = {name: Labels(table.columns) for name, table in tables.items()}
    rows, problems = {name: [] for name in tables}, []
    for file in files:
        for sheet, grid in _sheets(file):
            table, places = None, {}
            for line, cells in enumerate(grid, 1):
                if table is None:
                    for name, candidate in tables.items():
                        found = {hit[0].name: at for at, cell in enumerate(cells) if (hit := labels[name].find(cell))}
                        if len(found) > len(places) and all(c.optional or c.name in found for c in candidate.columns):
                            table, places = candidate, found
                    continue
                if not any(cells) or cells[0] == "KOPĀ":
                    continue
                row, faults = {"file": file.name, "sheet": sheet, "line": line}, []
                for column in table.columns:
                    at = places.get(column.name, len(cells))
                    try:
                        row[column.name] = _value(column, tidy(cells[at]) if at < len(cells) else "", vocabulary)
                    except Fault as fault:
                        faults.append((fault, column.name, cell_name(at, line)))
                row["cells"] = " ".join(f"{name}={cell_name(at, line)}" for name, at in places.items())
                where = {"file": file.name, "sheet": sheet, "line": line, "method": table.method}
                where |= {"entity": row.get(table.entity), "year": row.get("year") if table.yearly else None}
                for fault, field, cell in faults:
                    fatal = where["entity"] is None
                    problems.append(
                        problem(fault.message, fault.message_lv, fatal=fatal, field=field, cell=cell, **where)
                    )
                if not faults:
                    rows[table.name].append(row)
            if table is None:
                problems.append(problem("No table was found.", "Tabula nav atrasta.", file=file.name, sheet=sheet))
    frames = {name: pl.DataFrame(rows[name], schema=polars_schema(table)) for name, table in tables.items()}
    return Intake({name: frame.sort(frame.columns) for name, frame in frames.items()}, problems_frame(problems))
