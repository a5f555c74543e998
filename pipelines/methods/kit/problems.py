"""Rows for `problems` from the rows that break a rule."""

from functools import partial
from string import Formatter

import polars as pl

from pipelines.methods.kit.trace import is_traced
from pipelines.tables.common import PROBLEMS
from pipelines.tables.model import Column
from pipelines.tables.schema import empty, polars_schema

# For `total(..., **FIRST_ORIGIN)`: a problem with a group points at the group's first line.
FIRST_ORIGIN = {
    name: pl.col(name).sort_by("file", "sheet", "line").first() for name in ("file", "sheet", "line", "cells")
}


def no_problems() -> pl.DataFrame:
    return empty(PROBLEMS)


def with_names(rows: pl.DataFrame, column: str, *sources: pl.DataFrame | Column) -> pl.DataFrame:
    """Let messages call the codes in `column` by their names, taken from code lists or from a column's options."""
    names: dict[str, tuple[str, str]] = {}
    for source in reversed(sources):
        if isinstance(source, Column):
            names |= {option.code: (option.en, option.lv) for option in source.options}
        else:
            listed = source["code", "name_en", "name_lv"].iter_rows()
            names |= {code: (en or code, lv or en or code) for code, en, lv in listed}
    return rows.with_columns(
        rows[column].replace({code: f"“{both[at]}”" for code, both in names.items()}).alias(f"{column}_{language}")
        for at, language in enumerate(("en", "lv"))
    )


def _fill_template(template: str, rows: pl.DataFrame, language: str) -> pl.Expr:
    parts = []
    for text, name, _, _ in Formatter().parse(template):
        parts.append(pl.lit(text))
        if f"{name}_{language}" in rows.columns:
            parts.append(pl.col(f"{name}_{language}"))
        elif name and rows.schema[name].is_float():
            number = pl.col(name).round_sig_figs(7).cast(pl.String).str.strip_suffix(".0")
            parts.append(number.str.replace(".", ",", literal=True) if language == "lv" else number)
        elif name:
            parts.append(pl.col(name).cast(pl.String))
    return pl.concat_str(parts, ignore_nulls=True)


def _make_problems(
    kind: str,
    rows: pl.DataFrame,
    en: str,
    lv: str,
    *,
    entity: str | None,
    field: str | None,
    code: str,
    yearly: bool = True,
) -> pl.DataFrame:
    """Make one problem per row. `{column}` in a message is that row's value; end each message with the remedy.

    Where the rows also have `column_en` and `column_lv`, as `with_names` gives them, those stand in its place.
    `code` names the kind of problem in snake_case, and never changes, so that programs can rely on it.
    `entity` names the submitter's column. An error with no submitter is national, and publishes nothing.
    """
    if rows.is_empty() or ("trace" in rows.columns and not is_traced(rows)):
        return no_problems()
    held = {name: pl.col(name) if name in rows.columns else pl.lit(None) for name in ("file", "sheet", "line", "year")}
    who = pl.col(entity) if entity else pl.lit(None)
    cell = pl.col("cells").str.extract(rf"(?:^| ){field}=(\S+)") if field and "cells" in rows.columns else pl.lit(None)
    schema = polars_schema(PROBLEMS)
    return (
        rows.with_columns(
            **(held if yearly else held | {"year": pl.lit(None)}),
            severity=pl.lit("error" if kind == "error" else "warning"),
            question=kind == "question",
            cell=cell,
            code=pl.lit(code),
            field=pl.lit(field),
            method=pl.lit(None),
            table_name=pl.lit(None),
            entity=who,
            message=_fill_template(en, rows, "en"),
            message_lv=_fill_template(lv, rows, "lv"),
            fatal=who.is_null() & (kind == "error"),
        )
        .select(schema.names())
        .cast(schema)
        .unique(maintain_order=True)
    )


errors = partial(_make_problems, "error")
warnings = partial(_make_problems, "warning")
# Raised before the gate, by a rule or a preparing step, these make the submission's figures provisional.
questions = partial(_make_problems, "question")
