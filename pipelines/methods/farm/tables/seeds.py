"""Coefficients and code lists of the farm method."""

from pipelines.methods.farm.tables.columns import ANIMAL, CROP, MANURE, MEASURE, PRODUCT, SOIL_CHANGE
from pipelines.tables.model import Column, code_list, factor_seed

ANIMAL_TYPES = code_list(
    "farm_animal_types",
    "Farm animal types",
    "Dzīvnieku grupas",
    "The groups of animals that a farm can report.",
    Column("species", "text", "Species", "Suga", doc="cattle, sheep, goats, horses, pigs or poultry."),
    Column("dairy", "flag", "Dairy cows", "Slaucamās govis"),
    Column("has_slurry", "flag", "Has slurry factors", "Ir šķidro kūtsmēslu faktori"),
    Column("nfr", "text", "NFR code of its manure management", "Kūtsmēslu apsaimniekošanas NFR kods"),
    Column("crt", "text", "CRT code of its manure management", "Kūtsmēslu apsaimniekošanas CRT kods"),
    method="farm",
)
FERTILISER_TYPES = code_list(
    "farm_fertiliser_types", "Fertiliser types", "Mēslojuma veidi", "Mineral nitrogen fertilisers.", method="farm"
)
MEASURE_TYPES = code_list(
    "farm_measure_types", "Farm measure types", "Pasākumu veidi", "Each with the unit of its amount.", method="farm"
)
CROP_TYPES = code_list(
    "farm_crop_types",
    "Crop types",
    "Kultūraugu veidi",
    "Crops with residue factors.",
    Column("perennial", "flag", "Perennial", "Daudzgadīgs"),
    Column(
        "cut_green",
        "text",
        "The same crop cut green",
        "Tas pats kultūraugs zaļmasai",
        doc="The crop that a yield too high for this one is read as.",
        optional=True,
    ),
    method="farm",
)

ANIMAL_FACTORS = factor_seed(
    "farm_animal_factors",
    "Animal factors",
    "Dzīvnieku koeficienti",
    "Excretion, bedding, losses on yards and pasture, and the legal animal units.",
    ANIMAL,
    method="farm",
)
MANURE_FACTORS = factor_seed(
    "farm_manure_factors",
    "Manure factors",
    "Kūtsmēslu koeficienti",
    "Losses in the house, the store and the field, by EMEP's stages and as the IPCC's totals.",
    ANIMAL,
    MANURE,
    method="farm",
)
FERTILISER_FACTORS = factor_seed(
    "farm_fertiliser_factors",
    "Fertiliser factors",
    "Mēslojuma koeficienti",
    "Nitrogen content with its believable range, and ammonia by soil pH.",
    PRODUCT,
    method="farm",
)
MEASURE_EFFECTS = factor_seed(
    "farm_measure_factors",
    "Effects of farm measures",
    "Pasākumu ietekme",
    "How much each measure cuts the ammonia factor of its own stage.",
    MEASURE,
    method="farm",
)
CONSTANTS = factor_seed(
    "farm_constants",
    "Farm constants",
    "Saimniecību aprēķina konstantes",
    "Coefficients that hold for every animal, the legal limits, and believable amounts per hectare.",
    method="farm",
)
RATION_CONSTANTS = factor_seed(
    "farm_ration_constants",
    "Ration constants",
    "Barības devu konstantes",
    "Coefficients of the IPCC's energy, intake and retention equations.",
    Column("applies_to", "text", "Applies to", "Attiecas uz", doc="`all`, or a class of animal or pasture."),
    method="farm",
)
N2O_FACTORS = factor_seed(
    "farm_n2o_factors",
    "Farm N2O factors",
    "Saimniecību N2O faktori",
    "The N2O that each pathway gives off (the IPCC's EF1 to EF5).",
    Column("pathway", "text", "Pathway", "Ceļš"),
    method="farm",
)
CROP_FACTORS = factor_seed(
    "farm_crop_factors",
    "Crop residue factors",
    "Kultūraugu atlieku koeficienti",
    "Dry matter, residues and their nitrogen, and the highest believable yield.",
    CROP,
    method="farm",
)
SOIL_FACTORS = factor_seed(
    "farm_soil_factors",
    "Soil organic matter",
    "Augsnes organiskā viela",
    "Its ratio of carbon to nitrogen.",
    SOIL_CHANGE,
    method="farm",
)
