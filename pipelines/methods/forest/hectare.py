"""Annex 2's carbon pools, wood products, fuel and substitution, for one hectare of each curve."""

import math

import polars as pl

from pipelines.methods.forest.biomass import STEP
from pipelines.methods.forest.equations import SOIL_FACTORS, SOIL_GASES, add_in_order, drop_trace, soil_emissions
from pipelines.methods.forest.planting import IS_MANAGED
from pipelines.methods.forest.sites import IS_ORGANIC
from pipelines.methods.kit import CO2_PER_C, link, with_factors
from pipelines.methods.kit.trace import is_traced

PRODUCTS = ("sawnwood", "panels", "paper")
FUELS = ("recycled", "bark", "mill_residue", "logging_residue", "firewood")
CONSTANTS = (
    "wood_carbon",
    "wood_heat",
    *(f"{product}_{what}" for product in PRODUCTS for what in ("yield", "half_life")),
    *(f"{fuel}_{what}" for fuel in ("gas", "wood") for what in ("efficiency", "ch4", "n2o")),
    "gas_co2",
)
BY_SPECIES = ("decay_years", "thinning_bark", "final_bark", "thinning_residue_loss", "final_residue_loss")


def stock(pool: str) -> pl.Expr:
    return pl.col(f"{pool}_c_t_ha")


def soil_before_planting(forest_curves: pl.DataFrame, forest_open_peat: pl.DataFrame) -> pl.DataFrame:
    """Calculate [262], in its own step so that its ranges make Monte Carlo repeat annex 2 only for organic soil."""
    curves = forest_curves.filter(IS_ORGANIC, ~IS_MANAGED).select("curve", land_use="previous_use")
    rows = link(forest_open_peat.select("draw").unique(maintain_order=True), curves)
    return with_factors(rows, forest_open_peat, *SOIL_FACTORS, on=["land_use"]).with_columns(**soil_emissions("open"))


def calculate_hectare_carbon(
    forest_curves: pl.DataFrame,
    forest_hectare_biomass: pl.DataFrame,
    forest_soil_before_planting: pl.DataFrame,
    forest_constants: pl.DataFrame,
    forest_grown_factors: pl.DataFrame,
    forest_grown_peat: pl.DataFrame,
    forest_open_land: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Calculate the curves, and the stand-in's again without thinnings.

    No emission rests on these, so draws skip them.
    """
    biomass = forest_hectare_biomass if is_traced(forest_constants) else forest_hectare_biomass.filter(unthinned=False)
    curves = (
        link(forest_constants.select("draw").unique(maintain_order=True), forest_curves)
        .pipe(with_factors, forest_constants, *CONSTANTS)
        .pipe(with_factors, forest_constants, "litter_equilibrium", "litter_years", when=~IS_MANAGED)
        .pipe(with_factors, forest_grown_factors, *BY_SPECIES, on=["species"])
        .pipe(with_factors, forest_grown_peat, *SOIL_FACTORS, on=["species", "moisture", "nutrients"], when=IS_ORGANIC)
        .with_columns(**soil_emissions("forest"), land_use="previous_use")
        .pipe(with_factors, forest_open_land, "vegetation", on=["land_use"], when=~IS_MANAGED)
        .pipe(link, forest_soil_before_planting, ["curve"])
        .with_columns(organic=IS_ORGANIC, cited=pl.int_range(pl.len()))
    )
    numbers = drop_trace(curves.select("draw", "curve", "cited", "organic", "residues_used", pl.col(pl.Float64)))
    # Rows stay in order of year within each series, so the row before is the year before.
    years = link(numbers, biomass.sort("curve", "unthinned", "years_on"), ["curve"]).drop("trace")
    years = years.with_columns(series=(STEP == 0).cum_sum())
    flows = years.lazy().pipe(_split_fellings).pipe(_calculate_stocks).pipe(_calculate_emissions)
    kept = flows.select(
        "draw", "curve", "cited", "unthinned", "years_on", pl.col("^.*_(c_t|co2_t|ch4_t|n2o_t|mwh)_ha$")
    )
    rows = kept.collect(engine="in-memory")
    rows = rows.with_columns(curves["trace"].gather(rows["cited"]))
    return rows.filter(unthinned=False), rows.filter(unthinned=True)


def _split_fellings(years: pl.LazyFrame) -> pl.LazyFrame:
    """Calculate tables 42, 47 and 51. A felled stem is split once, so that products and fuel add up to it."""

    def carbon(part: str) -> pl.Expr:
        return pl.col(f"{part}_t_ha") * pl.col("wood_carbon")

    def choose_by_felling(name: str) -> pl.Expr:
        return pl.when(felling="final").then(f"final_{name}").otherwise(f"thinning_{name}")

    stem, bark = carbon("felled_stem"), choose_by_felling("bark")
    logs = pl.col("sawlog_share") + pl.col("pulpwood_share")
    sawlogs, pulpwood = (stem * pl.col(f"{timber}_share") * (1 - bark) for timber in ("sawlog", "pulpwood"))
    made = {"sawnwood": sawlogs, "panels": sawlogs, "paper": pulpwood}
    inflows = {f"{product}_inflow": wood * pl.col(f"{product}_yield") for product, wood in made.items()}
    collected = carbon("felled_branch") * (1 - choose_by_felling("residue_loss")) * pl.col("residues_used")
    return years.with_columns(
        **inflows,
        living_c_t_ha=carbon("living"),
        standing_c_t_ha=carbon("standing"),
        uptake_c_t_ha=carbon("uptake"),
        dead_wood_inflow=carbon("dead") + carbon("felled_root") + carbon("felled_branch") - collected,
        bark_c_t_ha=stem * logs * bark,
        mill_residue_c_t_ha=(sawlogs + pulpwood - add_in_order(inflows.values())).clip(0),
        logging_residue_c_t_ha=collected,
        firewood_c_t_ha=stem * (1 - logs).clip(0),
    )


def _decay(pool: str, kept: pl.Expr, inflow_kept: pl.Expr) -> pl.Expr:
    """Calculate stock = kept × last year's stock + inflow_kept × inflow, for all years at once."""
    added = stock(f"opening_{pool}") + inflow_kept * pl.col(f"{pool}_inflow")
    return ((added / kept**STEP).cum_sum().over("series") * kept**STEP).alias(f"{pool}_c_t_ha")


def _calculate_gain(*pools: str) -> pl.Expr:
    return pl.when(STEP > 0).then(add_in_order(map(stock, pools)).diff()).otherwise(0)


def _calculate_stocks(years: pl.LazyFrame) -> pl.LazyFrame:
    """Calculate tables 44 and 50, and [220]. Planted land opens with the vegetation of its previous use."""
    undecayed = 1 - 1 / pl.col("decay_years")
    rates = {product: math.log(2) / pl.col(f"{product}_half_life") for product in PRODUCTS}
    return years.with_columns(
        _decay("dead_wood", undecayed, undecayed),
        *(_decay(product, (-k).exp(), (1 - (-k).exp()) / k) for product, k in rates.items()),
        litter_c_t_ha=(pl.col("litter_equilibrium") * (STEP / pl.col("litter_years")).clip(0, 1)).fill_null(0),
        ground_vegetation_c_t_ha=pl.coalesce(pl.when(STEP == 0).then("vegetation"), stock("ground_vegetation")),
    ).with_columns(
        decayed_c_t_ha=(pl.col("dead_wood_inflow") - _calculate_gain("dead_wood")).clip(0),
        recycled_c_t_ha=(add_in_order(f"{product}_inflow" for product in PRODUCTS) - _calculate_gain(*PRODUCTS)).clip(
            0
        ),
    )


def _calculate_emissions(years: pl.LazyFrame) -> pl.LazyFrame:
    """Calculate tables 53 to 56 and 60, by gas."""
    fuel_t = add_in_order(map(stock, FUELS)) / pl.col("wood_carbon")
    heat = pl.col("heat_mwh_ha")
    gas_mwh = heat / pl.col("gas_efficiency")
    pools: dict[str, tuple[str, ...]] = {name: (name,) for name in ("litter", "dead_wood", "ground_vegetation")}
    pools |= {"living_trees": ("living",), "wood_products": PRODUCTS}
    soil = {gas: pl.col(f"forest_{gas}") - pl.col(f"open_{gas}").fill_null(0) for gas in SOIL_GASES}
    soil["co2"] -= stock("litter_input") * pl.col("organic") * CO2_PER_C
    return years.with_columns(heat_mwh_ha=fuel_t * pl.col("wood_heat") * pl.col("wood_efficiency")).with_columns(
        **{f"{pool}_co2_t_ha": 0 - _calculate_gain(*stocks) * CO2_PER_C for pool, stocks in pools.items()},
        **{f"organic_soil_{gas}_t_ha": pl.when(STEP > 0).then(mass).otherwise(0) for gas, mass in soil.items()},
        wood_fuel_co2_t_ha=0 - gas_mwh * pl.col("gas_co2"),
        wood_fuel_ch4_t_ha=heat * pl.col("wood_ch4") - gas_mwh * pl.col("gas_ch4"),
        wood_fuel_n2o_t_ha=heat * pl.col("wood_n2o") - gas_mwh * pl.col("gas_n2o"),
    )
