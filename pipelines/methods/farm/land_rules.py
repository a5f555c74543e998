"""Amounts that are too large for the farm's land, as a slip of unit or of a zero makes them."""

import polars as pl

from pipelines.methods.farm.herds import with_animal_units
from pipelines.methods.farm.tables.columns import FARM_KEY
from pipelines.methods.farm.terms import question
from pipelines.methods.kit import FIRST_ORIGIN, FLOAT_SLACK, KG_PER_T, PERCENT, link, stack, total, with_bounds

# Pigs and poultry are often kept on bought feed, with no land to speak of.
EATS_FORAGE = ~pl.col("species").is_in(["pigs", "poultry"])


def farmland(land: pl.DataFrame) -> pl.DataFrame:
    """A row for each farm that gives any land, with its hectares of arable land and pasture, and of all land."""
    farmed = pl.col("area_ha") * pl.col("land_use").is_in(["arable", "pasture"])
    return total(land.with_columns(farmland_ha=farmed, land_ha="area_ha"), FARM_KEY, "farmland_ha", "land_ha")


def _per_hectare(rows: pl.DataFrame, amount: pl.Expr, land: pl.DataFrame) -> pl.DataFrame:
    """Each farm's `sum` of the amount, and that `per_ha` of its farmland."""
    sums = total(rows.with_columns(sum=amount), FARM_KEY, "sum", **FIRST_ORIGIN)
    farms = link(sums, farmland(land).filter(pl.col("farmland_ha") > 0), FARM_KEY, "inner")
    return farms.with_columns(per_ha=(pl.col("sum") / pl.col("farmland_ha")).round_sig_figs(3))


def _above(farms: pl.DataFrame, constants: pl.DataFrame, bound: str) -> pl.DataFrame:
    return with_bounds(farms, constants, bound).filter(pl.col("per_ha") > pl.col(bound))


def nitrogen_fits_the_land(
    farm_land: pl.DataFrame,
    farm_herds: pl.DataFrame,
    farm_fertilisers: pl.DataFrame,
    farm_other_nitrogen: pl.DataFrame,
    farm_animal_factors: pl.DataFrame,
    farm_fertiliser_factors: pl.DataFrame,
    farm_constants: pl.DataFrame,
) -> pl.DataFrame:
    herds = with_animal_units(farm_herds.filter(EATS_FORAGE), farm_animal_factors)
    herds = with_bounds(herds, farm_constants, "n_per_animal_unit")
    manure = _per_hectare(herds, pl.col("animal_units") * pl.col("n_per_animal_unit"), farm_land)
    products = farm_fertilisers.rename({"n_percent": "given"})
    products = with_bounds(products, farm_fertiliser_factors, "n_percent", on=["product"])
    content = pl.coalesce("given", "n_percent") / PERCENT
    mineral = _per_hectare(products, pl.col("tonnes") * KG_PER_T * content, farm_land)
    organic = _per_hectare(farm_other_nitrogen, pl.col("nitrogen_kg"), farm_land)
    return stack(
        question(
            _above(manure, farm_constants, "highest_forage_n_per_ha"),
            "The grazing animals give {per_ha} kg of nitrogen for each of the farm's {farmland_ha} ha, far more than "
            "such land can feed. They are counted as given: check the numbers of animals and the land.",
            "Ganāmie dzīvnieki dod {per_ha} kg slāpekļa uz katru no saimniecības {farmland_ha} ha; tik daudz "
            "dzīvnieku šī zeme nevar pabarot. Tie skaitīti, kā norādīts: pārbaudiet dzīvnieku skaitu un platību.",
            field="head",
            code="grazing_too_dense",
        ),
        question(
            _above(mineral, farm_constants, "highest_mineral_n_per_ha"),
            "The fertiliser comes to {per_ha} kg of nitrogen on each of the farm's {farmland_ha} ha, more than any "
            "crop takes. It is counted as given: check that it is in tonnes, not kilograms, and check the land.",
            "Minerālmēslos sanāk {per_ha} kg slāpekļa uz katru no saimniecības {farmland_ha} ha; tik daudz nevajag "
            "nevienam kultūraugam. Tie skaitīti, kā norādīts: pārbaudiet platību un to, vai norādītas tonnas, nevis "
            "kilogrami.",
            field="tonnes",
            code="fertiliser_rate_too_high",
        ),
        question(
            _above(organic, farm_constants, "highest_organic_n_per_ha"),
            "The organic fertiliser comes to {per_ha} kg of nitrogen on each of the farm's {farmland_ha} ha. It is "
            "counted as given: check that it is the mass of the nitrogen, not of the fertiliser.",
            "Organiskajā mēslojumā sanāk {per_ha} kg slāpekļa uz katru no saimniecības {farmland_ha} ha. Tas "
            "skaitīts, kā norādīts: pārbaudiet, vai norādīta slāpekļa, nevis mēslojuma masa.",
            field="nitrogen_kg",
            code="organic_fertiliser_rate_too_high",
        ),
    )


def fields_fit_the_land(
    farm_land: pl.DataFrame,
    farm_crops: pl.DataFrame,
    farm_organic_soils: pl.DataFrame,
    farm_soil_carbon: pl.DataFrame,
    farm_constants: pl.DataFrame,
) -> pl.DataFrame:
    crops, peat = (_per_hectare(rows, pl.col("area_ha"), farm_land) for rows in (farm_crops, farm_organic_soils))
    carbon = _per_hectare(farm_soil_carbon, pl.col("carbon_lost_t"), farm_land)
    return stack(
        question(
            _above(crops, farm_constants, "highest_crops_per_ha"),
            "The crops cover {sum} ha, but the farm has {farmland_ha} ha of arable land and pasture. They are counted "
            "as given: check both areas.",
            "Kultūraugi aizņem {sum} ha, bet saimniecībā ir {farmland_ha} ha aramzemes un ganību. Tie skaitīti, kā "
            "norādīts: pārbaudiet abas platības.",
            field="area_ha",
            code="crops_exceed_farmland",
        ),
        question(
            peat.filter(pl.col("sum") > pl.col("land_ha") * FLOAT_SLACK),
            "The organic soils cover {sum} ha, but the farm has {land_ha} ha of land in all. They are counted as "
            "given: check both areas.",
            "Organiskās augsnes aizņem {sum} ha, bet saimniecībā kopā ir {land_ha} ha zemes. Tās skaitītas, kā "
            "norādīts: pārbaudiet abas platības.",
            field="area_ha",
            code="organic_soils_exceed_land",
        ),
        question(
            _above(carbon, farm_constants, "highest_carbon_loss_per_ha"),
            "The carbon lost comes to {per_ha} t on each of the farm's {farmland_ha} ha. It is counted as given: "
            "check that it is one year's loss, in tonnes.",
            "Oglekļa zudumi sanāk {per_ha} t uz katru no saimniecības {farmland_ha} ha. Tie skaitīti, kā norādīts: "
            "pārbaudiet, vai tie ir viena gada zudumi tonnās.",
            field="carbon_lost_t",
            code="soil_carbon_loss_too_high",
        ),
    )
