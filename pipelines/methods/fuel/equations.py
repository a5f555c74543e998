"""The study's equations 1.1 to 1.3, and the conversion between moisture contents."""

import polars as pl

from pipelines.methods.fuel.tables import notes
from pipelines.methods.kit import PERCENT, link, note_provisional, or_default, total, with_factors

GJ_PER_TJ = 1_000
CARBON, NCV, MOISTURE = pl.col("carbon_percent"), pl.col("ncv_gj_per_t"), pl.col("moisture_percent")


def add_co2_factor(fuel: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    """Add the CO2 factor, from carbon, calorific value and the unburnt loss, all as received."""
    co2_per_t = CARBON / PERCENT * pl.col("co2_molar_mass") / pl.col("carbon_molar_mass")
    oxidation = (PERCENT - pl.col("q4_percent")) / PERCENT
    return with_factors(fuel, constants, "co2_molar_mass", "carbon_molar_mass").with_columns(
        co2_unoxidised_t_per_tj=co2_per_t / NCV * GJ_PER_TJ,
        oxidation_factor=oxidation,
        co2_t_per_tj=co2_per_t / NCV * GJ_PER_TJ * oxidation,
        co2_t_per_t=co2_per_t * oxidation,
    )


def carbon_at(carbon: pl.Expr, moisture: pl.Expr, new_moisture: pl.Expr) -> pl.Expr:
    return carbon * (PERCENT - new_moisture) / (PERCENT - moisture)


def ncv_at(ncv: pl.Expr, moisture: pl.Expr, new_moisture: pl.Expr) -> pl.Expr:
    """Convert the calorific value to another moisture.

    The heat of the dry matter thins out as carbon does, and the water takes some of it to evaporate.
    """
    evaporation = pl.col("evaporation_heat") / PERCENT
    return carbon_at(ncv + evaporation * moisture, moisture, new_moisture) - evaporation * new_moisture


def mean(values: pl.Expr) -> pl.Expr:
    return values.sort().mean()


def average_samples(samples: pl.DataFrame, by: list[str], constants: pl.DataFrame) -> pl.DataFrame:
    """Calculate one factor per group, from its mean carbon and mean calorific value. Every sample counts alike."""
    means = total(
        or_default(samples, constants, "q4_percent"),
        by,
        sample_count=pl.len(),
        carbon_percent=mean(CARBON),
        ncv_gj_per_t=mean(NCV),
        q4_percent=mean(pl.col("q4_percent")),
        moisture_percent=pl.when(MOISTURE.null_count() == 0).then(mean(MOISTURE)),
        bulk_density_t_m3=mean(pl.col("bulk_density_t_m3")),
    )
    return add_co2_factor(means, constants)


def mark_too_few(fuels: pl.DataFrame, sampling: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    """Add `too_few`, which makes the factor provisional."""
    of_type = sampling.filter(parameter="enough_of_type").select("draw", "fuel_type", "trace", enough="value")
    return (
        link(fuels, of_type, ["fuel_type"])
        .pipe(with_factors, constants, "enough_samples", when=pl.col("enough").is_null())
        .with_columns(enough=pl.coalesce("enough", "enough_samples").round().cast(pl.Int32))
        .with_columns(too_few=pl.col("sample_count") < pl.col("enough"))
        .pipe(
            note_provisional,
            notes.TOO_FEW_SAMPLES,
            pl.col("too_few"),
            count=pl.col("sample_count"),
            needed=pl.col("enough"),
        )
    )
