"""What the forest method calculates for the register's stands."""

from dataclasses import replace

from pipelines.methods.forest.tables.columns import (
    AREA,
    FOREST_TYPE,
    LAND_CATEGORY,
    LAND_USE,
    OBJECTID,
    SITE_INDEX,
    SOIL,
    STAND_NUMBERS,
    STAND_SPECIES,
    SUB_STAND,
)
from pipelines.tables.common import amount, problems_part
from pipelines.tables.model import ORIGIN, Column, Result


def declare_carbon(name: str, en: str, lv: str, doc: str = "") -> Column:
    return amount(name, en, lv, "t C", doc)


def declare_yearly(name: str, en: str, lv: str, doc: str = "") -> Column:
    return Column(name, "number", en, lv, "t/year", f"{doc} Removals are negative.".strip())


DOMINANT = (
    amount("age", "Age", "Vecums", "years", "Of the dominant element.", optional=True),
    amount("height_m", "Height", "Augstums", "m", "Of the dominant element.", optional=True),
    amount("diameter_cm", "Diameter", "Caurmērs", "cm", "Of the dominant element.", optional=True),
    SITE_INDEX.but(optional=True),
)
PER_HECTARE = (
    amount("volume_m3_ha", "Growing stock", "Krāja", "m3/ha"),
    amount("increment_m3_ha", "Yearly increment", "Krājas pieaugums gadā", "m3/ha"),
    amount("mortality_m3_ha", "Yearly mortality", "Dabiskais atmirums gadā", "m3/ha"),
)
AGB = declare_carbon("agb_c_t", "Trees above ground", "Virszemes biomasa")
BGB = declare_carbon("bgb_c_t", "Trees below ground", "Pazemes biomasa")
DEAD_WOOD = declare_carbon("dead_wood_c_t", "Dead wood", "Nedzīvā koksne", "A mean for the species and wetness.")
LITTER = declare_carbon("litter_c_t", "Litter", "Zemsega", "The national mean for the area.")
VEGETATION = declare_carbon("ground_vegetation_c_t", "Ground vegetation", "Zemsedzes augi", "By species and age.")
PRODUCTS = declare_carbon(
    "wood_products_c_t", "Wood products", "Koksnes produkti", "Made from earlier fellings. Not lost on clearing."
)
PRESENT_BALANCE = (
    declare_yearly("living_co2_t", "CO2 of living trees", "Dzīvās biomasas CO2", "Mortality less increment."),
    declare_yearly("dead_wood_co2_t", "CO2 of dead wood", "Nedzīvās koksnes CO2", "Decay less input."),
    declare_yearly("wood_products_co2_t", "CO2 of wood products", "Koksnes produktu CO2"),
)
SOIL_GASES = (
    declare_yearly("soil_co2_t", "CO2 of organic soil", "Organiskās augsnes CO2", "Less the litter input."),
    declare_yearly("soil_ch4_t", "CH4 of organic soil", "Organiskās augsnes CH4"),
    declare_yearly("soil_n2o_t", "N2O of organic soil", "Organiskās augsnes N2O"),
)

STAND_CARBON = Result(
    "stand_carbon",
    "Carbon by stand",
    "Ogleklis nogabalos",
    "Every plausible row of the register: its stocks, and its present yearly balance by gas.",
    (
        OBJECTID,
        AREA.but(en="Forest area", lv="Meža platība", doc="Stocks are of this area. Zero outside forest."),
        amount("stand_area_ha", "Whole area", "Nogabala platība", "ha", "Roads and ditches included."),
        LAND_CATEGORY,
        FOREST_TYPE.but(optional=True),
        LAND_USE.but(kind="text", options=()),
        SOIL.but(kind="text", options=()),
        STAND_SPECIES.but(kind="text", options=(), doc="Of element 10; `none` where there are no trees."),
        *DOMINANT,
        amount("basal_area_m2_ha", "Basal area", "Šķērslaukums", "m2/ha", "Of all elements."),
        *PER_HECTARE,
        Column("mortality_capped", "flag", "Mortality capped", "Atmirums ierobežots", doc="Set to the increment."),
        AGB,
        BGB,
        DEAD_WOOD,
        LITTER,
        VEGETATION,
        declare_carbon("mineral_soil_c_t", "Mineral soil", "Minerālaugsne", "The national mean. Zero on organic soil."),
        PRODUCTS,
        amount("litter_input_c_t", "Litter input", "Oglekļa ienese ar nobirām", "t C/year", "From trees and plants."),
        *PRESENT_BALANCE,
        *SOIL_GASES,
        *ORIGIN,
        *STAND_NUMBERS,
        amount(
            "doubted_m3_ha",
            "Growing stock in doubt",
            "Apšaubītā krāja",
            "m3/ha",
            "The register's `v_nog` where it is far from the volume of the stand's trees, which is used in its place.",
            optional=True,
        ),
    ),
    method="forest",
    bulk=True,
    less="forest_repeated_stands",
)

SET_ASIDE = Result(
    "forest_stands_set_aside",
    "Stands set aside",
    "Neizmantotie nogabali",
    "Register rows that are implausible, or that contradict another row. They are in no total.",
    (
        OBJECTID.but(optional=True),
        AREA.but(optional=True, doc="Empty where the area itself is at fault."),
        Column("reason", "text", "Reason", "Iemesls (angliski)"),
        Column("reason_lv", "text", "Reason in Latvian", "Iemesls"),
        *ORIGIN,
    ),
    method="forest",
)
IMPLAUSIBLE = replace(SET_ASIDE, name="forest_implausible_stands", bulk=True, published=False)
REPEATED = Result(
    "forest_repeated_stands",
    "Repeated stands",
    "Atkārtotie nogabali",
    "Register rows left out of `stand_carbon` because another row has the same identifier.",
    (OBJECTID, *ORIGIN),
    method="forest",
    published=False,
)
STAND_BOUNDS = Result(
    "forest_stand_bounds",
    "Stand bounds",
    "Nogabalu robežkoordinātas",
    "The box around each outline, so that footprints need only the outlines near them.",
    (
        OBJECTID,
        Column("west", "number", "West edge", "Rietumu mala", "m"),
        Column("south", "number", "South edge", "Dienvidu mala", "m"),
        Column("east", "number", "East edge", "Austrumu mala", "m"),
        Column("north", "number", "North edge", "Ziemeļu mala", "m"),
    ),
    method="forest",
    bulk=True,
    published=False,
)
TOUCHED_STANDS = replace(
    STAND_CARBON,
    name="forest_touched_stands",
    doc="The stands that projects name.",
    bulk=False,
    published=False,
    less=None,
)
NUMBERED_STANDS = Result(
    "forest_numbered_stands",
    "Stands named by their numbers",
    "Ar numuriem norādītie nogabali",
    "The cadastre, block and stand numbers that clearings give, with the register's stands that have them.",
    (
        *STAND_NUMBERS,
        SUB_STAND,
        OBJECTID.but(name="found", optional=True, doc="Empty unless exactly one stand has them."),
        Column("candidates", "text", "Stands that have them", "Atbilstošie nogabali", optional=True),
    ),
    method="forest",
    published=False,
)
REGISTER_PROBLEMS = problems_part("forest_register_problems", "forest")
