"""An account, in plain text, of what an entity's figures rest on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from pipelines.reports.reader import Reader, Row
from pipelines.tables.catalog import find_method, tables_of
from pipelines.tables.errors import UserError
from pipelines.tables.model import InputTable

NOT_VALUES = {"file", "sheet", "line", "cells", "geometry"}
SHOWN_OF_A_RUN = 5
FIGURES = """
select * from (
    select method, entity, year, scenario, source, activity, gas as quantity, mass_t as value, 't' as unit, co2e_t,
        memo, provisional, equation
    from emissions
    union all by name
    from explained_figures
)
where entity = $1 and coalesce(year = $2, true) and coalesce(source = $3, true)
order by method, scenario, source, year, activity, quantity, memo
"""
BASIS = """
select p.*, f.value, f.unit, f.source as citation, f.status, f.origin
from provenance as p left join factors as f using (table_name, factor)
where entity = $1 and coalesce(year = $2, true) and coalesce(p.source = $3, true)
order by kind, table_name, file, sheet, line, factor, note
"""


def _write_number(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _write_place(row: Row) -> str:
    return ", ".join([row["file"], *([f"sheet {row['sheet']}"] if row["sheet"] else [])])


def _list_input_lines(reader: Reader, cited: Row) -> Iterator[str]:
    table = tables_of(InputTable).get(cited["table_name"])
    is_run = cited["last_line"] != cited["line"]
    span = f"{_write_place(cited)}, line {cited['line']}" + (f" to {cited['last_line']}" if is_run else "")
    if table is None or not reader.has(table):
        yield f"{span}: {cited['table_name']}"
        return
    where = "file = ? and sheet is not distinct from ? and line between ? and ?"
    place = [cited[name] for name in ("file", "sheet", "line", "last_line")]
    rows = reader.query([], f'from "{table.name}" where {where} order by line', *place)
    if table.entity and is_run:  # Other submitters' lines may lie in between.
        rows = [row for row in rows if row[table.entity] in (None, cited["entity"])] or rows
    for row in rows[: SHOWN_OF_A_RUN if is_run else None]:
        given = {name: value for name, value in row.items() if name not in NOT_VALUES and value is not None}
        values = ", ".join(f"{name}={_write_number(value)}" for name, value in given.items())
        yield f"{_write_place(row)}, line {row['line']}: {values}"
    if is_run and len(rows) > SHOWN_OF_A_RUN:
        yield f"{span}: {len(rows) - SHOWN_OF_A_RUN} more rows of {table.name}"


def _write_factor(cited: Row) -> str:
    value = "" if cited["value"] is None else f" = {_write_number(cited['value'])} {cited['unit']}"
    overridden = "" if cited["origin"] == "seed" else f"; from {cited['origin']}"
    return f"{cited['table_name']}: {cited['factor']}{value} ({cited['citation']}; {cited['status']}{overridden})"


def _is_weighted(row: Row) -> bool:
    return row["co2e_t"] is not None and row["quantity"] != "CO2"


def _write_figure(row: Row) -> str:
    co2e = f" = {_write_number(row['co2e_t'])} t CO2e" if _is_weighted(row) else ""
    marks = "".join(f" [{mark}]" for mark in ("memo", "provisional") if row[mark])
    what = " ".join(str(row[name]) for name in ("year", "activity") if row[name] is not None)
    return f"{what}{': ' if what else ''}{_write_number(row['value'])} {row['unit']} {row['quantity']}{co2e}{marks}"


def _write_section(title: str, lines: list[str]) -> Iterator[str]:
    if lines:
        yield f"  {title}"
        yield from (f"    {line}" for line in dict.fromkeys(lines))


def _group_by_basis(figures: list[Row], basis: list[Row]) -> list[tuple[list[Row], list[Row]]]:
    """Group figures with what they rest on. Years that rest on the same, as a project's do, are told once."""

    def group(row: Row) -> tuple[Any, ...]:
        return row["method"], row["scenario"], row["source"], row["year"]

    cited = defaultdict(list)
    for row in basis:
        cited[group(row)].append(row)
    content = {key: tuple(tuple((row | {"year": None}).values()) for row in rows) for key, rows in cited.items()}
    alike = defaultdict(list)
    for row in figures:
        alike[group(row)[:3], content.get(group(row))].append(row)
    return [(rows, cited[group(rows[0])]) for rows in alike.values()]


def find_figures_and_problems(
    reader: Reader, entity: str, year: int | None, source: str | None
) -> tuple[list[Row], list[Row]]:
    figures = reader.query([], FIGURES, entity, year, source)
    problems = reader.query(
        [], "from problems where entity = ? and coalesce(year = ?, true) order by severity, file, line", entity, year
    )
    if not figures and not any(problem["severity"] == "error" for problem in problems):
        there = reader.query([], FIGURES, entity, None, None)
        years, sources = (", ".join(sorted({str(row[key]) for row in there})) or "none" for key in ("year", "source"))
        raise UserError(f"{entity} has no such figure. Its years: {years}. Its sources: {sources}.")
    return figures, problems


def list_co2e_notes(methods: Iterable[str]) -> list[str]:
    """Return what a reader must know of these methods' CO2e."""
    return [note for method in sorted(set(methods)) if (note := find_method(method).co2e_note)]


def write_heading(reader: Reader, entity: str, figures: list[Row]) -> Iterator[str]:
    (release,) = reader.query([], "from release")
    yield f"{entity}, release {release['number']}"
    yield from list_co2e_notes(row["method"] for row in figures)


def explain(reader: Reader, entity: str, year: int | None, source: str | None) -> Iterator[str]:
    figures, problems = find_figures_and_problems(reader, entity, year, source)
    potentials = {
        row["gas"]: f"{row['gas']} = {_write_number(row['gwp'])} t CO2e/t (IPCC {row['gwp_set'].upper()}, 100 years)"
        for row in reader.query([], "from warming_potentials where chosen")
    }
    yield from write_heading(reader, entity, figures)
    for rows, basis in _group_by_basis(figures, reader.query([], BASIS, entity, year, source)):
        cited = defaultdict(list)
        for row in basis:
            cited[row["kind"]].append(row)
        gases = [potentials[row["quantity"]] for row in rows if _is_weighted(row)]
        yield "\n" + " / ".join(rows[0][key] for key in ("method", "source", "scenario"))
        yield from _write_section("Results", [_write_figure(row) for row in rows])
        yield from _write_section("Equations", [row["equation"] for row in rows])
        yield from _write_section("Inputs", [line for row in cited["input"] for line in _list_input_lines(reader, row)])
        yield from _write_section("Factors", [*map(_write_factor, cited["factor"]), *gases])
        yield from _write_section("Defaults applied", [row["note"] for row in cited["default"]])
        yield from _write_section("Provisional because", [row["note"] for row in cited["provisional"]])
    if problems:
        yield "\nProblems"
        for row in problems:
            place = f"{_write_place(row)}, line {row['line']}: " if row["line"] else ""
            yield f"  {row['severity']}: {place}{row['message']}"
