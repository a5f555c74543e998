"""Rows for which the regulation has no factor. Each rejects its own project, and never stops the run."""

import polars as pl

from pipelines.methods.kit import PERCENT, link, stack, total, with_names
from pipelines.methods.measures.grid import IS_NATION
from pipelines.methods.measures.networks import operator_factors, operator_key
from pipelines.methods.measures.row_rules import error, named, warning
from pipelines.methods.measures.rows import (
    ELECTRIC,
    FROM_NETWORK,
    IS_ENERGY,
    IS_PASSENGER,
    IS_VEHICLE,
    given,
    with_latest_year,
)
from pipelines.methods.measures.transport import BURNS_FUEL, MODE, OWN_FIGURES

ROUNDING_PERCENT = 0.1


def each_factor(
    typed_measures: pl.DataFrame,
    energy_sources: pl.DataFrame,
    measure_items: pl.DataFrame,
    vehicle_fuel_factors: pl.DataFrame,
    passenger_factors: pl.DataFrame,
    refrigerant_blends: pl.DataFrame,
) -> pl.DataFrame:
    rows = typed_measures.filter("fits_kind").with_columns(mode=MODE).pipe(named, energy_sources, measure_items)
    fuels = total(
        with_names(vehicle_fuel_factors, "carrier", energy_sources, measure_items),
        ["mode"],
        **{
            f"fuels_{language}": pl.col(f"carrier_{language}").unique().sort().str.join(", ")
            for language in ("en", "lv")
        },
    )
    vehicles = rows.filter(IS_VEHICLE, BURNS_FUEL)
    blends = total(refrigerant_blends.rename({"value": "sum_percent"}), ["item"], "sum_percent")
    return stack(
        error(
            link(vehicles, vehicle_fuel_factors, ["mode", "carrier"], "anti").pipe(link, fuels, ["mode"]),
            "The regulation has no factor for {item} in the mode {mode}, only for {fuels}. Correct the item or the "
            "mode.",
            "Degvielai {item} transporta veidā {mode} noteikumos faktora nav; ir tikai: {fuels}. Labojiet posteni "
            "vai transporta veidu.",
            field="item",
            code="no_factor_for_mode",
        ),
        error(
            link(rows, passenger_factors, ["item"], "anti").filter(
                IS_PASSENGER, ~given("passengers") | ~given("consumption_per_km")
            ),
            "The regulation has no figures for {item}. Give both the consumption per km and the passengers on board.",
            "Postenim {item} noteikumos vērtību nav. Norādiet gan patēriņu uz km, gan pasažieru skaitu.",
            field="item",
            code="no_figures_for_vehicle",
        ),
        error(
            link(rows, blends, ["item"]).filter((pl.col("sum_percent") - PERCENT).abs() > ROUNDING_PERCENT),
            "The gases of {item} add up to {sum_percent}%. Ask the agency to correct its table of blends.",
            "Maisījuma {item} gāzes kopā ir {sum_percent}%. Lūdziet iestādei labot maisījumu tabulu.",
            field="item",
            code="refrigerant_blend_not_100",
        ),
    )


def each_network(compared_measures: pl.DataFrame, grid_factors: pl.DataFrame) -> pl.DataFrame:
    rows = compared_measures.filter(~(IS_ENERGY & given("co2_t_per_mwh")))
    operators = operator_factors(grid_factors)
    official = grid_factors.filter(basis="official")
    no_factor = pl.col("factor_year").is_null()
    heat = rows.filter(FROM_NETWORK).with_columns(operator=operator_key(pl.col("producer")), product=pl.lit("heat"))
    national_heat = with_latest_year(heat, operators, ["operator"], "factor_year").filter(no_factor)
    electricity = rows.filter(ELECTRIC, ~IS_PASSENGER | OWN_FIGURES).with_columns(product=pl.lit("electricity"))
    national = with_latest_year(stack(national_heat, electricity), official, ["product"], "factor_year").pipe(
        link, official.group_by("product").agg(first_year=pl.col("year").min()), ["product"]
    )
    return stack(
        error(
            national.filter(no_factor),
            "The official heat and electricity factors begin in {first_year}, so there is none for {year}, the year "
            "after the measure. Correct the year, or ask the agency to add its factor.",
            "Oficiālie faktori sākas {first_year}. gadā, tāpēc {year}. gadam pēc pasākuma faktora nav. Labojiet gadu "
            "vai lūdziet iestādei pievienot tā faktoru.",
            field="year",
            code="year_before_official_factors",
        ),
        warning(
            national_heat.filter(~IS_NATION),
            "{producer} has no accepted heat production for {year} or earlier, so the national factor is used and the "
            "result is provisional. Check the name, or give the factor that the operator has stated.",
            "Ražotājam {producer} nav pieņemtu ražošanas datu par {year}. gadu vai agrāk, tāpēc lietots valsts "
            "faktors, un rezultāts ir provizorisks. Pārbaudiet nosaukumu vai norādiet operatora paziņoto faktoru.",
            field="producer",
            code="operator_without_heat_factor",
        ),
    )
