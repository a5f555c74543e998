"""The nation's own composting, digestion and burning, and the carbon that its landfills store for good."""

from dataclasses import replace

from pipelines.methods.inventory.tables.national import activity_table
from pipelines.methods.waste import NATIONAL_TREATMENT
from pipelines.methods.waste.tables.columns import NATIONAL
from pipelines.methods.waste.tables.inputs import BIOGAS, WASTE_FLOWS
from pipelines.tables.common import PROVISIONAL, YEAR, amount, emissions_part
from pipelines.tables.model import InputTable, Result

METHOD = NATIONAL_TREATMENT.name


def _declare_nations_rows(table: InputTable, en: str, lv: str) -> InputTable:
    doc = f"The rows of `{table.name}` that are named Latvia. They hold the organisations' own: never add the two."
    return replace(table, name=f"national_{table.name}", en=en, lv=lv, doc=doc, method=METHOD, rows_of=table.name)


NATIONAL_WASTE_FLOWS = _declare_nations_rows(WASTE_FLOWS, "National waste flows", "Atkritumu plūsmas valstī")
NATIONAL_BIOGAS = _declare_nations_rows(BIOGAS, "National biogas", "Biogāze valstī")

NATIONAL_TREATMENT_EMISSIONS = emissions_part("national_treatment_emissions", METHOD)
NATIONAL_TREATMENT_ACTIVITY = activity_table(
    "national_treatment_activity",
    "National treatment, as reported",
    "Apstrāde valstī ziņošanas tabulām",
    "The cells of Tables 5.B and 5.C that the nation's flows give. Under 5.C, `a` is the biogenic part and `b` the "
    "rest, by the fossil share of each waste's carbon.",
    METHOD,
)

NATIONAL_STORED_CARBON = Result(
    "national_stored_carbon",
    "Carbon stored in landfills",
    "Poligonos uzkrātais ogleklis",
    "Carbon that never decomposes (IPCC equation 3A1.19), as CO2. A memo item: add it to no total.",
    (
        YEAR,
        amount("added_co2_t", "Added in the year", "Gada pieaugums", "t CO2", "Category 5.F.2."),
        amount("stored_co2_t", "Stored so far", "Uzkrāts kopā", "t CO2", "Category 5.F.1, from the first deposit."),
        PROVISIONAL,
    ),
    method=NATIONAL,
    key=("year",),
)
