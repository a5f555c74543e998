"""A submitter's problems, questions, sums and totals, and how their files were read, as parts of a page."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import polars as pl

from pipelines.engine.runner import Tables
from pipelines.intake.readings import in_words
from pipelines.portal.concern import Concern
from pipelines.portal.file_names import FileNames
from pipelines.portal.instructions import Answer, Question
from pipelines.reports.composer import Composer
from pipelines.reports.document import Block, Cell, Figure, Grid, Headline, Language, Note
from pipelines.reports.problems import problems_grid
from pipelines.reports.reader import Row
from pipelines.reports.vocabulary import METHOD_NAME, QUESTIONS, WARNINGS
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import ACTUAL, EMISSIONS, PROBLEMS, SCENARIO, SUBMISSIONS
from pipelines.tables.model import InputTable
from pipelines.tables.reading import ANSWER_CHOICES, INPUT_SUMS, READINGS
from pipelines.tables.sums import describe_sum

LANGUAGES: tuple[Language, ...] = ("en", "lv")
MOST_ROWS, MOST_QUESTIONS, MOST_TOTALS = 200, 30, 12
_PROBLEM_KEY = ("file", "entity", "message")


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


class Asked(NamedTuple):
    file: str
    question: Question
    place: Mapping[Language, str]


@dataclass(frozen=True)
class Findings:
    """What a page says of some submissions. All that has words is there in both languages."""

    errors: int
    warnings: int
    problems: Mapping[Language, Sequence[Block]]
    """Those that cannot be answered on the page."""
    questions: Sequence[Asked]
    """Those that can."""
    sums: Mapping[Language, Sequence[str]]


def list_questions(inputs: Tables, problems: pl.DataFrame) -> Iterator[tuple[Row, Question]]:
    """Pair each problem that an answer settles with its question."""
    offered: dict[tuple[object, ...], list[dict[str, Any]]] = defaultdict(list)
    for row in inputs[ANSWER_CHOICES.name].sort("position").rows(named=True):
        offered[tuple(row[name] for name in _PROBLEM_KEY)].append(row)
    for problem in problems.rows(named=True) if offered else ():
        if rows := offered.get(tuple(problem[name] for name in _PROBLEM_KEY)):
            answers = {
                row["answer"]: Answer(row["label"], row["label_lv"], row["seed"], json.loads(row["answer"]))
                for row in rows
            }
            yield Row(problem), Question(rows[0]["question"], rows[0]["question_lv"], list(answers.values()))


def gather_findings(
    inputs: Tables,
    problems: pl.DataFrame,
    concern: Concern,
    names: Mapping[Language, FileNames],
    may_answer: Callable[[str, Question], bool],
) -> Findings:
    """Gather the problems and sums. `may_answer` takes a file's name and a question about it."""
    problems = problems.unique(["file", "sheet", "line", "cell", "entity", "year", "message"], maintain_order=True)
    pairs = [(row, question) for row, question in list_questions(inputs, problems) if may_answer(row["file"], question)]
    first = {(row["file"], question.id): (row, question) for row, question in reversed(pairs)}
    questions = [
        Asked(row["file"], question, {language: _word_place(row, names[language]) for language in names})
        for row, question in [*reversed(first.values())][:MOST_QUESTIONS]
    ]
    shown = {one.question.id for one in questions}
    asked = [row["message"] for row, question in pairs if question.id in shown]
    others = problems.filter(~pl.col("message").is_in(asked))
    sums = (rows := inputs[INPUT_SUMS.name]).filter(concern.select(rows)).head(MOST_ROWS).rows(named=True)
    return Findings(
        errors=problems.filter(severity="error").height,
        warnings=problems.filter(severity="warning").height,
        problems={language: names[language].shorten_blocks(_show_problems(others, language)) for language in names},
        questions=questions,
        sums={lang: [names[lang].shorten(_word_sum(row, sums, lang)) for row in sums] for lang in names},
    )


def _word_place(problem: Row, names: FileNames) -> str:
    c, given = Composer(None, names.language), [name for name in ("sheet", "line", "cell") if problem[name]]
    parts = (f"{c.label(PROBLEMS.column(name)).lower()} {problem[name]}" for name in given)
    return ", ".join([names.shorten(problem["file"]), *parts])


def _word_sum(row: Mapping[str, Any], rows: Sequence[Mapping[str, Any]], language: Language) -> str:
    whose = f"{row['entity']}. " if any(other["entity"] != row["entity"] for other in rows) else ""
    return whose + describe_sum(row, language)


def show_totals(tables: Tables | None, concern: Concern) -> dict[Language, list[Block]]:
    """Show each submission's total, or that it is rejected."""
    if tables is None:
        return {"en": [], "lv": []}
    emissions, submissions = tables[EMISSIONS.name].filter(~pl.col("memo")), tables[SUBMISSIONS.name]
    whose = emissions.select("method", "entity", "year").unique()
    emissions = emissions.join(whose.filter(concern.select(whose)), on=whose.columns)
    yearly = [method for (method, _), years in concern.years.items() if years]
    totals = (
        emissions.with_columns(year=pl.when(pl.col("method").is_in(yearly)).then("year"))
        .group_by("method", "entity", "year", "scenario")
        .agg(pl.col("co2e_t").sum(), pl.col("provisional").any())
        .sort("method", "entity", "year", "scenario")
    )
    rejected = submissions.filter(concern.select(submissions), accepted=False).with_columns(scenario=pl.lit(ACTUAL))
    return {
        language: word_totals([*rejected.rows(named=True), *totals.rows(named=True)], language)
        for language in LANGUAGES
    }


def word_totals(rows: Sequence[Mapping[str, Any]], language: Language) -> list[Block]:
    """Word totals as a headline. A row without `co2e_t` is a rejected submission."""
    c, figures = Composer(None, language), []
    for row in rows[:MOST_TOTALS]:
        labels = (
            c.name(METHOD_NAME, row["method"]) if len({one["method"] for one in rows}) > 1 else None,
            row["entity"] if len({one["entity"] for one in rows}) > 1 else None,
            c.name(SCENARIO, row["scenario"]) if row["scenario"] != ACTUAL else None,
        )
        when = row["year"] or c.say("all years", "visi gadi")
        label = ", ".join(map(str, filter(None, [c.say("Total", "Kopā"), when, *labels])))
        if row.get("co2e_t") is None:
            figures.append(Figure(label, Cell(c.say("Rejected", "Noraidīts"))))
        else:
            figures.append(Figure(label, Cell(float(row["co2e_t"]), row["provisional"]), c.unit("t CO2e")))
    return [Headline(figures)] if figures else []


def _cut(c: Composer, count: int) -> list[Block]:
    en = f"Only the first {MOST_ROWS} of {count} are shown."
    return [Note(c.say(en, f"Parādīti tikai pirmie {MOST_ROWS} no {count}."))] if count > MOST_ROWS else []


def _show_problems(problems: pl.DataFrame, language: Language) -> list[Block]:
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
