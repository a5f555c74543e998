"""Columns that several forest tables share."""

from pipelines.tables.common import SCENARIO, amount
from pipelines.tables.model import Column, Option

PROJECT = Column("project", "name", "Project", "Projekts")
VARIANT = (PROJECT, SCENARIO)
VARIANT_KEY = ("project", "scenario")
TURBINE = Column(
    "unit",
    "text",
    "Turbine",
    "Turbīna",
    doc="Empty for shared infrastructure, such as roads.",
    optional=True,
    aliases=("VES", "Vēja elektrostacija"),
)
OBJECTID = Column("objectid", "text", "Stand identifier", "Nogabala identifikators", aliases=("id",))
STAND_NUMBERS = (
    Column("kadastrs", "text", "Cadastral designation", "Kadastra apzīmējums", optional=True),
    Column("kvart", "text", "Block", "Kvartāls", optional=True),
    Column("nog", "text", "Stand number", "Nogabals", optional=True),
)
SUB_STAND = Column("anog", "text", "Sub-stand number", "Apakšnogabals", optional=True)
PERMANENT = Column(
    "permanent",
    "flag",
    "Permanent",
    "Pastāvīgi",
    doc="No for land that is needed only while building, and is then replanted. Empty where land is not marked.",
    optional=True,
)
AREA = amount("area_ha", "Area", "Platība", "ha")

LAND_USE = Column(
    "land_use",
    "code",
    "Land use",
    "Zemes izmantošanas veids",
    aliases=("Zemes izmantošana",),
    options=(
        Option("forest", "Forest", "Mežs", ("Mežaudze", "Meža zeme")),
        Option("grassland", "Grassland", "Zālājs", ("Zālāji", "Pļava", "Ganības")),
        Option("cropland", "Cropland", "Aramzeme"),
        Option("wetland", "Wetland", "Mitrājs", ("Purvs",)),
        Option("settlement", "Settlement", "Apbūve", ("Existing settlement", "Esošā apbūve", "Apbūves teritorija")),
    ),
)
SOIL = Column(
    "soil",
    "code",
    "Soil",
    "Augsne",
    aliases=("Augsnes tips",),
    options=(
        Option("mineral", "Mineral", "Minerālaugsne"),
        Option("organic", "Organic", "Organiskā augsne", ("Organiskā", "Kūdra", "Peat")),
    ),
)
MOISTURE = Column(
    "moisture",
    "code",
    "Moisture regime",
    "Mitruma režīms",
    options=(
        Option("dry", "Dry", "Sauss"),
        Option("drained", "Drained", "Meliorēts"),
        Option("wet", "Wet", "Pārmitrs"),
    ),
)
NUTRIENTS = Column(
    "nutrients",
    "code",
    "Nutrient supply",
    "Nodrošinājums ar barības vielām",
    options=(Option("good", "Good", "Labs"), Option("satisfactory", "Satisfactory", "Apmierinošs")),
)

_MAIN_SPECIES = (
    Option("pine", "Pine", "Priede"),
    Option("spruce", "Spruce", "Egle"),
    Option("birch", "Birch", "Bērzs"),
    Option("aspen", "Aspen", "Apse"),
    Option("black_alder", "Black alder", "Melnalksnis"),
)
STAND_SPECIES = Column(
    "species",
    "code",
    "Dominant species",
    "Valdošā suga",
    options=(
        *_MAIN_SPECIES,
        Option("grey_alder", "Grey alder", "Baltalksnis"),
        Option("other", "Other species", "Citas sugas"),
        Option("none", "No trees", "Bez kokiem"),
    ),
)
GROWN_SPECIES = Column(
    "species",
    "code",
    "Species",
    "Suga",
    aliases=("Valdošā suga", "Koku suga", "Dominant species"),
    options=(
        *_MAIN_SPECIES,
        Option("hybrid_poplar", "Hybrid poplar", "Papeles hibrīds"),
        Option("other", "Other species", "Citas sugas", ("Grey alder", "Baltalksnis")),
    ),
)
FELLING = Column(
    "felling",
    "code",
    "Felling type",
    "Cirtes veids",
    options=(
        Option("thinning", "Thinning", "Kopšanas cirte"),
        Option("final", "Final felling", "Galvenā cirte", ("Atjaunošanas cirte",)),
    ),
)
FOREST_TYPE = Column("forest_type", "integer", "Forest type", "Meža tips", doc="The register's `mt`.")
LAND_CATEGORY = Column("land_category", "integer", "Land category", "Zemes kategorija", doc="The register's `zkat`.")
SITE_INDEX = Column("site_index", "integer", "Site index", "Bonitāte", doc="Ia is 0, I is 1, V is 5.")
AGE = Column("age", "integer", "Age", "Vecums", "years", minimum=0, maximum=600, aliases=("A",))
