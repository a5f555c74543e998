"""Views over every method."""

from pipelines.tables.common import ENTITY, METHOD, PROVISIONAL, SCENARIO, YEAR
from pipelines.tables.model import Column, View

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
        CO2E,
        Column("memo_co2e_t", "number", "Memo items", "Informatīvie posteņi", "t", "Never added to the total."),
        Column("nh3_t", "number", "Ammonia", "Amonjaks", "t"),
        PROVISIONAL,
    ),
)
