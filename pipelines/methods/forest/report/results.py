"""The chapter's findings: the headline, the totals, the payback and the alternatives."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pipelines.methods.forest.report.scenarios import METHOD, Scenario, list_scenarios
from pipelines.methods.forest.tables import results
from pipelines.methods.forest.tables.results import PROJECT_SUMMARY as SUMMARY
from pipelines.methods.forest.tables.views import ALTERNATIVES
from pipelines.methods.measures.tables.seeds import OFFICIAL_GRID_FACTORS
from pipelines.reports.composer import Composer, by_year
from pipelines.reports.document import Block, Cell, Figure, Headline, Note
from pipelines.reports.factors import citation
from pipelines.reports.method_report import Links, add_links
from pipelines.reports.numbers import write_cell
from pipelines.reports.reader import Row
from pipelines.reports.totals import total_figure, with_range
from pipelines.tables.model import Column
from pipelines.tables.uncertainty import UNCERTAINTY_ALL_YEARS

_FEW_SCENARIOS = 2
_NOTHING_TO_PAY_BACK = ("There is nothing to pay back", "Nav ko atmaksāt")
_TOTALS = (
    *("start_year", "period_years", "turbines", "cleared_ha", "planted_ha", "carbon_loss_c_t"),
    *(results.IMMEDIATE.name, results.UNRELIEVED.name, *(column.name for column in results.EFFECTS)),
    *("offset_percent", "offset_with_substitution_percent", "break_even_year", "break_even_with_substitution_year"),
    "forgone_uptake_co2e_t",
)
_PAYBACK = SUMMARY.column("payback_years")
_YEARLY_SAVING = Column("saving", "number", "Displaced in a year", "Gadā aizstātās emisijas", "t CO2e")
_CASE = Column("case", "text", "Displaced factor", "Aizstātais faktors")


def show_headline(c: Composer, project: str) -> Iterator[Block]:
    """Show every scenario's net emission and its payback. Among many, the payback is a remark under the net."""
    figures, found = [], list_scenarios(c, project)
    for scenario in found:
        head, row = scenario.head, scenario.summary
        period = c.say(f"net over {row['period_years']} years", f"neto {row['period_years']} gados")
        ranges = c.rows_if_any(UNCERTAINTY_ALL_YEARS, method=METHOD, entity=project, scenario=scenario.name)
        net = total_figure(c, f"{head}, {period}", with_range(Row(row, co2e_t=row["net_co2e_t"]), ranges))
        remarks, beside = [_state_verdict(c, row), net.detail], []
        if row.get(_PAYBACK.name) is not None:
            years = _make_payback_figure(c, scenario)
            if len(found) <= _FEW_SCENARIOS:
                beside.append(years)
            elif _has_nothing_to_pay_back(row):
                remarks.append(years.detail)
            else:
                remarks.append(f"{c.label(_PAYBACK)}: {write_cell(years.cell, c.language)} {years.unit}")
        figures += [replace(net, detail=". ".join(filter(None, remarks))), *beside]
    yield Headline(figures)


def _has_nothing_to_pay_back(row: Row) -> bool:
    return row.get(_PAYBACK.name) is not None and row["net_co2e_t"] + row["lifecycle_co2e_t"] <= 0


def _word_payback(c: Composer, row: Row) -> Row:
    """Put words in place of the payback's 0 where there is no debt, since the formula gives no 0 there."""
    if not _has_nothing_to_pay_back(row):
        return row
    return Row(row, payback_years=Cell(c.say("nothing to pay back", "nav ko atmaksāt"), row["provisional"]))


def _make_payback_figure(c: Composer, scenario: Scenario) -> Figure:
    row, label = scenario.summary, f"{scenario.head}, {c.label(_PAYBACK).lower()}"
    if _has_nothing_to_pay_back(row):
        return Figure(label, Cell(c.say("None", "Nav"), row["provisional"]), detail=c.say(*_NOTHING_TO_PAY_BACK))
    factor = write_cell(c.cell(SUMMARY.column("displaced_t_per_mwh"), scenario.marked(row)), c.language)
    detail = c.say(f"If it displaces {factor} t CO2 for each MWh", f"Ja aizstāj {factor} t CO2 uz MWh")
    return Figure(label, c.cell(_PAYBACK, row), c.unit("years"), detail)


def _state_verdict(c: Composer, row: Row) -> str:
    if (year := row["break_even_year"]) is not None:
        year = write_cell(Cell(year, row["provisional"]), c.language)
        return c.say(f"The land breaks even in {year}", f"Zemes bilances izlīdzināšanās gads: {year}")
    if (share := row.get("offset_percent")) and share > 0:
        share = c.write_figure(share, row["provisional"], "%")
        return c.say(f"Planting offsets {share} of the clearing", f"Apmežošana kompensē {share} emisiju")
    return ""


def state_findings(c: Composer, project: str) -> Iterator[Block]:
    for scenario in list_scenarios(c, project):
        yield Note(f"{scenario.head}. {' '.join(_write_sentences(c, scenario))}")


def _write_sentences(c: Composer, scenario: Scenario) -> Iterator[str]:
    row, years = scenario.summary, scenario.summary["period_years"]
    if row["cleared_ha"]:
        area = c.write_figure(row["cleared_ha"])
        at_once, in_all, unrelieved = (
            c.write_figure(row[name], scenario.clearing_provisional)
            for name in (results.IMMEDIATE.name, "deforestation_co2e_t", results.UNRELIEVED.name)
        )
        yield c.say(
            f"Clearing {area} ha releases {at_once} t CO2e at once.",
            f"Atmežojot {area} ha, uzreiz rodas {at_once} t CO2 ekv. emisiju.",
        )
        if in_all != at_once:
            yield c.say(
                f"With the emissions of organic soil, it comes to {in_all} t over {years} years.",
                f"Kopā ar organiskās augsnes emisijām {years} gados tās ir {in_all} t.",
            )
        if unrelieved != in_all:
            yield c.say(
                f"If nothing were replanted, it would be {unrelieved} t.",
                f"Ja neko neapmežotu, tās būtu {unrelieved} t.",
            )
    if row["planted_ha"]:
        area, effect = c.write_figure(row["planted_ha"]), row["afforestation_co2e_t"]
        tonnes = c.write_figure(abs(effect), scenario.planting_provisional)
        en, lv = ("takes up", "piesaista") if effect <= 0 else ("adds", "papildus emitē")
        yield c.say(
            f"The {area} ha planted or managed {en} {tonnes} t.",
            f"Apmežotā vai apsaimniekotā platība ({area} ha) {lv} {tonnes} t.",
        )
    net = c.write_figure(row["net_co2e_t"], row["provisional"])
    yield c.say(f"The net is {net} t CO2e.", f"Neto emisijas ir {net} t CO2 ekv.")


def _chart_cumulative(c: Composer, found: Sequence[Scenario]) -> Iterator[Block]:
    """Chart the net so far, without substitution and with it. Many scenarios get a chart of each."""
    title = c.say("Cumulative net emissions", "Kumulatīvās neto emisijas")
    substituted = c.say("with substitution", "ar aizstāšanas efektu")
    plain, with_substitution = (
        {
            s.head: by_year((Row(row, provisional=s.summary["provisional"]) for row in s.rows(c, results.YEARLY)), name)
            for s in found
        }
        for name in ("cumulative_co2e_t", "cumulative_with_substitution_co2e_t")
    )
    if len(found) > _FEW_SCENARIOS:
        yield c.lines(title, "t CO2e", plain)
        yield c.lines(f"{title}, {substituted}", "t CO2e", with_substitution)
    else:
        named = {f"{head}, {substituted}": curve for head, curve in with_substitution.items()}
        yield c.lines(title, "t CO2e", plain | named)


def show_totals(c: Composer, project: str) -> Iterator[Block]:
    found = list_scenarios(c, project)
    yield from _chart_cumulative(c, found)
    shown = {scenario.head: _word_break_even(c, scenario) for scenario in found}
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


def _word_break_even(c: Composer, scenario: Scenario) -> Row:
    """Word the break-even years. They are as provisional as the balance, and a blank would read as not calculated."""
    years = {
        name: Cell(scenario.summary[name] or c.say("not reached", "nav sasniegts"), scenario.summary["provisional"])
        for name in ("break_even_year", "break_even_with_substitution_year")
    }
    return scenario.marked(Row(scenario.summary | years))


def show_payback(c: Composer, project: str) -> Iterator[Block]:
    found = [scenario for scenario in list_scenarios(c, project) if scenario.summary.get(_PAYBACK.name) is not None]
    if not found:
        return
    shown = {
        s.head: Row(row, saving=row["annual_mwh"] * row["displaced_t_per_mwh"], firm=[*row["firm"], "saving"])
        for s in found
        for row in [_word_payback(c, s.marked(s.summary))]
    }
    fields = ("net_co2e_t", "lifecycle_co2e_t", "annual_mwh", "displaced_t_per_mwh", _YEARLY_SAVING, _PAYBACK)
    yield from c.side_by_side(SUMMARY, c.label(_PAYBACK), shown, *fields)
    for scenario in (scenario for scenario in found if _has_nothing_to_pay_back(scenario.summary)):
        why = c.say(
            "the land takes up at least as much as the clearing and the turbines' life cycle emit",
            "zeme piesaista vismaz tikpat, cik emitē atmežošana un turbīnu dzīves cikls",
        )
        yield Note(f"{scenario.head}. {c.say(*_NOTHING_TO_PAY_BACK)}: {why}.")
    if not (found := [scenario for scenario in found if not _has_nothing_to_pay_back(scenario.summary)]):
        return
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
        rows = _vary_factor(c, scenario, [row for row in official if row["value"] > 0])
        yield c.grid(SUMMARY, rows, _CASE, "displaced_t_per_mwh", _PAYBACK, title=f"{scenario.head}: {title}")


def _vary_factor(c: Composer, scenario: Scenario, official: list[Row]) -> list[Row]:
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


def compare_alternatives(c: Composer, project: str) -> Iterator[Block]:
    found = list_scenarios(c, project)
    shown = {
        s.head: s.marked(Row(row, payback_years=_word_payback(c, s.summary).get(_PAYBACK.name)))
        for s in found
        for row in s.rows(c, ALTERNATIVES)
    }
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


def summarise(c: Composer, links: Links) -> Iterator[Block]:
    projects = dict.fromkeys(row["project"] for row in c.rows(SUMMARY))
    rows = [_word_payback(c, s.marked(s.summary)) for project in projects for s in list_scenarios(c, project)]
    fields = ("period_years", "cleared_ha", "deforestation_co2e_t", "afforestation_co2e_t", "net_co2e_t")
    newer = [name for name in ("offset_percent", _PAYBACK.name) if all(name in row for row in rows)]
    yield c.grid(SUMMARY, add_links(rows, "project", links), "project", "scenario", *fields, *newer)
