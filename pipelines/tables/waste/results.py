"""What the waste model calculates."""

from pipelines.tables.common import PROVISIONAL, YEAR, amount, emissions_part, problems_part
from pipelines.tables.model import CELLS, ORIGIN, Column, Result
from pipelines.tables.waste import inputs
from pipelines.tables.waste.columns import GAS_ORIGIN, REPORT, REPORT_KEY, SITE_TYPE, TONNES, TREATMENT, WASTE_TYPE

NATIONAL = "national_landfill"
SERIES = (SITE_TYPE, WASTE_TYPE)
DEPOSITED = amount("ddocm_deposited_t", "Decomposable carbon deposited", "Apglabātais DDOCm", "t C", "Equation 2.4.1.")
GENERATED = amount("ch4_generated_t", "Methane generated", "Radītais metāns", "t", "Equations 2.4.6 and 2.4.9.")
RECOVERED = amount("ch4_recovered_t", "Methane recovered", "Atgūtais metāns", "t")
DECAY = (
    amount("ddocm_opening_t", "Decomposable carbon at the year's start", "DDOCm gada sākumā", "t C"),
    DEPOSITED,
    amount("ddocm_decomposed_t", "Carbon decomposed", "Sadalījies DDOCm", "t C", "Equations 2.4.5 and 2.4.8."),
    amount("ddocm_closing_t", "Decomposable carbon at the year's end", "DDOCm gada beigās", "t C", "2.4.4 and 2.4.7."),
    GENERATED,
    PROVISIONAL,
)
METHANE = (
    SITE_TYPE,
    GENERATED,
    RECOVERED,
    amount("ch4_emitted_t", "Methane emitted", "Emitētais metāns", "t", "Equation 2.4.12."),
    PROVISIONAL,
)

WASTE_COMPOSITION = Result(
    "waste_composition",
    "Composition used",
    "Izmantotais sastāvs",
    "How mixed waste and separated biowaste were split into types.",
    (
        Column("blend", "text", "Blend", "Maisījums"),
        Column("from_year", "integer", "First year", "Pirmais gads", doc="Empty: no first year.", optional=True),
        Column("until_year", "integer", "Last year", "Pēdējais gads", doc="Empty: no last year.", optional=True),
        WASTE_TYPE,
        amount("share", "Share", "Īpatsvars", "fraction"),
        PROVISIONAL,
    ),
    method=NATIONAL,
    key=("blend", "from_year", "waste_type"),
)
NATIONAL_DEPOSITS = Result(
    "national_deposits",
    "National deposits",
    "Valstī apglabātais",
    "The national history in use, from the inbox or the stand-in, by the series in which it decays.",
    (
        YEAR,
        *SERIES,
        TONNES.but(optional=True, doc="Empty where the stand-in gives carbon only."),
        DEPOSITED,
        PROVISIONAL,
    ),
    method=NATIONAL,
    key=("year", "site_type", "waste_type"),
)
NATIONAL_OPENING_STOCK = Result(
    "national_opening_stock",
    "National opening stock",
    "Valsts sākuma uzkrājums",
    "The opening stock in use, from the inbox or the stand-in.",
    (YEAR, *SERIES, inputs.LANDFILL_OPENING_STOCK.column("ddocm_t"), PROVISIONAL),
    method=NATIONAL,
    key=("site_type", "waste_type"),
)
NATIONAL_DECAY = Result(
    "national_decay",
    "National decay",
    "Sadalīšanās valstī",
    "First-order decay in Latvia's landfills. Unmanaged sites decay as one mixed series.",
    (YEAR, *SERIES, *DECAY),
    method=NATIONAL,
    key=("year", "site_type", "waste_type"),
)
NATIONAL_METHANE = Result(
    "national_methane",
    "National landfill methane",
    "Poligonu metāns valstī",
    "Methane generated, recovered and emitted by Latvia's landfills.",
    (YEAR, *METHANE),
    method=NATIONAL,
    key=("year", "site_type"),
)
NATIONAL_REPORTED = Result(
    "national_reported_methane",
    "Reported methane in use",
    "Izmantotais ziņotais metāns",
    "Reported landfill methane, shipped and from the inbox. Never mix submissions.",
    inputs.LANDFILL_REPORTED.columns,
    method=NATIONAL,
    key=inputs.LANDFILL_REPORTED.key,
)
NATIONAL_EMISSIONS = emissions_part("national_landfill_emissions", NATIONAL)
NATIONAL_RECOVERY_PROBLEMS = problems_part("national_recovery_problems", NATIONAL)

TYPED_FLOWS = Result(
    "typed_flows",
    "Waste flows by type",
    "Atkritumu plūsmas pa veidiem",
    "Waste flows above zero, with each six-digit code replaced by its waste type.",
    (*inputs.WASTE_FLOWS.columns, *ORIGIN, CELLS),
    method="waste",
    entity="organization",
    published=False,
)
ORGANIZATION_DECAY = Result(
    "organization_decay",
    "Organisations' decay",
    "Sadalīšanās organizācijās",
    "Each organisation's landfill carbon in a reporting year.",
    (
        *REPORT,
        *SERIES,
        amount(
            "national_share",
            "Share of the national stock",
            "Daļa no valsts uzkrājuma",
            "fraction",
            "Equation 2.4.10. Empty where the organisation's own history is used.",
            optional=True,
        ),
        *DECAY,
    ),
    method="waste",
    key=(*REPORT_KEY, "site_type", "waste_type"),
    entity="organization",
)
ORGANIZATION_METHANE = Result(
    "organization_methane",
    "Organisations' landfill methane",
    "Organizāciju poligonu metāns",
    "Methane generated, recovered and emitted, by organisation and kind of site.",
    (*REPORT, *METHANE),
    method="waste",
    key=(*REPORT_KEY, "site_type"),
    entity="organization",
)
COMMITTED_METHANE = Result(
    "waste_committed_methane",
    "Committed methane",
    "Nākotnē sagaidāmais metāns",
    "Methane that the year's deposit will give over its whole decay. It is no part of the year's emissions.",
    (
        *REPORT,
        *SERIES,
        DEPOSITED,
        GENERATED.but(name="ch4_committed_t", doc="Over all years, before recovery and oxidation."),
        amount("co2e_t", "CO2 equivalent", "CO2 ekvivalents", "t"),
        PROVISIONAL,
    ),
    method="waste",
    key=(*REPORT_KEY, "site_type", "waste_type"),
    entity="organization",
)
RECOVERED_METHANE = Result(
    "waste_recovered_methane",
    "Recovered methane",
    "Atgūtais metāns",
    "The source's third result table.",
    (
        *REPORT,
        GAS_ORIGIN,
        RECOVERED,
        amount("ch4_energy_t", "Burnt for energy", "Izmantots enerģijai", "t"),
        amount("ch4_flared_t", "Flared", "Sadedzināts lāpā", "t"),
        amount("co2e_t", "CO2 equivalent of the recovered methane", "Atgūtā metāna CO2 ekvivalents", "t"),
    ),
    method="waste",
    key=(*REPORT_KEY, "origin"),
    entity="organization",
)
CIRCULARITY = Result(
    "waste_circularity",
    "Circularity",
    "Aprite",
    "The share of collected waste that goes to each treatment (equation 5.4.5).",
    (
        *REPORT,
        TREATMENT.but(doc=""),
        TONNES,
        amount("collected_t", "Collected", "Savākts", "t", "The sum of the treatments where none is reported."),
        amount("share_percent", "Share", "Īpatsvars", "%"),
    ),
    method="waste",
    key=(*REPORT_KEY, "treatment"),
    entity="organization",
)
LANDFILL_EMISSIONS = emissions_part("waste_landfill_emissions", "waste")
TREATMENT_EMISSIONS = emissions_part("waste_treatment_emissions", "waste")
BIOGAS_EMISSIONS = emissions_part("waste_biogas_emissions", "waste")
ENERGY_EMISSIONS = emissions_part("waste_energy_emissions", "waste")
RECOVERY_PROBLEMS = problems_part("waste_recovery_problems", "waste")
