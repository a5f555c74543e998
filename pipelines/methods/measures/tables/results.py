"""What Regulation No. 42 calculates."""

from pipelines.methods.measures.tables.inputs import ITEM, KIND, MEASURE, PRODUCER, PRODUCT, PROJECT, STATE
from pipelines.tables.common import GAS, PROVISIONAL, YEAR, amount, emissions_part, problems_part
from pipelines.tables.model import Column, Explained, Option, Result, View

_AR4 = "By the regulation's warming potentials (AR4), whatever the release uses."
_FACTOR = amount("co2_t_per_mwh", "CO2 factor", "CO2 emisijas faktors", "t/MWh")
_PERIOD = (PROJECT, MEASURE.but(doc=""), YEAR, STATE)
_PERIOD_KEY = ("project", "measure", "year", "state")
_EFFECT = (
    amount("before_co2e_t", "Emissions before", "Emisijas pirms", "t CO2e/year", _AR4),
    amount("after_co2e_t", "Emissions after", "Emisijas pēc", "t CO2e/year", _AR4),
    Column("reduction_co2e_t", "number", "Reduction", "Samazinājums", "t CO2e/year", "Negative where emissions rise."),
    Column(
        "reduction_percent",
        "number",
        "Relative reduction",
        "Relatīvais samazinājums",
        "%",
        "Empty where nothing was emitted before.",
        optional=True,
    ),
    PROVISIONAL,
)

GRID_FACTORS = Result(
    "grid_factors",
    "Heat and electricity factors",
    "Siltumenerģijas un elektroenerģijas faktori",
    "Heat per operator and for Latvia, and electricity for Latvia, beside the official series.",
    (
        YEAR,
        PRODUCT,
        PRODUCER,
        Column("basis", "text", "Basis", "Pamats", doc="calculated, from `energy_production`, or official."),
        _FACTOR,
        amount("produced_mwh", "All output", "Viss saražotais", "MWh", "Empty if official.", optional=True),
        amount("fossil_mwh", "Fossil output", "No fosilā kurināmā", "MWh", "Empty if official.", optional=True),
        PROVISIONAL.but(doc="A national factor that is the sum of the operators who reported."),
    ),
    method="grid",
    key=("year", "product", "producer", "basis"),
    explained=Explained(
        "producer",
        "co2_t_per_mwh",
        "Points 2 to 4: sum of (fossil output × fuel factor) / all output; an official factor is as published",
        activity=("product", "basis"),
    ),
)
GRID_COVERAGE_PROBLEMS = problems_part("grid_coverage_problems", "grid")
GRID_FACTOR_COMPARISON = View(
    "grid_factor_comparison",
    "Calculated and official factors",
    "Aprēķinātie un oficiālie faktori",
    "Each calculated factor beside the official national one of its year.",
    (
        YEAR,
        PRODUCT,
        PRODUCER,
        _FACTOR.but(name="calculated_t_per_mwh", en="Calculated factor", lv="Aprēķinātais faktors", optional=True),
        _FACTOR.but(name="official_t_per_mwh", en="Official factor", lv="Oficiālais faktors", optional=True),
        Column("difference_percent", "number", "Difference", "Atšķirība", "%", "From the official.", optional=True),
        PROVISIONAL,
    ),
    method="grid",
    key=("year", "product", "producer"),
)

LINE_ITEM = ITEM.but(options=(Option("waste", "Waste", "Atkritumi"),))
MEASURE_LINES = Result(
    "measure_lines",
    "Emissions of measures in detail",
    "Pasākumu emisijas detalizēti",
    "Each item's emissions before or after a measure. The two states are alternatives: never add them.",
    (
        *_PERIOD,
        KIND,
        ITEM.but(kind="text", code_lists=()),
        GAS,
        amount("energy_mwh", "Fuel or energy used", "Patērētā enerģija", "MWh", "Where it is known.", optional=True),
        amount("mass_t", "Mass of the gas", "Gāzes masa", "t"),
        amount("co2e_t", "CO2 equivalent", "CO2 ekvivalents", "t", _AR4),
        Column("category", "text", "Category", "Kategorija", doc="CRT code."),
        Column("equation", "text", "Equation", "Vienādojums"),
        PROVISIONAL,
        YEAR.but(
            name="compared_year",
            en="Year compared",
            lv="Salīdzinājuma gads",
            doc="Whose factors and production the line takes: for a before line, the latest year after.",
            aliases=(),
        ),
        Column(
            "working",
            "text",
            "Calculation",
            "Aprēķins",
            doc="The formula of `co2e_t`, with its numbers.",
            optional=True,
        ),
    ),
    method="measures",
    key=(*_PERIOD_KEY, "kind", "item", "gas", "category", "equation"),
    entity="project",
    by_year=False,
)
MEASURE_BIOGAS = Result(
    "measure_biogas",
    "Biogas of measures",
    "Pasākumu biogāze",
    "The gas that a measure's waste can give, and how much of it is recovered.",
    (
        *_PERIOD,
        amount("potential_m3", "Biogas potential", "Biogāzes potenciāls", "m3"),
        amount("recovered_m3", "Recovered", "Atgūts", "m3"),
        amount("ch4_avoided_t", "Methane avoided", "Novērstais metāns", "t", "In the lesser of the two volumes."),
        amount("ch4_emitted_t", "Methane emitted", "Emitētais metāns", "t", "In the rest of the potential."),
    ),
    method="measures",
    key=_PERIOD_KEY,
    entity="project",
    by_year=False,
)
APART_BY = Column(
    "apart_by",
    "code",
    "Not added, by",
    "Nesummē saskaņā ar",
    doc="The point of the regulation that keeps the measure out of its project's total. Empty if it is added.",
    optional=True,
    options=(Option("point_34", "point 34", "34. punktu"), Option("point_43", "point 43", "43. punktu")),
)
MEASURE_EFFECTS = Result(
    "measure_effects",
    "Effects of measures",
    "Pasākumu ietekme",
    "A year's emissions before and after each measure. A measure with several years after it has a row for each.",
    (
        PROJECT,
        MEASURE.but(doc=""),
        YEAR.but(doc="Of the after rows."),
        YEAR.but(name="before_year", en="Year before", lv="Gads pirms", doc="Of the before rows.", aliases=()),
        *_EFFECT,
        APART_BY,
    ),
    method="measures",
    key=("project", "measure", "year"),
    entity="project",
    by_year=False,
)
PROJECT_EFFECTS = Result(
    "project_effects",
    "Effects of projects",
    "Projektu ietekme",
    "The sum of those of a project's measures that the regulation adds up, each in its latest year. Empty if none is.",
    (
        PROJECT,
        Column("measure_count", "integer", "Measures", "Pasākumu skaits"),
        *(column.but(optional=column.kind == "number") for column in _EFFECT),
        Column("apart_count", "integer", "Measures not in the total", "Kopsummā neiekļautie pasākumi"),
        amount(
            "repeated_co2e_t",
            "Emissions before that several measures share",
            "Vairākiem pasākumiem kopīgās emisijas pirms",
            "t CO2e/year",
            "Taken off the sum of the measures' emissions before. Empty if they share no load.",
            optional=True,
        ),
        Column(
            "overlap_co2e_t",
            "number",
            "Reduction that they would count twice",
            "Divreiz skaitītais samazinājums",
            "t CO2e/year",
            "Taken off the sum of the measures' reductions.",
            optional=True,
        ),
    ),
    method="measures",
    key=("project",),
    entity="project",
)
MEASURE_EMISSIONS = emissions_part("measure_emissions", "measures")
