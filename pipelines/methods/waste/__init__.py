"""The waste-sector model: the nation's solid waste, and each organisation's year. Equation numbers are the source's.

An organisation takes a share of the nation's landfill stock, and never changes it.
"""

from pipelines.tables.methods import Method

NATIONAL_LANDFILL = Method(
    "national_landfill", "National landfill methane", "Valsts poligonu metāns", position=10, national=True
)
NATIONAL_TREATMENT = Method(
    "national_treatment",
    "National composting, digestion and burning",
    "Kompostēšana, pārstrāde un sadedzināšana valstī",
    position=11,
    national=True,
)
WASTE = Method(
    "waste", "Waste management", "Atkritumu apsaimniekošana", position=20, in_national_sums=True, reports_yearly=True
)
WASTE_PLAN = Method("waste_plan", "Waste plans", "Atkritumu apsaimniekošanas plāni", position=25, of_plans=True)
