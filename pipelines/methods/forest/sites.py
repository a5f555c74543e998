"""What follows from a stand's dominant species and forest type alone (tables 10, 19 and 20)."""

import polars as pl

from pipelines.methods.forest.equations import SOIL_FACTORS, soil_emissions
from pipelines.methods.kit import link, with_factors

AREA = pl.col("area_ha")
CHANGES = pl.col("land_use") != "settlement"
IS_FOREST = pl.col("land_use") == "forest"
HAS_TREES = pl.col("species") != "none"
IS_ORGANIC = pl.col("soil") == "organic"


def add_site_rates(
    sites: pl.DataFrame,
    types: pl.DataFrame,
    stand_factors: pl.DataFrame,
    mean_stocks: pl.DataFrame,
    drained_peat: pl.DataFrame,
) -> pl.DataFrame:
    """Add a forest hectare's dead wood and products, and its soil emissions before the litter input."""
    drained = IS_FOREST & pl.col("peat").is_not_null()
    return (
        link(sites, types.select("forest_type", "wetness", "peat", "trace"), ["forest_type"])
        .pipe(with_factors, stand_factors, "dead_wood_scale", "products_scale", on=["species"], when=HAS_TREES)
        .pipe(with_factors, mean_stocks, "dead_wood", "wood_products", on=["species", "wetness"], when=HAS_TREES)
        .pipe(with_factors, drained_peat, *SOIL_FACTORS, "doc", on=["species", "peat"], when=drained)
        .with_columns(co2=pl.col("co2") + pl.col("doc"))
        .with_columns(
            **soil_emissions("forest"),
            drained_peat=drained,
            dead_wood=(pl.col("dead_wood") * pl.col("dead_wood_scale")).fill_null(0),
            wood_products=(pl.col("wood_products") * pl.col("products_scale")).fill_null(0),
        )
        .drop(*SOIL_FACTORS, "doc", "dead_wood_scale", "products_scale", "wetness", "peat")
    )
