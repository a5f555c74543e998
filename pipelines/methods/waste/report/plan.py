"""A plan's report, for a council. It holds several operators' figures, so it is for staff to pass on."""

from collections.abc import Iterator, Sequence
from typing import Any

from pipelines.methods.waste.report.organization import WASTE_SOURCE
from pipelines.methods.waste.report.plan_areas import (
    LANDFILLS,
    Area,
    find_areas,
    list_changed,
    list_lineage,
    list_plans,
    list_years,
    sum_up,
)
from pipelines.methods.waste.report.plan_assumptions import list_targets, state_assumptions
from pipelines.methods.waste.tables import plans
from pipelines.methods.waste.tables.columns import ORGANIZATION, REGION
from pipelines.methods.waste.tables.results import REGION_SHARES
from pipelines.reports.composer import Composer, by_year, sorted_by, where
from pipelines.reports.document import Block, Cell, Figure, Grid, Headline, Note
from pipelines.reports.method_report import Links, MethodReport, add_links
from pipelines.reports.reader import Reader, Row
from pipelines.reports.vocabulary import BY_YEAR
from pipelines.tables.common import NATION, SCENARIO
from pipelines.tables.model import Column

_MOST_CURVES = 5
# A change below this is the rounding of floats.
_NO_CHANGE_T = 1e-6
_LAST = plans.CHANGE.but(name="last_change", en="Change in the last year", lv="Izmaiņa pēdējā gadā")
_TOGETHER = plans.CHANGE.but(name="together", en="Plan's years and later, together", lv="Plāna gados un vēlāk kopā")
_PARTS = (_LAST, plans.SUMMED_CHANGE, plans.LATER_CHANGE, _TOGETHER)
_PERIOD = Column("period", "text", "Years", "Gadi")
_COMPARED_WITH = Column("baseline", "text", "Compared with", "Salīdzināts ar")
_TARGET_FIELDS = (
    Column("rate", "text", "Share of the waste treated", "Daļa no apstrādātajiem atkritumiem"),
    "year",
    Column("target", "text", "EU target", "ES mērķis"),
    Column("usual", "number", plans.BASELINE_CO2E.en, plans.BASELINE_CO2E.lv, "%"),
    Column("planned", "number", plans.CO2E.en, plans.CO2E.lv, "%"),
    Column("met", "flag", "Reached under the plan", "Sasniegts ar plānu"),
)


def _word_change(c: Composer, change: float, provisional: bool) -> str:
    if abs(change) < _NO_CHANGE_T:
        return c.say("the same", "tādas pašas")
    figure = f"{c.write_figure(abs(change), provisional)} {c.unit('t CO2e')}"
    return (
        c.say(f"{figure} lower", f"par {figure} mazākas")
        if change < 0
        else c.say(f"{figure} higher", f"par {figure} lielākas")
    )


def _answer(c: Composer, plan: str) -> Iterator[Block]:
    if plan == plans.BASELINE:
        en = "These targets make the baseline. The plans' own reports compare them with it."
        yield Note(c.say(en, "Šie mērķi veido bāzes scenāriju. Plāni ar to salīdzināti katrs savā pārskatā."))
        return
    if not (areas := find_areas(c, plan)):
        en = "No operator has an actual year for this plan to start from. Add the operators' latest year."
        yield Note(c.say(en, "Nevienam apsaimniekotājam nav faktiskā gada, no kura sākt plānu. Pievienojiet to."), True)
    for area in areas:
        parts, last, title = sum_up(c, plan, area), list_years(c, plan, area)[-1], area.get_title(c)
        year, mark = last["year"], parts["provisional"]
        if area is areas[0]:
            labels = {
                _LAST: c.say(f"Change in {year}", f"Izmaiņa {year}. gadā"),
                plans.SUMMED_CHANGE: c.say(f"Change over {parts['period']}", f"Izmaiņa {parts['period']} kopā"),
                plans.LATER_CHANGE: c.label(plans.LATER_CHANGE),
            }
            yield Headline(
                [Figure(text, Cell(parts[one.name], mark), c.unit(one.unit), title) for one, text in labels.items()]
            )
        in_last, in_all, later, together = (_word_change(c, parts[part.name], mark) for part in _PARTS)
        emitted = f"{c.write_figure(last['co2e_t'], mark)} {c.unit('t CO2e')}"
        base_en, base_lv = (
            ("in the baseline", "bāzes scenārijā")
            if parts["baseline"] == plans.BASELINE
            else (f"under “{parts['baseline']}”", f"ar plānu “{parts['baseline']}”")
        )
        yield Note(
            c.say(
                f"{title}: under “{plan}”, emissions in {year} are {emitted}. Set against those {base_en}, they are "
                f"{in_last} in that year, and {in_all} over {parts['period']} as a whole. Landfilled waste goes on "
                f"giving methane for decades, and those later emissions are {later}. The plan's years and the later "
                f"ones together, emissions are {together}.",
                f"{title}: ar plānu “{plan}” emisijas {year}. gadā ir {emitted}. Salīdzinot ar emisijām {base_lv}, "
                f"šajā gadā tās ir {in_last}, bet visā periodā ({parts['period']}) tās ir {in_all}. Apglabātie "
                f"atkritumi rada metānu vēl gadu desmitiem, un šīs vēlākās emisijas ir {later}. Plāna gados un vēlāk "
                f"kopā emisijas ir {together}.",
            )
        )


def _list_areas(c: Composer, plan: str) -> list[Area]:
    return [] if plan == plans.BASELINE else find_areas(c, plan)


def _list_operators_areas(c: Composer, plan: str) -> list[Area]:
    return [area for area in _list_areas(c, plan) if area.level != LANDFILLS]


def _compare(c: Composer, rows: Sequence[Row], title: str) -> Iterator[Block]:
    """Set plans side by side in the order of their names, since no one figure ranks them."""
    named = [Row(row, baseline=c.name(SCENARIO, row["baseline"])) for row in rows]
    yield c.grid(plans.PLAN_SUMMARY, named, "plan", _COMPARED_WITH, _PERIOD, *_PARTS, title=title)
    if len({(row["baseline"], row["period"]) for row in rows}) > 1:
        en = "These plans differ in their years or in what they are compared with, so their sums do not rank them."
        yield Note(c.say(en, "Šiem plāniem atšķiras gadi vai salīdzinājuma bāze, tāpēc pēc summām tos nevar sarindot."))


def _show_trajectories(c: Composer, plan: str) -> Iterator[Block]:
    for area in _list_areas(c, plan):
        years, title = list_years(c, plan, area), area.get_title(c)
        side_by_side = [one for one in list_plans(c) if area in find_areas(c, one)]
        curves = {
            c.name(SCENARIO, list_lineage(c, plan)[1]): by_year(years, "baseline_co2e_t"),
            plan: by_year(years, "co2e_t"),
        }
        for other in side_by_side:
            if other not in curves and len(curves) < _MOST_CURVES:
                curves[other] = by_year(list_years(c, other, area), "co2e_t")
        yield c.lines(c.say(f"{title}: emissions by year", f"{title}: emisijas pa gadiem"), "t CO2e", curves)
        if len(side_by_side) > 1:
            heading = c.say(f"{title}: the plans side by side", f"{title}: plānu salīdzinājums")
            yield from _compare(c, [sum_up(c, one, area) for one in side_by_side], heading)


def _show_sources(c: Composer, plan: str) -> Iterator[Block]:
    for area in _list_operators_areas(c, plan):
        rows = sorted_by(WASTE_SOURCE, c.rows(plans.PLAN_SOURCES, plan=plan, level=area.level, name=area.name))
        period, sums = sum_up(c, plan, area)["period"], ("baseline_co2e_t", "co2e_t", "change_co2e_t")
        changed = [row for row in rows if abs(row["change_co2e_t"]) > _NO_CHANGE_T]
        title = c.say(f"Change by source, {period}", f"Izmaiņa pa avotiem, {period}")
        yield c.bars(title, "t CO2e", WASTE_SOURCE, "change_co2e_t", {plan: changed})
        title = c.say(f"Emissions by source, {period}", f"Emisijas pa avotiem, {period}")
        yield c.grid(plans.PLAN_SOURCES, c.with_total(rows, "source", *sums), WASTE_SOURCE, *sums, title=title)


def _hold_against(c: Composer, target: Row, year: Row) -> Row:
    is_ceiling = target["parameter"].startswith("most")
    rate = plans.LANDFILL_RATE if is_ceiling else plans.RECYCLING_RATE
    planned, limit = year[rate.name], target["value"]
    return Row(
        rate=c.label(rate),
        year=year["year"],
        target=f"{c.say('at most', 'ne vairāk kā') if is_ceiling else c.say('at least', 'vismaz')} {limit:g}%",
        usual=year[f"baseline_{rate.name}"],
        planned=planned,
        met=None if planned is None else round(planned, 9) <= limit if is_ceiling else round(planned, 9) >= limit,
    )


def _show_rates(c: Composer, plan: str) -> Iterator[Block]:
    for area in _list_operators_areas(c, plan):
        years = [Row(row, provisional=False) for row in list_years(c, plan, area)]
        targets = c.rows(plans.WASTE_TARGETS)
        rows = [_hold_against(c, target, year) for target in targets for year in where(years, "year", target["year"])]
        title = c.say("The rates against the EU's targets", "Rādītāji salīdzinājumā ar ES mērķiem")
        yield c.grid(plans.PLAN_YEARS, rows, *_TARGET_FIELDS, title=title)
        rates = (plans.RECYCLING_RATE, plans.LANDFILL_RATE)
        title = c.say("Share of the waste treated, under the plan", "Daļa no apstrādātajiem atkritumiem ar plānu")
        yield c.lines(title, "%", {c.label(rate): by_year(years, rate.name) for rate in rates})
        yield Note(
            c.say(
                "These rates are of all the tonnes that the operators treat. Waste handed on counts once, and "
                "recovery, composting and digestion count as recycling. That is not the directives' legal calculation, "
                "which is of the nation's municipal waste, so it shows the direction and not compliance.",
                "Rādītāji aprēķināti no visām apsaimniekotāju apstrādātajām tonnām. Nodotie atkritumi skaitīti "
                "vienreiz, un reģenerācija, kompostēšana un anaerobā pārstrāde skaitītas kā pārstrāde. Tas nav "
                "direktīvās noteiktais aprēķins, kas attiecas uz valsts sadzīves atkritumiem, tāpēc tas rāda virzienu, "
                "nevis atbilstību.",
            )
        )


def _scale(parts: Row, share: float) -> dict[str, Any]:
    return {part.name: parts[part.name] * share for part in _PARTS}


def _show_operators(c: Composer, plan: str) -> Iterator[Block]:
    for area in _list_operators_areas(c, plan):
        calculated = [row["name"] for row in c.rows(plans.PLAN_SUMMARY, plan=plan, level="organization")]
        if area.level == "region":
            shares = {row["organization"]: row["share"] for row in c.rows(REGION_SHARES, region=area.name)}
        else:
            shares = dict.fromkeys(list_changed(c, plan), 1.0)
        rows = [
            Row(
                parts | _scale(parts, shares[name]),
                organization=name,
                share=None if shares[name] == 1 else 100 * shares[name],
            )
            for name in calculated
            if name in shares
            for parts in [sum_up(c, plan, Area("organization", name))]
        ]
        share = Column("share", "number", "Share counted here", "Šeit ieskaitītā daļa", "%")
        rows = c.with_total(
            [Row(row, firm=("share",)) for row in rows], "organization", *(part.name for part in _PARTS)
        )
        title = c.say("Each operator's part", "Katra apsaimniekotāja daļa")
        yield c.grid(plans.PLAN_SUMMARY, rows, ORGANIZATION, share, *_PARTS, title=title)
        regions = [row["name"] for row in c.rows(plans.PLAN_SUMMARY, plan=plan, level="region")]
        rows = [sum_up(c, plan, Area("region", name)) for name in regions]
        rows = [Row(row, region=row["name"]) for row in rows if abs(row["change_co2e_t"]) > _NO_CHANGE_T]
        if len(rows) > 1:
            title = c.say("The regions that the plan changes", "Reģioni, kurus plāns ietekmē")
            yield c.grid(plans.PLAN_SUMMARY, rows, REGION.but(options=(plans.NOT_STATED,)), *_PARTS, title=title)


def _list_by_year(c: Composer, plan: str) -> Iterator[Grid]:
    for area in _list_areas(c, plan):
        rates = () if area.level == LANDFILLS else ("landfill_percent", "recycling_percent")
        rows = [Row(row, firm=("landfilled_t", *rates)) for row in list_years(c, plan, area)]
        fields = ("year", "baseline_co2e_t", "co2e_t", "change_co2e_t", "landfilled_t", *rates)
        yield c.grid(plans.PLAN_YEARS, rows, *fields, title=f"{area.get_title(c)}: {c.say(*BY_YEAR).lower()}")


def _summarise(c: Composer, links: Links) -> Iterator[Block]:
    areas = {plan: find_areas(c, plan) for plan in list_plans(c)}
    for area in dict.fromkeys(area for found in areas.values() for area in found):
        rows = [sum_up(c, plan, area) for plan, found in areas.items() if area in found]
        yield from _compare(c, add_links(rows, "plan", links), area.get_title(c))


def _list_changing(release: Reader) -> Iterator[Row]:
    """List what the overview watches from release to release: each plan's change for all operators."""
    for row in release.rows_if_any(plans.PLAN_SUMMARY, level="nation", name=NATION):
        yield Row(row, entity=row["plan"], year=None, scenario=None, unit="t CO2e", value=row["change_co2e_t"])


REPORT = MethodReport(
    plans.METHOD,
    ("The climate effect of a waste management plan", "Atkritumu apsaimniekošanas plāna ietekme uz klimatu"),
    {
        ("The answer", "Secinājums"): [_answer, _show_trajectories],
        ("By source", "Pa avotiem"): [_show_sources],
        ("EU targets", "ES mērķi"): [_show_rates],
        ("Operators", "Apsaimniekotāji"): [_show_operators],
        BY_YEAR: [_list_by_year],
        ("Assumptions", "Pieņēmumi"): [state_assumptions, list_targets],
    },
    _summarise,
    changing=_list_changing,
    compared_with=[plans.WASTE_TARGETS],
)
