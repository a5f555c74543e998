"""A farm's report: the methodology's closing form, filled in, and what lies behind its figures."""

from collections.abc import Iterator
from dataclasses import replace

from pipelines.methods.farm.tables import form, results
from pipelines.methods.farm.tables.columns import ANIMAL, CLIENT_NUMBER, PART, PRODUCT, STAGE, WITHOUT_MEASURES
from pipelines.reports.composer import Composer, grouped, where
from pipelines.reports.document import Block, Cell, Figure, Grid, Headline, Note
from pipelines.reports.method_report import Links, MethodReport, add_links
from pipelines.reports.numbers import written
from pipelines.reports.reader import Reader, Row
from pipelines.reports.totals import range_columns, total_figure, totals, totals_grid
from pipelines.reports.vocabulary import TOTAL
from pipelines.tables import forms
from pipelines.tables.common import ACTUAL, EMISSIONS, SCENARIO, SOURCE
from pipelines.tables.model import Option
from pipelines.tables.views import EMISSION_TOTALS

_METHOD = "farm"
_BLANK = "–"
_INPUTS = (form.ANIMALS, form.MANURE_SYSTEMS, form.LAND, form.FERTILISERS)
_MEASURES = (form.PRECISION, form.HOUSING, form.STORES)
_SHARES = ("slurry_percent", "solid_percent", "biogas_percent", "days_alive")
_CHANGE = [column.name for column in results.CHANGE]
_ACTIVITY = results.AMMONIA_STAGES.column("activity").but(code_lists=(*ANIMAL.code_lists, *PRODUCT.code_lists))
_N2O_UNIT = "t CO2e, N2O alone"
_N2O_ALONE = (
    "A farm's CO2 equivalent is its nitrous oxide (N2O) alone. Methane from animals and manure is not calculated, nor "
    "is CO2 from fuel and soil, so it is not the farm's total of greenhouse gases.",
    "Saimniecības CO2 ekvivalentā ir tikai dislāpekļa oksīds (N2O). Dzīvnieku un kūtsmēslu metāns, kā arī degvielas un "
    "augsnes CO2 nav aprēķināts, tāpēc tā nav saimniecības siltumnīcefekta gāzu kopsumma.",
)
_N2O_SOURCE = SOURCE.but(
    options=(
        Option("manure_management", "Manure management", "Kūtsmēslu apsaimniekošana"),
        Option("manure_volatilisation", "Volatilised from manure (indirect)", "Iztvaikošana no kūtsmēsliem (netieši)"),
        Option("manure_leaching", "Leached from stores (indirect)", "Izskalošanās no krātuvēm (netieši)"),
        Option("soil_fertiliser", "Mineral fertiliser", "Minerālmēsli"),
        Option("soil_manure", "Manure spread", "Izkliedētie kūtsmēsli"),
        Option("soil_other_organic", "Other organic nitrogen", "Cits organiskais slāpeklis"),
        Option("soil_grazing", "Grazing animals", "Ganību dzīvnieki"),
        Option("soil_residues", "Crop residues", "Augu atliekas"),
        Option("soil_mineralisation", "Loss of soil carbon", "Augsnes oglekļa zudumi"),
        Option("organic_soil", "Drained organic soil", "Nosusināta organiskā augsne"),
        Option("soil_volatilisation", "Volatilised from soil (indirect)", "Iztvaikošana no augsnes (netieši)"),
        Option("soil_leaching", "Leached from soil (indirect)", "Izskalošanās no augsnes (netieši)"),
    )
)


def _list_years(c: Composer, farm: str) -> list[Row]:
    return c.rows(results.AMMONIA, farm=farm)[::-1]


def _list_lines(c: Composer, block: forms.Block, farm: str, year: int, scenario: str) -> list[Row]:
    """List the form's printed lines with what the farm sent, then its further rows."""
    sent = [row for row in c.rows(block.table, farm=farm, year=year) if row.get("scenario", ACTUAL) == scenario]
    [key] = block.rows[0]
    blank = dict.fromkeys(block.table.names)
    printed = [row for line in block.rows for row in where(sent, key, line[key]) or [Row(blank | dict(line))]]
    further = [row for row in sent if {key: row[key]} not in block.rows and block not in _MEASURES]
    return [*printed, *further]


def _show_input(c: Composer, block: forms.Block, farm: str, year: int, scenario: str = ACTUAL) -> Iterator[Grid]:
    rows = _list_lines(c, block, farm, year, scenario)
    key, first, *others = (column for column in block.table.columns if column.name not in ("farm", "year"))
    if block is form.MANURE_SYSTEMS and not any(row[first.name] for row in rows):
        return  # The farm gave its shares animal by animal, or keeps none.
    if block is form.HOUSING:
        answers = {None: c.name(first, False), 0: c.name(first, False), 100: c.name(first, True)}
        rows = [Row(row, amount=answers.get(row["amount"]) or f"{written(row['amount'], c.language)}%") for row in rows]
    if block in _MEASURES:
        first = first.but(unit="ha" if block is form.PRECISION else "%" if block is form.STORES else "")
    shown = [column for column in others if column.name in (*(block.columns or ()), *_SHARES, "cost_eur")]
    rows = [Row(dict.fromkeys(block.table.names) | row) for row in rows]  # An earlier release has no cost.
    rows = [Row(row | {first.name: _BLANK}) if row[first.name] is None else row for row in rows]
    titled = block if scenario == ACTUAL else form.repeat_for_project(block)
    title = c.say(titled.en, titled.lv)
    yield c.grid(block.table, rows, key, first, *shown, title=title, exact=True)


def _show_form(c: Composer, farm: str) -> Iterator[Block]:
    for whole in _list_years(c, farm):
        year = whole["year"]
        published = {row["scenario"]: row for row in totals(c, method=_METHOD, entity=farm, year=year)}
        figures = [
            total_figure(c, f"{c.label(column)}, {year}", Row(row, provisional=whole["provisional"]), "nh3_t")
            for column, scenario in ((results.BEFORE, WITHOUT_MEASURES), (results.AFTER, ACTUAL))
            if (row := published.get(scenario)) and row["nh3_t"] is not None
        ]
        if whole["reduction_percent"] is not None:
            figures.append(Figure(c.label(results.REDUCTION), c.cell(results.REDUCTION_PERCENT, whole), "%"))
        yield Headline(figures)
        client = [Cell(c.label(CLIENT_NUMBER)), Cell(whole["client_number"] or _BLANK)]
        yield Grid("", (), [client, [Cell(c.say("Year", "Gads")), Cell(str(year))]])
        for block in (*_INPUTS, *_MEASURES):
            yield from _show_input(c, block, farm, year)
        parts = [
            row for part in PART.options for row in c.rows(results.AMMONIA_PARTS, farm=farm, year=year, part=part.code)
        ]
        total = Row(whole, part=c.say(*TOTAL), reduction_of_total_percent=whole["reduction_percent"], strong=True)
        title = c.say(
            f"Ammonia without and with the present measures, {year}",
            f"Amonjaka emisijas bez pasākumiem un ar esošajiem pasākumiem, {year}",
        )
        yield c.grid(
            results.AMMONIA_PARTS, [*parts, total], "part", *_CHANGE, "reduction_of_total_percent", title=title
        )
        if any(row["reduction_nh3_t"] < 0 for row in parts):
            en = "A reduction is negative where nitrogen that was kept in the house or store is lost at a later stage."
            lv = "Samazinājums ir negatīvs, ja novietnē vai krātuvē saglabātais slāpeklis zūd kādā vēlākā posmā."
            yield Note(c.say(en, lv))


def _show_projects(c: Composer, farm: str) -> Iterator[Block]:
    table = results.PROJECT_EFFECTS
    for whole in c.rows_if_any(table, farm=farm)[::-1]:
        year, scenario = whole["year"], whole["scenario"]
        name = f"{c.name(SCENARIO, scenario)}, {year}"
        whole = Row(whole, firm=("cost_eur", "before_head", "after_head"))
        headline = ("before_nh3_t", "after_nh3_t", "reduction_percent", "eur_per_yearly_t")
        columns = [table.column(one) for one in headline if whole[one] is not None]
        yield Headline([Figure(c.label(one), c.cell(one, whole), c.unit(one.unit), name) for one in columns])
        animals = c.rows(results.PROJECT_ANIMALS, farm=farm, year=year, scenario=scenario)
        fields = (*_CHANGE, "cost_eur", "eur_per_yearly_t")
        yield from c.side_by_side(table, c.say("The project's effect", "Projekta ietekme"), {name: whole}, *fields)
        rows = [Row(row, firm=whole["firm"]) for row in animals]
        yield c.grid(results.PROJECT_ANIMALS, rows, "animal", *results.PER_HEAD)
        yield Note(
            c.say(
                "The project is compared with the farm as it is now, with the measures that it already has. A project "
                "that adds animals can raise the total and still cut the ammonia for each head. The cost of a yearly "
                "tonne is the investment over one year's reduction.",
                "Projekts salīdzināts ar pašreizējo saimniecību un tajā jau ieviestajiem pasākumiem. Ja projektā "
                "dzīvnieku kļūst vairāk, kopapjoms var pieaugt, lai gan amonjaks uz dzīvnieku samazinās. Izmaksas par "
                "tonnu gadā ir ieguldījums, dalīts ar viena gada samazinājumu.",
            )
        )
        for block in (*_INPUTS, *_MEASURES):
            if c.rows(block.table, farm=farm, year=year, scenario=scenario):
                yield from _show_input(c, block, farm, year, scenario)


def _show_analysis(c: Composer, farm: str) -> Iterator[Block]:
    for year in (row["year"] for row in _list_years(c, farm)):
        stages = c.rows(results.AMMONIA_STAGES, farm=farm, year=year)
        sides = {
            c.label(column): [Row(row, nh3_t=row[column.name]) for row in stages]
            for column in (results.BEFORE, results.AFTER)
        }
        title = f"{c.label(results.AMMONIA_STAGES)}, {year}"
        yield c.bars(title, "t NH3", STAGE, "nh3_t", sides)
        yield from c.pivot(f"{title}, t NH3", STAGE, "nh3_t", sides)
        title = c.say("By animal and fertiliser", "Pa dzīvnieku grupām un mēslojuma veidiem")
        yield from c.pivot(f"{title}, {year}, t NH3", _ACTIVITY, "nh3_t", sides)
        if ranking := c.rows(results.MEASURE_RANKING, farm=farm, year=year):
            title = f"{c.label(results.MEASURE_RANKING)}, {year}"
            yield c.grid(results.MEASURE_RANKING, ranking, "measure", "saving_nh3_t", "saving_percent", title=title)
            en = "Each saving is for that measure alone, taken in full. Savings do not add up."
            yield Note(c.say(en, "Katrs samazinājums ir tikai šim pasākumam, ieviešot to pilnībā. Tos nesaskaita."))


def _show_manure_limit(c: Composer, farm: str) -> Iterator[Block]:
    if not (rows := c.rows(results.MANURE_LIMIT, farm=farm)):
        return
    years = {str(row["year"]): Row(row, firm=["farmland_ha", "limit_n_kg_per_ha"]) for row in rows[::-1]}
    limit = results.MANURE_LIMIT
    yield from c.side_by_side(limit, c.label(limit), years, *limit.names[2:-1])
    yield Note(
        c.say(
            "The nitrogen is by the animal units of Cabinet Regulation No. 834, annex 1, with other cattle counted as "
            "fattening cattle from 6 months. Manure that the farm hands on or takes in is not counted.",
            "Slāpeklis aprēķināts pēc MK noteikumu Nr. 834 1. pielikuma dzīvnieku vienībām; pārējie liellopi skaitīti "
            "kā nobarojamie jaunlopi no 6 mēnešu vecuma. Nodotie un saņemtie kūtsmēsli nav ņemti vērā.",
        )
    )
    if any(row["farmland_ha"] is None for row in rows):
        en = "Without the farm's land, the limit cannot be checked."
        yield Note(c.say(en, "Bez saimniecības zemes platības ierobežojumu nevar pārbaudīt."))


def _show_nitrous_oxide(c: Composer, farm: str) -> Iterator[Block]:
    yield Note(c.say(*_N2O_ALONE))
    query = "from emissions where method = ? and entity = ? and gas = 'N2O' order by year desc, scenario desc"
    for year, rows in grouped(c.query([EMISSIONS], query, _METHOD, farm), lambda row: row["year"]).items():
        sides = grouped(rows, lambda row: c.name(SCENARIO, row["scenario"]))
        title = c.say("Nitrous oxide (N2O)", "Dislāpekļa oksīds (N2O)")
        yield from c.pivot(f"{title}, {year}, {c.unit('t CO2e')}", _N2O_SOURCE, "co2e_t", sides)
    # A published total is provisional as a whole, even where only its N2O is.
    firm_years = {row["year"] for row in _list_years(c, farm) if not row["provisional"]}
    ammonia = ["nh3_t", *(end.name for end in range_columns("nh3_t"))]
    rows = [
        Row(row, firm=ammonia if row["year"] in firm_years else ()) for row in totals(c, method=_METHOD, entity=farm)
    ]
    grid = totals_grid(c, rows, "scenario", "year", title=c.say("N2O and ammonia", "N2O un amonjaks"))
    as_total = c.head(EMISSION_TOTALS.column("co2e_t"))
    yield replace(grid, heads=[c.head(results.N2O_CO2E) if head == as_total else head for head in grid.heads])


def _summarise(c: Composer, links: Links) -> Iterator[Block]:
    rows = add_links(c.rows(results.AMMONIA), "farm", links)
    yield c.grid(results.AMMONIA, rows, "farm", "year", *_CHANGE)
    projects = [
        Row(row, firm=("cost_eur",)) for row in add_links(c.rows_if_any(results.PROJECT_EFFECTS), "farm", links)
    ]
    fields = ("farm", "year", "scenario", *_CHANGE, "reduction_per_head_percent", "eur_per_yearly_t")
    yield c.grid(results.PROJECT_EFFECTS, projects, *fields)


def _list_compared(release: Reader) -> Iterator[Row]:
    for row in release.rows(EMISSION_TOTALS, method=_METHOD):
        for column, unit in (("co2e_t", _N2O_UNIT), ("nh3_t", "t NH3")):
            if row[column] is not None:
                yield Row(row, value=row[column], unit=unit)


REPORT = MethodReport(
    _METHOD,
    (form.FARM_FORM.en, form.FARM_FORM.lv),
    {
        ("Form", "Veidlapa"): [_show_form],
        ("The project", "Projekts"): [_show_projects],
        ("Ammonia in detail", "Amonjaks detalizēti"): [_show_analysis],
        ("Manure and land", "Kūtsmēsli un zeme"): [_show_manure_limit],
        ("Nitrous oxide", "Dislāpekļa oksīds"): [_show_nitrous_oxide],
    },
    _summarise,
    _list_compared,
)
