"""Recovered gas: leaks from digesters, flares, and gas burnt for energy on site."""

import polars as pl

from pipelines.methods.kit import KG_PER_T, PERCENT, emission_rows, or_default, stack, total, with_co2e, with_factors
from pipelines.methods.waste.combustion import ENERGY_OF_MASS, combustion
from pipelines.tables.waste.columns import REPORT_KEY as REPORT

FLARE_CATEGORIES = {"managed_landfill": "5.A.1", "unmanaged_landfill": "5.A.2", "digestion": "5.B.2"}
BURNT = "volume × methane share × methane density × calorific value × factor"


def methane_in(biogas: pl.DataFrame, defaults: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    gas = or_default(biogas.with_columns(gas_origin="origin"), defaults, "ch4_percent", on=["gas_origin"]).pipe(
        with_factors, constants, "ch4_density"
    )
    t_per_m3 = pl.col("ch4_percent") / PERCENT * pl.col("ch4_density") / KG_PER_T
    return gas.with_columns(
        (pl.col(f"{fate}_m3") * t_per_m3).alias(f"ch4_{fate}_t") for fate in ("recovered", "energy", "flared")
    )


def recovered_gas(
    biogas: pl.DataFrame,
    biogas_defaults: pl.DataFrame,
    waste_constants: pl.DataFrame,
    carrier_properties: pl.DataFrame,
    combustion_factors: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    gas = methane_in(biogas, biogas_defaults, waste_constants)
    emissions = stack(
        leaks(gas.filter(origin="digestion"), biogas_defaults, waste_constants),
        combustion(_burnt(gas, carrier_properties), carrier_properties, combustion_factors),
    )
    recovered = total(gas, [*REPORT, "origin"], "ch4_recovered_t", "ch4_energy_t", "ch4_flared_t")
    return emissions, with_co2e(recovered.with_columns(gas=pl.lit("CH4"), mass_t="ch4_recovered_t"), warming_potentials)


def leaks(gas: pl.DataFrame, defaults: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    gas = or_default(gas, defaults, "co2_percent", "leak_percent", on=["gas_origin"]).pipe(
        with_factors, constants, "co2_density"
    )
    leaked_m3 = pl.col("recovered_m3") * pl.col("leak_percent") / PERCENT
    return stack(
        *(
            emission_rows(
                gas,
                entity=pl.col("organization"),
                source="digestion",
                activity="leaks",
                gas=name.upper(),
                memo=name == "co2",
                mass_t=leaked_m3 * pl.col(f"{name}_percent") / PERCENT * pl.col(f"{name}_density") / KG_PER_T,
                category="5.B.2",
                equation="3.2.4.1: volume × share of the gas × its density × leakage",
            )
            for name in ("ch4", "co2")
        )
    )


def _burnt(gas: pl.DataFrame, carrier_properties: pl.DataFrame) -> pl.DataFrame:
    """The IPCC's calorific value for biogas is that of methane, so only the methane in the gas is burnt."""
    flared = gas.with_columns(
        fuel_t="ch4_flared_t",
        source=pl.lit("flare"),
        activity="origin",
        category=pl.col("origin").replace_strict(FLARE_CATEGORIES, return_dtype=pl.String),
        equation=pl.lit(f"2.4.13, 3.2.4.2: {BURNT}"),
    )
    used = gas.with_columns(
        fuel_t="ch4_energy_t",
        source=pl.lit("stationary"),
        activity=pl.lit("biogas"),
        category=pl.lit("1.A.4.a"),
        equation=pl.lit(f"4.2.3.2: {BURNT}"),
    )
    return (
        stack(flared, used)
        .filter(pl.col("fuel_t") > 0)
        .with_columns(
            use=pl.lit("stationary"), carrier=pl.lit("biogas"), biogenic=True, bio_percent=pl.lit(None, pl.Float64)
        )
        .pipe(with_factors, carrier_properties, "ncv", "co2", on=["carrier"])
        .with_columns(energy_tj=ENERGY_OF_MASS)
    )
