"""Tables 5 to 5.D filled in the CRT's units and signs, for the page and as the CRT's own sheets."""

from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter

from pipelines.methods.inventory.report.crt_layout import TABLES, CrtColumn, CrtTable
from pipelines.methods.inventory.report.sector import KEYS, T_PER_KT, add_up, find_year, warn_of_gaps
from pipelines.methods.inventory.tables.crt import DRAFT, MEMO_ITEMS, RECOVERY
from pipelines.methods.inventory.tables.national import NATIONAL_EMISSIONS
from pipelines.methods.inventory.tables.reported import CATEGORY, GASES, LATVIA
from pipelines.methods.inventory.tables.views import INVENTORY_WASTE_TABLES
from pipelines.methods.wastewater.tables.inputs import POPULATION
from pipelines.reports.composer import Composer, grouped
from pipelines.reports.document import Block, Cell, Filing, FormSheet, Grid, Note
from pipelines.reports.reader import Row
from pipelines.reports.vocabulary import Words
from pipelines.tables.common import NATION

Figures = Mapping[tuple[str, str], Row]
"""One year's rows of `inventory_waste_tables`, by category and item."""

_YEARS_TO_SUBMISSION = 2
_CORNER = "GREENHOUSE GAS SOURCE AND SINK CATEGORIES"
_SCOPE = (
    "Recovered methane is negative, and implied factors are before recovery. Biogenic CO2 and the memo items are in no "
    "total. A figure that is not split among a category's parts stands under one of them.",
    "Atgūtais metāns ir negatīvs, un netiešie faktori ir pirms atgūšanas. Biogēnais CO2 un informatīvie posteņi nav "
    "iekļauti kopsummās. Skaitlis, kas nav sadalīts pa kategorijas daļām, norādīts vienā no tām.",
)
_LANDFILLS_ONLY = (
    "Landfills (5.A) are the national model's. The other categories hold only the organisations that have submitted, "
    "so they and the total are incomplete. Recovered methane is negative, and implied factors are before recovery.",
    "Apglabāšana (5.A) ir no valsts modeļa. Pārējās kategorijās ir tikai organizācijas, kas iesniegušas datus, tāpēc "
    "tās un kopsumma ir nepilnīgas. Atgūtais metāns ir negatīvs, un netiešie faktori ir pirms atgūšanas.",
)
_ABOUT_PEOPLE = (
    ("Population (1000s)", "population", 1000),
    ("Protein consumption (kg/person/yr)", "protein_kg", 1),
    ("TPLANT (%)", "advanced_plant_percent", 1),
)


def _find_scope(c: Composer) -> tuple[Sequence[CrtTable], Words]:
    """Return the tables that the release can fill, and what a reader must know. An older one has only landfills."""
    return (TABLES, _SCOPE) if c.has(NATIONAL_EMISSIONS) else (TABLES[:3], _LANDFILLS_ONLY)


def _group_by_year(c: Composer) -> dict[int, Figures]:
    """Group the cells of each year up to the reporting year."""
    years, last = grouped(c.rows(INVENTORY_WASTE_TABLES), itemgetter("year")), find_year(c)
    return {year: {(row["category"], row["item"]): row for row in rows} for year, rows in years.items() if year <= last}


def _fill_cell(figures: Figures, category: str, column: CrtColumn) -> Cell:
    """Fill one cell. It is empty where the CRT shades it."""
    if column.shows == "not_estimated":
        return Cell(None if category.startswith("5.F") else "NE")
    if column.shows == "co2e":
        return add_up([figures[category, gas] for gas in GASES if (category, gas) in figures], per=T_PER_KT)
    if (row := figures.get((category, column.item))) is None:
        return Cell()
    if column.shows == "value" or row["value"] is None:
        return add_up([row], "value", 1 if column.item == "mcf" else -T_PER_KT if column.item in RECOVERY else T_PER_KT)
    if row["implied_factor"] is None:
        return Cell("NE" if "NE" in (figures[category, column.per]["notation"] or "") else "NA")
    return Cell(row["implied_factor"], row["provisional"])


def show_tables(c: Composer, entity: str) -> Iterator[Block]:
    tables, scope = _find_scope(c)
    for year, figures in [*_group_by_year(c).items()][-1:]:
        yield from warn_of_gaps(c, entity)
        for table in tables:
            columns = [column for column in table.columns if column.words]
            heads = [c.label(CATEGORY), *(c.say(*column.words) for column in columns if column.words)]
            rows = [
                [Cell(f"{row.code}. {c.label(row)}"), *(_fill_cell(figures, row.code, column) for column in columns)]
                for row in (*table.categories, *table.memo_items)
            ]
            yield Grid(f"{c.say(*table.words)}, {year}", heads, rows)
        en = "The workbook ends with these tables as CRT sheets. The zip file beside it has a workbook for each year."
        lv = "Darbgrāmatas beigās šīs tabulas ir kā CRT lapas. Blakus esošajā zip failā ir darbgrāmata katram gadam."
        yield Note(f"{c.say(*scope)} {c.say(*KEYS)}", aside=c.say(en, lv))


def fill_sheet(
    table: CrtTable, figures: Figures, year: int, submission: str, scope: str = "", population: Sequence[Row] = ()
) -> FormSheet:
    """Fill a sheet. It is in English in either report, as the form is."""

    def fill_row(code: str, name: str) -> list[Cell]:
        return [Cell(f"{code}. {name}"), *(_fill_cell(figures, code, column) for column in table.columns)]

    shaded = [Cell()] * len(table.columns)
    rows = [fill_row(row.code, row.en) for row in table.categories]
    if table.memo_items:
        rows += [[Cell("Memo item:"), *shaded], *(fill_row(row.code, row.en) for row in MEMO_ITEMS)]
    for people in population if table.sheet == "Table5.D" else ():
        rows.append([Cell("Additional information:"), *shaded])
        for label, name, per in _ABOUT_PEOPLE:
            rows.append([Cell(label), Cell("NE" if people[name] is None else people[name] / per), *shaded[1:]])
    return FormSheet(
        table.sheet,
        (*table.titles, "(Sheet 1 of 1)"),
        (str(year), submission, NATION),
        [(_CORNER,), *(column.heads for column in table.columns)],
        rows,
        f"Documentation box: {scope} {KEYS[0]} * Provisional.",
    )


def fill_workbooks(c: Composer) -> Filing:
    """Fill a workbook for each year, as parties publish them."""
    if not c.has(INVENTORY_WASTE_TABLES) or not (years := _group_by_year(c)):
        return {}
    submission = f"{LATVIA}-CRT-{max(years) + _YEARS_TO_SUBMISSION}-{DRAFT}"
    tables, (scope, _) = _find_scope(c)
    return {
        f"{submission}-{year}": [
            fill_sheet(table, figures, year, submission, scope, c.rows_if_any(POPULATION, year=year))
            for table in tables
        ]
        for year, figures in years.items()
    }
