"""Each sampled fuel's factor, with its spread and uncertainty, and at other moisture contents."""

import polars as pl

from pipelines.methods.fuel.equations import (
    CARBON,
    MOISTURE,
    NCV,
    add_co2_factor,
    average_samples,
    carbon_at,
    mark_too_few,
    mean,
    ncv_at,
)
from pipelines.methods.kit import PERCENT, link, or_default, total, with_factors

TWO_SIDED_95 = 0.975


def _calculate_deviation(values: pl.Expr) -> pl.Expr:
    return values.sort().std()


def _calculate_spread(samples: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    factor = pl.col("co2_t_per_tj")
    spread = total(
        add_co2_factor(or_default(samples, constants, "q4_percent"), constants),
        ["fuel"],
        carbon_sd_percent=_calculate_deviation(CARBON),
        ncv_sd_gj_per_t=_calculate_deviation(NCV),
        co2_sd_t_per_tj=_calculate_deviation(factor),
        co2_min_t_per_tj=factor.min(),
        co2_max_t_per_tj=factor.max(),
        per_volume=pl.col("per_volume").any(),
        # The standard error of a ratio of means. Carbon and heat fall together in wet fuel, so much of it cancels.
        relative_error=_calculate_deviation(CARBON / mean(CARBON) - NCV / mean(NCV)) / pl.len().sqrt(),
        freedom=pl.len() - 1,
    )
    student = _find_student_t(spread["freedom"])
    return spread.with_columns(sampling_uncertainty_percent=pl.col("relative_error") * student * PERCENT)


def _find_student_t(freedom: pl.Series) -> pl.Series:
    if freedom.is_empty():
        return freedom.cast(pl.Float64)
    from scipy.special import stdtrit  # Slow to load, and most runs have no samples.

    return pl.Series(stdtrit(freedom.to_numpy(), TWO_SIDED_95), dtype=pl.Float64)


def _combine(*parts: pl.Expr) -> pl.Expr:
    return pl.sum_horizontal(part**2 for part in parts).sqrt()


def calculate_fuel_factors(
    received_samples: pl.DataFrame,
    fuel_constants: pl.DataFrame,
    fuel_sampling: pl.DataFrame,
    fuel_range_checks: pl.DataFrame,
) -> pl.DataFrame:
    measurements = [f"{name}_uncertainty_percent" for name in ("carbon", "ncv")]
    study = fuel_sampling.filter(parameter="relative_factor").select(
        "fuel_type", study_uncertainty_percent=((pl.col("upper") / pl.col("value") - 1) * PERCENT).round(9)
    )
    checked = total(
        fuel_range_checks.filter(factor_set="laboratory"), ["fuel"], within_ipcc_range=pl.col("within_range").all()
    )
    density = pl.col("bulk_density_t_m3")
    return (
        average_samples(received_samples, ["fuel", "fuel_type"], fuel_constants)
        .pipe(mark_too_few, fuel_sampling, fuel_constants)
        .pipe(link, _calculate_spread(received_samples, fuel_constants), ["fuel"])
        .pipe(link, study, ["fuel_type"])
        .pipe(link, checked, ["fuel"])
        .pipe(with_factors, fuel_constants, *measurements)
        .pipe(with_factors, fuel_constants, "density_uncertainty_percent", when=pl.col("per_volume"))
        .with_columns(
            ncv_gj_per_m3=NCV * density,
            co2_t_per_m3=pl.col("co2_t_per_t") * density,
            measurement_uncertainty_percent=_combine(*map(pl.col, [*measurements, "density_uncertainty_percent"])),
        )
        .with_columns(
            uncertainty_percent=pl.max_horizontal(
                _combine(pl.col("measurement_uncertainty_percent"), pl.col("sampling_uncertainty_percent")),
                pl.when("too_few").then("study_uncertainty_percent"),
            )
        )
    )


def convert_to_moistures(
    received_samples: pl.DataFrame, fuel_constants: pl.DataFrame, fuel_types: pl.DataFrame, moisture_steps: pl.DataFrame
) -> pl.DataFrame:
    fluids = fuel_types.filter(form="fluid").select(fuel_type="code")
    new = pl.col("new_moisture")
    return (
        average_samples(link(received_samples, fluids, ["fuel_type"], "anti"), ["fuel"], fuel_constants)
        .drop_nulls("moisture_percent")
        .pipe(link, moisture_steps.select(new_moisture="moisture_percent"))
        .pipe(with_factors, fuel_constants, "evaporation_heat")
        .with_columns(
            carbon_percent=carbon_at(CARBON, MOISTURE, new),
            ncv_gj_per_t=ncv_at(NCV, MOISTURE, new),
            moisture_percent=new,
        )
        .filter(NCV > 0)  # A fuel too wet to give heat has no factor.
        .pipe(add_co2_factor, fuel_constants)
    )
