"""Cabinet Regulations No. 834, on manure per hectare, and No. 829, on stores. They change no figure."""

import polars as pl

from pipelines.methods.farm.herds import with_animal_units
from pipelines.methods.farm.land_rules import farmland
from pipelines.methods.farm.tables.columns import FARM_KEY
from pipelines.methods.farm.terms import GRAZED, warning
from pipelines.methods.kit import FIRST_ORIGIN, FLOAT_SLACK, PERCENT, link, total, with_bounds

UNITS = pl.col("animal_units")
# Percentage points of all stored manure by which a farm's own estimate of its slurry may fall short of the calculated.
SLURRY_TOLERANCE = 5


def _livestock(herds: pl.DataFrame, animal_factors: pl.DataFrame) -> pl.DataFrame:
    stores_slurry = ((pl.col("slurry_share") > 0) & (GRAZED < 1)).any()
    return total(
        with_animal_units(herds, animal_factors), FARM_KEY, "animal_units", stores_slurry=stores_slurry, **FIRST_ORIGIN
    )


def manure_limit(
    farm_herds: pl.DataFrame, farm_land: pl.DataFrame, farm_animal_factors: pl.DataFrame, farm_constants: pl.DataFrame
) -> pl.DataFrame:
    nitrogen = UNITS * pl.col("n_per_animal_unit")
    needed = nitrogen / pl.col("manure_n_limit")
    farms = link(_livestock(farm_herds, farm_animal_factors), farmland(farm_land), FARM_KEY, "inner")
    return warning(
        with_bounds(farms, farm_constants, "n_per_animal_unit", "manure_n_limit")
        .filter(needed > pl.col("farmland_ha") * FLOAT_SLACK)
        .with_columns(nitrogen=nitrogen.round(), needed=(needed * 10).ceil() / 10),
        "The manure holds {nitrogen} kg of nitrogen. Cabinet Regulation No. 834 allows {manure_n_limit} kg a hectare, "
        "so it needs {needed} ha, and the farm has {farmland_ha} ha of arable land and pasture. Check the land, or "
        "keep proof that the surplus goes elsewhere.",
        "Kūtsmēslos ir {nitrogen} kg slāpekļa. MK noteikumi Nr. 834 atļauj {manure_n_limit} kg uz hektāru, tātad "
        "vajadzīgi {needed} ha, bet saimniecībā ir {farmland_ha} ha aramzemes un ganību. Pārbaudiet platību vai "
        "glabājiet pierādījumus par pārpalikuma nodošanu.",
        field="head",
        code="manure_above_legal_limit",
    )


def open_stores(
    farm_herds: pl.DataFrame, farm_reach: pl.DataFrame, farm_animal_factors: pl.DataFrame, farm_constants: pl.DataFrame
) -> pl.DataFrame:
    covered = pl.sum_horizontal("closed_slurry", "floating_cover", "natural_crust")
    farms = link(_livestock(farm_herds, farm_animal_factors), farm_reach, FARM_KEY)
    return warning(
        with_bounds(farms, farm_constants, "covers_required_from")
        .filter("stores_slurry", pl.col("covers_required_from") <= UNITS * FLOAT_SLACK)
        .filter((covered == 0) | ((1 - covered) * pl.col("liquid_percent") > SLURRY_TOLERANCE))
        .with_columns(uncovered=((1 - covered) * PERCENT).round()),
        "No cover is given for {uncovered}% of the slurry, so it is counted as stored in the open. Cabinet Regulation "
        "No. 829 requires a closed store, a floating cover or a lasting crust, except under a slatted floor. If the "
        "store has one, give it under the measures.",
        "{uncovered}% šķidro kūtsmēslu nav norādīts segums, tāpēc tie skaitīti kā glabāti atklātā krātuvē. MK "
        "noteikumi Nr. 829 prasa slēgtu krātuvi vai pastāvīgu dabisku vai mākslīgu segslāni, izņemot krātuvi zem "
        "režģu grīdas. Ja segums ir, norādiet to pie pasākumiem.",
        field="animal",
        code="slurry_store_uncovered",
    )
