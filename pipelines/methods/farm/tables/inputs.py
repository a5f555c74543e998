"""What a farm sends: the source's form, and optional tables for the IPCC equations."""

from pipelines.methods.farm.tables.columns import (
    ANIMAL,
    AREA,
    CLIENT_NUMBER,
    CROP,
    FARM_KEY,
    FARM_YEAR,
    MANURE,
    MEASURE,
    PRODUCT,
    SOIL_CHANGE,
    STATE,
)
from pipelines.tables.common import amount, percent
from pipelines.tables.model import Column, InputTable, Option


def _sent(
    name: str, en: str, lv: str, doc: str, *columns: Column, key: tuple[str, ...], additive: bool = False
) -> InputTable:
    columns = (*FARM_YEAR, *columns, STATE)
    return InputTable(
        name, en, lv, doc, columns, method="farm", key=(*FARM_KEY, "scenario", *key), entity="farm", additive=additive
    )


def _between(low: float, high: float, name: str, en: str, lv: str, unit: str, doc: str = "") -> Column:
    """An optional figure with its possible range."""
    return Column(name, "number", en, lv, unit, doc, optional=True, minimum=low, maximum=high)


def _share(name: str, en: str, lv: str, doc: str = "") -> Column:
    return percent(name, en, lv, doc, optional=True)


HOUSED = "Of the manure not dropped on pasture. With all three blank, the farm's manure systems apply."
LEAVING = "Of the manure that leaves the store; it is not spread (IPCC 11.4)."
OWN_N2O_FACTOR = _between(
    0, 0.1, "own_n2o_factor", "Own N2O factor", "Savs N2O faktors", "kg N2O-N/kg N", "Replaces EF1 (IPCC 11.2)."
)

DETAILS = _sent(
    "farm_details",
    "Farm details",
    "Saimniecības dati",
    "Each farm's client number.",
    CLIENT_NUMBER,
    key=(),
)

ANIMALS = _sent(
    "farm_animals",
    "Farm animals",
    "Lauksaimniecības dzīvnieki",
    "One row for each group of animals that is kept in the same way.",
    ANIMAL,
    amount(
        "head", "Number of animals", "Dzīvnieku skaits", "head", "The yearly average, unless days alive are given."
    ).but(aliases=("Heads", "Number", "Count", "Skaits")),
    _between(
        0, 365, "grazing_days", "Grazing days", "Dienas ganībās", "days", "Blank takes EMEP's default for the animal."
    ).but(aliases=("Ganību dienas", "Ganīšanas dienas", "Days on pasture")),
    _share("slurry_percent", "Slurry", "Šķidrie kūtsmēsli", HOUSED),
    _share("solid_percent", "Solid manure", "Pakaišu kūtsmēsli", HOUSED),
    _share("biogas_percent", "Biogas", "Biogāzes ražošana", HOUSED).but(aliases=("Biogāze",)),
    _share("yard_percent", "Excreted on yards", "Izdalīts pastaigu laukumos", "Blank takes EMEP's default."),
    _between(
        1,
        365,
        "days_alive",
        "Days alive",
        "Dzīves dienas",
        "days",
        "Makes `head` the number reared a year (IPCC 10.1).",
    ),
    _share("leached_percent", "Nitrogen leached from stores", "No krātuvēm izskalotais slāpeklis", "IPCC 10.28."),
    _share("feed_percent", "Manure used as feed", "Kūtsmēsli lopbarībai", LEAVING),
    _share("fuel_percent", "Manure used as fuel", "Kūtsmēsli kurināšanai", LEAVING),
    _share("building_percent", "Manure used for building", "Kūtsmēsli būvniecībai", LEAVING),
    key=("animal", "grazing_days", "slurry_percent", "solid_percent", "biogas_percent", "days_alive"),
    additive=True,
)

MANURE_SYSTEMS = _sent(
    "farm_manure_systems",
    "Farm manure systems",
    "Kūtsmēslu apsaimniekošanas sistēmas",
    "The form's one set of shares for the whole farm. It serves the animals that have no shares of their own.",
    MANURE,
    percent("share_percent", "Share of all manure", "Daļa no visiem kūtsmēsliem").but(
        aliases=("Share", "Īpatsvars", "Daļa")
    ),
    key=("manure",),
)

LAND_USE = Column(
    "land_use",
    "code",
    "Land use",
    "Zemes izmantošanas veids",
    aliases=("Zemes veids", "Zemes lietojums"),
    options=(
        Option("arable", "Arable land", "Aramzeme", ("Cropland", "Tīrumi")),
        Option("pasture", "Pasture", "Ganības", ("Pastures", "Grassland", "Grazing", "Meadow", "Pļavas", "Zālāji")),
        Option("forest", "Forest land", "Meža zeme", ("Woodland", "Mežs")),
        Option("bog", "Natural bogs", "Dabīgie purvi", ("Bogs", "Natural bog", "Wetland", "Wetlands", "Mire", "Purvi")),
        Option("infrastructure", "Infrastructure", "Infrastruktūra", ("Settlement", "Buildings and roads")),
    ),
)
LAND = _sent(
    "farm_land",
    "Farm land",
    "Zemes izmantošana",
    "Land by use. Precision spreading is set against the arable area, and manure against arable land and pasture.",
    LAND_USE,
    AREA,
    key=("land_use",),
    additive=True,
)

FERTILISERS = _sent(
    "farm_fertilisers",
    "Farm fertilisers",
    "Sintētiskais slāpekļa mēslojums",
    "Mineral fertiliser applied in the year, as tonnes of product.",
    PRODUCT,
    amount("tonnes", "Mass of product", "Daudzums", "t").but(aliases=("Tonnas", "Amount", "Apjoms", "Mass", "Masa")),
    _share("n_percent", "Nitrogen content", "Slāpekļa saturs", "Needed for NPK, solutions and other products.").but(
        aliases=("N content", "N saturs")
    ),
    _share("high_ph_percent", "On soil above pH 7", "Augsnē ar pH virs 7", "Blank is none; yes is 100.").but(
        yes_means=100
    ),
    OWN_N2O_FACTOR,
    _share("volatilised_percent", "Own volatilised share", "Sava iztvaikošanas daļa", "FracGASF (IPCC 11.11)."),
    key=("product", "n_percent", "high_ph_percent", "own_n2o_factor", "volatilised_percent"),
    additive=True,
)

# The intake passes over a header in euros, unless it knows all of it.
COSTS = ("Investment", "Ieguldījums", "Ieguldījums Investment", "Cost", "Izmaksas", "Investīcijas")
MEASURES = _sent(
    "farm_measures",
    "Farm measures",
    "Emisijas samazinošie pasākumi",
    "The measures against ammonia that the farm takes. A project lists all that the farm will have afterwards.",
    MEASURE,
    amount(
        "amount",
        "Extent",
        "Apjoms",
        "ha or %",
        "Hectares for precision spreading, percent of housed animals for housing (yes is 100), "
        "percent of all stored manure for stores.",
    ).but(yes_means=100, aliases=("Daudzums",)),
    amount("cost_eur", "Investment", "Ieguldījums", "EUR", "For a project's measure.", optional=True).but(
        aliases=(*COSTS, *(f"{name} EUR" for name in COSTS))
    ),
    key=("measure",),
)

SEX = Column(
    "sex",
    "code",
    "Sex",
    "Dzimums",
    optional=True,
    default="female",
    options=(
        Option("female", "Female", "Mātīte", ("Cows", "Heifers", "Ewes", "Govis", "Teles")),
        Option("castrate", "Castrate", "Kastrāts", ("Steers", "Wethers", "Vērši")),
        Option("male", "Intact male", "Tēviņš", ("Bulls", "Rams", "Buļļi", "Teķi")),
    ),
)
RATIONS = _sent(
    "farm_rations",
    "Farm rations",
    "Barības devas",
    "Feeding and performance of an average animal. A ration replaces the default nitrogen excretion.",
    ANIMAL,
    _between(3, 40, "protein_percent", "Crude protein", "Kopproteīns", "%", "Of dry matter.").but(optional=False),
    _between(0.01, 40, "dry_matter_kg", "Dry matter eaten", "Apēstā sausna", "kg/day", "If known; else estimated."),
    _between(1, 1500, "weight_kg", "Live weight", "Dzīvsvars", "kg"),
    _between(45, 95, "digestibility_percent", "Digestible energy", "Sagremojamā enerģija", "%", "Of gross energy."),
    _between(0, 80, "milk_kg", "Milk", "Izslaukums", "kg/day", "The year's milk over 365."),
    _between(1, 12, "fat_percent", "Milk fat", "Piena tauki", "%"),
    _between(0, 3, "gain_kg", "Weight gain of cattle", "Liellopu svara pieaugums", "kg/day"),
    _between(100, 1500, "mature_weight_kg", "Weight of a mature cow", "Pieaugušas govs dzīvsvars", "kg"),
    SEX,
    _share("pregnant_percent", "Giving birth in the year", "Gada laikā atnesas"),
    _between(-40, 20, "winter_temperature_c", "Winter temperature", "Ziemas temperatūra", "°C", "Cattle kept outside."),
    _between(0, 24, "work_hours", "Draught work", "Darbs", "h/day"),
    Column("rough_grazing", "flag", "Large or hilly pasture", "Plašas vai paugurainas ganības", optional=True),
    _between(0, 20, "wool_kg", "Wool", "Vilna", "kg/year"),
    _between(1, 5, "lambs_per_birth", "Lambs per birth", "Jēri metienā", "head"),
    _between(0, 150, "weaning_gain_kg", "Lambs' gain to weaning", "Jēru pieaugums līdz atšķiršanai", "kg", "Per ewe."),
    _between(1, 100, "weaned_weight_kg", "Lamb's weight at weaning", "Jēra svars pēc atšķiršanas", "kg"),
    _between(1, 150, "final_weight_kg", "Lamb's final weight", "Jēra beigu svars", "kg", "At one year or slaughter."),
    Column(
        "simplified",
        "flag",
        "Simplified intake",
        "Vienkāršots aprēķins",
        doc="Estimate the intake of cattle by IPCC 10.17 or 10.18, not from their energy needs.",
        optional=True,
    ),
    _between(3, 9, "net_energy_mj_kg", "Net energy of the feed", "Barības neto enerģija", "MJ/kg", "Of dry matter."),
    _between(0, 50, "ash_percent", "Ash", "Pelni", "%", "Of dry matter eaten; for volatile solids."),
    key=("animal",),
)

CROPS = _sent(
    "farm_crops",
    "Farm crops",
    "Kultūraugi",
    "Harvests, for the nitrogen in their residues (IPCC 11.6, 11.7).",
    CROP,
    AREA,
    _between(0, 150, "yield_t_ha", "Yield", "Ražība", "t/ha", "As harvested; grasses as hay.").but(optional=False),
    _between(5, 100, "dry_matter_percent", "Dry matter", "Sausna", "%", "Give it for silage and green crops."),
    _share("removed_percent", "Residues removed", "Novāktās atliekas", "Blank is none."),
    _between(1, 100, "renewal_years", "Years between sowings", "Gadi starp sējām", "years", "Needed for perennials."),
    amount("burnt_ha", "Area burnt", "Izdegusī platība", "ha", optional=True),
    _share("combusted_percent", "Residues consumed by the fire", "Sadegusī atlieku daļa", "Needed with an area burnt."),
    key=("crop", "yield_t_ha", "dry_matter_percent", "removed_percent", "renewal_years", "combusted_percent"),
    additive=True,
)

ORGANIC_SOIL = Column(
    "organic_soil",
    "code",
    "Drained organic soil",
    "Nosusināta organiskā augsne",
    aliases=("Organiskā augsne",),
    options=(
        Option("arable", "Arable land", "Aramzeme", ("Cropland",)),
        Option("pasture", "Pasture", "Ganības", ("Grassland", "Zālāji")),
        Option("forest_rich", "Nutrient-rich forest", "Auglīgs mežs"),
        Option("forest_poor", "Nutrient-poor forest", "Nabadzīgs mežs"),
    ),
)
ORGANIC_SOILS = _sent(
    "farm_organic_soils",
    "Farm organic soils",
    "Organiskās augsnes",
    "Drained or cultivated peat soils (IPCC 11.1).",
    ORGANIC_SOIL,
    AREA,
    key=("organic_soil",),
    additive=True,
)

MATERIAL = Column(
    "material",
    "code",
    "Organic fertiliser",
    "Organiskais mēslojums",
    options=(
        Option("sewage_sludge", "Sewage sludge", "Notekūdeņu dūņas", ("Sludge", "Dūņas")),
        Option("compost", "Compost", "Komposts"),
        Option("other_organic", "Other organic fertiliser", "Cits organiskais mēslojums", ("Other", "Cits")),
    ),
)
OTHER_NITROGEN = _sent(
    "farm_other_nitrogen",
    "Farm other nitrogen",
    "Cits slāpeklis",
    "Organic nitrogen applied, other than the farm's own manure (IPCC 11.3).",
    MATERIAL,
    amount("nitrogen_kg", "Nitrogen applied", "Iestrādātais slāpeklis", "kg"),
    OWN_N2O_FACTOR,
    key=("material", "own_n2o_factor"),
    additive=True,
)

SOIL_CARBON = _sent(
    "farm_soil_carbon",
    "Farm soil carbon loss",
    "Augsnes oglekļa zudumi",
    "Carbon lost from mineral soil in the year, which frees nitrogen (IPCC 11.8).",
    SOIL_CHANGE,
    amount("carbon_lost_t", "Carbon lost", "Zaudētais ogleklis", "t"),
    _between(5, 50, "cn_ratio", "C:N ratio", "C:N attiecība", "kg C/kg N"),
    key=("soil_change", "cn_ratio"),
    additive=True,
)
