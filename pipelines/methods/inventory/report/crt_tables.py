"""Tables 5, 5.A and 5.B filled in the CRT's units and signs, for the page and as the CRT's own sheets."""

from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter

from pipelines.methods.inventory.report.crt_layout import TABLES, CrtColumn, CrtTable
from pipelines.methods.inventory.tables.crt import DRAFT, RECOVERY
from pipelines.methods.inventory.tables.reported import CATEGORY, GASES, LATVIA
from pipelines.methods.inventory.tables.views import INVENTORY_WASTE_TABLES
from pipelines.reports.composer import Composer, grouped, summed
from pipelines.reports.document import Block, Cell, Filing, FormSheet, Grid, Note
from pipelines.reports.reader import Row
from pipelines.tables.common import NATION

Figures = Mapping[tuple[str, str], Row]
"""One year's rows of `inventory_waste_tables`, by category and item."""

_T_PER_KT = 1000
_YEARS_TO_SUBMISSION = 2
_CORNER = "GREENHOUSE GAS SOURCE AND SINK CATEGORIES"
_MEMO_ITEMS = (
    "5.F.1. Long-term storage of C in waste disposal sites",
    "5.F.2. Annual change in total long-term C storage",
    "5.F.3. Annual change in total long-term C storage in HWP waste",
)
_SCOPE = (
    "Landfills (5.A) are the national model's. The other categories hold only the organisations that have submitted, "
    "so they and the total are incomplete. Recovered methane is negative, and implied factors are before recovery.",
    "Apglabāšana (5.A) ir no valsts modeļa. Pārējās kategorijās ir tikai organizācijas, kas iesniegušas datus, tāpēc "
    "tās un kopsumma ir nepilnīgas. Atgūtais metāns ir negatīvs, un netiešie faktori ir pirms atgūšanas.",
)
_KEYS = (
    "NO: does not occur. NE: not estimated. NA: not applicable. IE: included elsewhere in the table.",
    "NO: nenotiek. NE: nav aplēsts. NA: nav attiecināms. IE: ietverts citur šajā tabulā.",
)


def _by_year(c: Composer) -> dict[int, Figures]:
    years = grouped(c.rows(INVENTORY_WASTE_TABLES), itemgetter("year"))
    return {year: {(row["category"], row["item"]): row for row in rows} for year, rows in years.items()}


def _cell(figures: Figures, category: str, column: CrtColumn) -> Cell:
    """Empty where the CRT shades it."""
    if column.shows == "not_estimated":
        return Cell("NE")
    if column.shows == "co2e":
        return _all_gases([figures[category, gas] for gas in GASES if (category, gas) in figures])
    if (row := figures.get((category, column.item))) is None:
        return Cell()
    if row["value"] is None:
        return Cell(row["notation"])
    if column.shows == "value":
        scale = 1 if column.item == "mcf" else -_T_PER_KT if column.item in RECOVERY else _T_PER_KT
        return Cell(row["value"] / scale, row["provisional"])
    if row["implied_factor"] is None:
        return Cell("NE" if "NE" in figures[category, "waste"]["notation"] else "NA")
    return Cell(row["implied_factor"], row["provisional"])


def _all_gases(rows: Sequence[Row]) -> Cell:
    total = summed(rows, "co2e_t")
    if isinstance(total.value, float):
        return Cell(total.value / _T_PER_KT, total.provisional)
    return Cell(",".join(sorted({key for row in rows for key in row["notation"].split(",")})) or None)


def latest_tables(c: Composer, entity: str) -> Iterator[Block]:
    for year, figures in [*_by_year(c).items()][-1:]:
        yield Note(c.say(*_SCOPE), warning=True)
        for table in TABLES:
            columns = [column for column in table.columns if column.words]
            heads = [c.label(CATEGORY), *(c.say(*column.words) for column in columns if column.words)]
            rows = [
                [Cell(f"{row.code}. {c.label(row)}"), *(_cell(figures, row.code, column) for column in columns)]
                for row in table.categories
            ]
            yield Grid(f"{c.say(*table.words)}, {year}", heads, rows)
        yield Note(c.say(*_KEYS))
        en = "The workbook ends with these tables as CRT sheets. The zip file beside it has a workbook for each year."
        lv = "Darbgrāmatas beigās šīs tabulas ir kā CRT lapas. Blakus esošajā zip failā ir darbgrāmata katram gadam."
        yield Note(c.say(en, lv))


def sheet(table: CrtTable, figures: Figures, year: int, submission: str) -> FormSheet:
    """In English in either report, as the form is."""
    rows = [
        [Cell(f"{row.code}. {row.en}"), *(_cell(figures, row.code, column) for column in table.columns)]
        for row in table.categories
    ]
    if table.sheet == "Table5":
        shaded = [Cell()] * (len(table.columns) - 2)
        rows += [[Cell("Memo item:"), Cell(), *shaded, Cell()]]
        rows += [[Cell(label), Cell("NE"), *shaded, Cell("NE")] for label in _MEMO_ITEMS]
    return FormSheet(
        table.sheet,
        (*table.titles, "(Sheet 1 of 1)"),
        (str(year), submission, NATION),
        [(_CORNER,), *(column.heads for column in table.columns)],
        rows,
        f"Documentation box: {_SCOPE[0]} {_KEYS[0]} * Provisional.",
    )


def filing(c: Composer) -> Filing:
    """A workbook for each year, as parties publish them."""
    if not c.has(INVENTORY_WASTE_TABLES) or not (years := _by_year(c)):
        return {}
    submission = f"{LATVIA}-CRT-{max(years) + _YEARS_TO_SUBMISSION}-{DRAFT}"
    return {
        f"{submission}-{year}": [sheet(table, figures, year, submission) for table in TABLES]
        for year, figures in years.items()
    }
