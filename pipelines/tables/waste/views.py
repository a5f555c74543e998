"""The source's result sheets, and other views of the waste model."""

from pipelines.tables.common import PROVISIONAL, SCENARIO, SOURCE, YEAR, amount
from pipelines.tables.model import Column, View
from pipelines.tables.views import CO2E
from pipelines.tables.waste.columns import REGION, REPORT, SITE_TYPE
from pipelines.tables.waste.inputs import CATEGORY, SUBMISSION_YEAR

BIOGENIC_CO2 = amount("biogenic_co2_t", "Biogenic CO2", "Biogēnais CO2", "t", "A memo item.")
ORGANIZATIONS = Column("organizations", "integer", "Organisations counted", "Organizāciju skaits")

WASTE_FOSSIL = View(
    "waste_fossil",
    "Fossil emissions",
    "Fosilās emisijas",
    "The source's first result table: all but biogenic CO2, by source.",
    (*REPORT, SOURCE, CO2E, PROVISIONAL),
    method="waste",
)
WASTE_BIOGENIC = View(
    "waste_biogenic",
    "Biogenic emissions",
    "Biogēnās emisijas",
    "The source's second result table.",
    (*REPORT, SOURCE, BIOGENIC_CO2, PROVISIONAL),
    method="waste",
)
WASTE_BY_GAS = View(
    "waste_by_gas",
    "Detailed results",
    "Detalizēti rezultāti",
    "The source's detailed sheet: each activity by gas.",
    (
        *REPORT,
        SOURCE,
        Column("activity", "text", "Activity", "Darbība"),
        amount("co2_t", "Fossil CO2", "Fosilais CO2", "t"),
        amount("ch4_t", "Methane", "Metāns", "t"),
        amount("n2o_t", "Nitrous oxide", "Dislāpekļa oksīds", "t"),
        CO2E,
        BIOGENIC_CO2,
        PROVISIONAL,
    ),
    method="waste",
)
WASTE_SCENARIOS = View(
    "waste_scenarios",
    "What-if scenarios",
    "Scenāriji",
    "Each what-if beside the actual year, by source. A source that the what-if leaves out counts as ended.",
    (
        *REPORT,
        SOURCE,
        amount("actual_co2e_t", "Actual", "Faktiski", "t", "Empty if the year has no actual submission."),
        amount("scenario_co2e_t", "In the scenario", "Scenārijā", "t"),
        Column("change_co2e_t", "number", "Change", "Izmaiņa", "t"),
    ),
    method="waste",
)
WASTE_BY_REGION = View(
    "waste_by_region",
    "Totals by waste region",
    "Kopsummas pa reģioniem",
    "Accepted organisations added up by region. Those without one are under `not stated`.",
    (REGION.but(doc=""), YEAR, SCENARIO, ORGANIZATIONS, CO2E, PROVISIONAL),
    method="waste",
)
LANDFILL_STOCK_COVERAGE = View(
    "landfill_stock_coverage",
    "Coverage of the national stock",
    "Valsts uzkrājuma pārklājums",
    "Organisations' closing stocks added up (equation 2.4.11), beside the nation's. Actual years only.",
    (
        YEAR,
        SITE_TYPE,
        ORGANIZATIONS,
        amount("organizations_ddocm_t", "Organisations' closing stock", "Organizāciju uzkrājums", "t C"),
        amount("national_ddocm_t", "National closing stock", "Valsts uzkrājums", "t C"),
        amount("coverage_percent", "Coverage", "Pārklājums", "%"),
    ),
    method="waste",
)
MODELLED_AND_REPORTED = View(
    "landfill_modelled_and_reported",
    "Modelled and reported methane",
    "Modelētais un ziņotais metāns",
    "The national model beside each inventory submission. The model is not fitted to them.",
    (
        SUBMISSION_YEAR,
        YEAR,
        CATEGORY,
        amount("ch4_modelled_t", "Modelled", "Modelēts", "t"),
        amount("ch4_reported_t", "Reported", "Ziņots", "t"),
        Column("difference_percent", "number", "Modelled above reported", "Starpība", "%"),
        PROVISIONAL,
    ),
    method="national_landfill",
)
