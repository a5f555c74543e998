"""Hectare curves laid out over a project's years: phased planting, the baseline, and the risk deduction."""

import polars as pl

from pipelines.methods.forest.clearing import unpivot_pools
from pipelines.methods.forest.equations import SOIL_GASES, add_in_order, drop_trace
from pipelines.methods.forest.sites import AREA
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.forest.terms import list_period_years
from pipelines.methods.kit import PERCENT, emission_rows, link, stack, total
from pipelines.methods.kit.trace import bundled

STOCKS = [f"{pool}_co2" for pool in ("living_trees", "litter", "dead_wood", "wood_products", "ground_vegetation")]
FLOWS = [*STOCKS, *(f"{pool}_{gas}" for pool in ("organic_soil", "wood_fuel") for gas in SOIL_GASES)]
# Areas that share these behave alike, hectare for hectare.
PLAN = [*VARIANT, "curve", "baseline_curve", "first_year", "spread_years"]
IS_FUEL = pl.col("pool") == "wood_fuel"
EQUATIONS = {
    "living_trees": "[150], [219]: −(increment − fellings − deaths) × 44/12",
    "litter": "[220]: −equilibrium stock / years to reach it × 44/12",
    "dead_wood": "[155], [221]: −(deaths + residues left − decay) × 44/12",
    "wood_products": "[186], [222]: −(new products − first-order decay) × 44/12",
    "ground_vegetation": "[267]: −change of stock × 44/12",
    "organic_soil": "[223] to [225], [262]: soil emission − litter input × 44/12 − emission before",
    "wood_fuel": "[218]: burning wood − natural gas for the same heat",
}


def effect_per_hectare(areas: pl.DataFrame, terms: pl.DataFrame, hectare: pl.DataFrame, *others: str) -> pl.DataFrame:
    """Calculate `FLOWS`, and any other flows of the hectare, for each plan and year."""
    names = [*FLOWS, *others]
    so_far = hectare.sort("years_on", maintain_order=True).select(
        "draw",
        "curve",
        "years_on",
        *(pl.col(f"{flow}_t_ha").cum_sum().over("draw", "curve").alias(flow) for flow in names),
    )
    years = (
        areas.select("draw", *PLAN)
        .unique(maintain_order=True)
        .pipe(link, list_period_years(terms, "risk_percent"), VARIANT)
        .filter(pl.col("year") >= pl.col("first_year"))
        .with_columns(oldest=pl.col("year") - pl.col("first_year") + 1)
    )

    def spread_cohorts(curve: str) -> pl.DataFrame:
        """Average over equal yearly cohorts.

        The mean over equal yearly cohorts is the difference of two running totals.
        """
        oldest, spread = pl.col("oldest"), pl.col("spread_years")
        now, before = (
            link(years.select("draw", curve=curve, years_on=step), so_far, ["curve", "years_on"])[names]
            for step in (oldest, (oldest - spread).clip(0))
        )
        return (now - before).select(pl.all() / years["spread_years"])

    effect = spread_cohorts("curve")
    if years["baseline_curve"].count():
        effect -= spread_cohorts("baseline_curve").fill_null(0)
    # The deduction makes a removal smaller. It would be no caution to make an added emission smaller too.
    removes = add_in_order([*STOCKS, "organic_soil_co2"]).sum().over("draw", *PLAN) < 0
    kept = 1 - removes * pl.col("risk_percent") / PERCENT
    return years.hstack(effect).with_columns(kept=kept).with_columns(pl.col(names) * pl.col("kept"))


def calculate_planting_emissions(
    forest_planted_areas: pl.DataFrame, forest_project_terms: pl.DataFrame, forest_hectare: pl.DataFrame
) -> pl.DataFrame:
    areas = forest_planted_areas.with_columns(managed=pl.col("kind") == "management")
    plans = total(drop_trace(areas), [*PLAN, "managed"], "area_ha")
    effect = link(plans, effect_per_hectare(plans, forest_project_terms, forest_hectare), PLAN, "inner")
    by = [*VARIANT, "managed", "year"]
    masses = total(effect.with_columns(pl.col(FLOWS) * AREA), by, *FLOWS)

    def label(fuel: str, managed: str, planted: str) -> pl.Expr:
        return pl.when(IS_FUEL).then(pl.lit(fuel)).when("managed").then(pl.lit(managed)).otherwise(pl.lit(planted))

    rows = emission_rows(
        unpivot_pools(masses, by, FLOWS),
        entity=pl.col("project"),
        source=label("substitution", "forest_management", "afforestation"),
        activity=pl.col("pool"),
        gas=pl.col("gas"),
        mass_t=pl.col("mass_t"),
        memo=IS_FUEL,
        category=pl.when(pool="wood_products").then(pl.lit("4.G")).otherwise(label("1.A", "4.A.1", "4.A.2")),
        equation=pl.col("pool").replace_strict(
            {pool: f"Annex 2, {form}; × area × (1 − risk)" for pool, form in EQUATIONS.items()}, return_dtype=pl.String
        ),
    )
    curves = stack(areas, areas.drop_nulls("baseline_curve").with_columns(curve="baseline_curve"))
    cited = link(
        total(curves, [*VARIANT, "curve"]), forest_hectare.filter(years_on=0)["draw", "curve", "trace"], ["curve"]
    )
    basis = bundled(total(cited, VARIANT)).rename({"project": "entity"})
    return link(rows.drop("trace"), basis, ["entity", "scenario"])
