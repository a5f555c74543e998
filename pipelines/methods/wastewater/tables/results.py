"""What the wastewater method calculates."""

from pipelines.methods.inventory.tables.national import activity_table
from pipelines.methods.wastewater.tables.seeds import METHOD
from pipelines.tables.common import emissions_part, problems_part

DOMESTIC, INDUSTRIAL = "5.D.1", "5.D.2"

EMISSIONS = emissions_part("wastewater_emissions", METHOD)
PROBLEMS = problems_part("wastewater_balance_problems", METHOD)
ACTIVITY = activity_table(
    "wastewater_activity",
    "Wastewater, as reported",
    "Notekūdeņi ziņošanas tabulām",
    "The cells of Table 5.D, but for the totals of each gas.",
    METHOD,
)
