"""Nitrogen that reaches the soil from crop residues and from lost organic matter (IPCC 2006 vol. 4, 11.6 to 11.8)."""

import polars as pl

from pipelines.methods.farm.tables import notes
from pipelines.methods.farm.terms import fraction
from pipelines.methods.kit import KG_PER_T, link, note_default, or_default, with_bounds, with_factors

RESIDUE_FACTORS = ("residue_slope", "residue_intercept", "above_ground_n", "root_ratio", "root_n")


def typed_crops(crops: pl.DataFrame, crop_types: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    """Add `perennial`. A crop that yields too much to be grain becomes its green form; `sent_as` keeps its name."""
    is_green = (pl.col("yield_t_ha") > pl.col("highest_yield")) & pl.col("cut_green").is_not_null()
    return (
        link(crops, crop_types.select("perennial", "cut_green", crop="code"), ["crop"])
        .pipe(with_bounds, factors, "highest_yield", on=["crop"])
        .with_columns(sent_as="crop", crop=pl.when(is_green).then("cut_green").otherwise("crop"))
    )


def crop_residues(crops: pl.DataFrame, crop_types: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    area = pl.col("area_ha")
    renewal_years = pl.when("perennial").then("renewal_years").otherwise(1)
    dry_yield = pl.col("yield_t_ha") * fraction("dry_matter_percent")  # 11.7
    residue = pl.col("residue_slope") * dry_yield + pl.col("residue_intercept")
    unburnt = area - pl.col("burnt_ha").fill_null(0) * fraction("combusted_percent")
    above = unburnt * residue * pl.col("above_ground_n") * (1 - fraction("removed_percent"))
    below = area * (residue + dry_yield) * pl.col("root_ratio") * pl.col("root_n")
    none_removed = pl.col("removed_percent").is_null() & (residue > 0)
    return (
        or_default(typed_crops(crops, crop_types, factors), factors, "dry_matter_percent", on=["crop"])
        .pipe(with_factors, factors, *RESIDUE_FACTORS, on=["crop"])
        .pipe(note_default, notes.READ_AS_SILAGE, pl.col("crop") != pl.col("sent_as"), crop=pl.col("sent_as"))
        .pipe(note_default, notes.RESIDUES_STAY, none_removed)
        .with_columns(n_kg=(above + below) * KG_PER_T / renewal_years)  # 11.6, 11.7A
    )


def mineralised(soil_carbon: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    lost = or_default(soil_carbon, factors, "cn_ratio", on=["soil_change"])
    return lost.with_columns(n_kg=pl.col("carbon_lost_t") * KG_PER_T / pl.col("cn_ratio"))  # 11.8
