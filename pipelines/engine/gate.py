"""Between a method's preparation and its calculation: run its rules, and decide which submissions stand."""

from collections.abc import Mapping
from dataclasses import replace

import polars as pl

from pipelines.engine.node import Node, parameters, without
from pipelines.methods.kit import Calculation, no_problems
from pipelines.methods.kit.steps import Rule
from pipelines.tables.catalog import all_tables, tables_of
from pipelines.tables.common import BULK_PROBLEMS, INTAKE_PROBLEMS, PROBLEMS, SUBMISSIONS, problems_part, questions_part
from pipelines.tables.model import InputTable

SENT = pl.Schema({"entity": pl.String(), "year": pl.Int32(), "file": pl.String()})


def _faults(problems: pl.DataFrame) -> pl.DataFrame:
    return problems.filter(pl.col("entity").is_not_null(), severity="error").select(SENT.names())


def _submissions(method: str, sent: list[pl.DataFrame], faults: pl.DataFrame) -> pl.DataFrame:
    rejected_whole = faults.filter(pl.col("year").is_null())["entity"].implode()
    rows = pl.concat([*(rows.with_columns(fault=False) for rows in sent), faults.with_columns(fault=True)])
    return (
        rows.drop_nulls("entity")
        .group_by("entity", "year")
        .agg(pl.col("fault").any(), files=pl.col("file").drop_nulls().unique().sort().str.join("; "))
        .with_columns(method=pl.lit(method), accepted=~pl.col("fault") & ~pl.col("entity").is_in(rejected_whole))
    )


def gate(calculation: Calculation) -> Node:
    method = calculation.method
    inputs = [table for table in tables_of(InputTable).values() if table.method == method.name]
    sent = [table for table in inputs if table.entity]
    earlier = [table.name for step in calculation.prepare for table in step.outputs if table.gathered_in == "problems"]
    at_intake = [INTAKE_PROBLEMS.name, *[BULK_PROBLEMS.name] * any(table.bulk for table in inputs)]
    wanted = [name for rule in (*calculation.row_rules, *calculation.group_rules) for name in parameters(rule)]

    questions = questions_part(method.name)

    def apply(rule: Rule, tables: Mapping[str, pl.DataFrame], skipped: pl.DataFrame) -> pl.DataFrame:
        def argument(name: str) -> pl.DataFrame:
            table = all_tables()[name]
            return without(tables[name], table, skipped) if table.method == method.name else tables[name]

        return rule(*map(argument, parameters(rule)))

    def screen(**tables: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
        read = pl.concat(tables[name] for name in at_intake).filter(method=method.name)
        unread = _faults(read)
        found = pl.concat(
            [
                no_problems(),
                *(apply(rule, tables, unread.clear()) for rule in calculation.row_rules),
                *(apply(rule, tables, unread) for rule in calculation.group_rules),
            ]
        )
        known = pl.concat(frame[PROBLEMS.names] for frame in (read, found, *(tables[name] for name in earlier)))
        rows = [
            tables[table.name]
            .with_columns(entity=table.entity, year=pl.col("year") if table.yearly else None)
            .select(SENT.names())
            .cast(SENT)
            for table in sent
        ]
        return (
            found,
            _submissions(method.name, rows, _faults(known)),
            known.filter("question")[questions.names].unique(),
        )

    submissions = replace(
        SUBMISSIONS, name=f"{method.name}_submissions", method=method.name, published=False, gathered_in="submissions"
    )
    return Node(
        f"screen_{method.name}",
        method.name,
        screen,
        tuple(dict.fromkeys([*at_intake, *(table.name for table in sent), *earlier, *wanted])),
        (problems_part(f"{method.name}_problems", method.name), submissions, questions),
        certain=True,
    )
