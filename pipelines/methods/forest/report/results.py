"""The chapter's findings: the headline, the totals, the payback and the alternatives."""

from collections.abc import Iterator
from dataclasses import replace

from pipelines.methods.forest.report.scenarios import METHOD, Scenario, said, scenarios
from pipelines.methods.forest.tables import results
from pipelines.methods.forest.tables.results import PROJECT_SUMMARY as SUMMARY
from pipelines.methods.forest.tables.views import ALTERNATIVES
from pipelines.methods.measures.tables.seeds import OFFICIAL_GRID_FACTORS
from pipelines.reports.composer import Composer, by_year
from pipelines.reports.document import Block, Cell, Figure, Headline, Note
from pipelines.reports.factors import citation
from pipelines.reports.method_report import Links, linked
from pipelines.reports.reader import Row
from pipelines.reports.totals import total_figure, with_range
from pipelines.tables.model import Column
from pipelines.tables.uncertainty import UNCERTAINTY_ALL_YEARS

_HEADLINED = 3
_TOTALS = (
    *("start_year", "period_years", "turbines", "cleared_ha", "planted_ha", "carbon_loss_c_t"),
    *(results.IMMEDIATE.name, results.UNRELIEVED.name, *(column.name for column in results.EFFECTS)),
    *("offset_percent", "offset_with_substitution_percent", "break_even_year", "break_even_with_substitution_year"),
    "forgone_uptake_co2e_t",
)
_PAYBACK = SUMMARY.column("payback_years")
_YEARLY_SAVING = Column("saving", "number", "Displaced in a year", "Gadā aizstātās emisijas", "t CO2e")
_CASE = Column("case", "text", "Displaced factor", "Aizstātais faktors")


def headline(c: Composer, project: str) -> Iterator[Block]:
    figures = []
    for scenario in scenarios(c, project)[:_HEADLINED]:
        head, row = scenario.head, scenario.summary
        period = c.say(f"net over {row['period_years']} years", f"neto {row['period_years']} gados")
        ranges = c.rows_if_any(UNCERTAINTY_ALL_YEARS, method=METHOD, entity=project, scenario=scenario.name)
        figure = total_figure(c, f"{head}, {period}", with_range(Row(row, co2e_t=row["net_co2e_t"]), ranges))
        figures.append(replace(figure, detail=". ".join(filter(None, [_verdict(c, row), figure.detail]))))
        if (years := row.get(_PAYBACK.name)) is not None:
            factor = c.number(row["displaced_t_per_mwh"] * 1000, provisional=True)
            detail = c.say(f"If it displaces {factor} kg CO2 for each MWh", f"Ja aizstāj {factor} kg CO2 uz MWh")
            label = f"{head}, {c.label(_PAYBACK).lower()}"
            figures.append(Figure(label, Cell(years, row["provisional"], decimals=1), c.unit("years"), detail))
    yield Headline(figures)


def _verdict(c: Composer, row: Row) -> str:
    if (year := row["break_even_year"]) is not None:
        return c.say(f"The land breaks even in {year}", f"Zemes bilance izlīdzinās {year}. gadā")
    if (share := row.get("offset_percent")) and share > 0:
        return c.say(f"Planting offsets {share:.0f}% of the clearing", f"Apmežošana kompensē {share:.0f}% emisiju")
    return ""


def findings(c: Composer, project: str) -> Iterator[Block]:
    for scenario in scenarios(c, project):
        yield Note(f"{scenario.head}. {' '.join(_sentences(c, scenario))}")


def _sentences(c: Composer, scenario: Scenario) -> Iterator[str]:
    row, years = scenario.summary, scenario.summary["period_years"]
    if row["cleared_ha"]:
        area = said(c, row["cleared_ha"])
        at_once, whole, unrelieved = (
            said(c, row[name], scenario.clearing_provisional)
            for name in (results.IMMEDIATE.name, "deforestation_co2e_t", results.UNRELIEVED.name)
        )
        yield c.say(
            f"Clearing {area} ha releases {at_once} t CO2e at once.",
            f"Atmežojot {area} ha, uzreiz rodas {at_once} t CO2 ekv. emisiju.",
        )
        if whole != at_once:
            yield c.say(
                f"With the emissions of organic soil, it comes to {whole} t over {years} years.",
                f"Kopā ar organiskās augsnes emisijām {years} gados tās ir {whole} t.",
            )
        if unrelieved != whole:
            yield c.say(
                f"If nothing were replanted, it would be {unrelieved} t.",
                f"Ja neko neapmežotu, tās būtu {unrelieved} t.",
            )
    if row["planted_ha"]:
        area, effect = said(c, row["planted_ha"]), row["afforestation_co2e_t"]
        tonnes = said(c, abs(effect), scenario.planting_provisional)
        en, lv = ("takes up", "piesaista") if effect <= 0 else ("adds", "papildus emitē")
        yield c.say(
            f"The {area} ha planted or managed {en} {tonnes} t.",
            f"Apmežotā vai apsaimniekotā platība ({area} ha) {lv} {tonnes} t.",
        )
    net = said(c, row["net_co2e_t"], row["provisional"])
    yield c.say(f"The net is {net} t CO2e.", f"Neto emisijas ir {net} t CO2 ekv.")


def totals(c: Composer, project: str) -> Iterator[Block]:
    found, curves = scenarios(c, project), {}
    for scenario in found:
        yearly, substituted = scenario.rows(c, results.YEARLY), c.say("with substitution", "ar aizstāšanas efektu")
        curves[scenario.head] = by_year(yearly, "cumulative_co2e_t")
        curves[f"{scenario.head}, {substituted}"] = by_year(yearly, "cumulative_with_substitution_co2e_t")
    yield c.lines(c.say("Cumulative net emissions", "Kumulatīvās neto emisijas"), "t CO2e", curves)
    shown = {scenario.head: _in_words(c, scenario) for scenario in found}
    held = [name for name in _TOTALS if all(name in row for row in shown.values())]
    yield from c.side_by_side(SUMMARY, c.label(SUMMARY), shown, *held)
    yield Note(
        c.say(
            "Emissions are positive and removals negative. Substitution (wood fuel in place of natural gas) and "
            "forgone uptake are for information: neither is in the net figure.",
            "Emisijas ir pozitīvas, piesaiste ir negatīva. Aizstāšanas efekts (koksne dabasgāzes vietā) un neiegūtā "
            "piesaiste ir informatīvi: neto emisijās tie nav iekļauti.",
        )
    )


def _in_words(c: Composer, scenario: Scenario) -> Row:
    """A break-even year is as provisional as the balance, and a blank would read as not calculated."""
    mark = "*" if scenario.summary["provisional"] else ""
    years = {
        name: f"{scenario.summary[name] or c.say('not reached', 'nav sasniegts')}{mark}"
        for name in ("break_even_year", "break_even_with_substitution_year")
    }
    return scenario.marked(Row(scenario.summary | years))


def payback(c: Composer, project: str) -> Iterator[Block]:
    found = [scenario for scenario in scenarios(c, project) if scenario.summary.get(_PAYBACK.name) is not None]
    if not found:
        return
    shown = {
        s.head: Row(row, saving=row["annual_mwh"] * row["displaced_t_per_mwh"], firm=[*row["firm"], "saving"])
        for s in found
        for row in [s.marked(s.summary)]
    }
    fields = ("net_co2e_t", "lifecycle_co2e_t", "annual_mwh", "displaced_t_per_mwh", _YEARLY_SAVING, _PAYBACK)
    yield from c.side_by_side(SUMMARY, c.label(_PAYBACK), shown, *fields)
    official = c.rows(OFFICIAL_GRID_FACTORS, product="electricity")
    years = {scenario.summary["displaced_year"] for scenario in found}
    sources = [
        c.say(
            f"Where the project gives no factor, it is the official one for {row['year']} ({citation(c, row)}). That "
            "is the grid's average in a past year, and not the emission of the plant that will be displaced.",
            f"Ja projekts faktoru nenorāda, izmantots {row['year']}. gada oficiālais faktors ({citation(c, row)}). "
            "Tas ir tīkla vidējais rādītājs aizvadītā gadā, nevis to staciju emisijas, kuras tiks aizstātas.",
        )
        for row in official
        if row["year"] in years
    ]
    meaning = c.say(
        "The payback is the net land emission and the turbines' life-cycle emission, over the emission that their "
        "electricity displaces in a year. The output and the life-cycle emission are the project's own figures. The "
        "answer depends strongly on the displaced factor: half the factor doubles the payback.",
        "Atmaksāšanās laiks ir zemes neto emisiju un turbīnu dzīves cikla emisiju summa, dalīta ar emisijām, ko to "
        "elektroenerģija aizstāj gadā. Izstrādi un dzīves cikla emisijas norādījis projekta īstenotājs. Rezultāts ir "
        "ļoti atkarīgs no aizstātā faktora: ar divreiz mazāku faktoru atmaksāšanās laiks ir divreiz ilgāks.",
    )
    yield Note(" ".join([meaning, *sources]))
    for scenario in found:
        title = c.say("payback with other factors", "atmaksāšanās laiks ar citiem faktoriem")
        rows = _sensitivity(c, scenario, [row for row in official if row["value"] > 0])
        yield c.grid(SUMMARY, rows, _CASE, "displaced_t_per_mwh", _PAYBACK, title=f"{scenario.head}: {title}")


def _sensitivity(c: Composer, scenario: Scenario, official: list[Row]) -> list[Row]:
    row = scenario.summary
    used = row["displaced_t_per_mwh"]
    lowest, highest = (pick(official, key=lambda factor: factor["value"]) for pick in (min, max))
    latest = max(official, key=lambda factor: factor["year"])
    cases = {c.say("As used", "Izmantotais"): used, c.say("Half of it", "Puse no tā"): used / 2}
    cases[c.say("Twice as much", "Divreiz lielāks")] = used * 2
    for factor in sorted((lowest, highest, latest), key=lambda factor: factor["year"]):
        if factor["year"] != row["displaced_year"]:
            cases[c.say(f"Official, {factor['year']}", f"Oficiālais, {factor['year']}. gads")] = factor["value"]
    return [
        scenario.marked(
            Row(
                case=case,
                displaced_t_per_mwh=factor,
                payback_years=row[_PAYBACK.name] * used / factor,
                provisional=row["provisional"],
                strong=place == 0,
            )
        )
        for place, (case, factor) in enumerate(cases.items())
    ]


def alternatives(c: Composer, project: str) -> Iterator[Block]:
    found = scenarios(c, project)
    shown = {s.head: s.marked(row) for s in found for row in s.rows(c, ALTERNATIVES)}
    per_unit = [name for name in ALTERNATIVES.names if name.startswith("net_co2e")]
    if len(found) == 1:
        title = c.say("Net emission for a hectare, a turbine and a MWh", "Neto emisijas uz hektāru, turbīnu un MWh")
        yield from c.side_by_side(ALTERNATIVES, title, shown, *per_unit)
        return
    differences = ("difference_ha", "difference_co2e_t")
    shown[found[0].head] = Row(shown[found[0].head] | dict.fromkeys(differences))
    fields = ("cleared_ha", differences[0], per_unit[0], differences[1], *per_unit[1:], _PAYBACK.name)
    yield from c.side_by_side(ALTERNATIVES, c.label(ALTERNATIVES), shown, *fields)
    first = found[0].head
    if len({scenario.summary["period_years"] for scenario in found}) > 1:
        en = f"Differences are from: {first}. The periods differ, so totals of unlike periods are not compared."
        lv = f"Starpības rēķinātas pret: {first}. Periodi atšķiras, tāpēc dažādu periodu summas nav salīdzinātas."
        yield Note(c.say(en, lv), warning=True)
    else:
        least = min(found, key=lambda scenario: scenario.summary["net_co2e_t"]).head
        en = f"Differences are from: {first}. The lowest net emission: {least}."
        yield Note(c.say(en, f"Starpības rēķinātas pret: {first}. Mazākās neto emisijas: {least}."))


def overview(c: Composer, links: Links) -> Iterator[Block]:
    projects = dict.fromkeys(row["project"] for row in c.rows(SUMMARY))
    rows = [scenario.marked(scenario.summary) for project in projects for scenario in scenarios(c, project)]
    fields = ("period_years", "cleared_ha", "deforestation_co2e_t", "afforestation_co2e_t", "net_co2e_t")
    newer = [name for name in ("offset_percent", _PAYBACK.name) if all(name in row for row in rows)]
    yield c.grid(SUMMARY, linked(rows, "project", links), "project", "scenario", *fields, *newer)
