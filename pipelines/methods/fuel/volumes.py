"""The mass of a cubic metre of wood fuel, for each set of factors."""

import polars as pl

from pipelines.methods.fuel.tables import notes
from pipelines.methods.kit import KG_PER_T, PERCENT, link, note_default, stack, with_factors

SET = ["fuel_type", "factor_set"]
# For each form of wood, the property that its mass per cubic metre follows from.
DECIDED_BY = {"logs": "moisture_percent", "loose": "bulk_density_t_m3"}


def complete_wood_fuels(
    settings: pl.DataFrame,
    pooled_samples: pl.DataFrame,
    fuel_types: pl.DataFrame,
    study_fuels: pl.DataFrame,
    national_fuel_factors: pl.DataFrame,
) -> pl.DataFrame:
    """Fill in from the study what a laboratory did not measure: moisture or bulk density."""
    studied = study_fuels.filter("national").select("fuel_type", study_fuel="code")
    national = link(national_fuel_factors.select("draw").unique(maintain_order=True), studied.select("fuel_type"))
    sampled = pl.col("fuel_type").is_in(pooled_samples["fuel_type"].unique().implode())
    by_samples = sampled & (settings["fuel_factors"].item() == "laboratory")
    fuels = (
        stack(national.with_columns(factor_set=pl.lit("national")), pooled_samples)
        .pipe(link, studied, ["fuel_type"], "inner")
        .pipe(link, fuel_types.select("form", fuel_type="code"), ["fuel_type"])
        .with_columns(chosen=(pl.col("factor_set") == "laboratory") == by_samples)
    )
    return stack(
        *(
            fuels.filter(form=form)
            .rename({column: "measured"})
            .pipe(with_factors, national_fuel_factors, column, on=["study_fuel"], when=pl.col("measured").is_null())
            .with_columns(pl.coalesce("measured", column).alias(column))
            for form, column in DECIDED_BY.items()
        )
    )


def weigh_wood_volumes(
    wood_fuels: pl.DataFrame, wood_densities: pl.DataFrame, wood_conversions: pl.DataFrame
) -> pl.DataFrame:
    return stack(
        _weigh_logs(wood_fuels.filter(form="logs"), wood_densities),
        _weigh_loose_wood(wood_fuels.filter(form="loose"), wood_conversions),
    )


def _weigh_logs(logs: pl.DataFrame, densities: pl.DataFrame) -> pl.DataFrame:
    """Take annex 2's density at the nearest moisture. Its rows all hold the same dry matter, so the rest is water."""
    moisture, tabled = pl.col("moisture_percent"), pl.col("at_moisture_percent")
    return (
        link(logs, densities.select("draw", "trace", "wood_unit", "at_moisture_percent", density="value"))
        .sort((moisture - tabled).abs(), tabled, maintain_order=True)
        .unique(["draw", *SET, "wood_unit"], keep="first", maintain_order=True)
        .with_columns(wood_t_per_m3=pl.col("density") / KG_PER_T * (PERCENT - tabled) / (PERCENT - moisture))
    )


def _weigh_loose_wood(loose: pl.DataFrame, conversions: pl.DataFrame) -> pl.DataFrame:
    to_loose = conversions.filter(pl.col("wood_unit") != "dry_t", parameter="loose_m3")
    loose = loose.with_columns(wood_t_per_m3="bulk_density_t_m3")
    return stack(
        loose.with_columns(wood_unit=pl.lit("loose_m3")),
        note_default(loose.with_columns(wood_unit=pl.lit("m3")), notes.LOOSE_CUBIC_METRES, carrier=pl.col("fuel_type")),
        link(loose, to_loose.select("draw", "trace", "wood_unit", "value")).with_columns(
            pl.col("wood_t_per_m3") * pl.col("value")
        ),
    )
