"""Each scenario over its whole period: its totals, how firm its planting is, and its carbon payback."""

import polars as pl

from pipelines.methods.forest.afforestation import FLOWS, PLAN, effect_per_hectare
from pipelines.methods.forest.equations import add_in_order, drop_trace
from pipelines.methods.forest.sites import AREA, IS_FOREST
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.forest.tables.results import CLEARED, EFFECTS, IMMEDIATE, PLANTED, UNRELIEVED
from pipelines.methods.kit import CO2_PER_C, PERCENT, link, ratio, stack, total, with_factors

PRESENT_BALANCE = ("living_co2_t", "dead_wood_co2_t", "wood_products_co2_t", "soil_before_co2e_t")
SUMMED = [column.name for column in (CLEARED, PLANTED, IMMEDIATE, UNRELIEVED, *EFFECTS)]


def calculate_planting_range(
    forest_planted_areas: pl.DataFrame,
    forest_project_terms: pl.DataFrame,
    forest_hectare: pl.DataFrame,
    forest_unthinned_hectare: pl.DataFrame,
    warming_potentials: pl.DataFrame,
) -> pl.DataFrame:
    """Calculate planting again without the stand-in's thinnings, and what [150] credits beyond the trees' own mass."""
    gwp = dict(warming_potentials.filter("chosen")["gas", "gwp"].iter_rows())
    counted = [flow for flow in FLOWS if not flow.startswith("wood_fuel")]
    co2e = add_in_order(pl.col(flow) * gwp[flow.rpartition("_")[2].upper()] for flow in counted)
    surplus = (pl.col("standing_c_t_ha") - pl.col("living_c_t_ha")).diff().over("curve").fill_null(0) * CO2_PER_C
    stand_ins = forest_unthinned_hectare["curve"].unique().implode()
    plans = total(drop_trace(forest_planted_areas), PLAN, "area_ha")

    def add_up_period(hectare: pl.DataFrame) -> pl.DataFrame:
        effect = effect_per_hectare(plans, forest_project_terms, hectare, "surplus")
        rows = link(effect, plans, PLAN).with_columns(co2e_t=co2e * AREA, surplus=pl.col("surplus") * AREA)
        on_stand_in = pl.any_horizontal(pl.col("curve", "baseline_curve").is_in(stand_ins)).any()
        return total(rows, VARIANT, "co2e_t", "surplus", on_stand_in=on_stand_in)

    thinned = forest_hectare.with_columns(surplus_t_ha=surplus)
    unthinned = add_up_period(stack(thinned.filter(~pl.col("curve").is_in(stand_ins)), forest_unthinned_hectare))
    return link(add_up_period(thinned), unthinned.select(*VARIANT, unthinned="co2e_t"), VARIANT).with_columns(
        afforestation_low_co2e_t=pl.when("on_stand_in").then(pl.max_horizontal("co2e_t", "unthinned")),
        afforestation_high_co2e_t=pl.when("on_stand_in").then(pl.min_horizontal("co2e_t", "unthinned")),
        afforestation_surplus_co2e_t="surplus",
    )


def _find_break_even(cumulative: str) -> pl.Expr:
    year, so_far = pl.col("year"), pl.col(cumulative)
    after_last_debt = (year.filter(so_far > 0).max() + 1).fill_null(year.filter(so_far < 0).min())
    return pl.when(after_last_debt <= year.max()).then(after_last_debt)


def _calculate_offset(planting: str) -> pl.Expr:
    return ratio(0 - pl.col(planting), pl.col("deforestation_co2e_t")) * PERCENT


def summarise_projects(
    forest_project_terms: pl.DataFrame,
    forest_unit_summary: pl.DataFrame,
    forest_yearly: pl.DataFrame,
    forest_cleared_land: pl.DataFrame,
    forest_planting_range: pl.DataFrame,
    forest_constants: pl.DataFrame,
) -> pl.DataFrame:
    land = forest_cleared_land.with_columns(uptake=-add_in_order(PRESENT_BALANCE) * IS_FOREST)
    years = total(
        forest_yearly,
        VARIANT,
        provisional=pl.col("provisional").any(),
        break_even_year=_find_break_even("cumulative_co2e_t"),
        break_even_with_substitution_year=_find_break_even("cumulative_with_substitution_co2e_t"),
    )
    debt = (pl.col("net_co2e_t") + pl.col("lifecycle_co2e_t")).clip(0)
    return (
        link(drop_trace(forest_project_terms), total(forest_unit_summary, VARIANT, *SUMMED), VARIANT)
        .pipe(
            link,
            total(land, VARIANT, "carbon_loss_c_t", "uptake", turbines=pl.col("unit").drop_nulls().n_unique()),
            VARIANT,
        )
        .pipe(link, years, VARIANT)
        .pipe(link, forest_planting_range, VARIANT)
        .pipe(with_factors, forest_constants, "forgone_years")
        .with_columns(
            pl.col(*SUMMED, "carbon_loss_c_t", "uptake", "turbines", "afforestation_surplus_co2e_t").fill_null(0)
        )
        .with_columns(
            forgone_uptake_co2e_t=pl.col("uptake") * pl.col("forgone_years"),
            offset_percent=_calculate_offset("afforestation_co2e_t"),
            offset_with_substitution_percent=_calculate_offset("afforestation_with_substitution_co2e_t"),
            payback_years=ratio(debt, pl.col("annual_mwh") * pl.col("displaced_t_per_mwh")),
        )
        # `provisional` was taken from the emissions, and a trace would replace it.
        .drop("trace")
    )
