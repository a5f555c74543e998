"""Heat and electricity: metered, or worked out from the fuel burnt (table 1)."""

import polars as pl

from pipelines.methods.kit import (
    BY_ENERGY,
    BY_MASS,
    BY_VOLUME,
    PERCENT,
    QUANTITY,
    link,
    note_default,
    note_provisional,
    stack,
    with_factors,
)
from pipelines.methods.measures.formulas import add_working, join, write_amount, write_number
from pipelines.methods.measures.networks import FACTOR, with_heat_factor, with_official_factor
from pipelines.methods.measures.rows import (
    CARRIER,
    ELECTRIC,
    FROM_NETWORK,
    IS_CONVERTED,
    IS_ENERGY,
    MWH_PER_TJ,
    RENEWABLE,
    as_lines,
    given,
)
from pipelines.methods.measures.tables import notes

GJ_PER_MWH = 3.6
IS_WOOD = CARRIER == "wood"
# Wood's factor is 0, so its efficiency changes no result and may be left out.
LACKS_EFFICIENCY = IS_CONVERTED & ~given("efficiency_percent") & ~CARRIER.is_in(["wood", "renewable"])


def metered(rows: pl.DataFrame) -> pl.DataFrame:
    converted = IS_CONVERTED & given("efficiency_percent")
    efficiency = pl.when(converted).then(pl.col("efficiency_percent") / PERCENT).otherwise(1)
    return (
        note_provisional(
            rows,
            notes.NO_EFFICIENCY,
            LACKS_EFFICIENCY,
        )
        .with_columns(
            energy_mwh=QUANTITY * MWH_PER_TJ / efficiency,
            energy=pl.when(converted).then(pl.lit("MWh / efficiency")).otherwise(pl.lit("MWh")),
        )
        .pipe(
            add_working,
            write_amount("MWh", MWH_PER_TJ),
            pl.when(converted).then(join(" / ", write_number(efficiency))).otherwise(pl.lit("")),
        )
    )


def unmetered(
    rows: pl.DataFrame,
    source_factors: pl.DataFrame,
    carrier_properties: pl.DataFrame,
    fuel_factor_sets: pl.DataFrame,
    wood_volumes: pl.DataFrame,
) -> pl.DataFrame:
    """Named wood fuels take annex 2's values, which are the national ones, whatever set the release has chosen."""
    own = given("ncv_gj_per_t")
    volumes = wood_volumes.filter(factor_set="national").select(
        "draw", "trace", "fuel_type", "wood_t_per_m3", base_unit="wood_unit"
    )
    wood = fuel_factor_sets.filter(factor_set="national").select(
        "draw", "trace", wood_ncv="ncv_gj_per_t", named_wood="fuel_type"
    )
    tabled_ncv = ~given("own_ncv", "wood_ncv") & ~RENEWABLE
    tonnes = pl.when(BY_MASS).then(QUANTITY).otherwise(QUANTITY * pl.coalesce("wood_t_per_m3", "density"))
    ncv = pl.coalesce("own_ncv", "wood_ncv", "ncv_gj_per_t")
    by_volume = join(write_amount("m3"), " × ", write_number(pl.coalesce("wood_t_per_m3", "density"), "t/m3"))
    fuel = pl.when(BY_MASS).then(write_amount("t")).otherwise(by_volume)
    return (
        rows.with_columns(
            fuel_type=pl.when(IS_WOOD).then(pl.col("item").replace("wood", "firewood")), own_ncv="ncv_gj_per_t"
        )
        .with_columns(named_wood=pl.when(~own, ~BY_MASS | (pl.col("item") != "wood")).then("fuel_type"))
        .pipe(link, volumes, ["fuel_type", "base_unit"])
        .pipe(link, wood, ["named_wood"])
        .pipe(note_default, notes.WOOD_AS_FIREWOOD, ~BY_MASS & (pl.col("item") == "wood"))
        .pipe(with_factors, carrier_properties, "density", on=["carrier"], when=BY_VOLUME & ~IS_WOOD & ~RENEWABLE)
        .pipe(with_factors, source_factors, "ncv_gj_per_t", on=["carrier"], when=tabled_ncv)
        .with_columns(
            energy_mwh=tonnes * ncv / GJ_PER_MWH,
            energy=pl.lit("fuel × calorific value"),
        )
        .pipe(add_working, fuel, " × ", write_number(ncv, "GJ/t"), f" / {GJ_PER_MWH} GJ/MWh")
    )


def measure_energy_lines(
    compared_measures: pl.DataFrame,
    energy_source_factors: pl.DataFrame,
    grid_factors: pl.DataFrame,
    carrier_properties: pl.DataFrame,
    fuel_factor_sets: pl.DataFrame,
    wood_volumes: pl.DataFrame,
) -> pl.DataFrame:
    rows, source_factors = compared_measures.filter(IS_ENERGY), energy_source_factors
    used = stack(
        metered(rows.filter(BY_ENERGY)),
        unmetered(rows.filter(~BY_ENERGY), source_factors, carrier_properties, fuel_factor_sets, wood_volumes),
    )
    tabled = used.filter(FACTOR.is_null())
    bought = ELECTRIC | FROM_NETWORK | (CARRIER == "transmission")
    lines = stack(
        used.drop_nulls("co2_t_per_mwh").with_columns(whose=pl.lit("the submitted factor")),
        with_heat_factor(tabled.filter(FROM_NETWORK), grid_factors),
        with_official_factor(tabled.filter(ELECTRIC), grid_factors, "electricity").with_columns(
            whose=pl.lit("the official electricity factor (point 4)")
        ),
        with_factors(
            tabled.filter(~FROM_NETWORK, ~ELECTRIC), source_factors, "co2_t_per_mwh", on=["carrier"]
        ).with_columns(whose=pl.lit("the factor of table 1")),
    ).with_columns(
        gas=pl.lit("CO2"),
        mass_t=pl.when(FACTOR == 0).then(0).otherwise(pl.col("energy_mwh") * FACTOR),
        category=pl.when(bought).then(pl.lit("1.A.1.a")).otherwise(pl.lit("1.A.4")),
        equation=pl.format("{} × {}", "energy", "whose"),
    )
    # A renewable fuel may have no calorific value, and needs none.
    return as_lines(add_working(lines, (pl.col("working") + " × ").fill_null(""), write_number(FACTOR, "t/MWh")))
