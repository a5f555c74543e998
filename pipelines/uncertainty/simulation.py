"""Repeats the steps that a variable reaches, a batch of draws at a time, and keeps each draw's totals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from pipelines.engine.plan import list_planned_tables, plan
from pipelines.engine.runner import Frame, PlannedStep
from pipelines.methods.inventory.tables.views import NATIONAL_METHODS, SUBMITTERS
from pipelines.methods.kit import link, total, with_co2e
from pipelines.tables.common import ACTUAL, WARMING_POTENTIALS
from pipelines.tables.errors import UserError
from pipelines.tables.uncertainty import TOTAL_KEY
from pipelines.uncertainty.distributions import Values
from pipelines.uncertainty.sample import Variable, draw_values, list_variables, untrace, vary_rows
from pipelines.uncertainty.scope import find_drawable, find_repeatable, list_emission_parts, makes

LABELS = ("entity", "year", "scenario")
CATEGORY_KEY = ("method", "year", "category", "gas")
DECIMALS = 12
ROWS_PER_BATCH = 2_000_000
MOST_VALUES = 80_000_000
QUANTITY = pl.when(gas="NH3").then(pl.lit("nh3_t")).otherwise(pl.lit("co2e_t")).alias("quantity")
TONNES = pl.coalesce("co2e_t", "mass_t").alias("tonnes")
IS_NATIONAL = (pl.col("scenario") == ACTUAL) & ~pl.col("memo") & ~pl.col("counted_elsewhere")
Drawn = list[tuple[Variable, Values]]


def _add_exactly(column: pl.Expr) -> pl.Expr:
    """Add as decimals, to give the digits of the views. Polars' own cast rounds a tie otherwise than DuckDB's."""
    units = (column * 10**DECIMALS).round(mode="half_away_from_zero").cast(pl.Int128)
    # Cast at once, the units of a sum above 10^14 would not fit.
    whole, part = (
        one.cast(pl.Decimal(38, DECIMALS)) for one in (units.sum() // 10**DECIMALS, units.sum() % 10**DECIMALS)
    )
    return (whole + part / 10**DECIMALS).cast(pl.Float64)


def sum_as_published(emissions: pl.DataFrame, by: Sequence[str] = TOTAL_KEY) -> pl.DataFrame:
    totals = emissions.filter(~pl.col("memo")).group_by(*by, QUANTITY).agg(_add_exactly(TONNES))
    return totals.sort(*by, "quantity").with_row_index("position")


def _sum_categories(emissions: pl.DataFrame, first: int) -> pl.DataFrame:
    counted = emissions.filter(IS_NATIONAL, pl.col("method").is_in([*NATIONAL_METHODS, *SUBMITTERS]))
    sums = counted.group_by(CATEGORY_KEY).agg(
        _add_exactly(pl.col("mass_t")).alias("tonnes"), _add_exactly(pl.col("co2e_t")), pl.col("provisional").any()
    )
    return sums.sort(CATEGORY_KEY).with_row_index("position", first)


class Model:
    """The plain run, ready to be repeated with other values. Each figure that it follows has a `position`."""

    def __init__(self, stored: Mapping[str, Frame], rows_per_batch: int = ROWS_PER_BATCH) -> None:
        self.stored, self.rows_per_batch = stored, rows_per_batch
        plain = {name: frame for name, frame in stored.items() if not list_planned_tables()[name].bulk}
        self.tables = {name: untrace(name, frame) for name, frame in plain.items() if isinstance(frame, pl.DataFrame)}
        parts = (
            self.tables[part.name].select(LABELS).with_columns(method=pl.lit(part.method))
            for part in list_emission_parts(plan())
        )
        self.totals = sum_as_published(self.tables["emissions"].join(pl.concat(parts), on=TOTAL_KEY, how="semi"))
        """The published `tonnes` of each method, entity, year, scenario and `quantity`."""
        self.categories = _sum_categories(self.tables["emissions"], self.totals.height)
        """The `tonnes` of each gas, by method, year and category, as national sums count them."""
        self.size = self.totals.height + self.categories.height

    def add(self, method: str, rows: pl.DataFrame, to: Values) -> None:
        """Add one method's rows of emissions to their figures, in the column of their draw."""

        def place(counted: pl.DataFrame, by: Sequence[str], figures: pl.DataFrame) -> None:
            placed = link(total(counted, by, "tonnes"), figures.filter(method=method), by, "inner")
            to[placed["position"].to_numpy(), placed["draw"].to_numpy()] += placed["tonnes"].to_numpy()

        counted = rows.select("draw", "trace", *LABELS, "gas", "mass_t").filter(~rows["memo"])
        weighted = with_co2e(counted, self.tables[WARMING_POTENTIALS.name]).with_columns(QUANTITY, TONNES)
        place(weighted, [*LABELS, "quantity"], self.totals)
        if method in (*NATIONAL_METHODS, *SUBMITTERS):
            national = rows.lazy().filter(IS_NATIONAL).select("draw", "trace", *CATEGORY_KEY[1:], tonnes="mass_t")
            place(national.collect(), CATEGORY_KEY[1:], self.categories)

    def run(self, drawn: Drawn, draws: int) -> Values:
        """A row for each figure and a column for each draw. Draw 0 has the published values."""
        tables = self.tables
        steps = _find_reached({variable.table for variable, _ in drawn}, tables)
        fixed = np.zeros((self.size, 1))
        for part in list_emission_parts([step for step in plan() if step not in steps]):
            self.add(part.method, tables[part.name].with_columns(draw=0, trace=None), fixed)
        outcomes = fixed.repeat(draws + 1, axis=1)
        for chain in _find_chains(steps):
            made = {table.name for step in chain for table in step.outputs}
            read = {name for step in chain for name in step.arguments if name in tables} - made
            rows_per_draw = sum(tables[name].height for name in read | made if "draw" in tables[name].columns)
            size = max(1, self.rows_per_batch // (1 + rows_per_draw))
            for start in range(0, draws + 1, size):
                batch = range(start, min(start + size, draws + 1))
                frames = {
                    **self.stored,
                    **tables,
                    **{name: vary_rows(name, tables[name], drawn, batch) for name in read},
                }
                for step in chain:
                    frames |= (outputs := step.run(frames))
                    for part in list_emission_parts([step]):
                        self.add(part.method, outputs[part.name], outcomes)
        _verify(self.totals, outcomes[: self.totals.height])
        return outcomes


@dataclass(frozen=True)
class Simulation:
    model: Model
    outcomes: Values
    drawn: Drawn

    @property
    def totals(self) -> pl.DataFrame:
        return self.model.totals


def simulate(stored: Mapping[str, Frame], draws: int, seed: int, rows_per_batch: int = ROWS_PER_BATCH) -> Simulation:
    """Run the draws. `stored` holds the tables of the plain run."""
    model = Model(stored, rows_per_batch)
    uncertain = list_variables(model.tables, find_drawable(plan()))
    if draws > (most := MOST_VALUES // (model.size + len(uncertain) + 1)):
        raise UserError(f"{draws} draws of {model.size} totals do not fit in memory. Give --draws {most} or fewer.")
    drawn = [(variable, draw_values(variable, seed, draws)) for variable in uncertain]
    return Simulation(model, model.run(drawn, draws), drawn)


def _find_reached(changed: set[str], tables: Mapping[str, pl.DataFrame]) -> list[PlannedStep]:
    """Find the steps. A step that made nothing in the plain run has no input, and makes nothing in a draw either."""
    steps = []
    for step in find_repeatable(plan()):
        made = [table.name for table in step.outputs]
        if changed.intersection(step.arguments) and any(tables[name].height for name in made):
            steps.append(step)
            changed.update(made)
    return steps


def _find_chains(steps: list[PlannedStep]) -> list[list[PlannedStep]]:
    """Find sets of steps that pass no table to each other. Each takes batches as large as its own rows allow."""
    chains: list[list[PlannedStep]] = []
    for step in steps:
        feeding = [chain for chain in chains if any(makes(earlier, step.arguments) for earlier in chain)]
        chains = [chain for chain in chains if chain not in feeding]
        chains.append([*(earlier for chain in feeding for earlier in chain), step])
    return [chain for chain in chains if list_emission_parts(chain)]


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
