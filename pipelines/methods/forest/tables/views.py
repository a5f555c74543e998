"""A project's land, losses and alternatives, as an impact assessment tabulates them."""

from functools import partial

from pipelines.methods.forest.tables import growth_results as growth
from pipelines.methods.forest.tables import results
from pipelines.methods.forest.tables import stand_results as stand
from pipelines.methods.forest.tables.columns import AREA, GROWN_SPECIES, LAND_USE, OBJECTID, STAND_SPECIES, VARIANT
from pipelines.methods.forest.tables.results import CLEARED_LAND, pick_columns
from pipelines.tables.common import amount
from pipelines.tables.model import Column, View

_view = partial(View, method="forest")


def _declare_yearly(name: str, en: str, lv: str) -> Column:
    return Column(name, "number", en, lv, "t CO2e/year", "Removals are negative.")


_MEANS = ("Vidējais vecums", "Vidējais augstums", "Vidējais caurmērs", "Vidējā bonitāte")
PROFILE = (
    AREA,
    *(
        column.but(kind="number", en=f"Mean {column.en.lower()}", lv=lv, doc="By area, of stands with trees.")
        for column, lv in zip(stand.DOMINANT, _MEANS, strict=True)
    ),
    amount("volume_m3", "Growing stock", "Kopējā krāja", "m3"),
    amount("increment_m3", "Yearly increment", "Krājas pieaugums gadā", "m3"),
    amount("mortality_m3", "Yearly mortality", "Dabiskais atmirums gadā", "m3"),
    *pick_columns(CLEARED_LAND, "agb_c_t bgb_c_t litter_c_t dead_wood_c_t wood_products_c_t"),
)
PRESENT = (
    AREA,
    *stand.PRESENT_BALANCE,
    _declare_yearly("soil_co2e_t", "Organic soil", "Emisijas no augsnes"),
    _declare_yearly("net_co2e_t", "Net", "Neto emisijas"),
)
PER_HECTARE = Column("net_co2e_t_ha", "number", "Net for a hectare", "Neto emisijas uz hektāru", "t CO2e/ha a year")

STAND_BALANCE = _view(
    "forest_stand_balance",
    "Present balance by stand",
    "Nogabalu pašreizējā bilance",
    "Each forest stand of the register, in CO2 equivalents.",
    (OBJECTID, STAND_SPECIES, *PRESENT),
)
CLEARED_AREAS = _view(
    "forest_cleared_areas",
    "Area by land category",
    "Platība pa zemes kategorijām",
    "The land that each scenario takes, by land use and by the register's category.",
    (
        *VARIANT,
        LAND_USE,
        Column("category_en", "text", "Land category", "Zemes kategorija (angliski)", optional=True),
        Column("category_lv", "text", "Land category in Latvian", "Zemes kategorija", optional=True),
        AREA,
    ),
)
CLEARED = _view(
    "forest_cleared",
    "The forest cleared, by species and in all",
    "Atmežojamais mežs pa sugām un kopā",
    "The size, stocks and present balance of the forest to be cleared. Filter on `all_species` before adding.",
    (
        *VARIANT,
        Column("all_species", "flag", "All species together", "Visas sugas kopā"),
        STAND_SPECIES.but(optional=True),
        *PROFILE,
        *PRESENT[1:],
    ),
)
CLEARED_FOREST = _view(
    "forest_cleared_profile",
    "The forest cleared",
    "Mežaudžu raksturojums",
    "The area, mean size, growing stock and carbon of the forest that each scenario clears.",
    (*VARIANT, *PROFILE),
)
CLEARED_SPECIES = _view(
    "forest_cleared_by_species",
    "The forest cleared, by species",
    "Mežaudžu raksturojums pa sugām",
    "The area, mean size, growing stock and carbon of the forest to be cleared, by dominant species.",
    (*VARIANT, STAND_SPECIES, *PROFILE),
)
PRESENT_BY_SPECIES = _view(
    "forest_present_by_species",
    "Present balance by species",
    "Pašreizējā bilance pa sugām",
    "What the forest to be cleared takes up and emits in a year as it stands, by dominant species.",
    (*VARIANT, STAND_SPECIES, *PRESENT),
)
PRESENT_BALANCE = _view(
    "forest_present_balance",
    "Present balance",
    "Pašreizējā bilance",
    "What the forest to be cleared takes up and emits in a year as it stands.",
    (*VARIANT, *PRESENT, PER_HECTARE),
)
CLEARING_LOSSES = _view(
    "forest_clearing_losses",
    "Losses on clearing",
    "Zudumi atmežošanas rezultātā",
    "The carbon that each scenario loses from each pool, and the rise in its soil emissions.",
    (
        *VARIANT,
        results.CLEARED,
        amount("mineral_ha", "On mineral soil", "Minerālaugsnes", "ha"),
        amount("organic_ha", "On organic soil", "Organiskās augsnes", "ha"),
        results.CARBON_LOSS,
        stand.declare_carbon("living_trees_c_t", "Living trees", "Dzīvā koku biomasa"),
        *pick_columns(CLEARED_LAND, "ground_vegetation_c_t dead_wood_c_t litter_c_t soil_loss_c_t"),
        _declare_yearly("soil_increase_co2e_t", "Rise in soil emissions", "Augsnes emisiju pieaugums"),
        *pick_columns(CLEARED_LAND, "soil_before_co2e_t soil_after_co2e_t"),
    ),
)
PLANTED_BY_SPECIES = _view(
    "forest_planted_by_species",
    "Area planted, by species",
    "Apmežojamā platība pa sugām",
    "The area that each scenario replants, plants or manages, by species.",
    (*VARIANT, results.PLANTED_AREAS.column("kind"), GROWN_SPECIES, AREA),
)
HECTARE_EFFECT = _view(
    "forest_hectare_effect",
    "Effect of a hectare",
    "Hektāra ietekme",
    "What a planted hectare emits in each year and so far, before the risk deduction.",
    (
        growth.CURVE,
        GROWN_SPECIES,
        growth.STEP,
        *(
            Column(f"{name}_t_ha", "number", en, lv, "t CO2e/ha")
            for name, en, lv in (
                ("co2e", "Emissions in the year", "Emisijas gadā"),
                ("with_substitution_co2e", "In the year, with substitution", "Gadā ar aizstāšanas efektu"),
                ("cumulative_co2e", "Emissions so far", "Emisijas kumulatīvi"),
                ("cumulative_with_substitution_co2e", "So far, with substitution", "Kumulatīvi ar aizstāšanas efektu"),
            )
        ),
    ),
)


def _declare_net(name: str, en: str, lv: str, unit: str, doc: str = "") -> Column:
    return Column(name, "number", en, lv, unit, doc, optional=True)


ALTERNATIVES = _view(
    "forest_alternatives",
    "Alternatives compared",
    "Alternatīvu salīdzinājums",
    "Each scenario's net land emission against the project's first, and for a hectare, a turbine and a MWh.",
    (
        *VARIANT,
        Column("compared_with", "text", "Compared with", "Salīdzināts ar", doc="`actual`, or else the first by name."),
        *pick_columns(results.PROJECT_SUMMARY, "period_years turbines cleared_ha net_co2e_t"),
        _declare_net("difference_ha", "Difference in area cleared", "Atmežotās platības starpība", "ha"),
        _declare_net(
            "difference_co2e_t", "Difference in net", "Neto emisiju starpība", "t CO2e", "Empty if periods differ."
        ),
        _declare_net("net_co2e_t_ha", "Net for a hectare cleared", "Neto emisijas uz atmežoto hektāru", "t CO2e/ha"),
        _declare_net("net_co2e_t_turbine", "Net for a turbine", "Neto emisijas uz turbīnu", "t CO2e"),
        _declare_net(
            "net_co2e_t_annual_mwh", "Net for a MWh of yearly output", "Neto emisijas uz gada izstrādes MWh", "t/MWh"
        ),
        _declare_net(
            "net_co2e_kg_mwh",
            "Net for a MWh made in the period",
            "Neto emisijas uz periodā saražoto MWh",
            "kg/MWh",
            "If the site gives its yearly output throughout the period.",
        ),
        *pick_columns(results.PROJECT_SUMMARY, "payback_years provisional"),
    ),
)
