"""Recovered gas: what became of it, what digesters lose, and what flares and engines emit."""

import polars as pl

from pipelines.methods.kit import (
    FLOAT_SLACK,
    KG_PER_T,
    PERCENT,
    emission_rows,
    or_default,
    stack,
    total,
    with_co2e,
    with_factors,
)
from pipelines.methods.waste.combustion import ENERGY_OF_MASS, combustion
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT

FLARE_CATEGORIES = {"managed_landfill": "5.A.1", "unmanaged_landfill": "5.A.2", "digestion": "5.B.2"}
BURNT = "volume × methane share × methane density × calorific value × factor"
FATES = ("recovered", "energy", "flared", "sold")
USED_M3 = pl.col("energy_m3") + pl.col("flared_m3") + pl.col("sold_m3").fill_null(0)


def _t_per_m3(gas: str) -> pl.Expr:
    return pl.col(f"{gas}_percent") / PERCENT * pl.col(f"{gas}_density") / KG_PER_T


def _with_content(rows: pl.DataFrame, gas: str, defaults: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    rows = or_default(rows.with_columns(gas_origin="origin"), defaults, f"{gas}_percent", on=["gas_origin"])
    return with_factors(rows, constants, f"{gas}_density")


def _unused(recovered: pl.Expr, used: pl.Expr) -> pl.Expr:
    return pl.when(recovered > used * FLOAT_SLACK).then(recovered - used).otherwise(0)


def recovered_methane(
    biogas: pl.DataFrame, biogas_defaults: pl.DataFrame, waste_constants: pl.DataFrame, warming_potentials: pl.DataFrame
) -> pl.DataFrame:
    """Rows are added first, since one may give the gas recovered and another its use."""
    recovered, *uses = masses = [f"ch4_{fate}_t" for fate in FATES]
    return (
        _with_content(biogas, "ch4", biogas_defaults, waste_constants)
        .with_columns((pl.col(f"{fate}_m3").fill_null(0) * _t_per_m3("ch4")).alias(f"ch4_{fate}_t") for fate in FATES)
        .pipe(total, [*REPORT, "origin"], *masses)
        .with_columns(
            ch4_vented_t=_unused(pl.col(recovered), pl.sum_horizontal(uses)), gas=pl.lit("CH4"), mass_t=recovered
        )
        .pipe(with_co2e, warming_potentials)
    )


def leaked(digesters: pl.DataFrame, defaults: pl.DataFrame, constants: pl.DataFrame) -> pl.DataFrame:
    """Add the tonnes of each gas that are `leaked`, `recovered` and `used`."""
    rows = _with_content(_with_content(digesters, "ch4", defaults, constants), "co2", defaults, constants)
    recovered = pl.col("recovered_m3")
    volumes = {"leaked": recovered * pl.col("leak_percent") / PERCENT, "recovered": recovered, "used": USED_M3}
    return or_default(rows, defaults, "leak_percent", on=["gas_origin"]).with_columns(
        (m3 * _t_per_m3(gas)).alias(f"{gas}_{fate}_t") for gas in ("ch4", "co2") for fate, m3 in volumes.items()
    )


def digester_losses(biogas: pl.DataFrame, biogas_defaults: pl.DataFrame, waste_constants: pl.DataFrame) -> pl.DataFrame:
    """Leaks, and the gas that is not used, flared or sold, as far as the leaks do not account for it."""
    rows = leaked(biogas.filter(origin="digestion"), biogas_defaults, waste_constants)
    masses = [f"{gas}_{fate}_t" for gas in ("ch4", "co2") for fate in ("leaked", "recovered", "used")]
    reports, parts = total(rows, REPORT, *masses), []
    for gas in ("ch4", "co2"):
        leaks, unused = pl.col(f"{gas}_leaked_t"), _unused(pl.col(f"{gas}_recovered_t"), pl.col(f"{gas}_used_t"))
        for activity, losing, mass_t, equation in (
            ("leaks", reports, leaks, "3.2.4.1: volume × share of the gas × its density × leakage"),
            (
                "vented",
                reports.filter(unused > leaks * FLOAT_SLACK),
                unused - leaks,
                "(volume recovered − used, flared, sold or leaked) × share of the gas × its density",
            ),
        ):
            parts.append(
                emission_rows(
                    losing,
                    entity=pl.col("organization"),
                    source="digestion",
                    activity=activity,
                    gas=gas.upper(),
                    memo=gas == "co2",
                    mass_t=mass_t,
                    category="5.B.2",
                    equation=equation,
                )
            )
    return stack(*parts)


def burnt_gas(
    waste_recovered_methane: pl.DataFrame, carrier_properties: pl.DataFrame, combustion_factors: pl.DataFrame
) -> pl.DataFrame:
    """The IPCC's calorific value for biogas is that of methane, so only the methane in the gas is burnt."""
    flared = waste_recovered_methane.with_columns(
        fuel_t="ch4_flared_t",
        source=pl.lit("flare"),
        activity="origin",
        category=pl.col("origin").replace_strict(FLARE_CATEGORIES, return_dtype=pl.String),
        equation=pl.lit(f"2.4.13, 3.2.4.2: {BURNT}"),
    )
    used = waste_recovered_methane.with_columns(
        fuel_t="ch4_energy_t",
        source=pl.lit("stationary"),
        activity=pl.lit("biogas"),
        category=pl.lit("1.A.4.a"),
        equation=pl.lit(f"4.2.3.2: {BURNT}"),
    )
    # The reporting tables have no cell for nitrous oxide under 5.A, so a landfill flare's goes under "other".
    has_no_cell = pl.col("category").str.starts_with("5.A") & (pl.col("gas") == "N2O")
    return (
        stack(flared, used)
        .filter(pl.col("fuel_t") > 0)
        .with_columns(
            use=pl.lit("stationary"), carrier=pl.lit("biogas"), biogenic=True, bio_percent=pl.lit(None, pl.Float64)
        )
        .pipe(with_factors, carrier_properties, "ncv", "co2", on=["carrier"])
        .with_columns(energy_tj=ENERGY_OF_MASS)
        .pipe(combustion, carrier_properties, combustion_factors)
        .with_columns(category=pl.when(has_no_cell).then(pl.lit("5.E")).otherwise("category"))
    )
