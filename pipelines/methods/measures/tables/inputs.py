"""What energy producers and the owners of projects send."""

from pipelines.tables.common import UNIT, YEAR, amount, percent
from pipelines.tables.model import Column, InputTable, Option, Wide

PRODUCER = Column(
    "producer",
    "name",
    "Producer",
    "Ražotājs",
    doc="An operator, or Latvia for the national statistics.",
    aliases=("Operator", "Operators", "Enerģijas ražotājs"),
)
_HEAT = Option("heat", "Heat", "Siltumenerģija", ("Siltums", "heating", "Apkure"))
_ELECTRICITY = Option("electricity", "Electricity", "Elektroenerģija", ("Elektrība", "power"))
PRODUCT = Column("product", "code", "Product", "Produkts", options=(_ELECTRICITY, _HEAT), aliases=("Enerģijas veids",))

SWITCHED = Column(
    "switched_to_renewables",
    "flag",
    "Switched wholly to renewables in the year",
    "Gada laikā pilnībā pāriets uz atjaunojamiem energoresursiem",
    doc="Yes makes the operator's heat factor for that year 0.",
    optional=True,
)

ENERGY_PRODUCTION = InputTable(
    "energy_production",
    "Energy production",
    "Saražotā enerģija",
    "Heat and electricity produced, by the fuel that they were made from. List renewable output too.",
    (
        YEAR,
        PRODUCT,
        PRODUCER,
        Column(
            "fuel",
            "code",
            "Fuel or source",
            "Kurināmais vai avots",
            code_lists=("energy_sources",),
            aliases=("Kurināmais", "Kurināmā veids", "Energoresurss", "Energy source"),
        ),
        amount("mwh", "Produced", "Saražots", "MWh", "Output, not fuel burnt.").but(
            aliases=("Output", "Production", "Apjoms", "Saražotais apjoms")
        ),
        SWITCHED,
    ),
    method="grid",
    key=("producer", "year", "product", "fuel"),
    entity="producer",
    additive=True,
    wide=Wide("mwh", ("year",)),
)

PROJECT = Column("project", "name", "Project", "Projekts")
MEASURE = Column("measure", "text", "Measure", "Pasākums", doc="Any name; the same on its before and after rows.")
STATE = Column(
    "state",
    "code",
    "Before or after",
    "Pirms vai pēc",
    aliases=("Stāvoklis",),
    options=(
        Option("before", "Before", "Pirms", ("baseline", "Pirms pasākuma")),
        Option("after", "After", "Pēc", ("Pēc pasākuma",)),
    ),
)
KIND = Column(
    "kind",
    "code",
    "Kind",
    "Veids",
    options=(
        _HEAT,
        _ELECTRICITY,
        Option("vehicle", "Vehicle", "Transportlīdzeklis", ("vehicles", "transport", "Transports")),
        Option("passenger", "Passengers", "Pasažieri", ("Pasažieris", "travel", "Braucieni")),
        Option("f_gas", "F-gas", "F-gāze", ("F-gases", "F-gāzes", "refrigerant", "Aukstumaģents")),
        Option("biogas", "Biogas", "Biogāze", ("Biogas from waste", "Biogāze no atkritumiem", "waste", "Atkritumi")),
        Option("cycle_path", "Cycle path", "Veloceliņš", ("cycleway", "bike path", "bike lane", "Veloceļš")),
    ),
)
ITEM = Column(
    "item",
    "code",
    "Item",
    "Postenis",
    doc="The fuel, means of travel, gas or waste.",
    code_lists=("energy_sources", "measure_items"),
    aliases=("Resurss",),
)
MODE = Column(
    "mode",
    "code",
    "Mode of transport",
    "Transporta veids",
    options=(
        Option("road", "Road", "Autotransports", ("Ceļu transports",)),
        Option("rail", "Rail", "Dzelzceļš", ("railway", "train")),
        Option("sea", "Sea", "Jūras transports", ("marine", "maritime", "ship", "Jūra")),
        Option("off_road", "Off-road", "Bezceļa transports", ("Bezceļa",)),
    ),
)


def _share(name: str, en: str, lv: str, doc: str) -> Column:
    return percent(name, en, lv, doc, optional=True)


def _figure(name: str, en: str, lv: str, unit: str, doc: str) -> Column:
    return amount(name, en, lv, unit, doc, optional=True)


MEASURES = InputTable(
    "measures",
    "Measures",
    "Pasākumi",
    "A year's activity before and after each measure. A project stands or falls as a whole.",
    (
        PROJECT,
        MEASURE,
        YEAR.but(doc="Before and after both take the heat and electricity factors of the year after."),
        STATE,
        KIND,
        ITEM,
        amount("amount", "Amount in a year", "Apjoms gadā", "", "In the row's unit.").but(
            aliases=("Apjoms", "Daudzums")
        ),
        UNIT,
        _figure("efficiency_percent", "Efficiency", "Lietderības koeficients", "%", "A heat pump's COP of 3 is 300."),
        _figure(
            "consumption_per_km", "Consumption per km", "Patēriņš uz km", "", "Litres, or kWh of electricity, per km."
        ),
        MODE.but(optional=True, doc="For vehicles. Blank: road."),
        PRODUCER.but(kind="text", optional=True, doc="The operator of a heat network, as in `energy_production`."),
        _figure("co2_t_per_mwh", "Own CO2 factor", "Savs CO2 faktors", "t/MWh", "An operator's, or another fuel's."),
        _figure("ncv_gj_per_t", "Own calorific value", "Savs sadegšanas siltums", "GJ/t", "Net, for unmetered heat."),
        _figure("passengers", "Passengers on board", "Pasažieru skaits", "persons", "The average."),
        _figure(
            "co2_kg_per_km",
            "Vehicle's CO2 per km",
            "Transportlīdzekļa CO2 uz km",
            "kg/km",
            "A car maker's figure, or a hydrogen vehicle's.",
        ).but(aliases=("Car maker's CO2 figure", "Ražotāja CO2 rādītājs")),
        _share("dry_matter_percent", "Dry matter", "Sausnas saturs", "Of the waste. Blank: the regulation's."),
        _share(
            "organic_percent",
            "Organic share",
            "Organiskās vielas saturs",
            "Of the dry matter. Blank: the regulation's.",
        ),
        _figure(
            "biogas_m3_per_t",
            "Biogas yield",
            "Biogāzes potenciāls",
            "m3/t",
            "Of organic matter. Blank: the regulation's.",
        ),
        _share("ch4_percent", "Methane content", "CH4 koncentrācija", "Of the biogas; one value for a measure."),
        _figure(
            "production_output",
            "Production in the year",
            "Saražotā produkcija gadā",
            "",
            "In any one unit, before and after. The energy used before is scaled to the production after.",
        ).but(aliases=("Production output", "Saražotās produkcijas apjoms", "Produkcijas apjoms")),
        _figure("cyclists", "Cyclists in a year", "Velosipēdistu skaits gadā", "", "Rides along a cycle path.").but(
            aliases=("Velosipēdistu skaits", "Velosipēdisti")
        ),
        Column(
            "changes_supply",
            "flag",
            "Replaces a source of energy",
            "Aizstāj enerģijas avotu",
            doc="Whether the measure falls under point 22 of the regulation. Blank: told from its rows.",
            optional=True,
        ),
        Column(
            "site",
            "text",
            "Site",
            "Objekts",
            doc="The building or fleet. Measures with the same site and the same use before are taken in turn.",
            optional=True,
        ),
    ),
    method="measures",
    key=("project", "measure", "year", "state", "kind", "item"),
    entity="project",
    by_year=False,
    additive=True,
)

PROJECT_DETAILS = InputTable(
    "project_details",
    "Project details",
    "Ziņas par projektu",
    "What a project's report needs in order to be filed with an application.",
    (
        PROJECT,
        Column("applicant", "text", "Applicant", "Projekta iesniedzējs"),
        Column("registration_number", "text", "Registration number", "Reģistrācijas numurs", optional=True),
        Column("address", "text", "Site of the project", "Projekta īstenošanas vieta", optional=True),
        Column("calculated_by", "text", "Calculated by", "Aprēķinu veica", optional=True),
        Column("calculated_on", "text", "Date of the calculation", "Aprēķina datums", optional=True),
    ),
    method="measures",
    key=("project",),
    entity="project",
)
