"""What the fuel method calculates."""

from pipelines.methods.fuel.tables.inputs import BULK_DENSITY, CARBON, FUEL, FUEL_SAMPLES, FUEL_TYPE, MOISTURE
from pipelines.methods.fuel.tables.seeds import FUEL_TYPES, IPCC_RANGE, QUANTITY, WOOD_UNIT
from pipelines.tables.common import PROVISIONAL, amount, problems_part
from pipelines.tables.model import CELLS, ORIGIN, Column, Explained, Result

NCV = amount("ncv_gj_per_t", "Net calorific value", "Zemākais sadegšanas siltums", "GJ/t")
CO2 = amount("co2_t_per_tj", "CO2 factor", "CO2 emisijas faktors", "t/TJ")
CO2_PER_T = amount("co2_t_per_t", "CO2 per tonne", "CO2 uz tonnu", "t/t")
GROUP = FUEL_TYPE.but(optional=True, doc="Empty where it was neither given nor clear from the name.")
FACTOR_SET = Column("factor_set", "text", "Set of factors", "Faktoru kopa", doc="national or laboratory.")
CHOSEN = Column("chosen", "flag", "Used by this release", "Izmantots šajā laidienā")


def _declare_optional(name: str, en: str, lv: str, unit: str, doc: str) -> Column:
    return amount(name, en, lv, unit, doc, optional=True)


RECEIVED_SAMPLES = Result(
    "received_samples",
    "Samples as received",
    "Paraugi darba masā",
    "Each sample with its fuel group, per tonne of wet fuel. No rule has run yet, so any value may be missing.",
    (
        FUEL,
        GROUP,
        FUEL_SAMPLES.column("sample"),
        *(
            column.but(optional=True, minimum=None, maximum=None)
            for column in (CARBON, NCV, MOISTURE, BULK_DENSITY, FUEL_SAMPLES.column("q4_percent"))
        ),
        Column("per_volume", "flag", "Measured per cubic metre", "Noteikts uz kubikmetru"),
        *ORIGIN,
        CELLS,
    ),
    method="fuel",
    entity="fuel",
    published=False,
)

_TWO = "Empty for one sample."
_DENSE = "Empty without a bulk density."
FUEL_FACTORS = Result(
    "fuel_factors",
    "Fuel factors",
    "Kurināmā emisijas faktori",
    "The CO2 factor of each sampled fuel as received, from its mean carbon content and mean calorific value.",
    (
        FUEL.but(doc="As the samples name it."),
        GROUP,
        Column("sample_count", "integer", "Samples", "Paraugu skaits"),
        CARBON,
        NCV,
        MOISTURE.but(optional=True, doc="Empty unless every sample has it."),
        BULK_DENSITY.but(doc="Mean of the samples that have it."),
        CO2.but(
            name="co2_unoxidised_t_per_tj",
            en="CO2 factor without the oxidation factor",
            lv="Emisijas faktors bez oksidācijas faktora",
            doc="As if all carbon burnt.",
        ),
        amount(
            "oxidation_factor",
            "Oxidation factor",
            "Oksidācijas faktors",
            "fraction",
            "The share of the carbon that burns.",
        ),
        CO2,
        CO2_PER_T,
        _declare_optional(
            "ncv_gj_per_m3", "Calorific value per loose m3", "Sadegšanas siltums uz ber. m3", "GJ/m3", _DENSE
        ),
        _declare_optional("co2_t_per_m3", "CO2 per loose m3", "CO2 uz ber. m3", "t/m3", _DENSE),
        _declare_optional("carbon_sd_percent", "Standard deviation of carbon", "Oglekļa standartnovirze", "%", _TWO),
        _declare_optional(
            "ncv_sd_gj_per_t", "Standard deviation of calorific value", "Siltuma standartnovirze", "GJ/t", _TWO
        ),
        _declare_optional(
            "co2_sd_t_per_tj", "Standard deviation of the factor", "Faktora standartnovirze", "t/TJ", _TWO
        ),
        amount("co2_min_t_per_tj", "Lowest sample's factor", "Mazākais parauga faktors", "t/TJ"),
        amount("co2_max_t_per_tj", "Highest sample's factor", "Lielākais parauga faktors", "t/TJ"),
        amount(
            "measurement_uncertainty_percent",
            "Measurement uncertainty",
            "Mērījumu nenoteiktība",
            "%",
            "Of the analyses.",
        ),
        _declare_optional(
            "sampling_uncertainty_percent", "Sampling uncertainty, 95%", "Izlases nenoteiktība, 95%", "%", _TWO
        ),
        _declare_optional(
            "study_uncertainty_percent", "The study's uncertainty", "Pētījuma nenoteiktība", "%", "For this fuel group."
        ),
        amount(
            "uncertainty_percent",
            "Uncertainty",
            "Nenoteiktība",
            "%",
            "Measurement and sampling combined. With too few samples, no less than the study's.",
        ),
        Column(
            "within_ipcc_range",
            "flag",
            "Within the IPCC ranges",
            "IPCC intervālos",
            doc="Both the factor and the calorific value. Empty without a fuel group.",
            optional=True,
        ),
        PROVISIONAL.but(doc="Rests on fewer samples than the study found enough."),
    ),
    method="fuel",
    key=("fuel",),
    entity="fuel",
    explained=Explained(
        "fuel", "co2_t_per_tj", "1.1-1.3: mean carbon × 44.0098/12.011 / mean calorific value × (1 − q4)"
    ),
)
FUEL_RANGE_CHECKS = Result(
    "fuel_range_checks",
    "Fuels against the IPCC ranges",
    "Kurināmie un IPCC intervāli",
    "The study's and the laboratories' calorific values and CO2 factors beside the IPCC's 95% ranges.",
    (
        FACTOR_SET,
        FUEL.but(kind="text", doc="A code of `study_fuels`, or the samples' name."),
        FUEL_TYPE,
        QUANTITY,
        amount("measured", "Measured", "Noteikts", "GJ/t or t/TJ"),
        *IPCC_RANGE,
        Column("within_range", "flag", "Within the range", "Intervālā"),
    ),
    method="fuel",
    key=("factor_set", "fuel", "quantity"),
)
FUEL_RANGE_PROBLEMS = problems_part("fuel_range_problems", "fuel")
FUEL_BY_MOISTURE = Result(
    "fuel_factors_by_moisture",
    "Fuel factors by moisture",
    "Kurināmā faktori pēc mitruma",
    "Each solid fuel whose samples all state their moisture, converted to other moisture contents.",
    (FUEL.but(doc=""), MOISTURE, CARBON.but(maximum=None), NCV, CO2, CO2_PER_T),
    method="fuel",
    key=("fuel", "moisture_percent"),
    entity="fuel",
)
FUEL_FACTOR_SETS = Result(
    "fuel_factor_sets",
    "Sets of fuel factors",
    "Kurināmā faktoru kopas",
    "The national and laboratory factors of each fuel group. Where none is chosen, the IPCC default is used.",
    (FUEL_TYPE, FACTOR_SET, NCV, CO2, CHOSEN, PROVISIONAL),
    method="fuel",
    key=("fuel_type", "factor_set"),
)
_MASS_PER_VOLUME = (MOISTURE.but(optional=True), BULK_DENSITY)
POOLED_SAMPLES = Result(
    "pooled_samples",
    "Pooled samples",
    "Apvienotie paraugi",
    "The laboratory factors of each fuel group.",
    (FUEL_TYPE, FACTOR_SET, NCV, CO2, *_MASS_PER_VOLUME),
    method="fuel",
    key=("fuel_type",),
    published=False,
)
WOOD_FUELS = Result(
    "wood_fuels",
    "Wood fuels",
    "Koksnes kurināmie",
    "The moisture of logs and the bulk density of loose wood, in each set of factors.",
    (FUEL_TYPE, FACTOR_SET, FUEL_TYPES.column("form"), *_MASS_PER_VOLUME, CHOSEN),
    method="fuel",
    key=("fuel_type", "factor_set"),
    published=False,
)
WOOD_VOLUMES = Result(
    "wood_volumes",
    "Mass of wood fuel by volume",
    "Koksnes kurināmā tilpuma masa",
    "Tonnes in a cubic metre of firewood, chips and residues. A plain m3 of chips or residues is a loose one.",
    (
        FUEL_TYPE,
        FACTOR_SET,
        WOOD_UNIT.but(doc="solid_m3, stacked_m3, loose_m3 or m3."),
        amount("wood_t_per_m3", "Wet mass", "Mitrā masa", "t/m3"),
        CHOSEN,
    ),
    method="fuel",
    key=("fuel_type", "factor_set", "wood_unit"),
)
FUEL_CHOICE_PROBLEMS = problems_part("fuel_choice_problems", "fuel")
