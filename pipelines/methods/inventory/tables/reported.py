"""The figures of inventory submissions: those read from workbooks, those shipped, and both together."""

from pipelines.tables.common import YEAR, amount
from pipelines.tables.model import CITATION, ORIGIN, Column, InputTable, Option, Result, Seed, code_list

METHOD = "inventory"
LATVIA = "LVA"
GASES = ("CO2", "CH4", "N2O", "NH3")

PARTIES = code_list(
    "inventory_parties",
    "Parties",
    "Puses",
    "Who submits inventories, by ISO 3166 alpha-3 code. The other names are those that workbooks use.",
    method=METHOD,
)

PARTY = Column("party", "code", "Party", "Puse", doc="ISO 3166 alpha-3.", code_lists=(PARTIES.name,))
SUBMISSION = Column(
    "submission",
    "year",
    "Inventory submission",
    "Inventarizācijas iesniegums",
    doc="Submissions are alternatives: never add them.",
)
CATEGORY = Column("category", "text", "Category", "Kategorija", doc="CRT code with dots, or NFR code for NH3.")
ITEM = Column(
    "item",
    "code",
    "Reported item",
    "Ziņotais postenis",
    doc="`waste` is dry mass under 5.B, and wet mass elsewhere.",
    options=(
        *(Option(gas, gas, gas) for gas in GASES),
        Option("waste", "Waste", "Atkritumi"),
        Option("ch4_flared", "CH4 flared", "Lāpā sadedzinātais CH4"),
        Option("ch4_energy", "CH4 used for energy", "Enerģijai izmantotais CH4"),
        Option("mcf", "Methane correction factor", "Metāna korekcijas koeficients"),
        Option("organic", "Total organic product", "Kopējā organiskā slodze"),
        Option("sludge", "Organic load removed with sludge", "Ar dūņām izvadītā organiskā slodze"),
        Option("effluent_n", "Nitrogen in effluent", "Slāpeklis izplūdē"),
        Option("n2o_plants", "N2O from plants", "N2O no attīrīšanas iekārtām"),
        Option("n2o_effluent", "N2O from effluent", "N2O no izplūdes"),
    ),
)
VALUE = amount("value", "Value", "Vērtība", "t", "Recovery is positive too. `mcf` is a fraction.", optional=True)
NOTATION = Column("notation", "text", "Notation keys", "Apzīmējumi", doc="In place of a value: `NE,NA`.", optional=True)
FIGURE = (PARTY, SUBMISSION, YEAR, CATEGORY, ITEM)
FIGURE_KEY = tuple(column.name for column in FIGURE)

INVENTORY_CELLS = InputTable(
    "inventory_cells",
    "Inventory workbooks",
    "Inventarizācijas darbgrāmatas",
    "The cells read from CRT, CRF and NFR workbooks. They are published in `inventory_reported`.",
    (*FIGURE, VALUE, NOTATION),
    method=METHOD,
    key=FIGURE_KEY,
    published=False,
)

REPORTED_TREATMENT = Seed(
    "reported_treatment",
    "Reported emissions of waste treatment",
    "Ziņotās atkritumu apstrādes emisijas",
    "Categories 5.B to 5.D in Latvia's UNFCCC submissions, and the notation keys of 5.A, whose figures are in "
    "`reported_methane`. Submissions are alternatives: never add them.",
    (
        SUBMISSION,
        YEAR,
        CATEGORY,
        ITEM,
        amount("reported_kt", "Reported", "Ziņots", "kt", optional=True),
        NOTATION,
        *CITATION,
    ),
    method=METHOD,
    key=("submission", "year", "category", "item"),
)

REPORTED_CO2E = Seed(
    "reported_co2e",
    "Reported CO2 equivalent",
    "Ziņotais CO2 ekvivalents",
    "A submission that is known only as CO2e by AR5, and so serves for comparison alone. A category holds its "
    "children: never add the two.",
    (SUBMISSION, YEAR, CATEGORY, amount("co2e_kt", "Reported", "Ziņots", "kt CO2e"), *CITATION),
    method=METHOD,
    key=("submission", "year", "category"),
)

INVENTORY_REPORTED = Result(
    "inventory_reported",
    "Reported by the inventory",
    "Inventarizācijā ziņotais",
    "What each inventory submission reports, from its workbooks or as shipped. A category holds its children, and "
    "submissions are alternatives: never add either.",
    (
        *FIGURE,
        VALUE,
        NOTATION,
        *(column.but(optional=True) for column in ORIGIN),
        Column("cell", "text", "Cell", "Šūna", optional=True),
        Column("source", "text", "Source", "Avots", doc="Of a shipped figure, which has no file.", optional=True),
    ),
    method=METHOD,
    key=FIGURE_KEY,
)
