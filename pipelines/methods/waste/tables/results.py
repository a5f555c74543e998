"""What the waste model calculates and publishes."""

from pipelines.methods.waste.tables import inputs
from pipelines.methods.waste.tables.columns import (
    GAS_ORIGIN,
    MCF,
    NATIONAL,
    ORGANIZATION,
    REGION,
    REPORT,
    REPORT_KEY,
    SITE_TYPE,
    TONNES,
    TREATMENT,
    WASTE_TYPE,
)
from pipelines.tables.common import PROVISIONAL, YEAR, amount
from pipelines.tables.model import Column, Option, Result

SERIES = (SITE_TYPE, WASTE_TYPE)
DEPOSITED = amount("ddocm_deposited_t", "Decomposable carbon deposited", "Apglabātais DDOCm", "t C", "Equation 2.4.1.")
GENERATED = amount("ch4_generated_t", "Methane generated", "Radītais metāns", "t", "Equations 2.4.6 and 2.4.9.")
RECOVERED = amount("ch4_recovered_t", "Methane recovered", "Atgūtais metāns", "t")
FLARED = amount("ch4_flared_t", "Flared", "Sadedzināts lāpā", "t")
FOR_ENERGY = amount("ch4_energy_t", "Burnt for energy", "Izmantots enerģijai", "t")
OPENING = amount("ddocm_opening_t", "Decomposable carbon at the year's start", "DDOCm gada sākumā", "t C")
OXIDATION = amount("oxidation", "Oxidation factor", "Oksidācijas koeficients", "fraction")
NATIONAL_TONNES = TONNES.but(optional=True, doc="Empty where the stand-in gives carbon only.")
NATIONAL_SHARE = amount(
    "national_share",
    "Share of the national stock",
    "Daļa no valsts uzkrājuma",
    "fraction",
    "Equation 2.4.10. Empty where the organisation's own history is used.",
    optional=True,
)
BASIS = Column(
    "basis",
    "code",
    "Basis",
    "Pamats",
    options=(
        Option("inbox", "A table from the inventory's staff", "Inventarizācijas speciālistu tabula"),
        Option("workbook", "The inventory's reporting workbook", "Inventarizācijas ziņošanas darbgrāmata"),
        Option("stand_in", "The stand-in", "Aizstājējdati"),
        Option("carried", "Carried forward", "Pārnests no iepriekšējā gada"),
        Option("none", "Not given", "Nav norādīts"),
    ),
)
RECOVERY = (
    FLARED.but(optional=True, doc="Empty unless a workbook gives it."),
    FOR_ENERGY.but(optional=True, doc="Empty unless a workbook gives it."),
    BASIS.but(name="recovery_basis", en="Basis of the recovery", lv="Atgūtā metāna pamats"),
)
DECAY = (
    OPENING,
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
    OXIDATION,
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
    "What the nation landfilled in each year, by the series in which it decays.",
    (
        YEAR,
        *SERIES,
        NATIONAL_TONNES,
        DEPOSITED,
        PROVISIONAL,
        MCF.but(doc="The mean, weighted by tonnes."),
        amount("submitted_t", "Of which from submitters", "T.sk. no iesniedzējiem", "t", "Always 0."),
        BASIS,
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
    (YEAR, *METHANE, *RECOVERY),
    method=NATIONAL,
    key=("year", "site_type"),
)
NATIONAL_REPORTED = Result(
    "national_reported_methane",
    "Reported methane in use",
    "Izmantotais ziņotais metāns",
    "Latvia's reported landfill methane: shipped, from workbooks and from the inbox. Never mix submissions.",
    inputs.LANDFILL_REPORTED.columns,
    method=NATIONAL,
    key=inputs.LANDFILL_REPORTED.key,
)

ORGANIZATION_DECAY = Result(
    "organization_decay",
    "Organisations' decay",
    "Sadalīšanās organizācijās",
    "Each organisation's landfill carbon in a reporting year.",
    (
        *REPORT,
        *SERIES,
        NATIONAL_SHARE,
        *DECAY,
        amount("ddocm_handed_on_t", "Closing carbon of waste handed on", "Nodoto atkritumu DDOCm gada beigās", "t C"),
        amount("ch4_handed_on_t", "Methane generated by waste handed on", "Nodoto atkritumu radītais metāns", "t"),
    ),
    method="waste",
    key=(*REPORT_KEY, "site_type", "waste_type"),
    entity="organization",
)
ORGANIZATION_METHANE = Result(
    "organization_methane",
    "Organisations' landfill methane",
    "Organizāciju poligonu metāns",
    "Methane generated, recovered and emitted, by organisation and kind of site. Vented gas is not recovered.",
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
    "Methane in the gas that each organisation recovered, and what became of it.",
    (
        *REPORT,
        GAS_ORIGIN,
        RECOVERED,
        FOR_ENERGY,
        FLARED,
        amount("co2e_t", "CO2 equivalent of the recovered methane", "Atgūtā metāna CO2 ekvivalents", "t"),
        amount("ch4_sold_t", "Sold", "Pārdots", "t"),
        amount("ch4_vented_t", "Not used, flared or sold", "Nav izmantots, sadedzināts vai pārdots", "t", "Emitted."),
        PROVISIONAL,
    ),
    method="waste",
    key=(*REPORT_KEY, "origin"),
    entity="organization",
)
REGION_SHARES = Result(
    "region_shares",
    "Shares in regions",
    "Daļas reģionos",
    "How each organisation is split among the waste regions. Its shares add up to 1.",
    (ORGANIZATION, REGION.but(doc="Or `not stated`."), amount("share", "Share", "Daļa", "fraction")),
    method="waste",
    key=("organization", "region"),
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
        amount("counted_t", "Wet mass less what was handed on", "Daudzums bez nodotā", "t", "For sums."),
        amount(
            "counted_dry_t",
            "Dry mass less what was handed on",
            "Sausā masa bez nodotā",
            "t",
            "For composting and digestion. Empty if the dry matter of a type is not known.",
            optional=True,
        ),
    ),
    method="waste",
    key=(*REPORT_KEY, "treatment"),
    entity="organization",
)
