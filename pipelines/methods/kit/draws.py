"""A quick way to add up many draws. Draws nearly always share their labels, so one draw's groups serve them all."""

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

Rows = NDArray[np.intp]


def _split_by_draw(frame: pl.DataFrame, labels: Sequence[str]) -> Rows:
    """Return row numbers: a line for each draw, if all draws have the same labels in order, or else one line of all."""
    draw = frame["draw"].to_numpy()
    if not np.ptp(draw):
        return np.arange(len(draw)).reshape(1, -1)
    draw = (draw - draw.min()).astype(np.min_scalar_type(np.ptp(draw)))  # Small integers sort in linear time.
    in_order = bool((draw[:-1] <= draw[1:]).all())
    order = np.arange(len(draw)) if in_order else draw.argsort(kind="stable")
    counts = np.bincount(draw)
    size = int(counts[0])
    if (counts == size).all():
        ordered = frame.select(labels) if in_order or not labels else frame.select(labels)[order]
        if all(column[size:].equals(column[:-size]) for column in ordered):
            return order.reshape(-1, size)
    return order.reshape(1, -1)


def add_up_draws(
    frame: pl.DataFrame, by: Sequence[str], sums: Sequence[str], others: Mapping[str, pl.Expr]
) -> pl.DataFrame:
    """Add up each group's floats in rising order, so that the digits depend on neither row order nor batch."""
    keys = frame[:, ["draw", *by]]
    blocks = _split_by_draw(keys, by)
    members = keys[blocks[0]].with_row_index("member").group_by(keys.columns, maintain_order=True).agg("member")
    sizes = members["member"].list.len().to_numpy().astype(np.intp)
    places = members["member"].explode(empty_as_null=False).to_numpy()
    starts = sizes.cumsum() - sizes
    totals = keys[blocks[:, places[starts]].ravel()]
    values = {name: (frame[name].fill_null(0) if frame[name].has_nulls() else frame[name]).to_numpy() for name in sums}
    added = {name: np.empty((len(blocks), len(sizes))) for name in sums}
    for size in np.unique(sizes):
        alike = sizes == size
        rows = blocks[:, places[starts[alike, None] + np.arange(size)]]
        for name in sums:
            terms = np.ascontiguousarray(values[name][rows])
            added[name][:, alike] = (np.sort(terms) if size > 2 else terms).sum(axis=-1)
    totals = totals.hstack([pl.Series(name, added[name].ravel()) for name in sums])
    if not others:
        return totals
    group = np.empty(frame.height, np.intp)
    group[blocks[:, places].ravel()] = np.arange(totals.height).repeat(np.tile(sizes, len(blocks)))
    return totals.hstack(frame.group_by(total_row=pl.Series(group)).agg(**others).sort("total_row").drop("total_row"))
