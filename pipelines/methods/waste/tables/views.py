"""The source's result sheets, and other views of the waste model."""

from pipelines.methods.waste.tables.columns import ORGANIZATION, REGION, REPORT, SITE_TYPE, TREATMENT
from pipelines.methods.waste.tables.inputs import CATEGORY, SUBMISSION_YEAR
from pipelines.tables.common import PROVISIONAL, SCENARIO, SOURCE, YEAR, amount
from pipelines.tables.model import Column, View
from pipelines.tables.views import CO2E

BIOGENIC_CO2 = amount("biogenic_co2_t", "Biogenic CO2", "Biogēnais CO2", "t", "A memo item.")
ORGANIZATIONS = Column("organizations", "integer", "Organisations counted", "Organizāciju skaits")

WASTE_FOSSIL = View(
    "waste_fossil",
    "Fossil emissions",
    "Fosilās emisijas",
    "Each organisation's emissions by source, all but biogenic CO2.",
    (*REPORT, SOURCE, CO2E, PROVISIONAL),
    method="waste",
)
WASTE_BIOGENIC = View(
    "waste_biogenic",
    "Biogenic emissions",
    "Biogēnās emisijas",
    "Each organisation's biogenic CO2 by source. It is no part of a total.",
    (*REPORT, SOURCE, BIOGENIC_CO2, PROVISIONAL),
    method="waste",
)
WASTE_BY_GAS = View(
    "waste_by_gas",
    "Detailed results",
    "Detalizēti rezultāti",
    "Each organisation's emissions by activity and gas.",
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
    "Each what-if beside the actual year, by source. A source that the what-if leaves out counts as ended, "
    "but waste already landfilled goes on emitting.",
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
    "Accepted organisations added up by region, with their bought electricity. Waste handed on counts for its "
    "receiver. Those without a region are under `not stated`. One with no rows in a scenario counts as in that "
    "actual year.",
    (REGION.but(doc=""), YEAR, SCENARIO, ORGANIZATIONS, CO2E, PROVISIONAL),
    method="waste",
)
PER_TONNE = amount("co2e_t_per_t", "Emissions per tonne", "Emisijas uz tonnu", "t CO2e/t")
WASTE_PER_TONNE = View(
    "waste_per_tonne",
    "Emissions per tonne handled",
    "Emisijas uz apsaimniekoto tonnu",
    "Each organisation's actual year beside its peers', who are the other organisations of that year. A landfill's "
    "emissions come from earlier years' waste, so compare those with the same main treatment.",
    (
        ORGANIZATION,
        YEAR,
        TREATMENT.but(name="main_treatment", en="Main treatment", lv="Galvenais apstrādes veids", doc="By tonnes."),
        amount("handled_t", "Waste handled", "Apsaimniekots", "t", "The most of collected, pretreated and treated."),
        CO2E,
        PER_TONNE,
        Column("peers", "integer", "Peers", "Citas organizācijas"),
        PER_TONNE.but(name="peer_median_t_per_t", en="Peers' median", lv="Citu organizāciju mediāna", optional=True),
        PER_TONNE.but(
            name="alike_median_t_per_t",
            en="Median of peers with the same main treatment",
            lv="Mediāna ar tādu pašu galveno apstrādi",
            optional=True,
        ),
        Column("rank", "integer", "Rank", "Vieta", doc="1 is the lowest per tonne in that year."),
        PROVISIONAL,
    ),
    method="waste",
)
LANDFILL_STOCK_COVERAGE = View(
    "landfill_stock_coverage",
    "Coverage of the national stock",
    "Valsts uzkrājuma pārklājums",
    "Organisations' closing stocks added up (equation 2.4.11), beside the nation's. Actual years only, and "
    "waste handed on counts once.",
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
    "The national model beside each inventory submission. The stand-in for unmanaged sites is calculated back from "
    "one of them, so its agreement up to 2001 proves nothing.",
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
