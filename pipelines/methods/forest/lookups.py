"""What a stand's species, height, forest type and age give, worked out once for the whole register."""

import polars as pl

from pipelines.methods.forest.equations import (
    LAYERS,
    add_low_form_heights,
    add_polynomials,
    drop_trace,
    pivot_biomass_terms,
    read_values,
    vegetation_carbon,
)
from pipelines.methods.forest.sites import add_site_rates
from pipelines.methods.forest.tables.lookups import SITE_HEIGHTS
from pipelines.methods.kit import link, stack, with_factors


def _list_codes(species: pl.DataFrame) -> pl.DataFrame:
    treeless = pl.DataFrame({"species_code": [0], "species": ["none"]}, schema_overrides={"species_code": pl.Int32})
    return stack(species["species_code", "species", "volume_species", "site_group"], treeless)


def tabulate_trees_by_height(
    forest_species: pl.DataFrame, forest_height_norms: pl.DataFrame, forest_biomass_curves: pl.DataFrame
) -> pl.DataFrame:
    """Tabulate the trees by height.

    Volume is basal area × form height; for low trees that are counted, stocking × normal volume.
    """
    volumes = add_low_form_heights(forest_height_norms).select(
        "volume_species",
        "height_class",
        m3_per_m2="form_height_m",
        m3_per_stem=pl.col("normal_m3_ha") / pl.col("normal_stems_ha"),
    )
    return (
        link(forest_species["species_code", "species", "volume_species"], volumes[["height_class"]].unique())
        .sort("species_code", "height_class")
        .pipe(link, volumes, ["volume_species", "height_class"])
        # A tree above its table takes the last row.
        .with_columns(pl.col("m3_per_m2").forward_fill().over("species_code"))
        .pipe(link, pivot_biomass_terms(forest_biomass_curves, annex=1), ["species"], "inner")
    )


def tabulate_stands_by_type(
    forest_species: pl.DataFrame,
    forest_types: pl.DataFrame,
    forest_young_sites: pl.DataFrame,
    forest_yield_curves: pl.DataFrame,
    forest_polynomials: pl.DataFrame,
    forest_stand_factors: pl.DataFrame,
    forest_mean_stocks: pl.DataFrame,
    forest_drained_peat: pl.DataFrame,
) -> pl.DataFrame:
    litterfall = forest_polynomials.filter(quantity="dense_litterfall")["species", "c0", "c1", "c2", "x_max"]
    young = forest_young_sites.select("forest_type", "volume_species", young_site="site_index")
    by_species = ("litterfall", "litterfall_exponent", "fine_root_turnover", "decay_years")
    return (
        drop_trace(link(_list_codes(forest_species), forest_types.select("forest_type", type_soil="soil")))
        .with_columns(land_use=pl.lit("forest"), draw=pl.lit(0, pl.Int32))
        .pipe(add_site_rates, forest_types, forest_stand_factors, forest_mean_stocks, forest_drained_peat)
        .pipe(with_factors, forest_stand_factors, *by_species, on=["species"])
        .pipe(link, forest_yield_curves, ["species"])
        .pipe(link, litterfall, ["species"])
        .pipe(link, young, ["forest_type", "volume_species"])
        .drop("draw", "trace")
    )


def tabulate_stands_by_age(
    forest_species: pl.DataFrame,
    forest_site_heights: pl.DataFrame,
    forest_polynomials: pl.DataFrame,
    forest_stand_constants: pl.DataFrame,
    forest_limits: pl.DataFrame,
) -> pl.DataFrame:
    ages = pl.DataFrame({"age": pl.int_range(int(read_values(forest_limits)["age"]) + 1, dtype=pl.Int32, eager=True)})
    codes, (held, shed) = _list_codes(forest_species), vegetation_carbon(read_values(forest_stand_constants))
    vegetation = (
        link(codes[["species"]].unique(), ages)
        .pipe(add_polynomials, forest_polynomials, **dict.fromkeys(LAYERS, pl.col("age")))
        .select("species", "age", vegetation=held, vegetation_input=shed)
    )
    # A stand older than its table of heights takes the last row.
    heights = (
        link(codes[["site_group"]].unique(), ages)
        .pipe(link, forest_site_heights[["site_group", "age", *SITE_HEIGHTS]], ["site_group", "age"])
        .with_columns(pl.col(SITE_HEIGHTS).forward_fill().over("site_group"))
    )
    return link(codes, vegetation, ["species"]).pipe(link, heights, ["site_group", "age"]).rename({"age": "age_class"})
