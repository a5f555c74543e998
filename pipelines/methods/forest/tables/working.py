"""What a project's steps pass to each other. None of it is published."""

from functools import partial

from pipelines.methods.forest.tables.columns import (
    AREA,
    FOREST_TYPE,
    LAND_CATEGORY,
    LAND_USE,
    SOIL,
    STAND_SPECIES,
    TURBINE,
)
from pipelines.methods.forest.tables.results import (
    COVER,
    MARK,
    PLANTING_CASES,
    POOL,
    STAND,
    declare_result,
    pick_columns,
)
from pipelines.tables.common import amount, emissions_part, problems_part
from pipelines.tables.model import ORIGIN, Column, Result

_working = partial(declare_result, published=False)
REPLANTED = Column("replanted", "flag", "Open to replanting", "Var apmežot", doc="The share replanted is of this land.")

FOOTPRINT_PIECES = _working(
    "forest_footprint_pieces",
    "Footprint pieces",
    "Kontūru daļas",
    "Footprints as rows of `clearings`.",
    TURBINE,
    STAND,
    AREA,
    LAND_USE.but(optional=True),
    SOIL.but(optional=True),
    MARK,
    *ORIGIN,
)
LAND_TAKEN = _working(
    "forest_land_taken",
    "Land taken",
    "Aizņemtā zeme",
    "Clearings and footprint pieces together.",
    TURBINE,
    STAND,
    AREA,
    LAND_USE,
    SOIL,
    STAND_SPECIES,
    LAND_CATEGORY.but(optional=True),
    FOREST_TYPE.but(optional=True),
    MARK,
    REPLANTED,
)
SITES = Result(
    "forest_sites",
    "Kinds of land taken",
    "Aizņemtās zemes veidi",
    "A hectare's dead wood, products and soil emissions as forest, for each kind of land that projects take.",
    (
        *pick_columns(LAND_TAKEN, "land_category forest_type land_use soil species"),
        amount("dead_wood", "Dead wood", "Nedzīvā koksne", "t C/ha"),
        amount("wood_products", "Wood products", "Koksnes produkti", "t C/ha"),
        Column("drained_peat", "flag", "Drained peat", "Kūdrenis"),
        *(Column(f"forest_{gas.lower()}", "number", gas, gas, "t/ha") for gas in ("CO2", "CH4", "N2O")),
    ),
    method="forest",
    published=False,
)
CLEARING_RATES = _working(
    "forest_clearing_rates",
    "Clearing by pool",
    "Atmežošana pa krātuvēm",
    "The loss in the first year, or for organic soil the extra emission of a year.",
    TURBINE,
    COVER,
    REPLANTED,
    POOL,
    Column("gas", "text", "Gas", "Gāze"),
    Column("mass_t", "number", "Mass", "Masa", "t"),
    in_order=True,
)
PLANTING_RANGE = _working(
    "forest_planting_range",
    "Range of planting",
    "Apmežošanas ietekmes robežas",
    "How far each scenario's planting depends on the stand-in and on the study's equation [150].",
    *PLANTING_CASES,
)
CLEARING_EMISSIONS = emissions_part("forest_clearing_emissions", "forest")
PLANTING_EMISSIONS = emissions_part("forest_planting_emissions", "forest")
FOOTPRINT_PROBLEMS = problems_part("forest_footprint_problems", "forest")
