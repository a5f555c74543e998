"""Between a method's preparation and its calculation: apply its rules, and decide which submissions stand."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import polars as pl

from pipelines.engine.reporting_year import plan_year_steps
from pipelines.engine.runner import PlannedStep, drop_submissions, list_parameters
from pipelines.engine.validation import refuse_fatal
from pipelines.methods.kit import Calculation, no_problems
from pipelines.methods.kit.checks import close_questions
from pipelines.methods.kit.steps import Rule
from pipelines.tables.catalog import all_tables, tables_of
from pipelines.tables.checks import CHECK_NOTES
from pipelines.tables.common import BULK_PROBLEMS, INTAKE_PROBLEMS, PROBLEMS, SUBMISSIONS, problems_part, questions_part
from pipelines.tables.model import InputTable, Result

SENT = pl.Schema({"entity": pl.String(), "year": pl.Int32(), "file": pl.String()})


def declare_intake_problems(method: str) -> Result:
    """Declare one method's share of the intake's problems. Its steps then need not run for another method's."""
    return replace(INTAKE_PROBLEMS, name=f"{method}_intake_problems", method=method, gathered_in=None)


def _list_faults(problems: pl.DataFrame) -> pl.DataFrame:
    return problems.filter(pl.col("entity").is_not_null(), severity="error").select(SENT.names())


def _list_submissions(method: str, sent: list[pl.DataFrame], faults: pl.DataFrame) -> pl.DataFrame:
    all_rejected = faults.filter(pl.col("year").is_null())["entity"].implode()
    rows = pl.concat([*(rows.with_columns(fault=False) for rows in sent), faults.with_columns(fault=True)])
    return (
        rows.drop_nulls("entity")
        .group_by("entity", "year")
        .agg(pl.col("fault").any(), files=pl.col("file").drop_nulls().unique().sort().str.join("; "))
        .with_columns(method=pl.lit(method), accepted=~pl.col("fault") & ~pl.col("entity").is_in(all_rejected))
    )


def plan_gate(calculation: Calculation) -> list[PlannedStep]:
    """Plan the steps that give a method's problems, its submissions and its open questions."""
    method = calculation.method.name
    inputs = [table for table in tables_of(InputTable).values() if table.method == method]
    sent = [table for table in inputs if table.entity]
    at_intake, found = declare_intake_problems(method), problems_part(f"{method}_problems", method)
    read = [at_intake.name, *[BULK_PROBLEMS.name] * any(table.bulk for table in inputs)]
    prepared = [table.name for step in calculation.prepare for table in step.outputs if table.gathered_in == "problems"]
    submissions = replace(
        SUBMISSIONS, name=f"{method}_submissions", method=method, published=False, gathered_in="submissions"
    )
    year_steps = plan_year_steps(method, sent, submissions) if calculation.method.reports_yearly else []
    about_years = [table.name for step in year_steps for table in step.outputs if table.gathered_in == "problems"]

    def take_own_problems(intake_problems: pl.DataFrame) -> pl.DataFrame:
        refuse_fatal(INTAKE_PROBLEMS, intake_problems)
        return intake_problems.filter(method=method)

    def apply_rule(rule: Rule, tables: Mapping[str, pl.DataFrame], skipped: pl.DataFrame) -> pl.DataFrame:
        def prepare_argument(name: str) -> pl.DataFrame:
            table = all_tables()[name]
            return drop_submissions(tables[name], table, skipped) if table.method == method else tables[name]

        return rule(*map(prepare_argument, list_parameters(rule)))

    def apply_rules(**tables: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
        unread = _list_faults(pl.concat(tables[name] for name in read))
        problems = pl.concat(
            [
                no_problems(),
                *(apply_rule(rule, tables, unread.clear()) for rule in calculation.row_rules),
                *(apply_rule(rule, tables, unread) for rule in calculation.group_rules),
            ]
        )
        known = pl.concat(frame[PROBLEMS.names] for frame in (problems, *(tables[name] for name in (*read, *prepared))))
        rows = [
            tables[table.name]
            .with_columns(entity=table.entity, year=pl.col("year") if table.yearly else None)
            .select(SENT.names())
            .cast(SENT)
            for table in sent
        ]
        return problems, _list_submissions(method, rows, _list_faults(known))

    def list_questions(check_notes: pl.DataFrame, **problems: pl.DataFrame) -> pl.DataFrame:
        asked = pl.concat(rows.filter("question", method=method)[PROBLEMS.names] for rows in problems.values())
        return close_questions(asked, check_notes).filter("question")[questions_part(method).names].unique()

    def plan_step(compute: Callable[..., object], arguments: list[str], *outputs: Result) -> PlannedStep:
        name = f"{compute.__name__}_of_{method}"
        return PlannedStep(name, method, compute, tuple(dict.fromkeys(arguments)), outputs, certain=True)

    ruled = [name for rule in (*calculation.row_rules, *calculation.group_rules) for name in list_parameters(rule)]
    return [
        plan_step(take_own_problems, [INTAKE_PROBLEMS.name], at_intake),
        plan_step(apply_rules, [*read, *(table.name for table in sent), *prepared, *ruled], found, submissions),
        *year_steps,
        plan_step(
            list_questions, [CHECK_NOTES.name, *read, *prepared, found.name, *about_years], questions_part(method)
        ),
    ]
