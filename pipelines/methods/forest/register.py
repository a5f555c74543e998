"""Annex 1 for every stand of one register file: its stocks and its present yearly balance."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import polars as pl

from pipelines.methods.forest.elements import add_elements
from pipelines.methods.forest.equations import increment, mortality, read_values
from pipelines.methods.forest.outlines import measure_bounds
from pipelines.methods.forest.plausibility import add_reasons, find_first_fault, is_stock_off_trees, list_stand_faults
from pipelines.methods.forest.sites import HAS_TREES, IS_FOREST, IS_ORGANIC
from pipelines.methods.forest.tables.lookups import SITE_HEIGHTS
from pipelines.methods.forest.tables.stand_results import IMPLAUSIBLE, STAND_BOUNDS, STAND_CARBON
from pipelines.methods.kit import CO2_PER_C, ratio
from pipelines.tables.schema import empty

BATCH_ROWS = 122_880
# Parts of a batch use one core only, and another batch fills the gaps.
BATCHES_AT_ONCE = 2
POOREST_SITE = len(SITE_HEIGHTS)
AGE, BASAL_AREA = pl.col("age"), pl.col("basal_area")


@dataclass(frozen=True)
class Lookups:
    categories: pl.DataFrame
    by_height: pl.DataFrame
    by_type: pl.DataFrame
    by_age: pl.DataFrame
    constant: Mapping[str, float]
    limit: Mapping[str, float]


def calculate_stands(
    stands: pl.LazyFrame,
    forest_land_categories: pl.DataFrame,
    forest_by_height: pl.DataFrame,
    forest_by_type: pl.DataFrame,
    forest_by_age: pl.DataFrame,
    forest_stand_constants: pl.DataFrame,
    forest_limits: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    count = stands.select(pl.len()).collect().item()
    if not count:
        return empty(STAND_CARBON), empty(IMPLAUSIBLE), empty(STAND_BOUNDS)
    categories = forest_land_categories.select("land_category", "land_use", "trees", category_soil="soil")
    constant, limit = read_values(forest_stand_constants), read_values(forest_limits)
    lookups = Lookups(categories, forest_by_height, forest_by_type, forest_by_age, constant, limit)

    def calculate_from(start: int) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
        return _calculate_batch(stands.drop("anog").slice(start, BATCH_ROWS).collect(), lookups)

    with ThreadPoolExecutor(BATCHES_AT_ONCE) as pool:
        batches = list(pool.map(calculate_from, range(0, count, BATCH_ROWS)))
    carbon, faulty, bounds = (pl.concat(frames) for frames in zip(*batches, strict=True))
    return carbon, add_reasons(faulty, limit) if faulty.height else empty(IMPLAUSIBLE), bounds


def _calculate_batch(rows: pl.DataFrame, lookups: Lookups) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    counted = (pl.col("trees") != "none").fill_null(False)
    stand_area = pl.when(pl.col("nog_plat") != 0).then("nog_plat").otherwise(pl.coalesce("expl_mezs", "nog_plat"))
    stands = (
        rows.drop("geometry")
        .with_columns(land_category="zkat", forest_type="mt")
        .join(lookups.categories, on="land_category", how="left", maintain_order="left")
        .with_columns(
            counted=counted,
            species_code=pl.when(counted).then("s10").fill_null(0),
            area_ha=pl.coalesce("expl_mezs", pl.when(IS_FOREST).then("nog_plat").otherwise(0)),
            stand_area_ha=stand_area,
        )
        .pipe(add_elements, lookups.by_height, lookups.limit)
        .join(lookups.by_type, on=["species_code", "forest_type"], how="left", maintain_order="left")
        .with_columns(pl.col("species").fill_null("none"))
        .with_columns(stand_fault=find_first_fault(list_stand_faults(lookups.limit)))
    )
    faulty = stands.select((pl.col("stand_fault") > 0) | (pl.col("element_fault") > 0)).to_series()
    # Faulty rows are calculated too and dropped afterwards, which saves copying every column.
    carbon = _calculate_carbon(stands.lazy(), lookups).collect(engine="in-memory").filter(~faulty)
    return carbon, stands[faulty.arg_true()], measure_bounds(rows)


def _calculate_growth(stands: pl.LazyFrame, lookups: Lookups) -> pl.LazyFrame:
    """Calculate site index, volume and equations 1 and 2."""
    by_height = pl.sum_horizontal(pl.col("h10").fill_null(0) < pl.col(name) for name in SITE_HEIGHTS).cast(pl.Int32)
    site_index = pl.coalesce("bon", pl.when(pl.col(SITE_HEIGHTS[0]).is_null()).then("young_site").otherwise(by_height))
    growing = HAS_TREES & (pl.col("trees") != "dead")
    years, grown, died = AGE.fill_null(0).clip(1), pl.col("increment_m3_ha"), pl.col("mortality_m3_ha")
    recorded = pl.when(HAS_TREES, pl.col("v_nog") > 0).then("v_nog")
    is_off = is_stock_off_trees(recorded, pl.col("volume"), lookups.limit)
    return (
        stands.with_columns(
            pl.when(HAS_TREES).then(pl.col(field).replace(0, None)).alias(name)
            for name, field in (("age", "a10"), ("height_m", "h10"), ("diameter_cm", "d10"))
        )
        .with_columns(age_class=AGE.fill_null(0).clip(0, lookups.limit["age"]).round().cast(pl.Int32))
        .join(lookups.by_age.lazy(), on=["species_code", "age_class"], how="left", maintain_order="left")
        .with_columns(
            site_index=pl.when(HAS_TREES).then(site_index),
            volume_m3_ha=pl.when(~is_off).then("v_nog").otherwise("volume"),
            doubted_m3_ha=pl.when(is_off).then("v_nog"),
        )
        .with_columns(
            increment_m3_ha=pl.when(growing)
            .then(increment(pl.col, years, pl.col("site_index").clip(0, POOREST_SITE), BASAL_AREA))
            .otherwise(0),
            mortality_m3_ha=pl.when(growing).then(mortality(pl.col, years, BASAL_AREA)).otherwise(0),
        )
        .with_columns(mortality_capped=~died.is_between(0, grown))
        .with_columns(mortality_m3_ha=pl.when("mortality_capped").then(grown).otherwise(died).abs())
    )


def _calculate_litter_input(constant: Mapping[str, float]) -> pl.Expr:
    """Calculate row w of tables 21 to 23, in t C/ha a year."""
    dense = pl.min_horizontal(BASAL_AREA, "x_max")
    litterfall = (
        pl.when(pl.col("c0").is_not_null(), constant["dense_basal_area"] < BASAL_AREA)
        .then(pl.col("c0") + pl.col("c1") * dense + pl.col("c2") * dense**2)
        .otherwise(pl.col("litterfall") * BASAL_AREA ** pl.col("litterfall_exponent"))
    )
    fine_roots = pl.col("stem") * constant["fine_roots"] * pl.col("fine_root_turnover") * constant["carbon_fraction"]
    return litterfall + fine_roots + pl.col("vegetation_input")


def _calculate_carbon(stands: pl.LazyFrame, lookups: Lookups) -> pl.LazyFrame:
    constant = lookups.constant
    # Equations 6 to 9: increment and mortality hold as much carbon in a cubic metre as the standing trees do.
    carbon_per_m3 = ratio((pl.col("agb") + pl.col("bgb")) * constant["carbon_fraction"], pl.col("volume_m3_ha"))
    dying = pl.col("carbon_per_m3") * pl.col("mortality_m3_ha")
    per_hectare = {
        "agb_c_t": pl.col("agb") * constant["carbon_fraction"],
        "bgb_c_t": pl.col("bgb") * constant["carbon_fraction"],
        "dead_wood_c_t": pl.col("dead_wood"),
        "litter_c_t": pl.lit(constant["litter"]),
        "ground_vegetation_c_t": pl.col("vegetation"),
        "mineral_soil_c_t": ~IS_ORGANIC * constant["mineral_soil"],
        "wood_products_c_t": pl.col("wood_products"),
        "litter_input_c_t": pl.col("litter_input"),
        "living_co2_t": (dying - pl.col("carbon_per_m3") * pl.col("increment_m3_ha")) * CO2_PER_C,
        "dead_wood_co2_t": ((pl.col("dead_wood") + dying) / pl.col("decay_years") - dying) * CO2_PER_C,
        "wood_products_co2_t": pl.col("wood_products") * constant["products_decay"] * CO2_PER_C,
        "soil_co2_t": pl.col("forest_co2") - pl.col("drained_peat") * pl.col("litter_input") * CO2_PER_C,
        "soil_ch4_t": pl.col("forest_ch4"),
        "soil_n2o_t": pl.col("forest_n2o"),
    }
    in_forest = {
        name: pl.when(IS_FOREST).then(rate * pl.col("area_ha")).otherwise(0) for name, rate in per_hectare.items()
    }
    return (
        _calculate_growth(stands, lookups)
        .with_columns(
            soil=pl.coalesce("category_soil", "type_soil", pl.lit("mineral")),
            basal_area_m2_ha=BASAL_AREA,
            carbon_per_m3=carbon_per_m3.fill_null(0),
            litter_input=_calculate_litter_input(constant),
        )
        .with_columns(**in_forest)
        .select(STAND_CARBON.names)
    )
