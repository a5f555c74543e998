"""A waste organisation's report: the source's result and detailed result sheets, circularity and scenarios."""

from collections.abc import Iterator, Sequence

from pipelines.methods.waste.tables import results, views
from pipelines.methods.waste.tables.columns import GAS_ORIGIN, REGION, SITE_TYPE, TREATMENT
from pipelines.methods.waste.tables.inputs import RENEWABLE_GENERATION, TECHNOLOGY
from pipelines.methods.waste.tables.plans import NOT_STATED, PLAN_SCENARIOS
from pipelines.reports.composer import Composer, grouped, sorted_by, summed, where
from pipelines.reports.document import Block, Figure, Headline, Note
from pipelines.reports.method_report import Links, MethodReport, add_links
from pipelines.reports.reader import Reader, Row
from pipelines.reports.totals import period, total_figure, totals, totals_grid
from pipelines.reports.vocabulary import DETAILS, RESULTS
from pipelines.tables.common import ACTUAL, EMISSIONS, SCENARIO, SOURCE
from pipelines.tables.model import Column, Option, Table
from pipelines.tables.uncertainty import KEY_CATEGORIES_LEVEL
from pipelines.tables.views import EMISSION_TOTALS

_METHOD = "waste"
WASTE_SOURCE = SOURCE.but(
    options=(
        Option("landfill", "Landfill", "Apglabāšana"),
        Option("composting", "Composting", "Kompostēšana"),
        Option("digestion", "Anaerobic digestion", "Anaerobā pārstrāde"),
        Option("flare", "Flaring", "Sadedzināšana lāpā"),
        Option("incineration", "Incineration", "Atkritumu sadedzināšana"),
        Option("stationary", "Stationary energy", "Stacionārās iekārtas"),
        Option("transport", "Transport", "Transports"),
        Option("circularity", "AdBlue, biofuel, electric vehicles", "AdBlue, biodegviela, elektroauto"),
    )
)
_ACTIVITY = views.WASTE_BY_GAS.column("activity").but(
    options=(
        *SITE_TYPE.options,
        *GAS_ORIGIN.options,
        Option("leaks", "Leaks", "Noplūdes"),
        Option("vented", "Gas released unburnt", "Nesadedzināta izlaistā gāze"),
    ),
    code_lists=("carriers", "waste_types"),
)
_GASES = ("co2_t", "ch4_t", "n2o_t", "co2e_t", "biogenic_co2_t")
_METHANE = ("ch4_generated_t", "ch4_recovered_t", "ch4_emitted_t")
_FATES = ("ch4_energy_t", "ch4_flared_t", "ch4_sold_t", "ch4_vented_t")
_SHARE = results.NATIONAL_SHARE.but(name="share", unit="%")
_EFFECTS = (
    Column("co2e_t", "number", "The year's emissions", "Gada emisijas", "t CO2e"),
    Column("co2e_t_change", "number", "Their change", "To izmaiņa", "t CO2e"),
    Column("committed", "number", results.COMMITTED_METHANE.en, results.COMMITTED_METHANE.lv, "t CO2e"),
    Column("committed_change", "number", "Its change", "Tā izmaiņa", "t CO2e"),
)
_CHARTED_YEARS = 4

Columns = dict[str, Row]
"""The totals that stand side by side, by their heading."""


def _list_plans(release: Reader) -> list[str]:
    return [row["scenario"] for row in release.rows_if_any(PLAN_SCENARIOS)]


def _list_totals(c: Composer, **equal: object) -> list[Row]:
    """List the totals of actual years and what-ifs. A plan's years are in the plan's own report."""
    plans = _list_plans(c)
    return [row for row in totals(c, method=_METHOD, **equal) if row["scenario"] not in plans]


def _lay_across(c: Composer, table: Table, columns: Columns) -> dict[str, list[Row]]:
    return {
        head: c.rows(table, organization=total["entity"], year=total["year"], scenario=total["scenario"])
        for head, total in columns.items()
    }


def _show_three_tables(c: Composer, columns: Columns, suffix: str = "") -> Iterator[Block]:
    fossil = _lay_across(c, views.WASTE_FOSSIL, columns)
    title = c.label(views.WASTE_FOSSIL) + suffix
    charted = fossil if suffix else dict(list(fossil.items())[-_CHARTED_YEARS:])
    yield c.bars(title, "t CO2e", WASTE_SOURCE, "co2e_t", charted)
    yield from c.pivot(f"{title}, {c.unit('t CO2e')}", WASTE_SOURCE, "co2e_t", fossil)
    title = f"{c.label(views.WASTE_BIOGENIC)}{suffix}, t CO2 ({c.say('not in the total', 'nav iekļautas kopsummā')})"
    yield from c.pivot(title, WASTE_SOURCE, "biogenic_co2_t", _lay_across(c, views.WASTE_BIOGENIC, columns))
    title = f"{c.label(results.RECOVERED_METHANE)}{suffix}, {c.unit('t CO2e')}"
    yield from c.pivot(title, GAS_ORIGIN, "co2e_t", _lay_across(c, results.RECOVERED_METHANE, columns))


def _show_results(c: Composer, entity: str) -> Iterator[Block]:
    every = _list_totals(c, entity=entity)
    actual = {str(row["year"]): row for row in where(every, "scenario", ACTUAL)}
    for year, latest in list(actual.items())[-1:]:
        figures = [total_figure(c, f"{c.label(views.WASTE_FOSSIL)}, {year}", latest)]
        for table, column, unit in (
            (views.WASTE_BIOGENIC, "biogenic_co2_t", "t CO2"),
            (results.RECOVERED_METHANE, "co2e_t", "t CO2e"),
        ):
            if rows := _lay_across(c, table, {year: latest})[year]:
                beside = c.say("Beside the total, not in it", "Informatīvi, ārpus kopsummas")
                figures.append(Figure(f"{c.label(table)}, {year}", summed(rows, column), c.unit(unit), beside))
        yield Headline(figures)
    yield from _show_three_tables(c, actual)
    yield totals_grid(c, every, "year", "scenario")


def _show_details(c: Composer, entity: str) -> Iterator[Block]:
    for total in sorted(_list_totals(c, entity=entity), key=lambda row: -row["year"]):
        head = period(total)
        rows = sorted_by(WASTE_SOURCE, _lay_across(c, views.WASTE_BY_GAS, {head: total})[head])
        rows = c.with_total(rows, "source", *_GASES)
        yield c.grid(views.WASTE_BY_GAS, rows, WASTE_SOURCE, _ACTIVITY, *_GASES, title=head)


def _show_key_categories(c: Composer, entity: str) -> Iterator[Block]:
    rows = c.rows(KEY_CATEGORIES_LEVEL, method=_METHOD, entity=entity, scenario=ACTUAL, is_key=True)
    for year in sorted({row["year"] for row in rows})[-1:]:
        ranked = sorted(where(rows, "year", year), key=lambda row: row["rank"])
        fields = (WASTE_SOURCE, "category", "gas", "share_percent", "cumulative_percent")
        yield c.grid(KEY_CATEGORIES_LEVEL, ranked, *fields, title=f"{c.label(KEY_CATEGORIES_LEVEL)}, {year}")


def _show_periods(rows: Sequence[Row]) -> dict[str, list[Row]]:
    ordered = sorted(rows, key=lambda row: (row["year"], row["scenario"] != ACTUAL))
    return grouped(ordered, period)


def _show_circularity(c: Composer, entity: str) -> Iterator[Block]:
    flows = _show_periods(c.rows(results.CIRCULARITY, organization=entity))
    title = c.say("Share of the waste collected", "Daļa no savāktajiem atkritumiem")
    yield c.bars(title, "%", TREATMENT, "share_percent", dict(list(flows.items())[-_CHARTED_YEARS:]))
    yield from c.pivot(f"{title}, %", TREATMENT, "share_percent", flows, total=False)
    yield from c.pivot(c.say("Waste treated, t", "Apstrādātie atkritumi, t"), TREATMENT, "tonnes", flows)
    own = _show_periods(c.rows(RENEWABLE_GENERATION, organization=entity))
    yield from c.pivot(f"{c.label(RENEWABLE_GENERATION)}, MWh", TECHNOLOGY, "generated_mwh", own)


def _show_landfill(c: Composer, entity: str) -> Iterator[Block]:
    """Show what drives the landfill's figure from year to year."""
    years = []
    for rows in _show_periods(c.rows(results.ORGANIZATION_METHANE, organization=entity, scenario=ACTUAL)).values():
        report = {"organization": entity, "year": rows[0]["year"], "scenario": ACTUAL}
        shares = [row["national_share"] for row in c.rows(results.ORGANIZATION_DECAY, **report)]
        share = next((100 * share for share in shares if share is not None), None)
        sums = {name: summed(rows, name).value for name in _METHANE}
        years.append(Row(sums, year=report["year"], share=share, provisional=any(row["provisional"] for row in rows)))
    title = c.say("Landfill methane", "Poligonu metāns")
    yield c.grid(results.ORGANIZATION_METHANE, years, "year", _SHARE, *_METHANE, title=title)
    if any(row["share"] is not None for row in years):
        yield Note(
            c.say(
                "The organisation is given a share of the methane from all waste ever landfilled in Latvia: its "
                "landfilled tonnes over the nation's in that year. A change from year to year mostly follows this "
                "share, and need not mean that any site emits more or less.",
                "Organizācijai piešķirta daļa no metāna, ko rada visi Latvijā jebkad apglabātie atkritumi: tās "
                "apglabātās tonnas pret valstī apglabātajām attiecīgajā gadā. Izmaiņas pa gadiem galvenokārt nosaka "
                "šī daļa, un tās var nenozīmēt, ka kāds poligons emitē vairāk vai mazāk.",
            )
        )


def _show_handed_on(c: Composer, entity: str) -> Iterator[Block]:
    # Bought electricity is counted elsewhere too, but has no category.
    rows = c.rows(EMISSIONS, method=_METHOD, entity=entity, scenario=ACTUAL, memo=False)
    handed = _show_periods([row for row in rows if row.get("counted_elsewhere") and row["category"]])
    title = c.say("Of the total, from waste handed on", "No kopsummas: nodoto atkritumu emisijas")
    yield from c.pivot(f"{title}, {c.unit('t CO2e')}", WASTE_SOURCE, "co2e_t", handed)
    if handed:
        en = "Regional and national sums count these emissions for the organisation that received the waste."
        yield Note(c.say(en, "Reģiona un valsts kopsummās šīs emisijas skaitītas atkritumu saņēmējam."))


def _show_gas(c: Composer, entity: str) -> Iterator[Block]:
    rows = c.rows(results.RECOVERED_METHANE, organization=entity, scenario=ACTUAL)
    # A fate that no gas met is left out, as is one that an earlier release lacks.
    fates = [name for name in _FATES if any(row.get(name) for row in rows)]
    title = c.say("What became of the recovered methane", "Atgūtā metāna izmantošana")
    yield c.grid(results.RECOVERED_METHANE, rows, "year", GAS_ORIGIN, "ch4_recovered_t", *fates, title=title)


def _note_committed(c: Composer) -> Note:
    return Note(
        c.say(
            "Committed methane is what the year's deposit will give over its whole decay, before recovery and "
            "oxidation. It is no part of the year's emissions.",
            "Nākotnē sagaidāmais metāns radīsies, pilnībā sadaloties gadā apglabātajiem atkritumiem, pirms "
            "atgūšanas un oksidācijas. Tas nav iekļauts gada emisijās.",
        )
    )


def _show_committed(c: Composer, entity: str) -> Iterator[Block]:
    if committed := _show_periods(c.rows(results.COMMITTED_METHANE, organization=entity, scenario=ACTUAL)):
        yield from c.pivot(f"{c.label(results.COMMITTED_METHANE)}, {c.unit('t CO2e')}", SITE_TYPE, "co2e_t", committed)
        yield _note_committed(c)


def _list_effects(c: Composer, columns: Columns) -> list[Row]:
    """List each scenario's emissions and committed methane, and their change from the actual year if there is one."""
    committed = {
        head: summed(rows, "co2e_t") for head, rows in _lay_across(c, results.COMMITTED_METHANE, columns).items()
    }
    any_committed = any(cell.value for cell in committed.values())
    rows = [
        Row(
            total,
            committed=(committed[head].value or 0) if any_committed else None,
            provisional=total["provisional"] or committed[head].provisional,
        )
        for head, total in columns.items()
    ]
    actual = next(iter(where(rows, "scenario", ACTUAL)), None)
    for row in rows:
        for name in ("co2e_t", "committed"):
            compared = row is not actual and (name == "co2e_t" or any_committed)
            row[f"{name}_change"] = (row[name] or 0) - (actual[name] or 0) if actual and compared else None
        row["provisional"] |= bool(actual and actual["provisional"])
    return rows


def _show_scenarios(c: Composer, entity: str) -> Iterator[Block]:
    years = grouped(_list_totals(c, entity=entity), lambda row: row["year"])
    years = {year: rows for year, rows in years.items() if any(row["scenario"] != ACTUAL for row in rows)}
    for year, rows in years.items():
        # Quotes keep a what-if apart from the actual year, whatever it is called.
        columns = {
            c.name(SCENARIO, ACTUAL) if row["scenario"] == ACTUAL else f"“{row['scenario']}”": row for row in rows
        }
        title = c.say(f"The scenarios' effect, {year}", f"Scenāriju ietekme, {year}")
        yield c.grid(views.WASTE_SCENARIOS, _list_effects(c, columns), "scenario", *_EFFECTS, title=title)
        yield from _show_three_tables(c, columns, f", {year}")
    if years:
        en = "A source that a scenario leaves out counts as ended."
        yield Note(c.say(en, "Avots, kas scenārijā nav norādīts, tiek uzskatīts par izbeigtu."))
    if years and c.rows(results.COMMITTED_METHANE, organization=entity):
        yield Note(
            c.say(
                "Waste already landfilled goes on emitting, so the effect of landfilling less is in the committed "
                "methane.",
                "Jau apglabātie atkritumi turpina radīt emisijas, tāpēc mazākas apglabāšanas ietekmi rāda nākotnē "
                "sagaidāmais metāns.",
            )
        )
        yield _note_committed(c)


def _compare_what_ifs(c: Composer, links: Links) -> Iterator[Block]:
    """Show each what-if with its committed methane, since its year's total alone would favour landfilling."""
    years = grouped(_list_totals(c), lambda row: (row["entity"], row["year"])).values()
    compared = (
        _list_effects(c, {period(row): row for row in rows})
        for rows in years
        if len(rows) > 1 or rows[0]["scenario"] != ACTUAL
    )
    rows = add_links((row for rows in compared for row in rows), "entity", links)
    yield c.grid(EMISSION_TOTALS, rows, "entity", "year", "scenario", *_EFFECTS, title=c.label(views.WASTE_SCENARIOS))
    if any(row["committed"] for row in rows):
        yield _note_committed(c)


def _summarise(c: Composer, links: Links) -> Iterator[Block]:
    yield totals_grid(c, add_links(_list_totals(c, scenario=ACTUAL), "entity", links), "entity", "year")
    yield from _compare_what_ifs(c, links)
    region = REGION.but(options=(NOT_STATED,))
    rows = c.rows(views.WASTE_BY_REGION, scenario=ACTUAL)
    yield c.grid(views.WASTE_BY_REGION, rows, region, "year", "organizations", "co2e_t")
    per_tonne = c.rows_if_any(views.WASTE_PER_TONNE)
    for year in sorted({row["year"] for row in per_tonne})[-1:]:
        ranked = sorted(where(per_tonne, "year", year), key=lambda row: row["rank"])
        rows = [Row(row, firm=("handled_t",)) for row in add_links(ranked, "organization", links)]
        fields = ("organization", "main_treatment", "handled_t", "co2e_t_per_t", "peer_median_t_per_t")
        yield c.grid(views.WASTE_PER_TONNE, rows, *fields, title=f"{c.label(views.WASTE_PER_TONNE)}, {year}")


REPORT = MethodReport(
    _METHOD,
    ("Greenhouse gas emissions from waste management", "Atkritumu apsaimniekošanas SEG emisijas"),
    {
        RESULTS: [_show_results, _show_landfill, _show_handed_on],
        DETAILS: [_show_key_categories, _show_details, _show_gas],
        (results.CIRCULARITY.en, results.CIRCULARITY.lv): [_show_circularity, _show_committed],
        ("Scenarios", "Scenāriji"): [_show_scenarios],
    },
    _summarise,
    reported_apart=_list_plans,
)
