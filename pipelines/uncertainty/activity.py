"""Ranges on activity data: what each line of `activity_uncertainty` means, and which input cells it varies."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import polars as pl

from pipelines.engine.runner import PlannedStep
from pipelines.intake.cells.codes import Vocabulary
from pipelines.intake.folding import fold, nearest
from pipelines.intake.names import identity
from pipelines.intake.problems import problem, problems_frame, quoted
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import INTAKE_PROBLEMS, NATION
from pipelines.tables.model import CodeList, Column, InputTable, Table
from pipelines.tables.schema import polars_schema
from pipelines.tables.uncertainty import ACTIVITY_PROBLEMS, ACTIVITY_RANGES, ACTIVITY_UNCERTAINTY
from pipelines.uncertainty.scope import find_drawable

Line = dict[str, Any]
EVERYONE = ("all", "visi", "visas")
NATIONAL = ("latvia", "latvija")


class Unmatched(Exception):
    def __init__(self, field: str, en: str, lv: str, severity: str = "error", *, code: str) -> None:
        self.field, self.severity, self.code = field, severity, code
        self.en, self.lv = f"{en} This range is not used.", f"{lv} Šis intervāls nav izmantots."


def _refuse_unknown(field: str, text: str, names: Iterable[str], en: str, lv: str) -> Unmatched:
    close = ", ".join(nearest(text, {fold(name): name for name in sorted(names)}, cutoff=0)) or "-"
    return Unmatched(
        field,
        f"{quoted(text)} is not {en}. The nearest are: {close}.",
        f"{quoted(text)} nav {lv}. Tuvākie: {close}.",
        code=f"range_{field}_unknown",
    )


def _is_named(thing: Table | Column, text: str) -> bool:
    return fold(text) in map(fold, (thing.name, thing.en, thing.lv))


def _select_owner(table: InputTable) -> pl.Expr:
    return pl.col(table.entity).fill_null(NATION) if table.entity else pl.lit(NATION)


def _list_labels(table: InputTable) -> list[Column]:
    return [column for column in table.columns if column.kind in ("code", "text")]


def match_rows(table: InputTable, line: Line) -> pl.Expr:
    """Match the rows of the table that an understood line speaks of."""
    tests = [pl.col("line").is_not_null()]
    if line["entity"]:
        tests.append(_select_owner(table) == line["entity"])
    if line["year"]:
        tests.append(pl.col("year") == line["year"] if "year" in table.names else pl.lit(False))
    if line["item"]:
        tests.append(pl.any_horizontal(False, *(pl.col(column.name) == line["item"] for column in _list_labels(table))))
    return pl.all_horizontal(tests).fill_null(False)


def _find_columns(table: InputTable, text: str | None) -> list[str]:
    numbers = [column for column in table.columns if column.kind == "number"]
    amounts = [column for column in numbers if not column.optional and column.maximum is None]
    if chosen := [column for column in numbers if _is_named(column, text)] if text else amounts:
        return [column.name for column in chosen]
    names = (column.name for column in numbers)
    raise _refuse_unknown(
        "input_column", text or "", names, f"a number column of {table.name}", "šīs tabulas skaitļu kolonna"
    )


def _find_entity(table: InputTable, rows: pl.DataFrame, text: str) -> str | None:
    if fold(text) in EVERYONE:
        return None
    names = sorted(rows.select(_select_owner(table)).to_series().unique())
    wanted = identity(NATION if fold(text) in NATIONAL else text)
    if found := next((name for name in names if identity(name) == wanted), None):
        return found
    raise _refuse_unknown("entity", text, names, f"an entity in {table.name}", f"subjekts tabulā {table.name}")


def _find_item(table: InputTable, rows: pl.DataFrame, text: str, vocabulary: Vocabulary) -> str:
    given: set[str] = set()
    for column in _list_labels(table):
        values = sorted(rows[column.name].drop_nulls().unique())
        meant = vocabulary.codes(column).find(text) if column.kind == "code" else None
        if found := next((value for value in values if value == meant or fold(value) == fold(text)), None):
            return str(found)
        given.update(values)
    raise _refuse_unknown("item", text, given, f"in any row of {table.name}", f"nevienā tabulas {table.name} rindā")


def _understand(line: Line, inputs: Sequence[InputTable], tables: Mapping[str, pl.DataFrame]) -> list[Line]:
    table = next((table for table in inputs if _is_named(table, line["input_table"])), None)
    if table is None:
        names = (table.name for table in inputs)
        raise _refuse_unknown(
            "input_table", line["input_table"], names, "a table that draws can vary", "izlozējama tabula"
        )
    columns, rows = _find_columns(table, line["input_column"]), tables[table.name]
    if rows.is_empty():
        en, lv = f"No file holds the table {table.name}.", f"Nevienā failā nav tabulas {table.name}."
        raise Unmatched("input_table", en, lv, "warning", code="range_for_empty_table")
    line = line | {
        "input_table": table.name,
        "entity": _find_entity(table, rows, line["entity"]),
        "item": line["item"] and _find_item(table, rows, line["item"], Vocabulary(tables)),
    }
    if rows.filter(match_rows(table, line), pl.any_horizontal(pl.col(columns).is_not_null())).is_empty():
        raise Unmatched(
            "year" if line["year"] else "input_column",
            f"No figure in {table.name} has this entity, year, column and item together. Correct or remove the line.",
            f"Tabulā {table.name} nav skaitļa ar šādu subjektu, gadu, kolonnu un pozīciju. Izlabojiet vai dzēsiet.",
            code="range_matches_no_figure",
        )
    words = (line["entity"] or EVERYONE[0], line["year"], line["item"], line["input_column"] and columns[0])
    label = " ".join(str(word) for word in words if word)
    return [line | {"label": label, "input_column": column} for column in columns]


def plan_activity_step(steps: Sequence[PlannedStep]) -> PlannedStep:
    """Plan the step that reads the ranges. A faulty line is reported and left out. It rejects no submission."""
    reached = find_drawable(steps)
    inputs = [table for name, table in tables_of(InputTable).items() if name in reached and not table.bulk]

    def activity_ranges(
        activity_uncertainty: pl.DataFrame, intake_problems: pl.DataFrame, **tables: pl.DataFrame
    ) -> tuple[pl.DataFrame, pl.DataFrame]:
        unread = intake_problems.filter(method=ACTIVITY_UNCERTAINTY.method, severity="error")
        held_back = set(unread.select("file", "entity").iter_rows())
        ranges: dict[tuple[str, str], list[Line]] = {}
        problems = []
        for line in activity_uncertainty.sort("file", "sheet", "line").iter_rows(named=True):
            try:
                rows = _understand(line, inputs, tables)
                if (line["file"], line["entity"]) in held_back:
                    continue
                first = ranges.setdefault((rows[0]["input_table"], rows[0]["label"]), rows)
                if first is not rows:
                    place = f"{first[0]['file']}:{first[0]['line']}"
                    en, lv = f"{place} is about the same figures. Keep one.", f"{place} ir par tiem pašiem skaitļiem."
                    raise Unmatched("uncertainty_percent", en, lv, code="range_given_twice")
            except Unmatched as fault:
                where = {name: line[name] for name in ("file", "sheet", "line", "entity")}
                problems.append(
                    problem(fault.en, fault.lv, severity=fault.severity, field=fault.field, code=fault.code, **where)
                )
        understood = [row for rows in ranges.values() for row in rows]
        return pl.DataFrame(understood, schema=polars_schema(ACTIVITY_RANGES)), problems_frame(problems)

    arguments = (*(table.name for table in (ACTIVITY_UNCERTAINTY, INTAKE_PROBLEMS, *inputs)), *tables_of(CodeList))
    outputs = (ACTIVITY_RANGES, ACTIVITY_PROBLEMS)
    return PlannedStep(ACTIVITY_RANGES.name, ACTIVITY_RANGES.method, activity_ranges, arguments, outputs, certain=True)


def sort_by_precedence(ranges: pl.DataFrame) -> pl.DataFrame:
    """Put first the line that holds: one that names the entity, then the year, then an item, then the widest."""
    unnamed = (pl.col(name).is_null() for name in ("entity", "year", "item"))
    return ranges.sort(*unnamed, -pl.col("uncertainty_percent"), "label")
