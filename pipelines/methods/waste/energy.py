"""Purchased fuel, electricity, AdBlue and pure biofuels."""

from functools import partial

import polars as pl

from pipelines.methods.kit import (
    BY_ENERGY,
    BY_MASS,
    BY_VOLUME,
    CO2_PER_C,
    G_PER_T,
    KG_PER_T,
    PERCENT,
    QUANTITY,
    emission_rows,
    link,
    note_default,
    note_provisional,
    or_default,
    stack,
    with_factors,
    with_quantity,
)
from pipelines.methods.waste.combustion import ENERGY_OF_MASS, combustion
from pipelines.methods.waste.tables import notes

KWH_PER_TJ = 1_000_000 / 3.6
C_PER_UREA = 12 / 60
IN_TRANSPORT = pl.col("use") == "transport"
TAKES_BIO_SHARE = IN_TRANSPORT & pl.col("carrier").is_in(["gasoline", "diesel"])
MASS = pl.when(BY_MASS).then(QUANTITY).otherwise(QUANTITY * pl.col("density"))
co2_by_carrier = partial(emission_rows, entity=pl.col("organization"), activity=pl.col("carrier"), gas="CO2")


def measured(energy_use: pl.DataFrame, carriers: pl.DataFrame, units: pl.DataFrame) -> pl.DataFrame:
    """Each row with its carrier's kind, and its amount as a `quantity` of t, m3 or TJ."""
    kinds = carriers.select("kind", "uses", "biogenic", carrier="code")
    return with_quantity(link(energy_use, kinds, ["carrier"]), units)


def purchased_fuel(
    energy_use: pl.DataFrame,
    carriers: pl.DataFrame,
    units: pl.DataFrame,
    carrier_properties: pl.DataFrame,
    combustion_factors: pl.DataFrame,
    waste_constants: pl.DataFrame,
    fuel_factor_sets: pl.DataFrame,
    wood_volumes: pl.DataFrame,
) -> pl.DataFrame:
    return (
        measured(energy_use, carriers, units)
        .filter(pl.col("kind").is_in(["fuel", "biogas"]))
        .pipe(chosen_factors, fuel_factor_sets, carrier_properties, wood_volumes)
        .pipe(fuel_energy, carrier_properties, waste_constants, wood_volumes)
        .pipe(combustion, carrier_properties, combustion_factors)
    )


def other_carriers(
    energy_use: pl.DataFrame,
    carriers: pl.DataFrame,
    units: pl.DataFrame,
    carrier_properties: pl.DataFrame,
    residual_mix: pl.DataFrame,
) -> pl.DataFrame:
    used = measured(energy_use, carriers, units)
    return stack(
        electricity(used.filter(kind="electricity"), residual_mix, carrier_properties),
        adblue(used.filter(kind="adblue"), carrier_properties),
        biofuels(used.filter(kind="biofuel"), carrier_properties),
    )


def chosen_factors(
    fuel: pl.DataFrame, factor_sets: pl.DataFrame, properties: pl.DataFrame, wood_volumes: pl.DataFrame
) -> pl.DataFrame:
    """Add `ncv` and `co2`: the run's national or laboratory values for stationary fuel, else the IPCC's.

    The IPCC's calorific value is for dry wood, so moist wood that is weighed or measured takes the national values
    in any run, unless staff have overridden that value.
    """
    overridden = properties.filter(pl.col("origin") != "seed", parameter="ncv")["carrier"]
    moist = pl.col("carrier").is_in(sorted(set(wood_volumes["fuel_type"]) - set(overridden))) & ~BY_ENERGY
    any_chosen = bool(factor_sets["chosen"].any())
    chosen = factor_sets.filter("chosen" if any_chosen else pl.col("factor_set") == "national").select(
        "draw", "trace", "factor_set", "ncv_gj_per_t", "co2_t_per_tj", carrier="fuel_type", takes_set=pl.lit(True)
    )
    fuel = fuel.with_columns(takes_set=~IN_TRANSPORT & (moist | any_chosen))
    by_default = pl.col("factor_set").is_null()
    return (
        link(fuel, chosen, ["takes_set", "carrier"])
        .pipe(with_factors, properties, "ncv", on=["carrier"], when=by_default & ~BY_ENERGY)
        .pipe(with_factors, properties, "co2", on=["carrier"], when=by_default)
        .with_columns(
            ncv=pl.coalesce("ncv_gj_per_t", "ncv"),
            co2=pl.coalesce(pl.col("co2_t_per_tj") * KG_PER_T, "co2"),
            factor_set=pl.col("factor_set").fill_null("IPCC"),
        )
        .pipe(note_default, notes.CHOSEN_FACTOR_SET)
    )


def fuel_energy(
    fuel: pl.DataFrame, properties: pl.DataFrame, constants: pl.DataFrame, wood_volumes: pl.DataFrame
) -> pl.DataFrame:
    raw_biogas = BY_VOLUME & (pl.col("kind") == "biogas")
    wood = wood_volumes.filter("chosen").select(
        "draw", "trace", "wood_t_per_m3", carrier="fuel_type", base_unit="wood_unit"
    )
    by_wood_volume = pl.col("wood_t_per_m3").is_not_null()
    methane_t = QUANTITY * pl.col("purity_percent") / PERCENT * pl.col("ch4_density") / KG_PER_T
    number = pl.when(IN_TRANSPORT).then(pl.lit("4.3.4.1-4.3.4.6")).otherwise(pl.lit("4.2.3.2-4.2.3.4"))
    energy = (
        pl.when(raw_biogas)
        .then(pl.lit("volume × methane share × methane density × calorific value"))
        .when(BY_VOLUME | by_wood_volume)
        .then(pl.lit("volume × density × calorific value"))
        .when(BY_MASS)
        .then(pl.lit("mass × calorific value"))
        .otherwise(pl.lit("energy"))
    )
    return (
        link(fuel, wood, ["carrier", "base_unit"])
        .pipe(with_factors, properties, "density", on=["carrier"], when=BY_VOLUME & ~raw_biogas & ~by_wood_volume)
        .with_columns(density=pl.coalesce("wood_t_per_m3", "density"))
        .pipe(or_default, properties, "purity_percent", on=["carrier"], when=raw_biogas)
        .pipe(with_factors, constants, "ch4_density", when=raw_biogas)
        .with_columns(bio_percent=pl.when(TAKES_BIO_SHARE).then("bio_percent"))
        .pipe(or_default, properties, "bio_percent", on=["carrier"], when=TAKES_BIO_SHARE)
        .with_columns(fuel_t=pl.when(raw_biogas).then(methane_t).otherwise(MASS))
        .with_columns(
            energy_tj=pl.when(BY_ENERGY).then(QUANTITY).otherwise(ENERGY_OF_MASS),
            source="use",
            activity="carrier",
            category=pl.when(IN_TRANSPORT).then(pl.lit("1.A.3.b")).otherwise(pl.lit("1.A.4.a")),
            equation=pl.format("{}, {} fuel factors: {} × factor", number, "factor_set", energy),
        )
    )


def electricity(used: pl.DataFrame, residual_mix: pl.DataFrame, properties: pl.DataFrame) -> pl.DataFrame:
    """Grid electricity takes its own year's residual mix, else the nearest year's."""
    mix = residual_mix.rename({"year": "mix_year"})
    nearest = (
        link(used.select("year").unique(), mix.select("mix_year").unique())
        .sort((pl.col("year") - pl.col("mix_year")).abs(), "mix_year")
        .unique("year", keep="first")
    )
    grid = (
        link(used.filter(carrier="grid_electricity"), nearest, ["year"])
        .pipe(with_factors, mix, "co2_by_energy", on=["mix_year"])
        .pipe(
            note_provisional,
            notes.RESIDUAL_MIX_OF_ANOTHER_YEAR,
            pl.col("year") != pl.col("mix_year"),
            used_year=pl.col("mix_year"),
        )
    )
    certified = with_factors(
        used.filter(pl.col("carrier") != "grid_electricity"), properties, "co2_by_energy", on=["carrier"]
    )
    return co2_by_carrier(
        stack(grid, certified),
        source=pl.when(IN_TRANSPORT).then(pl.lit("circularity")).otherwise(pl.lit("stationary")),
        mass_t=QUANTITY * KWH_PER_TJ * pl.col("co2_by_energy") / G_PER_T,
        # The inventory reports it for the producer, so it has no category here.
        category=pl.lit(None, pl.String),
        counted_elsewhere=True,
        equation="4.2.3.1, 5.4.2: electricity × factor",
    )


def adblue(used: pl.DataFrame, properties: pl.DataFrame) -> pl.DataFrame:
    used = with_factors(used, properties, "density", on=["carrier"], when=BY_VOLUME)
    return co2_by_carrier(
        or_default(used, properties, "purity_percent", on=["carrier"]),
        source="circularity",
        mass_t=MASS * pl.col("purity_percent") / PERCENT * C_PER_UREA * CO2_PER_C,
        category="2.D.3",
        equation="5.4.1: mass × 12/60 × purity × 44/12",
    )


def biofuels(used: pl.DataFrame, properties: pl.DataFrame) -> pl.DataFrame:
    used = with_factors(used, properties, "co2_by_volume", on=["carrier"], when=BY_VOLUME)
    return co2_by_carrier(
        with_factors(used, properties, "co2_by_mass", on=["carrier"], when=BY_MASS),
        source="circularity",
        memo=True,
        mass_t=QUANTITY * pl.coalesce("co2_by_volume", "co2_by_mass"),  # kg/l is t/m3, and kg/kg is t/t.
        category="1.A.3.b",
        equation="5.4.3, 5.4.4: amount × factor",
    )
