"""Checks of the landfill series that staff type in. A flagged year makes whatever rests on it provisional."""

import polars as pl

from pipelines.methods.kit import FIRST_ORIGIN, PERCENT, link, note_provisional, stack, total
from pipelines.methods.kit.checks import (
    COMPARED_WITH,
    PLACE,
    VALUE,
    are_apart,
    check_jumps,
    explain_flags,
    mark_flagged_emissions,
    read_bound,
    record_checks,
)
from pipelines.methods.waste.methane import CATEGORY
from pipelines.methods.waste.workbooks import workbook_recovery, workbook_tonnage
from pipelines.tables.checks import FLAGGED, OPEN_FLAG

LANDFILLED, RECOVERED = "landfilled", "recovered"
_FIGURE = ["category", "year", "item"]


def _as_series(rows: pl.DataFrame, column: str, item: pl.Expr) -> pl.DataFrame:
    named = rows.drop("trace").with_columns(category=CATEGORY, item=item, value=column)
    return total(named, _FIGURE, "value", **FIRST_ORIGIN).with_columns(place=PLACE)


def _check_against_workbook(table: pl.DataFrame, workbook: pl.DataFrame, bounds: pl.DataFrame) -> pl.DataFrame:
    rows = link(table, workbook.select(*_FIGURE, compared_with="value"), _FIGURE, "inner")
    times = 1 + read_bound(bounds, "most_off_workbook_percent") / PERCENT
    return record_checks("workbook_differs", rows, are_apart(VALUE, COMPARED_WITH, times))


def check_landfill_series(
    landfill_history: pl.DataFrame,
    landfill_recovery: pl.DataFrame,
    landfill_cells: pl.DataFrame,
    check_bounds: pl.DataFrame,
    check_notes: pl.DataFrame,
) -> pl.DataFrame:
    """Check the tonnes and the recovery for jumps, and the inbox's tables against the workbook that they outrank."""
    history = landfill_history.filter(pl.col("organization").is_null())
    if history.is_empty() and landfill_recovery.is_empty() and landfill_cells.is_empty():
        return record_checks("jump", history, pl.lit(False))
    all_types = pl.lit(LANDFILLED)
    its_type = pl.when(waste_type="mixed").then(all_types).otherwise(pl.format(f"{LANDFILLED} {{}}", "waste_type"))
    typed, tonnes = (_as_series(history, "tonnes", item) for item in (its_type, all_types))
    recovery = _as_series(landfill_recovery, "ch4_recovered_t", pl.lit(RECOVERED))
    booked_tonnes = _as_series(workbook_tonnage(landfill_cells), "tonnes", all_types)
    booked_recovery = _as_series(workbook_recovery(landfill_cells), "ch4_recovered_t", pl.lit(RECOVERED))
    # A table's year replaces the workbook's for every kind of site, so a kind that it leaves out has no waste.
    omitted = link(link(booked_tonnes, tonnes, ["year"], "semi"), tonnes, _FIGURE, "anti").with_columns(value=0.0)
    checks = stack(
        check_jumps(stack(typed, link(booked_tonnes, tonnes, ["year"], "anti")), check_bounds),
        check_jumps(stack(recovery, link(booked_recovery, recovery, _FIGURE, "anti")), check_bounds),
        _check_against_workbook(stack(tonnes, omitted, recovery), stack(booked_tonnes, booked_recovery), check_bounds),
    )
    return explain_flags(checks, check_notes)


def mark_flagged(rows: pl.DataFrame, checks: pl.DataFrame, item: str) -> pl.DataFrame:
    """Mark the rows of each year in which this item has a flag that nobody has explained."""
    flags = checks.filter(pl.col("item").str.starts_with(item), outcome=FLAGGED)
    if flags.is_empty():
        return rows
    flagged = flags.group_by("year").agg(flagged_category=pl.col("category").unique().sort().str.join(", "))
    rows = link(rows, flagged, ["year"])
    category = pl.col("flagged_category")
    return note_provisional(rows, OPEN_FLAG, category.is_not_null(), categories=category).drop("flagged_category")


def mark_methane(unchecked_methane: pl.DataFrame, calculated_checks: pl.DataFrame) -> pl.DataFrame:
    """Mark the balance as its emissions are marked, so that a figure has one status in every table."""
    return mark_flagged_emissions(
        unchecked_methane.with_columns(category=CATEGORY, gas=pl.lit("CH4")), calculated_checks
    )
