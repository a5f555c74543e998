"""What a planner sends, and what is calculated of a plan."""

from dataclasses import replace

from pipelines.methods.waste.tables import inputs, interim, results
from pipelines.methods.waste.tables.columns import ORGANIZATION, REPORT, REPORT_KEY, SITE_TYPE, TONNES, WASTE_TYPE
from pipelines.tables.common import PROVISIONAL, SCENARIO, SOURCE, YEAR, amount, emissions_part, percent, problems_part
from pipelines.tables.model import Column, Explained, InputTable, Option, Result, factor_seed
from pipelines.tables.notes import NoteTemplate

METHOD = "waste_plan"
BASELINE = "baseline"
LATEST_YEAR = 2100
NOT_STATED = Option("not stated", "Not stated", "Nav norādīts")

STRAIGHT_LINES = NoteTemplate(
    "plan_straight_lines",
    "Amounts move in straight lines from the actual year to a plan's targets, and then stay level",
    "Daudzumi no faktiskā gada līdz plāna mērķiem mainās lineāri un pēc tam paliek nemainīgi",
)
STARTS_FROM_ACTUAL = NoteTemplate(
    "plan_starts_from_actual",
    "A landfill starts from its stock and its gas capture in the latest actual year",
    "Poligona aprēķins sākas ar tā uzkrājumu un gāzes savākšanu pēdējā faktiskajā gadā",
)
PROVISIONAL_START = NoteTemplate(
    "plan_provisional_start",
    "A landfill's actual year is provisional. Its operator's own report says why",
    "Poligona faktiskā gada dati ir provizoriski. Iemesls norādīts tā apsaimniekotāja pārskatā",
)
SHARE_OF_CARRIED_STOCK = NoteTemplate(
    "plan_share_of_carried_stock",
    "An operator keeps its share of the national stock, for which the nation's last tonnage is carried forward",
    "Apsaimniekotājs saglabā savu daļu no valsts uzkrājuma, kam izmantots pēdējais zināmais valstī apglabātais "
    "daudzums",
)
GAS_OF_LANDFILL = NoteTemplate(
    "plan_gas_of_landfill",
    "The landfill gas that is burnt is the share captured of the landfill's methane",
    "Sadedzinātā poligona gāze ir savāktā daļa no poligonā radītā metāna",
)
PROVISIONAL_GAS = NoteTemplate(
    "plan_provisional_gas",
    "The gas that is burnt comes from a provisional figure for the landfill",
    "Sadedzinātās gāzes daudzums izriet no provizoriska poligona aprēķina",
)
TONNES_APART = NoteTemplate(
    "plan_tonnes_apart",
    "The plan treats far more or less waste than its baseline",
    "Plānā apstrādāts daudz vairāk vai mazāk atkritumu nekā bāzes scenārijā",
)

PLAN = Column("plan", "name", "Waste plan", "Atkritumu plāns", aliases=("Plāns", "Plāna nosaukums"))
OF_PLAN = SCENARIO.but(kind="name", optional=False, default=None, doc="The plan's name, or `baseline`.")
TARGET_YEAR = YEAR.but(doc="A target year.", aliases=("Target year", "Mērķa gads"))
LAST_YEAR = Column("last_year", "year", "Last year of the plan", "Plāna pēdējais gads", aliases=("Pēdējais gads",)).but(
    minimum=YEAR.minimum, maximum=LATEST_YEAR
)
COMPARED_WITH = Column(
    "baseline",
    "name",
    "Baseline plan",
    "Bāzes plāns",
    doc="Another plan, which this one builds on and is compared with. Empty: the latest actual year, repeated.",
    optional=True,
    aliases=("Bāzes scenārijs",),
)
CAPTURE = percent("capture_percent", "Share of the gas captured", "Savāktās gāzes daļa", "Of the methane generated.")

WASTE_PLANS = InputTable(
    "waste_plans",
    "Waste plans",
    "Atkritumu apsaimniekošanas plāni",
    "The scenarios that are plans. Their rows in other tables are targets, which are joined by straight lines.",
    (PLAN, LAST_YEAR, COMPARED_WITH),
    method=METHOD,
    key=("plan",),
    entity="plan",
    entity_sends=False,
)
LANDFILL_CAPTURE = InputTable(
    "landfill_capture",
    "Planned gas capture",
    "Plānotā gāzes savākšana",
    "A plan's targets for the share of a managed landfill's methane that is captured.",
    (inputs.OWNER, TARGET_YEAR, OF_PLAN, CAPTURE),
    method=METHOD,
    key=REPORT_KEY,
    entity="scenario",
    entity_sends=False,
    by_year=False,
)
LANDFILL_PROJECTION = InputTable(
    "landfill_projection",
    "Planned national landfilling",
    "Plānotā apglabāšana valstī",
    "A plan's targets for the waste that the nation puts in managed landfills.",
    (OF_PLAN, TARGET_YEAR, WASTE_TYPE.but(optional=True, default="mixed"), TONNES),
    method=METHOD,
    key=("scenario", "year", "waste_type"),
    entity="scenario",
    entity_sends=False,
    by_year=False,
)


def _declare_targets(table: InputTable, name: str, en: str, lv: str) -> InputTable:
    """Declare the table that holds a plan's rows of `table`, so that a fault in one rejects the plan alone."""
    return replace(
        table,
        name=name,
        en=en,
        lv=lv,
        doc=f"The rows sent as `{table.name}` whose scenario is a plan.",
        columns=tuple(OF_PLAN if column.name == SCENARIO.name else column for column in table.columns),
        method=METHOD,
        entity="scenario",
        entity_sends=False,
        by_year=False,
        rows_of=table.name,
    )


PLAN_FLOWS = _declare_targets(inputs.WASTE_FLOWS, "plan_flows", "Planned waste flows", "Plānotās atkritumu plūsmas")
PLAN_BIOGAS = _declare_targets(inputs.BIOGAS, "plan_biogas", "Planned biogas", "Plānotā biogāze")
PLAN_ENERGY = _declare_targets(inputs.ENERGY_USE, "plan_energy_use", "Planned energy use", "Plānotais energopatēriņš")
PLAN_GENERATION = _declare_targets(
    inputs.RENEWABLE_GENERATION, "plan_generation", "Planned own generation", "Plānotā pašu saražotā enerģija"
)
TARGETS = (PLAN_FLOWS, PLAN_BIOGAS, PLAN_ENERGY, PLAN_GENERATION)

WASTE_TARGETS = factor_seed(
    "waste_targets",
    "EU waste targets",
    "ES atkritumu apsaimniekošanas mērķi",
    "The EU's targets for municipal waste, against which a plan's report sets its rates.",
    YEAR,
    method=METHOD,
)

LEVEL = Column(
    "level",
    "code",
    "Level",
    "Līmenis",
    doc="Never add levels.",
    options=(
        Option("organization", "Operator", "Apsaimniekotājs"),
        Option("region", "Region", "Reģions"),
        Option("nation", "All operators", "Visi apsaimniekotāji"),
    ),
)
GROUP = (PLAN, LEVEL, Column("name", "text", "Name", "Nosaukums", doc="The organisation, the region, or Latvia."))
GROUP_KEY = ("plan", "level", "name")
CO2E = amount("co2e_t", "Under the plan", "Ar plānu", "t CO2e", "Waste handed on counts for its receiver.")
BASELINE_CO2E = amount("baseline_co2e_t", "In the baseline", "Bāzes scenārijā", "t CO2e")
CHANGE = Column("change_co2e_t", "number", "Change", "Izmaiņa", "t CO2e", "The plan less its baseline.")
SUMMED_CHANGE = CHANGE.but(en="Change over the plan's years", lv="Izmaiņa plāna gados kopā")
LATER = amount(
    "later_co2e_t",
    "Methane still to come",
    "Nākotnē vēl sagaidāmais metāns",
    "t CO2e",
    "What the waste in the ground at the year's end will emit, at this year's capture and oxidation.",
)
LATER_CHANGE = CHANGE.but(
    name="later_change_co2e_t",
    en="Change in the methane still to come",
    lv="Vēl sagaidāmā metāna izmaiņa",
    doc="After the last year, from the waste landfilled by then, at that year's capture and oxidation.",
)
FIRST_YEAR = Column("first_year", "year", "First year", "Pirmais gads")
LANDFILL_RATE = amount("landfill_percent", "Landfilled", "Apglabāts", "%", "Of the tonnes treated.", optional=True)
RECYCLING_RATE = amount(
    "recycling_percent", "Recycled", "Pārstrādāts", "%", "With composting and digestion.", optional=True
)

PLAN_SCENARIOS = Result(
    "plan_scenarios",
    "Plans calculated",
    "Aprēķinātie plāni",
    "The accepted plans, and `baseline`. Rows of `emissions` in these scenarios are projections.",
    (
        OF_PLAN,
        COMPARED_WITH.but(doc="Empty for `baseline` itself."),
        LAST_YEAR,
        LAST_YEAR.but(
            name="organizations_until", en="Organisations calculated to", lv="Organizācijas aprēķinātas līdz"
        ).but(optional=True, doc="Past the last year if a longer plan builds on it. Empty for a national plan."),
        LAST_YEAR.but(name="nation_until", en="Nation calculated to", lv="Valsts aprēķināta līdz", optional=True),
    ),
    method=METHOD,
    key=("scenario",),
)
PLAN_STARTS = Result(
    "plan_starts",
    "Where plans start",
    "Plānu sākumpunkts",
    "The actual year from which each organisation's plans start: its latest with waste flows, else its latest.",
    (ORGANIZATION, YEAR),
    method=METHOD,
    key=("organization",),
)
YEARLY_FLOWS = Result(
    "plan_yearly_flows",
    "Planned flows by year",
    "Plānotās plūsmas pa gadiem",
    "Each plan's targets as yearly rows, for every organisation.",
    (*inputs.WASTE_FLOWS.columns, inputs.LANDFILL_HISTORY.column("mcf")),
    method=METHOD,
    in_order=True,
)
PLAN_METHANE = Result(
    "plan_methane",
    "Planned landfill methane",
    "Plānotais poligonu metāns",
    "Each organisation's landfill methane in a plan's years.",
    (*REPORT, *results.METHANE, CAPTURE, LATER.but(doc=f"{LATER.doc} Without waste that was handed on.")),
    method=METHOD,
    key=(*REPORT_KEY, "site_type"),
)
PLAN_YEARS = Result(
    "plan_years",
    "Plans by year",
    "Plāni pa gadiem",
    "Each plan beside its baseline, for each organisation, each region and all organisations together.",
    (
        *GROUP,
        YEAR,
        CO2E,
        BASELINE_CO2E,
        CHANGE,
        amount("landfilled_t", "Landfilled", "Apglabāts", "t"),
        LANDFILL_RATE,
        RECYCLING_RATE,
        PROVISIONAL,
        amount("treated_t", "Treated", "Apstrādāts", "t"),
        LANDFILL_RATE.but(name="baseline_landfill_percent", en="Landfilled in the baseline", lv="Apglabāts bāzē"),
        RECYCLING_RATE.but(name="baseline_recycling_percent", en="Recycled in the baseline", lv="Pārstrādāts bāzē"),
    ),
    method=METHOD,
    key=(*GROUP_KEY, "year"),
)
PLAN_SUMMARY = Result(
    "plan_summary",
    "Plans in sum",
    "Plānu kopsavilkums",
    "What each plan changes over its years, and after them. Compare plans by the two together.",
    (*GROUP, FIRST_YEAR, LAST_YEAR, SUMMED_CHANGE, LATER_CHANGE, PROVISIONAL),
    method=METHOD,
    key=GROUP_KEY,
)
PLAN_SOURCES = Result(
    "plan_sources",
    "Plans by source",
    "Plāni pa avotiem",
    "Each source's emissions, added up over the plan's years.",
    (*GROUP, SOURCE, CO2E, BASELINE_CO2E, SUMMED_CHANGE, PROVISIONAL),
    method=METHOD,
    key=(*GROUP_KEY, "source"),
)
NATIONAL_PROJECTION = Result(
    "national_projection",
    "National projection",
    "Valsts prognoze",
    "The nation's landfill methane under each plan, after the national history. It is no part of the inventory.",
    (
        OF_PLAN,
        YEAR,
        *(column for column in results.METHANE if column is not PROVISIONAL),
        amount("co2e_t", "Emissions", "Emisijas", "t CO2e"),
        PROVISIONAL,
        amount("landfilled_t", "Landfilled", "Apglabāts", "t"),
        CAPTURE,
        LATER,
    ),
    method=METHOD,
    key=("scenario", "year", "site_type"),
)


def _declare_interim(name: str, doc: str, *columns: Column) -> Result:
    return Result(name, name, name, doc, columns, method=METHOD, published=False, in_order=True)


def _declare_emissions(name: str) -> Result:
    """Declare rows of the waste method's emissions. No organisation's rejected year withholds them."""
    return replace(emissions_part(name, "waste"), entity=None, in_order=True)


ANSWERS = replace(
    _declare_interim(
        "plan_answers",
        "Each plan's change with all that it rests on.",
        PLAN,
        Column("scope", "text", "Scope", "Tvērums"),
        SUMMED_CHANGE,
    ),
    explained=Explained("plan", "change_co2e_t", "Σ over the plan's years (plan − baseline)", ("scope",)),
)
SPANS = _declare_interim(
    "plan_spans",
    "Who is calculated in which scenario, and for which years. With no organisation, the nation.",
    OF_PLAN,
    inputs.OWNER,
    YEAR.but(name="start_year"),
    YEAR.but(name="until_year"),
)
TYPED_TARGETS = _declare_interim("plan_typed_targets", "Target flows by waste type.", *interim.TYPED_FLOWS.columns)
TYPED_FLOWS = _declare_interim("plan_typed_flows", "Yearly flows by waste type.", *YEARLY_FLOWS.columns)
YEARLY_BIOGAS = _declare_interim("plan_yearly_biogas", "Digester gas by year.", *inputs.BIOGAS.columns)
YEARLY_ENERGY = _declare_interim("plan_yearly_energy", "Energy use by year.", *inputs.ENERGY_USE.columns)
HANDOVERS = _declare_interim(
    "plan_handovers", "Who hands waste to a receiver that counts it.", *REPORT, inputs.HANDED_TO
)
GENERATED = _declare_interim(
    "plan_generated_methane",
    "Methane that landfills generate in a year, and after it.",
    *REPORT,
    SITE_TYPE,
    *(results.GENERATED.but(name=f"ch4_{name}_t") for name in ("generated", "handed_on", "later", "later_handed_on")),
)
RECOVERED = _declare_interim(
    "plan_recovered_methane",
    "What becomes of the gas of landfills and digesters.",
    *map(results.RECOVERED_METHANE.column, (*REPORT_KEY, "origin", "ch4_recovered_t", "ch4_energy_t", "ch4_flared_t")),
)
LANDFILL_EMISSIONS = _declare_emissions("plan_landfill_emissions")
TREATMENT_EMISSIONS = _declare_emissions("plan_treatment_emissions")
DIGESTER_EMISSIONS = _declare_emissions("plan_digester_emissions")
BIOGAS_EMISSIONS = _declare_emissions("plan_biogas_emissions")
FUEL_EMISSIONS = _declare_emissions("plan_fuel_emissions")
ENERGY_EMISSIONS = _declare_emissions("plan_energy_emissions")
FLOW_PROBLEMS = problems_part("plan_flow_problems", METHOD)
ANALYSIS_PROBLEMS = problems_part("plan_analysis_problems", METHOD)
ENERGY_PROBLEMS = problems_part("plan_energy_problems", METHOD)
GAS_PROBLEMS = problems_part("plan_gas_problems", METHOD)
TARGET_PROBLEMS = problems_part("plan_target_problems", METHOD)
TONNAGE_PROBLEMS = problems_part("plan_tonnage_problems", METHOD)
