"""Repeats the steps that a variable reaches, a batch of draws at a time, and keeps each draw's totals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from pipelines.engine.node import Frame, Node
from pipelines.engine.plan import plan, planned_tables
from pipelines.engine.uncertainty.distributions import Values
from pipelines.engine.uncertainty.sample import Variable, draw_values, untraced, variables, varied
from pipelines.engine.uncertainty.scope import drawable, emission_parts, makes, repeatable
from pipelines.methods.kit import link, total, with_co2e
from pipelines.tables.common import WARMING_POTENTIALS
from pipelines.tables.errors import UserError
from pipelines.tables.model import Result
from pipelines.tables.uncertainty import TOTAL_KEY

LABELS = ("entity", "year", "scenario")
ROWS_PER_BATCH = 2_000_000
MOST_VALUES = 80_000_000
QUANTITY = pl.when(gas="NH3").then(pl.lit("nh3_t")).otherwise(pl.lit("co2e_t")).alias("quantity")
TONNES = pl.coalesce("co2e_t", "mass_t").alias("tonnes")


@dataclass(frozen=True)
class Simulation:
    totals: pl.DataFrame
    """The published `tonnes` of each method, entity, year, scenario and `quantity`, numbered by `position`."""
    outcomes: Values
    """A row for each total and a column for each draw. Draw 0 has the published factors."""
    drawn: list[tuple[Variable, Values]]


def published_totals(emissions: pl.DataFrame, by: Sequence[str] = TOTAL_KEY) -> pl.DataFrame:
    """Added as decimals, to give the digits of the view `emission_totals`."""
    exact = TONNES.cast(pl.Decimal(38, 12)).sum().cast(pl.Float64)
    totals = emissions.filter(~pl.col("memo")).group_by(*by, QUANTITY).agg(exact)
    return totals.sort(*by, "quantity").with_row_index("position")


def simulate(stored: Mapping[str, Frame], draws: int, seed: int, rows_per_batch: int = ROWS_PER_BATCH) -> Simulation:
    """`stored` holds the tables of the plain run."""
    plain = {name: frame for name, frame in stored.items() if not planned_tables()[name].bulk}
    tables = {name: untraced(name, frame) for name, frame in plain.items() if isinstance(frame, pl.DataFrame)}
    totals, uncertain = published_totals(tables["emissions"]), variables(tables, drawable(plan()))
    if draws > (most := MOST_VALUES // (totals.height + len(uncertain) + 1)):
        raise UserError(f"{draws} draws of {totals.height} totals do not fit in memory. Give --draws {most} or fewer.")
    drawn = [(variable, draw_values(variable, seed, draws)) for variable in uncertain]
    nodes = _reached({variable.table for variable in uncertain}, tables)

    def add(part: Result, rows: pl.DataFrame, to: Values) -> None:
        counted = rows.select("draw", "trace", *LABELS, "gas", "mass_t").filter(~rows["memo"])
        weighted = with_co2e(counted, tables[WARMING_POTENTIALS.name]).with_columns(QUANTITY, TONNES)
        sums = total(weighted, [*LABELS, "quantity"], "tonnes")
        placed = link(sums, totals.filter(method=part.method), [*LABELS, "quantity"], "inner")
        to[placed["position"].to_numpy(), placed["draw"].to_numpy()] += placed["tonnes"].to_numpy()

    fixed = np.zeros((totals.height, 1))
    for part in emission_parts([node for node in plan() if node not in nodes]):
        add(part, tables[part.name].with_columns(draw=0, trace=None), fixed)
    outcomes = fixed.repeat(draws + 1, axis=1)
    for chain in _chains(nodes):
        made = {table.name for node in chain for table in node.outputs}
        read = {name for node in chain for name in node.arguments if name in tables} - made
        rows_per_draw = sum(tables[name].height for name in read | made if "draw" in tables[name].columns)
        size = max(1, rows_per_batch // (1 + rows_per_draw))
        for start in range(0, draws + 1, size):
            batch = range(start, min(start + size, draws + 1))
            frames = {**stored, **tables, **{name: varied(name, tables[name], drawn, batch) for name in read}}
            for node in chain:
                frames |= (outputs := node.run(frames))
                for part in emission_parts([node]):
                    add(part, outputs[part.name], outcomes)
    _verify(totals, outcomes)
    return Simulation(totals, outcomes, drawn)


def _reached(changed: set[str], tables: Mapping[str, pl.DataFrame]) -> list[Node]:
    """A step that made nothing in the plain run has no input, and makes nothing in a draw either."""
    nodes = []
    for node in repeatable(plan()):
        made = [table.name for table in node.outputs]
        if changed.intersection(node.arguments) and any(tables[name].height for name in made):
            nodes.append(node)
            changed.update(made)
    return nodes


def _chains(nodes: list[Node]) -> list[list[Node]]:
    """Sets of steps that pass no table to each other. Each takes batches as large as its own rows allow."""
    chains: list[list[Node]] = []
    for node in nodes:
        feeding = [chain for chain in chains if any(makes(earlier, node.arguments) for earlier in chain)]
        chains = [chain for chain in chains if chain not in feeding]
        chains.append([*(earlier for chain in feeding for earlier in chain), node])
    return [chain for chain in chains if emission_parts(chain)]


def _verify(totals: pl.DataFrame, outcomes: Values) -> None:
    def first(faulty: ArrayLike) -> str:
        return " ".join(map(str, totals.select(TOTAL_KEY).row(int(np.argmax(faulty)))))

    if (broken := ~np.isfinite(outcomes).all(axis=1)).any():
        raise UserError(
            f"A draw gave no finite total for {first(broken)}, so nothing was published. "
            "Look in reference/ and in the activity ranges for a range that reaches zero, and narrow it."
        )
    if (mixed := ~np.isclose(outcomes[:, 0], totals["tonnes"].to_numpy(), rtol=1e-8, atol=1e-6)).any():
        raise ValueError(f"Draw 0 does not repeat the published total of {first(mixed)}: a step mixes draws.")
