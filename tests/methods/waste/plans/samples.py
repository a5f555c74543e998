"""A small region, and a second route to its landfill's methane."""

import math

from tests.methods.waste.test_national import CH4_PER_DECOMPOSED, generated_by_cohort

METHODS = ["waste_plan"]
FLOWS = "organization,year,scenario,waste_type,treatment,tonnes,handed_to\n"
HISTORY = {2021: 8000, 2022: 9000, 2023: 9500}
ACTUAL = {
    "history.csv": "organization,year,site_type,waste_type,tonnes\n"
    + "".join(f"Site,{year},managed,food,{tonnes}\n" for year, tonnes in HISTORY.items()),
    "flows.csv": FLOWS
    + "Site,2024,,food,landfill,10000,\nSite,2024,,food,digestion,2000,\nWorks,2024,,garden,composting,5000,\n",
    "gas.csv": """
        organization,year,origin,recovered_m3,energy_m3,flared_m3,ch4_percent
        Site,2024,managed_landfill,100000,75000,25000,50
        Site,2024,digestion,200000,200000,0,60
    """,
    "energy.csv": "organization,year,use,carrier,amount,unit\nSite,2024,transport,diesel,10000,l",
    "regions.csv": "organization,region,share_percent\nSite,Vidzeme,\nWorks,Vidzeme,40\nWorks,Latgale,60",
}
# IPCC 2006, volume 5, table 4.1, with the warming potentials of AR5.
COMPOSTING_CO2E = (4 * 28 + 0.24 * 265) / 1000
NOT_OXIDISED = 0.91


def generated(tonnes, year):
    return generated_by_cohort(tonnes, year, doc=0.15, k=0.185)


def still_to_come(tonnes, year):
    """The methane that the food landfilled by the end of the year has yet to generate."""
    left = (t * math.exp(-0.185 * (year - deposited)) for deposited, t in tonnes.items() if deposited <= year)
    return sum(left) * 0.15 * 0.5 * CH4_PER_DECOMPOSED
