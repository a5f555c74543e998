"""The published tables of a simulation: ranges, what drives them, and what they leave out."""

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from pipelines.engine.plan import plan
from pipelines.engine.runner import Frame, PlannedStep, conform_to_schema
from pipelines.engine.shared_steps import trace_entries
from pipelines.methods.inventory.tables.views import INVENTORY_UNCERTAINTY
from pipelines.methods.kit import PERCENT
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import EMISSIONS, FACTORS, NATION, WARMING_POTENTIALS
from pipelines.tables.model import CodeList
from pipelines.tables.uncertainty import (
    ACTIVITY_RANGES,
    FACTORS_WITHOUT_RANGE,
    QUANTITIES,
    TOTAL_KEY,
    UNCERTAINTY,
    UNCERTAINTY_ALL_YEARS,
    UNCERTAINTY_CONTRIBUTIONS,
    dominant_column,
)
from pipelines.uncertainty.categories import find_category_ranges
from pipelines.uncertainty.distributions import Values
from pipelines.uncertainty.ranges import DIGITS, Ranger, tabulate_ranges
from pipelines.uncertainty.scope import find_drawable, find_repeatable, list_emission_parts
from pipelines.uncertainty.sensitivity import measure_sensitivity
from pipelines.uncertainty.simulation import Simulation, simulate, sum_as_published

OUTPUTS = (UNCERTAINTY, UNCERTAINTY_ALL_YEARS, UNCERTAINTY_CONTRIBUTIONS, FACTORS_WITHOUT_RANGE, INVENTORY_UNCERTAINTY)
MOST_CONTRIBUTORS = 5
STANDARD_ERRORS = 3


def list_needed_tables(planned: Sequence[PlannedStep]) -> tuple[str, ...]:
    steps = find_repeatable(planned)
    shared = (EMISSIONS, FACTORS, WARMING_POTENTIALS, ACTIVITY_RANGES)
    tables = (*shared, *list_emission_parts(planned), *(table for step in steps for table in step.outputs))
    return tuple(sorted({table.name for table in tables}.union(*(step.inputs for step in steps))))


def make_uncertainty_tables(stored: Mapping[str, Frame], draws: int, seed: int) -> dict[str, pl.DataFrame]:
    """Run the draws. `stored` holds the plain run's tables that `list_needed_tables` names."""
    simulation = simulate(stored, draws, seed)
    emissions, factors = (stored[table.name].lazy().collect() for table in (EMISSIONS, FACTORS))
    by_source = trace_entries(emissions.filter(~pl.col("memo")))
    cited = by_source.select(*TOTAL_KEY, "kind", "table_name", "factor").unique()
    held = list_held_fixed(by_source.select(*TOTAL_KEY, "table_name", "factor", emitter="source").unique(), factors)
    ranger = Ranger(simulation.outcomes, measure_sensitivity(simulation.model, cited, held))
    held = held.drop("emitter").unique()
    yearly, all_years = (
        find_ranges(ranger, simulation.totals, emissions, held, table.key)
        for table in (UNCERTAINTY, UNCERTAINTY_ALL_YEARS)
    )
    has_range = pl.when(quantity="nh3_t").then("p2_5_nh3_t").otherwise("p2_5_co2e_t").is_not_null()
    drivers = list_contributions(simulation, cited).join(yearly, on=TOTAL_KEY).filter(has_range)
    frames = (yearly, all_years, drivers, held, find_category_ranges(ranger, simulation.model.categories))
    return {table.name: conform_to_schema(frame, table) for table, frame in zip(OUTPUTS, frames, strict=True)}


def list_held_fixed(cited: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    """List the cited factors that no draw varies. A range of no width marks a definition, which is certain."""
    unreached = ~pl.col("table_name").is_in(find_drawable(plan())) & (pl.col("lower") < pl.col("upper"))
    fixed = factors.filter(~pl.col("table_name").is_in([*tables_of(CodeList)]), pl.col("lower").is_null() | unreached)
    return cited.join(fixed, on=["table_name", "factor"])


def find_ranges(
    ranger: Ranger, figures: pl.DataFrame, emissions: pl.DataFrame, held: pl.DataFrame, by: Sequence[str]
) -> pl.DataFrame:
    """Give totals by `by`, with the percentiles of their sums within each draw."""
    parts = figures.group_by(*by, "quantity").agg(parts="position")
    totals = sum_as_published(emissions, by).join(parts, on=[*by, "quantity"])
    totals = totals.hstack(tabulate_ranges(map(ranger.of_sum, totals["parts"].to_list(), totals["tonnes"])))
    rows = emissions.select(by).unique()
    for name in (quantity.code for quantity in QUANTITIES):
        columns = {name: "tonnes", f"p2_5_{name}": "low", f"p97_5_{name}": "high", dominant_column(name): "fixed"}
        rows = rows.join(totals.filter(quantity=name).select(*by, **columns), on=by, how="left")
    counts = held.unique([*by, "table_name", "factor"]).group_by(by).len(FACTORS_WITHOUT_RANGE.name)
    return rows.join(counts, on=by, how="left").with_columns(pl.col(FACTORS_WITHOUT_RANGE.name).fill_null(0))


def list_contributions(simulation: Simulation, cited: pl.DataFrame) -> pl.DataFrame:
    """List, for each total, the variables that it rests on and that explain most of its variance."""
    named = pl.DataFrame(
        [(one.kind, one.table, one.name, one.entity) for one, _ in simulation.drawn],
        schema=dict.fromkeys(("kind", "table_name", "factor", "owner"), pl.String),
        orient="row",
    ).with_row_index("variable")
    inputs = cited.filter(kind="input").drop("kind", "factor").join(named.filter(kind="activity"), on="table_name")
    own = inputs.filter((pl.col("owner").fill_null(NATION) == NATION) | (pl.col("owner") == pl.col("entity")))
    pairs = pl.concat([cited.join(named, on=["kind", "table_name", "factor"]), own], how="diagonal")
    pairs = pairs.join(simulation.totals, on=TOTAL_KEY).sort("position", "table_name", "factor")
    models = pairs.group_by("position", maintain_order=True).agg("variable")
    shares = [
        share
        for position, used in models.iter_rows()
        for share in _share_variance([simulation.drawn[one][1][1:] for one in used], simulation.outcomes[position, 1:])
    ]
    return (
        pairs.with_columns(variance_percent=(pl.Series(shares, dtype=pl.Float64) * PERCENT).round(2))
        .filter(pl.col("variance_percent") > 0)
        .sort(-pl.col("variance_percent"), "table_name", "factor")
        .with_columns(rank=pl.int_range(1, pl.len() + 1).over("position"))
        .filter(pl.col("rank") <= MOST_CONTRIBUTORS)
    )


def _share_variance(causes: list[Values], outcome: Values) -> Values:
    """Find shares of the outcome's variance by linear regression, and zero where chance could have given as much."""
    freedom = len(outcome) - len(causes) - 1
    if freedom < len(causes) + STANDARD_ERRORS**2 or np.ptp(outcome) <= 10**-DIGITS * abs(outcome[0]):
        return np.zeros(len(causes))
    scaled, centred = np.array([(one - one.mean()) / (one.std() or 1) for one in causes]), outcome - outcome.mean()
    slopes = np.linalg.lstsq(scaled @ scaled.T, scaled @ centred)[0]
    explained, unexplained = slopes**2, np.var(centred - slopes @ scaled)
    is_clear = explained > STANDARD_ERRORS**2 * unexplained / freedom
    return np.where(is_clear, explained / (explained.sum() + unexplained), 0)
