"""Annex 1 of Regulation No. 42, the official heat and electricity factors, and code lists."""

from pipelines.methods.measures.tables.inputs import ITEM, MODE, PRODUCT
from pipelines.tables.common import GAS, YEAR
from pipelines.tables.model import Column, code_list, factor_seed

_ITEM = ITEM.but(doc="", aliases=())
_TRAITS = (
    Column("kinds", "text", "Kinds of measure", "Pasākumu veidi", doc="Where it may stand, separated by `|`."),
    Column(
        "carrier",
        "text",
        "Runs on",
        "Energonesējs",
        doc="The item whose factors apply, where it is not the item itself.",
        optional=True,
    ),
)

ENERGY_SOURCES = code_list(
    "energy_sources",
    "Energy sources",
    "Enerģijas avoti",
    "What heat and electricity are made from.",
    *_TRAITS,
    method="measures",
)
MEASURE_ITEMS = code_list(
    "measure_items",
    "Items of measures",
    "Pasākumu posteņi",
    "Networks, vehicle fuels, means of travel, refrigerants and wastes.",
    *_TRAITS,
    MODE.but(name="own_mode", optional=True, doc="Where the item itself tells it."),
    method="measures",
)
ENERGY_SOURCE_FACTORS = factor_seed(
    "energy_source_factors",
    "Factors of energy sources",
    "Enerģijas avotu faktori",
    "Calorific values and CO2 factors. The `carrier` is a code of `energy_sources` or `measure_items`.",
    _ITEM.but(name="carrier", en="Energy carrier", lv="Energonesējs"),
    method="measures",
)
VEHICLE_FUEL_FACTORS = factor_seed(
    "vehicle_fuel_factors",
    "Factors of vehicle fuels",
    "Transporta degvielas faktori",
    "Calorific value, CO2 factor and density by mode of transport.",
    MODE,
    _ITEM.but(name="carrier", en="Fuel", lv="Degviela"),
    method="measures",
)
PASSENGER_FACTORS = factor_seed(
    "passenger_factors",
    "Passenger factors",
    "Pasažieru faktori",
    "The regulation's CO2 per passenger-kilometre, and the figures behind it.",
    _ITEM,
    method="measures",
)
BIOGAS_FEEDSTOCKS = factor_seed(
    "biogas_feedstocks",
    "Biogas feedstocks",
    "Biogāzes izejvielas",
    "Dry matter, its organic share and the biogas yield.",
    _ITEM,
    method="measures",
)
REGULATION_GWP = factor_seed(
    "regulation_gwp",
    "The regulation's warming potentials",
    "Noteikumu globālās sasilšanas potenciāli",
    "Of methane, N2O, F-gases and the refrigerants that replace them. Any other gas takes its AR4 value.",
    GAS,
    method="measures",
)
REFRIGERANT_BLENDS = factor_seed(
    "refrigerant_blends",
    "Refrigerant blends",
    "Aukstumaģentu maisījumi",
    "The gases in each blend, by mass.",
    _ITEM,
    GAS,
    method="measures",
)
MEASURE_BOUNDS = factor_seed(
    "measure_bounds",
    "Believable ranges of measures",
    "Pasākumu ticamās robežas",
    "Beyond these, a row of a measure or of energy production raises a question.",
    method="measures",
)
OFFICIAL_GRID_FACTORS = factor_seed(
    "official_grid_factors",
    "Official heat and electricity factors",
    "Oficiālie siltumenerģijas un elektroenerģijas faktori",
    "The ministry's yearly national factors, by the year of the data.",
    PRODUCT,
    YEAR,
    method="grid",
)
