"""Monte Carlo ranges, what drives them, and key categories."""

from pipelines.tables.common import ENTITY, FACTORS, GAS, METHOD, SCENARIO, SOURCE, YEAR, percent, problems_part
from pipelines.tables.model import ORIGIN, Column, InputTable, Option, Result, View
from pipelines.tables.release import RELEASE
from pipelines.tables.views import CO2E

TOTAL = (METHOD, ENTITY, YEAR, SCENARIO)
TOTAL_KEY = tuple(column.name for column in TOTAL)

ACTIVITY_UNCERTAINTY = InputTable(
    "activity_uncertainty",
    "Uncertainty of activity data",
    "Darbības datu nenoteiktība",
    "How far the figures of another input table may be off. Only Monte Carlo draws use it.",
    (
        ENTITY.but(doc="An organisation, project or farm; `Latvia` for national rows; `all` for every row."),
        YEAR.but(optional=True, doc="Empty for every year."),
        Column("input_table", "text", "Table", "Tabula", doc="Such as `waste_flows`, or its title."),
        Column("input_column", "text", "Column", "Kolonna", doc="Empty for the table's amounts.", optional=True),
        Column("item", "text", "Item", "Pozīcija", doc="Only rows with this code, such as `diesel`.", optional=True),
        percent("uncertainty_percent", "Uncertainty", "Nenoteiktība", "Half of the 95% range."),
    ),
    method="uncertainty",
    key=("entity", "year", "input_table", "input_column", "item"),
    entity="entity",
    entity_sends=False,
    by_year=False,
    published=False,
)

ACTIVITY_RANGES = Result(
    "activity_ranges",
    "Ranges on activity data",
    "Darbības datu intervāli",
    "The lines of `activity_uncertainty` as they were understood, one row for each column that a line varies.",
    (
        Column("label", "text", "Label", "Apzīmējums", doc="Its name in `uncertainty_contributions`."),
        ENTITY.but(optional=True, doc="Empty for every entity."),
        *(ACTIVITY_UNCERTAINTY.column(name) for name in ("year", "input_table")),
        Column("input_column", "text", "Column", "Kolonna"),
        *(ACTIVITY_UNCERTAINTY.column(name) for name in ("item", "uncertainty_percent")),
        *ORIGIN,
    ),
    method="uncertainty",
    key=("input_table", "label", "input_column"),
)
ACTIVITY_PROBLEMS = problems_part("activity_problems", "uncertainty")


def _ranged(name: str, en: str, lv: str, doc: str) -> tuple[Column, ...]:
    total = Column(name, "number", en, lv, "t", doc, optional=True)
    return (
        total,
        total.but(name=f"p2_5_{name}", en=f"{en}, 2.5th percentile", lv=f"{lv}, 2,5. procentile", doc=""),
        total.but(name=f"p97_5_{name}", en=f"{en}, 97.5th percentile", lv=f"{lv}, 97,5. procentile", doc=""),
    )


DOMINANT = Column(
    "dominant_fixed",
    "text",
    "Factors that lack a range",
    "Koeficienti bez intervāla",
    doc="Where the range is empty: the factors that dominate the figure and were held fixed, as `table: factor; ...`.",
    optional=True,
)


def dominant_column(quantity: str) -> str:
    return f"{DOMINANT.name}_{quantity.removesuffix('_t')}"


RANGES = (
    *_ranged("co2e_t", "CO2 equivalent", "CO2 ekvivalents", "The published total, without memo items."),
    *_ranged("nh3_t", "Ammonia", "Amonjaks", "The published total."),
    Column(
        "factors_without_range",
        "integer",
        "Factors without a range",
        "Koeficienti bez nenoteiktības intervāla",
        doc="Held fixed in the draws, so the range leaves their uncertainty out. See `factors_without_range`.",
    ),
    *(DOMINANT.but(name=dominant_column(quantity)) for quantity in ("co2e_t", "nh3_t")),
)

UNCERTAINTY = Result(
    "uncertainty",
    "Uncertainty",
    "Nenoteiktība",
    "Each published total with its 95% range from Monte Carlo draws. Empty unless the run had --draws.",
    (*TOTAL, *RANGES),
    method="uncertainty",
    key=TOTAL_KEY,
)

UNCERTAINTY_ALL_YEARS = Result(
    "uncertainty_all_years",
    "Uncertainty over all years",
    "Nenoteiktība visos gados kopā",
    "The sum of an entity's years, such as a forest project's balance, with its range. Yearly ranges do not add up.",
    (METHOD, ENTITY, SCENARIO, *RANGES),
    method="uncertainty",
    key=("method", "entity", "scenario"),
)

QUANTITIES = (Option("co2e_t", "CO2 equivalent", "CO2 ekvivalents"), Option("nh3_t", "Ammonia", "Amonjaks"))
KINDS = (Option("factor", "Factor", "Koeficients"), Option("activity", "Activity data", "Darbības dati"))
UNCERTAINTY_CONTRIBUTIONS = Result(
    "uncertainty_contributions",
    "Contributions to uncertainty",
    "Ieguldījums nenoteiktībā",
    "For each total that has a range, the five factors or activity data at most that explain most of its variance.",
    (
        *TOTAL,
        Column("quantity", "code", "Total", "Kopsumma", options=QUANTITIES),
        Column("rank", "integer", "Rank", "Vieta", doc="1 contributes most.", minimum=1),
        Column("kind", "code", "Kind", "Veids", options=KINDS),
        Column("table_name", "text", "Seed or input table", "Tabula"),
        Column("factor", "text", "Factor or activity", "Koeficients vai dati", doc="A factor joins `factors`."),
        percent("variance_percent", "Share of the variance", "Dispersijas daļa"),
    ),
    method="uncertainty",
    key=(*TOTAL_KEY, "quantity", "rank"),
)

FACTORS_WITHOUT_RANGE = Result(
    "factors_without_range",
    "Factors without a range",
    "Koeficienti bez nenoteiktības intervāla",
    "Factors that a total rests on and that the draws held fixed, most for want of a range. They are not certain.",
    (
        *TOTAL,
        *(FACTORS.column(name) for name in ("table_name", "factor")),
        FACTORS.column("value").but(doc="Empty for a row of several figures, such as a fitted curve."),
        *(FACTORS.column(name) for name in ("unit", "source", "status")),
    ),
    method="uncertainty",
    key=(*TOTAL_KEY, "table_name", "factor"),
)

CATEGORY = (
    Column("category", "text", "Category", "Kategorija", doc="CRT code. Empty for bought electricity."),
    SOURCE,
    GAS,
)
RANKING = (
    percent("share_percent", "Share", "Īpatsvars"),
    percent("cumulative_percent", "Cumulative share", "Kumulatīvais īpatsvars"),
    Column("rank", "integer", "Rank", "Vieta"),
    Column("is_key", "flag", "Key category", "Galvenā kategorija", doc="Up to and including the one that reaches 95%."),
)

KEY_CATEGORIES_LEVEL = View(
    "key_categories_level",
    "Key categories by level",
    "Galvenās kategorijas pēc līmeņa",
    "Each entity's categories by their share of its absolute emissions and removals (IPCC 2006 vol. 1, eq. 4.1).",
    (*TOTAL, *CATEGORY, CO2E, *RANKING),
    method="uncertainty",
)

KEY_CATEGORIES_TREND = View(
    "key_categories_trend",
    "Key categories by trend",
    "Galvenās kategorijas pēc tendences",
    "Each entity's categories by how far their trend departs from its total's (IPCC 2006 vol. 1, eq. 4.2 and 4.3).",
    (
        *TOTAL,
        *CATEGORY,
        YEAR.but(name="base_year", en="Base year", lv="Bāzes gads", doc="1990, or the first year after it."),
        CO2E.but(name="base_co2e_t", en="CO2 equivalent in the base year", lv="CO2 ekvivalents bāzes gadā"),
        CO2E,
        Column("trend", "number", "Trend assessment", "Tendences novērtējums", "fraction"),
        *RANKING,
    ),
    method="uncertainty",
)

DRAW_SETTINGS = Result(
    "draw_settings",
    "Settings of the draws",
    "Izložu iestatījumi",
    "One row, or none if the run has no draws.",
    (RELEASE.column("draws"), RELEASE.column("seed")),
    published=False,
)
