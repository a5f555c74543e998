"""Columns that several farm tables share."""

from pipelines.tables.common import ACTUAL, SCENARIO, YEAR, amount
from pipelines.tables.model import Column, Option

WITHOUT_MEASURES = "without_measures"
PRECISION_MEASURES = ("precision_mineral", "precision_solid", "precision_slurry")
HOUSING_MEASURES = ("sloped_floor", "natural_ventilation", "air_scrubbing")
STORE_MEASURES = ("closed_store", "floating_cover", "natural_crust", "deep_solid_store")

FARM = Column("farm", "name", "Farm", "Saimniecība", aliases=("Farm name", "Saimniecības nosaukums", "Ferma"))
FARM_YEAR = (FARM, YEAR)
FARM_KEY = ("farm", "year")

PROJECT = "project"
STATE = SCENARIO.but(
    doc="Blank for the farm as it is now. Any other name is a project.",
    options=(
        Option(
            ACTUAL, "Now", "Pašlaik", ("Tagad", "Esošais", "Before", "Before the project", "Pirms", "Pirms projekta")
        ),
        Option(PROJECT, "After the project", "Pēc projekta"),
    ),
)

CLIENT_NUMBER = Column(
    "client_number",
    "text",
    "Client number",
    "LAD klienta Nr.",
    doc="At the Rural Support Service.",
    aliases=("Klienta Nr.", "Klienta numurs", "LAD klienta numurs"),
)
ANIMAL = Column(
    "animal",
    "code",
    "Animal",
    "Dzīvnieki",
    code_lists=("farm_animal_types",),
    aliases=("Animals", "Animal group", "Livestock", "Dzīvnieks", "Dzīvnieku grupa", "Lauksaimniecības dzīvnieki"),
)
PRODUCT = Column(
    "product",
    "code",
    "Fertiliser",
    "Mēslojums",
    code_lists=("farm_fertiliser_types",),
    aliases=("Fertilizer", "Minerālmēsli", "Mēslojuma veids", "Produkts"),
)
MEASURE = Column("measure", "code", "Measure", "Pasākums", code_lists=("farm_measure_types",))
CROP = Column("crop", "code", "Crop", "Kultūraugs", code_lists=("farm_crop_types",), aliases=("Kultūra",))
AREA = amount("area_ha", "Area", "Platība", "ha").but(aliases=("Hectares", "Hektāri"))

SLURRY = Option("slurry", "Slurry", "Šķidrie kūtsmēsli", ("Liquid manure", "Šķidrmēsli"))
SOLID = Option("solid", "Solid manure", "Pakaišu kūtsmēsli", ("Farmyard manure", "Cietie kūtsmēsli"))
PASTURE = Option("pasture", "Pasture and paddocks", "Ganības un aploki", ("Grazing", "Ganības"))
BIOGAS = Option("biogas", "Biogas production", "Biogāzes ražošana", ("Digester", "Biogāze"))
MANURE = Column(
    "manure",
    "code",
    "Manure system",
    "Kūtsmēslu apsaimniekošanas sistēma",
    options=(SLURRY, SOLID, PASTURE, BIOGAS),
    aliases=("System", "Sistēma", "Kūtsmēslu veids"),
)
SOIL_CHANGE = Column(
    "soil_change",
    "code",
    "Cause of the loss",
    "Zuduma cēlonis",
    options=(
        Option("conversion", "Forest or grassland turned to arable", "Meža vai ganību pārveide par aramzemi"),
        Option("management", "Changed management of arable land", "Aramzemes apsaimniekošanas maiņa"),
    ),
)

STAGE = Column(
    "stage",
    "code",
    "Stage",
    "Posms",
    options=(
        Option("grazing", "Pasture", "Ganības"),
        Option("yard", "Yard", "Pastaigu laukums"),
        Option("housing", "House", "Novietne"),
        Option("storage", "Store", "Krātuve"),
        Option("digestion", "Digester and digestate store", "Biogāzes iekārta un digestāta krātuve"),
        Option("spreading", "Manure spreading", "Kūtsmēslu izkliede"),
        Option("fertiliser", "Mineral fertiliser", "Minerālmēsli"),
    ),
)
PART = Column(
    "part",
    "code",
    "Part of the farm",
    "Saimniecības daļa",
    options=(
        Option("stores", "Manure stores", "Kūtsmēslu krātuvēs"),
        Option("precision_farming", "Precision farming", "Precīzajā laukkopībā"),
        Option("housing", "Livestock keeping", "Lopkopībā"),
    ),
)
