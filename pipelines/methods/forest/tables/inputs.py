"""What a project sends: the land that it clears, what it plants, and its settings."""

from pipelines.methods.forest.tables.columns import (
    AGE,
    AREA,
    FELLING,
    GROWN_SPECIES,
    LAND_USE,
    MOISTURE,
    NUTRIENTS,
    OBJECTID,
    PERMANENT,
    PROJECT,
    SITE_INDEX,
    SOIL,
    STAND_NUMBERS,
    SUB_STAND,
    TURBINE,
    VARIANT,
    VARIANT_KEY,
)
from pipelines.tables.common import SCENARIO, YEAR, amount, percent
from pipelines.tables.model import Column, InputTable

LONGEST_PERIOD = 200
OUTSIDE_REGISTER = (
    LAND_USE.but(optional=True, doc="Only for land that is not in the Forest Register."),
    SOIL.but(optional=True, doc="Only for land that is not in the Forest Register. Empty is mineral."),
)


def _declare_year(name: str, en: str, lv: str, doc: str) -> Column:
    return YEAR.but(name=name, en=en, lv=lv, doc=doc, optional=True, aliases=())


def _declare_years(name: str, en: str, lv: str, doc: str, minimum: int = 1) -> Column:
    return Column(name, "integer", en, lv, "years", doc, optional=True, minimum=minimum, maximum=LONGEST_PERIOD)


def _declare_flag(name: str, en: str, lv: str) -> Column:
    return Column(name, "flag", en, lv, doc="Empty is no.", optional=True)


def _declare_metres(name: str, en: str, lv: str, doc: str) -> Column:
    return amount(name, en, lv, "m", doc, optional=True).but(maximum=5000)


CLEARINGS = InputTable(
    "clearings",
    "Clearings",
    "Atmežojamās platības",
    "The area that each turbine takes from each stand, or from land outside the register.",
    (
        *VARIANT,
        TURBINE,
        OBJECTID.but(optional=True, doc="Empty outside the register, or where the stand's numbers are given."),
        AREA,
        *OUTSIDE_REGISTER,
        PERMANENT,
        *(column.but(doc="With the other two numbers, in place of `objectid`.") for column in STAND_NUMBERS),
        SUB_STAND.but(doc="Needed only where several stands share the three numbers."),
    ),
    method="forest",
    key=(*VARIANT_KEY, "unit", "objectid", "land_use", "soil", "permanent", "kadastrs", "kvart", "nog", "anog"),
    entity="project",
    by_year=False,
    additive=True,
)

FOOTPRINTS = InputTable(
    "footprints",
    "Footprints",
    "Apbūves kontūras",
    "Turbines and roads as points, lines or polygons, in place of `clearings`. The register's outlines cut them.",
    (
        *VARIANT,
        TURBINE,
        Column("geometry", "geometry", "Outline", "Ģeometrija", aliases=("geom", "the_geom", "wkt", "Kontūra")),
        *OUTSIDE_REGISTER,
        PERMANENT,
        _declare_metres("radius_m", "Radius", "Rādiuss", "Of the land cleared around a point."),
        _declare_metres("width_m", "Width", "Platums", "The whole width cleared along a line."),
        Column("feature", "text", "Feature name", "Objekta nosaukums", doc="What messages call it.", optional=True),
        # Declared so that a layer which has them is not taken for a table of clearings.
        OBJECTID.but(en="Feature number", lv="Objekta numurs", optional=True, doc="Not used."),
        AREA.but(optional=True, doc="Not used: the outline gives the area."),
    ),
    method="forest",
    key=(*VARIANT_KEY, "unit", "geometry", "permanent", "radius_m", "width_m"),
    entity="project",
    by_year=False,
    additive=True,
    published=False,
)

RESIDUES_USED = _declare_flag(
    "residues_used", "Logging residues used as fuel", "Mežizstrādes atliekas izmanto kurināmajam"
)
TERMS = (
    _declare_year("start_year", "Start year", "Sākuma gads", "The year of clearing. Empty is 2025."),
    _declare_years("period_years", "Period", "Aprēķina periods", "Empty is 50."),
    percent(
        "replanted_percent", "Share replanted", "Apmežojamā daļa", "Empty is 42. Not for marked land.", optional=True
    ),
    _declare_year("replanting_year", "First year of replanting", "Apmežošanas sākuma gads", "Empty is five years on."),
    _declare_years("replanting_years", "Length of replanting", "Apmežošanas ilgums", "Empty is 5."),
    percent("risk_percent", "Risk deduction", "Riska atskaitījums", "Empty is 10.", optional=True),
    RESIDUES_USED,
    _declare_flag("replant_open_land", "Cropland and bog replanted too", "Apmežo arī aramzemi un purvu"),
)
LAYOUT = (
    _declare_metres(
        "point_radius_m", "Radius of points", "Punktu rādiuss", "For each point that has no radius of its own."
    ),
    _declare_metres("line_width_m", "Width of lines", "Līniju platums", "For each line that has no width of its own."),
)
ANNUAL_MWH = amount(
    "annual_mwh", "Yearly output", "Gada izstrāde", "MWh", "Of all the turbines together.", optional=True
)
LIFECYCLE = amount(
    "lifecycle_co2e_t",
    "Life-cycle emission",
    "Dzīves cikla emisijas",
    "t CO2e",
    "Of making, building, running and removing all the turbines, without the land.",
    optional=True,
)
DISPLACED = amount(
    "displaced_t_per_mwh",
    "Displaced emission factor",
    "Aizstātās elektroenerģijas faktors",
    "t/MWh",
    "Empty is the latest official factor of the grid.",
    optional=True,
).but(maximum=2)
ELECTRICITY = (ANNUAL_MWH, LIFECYCLE, DISPLACED)
SETTINGS = (*TERMS, *LAYOUT, *ELECTRICITY)
FOREST_PROJECTS = InputTable(
    "forest_projects",
    "Project settings",
    "Projekta iestatījumi",
    "A project's years, replanting, layout and electricity. A scenario's own cell goes before the project's.",
    (PROJECT, SCENARIO.but(default=None, doc="Empty for all of the project's scenarios."), *SETTINGS),
    method="forest",
    key=VARIANT_KEY,
    entity="project",
    by_year=False,
)

TABLE_NAME = Column("growth_table", "text", "Growth table", "Augšanas gaitas tabula", optional=True)
PLANTINGS = InputTable(
    "plantings",
    "Plantings and managed forest",
    "Apmežošana un meža apsaimniekošana",
    "Land planted besides a project's replanting, or forest that is managed otherwise than in a baseline.",
    (
        *VARIANT,
        TURBINE.but(doc="A turbine or a field. Empty is shared between the turbines."),
        AREA,
        GROWN_SPECIES,
        LAND_USE.but(
            name="previous_use",
            en="Previous land use",
            lv="Līdzšinējā izmantošana",
            doc="`forest` compares two growth tables.",
            aliases=(),
            options=tuple(option for option in LAND_USE.options if option.code != "wetland"),
        ),
        SOIL.but(optional=True, doc="Empty is mineral."),
        MOISTURE.but(optional=True, doc="As planned. Needed on organic soil."),
        NUTRIENTS.but(optional=True, doc="Needed on organic soil."),
        _declare_year("planting_year", "First year", "Pirmais gads", "Empty is the project's start year."),
        TABLE_NAME.but(doc="Empty is the project's unnamed table for the species, or else the stand-in."),
        _declare_years(
            "start_age", "Starting age", "Sākuma vecums", "Forest only: the tables' opening row.", minimum=0
        ),
        TABLE_NAME.but(name="baseline_table", en="Baseline growth table", lv="Bāzes scenārija tabula"),
        GROWN_SPECIES.but(
            name="baseline_species",
            en="Baseline species",
            lv="Bāzes scenārija suga",
            doc="Forest only, where it differs.",
            optional=True,
            aliases=(),
        ),
        MOISTURE.but(
            name="baseline_moisture",
            en="Baseline moisture regime",
            lv="Bāzes scenārija mitruma režīms",
            doc="Forest only, where it differs.",
            optional=True,
        ),
    ),
    method="forest",
    key=(*VARIANT_KEY, "unit", "species", "previous_use", "soil", "planting_year", "growth_table"),
    entity="project",
    by_year=False,
    additive=True,
)


def _declare_measure(
    name: str, en: str, lv: str, unit: str, alias: str, maximum: float, *, optional: bool = True
) -> Column:
    return amount(name, en, lv, unit, f"The study's {alias}.", optional=optional).but(aliases=(alias,), maximum=maximum)


RUN_YEAR = Column("run_year", "integer", "Year of the run", "Aprēķina gads", "years", minimum=0, maximum=600)
GROWTH = (
    _declare_measure("height_m", "Height", "Augstums", "m", "H", 60, optional=False),
    _declare_measure("diameter_cm", "Diameter", "Caurmērs", "cm", "D", 250, optional=False),
    _declare_measure("basal_area_m2_ha", "Basal area", "Šķērslaukums", "m2/ha", "G", 100, optional=False),
    _declare_measure("stems_ha", "Stems", "Koku skaits", "1/ha", "N", 100_000, optional=False),
    _declare_measure("volume_m3_ha", "Growing stock", "Krāja", "m3/ha", "M", 2000, optional=False),
    _declare_measure("increment_m3_ha", "Increment", "Pieaugums", "m3/ha", "Incr", 100, optional=False),
    FELLING.but(optional=True, doc="Empty is a final felling where no stock is left, and otherwise a thinning."),
    _declare_measure("felled_height_m", "Felled height", "Nozāģēto koku augstums", "m", "Hnoc", 60),
    _declare_measure("felled_diameter_cm", "Felled diameter", "Nozāģēto koku caurmērs", "cm", "Dnoc", 250),
    _declare_measure("felled_stems_ha", "Felled stems", "Nozāģēto koku skaits", "1/ha", "Nnoc", 100_000),
    _declare_measure("felled_m3_ha", "Felled volume", "Nozāģēto koku krāja", "m3/ha", "Mnoc", 2000),
    _declare_measure("felled_tree_m3", "Mean felled tree", "Vidējā nozāģētā koka krāja", "m3", "Mvid", 50),
    _declare_measure("dead_height_m", "Dead height", "Nokaltušo koku augstums", "m", "Hatm", 60),
    _declare_measure("dead_diameter_cm", "Dead diameter", "Nokaltušo koku caurmērs", "cm", "Datm", 250),
    _declare_measure("dead_stems_ha", "Dead stems", "Nokaltušo koku skaits", "1/ha", "Natm", 100_000),
    _declare_measure("dead_m3_ha", "Dead volume", "Nokaltušo koku krāja", "m3/ha", "Matm", 2000),
)


def _declare_own(name: str, en: str, lv: str, unit: str, doc: str) -> Column:
    return amount(name, en, lv, unit, doc, optional=True).but(maximum=2000)


OWN_BIOMASS = tuple(
    _declare_own(
        f"{name}_t_ha", en, lv, "t/ha", "Dry mass from the growth model. Empty is calculated from the trees' size."
    )
    for name, en, lv in (
        ("agb", "Biomass above ground", "Virszemes biomasa"),
        ("bgb", "Biomass below ground", "Pazemes biomasa"),
        ("increment_agb", "Increment above ground", "Pieauguma virszemes biomasa"),
        ("increment_bgb", "Increment below ground", "Pieauguma pazemes biomasa"),
        ("felled_stem", "Felled stem biomass", "Nozāģēto koku stumbra biomasa"),
        ("felled_agb", "Felled biomass above ground", "Nozāģēto koku virszemes biomasa"),
        ("felled_bgb", "Felled biomass below ground", "Nozāģēto koku pazemes biomasa"),
        ("dead_agb", "Dead biomass above ground", "Nokaltušo koku virszemes biomasa"),
        ("dead_bgb", "Dead biomass below ground", "Nokaltušo koku pazemes biomasa"),
    )
)
OWN_ASSORTMENTS = tuple(
    _declare_own(
        f"{name}_m3_ha", en, lv, "m3/ha", "Part of the felled volume, with bark. All three empty are calculated."
    )
    for name, en, lv in (
        ("sawlog", "Sawlogs", "Zāģbaļķi"),
        ("pulpwood", "Pulpwood", "Papīrmalka"),
        ("firewood", "Firewood", "Malka"),
    )
)
GROWTH_TABLES = InputTable(
    "growth_tables",
    "Growth tables",
    "Augšanas gaitas tabulas",
    "A growth model's hectare at the end of each year, with that year's increment, fellings and deaths.",
    (
        PROJECT,
        TABLE_NAME.but(doc="A name for `plantings` to use. An unnamed table replaces the species' stand-in."),
        GROWN_SPECIES,
        AGE,
        RUN_YEAR.but(optional=True, doc="Empty is the age. Give it where the age starts again after a final felling."),
        *GROWTH,
        SITE_INDEX.but(kind="text", optional=True, doc="The study's Bon. Not used.", aliases=("Bon",)),
        _declare_measure("felled_m2_ha", "Felled basal area", "Nozāģēto koku šķērslaukums", "m2/ha", "Gnoc", 100),
        _declare_measure("dead_m2_ha", "Dead basal area", "Nokaltušo koku šķērslaukums", "m2/ha", "Gatm", 100),
        *OWN_BIOMASS,
        *OWN_ASSORTMENTS,
    ),
    method="forest",
    key=("project", "growth_table", "species", "age", "run_year"),
    entity="project",
    by_year=False,
)
