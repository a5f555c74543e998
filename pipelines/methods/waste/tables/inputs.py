"""What the inventory and the waste organisations send."""

from pipelines.methods.waste.tables.columns import (
    CARRIER,
    GAS_ORIGIN,
    MCF,
    ORGANIZATION,
    REGION,
    REPORT_KEY,
    SITE_TYPE,
    TONNES,
    TREATMENT,
    USE,
    WASTE_TYPE,
)
from pipelines.tables.common import SCENARIO, UNIT, YEAR, amount, percent
from pipelines.tables.model import Column, InputTable, Option, Wide

OWNER = ORGANIZATION.but(optional=True, doc="Empty for the nation.")

LANDFILL_HISTORY = InputTable(
    "landfill_history",
    "Landfill history",
    "Apglabāšanas vēsture",
    "Waste landfilled in each year. National rows replace the shipped stand-in whole, and outrank a workbook's year.",
    (
        YEAR,
        SITE_TYPE,
        WASTE_TYPE,
        TONNES,
        MCF,
        OWNER,
    ),
    method="waste",
    key=("organization", "year", "site_type", "waste_type", "mcf"),
    entity="organization",
    by_year=False,
    wide=Wide("tonnes", ("site_type", "waste_type", "year"), implied={"waste_type": "mixed"}),
)

LANDFILL_OPENING_STOCK = InputTable(
    "landfill_opening_stock",
    "Landfill opening stock",
    "Uzkrātais ogleklis",
    "Decomposable carbon in the ground at the end of a year, such as the IPCC Waste Model's accumulated DDOCm.",
    (
        # The stock opens the next year, which must be a year too.
        YEAR.but(doc="At whose end the stock stands.", maximum=(YEAR.maximum or 0) - 1),
        SITE_TYPE,
        WASTE_TYPE,
        amount("ddocm_t", "Accumulated DDOCm", "Uzkrātais DDOCm", "t").but(
            aliases=("DDOCm", "DDOCma", "DDOCm accumulated", "DDOCm accumulated in SWDS end of year")
        ),
        OWNER,
    ),
    method="waste",
    key=("organization", "site_type", "waste_type"),
    entity="organization",
    by_year=False,
)

LANDFILL_COMPOSITION = InputTable(
    "landfill_composition",
    "Landfill composition",
    "Apglabāto atkritumu sastāvs",
    "National composition of mixed waste. Each year holds until the next one given.",
    (YEAR, WASTE_TYPE, percent("share_percent", "Share", "Īpatsvars")),
    method="national_landfill",
    key=("year", "waste_type"),
    wide=Wide("share_percent", ("waste_type", "year")),
)

LANDFILL_RECOVERY = InputTable(
    "landfill_recovery",
    "National methane recovery",
    "Valstī atgūtais metāns",
    "Methane recovered at the nation's landfills, flared or used.",
    (YEAR, SITE_TYPE, amount("ch4_recovered_t", "Methane recovered", "Atgūtais metāns", "t")),
    method="national_landfill",
    key=("year", "site_type"),
)

SUBMISSION_YEAR = Column(
    "submission",
    "year",
    "Inventory submission",
    "Inventarizācijas iesniegums",
    doc="Submissions are alternatives: never add them.",
)
CATEGORY = Column(
    "category",
    "code",
    "CRT category",
    "CRT kategorija",
    doc="5.A holds the other two.",
    aliases=("Kategorija",),
    options=(
        Option("5.A", "Solid waste disposal", "Atkritumu apglabāšana"),
        Option("5.A.1", "Managed waste disposal sites", "Pārvaldītas apglabāšanas vietas"),
        Option("5.A.2", "Unmanaged waste disposal sites", "Nepārvaldītas apglabāšanas vietas"),
    ),
)
LANDFILL_REPORTED = InputTable(
    "landfill_reported",
    "Reported landfill methane",
    "Ziņotais poligonu metāns",
    "Methane as an inventory submission reports it. It replaces a shipped submission of the same year whole.",
    (SUBMISSION_YEAR, YEAR, CATEGORY, amount("ch4_reported_t", "Methane reported", "Ziņotais metāns", "t")),
    method="national_landfill",
    key=("submission", "year", "category"),
)

HANDED_TO = Column(
    "handed_to",
    "name",
    "Handed to",
    "Nodots organizācijai",
    doc="The organisation that received this waste and reports it too. Sums then count it once, for the receiver.",
    optional=True,
)
WASTE_FLOWS = InputTable(
    "waste_flows",
    "Waste flows",
    "Atkritumu plūsmas",
    "What an organisation collected, and how it was treated. A plain sum counts collected waste, waste handed on and "
    "scenarios twice: use `treated_waste`. Rows named Latvia go to `national_waste_flows`.",
    (
        ORGANIZATION,
        YEAR,
        WASTE_TYPE.but(
            doc="A name, or a six-digit waste code.",
            code_lists=("waste_types", "waste_codes"),
            aliases=("Atkritumu kods", "Waste code", "Atkritumu klase"),
        ),
        TREATMENT,
        TONNES,
        percent("carbon_percent", "Carbon in wet mass", "Ogleklis mitrajā masā", "For burning.", optional=True),
        percent("fossil_percent", "Fossil share of carbon", "Fosilā oglekļa daļa", "For burning.", optional=True),
        percent(
            "dry_matter_percent",
            "Dry matter",
            "Sausnas saturs",
            "For composting, digestion and open burning.",
            optional=True,
        ),
        SCENARIO,
        HANDED_TO,
    ),
    method="waste",
    key=(*REPORT_KEY, "waste_type", "treatment", "handed_to"),
    entity="organization",
    additive=True,
    wide=Wide("tonnes", ("treatment", "year")),
)

BIOGAS = InputTable(
    "biogas",
    "Biogas",
    "Biogāze",
    "Gas recovered from landfills and digesters, and what became of it.",
    (
        ORGANIZATION,
        YEAR,
        GAS_ORIGIN,
        amount("recovered_m3", "Recovered", "Atgūts", "m3"),
        amount("energy_m3", "Burnt for energy", "Izmantots enerģijai", "m3"),
        amount("flared_m3", "Flared", "Sadedzināts lāpā", "m3"),
        percent("ch4_percent", "Methane content", "CH4 koncentrācija", optional=True),
        percent("co2_percent", "Carbon dioxide content", "CO2 koncentrācija", optional=True),
        percent("leak_percent", "Leakage", "Noplūde", "For digestion.", optional=True),
        SCENARIO,
        amount("sold_m3", "Sold", "Pārdots", "m3", "Gas that is not used, flared or sold is emitted.", optional=True),
    ),
    method="waste",
    key=(*REPORT_KEY, "origin"),
    entity="organization",
    additive=True,
)

ENERGY_USE = InputTable(
    "energy_use",
    "Energy use",
    "Energoresursu patēriņš",
    "Fuel, electricity and AdBlue that an organisation bought and used.",
    (
        ORGANIZATION,
        YEAR,
        USE,
        CARRIER,
        amount("amount", "Amount", "Apjoms", "", "In the row's unit.").but(
            aliases=("Daudzums", "Patēriņš", "Quantity")
        ),
        UNIT,
        percent("bio_percent", "Bio share", "Biodegvielas daļa", "Of road gasoline or diesel.", optional=True),
        percent("purity_percent", "Purity", "Tīrības pakāpe", "Urea in AdBlue, or methane in biogas.", optional=True),
        SCENARIO,
    ),
    method="waste",
    key=(*REPORT_KEY, "use", "carrier"),
    entity="organization",
    additive=True,
    wide=Wide("amount", ("year",)),
)

TECHNOLOGY = Column(
    "technology",
    "code",
    "Technology",
    "Tehnoloģija",
    options=(
        Option("solar", "Solar", "Saule", ("Saules paneļi", "Saules enerģija")),
        Option("wind", "Wind", "Vējš", ("Vēja enerģija",)),
        Option("biogas", "Biogas", "Biogāze"),
        Option("biomass", "Biomass", "Biomasa"),
        Option("other", "Other renewable", "Cits atjaunojamais avots"),
    ),
)
RENEWABLE_GENERATION = InputTable(
    "renewable_generation",
    "Own renewable generation",
    "Pašu saražotā atjaunojamā enerģija",
    "Energy that an organisation generated itself. It is shown beside emissions and never subtracted.",
    (ORGANIZATION, YEAR, TECHNOLOGY, amount("generated_mwh", "Generated", "Saražots", "MWh"), SCENARIO),
    method="waste",
    key=(*REPORT_KEY, "technology"),
    entity="organization",
    additive=True,
)

ORGANIZATION_REGIONS = InputTable(
    "organization_regions",
    "Organisations' regions",
    "Organizāciju reģioni",
    "The waste management regions in which an organisation works.",
    (ORGANIZATION, REGION, amount("share_percent", "Share in the region", "Daļa reģionā", "%", optional=True)),
    method="waste",
    key=("organization", "region"),
    entity="organization",
)
