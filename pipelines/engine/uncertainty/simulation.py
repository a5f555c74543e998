"""Repeats the steps that a variable reaches, a batch of draws at a time, and keeps each draw's totals."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl

from pipelines.engine.node import Frame, Node
from pipelines.engine.plan import plan, planned_tables
from pipelines.engine.uncertainty.distributions import Values
from pipelines.engine.uncertainty.sample import Variable, draw_values, untraced, variables, varied
from pipelines.engine.uncertainty.scope import drawable, emission_parts, repeatable
from pipelines.methods.kit import link, total, with_co2e
from pipelines.tables.common import WARMING_POTENTIALS
from pipelines.tables.errors import UserError
from pipelines.tables.model import Result
from pipelines.tables.uncertainty import TOTAL_KEY

ROWS_PER_BATCH = 1_500_000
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


def published_totals(emissions: pl.DataFrame) -> pl.DataFrame:
    """Added as decimals, to give the digits of the view `emission_totals`."""
    exact = TONNES.cast(pl.Decimal(38, 12)).sum().cast(pl.Float64)
    totals = emissions.filter(~pl.col("memo")).group_by(*TOTAL_KEY, QUANTITY).agg(exact)
    return totals.sort(*TOTAL_KEY, "quantity").with_row_index("position")


def simulate(stored: Mapping[str, Frame], draws: int, seed: int, rows_per_batch: int = ROWS_PER_BATCH) -> Simulation:
    """`stored` holds the tables of the plain run."""
    plain = {name: frame for name, frame in stored.items() if not planned_tables()[name].bulk}
    tables = {name: untraced(name, frame) for name, frame in plain.items() if isinstance(frame, pl.DataFrame)}
    totals, uncertain = published_totals(tables["emissions"]), variables(tables, drawable(plan()))
    if draws > (most := MOST_VALUES // (totals.height + len(uncertain) + 1)):
        raise UserError(f"{draws} draws of {totals.height} totals do not fit in memory. Give --draws {most} or fewer.")
    drawn = [(variable, draw_values(variable, seed, draws)) for variable in uncertain]
    by_table = defaultdict(list)
    for variable, values in drawn:
        by_table[variable.table].append((variable, values))
    nodes = _reached(set(by_table), tables)
    remade = {table.name for node in nodes for table in node.outputs}
    outcomes = np.zeros((totals.height, draws + 1))

    def add(part: Result, rows: pl.DataFrame, to: Values) -> None:
        weighted = with_co2e(rows.filter(~pl.col("memo")), tables[WARMING_POTENTIALS.name])
        sums = total(weighted.with_columns(QUANTITY, TONNES), [*TOTAL_KEY[1:], "quantity"], "tonnes")
        placed = link(sums, totals.filter(method=part.method), [*TOTAL_KEY[1:], "quantity"], "inner")
        to[placed["position"].to_numpy(), placed["draw"].to_numpy()] += placed["tonnes"].to_numpy()

    fixed = np.zeros((totals.height, 1))
    for part in emission_parts(plan()):
        if part.name not in remade:
            add(part, tables[part.name].with_columns(draw=0), fixed)
    outcomes += fixed

    used = {name for node in nodes for name in node.arguments if name in tables}
    size = max(1, rows_per_batch // (1 + sum(tables[name].height for name in used | remade if "draw" in tables[name])))
    for start in range(0, draws + 1, size):
        batch = range(start, min(start + size, draws + 1))
        frames: dict[str, Frame] = {**stored, **tables}
        for name in used - remade:
            frames[name] = varied(name, tables[name], by_table[name], batch)
        for node in nodes:
            for table, rows in zip(node.outputs, node.run(frames).values(), strict=True):
                frames[table.name] = rows
                if table.gathered_in == "emissions":
                    add(table, rows, outcomes)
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


def _verify(totals: pl.DataFrame, outcomes: Values) -> None:
    def first(faulty: np.ndarray) -> str:
        return " ".join(map(str, totals.filter(faulty).select(TOTAL_KEY).row(0)))

    if (broken := ~np.isfinite(outcomes).all(axis=1)).any():
        raise UserError(
            f"A draw gave no finite total for {first(broken)}, so nothing was published. "
            "Look in reference/ and in the activity ranges for a range that reaches zero, and narrow it."
        )
    if (mixed := ~np.isclose(outcomes[:, 0], totals["tonnes"].to_numpy(), rtol=1e-8, atol=1e-6)).any():
        raise ValueError(f"Draw 0 does not repeat the published total of {first(mixed)}: a step mixes draws.")
