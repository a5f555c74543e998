"""Annex 2, for one hectare. Numbers in brackets are the study's."""

from dataclasses import replace

from pipelines.methods.forest.tables.columns import (
    AGE,
    FELLING,
    GROWN_SPECIES,
    LAND_USE,
    MOISTURE,
    NUTRIENTS,
    PROJECT,
    SOIL,
)
from pipelines.methods.forest.tables.inputs import GROWTH, RESIDUES_USED, RUN_YEAR, TABLE_NAME
from pipelines.tables.common import PROVISIONAL, amount
from pipelines.tables.model import CELLS, ORIGIN, Column, Result

CURVE = Column("curve", "text", "Hectare curve", "Hektāra līkne", doc="A growth table on one kind of land.")
STEP = Column("years_on", "integer", "Years from the start", "Gadi no sākuma", "years", "0 is the opening state.")


def _declare_carbon(name: str, en: str, lv: str, doc: str = "") -> Column:
    return amount(f"{name}_c_t_ha", en, lv, "t C/ha", doc)


def _declare_dry_mass(name: str, en: str, lv: str) -> Column:
    return amount(f"{name}_t_ha", en, lv, "t dry/ha")


def _declare_flow(name: str, en: str, lv: str, doc: str = "") -> Column:
    return Column(f"{name}_t_ha", "number", en, lv, "t/ha", f"{doc} Removals are negative.")


STAND_IN = Result(
    "forest_stand_in_growth",
    "Stand-in growth table",
    "Augšanas gaitas aizstājējs",
    "One rotation, used where a project has no growth table of its own. It is not the study's AGM model.",
    (GROWN_SPECIES, AGE, *(column.but(maximum=None) for column in GROWTH)),
    method="forest",
    key=("species", "age"),
)
UNTHINNED_GROWTH = replace(
    STAND_IN, name="forest_unthinned_growth", doc="The stand-in without its thinnings.", published=False
)
CURVES = Result(
    "forest_curves",
    "Hectare curves",
    "Hektāra līknes",
    "Each pairing of a growth table and a kind of land that some project uses.",
    (
        CURVE,
        PROJECT.but(name="owner", optional=True, doc="Whose growth table it is. Empty for the stand-in."),
        TABLE_NAME,
        GROWN_SPECIES,
        LAND_USE.but(name="previous_use", en="Previous land use", lv="Līdzšinējā izmantošana"),
        SOIL,
        MOISTURE.but(optional=True),
        NUTRIENTS.but(optional=True),
        RESIDUES_USED.but(optional=False, doc=""),
        RUN_YEAR.but(name="start_age", en="Starting age", lv="Sākuma vecums"),
        STEP.but(name="length_years", en="Years needed", lv="Vajadzīgie gadi", doc=""),
    ),
    method="forest",
    key=("curve",),
)
CURVE_USES = Result(
    "forest_curve_uses",
    "Uses of hectare curves",
    "Hektāra līkņu lietojumi",
    "Which project needs which curve, and on which line it asks for it.",
    (PROJECT, *CURVES.columns, *(column.but(optional=True) for column in ORIGIN), CELLS),
    method="forest",
    entity="project",
    by_year=False,
    published=False,
)
LITTER_INPUT = _declare_carbon(
    "litter_input", "Litter input", "Ienese ar nobirām", "Equation [101]. Counts on organic soil only."
)
VEGETATION = _declare_carbon("ground_vegetation", "Ground vegetation", "Zemsedzes augi", "By species and age.")
BIOMASS = Result(
    "forest_hectare_biomass",
    "Biomass of a hectare",
    "Hektāra biomasa",
    "Dry mass, timber and litter, which follow from the growth table alone.",
    (
        CURVE,
        Column("unthinned", "flag", "Without thinnings", "Bez kopšanas cirtēm", doc="The stand-in's other case."),
        STEP,
        FELLING,
        _declare_dry_mass("living", "Living trees", "Dzīvie koki"),
        _declare_dry_mass("standing", "Living trees by their size", "Dzīvie koki pēc izmēriem"),
        Column("uptake_t_ha", "number", "Growth", "Pieaugums", "t dry/ha"),
        _declare_dry_mass("dead", "Trees that died", "Nokaltušie koki"),
        _declare_dry_mass("felled_stem", "Felled stems", "Nozāģētie stumbri"),
        _declare_dry_mass("felled_branch", "Felled branches", "Nozāģēto koku zari"),
        _declare_dry_mass("felled_root", "Roots of felled trees", "Nozāģēto koku saknes"),
        amount("sawlog_share", "Sawlogs", "Zāģbaļķi", "fraction"),
        amount("pulpwood_share", "Pulpwood", "Papīrmalka", "fraction"),
        LITTER_INPUT,
        VEGETATION,
        _declare_carbon("opening_dead_wood", "Opening dead wood", "Sākotnējā nedzīvā koksne"),
        _declare_carbon("opening_sawnwood", "Opening sawnwood", "Sākotnējie zāģmateriāli"),
        _declare_carbon("opening_panels", "Opening panels", "Sākotnējā plātņu koksne"),
        _declare_carbon("opening_paper", "Opening paper", "Sākotnējais papīrs"),
    ),
    method="forest",
    key=("curve", "unthinned", "years_on"),
    published=False,
)
SOIL_BEFORE = Result(
    "forest_soil_before_planting",
    "Soil before planting",
    "Augsne pirms apmežošanas",
    "Yearly emissions of the organic soil that is planted.",
    (CURVE, *(Column(f"open_{gas.lower()}", "number", gas, gas, "t/ha") for gas in ("CO2", "CH4", "N2O"))),
    method="forest",
    key=("curve",),
    published=False,
)
ASSORTMENTS = Result(
    "forest_assortments",
    "Assortments",
    "Sortimenti",
    "How each felling divides into kinds of timber.",
    (
        CURVE,
        STEP,
        FELLING,
        Column("assortment", "text", "Assortment", "Sortiments"),
        Column("timber", "text", "Counted as", "Uzskaita kā", doc="sawlog, pulpwood or firewood."),
        amount("share", "Share", "Īpatsvars", "fraction"),
        amount("felled_m3_ha", "Volume with bark", "Tilpums ar mizu", "m3/ha"),
    ),
    method="forest",
    key=("curve", "years_on", "assortment"),
)
HECTARE = Result(
    "forest_hectare",
    "A hectare by year",
    "Hektārs pa gadiem",
    "Stocks at the year's end and the year's flows, before the risk deduction.",
    (
        CURVE,
        STEP,
        _declare_carbon("living", "Living trees", "Dzīvā koku biomasa", "Equation [151]."),
        _declare_carbon(
            "standing", "Living trees by their size", "Dzīvie koki pēc izmēriem", "Equation [135] + [137], to compare."
        ),
        _declare_carbon("dead_wood", "Dead wood", "Nedzīvā koksne", "Equation [156]."),
        _declare_carbon("litter", "Litter gained", "Zemsegas pieaugums", "Equation [220]."),
        VEGETATION,
        _declare_carbon("sawnwood", "Sawnwood", "Zāģmateriāli", "Equation [177]."),
        _declare_carbon("panels", "Wood panels", "Plātņu koksne", "Equation [180]."),
        _declare_carbon("paper", "Paper and board", "Papīrs un kartons", "Equation [183]."),
        Column(
            "uptake_c_t_ha", "number", "Taken up by trees", "Piesaistīts kokos", "t C/ha", "Equation [139] + [141]."
        ),
        _declare_carbon("decayed", "Dead wood decayed", "Sadalījusies nedzīvā koksne", "Equation [154]."),
        _declare_carbon("recycled", "Used products burnt", "Reciklētā koksne", "Equation [187]."),
        _declare_carbon("bark", "Bark burnt", "Mizas", "Equation [188]."),
        _declare_carbon("mill_residue", "Mill residues burnt", "Kokapstrādes atliekas", "Equation [189]."),
        _declare_carbon("logging_residue", "Logging residues burnt", "Mežizstrādes atliekas", "Equation [190]."),
        _declare_carbon("firewood", "Firewood burnt", "Malka", "Equation [191]."),
        LITTER_INPUT,
        amount("heat_mwh_ha", "Heat from wood fuel", "Aizstātā enerģija", "MWh/ha", "Equation [208]."),
        _declare_flow("living_trees_co2", "CO2 of living trees", "Koku biomasas CO2", "Equation [219]."),
        _declare_flow("litter_co2", "CO2 of litter", "Zemsegas CO2", "Equation [220]."),
        _declare_flow("dead_wood_co2", "CO2 of dead wood", "Nedzīvās koksnes CO2", "Equation [221]."),
        _declare_flow("wood_products_co2", "CO2 of wood products", "Koksnes produktu CO2", "Equation [222]."),
        _declare_flow("ground_vegetation_co2", "CO2 of ground vegetation", "Zemsedzes augu CO2", "Equation [267]."),
        *(
            _declare_flow(f"organic_soil_{gas.lower()}", f"{gas} of organic soil", f"Organiskās augsnes {gas}", doc)
            for gas, doc in (
                ("CO2", "Equation [223] less [262]."),
                ("CH4", "Equation [224] less [262]."),
                ("N2O", "Equation [225] less [262]."),
            )
        ),
        *(
            _declare_flow(f"wood_fuel_{gas.lower()}", f"{gas} of substitution", f"Aizstāšanas efekta {gas}", doc)
            for gas, doc in (("CO2", "Equation [215]."), ("CH4", "Equation [217]."), ("N2O", "Equation [216]."))
        ),
        PROVISIONAL,
    ),
    method="forest",
    key=("curve", "years_on"),
)
UNTHINNED_HECTARE = replace(
    HECTARE,
    name="forest_unthinned_hectare",
    doc="The flows of the stand-in's curves without their thinnings.",
    columns=(CURVE, STEP, *(column for column in HECTARE.columns if column.unit == "t/ha")),
    published=False,
)
