"""The seeds rearranged as small tables, which millions of stands join on their whole-number codes."""

from pipelines.methods.forest.tables.columns import FOREST_TYPE
from pipelines.tables.model import Column, Result

SPECIES_CODE = Column("species_code", "integer", "Species code", "Sugas kods", doc="0 is a stand without trees.")
PARTS = ("agb", "stem", "bgb")
SITE_HEIGHTS = [f"site_{number}_m" for number in range(5)]


def _declare_lookup(name: str, en: str, lv: str, doc: str, labels: tuple[Column, ...], *numbers: str) -> Result:
    values = (Column(number, "number", number, number, optional=True) for number in numbers)
    return Result(name, en, lv, doc, (SPECIES_CODE, *labels, *values), method="forest", published=False, in_order=True)


BY_HEIGHT = _declare_lookup(
    "forest_by_height",
    "Trees by height",
    "Koki pēc augstuma",
    "The volume of one m2 of basal area or of one stem, and the terms of a tree's biomass.",
    (Column("height_class", "integer", "Height", "Augstums", "m"),),
    "m3_per_m2",
    "m3_per_stem",
    *(f"{part}_{term}" for part in PARTS for term in "abcdemk"),
)
BY_TYPE = _declare_lookup(
    "forest_by_type",
    "Stands by forest type",
    "Audzes pēc meža tipa",
    "What follows from a stand's dominant species and forest type: stocks, soil emissions and the curves' terms.",
    (
        FOREST_TYPE,
        Column("species", "text", "Species", "Suga"),
        Column("type_soil", "text", "Soil", "Augsne"),
        Column("drained_peat", "flag", "Drained peat", "Kūdrenis"),
        Column("young_site", "integer", "Site index when young", "Jaunaudzes bonitāte", optional=True),
    ),
    *("dead_wood", "wood_products", "decay_years", "forest_co2", "forest_ch4", "forest_n2o"),
    *("litterfall", "litterfall_exponent", "fine_root_turnover", "c0", "c1", "c2", "x_max"),
    *("a1", "a2", "a3", "a4", "a", "b", "c"),
)
BY_AGE = _declare_lookup(
    "forest_by_age",
    "Stands by age",
    "Audzes pēc vecuma",
    "The least height of each site index, and the carbon that ground vegetation holds and sheds.",
    (Column("age_class", "integer", "Age", "Vecums", "years"),),
    *SITE_HEIGHTS,
    "vegetation",
    "vegetation_input",
)
