"""Columns and tables that every method shares."""

from pipelines.tables.model import ORIGIN, Column, Option, Result, code_list

NATION = "Latvia"
ACTUAL = "actual"

YEAR = Column("year", "year", "Year", "Gads", minimum=1900, maximum=2200, aliases=("Pārskata gads", "Reporting year"))
SCENARIO = Column(
    "scenario",
    "text",
    "Scenario",
    "Scenārijs",
    doc="Scenarios are alternatives: never add them.",
    optional=True,
    default=ACTUAL,
)
METHOD = Column("method", "text", "Method", "Metode", doc="Methods overlap: never add them.")
ENTITY = Column("entity", "name", "Entity", "Subjekts", doc="Organisation, project, farm or Latvia.")
SOURCE = Column("source", "text", "Emission source", "Emisiju avots")
GAS = Column("gas", "text", "Gas", "Gāze")
UNIT = Column("unit", "code", "Unit", "Vienība", code_lists=("units",), aliases=("Mērvienība",))
PROVISIONAL = Column(
    "provisional",
    "flag",
    "Provisional",
    "Provizorisks",
    doc="Rests on a stand-in, an assumed or unverified value, a carried-forward year or an open question.",
)


def amount(name: str, en: str, lv: str, unit: str, doc: str = "", *, optional: bool = False) -> Column:
    """A quantity that cannot be negative."""
    return Column(name, "number", en, lv, unit, doc, minimum=0, optional=optional)


def percent(name: str, en: str, lv: str, doc: str = "", *, optional: bool = False) -> Column:
    return Column(name, "number", en, lv, "%", doc, minimum=0, maximum=100, optional=optional)


UNITS = code_list(
    "units",
    "Units",
    "Mērvienības",
    "Units that inputs may use. Each is `size` times the base `unit`: t, m3, TJ, ha, km or a measure of wood.",
    amount("size", "Size", "Lielums", "base unit"),
    method="common",
)

SETTINGS = Result(
    "settings",
    "Settings",
    "Iestatījumi",
    "The choices that this release was calculated with.",
    (
        Column("gwp_set", "text", "Warming potentials", "Globālās sasilšanas potenciāli", doc="ar4, ar5 or ar6."),
        Column("fuel_factors", "text", "Fuel factors", "Kurināmā faktori", doc="ipcc, national or laboratory."),
    ),
)

WARMING_POTENTIALS = Result(
    "warming_potentials",
    "Warming potentials",
    "Globālās sasilšanas potenciāli",
    "The IPCC's 100-year global warming potentials.",
    (
        Column("gwp_set", "text", "Assessment report", "Novērtējuma ziņojums"),
        GAS,
        amount("gwp", "Warming potential", "Sasilšanas potenciāls", "t CO2e/t"),
        Column("chosen", "flag", "Used by this release", "Izmantots šajā laidienā"),
    ),
    key=("gwp_set", "gas"),
)

EMISSIONS = Result(
    "emissions",
    "Emissions",
    "Emisijas",
    "Every method's emissions by gas. A plain sum counts tonnes twice: add only within one method and one scenario, "
    "where `not memo`. For totals, use `national_emissions` or `submitted_emissions`.",
    (
        METHOD,
        ENTITY,
        YEAR,
        SCENARIO,
        SOURCE,
        Column("activity", "text", "Activity", "Darbība", doc="The fuel, waste type, site, pool or animal."),
        GAS,
        Column("mass_t", "number", "Mass", "Masa", "t", "Of the gas itself. Removals are negative."),
        Column("co2e_t", "number", "CO2 equivalent", "CO2 ekvivalents", "t", "Empty for NH3.", optional=True),
        Column("memo", "flag", "Memo item", "Informatīvs postenis", doc="Shown beside a total, never added to it."),
        PROVISIONAL,
        Column(
            "category",
            "text",
            "Category",
            "Kategorija",
            doc="CRT code, or NFR code for NH3. Empty for bought electricity, which is reported for its producer.",
            optional=True,
        ),
        Column("equation", "text", "Equation", "Vienādojums", doc="Its number in the source document, and its form."),
        Column(
            "counted_elsewhere",
            "flag",
            "Counted elsewhere",
            "Uzskaitīts citur",
            doc="Bought electricity, or waste handed to another submitter: in its entity's total, but no national sum.",
        ),
    ),
)

SEVERITIES = (Option("error", "Error", "Kļūda"), Option("warning", "Warning", "Brīdinājums"))
PROBLEMS = Result(
    "problems",
    "Problems",
    "Problēmas",
    "Faults in the input. An error rejects its submission; a warning does not.",
    (
        Column("severity", "code", "Severity", "Nozīmīgums", options=SEVERITIES),
        *(column.but(optional=True) for column in ORIGIN),
        Column("cell", "text", "Cell", "Šūna", optional=True),
        Column("field", "text", "Column", "Kolonna", optional=True),
        METHOD.but(optional=True, doc=""),
        ENTITY.but(optional=True),
        YEAR.but(optional=True, doc="Empty where the problem concerns all of the entity's years."),
        Column("message", "text", "Problem and remedy", "Problēma un risinājums (angliski)"),
        Column("message_lv", "text", "Problem and remedy in Latvian", "Problēma un risinājums"),
        Column("fatal", "flag", "Stops publication", "Aptur publicēšanu", doc="In a national table or an override."),
        Column(
            "question",
            "flag",
            "Open question",
            "Neatbildēts jautājums",
            doc="A warning that keeps the figures of its submission provisional.",
        ),
        Column("table_name", "text", "Input table", "Tabula", doc="Of a line that could not be read.", optional=True),
        Column(
            "code", "text", "Code", "Kods", doc="The kind of problem. It stays when the wording changes.", optional=True
        ),
    ),
)

SUBMISSIONS = Result(
    "submissions",
    "Submissions",
    "Iesniegumi",
    "Who submitted for which year, and whether it is in the results.",
    (
        METHOD.but(doc=""),
        ENTITY,
        YEAR.but(optional=True, doc="Empty for tables that are not sent year by year."),
        Column("accepted", "flag", "Accepted", "Pieņemts"),
        Column("files", "text", "Files", "Faili", optional=True),
    ),
    key=("method", "entity", "year"),
)

EXPLAINED_FIGURES = Result(
    "explained_figures",
    "Other explained figures",
    "Citi izskaidrotie skaitļi",
    "Results other than emissions, such as fuel factors, whose basis is in `provenance`.",
    (
        METHOD,
        ENTITY,
        YEAR.but(optional=True),
        SCENARIO,
        SOURCE.but(doc="The table that the figure is from."),
        Column("activity", "text", "Activity", "Darbība", optional=True),
        Column("quantity", "text", "Quantity", "Lielums"),
        Column("value", "number", "Value", "Vērtība", doc="In the row's unit."),
        Column("unit", "text", "Unit", "Vienība"),
        PROVISIONAL,
        EMISSIONS.column("equation"),
    ),
)

PROVENANCE = Result(
    "provenance",
    "Provenance",
    "Izsekojamība",
    "What each source of emissions rests on: input lines, factors, defaults and stand-ins.",
    (
        METHOD,
        ENTITY,
        YEAR.but(optional=True),
        SCENARIO,
        SOURCE,
        Column("kind", "text", "Kind", "Veids", doc="input, factor, default or provisional."),
        Column("table_name", "text", "Input or seed table", "Tabula", optional=True),
        *(column.but(optional=True) for column in ORIGIN),
        Column("last_line", "integer", "Last line of a run of lines", "Pēdējā rinda", optional=True),
        Column("factor", "text", "Factor", "Koeficients", doc="Joins `factors` with `table_name`.", optional=True),
        Column("note", "text", "Note", "Piezīme", optional=True),
        Column(
            "note_code",
            "text",
            "Code of the note",
            "Piezīmes kods",
            doc="It stays when the wording changes.",
            optional=True,
        ),
        Column(
            "note_values", "text", "Values in the note", "Piezīmes vērtības", doc="As a JSON object.", optional=True
        ),
    ),
    in_order=True,
)

FACTORS = Result(
    "factors",
    "Factors",
    "Koeficienti",
    "Every seed row that a published emission rests on, with its citation.",
    (
        Column("table_name", "text", "Seed table", "Tabula"),
        Column("factor", "text", "Factor", "Koeficients", doc="The row's key."),
        Column("value", "number", "Value", "Vērtība", doc="Empty for a classification.", optional=True),
        Column("lower", "number", "Lower end of the 95% range", "Apakšējā robeža", optional=True),
        Column("upper", "number", "Upper end of the 95% range", "Augšējā robeža", optional=True),
        Column("unit", "text", "Unit", "Vienība"),
        Column("source", "text", "Source", "Avots"),
        Column("status", "text", "Status", "Statuss"),
        Column("origin", "text", "Origin", "Izcelsme", doc="`seed`, or the reference file that overrides it."),
    ),
    key=("table_name", "factor"),
)


def emissions_part(name: str, method: str) -> Result:
    """Rows that a step adds to `emissions`. The method's name and the CO2e are filled in when parts are gathered."""
    columns = tuple(column for column in EMISSIONS.columns if column.name not in ("method", "co2e_t"))
    doc = f"Rows of `emissions` from the {method} method."
    return Result(
        name,
        "Emissions",
        "Emisijas",
        doc,
        columns,
        method=method,
        entity="entity",
        published=False,
        gathered_in="emissions",
    )


def problems_part(name: str, method: str) -> Result:
    """Rows that a step adds to `problems`."""
    doc = f"Rows of `problems` from the {method} method."
    return Result(
        name, "Problems", "Problēmas", doc, PROBLEMS.columns, method=method, published=False, gathered_in="problems"
    )


def questions_part(method: str) -> Result:
    """Whose figures are provisional because of an open question. With no entity, the nation's."""
    columns = (ENTITY.but(optional=True), YEAR.but(optional=True), *map(PROBLEMS.column, ("file", "table_name")))
    doc = f"Files of the {method} method with an open question."
    return Result(f"{method}_questions", "Questions", "Jautājumi", doc, columns, method=method, published=False)


INTAKE_PROBLEMS = problems_part("intake_problems", "common")
REFERENCE_PROBLEMS = problems_part("reference_problems", "common")
BULK_PROBLEMS = problems_part("bulk_problems", "common")
BULK_SOURCES = Result(
    "bulk_sources",
    "Register files",
    "Reģistra faili",
    "The register's files and layers that the inbox holds, which are read one at a time.",
    (Column("source", "text", "Source", "Avots", doc="As JSON."),),
    published=False,
)
