"""Vehicles (table 2), and passengers who change their means of travel (point 6, tables 3 and 4)."""

import polars as pl

from pipelines.methods.kit import (
    BY_DISTANCE,
    BY_ENERGY,
    BY_MASS,
    KG_PER_T,
    QUANTITY,
    note_default,
    or_default,
    stack,
    with_factors,
)
from pipelines.methods.measures.formulas import add_working, join, write_amount, write_number
from pipelines.methods.measures.networks import FACTOR, with_official_factor
from pipelines.methods.measures.rows import (
    ELECTRIC,
    HYDROGEN,
    IS_CAR,
    IS_PASSENGER,
    IS_VEHICLE,
    KWH_PER_MWH,
    MWH_PER_TJ,
    RENEWABLE,
    as_lines,
    given,
)
from pipelines.methods.measures.tables import notes

L_PER_M3 = 1_000
CATEGORIES = {"road": "1.A.3.b", "rail": "1.A.3.c", "sea": "1.A.3.d", "off_road": "1.A.3.e.ii"}
MODE = pl.coalesce("own_mode", "mode", pl.lit("road"))
PER_KM = pl.col("consumption_per_km")
BURNS_FUEL = ~(ELECTRIC | RENEWABLE | HYDROGEN)
# Without its consumption, a car with an engine goes by its maker's figure.
BY_MAKERS_FIGURE = IS_CAR & ~ELECTRIC & (given("co2_kg_per_km") | ~given("consumption_per_km"))
OWN_FIGURES = (given("passengers", "consumption_per_km") | (BY_MAKERS_FIGURE & given("co2_kg_per_km"))) & ~RENEWABLE


def _fuel(rows: pl.DataFrame, factors: pl.DataFrame) -> pl.DataFrame:
    on = ["mode", "carrier"]
    volume = pl.when(BY_DISTANCE).then(QUANTITY * PER_KM / L_PER_M3).otherwise(QUANTITY)
    tonnes = pl.when(BY_MASS).then(QUANTITY).otherwise(volume * pl.col("density"))
    energy_tj = pl.when(BY_ENERGY).then(QUANTITY).otherwise(tonnes * pl.col("ncv_tj_per_t"))
    energy = pl.col("base_unit").replace_strict(
        {
            "km": "l/km × km × density × calorific value",
            "m3": "volume × density × calorific value",
            "t": "mass × calorific value",
            "TJ": "energy",
        },
        return_dtype=pl.String,
    )
    litres = join(write_amount("km"), " × ", write_number(PER_KM, "l/km"), f" / {L_PER_M3} l/m3")
    by_volume = join(
        pl.when(BY_DISTANCE).then(litres).otherwise(write_amount("m3")), " × ", write_number("density", "t/m3")
    )
    burnt = join(
        pl.when(BY_MASS).then(write_amount("t")).otherwise(by_volume), " × ", write_number("ncv_tj_per_t", "TJ/t")
    )
    return (
        note_default(rows, notes.ROAD_BY_DEFAULT, ~given("own_mode", "mode"))
        .with_columns(mode=MODE)
        .pipe(with_factors, factors, "density", on=on, when=~BY_MASS & ~BY_ENERGY)
        .pipe(with_factors, factors, "ncv_tj_per_t", on=on, when=~BY_ENERGY)
        .pipe(with_factors, factors, "co2_t_per_tj", on=on)
        .with_columns(
            energy_mwh=energy_tj * MWH_PER_TJ,
            mass_t=energy_tj * pl.col("co2_t_per_tj"),
            equation=pl.format("{} × the factor of table 2", energy),
        )
        .pipe(
            add_working,
            pl.when(BY_ENERGY).then(write_amount("TJ")).otherwise(burnt),
            " × ",
            write_number("co2_t_per_tj", "t/TJ"),
        )
    )


def _electricity(rows: pl.DataFrame, grid_factors: pl.DataFrame) -> pl.DataFrame:
    mwh = pl.when(BY_DISTANCE).then(QUANTITY * PER_KM / KWH_PER_MWH).otherwise(QUANTITY * MWH_PER_TJ)
    energy = pl.when(BY_DISTANCE).then(pl.lit("kWh/km × km")).otherwise(pl.lit("MWh"))
    driven = join(write_amount("km"), " × ", write_number(PER_KM, "kWh/km"), f" / {KWH_PER_MWH} kWh/MWh")
    used = pl.when(BY_DISTANCE).then(driven).otherwise(write_amount("MWh", MWH_PER_TJ))
    rows = with_official_factor(rows, grid_factors, "electricity")
    return add_working(rows, used, " × ", write_number(FACTOR, "t/MWh")).with_columns(
        energy_mwh=mwh,
        mass_t=mwh * FACTOR,
        equation=pl.format("{} × the official electricity factor (point 4)", energy),
    )


def _add_working_per_km(rows: pl.DataFrame, factor: str) -> pl.DataFrame:
    return add_working(rows, write_amount("km"), " × ", write_number(factor, "kg/km"), f" / {KG_PER_T} kg/t")


def _vehicles(
    rows: pl.DataFrame, fuel_factors: pl.DataFrame, source_factors: pl.DataFrame, grid_factors: pl.DataFrame
) -> pl.DataFrame:
    renewable = with_factors(rows.filter(RENEWABLE), source_factors, "co2_t_per_mwh", on=["carrier"]).with_columns(
        mass_t=0.0, working=pl.lit("0"), equation=pl.lit("renewable energy counts as 0 (table 1)")
    )
    hydrogen = _add_working_per_km(rows.filter(HYDROGEN), "co2_kg_per_km").with_columns(
        mass_t=QUANTITY * pl.col("co2_kg_per_km") / KG_PER_T, equation=pl.lit("km × the submitted factor (point 40.2)")
    )
    fuel = _fuel(rows.filter(BURNS_FUEL), fuel_factors)
    return stack(fuel, _electricity(rows.filter(ELECTRIC), grid_factors), renewable, hydrogen)


def _passengers(
    rows: pl.DataFrame, passenger_factors: pl.DataFrame, fuel_factors: pl.DataFrame, grid_factors: pl.DataFrame
) -> pl.DataFrame:
    """A row with any figure of its own takes the rest from the table, and goes by the formula."""
    on, on_board = ["item"], pl.col("passengers")
    printed = with_factors(rows.filter(~OWN_FIGURES), passenger_factors, "co2_kg_per_passenger_km", on=on).with_columns(
        mass_t=QUANTITY * pl.col("co2_kg_per_passenger_km") / KG_PER_T,
        equation=pl.lit("km × the factor of tables 3 and 4 (points 6.2, 6.4)"),
    )
    own = or_default(rows.filter(OWN_FIGURES), passenger_factors, "passengers", on=on)
    cars = or_default(own.filter(BY_MAKERS_FIGURE), passenger_factors, "co2_kg_per_km", on=on).with_columns(
        mass_t=QUANTITY * pl.col("co2_kg_per_km") / on_board / KG_PER_T,
        equation=pl.lit("km × the car's CO2 per km / passengers (point 6.1)"),
    )
    vehicles = or_default(own.filter(~BY_MAKERS_FIGURE), passenger_factors, "consumption_per_km", on=on)
    shared = stack(
        _fuel(vehicles.filter(~ELECTRIC), fuel_factors), _electricity(vehicles.filter(ELECTRIC), grid_factors)
    )
    shared = shared.with_columns(
        pl.col("mass_t", "energy_mwh") / on_board, pl.col("equation") + " / passengers (point 6.3)"
    )
    carried = stack(_add_working_per_km(cars, "co2_kg_per_km"), shared)
    return stack(
        _add_working_per_km(printed, "co2_kg_per_passenger_km"),
        add_working(carried, pl.col("working"), " / ", write_number(on_board)),
    )


def measure_transport_lines(
    compared_measures: pl.DataFrame,
    vehicle_fuel_factors: pl.DataFrame,
    passenger_factors: pl.DataFrame,
    energy_source_factors: pl.DataFrame,
    grid_factors: pl.DataFrame,
) -> pl.DataFrame:
    rows = stack(
        _vehicles(compared_measures.filter(IS_VEHICLE), vehicle_fuel_factors, energy_source_factors, grid_factors),
        _passengers(compared_measures.filter(IS_PASSENGER), passenger_factors, vehicle_fuel_factors, grid_factors),
    )
    by_mode = MODE.replace_strict(CATEGORIES, return_dtype=pl.String)
    category = pl.when(ELECTRIC).then(pl.lit("1.A.1.a")).otherwise(by_mode)
    return as_lines(rows.with_columns(gas=pl.lit("CO2"), category=category))
