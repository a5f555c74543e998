"""A release's inputs, read again from the store for `diff` and `releases rebuild`."""

import polars as pl


def bring_forward(then: pl.DataFrame | None, today: pl.DataFrame) -> pl.DataFrame:
    """Fit an earlier seed to today's code: parameters introduced since are added, and another layout gives way."""
    if then is None or then.schema != today.schema:
        return today
    return pl.concat([then, today.join(then, on="parameter", how="anti")]) if "parameter" in then.columns else then
