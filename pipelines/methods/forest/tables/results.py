"""What the forest method publishes for projects. Emissions are positive and removals negative."""

from typing import Any

from pipelines.methods.forest.tables import stand_results as stand
from pipelines.methods.forest.tables.columns import (
    AREA,
    FOREST_TYPE,
    GROWN_SPECIES,
    LAND_CATEGORY,
    LAND_USE,
    OBJECTID,
    PERMANENT,
    SOIL,
    STAND_NUMBERS,
    STAND_SPECIES,
    TURBINE,
    VARIANT,
    VARIANT_KEY,
)
from pipelines.methods.forest.tables.inputs import ANNUAL_MWH, DISPLACED, LAYOUT, LIFECYCLE, TERMS
from pipelines.tables.common import PROVISIONAL, YEAR, amount
from pipelines.tables.model import Column, Option, Result, Table


def declare_result(name: str, en: str, lv: str, doc: str, *columns: Column, **options: Any) -> Result:
    return Result(name, en, lv, doc, (*VARIANT, *columns), method="forest", entity="project", by_year=False, **options)


def declare_co2e(name: str, en: str, lv: str, doc: str = "") -> Column:
    return Column(name, "number", en, lv, "t CO2e", doc)


def pick_columns(table: Table, names: str) -> tuple[Column, ...]:
    return tuple(map(table.column, names.split()))


STAND = OBJECTID.but(optional=True, doc="Empty outside the register.")
CHARGED_TURBINE = TURBINE.but(doc="With its even share of shared infrastructure. Empty where no turbine is named.")
COVER = Column(
    "species", "text", "Species", "Suga", doc="Cleared or planted. A clear-cut is `none`, and open land its land use."
)
PROCESS = Column(
    "process",
    "code",
    "Process",
    "Process",
    doc="Substitution is shown beside the total of the other two.",
    options=(
        Option("deforestation", "Clearing", "Atmežošana"),
        Option("afforestation", "Planting or management", "Apmežošana vai apsaimniekošana"),
        Option("substitution", "Substitution of natural gas", "Dabasgāzes aizstāšana"),
    ),
)
POOL = Column(
    "pool",
    "code",
    "Pool",
    "Krātuve",
    options=(
        Option("living_trees", "Living trees", "Dzīvā koku biomasa"),
        Option("ground_vegetation", "Ground vegetation", "Zemsedzes augi"),
        Option("dead_wood", "Dead wood", "Nedzīvā koksne"),
        Option("litter", "Litter", "Zemsega"),
        Option("mineral_soil", "Mineral soil", "Minerālaugsne"),
        Option("organic_soil", "Organic soil", "Organiskā augsne"),
        Option("wood_products", "Wood products", "Koksnes produkti"),
        Option("wood_fuel", "Wood fuel", "Koksnes biokurināmais"),
    ),
)
EFFECTS = (
    declare_co2e("deforestation_co2e_t", "Clearing", "Atmežošanas radītās emisijas"),
    declare_co2e("afforestation_co2e_t", "Planting", "Apmežošanas radītās emisijas", "After the risk deduction."),
    declare_co2e(
        "afforestation_with_substitution_co2e_t", "Planting, with substitution", "Apmežošana ar aizstāšanas efektu"
    ),
    declare_co2e("net_co2e_t", "Net", "Neto emisijas"),
    declare_co2e("net_with_substitution_co2e_t", "Net, with substitution", "Neto emisijas ar aizstāšanas efektu"),
)
CLEARED = amount("cleared_ha", "Area cleared", "Atmežotā platība", "ha", "Existing settlement is not included.")
PLANTED = amount("planted_ha", "Area planted or managed", "Apmežotā vai apsaimniekotā platība", "ha")
CARBON_LOSS = stand.declare_carbon("carbon_loss_c_t", "Carbon lost on clearing", "Oglekļa zudumi")
UNRELIEVED = declare_co2e(
    "deforestation_without_replanting_co2e_t",
    "Clearing, if nothing were replanted",
    "Atmežošana, ja neko neapmežotu",
    "Cleared organic soil then emits for the whole period.",
)
IMMEDIATE = declare_co2e("immediate_co2e_t", "Carbon lost at once", "Emisijas tūlīt pēc atmežošanas")
MARK = PERMANENT.but(doc="Empty where land is not marked.")
ELECTRICITY = (
    ANNUAL_MWH,
    LIFECYCLE,
    DISPLACED.but(doc="The project's own, or the latest official one. Empty where no output is given."),
    YEAR.but(
        name="displaced_year",
        en="Year of the official factor",
        lv="Oficiālā faktora gads",
        doc="Empty where the factor is the project's own.",
        optional=True,
    ),
)

PROJECT_TERMS = declare_result(
    "forest_project_terms",
    "Settings in force",
    "Piemērotie iestatījumi",
    "Each scenario's settings, with the defaults filled in.",
    *(column.but(optional=False, doc="", maximum=None) for column in TERMS),
    Column(
        "land_marked",
        "flag",
        "Land marked permanent or temporary",
        "Zeme iedalīta pastāvīgi un uz laiku aizņemtā",
        doc="The share replanted is then all of the temporary land.",
    ),
    *LAYOUT,
    *ELECTRICITY,
    key=VARIANT_KEY,
)
OUTLINES = declare_result(
    "forest_outlines",
    "Outlines",
    "Kontūras",
    "For maps: each footprint, each stand that a scenario touches, its cleared part, and other land taken.",
    Column("kind", "text", "Kind", "Veids", doc="footprint, stand, cleared or other_land."),
    TURBINE,
    OBJECTID.but(optional=True),
    AREA,
    Column("wkt", "text", "Outline", "Ģeometrija", doc="WKT in LKS-92 metres (EPSG:3059)."),
    LAND_USE.but(optional=True, doc="As given for land outside the register."),
    SOIL.but(optional=True, doc="As given for land outside the register."),
    MARK,
)
CLEARED_LAND = declare_result(
    "forest_cleared_land",
    "Cleared land",
    "Atmežojamā zeme",
    "What each turbine takes from each stand or other land: its stocks, its loss, and its present yearly balance.",
    TURBINE,
    STAND,
    LAND_CATEGORY.but(optional=True),
    FOREST_TYPE.but(optional=True),
    LAND_USE,
    SOIL,
    STAND_SPECIES,
    AREA,
    *stand.DOMINANT,
    *stand.PER_HECTARE,
    stand.AGB,
    stand.BGB,
    stand.VEGETATION.but(doc="The mean for the land use."),
    stand.DEAD_WOOD,
    stand.LITTER,
    stand.declare_carbon("soil_loss_c_t", "Lost from mineral soil", "Zudumi minerālaugsnē"),
    CARBON_LOSS,
    stand.PRODUCTS,
    *stand.PRESENT_BALANCE,
    Column("soil_before_co2e_t", "number", "Soil emissions now", "Augsnes emisijas pašlaik", "t CO2e/year"),
    Column("soil_after_co2e_t", "number", "Soil emissions once cleared", "Augsnes emisijas apbūvē", "t CO2e/year"),
    MARK,
    *STAND_NUMBERS,
)
PLANTED_AREAS = declare_result(
    "forest_planted_areas",
    "Planted areas",
    "Apmežojamā platība",
    "Replanting, other planting and managed forest, by turbine and species.",
    TURBINE,
    Column("kind", "text", "Kind", "Veids", doc="replanting, planting or management."),
    GROWN_SPECIES,
    AREA,
    YEAR.but(name="first_year", en="First year", lv="Pirmais gads", maximum=None),
    Column("spread_years", "integer", "Spread evenly over", "Vienmērīgi sadalīts pa", "years"),
    Column("curve", "text", "Hectare curve", "Hektāra līkne", doc="Joins `forest_hectare`."),
    Column("baseline_curve", "text", "Baseline curve", "Bāzes līkne", doc="Managed forest only.", optional=True),
)
BALANCE = declare_result(
    "forest_balance",
    "Balance in detail",
    "Bilance detalizēti",
    "By year, turbine, species and pool. Years in which a pool does not change have no row.",
    CHARGED_TURBINE,
    YEAR.but(maximum=None),
    PROCESS,
    COVER,
    POOL,
    declare_co2e("co2e_t", "Emissions", "Emisijas"),
    in_order=True,
)
YEARLY = declare_result(
    "forest_yearly",
    "Balance by year",
    "Bilance pa gadiem",
    "Every year of each scenario's period.",
    YEAR.but(maximum=None),
    *EFFECTS,
    declare_co2e("cumulative_co2e_t", "Net so far", "Neto emisijas kumulatīvi"),
    declare_co2e(
        "cumulative_with_substitution_co2e_t", "Net so far, with substitution", "Kumulatīvi ar aizstāšanas efektu"
    ),
    PROVISIONAL,
    key=(*VARIANT_KEY, "year"),
)
UNIT_SUMMARY = declare_result(
    "forest_unit_summary",
    "Balance by turbine",
    "Bilance pa turbīnām",
    "Each turbine's land and emissions over the whole period.",
    CHARGED_TURBINE,
    CLEARED,
    PLANTED,
    IMMEDIATE,
    *EFFECTS,
    PROVISIONAL,
    UNRELIEVED,
    key=(*VARIANT_KEY, "unit"),
)
_CASE = "Of the stand-in with its thinnings and with none, the one that removes {}. Empty without the stand-in."
PLANTING_CASES = (
    declare_co2e(
        "afforestation_low_co2e_t", "Planting, low case", "Apmežošana, zemais novērtējums", _CASE.format("less")
    ).but(optional=True),
    declare_co2e(
        "afforestation_high_co2e_t", "Planting, high case", "Apmežošana, augstais novērtējums", _CASE.format("more")
    ).but(optional=True),
    declare_co2e(
        "afforestation_surplus_co2e_t",
        "Part of planting that is in no tree",
        "Apmežošanas daļa, kuras nav kokos",
        "What the study's equation [150] credits beyond the trees' own mass. It is included in planting.",
    ),
)
_BREAK_EVEN = YEAR.but(
    optional=True, maximum=None, doc="From which the net so far stays at or below zero. Empty if not within the period."
)
PROJECT_SUMMARY = declare_result(
    "forest_project_summary",
    "Project summary",
    "Projekta kopsavilkums",
    "Each scenario's land, emissions and carbon payback over its whole period.",
    *pick_columns(PROJECT_TERMS, "start_year period_years"),
    CLEARED,
    PLANTED,
    CARBON_LOSS,
    *EFFECTS,
    _BREAK_EVEN.but(name="break_even_year", en="Break-even year", lv="Līdzsvara gads"),
    _BREAK_EVEN.but(
        name="break_even_with_substitution_year",
        en="Break-even year, with substitution",
        lv="Līdzsvara gads ar aizstāšanas efektu",
    ),
    declare_co2e(
        "forgone_uptake_co2e_t",
        "Uptake forgone",
        "Neiegūtā piesaiste",
        "What the cleared forest would have taken up in five years. For information: it is in no total.",
    ),
    PROVISIONAL,
    Column("turbines", "integer", "Turbines", "Turbīnu skaits"),
    IMMEDIATE,
    UNRELIEVED,
    *(
        Column(name, "number", en, lv, "%", "Planting's removal over the clearing's emission.", optional=True)
        for name, en, lv in (
            ("offset_percent", "Share offset", "Kompensētā daļa"),
            ("offset_with_substitution_percent", "Share offset, with substitution", "Kompensētā daļa ar aizstāšanu"),
        )
    ),
    *PLANTING_CASES,
    *ELECTRICITY,
    amount(
        "payback_years",
        "Carbon payback",
        "Oglekļa atmaksāšanās laiks",
        "years",
        "Net and life-cycle emission, over what a year's output displaces. Empty unless the project gives both.",
        optional=True,
    ),
    key=VARIANT_KEY,
)
