"""Views over every method."""

from pipelines.tables.common import ENTITY, METHOD, PROVISIONAL, SCENARIO, YEAR
from pipelines.tables.model import Column, Option, View

CO2E = Column("co2e_t", "number", "CO2 equivalent", "CO2 ekvivalents", "t", "Without memo items.")

EMISSION_TOTALS = View(
    "emission_totals",
    "Emission totals",
    "Emisiju kopsummas",
    "One row for each entity, year and scenario of a method.",
    (
        METHOD,
        ENTITY,
        YEAR,
        SCENARIO,
        CO2E.but(doc="Without memo items. For a farm it is N2O alone."),
        Column("memo_co2e_t", "number", "Memo items", "Informatīvie posteņi", "t", "Never added to the total."),
        Column("nh3_t", "number", "Ammonia", "Amonjaks", "t"),
        PROVISIONAL,
    ),
)

START_WITH = (
    *("emission_totals", "national_emissions", "submitted_emissions", "treated_waste", "emissions"),
    *("submissions", "problems", "factors", "forest_project_summary", "farm_summary"),
)
RECORDS = (
    *("contents", "release", "release_files", "release_libraries", "settings", "methods", "reporting_year"),
    *("submissions", "problems", "readings", "provenance"),
)
KINDS = (
    Option("input", "Accepted rows of the inbox", "Pieņemtās ievaddatu rindas"),
    Option("factor", "Coefficients with their sources", "Koeficienti ar avotiem"),
    Option("code list", "Valid values of a column", "Kolonnas derīgās vērtības"),
    Option("result", "Calculated", "Aprēķināts"),
    Option("record", "How the release was made", "Kā laidiens tapis"),
    Option("own view", "From the data folder's sql/", "No datu mapes sql/"),
)
CONTENTS = View(
    "contents",
    "Contents",
    "Saturs",
    "Every table and view of this release, with the ten to start with first.",
    (
        Column("name", "text", "Table or view", "Tabula vai skats"),
        Column("kind", "code", "Kind", "Veids", doc="What it is to the calculation.", options=KINDS),
        METHOD.but(doc="`common` if it belongs to no one method."),
        Column("start_here", "integer", "Start here", "Sāciet šeit", doc="1 to 10, else empty.", optional=True),
        Column("description", "text", "What it holds", "Saturs"),
    ),
)
