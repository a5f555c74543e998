"""Annex 1 for a project: the carbon lost in the year of clearing, and the soil emissions that go on."""

import polars as pl

from pipelines.methods.forest.equations import SOIL_FACTORS, SOIL_GASES, add_in_order, cite, drop_trace, soil_emissions
from pipelines.methods.forest.projects import cite_lines
from pipelines.methods.forest.sites import AREA, CHANGES, IS_FOREST, IS_ORGANIC, add_site_rates
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.forest.terms import list_period_years
from pipelines.methods.kit import CO2_PER_C, PERCENT, emission_rows, link, ratio, stack, total, with_factors
from pipelines.methods.kit.trace import bundled, is_traced

SITE = ["land_category", "forest_type", "land_use", "soil", "species"]
# Stand figures that a cleared part takes in proportion to its area.
PRO_RATA = ("agb_c_t", "bgb_c_t", "litter_input_c_t", "living_co2_t", "dead_wood_co2_t", "wood_products_co2_t")
LOSSES = {
    "living_trees": pl.col("agb_c_t") + pl.col("bgb_c_t"),
    "ground_vegetation": pl.col("ground_vegetation_c_t"),
    "dead_wood": pl.col("dead_wood_c_t"),
    "litter": pl.col("litter_c_t"),
    "mineral_soil": pl.col("soil_loss_c_t"),
}
IS_SOIL = pl.col("pool") == "organic_soil"


def list_sites_taken(
    forest_land_taken: pl.DataFrame,
    forest_types: pl.DataFrame,
    forest_land_categories: pl.DataFrame,
    forest_biomass_curves: pl.DataFrame,
    forest_stand_factors: pl.DataFrame,
    forest_mean_stocks: pl.DataFrame,
    forest_drained_peat: pl.DataFrame,
) -> pl.DataFrame:
    sites = forest_land_taken.filter(AREA > 0)[["draw", *SITE]].unique(maintain_order=True)
    return (
        link(sites, forest_land_categories["land_category", "trace"], ["land_category"])
        .pipe(cite, forest_biomass_curves.filter(pl.col("part") != "stem", annex=1), ["species"])
        .pipe(add_site_rates, forest_types, forest_stand_factors, forest_mean_stocks, forest_drained_peat)
    )


def calculate_clearing(
    forest_land_taken: pl.DataFrame,
    forest_touched_stands: pl.DataFrame,
    forest_sites: pl.DataFrame,
    forest_project_terms: pl.DataFrame,
    forest_stand_constants: pl.DataFrame,
    forest_open_land: pl.DataFrame,
    forest_open_peat: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    stands = forest_touched_stands.with_columns(ratio(pl.col(PRO_RATA), AREA))
    taken = link(forest_land_taken.filter(AREA > 0), stands, ["objectid"])
    sites = _add_flat_rates(forest_sites, forest_stand_constants, forest_open_land, forest_open_peat)
    gwp = dict(warming_potentials.filter("chosen")["gas", "gwp"].iter_rows())
    land = _calculate_losses(link(drop_trace(taken), sites, SITE)).with_columns(
        add_in_order(pl.col(f"{when}_{gas}") * gwp[gas.upper()] for gas in SOIL_GASES).alias(f"soil_{when}_co2e_t")
        for when in ("before", "after")
    )
    rates, scenario_rates = _calculate_rates(land)
    basis = _gather_trace(taken, sites, forest_land_taken.filter(AREA == 0), forest_project_terms)
    emissions = link(_make_emission_rows(scenario_rates, forest_project_terms), basis, VARIANT)
    if is_traced(taken):
        # An empty trace tells the engine that this is a Monte Carlo batch, which it need not sort.
        land, rates = land.drop("trace"), rates.drop("trace")
    return land, rates, emissions


def _gather_trace(taken: pl.DataFrame, sites: pl.DataFrame, *others: pl.DataFrame) -> pl.DataFrame:
    """Gather all that each scenario rests on into one trace."""
    columns = ["draw", *VARIANT]
    cited = (
        taken,
        cite_lines(taken[[*columns, "objectid", "file", "sheet", "line", "trace"]].drop_nulls("objectid"), "stands"),
        link(taken[[*columns, *SITE]].unique(maintain_order=True), sites[["draw", *SITE, "trace"]], SITE),
        *others,
    )
    return bundled(total(stack(*(rows[[*columns, "trace"]] for rows in cited)), VARIANT))


def _add_flat_rates(
    sites: pl.DataFrame, constants: pl.DataFrame, open_land: pl.DataFrame, open_peat: pl.DataFrame
) -> pl.DataFrame:
    """Add table 10, and for other land its own vegetation and soil."""
    peat = IS_ORGANIC & CHANGES
    return (
        with_factors(sites, constants, "litter", "ground_vegetation", when=IS_FOREST)
        .pipe(with_factors, constants, "mineral_soil", "mineral_soil_loss", when=~IS_ORGANIC & CHANGES)
        .pipe(with_factors, open_land, "vegetation", on=["land_use"], when=~IS_FOREST)
        .pipe(with_factors, open_peat, *SOIL_FACTORS, on=["land_use"], when=peat & ~IS_FOREST)
        .with_columns(**soil_emissions("open"))
        .pipe(with_factors, open_peat.filter(land_use="settlement"), *SOIL_FACTORS, when=peat)
        .with_columns(**soil_emissions("settled"))
    )


def _calculate_losses(land: pl.DataFrame) -> pl.DataFrame:
    return land.with_columns(
        (pl.col(PRO_RATA) * AREA).fill_null(0),
        pl.col("volume_m3_ha", "increment_m3_ha", "mortality_m3_ha").fill_null(0),
        *(((pl.col(f"forest_{gas}") + pl.col(f"open_{gas}")) * AREA).alias(f"before_{gas}") for gas in SOIL_GASES),
        *((pl.col(f"settled_{gas}") * AREA).alias(f"after_{gas}") for gas in SOIL_GASES),
        ground_vegetation_c_t=pl.coalesce("ground_vegetation", "vegetation") * AREA,
        dead_wood_c_t=pl.col("dead_wood") * AREA,
        wood_products_c_t=pl.col("wood_products") * AREA,
        litter_c_t=pl.col("litter").fill_null(0) * AREA,
        soil_loss_c_t=(pl.col("mineral_soil") * pl.col("mineral_soil_loss")).fill_null(0) * AREA,
    ).with_columns(
        before_co2=pl.col("before_co2") - pl.col("drained_peat") * pl.col("litter_input_c_t") * CO2_PER_C,
        carbon_loss_c_t=add_in_order(LOSSES.values()),
    )


def _calculate_rates(land: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Calculate the rates by turbine and species, and by scenario."""
    masses = {f"{pool}_co2": carbon * CO2_PER_C for pool, carbon in LOSSES.items()}
    masses |= {f"organic_soil_{gas}": pl.col(f"after_{gas}") - pl.col(f"before_{gas}") for gas in SOIL_GASES}
    by_scenario = [*VARIANT, "replanted"]
    by = [*by_scenario, "unit", "species"]
    named = land.with_columns(**masses, species=pl.when(IS_FOREST).then("species").otherwise("land_use"))
    sums, columns = total(named, by, *masses), list(masses)
    return unpivot_pools(sums, by, columns), unpivot_pools(total(sums, by_scenario, *masses), by_scenario, columns)


def unpivot_pools(frame: pl.DataFrame, by: list[str], columns: list[str]) -> pl.DataFrame:
    """Turn columns named like `dead_wood_co2` into rows of pool, gas and mass. Zeros are dropped."""
    rows = []
    for column in columns:
        pool, _, gas = column.rpartition("_")
        labels = {"pool": pl.lit(pool), "gas": pl.lit(gas.upper())}
        rows.append(frame.lazy().filter(pl.col(column).ne_missing(0)).select("draw", *by, **labels, mass_t=column))
    return drop_trace(pl.concat(rows).collect(engine="in-memory"))


def share_replanted(terms: pl.DataFrame) -> pl.DataFrame:
    """Calculate for each year the share `ended` of the land open to replanting that has been planted by then."""
    planted = ((pl.col("year") - pl.col("replanting_year") + 1) / pl.col("replanting_years")).clip(0, 1)
    years = list_period_years(terms, "replanting_year", "replanting_years", "replanted_percent")
    return years.select("draw", *VARIANT, "year", ended=planted * pl.col("replanted_percent") / PERCENT)


def spread_over_years(rates: pl.DataFrame, terms: pl.DataFrame, value: str) -> pl.DataFrame:
    """Spread the losses over the years.

    Stocks are lost in the first year. Organic soil goes on emitting; its `ending` part stops when planted.
    """
    years = share_replanted(terms)
    soil = link(rates.filter(IS_SOIL), years, VARIANT).with_columns(pl.col(value) - pl.col("ending") * pl.col("ended"))
    stocks = link(rates.filter(~IS_SOIL), terms.select("draw", *VARIANT, year="start_year"), VARIANT)
    return stack(stocks, soil[stocks.columns]).filter(pl.col(value).ne_missing(0))


def _make_emission_rows(rates: pl.DataFrame, terms: pl.DataFrame) -> pl.DataFrame:
    """Label the rows and spread them over the years, in that order, since they are fewest at first."""
    stocks = "Annex 1, 3 to 5 and tables 10 and 20: area × carbon lost from a hectare × 44/12"
    soil = "Annex 1, 10 to 15 and table 10: organic area not yet replanted × (emission as settlement − emission before)"
    rows = emission_rows(
        rates.with_columns(year=None),
        entity=pl.col("project"),
        source=pl.when(IS_SOIL).then(pl.lit("cleared_soil")).otherwise(pl.lit("clearing")),
        activity=pl.col("pool"),
        gas=pl.col("gas"),
        mass_t=pl.col("mass_t"),
        category="4.E.2",
        equation=pl.when(IS_SOIL).then(pl.lit(soil)).otherwise(pl.lit(stocks)),
    )
    labels = [*VARIANT, "pool", "gas"]
    ending = rates.filter("replanted").select("draw", *labels, ending="mass_t")
    rows = link(rows.drop("year", "trace").with_columns(project="entity", pool="activity"), ending, labels)
    return spread_over_years(rows.with_columns(pl.col("ending").fill_null(0)), terms, "mass_t")
