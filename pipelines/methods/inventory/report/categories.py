"""What the chapter says of each category: its method, time series, activity and factors."""

from collections.abc import Iterator
from operator import itemgetter

from pipelines.methods.inventory.report.names import name_category
from pipelines.methods.inventory.report.sector import add_up, chart_categories, find_year, list_rows, word_basis
from pipelines.methods.inventory.tables.crt import LOWEST_CATEGORIES
from pipelines.methods.inventory.tables.national import BASIS, NATIONAL_EMISSIONS
from pipelines.methods.inventory.tables.reported import CATEGORY, GASES, INVENTORY_REPORTED, ITEM
from pipelines.methods.inventory.tables.views import INVENTORY_WASTE_TABLES, NATIONAL_METHODS
from pipelines.methods.wastewater.tables.inputs import POPULATION
from pipelines.reports.basis import rests_on
from pipelines.reports.composer import Composer, grouped
from pipelines.reports.document import Block, Cell, Grid, Note
from pipelines.reports.reader import Row
from pipelines.reports.tasks import join_years
from pipelines.reports.wording import find_words
from pipelines.tables.common import EMISSIONS, GAS, YEAR
from pipelines.tables.model import Column

_ACTIVITY = ("waste", "organic", "sludge", "effluent_n", "ch4_flared", "ch4_energy")
_COMPARED = """
    select year, category, gas, r.submission, mass_t, value, 100 * (mass_t / value - 1) as gap, provisional
    from national_emissions join inventory_reported as r using (year, category)
    where party = 'LVA' and item = gas and value > 0 and mass_t is not null and basis = 'calculated'
        and starts_with(category, ?) and category not like '5.A%'
    qualify r.submission = max(r.submission) over (partition by year, category, gas)
    order by category, gas, year
"""
_SIDES = (
    Column("mass_t", "number", "Calculated", "Aprēķināts", "t"),
    Column("value", "number", "Reported", "Ziņots", "t"),
    Column("gap", "number", "Calculated above reported", "Starpība", "%"),
)
_SOURCES = """
    select method, list(distinct source order by source) as sources from emissions
    where list_contains(?, method) and starts_with(category, ?) group by all order by all
"""


def describe_method(category: str, c: Composer, entity: str) -> Iterator[Block]:
    """Describe how the category is calculated, where it is, and say which years rest on what."""
    rows = list_rows(c, category)
    if any(row["method"] for row in rows):
        yield Note(find_words("terms", f"method.{category}", c.language) or "")
    else:
        en = "No national activity data are available for this category, so its emissions are not calculated here."
        yield Note(c.say(en, "Par šo kategoriju nav valsts darbības datu, tāpēc tās emisijas šeit nav aprēķinātas."))
    lines = []
    for (code, basis), alike in grouped(rows, lambda row: (row["category"], word_basis(c, row))).items():
        years = {
            gas: join_years(row["year"] for row in same) for gas, same in grouped(alike, itemgetter("gas")).items()
        }
        for span in dict.fromkeys(years.values()):
            lines.append((code, span, ", ".join(gas for gas in GASES if years.get(gas) == span), basis))
    cells = [
        [Cell(name_category(c, code)), Cell(gases), Cell(span), Cell(basis)]
        for code, span, gases, basis in sorted(lines)
    ]
    heads = [c.label(CATEGORY), c.label(GAS), c.say("Years", "Gadi"), c.label(BASIS)]
    yield Grid(c.say(f"{category}: the basis of each figure", f"{category}: skaitļu pamats"), heads, cells)


def show_series(category: str, c: Composer, entity: str) -> Iterator[Block]:
    rows = list_rows(c, category)
    title = c.say(f"{category}: emissions by year", f"{category}: emisijas pa gadiem")
    yield chart_categories(c, title, rows, len("5.A.1"))
    series = sorted({(row["category"], GASES.index(row["gas"])) for row in rows})
    lines = []
    for year, same in grouped(rows, itemgetter("year")).items():
        cells = grouped(same, lambda row: (row["category"], GASES.index(row["gas"])))
        lines.append([Cell(year), *(add_up(cells.get(key, []), "mass_t") for key in series), add_up(same)])
    heads = [f"{code} {GASES[gas]},\u00a0t" for code, gas in series]
    yield Grid(title, [c.label(YEAR), *heads, c.say("Total, t CO2e", "Kopā, t CO2 ekv.")], lines)
    yield from _compare_with_reported(category, c)


def _compare_with_reported(category: str, c: Composer) -> Iterator[Block]:
    """Set each calculated series beside the latest submission that has it. Landfills have a comparison of their own."""
    rows = c.query([NATIONAL_EMISSIONS, INVENTORY_REPORTED], _COMPARED, category)
    for (code, gas, submission), same in grouped(rows, itemgetter("category", "gas", "submission")).items():
        title = c.say(
            f"{code} {gas}: calculated, against the submission of {submission}",
            f"{code} {gas}: aprēķinātais salīdzinājumā ar {submission}. gada iesniegumu",
        )
        yield c.grid(NATIONAL_EMISSIONS, [Row(row, firm=("value",)) for row in same], "year", *_SIDES, title=title)


def show_activity(category: str, c: Composer, entity: str) -> Iterator[Block]:
    """Show the cells of the background table that have a figure in some year."""
    if not c.has(NATIONAL_EMISSIONS):
        return  # An older release has the submitters' sums there.
    keys = ((code, item) for code in sorted(LOWEST_CATEGORIES) if code.startswith(category) for item in _ACTIVITY)
    series = {(code, item): c.rows(INVENTORY_WASTE_TABLES, category=code, item=item) for code, item in keys}
    cells = {key: {row["year"]: row for row in rows} for key, rows in series.items() if any(r["value"] for r in rows)}
    years = sorted({year for rows in cells.values() for year, row in rows.items() if row["value"] is not None})
    lines = [[Cell(year), *(add_up([rows[year]], "value") for rows in cells.values())] for year in years]
    dry = c.say(" dry mass", " sausnas") if category == "5.B" else ""
    heads = [f"{code} {c.name(ITEM, item)}, t{dry if item == 'waste' else ''}" for code, item in cells]
    yield Grid(c.say(f"{category}: activity data", f"{category}: darbības dati"), [c.label(YEAR), *heads], lines)


def show_population(c: Composer, entity: str) -> Iterator[Block]:
    rows = [row for row in c.rows(POPULATION) if row["year"] <= find_year(c)]
    yield c.grid(POPULATION, rows, *POPULATION.names, title=f"5.D: {c.label(POPULATION).lower()}")


def show_factors(category: str, c: Composer, entity: str) -> Iterator[Block]:
    """Show why calculated figures are provisional, and their defaults and factors."""
    for row in c.query([EMISSIONS], _SOURCES, [*NATIONAL_METHODS], category):
        yield from rests_on(c, row["method"], entity, row["sources"])
