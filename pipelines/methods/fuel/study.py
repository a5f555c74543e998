"""The study's own results: the national factors."""

import polars as pl

from pipelines.methods.kit import link, with_factors


def list_study_rows(study_fuels: pl.DataFrame, national_fuel_factors: pl.DataFrame) -> pl.DataFrame:
    """List each row of table 5.2 with its printed factor, and its calorific value per tonne."""
    factors = national_fuel_factors.filter(parameter="co2_t_per_tj").select(
        "draw", "study_fuel", "trace", co2_t_per_tj="value"
    )
    by_volume = pl.col("ncv_gj_per_t").is_null()
    on = ["study_fuel"]
    return (
        link(factors, study_fuels.select("fuel_type", "national", study_fuel="code"), on)
        .pipe(with_factors, national_fuel_factors, "ncv_gj_per_t", on=on, optional=True)
        .pipe(with_factors, national_fuel_factors, "ncv_gj_per_m3", "bulk_density_t_m3", on=on, when=by_volume)
        .with_columns(pl.coalesce("ncv_gj_per_t", pl.col("ncv_gj_per_m3") / pl.col("bulk_density_t_m3")))
    )
