"""A project's results by year, turbine, species and pool."""

import polars as pl

from pipelines.methods.forest.afforestation import FLOWS, IS_FUEL, PLAN, effect_per_hectare
from pipelines.methods.forest.clearing import IS_SOIL, share_replanted, spread_over_years, unpivot_pools
from pipelines.methods.forest.equations import drop_trace
from pipelines.methods.forest.sites import AREA, CHANGES
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.forest.tables.results import BALANCE, UNIT_SUMMARY
from pipelines.methods.forest.terms import list_period_years
from pipelines.methods.kit import link, stack, total, with_co2e
from pipelines.methods.kit.trace import is_provisional

CO2E = pl.col("co2e_t")
UNIT = [*VARIANT, "unit"]
PROCESSES = ("deforestation", "afforestation", "substitution")


def _add_effects(sums: pl.DataFrame) -> pl.DataFrame:
    cleared, planted, substituted = (pl.col(process).fill_null(0) for process in PROCESSES)
    return sums.with_columns(
        deforestation_co2e_t=cleared,
        afforestation_co2e_t=planted,
        afforestation_with_substitution_co2e_t=planted + substituted,
        net_co2e_t=cleared + planted,
        net_with_substitution_co2e_t=cleared + planted + substituted,
    )


def calculate_yearly_balance(
    forest_clearing_emissions: pl.DataFrame,
    forest_planting_emissions: pl.DataFrame,
    forest_project_terms: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> pl.DataFrame:
    kept = ["draw", "entity", "scenario", "year", "gas", "mass_t", "memo", "provisional"]
    parts = forest_clearing_emissions[kept].with_columns(cleared=True), forest_planting_emissions[kept]
    cleared, memo = pl.col("cleared").is_not_null(), pl.col("memo")
    emitted = with_co2e(stack(*parts), warming_potentials).with_columns(
        project="entity", deforestation=CO2E * cleared, afforestation=CO2E * ~(cleared | memo), substitution=CO2E * memo
    )
    sums = total(emitted, [*VARIANT, "year"], *PROCESSES, any_provisional=pl.col("provisional").any())
    years = list_period_years(forest_project_terms, is_provisional().alias("provisional"))
    return _add_effects(link(years, sums, [*VARIANT, "year"])).with_columns(
        provisional=pl.col("provisional") | pl.col("any_provisional").any().over(VARIANT),
        cumulative_co2e_t=pl.col("net_co2e_t").cum_sum().over(VARIANT),
        cumulative_with_substitution_co2e_t=pl.col("net_with_substitution_co2e_t").cum_sum().over(VARIANT),
    )


def share_out(rows: pl.DataFrame, turbines: pl.DataFrame, by: list[str], *values: str) -> pl.DataFrame:
    """Add up by turbine and `by`, with rows that name no turbine split evenly between those that take land."""
    rows, named = rows[["draw", *UNIT, *by, *values]], pl.col("unit").is_not_null()
    shared = link(total(rows.filter(~named), [*VARIANT, *by], *values), turbines, VARIANT).with_columns(
        pl.col(values) / pl.col("turbines").fill_null(1)
    )
    return total(stack(rows.filter(named), shared), [*UNIT, *by], *values)


def calculate_project_balance(
    forest_clearing_rates: pl.DataFrame,
    forest_planted_areas: pl.DataFrame,
    forest_land_taken: pl.DataFrame,
    forest_project_terms: pl.DataFrame,
    forest_hectare: pl.DataFrame,
    forest_yearly: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Make the balance and each turbine's totals.

    The balance has many rows, so a turbine's totals are made beside it and not from it.
    """
    terms, taken = forest_project_terms, drop_trace(forest_land_taken)
    turbines = taken[UNIT].drop_nulls().unique(maintain_order=True).with_columns(turbines=pl.len().over(VARIANT))
    sizes = share_out(taken.with_columns(cleared_ha=AREA * CHANGES), turbines, [], "cleared_ha")
    rates = with_co2e(forest_clearing_rates, warming_potentials).with_columns(ending=CO2E * pl.col("replanted"))
    rates = share_out(rates, turbines, ["species", "pool"], "co2e_t", "ending")
    areas = share_out(forest_planted_areas, turbines, [*PLAN[len(VARIANT) :], "species"], "area_ha")
    masses = unpivot_pools(effect_per_hectare(forest_planted_areas, terms, forest_hectare), [*PLAN, "year"], FLOWS)
    per_hectare = total(with_co2e(masses, warming_potentials), [*PLAN, "year", "pool"], "co2e_t")

    cleared = spread_over_years(rates, terms, "co2e_t").with_columns(process=pl.lit("deforestation"))
    balance = pl.concat([cleared[BALANCE.names], *_spread_planting_by_year(areas, per_hectare)])
    units = (
        link(sizes, _add_up_clearing(rates, terms), UNIT, "full")
        .pipe(link, _add_up_planting(areas, per_hectare), UNIT, "full")
        .with_columns(pl.col(pl.Float64).fill_null(0))
        .pipe(link, forest_yearly[[*VARIANT, "provisional"]].unique(), VARIANT)
    )
    return balance, _add_effects(units)[UNIT_SUMMARY.names]


def _add_up_clearing(rates: pl.DataFrame, terms: pl.DataFrame) -> pl.DataFrame:
    years = total(share_replanted(terms), VARIANT, "ended", years=pl.len())
    rates = rates.with_columns(immediate_co2e_t=CO2E * ~IS_SOIL, soil=CO2E * IS_SOIL, ending=pl.col("ending") * IS_SOIL)
    unrelieved = pl.col("immediate_co2e_t") + pl.col("soil") * pl.col("years")
    return link(total(rates, UNIT, "immediate_co2e_t", "soil", "ending"), years, VARIANT).with_columns(
        deforestation_without_replanting_co2e_t=unrelieved,
        deforestation=unrelieved - pl.col("ending") * pl.col("ended"),
    )


def _add_up_planting(areas: pl.DataFrame, per_hectare: pl.DataFrame) -> pl.DataFrame:
    effects = {"afforestation": CO2E * ~IS_FUEL, "substitution": CO2E * IS_FUEL}
    plans = total(per_hectare.with_columns(**effects), PLAN, *effects)
    planted = link(areas, plans, PLAN).with_columns(pl.col(*effects) * AREA, planted_ha=AREA)
    return total(planted, UNIT, "planted_ha", *effects)


def _spread_planting_by_year(areas: pl.DataFrame, per_hectare: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Spread the planting over its years.

    Few turbines plant one species in two ways, and adding up all the other rows would take most of the time.
    """
    twice = pl.len().over(*UNIT, "species") > 1
    process = pl.when(IS_FUEL).then(pl.lit("substitution")).otherwise(pl.lit("afforestation"))
    plans = areas[PLAN].unique(maintain_order=True).with_row_index("plan")
    flows = link(per_hectare, plans, PLAN, "inner").select("plan", "year", "pool", "co2e_t", process=process)
    areas = link(areas, plans, PLAN)[["plan", *UNIT, "species", "area_ha"]]
    single, several = (
        link(areas.filter(kept), flows, ["plan"], "inner").with_columns(CO2E * AREA) for kept in (~twice, twice)
    )
    return single[BALANCE.names], total(several, BALANCE.names[:-1], "co2e_t")
