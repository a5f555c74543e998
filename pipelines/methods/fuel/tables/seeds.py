"""Coefficients and code lists of the fuel method."""

from pipelines.methods.fuel.tables.inputs import FUEL_TYPE
from pipelines.tables.common import amount
from pipelines.tables.model import CITATION, Column, Option, Seed, code_list, factor_seed

QUANTITY = Column(
    "quantity",
    "code",
    "Quantity",
    "Lielums",
    options=(
        Option("ncv_gj_per_t", "Net calorific value", "Zemākais sadegšanas siltums"),
        Option("co2_t_per_tj", "CO2 factor", "CO2 emisijas faktors"),
    ),
)
IPCC_RANGE = (
    amount("ipcc_default", "IPCC default", "IPCC noklusētā vērtība", "GJ/t or t/TJ"),
    amount("ipcc_lower", "Lower end of the IPCC range", "IPCC apakšējā robeža", "GJ/t or t/TJ"),
    amount("ipcc_upper", "Upper end of the IPCC range", "IPCC augšējā robeža", "GJ/t or t/TJ"),
)
WOOD_UNIT = Column("wood_unit", "text", "Wood unit", "Koksnes vienība", doc="solid_m3, stacked_m3, loose_m3 or dry_t.")

FUEL_TYPES = code_list(
    "fuel_types",
    "Fuel groups",
    "Kurināmā grupas",
    "The fuels that samples can be compared with. Codes are those of `carriers`.",
    Column("form", "text", "Form", "Forma", doc="fluid, solid, logs (sold by solid or stacked m3) or loose."),
    method="fuel",
)
NCV_UNITS = code_list(
    "ncv_units",
    "Units of calorific value",
    "Sadegšanas siltuma vienības",
    "Each is `size` times the base `unit`: GJ/t, GJ/m3 or GJ/solid m3.",
    amount("size", "Size", "Lielums", "base unit"),
    method="fuel",
)
STUDY_FUELS = code_list(
    "study_fuels",
    "Fuels of the study",
    "Pētījuma kurināmie",
    "The fuels, by season or moisture, that the national study gives a factor for.",
    FUEL_TYPE,
    Column("national", "flag", "Stands for its group", "Pārstāv savu grupu", doc="Used by the national factors."),
    method="fuel",
)
NATIONAL_FUEL_FACTORS = factor_seed(
    "national_fuel_factors",
    "National fuel factors",
    "Nacionālie kurināmā faktori",
    "The national study's carbon contents, calorific values and CO2 factors, with their ranges.",
    Column("study_fuel", "code", "Fuel of the study", "Pētījuma kurināmais", code_lists=("study_fuels",)),
    method="fuel",
)
FUEL_CONSTANTS = factor_seed(
    "fuel_constants",
    "Fuel constants",
    "Kurināmā konstantes",
    "Molar masses, the heat that moisture takes, and the uncertainty of each measurement.",
    method="fuel",
)
FUEL_SAMPLING = factor_seed(
    "fuel_sampling",
    "Fuel sampling",
    "Kurināmā paraugu ņemšana",
    "How many samples the study found enough, and its uncertainty of a factor as a range around 1.",
    FUEL_TYPE,
    method="fuel",
)
FUEL_BOUNDS = factor_seed(
    "fuel_bounds",
    "Believable ranges of fuels",
    "Kurināmā ticamās robežas",
    "The most carbon and heat that a fuel's dry matter can hold. Beyond them, a sample raises a question.",
    FUEL_TYPE,
    method="fuel",
)
IPCC_FUEL_RANGES = Seed(
    "ipcc_fuel_ranges",
    "IPCC ranges",
    "IPCC intervāli",
    "What national and laboratory values are checked against.",
    (FUEL_TYPE, QUANTITY, *IPCC_RANGE, *CITATION),
    method="fuel",
    key=("fuel_type", "quantity"),
)
MOISTURE_STEPS = Seed(
    "moisture_steps",
    "Moisture contents",
    "Mitruma pakāpes",
    "The moisture contents to which each solid fuel is converted.",
    (Column("moisture_percent", "integer", "Moisture", "Mitrums", "%", minimum=0, maximum=80), *CITATION),
    method="fuel",
    key=("moisture_percent",),
)
WOOD_CONVERSIONS = factor_seed(
    "wood_conversions",
    "Wood unit conversions",
    "Koksnes vienību pārrēķins",
    "What one `wood_unit` is in the unit that the parameter names.",
    WOOD_UNIT,
    method="fuel",
)
WOOD_DENSITIES = factor_seed(
    "wood_densities",
    "Wood densities",
    "Koksnes blīvums",
    "The mass of a cubic metre of wood, by moisture.",
    WOOD_UNIT,
    Column("at_moisture_percent", "integer", "Moisture", "Mitrums", "%", minimum=0, maximum=80),
    method="fuel",
)
