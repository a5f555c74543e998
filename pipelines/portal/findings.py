"""An upload's problems, and how it was read, as blocks of a page."""

from collections.abc import Mapping, Sequence
from typing import Any

import polars as pl

from pipelines.engine.runner import Tables
from pipelines.intake.contract import InputFile
from pipelines.intake.readings import in_words
from pipelines.reports.composer import Composer
from pipelines.reports.document import Block, Cell, Grid, Language, Note
from pipelines.reports.problems import problems_grid
from pipelines.reports.reader import Row
from pipelines.reports.vocabulary import QUESTIONS, WARNINGS
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import NATION
from pipelines.tables.model import InputTable
from pipelines.tables.reading import READINGS

MOST_ROWS = 200
Submitters = Mapping[str, set[str | None]]
"""Those whom an upload names, by method. None stands for national rows."""


def is_about_another(problem: Mapping[str, Any]) -> bool:
    """A warning on a cell that names another submitter, such as the receiver of waste, tells of that one's report."""
    tables = (table for table in tables_of(InputTable).values() if table.method == problem["method"])
    fields = (
        column.name
        for table in tables
        for column in table.columns
        if column.kind == "name" and column.name != table.entity
    )
    return problem["severity"] == "warning" and not problem.get("question") and problem["field"] in fields


def without_others(problems: pl.DataFrame) -> pl.DataFrame:
    is_kept = [not is_about_another(row) for row in problems.rows(named=True)]
    return problems.filter(pl.Series(is_kept, dtype=pl.Boolean))


def is_sent(sent: Submitters, method: str | None, entity: str | None) -> bool:
    names = sent.get(method or "", ())
    return entity in names or (entity == NATION and None in names)


def own_problems(problems: pl.DataFrame, files: Sequence[InputFile], sent: Submitters) -> pl.DataFrame:
    """Without those in what the draft borrowed. An archive's members are named under it."""
    is_own = [
        any(f"{file}/".startswith(f"{own.name}/") for own in files) or (bool(entity) and is_sent(sent, method, entity))
        for file, method, entity in problems.select("file", "method", "entity").rows()
    ]
    return problems.filter(pl.Series(is_own, dtype=pl.Boolean))


def _cut(c: Composer, count: int) -> list[Block]:
    en = f"Only the first {MOST_ROWS} of {count} are shown."
    return [Note(c.say(en, f"Parādīti tikai pirmie {MOST_ROWS} no {count}."))] if count > MOST_ROWS else []


def problem_blocks(problems: pl.DataFrame, language: Language) -> list[Block]:
    c, blocks = Composer(None, language), []
    for title, rows in (
        (("Errors", "Kļūdas"), problems.filter(severity="error")),
        (QUESTIONS, problems.filter(severity="warning", question=True)),
        (WARNINGS, problems.filter(severity="warning", question=False)),
    ):
        if rows.height:
            first = rows.sort("file", "sheet", "line").head(MOST_ROWS).rows(named=True)
            blocks += [problems_grid(c, c.say(*title), [*map(Row, first)]), *_cut(c, rows.height)]
    return blocks


def reading_blocks(inputs: Tables, language: Language) -> list[Block]:
    """What was found on each sheet, and then what each of its parts was taken for."""
    c, found = Composer(None, language), []
    for name, table in tables_of(InputTable).items():
        if inputs[name].height:
            sheets = inputs[name].with_columns(who=table.entity or pl.lit(None, pl.String))
            years = pl.col("year").unique().sort() if table.yearly else pl.lit(None).implode()
            counted = sheets.group_by("file", "sheet", "who").agg(pl.len(), years=years).sort("file", "sheet", "who")
            for file, sheet, who, count, years_found in counted.rows():
                whose = ", ".join(str(label) for label in (who, *_span(years_found)) if label)
                found.append([Cell(_place(file, sheet)), Cell(c.label(table)), Cell(whose), Cell(count)])
    heads = [c.say("Where", "Vieta"), c.say("Table", "Tabula"), c.say("For", "Par ko"), c.say("Rows", "Rindas")]
    readings = inputs[READINGS.name]
    parts = []
    for row in readings.head(MOST_ROWS).rows(named=True):
        part, text, read_as, ground = in_words(row, language)
        parts.append([Cell(f"{_place(row['file'], row['sheet'])}\n{part}: {text}"), Cell(f"{read_as} ({ground})")])
    title = c.say("Each column, title and note", "Katra kolonna, virsraksts un piezīme")
    blocks = [
        Grid("", heads, found[:MOST_ROWS]),
        Grid(title, [c.say("In the file", "Failā"), c.label(READINGS.column("read_as"))], parts),
    ]
    return [*(grid for grid in blocks if grid.rows), *_cut(c, max(len(found), readings.height))]


def _place(file: str, sheet: str | None) -> str:
    return ", ".join(filter(None, [file, sheet]))


def _span(years: Sequence[int | None]) -> Sequence[object]:
    return [f"{years[0]}–{years[-1]}"] if len(years) > 3 else years
