"""What the inventory report needs: recalculations, national sums and their uncertainty."""

from pipelines.methods.inventory.tables.releases import CHANGE_PERCENT
from pipelines.methods.inventory.tables.reported import CATEGORY, ITEM, METHOD, NOTATION, PARTY, SUBMISSION, VALUE
from pipelines.tables import common
from pipelines.tables.catalog import all_methods
from pipelines.tables.common import GAS, PROVISIONAL, YEAR, amount
from pipelines.tables.model import Column, Result, View
from pipelines.tables.uncertainty import DOMINANT

NATIONAL_MODEL = "national_landfill"
NATIONAL_METHODS = tuple(name for name, method in all_methods().items() if method.national)
SUBMITTERS = tuple(name for name, method in all_methods().items() if method.in_national_sums)
"""The methods whose actual years add up nationally. Projects and measures are projections."""
ALL_LANDFILLS = "5.A"

MASS = amount("mass_t", "Mass", "Masa", "t", "Of the gas itself.")
CO2E = amount("co2e_t", "CO2 equivalent", "CO2 ekvivalents", "t", "Empty for NH3.", optional=True)

INVENTORY_RECALCULATIONS = View(
    "inventory_recalculations",
    "Recalculations between submissions",
    "Pārrēķini starp iesniegumiem",
    "Each reported figure beside the same figure in the last earlier submission that has it.",
    (
        PARTY,
        CATEGORY,
        ITEM,
        YEAR,
        SUBMISSION.but(name="previous_submission", en="Previous submission", lv="Iepriekšējais iesniegums"),
        SUBMISSION,
        VALUE.but(name="previous", en="Previous", lv="Iepriekš"),
        VALUE.but(name="latest", en="Latest", lv="Tagad"),
        Column("change", "number", "Change", "Izmaiņa", "t", "A notation key counts as none, unless confidential."),
        CHANGE_PERCENT,
        Column("change_co2e_t", "number", "Change in CO2e", "Izmaiņa CO2 ekv.", "t", "By this release's potentials."),
        NOTATION.but(name="previous_notation", en="Previous notation keys", lv="Iepriekšējie apzīmējumi"),
        NOTATION,
    ),
    method=METHOD,
)

SUBMITTED_EMISSIONS = View(
    "submitted_emissions",
    "Submitters' emissions",
    "Iesniedzēju emisijas",
    "Waste organisations' and farms' actual emissions. Its CO2e can be summed as it stands: waste handed on counts "
    "once, and memo items and bought electricity are left out. It is a part of the nation's, never an addition to it.",
    (
        common.METHOD.but(doc=""),
        common.ENTITY.but(doc="Organisation or farm."),
        *map(common.EMISSIONS.column, ("year", "source", "activity", "gas")),
        CATEGORY,
        MASS,
        CO2E,
        PROVISIONAL,
    ),
    method=METHOD,
)

INVENTORY_TOTALS = View(
    "inventory_totals",
    "National sums of the submitters",
    "Iesniedzēju kopsummas valstī",
    "Waste organisations' and farms' actual emissions by category and gas. Waste handed on counts once; bought "
    "electricity and memo items are left out. It is a part of `national_emissions`, never an addition.",
    (
        YEAR,
        CATEGORY,
        GAS,
        MASS,
        CO2E,
        Column("submitters", "integer", "Submitters", "Iesniedzēji"),
        amount("reported_t", "Reported", "Ziņots", "t", "By Latvia's latest submission that has the figure."),
        amount("coverage_percent", "Coverage", "Pārklājums", "%"),
        SUBMISSION.but(doc="Of `reported_t`."),
        PROVISIONAL,
    ),
    method=METHOD,
)

INVENTORY_WASTE_TABLES = View(
    "inventory_waste_tables",
    "The waste sector's reporting tables",
    "Atkritumu sektora ziņošanas tabulas",
    "The cells of CRT tables 5 to 5.D from 1990 on, in positive tonnes. A category holds its children, and 5.F is in "
    "no total: for a sum, use `national_emissions`.",
    (
        YEAR,
        CATEGORY,
        ITEM,
        VALUE,
        NOTATION,
        amount(
            "implied_factor",
            "Implied emission factor",
            "Netiešais emisijas faktors",
            "kg/t under 5.B and 5.C, else t/t",
            "Before recovery. That of N2O under 5.D is N2O-N for a tonne of nitrogen.",
            optional=True,
        ),
        CO2E.but(doc=""),
        PROVISIONAL,
    ),
    method=METHOD,
)


def _range(name: str, unit: str, en: str, lv: str) -> tuple[Column, Column]:
    return (
        Column(f"p2_5_{name}", "number", f"{en}, from", f"{lv}, no", unit, "The 2.5th percentile.", optional=True),
        Column(f"p97_5_{name}", "number", f"{en}, to", f"{lv}, līdz", unit, "The 97.5th percentile.", optional=True),
    )


INVENTORY_UNCERTAINTY = Result(
    "inventory_uncertainty",
    "Uncertainty by category and gas",
    "Nenoteiktība pa kategorijām un gāzēm",
    "The 95% ranges of the nation's calculated figures, with their trends, and of the submitters' sums. Ranges do not "
    "add up, and a category such as 5.A holds its children. Empty unless the run had --draws.",
    (
        common.METHOD,
        YEAR,
        CATEGORY,
        GAS,
        MASS,
        CO2E,
        *_range("t", "t", "95% range", "95% intervāls"),
        Column("lower_percent", "number", "Downwards", "Uz leju", "%", "Of the mass.", optional=True),
        Column("upper_percent", "number", "Upwards", "Uz augšu", "%", optional=True),
        DOMINANT,
        Column("base_year", "year", "Base year", "Bāzes gads", doc="The first emitting since 1990.", optional=True),
        Column("trend_percent", "number", "Trend", "Tendence", "%", "Change since the base year.", optional=True),
        *_range("trend_percent", "%", "95% range", "95% intervāls"),
        DOMINANT.but(name="dominant_fixed_trend"),
        PROVISIONAL,
    ),
    method=METHOD,
    key=("method", "year", "category", "gas"),
)
