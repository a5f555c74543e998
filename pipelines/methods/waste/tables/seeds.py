"""Coefficients and code lists of the waste model."""

from dataclasses import replace

from pipelines.methods.waste.tables.columns import CARRIER, GAS_ORIGIN, SITE_TYPE, USE, WASTE_TYPE
from pipelines.methods.waste.tables.inputs import CATEGORY, SUBMISSION_YEAR
from pipelines.tables.common import YEAR, amount
from pipelines.tables.model import CITATION, Column, Option, Seed, code_list, factor_seed


def _with_named_parameters(seed: Seed, *parameters: Option) -> Seed:
    """For a seed that ships no row from which to learn its parameters."""
    named = seed.column("parameter").but(kind="code", options=parameters)
    return replace(seed, columns=tuple(named if column.name == named.name else column for column in seed.columns))


WASTE_TYPES = code_list(
    "waste_types",
    "Waste types",
    "Atkritumu veidi",
    "Waste types, and two blends that are split into them.",
    Column("decays_as", "text", "Decays as", "Sadalās kā", doc="The type whose decay parameters apply.", optional=True),
    method="waste",
)
WASTE_CODES = code_list(
    "waste_codes",
    "Waste codes",
    "Atkritumu kodi",
    "Six-digit codes of the European List of Waste and Latvia's additions, each with a waste type. That is "
    "derived where the code's name or its mark of hazard states it, and model-labelled elsewhere.",
    WASTE_TYPE,
    method="waste",
)
TREATMENTS = code_list("treatments", "Treatments", "Apstrādes veidi", "With their R, D and C codes.", method="waste")
WASTE_REGIONS = code_list(
    "waste_regions", "Waste regions", "Atkritumu reģioni", "The five regions and their municipalities.", method="waste"
)
CARRIERS = code_list(
    "carriers",
    "Energy carriers",
    "Energonesēji",
    "What `energy_use` may name.",
    Column("kind", "text", "Kind", "Veids", doc="fuel, biogas, biofuel, electricity or adblue: selects the equation."),
    Column("uses", "text", "Uses", "Izmantošana", doc="The uses for which there are factors, separated by `|`."),
    Column("biogenic", "flag", "Biogenic", "Biogēns", doc="Its CO2 is a memo item."),
    method="waste",
)

WASTE_PROPERTIES = factor_seed(
    "waste_properties",
    "Waste properties",
    "Atkritumu īpašības",
    "Dry matter, carbon, decay rate and incineration N2O by waste type.",
    WASTE_TYPE,
    method="waste",
)
WASTE_BLENDS = factor_seed(
    "waste_blends",
    "Waste blends",
    "Atkritumu maisījumi",
    "How mixed waste and separated biowaste split into types. Shares are scaled to add up to one.",
    WASTE_TYPE.but(name="blend", en="Blend", lv="Maisījums"),
    WASTE_TYPE,
    method="waste",
)
WASTE_CONSTANTS = factor_seed(
    "waste_constants",
    "Waste constants",
    "Atkritumu konstantes",
    "Parameters of decay, composting and incineration, and gas densities.",
    method="waste",
)
LANDFILL_SITES = factor_seed(
    "landfill_sites",
    "Site parameters",
    "Poligonu parametri",
    "Methane correction and oxidation.",
    SITE_TYPE,
    method="waste",
)
LANDFILL_YEARS = _with_named_parameters(
    factor_seed(
        "landfill_years",
        "Site parameters by year",
        "Poligonu parametri pa gadiem",
        "The DOC of mixed waste and the oxidation, where staff give them by year. Each holds until the next one given.",
        YEAR,
        SITE_TYPE,
        method="waste",
    ),
    Option("doc", "Degradable organic carbon", "Noārdāmais organiskais ogleklis"),
    Option("oxidation", "Oxidation factor", "Oksidācijas koeficients", ("OX",)),
)
WASTE_BOUNDS = factor_seed(
    "waste_bounds",
    "Believable ranges for waste",
    "Ticamās robežas atkritumiem",
    "Beyond these bounds, a figure raises a question. They enter no result.",
    method="waste",
)
BIOGAS_DEFAULTS = factor_seed(
    "biogas_defaults",
    "Biogas defaults",
    "Biogāzes noklusējumi",
    "Used where a submission leaves the cell blank.",
    GAS_ORIGIN.but(name="gas_origin"),  # Every seed has an `origin` of its own: shipped or overridden.
    method="waste",
)
CARRIER_PROPERTIES = factor_seed(
    "carrier_properties",
    "Carrier properties",
    "Energonesēju īpašības",
    "Density, calorific value, CO2 factor and bio share by carrier.",
    CARRIER,
    method="waste",
)
COMBUSTION_FACTORS = factor_seed(
    "combustion_factors",
    "Combustion factors",
    "Sadedzināšanas faktori",
    "Methane and nitrous oxide by use and carrier.",
    USE,
    CARRIER,
    method="waste",
)
RESIDUAL_MIX = factor_seed(
    "residual_mix",
    "Residual mix",
    "Atlikušais elektroenerģijas sastāvs",
    "CO2 of grid electricity bought without a certificate of origin.",
    YEAR,
    method="waste",
)
LANDFILL_STAND_IN = factor_seed(
    "landfill_stand_in",
    "Stand-in national history",
    "Valsts vēstures aizstājējs",
    "For years with no national table: unmanaged carbon to 2001, as if none oxidised, and municipal tonnage from 2002.",
    YEAR,
    SITE_TYPE,
    method="national_landfill",
)
REPORTED_METHANE = Seed(
    "reported_methane",
    "Reported landfill methane",
    "Ziņotais poligonu metāns",
    "Category 5.A in Latvia's UNFCCC submissions. Years that a submission marks NO have no row.",
    (
        SUBMISSION_YEAR,
        YEAR,
        CATEGORY,
        amount("ch4_reported_kt", "Methane reported", "Ziņotais metāns", "kt"),
        *CITATION,
    ),
    method="national_landfill",
    key=("submission", "year", "category"),
)
