"""What the inventory's staff give about wastewater, the IPCC's factors, and the results."""

from pipelines.methods.inventory.tables.national import activity_table
from pipelines.methods.wastewater import WASTEWATER
from pipelines.tables.common import YEAR, amount, emissions_part, percent, problems_part
from pipelines.tables.model import Column, InputTable, Wide, code_list, factor_seed
from pipelines.tables.notes import NoteTemplate

METHOD = WASTEWATER.name
DOMESTIC, INDUSTRIAL = "5.D.1", "5.D.2"

SYSTEMS = code_list(
    "wastewater_systems",
    "Wastewater pathways",
    "Notekūdeņu ceļi",
    "The ways in which wastewater is treated or discharged.",
    Column("collected", "flag", "Collected", "Savākti", doc="By a sewer, which also takes industry's organic load."),
    method=METHOD,
)
INDUSTRIES = code_list(
    "wastewater_industries",
    "Industries",
    "Nozares",
    "The industries whose organic load the IPCC's defaults give from their product.",
    method=METHOD,
)
PATHWAY = Column(
    "pathway", "code", "Pathway", "Attīrīšanas vai novadīšanas veids", code_lists=(SYSTEMS.name,), aliases=("Ceļš",)
)
INDUSTRY = Column("industry", "text", "Industry", "Nozare", doc="Any name, where the COD is given.")

CONSTANTS = factor_seed(
    "wastewater_constants",
    "Wastewater constants",
    "Notekūdeņu konstantes",
    "Organic load, methane capacity, nitrogen and N2O factors.",
    method=METHOD,
)
PATHWAY_FACTORS = factor_seed(
    "wastewater_pathway_factors",
    "Pathways' factors",
    "Notekūdeņu ceļu koeficienti",
    "The methane correction factor of each pathway, for domestic and for industrial wastewater.",
    PATHWAY,
    method=METHOD,
)
INDUSTRY_FACTORS = factor_seed(
    "wastewater_industry_factors",
    "Industries' factors",
    "Nozaru koeficienti",
    "Wastewater for a tonne of product, and its COD.",
    INDUSTRY.but(name="industry_code", kind="code", code_lists=(INDUSTRIES.name,), doc=""),
    method=METHOD,
)
BOUNDS = factor_seed(
    "wastewater_bounds",
    "Believable ranges for wastewater",
    "Ticamās robežas notekūdeņiem",
    "Beyond these bounds, a figure raises a question or an error. They enter no result.",
    method=METHOD,
)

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

EMISSIONS = emissions_part("wastewater_emissions", METHOD)
PROBLEMS = problems_part("wastewater_balance_problems", METHOD)
ACTIVITY = activity_table(
    "wastewater_activity",
    "Wastewater, as reported",
    "Notekūdeņi ziņošanas tabulām",
    "The cells of Table 5.D, but for the totals of each gas.",
    METHOD,
)

NO_PLANTS = NoteTemplate(
    "no_advanced_plants",
    "No advanced plants were given, so their N2O is not estimated",
    "Modernas attīrīšanas iekārtas nav norādītas, tāpēc to N2O nav aplēsts",
)
QUESTIONED = NoteTemplate(
    "wastewater_questioned",
    "There is an open question about the wastewater data",
    "Ir neatbildēts jautājums par notekūdeņu datiem",
)
