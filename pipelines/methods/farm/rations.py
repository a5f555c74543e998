"""From a ration to the nitrogen that an animal eats and retains (IPCC 2006 vol. 4, 10.17 to 10.33)."""

import polars as pl

from pipelines.methods.farm.energy import CATTLE, GAIN, MILK, WEIGHT, Constants, gross_energy, growth_of_cattle
from pipelines.methods.farm.tables.columns import FARM_KEY
from pipelines.methods.farm.tables.results import RATION_FIGURES
from pipelines.methods.farm.terms import DAYS_PER_YEAR, G_PER_KG
from pipelines.methods.kit import PERCENT, link, or_default, stack, with_factors

GROWING_CATTLE = CATTLE & (GAIN > 0)
INTAKE_EQUATION = (
    pl.when(pl.col("dry_matter_kg").is_not_null())
    .then(pl.lit("measured"))
    .when(~(CATTLE & pl.col("simplified").fill_null(False)))
    .then(pl.lit("10.16"))
    .when("dairy")
    .then(pl.lit("10.18b"))
    .when(GROWING_CATTLE)
    .then(pl.lit("10.17"))
    .otherwise(pl.lit("10.18a"))
)
DIGESTIBLE = pl.col("digestibility_percent") / PERCENT


def by_equation(*numbers: str) -> pl.Expr:
    return pl.col("intake_equation").is_in(numbers)


def with_rations(
    herds: pl.DataFrame, rations: pl.DataFrame, animal_factors: pl.DataFrame, ration_constants: pl.DataFrame
) -> pl.DataFrame:
    """Add the ration's figures, which are null for a herd that has none."""
    key = [*FARM_KEY, "animal"]
    unfed = link(herds, rations, key, "anti").with_columns(
        *(pl.lit(None, pl.Float64).alias(column.name) for column in RATION_FIGURES),
        intake_equation=pl.lit(None, pl.String),
    )
    if unfed.height == herds.height:
        return unfed
    constants = Constants(ration_constants)
    fed = (
        link(herds, rations, key, "inner")
        .with_columns(intake_equation=INTAKE_EQUATION, applies_to=pl.lit("all"))
        .pipe(or_default, ration_constants, "fat_percent", on=["applies_to"], when=CATTLE & (MILK > 0))
        .pipe(growth_of_cattle, constants, GROWING_CATTLE)
        .pipe(gross_energy, constants, by_equation("10.16"))
        .pipe(_intake, constants)
        .pipe(_nitrogen, constants, animal_factors)
        .pipe(_volatile_solids, animal_factors)
    )
    return stack(unfed, fed.select(unfed.columns))


def _intake(fed: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    energy, size = pl.col("net_energy_mj_kg"), WEIGHT ** pl.col("metabolic_power")
    growing = pl.col("growing_a") * energy - pl.col("growing_b") * energy**2 - pl.col("growing_c")
    mature = pl.col("mature_a") * energy**2 + pl.col("mature_b")
    # The constants of the equations that do not apply are null, and so are their results.
    intake = pl.coalesce(
        "dry_matter_kg",
        pl.col("needed_mj") / pl.col("feed_energy"),
        size * growing / energy,  # 10.17
        size * mature / energy,  # 10.18a
        WEIGHT * pl.col("dairy_undigested") / (1 - DIGESTIBLE),  # 10.18b
    )
    return (
        fed.pipe(constants.add, "feed_energy")
        .pipe(constants.add, "metabolic_power", when=by_equation("10.17", "10.18a"))
        .pipe(constants.add, "growing_a", "growing_b", "growing_c", when=by_equation("10.17"))
        .pipe(constants.add, "mature_a", "mature_b", when=by_equation("10.18a"))
        .pipe(constants.add, "dairy_undigested", when=by_equation("10.18b"))
        .with_columns(intake_kg=intake, gross_energy_mj=intake * pl.col("feed_energy"))
    )


def _nitrogen(fed: pl.DataFrame, constants: Constants, animal_factors: pl.DataFrame) -> pl.DataFrame:
    """Cattle that give milk or grow retain by 10.33, and all other animals the default fraction."""
    milking = CATTLE & (MILK > 0)
    by_fraction = ~(milking | GROWING_CATTLE)
    eaten = pl.col("intake_kg") * pl.col("protein_percent") / PERCENT / pl.col("protein_per_n")  # 10.32
    milk_protein = (pl.col("milk_protein_base") + pl.col("milk_protein_per_fat") * pl.col("fat_percent")) / PERCENT
    gain_protein_g = GAIN * pl.col("gain_protein") - pl.col("gain_protein_per_mj") * pl.col("cattle_growth_mj")
    in_products = pl.sum_horizontal(
        MILK * milk_protein / pl.col("milk_protein_per_n"),
        (gain_protein_g / G_PER_KG / pl.col("protein_per_n")).clip(0),
    )
    return (
        fed.pipe(constants.add, "protein_per_n")
        .pipe(constants.add, "milk_protein_base", "milk_protein_per_fat", "milk_protein_per_n", when=milking)
        .pipe(constants.add, "gain_protein", "gain_protein_per_mj", when=GROWING_CATTLE)
        .pipe(with_factors, animal_factors, "retained_share", on=["animal"], when=by_fraction)
        .with_columns(
            eaten_n_kg=eaten * DAYS_PER_YEAR,
            retained_n_kg=pl.coalesce(eaten * pl.col("retained_share"), in_products) * DAYS_PER_YEAR,
        )
    )


def _volatile_solids(fed: pl.DataFrame, animal_factors: pl.DataFrame) -> pl.DataFrame:
    """10.24. No emission rests on it, so it is null where a term is unknown."""
    known = DIGESTIBLE.is_not_null()
    organic = 1 - pl.coalesce("own_ash_percent", "ash_percent") / PERCENT
    return (
        fed.rename({"ash_percent": "own_ash_percent"})
        .pipe(with_factors, animal_factors, "urinary_energy", "ash_percent", on=["animal"], when=known, optional=True)
        .with_columns(volatile_solids_kg=pl.col("intake_kg") * (1 - DIGESTIBLE + pl.col("urinary_energy")) * organic)
    )
