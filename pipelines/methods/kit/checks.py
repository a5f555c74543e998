"""Rows for `inventory_checks`, and the mark that a flag leaves on figures."""

import polars as pl

from pipelines.methods.kit.constants import PERCENT
from pipelines.methods.kit.trace import SEPARATOR, TRACE, is_traced, note_provisional
from pipelines.tables.catalog import all_notes
from pipelines.tables.check_notes import Notes, describe_check
from pipelines.tables.checks import EXPLAINED, FLAGGED, INVENTORY_CHECKS, OPEN_FLAG, PASSED
from pipelines.tables.common import NATION
from pipelines.tables.schema import polars_schema

VALUE, COMPARED_WITH = pl.col("value"), pl.col("compared_with")
SERIES = ["category", "item"]
PLACE = pl.concat_str("file", "sheet", pl.format("line {}", "line"), separator=", ", ignore_nulls=True)


def read_bound(check_bounds: pl.DataFrame, parameter: str) -> float:
    return float(check_bounds.filter(parameter=parameter)["value"][0])


def are_apart(one: pl.Expr, other: pl.Expr, times: float) -> pl.Expr:
    """Tell whether either figure is more than so many times the other. A missing figure is apart from none."""
    return ((one > other * times) | (other > one * times)).fill_null(False)


def record_checks(name: str, rows: pl.DataFrame, is_flagged: pl.Expr) -> pl.DataFrame:
    """Make a check of each row, which has `category`, `item`, `year`, `value` and `compared_with`."""
    schema = polars_schema(INVENTORY_CHECKS)
    outcome = pl.when(is_flagged).then(pl.lit(FLAGGED)).otherwise(pl.lit(PASSED))
    rows = rows.with_columns(check_name=pl.lit(name), outcome=outcome)
    return rows.select(
        (pl.col(column) if column in rows.columns else pl.lit(None)).cast(kind).alias(column)
        for column, kind in schema.items()
    )


def check_jumps(series: pl.DataFrame, check_bounds: pl.DataFrame) -> pl.DataFrame:
    """Hold each year of each series against the year before, and flag one slip once.

    A change passes if it is small beside its year's sum of all series. A `weight` makes unlike series comparable.
    """
    times, least = (read_bound(check_bounds, name) for name in ("most_times_neighbour", "least_jump_percent"))

    def near(years: int) -> pl.Expr:
        return VALUE.shift(-years).over(SERIES)

    before, after = near(-1), near(1)
    is_off = are_apart(VALUE, before, times)
    # The odd one out is to blame, not the year that comes back from it.
    comes_back = are_apart(before, near(-2), times) & ~are_apart(VALUE, near(-2), times)
    is_odd_first = before.is_null() & are_apart(VALUE, after, times) & ~are_apart(after, near(2), times)
    is_odd_first &= near(2).is_not_null()
    rows = (
        series.sort(*SERIES, "year")
        .filter((VALUE > 0).cum_max().over(SERIES))  # A series begins with its first amount.
        .with_columns(is_odd_first=is_odd_first, is_off=is_off & ~comes_back, compared_with=pl.coalesce(before, after))
        .drop_nulls("compared_with")
    )
    follows_odd_first = pl.col("is_odd_first").shift(fill_value=False).over(SERIES)
    weight = pl.col("weight") if "weight" in rows.columns else pl.lit(1)
    matters = (VALUE - COMPARED_WITH).abs() * weight * PERCENT > least * (VALUE * weight).sum().over("year")
    return record_checks("jump", rows, (pl.col("is_odd_first") | pl.col("is_off") & ~follows_odd_first) & matters)


def explain_flags(checks: pl.DataFrame, check_notes: pl.DataFrame) -> pl.DataFrame:
    """Turn each flag that staff have explained into `explained`, with their note and name."""
    notes = Notes(check_notes.to_dicts())
    if not notes.signed:
        return checks
    flags = checks.filter(outcome=FLAGGED).to_dicts()
    for flag in flags:
        if note := notes.find(describe_check(flag)):
            flag.update(outcome=EXPLAINED, note=note["note"], checked_by=note["checked_by"])
    return pl.concat([checks.filter(outcome=PASSED), pl.DataFrame(flags, schema=checks.schema)])


def mark_flagged_emissions(rows: pl.DataFrame, checks: pl.DataFrame, when: pl.Expr | bool = True) -> pl.DataFrame:
    """Mark the rows, by `category`, `gas` and `year`, that have an open flag. One on an activity marks every gas."""
    flags = checks.filter(outcome=FLAGGED)
    if flags.is_empty():
        return rows
    of_gas = pl.when(pl.col("item").is_in(["CO2", "CH4", "N2O"])).then("item").otherwise(pl.lit("any"))
    flagged = flags.select(pl.concat_str("category", of_gas, "year", separator=" ")).to_series().implode()
    category = pl.col("category")
    places = (
        pl.concat_str(level, gas, "year", separator=" ").is_in(flagged)
        for level in (category, category.str.head(len("5.A")))
        for gas in (pl.col("gas"), pl.lit("any"))
    )
    return note_provisional(rows, OPEN_FLAG, pl.any_horizontal(places).fill_null(False) & when, categories=category)


def close_questions(problems: pl.DataFrame, check_notes: pl.DataFrame) -> pl.DataFrame:
    """Turn each question that staff have acknowledged into a plain warning, which keeps nothing provisional."""
    notes = Notes(check_notes.to_dicts())
    if not notes.signed or not problems["question"].any():
        return problems
    still_open = [row["question"] and not notes.find_for_warning(row) for row in problems.iter_rows(named=True)]
    return problems.with_columns(question=pl.Series(still_open, dtype=pl.Boolean))


def lift_acknowledged(
    rows: pl.DataFrame, entity: str | None, problems: pl.DataFrame, check_notes: pl.DataFrame
) -> pl.DataFrame:
    """Take from a step's rows the marks that came with its questions, for whoever has none of those left open."""
    asked = problems.filter("question")
    still_open = close_questions(asked, check_notes).filter("question")
    if still_open.height == asked.height or not is_traced(rows):
        return rows
    whose = pl.col(entity) if entity else pl.lit(NATION)
    for note in (note for note in all_notes().values() if note.questions):
        were, are = (
            set(found.filter(pl.col("code").is_in(note.questions))["entity"].fill_null(NATION))
            for found in (asked, still_open)
        )
        without = TRACE.list.filter(~pl.element().str.contains(f"{SEPARATOR}{note.code}{SEPARATOR}", literal=True))
        is_settled = whose.fill_null(NATION).is_in(pl.Series(sorted(were - are), dtype=pl.String).implode())
        rows = rows.with_columns(trace=pl.when(is_settled).then(without).otherwise(TRACE))
    return rows
