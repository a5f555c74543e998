"""What the inventory's staff give about wastewater."""

from pipelines.methods.wastewater.tables.seeds import INDUSTRY, METHOD, PATHWAY
from pipelines.tables.common import YEAR, amount, percent
from pipelines.tables.model import InputTable, Wide

RECOVERY = (
    amount("ch4_flared_t", "Methane flared", "Lāpā sadedzinātais metāns", "t", optional=True),
    amount("ch4_energy_t", "Methane used for energy", "Enerģijai izmantotais metāns", "t", optional=True),
)
POPULATION = InputTable(
    "wastewater_population",
    "Population and protein",
    "Iedzīvotāji un olbaltumvielas",
    "The nation's people and the protein that they eat. It gives the N2O of domestic wastewater.",
    (
        YEAR,
        amount("population", "Population", "Iedzīvotāju skaits", "persons").but(aliases=("Iedzīvotāji",)),
        amount("protein_kg", "Protein for a person", "Olbaltumvielas uz cilvēku", "kg/year", "Not grams a day.").but(
            aliases=("Protein", "Protein consumption", "Olbaltumvielas")
        ),
        amount("bod_g_day", "BOD for a person", "BSP uz cilvēku", "g/day", optional=True),
        amount("sludge_n_t", "Nitrogen removed with sludge", "Ar dūņām izvadītais slāpeklis", "t", optional=True),
        percent(
            "advanced_plant_percent",
            "Served by advanced plants",
            "Apkalpo modernas attīrīšanas iekārtas",
            "People whose plant nitrifies and denitrifies.",
            optional=True,
        ),
    ),
    method=METHOD,
    key=("year",),
)
PATHWAYS = InputTable(
    "wastewater_pathways",
    "Domestic wastewater",
    "Sadzīves notekūdeņi",
    "The share of people on each pathway. It gives the methane of domestic wastewater. A year adds up to 100%.",
    (
        YEAR,
        PATHWAY,
        percent("population_percent", "Share of the population", "Iedzīvotāju daļa"),
        amount(
            "sludge_bod_t", "BOD removed with sludge", "Ar dūņām izvadītais BSP", "t", "Not its mass.", optional=True
        ),
        *RECOVERY,
    ),
    method=METHOD,
    key=("year", "pathway"),
    wide=Wide("population_percent", ("pathway", "year")),
)
INDUSTRIAL_WASTEWATER = InputTable(
    "industrial_wastewater",
    "Industrial wastewater",
    "Rūpnieciskie notekūdeņi",
    "Wastewater that industry treats or discharges itself. What it sends to a public sewer is in the domestic.",
    (
        YEAR,
        INDUSTRY,
        PATHWAY,
        amount("product_t", "Product", "Produkcija", "t", "Used where no COD is given.", optional=True),
        amount("cod_t", "COD in the wastewater", "ĶSP notekūdeņos", "t", optional=True).but(aliases=("COD", "ĶSP")),
        amount(
            "sludge_cod_t", "COD removed with sludge", "Ar dūņām izvadītais ĶSP", "t", "Not its mass.", optional=True
        ),
        amount("effluent_n_t", "Nitrogen in the effluent", "Slāpeklis izplūdē", "t", optional=True),
        *RECOVERY,
    ),
    method=METHOD,
    key=("year", "industry", "pathway"),
)
