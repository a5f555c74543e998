"""The chapter's opening: the whole sector in the reporting year, where each figure is from, and its trend."""

from collections.abc import Iterator, Sequence
from operator import itemgetter

from pipelines.methods.inventory.report.names import name_category
from pipelines.methods.inventory.tables.national import BASIS, NATIONAL_EMISSIONS
from pipelines.methods.inventory.tables.reported import CATEGORY, METHOD, REPORTED_CO2E
from pipelines.methods.inventory.tables.views import NATIONAL_METHODS, NATIONAL_MODEL, SUBMITTERS
from pipelines.reports.composer import Composer, by_year, grouped
from pipelines.reports.document import Block, Cell, Chart, Figure, Grid, Headline, Note
from pipelines.reports.method_report import Links, add_links
from pipelines.reports.problems import open_questions, rejected, unattributed
from pipelines.reports.reader import Row
from pipelines.reports.tasks import join_years
from pipelines.reports.totals import total_figure, totals, totals_grid
from pipelines.reports.vocabulary import TOTAL
from pipelines.tables.common import ENTITY, NATION, WARMING_POTENTIALS
from pipelines.tables.reporting_year import REPORTING_YEAR
from pipelines.tables.uncertainty import KEY_CATEGORIES_LEVEL, KEY_CATEGORIES_TREND
from pipelines.tables.views import EMISSION_TOTALS

PARTS = ("5.A", "5.B", "5.C", "5.D", "5.E")
T_PER_KT = 1000


def find_year(c: Composer) -> int:
    """Return the reporting year. A release from before there was one has the model's last."""
    rows = c.rows_if_any(REPORTING_YEAR) or c.rows(EMISSION_TOTALS, method=NATIONAL_MODEL)
    return int(max(row["year"] for row in rows))


def list_rows(c: Composer, category: str, **equal: object) -> list[Row]:
    """List the rows of `national_emissions` under a category."""
    return [row for row in c.rows(NATIONAL_EMISSIONS, **equal) if row["category"].startswith(category)]


def add_up(rows: Sequence[Row], column: str = "co2e_t", per: float = 1) -> Cell:
    """Sum figures, or else join their notation keys. The sum is provisional if any part is, or is missing."""
    provisional = any(row["provisional"] for row in rows)
    if figures := [row[column] for row in rows if row[column] is not None]:
        return Cell(sum(figures) / per, provisional)
    return Cell(",".join(dict.fromkeys(key for row in rows for key in row["notation"].split(","))) or None, provisional)


def word_basis(c: Composer, row: Row) -> str:
    """Say where a figure is from. For one that is not calculated, that is also why it is provisional."""
    submission, year = row["submission"], row["from_year"]
    if row["basis"] == "reported":
        return c.say(f"As in the submission of {submission}", f"Kā {submission}. gada iesniegumā")
    if row["basis"] == "carried":
        return c.say(f"Carried forward from {year}", f"Pārnests no {year}. gada")
    if row["notation"] == "NE" and row["provisional"]:
        return c.say("No data: not estimated", "Nav datu: nav aplēsts")
    if row["notation"]:
        return c.say("Stated by the inventory", "Norādīts inventarizācijā")
    if row["provisional"]:
        return c.say(
            "Calculated; provisional for the reasons in its section",
            "Aprēķināts; provizorisks sadaļā minēto iemeslu dēļ",
        )
    return str(c.name(BASIS, row["basis"]))


def show_headline(c: Composer, entity: str) -> Iterator[Block]:
    year, unit = find_year(c), c.unit("t CO2e")
    if not c.has(NATIONAL_EMISSIONS):
        label = f"{name_category(c, '5.A')}, {year}"
        yield Headline([total_figure(c, label, row) for row in totals(c, method=NATIONAL_MODEL, year=year)])
        return
    sums = {code: add_up(list_rows(c, code, year=year)) for code in ("5", *PARTS)}
    labels = {code: name_category(c, code) for code in PARTS} | {"5": c.say("Waste sector", "Atkritumu sektors")}
    yield Headline(
        [Figure(f"{labels[code]}, {year}", cell, unit) for code, cell in sums.items() if isinstance(cell.value, float)]
    )


def warn_of_gaps(c: Composer, entity: str) -> Iterator[Block]:
    """Say whose input is missing. It stands at the top, beside Table 5 and above the submitters' sums."""
    if names := "; ".join(sorted({row["entity"] for method in SUBMITTERS for row in rejected(c, method=method)})):
        en = f"Rejected, and missing from the submitters' sums: {names}. No national figure rests on those sums."
        lv = f"Noraidīti un iesniedzēju summās nav iekļauti: {names}. Valsts skaitļi uz šīm summām nebalstās."
        yield Note(c.say(en, lv), warning=True)
    if refused := [row for method in NATIONAL_METHODS for row in rejected(c, method=method)]:
        years = join_years(row["year"] for row in refused if row["year"]) or c.say("all years", "visi gadi")
        en = f"The nation's own data on treatment were rejected ({years}). Earlier figures stand in their place."
        lv = f"Valsts dati par apstrādi ir noraidīti ({years}). To vietā ir agrāki skaitļi."
        yield Note(c.say(en, lv), warning=True)
    if files := {row["file"] for row in unattributed(c) if row["method"] in (None, *NATIONAL_METHODS, *SUBMITTERS)}:
        en = f"Input files that could not be used, and may hold figures of this sector: {len(files)}."
        lv = f"Neizmantojami ievaddatu faili, kuros var būt šī sektora dati: {len(files)}."
        yield Note(c.say(en, lv), warning=True)
    if asked := [row for method in (*NATIONAL_METHODS, METHOD) for row in open_questions(c, method, NATION)]:
        en = f"Open questions about the national data, which keep figures provisional: {len(asked)}. See the appendix."
        lv = f"Jautājumi par valsts datiem, kuru dēļ skaitļi ir provizoriski: {len(asked)}. Skatīt pielikumu."
        yield Note(c.say(en, lv), warning=True)


def show_year(c: Composer, entity: str) -> Iterator[Block]:
    year = find_year(c)
    rows = c.rows(NATIONAL_EMISSIONS, year=year)
    lines = [
        [
            Cell(name_category(c, row["category"])),
            Cell(row["gas"]),
            add_up([row], "mass_t"),
            add_up([row]),
            Cell(word_basis(c, row)),
        ]
        for row in rows
    ]
    total = add_up(rows)
    lines.append(
        [Cell(c.say(*TOTAL), strong=True), Cell(), Cell(), Cell(total.value, total.provisional, strong=True), Cell()]
    )
    heads = [c.head(NATIONAL_EMISSIONS.column(name)) for name in ("category", "gas", "mass_t", "co2e_t", "basis")]
    yield Grid(c.say(f"Emissions in {year}, and their basis", f"Emisijas {year}. gadā un to pamats"), heads, lines)
    yield Note(c.say(*KEYS))


KEYS = (
    "NO: does not occur. NE: not estimated. NA: not applicable. IE: included elsewhere.",
    "NO: nenotiek. NE: nav aplēsts. NA: nav attiecināms. IE: ietverts citur.",
)


def chart_categories(c: Composer, title: str, rows: Sequence[Row], width: int) -> Chart:
    """Chart CO2e by year, a curve for each category whose code has `width` characters."""
    groups = grouped((row for row in rows if row["co2e_t"] is not None), lambda row: row["category"][:width])
    return c.lines(
        title, "t CO2e", {name_category(c, code): by_year(groups[code], "co2e_t") for code in sorted(groups)}
    )


def show_trend(c: Composer, entity: str) -> Iterator[Block]:
    rows = c.rows(NATIONAL_EMISSIONS)
    title = c.say("Emissions of the sector by category", "Sektora emisijas pa kategorijām")
    yield chart_categories(c, title, rows, len("5.A"))
    parts = [code for code in PARTS if list_rows(c, code)]
    lines = [
        [Cell(year), *(add_up(list_rows(c, code, year=year)) for code in (*parts, "5"))]
        for year in grouped(rows, itemgetter("year"))
    ]
    yield Grid(f"{title}, {c.unit('t CO2e')}", [c.say("Year", "Gads"), *parts, c.say(*TOTAL)], lines)


def show_key_categories(c: Composer, entity: str) -> Iterator[Block]:
    year = find_year(c)
    marked = add_up(c.rows(NATIONAL_EMISSIONS, year=year)).provisional
    level, trend = (
        {(row["category"], row["gas"]): row for row in c.rows(table, method=METHOD, year=year)}
        for table in (KEY_CATEGORIES_LEVEL, KEY_CATEGORIES_TREND)
    )
    keys = [key for key in level | trend if any(key in rows and rows[key]["is_key"] for rows in (level, trend))]

    def show_share(row: Row | None) -> list[Cell]:
        is_key = Cell(c.name(CATEGORY, bool(row and row["is_key"])))
        return [Cell(row["share_percent"] if row else None, marked), is_key]

    heads = [c.label(CATEGORY), c.say("Gas", "Gāze")]
    heads += [c.say("Share of the level, %", "Daļa no līmeņa, %"), c.say("Key by level", "Galvenā pēc līmeņa")]
    heads += [c.say("Share of the trend, %", "Daļa no tendences, %"), c.say("Key by trend", "Galvenā pēc tendences")]
    lines = [
        [Cell(name_category(c, key[0])), Cell(key[1]), *show_share(level.get(key)), *show_share(trend.get(key))]
        for key in sorted(keys)
    ]
    title = c.say(f"Key categories within the sector, {year}", f"Sektora galvenās kategorijas, {year}")
    yield Grid(title, heads, lines)


def compare_with_co2e(c: Composer, entity: str) -> Iterator[Block]:
    """Set the sector beside the latest submission that is known only as CO2e, with that submission's potentials."""
    year = find_year(c)
    reported = [row for row in c.rows(REPORTED_CO2E) if row["year"] <= year]
    if not reported:
        return
    submission, year = max((row["submission"], row["year"]) for row in reported)
    gwp = {row["gas"]: row["gwp"] for row in c.rows(WARMING_POTENTIALS, gwp_set="ar5")}
    lines = []
    for theirs in c.rows(REPORTED_CO2E, submission=submission, year=year):
        rows = list_rows(c, theirs["category"], year=year)
        ours = add_up(
            [Row(row, co2e_t=row["mass_t"] and row["mass_t"] * gwp[row["gas"]]) for row in rows], per=T_PER_KT
        )
        lines.append([Cell(name_category(c, theirs["category"])), ours, Cell(theirs["co2e_kt"])])
    title = c.say(
        f"Emissions in {year} against the submission of {submission}, kt CO2e by AR5",
        f"Emisijas {year}. gadā salīdzinājumā ar {submission}. gada iesniegumu, kt CO2 ekv. pēc AR5",
    )
    yield Grid(title, [c.label(CATEGORY), c.say("In this report", "Šajā pārskatā"), c.say("Reported", "Ziņots")], lines)


def summarise(c: Composer, links: Links) -> Iterator[Block]:
    """Give the overview the sector's year by category, and its trend."""
    if not c.has(NATIONAL_EMISSIONS):
        latest = add_links(totals(c, method=NATIONAL_MODEL)[-3:], "entity", links)
        yield totals_grid(c, latest, "entity", "year", title=c.say("The latest years", "Pēdējie gadi"))
        return
    year = find_year(c)
    lines = []
    for code in PARTS:
        if rows := list_rows(c, code, year=year):
            bases = dict.fromkeys(c.name(BASIS, row["basis"]) for row in rows if row["mass_t"] is not None)
            lines.append([Cell(name_category(c, code)), add_up(rows), Cell("; ".join(bases))])
    total = add_up(c.rows(NATIONAL_EMISSIONS, year=year))
    nation = Cell(c.name(ENTITY, NATION), link=links.get(NATION), strong=True)
    lines.append([nation, Cell(total.value, total.provisional, strong=True), Cell()])
    heads = [c.head(NATIONAL_EMISSIONS.column(name)) for name in ("category", "co2e_t", "basis")]
    yield Grid(c.say(f"The waste sector in {year}", f"Atkritumu sektors {year}. gadā"), heads, lines)
    title = c.say("Emissions of the sector by category", "Sektora emisijas pa kategorijām")
    yield chart_categories(c, title, c.rows(NATIONAL_EMISSIONS), len("5.A"))
