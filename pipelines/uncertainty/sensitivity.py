"""How far each factor moves each figure, the factors that the draws hold fixed included."""

from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pipelines.engine.plan import plan
from pipelines.methods.kit.trace import factor_key
from pipelines.tables.catalog import tables_of
from pipelines.tables.model import Seed
from pipelines.tables.uncertainty import TOTAL_KEY
from pipelines.uncertainty.distributions import Spread, Values
from pipelines.uncertainty.sample import Variable
from pipelines.uncertainty.scope import find_drawable
from pipelines.uncertainty.simulation import Model

TRIAL = 0.1
"""The error that a factor with no range is tried with. It decides whether a range is shown, and is in none."""


@dataclass(frozen=True)
class Sensitivity:
    names: list[str]
    is_fixed: NDArray[np.bool_]
    shifts: Values
    """For each figure and factor, the change that half of the factor's range makes, or its trial error."""


def measure_sensitivity(model: Model, cited: pl.DataFrame, held: pl.DataFrame) -> Sensitivity:
    """Move each factor. `held` has the fixed factors of each source of emissions, its `emitter`."""
    seeds = {name: seed for name, seed in tables_of(Seed).items() if seed.drawn and name in find_drawable(plan())}
    factors = [one for seed in seeds.values() for one in _list_factors(seed, model.tables[seed.name], cited)]
    # A table without numbers only classifies.
    others = {name for name, seed in tables_of(Seed).items() if any(one.kind == "number" for one in seed.columns)}
    tables, shares = _weigh_out_of_reach(model, held.filter(pl.col("table_name").is_in([*others - seeds.keys()])))
    return Sensitivity(
        [*(f"{one.table}: {one.name}" for one, _ in factors), *tables],
        np.array([*(is_fixed for _, is_fixed in factors), *(True for _ in tables)], dtype=bool),
        np.hstack([_move_one_at_a_time(model, [one for one, _ in factors]), TRIAL * shares]),
    )


def _list_factors(seed: Seed, rows: pl.DataFrame, cited: pl.DataFrame) -> list[tuple[Variable, bool]]:
    """List the seed's factors in use, each with whether it is fixed. A fixed one has the trial error for its range."""
    used = cited.filter(table_name=seed.name)["factor"].implode()
    value, error = pl.col("value"), TRIAL * pl.col("value").abs()
    quantities = rows.with_row_index().filter(pl.col("unit") != "year")  # A date has no error in percent.
    spreads = quantities.select(
        "index",
        factor_key(seed).alias("key"),
        pl.col("lower").is_null().alias("is_fixed"),
        value,
        pl.col("lower").fill_null(value - error),
        pl.col("upper").fill_null(value + error),
    )
    spreads = spreads.filter(pl.col("key").is_in(used), pl.col("lower") < pl.col("upper")).sort("key")
    return [
        (Variable("factor", seed.name, key, Spread(*spread), {"value": [row]}), is_fixed)
        for row, key, is_fixed, *spread in spreads.iter_rows()
    ]


def _move_one_at_a_time(model: Model, factors: list[Variable]) -> Values:
    """Draw n moves factor n alone, halfway to an end of its range: downwards if it can, so a share stays a share."""
    drawn, scales = [], []
    for draw, factor in enumerate(factors, 1):
        spread = factor.spread
        step = ((spread.lower if spread.lower < spread.value else spread.upper) - spread.value) / 2
        values = np.full(len(factors) + 1, spread.value)
        values[draw] += step
        drawn.append((factor, values))
        scales.append((spread.upper - spread.lower) / 2 / step)
    outcomes = model.run(drawn, len(factors))
    return (outcomes[:, 1:] - outcomes[:, :1]) * np.array(scales)


def _weigh_out_of_reach(model: Model, held: pl.DataFrame) -> tuple[list[str], Values]:
    """Let a table that no draw can vary, such as a forest's growth curves, scale the sources that use it."""
    tables = sorted(held["table_name"].unique())
    users = held.select(*TOTAL_KEY, source="emitter", draw=pl.col("table_name").rank("dense").cast(pl.Int32) - 1)
    rows = model.tables["emissions"].drop("draw", "co2e_t", strict=False)
    rows = rows.join(users.unique(), on=[*TOTAL_KEY, "source"], maintain_order="left")
    shares = np.zeros((model.size, len(tables)))
    for (method,), own in rows.group_by("method"):
        model.add(str(method), own, shares)
    return tables, shares
