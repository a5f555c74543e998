"""Joins and sums that keep draws apart, carry the trace, and give the same digits in any row order."""

from collections.abc import Sequence
from typing import Literal

import polars as pl

from pipelines.methods.kit.draws import add_up_draws
from pipelines.methods.kit.trace import NOTHING, TRACE, is_traced, note_default
from pipelines.tables.errors import InvalidResult
from pipelines.tables.notes import DEFAULT_VALUE

BOTH_TRACES = pl.concat_list(TRACE.fill_null(NOTHING), pl.col("linked_trace").fill_null(NOTHING))
ALL_TRACES = TRACE.explode(empty_as_null=False, keep_nulls=False).unique(maintain_order=True)


def _drop_quickly(frame: pl.DataFrame, *names: str) -> pl.DataFrame:
    """Drop columns. `drop` runs a query, which takes ten times as long, and a run does this thousands of times."""
    return frame[:, [name for name in frame.columns if name not in names]]


def link(
    left: pl.DataFrame,
    right: pl.DataFrame,
    on: Sequence[str] = (),
    how: Literal["left", "inner", "full", "semi", "anti"] = "left",
) -> pl.DataFrame:
    """Join within each draw. Where both sides have another column of the same name, the left one's is kept."""
    keys = [*(["draw"] if "draw" in left.columns and "draw" in right.columns else []), *on]
    if how in ("semi", "anti"):
        return left.join(right, on=keys, how=how, nulls_equal=True, maintain_order="left")
    added = [name for name in right.columns if name not in left.columns]
    if left.is_empty() and how != "full":
        return left.hstack([right[name].clear() for name in added])
    traces = [right["trace"].alias("linked_trace")] if is_traced(left) and is_traced(right) else []
    right = pl.DataFrame([*(right[name] for name in (*keys, *added)), *traces], height=right.height)
    if keys:
        joined = left.join(right, on=keys, how=how, coalesce=True, nulls_equal=True, maintain_order="left_right")
    else:
        joined = left.join(right, how="cross", maintain_order="left_right")
    return _drop_quickly(joined.with_columns(trace=BOTH_TRACES), "linked_trace") if traces else joined


def _holds_draws(frame: pl.DataFrame) -> bool:
    return "draw" in frame.columns and not is_traced(frame) and frame.height > 0 and not frame["draw"].has_nulls()


def total(frame: pl.DataFrame, by: Sequence[str], *sums: str, **others: pl.Expr) -> pl.DataFrame:
    """Add up the columns named in `sums`, and make any other aggregates, for each draw and `by`."""
    keys = [*(["draw"] if "draw" in frame.columns else []), *by]
    if is_traced(frame):
        others["trace"] = ALL_TRACES
    if _holds_draws(frame) and all(frame[name].dtype == pl.Float64 for name in sums):
        totals = add_up_draws(frame, by, sums, others)
    else:
        totals = frame.group_by(keys, maintain_order=True).agg(*(pl.col(name).sort().sum() for name in sums), **others)
    return totals.with_columns(trace=None) if "trace" in frame.columns and not is_traced(frame) else totals


def stack(*frames: pl.DataFrame) -> pl.DataFrame:
    """Put together the rows of all frames; a column that one lacks is null there."""
    return pl.concat(frames, how="diagonal_relaxed")


def with_factors(
    frame: pl.DataFrame,
    seed: pl.DataFrame,
    *parameters: str,
    on: Sequence[str] = (),
    when: pl.Expr | None = None,
    optional: bool = False,
) -> pl.DataFrame:
    """Add a column for each of a seed's parameters.

    Rows outside `when` get null and do not cite the factor. A missing factor stops the run unless it is `optional`.
    """
    frame = frame.with_columns(needs_factor=pl.lit(True) if when is None else when.fill_null(False))
    frame = link(_drop_quickly(frame, *parameters), _pivot_parameters(seed, parameters, on), [*on, "needs_factor"])
    for parameter in () if optional else parameters:
        if frame[parameter].has_nulls() and (missing := frame["needs_factor"] & frame[parameter].is_null()).any():
            wanted = ", ".join(f"{name} {frame[name].filter(missing)[0]}" for name in on) or "any row"
            raise InvalidResult(f"No factor '{parameter}' for {wanted}. Add it in the data folder's reference/.")
    return _drop_quickly(frame, "needs_factor")


def with_bounds(frame: pl.DataFrame, seed: pl.DataFrame, *parameters: str, on: Sequence[str] = ()) -> pl.DataFrame:
    """Add a seed's values that rows are only compared with. No figure cites them, and a missing one is null."""
    return with_factors(frame, seed.with_columns(trace=None), *parameters, on=on, optional=True)


def _pivot_parameters(seed: pl.DataFrame, parameters: Sequence[str], on: Sequence[str]) -> pl.DataFrame:
    """Make a row for each draw and `on`, and a column for each parameter, so that one join fetches them all."""
    rows = seed.lazy().filter(pl.col("parameter").is_in(parameters))
    if len(parameters) == 1:
        rows = rows.select("draw", *on, "trace", pl.col("value").alias(parameters[0]))
    else:
        values = (pl.col("value").filter(parameter=name).item(allow_empty=True).alias(name) for name in parameters)
        rows = rows.group_by("draw", *on, maintain_order=True).agg(
            *values, ALL_TRACES if is_traced(seed) else TRACE.first()
        )
    return rows.with_columns(needs_factor=True).collect(engine="in-memory", optimizations=pl.QueryOptFlags.none())


def or_default(
    frame: pl.DataFrame, seed: pl.DataFrame, *columns: str, on: Sequence[str] = (), when: pl.Expr | None = None
) -> pl.DataFrame:
    """Fill blank cells from the seed parameter of the same name, and record that it was done."""
    for column in columns:
        blank = pl.col("given").is_null() & (pl.lit(True) if when is None else when)
        frame = (
            frame.rename({column: "given"})
            .pipe(with_factors, seed, column, on=on, when=blank)
            .pipe(note_default, DEFAULT_VALUE, blank, field=column, value=pl.col(column))
            .with_columns(pl.coalesce("given", column).alias(column))
            .drop("given")
        )
    return frame


def with_co2e(frame: pl.DataFrame, warming_potentials: pl.DataFrame, gwp_set: str | None = None) -> pl.DataFrame:
    """Add `co2e_t` from `gas` and `mass_t`, by the release's set unless one is named. NH3 gets null."""
    chosen = warming_potentials.filter(pl.col("gwp_set") == gwp_set if gwp_set else "chosen").select("gas", "gwp")
    weighted = link(frame, chosen, ["gas"])
    unknown = weighted.filter(pl.col("gwp").is_null(), pl.col("gas") != "NH3")
    if unknown.height:
        raise InvalidResult(f"The warming potentials have no value for {unknown['gas'][0]}. Choose another --gwp.")
    return weighted.with_columns(co2e_t=pl.col("mass_t") * pl.col("gwp")).drop("gwp")


def emission_rows(
    frame: pl.DataFrame,
    *,
    entity: pl.Expr | str,
    source: pl.Expr | str,
    activity: pl.Expr | str,
    gas: pl.Expr | str,
    mass_t: pl.Expr,
    category: pl.Expr | str,
    equation: pl.Expr | str,
    memo: pl.Expr | bool = False,
    counted_elsewhere: pl.Expr | bool = False,
) -> pl.DataFrame:
    """Make rows for `emissions`, added up by label.

    A string is the label itself. The frame has `year` and `scenario`.
    """
    given = dict(entity=entity, source=source, activity=activity, gas=gas, category=category, equation=equation)  # noqa: C408
    labels = {name: pl.lit(value) if isinstance(value, str) else value for name, value in given.items()}
    rows = frame.with_columns(**labels, memo=memo, counted_elsewhere=counted_elsewhere, mass_t=mass_t)
    if rows["mass_t"].has_nulls():
        raise ValueError(f"A mass is missing, and would be added up as zero: {rows.filter(pl.col('mass_t').is_null())}")
    return total(rows, [*labels, "year", "scenario", "memo", "counted_elsewhere"], "mass_t")
