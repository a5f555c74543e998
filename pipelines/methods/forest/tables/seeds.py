"""Coefficients and classifiers of the forest method. Each row cites its place in the study or the regulations.

The terms of one fitted curve share a row, since none of them can be varied alone.
"""

from functools import partial

from pipelines.methods.forest.tables.columns import (
    AGE,
    FELLING,
    FOREST_TYPE,
    GROWN_SPECIES,
    LAND_CATEGORY,
    LAND_USE,
    MOISTURE,
    NUTRIENTS,
    SITE_INDEX,
    SOIL,
    STAND_SPECIES,
)
from pipelines.tables.common import amount
from pipelines.tables.model import CITATION, Column, Seed, factor_seed

NAME_LV = Column("name_lv", "text", "Latvian name", "Nosaukums latviski")
ANY_SPECIES = Column("species", "text", "Species", "Suga")
VOLUME_SPECIES = Column("volume_species", "text", "Species of the volume tables", "Krājas tabulu suga")
SITE_GROUP = Column("site_group", "text", "Site index table", "Bonitāšu tabula")
PEAT = Column("peat", "text", "Drained peat class", "Kūdreņu grupa", doc="rich (Kp, Ks) or poor (Km, Kv).")
WETNESS = Column("wetness", "text", "Growing conditions", "Augšanas apstākļi", doc="wet, or dry_or_drained.")
_factors = partial(factor_seed, method="forest")


def _declare_seed(name: str, en: str, lv: str, doc: str, keys: tuple[Column, ...], *values: Column) -> Seed:
    key = tuple(column.name for column in keys)
    return Seed(name, en, lv, doc, (*keys, *values, *CITATION), method="forest", key=key)


def _declare_terms(names: str) -> tuple[Column, ...]:
    return tuple(Column(name, "number", f"Coefficient {name}", f"Koeficients {name}") for name in names.split())


FOREST_SPECIES = _declare_seed(
    "forest_species",
    "Tree species",
    "Koku sugas",
    "The register's species codes, and whose equations and tables each one takes.",
    (Column("species_code", "integer", "Species code", "Sugas kods"),),
    NAME_LV,
    STAND_SPECIES,
    VOLUME_SPECIES,
    SITE_GROUP,
)
FOREST_TYPES = _declare_seed(
    "forest_types",
    "Forest types",
    "Meža tipi",
    "The register's forest types, with their soil.",
    (FOREST_TYPE,),
    NAME_LV,
    SOIL,
    WETNESS,
    PEAT.but(optional=True),
)
FOREST_LAND_CATEGORIES = _declare_seed(
    "forest_land_categories",
    "Land categories",
    "Zemes kategorijas",
    "The register's land categories, and the land use that each is cleared as.",
    (LAND_CATEGORY,),
    NAME_LV,
    Column("name_en", "text", "English name", "Nosaukums angliski"),
    LAND_USE,
    SOIL.but(optional=True, doc="Where the category settles it."),
    Column("trees", "text", "Trees", "Koki", doc="required, optional, dead or none."),
)
FOREST_HEIGHT_NORMS = _declare_seed(
    "forest_height_norms",
    "Norms by height",
    "Normatīvi pēc augstuma",
    "Form height and the normal stand, by species and whole metres of height.",
    (VOLUME_SPECIES, Column("height_class", "integer", "Height", "Augstums", "m")),
    amount("form_height_m", "Form height", "Veidaugstums", "m", optional=True),
    amount("normal_m2_ha", "Normal basal area", "Normālais šķērslaukums", "m2/ha", optional=True),
    amount("minimum_m2_ha", "Minimum basal area", "Minimālais šķērslaukums", "m2/ha", optional=True),
    amount("normal_stems_ha", "Normal stem count", "Normālais koku skaits", "1/ha", optional=True),
    amount("normal_m3_ha", "Normal volume", "Normālā krāja", "m3/ha", "Only for young stands.", optional=True),
)
FOREST_SITE_HEIGHTS = _declare_seed(
    "forest_site_heights",
    "Site index heights",
    "Bonitāšu augstumi",
    "The least height of each site index at each age.",
    (SITE_GROUP, AGE),
    *(
        amount(f"site_{number}_m", f"Least height of {name}", f"{name} bonitātes mazākais augstums", "m")
        for number, name in enumerate(("Ia", "I", "II", "III", "IV"))
    ),
)
FOREST_YOUNG_SITES = _declare_seed(
    "forest_young_sites",
    "Site index of young stands",
    "Jaunaudžu bonitāte",
    "For stands younger than the table of heights.",
    (FOREST_TYPE, VOLUME_SPECIES),
    SITE_INDEX,
)
FOREST_YOUNG_SIZES = _declare_seed(
    "forest_young_sizes",
    "Size of planted young trees",
    "Stādītu jaunaudžu koku izmēri",
    "Height and diameter at the end of youth. Until that age, both are proportional to age.",
    (GROWN_SPECIES, SITE_INDEX),
    AGE.but(minimum=1, aliases=()),
    amount("height_m", "Height", "Augstums", "m"),
    amount("diameter_cm", "Diameter", "Caurmērs", "cm"),
)
FOREST_YIELD_CURVES = _declare_seed(
    "forest_yield_curves",
    "Increment and mortality",
    "Pieaugums un atmirums",
    "A stand's yearly increment (a1 to a4) and mortality (a to c), from its age, site index and basal area.",
    (STAND_SPECIES,),
    *_declare_terms("a1 a2 a3 a4 a b c"),
)
FOREST_BIOMASS_CURVES = _declare_seed(
    "forest_biomass_curves",
    "Tree biomass",
    "Koku biomasa",
    "A tree's dry kg, k × exp(a + b D/(D + m) + c H + d ln H + e ln D). Annex 1 is for stands, and 2 for planting.",
    (
        Column("annex", "integer", "Annex", "Pielikums"),
        ANY_SPECIES,
        Column("part", "text", "Part of the tree", "Koka daļa", doc="agb, stem or bgb."),
    ),
    *_declare_terms("a b c d e m k"),
)
FOREST_POLYNOMIALS = _declare_seed(
    "forest_polynomials",
    "Equations of vegetation, litter and opening stocks",
    "Zemsedzes, nobiru un sākotnējo uzkrājumu vienādojumi",
    "c0 + c1 x + … + c4 x⁴: ground vegetation from a stand's age; litter, dead wood and products from its basal area.",
    (Column("quantity", "text", "Quantity", "Rādītājs"), ANY_SPECIES),
    *_declare_terms("c0 c1 c2 c3 c4"),
    Column("x_max", "number", "Largest x", "Lielākais x", doc="A larger x counts as this.", optional=True),
)
FOREST_ASSORTMENT_CURVES = _declare_seed(
    "forest_assortment_curves",
    "Assortment curves",
    "Sortimentu iznākuma vienādojumi",
    "Each assortment's share, a v³ + b v² + c v + d, in the mean felled tree's volume. Firewood is the remainder.",
    (FELLING, GROWN_SPECIES, Column("assortment", "text", "Assortment", "Sortiments")),
    Column("timber", "text", "Counted as", "Uzskaita kā", doc="sawlog or pulpwood."),
    *_declare_terms("a b c d"),
)
FOREST_STAND_IN_RULES = _declare_seed(
    "forest_stand_in_rules",
    "Stand-in management",
    "Aizstājēja apsaimniekošana",
    "How each species of the stand-in growth table is grown.",
    (GROWN_SPECIES,),
    SITE_INDEX.but(minimum=1, maximum=4),
    Column("thinning_ages", "text", "Thinning ages", "Kopšanas ciršu vecumi", "years", "Separated by `|`."),
    amount("thinned_share", "Largest share thinned", "Lielākā izcērtamā daļa", "fraction").but(maximum=0.9),
    AGE.but(name="felling_age", en="Age of final felling", lv="Galvenās cirtes vecums", minimum=20, aliases=()),
)
FOREST_LIMITS = _declare_seed(
    "forest_limits",
    "Believable ranges in forest projects",
    "Ticamības robežas meža projektos",
    "Beyond these a stand is set aside, or a project's figures are questioned.",
    (Column("parameter", "text", "Parameter", "Parametrs"),),
    amount("value", "Value", "Vērtība", "the row's unit"),
)

FOREST_STAND_CONSTANTS = _factors(
    "forest_stand_constants",
    "Stand constants",
    "Audžu konstantes",
    "Flat stocks of a forest hectare, and rates of litter.",
)
FOREST_STAND_FACTORS = _factors(
    "forest_stand_factors",
    "Stand factors",
    "Audžu koeficienti",
    "Litter, fine roots, dead wood and wood products by dominant species, for existing stands.",
    STAND_SPECIES,
)
FOREST_MEAN_STOCKS = _factors(
    "forest_mean_stocks",
    "Mean stocks",
    "Vidējie uzkrājumi",
    "Dead wood and wood products, before scaling to the national mean.",
    STAND_SPECIES,
    WETNESS,
)
FOREST_DRAINED_PEAT = _factors(
    "forest_drained_peat",
    "Drained peat under forest",
    "Kūdreņu emisiju faktori",
    "Yearly soil emissions of existing stands.",
    STAND_SPECIES,
    PEAT,
)
FOREST_OPEN_LAND = _factors(
    "forest_open_land",
    "Open land",
    "Nemeža zeme",
    "Carbon in the vegetation outside forest.",
    LAND_USE,
)
FOREST_OPEN_PEAT = _factors(
    "forest_open_peat",
    "Organic soil under open land",
    "Nemeža zemes organiskā augsne",
    "Yearly soil emissions outside forest. Cleared land is settlement.",
    LAND_USE,
)
FOREST_CONSTANTS = _factors(
    "forest_constants",
    "Project constants",
    "Projektu konstantes",
    "A project's default settings, and planted forest's litter, wood products and substitution.",
)
FOREST_GROWN_FACTORS = _factors(
    "forest_grown_factors",
    "Factors of grown species",
    "Audzēto sugu koeficienti",
    "Decay of dead wood, bark, residue losses and paper yield.",
    GROWN_SPECIES,
)
FOREST_GROWN_PEAT = _factors(
    "forest_grown_peat",
    "Organic soil under grown forest",
    "Organisko augšņu emisiju faktori",
    "Yearly soil emissions of planted or managed forest.",
    GROWN_SPECIES,
    MOISTURE,
    NUTRIENTS,
)
