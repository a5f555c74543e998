"""Figures outside their believable range, which the seed `believable_ranges` gives."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from pipelines.intake.account.state import submitter
from pipelines.intake.answers import Answers
from pipelines.intake.choices import Choice, add_answers
from pipelines.intake.layout.recognition import unit_partner
from pipelines.intake.ledger.lines import name_item
from pipelines.intake.names import identity
from pipelines.intake.problems import Problem, cell_of, problem
from pipelines.intake.words import SHIPPED
from pipelines.tables.model import Column, InputTable
from pipelines.tables.reading import BELIEVABLE_RANGES

NATION, NO_UNIT = "nation", "none"


def beyond_belief(table: InputTable, rows: pl.DataFrame, answers: Answers) -> Iterator[Problem]:
    """Ask about each figure, or sum of figures, that is outside its range."""
    seeds = answers.vocabulary.seeds
    ranges = seeds[BELIEVABLE_RANGES.name].filter(input_table=table.name) if rows.height else pl.DataFrame()
    for (name,), bounds in ranges.group_by("input_column") if ranges.height else ():
        column = table.column(str(name))
        figures = _figures(table, column, rows, seeds["units"])
        is_outside = (pl.col("figure") < pl.col("least")) | (pl.col("figure") > pl.col("most"))
        outside = figures.join(bounds.select("least", "most", base="unit"), on="base").filter(is_outside)
        for row in outside.drop("least", "most").unique().iter_rows(named=True):
            bound = _bound_for(table, row, bounds.filter(unit=row["base"]).to_dicts())
            if bound and _breaks(row, bound) and not _is_confirmed(row, bound, answers):
                named = (name_item(table, row, answers.vocabulary, one) for one in ("en", "lv"))
                is_item = table.added == [column.name]
                yield _question(table, column, row, bound, [*named] if is_item else [column.en, column.lv])


def _is_confirmed(row: dict[str, Any], bound: dict[str, Any], answers: Answers) -> bool:
    """Tell whether an answer in the file's folder widens a shipped range enough. Staff's own ranges stand."""
    own = map(dict, answers.find_for_file(row["file"]).ranges if bound["origin"] == SHIPPED else ())
    key = ("input_table", "input_column", "item", "unit")
    return any(all(one[name] == bound[name] for name in key) and not _breaks(row, one) for one in own)


def _figures(table: InputTable, column: Column, rows: pl.DataFrame, units: pl.DataFrame) -> pl.DataFrame:
    """The rows with the `figure` in its `base` unit. Where figures add up, the largest row stands for their sum."""
    figure, base = pl.col(column.name), pl.lit(column.unit or NO_UNIT)
    if partner := unit_partner(table, column):
        figure = figure * pl.col(partner.name).replace_strict(units["code"], units["size"], default=None)
        base = pl.col(partner.name).replace_strict(units["code"], units["unit"], default=None)
    rows = rows.drop("geometry", strict=False).with_columns(figure=figure, base=base).filter(pl.col("figure") > 0)
    if column.name not in table.added:
        return rows
    alike = [name for name in table.key if table.column(name).kind not in ("number", "geometry")]
    is_largest = pl.int_range(pl.len()) == pl.col("figure").arg_max()
    return rows.with_columns(
        pl.col("figure").sum().over(*alike, "base"), largest=is_largest.over(*alike, "base")
    ).filter("largest")


def _bound_for(table: InputTable, row: dict[str, Any], bounds: list[dict[str, Any]]) -> dict[str, Any] | None:
    """A submitter's own range outranks an item's, and that a whole column's."""
    entity = submitter(table, row)["entity"]
    items = {None, None if entity else NATION, *(row[one.name] for one in table.columns if one.kind == "code")}
    fitting = [
        one
        for one in bounds
        if one["item"] in items and (not one["submitter"] or identity(one["submitter"]) == identity(entity or ""))
    ]
    return max(fitting, key=lambda one: (bool(one["submitter"]), bool(one["item"]), one["most"] or 0), default=None)


def _breaks(row: dict[str, Any], bound: dict[str, Any]) -> bool:
    return not (bound["least"] or 0) <= row["figure"] <= (row["figure"] if bound["most"] is None else bound["most"])


def _question(
    table: InputTable, column: Column, row: dict[str, Any], bound: dict[str, Any], names: list[str]
) -> Problem:
    figure, unit, owner = row["figure"], row["base"], submitter(table, row) | {"fatal": False}
    is_low = figure < (bound["least"] or 0)
    limit = bound["least" if is_low else "most"]
    shown, edge = (f"{one:,.10g} {unit}".replace(",", " ") for one in (figure, limit))
    wider = float(f"{figure / 2 if is_low else figure * 2:.1g}")
    answer = {name: bound[name] for name in ("input_table", "input_column", "item")} | {"submitter": owner["entity"]}
    answer |= {"least": wider if is_low else bound["least"], "most": bound["most"] if is_low else wider, "unit": unit}
    found = problem(
        f"{names[0]} comes to {shown}, and {'less' if is_low else 'more'} than {edge} is hard to believe. "
        f"It was used as it is. Check the figure and its unit.",
        f'"{names[1]}" ir {shown.replace(".", ",")}, bet {"mazāk" if is_low else "vairāk"} par '
        f"{edge.replace('.', ',')} ir maz ticams. Skaitlis izmantots, kāds tas ir. Pārbaudiet to un tā vienību.",
        code="beyond_belief",
        severity="warning",
        question=True,
        field=column.name,
        cell=cell_of(row, column.name),
        **{name: row[name] for name in ("file", "sheet", "line")},
        **owner,
    )
    return add_answers(
        found, BELIEVABLE_RANGES.name, {Choice("", "The figure is right", "Skaitlis ir pareizs"): answer}
    )
