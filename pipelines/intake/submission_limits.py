"""Rejects a submitter who would multiply the calculation past a limit, before any step sees the rows."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from pipelines.intake.problems import Problem, problem, staff_row
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import InputTable
from pipelines.tables.reading import SUBMISSION_LIMITS


def enforce_limits(
    frames: dict[str, pl.DataFrame], limits: pl.DataFrame, packed_in: Mapping[str, str]
) -> list[Problem]:
    """Take the rows of each submitter who is past a limit out of `frames`, and return an error for each.

    `packed_in` gives the archive of each file that came in one.
    """
    by_method: dict[str, list[InputTable]] = defaultdict(list)
    for name, table in tables_of(InputTable).items():
        if table.entity and table.entity_sends and name in frames and frames[name].height:
            by_method[table.method].append(table)
    problems = []
    for method, tables in by_method.items():
        for limit in (one for one in limits.to_dicts() if one["input_method"] in (None, method)):
            if excesses := list(_find_excesses(tables, frames, limit, packed_in)):
                problems += [_describe(method, limit, excess) for excess in excesses]
                names = [excess["entity"] for excess in excesses]
                for table in tables:
                    is_rejected = pl.col(table.entity or "").is_in(names).fill_null(False)
                    frames[table.name] = frames[table.name].filter(~is_rejected)
    return problems


def _find_excesses(
    tables: list[InputTable], frames: Mapping[str, pl.DataFrame], limit: dict[str, Any], packed_in: Mapping[str, str]
) -> Iterator[dict[str, Any]]:
    """Find each submitter who is past the limit, with the count and a file that adds to it."""
    counted = limit["counted"].split("|") if limit["counted"] else []
    parts = [
        frames[table.name].select("file", *counted, entity=table.entity).drop_nulls()
        for table in tables
        if limit["input_table"] in (None, table.name) and set(counted) <= set(table.names)
    ]
    if sum(part.height for part in parts) > limit["most"]:
        group = pl.col("file").replace(packed_in) if limit["per"] == "file" else pl.col("entity")
        count = pl.struct(counted).n_unique() if counted else pl.len()
        rows = pl.concat(parts).with_columns(count=count.over(group)).filter(pl.col("count") > limit["most"])
        yield from rows.group_by("entity").agg(pl.col("count").max(), pl.col("file").min()).iter_rows(named=True)


def _describe(method: str, limit: dict[str, Any], excess: dict[str, Any]) -> Problem:
    count, most = excess["count"], limit["most"]
    en, lv = ("one file", "Vienā failā") if limit["per"] == "file" else ("one submitter", "Vienam iesniedzējam")
    row = staff_row(SUBMISSION_LIMITS.name, is_error=True, limit_name=limit["limit_name"], most=count)
    return problem(
        f"{limit['name_en']}: {count}. The most for {en} is {most}. "
        f"Check that the column holds what its header says, and send only what is needed.{row[0]}",
        f"{limit['name_lv']}: {count}. {lv} drīkst būt ne vairāk kā {most}. "
        f"Pārbaudiet, vai kolonnas saturs atbilst virsrakstam, un iesniedziet tikai vajadzīgo.{row[1]}",
        code="past_submission_limit",
        file=excess["file"],
        method=method,
        entity=excess["entity"],
    )
